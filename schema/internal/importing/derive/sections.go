package derive

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// groupWays gives each section the detection section whose ways run through it.
func groupWays(set *record.Set, uniqueNames bool) {
	ways := set.Of(record.Ways)
	if len(ways) == 0 {
		return
	}
	groupOf, grouped := map[*record.Record]*record.Record{}, map[*record.Record]bool{}
	claim := func(group, way *record.Record) {
		grouped[way] = true
		for _, section := range way.Fields["sections"].Targets {
			if first := groupOf[section]; first == nil {
				groupOf[section] = group
			} else if first != group {
				set.Gather("sections.detection.twice", way.Place("sections"), text.Format("%s lies in both %s and %s, and is taken to be in the first.",
					"%s 同时属于 %s 和 %s，按属于前者处理。", section.Name(), first.Name(), group.Name()))
			}
		}
	}
	groups := slices.Clone(set.Of(record.WayGroups))
	for _, group := range groups {
		for _, way := range group.Fields["ways"].Targets {
			claim(group, way)
		}
	}
	listed := len(groups) > 0
	for _, sharing := range bySharedSections(slices.DeleteFunc(slices.Clone(ways), func(way *record.Record) bool { return grouped[way] })) {
		group := groupFor(sharing, groupOf)
		if group == nil {
			group = sharing[0].Clone()
			groups = append(groups, group)
		}
		for _, way := range sharing {
			if claim(group, way); listed {
				set.Gather("sections.detection.ways", way.At, text.Format("No detection section lists the way in %s. It is taken to be in %s.",
					"%s 的径路不属于任何物理区段，按属于 %s 处理。", way.At.InFile(), group.Name()))
			}
		}
	}
	nameGroups(set, groups, uniqueNames)
	for _, section := range set.Of(form.Sections.Key) {
		if group := groupOf[section]; group != nil {
			section.Put("detection", group.Place("name"), group.Name())
		} else if !section.Has("detection") {
			set.Gather("sections.detection", section.At, text.Format("No way runs through %s. It is taken for a detection section of its own.",
				"%s 不在任何计轴区段径路中，按单独的计轴区段处理。", section.Name()))
		}
	}
}

// nameGroups keeps two detection sections of one name from becoming one, which would move the ends of routes.
func nameGroups(set *record.Set, groups []*record.Record, uniqueNames bool) {
	if uniqueNames {
		distinguish(set, groups)
		return
	}
	named := map[string]*record.Record{}
	for _, group := range groups {
		if first := named[form.MatchKey(group.Name())]; first != nil {
			set.Findings.Add(rule.DuplicateName, group.Place("name"), finding.Object{}, text.Format(
				`There is already a detection section named %q. Rename one, or put "unique_names" in the mapping's derive.`,
				`已有名为 %q 的物理区段。请改名，或在映射文件的 derive 中加入 "unique_names"。`, group.Name())).Related = []finding.Place{first.Place("name")}
		}
		named[form.MatchKey(group.Name())] = group
	}
}

// bySharedSections gathers the ways that have a section in common, as those over one switch have its toe.
func bySharedSections(ways []*record.Record) (gathered [][]*record.Record) {
	through := map[*record.Record][]*record.Record{}
	for _, way := range ways {
		for _, section := range way.Fields["sections"].Targets {
			through[section] = append(through[section], way)
		}
	}
	seen := map[*record.Record]bool{}
	for _, first := range ways {
		if seen[first] || !first.Has("sections") {
			continue
		}
		sharing := []*record.Record{first}
		seen[first] = true
		for i := 0; i < len(sharing); i++ {
			for _, section := range sharing[i].Fields["sections"].Targets {
				for _, way := range through[section] {
					if !seen[way] {
						seen[way], sharing = true, append(sharing, way)
					}
				}
				delete(through, section)
			}
		}
		gathered = append(gathered, sharing)
	}
	return gathered
}

func groupFor(ways []*record.Record, groupOf map[*record.Record]*record.Record) *record.Record {
	for _, way := range ways {
		for _, section := range way.Fields["sections"].Targets {
			if groupOf[section] != nil {
				return groupOf[section]
			}
		}
	}
	return nil
}

// joinSwitches follows the switch table where looked-up links give the straight track, which need not be the normal leg.
func joinSwitches(set *record.Set) {
	for _, sw := range set.Of(form.Switches.Key) {
		toe, normal, reverse := target(sw, "toe"), target(sw, "normal"), target(sw, "reverse")
		if toe == nil || normal == nil || reverse == nil || normal == reverse {
			continue
		}
		for _, ends := range [][2]string{{"up", "down"}, {"down", "up"}} {
			tip, heel := ends[0], ends[1]
			straight, other := target(toe, tip), reverse
			if straight == reverse {
				other = normal
			}
			if straight != normal && straight != reverse || target(straight, heel) != toe || target(toe, heel) == other {
				continue
			}
			if !other.Has(heel) && target(other, tip) != toe {
				other.Link(heel, toe)
				set.Gather("sections.links", other.Place(heel), text.Format("%s has no neighbour toward the switch %s, and is joined to its toe %s.",
					"%s 在朝向道岔 %s 的一端没有相邻区段，已连接到岔前区段 %s。", other.Name(), sw.Name(), toe.Name()))
			}
			if straight == reverse && target(normal, heel) == toe {
				toe.Link(tip, normal)
				set.Assume(record.Assumption{Topic: "switches.normal", Object: sw.Name(), Value: normal.Text("id"), At: sw.Place("normal"), Statement: text.Format(
					"The toe of %s runs straight on into its reverse leg %s. The switch's row is followed, by which %s is normal.",
					"道岔 %s 的岔前区段直向连接其反位区段 %s。按道岔表处理，即定位区段为 %s。", sw.Name(), reverse.Name(), normal.Name())})
			}
		}
	}
}

// target is the row that a key looked up, or nil.
func target(r *record.Record, key string) *record.Record {
	if targets := r.Fields[key].Targets; len(targets) > 0 {
		return targets[0]
	}
	return nil
}
