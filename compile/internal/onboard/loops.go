package onboard

import (
	"cmp"
	"slices"

	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// joint numbers a point at which section ends meet.
type joint int

// levelled is a section with the height that it gains going up.
type levelled struct {
	*sectionContents
	rise     height
	leeway   height // how much more or less it may gain where it has no gradient
	down, up joint
}

// pass is a section run through one way.
type pass struct {
	*levelled
	sign height // 1 going up, -1 going down
}

func (p pass) reversed() pass { return pass{p.levelled, -p.sign} }

func (p pass) to() joint {
	if p.sign > 0 {
		return p.up
	}
	return p.down
}

// loop is a closed way over the layout. It need not be one that a train can run.
type loop struct {
	passes             []pass
	misclosure, leeway height
	explained          bool // a row of it has been reported
}

func (l *loop) fails(limit height) bool { return abs(l.misclosure) > limit+l.leeway }

// levelling is the layout as heights see it: sections between joints, whichever way the switches lie.
type levelling struct {
	sections []*levelled // in one sweep from an end of the line, so that each loop closes beside the one before
	joints   int
}

func newLevelling(sections []*levelled, graph *track.Graph) *levelling {
	v := &levelling{sections: sections}
	joints := make(map[track.Heading]joint, 2*len(sections))
	jointAt := func(end track.Heading) joint {
		if steps := graph.Steps(end); len(steps) == 1 && steps[0].Switch != nil {
			end = steps[0].To.Reversed() // both legs end where the toe does
		}
		if _, known := joints[end]; !known {
			joints[end] = joint(v.joints)
			for _, step := range graph.Steps(end) {
				joints[step.To.Reversed()] = joint(v.joints)
			}
			v.joints++
		}
		return joints[end]
	}
	for _, s := range sections {
		s.down = jointAt(track.Heading{Section: s.Section, Direction: schema.Down})
		s.up = jointAt(track.Heading{Section: s.Section, Direction: schema.Up})
	}
	v.sweep()
	return v
}

func (v *levelling) sweep() {
	all := newWays(v.joints)
	for _, s := range v.sections {
		all.add(s)
	}
	order, next := make([]int, v.joints), 1
	for start := range order {
		if order[start] == 0 {
			reached := all.spread(joint(start), -1)
			for _, j := range all.spread(reached[len(reached)-1], -1) {
				order[j], next = next, next+1
			}
		}
	}
	slices.SortFunc(v.sections, func(a, b *levelled) int {
		return cmp.Compare(max(order[a.down], order[a.up]), max(order[b.down], order[b.up]))
	})
}

// shortLoops lays the sections one by one, and returns the shortest loop that each one closes. Every loop of the
// layout is a sum of these. Sections with no gradient come last, so that they blur no loop that can do without them.
func (v *levelling) shortLoops() []*loop {
	var loops []*loop
	laid, joined := newWays(v.joints), newHeights(v.joints)
	for _, s := range deferring(v.sections, func(s *levelled) bool { return s.leeway > 0 }) {
		if _, closes := joined.join(s); closes {
			loops = append(loops, laid.loopThrough(s))
		}
		laid.add(s)
	}
	return loops
}

// worstLongLoop finds two tracks that drift apart a little in each of many short loops. It levels along the
// tracks, which the crossovers then compare, and returns the loop that is furthest out if that is over the limit.
func (v *levelling) worstLongLoop(limit height) []*loop {
	var worst *levelled
	laid, joined := newWays(v.joints), newHeights(v.joints)
	for _, s := range deferring(v.sections, func(s *levelled) bool { return s.isReverseLeg }) {
		if s.leeway > 0 {
			continue
		}
		if out, closes := joined.join(s); !closes {
			laid.add(s)
		} else if abs(out) > limit {
			worst, limit = s, abs(out)
		}
	}
	if worst == nil {
		return nil
	}
	return []*loop{laid.loopThrough(worst)}
}

func deferring(sections []*levelled, late func(*levelled) bool) []*levelled {
	early := func(s *levelled) bool { return !late(s) }
	return append(slices.DeleteFunc(slices.Clone(sections), late), slices.DeleteFunc(slices.Clone(sections), early)...)
}

// heights is a union-find of joints that also knows how high each stands above its parent.
type heights struct {
	parent []joint
	above  []height
}

func newHeights(joints int) *heights {
	h := &heights{parent: make([]joint, joints), above: make([]height, joints)}
	for j := range h.parent {
		h.parent[j] = joint(j)
	}
	return h
}

func (h *heights) root(j joint) (root joint, above height) {
	for h.parent[j] != j {
		parent := h.parent[j]
		h.parent[j], h.above[j] = h.parent[parent], h.above[j]+h.above[parent]
		j, above = h.parent[j], above+h.above[j]
	}
	return j, above
}

// join lays a section. If its ends were joined already, it closes a loop, which is out by so much.
func (h *heights) join(s *levelled) (out height, closes bool) {
	low, lowAbove := h.root(s.down)
	high, highAbove := h.root(s.up)
	out = lowAbove + s.rise - highAbove
	if low != high {
		h.parent[high], h.above[high] = low, out
	}
	return out, low == high
}

// ways searches the sections laid so far. A search costs only what it visits.
type ways struct {
	from      [][]pass
	arrivedBy []pass
	visitedIn []int // the number of the last search that came to each joint
	searches  int
}

func newWays(joints int) *ways {
	return &ways{from: make([][]pass, joints), arrivedBy: make([]pass, joints), visitedIn: make([]int, joints)}
}

func (w *ways) add(s *levelled) {
	w.from[s.down] = append(w.from[s.down], pass{s, 1})
	w.from[s.up] = append(w.from[s.up], pass{s, -1})
}

// spread returns the joints in the order reached, breadth first, until the goal is next.
func (w *ways) spread(start, goal joint) []joint {
	w.searches++
	w.visitedIn[start] = w.searches
	reached := []joint{start}
	for i := 0; i < len(reached) && reached[i] != goal; i++ {
		for _, p := range w.from[reached[i]] {
			if to := p.to(); w.visitedIn[to] != w.searches {
				w.visitedIn[to], w.arrivedBy[to] = w.searches, p
				reached = append(reached, to)
			}
		}
	}
	return reached
}

// loopThrough goes up a section that is not laid, and back by the fewest that are.
func (w *ways) loopThrough(s *levelled) *loop {
	w.spread(s.down, s.up)
	l := &loop{passes: []pass{{s, 1}}}
	for at := s.up; at != s.down; at = w.arrivedBy[at].reversed().to() {
		l.passes = append(l.passes, w.arrivedBy[at].reversed())
	}
	for _, p := range l.passes {
		l.misclosure += p.sign * p.rise
		l.leeway += p.leeway
	}
	return l
}
