package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
)

// placeWrong gives each remaining telegram the state that it is closest to.
// The surest choose first, and a state that is taken is less attractive.
func (m *matching) placeWrong() {
	type candidate struct {
		match *match
		gap   gap
	}
	var wrong []candidate
	for i := range m.matches {
		if v := &m.matches[i]; v.state != nil {
			v.state.hasTelegram = true
		} else if v.sameAs == nil {
			_, g := m.closest(v.received)
			wrong = append(wrong, candidate{v, g})
		}
	}
	slices.SortStableFunc(wrong, func(a, b candidate) int { return a.gap.compare(b.gap) })
	chosen := make(map[*received]*state, len(wrong))
	for _, w := range wrong {
		s, _ := m.closest(w.match.received)
		chosen[w.match.received], s.hasTelegram = s, true
	}
	for i := range m.matches {
		if v := &m.matches[i]; v.state == nil {
			v.state = chosen[cmp.Or(v.sameAs, v.received)]
		}
	}
	if !m.numberedInSequence() {
		for i := range m.states {
			s := &m.states[i]
			s.hasTelegram = s.hasTelegram || m.hasTwin(s, func(twin *state) bool { return twin.hasTelegram })
		}
	}
}

// gap is how unlike a state a telegram is.
type gap struct {
	points   int
	distance telegram.Cm // between the two ends of authority; it settles ties
}

func (g gap) compare(other gap) int {
	return cmp.Or(cmp.Compare(g.points, other.points), cmp.Compare(g.distance, other.distance))
}

// What counts towards a gap. An aspect or the path outweighs all the distances together, so an authority that is merely
// short stays with its own route. A state that has a telegram yields to a free one that differs in nothing but an aspect.
const (
	pathPoints  = 20
	takenPoints = 15
	markPoints  = 8 // where the routes end, or the flag of a default telegram
	fieldPoints = 3
	countPoints = 2 // M_MCOUNT is only a hint, as vendors choose their own
)

func (m *matching) closest(r *received) (*state, gap) {
	var best *state
	var least gap
	for i := range m.states {
		s := &m.states[i]
		var g gap
		if r.legible() {
			g = gapBetween(r.says.Common, s.common)
		} else if r.says.Common != nil && !sameCommon(r.says.Common, s.common) {
			g.points = markPoints // damaged bits are weak evidence
		}
		if s.hasTelegram {
			g.points += takenPoints
		}
		if int(r.says.MCount) != s.count(m.line.Profile.MCount) {
			g.points += countPoints
		}
		if best == nil || g.compare(least) < 0 {
			best, least = s, g
		}
	}
	return best, least
}

func gapBetween(found, want *telegram.Common) gap {
	if found == nil || want == nil {
		return gap{}
	}
	g := gap{distance: max(found.Distance-want.Distance, want.Distance-found.Distance)}
	add := func(points int, differences ...bool) {
		for _, differs := range differences {
			if differs {
				g.points += points
			}
		}
	}
	add(pathPoints, !sameLamp(found.Aspect, want.Aspect), !sameLamp(found.AspectPre, want.AspectPre), diverges(found.Switches, want.Switches))
	add(markPoints, routesEnd(found) != routesEnd(want), found.LEUBalise != want.LEUBalise, found.CILEU != want.CILEU && !want.LEUBalise)
	add(fieldPoints, found.Aspect != want.Aspect || found.AspectPre != want.AspectPre,
		found.Distance != want.Distance, found.OverlapDistance != want.OverlapDistance, !slices.Equal(found.Switches, want.Switches))
	return g
}

// sameLamp reports whether two aspects are the same but for the overlap.
func sameLamp(a, b telegram.Aspect) bool {
	return a == b || a.Proceed() && b.Proceed() && a.Yellow() == b.Yellow()
}
