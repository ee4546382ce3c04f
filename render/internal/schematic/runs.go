package schematic

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// run is a row of edges joined by joints and normal legs: one straight track.
type run struct {
	edges     []*edge
	rank      int // 0 for the longest
	length    schema.Cm
	crossover bool // drawn as one slope between two other runs, with no lane
	scissors  bool
	links     []link

	from, to int // the room it takes in its lane
	lane     int
	y        int
	clear    [2]int // the room it needs above and below
}

// link is a place where a run meets another: by a reverse leg, a crossover or a bend.
type link struct {
	other       *run
	here, there *node
	gap         schema.Cm // how far there is to the right of here
}

// A longer connection between two switches is drawn as a track of its own.
const (
	maxCrossoverLength   = 300 * schema.Metre
	maxCrossoverSections = 4
)

func (r *run) first() *node { return r.edges[0].left }
func (r *run) last() *node  { return r.edges[len(r.edges)-1].right }

func (r *run) endEdge(side int) *edge {
	if side == right {
		return r.edges[len(r.edges)-1]
	}
	return r.edges[0]
}

// parent returns the run whose switch has this end as its reverse leg, or nil.
func (r *run) parent(side int) *run {
	if e := r.endEdge(side); e.end(side).reverse == e {
		return e.end(side).run
	}
	return nil
}

func (r *run) nodes() []*node {
	nodes := []*node{r.first()}
	for _, e := range r.edges {
		nodes = append(nodes, e.right)
	}
	return nodes
}

func (e *edge) neighbour(side int) *edge {
	if e.end(side).reverse == e {
		return nil
	}
	return e.end(side).straight(side)
}

func (g *graph) findRuns() {
	for _, start := range g.edges {
		if start.neighbour(left) != nil {
			continue
		}
		r := &run{}
		for e := start; e != nil; e = e.neighbour(right) {
			e.run = r
			r.edges = append(r.edges, e)
			r.length += e.length()
			for _, n := range []*node{e.left, e.right} {
				if n.reverse != e {
					n.run = r
				}
			}
		}
		g.runs = append(g.runs, r)
	}
	slices.SortStableFunc(g.runs, func(a, b *run) int { return cmp.Compare(b.length, a.length) })
	for i, r := range g.runs {
		r.rank = i
	}
}

func (g *graph) linkRuns() {
	for _, r := range g.runs {
		if r.crossover = r.canSlope(); r.crossover {
			connect(r.parent(left), r.first(), r.parent(right), r.last(), r.length)
			continue
		}
		for side := range 2 {
			if parent := r.parent(side); parent != nil {
				tip := r.endEdge(side).end(side)
				connect(r, tip, parent, tip, 0)
			}
		}
	}
	for _, n := range g.nodes {
		if n.isBend() {
			connect(n.edges()[0].run, n, n.edges()[1].run, n, 0)
		}
	}
}

func connect(a *run, onA *node, b *run, onB *node, gap schema.Cm) {
	a.links = append(a.links, link{b, onA, onB, gap})
	b.links = append(b.links, link{a, onB, onA, -gap})
}

// canSlope reports whether the run is a short connection with nothing on it that needs level track.
func (r *run) canSlope() bool {
	from, to := r.parent(left), r.parent(right)
	if from == nil || to == nil || from == to || r.length > maxCrossoverLength || len(r.edges) > maxCrossoverSections {
		return false
	}
	for i, e := range r.edges {
		if i > 0 && e.left.tip != nil || len(e.platforms) > 0 ||
			slices.ContainsFunc(e.items, func(it item) bool { return it.balise == nil }) {
			return false
		}
	}
	return true
}

// outwards lists the runs that have a lane: first the seeds, then always the longest that meets one already listed.
func (g *graph) outwards(seed func(*run) bool) []*run {
	var order, frontier []*run
	seen := make([]bool, len(g.runs))
	offer := func(r *run) {
		if !seen[r.rank] && !r.crossover {
			seen[r.rank] = true
			at, _ := slices.BinarySearchFunc(frontier, r, func(a, b *run) int { return cmp.Compare(b.rank, a.rank) })
			frontier = slices.Insert(frontier, at, r)
		}
	}
	for _, r := range g.runs {
		if seed(r) {
			offer(r)
		}
	}
	for _, root := range g.runs {
		for offer(root); len(frontier) > 0; {
			r := frontier[len(frontier)-1]
			frontier = frontier[:len(frontier)-1]
			order = append(order, r)
			for _, l := range r.links {
				offer(l.other)
			}
		}
	}
	return order
}

// isMain reports whether the run is one of the line's through tracks.
func (g *graph) isMain(r *run) bool { return !r.crossover && r.length*2 >= g.runs[0].length }

// heading is above 0 when trains mostly run up on this run, and below 0 when down.
func (r *run) heading() int {
	votes := 0
	vote := func(d schema.Direction, weight int) {
		switch d {
		case schema.Up:
			votes += weight
		case schema.Down:
			votes -= weight
		}
	}
	for _, e := range r.edges {
		vote(e.section.Running, 2)
		for _, it := range e.items {
			if it.signal != nil {
				vote(it.signal.Direction, 1)
			}
		}
	}
	return votes
}
