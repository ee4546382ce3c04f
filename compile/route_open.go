package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// An open route has no exit signal. It ends where its last section does.

// openPath lays a row from its entry signal as far as its sections go. It is nil if they do not begin there, or loop.
func (c *checker) openPath(route *schema.Route, from *schema.Signal) (*routePath, disagreement) {
	cl := routeClaim(route)
	lead, bounded := c.toBoundary(headingOf(from), cl.lies)
	body, faults := c.closestWalk(cl, lead.end(headingOf(from)), 0, func(run steps) disagreement {
		return c.routeFaults(route, &routePath{lead: lead, body: run})
	})
	if !bounded || len(body) == 0 || body.loops() {
		return nil, faults
	}
	return &routePath{lead: lead, body: body}, faults
}

// closes reports whether the last detection section of a path has the buffer stop that the row names,
// or, when it names none, any buffer stop or the end of the track.
func (c *checker) closes(route *schema.Route, path *routePath) bool {
	end, named := path.end(), namedStop(route)
	hasStop := slices.ContainsFunc(path.body, func(step track.Step) bool {
		stops := c.bufferStopsOn[step.To.Section]
		return step.To.Section.Detection == end.Section.Detection && len(stops) > 0 && (named == nil || slices.Contains(stops, named))
	})
	return hasStop || named == nil && len(c.graph.Steps(end)) == 0
}

func (c *checker) diagnoseOpenRoute(route *schema.Route) {
	path, faults := c.openPath(route, route.From)
	origin := headingOf(route.From)
	lead, _ := c.toBoundary(origin, routeClaim(route).lies)
	switch {
	case c.inDoubt(origin, lead) || path != nil && c.pathInDoubt(route, path) || namedStop(route) == nil && c.line.Incomplete("buffer_stops"):
		c.skip(rule.RoutePath, route.Row)
	case path != nil && c.closes(route, path):
		c.report(routeClaim(route), faults, rule.RouteSwitch, rule.RouteSection)
	case c.blameSignal(route, nil):
	case path == nil:
		c.add(rule.RoutePath, route.Row, "sections", text.Format(
			"The sections of %s are not one path from the first detection boundary beyond %s, which is at the end of %s.",
			"%s 所列区段不是自 %s 内方第一个计轴点（%s 的末端）起的一条径路。",
			route.Name, route.From.Name, lead.end(origin).Section.Name), route.At("from"), route.From.AtPlace())
	case namedStop(route) != nil:
		c.add(rule.RoutePath, route.Row, "to", text.Format(
			"The switches and sections of %s lead to the end of %s, not to %s at %s. Check them, and the buffer stop's place.",
			"按所列道岔和区段，%s 止于 %s 的末端，而不是 %s（%s）。请核对所列道岔、区段及车挡的位置。",
			route.Name, path.end().Section.Name, namedStop(route).Name, namedStop(route).Describe()), route.At("sections"), namedStop(route).AtPlace())
	default:
		c.add(rule.RoutePath, route.Row, "to", text.Format(
			"The switches and sections of %s lead to the end of %s, where there is no signal of its direction, buffer stop or end of track. "+
				"Check them, or name the exit signal.",
			"按所列道岔和区段，%s 止于 %s 的末端，而该处没有同方向的信号机、车挡或线路终点。请核对所列道岔和区段，或填写终端信号机。",
			route.Name, path.end().Section.Name), route.At("sections"))
	}
}

// namedStop returns the buffer stop that a row names as its end, or nil.
func namedStop(route *schema.Route) *schema.BufferStop {
	if !route.Has("to") {
		return nil
	}
	return route.ToBufferStop
}
