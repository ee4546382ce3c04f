package form

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Canonical returns the one spelling of a value: rounded to the cm, and absent when it equals the default.
func (c *Column) Canonical(v Value) Value {
	switch {
	case !v.Given():
		return Value{}
	case c.Kind == Distance || c.Kind == Decimal:
		v.Text = c.Spell(v.Number)
	case c.Kind == Chainage:
		v.Text = v.Post().String()
	case c.Refers == "overlaps" && len(v.Items()) == 1 && v.Items()[0].Text == None:
		return Value{}
	}
	if !c.List && v.Text == c.Default {
		return Value{}
	}
	return v
}

// CanonicalRows returns the rows in an order that is the same for every spelling and row order of one line.
func (s *Sheet) CanonicalRows() []*Row {
	if s.Table == Imported { // it only serves the next import
		return nil
	}
	return sortedRows(s.Rows, (*Column).Canonical)
}

// CompareRows orders the rows of one table by area, and then by their values alone.
func CompareRows(a, b *Row) int {
	return cmp.Or(strings.Compare(a.Get("area").Text, b.Get("area").Text), compareRows(a, b, (*Column).AsTyped))
}

// SortedRows returns rows in the order of CompareRows, and equal ones in the file's.
func SortedRows(rows []*Row) []*Row { return sortedRows(rows, (*Column).AsTyped) }

// AsTyped is the value itself, for where Canonical is not wanted.
func (*Column) AsTyped(v Value) Value { return v }

// Spelling is Column.Canonical or Column.AsTyped.
type Spelling func(*Column, Value) Value

func sortedRows(rows []*Row, spell Spelling) []*Row {
	byArea := map[string][]*Row{}
	for _, row := range rows {
		area := row.Get("area").Text
		byArea[area] = append(byArea[area], row)
	}
	sorted := make([]*Row, 0, len(rows))
	for _, area := range slices.Sorted(maps.Keys(byArea)) {
		slices.SortStableFunc(byArea[area], func(a, b *Row) int { return compareRows(a, b, spell) })
		sorted = append(sorted, byArea[area]...)
	}
	return sorted
}

func compareRows(a, b *Row, spell Spelling) (order int) {
	for i := 0; order == 0 && i < len(a.Values); i++ {
		if x, y := &a.Values[i], &b.Values[i]; (x.Given() || y.Given()) && !x.Same(y) {
			c := a.Sheet.Table.Columns[i]
			order = compareValues(spell(c, *x), spell(c, *y))
		}
	}
	return order
}

func compareValues(a, b Value) int {
	if a.Number != b.Number {
		return cmp.Compare(a.Number, b.Number)
	}
	if order := strings.Compare(a.Text, b.Text); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Items(), b.Items(), compareValues)
}
