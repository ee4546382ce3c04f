package layout

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Setting is what the interlocking has set beyond a signal. At red it has no route.
type Setting struct {
	Route, Onward *schema.Route
	Overlap       *schema.Overlap
}

// lastRow is the row of the route that the overlap follows, or nil.
func (s Setting) lastRow() *schema.Locking {
	if route := cmp.Or(s.Onward, s.Route); route != nil {
		return &route.Locking
	}
	return nil
}

// Authority is the path of a train that is steered by the interlocking table. It
// supplies the expected values that a finding shows beside the found ones.
type Authority struct {
	Path
	Limits
	Yellow, OnwardYellow uint32

	Stuck    text.Text  // why the train could not follow a row
	StuckRow schema.Row // that row
}

// Steer runs a train from the primary balise over all that is set.
func (o *Origin) Steer(s Setting) *Authority {
	a := &Authority{Path: o.approach.clone(), Limits: Limits{RouteStart: o.RouteStart, RouteEnd: o.RouteStart, End: o.RouteStart}}
	if s.Route != nil {
		a.Yellow = a.takeRoute(o.layout, s.Route)
		a.RouteEnd = a.End
	}
	if s.Onward != nil && a.Stuck.IsZero() {
		a.OnwardYellow = a.takeRoute(o.layout, s.Onward)
	}
	if s.Overlap != nil && a.Stuck.IsZero() {
		a.HasOverlap, a.OverlapStart = true, a.cut(a.End)
		a.takeOverlap(o.layout, s.Overlap, s.lastRow())
	}
	a.End = a.cut(a.End)
	return a
}

// takeRoute extends the authority to the end of a route, and returns the route's yellow number.
func (a *Authority) takeRoute(l Layout, route *schema.Route) uint32 {
	from := a.End
	a.StuckRow = route.Row
	for !inLastPart(l, a.Steps, route, from) {
		position := PositionIn(&route.Locking, a.Last().Ahead().Facing)
		if a.Stuck = a.obstacle(l, position); !a.Stuck.IsZero() {
			return 0
		}
		a.Advance(position)
	}
	end, ok := a.runToBoundary(l, &route.Locking)
	// A route to a buffer stop need not list a switch that lies beyond the stop.
	if !ok && (route.To != nil || a.buffer == nil) {
		a.Stuck = a.obstacle(l, "")
		return 0
	}
	a.End = end
	a.Stuck = a.unlocked(from, a.cut(end), &route.Locking, nil)
	yellow, _ := yellowNumber(a.Between(from, end))
	return yellow
}

// takeOverlap extends the authority for as long as the track ahead is the overlap's.
func (a *Authority) takeOverlap(l Layout, overlap *schema.Overlap, route *schema.Locking) {
	from := a.End
	a.StuckRow = overlap.Row
	for {
		here := a.Last()
		a.End = here.Exit()
		if overlap.Length > 0 && a.End >= from+overlap.Length {
			a.End = from + overlap.Length
			break
		}
		position := positionInEither(&overlap.Locking, route, here.Ahead().Facing)
		if a.buffer != nil || !here.leadsInto(overlap.Sections, position) {
			break
		}
		if a.Stuck = a.obstacle(l, position); !a.Stuck.IsZero() {
			return
		}
		a.Advance(position)
	}
	if a.buffer == nil && a.End < from+overlap.Length {
		a.Stuck = text.Format("its sections end after %s", "其区段总长只有 %s", a.End-from)
		return
	}
	a.Stuck = a.unlocked(from, a.cut(a.End), &overlap.Locking, route)
}

// leadsInto reports whether one of the detection sections comes next. With no
// position, either leg of a facing switch will do.
func (h Heading) leadsInto(sections []*schema.Detection, position schema.Position) bool {
	if position == "" {
		return h.leadsInto(sections, schema.Normal) || h.leadsInto(sections, schema.Reverse)
	}
	next := h.Beyond(position)
	return next.OnTrack() && slices.Contains(sections, next.Detection)
}
