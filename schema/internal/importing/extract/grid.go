package extract

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/importing/source"
	"cbtcdata/schema/internal/workbook"
)

// grid is a sheet, parted into headings, data and the rest.
type grid struct {
	*source.Sheet
	layout  mapping.Layout
	speller speller
	columns []*column // those of the data that have a heading, left to right
	rows    []*row
	unsound bool // its extent cannot be read, and that has been reported

	sifted bool // only picks its rows for a table that telegrams depend on

	scratchColumns []int
	otherRows      []int // remarks, sign-off lines, and rows beyond the stated count
}

type column struct {
	number       int
	cell         xlsx.Cell // the lowest of its heading
	label        string
	whole, alone [3]string // the spellings of the heading with its groups, and without
	unit         workbook.Unit
	used         bool
}

type row struct {
	*xlsx.Row
	records []*record.Record // those made of it
	used    bool
	chosen  bool // some [[sheet]] takes it, though it may then find nothing in it
}

// Heading returns the parts of a column's heading, top to bottom. A group that is not merged,
// as in a CSV file, is written only over its first column.
func Heading(sheet *source.Sheet, layout mapping.Layout, number int) (levels []xlsx.Cell) {
	for n := layout.LastHeadingRow; n >= layout.FirstHeadingRow; n-- {
		cell := sheet.Row(n).At(number)
		for left := number - 1; !cell.Merged && isEmpty(cell) && len(levels) > 0 && left > 0; left-- {
			other := sheet.Row(n).At(left)
			if !isEmpty(other) && (other.Merged || isEmpty(sheet.Row(levels[0].Row).At(left))) {
				break
			}
			cell = other
		}
		if !isEmpty(cell) && (len(levels) == 0 || levels[0].Row != cell.Row) {
			levels = slices.Insert(levels, 0, cell)
		}
	}
	return levels
}

func isEmpty(cell xlsx.Cell) bool { return strings.TrimFunc(cell.Text, form.IsBlank) == "" }

// Label writes a heading as a mapping does.
func Label(levels []xlsx.Cell) string {
	words := make([]string, len(levels))
	for i, cell := range levels {
		words[i] = strings.Join(strings.Fields(cell.Text), " ")
	}
	return strings.Join(words, "/")
}

// Headed lists the columns that have something in the heading's rows.
func Headed(sheet *source.Sheet, layout mapping.Layout) []int {
	headed := map[int]bool{}
	for n := layout.FirstHeadingRow; n <= layout.LastHeadingRow; n++ {
		for _, cell := range sheet.Row(n).Cells {
			headed[cell.Column] = true
		}
	}
	return slices.Sorted(maps.Keys(headed))
}

func (e *extractor) open(sheet *source.Sheet, layout mapping.Layout, s site) *grid {
	for _, g := range e.grids[sheet] {
		if g.layout == layout {
			return g
		}
	}
	g := &grid{Sheet: sheet, layout: layout, speller: e.speller}
	e.grids[sheet] = append(e.grids[sheet], g)
	width, height := e.stated(g, layout.ColumnCount, s), e.stated(g, layout.RowCount, s)
	if g.unsound {
		return g
	}
	for _, number := range Headed(sheet, layout) {
		if levels := Heading(sheet, layout, number); width >= 0 && number > width {
			g.scratchColumns = append(g.scratchColumns, number)
		} else if len(levels) > 0 {
			g.columns = append(g.columns, g.newColumn(number, levels))
		}
	}
	e.partRows(g, width, height)
	return g
}

func (g *grid) newColumn(number int, levels []xlsx.Cell) *column {
	c := &column{number: number, cell: levels[len(levels)-1], label: Label(levels)}
	var names []string
	for _, level := range levels {
		name, unit := workbook.SplitHeading(level.Text)
		if unit != (workbook.Unit{}) {
			c.unit = unit
		}
		// A row of units is no part of the names.
		if name != "" && name != unit.String() || len(levels) == 1 {
			names = append(names, level.Text)
		}
	}
	c.whole, c.alone = g.speller.spellings(names...), g.speller.spellings(names[max(len(names)-1, 0):]...)
	return c
}

// stated reads a cell that counts the data's rows or columns. It is -1 where there is none.
func (e *extractor) stated(g *grid, at mapping.Cell, s site) int {
	if at == (mapping.Cell{}) || g.unsound {
		return -1
	}
	cell := g.Row(at.Row).At(at.Column)
	typed, refused := workbook.Plain(cell)
	count, err := strconv.Atoi(code(typed))
	if refused != nil || err != nil || count < 0 {
		g.unsound = true
		e.fault(s, rule.ImportSource, g.At(cell), text.Format(
			"This cell should say how many rows or columns of %s are data, but holds %q.", "该单元格应为“%s”的数据行数或列数，实际内容是 %q。", g.Name, cell.Text))
	}
	return count
}

func (e *extractor) partRows(g *grid, width, height int) {
	last := g.layout.LastHeadingRow
	for i := range g.Rows {
		from := &g.Rows[i]
		cells := from.Cells
		if beyond := slices.IndexFunc(cells, func(c xlsx.Cell) bool { return width >= 0 && c.Column > width }); beyond >= 0 {
			cells = cells[:beyond]
		}
		switch {
		case from.Number <= last:
		// An empty row among the data may or may not have been counted.
		case height >= 0 && from.Number > last+height && (len(g.rows) >= height || !g.looksLikeData(cells)):
			g.otherRows = append(g.otherRows, from.Number)
			if g.looksLikeData(cells) {
				e.set.Gather("rows", g.At(cells[0]), text.Format(
					"Row %d of %s looks like data, but lies beyond the %d rows that the sheet says it has, and is left out.",
					"“%[2]s”的第 %[1]d 行像是数据，但超出了该表声明的 %[3]d 行，未导入。", from.Number, g.Name, height))
			}
		case !slices.ContainsFunc(cells, func(c xlsx.Cell) bool { return !isEmpty(c) }):
		case height < 0 && (workbook.IsProse(from, cells) || g.repeatsHeading(cells) || g.signsBeneath(from)):
			g.otherRows = append(g.otherRows, from.Number)
		default:
			g.rows = append(g.rows, &row{Row: from})
		}
	}
	if len(g.rows) < height {
		e.set.Gather("rows", g.At(g.Row(g.layout.RowCount.Row).At(g.layout.RowCount.Column)), text.Format(
			"%s says that it has %d rows, but has %d. None is taken to be missing.", "“%s”声明有 %d 行，实际有 %d 行，按没有缺行处理。", g.Name, height, len(g.rows)))
	}
}

// looksLikeData tells a row that the count has not kept up with from scratch: it has an index, and most of a row.
func (g *grid) looksLikeData(cells []xlsx.Cell) bool {
	usual := len(g.columns)
	if len(g.rows) > 0 {
		usual = min(usual, len(g.rows[len(g.rows)-1].Cells))
	}
	return len(cells) > 1 && len(g.columns) > 0 && cells[0].Column == g.columns[0].number && hasDigit(cells[0].Text) && 2*len(cells) > usual
}

func hasDigit(s string) bool { return strings.ContainsFunc(s, unicode.IsDigit) }

// repeatsHeading knows the title and heading where a new page repeats them.
func (g *grid) repeatsHeading(cells []xlsx.Cell) bool {
	for i := 0; i < len(g.Rows) && g.Rows[i].Number <= g.layout.LastHeadingRow; i++ {
		if slices.EqualFunc(cells, g.Rows[i].Cells, func(a, b xlsx.Cell) bool { return a.Column == b.Column && a.Text == b.Text }) {
			return true
		}
	}
	return false
}

// signsBeneath knows a last row of people's names, below 编制 | 复核 | 审核.
func (g *grid) signsBeneath(from *xlsx.Row) bool {
	return from == &g.Rows[len(g.Rows)-1] && slices.Contains(g.otherRows, from.Number-1) &&
		!slices.ContainsFunc(from.Cells, func(c xlsx.Cell) bool {
			return c.Kind != xlsx.Date && (hasDigit(c.Text) || c.Text[0] <= unicode.MaxASCII)
		})
}

// find returns the columns that have one of some headings, by the strictest spelling that any has.
// With no heading it is the first column, which is the sheet's index.
func (g *grid) find(headings []string) []*column {
	if len(headings) == 0 {
		return g.columns[:min(len(g.columns), 1)]
	}
	for strictness := range 3 {
		for _, heading := range headings {
			wanted := g.speller.spellings(heading)[strictness]
			for _, whole := range []bool{true, false} {
				found := slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return !c.isHeaded(wanted, strictness, whole) })
				// Slots may differ in their spelling, so only the loosest finds them all.
				if len(found) > 0 && (strictness == 2 || !strings.Contains(wanted, "#")) {
					return found
				}
			}
		}
	}
	return nil
}

func (c *column) isHeaded(wanted string, strictness int, whole bool) bool {
	name := c.alone[strictness]
	if whole {
		name = c.whole[strictness]
	}
	before, after, isSlot := strings.Cut(wanted, "#")
	if !isSlot {
		return name == wanted
	}
	rest, starts := strings.CutPrefix(name, before)
	number, ends := strings.CutSuffix(rest, after)
	return starts && ends && number != "" && strings.Trim(number, "0123456789") == ""
}

// agree reports whether columns with one heading hold the same, so that it does not matter which is read.
func (g *grid) agree(columns []*column) bool {
	return !slices.ContainsFunc(g.rows, func(r *row) bool {
		return slices.ContainsFunc(columns[1:], func(c *column) bool { return r.At(c.number).Text != r.At(columns[0].number).Text })
	})
}

func (g *grid) labels() []string {
	labels := make([]string, len(g.columns))
	for i, c := range g.columns {
		labels[i] = c.label
	}
	return labels
}
