package xlsx

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
)

// rewriter makes an .xlsx workbook of what was read from an .xls: values, number formats, strikes, merges and what is hidden.
// Formulas become their results.
type rewriter struct {
	file   *excelize.File
	styles map[style]int
	err    error
}

func (w *rewriter) keep(err error) { w.err = cmp.Or(w.err, err) }

func rewrite(sheets []*Sheet) ([]byte, error) {
	w := &rewriter{file: excelize.NewFile(), styles: map[style]int{}}
	w.keep(w.file.SetSheetName(w.file.GetSheetName(0), sheets[0].Name))
	for _, sheet := range sheets {
		_, err := w.file.NewSheet(sheet.Name)
		w.keep(err)
	}
	w.file.SetActiveSheet(max(slices.IndexFunc(sheets, func(s *Sheet) bool { return !s.Hidden }), 0))
	for _, sheet := range sheets {
		w.keep(w.file.SetSheetVisible(sheet.Name, !sheet.Hidden))
	}
	for _, sheet := range sheets {
		w.writeSheet(sheet)
	}
	saved, err := Save(w.file)
	return saved, cmp.Or(w.err, err)
}

func (w *rewriter) writeSheet(sheet *Sheet) {
	stream, err := w.file.NewStreamWriter(sheet.Name)
	if w.keep(err); w.err != nil {
		return
	}
	// excelize puts each column in front of the others, and Excel wants them in rising order.
	for i, width := range slices.Backward(columnWidths(sheet)) {
		w.keep(stream.SetColWidth(i+1, i+1, float64(width)))
		w.keep(stream.SetColVisible(i+1, i+1, !sheet.ColumnHidden(i+1)))
	}
	for _, row := range sheet.Rows {
		cells := make([]any, row.Cells[len(row.Cells)-1].Column)
		for _, cell := range row.Cells {
			cells[cell.Column-1] = w.cell(cell)
		}
		w.keep(stream.SetRow(Ref(1, row.Number), cells, excelize.RowOpts{Hidden: row.Hidden}))
	}
	for _, m := range sheet.merges {
		w.keep(stream.MergeCell(Ref(m.columns.first, m.rows.first), Ref(m.columns.last, m.rows.last)))
	}
	w.keep(stream.Flush())
}

func columnWidths(sheet *Sheet) (widths []int) {
	const least, margin, most = 9, 2, 40
	for _, row := range sheet.Rows {
		for _, cell := range row.Cells {
			for len(widths) < cell.Column {
				widths = append(widths, least)
			}
			if !cell.Merged {
				widths[cell.Column-1] = max(widths[cell.Column-1], min(text.Width(cell.Text)+margin, most))
			}
		}
	}
	return widths
}

var (
	textFormat = &Format{builtIn: 49}
	dateFormat = &Format{builtIn: 22}
)

func (w *rewriter) cell(cell Cell) excelize.Cell {
	written, look := excelize.Cell{Value: cell.Text}, style{textFormat, cell.Struck}
	switch cell.Kind {
	case Number:
		written.Value, _ = strconv.ParseFloat(cell.Text, 64)
		look.format = cell.Format
	case Bool:
		written.Value = cell.Text == "TRUE"
	case Date:
		for _, layout := range []string{time.DateOnly, dateAndTime} {
			if moment, err := time.Parse(layout, cell.Text); err == nil && moment.Year() > 1900 {
				written.Value, look.format = moment, dateFormat
			}
		}
	case NoValue:
		written, look.format = excelize.Cell{Formula: "NA()"}, plainStyle.format
	}
	if _, made := w.styles[look]; !made {
		wanted := excelize.Style{NumFmt: look.format.builtIn, Font: &excelize.Font{Strike: look.struck}}
		if look.format.code != "" {
			wanted.CustomNumFmt = &look.format.code
		}
		id, err := w.file.NewStyle(&wanted)
		w.keep(err)
		w.styles[look] = id
	}
	written.StyleID = w.styles[look]
	return written
}
