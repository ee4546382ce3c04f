package compile

import (
	"math"
	"slices"

	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// way is a run that starts inside a section.
type way struct {
	first track.Heading
	into  schema.Cm // how far into first it starts
	run   steps
}

// approach is the way from a primary balise to the start of its signal's routes.
type approach struct {
	way
	balise   *schema.Balise
	toSignal schema.Cm
}

const unreachable schema.Cm = math.MaxInt64

// wayTo finds the shortest way from a point on a heading to a place, if there is one shorter than bound.
func (c *checker) wayTo(from track.Heading, offset schema.Cm, to schema.Place, bound schema.Cm) (found way, distance schema.Cm, metDoubt bool) {
	found, distance = way{first: from, into: from.Into(offset)}, unreachable
	if to.Section == from.Section && from.Into(to.Offset) >= found.into {
		return found, from.Into(to.Offset) - found.into, false
	}
	rest := from.Section.Length - found.into
	metDoubt = c.explore(from, noFaults, func(w *waypoint) bool {
		if w.step.To.Section == to.Section {
			if total := rest + w.distance + w.step.To.Into(to.Offset); total < distance {
				found.run, distance = w.run(), total
			}
		}
		return rest+w.distance < min(distance, bound)
	})
	return found, distance, metDoubt
}

// sighting is where a balise stands as seen from a point that trains pass on one heading.
type sighting struct {
	way      way       // from the balise to the point, when it is in rear
	distance schema.Cm // unreachable when it is neither in rear nor beyond
	beyond   bool
	metDoubt bool
}

func (s sighting) inRear() bool { return !s.beyond && s.distance != unreachable }

// sight locates a balise.
func (c *checker) sight(balise *schema.Balise, heading track.Heading, offset schema.Cm) sighting {
	back, behind, doubtBehind := c.wayTo(heading.Reversed(), offset, balise.Place, unreachable)
	on, ahead, _ := c.wayTo(heading, offset, balise.Place, behind)
	switch {
	case ahead == 0 && behind > 0 && on.run[0].Switch == nil:
		// The same point, typed on the far side of a boundary.
		return sighting{way: way{first: on.first, into: on.into}}
	case ahead < behind && (behind == unreachable || goesRound(back, on)):
		return sighting{distance: ahead, beyond: true}
	case behind == unreachable:
		return sighting{distance: unreachable, metDoubt: doubtBehind}
	}
	forward := way{first: back.run.end(back.first).Reversed()}
	forward.into = forward.first.Into(balise.Offset)
	for i := len(back.run) - 1; i >= 0; i-- {
		options := c.graph.Steps(back.run[i].To.Reversed())
		next := back.run[:i].end(back.first).Reversed()
		forward.run = append(forward.run, options[slices.IndexFunc(options, func(s track.Step) bool { return s.To == next })])
	}
	return sighting{way: forward, distance: behind, metDoubt: c.inDoubt(forward.first, forward.run)}
}

// goesRound reports whether a balise that is both beyond a point and in rear of it is in rear only for a train that
// goes right round: on a ring, or back past the point and through a balloon loop. Then the nearer reading holds.
// A balise that a train meets again on its way back from a balloon loop is simply in rear.
func goesRound(back, on way) bool {
	onRing := back.run.end(back.first).Reversed() == on.run.end(on.first)
	return onRing || slices.ContainsFunc(back.run, func(s track.Step) bool { return s.To.Section == back.first.Section })
}

// signalsAlong lists the signals that govern a way, in the order met, from its start to the end of its last section.
func (c *checker) signalsAlong(w way) []*schema.Signal {
	signals := c.signalsAhead(w.first, w.into)
	for _, step := range w.run {
		signals = append(signals, c.signalsAhead(step.To, 0)...)
	}
	return signals
}

func (c *checker) signalsAhead(h track.Heading, from schema.Cm) []*schema.Signal {
	var signals []*schema.Signal
	for _, s := range c.signalsOn[h.Section] {
		if s.Direction == h.Direction && h.Into(s.Offset) >= from {
			signals = append(signals, s)
		}
	}
	slices.SortStableFunc(signals, func(a, b *schema.Signal) int { return int(h.Into(a.Offset) - h.Into(b.Offset)) })
	return signals
}
