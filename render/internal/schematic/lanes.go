package schematic

import "slices"

// runGap is kept free at each end of a run, so that two in one lane do not look joined.
const runGap = 50

// stacker puts runs in order from top to bottom, each where it crosses least.
type stacker struct {
	*graph
	pile  []*run
	index []int // each run's place in pile, by rank; -1 until it has one
}

// stack gives every run its lane and its y.
func (g *graph) stack() {
	order := g.outwards(g.isMain)
	if len(order) == 0 {
		return
	}
	s := stacker{graph: g, index: slices.Repeat([]int{-1}, len(g.runs))}
	for _, r := range order {
		r.claim()
		at := s.bestPlace(r, order[0])
		s.pile = slices.Insert(s.pile, at, r)
		for i := at; i < len(s.pile); i++ {
			s.index[s.pile[i].rank] = i
		}
	}
	root := s.index[order[0].rank]
	upwards := slices.Clone(s.pile[:root+1])
	slices.Reverse(upwards)
	pack(upwards, -1)
	pack(s.pile[root:], 1)
	setHeights(s.pile)
}

// overlaps reports whether two runs need different lanes.
func (r *run) overlaps(other *run) bool { return r.from < other.to && other.from < r.to }

// claim takes room for the run in its lane, and for its crossovers as far as their other ends.
func (r *run) claim() {
	r.from, r.to = r.first().x-runGap, r.last().x+runGap
	for _, l := range r.links {
		r.from, r.to = min(r.from, l.there.x), max(r.to, l.there.x)
	}
}

// covers reports whether a slope that starts at x would cross the run. One that starts just
// beyond an end may still do so, unless that end is a slope too, and parallel to it.
func (r *run) covers(x int) bool {
	var beyond [2]int
	for side := range 2 {
		if r.parent(side) == nil {
			beyond[side] = 2 * runGap
		}
	}
	return r.first().x-beyond[left] < x && x < r.last().x+beyond[right]
}

func (l link) x() int { return (l.here.x + l.there.x) / 2 }

// What a place in the pile costs. Each outweighs all that follow.
const (
	crossingCost  = 1 << 40
	betweenCost   = 1 << 30 // pushes the main tracks apart
	wrongSideCost = 1 << 20
	distanceCost  = 1
)

// costs holds, for each place in the pile, how much dearer it is than the place before.
type costs []int64

func (c costs) add(from, to int, cost int64) {
	c[from] += cost
	c[to+1] -= cost
}

// bestPlace returns the index in the pile before which the run fits best.
func (s *stacker) bestPlace(r, root *run) int {
	c, end := make(costs, len(s.pile)+2), len(s.pile)
	var near []int
	for i, other := range s.pile {
		if other.overlaps(r) {
			near = append(near, i)
		}
	}
	parent := s.priceLinks(c, r, near)
	var mains []int
	for _, i := range near {
		other := s.pile[i]
		if s.isMain(other) {
			mains = append(mains, i)
		}
		for _, l := range other.links {
			if j := s.index[l.other.rank]; j > i && r.covers(l.x()) {
				c.add(i+1, j, crossingCost)
			}
		}
	}
	if len(mains) > 1 {
		c.add(mains[0]+1, mains[len(mains)-1], betweenCost)
	}
	if parent < 0 {
		parent = max(end-1, 0)
	}
	if s.goesAbove(r, root, parent) {
		c.add(parent+1, end, wrongSideCost)
	} else {
		c.add(0, parent, wrongSideCost)
	}
	best, least, cost := 0, int64(-1), int64(0)
	for i := 0; i <= end; i++ {
		cost += c[i]
		if total := cost + int64(abs(2*(i-parent)-1))*distanceCost; least < 0 || total < least {
			best, least = i, total
		}
	}
	return best
}

// priceLinks adds the runs that the run's own links would cross. It returns the place of
// the longest run that it is linked to, or -1.
func (s *stacker) priceLinks(c costs, r *run, near []int) (parent int) {
	parent = -1
	for _, l := range r.links {
		target := s.index[l.other.rank]
		if target < 0 {
			continue
		}
		if parent < 0 || l.other.rank < s.pile[parent].rank {
			parent = target
		}
		for _, i := range near {
			switch {
			case i == target || !s.pile[i].covers(l.x()):
			case i < target:
				c.add(0, i, crossingCost)
			default:
				c.add(i+1, len(s.pile), crossingCost)
			}
		}
	}
	return parent
}

// goesAbove draws main tracks for right-hand running, and all else away from the middle.
func (s *stacker) goesAbove(r, root *run, parent int) bool {
	if len(s.pile) == 0 {
		return false
	}
	if s.isMain(r) {
		return r.heading() < 0 && root.heading() > 0
	}
	return parent < s.index[root.rank]
}

// pack gives each run the lane nearest to the first one's that keeps it beyond those before it.
func pack(runs []*run, step int) {
	runs[0].lane = 0
	for i, r := range runs[1:] {
		lane := 1
		for _, inner := range runs[1 : i+1] {
			if inner.overlaps(r) {
				lane = max(lane, abs(inner.lane)+1)
			}
		}
		r.lane = lane * step
	}
}

func setHeights(runs []*run) {
	top, bottom := 0, 0
	for _, r := range runs {
		top, bottom = min(top, r.lane), max(bottom, r.lane)
	}
	room := make([][2]int, bottom-top+1)
	for _, r := range runs {
		lane := &room[r.lane-top]
		lane[above], lane[below] = max(lane[above], r.clear[above]), max(lane[below], r.clear[below])
	}
	ys := make([]int, len(room))
	for i := 1; i < len(ys); i++ {
		ys[i] = ys[i-1] + room[i-1][below] + room[i][above]
	}
	for _, r := range runs {
		r.y = ys[r.lane-top]
	}
}
