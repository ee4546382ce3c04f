package compile

import (
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// claim is a row of the interlocking table: a statement about a path, to be held against the layout.
type claim struct {
	schema.Row
	name string
	schema.Locking
}

// entryFor returns the entry that puts a switch on the path, or else any that names it.
func (cl claim) entryFor(sw *schema.Switch) *schema.SwitchEntry {
	var offPath *schema.SwitchEntry
	for i := range cl.Switches {
		if entry := &cl.Switches[i]; slices.Contains(entry.Switches, sw) {
			if !entry.OffPath {
				return entry
			}
			offPath = entry
		}
	}
	return offPath
}

// lies returns the position that the row gives a switch, or "".
func (cl claim) lies(sw *schema.Switch) schema.Position {
	if entry := cl.entryFor(sw); entry != nil {
		return entry.Position
	}
	return ""
}

func (cl claim) lists(d *schema.Detection) bool { return slices.Contains(cl.Sections, d) }

// holds reports whether a switch lies in the row's sections.
func (cl claim) holds(sw *schema.Switch) bool {
	return slices.ContainsFunc([]*schema.Section{sw.Toe, sw.Normal, sw.Reverse}, func(s *schema.Section) bool { return s != nil && cl.lists(s.Detection) })
}

// localName is a full name as a row of this area would write it.
func localName(area, name string) string {
	if area == "" {
		return name
	}
	return strings.TrimPrefix(name, area+":")
}

// notation writes switches in one position as a row of this area would.
func notation(area string, position schema.Position, switches ...*schema.Switch) string {
	names := make([]string, len(switches))
	for i, sw := range switches {
		names[i] = localName(area, sw.Name)
	}
	if position == schema.Reverse {
		return "(" + strings.Join(names, "/") + ")"
	}
	return strings.Join(names, "/")
}

// switchFaults says how the switch cell disagrees with a path. Trailing switches in lead may be left out,
// and a listed switch that is off the path is accepted when excused says so.
func (cl claim) switchFaults(lead, run steps, excused func(*schema.Switch) bool) []text.Text {
	var faults []text.Text
	passed := map[*schema.SwitchEntry]bool{}
	for i, step := range slices.Concat(lead, run) {
		sw := step.Switch
		if sw == nil {
			continue
		}
		switch entry := cl.entryFor(sw); {
		case entry == nil && i < len(lead) && !step.Facing:
		case entry == nil:
			faults = append(faults, text.Format("%s runs over %s %s, but the table does not list it. Add %s.", "%s 经过 %s %s，但表中未列出该道岔，请补填 %s。",
				cl.name, sw.Name, step.Position.Text(), notation(cl.Area(), step.Position, sw)))
		case entry.OffPath && i >= len(lead):
			faults = append(faults, text.Format("%s runs over %s %s, but %s puts it off the path. Write %s.", "%s 经过 %s %s，但 %s 表示它不在径路上，应写作 %s。",
				cl.name, sw.Name, step.Position.Text(), entry.Notation, notation(cl.Area(), step.Position, entry.Switches...)))
		case entry.Position != step.Position && !passed[entry]:
			faults = append(faults, text.Format("%s runs over %s %s, but the table has it %s. Write %s.", "%s 经过 %s %s，但表中为%s，应写作 %s。",
				cl.name, sw.Name, step.Position.Text(), entry.Position.Text(), notation(cl.Area(), step.Position, entry.Switches...)))
			passed[entry] = true
		}
	}
	onPath := func(sw *schema.Switch) bool { return lead.passes(sw) || run.passes(sw) || excused(sw) }
	for _, entry := range cl.Switches {
		if !entry.OffPath && !slices.ContainsFunc(entry.Switches, onPath) {
			faults = append(faults, text.Format("%s is not on the path of %s. Delete it, or write [%[1]s] if it is a flank switch.",
				"%s 不在 %s 的径路上。请删去；若为防护道岔，应写作 [%[1]s]。", entry.Notation, cl.name))
		}
	}
	return faults
}

// sectionFaults says how the section cell disagrees with the detection sections of a path.
func (cl claim) sectionFaults(onPath []*schema.Detection) []text.Text {
	var missing, stray []string
	for _, d := range onPath {
		if !cl.lists(d) {
			missing = append(missing, localName(cl.Area(), d.Name))
		}
	}
	for _, d := range cl.Sections {
		if !slices.Contains(onPath, d) {
			stray = append(stray, localName(cl.Area(), d.Name))
		}
	}
	switch {
	case missing != nil && stray != nil:
		return []text.Text{text.Format("%s runs through %s, not %s. Write %[2]s in its place.", "%s 经过的是 %s，而不是 %s，请改正。", cl.name, text.Names(missing), text.Names(stray))}
	case missing != nil:
		return []text.Text{text.Format("%s runs through %s, which the table does not list. Add it.", "%s 经过 %s，但表中未列出，请补填。", cl.name, text.Names(missing))}
	case stray != nil:
		return []text.Text{text.Format("%s does not run through %s. Delete it, or write it as a conditional section.", "%s 不经过 %s。请删去，或写成条件检查区段。", cl.name, text.Names(stray))}
	}
	return nil
}

// disagreement is everything that two cells of a row get wrong about a path.
type disagreement struct{ switches, sections []text.Text }

func (d disagreement) count() int { return len(d.switches) + len(d.sections) }

// report gives one finding for each cell.
func (c *checker) report(cl claim, d disagreement, switchRule, sectionRule *rule.Rule) {
	add := func(broken *rule.Rule, key string, faults []text.Text) {
		var message text.Text
		for _, fault := range faults {
			message = message.Then(fault)
		}
		if !message.IsZero() {
			c.findings.Add(broken, cl.At(key), cl.Object(), message)
		}
	}
	add(switchRule, "switches", d.switches)
	add(sectionRule, "sections", d.sections)
}

// conflict finds a switch that two rows, or one row twice, need in opposite positions.
func conflict(a, b schema.Locking) (sw *schema.Switch, inA, inB schema.SwitchEntry) {
	for _, inA := range a.Switches {
		for _, inB := range b.Switches {
			for _, sw := range inA.Switches {
				if inA.Position != inB.Position && slices.Contains(inB.Switches, sw) {
					return sw, inA, inB
				}
			}
		}
	}
	return nil, inA, inB
}

func compatible(a, b schema.Locking) bool {
	sw, _, _ := conflict(a, b)
	return sw == nil
}

// consistent reports whether a row can be traced at all, and says why not.
func (c *checker) consistent(cl claim, traced *rule.Rule, signals ...*schema.Signal) bool {
	if cl.Unusable() || slices.ContainsFunc(signals, func(s *schema.Signal) bool { return c.misdirected[s] }) {
		c.skip(traced, cl.Row)
		return false
	}
	sw, first, second := conflict(cl.Locking, cl.Locking)
	if sw != nil {
		c.findings.Add(rule.SwitchConflict, cl.At("switches"), cl.Object(), text.Format(
			"%s needs %s in both positions: %s and %s. Delete one.", "%s 同时要求 %s 的两个位置：%s 和 %s，请删去其一。", cl.name, sw.Name, first.Notation, second.Notation))
	}
	return sw == nil
}

func (c *checker) skip(r *rule.Rule, row schema.Row) { c.findings.Skip(r, row.At(""), row.Object()) }

func (c *checker) add(r *rule.Rule, row schema.Row, key string, message text.Text, related ...finding.Place) {
	c.findings.Add(r, row.At(key), row.Object(), message).Related = related
}
