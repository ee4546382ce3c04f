package compile

import (
	"container/heap"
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

// waypoint is a section reached in a search, and the cheapest way there.
type waypoint struct {
	step     track.Step
	previous *waypoint
	faults   int       // what the caller counts against the way
	distance schema.Cm // from the end of the origin to the start of this section
}

func (w *waypoint) run() steps {
	var run steps
	for ; w != nil; w = w.previous {
		run = append(run, w.step)
	}
	slices.Reverse(run)
	return run
}

type frontier []*waypoint

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(w any)   { *f = append(*f, w.(*waypoint)) }

func (f frontier) Less(i, j int) bool {
	return f[i].faults < f[j].faults || f[i].faults == f[j].faults && f[i].distance < f[j].distance
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// explore visits each heading that can be reached from origin once, by fewest faults and then by distance,
// until visit returns false. It reports whether it met a layout error on the way.
func (c *checker) explore(origin track.Heading, faults func(from track.Heading, step track.Step) int, visit func(*waypoint) bool) (metDoubt bool) {
	var open frontier
	seen := map[track.Heading]bool{}
	expand := func(from track.Heading, previous *waypoint) {
		metDoubt = metDoubt || c.graph.Doubtful(from.Section)
		for _, step := range c.graph.Steps(from) {
			next := &waypoint{step: step, previous: previous, faults: faults(from, step)}
			if previous != nil {
				next.faults, next.distance = next.faults+previous.faults, previous.distance+from.Section.Length
			}
			heap.Push(&open, next)
		}
	}
	for expand(origin, nil); len(open) > 0; {
		w := heap.Pop(&open).(*waypoint)
		if seen[w.step.To] {
			continue
		}
		seen[w.step.To] = true
		if !visit(w) {
			break
		}
		expand(w.step.To, w)
	}
	return metDoubt
}
