package survey

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// enoughRows is how many places must be out alike before one cause is likelier than a fault in each.
const enoughRows = 3

// suspect is one thing that may be wrong: where a place is, or how long a span between surveyed places is.
type suspect struct {
	place *place
	span  span
	terms []term
}

// term is a measurement that depends on a suspect, and grows by sense for each centimetre that the suspect is out.
type term struct {
	*measurement
	sense schema.Cm
}

// try returns the wrong measurements that a shift of the suspect puts right. It is refuted by a right one that it makes wrong.
func (s *suspect) try(shift schema.Cm) (mended []*measurement, refuted bool) {
	for _, t := range s.terms {
		switch before, after := t.fits(0), t.fits(t.sense*shift); {
		case before && !after:
			return nil, true
		case after && !before:
			mended = append(mended, t.measurement)
		}
	}
	return mended, false
}

// likeliest is the middle one of the shifts that the wrong measurements ask for.
func (s *suspect) likeliest() (shift schema.Cm, mended []*measurement) {
	var asked []schema.Cm
	for _, t := range s.terms {
		if !t.fits(0) && (t.from == nil || t.length > 0) { // a distance of 0 has no direction
			asked = append(asked, t.sense*t.miss(0))
		}
	}
	if len(asked) == 0 {
		return 0, nil
	}
	slices.Sort(asked)
	shift = asked[len(asked)/2]
	mended, _ = s.try(shift)
	return shift, mended
}

// convincing asks less of measurements that name the suspect itself, or for a span a counter or tip, which has no offset to be wrong.
func (s *suspect) convincing(mended []*measurement) bool {
	named := slices.ContainsFunc(mended, func(m *measurement) bool { return m.place == s.place || s.place == nil && m.place.isJoint() })
	return countPlaces(mended) >= enoughRows || len(mended) > 1 && named
}

func countPlaces(rows []*measurement) int {
	places := map[*place]bool{}
	for _, m := range rows {
		places[m.place] = true
	}
	return len(places)
}

// cause is what one finding is about. It is a moved place, or else stretches, or neither if the other rows refute them all.
type cause struct {
	rows      []*measurement // those that it explains; the finding stands at the first
	moved     *place
	shift     schema.Cm // up, of the moved place or of a run of chainages
	stretches []stretch

	run       bool   // the rows are chainages that are all out alike
	confirmed *place // the other end of the first row, if other rows hold it in place
	or        *place // the other end, if they do not
	orShift   schema.Cm
	orSpans   []span // the ends of sections whose length would explain the rows as well
}

// stretch is track that is longer than the line has it, somewhere within its spans.
type stretch struct {
	spans  []span
	growth schema.Cm
}

// inquiry knows which measurements depend on what.
type inquiry struct {
	suspects []*suspect
	ofPlace  map[*place]*suspect
	spansOf  map[*measurement][]*suspect
}

// findCauses explains the wrong measurements by as few causes as it can, and gives them in the order of their first rows.
func findCauses(measurements []*measurement) []*cause {
	if !slices.ContainsFunc(measurements, func(m *measurement) bool { return !m.fits(0) }) {
		return nil
	}
	order := make(map[*measurement]int, len(measurements))
	for i, m := range measurements {
		order[m] = i
	}
	// The causes must not depend on the order of the rows.
	measurements = slices.SortedStableFunc(slices.Values(measurements), func(a, b *measurement) int {
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.place.name, b.place.name), cmp.Compare(a.measured, b.measured))
	})
	q := newInquiry(measurements)
	causes := append(shiftedRuns(measurements), q.common()...)
	for _, m := range measurements {
		if !m.fits(0) {
			causes = append(causes, q.single(m))
		}
	}
	slices.SortStableFunc(causes, func(a, b *cause) int { return order[a.rows[0]] - order[b.rows[0]] })
	return causes
}

func newInquiry(measurements []*measurement) *inquiry {
	q := &inquiry{ofPlace: map[*place]*suspect{}, spansOf: map[*measurement][]*suspect{}}
	cuts := map[*schema.Section][]schema.Cm{}
	for _, m := range measurements {
		q.suspectPlace(m.place, term{m, m.toSense})
		if m.from != nil {
			q.suspectPlace(m.from, term{m, m.fromSense})
		}
		for _, s := range m.spans {
			for _, offset := range [...]schema.Cm{s.From, s.To} {
				if i, found := slices.BinarySearch(cuts[s.Section], offset); !found {
					cuts[s.Section] = slices.Insert(cuts[s.Section], i, offset)
				}
			}
		}
	}
	ofSpan := map[span]*suspect{}
	for _, m := range measurements {
		for _, s := range m.spans {
			offsets := cuts[s.Section]
			for i, _ := slices.BinarySearch(offsets, s.From); offsets[i] < s.To; i++ {
				part := span{Section: s.Section, From: offsets[i], To: offsets[i+1]}
				if ofSpan[part] == nil {
					ofSpan[part] = &suspect{span: part}
					q.suspects = append(q.suspects, ofSpan[part])
				}
				ofSpan[part].terms = append(ofSpan[part].terms, term{m, 1})
				q.spansOf[m] = append(q.spansOf[m], ofSpan[part])
			}
		}
	}
	return q
}

func (q *inquiry) suspectPlace(p *place, t term) {
	if q.ofPlace[p] == nil {
		q.ofPlace[p] = &suspect{place: p}
		q.suspects = append(q.suspects, q.ofPlace[p])
	}
	q.ofPlace[p].terms = append(q.ofPlace[p].terms, t)
}

// common finds the causes of several wrong measurements, the widest first. Of two as wide, a place goes before a span.
func (q *inquiry) common() (causes []*cause) {
	width := map[*suspect]int{}
	for _, s := range q.suspects {
		_, mended := s.likeliest()
		width[s] = len(mended)
	}
	slices.SortStableFunc(q.suspects, func(a, b *suspect) int { return width[b] - width[a] })
	for _, s := range q.suspects {
		shift, mended := s.likeliest()
		if !s.convincing(mended) {
			continue
		}
		if i := slices.IndexFunc(mended, func(m *measurement) bool { return m.place == s.place }); i > 0 {
			mended[0], mended[i] = mended[i], mended[0]
		}
		c := &cause{rows: mended, moved: s.place, shift: shift}
		var spans []span
		for _, other := range q.spansOf[mended[0]] {
			if growth, alike := other.likeliest(); len(alike) == len(mended) && other.mendsAll(growth, mended) {
				spans = append(spans, other.span)
			}
		}
		if s.place == nil {
			c.stretches = []stretch{{spans, shift}}
		} else {
			c.orSpans = atUpEnds(spans)
			q.tryOtherEnd(c)
		}
		for _, t := range s.terms {
			t.expected += t.sense * shift
		}
		causes = append(causes, c)
	}
	return causes
}

// tryOtherEnd finds that the rows, being all between the same two places, fit either.
func (q *inquiry) tryOtherEnd(c *cause) {
	for _, end := range [...]*place{c.rows[0].place, c.rows[0].from} {
		if end == nil || end == c.moved {
			continue
		}
		if shift, _ := q.ofPlace[end].likeliest(); q.ofPlace[end].mendsAll(shift, c.rows) {
			c.or, c.orShift = end, shift
		}
	}
}

func (s *suspect) mendsAll(shift schema.Cm, rows []*measurement) bool {
	mended, _ := s.try(shift)
	return !slices.ContainsFunc(rows, func(m *measurement) bool { return !slices.Contains(mended, m) })
}

// atUpEnds keeps the spans that a wrong length alone would change, since offsets run from a section's down end.
func atUpEnds(spans []span) []span {
	return slices.DeleteFunc(spans, func(s span) bool { return s.To < s.Section.Length })
}

// single explains one wrong measurement: by its own place, or else its reference, or else the track between them.
func (q *inquiry) single(m *measurement) *cause {
	c, miss := &cause{rows: []*measurement{m}}, m.miss(0)
	var spans []span
	for _, s := range q.spansOf[m] {
		if !slices.ContainsFunc(s.terms, func(t term) bool { return !t.fits(miss) }) {
			spans = append(spans, s.span)
		}
	}
	for _, end := range [...]struct {
		place *place
		shift schema.Cm
	}{{m.place, m.toSense * miss}, {m.from, m.fromSense * miss}} {
		if end.place == nil {
			continue
		}
		switch _, refuted := q.ofPlace[end.place].try(end.shift); {
		case refuted:
			c.confirmed = end.place
		case c.moved == nil:
			c.moved, c.shift = end.place, end.shift
		default:
			c.or, c.orShift = end.place, end.shift
		}
	}
	if c.moved != nil {
		c.orSpans = atUpEnds(spans)
	} else if len(spans) > 0 {
		c.stretches = []stretch{{spans, miss}}
	}
	return c
}
