package mapcheck

import (
	"cmp"

	"cbtcdata/codec/emap"
	"cbtcdata/schema"
)

// lineLayout is the line as the map sees it: section by section.
type lineLayout struct {
	byID       map[uint32]*lineSection
	hasOverlap map[*schema.Signal]bool
	balises    map[recordID]*schema.Balise
}

// lineSection is a section and all that the line puts on it, in no order.
type lineSection struct {
	*schema.Section
	toeUp, toeDown *schema.Switch
	isReverseLeg   bool

	balises      []*schema.Balise
	bufferStops  []*schema.BufferStop
	stopPoints   []*schema.StopPoint
	platform     *schema.Platform
	airShafts    []*schema.AirShaft
	floodGates   []*schema.FloodGate
	neutralZones []*schema.Zone

	speeds, gradients, curves, tunnels []lineStretch
	atBalloon                          *schema.Gradient // a row of length 0, for the vertical radius at a down balloon boundary
}

func readLayout(line *schema.Line) *lineLayout {
	l := &lineLayout{
		byID:       make(map[uint32]*lineSection, len(line.Sections)),
		hasOverlap: map[*schema.Signal]bool{},
		balises:    make(map[recordID]*schema.Balise, len(line.Balises)),
	}
	for _, s := range line.Sections {
		l.byID[s.ID] = &lineSection{Section: s}
	}
	for _, sw := range line.Switches {
		if toe := l.of(sw.Toe); toeEnd(sw) == schema.Up {
			toe.toeUp = sw
		} else {
			toe.toeDown = sw
		}
		l.of(sw.Reverse).isReverseLeg = true
	}
	for _, route := range line.Routes {
		if route.Kind == schema.TrainRoute && len(route.Overlaps) > 0 {
			l.hasOverlap[route.To] = true
		}
	}
	l.readPoints(line)
	l.readStretches(line)
	return l
}

func (l *lineLayout) of(s *schema.Section) *lineSection { return l.byID[s.ID] }

func addTo[T any](list *[]T, item T) { *list = append(*list, item) }

func (l *lineLayout) readPoints(line *schema.Line) {
	for _, b := range line.Balises {
		l.balises[recordID{b.LineID, uint32(b.ID)}] = b
		addTo(&l.of(b.Section).balises, b)
	}
	for _, b := range line.BufferStops {
		addTo(&l.of(b.Section).bufferStops, b)
	}
	for _, p := range line.StopPoints {
		addTo(&l.of(p.Section).stopPoints, p)
	}
	for _, p := range line.Platforms {
		l.of(p.Section).platform = p
	}
	for _, a := range line.AirShafts {
		addTo(&l.of(a.Section).airShafts, a)
	}
	for _, g := range line.FloodGates {
		addTo(&l.of(g.Section).floodGates, g)
	}
}

func (l *lineLayout) readStretches(line *schema.Line) {
	for _, z := range line.NeutralZones {
		addTo(&l.of(z.Section).neutralZones, z)
	}
	for _, s := range line.SpeedLimits {
		addTo(&l.of(s.Section).speeds, stretchOf(&s.Row, s.Span, int64(s.Speed)))
	}
	for _, g := range line.Gradients {
		if g.From == g.To {
			l.of(g.Section).atBalloon = g
			continue
		}
		stated, other := roundDownhill(g.Permille, g.Section.Running), roundNearest(g.Permille)
		if line.Profile.NearestGradient {
			stated, other = other, stated
		}
		stretch := stretchOf(&g.Row, g.Span, stated)
		stretch.otherwise, stretch.verticalRadius = other, g.VerticalRadius
		addTo(&l.of(g.Section).gradients, stretch)
	}
	for _, c := range line.Curves {
		addTo(&l.of(c.Section).curves, stretchOf(&c.Row, c.Span, cmp.Or(int64(c.Radius), straight)))
	}
	for _, t := range line.Tunnels {
		addTo(&l.of(t.Section).tunnels, stretchOf(&t.Row, t.Span, inTunnel))
	}
}

// roundDownhill rounds a gradient so that a train running the normal way never meets a steeper fall than its map shows.
func roundDownhill(permille schema.Millionths, running schema.Direction) int64 {
	whole, rest := int64(permille/schema.One), permille%schema.One
	switch {
	case rest < 0 && running == schema.Up:
		return whole - 1
	case rest > 0 && running == schema.Down:
		return whole + 1
	}
	return whole
}

// roundNearest rounds half away from zero.
func roundNearest(permille schema.Millionths) int64 {
	return int64(permille/schema.One + 2*(permille%schema.One)/schema.One)
}

// toeEnd is the end of its toe at which a switch lies: the one that names the normal leg.
func toeEnd(sw *schema.Switch) schema.Direction {
	if sw.Toe.Up == sw.Normal && sw.Toe.Down == sw.Normal { // a ring of two sections
		return either(sw.Reverse.Down == sw.Toe, schema.Up, schema.Down)
	}
	return either(sw.Toe.Up == sw.Normal, schema.Up, schema.Down)
}

// toe returns the switch whose toe is at one end, or nil.
func (s *lineSection) toe(end schema.Direction) *schema.Switch {
	return either(end == schema.Up, s.toeUp, s.toeDown)
}

// link is the id of the neighbour at one end, on this line or another; 0 where the track ends.
func (s *lineSection) link(end schema.Direction) uint32 {
	if next := s.Link(end); next != nil {
		return next.ID
	}
	return either(end == schema.Up, s.UpExternalID, s.DownExternalID)
}

// adjoins reports whether the section with this id is at one end of s, as a link or a reverse leg.
func (l *lineLayout) adjoins(s *schema.Section, end schema.Direction, id uint32) bool {
	next, sw := s.Link(end), l.of(s).toe(end)
	return next != nil && next.ID == id || sw != nil && sw.Reverse.ID == id
}

// atBalloon reports whether the link at one end names the section back at the same end (T/CAMET 04010.3 5.3.5.8).
// A toe names its normal leg, so a reverse leg's link to it never counts.
func atBalloon(s *schema.Section, end schema.Direction) bool {
	next := s.Link(end)
	return next != nil && next.Link(end) == s
}

// directed picks the up bit of a pair, or the down bit that follows it.
func directed[T ~uint32](d schema.Direction, up T) T { return either(d == schema.Up, up, up<<1) }

// properties works out NID_TRPROPERTY, as amendment 1 has it or as it was before.
func (l *lineLayout) properties(s *lineSection, before2024 bool) emap.SectionProperties {
	const (
		ordinary, transfer, platform, reverseLeg emap.SectionProperties = 0x1, 0x4, 0x10, 0x20
		bufferStop, endOfLine, balloon           emap.SectionProperties = 0x40, 0x100, 0x400
		ciLink, connectingLine                   emap.SectionProperties = 0x40000, 0x100000
	)
	p := directed(s.Running, ordinary) | either(s.platform != nil, platform, 0) | either(s.isReverseLeg, reverseLeg, 0)
	for _, use := range s.Uses {
		switch use {
		case "transfer":
			p |= directed(s.Running, transfer)
		case "ci_link":
			p |= ciLink
		case "connecting_line":
			p |= connectingLine
		}
	}
	for _, stop := range s.bufferStops {
		p |= directed(either(before2024, s.Running, stop.Direction), bufferStop)
	}
	for _, end := range [...]schema.Direction{schema.Up, schema.Down} {
		if s.link(end) == 0 {
			p |= directed(either(before2024, s.Running, end), endOfLine)
		}
		if atBalloon(s.Section, end) {
			p |= directed(end, balloon)
		}
	}
	return p
}
