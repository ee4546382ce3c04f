package schematic

import "cbtcdata/schema"

// graph is the layout as it is drawn: every edge runs from left to right.
type graph struct {
	nodes []*node
	edges []*edge
	runs  []*run
	of    map[*schema.Section]*edge
}

// node is a joint, a switch tip, the end of a track, or a bend, where two edges end on the same side.
type node struct {
	in, out []*edge
	tip     *schema.Switch
	reverse *edge           // of the tip
	resumes *schema.Section // where the track goes on, at the cut in a ring
	run     *run            // the one that passes straight through, or ends here

	along   schema.Cm // a common measure of all tracks; grows along every edge
	abreast bool      // x keeps the order of along with every other such node
	x       int
}

// edge is a section, or a filler: a piece of no length that joins a section to a tip it cannot reach directly.
type edge struct {
	section     *schema.Section
	left, right *node
	filler      bool
	fillers     [2]*edge // that continue the section at its left and right, around a bend
	run         *run

	items     []item
	platforms []*schema.Platform
	margin    [2]int // kept free of symbols at each end of the level part
	level     int    // the least width of the level part
	slope     [2]int // the width of the slope at each end
}

// The two sides of an edge, as indexes.
const (
	left = iota
	right
)

func sideOf(end schema.Direction) int {
	if end == schema.Up {
		return right
	}
	return left
}

func (e *edge) end(side int) *node {
	if side == right {
		return e.right
	}
	return e.left
}

func (e *edge) setEnd(side int, n *node) {
	if side == right {
		e.right = n
	} else {
		e.left = n
	}
}

func (e *edge) length() schema.Cm {
	if e.filler {
		return 0
	}
	return e.section.Length
}

func (e *edge) width() int { return e.slope[left] + e.level + e.slope[right] }

func (n *node) isBend() bool  { return n.tip == nil && (len(n.in) == 2 || len(n.out) == 2) }
func (n *node) isJoint() bool { return len(n.in) == 1 && len(n.out) == 1 }
func (n *node) isEnd() bool   { return len(n.in)+len(n.out) == 1 }

func (n *node) edges() []*edge { return append(n.in[:len(n.in):len(n.in)], n.out...) }

// straight returns the edge on one side of the node that is not a reverse leg.
func (n *node) straight(side int) *edge {
	edges := n.in
	if side == right {
		edges = n.out
	}
	for _, e := range edges {
		if e != n.reverse {
			return e
		}
	}
	return nil
}

// port is one end of a section.
type port struct {
	section *schema.Section
	end     schema.Direction
}

// joiner joins section ends, each at most once.
type joiner struct {
	*graph
	joined map[port]bool
}

func newGraph(line *schema.Line) *graph {
	g := &graph{of: make(map[*schema.Section]*edge, len(line.Sections))}
	for _, section := range line.Sections {
		g.of[section] = &edge{section: section, left: &node{}, right: &node{}}
		g.edges = append(g.edges, g.of[section])
	}
	j := joiner{g, map[port]bool{}}
	for _, s := range line.Switches {
		j.joinSwitch(s)
	}
	for _, section := range line.Sections {
		j.joinPlain(port{section, schema.Up})
		j.joinPlain(port{section, schema.Down})
	}
	g.collectNodes()
	return g
}

// answer finds the free end of section that names from's section, trying first the one that keeps the direction.
func (j joiner) answer(from port, section *schema.Section) (port, bool) {
	for _, end := range []schema.Direction{from.end.Opposite(), from.end} {
		if p := (port{section, end}); section != nil && p != from && !j.joined[p] && section.Link(end) == from.section {
			return p, true
		}
	}
	return port{}, false
}

func (j joiner) joinPlain(from port) {
	if to, ok := j.answer(from, from.section.Link(from.end)); ok && !j.joined[from] {
		j.of[to.section].setEnd(sideOf(to.end), j.of[from.section].end(sideOf(from.end)))
		j.joined[from], j.joined[to] = true, true
	}
}

// toeEnd finds the end of the toe at which the switch stands.
func (j joiner) toeEnd(s *schema.Switch) (toe port, ok bool) {
	if s.Toe == nil || s.Normal == nil || s.Reverse == nil {
		return port{}, false
	}
	for _, end := range []schema.Direction{schema.Up, schema.Down} {
		p := port{s.Toe, end}
		if !j.joined[p] && s.Toe.Link(end) == s.Normal && (!ok || s.Reverse.Link(end.Opposite()) == s.Toe) {
			toe, ok = p, true
		}
	}
	return toe, ok
}

func (j joiner) joinSwitch(s *schema.Switch) {
	toe, ok := j.toeEnd(s)
	if !ok {
		return
	}
	j.joined[toe] = true
	tip := j.of[s.Toe].end(sideOf(toe.end))
	tip.tip = s
	j.joinLeg(toe, tip, s.Normal)
	tip.reverse = j.joinLeg(toe, tip, s.Reverse)
}

// joinLeg returns the edge that meets the tip. A leg that runs against its toe gets a filler and a bend.
func (j joiner) joinLeg(toe port, tip *node, section *schema.Section) *edge {
	leg, ok := j.answer(toe, section)
	if !ok {
		return nil
	}
	j.joined[leg] = true
	e, side := j.of[section], sideOf(leg.end)
	if leg.end != toe.end {
		e.setEnd(side, tip)
		return e
	}
	filler := &edge{section: section, filler: true}
	filler.setEnd(side, e.end(side))
	filler.setEnd(1-side, tip)
	e.fillers[side] = filler
	j.edges = append(j.edges, filler)
	return filler
}

// collectNodes lists the nodes and their edges afresh.
func (g *graph) collectNodes() {
	g.nodes = nil
	for _, e := range g.edges {
		e.left.in, e.left.out, e.right.in, e.right.out = nil, nil, nil, nil
	}
	note := func(n *node) {
		if len(n.in)+len(n.out) == 0 {
			g.nodes = append(g.nodes, n)
		}
	}
	for _, e := range g.edges {
		note(e.left)
		e.left.out = append(e.left.out, e)
		note(e.right)
		e.right.in = append(e.right.in, e)
	}
}

// sweep takes nodes from left to right, each after all that lead to it. It stalls at a ring.
type sweep struct {
	waiting map[*node]int
	order   []*node
	next    int
}

func (g *graph) newSweep() *sweep {
	s := &sweep{waiting: make(map[*node]int, len(g.nodes))}
	for _, n := range g.nodes {
		if s.waiting[n] = len(n.in); len(n.in) == 0 {
			s.order = append(s.order, n)
		}
	}
	s.advance()
	return s
}

func (s *sweep) advance() {
	for ; s.next < len(s.order); s.next++ {
		for _, e := range s.order[s.next].out {
			if s.waiting[e.right]--; s.waiting[e.right] == 0 {
				s.order = append(s.order, e.right)
			}
		}
	}
}
