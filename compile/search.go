package compile

import (
	"container/heap"
	"slices"

	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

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

func noFaults(track.Heading, track.Step) int { return 0 }
