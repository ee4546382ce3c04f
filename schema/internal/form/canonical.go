package form

import (
	"cmp"
	"slices"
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

// Canonical returns a copy that is the same for every spelling and row order of one line.
func (d *Document) Canonical() *Document {
	canonical := NewDocument(d.File, false)
	for _, table := range Tables {
		if table == Imported { // it only serves the next import
			continue
		}
		sheet := canonical.Sheet(table)
		for _, typed := range d.Sheet(table).Rows {
			row := sheet.AddRow(0)
			for i, column := range table.Columns {
				if typed.Values[i].Given() {
					row.Values[i] = column.Canonical(typed.Values[i])
				}
			}
		}
		slices.SortFunc(sheet.Rows, CompareRows)
		for i, row := range sheet.Rows {
			row.Number = i
		}
	}
	return canonical
}

// CompareRows orders the rows of one table by area, and then by their values alone.
func CompareRows(a, b *Row) int {
	if order := cmp.Compare(a.Get("area").Text, b.Get("area").Text); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Values, b.Values, compareValues)
}

func compareValues(a, b Value) int {
	if order := cmp.Or(cmp.Compare(a.Number, b.Number), cmp.Compare(a.Text, b.Text)); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Items, b.Items, compareValues)
}
