package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// disagreement is everything that two cells of a row get wrong about a path.
type disagreement struct{ switches, sections []advice }

func (d disagreement) count() int { return len(d.switches) + len(d.sections) }

func (c *checker) report(cl claim, d disagreement, switchRule, sectionRule *rule.Rule) {
	c.advise(switchRule, cl.Row, "switches", d.switches...)
	c.advise(sectionRule, cl.Row, "sections", d.sections...)
}

// switchFaults says how the switch cell disagrees with a path. Trailing switches in lead may be left out,
// and a listed switch that is off the path is accepted when excused says so.
func (cl claim) switchFaults(lead, run steps, excused func(*schema.Switch) bool) []advice {
	var faults []advice
	fault := func(message text.Text, cell finding.Place) {
		faults = append(faults, advice{message, []finding.Place{cell}})
	}
	reported := map[*schema.SwitchEntry]bool{}
	for i, step := range slices.Concat(lead, run) {
		sw := step.Switch
		if sw == nil {
			continue
		}
		switch entry := cl.entryFor(sw); {
		case entry == nil && i < len(lead) && !step.Facing:
		case entry == nil:
			fault(text.Format("%s runs over %s %s, but the table does not list it. Add %s.",
				"%s 经过 %s %s，但表中未列出该道岔，请补填 %s。",
				cl.name, sw.Name, step.Position.Text(), notation(cl.Area(), step.Position, sw)), sw.At("toe"))
		case entry.OffPath && i >= len(lead):
			fault(text.Format("%s runs over %s %s, but %s puts it off the path. Write %s.",
				"%s 经过 %s %s，但 %s 表示它不在径路上，应写作 %s。",
				cl.name, sw.Name, step.Position.Text(), entry.Notation, notation(cl.Area(), step.Position, entry.Switches...)), sw.At("toe"))
		case entry.Position != step.Position && !reported[entry]:
			fault(text.Format("%s runs over %s %s, but the table has it %s. Write %s. If the table is right, the layout has the legs of %[2]s swapped.",
				"%s 经过 %s %s，但表中为%s，应写作 %s。若联锁表无误，则是站场数据中 %[2]s 的定位和反位填反了。",
				cl.name, sw.Name, step.Position.Text(), entry.Position.Text(), notation(cl.Area(), step.Position, entry.Switches...)), sw.At("normal"))
			reported[entry] = true
		}
	}
	onPath := func(sw *schema.Switch) bool { return lead.passes(sw) || run.passes(sw) || excused(sw) }
	for _, entry := range cl.Switches {
		if !entry.OffPath && !slices.ContainsFunc(entry.Switches, onPath) {
			fault(text.Format("%s is not on the path of %s. Delete it, or write [%[1]s] if it is a flank switch.",
				"%s 不在 %s 的径路上。请删去；若为防护道岔，应写作 [%[1]s]。", entry.Notation, cl.name), entry.Switches[0].At("toe"))
		}
	}
	return faults
}

// sectionGap is how a section cell differs from a path.
type sectionGap struct {
	unlisted steps               // on the path, and not in the row
	stray    []*schema.Detection // in the row, and not on the path
}

func (cl claim) gapTo(run steps) (gap sectionGap, differs bool) {
	for _, step := range run {
		if !cl.lists(step.To.Section.Detection) {
			gap.unlisted = append(gap.unlisted, step)
		}
	}
	for _, d := range cl.Sections {
		if !run.enters(d) {
			gap.stray = append(gap.stray, d)
		}
	}
	return gap, gap.unlisted != nil || gap.stray != nil
}

// mend says how to make the row fit the path.
func (gap sectionGap) mend(cl claim) advice {
	missing, stray := text.Names(detectionNames(cl.Area(), gap.unlisted.detections())), text.Names(detectionNames(cl.Area(), gap.stray))
	switch {
	case gap.stray == nil:
		return advice{message: text.Format("%s runs through %s, which the table does not list. Add it.",
			"%s 经过 %s，但表中未列出，请补填。", cl.name, missing)}
	case gap.unlisted == nil:
		return advice{
			text.Format("%s does not run through %s. Delete it, or write it as a conditional section.",
				"%s 不经过 %s。请删去，或写成条件检查区段。", cl.name, stray),
			[]finding.Place{gap.stray[0].Sections[0].At("detection")},
		}
	}
	return advice{message: text.Format("%s runs through %s, not %s. Write %[2]s in its place.", "%s 经过的是 %s，而不是 %s，请改正。", cl.name, missing, stray)}
}
