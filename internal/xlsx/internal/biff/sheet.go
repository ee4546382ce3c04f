package biff

import (
	"bytes"
	"errors"
	"fmt"
	"math"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Number  Kind = iota
	Text         // which may be empty
	Bool         // Number is 1 or 0
	Error        // Text is #REF! or the like
	NoValue      // a formula whose text is missing
)

// Cell is a cell with a value, or a formula with its saved result.
type Cell struct {
	Row, Column int // from 1
	Style       int
	Kind        Kind
	Number      float64
	Text        string
	Struck      bool // a part of the text is, by a font of its own
	Formula     bool
}

// Range is a block of cells, counted from 1.
type Range struct{ Top, Bottom, Left, Right int }

// Layout is all of a sheet but its cells.
type Layout struct {
	HiddenRows    map[int]bool
	HiddenColumns []Range
	Merges        []Range

	Manual       bool // formulas are worked out on request only
	SavedAsIs    bool // and not before saving
	Uncalculated bool // some were waiting to be worked out when the workbook was saved
	EmptyLiteral bool // some formula holds "", and so may rightly give it
}

type sheetReader struct {
	records
	Layout
	book *Workbook
	add  func(Cell) error
}

// ReadSheet gives add each cell, in the file's order, and stops at its first error.
func (w *Workbook) ReadSheet(sheet Sheet, add func(Cell) error) (Layout, error) {
	r := &sheetReader{records: records{rest: sheet.records}, Layout: Layout{HiddenRows: map[int]bool{}}, book: w, add: add}
	if r.next() && r.kind != recordBOF {
		r.fail(errors.New("no start of a sheet"))
	}
	// A chart on the sheet is a substream within it, with cells of its own.
	for depth := 1; depth > 0 && r.next(); {
		switch {
		case r.kind == recordBOF:
			depth++
		case r.kind == recordEOF:
			depth--
		case depth == 1:
			r.readCells()
			r.readLayout()
		}
	}
	return r.Layout, r.err
}

func (r *sheetReader) emit(cell Cell) {
	if r.err == nil {
		r.fail(r.add(cell))
	}
}

func (r *sheetReader) openCell(kind Kind) Cell {
	return Cell{Row: r.index() + 1, Column: r.index() + 1, Style: r.index(), Kind: kind}
}

func (r *sheetReader) readCells() {
	var cell Cell
	switch r.kind {
	case recordNumber:
		cell = r.openCell(Number)
		cell.Number = math.Float64frombits(r.uint64())
	case recordRK:
		cell = r.openCell(Number)
		cell.Number = shortNumber(r.uint32())
	case recordMulRK:
		r.readShortNumbers()
		return
	case recordLabelSST:
		cell = r.openCell(Text)
		if index := r.uint32(); int64(index) < int64(len(r.book.strings)) {
			cell.Text, cell.Struck = r.book.strings[index].text, r.book.strings[index].struck
		} else {
			r.fail(fmt.Errorf("no string for row %d, column %d", cell.Row, cell.Column))
		}
	case recordLabel:
		cell = r.openCell(Text)
		cell.Text = r.text()
	case recordRString:
		cell = r.openCell(Text)
		cell.Text = r.text()
		cell.Struck = r.book.readRuns(&r.records, r.index())
	case recordBoolErr:
		cell = r.openCell(Bool)
		cell.setBoolOrError(r.uint8(), r.uint8() != 0)
	case recordFormula, recordFormula3, recordFormula4:
		cell = r.readFormula()
	default:
		return
	}
	r.emit(cell)
}

// shortNumber reads an RK number (2.5.217): a signed integer or the top of a float, either perhaps in hundredths.
func shortNumber(rk uint32) float64 {
	const hundredths, integer = 0x01, 0x02
	number := math.Float64frombits(uint64(rk&^(hundredths|integer)) << 32)
	if rk&integer != 0 {
		number = float64(int32(rk) >> 2)
	}
	if rk&hundredths != 0 {
		return number / 100
	}
	return number
}

// readShortNumbers reads a run of cells (2.4.175), which ends in its last column.
func (r *sheetReader) readShortNumbers() {
	const cellBytes = 6
	row, column := r.index()+1, r.index()
	for len(r.body) >= cellBytes && r.err == nil {
		column++
		r.emit(Cell{Row: row, Column: column, Style: r.index(), Number: shortNumber(r.uint32())})
	}
	if r.index()+1 != column {
		r.fail(fmt.Errorf("the numbers of row %d are miscounted", row))
	}
}

func (c *Cell) setBoolOrError(value uint8, isError bool) {
	if !isError {
		c.Kind, c.Number = Bool, float64(min(value, 1))
		return
	}
	c.Kind = Error
	switch value { // 2.5.10
	case 0x00:
		c.Text = "#NULL!"
	case 0x07:
		c.Text = "#DIV/0!"
	case 0x0F:
		c.Text = "#VALUE!"
	case 0x17:
		c.Text = "#REF!"
	case 0x1D:
		c.Text = "#NAME?"
	case 0x24:
		c.Text = "#NUM!"
	default:
		c.Text = "#N/A"
	}
}

// readFormula reads a formula's saved result (2.5.133). Each cell of a shared or array formula has its own.
func (r *sheetReader) readFormula() Cell {
	const notNumber = 0xFFFF
	const text, boolean, failure, emptyText = 0, 1, 2, 3
	cell := r.openCell(Number)
	cell.Formula = true
	result := r.uint64()
	r.noteLiterals()
	switch kind := uint8(result); {
	case result>>48 != notNumber:
		cell.Number = math.Float64frombits(result)
	case kind == boolean || kind == failure:
		cell.setBoolOrError(uint8(result>>16), kind == failure)
	case kind == emptyText, kind == text && r.findResultText():
		if cell.Kind = Text; kind == text {
			cell.Text = r.text()
		}
	default:
		cell.Kind = NoValue
	}
	return cell
}

// findResultText moves to the String record of a formula, past the definition of a shared, array or table formula.
func (r *sheetReader) findResultText() bool {
	for ahead := r.records; ahead.next(); {
		switch ahead.kind {
		case recordString:
			r.records = ahead
			return true
		case recordSharedFmla, recordArray, recordTable, recordContinue:
			r.records = ahead
			r.noteLiterals()
		default:
			return false
		}
	}
	return false
}

func (r *sheetReader) noteLiterals() {
	const emptyString = "\x17\x00" // PtgStr, 2.5.198.89
	r.EmptyLiteral = r.EmptyLiteral || bytes.Contains(r.body, []byte(emptyString))
}

func (r *sheetReader) readLayout() {
	switch r.kind {
	case recordRow: // 2.4.221
		const hidden, heightIsSet, heightBits = 0x20, 0x40, 0x7FFF
		row := r.index() + 1
		r.skip(4)
		height := r.uint16() & heightBits
		r.skip(4)
		if flags := r.uint8(); flags&hidden != 0 || flags&heightIsSet != 0 && height == 0 {
			r.HiddenRows[row] = true
		}
	case recordColInfo: // 2.4.53
		const hidden = 0x01
		columns, width := Range{Left: r.index() + 1, Right: r.index() + 1}, r.uint16()
		r.skip(2)
		if r.uint8()&hidden != 0 || width == 0 {
			r.HiddenColumns = append(r.HiddenColumns, columns)
		}
	case recordMergeCells: // 2.4.168
		for count := r.index(); count > 0 && r.err == nil; count-- {
			r.Merges = append(r.Merges, Range{Top: r.index() + 1, Bottom: r.index() + 1, Left: r.index() + 1, Right: r.index() + 1})
		}
	case recordSharedFmla, recordArray:
		r.noteLiterals()
	case recordCalcMode:
		r.Manual = r.uint16() == 0
	case recordSaveRecalc:
		r.SavedAsIs = r.uint16() == 0
	case recordUncalced:
		r.Uncalculated = true
	}
}
