package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/xlsx"
)

// heading is the rows that name a table's columns.
type heading struct {
	words *vocabulary
	above *xlsx.Row  // the row just above, which may group the columns
	rows  []xlsx.Row // one, or more where a heading is merged, bilingual or has a row of units
	start int        // index of the first of rows in the sheet's
}

// countKeys counts the columns, other than the note, that a row's cells name.
func (v *vocabulary) countKeys(row *xlsx.Row) int {
	var seen []int
	for _, cell := range leading(row) {
		if cell.Kind != xlsx.Text {
			continue
		}
		if f := v.match(cell.Text); f != nil && f.column.Key != "note" && !slices.Contains(seen, f.index) {
			seen = append(seen, f.index)
		}
	}
	return len(seen)
}

// findHeading takes the first row that is mostly keys or, failing that, the row with most.
// A title block has keys too (名称, 编号), but each with its value beside it.
func findHeading(sheet *xlsx.Sheet, words *vocabulary) *heading {
	best, most := -1, 0
	for i := range sheet.Rows {
		row := &sheet.Rows[i]
		keys := words.countKeys(row)
		if keys >= 2 && 2*keys > len(row.Cells) {
			best = i
			break
		}
		// A lone key that is followed by another is a title, such as 坡度 above 坡度.
		if keys > most || keys == 1 && most == 1 && len(sheet.Rows[best].Cells) == 1 && i == best+1 {
			best, most = i, keys
		}
	}
	if best < 0 {
		return nil
	}
	h := &heading{words: words, start: best, rows: sheet.Rows[best : best+1]}
	if best > 0 && sheet.Rows[best-1].Number == sheet.Rows[best].Number-1 {
		h.above = &sheet.Rows[best-1]
	}
	for h.end() < len(sheet.Rows) && len(h.rows) < 4 && h.continuesIn(&sheet.Rows[h.end()]) {
		h.rows = sheet.Rows[best : h.end()+1]
	}
	return h
}

// end is the index of the first row below the heading.
func (h *heading) end() int { return h.start + len(h.rows) }

func (h *heading) continuesIn(next *xlsx.Row) bool {
	last := &h.rows[len(h.rows)-1]
	for _, cell := range last.Cells {
		if _, bottom := last.Extent(cell.Column); bottom >= next.Number && h.words.match(cell.Text) != nil {
			return true
		}
	}
	fitting, others := 0, 0
	for _, cell := range next.Cells {
		switch typed := trim(cell.Text); {
		case cell.Kind != xlsx.Text:
			return false
		case isNone(typed):
		case findUnit(typed) != nil, squeeze(typed) == "单位", h.words.match(typed) != nil, h.words.combine(group(last, cell.Column).Text, typed) != nil,
			h.words.isUnchecked(group(last, cell.Column).Text):
			fitting++
		case hasDigit(typed):
			return false
		default:
			others++
		}
	}
	// One cell alone may be a name that happens to be a key.
	return fitting > others && (fitting > 1 || h.refinedBy(last, next))
}

// refinedBy reports whether the only heading-like cell of a row is a unit under a quantity.
func (h *heading) refinedBy(last, next *xlsx.Row) bool {
	return slices.ContainsFunc(next.Cells, func(cell xlsx.Cell) bool {
		over := h.words.match(last.At(cell.Column).Text)
		return over != nil && over.own != nil && findUnit(cell.Text) != nil
	})
}

// combine reads a group's name with one beneath it: 信号机 over 始端, or 上行 over 相邻区段.
func (v *vocabulary) combine(group, member string) *field {
	groupName, groupRemarks := splitRemarks(group)
	name, remarks := splitRemarks(member)
	// A unit is no part of a name: to_m over m would make to_mm.
	if groupName == "" || name == "" || findUnit(groupName) != nil || findUnit(name) != nil {
		return nil
	}
	f := v.matchName(groupName + name)
	if f == nil {
		f = v.matchName(name + groupName)
	}
	if f != nil {
		for _, remark := range append(groupRemarks, remarks...) {
			v.heed(f, remark)
		}
	}
	return f
}

// stack is the cells of the heading in one column, top to bottom, each merged cell once.
func (h *heading) stack(column int) []xlsx.Cell {
	var cells []xlsx.Cell
	for i := range h.rows {
		cell := h.rows[i].At(column)
		if cell.Kind == xlsx.Text && !isNone(trim(cell.Text)) && (len(cells) == 0 || cells[len(cells)-1].Row != cell.Row) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// group returns the cell of a row that stands over a column: its own, or the nearest to the left.
func group(row *xlsx.Row, column int) xlsx.Cell {
	if cell := row.At(column); cell.Kind != xlsx.Blank {
		return cell
	}
	for _, cell := range slices.Backward(row.Cells) {
		if cell.Column < column && !cell.Merged {
			return cell
		}
	}
	return xlsx.Cell{}
}

// read returns what the heading says of one column, or nil, and the cell that says it, which may be blank.
func (h *heading) read(column int) (*field, xlsx.Cell) {
	cells := h.stack(column)
	over := h.over(column, cells)
	onlyUnits := !slices.ContainsFunc(cells, func(c xlsx.Cell) bool { return findUnit(c.Text) == nil })
	if onlyUnits && over.Column == column && tableNamed(over.Text) != h.words.table {
		// The upper row of two may name a column by itself, without being merged down.
		if h.words.match(over.Text) != nil {
			cells, over = append([]xlsx.Cell{over}, cells...), xlsx.Cell{}
		}
	}
	if len(cells) == 0 {
		return nil, xlsx.Cell{Row: h.rows[0].Number, Column: column}
	}
	cells = append([]xlsx.Cell{over}, cells...)
	for i := len(cells) - 1; i > 0; i-- {
		if f := h.name(cells[i-1], cells[i], column); f != nil {
			for _, below := range cells[i+1:] {
				h.heedAll(f, below.Text)
			}
			return f, cells[i]
		}
	}
	return nil, cells[len(cells)-1]
}

// over returns the cell that groups a column, above the cells that are its own.
func (h *heading) over(column int, own []xlsx.Cell) xlsx.Cell {
	var cell xlsx.Cell
	switch {
	case len(own) > 0 && own[0].Row > h.rows[0].Number:
		cell = group(&h.rows[0], column)
	case h.above != nil:
		cell = group(h.above, column)
	}
	if cell.Kind != xlsx.Text || len(own) > 0 && cell.Row == own[0].Row {
		return xlsx.Cell{}
	}
	return cell
}

// name reads a cell with the one above it. Only a cell that is certainly above it can change its meaning.
func (h *heading) name(upper, cell xlsx.Cell, column int) *field {
	alone, together := h.words.match(cell.Text), h.words.combine(upper.Text, cell.Text)
	inHeading := upper.Row >= h.rows[0].Number
	certain := upper.Merged || upper.Column == column && inHeading
	if together != nil && (alone == nil || certain && !h.isTitle(upper)) {
		return together
	}
	if alone == nil || upper.Text == "" {
		return alone
	}
	// 位置（cm） gives its unit to the quantities beneath it.
	if again := h.words.match(upper.Text); again != nil && again.column == alone.column && upper.Column == column && tableNamed(upper.Text) == nil {
		h.words.heed(alone, upper.Text)
	} else if _, remarks := splitRemarks(upper.Text); certain && alone.own != nil && alone.unit == nil {
		for _, remark := range append(remarks, upper.Text) {
			if u := findUnit(remark); u != nil && u.quantity == alone.own.quantity {
				alone.takeUnit(u)
			}
		}
	}
	return alone
}

// isTitle reports whether a cell above the heading is merged over all of it, and so is no part of any column's name.
func (h *heading) isTitle(cell xlsx.Cell) bool {
	if h.above == nil || cell.Row >= h.rows[0].Number {
		return false
	}
	right, _ := h.above.Extent(cell.Column)
	names := h.rows[0].Cells
	return cell.Column <= names[0].Column && right >= names[len(names)-1].Column
}

func (h *heading) heedAll(f *field, typed string) {
	name, remarks := splitRemarks(typed)
	for _, remark := range append(remarks, name) {
		h.words.heed(f, remark)
	}
}

// label is the heading of one column as it was typed, on one line.
func (h *heading) label(column int) string {
	var words []string
	for _, cell := range h.stack(column) {
		words = append(words, strings.Fields(cell.Text)...)
	}
	return strings.Join(words, " ")
}
