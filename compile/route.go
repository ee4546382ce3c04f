package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// routePath is a route laid on the track.
type routePath struct {
	lead steps // from the entry signal to the first detection boundary, where the route starts
	body steps // from there to the first boundary at or beyond the exit signal
	tail steps // the part of body beyond the exit signal's section
}

func (p *routePath) end() track.Heading { return p.body[len(p.body)-1].To }

func routeClaim(r *schema.Route) claim { return claim{r.Row, r.Name, r.Locking} }

// maxFaults bounds the search for the path that a faulty row was meant to describe.
const maxFaults = 64

// fitRoutes lays each row that is right as it stands, which is nearly all of them, with no search.
func (c *checker) fitRoutes() {
	for _, route := range c.trainRoutes {
		if path := c.fit(route, route.From, route.To); path != nil {
			c.routePaths[route] = path
		}
	}
}

// traceRoutes keeps the paths that nothing puts in doubt, and reports the rows that have none.
func (c *checker) traceRoutes() {
	for _, route := range c.line.Routes {
		cl, path := routeClaim(route), c.routePaths[route]
		switch {
		case !c.consistent(cl, rule.RoutePath, route.From, route.To):
			delete(c.routePaths, route)
		case route.Kind != schema.TrainRoute:
			// A calling-on or shunt route may stop short of a signal, or at an opposing one, and gives no authority.
		case foreignAspect(route) != "":
			c.reportForeignAspect(route)
		case path != nil && c.pathInDoubt(route, path):
			delete(c.routePaths, route)
			c.skip(rule.RoutePath, route.Row)
		case path != nil:
		case route.To == nil:
			c.diagnoseOpenRoute(route)
		default:
			c.diagnoseRoute(route)
		}
	}
}

func (c *checker) pathInDoubt(route *schema.Route, path *routePath) bool {
	return !c.graph.Sound() && c.inDoubt(headingOf(route.From), slices.Concat(path.lead, path.body))
}

func (c *checker) diagnoseRoute(route *schema.Route) {
	cl := routeClaim(route)
	path, metDoubt := c.closestPath(cl, route.From, route.To)
	var faults disagreement
	if path != nil {
		faults = c.routeFaults(route, path)
	}
	switch {
	case metDoubt:
		c.skip(rule.RoutePath, route.Row)
	case path != nil && (faults.switches == nil || faults.sections == nil):
		c.report(cl, faults, rule.RouteSwitch, rule.RouteSection)
	case c.blameSignal(route, path):
	case path != nil:
		c.report(cl, faults, rule.RouteSwitch, rule.RouteSection)
	default:
		c.add(rule.RoutePath, route.Row, "to", text.Format(
			"No route leads from %s at %s, facing %s, to %s at %s, facing %s, without looping and with a detection boundary between them. "+
				"Check both signals and their directions.",
			"从 %s（%s，%s）到 %s（%s，%s）没有不成环且经过计轴点的径路。请核对两架信号机及其方向。",
			route.From.Name, route.From.Describe(), route.From.Direction.Text(), route.To.Name, route.To.Describe(), route.To.Direction.Text()),
			route.At("from"), route.From.At("direction"), route.To.At("direction"))
	}
}

// faults counts what a row has against one step of a path.
func (cl claim) faults(at track.Heading, step track.Step) (n int) {
	if step.Switch != nil && cl.lies(step.Switch) != step.Position && (step.Facing || cl.lies(step.Switch) != "") {
		n++
	}
	if d := step.To.Section.Detection; d != at.Section.Detection && !cl.lists(d) {
		n++
	}
	return n
}

// fit returns the path of a row whose switches and sections are right for these two signals, or nil.
// With no exit signal, the row must lead to a buffer stop or the end of the track.
func (c *checker) fit(route *schema.Route, from, to *schema.Signal) *routePath {
	var path *routePath
	if to == nil {
		if path, _ = c.openPath(route, from); path != nil && !c.closes(route, path) {
			return nil
		}
	} else {
		cl := routeClaim(route)
		path = c.routeAlong(cl, from, to, c.follow(cl, headingOf(from), headingOf(to)))
	}
	if path == nil || c.routeFaults(route, path).count() > 0 {
		return nil
	}
	return path
}

// follow runs from origin to goal by steps that the row has nothing against, of which there is at most one at each joint.
func (c *checker) follow(cl claim, origin, goal track.Heading) (run steps) {
	sections := len(origin.Section.Detection.Sections)
	for _, d := range cl.Sections {
		sections += len(d.Sections)
	}
	for at := origin; len(run) < 2*sections; {
		options := c.graph.Steps(at)
		i := slices.IndexFunc(options, func(step track.Step) bool { return cl.faults(at, step) == 0 })
		if i < 0 {
			break
		}
		if run, at = append(run, options[i]), options[i].To; at == goal {
			return run
		}
	}
	return nil
}

// closestPath finds the path between two signals that a wrong row describes best: what the engineer most likely meant.
func (c *checker) closestPath(cl claim, from, to *schema.Signal) (path *routePath, metDoubt bool) {
	var run steps
	goal := headingOf(to)
	metDoubt = c.explore(headingOf(from), cl.faults, func(w *waypoint) bool {
		if w.step.To == goal && w.faults <= maxFaults {
			run = w.run()
		}
		return run == nil && w.faults <= maxFaults
	})
	tail, _ := c.toBoundary(goal, cl.lies)
	return c.routeAlong(cl, from, to, run), metDoubt || c.inDoubt(goal, tail)
}

// routeAlong makes a route of a run from one signal's section to the other's, or returns nil if it can be none.
func (c *checker) routeAlong(cl claim, from, to *schema.Signal, run steps) *routePath {
	origin, goal := headingOf(from), headingOf(to)
	start := run.leaving(from.Section.Detection)
	if start < 0 || origin == goal && origin.Into(to.Offset) >= origin.Into(from.Offset) {
		return nil
	}
	tail, bounded := c.toBoundary(goal, cl.lies)
	if run = append(run, tail...); !bounded || run[start:].loops() {
		return nil
	}
	return &routePath{lead: run[:start], body: run[start:], tail: tail}
}

func (c *checker) routeFaults(route *schema.Route, path *routePath) (faults disagreement) {
	// Tables often repeat an overlap's switches in the route's row.
	inOverlap := func(sw *schema.Switch) bool {
		return slices.ContainsFunc(route.Overlaps, func(o *schema.Overlap) bool { return o.Unusable() || overlapClaim(o).holds(sw) })
	}
	cl := routeClaim(route)
	faults.switches = cl.switchFaults(path.lead, path.body, inOverlap)
	if gap, differs := cl.gapTo(path.body); differs {
		faults.sections = []advice{c.mendSections(route, path, gap)}
	}
	return faults
}
