package schema

import (
	"cmp"
	"slices"
	"sort"

	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

// along is a position on a track that runs on through chain breaks.
type along = chainage.Position

// measuredTrack is a track with the sections that give their chainage on it.
type measuredTrack struct {
	*chainage.Track
	sections []*Section // by their lower end
	gaps     bool       // a section on it gives no chainage
	reach    []along    // the highest end among sections[:i+1]
}

func (t *measuredTrack) index() {
	slices.SortStableFunc(t.sections, func(a, b *Section) int { return cmp.Compare(a.chain.low(), b.chain.low()) })
	for i, s := range t.sections {
		t.reach = append(t.reach, s.chain.high())
		t.reach[i] = max(t.reach[i], t.reach[max(i-1, 0)])
		s.chain.scale = scale{origin: s.chain.down, span: s.chain.length(), length: s.Length}
	}
	if len(t.sections) > 1 {
		t.shareScale()
	}
}

// scale turns a projected chainage into true distance from origin.
type scale struct {
	origin       along
	span, length Cm
}

func (s scale) at(position along) Cm {
	return Cm(chainage.Scale(int64(apart(Cm(position), Cm(s.origin))), int64(s.length), int64(s.span)))
}

// shareScale gives sections that were cut from one projected track the track's own scale, so that a place is rounded once.
func (t *measuredTrack) shareScale() {
	low, high := t.sections[0].chain.low(), t.reach[len(t.reach)-1]
	whole := scale{origin: low, span: Cm(high - low)}
	if !t.sections[0].chain.rising() {
		whole.origin = high
	}
	for _, s := range t.sections {
		whole.length += s.Length
	}
	if !slices.ContainsFunc(t.sections, func(s *Section) bool {
		return !s.chain.projected || whole.at(s.chain.up)-whole.at(s.chain.down) != s.Length
	}) {
		for _, s := range t.sections {
			s.chain.scale = whole
		}
	}
}

// touching returns the sections that have a point from low to high, by their lower end.
func (t *measuredTrack) touching(low, high along) []*Section {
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
func (t *measuredTrack) unmeasured(touched []*Section, low, high along) *Section {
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
	track     *measuredTrack
	prefix    string
	down, up  along
	projected bool
	scale     scale // used when projected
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
	switch c := s.chain; {
	case position == c.up:
		return s.Length
	case c.projected:
		return c.scale.at(position) - c.scale.at(c.down)
	}
	return min(apart(Cm(position), Cm(s.chain.down)), s.Length)
}

func (s *Section) positionAt(offset Cm) along {
	if offset >= s.Length {
		return s.chain.up
	}
	if c := s.chain; c.projected && offset > 0 {
		run := chainage.Scale(int64(c.scale.at(c.down)+offset), int64(c.scale.span), int64(c.scale.length))
		offset = min(max(Cm(run)-apart(Cm(c.down), Cm(c.scale.origin)), 0), c.length())
	}
	if s.chain.rising() {
		return s.chain.down + along(offset)
	}
	return s.chain.down - along(offset)
}

func apart(a, b Cm) Cm { return max(a-b, b-a) }

// Chainage is a point's chainage as the line writes it.
type Chainage struct {
	Prefix string // "K", "YDK"; empty for plain metres
	Value  Cm
	// Overlong says that it lies in a long chain, and is written with metres past 1000: K1+1005.
	Overlong bool

	kilometre int64 // of an overlong one
}

func chainageOf(post form.Post) Chainage {
	return Chainage{Prefix: post.Prefix, Value: Cm(post.Cm), Overlong: post.Overlong, kilometre: post.Km}
}

// String reads "K12+345.67".
func (c Chainage) String() string {
	return form.Post{Prefix: c.Prefix, Cm: int64(c.Value), Overlong: c.Overlong, Km: c.kilometre}.String()
}

// Chainage returns the chainage at an offset, if the section gives its own.
func (s *Section) Chainage(offset Cm) (Chainage, bool) {
	if s.chain == nil {
		return Chainage{}, false
	}
	return chainageOf(s.chain.track.Post(s.positionAt(offset), s.chain.prefix)), true
}

// Describe writes a place for people: "A2 + 170.25 m", and its chainage when the line has it.
func (p Place) Describe() string {
	described := p.Section.Name + " + " + p.Offset.String()
	if chainage, ok := p.Section.Chainage(p.Offset); ok {
		described += " (" + chainage.String() + ")"
	}
	return described
}
