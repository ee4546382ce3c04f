package linegen

// The track work beside a station. Each lays both main tracks to the same length.

const (
	toeLength   = 25 * metre
	crossLength = 60 * metre // along the main tracks, from tip to tip
	diagonal    = 3042       // half a crossover, in cm
	sidingRoom  = 160 * metre
)

func (m *metro) plain(p pair) pair {
	return pair{m.extendAlone(p.arriving, 60*metre), m.extendAlone(p.leaving, 60*metre)}
}

func (m *metro) overrun(p pair) pair {
	m.endTrack(p.arriving)
	m.endTrack(p.leaving)
	return pair{}
}

// crossover lets a train leave the arrival platform the way it came, and cross to its own track.
func (m *metro) crossover(p pair) pair {
	near, arriving, half := m.fork(m.extendAlone(p.arriving, toeLength), crossLength+toeLength, diagonal)
	straight := m.extendAlone(p.leaving, toeLength+crossLength)
	far, leaving := m.merge(straight, m.extend(half, diagonal, straight.section.detection))
	couple(near, far)
	return pair{arriving, leaving}
}

// scissors is two crossovers that cross, so each needs the other normal.
func (m *metro) scissors(p pair) pair {
	nearA, straightA, halfA := m.fork(m.extendAlone(p.arriving, toeLength), crossLength, diagonal)
	nearL, straightL, halfL := m.fork(m.extendAlone(p.leaving, toeLength), crossLength, diagonal)
	farL, leaving := m.merge(straightL, m.extend(halfA, diagonal, straightL.section.detection))
	farA, arriving := m.merge(straightA, m.extend(halfL, diagonal, straightA.section.detection))
	couple(nearA, farL)
	couple(nearL, farA)
	nearA.flank, farL.flank, nearL.flank, farA.flank = nearL, nearL, nearA, nearA
	return pair{arriving, leaving}
}

// turnbackTracks is a turnback behind the station.
func (m *metro) turnbackTracks(p pair) pair {
	p = m.scissors(p)
	m.siding(p.arriving)
	m.siding(p.leaving)
	return pair{}
}

// siding is a dead end in which a train changes ends.
func (m *metro) siding(h heading) {
	h = m.extendAlone(h, sidingRoom)
	m.signal(h, "terminal")
	m.signal(h.turned(), "switch_protection")
	m.turnback(h, "turnback")
	m.endTrack(h)
}

// pocket is a siding between the main tracks, reached from both platforms.
func (m *metro) pocket(p pair) pair {
	fromArriving, arriving, legA := m.fork(m.extendAlone(p.arriving, toeLength), crossLength, diagonal)
	fromLeaving, leaving, legL := m.fork(m.extendAlone(p.leaving, toeLength), crossLength, diagonal)
	normal := m.extendAlone(legL, diagonal)
	inner, toe := m.merge(normal, m.extend(legA, diagonal, normal.section.detection))
	m.siding(toe)
	fromArriving.flank, fromLeaving.flank = fromLeaving, fromArriving
	fromArriving.fouling, fromLeaving.fouling = &setting{inner, true}, &setting{inner, false}
	const alongside = toeLength + sidingRoom + 70*metre
	return pair{m.extendAlone(arriving, alongside), m.extendAlone(leaving, alongside)}
}

// branch leads a track off the leaving one, with a signal that guards the way back in.
func (m *metro) branch(p pair, use, signalKind string) (pair, heading) {
	_, leaving, leg := m.fork(m.extendAlone(p.leaving, toeLength), crossLength, crossLength)
	link := m.extendAlone(leg, 240*metre)
	link.section.Uses = []string{use}
	m.signal(link, signalKind)
	m.signal(link.turned(), "switch_protection")
	m.addBalise("FB", "fixed", link.before(60*metre))
	return pair{m.extendAlone(p.arriving, toeLength+crossLength), leaving}, link
}

// depotLink is a transfer track, and a fan of stabling roads behind it.
func (m *metro) depotLink(p pair) pair {
	const roads = 5
	p, link := m.branch(p, "transfer", "depot_entry")
	lead := m.extendAlone(link, 80*metre)
	first := len(m.sections)
	m.signal(lead, "shunt")
	m.signal(lead.turned(), "depot_exit")
	ladder := m.extendAlone(lead, toeLength)
	for road := range cm(roads - 1) {
		var leg heading
		_, leg, ladder = m.fork(ladder, (roads-1-road)*30*metre, 30*metre)
		m.stablingRoad(leg)
	}
	m.stablingRoad(ladder)
	for _, s := range m.sections[first:] {
		m.inDepot[s] = true
	}
	m.inDepot[lead.section] = true
	return p
}

func (m *metro) stablingRoad(h heading) {
	h = m.extendAlone(h, sidingRoom)
	m.addSignal(m.name(m.area.name, "D"), m.id(signalID), h, 12*metre).kinds = []string{"terminal"}
	m.addSignal(m.name(m.area.name, "D"), m.id(signalID), h.turned(), 3*metre).kinds = []string{"shed_exit"}
	m.addBuffer(m.name(m.area.name, "CD"), m.id(bufferID), h, 5*metre)
}

// connectingTrack leads to another line.
func (m *metro) connectingTrack(p pair) pair {
	p, link := m.branch(p, "connecting_line", "block")
	m.connecting = m.extendAlone(link, 90*metre)
	m.connecting.section.Uses = link.section.Uses
	link.section.Running, m.connecting.section.Running = up.String(), up.String()
	return p
}
