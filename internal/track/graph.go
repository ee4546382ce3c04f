// Package track is a line's layout as a graph that can be walked. The verifier must not use it.
package track

import "cbtcdata/schema"

// Heading is a section and the way a train runs along it, which is also the end that it runs toward.
type Heading struct {
	Section   *schema.Section
	Direction schema.Direction
}

// Reversed is the same section, run the other way.
func (h Heading) Reversed() Heading { return Heading{h.Section, h.Direction.Opposite()} }

// Into is how far a train on this heading has run in the section when it is at offset.
func (h Heading) Into(offset schema.Cm) schema.Cm {
	if h.Direction == schema.Up {
		return offset
	}
	return h.Section.Length - offset
}

// At is the place that a train on this heading has reached after running so far into the section.
func (h Heading) At(into schema.Cm) schema.Place {
	return schema.Place{Section: h.Section, Offset: h.Into(into)}
}

// Step is one way of leaving a section.
type Step struct {
	To       Heading
	Switch   *schema.Switch // the switch whose tip is passed, if any
	Position schema.Position
	Facing   bool // the toe is met first, T/CAMET 04011.1 5.3.2.3 a
}

// Graph holds the joints of a layout. Joints with errors are left out.
type Graph struct {
	steps    map[Heading][]Step
	legs     map[*schema.Switch][]Step
	crossing map[*schema.Section][]*schema.Section
	doubtful map[*schema.Section]bool
}

// Steps returns the ways on from the end of a section: none where the track ends,
// normal and then reverse at a facing switch, and otherwise one.
func (g *Graph) Steps(from Heading) []Step { return g.steps[from] }

// Legs returns the steps from a switch's toe, normal and then reverse, or nil if the switch has errors.
func (g *Graph) Legs(sw *schema.Switch) []Step { return g.legs[sw] }

// SwitchAt returns the switch whose toe is at this end of the section, or nil.
func (g *Graph) SwitchAt(section *schema.Section, end schema.Direction) *schema.Switch {
	if steps := g.steps[Heading{section, end}]; len(steps) == 2 {
		return steps[0].Switch
	}
	return nil
}

// Doubtful reports whether a section, or one of its joints, has an error.
func (g *Graph) Doubtful(section *schema.Section) bool { return g.doubtful[section] }

// Sound reports whether the whole layout is free of errors.
func (g *Graph) Sound() bool { return len(g.doubtful) == 0 }

func (g *Graph) doubt(sections ...*schema.Section) {
	for _, s := range sections {
		if s != nil {
			g.doubtful[s] = true
		}
	}
}
