package compile

import (
	"slices"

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
		c.add(rule.OverlapLength, overlap.Row, "length_m", text.Format("%s is %s long, but its sections end after %s. Shorten it, or add a section.",
			"%s 的长度为 %s，但所列区段总长只有 %s。请缩短，或增加区段。", overlap.Name, overlap.Length, closest.length), overlap.At("sections"))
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

// closestOverlap follows the row; where that does not fit, it sees whether one switch the other way would.
func (c *checker) closestOverlap(overlap *schema.Overlap, origin track.Heading) (*overlapPath, disagreement) {
	path := c.walkOverlap(overlap, origin, nil)
	faults := c.overlapFaults(overlap, path)
	if faults.sections == nil {
		return path, faults
	}
	for _, step := range slices.Concat(path.run, c.graph.Steps(path.run.end(origin))) {
		if !step.Facing {
			continue
		}
		other := c.walkOverlap(overlap, origin, step.Switch)
		if found := c.overlapFaults(overlap, other); found.sections == nil && found.switches != nil {
			return other, found
		}
	}
	return path, faults
}

// walkOverlap runs through the overlap's sections, with facing switches as its row has them except for thrown.
func (c *checker) walkOverlap(overlap *schema.Overlap, origin track.Heading, thrown *schema.Switch) *overlapPath {
	cl, path := overlapClaim(overlap), &overlapPath{origin: origin}
	seen := map[track.Heading]bool{origin: true}
	for overlap.Length == 0 || path.length < overlap.Length {
		options := c.graph.Steps(path.run.end(origin))
		if len(options) == 0 {
			break
		}
		step := options[0]
		if sw := step.Switch; step.Facing {
			reverse := cl.lies(sw) == schema.Reverse || cl.lies(sw) == "" && !cl.lists(sw.Normal.Detection)
			if reverse != (sw == thrown) {
				step = options[1]
			}
		}
		if !cl.lists(step.To.Section.Detection) || seen[step.To] {
			break
		}
		seen[step.To] = true
		path.run, path.length = append(path.run, step), path.length+step.To.Section.Length
	}
	if overlap.Length > 0 {
		path.length = min(path.length, overlap.Length)
	}
	return path
}

func (c *checker) overlapFaults(overlap *schema.Overlap, path *overlapPath) disagreement {
	cl := overlapClaim(overlap)
	reach := slices.Clone(path.run)
	if overlap.Length > 0 && path.length == overlap.Length {
		// The interlocking proves whole sections, so the list may go on beyond length_m, by either leg of a switch.
		for i := len(reach) - 1; i < len(reach); i++ {
			for _, step := range c.graph.Steps(reach[i].To) {
				if cl.lists(step.To.Section.Detection) && !slices.Contains(reach, step) {
					reach = append(reach, step)
				}
			}
		}
	}
	return disagreement{switches: cl.switchFaults(nil, path.run, cl.holds), sections: cl.sectionFaults(reach.detections())}
}

// blameOverlapSignal reports an overlap that does not fit its signal, when the routes that use it all end elsewhere.
func (c *checker) blameOverlapSignal(overlap *schema.Overlap) bool {
	var user *schema.Route
	for _, route := range c.line.Routes {
		if !route.Unusable() && slices.Contains(route.Overlaps, overlap) {
			if user = route; route.To == overlap.Signal {
				return false
			}
		}
	}
	if user != nil {
		c.add(rule.OverlapSignal, overlap.Row, "signal", text.Format("%s does not lie beyond %s, and its route %s ends at %s. Write %[4]s.",
			"%s 不在 %s 内方，而使用它的 %s 以 %s 为终端，应写作 %[4]s。", overlap.Name, overlap.Signal.Name, user.Name, user.To.Name), user.At("to"))
	}
	return user != nil
}

func (c *checker) reportNotJoined(overlap *schema.Overlap, origins []track.Heading) {
	var next steps
	for _, origin := range origins {
		next = append(next, c.graph.Steps(origin)...)
	}
	var beyond []string
	for _, d := range next.detections() {
		beyond = append(beyond, localName(overlap.Area(), d.Name))
	}
	key, message := "sections", text.Format("%s does not join the routes to %s: beyond their end lies %s.", "%s 与以 %s 为终端的进路不相接：进路终点之后是 %s。",
		overlap.Name, overlap.Signal.Name, text.Names(beyond))
	if beyond == nil {
		key, message = "signal", text.Format("%s can have no overlap: the track ends in its detection section.", "%s 不能有保护区段：线路止于它所在的计轴区段。", overlap.Signal.Name)
	}
	c.add(rule.OverlapJoined, overlap.Row, key, message, overlap.Signal.AtPlace())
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

func (c *checker) checkRouteOverlaps() {
	for _, route := range c.line.Routes {
		path := c.routePaths[route]
		if path == nil {
			continue
		}
		c.soundRoutes[route] = true
		for _, overlap := range route.Overlaps {
			if !c.overlapFits(route, path, overlap) {
				c.soundRoutes[route] = false
				break
			}
		}
	}
}

func (c *checker) overlapFits(route *schema.Route, path *routePath, overlap *schema.Overlap) bool {
	sw, inRoute, inOverlap := conflict(route.Locking, overlap.Locking)
	stop := c.firstBufferStop(path.body)
	switch {
	case c.overlapPaths[overlap] == nil:
		c.skip(rule.OverlapJoined, route.Row)
	case overlap.Signal != route.To:
		message := text.Format("%s ends at %s, but %s is an overlap of %s.", "%s 的终端是 %s，但 %s 是 %s 的保护区段。", route.Name, route.To.Name, overlap.Name, overlap.Signal.Name)
		c.add(rule.OverlapSignal, route.Row, "overlaps", message.Then(c.offerOverlaps(route.To)), overlap.At("signal"))
	case c.overlapAfter(overlap, path.end()) == nil:
		c.add(rule.OverlapJoined, route.Row, "overlaps", text.Format("%s ends after %s, and %s does not start there. Choose another overlap.",
			"%s 止于 %s 的末端，而 %s 不从该处开始，请改用其他保护区段。", route.Name, path.end().Section.Name, overlap.Name), overlap.At("sections"))
	case sw != nil:
		c.add(rule.SwitchConflict, route.Row, "switches", text.Format("%s has %s and its overlap %s has %s, so %s would lie both ways. Mend one of them.",
			"%s 要求 %s，其保护区段 %s 要求 %s，%s 的位置互相矛盾，请改正其一。", route.Name, inRoute.Notation, overlap.Name, inOverlap.Notation, sw.Name), overlap.At("switches"))
	case stop != nil:
		c.add(rule.OverlapBufferStop, route.Row, "overlaps", text.Format("%s lies beyond the buffer stop %s in %s. Delete the overlap, or move the buffer stop.",
			"%s 位于 %[3]s 内的车挡 %[2]s 之后。请删去该保护区段，或改正车挡的位置。", overlap.Name, stop.Name, route.Name), stop.AtPlace())
		delete(c.overlapPaths, overlap) // once is enough, however many routes share the stop
	default:
		return true
	}
	return false
}

func (c *checker) offerOverlaps(signal *schema.Signal) text.Text {
	var names []string
	for _, overlap := range c.overlapsOf[signal] {
		names = append(names, overlap.Name)
	}
	if names == nil {
		return text.Format("%s has none.", "%s 没有保护区段。", signal.Name)
	}
	return text.Format("%s has %s.", "%s 的保护区段有 %s。", signal.Name, text.Names(names))
}

func (c *checker) firstBufferStop(run steps) *schema.BufferStop {
	for _, step := range run {
		if stop, _ := c.bufferStopAhead(step.To, 0); stop != nil {
			return stop
		}
	}
	return nil
}

// bufferStopAhead returns the first buffer stop in a section at or beyond a point, whichever way it faces,
// and how far into the section it stands.
func (c *checker) bufferStopAhead(h track.Heading, from schema.Cm) (first *schema.BufferStop, into schema.Cm) {
	for _, stop := range c.bufferStopsOn[h.Section] {
		if at := h.Into(stop.Offset); at >= from && (first == nil || at < into) {
			first, into = stop, at
		}
	}
	return first, into
}
