package verify

import (
	"cbtcdata/codec/emap"
	"cbtcdata/schema"
)

// mapLayout is the line as the map sees it: section by section.
type mapLayout struct {
	byID       map[uint32]*mapSection
	hasOverlap map[*schema.Signal]bool
	balises    map[mapID]*schema.Balise
}

// mapSection is a section and all that the line puts on it, in no order.
type mapSection struct {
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

	speeds, gradients, curves, tunnels []mapStretch
}

func mapReadLayout(line *schema.Line) *mapLayout {
	l := &mapLayout{
		byID:       make(map[uint32]*mapSection, len(line.Sections)),
		hasOverlap: map[*schema.Signal]bool{},
		balises:    make(map[mapID]*schema.Balise, len(line.Balises)),
	}
	for _, s := range line.Sections {
		l.byID[s.ID] = &mapSection{Section: s}
	}
	for _, sw := range line.Switches {
		if toe := l.of(sw.Toe); mapToeEnd(sw) == schema.Up {
			toe.toeUp = sw
		} else {
			toe.toeDown = sw
		}
		l.of(sw.Reverse).isReverseLeg = true
	}
	for _, overlap := range line.Overlaps {
		l.hasOverlap[overlap.Signal] = true
	}
	l.readPoints(line)
	l.readStretches(line)
	return l
}

func (l *mapLayout) of(s *schema.Section) *mapSection { return l.byID[s.ID] }

func mapPut[T any](list *[]T, item T) { *list = append(*list, item) }

func (l *mapLayout) readPoints(line *schema.Line) {
	for _, b := range line.Balises {
		l.balises[mapID{b.LineID, uint32(b.ID)}] = b
		mapPut(&l.of(b.Section).balises, b)
	}
	for _, b := range line.BufferStops {
		mapPut(&l.of(b.Section).bufferStops, b)
	}
	for _, p := range line.StopPoints {
		mapPut(&l.of(p.Section).stopPoints, p)
	}
	for _, p := range line.Platforms {
		l.of(p.Section).platform = p
	}
	for _, a := range line.AirShafts {
		mapPut(&l.of(a.Section).airShafts, a)
	}
	for _, g := range line.FloodGates {
		mapPut(&l.of(g.Section).floodGates, g)
	}
}

func (l *mapLayout) readStretches(line *schema.Line) {
	for _, z := range line.NeutralZones {
		mapPut(&l.of(z.Section).neutralZones, z)
	}
	for _, s := range line.SpeedLimits {
		mapPut(&l.of(s.Section).speeds, mapStretchOf(&s.Row, s.Span, int64(s.Speed)))
	}
	for _, g := range line.Gradients {
		stated, other := mapDownhill(g.Permille, g.Section.Running), mapNearest(g.Permille)
		if line.Profile.NearestGradient {
			stated, other = other, stated
		}
		stretch := mapStretchOf(&g.Row, g.Span, stated)
		stretch.otherwise, stretch.verticalRadius = other, g.VerticalRadius
		mapPut(&l.of(g.Section).gradients, stretch)
	}
	for _, c := range line.Curves {
		mapPut(&l.of(c.Section).curves, mapStretchOf(&c.Row, c.Span, int64(c.Radius)))
	}
	for _, t := range line.Tunnels {
		mapPut(&l.of(t.Section).tunnels, mapStretchOf(&t.Row, t.Span, mapCovered))
	}
}

// mapDownhill rounds a gradient so that a train running the normal way never meets a steeper fall than its map shows.
func mapDownhill(permille schema.Millionths, running schema.Direction) int64 {
	whole, rest := int64(permille/schema.One), permille%schema.One
	switch {
	case rest < 0 && running == schema.Up:
		return whole - 1
	case rest > 0 && running == schema.Down:
		return whole + 1
	}
	return whole
}

// mapNearest rounds half away from zero.
func mapNearest(permille schema.Millionths) int64 {
	return int64(permille/schema.One + 2*(permille%schema.One)/schema.One)
}

// mapToeEnd is the end of its toe at which a switch lies: the one that names the normal leg.
func mapToeEnd(sw *schema.Switch) schema.Direction {
	if sw.Toe.Up == sw.Normal && sw.Toe.Down == sw.Normal { // a ring of two sections
		return mapEither(sw.Reverse.Down == sw.Toe, schema.Up, schema.Down)
	}
	return mapEither(sw.Toe.Up == sw.Normal, schema.Up, schema.Down)
}

// toe returns the switch whose toe is at one end, or nil.
func (s *mapSection) toe(end schema.Direction) *schema.Switch {
	return mapEither(end == schema.Up, s.toeUp, s.toeDown)
}

// link is the id of the neighbour at one end, on this line or another; 0 where the track ends.
func (s *mapSection) link(end schema.Direction) uint32 {
	if next := s.Link(end); next != nil {
		return next.ID
	}
	return mapEither(end == schema.Up, s.UpExternalID, s.DownExternalID)
}

// adjoins reports whether the section with this id is at one end of s, as a link or a reverse leg.
func (l *mapLayout) adjoins(s *schema.Section, end schema.Direction, id uint32) bool {
	next, sw := s.Link(end), l.of(s).toe(end)
	return next != nil && next.ID == id || sw != nil && sw.Reverse.ID == id
}

// flips reports whether the link at one end meets the same end of the neighbour.
func (l *mapLayout) flips(s *schema.Section, end schema.Direction) bool {
	next := s.Link(end)
	return next != nil && !l.adjoins(next, end.Opposite(), s.ID)
}

// mapWay picks the up bit of a pair, or the down bit that follows it.
func mapWay[T ~uint32](d schema.Direction, up T) T { return mapEither(d == schema.Up, up, up<<1) }

// properties works out NID_TRPROPERTY, as amendment 1 has it or as it was before.
func (l *mapLayout) properties(s *mapSection, before2024 bool) emap.SectionProperties {
	const (
		ordinary, transfer, platform, reverseLeg emap.SectionProperties = 0x1, 0x4, 0x10, 0x20
		bufferStop, endOfLine, balloon           emap.SectionProperties = 0x40, 0x100, 0x400
		ciLink, connectingLine                   emap.SectionProperties = 0x40000, 0x100000
	)
	p := mapWay(s.Running, ordinary) | mapEither(s.platform != nil, platform, 0) | mapEither(s.isReverseLeg, reverseLeg, 0)
	for _, use := range s.Uses {
		switch use {
		case "transfer":
			p |= mapWay(s.Running, transfer)
		case "ci_link":
			p |= ciLink
		case "connecting_line":
			p |= connectingLine
		}
	}
	for _, stop := range s.bufferStops {
		p |= mapWay(mapEither(before2024, s.Running, stop.Direction), bufferStop)
	}
	for _, end := range [...]schema.Direction{schema.Up, schema.Down} {
		if s.link(end) == 0 {
			p |= mapWay(mapEither(before2024, s.Running, end), endOfLine)
		}
		if l.flips(s.Section, end) {
			p |= mapWay(end, balloon)
		}
	}
	return p
}
