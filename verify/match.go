package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/schema"
)

// hearing pairs one balise's telegrams with its states, under one set of conventions.
type hearing struct {
	*post
	conventions conventions
	duties      []duty
	stuck       []*course
	verdicts    []verdict // one for each of the post's items
}

// verdict says which state a telegram is for.
type verdict struct {
	*item
	duty     *duty // nil until one is found
	labelled bool  // the file names duty
	exact    bool  // packet 203 is duty's, and the table allows the trip
}

// hear finds the states whose telegrams are there, exactly.
func (p *post) hear(c conventions) *hearing {
	h := &hearing{post: p, conventions: c, verdicts: make([]verdict, len(p.items))}
	h.duties, h.stuck = p.duties(c)
	for i, it := range p.items {
		v := &h.verdicts[i]
		v.item, v.duty = it, h.named(it.Delivered.Label)
		if v.labelled = v.duty != nil; v.labelled {
			v.exact = h.fits(it, v.duty)
		} else {
			v.duty = h.fitting(it)
			v.exact = v.duty != nil
		}
		if v.exact {
			v.duty.served, v.duty.claimed = true, true
		}
	}
	h.shareTwins()
	return h
}

// named returns the state that a label names, or nil.
func (h *hearing) named(label *Label) *duty {
	if label == nil || label.Balise != h.balise.Name {
		return nil
	}
	for i := range h.duties {
		d := &h.duties[i]
		if route, next, overlap := d.Names(); *label == (Label{label.Balise, string(d.Kind), route, next, overlap}) {
			return d
		}
	}
	return nil
}

// fits demands both proofs: the fields are the expected ones, and the table
// allows the trip that a train makes on them.
func (h *hearing) fits(it *item, d *duty) bool {
	return it.legible() && sameCommon(it.says.Common, d.common) && !it.eitherDefault() &&
		(d.course == nil || it.trip.allowedBy(d.setting(), h.conventions))
}

// eitherDefault reports whether the telegram has both flags and the M_MCOUNT of
// an LEU default: one wrong bit away from that, though a train takes it for the other.
func (it *item) eitherDefault() bool {
	return it.kind == schema.BaliseDefault && it.says.Common.CILEU && it.says.MCount == telegram.MCountLEUDefault
}

// fitting returns a state that the telegram fits, or nil. Among twins, states
// with the same packet 203, M_MCOUNT decides, and failing that the need.
func (h *hearing) fitting(it *item) *duty {
	var found *duty
	for i := range h.duties {
		d := &h.duties[i]
		switch {
		case !h.fits(it, d):
		case d.sequence == int(it.says.MCount):
			return d
		case found == nil || (found.served && !d.served):
			found = d
		}
	}
	return found
}

// shareTwins lets one telegram serve all the states that have its bits. Twins
// that the profile and the delivery both number in sequence have different bits.
func (h *hearing) shareTwins() {
	if h.numberedInSequence() {
		return
	}
	for i := range h.duties {
		if d := &h.duties[i]; !d.served && h.hasTwin(d, func(twin *duty) bool { return twin.served }) {
			d.served, d.claimed = true, true
		}
	}
}

func (h *hearing) hasTwin(d *duty, such func(*duty) bool) bool {
	for i := range h.duties {
		if twin := &h.duties[i]; such(twin) && sameCommon(twin.common, d.common) {
			return true
		}
	}
	return false
}

func (h *hearing) numberedInSequence() bool {
	return h.line.Profile.MCount == 0 && !slices.ContainsFunc(h.verdicts, func(v verdict) bool {
		return v.exact && v.counted() && v.duty.sequence != int(v.says.MCount)
	})
}

// placeWrong gives each remaining telegram the state that it is closest to.
// The surest choose first, and a state that is taken is less attractive.
func (h *hearing) placeWrong() {
	type candidate struct {
		verdict *verdict
		gap     gap
	}
	var wrong []candidate
	for i := range h.verdicts {
		if v := &h.verdicts[i]; v.duty != nil {
			v.duty.claimed = true
		} else if v.sameAs == nil {
			_, g := h.closest(v.item)
			wrong = append(wrong, candidate{v, g})
		}
	}
	slices.SortStableFunc(wrong, func(a, b candidate) int { return a.gap.compare(b.gap) })
	chosen := make(map[*item]*duty, len(wrong))
	for _, w := range wrong {
		d, _ := h.closest(w.verdict.item)
		chosen[w.verdict.item], d.claimed = d, true
	}
	for i := range h.verdicts {
		if v := &h.verdicts[i]; v.duty == nil {
			v.duty = chosen[cmp.Or(v.sameAs, v.item)]
		}
	}
	if !h.numberedInSequence() {
		for i := range h.duties {
			d := &h.duties[i]
			d.claimed = d.claimed || h.hasTwin(d, func(twin *duty) bool { return twin.claimed })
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

func (h *hearing) closest(it *item) (*duty, gap) {
	var best *duty
	var least gap
	for i := range h.duties {
		d := &h.duties[i]
		var g gap
		if it.legible() {
			g = gapBetween(it.says.Common, d.common)
		} else if it.says.Common != nil && !sameCommon(it.says.Common, d.common) {
			g.points = fieldPoints // damaged bits are weak evidence
		}
		if d.claimed {
			g.points += takenPoints
		}
		if int(it.says.MCount) != d.count(h.line.Profile.MCount) {
			g.points += countPoints
		}
		if best == nil || g.compare(least) < 0 {
			best, least = d, g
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
func (d *duty) count(profile uint8) int {
	switch {
	case d.Kind == schema.FixedTelegram:
		return int(telegram.MCountFixed)
	case d.Kind == schema.BaliseDefault:
		return int(telegram.MCountBaliseDefault)
	case d.Kind == schema.LEUDefault:
		return int(telegram.MCountLEUDefault)
	case profile != 0:
		return int(profile)
	}
	return d.sequence
}

// surplus reports whether the telegram is for no state, and none lacks it.
func (v *verdict) surplus() bool { return !v.exact && !v.labelled && v.duty.served }
