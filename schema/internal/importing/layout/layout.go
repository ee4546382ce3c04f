// Package layout is the track as an import walks it, to propose what a source leaves out.
// It may be faulty, and shares nothing with the check that then judges the proposals.
package layout

import "slices"

// Layout is the usable part of a line, with distances in cm.
type Layout struct {
	Sections    map[string]*Section
	Signals     map[string]*Signal
	Balises     map[string]*Balise
	BufferStops map[string]Place
}

// Section is a track section.
type Section struct {
	Name, Detection string
	Length          int64
	Up, Down        *Section
	ToeOf           []*Switch
	Signals         []*Signal
	BufferStops     []int64
}

// Switch is a switch, as its toe holds it.
type Switch struct {
	Name            string
	Normal, Reverse *Section
}

// Place is a point, measured from its section's down end.
type Place struct {
	Section *Section
	Offset  int64
}

// Signal is a signal where its mast stands.
type Signal struct {
	Name string
	Heading
	Offset                 int64
	StartsTrain, EndsTrain bool // some train route does so here
}

// Balise is a balise, with the signal that its source gives it.
type Balise struct {
	Place
	Signal *Signal
}

// Heading is a section and a direction along it.
type Heading struct {
	Section *Section
	Up      bool
}

// Reversed is the other way along the section.
func (h Heading) Reversed() Heading { return Heading{h.Section, !h.Up} }

// Into is how far a train has run in the section on reaching an offset. It is also the offset reached after running so far.
func (h Heading) Into(offset int64) int64 {
	if h.Up {
		return offset
	}
	return h.Section.Length - offset
}

func (h Heading) next() *Section {
	if h.Up {
		return h.Section.Up
	}
	return h.Section.Down
}

// Step is a move into the next section.
type Step struct {
	To      Heading
	Switch  *Switch // the one passed, if any
	Reverse bool
}

// Steps returns the ways on from the end of the section: two at a facing switch, normal first.
func (h Heading) Steps() []Step {
	next := h.next()
	if next == nil {
		return nil
	}
	for _, sw := range h.Section.ToeOf {
		if sw.Normal == next {
			return []Step{{To: h.enter(next, h.Section), Switch: sw}, {To: h.enter(sw.Reverse, h.Section), Switch: sw, Reverse: true}}
		}
	}
	for _, sw := range next.ToeOf {
		if sw.Normal == h.Section || sw.Reverse == h.Section {
			return []Step{{To: h.enter(next, sw.Normal), Switch: sw, Reverse: sw.Reverse == h.Section}}
		}
	}
	return []Step{{To: h.enter(next, h.Section)}}
}

// enter gives the heading in a section that is entered at its end which names by. Where like ends meet, up becomes down.
func (h Heading) enter(section, by *Section) Heading {
	on := Heading{section, h.Up}
	if on.Reversed().next() != by && on.next() == by {
		return on.Reversed()
	}
	return on
}

// Path is a run through whole sections.
type Path []Step

// End is the path's last heading.
func (p Path) End() Heading { return p[len(p)-1].To }

// Index finds a heading in the path, or gives -1.
func (p Path) Index(h Heading) int {
	return slices.IndexFunc(p, func(s Step) bool { return s.To == h })
}

// Length is that of all its sections.
func (p Path) Length() (total int64) {
	for _, step := range p {
		total += step.To.Section.Length
	}
	return total
}

// Detections lists the detection sections that it runs through, each once.
func (p Path) Detections() (names []string) {
	for _, step := range p {
		if name := step.To.Section.Detection; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// EndsAtBoundary reports whether the path ends where its detection section or the track does.
func (p Path) EndsAtBoundary() bool {
	steps := p.End().Steps()
	return len(steps) == 0 || slices.ContainsFunc(steps, func(s Step) bool { return s.To.Section.Detection != p.End().Section.Detection })
}

// Plain yields the headings from h on, with the distance from the start of h to the start of each,
// until the track ends, divides or comes round.
func (h Heading) Plain(yield func(distance int64, at Heading) bool) {
	seen := map[Heading]bool{}
	for distance := int64(0); !seen[h] && yield(distance, h); {
		steps := h.Steps()
		if len(steps) != 1 {
			return
		}
		seen[h], distance, h = true, distance+h.Section.Length, steps[0].To
	}
}
