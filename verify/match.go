package verify

import (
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
	matches     []match // one for each of the balise's telegrams
}

// match says which state a telegram is for.
type match struct {
	*received
	state    *state // nil until one is found
	labelled bool   // the file names the state
	exact    bool   // packet 203 is the state's, and the table allows the run
}

// match finds the states whose telegrams are there, exactly.
func (b *baliseData) match(c conventions) *matching {
	m := &matching{baliseData: b, conventions: c, matches: make([]match, len(b.telegrams))}
	m.states, m.stuck = b.listStates(c)
	for i, r := range b.telegrams {
		v := &m.matches[i]
		if r.sameAs != nil {
			*v = m.matches[r.sameAs.slot]
			v.received = r
			continue
		}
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

// surplus reports whether the telegram is for no state, and none lacks it.
func (v *match) surplus() bool { return !v.exact && !v.labelled && v.state.hasRight }
