package verify

import "cbtcdata/schema"

// yard is the layout as a train meets it: what lies beyond each end of each section.
type yard map[*schema.Section]*rails

// rails is one section, with its two ways out.
type rails struct {
	*schema.Section
	upEnd, downEnd joint
	stops          []*schema.BufferStop
}

// heading is a section and a way along it. Its rails are nil off the track.
type heading struct {
	*rails
	up bool
}

// joint is what a train meets on leaving a section.
type joint struct {
	next    heading // over a facing switch, its normal leg
	facing  *schema.Switch
	reverse heading // the facing switch's other leg

	trailing *schema.Switch  // next is its toe
	leg      schema.Position // which of its legs the train leaves
}

func newYard(line *schema.Line) yard {
	all := make([]rails, len(line.Sections))
	y := make(yard, len(all))
	for i, section := range line.Sections {
		all[i].Section = section
		y[section] = &all[i]
	}
	for i := range all {
		for _, h := range all[i].headings() {
			h.ahead().next = y.enter(h.link(), h)
		}
	}
	for _, s := range line.Switches {
		y.lay(s)
	}
	for _, stop := range line.BufferStops {
		if r := y[stop.Section]; r != nil {
			r.stops = append(r.stops, stop)
		}
	}
	return y
}

// enter finds the way into a section for a train that comes from a neighbour.
// The train keeps its direction if the links allow that, and otherwise it flips.
func (y yard) enter(section *schema.Section, from heading) heading {
	into := heading{y[section], from.up}
	if into.rails != nil && into.turned().link() != from.Section && into.link() == from.Section {
		return into.turned()
	}
	return into
}

// lay puts a switch at the end of its toe that names the normal leg.
func (y yard) lay(s *schema.Switch) {
	if y[s.Toe] == nil || y[s.Normal] == nil || y[s.Reverse] == nil {
		return
	}
	var toe, reverse heading
	for _, h := range y[s.Toe].headings() {
		if h.link() != s.Normal || h.ahead().facing != nil {
			continue
		}
		// When both ends name the normal leg, take the one that the reverse leg joins without a flip.
		if leg := y.enter(s.Reverse, h); toe.rails == nil || (reverse.up != toe.up && leg.up == h.up) {
			toe, reverse = h, leg
		}
	}
	if toe.rails == nil {
		return
	}
	tip := toe.ahead()
	if reverse == tip.next { // one section is the whole of a balloon loop
		reverse = reverse.turned()
	}
	tip.facing, tip.reverse = s, reverse
	tip.next.turned().ahead().trail(s, schema.Normal, toe.turned())
	reverse.turned().ahead().trail(s, schema.Reverse, toe.turned())
}

func (j *joint) trail(s *schema.Switch, leg schema.Position, toe heading) {
	j.trailing, j.leg, j.next = s, leg, toe
}

func (y yard) headingOf(signal *schema.Signal) heading {
	return heading{y[signal.Section], signal.Direction == schema.Up}
}

func (r *rails) headings() [2]heading { return [2]heading{{r, true}, {r, false}} }

func (h heading) turned() heading { return heading{h.rails, !h.up} }

// link is the neighbour that the section's row names ahead.
func (h heading) link() *schema.Section {
	if h.up {
		return h.Up
	}
	return h.Down
}

func (h heading) ahead() *joint {
	if h.up {
		return &h.upEnd
	}
	return &h.downEnd
}

// along turns an offset into a distance from the end where the train comes in, and back.
func (h heading) along(offset schema.Cm) schema.Cm {
	if h.up {
		return offset
	}
	return h.Length - offset
}

// beyond is where a train goes next, with any facing switch in this position.
func (h heading) beyond(position schema.Position) heading {
	j := h.ahead()
	if j.facing != nil && position == schema.Reverse {
		return j.reverse
	}
	return j.next
}

// stopJustBeyond returns a buffer stop on the joint ahead that is typed in the next section, or nil.
func (h heading) stopJustBeyond() *schema.BufferStop {
	for _, next := range [...]heading{h.ahead().next, h.ahead().reverse} {
		if next.rails == nil {
			continue
		}
		for _, stop := range next.stops {
			if next.along(stop.Offset) == 0 {
				return stop
			}
		}
	}
	return nil
}

// leavesDetection reports whether the track ends ahead, or the detection
// section does. With no position, either leg of a facing switch will do.
func (h heading) leavesDetection(position schema.Position) bool {
	if position == "" {
		return h.leavesDetection(schema.Normal) || h.leavesDetection(schema.Reverse)
	}
	next := h.beyond(position)
	return next.rails == nil || next.Detection != h.Detection
}
