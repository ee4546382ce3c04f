package change

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// item is a row of the input, or one section's part of a stretch, whichever way it was typed.
type item struct {
	row      schema.Row
	name     string
	named    bool           // the name is the user's, so it can be changed
	id       string         // follows a named row through a change of name; empty when it has none
	resolved func() []value // the values that can be typed in several ways, each in one spelling
}

// spelling is the keys that only say where or under what name a row is; resolved values stand in for them.
var spelling = map[string]bool{
	"area": true, "section": true, "offset_m": true, "track": true, "chainage": true,
	"from_m": true, "to_m": true, "from_chainage": true, "to_chainage": true, "start": true, "end": true,
}

// values returns what the row says. Lists whose order means nothing are sorted.
func (it *item) values() []value {
	var values []value
	if it.resolved != nil {
		values = it.resolved()
	}
	resolved := len(values)
	for _, entry := range it.row.Entries() {
		key := entry.Label.En
		if spelling[key] || it.named && key == "name" || slices.ContainsFunc(values[:resolved], func(v value) bool { return v.label.En == key }) {
			continue
		}
		if key == "uses" || key == "kinds" {
			entry.Value = sortedList(entry.Value)
		}
		values = append(values, value{label: entry.Label, shown: entry.Value})
	}
	return values
}

// sortedList sorts a list that text.Join made, by its English words.
func sortedList(list text.Text) text.Text {
	en, zh := strings.Split(list.En, ", "), strings.Split(list.Zh, "，")
	if len(en) != len(zh) {
		return list
	}
	items := make([]text.Text, len(en))
	for i := range items {
		items[i] = text.New(en[i], zh[i])
	}
	return sortedJoin(items)
}

func sortedJoin(items []text.Text) text.Text {
	slices.SortFunc(items, func(a, b text.Text) int { return cmp.Compare(a.En, b.En) })
	return text.Join(slices.Compact(items))
}

// content is the same for two rows that say the same, whatever their names and notes.
func (it *item) content() string {
	var all strings.Builder
	for _, v := range it.values() {
		if v.label.En != "note" {
			all.WriteString(v.label.En + "=" + v.shown.En + "\x00")
		}
	}
	return all.String()
}

// compareInput lists the rows that differ. A row that refers to a renamed one has not changed by that.
func compareInput(before, after *schema.Line) []Row {
	both := inChainage(before) && inChainage(after)
	plans := both && len(before.AxleCounters) > 0 && len(after.AxleCounters) > 0
	older := describer{line: before, chainage: both, asPlan: plans, renamed: map[finding.Object]string{}}
	newer := describer{line: after, chainage: both, asPlan: plans}
	var rows []Row
	for _, table := range tables {
		pairs := matchItems(table(older), table(newer))
		for _, p := range pairs {
			if p.kind() == Changed && p.old.name != p.new.name {
				older.renamed[p.old.row.Object()] = p.new.name
			}
		}
		first := len(rows)
		for _, p := range pairs {
			if row, differs := compareItems(p); differs {
				rows = append(rows, row)
			}
		}
		slices.SortStableFunc(rows[first:], func(a, b Row) int { return cmp.Compare(a.Name, b.Name) })
	}
	return rows
}

func inChainage(line *schema.Line) bool {
	return slices.ContainsFunc(line.Sections, func(s *schema.Section) bool { return s.Has("start") })
}

func matchItems(before, after []item) []pair[item] {
	// Rows with no name of their own can share one, so the unchanged ones pair off first.
	unchanged := func(it *item) string {
		if it.named {
			return ""
		}
		return it.name + "\x00" + it.content()
	}
	byName := func(it *item) string { return "=" + it.name }
	renamed := func(it *item) string {
		if it.named && it.id == "" {
			return it.content()
		}
		return it.id
	}
	return match(before, after, unchanged, byName, renamed)
}

func compareItems(p pair[item]) (row Row, differs bool) {
	it := p.latest()
	row = Row{Kind: p.kind(), Table: it.row.TableLabel(), Name: it.name, Where: it.row.At("")}
	switch row.Kind {
	case Added:
		row.Fields = differing(nil, it.values())
		return row, true
	case Removed:
		row.Fields = differing(it.values(), nil)
		return row, true
	}
	row.Fields = differing(p.old.values(), p.new.values())
	for i := range row.Fields {
		field := &row.Fields[i]
		field.Old = cmp.Or(field.Old, p.old.row.Entry(field.Label.En).Value) // the default, where there is one
		field.New = cmp.Or(field.New, p.new.row.Entry(field.Label.En).Value)
	}
	row.Fields = slices.DeleteFunc(row.Fields, func(f Field) bool { return f.Old.En == f.New.En })
	if p.old.name != p.new.name {
		row.Was = p.old.name
	}
	if len(row.Fields) == 0 {
		row.Kind = Renamed
		return row, row.Was != ""
	}
	if key := row.Fields[0].Label; key == placeLabel || key == stretchLabel {
		row.Where = it.row.AtPlace()
	} else if it.row.Has(key.En) {
		row.Where = it.row.At(key.En)
	}
	return row, true
}

func number[N ~uint8 | ~uint16 | ~uint32](n N) string { return strconv.FormatUint(uint64(n), 10) }
