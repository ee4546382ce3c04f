package compile

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkRouteOverlaps() {
	for _, route := range c.trainRoutes {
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
	laid := c.overlapAfter(overlap, path.end())
	toStop, stop := c.reach(path.body[0].To, 0, path.body[1:])
	switch {
	case c.overlapPaths[overlap] == nil:
		c.skip(rule.OverlapJoined, route.Row)
	case route.To == nil:
		c.add(rule.OverlapSignal, route.Row, "overlaps", text.Format("%s ends at no signal, so it can have no overlap. Delete %s.",
			"%s 的终端不是信号机，不能有保护区段，请删去 %s。", route.Name, overlap.Name), route.At("to"))
	case overlap.Signal != route.To:
		message := text.Format("%s ends at %s, but %s is an overlap of %s.", "%s 的终端是 %s，但 %s 是 %s 的保护区段。",
			route.Name, route.To.Name, overlap.Name, overlap.Signal.Name)
		c.add(rule.OverlapSignal, route.Row, "overlaps", message.Then(c.offerOverlaps(route.To)), overlap.At("signal"))
	case laid == nil:
		c.add(rule.OverlapJoined, route.Row, "overlaps", text.Format("%s ends after %s, and %s does not start there. Choose another overlap.",
			"%s 止于 %s 的末端，而 %s 不从该处开始，请改用其他保护区段。", route.Name, path.end().Section.Name, overlap.Name), overlap.At("sections"))
	case sw != nil:
		c.add(rule.SwitchConflict, route.Row, "switches", text.Format("%s has %s and its overlap %s has %s, so %s would lie both ways. Mend one of them.",
			"%s 要求 %s，其保护区段 %s 要求 %s，%s 的位置互相矛盾，请改正其一。",
			route.Name, inRoute.Notation, overlap.Name, inOverlap.Notation, sw.Name), overlap.At("switches"))
	case stop != nil:
		c.advise(rule.OverlapBufferStop, route.Row, "overlaps", advice{text.Format(
			"%s lies beyond the buffer stop %s in %s. Delete the overlap, unless the plan has the buffer stop elsewhere: "+
				"moving that lengthens the authority by up to %s.",
			"%s 位于 %[3]s 内的车挡 %[2]s 之后。请删去该保护区段，除非图纸上车挡不在该处：移动车挡会使移动授权最多延长 %[4]s。",
			overlap.Name, stop.Name, route.Name, path.body.length()-toStop+laid.length), []finding.Place{stop.AtPlace()}})
		delete(c.overlapPaths, overlap) // once is enough, however many routes share the stop
	default:
		return true
	}
	return false
}

func (c *checker) offerOverlaps(signal *schema.Signal) text.Text {
	var offers []text.Text
	for _, overlap := range c.overlapsOf[signal] {
		offer := text.Same(overlap.Name)
		if paths := c.overlapPaths[overlap]; paths != nil {
			offer = text.Format("%s, which lengthens the authority by %s", "%s（使移动授权延长 %s）", overlap.Name, paths[0].length)
		}
		offers = append(offers, offer)
	}
	if offers == nil {
		return text.Format("%s has none.", "%s 没有保护区段。", signal.Name)
	}
	return text.Format("%s has %s.", "%s 的保护区段有 %s。", signal.Name, text.Clauses(offers))
}
