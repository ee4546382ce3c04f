package workbook

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// author signs the notes that are written into workbooks.
const author = "cbtcdata"

const (
	requiredColour = "F8CBAD"
	mapColour      = "C6E0B4"
	optionalColour = "DDE3EA"
	textFormat     = 49 // the built-in @
)

// writer makes a workbook. After the first failure, which err keeps, the rest is wasted but harmless.
type writer struct {
	file     *excelize.File
	document *form.Document
	lang     text.Lang
	err      error

	textStyle, numberStyle, helpStyle int
	headingStyles                     map[form.Need]int
}

func (w *writer) keep(err error) { w.err = cmp.Or(w.err, err) }

func (w *writer) style(style excelize.Style) int {
	id, err := w.file.NewStyle(&style)
	w.keep(err)
	return id
}

func font(colour string, bold bool) *excelize.Font {
	return &excelize.Font{Family: "Calibri", Size: 11, Color: colour, Bold: bold}
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (w *writer) headingStyle(colour string) int {
	return w.style(excelize.Style{
		Font: font("000000", true), Fill: solid(colour), NumFmt: textFormat,
		Border: []excelize.Border{{Type: "bottom", Color: "808080", Style: 1}, {Type: "right", Color: "BFBFBF", Style: 1}},
	})
}

// Write spells a document as a workbook that is ready for more rows: every
// table has its sheet and every column its heading, help, format and drop-down list.
func Write(document *form.Document, lang text.Lang) ([]byte, error) {
	w := &writer{file: excelize.NewFile(), document: document, lang: lang}
	w.textStyle = w.style(excelize.Style{NumFmt: textFormat})
	w.numberStyle = w.style(excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left"}})
	w.helpStyle = w.style(excelize.Style{Font: font("595959", false), Alignment: &excelize.Alignment{WrapText: true}})
	w.headingStyles = map[form.Need]int{
		form.Required: w.headingStyle(requiredColour), form.RequiredForMap: w.headingStyle(mapColour), form.Optional: w.headingStyle(optionalColour),
	}
	w.keep(w.file.SetDocProps(&excelize.DocProperties{Creator: author}))
	w.keep(w.file.SetSheetName(w.file.GetSheetName(0), form.Tables[0].Label().In(lang)))
	for _, table := range document.Written()[1:] {
		_, err := w.file.NewSheet(table.Label().In(lang))
		w.keep(err)
	}
	for _, table := range document.Written() {
		if table.Single {
			w.pairs(document.Sheet(table))
		} else {
			w.table(document.Sheet(table))
		}
	}
	saved, err := xlsx.Save(w.file)
	return saved, cmp.Or(w.err, err)
}

type columnLayout struct{ width, style int }

// stream starts a sheet's rows. Notes and drop-down lists must be added before it.
func (w *writer) stream(name string, rows int, layout []columnLayout, frozenColumns int) *excelize.StreamWriter {
	w.keep(w.file.SetSheetDimension(name, "A1:"+xlsx.Ref(len(layout), rows)))
	stream, err := w.file.NewStreamWriter(name)
	if w.keep(err); err != nil {
		return nil
	}
	// excelize puts each column in front of the others, and Excel wants them in rising order.
	for i, column := range slices.Backward(layout) {
		w.keep(stream.SetColWidth(i+1, i+1, float64(column.width)))
		if column.style != 0 {
			w.keep(stream.SetColStyle(i+1, i+1, column.style))
		}
	}
	pane := [...]string{"bottomLeft", "bottomRight"}[frozenColumns]
	w.keep(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: frozenColumns, YSplit: 1, TopLeftCell: xlsx.Ref(frozenColumns+1, 2), ActivePane: pane}))
	return stream
}

// cells is a row in the form that excelize takes.
type cells = []any

func (w *writer) table(sheet *form.Sheet) {
	table, name := sheet.Table, sheet.Table.Label().In(w.lang)
	if table.ForMap {
		w.keep(w.file.SetSheetProps(name, &excelize.SheetPropsOptions{TabColorRGB: new("FF" + mapColour)}))
	}
	written := sheet.WrittenColumns()
	row, layout := make(cells, len(written)), make([]columnLayout, len(written))
	for i, index := range written {
		c := table.Columns[index]
		note := help(c)
		if i == 0 {
			note = note.Then(table.Help)
		}
		w.note(name, xlsx.Ref(i+1, 1), note.In(w.lang))
		w.dropDown(name, c, xlsx.Ref(i+1, 2)+":"+xlsx.Ref(i+1, form.MaxRows+1))
		row[i] = excelize.Cell{Value: headingOf(c).In(w.lang), StyleID: w.headingStyles[c.Need]}
		layout[i] = columnLayout{width: w.width(sheet, index), style: w.styleOf(c)}
	}
	stream := w.stream(name, len(sheet.Rows)+1, layout, 1)
	if stream == nil {
		return
	}
	w.keep(stream.SetRow("A1", row))
	for n, from := range sheet.Rows {
		for i, index := range written {
			if row[i] = nil; from.Values[index].Given() {
				row[i] = w.cell(table.Columns[index], &from.Values[index])
			}
		}
		w.keep(stream.SetRow(xlsx.Ref(1, n+2), row))
	}
	w.keep(stream.Flush())
}

func (w *writer) styleOf(c *form.Column) int {
	if isNumeric(c) {
		return w.numberStyle
	}
	return w.textStyle
}

func (w *writer) cell(c *form.Column, value *form.Value) excelize.Cell {
	if !value.Given() {
		return excelize.Cell{StyleID: w.styleOf(c)}
	}
	if number, exact := exactNumber(value.Text); isNumeric(c) && exact {
		return excelize.Cell{Value: number, StyleID: w.numberStyle}
	}
	return excelize.Cell{Value: spell(c, value, w.lang), StyleID: w.textStyle}
}

func (w *writer) pairs(sheet *form.Sheet) {
	const firstRow = 2
	table, name := sheet.Table, sheet.Table.Label().In(w.lang)
	values := make([]form.Value, len(table.Columns))
	if len(sheet.Rows) > 0 {
		values = sheet.Rows[0].Values
	}
	key := func(label text.Text, need form.Need) excelize.Cell {
		return excelize.Cell{Value: label.In(w.lang), StyleID: w.headingStyles[need]}
	}
	helpCell := func(help text.Text) excelize.Cell { return excelize.Cell{Value: help.In(w.lang), StyleID: w.helpStyle} }

	rows := []cells{{key(text.New("key", "项目"), form.Optional), key(text.New("value", "值"), form.Optional), key(text.New("help", "说明"), form.Optional)}}
	w.note(name, "A1", table.Help.Then(text.New("Orange is required, and green is required for the map.", "橙色为必填，绿色为生成电子地图时必填。")).In(w.lang))
	w.note(name, "B1", text.New("Type each value here. Blank is not given.", "在本列填写各项的值，空白表示不填。").In(w.lang))
	w.note(name, "C1", text.New("This column is not read.", "本列不会被读取。").In(w.lang))
	for i, c := range table.Columns {
		w.note(name, xlsx.Ref(1, firstRow+i), help(c).In(w.lang))
		w.dropDown(name, c, xlsx.Ref(2, firstRow+i))
		rows = append(rows, cells{key(headingOf(c), c.Need), w.cell(c, &values[i]), helpCell(help(c))})
	}
	if table == form.Line {
		rows = append(rows, cells{key(text.New("format", "格式版本"), form.Optional), excelize.Cell{Value: form.FormatVersion, StyleID: w.numberStyle},
			helpCell(text.New("The version of this workbook's format. Leave it as it is.", "本工作簿的格式版本，请勿修改。"))})
	}
	stream := w.stream(name, len(rows), []columnLayout{{width: 30}, {width: 24}, {width: 110}}, 0)
	if stream == nil {
		return
	}
	for i, row := range rows {
		w.keep(stream.SetRow(xlsx.Ref(1, i+1), row))
	}
	w.keep(stream.Flush())
}

func (w *writer) width(sheet *form.Sheet, column int) int {
	const margin, most = 3, 50
	c := sheet.Table.Columns[column]
	width := max(text.Width(headingOf(c).In(w.lang)), 8)
	switch {
	case c.List || c.Kind == form.Text || c.Kind == form.Address || c.Kind == form.Hex:
		width = max(width, 18)
	case c.Kind == form.Chainage || c.Kind == form.IP:
		width = max(width, 13)
	case c.Kind == form.Integer:
		width = max(width, len(fmt.Sprint(c.Max)))
	}
	for _, row := range sheet.Rows[:min(len(sheet.Rows), 1000)] {
		if value := &row.Values[column]; value.Given() {
			width = max(width, text.Width(spell(c, value, w.lang)))
		}
	}
	return min(width+margin, most)
}

// noteBox is a note that is large enough to be read without resizing.
func noteBox(cell string, runs []excelize.RichTextRun) excelize.Comment {
	const width, perLine, lineHeight = 360, 44, 18
	lines := 2
	for _, run := range runs {
		for line := range strings.Lines(run.Text) {
			lines += text.Width(line)/perLine + 1
		}
	}
	return excelize.Comment{Cell: cell, Author: author, Paragraph: runs, Width: width, Height: uint(min(lines, 40) * lineHeight)}
}

func (w *writer) note(sheet, cell, note string) {
	w.keep(w.file.AddComment(sheet, noteBox(cell, []excelize.RichTextRun{{Text: note}})))
}

// dropDown offers a column's options, or the names that it may refer to. Typing something else stays possible.
func (w *writer) dropDown(sheet string, c *form.Column, cells string) {
	list := excelize.NewDataValidation(true)
	list.SetSqref(cells)
	switch words := options(c, w.lang); {
	case len(words) > 0:
		w.keep(list.SetDropList(words))
		if !c.List {
			advice := text.New("Choose a value from the list.", "请从下拉列表中选择。")
			list.SetError(excelize.DataValidationErrorStyleWarning, headingOf(c).In(w.lang), advice.In(w.lang))
		}
	case c.Refers != "" && !c.List && w.document.Uses(form.TableByKey(c.Refers).Layout):
		table := form.TableByKey(c.Refers)
		names := xlsx.Letters(table.Index("name") + 1)
		list.SetSqrefDropList(fmt.Sprintf("'%s'!$%[2]s$2:$%[2]s$%d", table.Label().In(w.lang), names, form.MaxRows+1))
	default:
		return
	}
	w.keep(w.file.AddDataValidation(sheet, list))
}
