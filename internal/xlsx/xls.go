package xlsx

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx/internal/biff"
)

// readXLS reads a workbook of Excel 97 to 2003, which excelize cannot.
func readXLS(data []byte) (*book, error) {
	file, err := biff.Open(data)
	if err != nil {
		return nil, explainXLS(err, "")
	}
	b := &book{date1904: file.Date1904, size: size{mostValues: maxXLSValues}}
	formats := map[int]*Format{}
	for _, s := range file.Styles {
		if code, own := file.Formats[s.Format]; own && formats[s.Format] == nil {
			if len(code) > maxFormatLength {
				return nil, errDamaged("Format")
			}
			formats[s.Format] = parseFormat(code)
		}
		b.addStyle(formats, s.Format, s.Struck)
	}
	names := map[string]bool{}
	r := &xlsReader{book: b, file: file}
	for _, stored := range file.Sheets {
		if names[strings.ToLower(stored.Name)] {
			return nil, errDamaged(stored.Name)
		}
		names[strings.ToLower(stored.Name)] = true
		if err := r.readSheet(stored); err != nil {
			return nil, explainXLS(err, stored.Name+": ")
		}
	}
	if len(b.sheets) == 0 {
		return nil, errDamaged("Workbook")
	}
	for _, sheet := range b.sheets {
		// Libraries that do not calculate give every formula an empty text, and do not say so.
		if !r.calculated {
			sheet.results = max(sheet.results, placeholders)
		}
	}
	return b, nil
}

func explainXLS(err error, where string) error {
	switch _, worded := errors.AsType[*text.Error](err); {
	case worded:
		return err
	case errors.Is(err, biff.ErrEncrypted):
		return errEncrypted()
	case errors.Is(err, biff.ErrOlder):
		return errOtherKind(text.New("a file of Excel 95 or older", " Excel 95 或更早版本的文件"))
	case errors.Is(err, biff.ErrNotWorkbook):
		return text.Errorf("this is another kind of Office document, not a workbook", "这是其他类型的 Office 文档，不是工作簿")
	}
	return errDamaged(where + err.Error())
}

// xlsReader gathers the cells of an .xls workbook into rows.
type xlsReader struct {
	*book
	file       *biff.Workbook
	sheet      *Sheet
	cells      []Cell // of the row being read
	calculated bool   // some formula has a result that is not empty, or may rightly have an empty one
}

func (r *xlsReader) readSheet(stored biff.Sheet) error {
	r.sheet = &Sheet{Name: stored.Name, Hidden: stored.Hidden}
	r.sheets = append(r.sheets, r.sheet)
	layout, err := r.file.ReadSheet(stored, r.add)
	if err != nil {
		return err
	}
	r.endRow()
	if err := r.sheet.sortCells(); err != nil {
		return err
	}
	for i := range r.sheet.Rows {
		row := &r.sheet.Rows[i]
		row.Hidden = layout.HiddenRows[row.Number]
		r.size.extent += row.Cells[len(row.Cells)-1].Column
		if err := r.size.addRow(i + 1); err != nil {
			return err
		}
	}
	for _, hidden := range layout.HiddenColumns[:min(len(layout.HiddenColumns), excelize.MaxColumns)] {
		r.sheet.hiddenColumns = append(r.sheet.hiddenColumns, span{hidden.Left, hidden.Right})
	}
	for _, m := range layout.Merges {
		r.sheet.merges = append(r.sheet.merges, newMerge(m.Left, m.Top, m.Right, m.Bottom))
		if err := r.size.addMerge(); err != nil {
			return err
		}
	}
	r.calculated = r.calculated || layout.EmptyLiteral
	switch {
	case layout.Uncalculated && !layout.Manual && !r.sheet.hasResults():
		r.sheet.results = placeholders
	case layout.Uncalculated, layout.Manual && layout.SavedAsIs:
		r.sheet.results = stale
	}
	return nil
}

func (r *xlsReader) add(stored biff.Cell) error {
	look, sound := r.styleAt(stored.Style)
	cell := Cell{Row: stored.Row, Column: stored.Column, Struck: look.struck || stored.Struck, formula: stored.Formula}
	if !sound || cell.Column > excelize.MaxColumns {
		return errDamaged(r.sheet.Name + "!" + cell.Ref())
	}
	switch stored.Kind {
	case biff.Number:
		r.setNumber(&cell, stored.Number, look.format)
	case biff.Text:
		cell.setText(stored.Text)
	case biff.Bool:
		cell.setBool(stored.Number != 0)
	case biff.Error:
		cell.Kind, cell.Text = Error, stored.Text
	case biff.NoValue:
		cell.dropResult()
	}
	r.calculated = r.calculated || cell.formula && cell.Kind != Blank
	if cell.Kind == Blank && !cell.formula {
		return nil
	}
	if len(r.cells) > 0 && r.cells[0].Row != cell.Row {
		r.endRow()
	}
	r.cells = append(r.cells, cell)
	return r.size.addValue(cell.Text)
}

func (r *xlsReader) endRow() {
	if len(r.cells) > 0 {
		r.sheet.Rows = append(r.sheet.Rows, Row{Number: r.cells[0].Row, Cells: slices.Clone(r.cells)})
		r.cells = r.cells[:0]
	}
}

// sortCells is for libraries that write cells in the order that they were set. Two values for one cell are damage.
func (s *Sheet) sortCells() error {
	slices.SortStableFunc(s.Rows, func(a, b Row) int { return a.Number - b.Number })
	joined := s.Rows[:0]
	for _, row := range s.Rows {
		if last := len(joined) - 1; last >= 0 && joined[last].Number == row.Number {
			joined[last].Cells = append(joined[last].Cells, row.Cells...)
		} else {
			joined = append(joined, row)
		}
	}
	s.Rows = joined
	for i := range s.Rows {
		row := &s.Rows[i]
		slices.SortFunc(row.Cells, func(a, b Cell) int { return cmp.Compare(a.Column, b.Column) })
		row.Cells = slices.Compact(row.Cells)
		for j := 1; j < len(row.Cells); j++ {
			if row.Cells[j].Column == row.Cells[j-1].Column {
				return errDamaged(s.Name + "!" + row.Cells[j].Ref() + " ×2")
			}
		}
	}
	return nil
}
