package workbook

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// Extras is what a line's workbook holds besides the line, for an import that writes the workbook afresh.
type Extras struct {
	sheets []*xlsx.Sheet
	Lost   []finding.Place // the first cell of each row that has no place in the new workbook
}

// TakeExtras moves the cells of columns that are not read into their rows' notes, and keeps the sheets that are not read.
func TakeExtras(document *form.Document, data []byte) (*Extras, error) {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return nil, err
	}
	tables, rows := map[string]*form.Table{}, map[string]map[int]*form.Row{}
	for _, table := range form.Tables {
		tables[document.Sheet(table).Name] = table
		for _, row := range document.Sheet(table).Rows {
			name := row.At("").Sheet
			if tables[name] = table; rows[name] == nil {
				rows[name] = map[int]*form.Row{}
			}
			rows[name][row.Number] = row
		}
	}
	extras := &Extras{}
	for _, sheet := range sheets {
		switch table := tables[sheet.Name]; {
		case table == nil:
			extras.sheets = append(extras.sheets, sheet)
		case !table.Single:
			extras.takeCells(source{document: document, grid: sheet}, findHeading(sheet, vocabularies()[table]), rows[sheet.Name])
		}
	}
	return extras, nil
}

func (e *Extras) takeCells(s source, h *heading, rows map[int]*form.Row) {
	for i, from := range s.grid.Rows {
		row := rows[from.Number]
		if row == nil {
			if h == nil || i < h.start || i >= h.end() {
				e.Lost = append(e.Lost, s.at(from.Cells[0]))
			}
			continue
		}
		note := row.Get("note")
		for _, cell := range from.Cells {
			if !slices.ContainsFunc(row.Sheet.Table.Columns, func(c *form.Column) bool { return row.Get(c.Key).Given() && row.At(c.Key).Cell == cell.Ref() }) &&
				!isNone(trim(cell.Text)) {
				label := strings.TrimLeft(cmp.Or(h.label(cell.Column), xlsx.Letters(cell.Column)), "# ")
				note.Text = strings.TrimPrefix(note.Text+"\n"+label+": "+trim(cell.Text), "\n")
			}
		}
	}
}

// AddTo copies the values of the kept sheets into a workbook that Write has made.
func (e *Extras) AddTo(written []byte) ([]byte, error) {
	if len(e.sheets) == 0 {
		return written, nil
	}
	file, err := xlsx.Open(written)
	if err != nil {
		return nil, err
	}
	w := &writer{file: file}
	for _, sheet := range e.sheets {
		if i, _ := file.GetSheetIndex(sheet.Name); i >= 0 {
			w.keep(text.Errorf("Rename the sheet %s: the line needs that name.", "请给工作表“%s”改名：线路数据要使用该名称。", sheet.Name))
		}
		_, err := file.NewSheet(sheet.Name)
		w.keep(err)
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				if number, exact := exactNumber(cell.Text); exact && cell.Kind == xlsx.Number {
					w.keep(file.SetCellFloat(sheet.Name, cell.Ref(), number, -1, 64))
				} else {
					w.keep(file.SetCellStr(sheet.Name, cell.Ref(), cell.Text))
				}
			}
		}
	}
	saved, err := xlsx.Save(file)
	return saved, cmp.Or(w.err, err)
}
