package linegen

import "slices"

// heading is a train in a section running toward one end; it also names that end.
type heading struct {
	section *section
	way     way
}

func (h heading) turned() heading { return heading{h.section, h.way.opposite()} }

// before is the place some way short of the end ahead.
func (h heading) before(short cm) place {
	if h.way == up {
		return place{h.section, h.section.length - short}
	}
	return place{h.section, short}
}

// left is how far the end ahead is from an offset.
func (h heading) left(offset cm) cm { return h.before(offset).offset }

// setting is a switch and how it lies.
type setting struct {
	turnout *turnout
	reverse bool
}

// move is a step into a section, over a switch unless via.turnout is nil.
type move struct {
	heading
	via    setting
	facing bool
}

// moves returns the steps out of the end ahead: none, one, or the normal and reverse of a facing switch.
func (h heading) moves() []move {
	j := h.section.joints[h.way]
	if j == nil {
		return nil
	}
	from := slices.Index(j.ends, h)
	switch {
	case j.turnout == nil:
		return []move{{heading: j.ends[1-from].turned()}}
	case from > 0:
		return []move{{heading: j.ends[0].turned(), via: setting{j.turnout, from == 2}}}
	}
	return []move{
		{heading: j.ends[1].turned(), via: setting{j.turnout, false}, facing: true},
		{heading: j.ends[2].turned(), via: setting{j.turnout, true}, facing: true},
	}
}

// atBoundary reports whether the detection section ends at the end ahead, however a switch there lies.
func (h heading) atBoundary() bool {
	return !slices.ContainsFunc(h.moves(), func(m move) bool { return m.section.detection == h.section.detection })
}

// reaches reports whether a section starts within some distance of the end ahead, however the switches lie.
func (h heading) reaches(s *section, within cm) bool {
	return within >= 0 && slices.ContainsFunc(h.moves(), func(m move) bool {
		return m.section == s || m.reaches(s, within-m.section.length)
	})
}

// toBoundary runs to the end of the detection section, h's own section included.
// It fails at a facing switch, where that end is not one place.
func (h heading) toBoundary() (path, bool) {
	p := path{{heading: h}}
	for !p.last().atBoundary() {
		next := p.last().moves()
		if len(next) > 1 || p.visits(next[0].section) {
			return nil, false
		}
		p = append(p, next[0])
	}
	return p, true
}

// path is whole sections, in the order run.
type path []move

func (p path) last() heading { return p[len(p)-1].heading }

func (p path) length() cm {
	var sum cm
	for _, m := range p {
		sum += m.section.length
	}
	return sum
}

func (p path) visits(s *section) bool {
	return slices.ContainsFunc(p, func(m move) bool { return m.section == s })
}

func (p path) hasBuffer() bool {
	return slices.ContainsFunc(p, func(m move) bool { return m.section.buffer != nil })
}

// detections lists the detection sections entered, again if one is entered again.
func (p path) detections() []*label {
	entered := make([]*label, len(p))
	for i, m := range p {
		entered[i] = m.section.detection
	}
	return slices.Compact(entered)
}

// simple reports whether the path enters no section and no detection section twice.
func (p path) simple() bool {
	for i, m := range p {
		if p[:i].visits(m.section) {
			return false
		}
	}
	entered := p.detections()
	for i, detection := range entered {
		if slices.Contains(entered[:i], detection) {
			return false
		}
	}
	return true
}

// explore calls visit with each simple path that carries on from lead, and goes further while it returns true.
func explore(lead path, visit func(onward path) bool) {
	var extend func(whole path)
	extend = func(whole path) {
		for _, next := range whole.last().moves() {
			longer := append(slices.Clip(whole), next)
			if longer.simple() && visit(longer[len(lead):]) {
				extend(longer)
			}
		}
	}
	extend(lead)
}

// rear finds the place some way behind a signal, from which a train reaches it over no facing switch.
// It stops short where it can go no further, and never on a section's end. pick chooses among the legs of a switch.
// The path runs from that place's section to the signal's.
func (s *signal) rear(distance cm, pick func(legs int) int) (place, path) {
	back := s.heading().turned()
	distance += s.heading().left(s.offset)
	approach := path{{heading: s.heading()}}
	for distance >= back.section.length {
		moves := back.moves()
		if len(moves) == 0 {
			break
		}
		next := moves[pick(len(moves))]
		facesTrain := next.via.turnout != nil && !next.facing
		if facesTrain || next.section.buffer != nil || approach.visits(next.section) {
			break
		}
		distance -= back.section.length
		approach[0].via = next.via
		back = next.heading
		approach = slices.Insert(approach, 0, move{heading: back.turned()})
	}
	return back.turned().before(min(max(distance, 1), back.section.length-1)), approach
}
