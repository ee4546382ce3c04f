// Package survey holds a site survey against a line: which places are not where the line has them, what the one
// cause of several wrong measurements may be, and which telegrams are then wrong.
package survey

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// kind is what stands at a place.
type kind uint8

const (
	balise kind = iota
	signal
	counter
	tip
	bufferStop
)

// words name a kind, and may stand in front of a name.
func (k kind) words() text.Text {
	return [...]text.Text{
		text.New("balise", "应答器"), text.New("signal", "信号机"), text.New("counter", "计轴点"), text.New("switch", "道岔"), text.New("buffer stop", "车挡"),
	}[k]
}

// place is something that can be surveyed.
type place struct {
	kind      kind
	name      string
	design    schema.Place
	at        position // heading up the section of design
	tolerance schema.Cm
	cell      finding.Place
	object    finding.Object
	unlisted  bool // it can be named, but no survey is asked for it: the end of the track behind a buffer stop

	balise *schema.Balise
	signal *schema.Signal
}

// isJoint reports whether the lengths of sections, and no offset, put the place where it is.
func (p *place) isJoint() bool { return p.kind == counter || p.kind == tip }

// Site is a line with no errors, as a surveyor meets it.
type Site struct {
	line      *schema.Line
	layout    layout.Layout
	places    []*place
	counters  map[schema.Place]*place
	names     map[string][]*place
	bareNames map[string][]*place // without their area
	telegrams func() *telegramIndex
}

// New lists a line's places. It asks for the telegrams only when it must say which are wrong.
func New(line *schema.Line, l layout.Layout, telegrams func() []Telegram) *Site {
	s := &Site{line: line, layout: l, counters: map[schema.Place]*place{}, names: map[string][]*place{}, bareNames: map[string][]*place{}}
	s.telegrams = sync.OnceValue(func() *telegramIndex { return indexTelegrams(telegrams()) })
	for _, b := range line.Balises {
		p := s.add(balise, b.Name, b.Place, b.Row)
		p.balise, p.tolerance = b, cmp.Or(b.Accuracy, p.tolerance)
	}
	for _, x := range line.Signals {
		s.add(signal, x.Name, x.Mast, x.Row).signal = x
	}
	for _, stop := range line.BufferStops {
		s.add(bufferStop, stop.Name, stop.Place, stop.Row)
	}
	for _, c := range line.AxleCounters {
		p := s.add(counter, c.Name, c.Place, c.Row)
		s.counters[p.at.point()] = p
	}
	for _, section := range line.Sections {
		s.addEnd(l.Heading(section, true))
		s.addEnd(l.Heading(section, false))
	}
	return s
}

func (s *Site) add(k kind, name string, design schema.Place, row schema.Row) *place {
	p := &place{
		kind: k, name: name, design: design, at: positionOf(s.layout.Heading(design.Section, true), design.Offset),
		tolerance: s.line.Profile.SurveyTolerance, cell: row.AtPlace(), object: row.Object(),
	}
	s.places = append(s.places, p)
	s.call(p, name)
	return p
}

// addEnd adds the tip and the counter by which a train may leave a section.
func (s *Site) addEnd(h layout.Heading) {
	end := schema.Place{Section: h.Section, Offset: h.Along(h.Length)}
	if sw := h.Ahead().Facing; sw != nil {
		if p := s.add(tip, sw.Name, end, sw.Row); s.line.Plan == nil {
			p.cell = lengthCell(h.Section)
		}
	}
	if !h.LeavesDetection("") {
		return
	}
	var names []string
	for _, next := range [...]layout.Heading{h.Ahead().Next, h.Ahead().Reverse} {
		if next.OnTrack() && next.Detection != h.Detection {
			names = append(names, pair(h.Name, next.Name, h.Upward), pair(h.Detection.Name, next.Detection.Name, h.Upward),
				pair(h.Name, next.Name, !h.Upward), pair(h.Detection.Name, next.Detection.Name, !h.Upward))
		}
	}
	names = append(names, h.Name+"."+string(directionOf(h.Along(h.Length))))
	p := s.counters[exitOf(h).point()]
	if p == nil {
		p = s.add(counter, names[0], end, h.Row)
		p.cell, p.unlisted = lengthCell(h.Section), !h.Ahead().Next.OnTrack() && len(h.BufferStops) > 0
		s.counters[p.at.point()] = p
	}
	if h.Upward && p.object.Table == h.Object().Table { // a section's length puts its up end in place
		p.cell, p.object = lengthCell(h.Section), h.Object()
	}
	for _, name := range names {
		s.call(p, name)
	}
}

// pair names a boundary by the sections on its two sides. An area that both have is written once.
func pair(a, b string, inOrder bool) string {
	if !inOrder {
		a, b = b, a
	}
	if area, _, has := strings.Cut(a, ":"); has {
		b = strings.TrimPrefix(b, area+":")
	}
	return a + "/" + b
}

// lengthCell is the cell that decides how long a section is.
func lengthCell(section *schema.Section) finding.Place {
	if !section.Has("length_m") && section.Has("end") {
		return section.At("end")
	}
	return section.At("length_m")
}

// call enters a name of a place.
func (s *Site) call(p *place, name string) {
	enter := func(names map[string][]*place, name string) {
		if key := schema.NameKey(name); !slices.Contains(names[key], p) {
			names[key] = append(names[key], p)
		}
	}
	enter(s.names, name)
	if _, bare, hasArea := strings.Cut(name, ":"); hasArea {
		enter(s.bareNames, bare)
	}
}

// find returns what a name may mean: in an area first, then as a full name, then anywhere, and last with a kind in front.
func (s *Site) find(area, name string) []*place {
	key := schema.NameKey(name)
	for _, found := range [...][]*place{s.names[schema.NameKey(area)+":"+key], s.names[key], s.bareNames[key]} {
		if len(found) > 0 {
			return found
		}
	}
	for k := range bufferStop + 1 {
		for _, word := range [...]string{k.words().En, k.words().Zh} {
			if rest, has := strings.CutPrefix(key, word); has {
				return slices.DeleteFunc(slices.Clone(s.find(area, strings.TrimSpace(rest))), func(p *place) bool { return p.kind != k })
			}
		}
	}
	return nil
}

// spelling is a name of the place that means no other.
func (s *Site) spelling(p *place) string {
	if len(s.names[schema.NameKey(p.name)]) > 1 {
		return p.kind.words().En + " " + p.name
	}
	return p.name
}
