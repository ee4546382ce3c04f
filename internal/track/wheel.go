package track

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// wheelSlack is how far past the greatest spacing two balises are still taken for one badly spaced pair.
const wheelSlack = 1000 * schema.Metre

// WheelPair is two wheel-calibration balises that a train meets in turn.
type WheelPair struct {
	First, Second *schema.Balise
	Direction     schema.Direction // of the train at First
	Spacing       schema.Cm        // along the track
	WellSpaced    bool             // within the profile's limits
}

// WheelBalise is a balise in its role for one direction.
type WheelBalise struct {
	Balise    *schema.Balise
	Direction schema.Direction
}

// neighbours is a pair that might be made.
type neighbours struct {
	first, second WheelBalise
	spacing       schema.Cm
}

// WheelPairs pairs the wheel-calibration balises, in order of their names, and returns those left alone.
func WheelPairs(line *schema.Line, graph *Graph) (pairs []WheelPair, alone []WheelBalise) {
	all, candidates := wheelNeighbours(line, graph)
	slices.SortStableFunc(candidates, func(a, b neighbours) int { return cmp.Compare(a.spacing, b.spacing) })
	paired := map[WheelBalise]bool{}
	pair := func(wellSpaced, mayShare bool) {
		for _, c := range candidates {
			fits := c.spacing >= line.Profile.WheelSpacingMin && c.spacing <= line.Profile.WheelSpacingMax
			free := !paired[c.first] && !paired[c.second] || mayShare && paired[c.first] != paired[c.second]
			if fits == wellSpaced && free {
				paired[c.first], paired[c.second] = true, true
				pairs = append(pairs, WheelPair{c.first.Balise, c.second.Balise, c.first.Direction, c.spacing, fits})
			}
		}
	}
	pair(true, false)
	pair(true, true) // a third in a row, or one on the other leg of a switch
	pair(false, false)
	slices.SortFunc(pairs, func(a, b WheelPair) int {
		return cmp.Or(cmp.Compare(a.First.Name, b.First.Name), cmp.Compare(a.Second.Name, b.Second.Name), cmp.Compare(b.Direction, a.Direction))
	})
	return pairs, slices.DeleteFunc(all, func(w WheelBalise) bool { return paired[w] })
}

// wheelNeighbours lists every wheel-calibration balise, and the next one on each way ahead of it.
func wheelNeighbours(line *schema.Line, graph *Graph) (all []WheelBalise, found []neighbours) {
	index, reach := withUse(line, "wheel_"), line.Profile.WheelSpacingMax+wheelSlack
	for _, section := range line.Sections {
		for _, direction := range []schema.Direction{schema.Up, schema.Down} {
			h := Heading{Section: section, Direction: direction}
			for i, b := range index[h] {
				first := WheelBalise{b, direction}
				all = append(all, first)
				meet := func(next *schema.Balise, at reached) {
					if spacing := at.distance + at.Into(next.Offset); spacing <= reach && next != b {
						found = append(found, neighbours{first, WheelBalise{next, at.Direction}, spacing})
					}
				}
				if i+1 < len(index[h]) {
					meet(index[h][i+1], reached{h, -h.Into(b.Offset)})
					continue
				}
				explore(graph, h, b.Offset, reach, func(at reached) bool {
					ahead := index[at.Heading]
					if len(ahead) > 0 {
						meet(ahead[0], at)
					}
					return len(ahead) == 0
				})
			}
		}
	}
	return all, found
}
