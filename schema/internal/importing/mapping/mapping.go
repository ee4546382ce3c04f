// Package mapping reads the TOML file that says which sheet and column of a source feeds which key of a line.
package mapping

import (
	"cbtcdata/internal/finding"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/workbook"
)

// Mapping is a mapping file, read and found sound.
type Mapping struct {
	Layout    // of a sheet that gives none of its own
	SameWords [][]string
	Derive    []Derivation
	Constants []*Sheet // line and profile, which have no sheet
	Sheets    []*Sheet
}

// Derivation is something that import works out only when a mapping asks for it.
type Derivation string

// The derivations.
const (
	UniqueNames          Derivation = "unique_names"
	BaliseSignals        Derivation = "balise_signals"
	BufferStopDirections Derivation = "buffer_stop_directions"
)

// Layout says where a sheet's headings and data are.
type Layout struct {
	FirstHeadingRow, LastHeadingRow int
	RowCount, ColumnCount           Cell // the cells that say how much of the sheet is data
}

// Cell is a cell's position; the zero value is none.
type Cell struct{ Column, Row int }

// Sheet says how the rows of some sheets become rows of one table.
type Sheet struct {
	At       finding.Place
	Names    []string      // patterns, in which * stands for anything
	Files    []string      // likewise; none for any file
	Table    *record.Table // nil for a sheet that is only looked up in
	Optional bool
	Layout
	Only []Filter
	Keys []*Key
}

// Filter takes the rows that have one of some values in a column.
type Filter struct {
	Heading string
	Values  []string
}

// Origin is where a key's value is found.
type Origin uint8

// The origins.
const (
	InColumn Origin = iota // of Headings, or with none the sheet's first, which is its index
	Constant
	InSheetName
	InFileName
)

// Key says how one value of each row is read.
type Key struct {
	At     finding.Place
	Column *form.Column
	Origin Origin

	Headings []string // spellings of one heading; with #, of numbered slots
	Count    []string // the heading of the number of slots in use
	Value    []string // of a Constant
	LookUp   *LookUp

	None     []string
	FillDown bool
	Split    string
	Part     int // from 1
	Prefix   string
	Unit     workbook.Unit
	Codes    *Codes

	Optional bool // the column, or the sheet looked up in, may be missing
	Needed   bool // a row with no value here is no row of the table
	Inferred bool // the source does not state the unit, codes or constant
}

// LookUp finds rows of another sheet by the value in the key's column.
type LookUp struct {
	Sheets []string
	By     []string // the heading of their column that holds the value; none for their index
	Take   []string // the heading of their column to read; none for the names that they have in the line
	Only   []Filter
	None   []string // the indexes that stand for no row
}

// Codes turns what a cell holds into a value.
type Codes struct {
	List      []Code
	Bits      bool    // each code is a mask, and a cell may have several
	Otherwise *string // for what is not listed
}

// Code is one entry of a code table. An empty Value is no value.
type Code struct{ Pattern, Value string }
