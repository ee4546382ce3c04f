package frames

import (
	"cmp"
	"math"
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// railway is the verifier's layout with all that a frame can name hung on it, so that following a train looks nothing up but ids.
type railway struct {
	line     *schema.Line
	sections []section
	switches []points
	routes   []route

	sectionOf   map[*schema.Section]*section
	sectionByID map[uint32]*section
	switchByID  map[uint32]*points
	signalByID  map[uint32]*schema.Signal

	platformByID, platformByDoor, platformByButton map[uint32]*schema.Platform
	destinations                                   map[frame.Label]bool
}

type section struct {
	*schema.Section
	ways       [2]way // up and down
	platform   *schema.Platform
	doors      []uint32
	buttons    []uint32
	limits     []*schema.SpeedLimit
	lowest     schema.Kmh // of the limits and the line's top speed
	isTurnback bool
	isTransfer bool
	isCILink   bool

	named, driven, stoppedAt bool
	lengthDoubted            bool // an error already points at its length
}

// way is a section as it is run over in one direction.
type way struct {
	*section
	up            bool
	back          *way
	next, reverse *way // over a facing switch, its two legs
	facing        *points
	trailing      *points
	leg           frame.Lie // of the trailing switch
	joint         int       // names the point where the way ends, for all the ways that meet there
	external      uint32    // the id of another line's section beyond

	signals  []*schema.Signal // in the order met
	buffers  []*schema.BufferStop
	stops    []*schema.StopPoint // the farthest first
	routes   []onRoute
	overlaps []overlap // that begin where it ends
	reach    *reach    // worked out when first needed
}

// points is a switch.
type points struct {
	*schema.Switch
	joint                       int
	drivenNormal, drivenReverse bool
}

// route is a row of the interlocking table, with its ways from the boundary where it starts.
type route struct {
	*schema.Route
	ways   []*way
	driven bool
}

// onRoute is a way's place in a route.
type onRoute struct {
	*route
	index int
}

type overlap struct {
	*schema.Overlap
	ways []*way
}

const noLimit schema.Kmh = math.MaxInt32

func newRailway(line *schema.Line) *railway {
	l := &railway{
		line: line, sections: make([]section, len(line.Sections)), switches: make([]points, len(line.Switches)),
		sectionOf: map[*schema.Section]*section{}, sectionByID: map[uint32]*section{},
		switchByID: map[uint32]*points{}, signalByID: map[uint32]*schema.Signal{}, destinations: map[frame.Label]bool{},
	}
	for i, row := range line.Sections {
		s := &l.sections[i]
		*s = section{
			Section: row, lowest: cmp.Or(line.MaxSpeed, noLimit),
			isTransfer: slices.Contains(row.Uses, "transfer"), isCILink: slices.Contains(row.Uses, "ci_link"),
		}
		s.ways = [2]way{{section: s, up: true, back: &s.ways[1], external: row.UpExternalID}, {section: s, back: &s.ways[0], external: row.DownExternalID}}
		l.sectionOf[row], l.sectionByID[row.ID] = s, s
		if row.Destination != "" {
			l.destinations[labelOf(row.Destination)] = true
		}
	}
	l.join()
	l.addSignals()
	l.addTable()
	l.addMapData()
	return l
}

func (l *railway) join() {
	pointsOf := map[*schema.Switch]*points{}
	for i, row := range l.line.Switches {
		l.switches[i].Switch = row
		pointsOf[row], l.switchByID[row.ID] = &l.switches[i], &l.switches[i]
	}
	track := layout.New(l.line)
	wayOf := func(h layout.Heading) *way {
		if !h.OnTrack() {
			return nil
		}
		return l.sectionOf[h.Section].way(h.Upward)
	}
	for w := range l.allWays {
		j := track.Heading(w.Section, w.up).Ahead()
		w.next, w.reverse, w.facing, w.trailing, w.leg = wayOf(j.Next), wayOf(j.Reverse), pointsOf[j.Facing], pointsOf[j.Trailing], lieOf(j.Leg)
	}
	joints := 0
	for w := range l.allWays {
		joints++
		if w.nameJoint(joints); w.facing != nil {
			w.facing.joint = w.joint
		}
	}
}

func (w *way) nameJoint(joint int) {
	if w.joint != 0 {
		return
	}
	w.joint = joint
	for _, next := range w.onward() {
		if next != nil {
			next.back.nameJoint(joint)
		}
	}
}

func (l *railway) allWays(yield func(*way) bool) {
	for i := range l.sections {
		if s := &l.sections[i]; !yield(&s.ways[0]) || !yield(&s.ways[1]) {
			return
		}
	}
}

func (l *railway) addSignals() {
	for _, signal := range l.line.Signals {
		w := l.wayOf(signal.Section, signal.Direction)
		w.signals, l.signalByID[signal.ID] = append(w.signals, signal), signal
	}
	for w := range l.allWays {
		slices.SortStableFunc(w.signals, func(a, b *schema.Signal) int { return cmp.Compare(w.along(a.Offset), w.along(b.Offset)) })
	}
	for _, stop := range l.line.BufferStops {
		for _, direction := range []schema.Direction{schema.Up, schema.Down} {
			if w := l.wayOf(stop.Section, direction); stop.Direction != direction.Opposite() {
				w.buffers = append(w.buffers, stop)
			}
		}
	}
}

func (l *railway) addTable() {
	l.routes = make([]route, len(l.line.Routes))
	for i, row := range l.line.Routes {
		r := &l.routes[i]
		r.Route = row
		_, r.ways = l.follow(row.From, &row.Locking, row.To)
		for index, w := range r.ways {
			w.routes = append(w.routes, onRoute{r, index})
		}
	}
	for _, row := range l.line.Overlaps {
		before, ways := l.follow(row.Signal, &row.Locking, nil)
		before.overlaps = append(before.overlaps, overlap{row, ways})
	}
}

// follow runs from a signal to the next detection boundary, and on over a row's sections as its switches lie.
func (l *railway) follow(from *schema.Signal, row *schema.Locking, to *schema.Signal) (before *way, ways []*way) {
	before, arrived := l.wayOf(from.Section, from.Direction), false
	for here, steps := before, 0; steps < 2*len(l.sections); steps++ {
		next := here.next
		if here.facing != nil && layout.PositionIn(row, here.facing.Switch) == schema.Reverse {
			next = here.reverse
		}
		if next == nil || here.trailing != nil && next == here.next && layout.PositionIn(row, here.trailing.Switch) == positionOf(opposite(here.leg)) {
			break
		}
		switch crosses := next.Detection != here.Detection; {
		case ways == nil && !crosses:
			before = next
		case crosses && (arrived || !slices.Contains(row.Sections, next.Detection)):
			return before, ways
		default:
			ways, arrived = append(ways, next), arrived || slices.Contains(next.signals, to)
		}
		here = next
	}
	return before, ways
}

func (l *railway) addMapData() {
	l.platformByID, l.platformByDoor, l.platformByButton = map[uint32]*schema.Platform{}, map[uint32]*schema.Platform{}, map[uint32]*schema.Platform{}
	for _, p := range l.line.Platforms {
		s := l.sectionOf[p.Section]
		s.platform, s.doors, s.buttons = p, register(l.platformByDoor, p, p.PSDLeftID, p.PSDRightID), register(l.platformByButton, p, p.EmergencyIDs...)
		register(l.platformByID, p, p.LeftID, p.RightID)
	}
	for _, limit := range l.line.SpeedLimits {
		s := l.sectionOf[limit.Section]
		s.limits, s.lowest = append(s.limits, limit), min(s.lowest, limit.Speed)
	}
	for _, area := range l.line.TurnbackAreas {
		for _, row := range area.Sections {
			l.sectionOf[row].isTurnback = true
		}
	}
	for _, stop := range l.line.StopPoints {
		w := l.wayOf(stop.Section, stop.Direction)
		w.stops = append(w.stops, stop)
	}
	for w := range l.allWays {
		slices.SortStableFunc(w.stops, func(a, b *schema.StopPoint) int { return cmp.Compare(w.along(b.Offset), w.along(a.Offset)) })
	}
}

// register notes a platform under those of its ids that it has, and returns them.
func register(byID map[uint32]*schema.Platform, p *schema.Platform, ids ...uint32) (given []uint32) {
	for _, id := range ids {
		if id != frame.NoID {
			byID[id], given = p, append(given, id)
		}
	}
	return given
}

func (l *railway) wayOf(row *schema.Section, direction schema.Direction) *way {
	return l.sectionOf[row].way(direction == schema.Up)
}

func (s *section) way(up bool) *way {
	if up {
		return &s.ways[0]
	}
	return &s.ways[1]
}

// operating is the way that a frame means by a direction, 5.4.1.
func (s *section) operating(d frame.Direction) *way {
	return s.way((d == frame.Up) != s.OperatingReversed)
}

// along turns an offset into a distance from where the way begins, and back.
func (w *way) along(offset schema.Cm) schema.Cm {
	if w.up {
		return offset
	}
	return w.Length - offset
}

// onward is where the way leads; either may be nil.
func (w *way) onward() [2]*way { return [2]*way{w.next, w.reverse} }

func (w *way) direction() schema.Direction {
	if w.up {
		return schema.Up
	}
	return schema.Down
}

func lieOf(position schema.Position) frame.Lie {
	if position == schema.Reverse {
		return frame.Reverse
	}
	return frame.Normal
}

func positionOf(lie frame.Lie) schema.Position {
	if lie == frame.Reverse {
		return schema.Reverse
	}
	return schema.Normal
}

func opposite(lie frame.Lie) frame.Lie { return frame.Normal + frame.Reverse - lie }

// unlisted is the lie of a switch that a list does not have.
const unlisted frame.Lie = 0

func lieAmong(listed []frame.Switch, p *points) frame.Lie {
	for _, s := range listed {
		if s.ID == p.ID {
			return s.Position
		}
	}
	return unlisted
}

// labelOf is a destination as frames have it.
func labelOf(destination string) frame.Label {
	label := frame.Label(0x20202020)
	for _, character := range []byte(destination) {
		label = label<<8 | frame.Label(character)
	}
	return label
}
