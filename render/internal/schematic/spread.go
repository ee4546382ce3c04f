package schematic

import (
	"math"
	"slices"
)

// spread gives every node its x: as far left as the widths allow, with the main tracks in step.
func (g *graph) spread() {
	placed := make(map[*node]bool, len(g.nodes))
	front := 0
	for i := 0; i < len(g.nodes); {
		var abreast []*node
		for along := g.nodes[i].along; i < len(g.nodes) && g.nodes[i].along == along; i++ {
			n := g.nodes[i]
			follow(n, placed)
			if n.abreast {
				abreast = append(abreast, n)
				if placed[n] {
					front = max(front, n.x)
				}
			}
		}
		for _, n := range abreast {
			n.x, placed[n] = front, true
		}
	}
	// What hangs from the tracks on its right is drawn up to them, and so on by turns.
	for before := -1; before < len(placed) && len(placed) < len(g.nodes); {
		before = len(placed)
		for _, n := range slices.Backward(g.nodes) {
			precede(n, placed)
		}
		for _, n := range g.nodes {
			follow(n, placed)
		}
	}
	for _, r := range g.runs {
		r.shareSlack()
	}
}

// follow places a node just right of the placed nodes that lead to it, if there are any.
func follow(n *node, placed map[*node]bool) {
	x := math.MinInt
	for _, e := range n.in {
		if placed[e.left] {
			x = max(x, e.left.x+e.width())
		}
	}
	if x != math.MinInt && !placed[n] {
		n.x, placed[n] = x, true
	}
}

// precede is follow, from the right.
func precede(n *node, placed map[*node]bool) {
	x := math.MaxInt
	for _, e := range n.out {
		if placed[e.right] {
			x = min(x, e.right.x-e.width())
		}
	}
	if x != math.MaxInt && !placed[n] {
		n.x, placed[n] = x, true
	}
}

// shareSlack moves free joints so that spare width does not all fall to the last section before a switch.
func (r *run) shareSlack() {
	start := 0
	for i, e := range r.edges {
		if e.right.isJoint() && !e.right.abreast {
			continue
		}
		stretch := r.edges[start : i+1]
		slack := e.right.x - stretch[0].left.x
		for _, s := range stretch {
			slack -= s.width()
		}
		for _, s := range stretch[:len(stretch)-1] {
			s.right.x = s.left.x + s.width() + slack/len(stretch)
		}
		start = i + 1
	}
}
