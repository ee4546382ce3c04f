package merge

import (
	"slices"
	"strings"

	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// The three sides of a merge.
const (
	last  = iota // the last import
	typed        // the line as the engineer has left it
	next         // the new import
	sides
)

// match is one row of the line on each side, or nil where a side lacks it.
type match [sides]*form.Row

// identities lists the keys by which rows of a table are the same row, the surest first.
// Names come late, since a name made of an index passes to another row when the source is renumbered.
func identities(table *form.Table) [][]string {
	name := []string{"area", "name"}
	switch {
	case table.Single:
		return [][]string{nil}
	case table == form.Assumptions:
		return [][]string{{"topic", "object"}}
	case table == form.Routes:
		path := []string{"area", "from", "to", "switches"}
		return [][]string{append(name, path...), path, name}
	case table == form.Overlaps:
		return [][]string{{"area", "signal", "sections", "switches"}, name}
	case table.Column("name") != nil:
		return [][]string{{"id", "line", "area", "name"}, {"id", "line"}, {"section", "offset_m", "sections"}, name}
	}
	return [][]string{{"id"}, {"area", "section", "offset_m", "from_m", "to_m", "track", "chainage", "from_chainage", "to_chainage", "direction"}, keysOf(table)}
}

func keysOf(table *form.Table) (keys []string) {
	for _, column := range table.Columns {
		if column.Key != "note" {
			keys = append(keys, column.Key)
		}
	}
	return keys
}

// canonical spells a value so that equal ones are equal, however they were typed.
func canonical(row *form.Row, key string) string {
	if row == nil || row.Sheet.Table.Column(key) == nil {
		return ""
	}
	return strings.Join(record.Entries(row.Sheet.Table.Column(key).Canonical(*row.Get(key))), ", ")
}

// identity is empty for a row with none of the keys.
func identity(row *form.Row, keys []string) string {
	values := make([]string, len(keys))
	for i, key := range keys {
		values[i] = canonical(row, key)
	}
	if len(keys) > 0 && !slices.ContainsFunc(values, func(v string) bool { return v != "" }) {
		return ""
	}
	return "=" + strings.Join(values, "\n")
}

// pair joins each of rows to one of the matches that has its identity on the side by, and returns those left over.
func pair(matches []*match, by, side int, rows []*form.Row, table *form.Table) []*form.Row {
	for _, keys := range identities(table) {
		free := map[string][]*match{}
		for _, m := range matches {
			if m[by] != nil && m[side] == nil {
				id := identity(m[by], keys)
				free[id] = append(free[id], m)
			}
		}
		rows = slices.DeleteFunc(slices.Clone(rows), func(row *form.Row) bool {
			id := identity(row, keys)
			if id == "" || len(free[id]) == 0 {
				return false
			}
			free[id][0][side], free[id] = row, free[id][1:]
			return true
		})
	}
	return rows
}

// matchRows returns a table's rows in the new import's order, then those that only the line or the last import has.
func matchRows(documents [sides]*form.Document, table *form.Table) []*match {
	var known, added []*match
	for _, row := range documents[last].Sheet(table).Rows {
		known = append(known, &match{last: row})
	}
	for _, row := range pair(known, last, next, documents[next].Sheet(table).Rows, table) {
		added = append(added, &match{next: row})
	}
	own := pair(added, next, typed, pair(known, last, typed, documents[typed].Sheet(table).Rows, table), table)
	all := slices.Concat(known, added)
	for _, row := range own {
		all = append(all, &match{typed: row})
	}
	position := func(m *match) int {
		if m[next] == nil {
			return form.MaxRows
		}
		return m[next].Number
	}
	slices.SortStableFunc(all, func(a, b *match) int { return position(a) - position(b) })
	return all
}

// renames maps each side's names of a table's rows to those that they will have.
func renames(matches []*match) (of [sides]map[string]string) {
	taken := map[string]bool{}
	for _, m := range matches {
		if m[next] != nil {
			taken[m[next].FullName()] = true
		}
	}
	for side := range of {
		of[side] = map[string]string{}
		for _, m := range matches {
			if m[side] == nil {
				continue
			}
			name, final := m[side].FullName(), m[side].FullName()
			switch {
			case m[next] == nil && m[last] != nil && taken[name]:
				// The row is gone, and what referred to it must not pass to the row that now has its name.
				final += "#removed"
			case m[next] == nil:
			case m[typed] != nil && m[last] != nil && m[last].FullName() == m[next].FullName():
				final = m[typed].FullName()
			default:
				final = m[next].FullName()
			}
			if final != name {
				of[side][name] = final
			}
		}
	}
	return of
}

// rename changes every reference to the rows of a table.
func rename(document *form.Document, table *form.Table, names map[string]string) {
	for _, other := range form.Tables {
		for i, column := range other.Columns {
			for _, row := range document.Sheet(other).Rows {
				if len(names) > 0 && row.Values[i].Given() && refers(row, column, table) {
					entries := record.Entries(row.Values[i])
					for j := range entries {
						entries[j] = renamed(entries[j], column, row.Get("area").Text, names)
					}
					if value, err := column.Parse(entries...); err == nil {
						row.Values[i] = value
					}
				}
			}
		}
	}
}

func refers(row *form.Row, column *form.Column, table *form.Table) bool {
	switch of := row.Sheet.Table; {
	case column.Key != "object":
		return column.Refers == table.Key && column.Kind != form.SectionEntry || column.Kind == form.SwitchEntry && table == form.Switches
	case of == form.Assumptions:
		topic, _, _ := strings.Cut(row.Get("topic").Text, ".")
		return topic == table.Key
	case of == form.LEUInputs:
		kinds := map[string]*form.Table{"signal": form.Signals, "normal": form.Switches, "reverse": form.Switches, "route": form.Routes, "overlap": form.Overlaps}
		return kinds[row.Get("kind").Text] == table
	}
	return true
}

func renamed(entry string, column *form.Column, area string, names map[string]string) string {
	one := func(name string) string {
		for _, full := range []string{form.Qualify(area, name), name} {
			if final, changes := names[full]; changes {
				return strings.TrimPrefix(final, area+":")
			}
		}
		return name
	}
	if column.Kind != form.SwitchEntry {
		return one(entry)
	}
	notation, _ := form.ParseSwitch(entry) // its column has parsed it
	members := strings.Split(notation.Names, "/")
	for i := range members {
		members[i] = one(members[i])
	}
	notation.Names = strings.Join(members, "/")
	return notation.String()
}
