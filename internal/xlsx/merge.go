package xlsx

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

type merge struct {
	rows, columns span
	cell          Cell
}

func parseMerge(ref string) (*merge, error) {
	from, to, isRange := strings.Cut(ref, ":")
	if !isRange {
		to = from
	}
	left, top, errFrom := excelize.CellNameToCoordinates(from)
	right, bottom, errTo := excelize.CellNameToCoordinates(to)
	return newMerge(left, top, right, bottom), errors.Join(errFrom, errTo)
}

func newMerge(left, top, right, bottom int) *merge {
	return &merge{rows: span{min(top, bottom), max(top, bottom)}, columns: span{min(left, right), max(left, right)}}
}

// applyMerges visits only the rows that hold something, so a range may be of any size.
func (s *Sheet) applyMerges(total *size) error {
	slices.SortFunc(s.merges, func(a, b *merge) int { return cmp.Or(a.columns.first-b.columns.first, a.rows.first-b.rows.first) })
	s.merges = slices.CompactFunc(s.merges, func(a, b *merge) bool { return *a == *b }) // some programs list a range twice
	for _, m := range s.merges {
		m.cell = Cell{Row: m.rows.first, Column: m.columns.first, Merged: true}
		first, _ := slices.BinarySearchFunc(s.Rows, m.rows.first, func(r Row, number int) int { return r.Number - number })
		for i := first; i < len(s.Rows) && m.rows.holds(s.Rows[i].Number); i++ {
			if total.crossings++; total.crossings > MaxCells {
				return errTooManyCells()
			}
			row := &s.Rows[i]
			if n := len(row.merges); n > 0 && row.merges[n-1].columns.last >= m.columns.first {
				return errOverlap(s.Name, m.cell.Ref())
			}
			row.cover(m)
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(r Row) bool { return len(r.Cells) == 0 })
	return nil
}

// cover lays a merge over the row. The format painter and LibreOffice leave
// values beneath a merged cell: copies are dropped, and any other is marked.
func (r *Row) cover(m *merge) {
	r.merges = append(r.merges, m)
	first, _ := r.find(m.columns.first)
	kept, next := first, first
	for ; next < len(r.Cells) && m.columns.holds(r.Cells[next].Column); next++ {
		cell := r.Cells[next]
		switch {
		case cell.Row == m.rows.first && cell.Column == m.columns.first:
			cell.Merged = true
			m.cell = cell
		case cell.Text == m.cell.Text:
			continue
		default:
			cell.Covered = true
		}
		r.Cells[kept] = cell
		kept++
	}
	r.Cells = slices.Delete(r.Cells, kept, next)
}
