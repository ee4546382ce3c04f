package linegen

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
)

func (g *generator) chooseProfile() {
	g.profile = profile{
		MCount:              json.RawMessage(oneOf(g.dice("m_mcount"), "", "", `"sequence"`, "255", "17")),
		QDir:                oneOf(g.dice("q_dir"), "", "nominal", "reverse", "both"),
		RedDistance:         oneOf(g.dice("red_distance"), "", "route_end", "overlap_end"),
		AnnouncedOverlapBit: oneOf(g.dice("announced_overlap_bit"), "", "route", "authority"),
		InfillOverlap:       oneOf(g.dice("infill_overlap"), nil, new(true), new(false)),
		SwitchesFrom:        oneOf(g.dice("switches_from"), "", "balise", "route"),
	}
}

// The limits keep an announcing balise far below 251 telegrams.
const maxRoutes, maxOverlaps = 4, 3

func (g *generator) fillTable() {
	for _, s := range g.signals {
		g.chooseOverlaps(s)
	}
	for _, s := range g.signals {
		d := g.dice("routes from " + s.Name)
		routes := findRoutes(s, func(*signal) bool { return d.chance(25) })
		s.routes = slices.DeleteFunc(routes, func(*route) bool { return d.chance(10) })
		s.routes = s.routes[:min(len(s.routes), maxRoutes)]
		for _, r := range s.routes {
			g.completeRoute(r)
		}
	}
}

func (g *generator) chooseOverlaps(s *signal) {
	d := g.dice("overlaps of " + s.Name)
	lead, _ := s.heading().toBoundary()
	next := lead.last().moves()
	if len(next) == 0 || lead.hasBuffer() || d.chance(25) {
		return
	}
	// The second length ends exactly on a joint, which may be a switch tip.
	need := oneOf(d, d.distance(1, 120*metre), d.distance(1, 120*metre), next[0].section.length)
	s.overlaps = findOverlaps(s, need, oneOf(d, 0, 10000*metre))
	s.overlaps = s.overlaps[:min(len(s.overlaps), maxOverlaps)]
}

func (g *generator) completeRoute(r *route) {
	d := g.dice("route " + r.Name)
	r.itc = !d.chance(10)
	lead, _ := r.from.heading().toBoundary()
	for _, t := range g.turnouts {
		if r.holds(t) || (locking{path: lead}).holds(t) || !d.chance(10) {
			continue
		}
		list := oneOf(d, &r.flank, &r.driven)
		if !slices.Contains(r.path.detections(), t.toe().detection) && d.chance(30) {
			list = &r.conditional
		}
		*list = append(*list, setting{t, d.chance(50)})
	}
	for _, o := range r.to.overlaps {
		if r.fits(o) && !lead.hasBuffer() && d.chance(85) {
			r.overlaps = append(r.overlaps, o)
		}
	}
	r.withoutOverlap = d.chance(30)
	g.rename(&r.label)
}

// rename now and then gives a row another name or a note, neither of which is data.
func (g *generator) rename(l *label) {
	d := g.dice("name of " + l.Name)
	l.Name = oneOf(d, "", "", "", "a", "新") + l.Name
	l.Note = oneOf(d, "", "", "", "", "checked")
}

func (g *generator) placeBalises() {
	for _, s := range g.signals {
		if lead, _ := s.heading().toBoundary(); len(s.routes) > 0 && !lead.hasBuffer() {
			g.placeSwitchable(s, lead)
		}
	}
	for i, s := range g.sections {
		if d := g.dice("fixed balise on " + s.Name); i == 0 || d.chance(15) {
			b := g.addBalise("FB"+s.Name, "fixed", 8000+i, place{s, d.distance(0, s.length)})
			if d.chance(20) {
				b.Line = g.header.ID + 1
			}
		}
	}
}

func (g *generator) placeSwitchable(s *signal, lead path) {
	d := g.dice("primary balise of " + s.Name)
	leg := d.IntN(2)
	pick := func(legs int) int { return leg % legs }
	distance := d.distance(1, oneOf(d, 5*metre, 150*metre))
	at, approach := s.rear(distance, pick)
	approach = slices.Concat(approach, lead[1:])
	if d.chance(8) || !s.reachedOneWay(approach) || !s.leadsOnFrom(approach) {
		return
	}
	primary := g.addBalise("VB"+s.Name, "primary", int(s.id), at)
	primary.signal, primary.LEU = s, "LEU"+strconv.Itoa(int(s.id)/6+1)
	primary.approach = approach[0].heading
	primary.Announces = g.dice("announcing of "+s.Name).chance(50) && s.canAnnounce(approach)

	d = g.dice("infill balise of " + s.Name)
	farther, longer := s.rear(distance+d.distance(2, 300*metre), pick)
	if d.chance(50) && farther != at && s.reachedOneWay(longer) {
		infill := g.addBalise("IB"+s.Name, "infill", 4000+int(s.id), farther)
		infill.signal, infill.LEU = s, primary.LEU
	}
}

// reachedOneWay reports whether the approach's first section is plainly in rear of the signal. On a ring it may be
// as near ahead of it, and from inside a balloon loop a train reaches the signal either way.
func (s *signal) reachedOneWay(approach path) bool {
	if s.heading().reaches(approach[0].section, approach.length()) {
		return false
	}
	seen := map[heading]bool{}
	for next := []move{{heading: approach[0].turned()}}; len(next) == 1 && !seen[next[0].heading]; next = next[0].moves() {
		seen[next[0].heading] = true
	}
	return !seen[s.heading()]
}

// leadsOnFrom reports whether no authority from the signal comes back over the approach, or needs a switch of it moved.
func (s *signal) leadsOnFrom(approach path) bool {
	for _, o := range s.overlaps {
		if !clearRun(locking{path: approach}, o.locking) {
			return false
		}
	}
	for _, r := range s.routes {
		for _, end := range r.endings() {
			if !clearRun(locking{path: approach}, r.locking, end) {
				return false
			}
		}
	}
	return true
}

// canAnnounce reports whether each onward authority either cannot be set with its first route, or runs on clear of it.
func (s *signal) canAnnounce(approach path) bool {
	for _, r := range s.routes {
		for _, onward := range r.to.routes {
			for _, end := range onward.endings() {
				settable := agree(r.locking, onward.locking, end)
				if settable && (r.path.hasBuffer() || !clearRun(locking{path: approach}, r.locking, onward.locking, end)) {
					return false
				}
			}
		}
	}
	return true
}

// endings is each overlap of a route, and none.
func (r *route) endings() []locking {
	return append(each(r.overlaps, func(o *overlap) locking { return o.locking }), locking{})
}

func clearRun(parts ...locking) bool {
	return agree(parts...) && slices.Concat(each(parts, func(l locking) path { return l.path })...).simple()
}

func (g *generator) addBalise(name, kind string, id int, at place) *balise {
	b := &balise{label: label{Name: name}, id: uint16(id), kind: kind, place: at}
	d := g.dice("header of " + name)
	b.QDir = oneOf(d, "", "", "", "", "reverse", "both")
	if d.chance(15) {
		b.Edition = uint16(1 + d.IntN(1000))
	}
	if d.chance(10) {
		b.id += 1000
	}
	g.rename(&b.label)
	g.balises = append(g.balises, b)
	return b
}

func (g *generator) choosePackets() {
	switchable := slices.DeleteFunc(slices.Clone(g.balises), func(b *balise) bool { return b.signal == nil })
	for i := range 3 {
		d := g.dice("custom packet " + strconv.Itoa(i))
		if len(switchable) == 0 || !d.chance(25) {
			continue
		}
		data := fmt.Sprintf("%016X", d.Uint64())[:1+d.IntN(16)]
		packet := packetRow{Kind: oneOf(d, "vendor", "city"), ID: 3*d.IntN(85) + i, Data: data}
		packet.Bits = oneOf(d, 0, 1+d.IntN(4*len(data)))
		packet.Balise = oneOf(d, "", oneOf(d, switchable...).Name)
		g.packets = append(g.packets, packet)
	}
}
