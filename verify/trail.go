package verify

import (
	"slices"

	"cbtcdata/schema"
)

// trail is the track that a train has run over. All distances are from the primary balise.
type trail struct {
	steps    []stride
	switches []SetSwitch
	buffer   *schema.BufferStop // the first one met
	bufferAt schema.Cm
}

// stride is one section of a trail.
type stride struct {
	heading
	entry schema.Cm // below 0 in the section where the train starts
}

func (s stride) exit() schema.Cm { return s.entry + s.Length }

func (s stride) distanceTo(offset schema.Cm) schema.Cm { return s.entry + s.along(offset) }

func (s stride) offsetAt(distance schema.Cm) schema.Cm { return s.along(distance - s.entry) }

func startTrail(h heading, offset schema.Cm) trail {
	const usualSteps = 12
	t := trail{steps: make([]stride, 0, usualSteps)}
	t.enter(stride{h, -h.along(offset)})
	return t
}

func (t *trail) last() stride { return t.steps[len(t.steps)-1] }

func (t *trail) clone() trail {
	const room = 10
	c := *t
	c.steps = append(make([]stride, 0, len(t.steps)+room), t.steps...)
	c.switches = slices.Clone(t.switches)
	return c
}

func (t *trail) enter(s stride) {
	t.steps = append(t.steps, s)
	for _, stop := range s.stops {
		if at := s.distanceTo(stop.Offset); at >= 0 && (t.buffer == nil || at < t.bufferAt) {
			t.buffer, t.bufferAt = stop, at
		}
	}
}

// advance runs into the next section, with any facing switch in this position.
// It reports false where the track ends.
func (t *trail) advance(position schema.Position) bool {
	here := t.last()
	j, next := here.ahead(), here.beyond(position)
	if next.rails == nil {
		return false
	}
	if j.facing != nil {
		t.switches = append(t.switches, SetSwitch{Switch: j.facing, Position: position, Facing: true, Distance: here.exit()})
	}
	if j.trailing != nil && next == j.next {
		t.switches = append(t.switches, SetSwitch{Switch: j.trailing, Position: j.leg, Distance: here.exit()})
	}
	t.enter(stride{next, here.exit()})
	return true
}

// maxSteps is more than any authority needs: its approach, two routes and
// overlap can each run over every section once in each direction.
func (y yard) maxSteps() int { return 8*len(y) + 1 }

// cut holds a distance back at the first buffer stop.
func (t *trail) cut(distance schema.Cm) schema.Cm {
	if t.buffer != nil {
		return min(distance, t.bufferAt)
	}
	return distance
}

// between returns the switches whose tips lie from one distance up to, but not at, another.
func (t *trail) between(from, to schema.Cm) []SetSwitch {
	first := 0
	for first < len(t.switches) && t.switches[first].Distance < from {
		first++
	}
	end := first
	for end < len(t.switches) && t.switches[end].Distance < to {
		end++
	}
	return t.switches[first:end:end]
}

// placeAt gives a point on a boundary in the section in rear of it.
func (t *trail) placeAt(distance schema.Cm) schema.Place {
	for _, s := range t.steps {
		if distance <= s.exit() {
			return schema.Place{Section: s.Section, Offset: s.offsetAt(distance)}
		}
	}
	return t.placeAt(t.last().exit())
}

// marks are the distances at which an authority changes its nature.
type marks struct {
	start      schema.Cm // of the route
	routeEnd   schema.Cm // where any onward route starts
	overlap    schema.Cm // where the overlap starts, if there is one
	hasOverlap bool
	end        schema.Cm
}

// partAt returns the part that starts at or runs over a distance, and where that part ends.
func (m marks) partAt(distance schema.Cm) (Part, schema.Cm) {
	limit := m.end
	if m.hasOverlap {
		if distance >= m.overlap {
			return Overlap, limit
		}
		limit = min(limit, m.overlap)
	}
	switch {
	case distance < m.start:
		return Approach, min(limit, m.start)
	case distance < m.routeEnd:
		return Route, min(limit, m.routeEnd)
	}
	return OnwardRoute, limit
}

// draw lays the trail out in legs, as far as the end of authority.
func (t *trail) draw(m marks) *Drive {
	d := &Drive{Legs: make([]Leg, 0, len(t.steps)), Switches: t.between(0, m.end), End: t.placeAt(m.end), Length: m.end}
	if m.hasOverlap && m.overlap <= m.end {
		d.OverlapStart = new(t.placeAt(m.overlap))
	}
	for _, s := range t.steps {
		for at, stop := max(s.entry, 0), min(s.exit(), m.end); at < stop; {
			part, until := m.partAt(at)
			until = min(until, stop)
			d.Legs = append(d.Legs, Leg{Section: s.Section, From: s.offsetAt(at), To: s.offsetAt(until), Length: until - at, Part: part})
			at = until
		}
	}
	return d
}
