package track

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// withUse indexes the balises that have stop_up, wheel_down and the like by the
// heading that they serve, in the order in which a train on it meets them.
func withUse(line *schema.Line, prefix string) map[Heading][]*schema.Balise {
	index := map[Heading][]*schema.Balise{}
	for _, direction := range []schema.Direction{schema.Up, schema.Down} {
		use := schema.Use(prefix + string(direction))
		for _, b := range line.Balises {
			if !b.Broken() && slices.Contains(b.Uses, use) {
				h := Heading{Section: b.Section, Direction: direction}
				index[h] = append(index[h], b)
			}
		}
	}
	for h, balises := range index {
		slices.SortStableFunc(balises, func(a, b *schema.Balise) int { return cmp.Compare(h.Into(a.Offset), h.Into(b.Offset)) })
	}
	return index
}

// reached is a section ahead, and how far away its near end is.
type reached struct {
	Heading
	distance schema.Cm
}

// explore visits the sections beyond a point that begin within reach, nearest
// first and down both legs of a switch. It goes on past one if visit returns true.
func explore(graph *Graph, from Heading, offset, reach schema.Cm, visit func(reached) bool) {
	seen := map[Heading]bool{from: true}
	var queue []reached
	leave := func(r reached) {
		if distance := r.distance + r.Section.Length; distance <= reach {
			for _, step := range graph.Steps(r.Heading) {
				queue = append(queue, reached{step.To, distance})
			}
		}
		slices.SortStableFunc(queue, func(a, b reached) int { return cmp.Compare(a.distance, b.distance) })
	}
	for leave(reached{from, -from.Into(offset)}); len(queue) > 0; {
		next := queue[0]
		if queue = queue[1:]; seen[next.Heading] {
			continue
		}
		if seen[next.Heading] = true; visit(next) {
			leave(next)
		}
	}
}
