package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// tableReader reads a sheet with a heading and rows beneath it.
type tableReader struct {
	*source
	heading  *heading
	columns  []*column
	byNumber map[int]*column
	strays   map[int]*stray
	doubtful bool // of every row

	remarks  []xlsx.Cell // titles and remarks, which may state a unit
	signOff  int         // the row of the sign-off line, until the next heading
	subtitle xlsx.Cell   // the last title or remark, until a row follows it
	hidden   hiddenRows
	cells    []xlsx.Cell // reused from row to row
}

func (s *source) readTable() {
	t := &tableReader{source: s, byNumber: map[int]*column{}, strays: map[int]*stray{}}
	if t.heading = findHeading(s.grid, vocabularies()[s.sheet.Table]); t.heading != nil {
		t.readHeading()
	}
	if len(t.columns) == 0 {
		s.checkHeadless()
		return
	}
	for i := range s.grid.Rows[:t.heading.start] {
		t.readTitle(&s.grid.Rows[i])
	}
	t.noteGroups()
	for i := t.heading.end(); i < len(s.grid.Rows); i++ {
		if row := &s.grid.Rows[i]; s.givesUp(row) || !t.readRow(row) {
			break
		}
	}
	t.hidden.report(s)
	t.judgeStrays()
	t.checkColumns()
}

// noteGroups keeps the cells of the heading that stand over others, since they may state a unit for several.
func (t *tableReader) noteGroups() {
	for _, row := range t.heading.rows {
		for _, cell := range row.Cells {
			if below := t.heading.stack(cell.Column); len(below) > 1 && cell.Row == below[0].Row && findUnit(below[1].Text) == nil {
				t.remarks = append(t.remarks, cell)
			}
		}
	}
}

// checkHeadless lets a sheet with no heading pass only if it says no more than its title, or 无.
func (s *source) checkHeadless() {
	for _, row := range s.grid.Rows {
		cell := row.Cells[0]
		if len(row.Cells) == 1 && (isNone(trim(cell.Text)) || isLabel(cell.Text) || closest(cell.Text, tableNames(s.sheet.Table)) != unlike) {
			continue
		}
		var names []text.Text
		for _, c := range s.sheet.Table.Columns[:3] {
			names = append(names, c.Label())
		}
		s.damage(rule.SheetLayout, cell, text.Format("The sheet has no heading row. Add one above the data, with headings such as %s.",
			"该工作表没有表头。请在数据上方添加表头行，如：%s。", text.Join(names)).Then(setSheetAside))
		return
	}
}

// dataCells returns a row's own cells in the table's columns, without the note.
func (t *tableReader) dataCells(row *xlsx.Row) []xlsx.Cell {
	t.cells = t.cells[:0]
	for _, cell := range row.Cells {
		if t.isData(cell) {
			t.cells = append(t.cells, cell)
		}
	}
	return t.cells
}

func (t *tableReader) isData(cell xlsx.Cell) bool {
	c := t.byNumber[cell.Column]
	return c != nil && c.column.Key != "note"
}

// oneCellRows reports whether one cell can be a whole row of the table, as a section is of tunnels.
func (t *tableReader) oneCellRows() bool {
	return t.sheet.Table == form.Tunnels || t.sheet.Table == form.NeutralZones || t.sheet.Table.Single
}

// readTitle refuses a row above the heading that reads as data, as sorting a table with its heading leaves.
func (t *tableReader) readTitle(row *xlsx.Row) {
	t.noteRemark(row)
	t.signOff = 0 // a title block is signed too
	cells, coded := t.dataCells(row), 0
	for _, cell := range cells {
		right, _ := row.Extent(cell.Column)
		if !isNone(trim(cell.Text)) && !t.byNumber[cell.Column].fits(cell) || isLabel(cell.Text) || len(row.Cells) == 1 && right > cell.Column {
			return
		}
		if hasDigit(cell.Text) && !strings.ContainsFunc(cell.Text, isHan) && !isSentence(cell.Text) {
			coded++
		}
	}
	lacking := slices.ContainsFunc(t.columns, func(c *column) bool { return c.column.Need == form.Required && row.At(c.number).Kind == xlsx.Blank })
	if !lacking && (coded >= 2 || coded == 1 && t.oneCellRows() && len(cells) == 1 && !strings.Contains(cells[0].Text, " ")) {
		t.damage(rule.SheetLayout, cells[0], text.Format("This row looks like data, but stands above the heading in row %d. Move it below the heading.",
			"本行像是数据，却位于第 %d 行的表头之上。请移到表头之下。", t.heading.rows[0].Number))
	}
}

// readRow reads one row below the heading. It returns false when the rest of the sheet cannot be read.
func (t *tableReader) readRow(row *xlsx.Row) bool {
	cells := t.dataCells(row)
	switch {
	case t.isEmpty(row, cells):
		t.noteRemark(row)
		if first := row.Cells[0].Text; !isLabel(first) && !isSentence(first) && !t.repeatsHeading(row, cells) {
			t.collectStrays(row, nil)
		}
	case t.repeatsHeading(row, cells):
		t.signOff = 0
	case t.isOtherHeading(row):
		t.damage(rule.SheetLayout, cells[0], text.Format("This heading differs from that in row %d, so the rows below it are not read. "+
			"A sheet has one order of columns and one unit for each.",
			"此表头与第 %d 行的表头不同，其下各行未读取。同一工作表内列的顺序和单位须一致。", t.heading.rows[0].Number))
		return false
	case t.isProse(row, cells):
		t.noteRemark(row)
		t.report(rule.NotRead, row.Cells[0], text.Format("Row %d is taken for a remark or a sign-off line, and is not read.",
			"第 %d 行按附注或签署栏处理，未读取。", row.Number))
	case !slices.ContainsFunc(cells, func(c xlsx.Cell) bool { return !c.Struck && !isNone(trim(c.Text)) }) && len(cells) > 1 && cells[0].Struck:
		t.damage(rule.CellStruck, cells[0], text.Format("Row %d is struck out. Delete it, or remove the strike.",
			"第 %d 行带有删除线。请删除该行，或取消删除线。", row.Number))
	case t.sheet.Table.Single && len(t.sheet.Rows) > 0:
		t.report(rule.SheetLayout, cells[0], text.Format("%s takes one row of values, and this is a second.",
			"%s表只能有一行值，本行是多余的。", t.sheet.Table.Label()))
	default:
		t.addRow(row)
	}
	return true
}

// isEmpty reports whether a row adds no value to those of the merged cells that cross it.
func (t *tableReader) isEmpty(row *xlsx.Row, cells []xlsx.Cell) bool {
	if slices.ContainsFunc(cells, func(c xlsx.Cell) bool { return !isNone(trim(c.Text)) }) {
		return false
	}
	return len(cells) == 0 || !slices.ContainsFunc(t.columns, func(c *column) bool {
		cell := row.At(c.number)
		return t.isData(cell) && !isNone(trim(cell.Text))
	})
}

func (t *tableReader) noteRemark(row *xlsx.Row) {
	if len(row.Cells) == 1 {
		t.subtitle = row.Cells[0]
	}
	t.remarks = append(t.remarks, row.Cells...)
	if isSignOff(row.Cells[0].Text) {
		t.signOff = row.Number
	}
}

// repeatsHeading knows the heading, and the titles above it, where a new page repeats them.
func (t *tableReader) repeatsHeading(row *xlsx.Row, cells []xlsx.Cell) bool {
	same := func(other *xlsx.Row) bool {
		return slices.EqualFunc(row.Cells, other.Cells, func(a, b xlsx.Cell) bool { return a.Column == b.Column && trim(a.Text) == trim(b.Text) })
	}
	for i := max(t.heading.start-topRows, 0); i < t.heading.end(); i++ {
		if same(&t.grid.Rows[i]) {
			return true
		}
	}
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell xlsx.Cell) bool {
		if cell.Kind != xlsx.Text {
			return true
		}
		f := t.heading.words.match(cell.Text)
		return f == nil || !f.sameAs(t.byNumber[cell.Column].field)
	})
}

func (t *tableReader) isOtherHeading(row *xlsx.Row) bool {
	withDigits := 0
	for _, cell := range row.Cells {
		if hasDigit(cell.Text) {
			withDigits++
		}
	}
	if 2*withDigits >= len(row.Cells) {
		return false
	}
	keys := t.heading.words.countKeys(row)
	return keys >= 2 && 2*keys > len(row.Cells)
}

func (t *tableReader) addRow(from *xlsx.Row) {
	row := t.sheet.AddRow(from.Number)
	row.Doubtful = t.doubtful
	reported := len(t.document.Findings)
	for _, c := range t.columns {
		cell := from.At(c.number)
		if cell.Merged || t.sheet.Table.Single {
			row.SetCell(c.index, cell.Ref())
		}
		if cell.Merged && cell == c.refused {
			row.Values[c.index].Bad, row.Broken = true, true
			continue
		}
		if c.fill(row, cell); row.Values[c.index].Bad {
			c.refused = cell
		}
		t.noteStale(c.field, cell)
		c.warned = c.warned || t.warnOfNone(c.field, cell)
	}
	t.lacking += row.Lacking()
	// The row's name is known only now.
	for i := range t.document.Findings[reported:] {
		t.document.Findings[reported+i].Object = row.Object()
	}
	t.collectStrays(from, row)
	t.warnOfSubtitle(row)
	t.hidden.add(t.source, from, from.At(t.columns[0].number), row.Object())
	if t.signOff > 0 {
		t.report(rule.DoubtfulCell, t.dataCells(from)[0], text.Format("The rows from here on stand below the sign-off line in row %d, and have been read. "+
			"Move them above it, or delete them.",
			"自本行起的数据位于第 %d 行的签署栏之下，已照常读取。请移到签署栏之上，或删除。", t.signOff)).Object = row.Object()
		t.signOff = 0
	}
}

// warnOfNone warns where 无 reads as blank and blank means yes.
func (s *source) warnOfNone(f *field, cell xlsx.Cell) bool {
	if f.column.Default != "true" || trim(cell.Text) != "无" {
		return false
	}
	s.report(rule.DoubtfulCell, cell, text.Format("%s: 无 is read as blank, which here means true. Write true or false.",
		"%s：“无”按未填写处理，即取默认值“是”。请明确填写“是”或“否”。", f.column.Label()))
	return true
}

// checkColumns reports what concerns a whole column, if it has a value.
func (t *tableReader) checkColumns() {
	for _, c := range t.columns {
		if c.column.Key == "note" || !slices.ContainsFunc(t.sheet.Rows, func(row *form.Row) bool { return row.Values[c.index].Given() }) {
			continue
		}
		t.warnOfHiddenColumn(xlsx.Cell{Row: c.heading.Row, Column: c.number}, c.column.Label())
		t.checkStatedUnit(c.field, c.heading, t.remarks)
	}
}
