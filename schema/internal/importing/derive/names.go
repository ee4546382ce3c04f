package derive

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// makeNamesUnique marks every row that shares its name, so that no name depends on the order of rows.
func makeNamesUnique(set *record.Set) {
	for _, table := range record.Tables() {
		// A detection section is named with its ways, and an overlap that is given by them after its signal.
		if table.Line != nil && !table.Line.Single && table.Column("name") != nil {
			distinguish(set, slices.DeleteFunc(slices.Clone(set.Of(table.Key)), func(r *record.Record) bool { return !r.Maps("name") }))
		}
	}
}

func distinguish(set *record.Set, records []*record.Record) {
	sharing := map[string][]*record.Record{}
	for _, r := range records {
		sharing[form.MatchKey(r.Name())] = append(sharing[form.MatchKey(r.Name())], r)
	}
	var renamed []string
	var cells []finding.Place
	for _, first := range records {
		group := sharing[form.MatchKey(first.Name())]
		if len(group) == 0 || group[0] != first || len(group) == 1 && first.Has("name") {
			continue
		}
		ids := make(map[*record.Record][]string, len(group))
		for _, r := range group {
			ids[r] = identity(r)
		}
		slices.SortStableFunc(group, func(a, b *record.Record) int { return slices.Compare(ids[a], ids[b]) })
		taken := map[string]int{}
		for _, r := range group {
			name := cmp.Or(r.Text("name"), r.Table.Label.Zh) + "#" + ids[r][0]
			if taken[name]++; taken[name] > 1 {
				name += "-" + strconv.Itoa(taken[name])
			}
			r.Put("name", r.Place("name"), name)
			renamed, cells = append(renamed, name), append(cells, r.Place("name"))
		}
	}
	if len(renamed) > 0 {
		set.Findings.Add(rule.ImportRenamed, cells[0], finding.Object{Table: records[0].Table.Key}, text.Format(
			"%d rows repeat a name or have none, and are named %s.", "有 %d 行重名或没有名称，已命名为 %s。", len(renamed), text.Abridged(renamed, 6))).Related = cells[1:]
	}
}

// identity lists what a row is known by besides its name: its id, or else those of the rows that it refers to.
func identity(r *record.Record) []string {
	if r.Has("id") {
		return []string{r.Text("id")}
	}
	var ids []string
	for _, key := range []string{"from", "to", "section", "sections", "ways"} {
		var own []string
		for _, target := range r.Fields[key].Targets {
			own = append(own, identity(target)...)
		}
		ids = append(ids, slices.Sorted(slices.Values(own))...)
	}
	if len(ids) == 0 {
		return []string{cmp.Or(strings.TrimLeft(r.At.Cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"), "1")}
	}
	return ids
}

// link writes the names of the rows that were looked up. For the keys that derivations follow,
// it also finds the rows that were given by name.
func link(set *record.Set) {
	byName := map[string]map[string]*record.Record{}
	for _, table := range record.Tables() {
		for _, column := range table.Columns {
			if column.Refers == "" {
				continue
			}
			followed := table.Line == nil || table.Line.Column(column.Key) == nil || column.Key == "overlaps"
			for _, r := range set.Of(table.Key) {
				field := r.Fields[column.Key]
				if len(field.Targets) > 0 {
					r.Link(column.Key, field.Targets...)
				} else if field.Given() && followed && (column.Key != "overlaps" || r.Maps("ways")) {
					if byName[column.Refers] == nil {
						byName[column.Refers] = set.ByName(column.Refers)
					}
					linkByName(set, r, column, byName[column.Refers])
				}
			}
		}
	}
}

func linkByName(set *record.Set, r *record.Record, column *form.Column, named map[string]*record.Record) {
	var targets []*record.Record
	for _, name := range r.Texts(column.Key) {
		if target := cmp.Or(named[form.Qualify(r.Text("area"), name)], named[name]); target != nil {
			targets = append(targets, target)
		} else if name != form.None {
			set.Findings.Add(rule.ImportReference, r.Place(column.Key), finding.Object{}, text.Format(
				"No row of %s is named %s.", "%s表中没有名为 %s 的行。", record.TableByKey(column.Refers).Label, name))
		}
	}
	r.Link(column.Key, targets...)
}
