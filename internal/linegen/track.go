package linegen

import (
	"fmt"
	"slices"
	"sort"
)

// track is a main track, or any track of a plan. Distances along it count up from its down end.
type track struct {
	name, prefix string
	sections     []*section
	length       cm
	falling      bool // its chainage falls going up
	ownPrefix    bool // no other track has it, so places leave the track out
	breaks       []chainBreak
}

// chainBreak is a point where chainage jumps, going toward higher chainage: on for a short chain, back for a long one.
type chainBreak struct{ along, jump cm }

// lowestChainage is that of the end where a track's chainage starts.
const lowestChainage = 1200 * metre

// follow lists the track that starts with a section, going up over switches that lie normal.
func follow(first *section, name, prefix string) *track {
	t := &track{name: name, prefix: prefix}
	for next := []move{{heading: heading{first, up}}}; len(next) > 0; next = next[0].moves() {
		s := next[0].section
		s.track, s.start = t, t.length
		t.sections, t.length = append(t.sections, s), t.length+s.length
	}
	return t
}

// at is the place some way along the track; on a boundary, in the section on the up side.
func (t *track) at(along cm) place {
	s := t.sections[sort.Search(len(t.sections), func(i int) bool { return t.sections[i].start > along })-1]
	return place{s, along - s.start}
}

// run is the distance from the end where chainage starts.
func (t *track) run(along cm) cm {
	if t.falling {
		return t.length - along
	}
	return along
}

// reading is the chainage at a point; at a break, the one before the jump.
func (t *track) reading(along cm) cm {
	value := lowestChainage + t.run(along)
	for _, b := range t.breaks {
		if t.run(b.along) < t.run(along) {
			value += b.jump
		}
	}
	return value
}

func (t *track) spell(value cm) string {
	const km = 1000 * metre
	return fmt.Sprintf("%s%d+%03d.%02d", t.prefix, value/km, value%km/metre, value%metre)
}

func (t *track) chainage(along cm) string { return t.spell(t.reading(along)) }

// ambiguous reports whether a long chain gives another point the same chainage.
func (t *track) ambiguous(along cm) bool {
	return slices.ContainsFunc(t.breaks, func(b chainBreak) bool { return max(along-b.along, b.along-along) <= -b.jump })
}

// addBreak puts a break at the first point from along on that is clear of section ends and of the given points.
func (t *track) addBreak(along, jump cm, avoid []cm) {
	margin := max(jump, -jump) + metre
	for ; along < t.length; along += 10 * metre {
		at := t.at(along)
		near := func(other cm) bool { return max(along-other, other-along) < margin }
		if !near(at.section.start) && !near(at.section.start+at.section.length) && !slices.ContainsFunc(avoid, near) {
			t.breaks = append(t.breaks, chainBreak{along, jump})
			return
		}
	}
}

func (t *track) breakRows() []chainBreakRow {
	return each(t.breaks, func(b chainBreak) chainBreakRow {
		return chainBreakRow{Track: t.name, Back: t.chainage(b.along), Ahead: t.spell(t.reading(b.along) + b.jump)}
	})
}
