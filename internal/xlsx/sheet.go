package xlsx

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// sheetReader reads the XML of one worksheet.
type sheetReader struct {
	*scanner
	book  *book
	sheet *Sheet

	rows        int    // so far, empty ones included
	row, column int    // the last read
	cells       []Cell // of that row
	streamed    int    // see Row
	numbered    bool   // the row gives its number; otherwise its first cell may
}

func (b *book) readSheet(s *scanner, sheet *Sheet) {
	r := &sheetReader{scanner: s, book: b, sheet: sheet}
	hasData := false
	for name := range s.children {
		switch string(name) {
		case "cols":
			r.readColumns()
		case "sheetData":
			hasData = true
			r.readEach("row", r.readRow)
		case "sheetCalcPr":
			sheet.results = max(sheet.results, readCalculation(s))
		case "mergeCells":
			r.readMerges()
		}
	}
	if !hasData {
		s.fail(errDamaged(sheet.Name))
	}
}

// readEach refuses other children, in which data could be lost.
func (r *sheetReader) readEach(child string, read func()) {
	for name := range r.children {
		if string(name) == child {
			read()
		} else if string(name) != "extLst" {
			r.fail(fmt.Errorf("unexpected <%.20s>", name))
		}
	}
}

// isHidden includes a row or column that was dragged to no size.
func (r *sheetReader) isHidden(sizeName string) bool {
	if given := r.attribute(sizeName); given != "" {
		if size, err := strconv.ParseFloat(given, 64); err == nil && size == 0 {
			return true
		}
	}
	return r.flag("hidden")
}

func (r *sheetReader) readColumns() {
	for range r.children {
		if r.isHidden("width") && len(r.sheet.hiddenColumns) < excelize.MaxColumns {
			first, _ := strconv.Atoi(r.attribute("min"))
			last, _ := strconv.Atoi(r.attribute("max"))
			r.sheet.hiddenColumns = append(r.sheet.hiddenColumns, span{first, last})
		}
	}
}

func (r *sheetReader) readMerges() {
	for range r.children {
		m, err := parseMerge(r.attribute("ref"))
		r.sheet.merges = append(r.sheet.merges, m)
		r.fail(err)
		r.fail(r.book.size.addMerge())
	}
}

func (r *sheetReader) readRow() {
	previous, hidden, given := r.row, r.isHidden("ht"), r.attribute("r")
	r.rows++
	r.fail(r.book.size.addRow(r.rows))
	r.row, r.column, r.cells = previous+1, 0, r.cells[:0]
	r.streamed++
	if r.numbered = given != ""; r.numbered {
		r.row = parseIndex([]byte(given))
		r.streamed = r.row
	}
	r.readEach("c", r.readCell)
	if r.row <= previous || r.row > excelize.TotalRows {
		r.fail(fmt.Errorf("row %d after row %d", r.row, previous))
	}
	r.book.size.extent += r.row - previous + r.column
	if len(r.cells) > 0 {
		r.sheet.Rows = append(r.sheet.Rows, Row{Number: r.row, Hidden: hidden, Cells: slices.Clone(r.cells), streamed: r.streamed})
	}
}

func (r *sheetReader) readCell() {
	stored := r.openCell()
	for name := range r.children {
		switch string(name) {
		case "f":
			stored.formula = true
		case "v":
			stored.text, stored.hasValue = r.text(), true
		case "is":
			stored.richText, stored.hasValue, stored.kind = readRichText(r.scanner), true, inlineString
		}
	}
	cell, sound := r.book.cellOf(stored)
	cell.Row, cell.Column = r.row, r.column
	if !sound {
		r.fail(errDamaged(r.sheet.Name + "!" + cell.Ref()))
	}
	r.fail(r.book.size.addCell(cell.Text))
	if cell.Kind != Blank || cell.formula {
		r.cells = append(r.cells, cell)
	}
}

// openCell reads a cell's attributes, and moves to its column.
func (r *sheetReader) openCell() (stored storedCell) {
	column, row, sound := r.column+1, r.row, true
	for name, value := range r.eachAttribute {
		switch string(name) {
		case "r":
			column, row = parseRef(value)
		case "s":
			stored.style = parseIndex(value)
		case "t":
			stored.kind, sound = storages[string(value)]
		}
	}
	if r.column == 0 && !r.numbered {
		r.row = row
	}
	if !sound || row != r.row || column <= r.column || column > excelize.MaxColumns {
		r.fail(fmt.Errorf("cell %.20s in row %d", r.attribute("r"), r.row))
	}
	r.column = column
	return stored
}

// parseRef reads a name such as E7. Of anything else, the column or the row is less than 1.
func parseRef(ref []byte) (column, row int) {
	const lowerCase = 'a' - 'A'
	for len(ref) > 0 && column <= excelize.MaxColumns && ref[0]|lowerCase >= 'a' && ref[0]|lowerCase <= 'z' {
		column, ref = column*26+int(ref[0]|lowerCase-'a')+1, ref[1:]
	}
	return column, parseIndex(ref)
}

// parseIndex returns -1 for what is no index.
func parseIndex(digits []byte) int {
	index, err := strconv.Atoi(string(bytes.TrimSpace(digits)))
	if err != nil || index < 0 {
		return -1
	}
	return index
}
