package workbook

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// This file lends the reading of cells and headings to imports, whose sheets are not a line's own.

// Unit is a unit, or a multiple of one. The zero value is none.
type Unit struct{ unit *unit }

func (u Unit) String() string {
	if u.unit == nil {
		return ""
	}
	return u.unit.symbol()
}

// ParseUnit reads "cm" or "0.1 ‰" as the unit of a column's values.
func ParseUnit(typed string, c *form.Column) (Unit, error) {
	symbol := strings.TrimLeft(trim(typed), "0123456789.")
	factor := strings.TrimSuffix(trim(typed), symbol)
	own, _ := unitOf(c)
	base := findUnit(symbol)
	times, isNumber := form.ParseNumber(factor)
	switch {
	case base == nil || own == nil || base.quantity != own.quantity || factor != "" && (!isNumber || times.IsZero()):
		return Unit{}, &text.Error{Text: unfitUnit(typed, c)}
	case factor == "":
		return Unit{base}, nil
	}
	return Unit{&unit{quantity: base.quantity, size: base.size.Mul(times), spellings: []string{factor + " " + base.symbol()}}}, nil
}

// Squeeze is the form in which headings and sheet names are compared.
func Squeeze(s string) string { return squeeze(s) }

// SplitHeading returns a heading's squeezed name, without its remarks in brackets, and the unit that it gives.
func SplitHeading(heading string) (name string, stated Unit) {
	name, remarks := splitRemarks(heading)
	if i := strings.IndexAny(name, "([【〔"); i > 0 {
		name, remarks = name[:i], append(remarks, name[i:])
	}
	// 长度cm and 长度/m
	if i := strings.LastIndexFunc(name, isHan); i >= 0 {
		_, size := utf8.DecodeRuneInString(name[i:])
		if tail := strings.TrimLeft(name[i+size:], "/,"); findUnit(tail) != nil {
			name, remarks = name[:i+size], append(remarks, tail)
		}
	}
	for _, remark := range append(remarks, name) {
		if u := findUnit(remark); u != nil {
			stated = Unit{u}
		}
	}
	return name, stated
}

// Refusal is why a cell cannot be read.
type Refusal struct {
	Rule    *rule.Rule
	Message text.Text
}

func (r *refusal) exported() *Refusal {
	if r == nil {
		return nil
	}
	return &Refusal{Rule: r.rule, Message: r.message}
}

// Plain returns what a cell holds, or "" for a word for none. It refuses a date, an error value and the like.
func Plain(cell xlsx.Cell) (string, *Refusal) {
	typed := trim(cell.Text)
	if refused := unreadable(cell); refused != nil || isNone(typed) {
		return "", refused.exported()
	}
	return typed, nil
}

// CellReader reads cells for one column of the line.
type CellReader struct{ field field }

// NewCellReader takes the unit that a mapping gives and the one that the heading does, which must agree.
func NewCellReader(c *form.Column, given, stated Unit) (*CellReader, *Refusal) {
	f := field{column: c, unit: given.unit}
	f.own, _ = unitOf(c)
	switch {
	case stated.unit == nil:
	case given.unit != nil && given != stated:
		return nil, refuse(rule.Unit, "the heading gives the unit %s, but the mapping has %s. Mend one of them.",
			"表头的单位是 %s，而映射文件中为 %s，请改正其一。", stated.String(), given.String()).exported()
	default:
		if f.takeUnit(stated.unit); !f.fault.IsZero() {
			return nil, &Refusal{Rule: rule.Unit, Message: f.fault}
		}
	}
	return &CellReader{f}, nil
}

// Entries turns a cell into what the column parses, in the column's own unit.
func (r *CellReader) Entries(cell xlsx.Cell) ([]string, *Refusal) {
	entries, refused := r.field.entries(cell)
	return entries, refused.exported()
}

// SpeedStep is one of the cells' units in km/h, if they are speeds in another unit. Otherwise it is zero.
func (r *CellReader) SpeedStep() decimal.Decimal {
	if f := r.field; f.own == kmPerHour && f.unit != nil && f.unit != kmPerHour {
		return convert(decimal.New(1, 0), f.unit, f.own)
	}
	return decimal.Decimal{}
}

// IsProse reports whether some cells of a row are a sign-off line, a total, or a remark by itself.
func IsProse(row *xlsx.Row, cells []xlsx.Cell) bool {
	first := cells[0]
	right, _ := row.Extent(first.Column)
	return isLabelled(cells, func(xlsx.Cell) bool { return false }) || isTotal(cells) ||
		len(cells) == 1 && first.Kind == xlsx.Text && (right > first.Column+1 || isPunctuated(first.Text))
}

// Guess is the table that a sheet seems to hold, for a first mapping.
type Guess struct {
	Table                           *form.Table
	FirstHeadingRow, LastHeadingRow int
	Columns                         map[int]*form.Column // by the sheet's column
}

// GuessTable goes by the sheet's headings, and by the names of the sheet and its file. Table is nil if nothing fits.
func GuessTable(sheet *xlsx.Sheet, names ...string) (best Guess) {
	const rowsSearched, weightOfName = 30, 100
	top, most := &xlsx.Sheet{Rows: sheet.Rows[:min(len(sheet.Rows), rowsSearched)]}, 2
	for _, table := range form.Tables {
		h := findHeading(top, vocabularies()[table])
		if h == nil || table.Single || table == form.Assumptions || table == form.Imported {
			continue
		}
		guess := Guess{Table: table, FirstHeadingRow: h.rows[0].Number, LastHeadingRow: h.rows[len(h.rows)-1].Number, Columns: map[int]*form.Column{}}
		// Groups that were merged before the sheet was saved as CSV are a row of their own.
		if h.above != nil && len(h.above.Cells) > 2 && len(h.rows) == 1 {
			guess.FirstHeadingRow, h = h.above.Number, &heading{words: h.words, start: h.start - 1, rows: top.Rows[h.start-1 : h.end()]}
		}
		for i := range h.rows {
			for _, cell := range leading(&h.rows[i]) {
				if f, _ := h.read(cell.Column); f != nil {
					guess.Columns[cell.Column] = f.column
				}
			}
		}
		evidence := len(guess.Columns)
		for _, name := range names {
			if tableNamed(name) == table {
				evidence += 2 * weightOfName
			} else if slices.ContainsFunc(tableNames(table), func(known string) bool { return strings.Contains(squeeze(name), squeeze(known)) }) {
				evidence += weightOfName
			}
		}
		if evidence > most {
			best, most = guess, evidence
		}
	}
	return best
}
