// Package layout is the verifier's own model of the track, and the two trains
// that it drives over it: one steered by the interlocking table ([Authority]),
// and one by a telegram alone ([Run]). It shares no code with the compiler.
package layout

import "cbtcdata/schema"

// Layout is the track as a train meets it: what lies beyond each end of each section. It is read-only.
type Layout map[*schema.Section]*linked

// linked is one section, with its two ways out.
type linked struct {
	*schema.Section
	upEnd, downEnd Joint
	BufferStops    []*schema.BufferStop
}

// Heading is a section and a way along it. Headings compare with ==.
type Heading struct {
	*linked
	Upward bool
}

// Joint is what a train meets on leaving a section.
type Joint struct {
	Next    Heading // over a facing switch, its normal leg
	Facing  *schema.Switch
	Reverse Heading // the facing switch's other leg

	Trailing *schema.Switch  // Next is its toe
	Leg      schema.Position // which of its legs the train leaves
}

// New links a line's sections. It takes a line with errors too, and leaves out what is missing.
func New(line *schema.Line) Layout {
	all := make([]linked, len(line.Sections))
	l := make(Layout, len(all))
	for i, section := range line.Sections {
		all[i].Section = section
		l[section] = &all[i]
	}
	for i := range all {
		for _, h := range all[i].headings() {
			h.Ahead().Next = l.enter(h.link(), h)
		}
	}
	for _, s := range line.Switches {
		l.addSwitch(s)
	}
	for _, stop := range line.BufferStops {
		if section := l[stop.Section]; section != nil {
			section.BufferStops = append(section.BufferStops, stop)
		}
	}
	return l
}

// enter finds the way into a section for a train that comes from a neighbour.
// The train keeps its direction if the links allow that, and otherwise it flips.
func (l Layout) enter(section *schema.Section, from Heading) Heading {
	into := Heading{l[section], from.Upward}
	if into.OnTrack() && into.Turned().link() != from.Section && into.link() == from.Section {
		return into.Turned()
	}
	return into
}

// addSwitch puts a switch at the end of its toe that names the normal leg.
func (l Layout) addSwitch(s *schema.Switch) {
	if l[s.Toe] == nil || l[s.Normal] == nil || l[s.Reverse] == nil {
		return
	}
	var toe, reverse Heading
	for _, h := range l[s.Toe].headings() {
		if h.link() != s.Normal || h.Ahead().Facing != nil {
			continue
		}
		// When both ends name the normal leg, take the one that the reverse leg joins without a flip.
		if leg := l.enter(s.Reverse, h); !toe.OnTrack() || (reverse.Upward != toe.Upward && leg.Upward == h.Upward) {
			toe, reverse = h, leg
		}
	}
	if !toe.OnTrack() {
		return
	}
	tip := toe.Ahead()
	if reverse == tip.Next { // one section is the whole of a balloon loop
		reverse = reverse.Turned()
	}
	tip.Facing, tip.Reverse = s, reverse
	tip.Next.Turned().Ahead().setTrailing(s, schema.Normal, toe.Turned())
	reverse.Turned().Ahead().setTrailing(s, schema.Reverse, toe.Turned())
}

func (j *Joint) setTrailing(s *schema.Switch, leg schema.Position, toe Heading) {
	j.Trailing, j.Leg, j.Next = s, leg, toe
}

// Heading is the way up or down a section.
func (l Layout) Heading(section *schema.Section, upward bool) Heading {
	return Heading{l[section], upward}
}

// HeadingOf is the way in which trains meet a signal.
func (l Layout) HeadingOf(signal *schema.Signal) Heading {
	return l.Heading(signal.Section, signal.Direction == schema.Up)
}

// maxSteps is more than any authority needs: its approach, two routes and
// overlap can each run over every section once in each direction.
func (l Layout) maxSteps() int { return 8*len(l) + 1 }

func (s *linked) headings() [2]Heading { return [2]Heading{{s, true}, {s, false}} }

// OnTrack is false beyond the end of the track, where a heading has no section.
func (h Heading) OnTrack() bool { return h.linked != nil }

// Turned is the other way along the same section.
func (h Heading) Turned() Heading { return Heading{h.linked, !h.Upward} }

// link is the neighbour that the section's row names ahead.
func (h Heading) link() *schema.Section {
	if h.Upward {
		return h.Up
	}
	return h.Down
}

// Ahead is the joint by which a train leaves the section.
func (h Heading) Ahead() *Joint {
	if h.Upward {
		return &h.upEnd
	}
	return &h.downEnd
}

// Along turns an offset into a distance from the end where the train comes in, and back.
func (h Heading) Along(offset schema.Cm) schema.Cm {
	if h.Upward {
		return offset
	}
	return h.Length - offset
}

// Beyond is where a train goes next, with any facing switch in this position.
func (h Heading) Beyond(position schema.Position) Heading {
	j := h.Ahead()
	if j.Facing != nil && position == schema.Reverse {
		return j.Reverse
	}
	return j.Next
}

// stopJustBeyond returns a buffer stop on the joint ahead that is typed in the next section, or nil.
func (h Heading) stopJustBeyond() *schema.BufferStop {
	for _, next := range [...]Heading{h.Ahead().Next, h.Ahead().Reverse} {
		if !next.OnTrack() {
			continue
		}
		for _, stop := range next.BufferStops {
			if next.Along(stop.Offset) == 0 {
				return stop
			}
		}
	}
	return nil
}

// LeavesDetection reports whether the track ends ahead, or the detection
// section does. With no position, either leg of a facing switch will do.
func (h Heading) LeavesDetection(position schema.Position) bool {
	if position == "" {
		return h.LeavesDetection(schema.Normal) || h.LeavesDetection(schema.Reverse)
	}
	next := h.Beyond(position)
	return !next.OnTrack() || next.Detection != h.Detection
}

// PlaceText reads "A2 + 200 m".
func PlaceText(p schema.Place) string { return p.Section.Name + " + " + p.Offset.String() }
