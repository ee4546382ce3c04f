package compile

import (
	"slices"

	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// steps is a run through whole sections, each with the joint by which it is entered.
type steps []track.Step

func (run steps) length() schema.Cm {
	var total schema.Cm
	for _, step := range run {
		total += step.To.Section.Length
	}
	return total
}

// lengthUpTo is the length, cut at limit unless that is 0.
func (run steps) lengthUpTo(limit schema.Cm) schema.Cm {
	if limit == 0 {
		return run.length()
	}
	return min(run.length(), limit)
}

// end is the heading at whose end the run stops, given the one at whose end it starts.
func (run steps) end(origin track.Heading) track.Heading {
	if len(run) == 0 {
		return origin
	}
	return run[len(run)-1].To
}

// detections lists the detection sections run through, each once.
func (run steps) detections() []*schema.Detection {
	var list []*schema.Detection
	for _, step := range run {
		if d := step.To.Section.Detection; !slices.Contains(list, d) {
			list = append(list, d)
		}
	}
	return list
}

func (run steps) firstFacing() *schema.Switch {
	for _, step := range run {
		if step.Facing {
			return step.Switch
		}
	}
	return nil
}

// facingPositions spells how the facing switches lie, which tells a run from any other with the same ends.
func (run steps) facingPositions() string {
	var positions []byte
	for _, step := range run {
		if step.Facing {
			positions = append(positions, step.Position[0])
		}
	}
	return string(positions)
}

func (run steps) has(s *schema.Section) bool {
	return slices.ContainsFunc(run, func(step track.Step) bool { return step.To.Section == s })
}

func (run steps) enters(d *schema.Detection) bool {
	return slices.ContainsFunc(run, func(step track.Step) bool { return step.To.Section.Detection == d })
}

func (run steps) passes(sw *schema.Switch) bool {
	return slices.ContainsFunc(run, func(step track.Step) bool { return step.Switch == sw })
}

// loops reports whether the run passes a switch twice, which would need it in both positions, or runs a ring.
func (run steps) loops() bool {
	switches, headings := map[*schema.Switch]bool{}, map[track.Heading]bool{}
	for _, step := range run {
		if step.Switch != nil && switches[step.Switch] || headings[step.To] {
			return true
		}
		switches[step.Switch], headings[step.To] = true, true
	}
	return false
}

// leaving returns the index of the first step out of a detection section, or -1.
func (run steps) leaving(d *schema.Detection) int {
	return slices.IndexFunc(run, func(step track.Step) bool { return step.To.Section.Detection != d })
}

func headingOf(s *schema.Signal) track.Heading {
	return track.Heading{Section: s.Section, Direction: s.Direction}
}

// toBoundary runs on from a heading to the first detection boundary or the end of the track, with facing switches
// as lies says. It fails on a ring that has no boundary.
func (c *checker) toBoundary(from track.Heading, lies func(*schema.Switch) schema.Position) (run steps, ok bool) {
	detection := from.Section.Detection
	for range 2 * len(detection.Sections) {
		options := c.graph.Steps(run.end(from))
		if len(options) == 0 {
			return run, true
		}
		step := options[0]
		if step.Facing && lies(step.Switch) == schema.Reverse {
			step = options[1]
		}
		if step.To.Section.Detection != detection {
			if step.Facing && lies(step.Switch) == "" && options[1].To.Section.Detection == detection {
				step = options[1] // the boundary depends on a switch that nothing sets: go on, so that it is reported
			} else {
				return run, true
			}
		}
		run = append(run, step)
	}
	return nil, false
}

func unset(*schema.Switch) schema.Position { return "" }

// inDoubt reports whether a layout error lies on or at the end of a run, so that nothing can be said about it.
func (c *checker) inDoubt(origin track.Heading, run steps) bool {
	return c.graph.Doubtful(origin.Section) || slices.ContainsFunc(run, func(s track.Step) bool { return c.graph.Doubtful(s.To.Section) })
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

// reach is how far a train can go from a point on a heading along a run: to its end, or to the first buffer stop.
func (c *checker) reach(from track.Heading, into schema.Cm, run steps) (schema.Cm, *schema.BufferStop) {
	if stop, at := c.bufferStopAhead(from, into); stop != nil {
		return at - into, stop
	}
	distance := from.Section.Length - into
	for _, step := range run {
		if stop, at := c.bufferStopAhead(step.To, 0); stop != nil {
			return distance + at, stop
		}
		distance += step.To.Section.Length
	}
	return distance, nil
}

func (c *checker) firstBufferStop(run steps) *schema.BufferStop {
	if len(run) == 0 {
		return nil
	}
	_, stop := c.reach(run[0].To, 0, run[1:])
	return stop
}
