package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// overlapPath is an overlap laid on the track.
type overlapPath struct {
	origin track.Heading // it starts at the end of this
	run    steps
	length schema.Cm // it may stop short of the end of its last section
}

func overlapClaim(o *schema.Overlap) claim { return claim{o.Row, o.Name, o.Locking} }

func (c *checker) traceOverlaps() {
	for _, overlap := range c.line.Overlaps {
		if c.consistent(overlapClaim(overlap), rule.OverlapSection, overlap.Signal) {
			c.traceOverlap(overlap)
		}
	}
}

func (c *checker) traceOverlap(overlap *schema.Overlap) {
	cl := overlapClaim(overlap)
	origins, inDoubt := c.boundariesBeyond(overlap.Signal)
	var closest *overlapPath
	var faults disagreement
	for _, origin := range origins {
		path, found := c.closestOverlap(overlap, origin)
		inDoubt = inDoubt || c.inDoubt(origin, path.run)
		switch {
		case len(path.run) == 0:
		case found.count() == 0 && path.length >= overlap.Length && !inDoubt:
			c.overlapPaths[overlap] = append(c.overlapPaths[overlap], path)
		case closest == nil:
			closest, faults = path, found
		}
	}
	switch {
	case c.overlapPaths[overlap] != nil:
	case inDoubt:
		c.skip(rule.OverlapSection, overlap.Row)
	case c.blameOverlapSignal(overlap):
	case closest == nil:
		c.reportNotJoined(overlap, origins)
	case faults.count() > 0:
		c.report(cl, faults, rule.OverlapSwitch, rule.OverlapSection)
	default:
		mend := advice{text.Format("%s is %s long, but its sections end after %s. Shorten it, or add a section.",
			"%s 的长度为 %s，但所列区段总长只有 %s。请缩短，或增加区段。",
			overlap.Name, overlap.Length, closest.length), []finding.Place{overlap.At("sections")}}
		effect := text.Format("Adding one lengthens the authority by %s.", "增加区段会使移动授权延长 %s。", overlap.Length-closest.length)
		c.advise(rule.OverlapLength, overlap.Row, "length_m", mend.caution(effect,
			lengthOf(closest.run.end(closest.origin).Section), detectionOf(closest.origin.Section)))
	}
}

// boundariesBeyond returns where routes to a signal can end: one place, unless a facing switch comes first.
func (c *checker) boundariesBeyond(signal *schema.Signal) (origins []track.Heading, inDoubt bool) {
	reached := []track.Heading{headingOf(signal)}
	seen := map[track.Heading]bool{reached[0]: true}
	for i := 0; i < len(reached); i++ {
		at := reached[i]
		inDoubt = inDoubt || c.graph.Doubtful(at.Section)
		for _, step := range c.graph.Steps(at) {
			if step.To.Section.Detection != at.Section.Detection {
				origins = append(origins, at)
			} else if !seen[step.To] {
				seen[step.To], reached = true, append(reached, step.To)
			}
		}
	}
	return slices.Compact(origins), inDoubt
}

// closestOverlap lays an overlap from one of the places where it may start.
func (c *checker) closestOverlap(overlap *schema.Overlap, origin track.Heading) (*overlapPath, disagreement) {
	run, faults := c.closestWalk(overlapClaim(overlap), origin, overlap.Length, func(run steps) disagreement { return c.overlapFaults(overlap, run) })
	return &overlapPath{origin: origin, run: run, length: run.lengthUpTo(overlap.Length)}, faults
}

// overlapFaults never advises adding a section, since the run keeps to those listed.
func (c *checker) overlapFaults(overlap *schema.Overlap, run steps) disagreement {
	cl := overlapClaim(overlap)
	proved := slices.Clip(run)
	if overlap.Length > 0 && run.length() >= overlap.Length {
		// The interlocking proves whole sections, so the list may go on beyond length_m, by either leg of a switch.
		for i := len(proved) - 1; i < len(proved); i++ {
			for _, step := range c.graph.Steps(proved[i].To) {
				if cl.lists(step.To.Section.Detection) && !slices.Contains(proved, step) {
					proved = append(proved, step)
				}
			}
		}
	}
	faults := disagreement{switches: cl.switchFaults(nil, run, cl.holds)}
	if gap, differs := cl.gapTo(proved); differs {
		faults.sections = []advice{c.mendOverlapSections(overlap, run, gap)}
	}
	return faults
}

// mendOverlapSections sees whether the row lists the section that the signal stands in. Then the table has the
// signal a section further back than the layout does.
func (c *checker) mendOverlapSections(overlap *schema.Overlap, run steps, gap sectionGap) advice {
	mend := gap.mend(overlapClaim(overlap))
	if signal := overlap.Signal; len(run) > 0 && slices.Contains(gap.stray, signal.Section.Detection) {
		own := c.walk(claim{Locking: schema.Locking{Sections: []*schema.Detection{signal.Section.Detection}}}, run[0].To.Reversed(), 0, nil)
		return mend.caution(text.Format("The overlap then starts %s further on, and the authority up to it is that much longer.",
			"修改后保护区段的起点前移 %s，到该处的移动授权也相应延长。", own.length()), placeOf(signal.Row))
	}
	return mend
}

// blameOverlapSignal reports an overlap that does not fit its signal, when the routes that use it all end elsewhere.
func (c *checker) blameOverlapSignal(overlap *schema.Overlap) bool {
	var user *schema.Route
	for _, route := range c.trainRoutes {
		if route.To != nil && slices.Contains(route.Overlaps, overlap) {
			if user = route; route.To == overlap.Signal {
				return false
			}
		}
	}
	if user != nil {
		c.add(rule.OverlapSignal, overlap.Row, "signal", text.Format("%s does not lie beyond %s, and its route %s ends at %s. Write %[4]s.",
			"%s 不在 %s 内方，而使用它的 %s 以 %s 为终端，应写作 %[4]s。",
			overlap.Name, overlap.Signal.Name, user.Name, user.To.Name), user.At("to"), overlap.Signal.AtPlace())
	}
	return user != nil
}

func (c *checker) reportNotJoined(overlap *schema.Overlap, origins []track.Heading) {
	var next steps
	for _, origin := range origins {
		next = append(next, c.graph.Steps(origin)...)
	}
	signal := overlap.Signal
	if next == nil {
		c.add(rule.OverlapJoined, overlap.Row, "signal", text.Format("%s can have no overlap: the track ends in its detection section.",
			"%s 不能有保护区段：线路止于它所在的计轴区段。", signal.Name), signal.AtPlace())
		return
	}
	beyond := next.detections()
	mend := advice{message: text.Format("%s does not join the routes to %s: beyond their end lies %s.", "%s 与以 %s 为终端的进路不相接：进路终点之后是 %s。",
		overlap.Name, signal.Name, text.Names(detectionNames(overlap.Area(), beyond)))}
	heading := headingOf(signal)
	lead, _ := c.toBoundary(heading, unset)
	through := c.walk(claim{Locking: schema.Locking{Switches: overlap.Switches, Sections: beyond}}, lead.end(heading), overlap.Length, nil)
	reach, _ := c.reach(heading, heading.Into(signal.Offset), slices.Concat(lead, through))
	effect := text.Format("An overlap there lengthens the authority by up to %s beyond %s.",
		"把保护区段改到该处，会使移动授权在 %[2]s 内方最多延长 %[1]s。", reach, signal.Name)
	c.advise(rule.OverlapJoined, overlap.Row, "sections", mend.caution(effect, placeOf(signal.Row), detectionOf(next[0].To.Section)))
}

// overlapAfter returns an overlap's path from the end of a heading, or nil.
func (c *checker) overlapAfter(overlap *schema.Overlap, origin track.Heading) *overlapPath {
	for _, path := range c.overlapPaths[overlap] {
		if path.origin == origin {
			return path
		}
	}
	return nil
}
