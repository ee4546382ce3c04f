package form

import (
	"cmp"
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
	case c.Refers == "overlaps" && len(v.Items) == 1 && v.Items[0].Text == None:
		return Value{}
	}
	if !c.List && v.Text == c.Default {
		return Value{}
	}
	v.Cell = ""
	return v
}

// CanonicalRows returns the rows in an order that is the same for every spelling and row order of one line.
func (s *Sheet) CanonicalRows() []*Row {
	if s.Table == Imported { // it only serves the next import
		return nil
	}
	return slices.SortedFunc(slices.Values(s.Rows), func(a, b *Row) int {
		order := compareAreas(a, b)
		for i := 0; order == 0 && i < len(a.Values); i++ {
			if c := s.Table.Columns[i]; !a.Values[i].Same(b.Values[i]) {
				order = compareValues(c.Canonical(a.Values[i]), c.Canonical(b.Values[i]))
			}
		}
		return order
	})
}

// CompareRows orders the rows of one table by area, and then by their values alone.
func CompareRows(a, b *Row) int {
	if order := compareAreas(a, b); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Values, b.Values, compareValues)
}

func compareAreas(a, b *Row) int { return strings.Compare(a.Get("area").Text, b.Get("area").Text) }

func compareValues(a, b Value) int {
	if order := cmp.Or(cmp.Compare(a.Number, b.Number), strings.Compare(a.Text, b.Text)); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Items, b.Items, compareValues)
}
