package verify

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// setting is what the interlocking has set beyond a signal. At red it has no route.
type setting struct {
	route, onward *schema.Route
	overlap       *schema.Overlap
}

// lastRow is the row of the route that the overlap follows, or nil.
func (s setting) lastRow() *schema.Locking {
	if route := cmp.Or(s.onward, s.route); route != nil {
		return &route.Locking
	}
	return nil
}

// course is the run of a train that is steered by the interlocking table. It
// supplies the expected values that a finding shows beside the found ones.
type course struct {
	trail
	marks
	yellow, onwardYellow uint32

	stuck    text.Text  // why the train could not follow a row
	stuckRow schema.Row // that row
}

func (o *origin) steer(s setting) *course {
	c := &course{trail: o.approach.clone(), marks: marks{start: o.start, routeEnd: o.start, end: o.start}}
	if s.route != nil {
		c.yellow = c.takeRoute(o.yard, s.route)
		c.routeEnd = c.end
	}
	if s.onward != nil && c.stuck.IsZero() {
		c.onwardYellow = c.takeRoute(o.yard, s.onward)
	}
	if s.overlap != nil && c.stuck.IsZero() {
		c.hasOverlap, c.overlap = true, c.cut(c.end)
		c.takeOverlap(o.yard, s.overlap, s.lastRow())
	}
	c.end = c.cut(c.end)
	return c
}

// takeRoute extends the course to the end of a route, and returns the route's yellow number.
func (c *course) takeRoute(y yard, route *schema.Route) uint32 {
	from := c.end
	c.stuckRow = route.Row
	for c.last().entry < from || c.last().heading != y.headingOf(route.To) {
		position := positionIn(&route.Locking, c.last().ahead().facing)
		if c.stuck = c.obstacle(y, position); !c.stuck.IsZero() {
			return 0
		}
		c.advance(position)
	}
	end, ok := c.runToBoundary(y, &route.Locking)
	if !ok {
		c.stuck = c.obstacle(y, "")
		return 0
	}
	c.end = end
	c.stuck = c.strays(from, c.cut(end), &route.Locking, nil)
	yellow, _ := yellowNumber(c.between(from, end))
	return yellow
}

// takeOverlap extends the course for as long as the track ahead is the overlap's.
func (c *course) takeOverlap(y yard, overlap *schema.Overlap, route *schema.Locking) {
	from := c.end
	c.stuckRow = overlap.Row
	for {
		here := c.last()
		c.end = here.exit()
		if overlap.Length > 0 && c.end >= from+overlap.Length {
			c.end = from + overlap.Length
			break
		}
		facing := here.ahead().facing
		position := cmp.Or(positionIn(&overlap.Locking, facing), positionIn(route, facing))
		if c.buffer != nil || !here.leadsInto(overlap.Sections, position) {
			break
		}
		if c.stuck = c.obstacle(y, position); !c.stuck.IsZero() {
			return
		}
		c.advance(position)
	}
	if c.buffer == nil && c.end < from+overlap.Length {
		c.stuck = text.Format("its sections end after %s", "其区段总长只有 %s", c.end-from)
		return
	}
	c.stuck = c.strays(from, c.cut(c.end), &overlap.Locking, route)
}

// leadsInto reports whether one of the detection sections comes next. With no
// position, either leg of a facing switch will do.
func (h heading) leadsInto(sections []*schema.Detection, position schema.Position) bool {
	if position == "" {
		return h.leadsInto(sections, schema.Normal) || h.leadsInto(sections, schema.Reverse)
	}
	next := h.beyond(position)
	return next.rails != nil && slices.Contains(sections, next.Detection)
}

// obstacle says what keeps the train from going on, if anything does.
func (t *trail) obstacle(y yard, position schema.Position) text.Text {
	here := t.last()
	switch facing := here.ahead().facing; {
	case facing != nil && position == "":
		return text.Format("facing switch %s is not listed", "未列出对向道岔 %s", facing.Name)
	case here.beyond(position).rails == nil:
		return text.Format("the track ends after %s", "线路在 %s 之后已到尽头", here.Name)
	case len(t.steps) >= y.maxSteps():
		return text.New("the path runs in a circle", "路径成环")
	}
	return text.Text{}
}

// strays says where the trail, between two distances, uses track that a row
// does not hold. A switch may be held by the row of the route in rear instead.
func (t *trail) strays(from, to schema.Cm, row, inRear *schema.Locking) text.Text {
	for _, s := range t.steps {
		if max(s.entry, from) < min(s.exit(), to) && !slices.Contains(row.Sections, s.Detection) {
			return text.Format("the path runs over %s, whose detection section is not listed", "路径经过 %s，但未列出其计轴区段", s.Name)
		}
	}
	for _, s := range t.between(from, to) {
		if cmp.Or(positionIn(row, s.Switch), positionIn(inRear, s.Switch)) != s.Position {
			return text.Format("the path runs over %s %s, which is not listed so", "路径经过道岔 %s %s，但表中未如此列出", s.Switch.Name, s.Position.Text())
		}
	}
	return text.Text{}
}

// yellowNumber has bit i set when the i-th facing switch is reverse (T/CAMET 04011.1 table 5).
func yellowNumber(switches []SetSwitch) (yellow uint32, facing int) {
	for _, s := range switches {
		if !s.Facing {
			continue
		}
		if s.Position == schema.Reverse {
			// A number too large for the field must not wrap round to one that fits.
			yellow |= 1 << min(facing, 20)
		}
		facing++
	}
	return yellow, facing
}
