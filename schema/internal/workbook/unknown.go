package workbook

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// judgeUnknown reports a sheet whose name is no table's. It is an error where leaving it out could lose data.
func (s *source) judgeUnknown() {
	var meant *form.Table
	best := 0
	for _, table := range form.Tables {
		if table.Layout == form.PlanLayout && len(s.document.Sheet(form.Sections).Rows) > 0 {
			continue // beside typed sections, a list of counters loses no data
		}
		if evidence := s.evidenceFor(table); evidence > best {
			meant, best = table, evidence
		}
	}
	switch {
	case meant != nil:
		s.sheet = s.document.Sheet(meant)
		message := text.Format("The sheet %s is not read, but looks like the table %s (%s). Give it that name, or move its rows there.",
			"工作表“%[1]s”不会被读取，但它像是“%[3]s”（%[2]s）表。请改用该名称，或把各行移入该表。", s.grid.Name, meant.Key, meant.Zh)
		if readings := readingsOfSheetName(s.grid.Name); len(readings) > 0 && readings[0].table == meant {
			shortest := slices.MinFunc(readings, func(a, b trackSheet) int { return len(a.track) - len(b.track) })
			message = text.Format("The sheet %s is not read: it looks like the table %s for one track, but the line has no track %s. "+
				"Name it after one that it has.",
				"工作表“%s”不会被读取：它像是某一线别的%s表，但线路中没有线别“%s”。请改用已有的线别名称。", s.grid.Name, meant.Label(), shortest.track)
		}
		s.damage(rule.UnknownKey, xlsx.Cell{}, message.Then(setSheetAside))
	case len(s.grid.Rows) > 0:
		s.report(rule.NotRead, xlsx.Cell{}, text.Format("The sheet %s is no table of a line, and is not read.",
			"工作表“%s”不是线路数据表，未读取。", s.grid.Name))
	}
}

// evidenceFor weighs the sheet's name and keys as those of a table; 0 is too little.
func (s *source) evidenceFor(table *form.Table) int {
	const weightOfName = 100
	like := max(closest(s.grid.Name, tableNames(table)), closest(bareSheetName(s.grid.Name), tableNames(table)))
	keys, convincing := 0, false
	if table.Single {
		// A cover gives the line's name and number too.
		keys = s.countPairs(table)
		convincing = table == form.Profile && keys > 0 || keys > 2 && s.document.Sheet(table).Name == ""
		if table == form.Line && s.document.Sheet(table).Name != "" && keys <= 2 {
			keys = 0
		}
	} else {
		keys, convincing = s.countHeadings(table)
	}
	if like == misspelt || like == related && keys > 0 || convincing {
		return weightOfName*int(like) + keys + 1
	}
	return 0
}

// countHeadings counts the table's keys in a heading with rows beneath it. They are
// convincing when they are most of the heading, and more than any list has.
func (s *source) countHeadings(table *form.Table) (keys int, convincing bool) {
	const rowsSearched = 30
	words := vocabularies()[table]
	top := xlsx.Sheet{Rows: s.grid.Rows[:min(len(s.grid.Rows), rowsSearched)]}
	h := findHeading(&top, words)
	if h == nil || h.end() == len(s.grid.Rows) {
		return 0, false
	}
	row := &h.rows[0]
	keys = words.countKeys(row)
	given := func(c *form.Column) bool {
		return slices.ContainsFunc(row.Cells, func(cell xlsx.Cell) bool { f := words.match(cell.Text); return f != nil && f.column == c })
	}
	telling, lacking := 0, 0
	for _, c := range table.Columns {
		switch {
		case !given(c) && (c.Need == form.Required && s.document.Uses(c.Layout) || table.ForMap && c.Need == form.RequiredForMap):
			lacking++
		case given(c) && !slices.Contains([]string{"name", "id", "kind", "area", "note"}, c.Key):
			telling++
		}
	}
	if section := table.Column("section"); section != nil && !given(section) && (table.Column("track") == nil || !given(table.Column("track"))) {
		lacking++
	}
	if telling == 0 {
		return 0, false
	}
	return keys, keys >= 2 && 2*keys > len(row.Cells) && (lacking == 0 || telling > 2)
}
