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
}

func (p *routePath) end() track.Heading { return p.body[len(p.body)-1].To }

func routeClaim(r *schema.Route) claim { return claim{r.Row, r.Name, r.Locking} }

// maxFaults bounds the search for the path that a faulty row was meant to describe.
const maxFaults = 64

func (c *checker) traceRoutes() {
	for _, route := range c.line.Routes {
		cl := routeClaim(route)
		if !c.consistent(cl, rule.RoutePath, route.From, route.To) {
			continue
		}
		path, metDoubt := c.closestPath(cl, route.From, route.To, maxFaults)
		var faults disagreement
		if path != nil {
			faults = routeFaults(route, path)
		}
		switch {
		case metDoubt && (path == nil || faults.count() > 0 || c.inDoubt(headingOf(route.From), slices.Concat(path.lead, path.body))):
			c.skip(rule.RoutePath, route.Row)
		case path != nil && faults.count() == 0:
			c.routePaths[route] = path
		case path != nil && (faults.switches == nil || faults.sections == nil):
			c.report(cl, faults, rule.RouteSwitch, rule.RouteSection)
		case c.blameSignal(route):
		case path != nil:
			c.report(cl, faults, rule.RouteSwitch, rule.RouteSection)
		default:
			c.add(rule.RoutePath, route.Row, "to", text.Format(
				"No route leads from %s at %s, facing %s, to %s at %s, facing %s, without looping and with a detection boundary between them. Check both signals and their directions.",
				"从 %s（%s，%s）到 %s（%s，%s）没有不成环且经过计轴点的径路。请核对两架信号机及其方向。",
				route.From.Name, route.From.Describe(), route.From.Direction.Text(), route.To.Name, route.To.Describe(), route.To.Direction.Text()),
				route.At("from"), route.From.At("direction"), route.To.At("direction"))
		}
	}
}

// closestPath finds the path between two signals that the row describes best. A right row describes
// exactly one; for a wrong row the result is what the engineer most likely meant.
func (c *checker) closestPath(cl claim, from, to *schema.Signal, faultLimit int) (path *routePath, metDoubt bool) {
	origin, goal := headingOf(from), headingOf(to)
	if origin == goal && origin.Into(to.Offset) >= origin.Into(from.Offset) {
		return nil, false
	}
	faults := func(at track.Heading, step track.Step) (n int) {
		if step.Switch != nil && cl.lies(step.Switch) != step.Position && (step.Facing || cl.lies(step.Switch) != "") {
			n++
		}
		if d := step.To.Section.Detection; d != at.Section.Detection && !cl.lists(d) {
			n++
		}
		return n
	}
	var run steps
	metDoubt = c.explore(origin, faults, func(w *waypoint) bool {
		if w.step.To == goal && w.faults <= faultLimit {
			run = w.run()
		}
		return run == nil && w.faults <= faultLimit
	})
	tail, bounded := c.toBoundary(goal, cl.lies)
	metDoubt = metDoubt || c.inDoubt(goal, tail)
	start := slices.IndexFunc(run, func(step track.Step) bool { return step.To.Section.Detection != from.Section.Detection })
	if start < 0 || !bounded {
		return nil, metDoubt
	}
	if run = append(run, tail...); run[start:].loops() {
		return nil, metDoubt
	}
	return &routePath{lead: run[:start], body: run[start:]}, metDoubt
}

func routeFaults(route *schema.Route, path *routePath) disagreement {
	// Tables often repeat an overlap's switches in the route's row.
	inOverlap := func(sw *schema.Switch) bool {
		return slices.ContainsFunc(route.Overlaps, func(o *schema.Overlap) bool { return o.Unusable() || overlapClaim(o).holds(sw) })
	}
	cl := routeClaim(route)
	return disagreement{switches: cl.switchFaults(path.lead, path.body, inOverlap), sections: cl.sectionFaults(path.body.detections())}
}

// fits reports whether a row's switches and sections are right for a route between these two signals.
func (c *checker) fits(route *schema.Route, from, to *schema.Signal) bool {
	path, _ := c.closestPath(routeClaim(route), from, to, 0)
	return path != nil && routeFaults(route, path).count() == 0
}

// otherSignal finds a signal that would make a row right, and the column that it belongs in.
func (c *checker) otherSignal(route *schema.Route) (key string, meant *schema.Signal) {
	for _, signal := range c.signalsAround(route.Sections) {
		switch {
		case c.fits(route, route.From, signal):
			return "to", signal
		case c.fits(route, signal, route.To):
			return "from", signal
		}
	}
	return "", nil
}

// blameSignal reports a route whose switches and sections are right for another entry or exit signal.
func (c *checker) blameSignal(route *schema.Route) bool {
	key, meant := c.otherSignal(route)
	switch key {
	case "to":
		c.add(rule.RoutePath, route.Row, key, text.Format("The switches and sections of %s lead to %s, not to %s. Write %[2]s.",
			"按所列道岔和区段，%s 的终端是 %s 而不是 %s，应写作 %[2]s。", route.Name, meant.Name, route.To.Name), route.At("sections"))
	case "from":
		c.add(rule.RoutePath, route.Row, key, text.Format("The switches and sections of %s start at %s, not at %s. Write %[2]s.",
			"按所列道岔和区段，%s 的始端是 %s 而不是 %s，应写作 %[2]s。", route.Name, meant.Name, route.From.Name), route.At("sections"))
	}
	return meant != nil
}

// signalsAround returns the signals in these detection sections and in their neighbours.
func (c *checker) signalsAround(detections []*schema.Detection) []*schema.Signal {
	var around steps
	for _, d := range detections {
		for _, s := range d.Sections {
			around = append(around, track.Step{To: track.Heading{Section: s}})
			around = append(around, c.neighbours(s)...)
		}
	}
	var signals []*schema.Signal
	for _, d := range around.detections() {
		for _, s := range d.Sections {
			signals = append(signals, c.signalsOn[s]...)
		}
	}
	return signals
}

func (c *checker) neighbours(s *schema.Section) steps {
	return slices.Concat(c.graph.Steps(track.Heading{Section: s, Direction: schema.Down}), c.graph.Steps(track.Heading{Section: s, Direction: schema.Up}))
}
