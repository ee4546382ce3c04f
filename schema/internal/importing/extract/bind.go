package extract

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/source"
	"cbtcdata/schema/internal/workbook"
)

// site is what a cell or column is being read for, which decides how a fault in it is reported.
type site struct {
	topic    string // a table, or table.key
	forMap   bool
	optional bool
	at       finding.Place // in the mapping
}

// boundKey is a key of the mapping, with its columns found on one sheet.
type boundKey struct {
	*mapping.Key
	site
	slots
	name     string        // table.key
	constant finding.Place // where the value stands, if not in a column
	values   []string      // and what it is
	target   *target
	cells    *workbook.CellReader
	above    map[*row]xlsx.Cell // for fill_down: the last cell with a value, in a row that is taken or not
	unusable bool
}

// slots is one column, or the numbered columns of a list with the one that counts those in use.
type slots struct {
	grid    *grid
	columns []*column
	count   *column
}

func (e *extractor) bindKeys(f *feed) {
	for _, key := range f.Keys {
		k := &boundKey{Key: key, slots: slots{grid: f.grid}, site: site{
			topic: f.Table.Key + "." + key.Column.Key, forMap: f.Table.ForMap() || key.Column.ForMap, optional: key.Optional, at: key.At,
		}}
		if k.name = k.topic; f.Table.ForMap() && !key.Optional {
			k.topic = f.Table.Key
		}
		k.unusable = !e.bind(k, f)
		f.keys = append(f.keys, k)
	}
}

func (e *extractor) bind(k *boundKey, f *feed) (sound bool) {
	switch k.Origin {
	case mapping.Constant:
		k.constant, k.values = k.At, k.Value
	case mapping.InSheetName:
		k.constant, k.values = f.grid.At(xlsx.Cell{}), []string{wildPart(f.Names, namesOf(f.grid.Sheet)...)}
	case mapping.InFileName:
		k.constant, k.values = f.grid.At(xlsx.Cell{}), []string{wildPart(f.Files, f.grid.Stem(), filepath.Base(f.grid.File))}
	default:
		if k.slots, sound = e.findSlots(f.grid, k.Headings, k.Count, k.site); !sound {
			return false
		}
	}
	if k.FillDown {
		k.above = map[*row]xlsx.Cell{}
		var last xlsx.Cell
		for _, r := range f.grid.rows {
			if cell := r.At(k.columns[0].number); !isEmpty(cell) {
				last = cell
			}
			k.above[r] = last
		}
	}
	heading := k.slots
	if k.LookUp != nil {
		if k.target = e.findTarget(k); k.target == nil {
			return false
		}
		heading = slots{grid: k.target.grid, columns: k.target.take}
	}
	var stated workbook.Unit
	if len(heading.columns) > 0 && k.Codes == nil {
		stated = heading.columns[0].unit
	}
	var refused *workbook.Refusal
	if k.cells, refused = workbook.NewCellReader(k.Column, k.Unit, stated); refused != nil {
		e.refuse(k, heading.grid.At(heading.columns[0].cell), refused, k.At)
	}
	return refused == nil
}

func (e *extractor) refuse(k *boundKey, at finding.Place, refused *workbook.Refusal, related ...finding.Place) {
	e.fault(k.site, refused.Rule, at, text.Format("%s: %s", "%s：%s", k.Column.Label(), refused.Message), related...)
}

func (e *extractor) findSlots(g *grid, headings, count []string, s site) (found slots, sound bool) {
	found.grid = g
	if !mapping.IsSlots(headings) {
		if c := e.oneColumn(g, headings, s); c != nil {
			found.columns = []*column{c}
		}
		return found, found.columns != nil
	}
	if found.columns = g.find(headings); found.columns == nil {
		e.missingColumn(g, headings, s)
		return found, false
	}
	if count != nil {
		if found.count = e.oneColumn(g, count, s); found.count == nil {
			return found, false
		}
		// Another list on the sheet may have slots of the same name. A list's own come straight after its count.
		if first := slices.IndexFunc(found.columns, func(c *column) bool { return c.number == found.count.number+1 }); first >= 0 {
			own := found.columns[first:]
			if again := slices.IndexFunc(own[1:], func(c *column) bool { return c.alone == own[0].alone }); again >= 0 {
				own = own[:again+1]
			}
			found.columns = own
		}
	}
	for _, c := range found.columns {
		c.used = true
	}
	return found, true
}

func (e *extractor) oneColumn(g *grid, headings []string, s site) *column {
	found := g.find(headings)
	if len(found) == 0 {
		e.missingColumn(g, headings, s)
		return nil
	}
	if !g.agree(found) {
		e.fault(s, rule.ImportSource, g.At(found[1].cell), text.Format(
			"Columns %s and %s both have the heading %s, and differ. Rename one, or put its group in front in the mapping, as group/heading.",
			"%s 列和 %s 列的表头都是“%s”，内容却不同。请修改其一，或在映射文件中写成“上级表头/表头”。",
			xlsx.Letters(found[0].number), xlsx.Letters(found[1].number), found[0].label), g.At(found[0].cell))
		return nil
	}
	found[0].used = true
	return found[0]
}

func (e *extractor) missingColumn(g *grid, headings []string, s site) {
	if s.optional {
		return
	}
	at := g.At(xlsx.Cell{Row: g.layout.LastHeadingRow, Column: 1})
	if len(g.columns) == 0 {
		e.fault(s, rule.ImportSource, at, text.Format("Row %d has no headings. Mend heading_rows in the mapping.",
			"第 %d 行没有表头，请改正映射文件中的 heading_rows。", g.layout.LastHeadingRow), s.at)
		return
	}
	nearest := text.Nearest(headings[0], g.labels())
	advice := cmp.Or(text.DidYouMean(nearest), text.New("If the headings have moved, mend heading_rows in the mapping.", "若表头不在该行，请改正映射文件中的 heading_rows。"))
	// A misspelt heading in the mapping is likelier than in the sheet, unless the mapping is the shipped one.
	related := s.at
	if i := slices.Index(g.labels(), nearest); i >= 0 {
		at = g.At(g.columns[i].cell)
	}
	if s.at.File != "" && !s.forMap {
		at, related = related, at
	}
	e.fault(s, rule.ImportSource, at, text.Format("%s has no column with the heading %s in row %d.", "“%s”的第 %[3]d 行没有表头为“%[2]s”的列。",
		g.Name, text.Names(headings), g.layout.LastHeadingRow).Then(advice), related)
}

// target is the sheet that a key looks up in.
type target struct {
	grid *grid
	rows map[string][]*row // by the code that finds them
	by   *column
	take []*column // none, or one
}

func (e *extractor) findTarget(k *boundKey) *target {
	sheet := e.lookedUp(k)
	if sheet == nil {
		return nil
	}
	layout := e.mapping.Layout
	if i := slices.IndexFunc(e.mapping.Sheets, func(s *mapping.Sheet) bool { return e.speller.names(s, sheet) }); i >= 0 {
		layout = e.mapping.Sheets[i].Layout
	}
	t := &target{grid: e.open(sheet, layout, k.site), rows: map[string][]*row{}}
	if t.grid.unsound {
		return nil
	} else if len(t.grid.rows) == 0 {
		return t
	}
	takes, sound := e.filter(t.grid, k.LookUp.Only, k.site)
	if !sound {
		return nil
	}
	by, sound := e.findSlots(t.grid, k.LookUp.By, k.Count, k.site)
	if k.LookUp.Take != nil {
		t.take = []*column{e.oneColumn(t.grid, k.LookUp.Take, k.site)}
	}
	if !sound || slices.Contains(t.take, nil) {
		return nil
	}
	t.by = by.columns[0]
	for _, r := range t.grid.rows {
		if !takes(r) {
			continue
		}
		cells, sound := e.inUse(by, r, k)
		for _, cell := range cells {
			typed, readable := e.plain(t.grid, cell, k.site)
			if sound = sound && readable; typed != "" && !slices.Contains(t.rows[code(typed)], r) {
				t.rows[code(typed)] = append(t.rows[code(typed)], r)
			}
		}
		if !sound {
			return nil
		}
	}
	return t
}

// lookedUp finds the sheet to look up in: that of the same file, or else the only one.
func (e *extractor) lookedUp(k *boundKey) *source.Sheet {
	named := slices.DeleteFunc(slices.Clone(e.sheets), func(s *source.Sheet) bool {
		return !e.speller.matches(k.LookUp.Sheets, namesOf(s)...) || len(s.Rows) == 0
	})
	if own := slices.DeleteFunc(slices.Clone(named), func(s *source.Sheet) bool { return s.File != k.grid.File }); len(own) > 0 {
		named = own
	}
	switch {
	case len(named) == 1:
		return named[0]
	case len(named) > 1:
		e.fault(k.site, rule.ImportSource, named[1].At(xlsx.Cell{}), text.Format("%s is looked up in %s, and there are several such sheets. Keep one.",
			"%s 须在“%s”中查找，但这样的工作表不止一张，请只保留一张。", k.Column.Key, text.Names(k.LookUp.Sheets)), named[0].At(xlsx.Cell{}))
	case !k.optional:
		e.missingSheet(k.site, k.LookUp.Sheets)
	}
	return nil
}

// plain returns what a cell holds, or "" for nothing.
func (e *extractor) plain(g *grid, cell xlsx.Cell, s site) (typed string, sound bool) {
	typed, refused := workbook.Plain(cell)
	if refused != nil {
		e.fault(s, refused.Rule, g.At(cell), refused.Message.Capitalised())
	}
	return typed, refused == nil
}

// inUse returns a row's cells in the slots that its count covers.
func (e *extractor) inUse(s slots, r *row, k *boundKey) (cells []xlsx.Cell, sound bool) {
	for _, c := range s.columns {
		cells = append(cells, r.At(c.number))
	}
	if s.count == nil {
		return cells, true
	}
	at := r.At(s.count.number)
	typed, sound := e.plain(s.grid, at, k.site)
	count, err := strconv.Atoi(code(typed))
	none := k.None
	if k.LookUp != nil {
		none = k.LookUp.None
	}
	if typed == "" || isAmong(none, typed) && count > len(cells) {
		count, err = 0, nil
	}
	if !sound {
		return nil, false
	} else if err != nil || count < 0 || count > len(cells) {
		e.fault(k.site, rule.BadValue, s.grid.At(at), text.Format("%s is %q, but the list has room for 0 to %d.",
			"%s为 %q，而该列表只能有 0 至 %d 项。", s.count.label, typed, len(cells)))
		return nil, false
	}
	for i, cell := range cells {
		if typed, _ := workbook.Plain(cell); (typed == "" || typed == "0" || isAmong(none, typed)) == (i < count) {
			e.set.Gather(k.topic+".count", s.grid.At(at), text.Format("In %s, %s is %d, which is not the number of slots filled. Those that it counts are read, and no others.",
				"%s 的%s为 %d，与实际填写的项数不符，只读取该数目之内的各项。", s.grid.At(at).InFile(), s.count.label, count))
			break
		}
	}
	return cells[:count], true
}
