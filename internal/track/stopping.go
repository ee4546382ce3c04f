package track

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// approach is how far in rear of a stop point, outside its own section, its balises are looked for.
const approach = 300 * schema.Metre

// StoppingBalise is a balise that a train reads as it draws up to a stop point.
type StoppingBalise struct {
	Balise   *schema.Balise
	Distance schema.Cm // from the balise to the stop point
}

// StoppingBalises returns, in the order a train meets them, the balises with stop_up or stop_down in rear of each stop point:
// all on its own section, and those within 300 m that are not on or behind another platform.
func StoppingBalises(line *schema.Line, graph *Graph) map[*schema.StopPoint][]StoppingBalise {
	index := withUse(line, "stop_")
	platforms := make(map[*schema.Section]bool, len(line.Platforms))
	for _, p := range line.Platforms {
		platforms[p.Section] = true
	}
	balises := make(map[*schema.StopPoint][]StoppingBalise, len(line.StopPoints))
	for _, stop := range line.StopPoints {
		var found []StoppingBalise
		collect := func(at reached, reach schema.Cm) {
			for _, b := range index[at.Reversed()] {
				if distance := at.distance + at.Into(b.Offset); distance >= 0 && distance <= reach {
					found = append(found, StoppingBalise{b, distance})
				}
			}
		}
		back := Heading{Section: stop.Section, Direction: stop.Direction.Opposite()}
		collect(reached{back, -back.Into(stop.Offset)}, stop.Section.Length)
		explore(graph, back, stop.Offset, approach, func(at reached) bool {
			if !platforms[at.Section] {
				collect(at, approach)
			}
			return !platforms[at.Section]
		})
		slices.SortStableFunc(found, func(a, b StoppingBalise) int { return cmp.Compare(b.Distance, a.Distance) })
		balises[stop] = found
	}
	return balises
}
