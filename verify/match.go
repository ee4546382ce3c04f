package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// matching pairs one balise's telegrams with its states, under one set of conventions.
type matching struct {
	*baliseData
	conventions conventions
	states      []state
	stuck       []*layout.Authority
	matches     []match // one for each of the baliseData's telegrams
}

// match says which state a telegram is for.
type match struct {
	*received
	state    *state // nil until one is found
	labelled bool   // the file names state
	exact    bool   // packet 203 is state's, and the table allows the run
}

// match finds the states whose telegrams are there, exactly.
func (b *baliseData) match(c conventions) *matching {
	m := &matching{baliseData: b, conventions: c, matches: make([]match, len(b.telegrams))}
	m.states, m.stuck = b.listStates(c)
	for i, r := range b.telegrams {
		v := &m.matches[i]
		v.received, v.state = r, m.named(r.Delivered.Label)
		if v.labelled = v.state != nil; v.labelled {
			v.exact = m.fits(r, v.state)
		} else {
			v.state = m.fitting(r)
			v.exact = v.state != nil
		}
		if v.exact {
			v.state.hasRight, v.state.hasTelegram = true, true
		}
	}
	m.shareTwins()
	return m
}

// named returns the state that a label names, or nil.
func (m *matching) named(label *Label) *state {
	if label == nil || label.Balise != m.balise.Name {
		return nil
	}
	for i := range m.states {
		s := &m.states[i]
		if route, next, overlap := s.Names(); *label == (Label{label.Balise, string(s.Kind), route, next, overlap}) {
			return s
		}
	}
	return nil
}

// fits demands both proofs: the fields are the expected ones, and the table
// allows the run that a train makes on them.
func (m *matching) fits(r *received, s *state) bool {
	return r.legible() && sameCommon(r.says.Common, s.common) && !r.eitherDefault() &&
		(s.authority == nil || r.run.AllowedBy(s.setting(), m.conventions.firstListed(m.origin)))
}

// eitherDefault reports whether the telegram has both flags and the M_MCOUNT of
// an LEU default: one wrong bit away from that, though a train takes it for the other.
func (r *received) eitherDefault() bool {
	return r.kind == schema.BaliseDefault && r.says.Common.CILEU && r.says.MCount == telegram.MCountLEUDefault
}

// fitting returns a state that the telegram fits, or nil. Among twins, states
// with the same packet 203, M_MCOUNT decides, and failing that the need.
func (m *matching) fitting(r *received) *state {
	var found *state
	for i := range m.states {
		s := &m.states[i]
		switch {
		case !m.fits(r, s):
		case s.sequence == int(r.says.MCount):
			return s
		case found == nil || (found.hasRight && !s.hasRight):
			found = s
		}
	}
	return found
}

// shareTwins lets one telegram serve all the states that have its bits. Twins
// that the profile and the delivery both number in sequence have different bits.
func (m *matching) shareTwins() {
	if m.numberedInSequence() {
		return
	}
	for i := range m.states {
		if s := &m.states[i]; !s.hasRight && m.hasTwin(s, func(twin *state) bool { return twin.hasRight }) {
			s.hasRight, s.hasTelegram = true, true
		}
	}
}

func (m *matching) hasTwin(s *state, such func(*state) bool) bool {
	for i := range m.states {
		if twin := &m.states[i]; such(twin) && sameCommon(twin.common, s.common) {
			return true
		}
	}
	return false
}

func (m *matching) numberedInSequence() bool {
	return m.line.Profile.MCount == 0 && !slices.ContainsFunc(m.matches, func(v match) bool {
		return v.exact && v.counted() && v.state.sequence != int(v.says.MCount)
	})
}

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

// What counts towards a gap. A state that is taken wins over a free one only
// when it is closer by two fields.
const (
	fieldPoints = 10
	takenPoints = 15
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
			g.points = fieldPoints // damaged bits are weak evidence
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
	for _, differs := range [...]bool{
		found.Aspect != want.Aspect, found.AspectPre != want.AspectPre,
		found.LEUBalise != want.LEUBalise, found.CILEU != want.CILEU && !want.LEUBalise,
		found.Distance != want.Distance, found.OverlapDistance != want.OverlapDistance,
		!slices.Equal(found.Switches, want.Switches),
	} {
		if differs {
			g.points += fieldPoints
		}
	}
	if diverges(found.Switches, want.Switches) {
		g.points += countPoints + 1
	}
	return g
}

// count is the state's M_MCOUNT under a value of m_mcount.
func (s *state) count(profile uint8) int {
	switch {
	case s.Kind == schema.FixedTelegram:
		return int(telegram.MCountFixed)
	case s.Kind == schema.BaliseDefault:
		return int(telegram.MCountBaliseDefault)
	case s.Kind == schema.LEUDefault:
		return int(telegram.MCountLEUDefault)
	case profile != 0:
		return int(profile)
	}
	return s.sequence
}

// surplus reports whether the telegram is for no state, and none lacks r.
func (v *match) surplus() bool { return !v.exact && !v.labelled && v.state.hasRight }
