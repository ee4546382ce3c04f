package survey

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// Planned is one measurement of a full survey: the distance along the track to a place from a neighbouring one.
type Planned struct {
	Name, From          string // as a survey writes them
	Kind                text.Text
	Place               schema.Place // of Name
	Distance, Tolerance schema.Cm
}

// planning chooses what each place is measured from.
type planning struct {
	*Site
	joints   map[schema.Place]*place
	measured map[*place]bool
	pairs    map[[2]*place]bool
	planned  []Planned
}

// Plan lists measurements that fix every place and every length: from each counter or tip to the next, and to each
// other place from the nearer of those. They go by section, and up each.
func (s *Site) Plan() []Planned {
	p := &planning{Site: s, joints: map[schema.Place]*place{}, measured: map[*place]bool{}, pairs: map[[2]*place]bool{}}
	for _, joint := range s.places {
		if joint.isJoint() && !joint.unlisted {
			p.joints[joint.at.point()] = joint
		}
	}
	for _, section := range s.line.Sections {
		up := s.layout.Heading(section, true)
		from, to := p.jointAhead(up.Turned(), 0), p.jointAhead(up, 0)
		if p.measured[to] && !p.measured[from] {
			from, to = to, from
		}
		if !p.pairs[[2]*place{to, from}] {
			p.add(from, to)
		}
	}
	for _, to := range s.places {
		if !p.measured[to] && !to.unlisted {
			p.add(p.reference(to), to)
		}
	}
	slices.SortStableFunc(p.planned, func(a, b Planned) int {
		return cmp.Or(cmp.Compare(a.Place.Section.Name, b.Place.Section.Name), cmp.Compare(a.Place.Offset, b.Place.Offset))
	})
	return p.planned
}

// jointAhead is nil where the track ends behind a buffer stop.
func (p *planning) jointAhead(h layout.Heading, offset schema.Cm) *place {
	at, _ := p.runUntil(h, offset, func(h layout.Heading) bool { return p.joints[exitOf(h).point()] != nil })
	return p.joints[at.point()]
}

// reference is the nearer counter or tip beside a place, or on a track with none, any other place.
func (p *planning) reference(to *place) (nearest *place) {
	candidates := []*place{p.joints[to.at.point()], p.jointAhead(to.at.Heading, to.at.offset), p.jointAhead(to.at.Turned(), to.at.offset)}
	for _, next := range [...]layout.Heading{to.at.Ahead().Next, to.at.Turned().Ahead().Next} {
		if to.isJoint() && next.OnTrack() {
			candidates = append(candidates, p.jointAhead(next, next.Along(0)))
		}
	}
	for _, among := range [...][]*place{candidates, p.places} {
		var least schema.Cm
		for _, from := range among {
			if from == nil || from == to || from.unlisted {
				continue
			}
			if w, found := wayBetween(from.at, to.at); found && (nearest == nil || w.length < least) {
				nearest, least = from, w.length
			}
		}
		if nearest != nil {
			break
		}
	}
	return nearest
}

func (p *planning) add(from, to *place) {
	if from == nil || to == nil || from == to || p.pairs[[2]*place{from, to}] {
		return
	}
	w, found := wayBetween(from.at, to.at)
	if !found {
		return
	}
	p.measured[to], p.pairs[[2]*place{from, to}] = true, true
	p.planned = append(p.planned, Planned{
		Name: p.spelling(to), From: p.spelling(from), Kind: to.kind.words(), Place: to.design, Distance: w.length, Tolerance: to.tolerance,
	})
}
