package schematic

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// cutRings opens every ring, as a printed plan does, cutting all its tracks at about the same place.
func (g *graph) cutRings() {
	s := g.newSweep()
	if len(s.order) == len(g.nodes) {
		return
	}
	var cuts []*edge
	for _, n := range roundOrder(g.onRings(s)) {
		if s.waiting[n] <= 0 {
			continue
		}
		for _, e := range n.in {
			if s.waiting[e.left] > 0 {
				cuts = append(cuts, e)
			}
		}
		s.waiting[n] = 0
		s.order = append(s.order, n)
		s.advance()
	}
	for _, e := range cuts {
		g.cut(e)
	}
	g.collectNodes()
}

// onRings returns the nodes at which the sweep stalled, less those that only lead away from a ring.
func (g *graph) onRings(s *sweep) []*node {
	onward := make(map[*node]int, len(g.nodes))
	var dead []*node
	for _, n := range g.nodes {
		if onward[n] = len(n.out); len(n.out) == 0 {
			dead = append(dead, n)
		}
	}
	for i := 0; i < len(dead); i++ {
		for _, e := range dead[i].in {
			if onward[e.left]--; onward[e.left] == 0 {
				dead = append(dead, e.left)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(g.nodes), func(n *node) bool { return s.waiting[n] == 0 || onward[n] == 0 })
}

// roundOrder sorts the nodes of each ring by how far round it they are from the best place to cut.
func roundOrder(nodes []*node) []*node {
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(cutMerit(b), cutMerit(a)) })
	unseen := make(map[*node]bool, len(nodes))
	for _, n := range nodes {
		unseen[n] = true
	}
	var order []*node
	for _, start := range nodes {
		if unseen[start] {
			order = append(order, goRound(start, unseen)...)
		}
	}
	return order
}

// cutMerit favours the joint where chainage starts again, and then one between long sections.
func cutMerit(n *node) schema.Cm {
	if !n.isJoint() {
		return -1
	}
	before, after := n.in[0], n.out[0]
	merit := min(before.length(), after.length())
	back, hasBack := chainageAt(before, right)
	ahead, hasAhead := chainageAt(after, left)
	if hasBack && hasAhead {
		merit += abs(back - ahead)
	}
	return merit
}

func goRound(start *node, unseen map[*node]bool) []*node {
	at := map[*node]schema.Cm{start: 0}
	ring, girth := []*node{start}, schema.Cm(1)
	delete(unseen, start)
	reach := func(n *node, distance schema.Cm) {
		if known, ok := at[n]; ok {
			girth = max(girth, abs(known-distance))
		} else if unseen[n] {
			delete(unseen, n)
			at[n] = distance
			ring = append(ring, n)
		}
	}
	for i := 0; i < len(ring); i++ {
		for _, e := range ring[i].out {
			reach(e.right, at[ring[i]]+e.length())
		}
		for _, e := range ring[i].in {
			reach(e.left, at[ring[i]]-e.length())
		}
	}
	round := func(n *node) schema.Cm { return (at[n]%girth + girth) % girth }
	slices.SortStableFunc(ring, func(a, b *node) int { return cmp.Compare(round(a), round(b)) })
	return ring
}

// cut frees the right end of an edge. What it met keeps a stub, unless that is a plain joint.
func (g *graph) cut(e *edge) {
	met := e.right
	e.right = &node{resumes: met.out[0].section}
	if met.isJoint() {
		met.resumes = e.section
		return
	}
	stub := &edge{section: e.section, filler: true, left: &node{resumes: e.section}, right: met}
	if met.reverse == e {
		met.reverse = stub
	}
	g.edges = append(g.edges, stub)
}
