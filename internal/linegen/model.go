// Package linegen makes up valid lines in the JSON format, for examples, tests
// and benchmarks. It fills in the interlocking table by its own walk over the
// layout and shares no code with the compiler or the verifier, so that it is a
// third witness to what a route passes.
package linegen

import (
	"slices"

	"github.com/shopspring/decimal"
)

// cm is a distance. It is written in metres.
type cm int64

const metre cm = 100

func (d cm) MarshalJSON() ([]byte, error) { return []byte(decimal.New(int64(d), -2).String()), nil }

// way is a direction along a section, and the end that it leads to.
type way uint8

const (
	down way = iota
	up
)

func (w way) opposite() way { return 1 - w }

func (w way) String() string { return [...]string{"down", "up"}[w] }

// label is the name of a row, with the columns that every row may have.
type label struct {
	Area string `json:"area,omitempty"`
	Name string `json:"name"`
	Note string `json:"note,omitempty"`
}

// from is the name as a row of that area refers to it.
func (l label) from(area string) string {
	if l.Area == area || l.Area == "" {
		return l.Name
	}
	return l.Area + ":" + l.Name
}

type section struct {
	label
	sectionMap
	id        uint32
	length    cm
	detection *label
	joints    [2]*joint  // by end; nil where the track ends
	signals   [2]*signal // by the direction that they govern
	buffer    *bufferStop
	track     *track // nil off the main tracks
	start     cm     // how far along track the down end is
}

// joint is where sections meet: two, or the toe, normal leg and reverse leg of a switch.
type joint struct {
	ends    []heading
	turnout *turnout
}

// turnout is a switch.
type turnout struct {
	label
	id         uint32
	telegramID uint16
	joint      *joint
	pair       []*turnout // the coupled pair that it is one of, or nil
	flank      *turnout   // held normal while this one is reverse
	fouling    *setting   // while this one is normal, that switch's section is checked if it lies so
}

// place is a point on the track.
type place struct {
	section *section
	offset  cm // from the down end
}

type signal struct {
	label
	place
	id         uint32
	way        way
	kinds      []string
	typedAhead bool // it is on a boundary, and is written in the section beyond it
	inside     cm   // it is typed this far beyond that boundary, as inside its routes
	routes     []*route
	overlaps   []*overlap
}

func (s *signal) heading() heading { return heading{s.section, s.way} }

type balise struct {
	label
	place
	baliseCells
	id        uint16
	kind      string
	signal    *signal
	approach  heading   // of a train that passes a primary balise toward its signal
	announced []*signal // nil: all
}

type bufferStop struct {
	label
	place
	id  uint32
	way way
}

type route struct {
	label
	locking
	from, to       *signal
	overlaps       []*overlap
	withoutOverlap bool // "none" is listed beside the overlaps
	itc            bool
}

type overlap struct {
	label
	locking
	signal *signal
	length cm // 0: to the end of its sections
}

// model is a whole line.
type model struct {
	header   header
	profile  profile
	sections []*section
	turnouts []*turnout
	signals  []*signal
	balises  []*balise
	buffers  []*bufferStop
	packets  []packetRow
	mapData
}

// connect joins section ends: two plainly, or a toe and its two legs.
func connect(ends ...heading) *joint {
	j := &joint{ends: ends}
	for _, end := range ends {
		end.section.joints[end.way] = j
	}
	return j
}

func (m *model) addTurnout(name label, id uint32, toe, normal, reverse heading) *turnout {
	t := &turnout{label: name, id: id, joint: connect(toe, normal, reverse)}
	t.joint.turnout = t
	m.turnouts = append(m.turnouts, t)
	return t
}

// addSignal puts up a signal some way short of the end that h leads to.
func (m *model) addSignal(name label, id uint32, h heading, short cm) *signal {
	s := &signal{label: name, id: id, place: h.before(short), way: h.way}
	h.section.signals[h.way] = s
	m.signals = append(m.signals, s)
	return s
}

// addBuffer puts a buffer stop some way short of the end that h leads to.
func (m *model) addBuffer(name label, id uint32, h heading, short cm) {
	h.section.buffer = &bufferStop{label: name, id: id, place: h.before(short), way: h.way}
	m.buffers = append(m.buffers, h.section.buffer)
}

func couple(a, b *turnout) {
	a.pair = []*turnout{a, b}
	b.pair = a.pair
}

func (t *turnout) toe() *section { return t.joint.ends[0].section }

// group is the switches that move together with this one, itself included.
func (t *turnout) group() []*turnout {
	if t.pair != nil {
		return t.pair
	}
	return []*turnout{t}
}

func (s *signal) hasITCRoute() bool {
	return slices.ContainsFunc(s.routes, func(r *route) bool { return r.itc })
}
