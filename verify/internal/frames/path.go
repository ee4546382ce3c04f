package frames

import (
	"cbtcdata/codec/frame"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// spot is a place of a frame on a section of the line. The zero value is none.
type spot struct {
	*section
	offset schema.Cm
}

func (s spot) String() string {
	return layout.PlaceText(schema.Place{Section: s.Section, Offset: s.offset})
}

// joint names the point if it is at an end of its section, where other sections have it too, and is otherwise 0.
func (s spot) joint() int {
	switch s.offset {
	case s.Length:
		return s.ways[0].joint
	case 0:
		return s.ways[1].joint
	}
	return 0
}

// passage is one way of a path.
type passage struct {
	*way
	entry schema.Cm // from the path's start; below 0 in the way where it starts
}

func (s passage) exit() schema.Cm { return s.entry + s.Length }

func (s passage) distanceTo(offset schema.Cm) schema.Cm { return s.entry + s.along(offset) }

// find returns the distance of a spot on the passage, or at one of its ends.
func (s passage) find(at spot) (schema.Cm, bool) {
	if at.section == s.section {
		return s.distanceTo(at.offset), true
	}
	switch at.joint() {
	case s.joint:
		return s.exit(), true
	case s.back.joint:
		return s.entry, true
	}
	return 0, false
}

// path is a run over the track from a point.
type path []passage

func (p path) last() passage { return p[len(p)-1] }

// find returns the distance, from one to another, at which a spot lies. Round a loop a joint is met twice, so the spot's own section decides.
func (p path) find(at spot, from, to schema.Cm) (distance schema.Cm, found bool) {
	for _, s := range p {
		if here, ok := s.find(at); ok && from <= here && here <= to && (!found || s.section == at.section) {
			if distance, found = here, true; s.section == at.section {
				break
			}
		}
	}
	return distance, found
}

// indexAt returns the passage that holds a distance; at a boundary, the one in rear.
func (p path) indexAt(distance schema.Cm) int {
	i := 0
	for i+1 < len(p) && p[i].exit() < distance {
		i++
	}
	return i
}

func (p path) spotAt(distance schema.Cm) spot {
	s := p[p.indexAt(distance)]
	return spot{s.section, s.along(distance - s.entry)}
}

// startAt is the first passage from a point. Just past a tip it is on the toe, for the point is on both legs.
func startAt(w *way, offset schema.Cm) passage {
	if w.along(offset) == 0 && w.back.trailing != nil {
		toe := w.back.next.back
		return passage{toe, -toe.Length}
	}
	return passage{w, -w.along(offset)}
}

// lieInto returns the lies that the switches where a way ends must have for a train to go on into another.
func (w *way) lieInto(next *way) (facing, trailing frame.Lie) {
	if w.facing != nil {
		if facing = frame.Normal; next == w.reverse {
			facing = frame.Reverse
		}
	}
	if w.trailing != nil && next == w.next {
		trailing = w.leg
	}
	return facing, trailing
}

// onwardAs is onward with the leg that a list sets first.
func (w *way) onwardAs(listed []frame.Switch) [2]*way {
	if w.facing != nil && lieAmong(listed, w.facing) == frame.Reverse {
		return [2]*way{w.reverse, w.next}
	}
	return w.onward()
}

// maxSteps bounds every search, whatever a frame says. No real one comes near it.
const maxSteps = 2000

// search looks for a path to a way, over any switches, within a distance.
type search struct {
	path   path
	listed []frame.Switch // whose legs are tried first
	within schema.Cm
	steps  int
}

func (s *search) from(start passage, wanted func(*way) bool) bool {
	if s.steps++; start.entry > s.within || s.steps > maxSteps {
		return false
	}
	if s.path = append(s.path, start); wanted(start.way) {
		return true
	}
	for _, next := range start.onwardAs(s.listed) {
		if next != nil && s.from(passage{next, start.exit()}, wanted) {
			return true
		}
	}
	s.path = s.path[:len(s.path)-1]
	return false
}

// leadsTo reports whether a train can run from a passage to a wanted way within a distance.
func (c *checker) leadsTo(from passage, within schema.Cm, wanted func(*way) bool) bool {
	s := search{path: c.searched[:0], listed: c.train.grant.switches, within: within}
	found := s.from(from, wanted)
	c.searched = s.path
	return found
}

// leavesLine reports whether another line's track begins within a distance.
func (c *checker) leavesLine(from passage, within schema.Cm) bool {
	return c.leadsTo(from, within, func(w *way) bool { return w.external != 0 }) && c.searched.last().exit() <= within
}
