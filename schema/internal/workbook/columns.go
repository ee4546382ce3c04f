package workbook

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// column is a column of the sheet that is one of the table's.
type column struct {
	*field
	number  int
	heading xlsx.Cell
	refused xlsx.Cell // the last, so that a merged cell is reported once
	warned  bool
}

// stray is a column of the sheet that is not.
type stray struct {
	heading xlsx.Cell // blank when it has none
	twin    *column   // the column whose merged heading it shares
	cells   []xlsx.Cell
	rows    []*form.Row // of those cells
}

// readHeading sorts the sheet's columns into the table's own and strays.
func (t *tableReader) readHeading() {
	used := map[int]bool{}
	for _, row := range t.grid.Rows[max(t.heading.start-1, 0):] {
		for _, cell := range row.Cells {
			used[cell.Column] = true
		}
	}
	byKey := map[int]*column{}
	named := map[int]bool{} // the table's columns that have a heading of their own
	for number := range used {
		if f, _ := t.heading.read(number); f != nil && !f.givesWay && !setAside(t.heading.label(number)) {
			named[f.index] = true
		}
	}
	for _, number := range slices.Sorted(maps.Keys(used)) {
		f, cell := t.heading.read(number)
		if f == nil || setAside(t.heading.label(number)) || f.givesWay && named[f.index] {
			t.strays[number] = &stray{heading: cell}
			continue
		}
		switch first := byKey[f.index]; {
		case first == nil:
			byKey[f.index] = t.addColumn(f, number, cell)
		case f.column.Key == "note":
			t.strays[number] = &stray{heading: cell}
		case first.heading == cell:
			t.strays[number] = &stray{heading: cell, twin: first}
		default:
			t.doubtful = true
			t.report(rule.DuplicateKey, cell, text.Format("Columns %s and %s are both %s. Keep one.", "%s 列和 %s 列都是%s，请只保留一列。",
				xlsx.Letters(first.number), xlsx.Letters(number), f.column.Label())).Related = []finding.Place{t.at(first.heading)}
		}
	}
}

func (t *tableReader) addColumn(f *field, number int, heading xlsx.Cell) *column {
	c := &column{field: f, number: number, heading: heading}
	t.columns, t.byNumber[number] = append(t.columns, c), c
	t.sheet.Letters[f.index] = xlsx.Letters(number)
	t.checkKey(f, heading)
	return c
}

// checkKey reports a heading that is known but cannot be used; the field then spoils its values.
func (s *source) checkKey(f *field, key xlsx.Cell) {
	switch {
	case !f.fault.IsZero():
		s.report(rule.Unit, key, f.fault)
	case key.Struck && f.column.Key != "note":
		f.fault = text.Format("The heading %q is struck out, in whole or in part. Remove the strike, or delete what is not meant.",
			"表头 %q 全部或部分带有删除线。请取消删除线，或删去作废的内容。", key.Text)
		s.report(rule.CellStruck, key, f.fault)
	}
}

func (t *tableReader) has(column int) bool { return t.sheet.Letters[column] != "" }

// collectStrays keeps a row's cells that are not read. row is nil when it has no others.
func (t *tableReader) collectStrays(from *xlsx.Row, row *form.Row) {
	for _, cell := range from.Cells {
		if s := t.strays[cell.Column]; s != nil && !isNone(trim(cell.Text)) {
			s.cells, s.rows = append(s.cells, cell), append(s.rows, row)
			if isOneOf(s.heading, unitHeadings) {
				t.remarks = append(t.remarks, cell)
			}
		}
	}
}

// judgeStrays reports the columns that were not read, once their cells are known.
func (t *tableReader) judgeStrays() {
	for _, number := range slices.Sorted(maps.Keys(t.strays)) {
		s, label := t.strays[number], t.heading.label(number)
		switch {
		case setAside(label):
		case s.twin != nil && len(s.cells) > 0:
			t.doubt(s)
			t.report(rule.SheetLayout, s.cells[0], text.Format("The heading %s covers more than one column, and this cell would not be read. "+
				"Put the value in column %s.",
				"表头“%s”跨了多列，该单元格不会被读取。请把值写在 %s 列。", label, xlsx.Letters(s.twin.number)))
		case s.twin != nil:
		case t.heading.words.isUnchecked(label):
			t.report(rule.NotChecked, s.heading, text.Format("The column %s concerns the interlocking alone. It is not checked, and changes no data.",
				"“%s”列只与联锁有关，不作检查，也不影响数据。", label))
		case label != "":
			t.judgeExtra(s, label)
		case len(s.cells) > 0:
			t.judgeHeadless(s)
		}
	}
}

func (t *tableReader) doubt(s *stray) {
	for _, row := range s.rows {
		if row == nil {
			t.sheet.Damaged = true
		} else {
			row.Doubtful = true
		}
	}
}

func (t *tableReader) judgeExtra(s *stray, label string) {
	said := t.senseOfStray(s, label)
	meant, like := t.meantBy(s, label, said)
	switch {
	case like != misspelt && (meant < 0 || holdsQualifier(t.sheet.Table, label)) && t.warnOfQualifier(s, label):
	case meant < 0 || like == related && len(s.cells) == 0:
		t.report(rule.NotRead, s.heading, text.Format("The column %s is none of the table's, and is not read.", "“%s”列不属于该表，未读取。", label))
	default:
		t.doubt(s)
		t.report(rule.UnknownKey, s.heading, t.heading.words.headingAdvice(label, said, t.sheet.Table.Columns[meant], like))
	}
}

// meantBy returns the column that a stray is probably meant for, or -1.
func (t *tableReader) meantBy(s *stray, label string, said sense) (int, likeness) {
	words, table := t.heading.words, t.sheet.Table
	if f := words.match(label); f != nil && f.givesWay {
		return -1, unlike
	}
	if meant, like := words.meant(label, said, t.doesWithout); meant >= 0 {
		return meant, like
	}
	// Rows that have nothing else would vanish.
	if section := table.Index("section"); t.oneCellRows() && section >= 0 && !t.has(section) && slices.Contains(s.rows, nil) && !t.numbersRows(s) {
		if said[measure] == byChainage {
			return slices.IndexFunc(table.Columns, func(c *form.Column) bool { return c.Kind == form.Chainage && said.allows(c) }), related
		}
		return section, related
	}
	if name, _ := splitRemarks(label); words.isCommonExtra(name) {
		return -1, unlike
	}
	return t.reworded(s, label, said), related
}

// doesWithout reports whether the sheet has a column, or loses nothing by lacking it.
func (t *tableReader) doesWithout(column int) bool {
	table := t.sheet.Table
	switch c := table.Columns[column]; {
	case t.has(column):
		return true
	case table == form.Switches && c.Layout == form.PlanLayout:
		return t.hasAny("toe")
	case table == form.Switches && c.Layout == form.SectionLayout:
		return t.hasAny("branch")
	case table == form.ChainBreaks:
		return slices.Contains([]string{"kind", "length_m", "long_m", "short_m"}, c.Key) // which are only checked
	case c.Key == "length_m" && table.Index("from_m") >= 0:
		return t.hasAny("from_m", "from_chainage") == t.hasAny("to_m", "to_chainage")
	default:
		return c.Key == "up_counter" || c.Key == "down_counter"
	}
}

func (t *tableReader) hasAny(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { i := t.sheet.Table.Index(key); return i >= 0 && t.has(i) })
}

// reworded returns an absent column that shares a word with a heading and takes all the values
// beneath it, as 起点偏移量 does of 起点位置; or -1. Any word is a name, so names are no evidence.
func (t *tableReader) reworded(s *stray, label string, said sense) int {
	for i, c := range t.sheet.Table.Columns {
		if t.doesWithout(i) || c.Kind == form.Text || isNameLike(c) || !said.allows(c) ||
			!slices.ContainsFunc(t.heading.words.names[i], func(name string) bool { return shareWord(label, name) }) {
			continue
		}
		if f := t.heading.words.field(i); !slices.ContainsFunc(s.cells, func(cell xlsx.Cell) bool { return !f.fits(cell) }) {
			return i
		}
	}
	return -1
}

func isNameLike(c *form.Column) bool {
	return c.Kind == form.Name || c.Kind == form.SwitchEntry || c.Kind == form.SectionEntry
}

// judgeHeadless tells remarks in the margin from a column that has lost its heading.
func (t *tableReader) judgeHeadless(s *stray) {
	letter := xlsx.Letters(s.cells[0].Column)
	for i, c := range t.sheet.Table.Columns {
		f := t.heading.words.field(i)
		misfit := func(cell xlsx.Cell) bool {
			return !f.fits(cell) || isNameLike(c) && (!hasDigit(cell.Text) || isSentence(cell.Text))
		}
		if !t.doesWithout(i) && c.Kind != form.Text && !slices.ContainsFunc(s.cells, misfit) && !t.numbersRows(s) {
			t.doubt(s)
			t.report(rule.SheetLayout, s.heading, text.Format("Column %s has values, such as %q in %s, but no heading. Give it one, or # to leave it out.",
				"%s 列有数据（如 %[3]s 的 %[2]q）但没有表头。请补上表头；若不需要读取，表头填 #。", letter, s.cells[0].Text, s.cells[0].Ref()))
			return
		}
	}
	if !t.warnOfQualifier(s, "") {
		t.report(rule.NotRead, s.cells[0], text.Format("Column %s has no heading, and is not read.", "%s 列没有表头，未读取。", letter))
	}
}

// numbersRows reports whether a stray, left of the table, counts 1, 2, 3.
func (t *tableReader) numbersRows(s *stray) bool {
	for i, cell := range s.cells {
		if strings.TrimSpace(cell.Text) != strconv.Itoa(i+1) {
			return false
		}
	}
	return s.cells[0].Column < t.columns[0].number
}
