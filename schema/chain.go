package schema

import (
	"cmp"
	"slices"
	"sort"

	"cbtcdata/schema/internal/form"
)

// along is a position on a track that runs on through chain breaks. Before the first break it equals the chainage.
type along Cm

type chainBreak struct {
	row         *form.Row
	back, ahead Cm
}

// chainTrack is one named track: its breaks, and the sections that give their chainage on it.
type chainTrack struct {
	name     string
	breaks   []chainBreak // going toward higher chainage
	sections []*Section   // by their lower end
	reach    []along      // the highest end among sections[:i+1]
	doubtful bool         // a section or break on it has an error
}

// positions returns every point of the track with this chainage: none in a short chain, two in a long one.
func (t *chainTrack) positions(chainage Cm) []along {
	var found []along
	var shift Cm
	for i := 0; i <= len(t.breaks); i++ {
		if (i == 0 || chainage >= t.breaks[i-1].ahead) && (i == len(t.breaks) || chainage <= t.breaks[i].back) {
			found = append(found, along(chainage+shift))
		}
		if i < len(t.breaks) {
			shift += t.breaks[i].back - t.breaks[i].ahead
		}
	}
	return slices.Compact(found)
}

func (t *chainTrack) chainage(position along) Cm {
	chainage := Cm(position)
	for _, b := range t.breaks {
		if chainage <= b.back {
			break
		}
		chainage += b.ahead - b.back
	}
	return chainage
}

func (t *chainTrack) index() {
	slices.SortStableFunc(t.sections, func(a, b *Section) int { return cmp.Compare(a.chain.low(), b.chain.low()) })
	for i, s := range t.sections {
		t.reach = append(t.reach, s.chain.high())
		t.reach[i] = max(t.reach[i], t.reach[max(i-1, 0)])
	}
}

// touching returns the sections that have a point from low to high, by their lower end.
func (t *chainTrack) touching(low, high along) []*Section {
	var found []*Section
	first := sort.Search(len(t.reach), func(i int) bool { return t.reach[i] >= low })
	for _, s := range t.sections[first:] {
		if s.chain.low() > high {
			break
		}
		if s.chain.high() >= low {
			found = append(found, s)
		}
	}
	return found
}

// unmeasured returns a section that fills a gap in the chainage from low to high, which a stretch would leave out.
func (t *chainTrack) unmeasured(touched []*Section, low, high along) *Section {
	for _, s := range touched {
		for _, end := range []Direction{Up, Down} {
			at, next := s.chain.end(end), s.Link(end)
			if next != nil && next.chain == nil && low < at && at < high && len(t.touching(at-along(tolerance), at+along(tolerance))) == 1 {
				return next
			}
		}
	}
	return nil
}

// sectionChain is where a section's two ends lie on its track.
type sectionChain struct {
	track    *chainTrack
	prefix   string
	down, up along
}

func (c *sectionChain) low() along   { return min(c.down, c.up) }
func (c *sectionChain) high() along  { return max(c.down, c.up) }
func (c *sectionChain) rising() bool { return c.up > c.down }

func (c *sectionChain) end(end Direction) along {
	if end == Up {
		return c.up
	}
	return c.down
}

// offsetAt allows for the centimetre by which length and chainage may differ: an end stays an end.
func (s *Section) offsetAt(position along) Cm {
	if position == s.chain.up {
		return s.Length
	}
	return min(apart(Cm(position), Cm(s.chain.down)), s.Length)
}

func (s *Section) positionAt(offset Cm) along {
	switch {
	case offset >= s.Length:
		return s.chain.up
	case s.chain.rising():
		return s.chain.down + along(offset)
	}
	return s.chain.down - along(offset)
}

func apart(a, b Cm) Cm { return max(a-b, b-a) }

// Chainage is a point's chainage as the line writes it.
type Chainage struct {
	Prefix string // "K", "YDK"; empty for plain metres
	Value  Cm
}

// String reads "K12+345.67".
func (c Chainage) String() string { return form.Post{Prefix: c.Prefix, Cm: int64(c.Value)}.String() }

// Chainage returns the chainage at an offset, if the section gives its own.
func (s *Section) Chainage(offset Cm) (Chainage, bool) {
	if s.chain == nil {
		return Chainage{}, false
	}
	return Chainage{Prefix: s.chain.prefix, Value: s.chain.track.chainage(s.positionAt(offset))}, true
}

// Describe writes a place for people: "A2 + 170.25 m", and its chainage when the line has it.
func (p Place) Describe() string {
	described := p.Section.Name + " + " + p.Offset.String()
	if chainage, ok := p.Section.Chainage(p.Offset); ok {
		described += " (" + chainage.String() + ")"
	}
	return described
}
