package track

import "cbtcdata/schema"

// Crossing returns the sections that one crosses at a diamond: those that either row states, and those of a scissors.
func (g *Graph) Crossing(section *schema.Section) []*schema.Section { return g.crossing[section] }

func (g *Graph) cross(one, other []*schema.Section) {
	for _, a := range one {
		for _, b := range other {
			g.crossing[a], g.crossing[b] = append(g.crossing[a], b), append(g.crossing[b], a)
		}
	}
}

// link is plain track from a leg of one switch to a leg of the next.
type link struct {
	sections []*schema.Section
	to       *schema.Switch
	toLeg    schema.Position
}

// linkFrom follows a leg to the next switch, and returns no switch unless that is a trailing one.
func (g *Graph) linkFrom(leg Step) link {
	sections := []*schema.Section{leg.To.Section}
	for on := g.Steps(leg.To); len(on) == 1; on = g.Steps(on[0].To) {
		if on[0].Switch != nil {
			return link{sections, on[0].Switch, on[0].Position}
		}
		sections = append(sections, on[0].To.Section)
	}
	return link{}
}

// findDiamonds adds the diamond of each scissors to those stated. When two switches each lead straight to the same
// two others, two of the four links must cross: the crossovers, which join the reverse legs.
func (g *Graph) findDiamonds(line *schema.Line) {
	for _, s := range line.Sections {
		if s.Crosses != nil {
			g.cross([]*schema.Section{s}, s.Crosses)
		}
	}
	type ends struct{ normal, reverse *schema.Switch }
	crossovers := map[ends]link{}
	for _, sw := range line.Switches {
		legs := g.Legs(sw)
		if legs == nil {
			continue
		}
		reverse := g.linkFrom(legs[1])
		if reverse.toLeg != schema.Reverse {
			continue
		}
		normal := g.linkFrom(legs[0])
		if other, found := crossovers[ends{reverse.to, normal.to}]; found && !g.anyCrossing(normal, reverse, other) {
			g.cross(reverse.sections, other.sections)
		}
		crossovers[ends{normal.to, reverse.to}] = reverse
	}
}

// anyCrossing reports whether a diamond is known on these links already. In a double slip it is on the normal ones.
func (g *Graph) anyCrossing(links ...link) bool {
	for _, l := range links {
		for _, s := range l.sections {
			if g.crossing[s] != nil {
				return true
			}
		}
	}
	return false
}
