// Package xlsx is the one place that opens workbooks, .xlsx and .xls. It gives each sheet as a
// grid of raw values, with what a raw value alone would hide: that it is a date,
// an error, struck out, hidden or merged.
package xlsx

import (
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell, and how Cell.Text spells each.
const (
	Blank   Kind = iota
	Text         // as typed, spaces included
	Number       // plain decimal notation, at the 15 significant digits that Excel keeps
	Bool         // TRUE or FALSE
	Date         // 2026-01-03, 2026-01-03 14:30 or 14:30
	Error        // #REF! and the like
	NoValue      // a formula that was saved without its result; Text is "="
)

// Cell is one cell. A formula with a result is a cell of the result's kind.
type Cell struct {
	Text        string
	Format      *Format // of a Number; otherwise nil
	Row, Column int     // from 1; of the top left cell when Merged
	Kind        Kind
	Struck      bool // in whole or in part
	Merged      bool
	Covered     bool // a merged cell lies over it and shows something else
	Stale       bool // the result of a formula, which the workbook says may be out of date

	formula bool
}

// Ref is the cell's name, such as E7.
func (c Cell) Ref() string { return Ref(c.Column, c.Row) }

// Ref names the cell at a column and row, both from 1.
func Ref(column, row int) string { return Letters(column) + strconv.Itoa(row) }

// Letters names a column: 1 is A.
func Letters(column int) string {
	letters, _ := excelize.ColumnNumberToName(min(max(column, 1), excelize.MaxColumns))
	return letters
}

// Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   []Row // only those with something of their own, top to bottom

	StaleBlanks []Cell // formulas whose empty result may be out of date; Rows leaves them out

	part          string // that holds it, in an .xlsx
	results       results
	hiddenColumns []span
	merges        []*merge
}

// ColumnHidden reports whether a column is hidden or has no width.
func (s *Sheet) ColumnHidden(column int) bool {
	return slices.ContainsFunc(s.hiddenColumns, func(hidden span) bool { return hidden.holds(column) })
}

// Row is one row of a sheet.
type Row struct {
	Number int
	Hidden bool
	Cells  []Cell // those that are not blank, left to right; a merged cell is only in its top row

	streamed int      // the number that excelize gives it: Number, unless the file numbers only the cells
	merges   []*merge // those that cross the row, left to right
}

// At returns what a column shows. Each cell of a merged range gives the range's value.
func (r *Row) At(column int) Cell {
	if i, ok := r.find(column); ok {
		return r.Cells[i]
	}
	if m := r.mergeAt(column); m != nil {
		return m.cell
	}
	return Cell{Row: r.Number, Column: column}
}

// Extent returns the last column and row of the merged range at a column, or else the cell's own.
func (r *Row) Extent(column int) (lastColumn, lastRow int) {
	if m := r.mergeAt(column); m != nil {
		return m.columns.last, m.rows.last
	}
	return column, r.Number
}

func (r *Row) find(column int) (int, bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int { return c.Column - column })
}

func (r *Row) mergeAt(column int) *merge {
	i, _ := slices.BinarySearchFunc(r.merges, column, func(m *merge, column int) int { return m.columns.last - column })
	if i < len(r.merges) && r.merges[i].columns.holds(column) {
		return r.merges[i]
	}
	return nil
}

type span struct{ first, last int }

func (s span) holds(n int) bool { return s.first <= n && n <= s.last }
