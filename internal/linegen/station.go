package linegen

import (
	"fmt"
	"strconv"
)

type station struct {
	name      string
	area      *area
	platforms [2]*section   // by running direction
	ends      [2][2]heading // by side, then by running direction: where its half of the line between stations ends
}

// pair is the two main tracks, both seen running away from the platforms.
type pair struct{ arriving, leaving heading }

// throat is the track work on one side of a station.
type throat struct {
	lay      func(pair) pair
	terminal bool // the line ends here
}

const platformLength = 140 * metre

func (m *metro) addStation(name string, throats [2]throat) {
	s := &station{name: name, area: m.area}
	for _, running := range []way{up, down} {
		s.platforms[running] = m.addPlatform(name, running, throats[down].terminal)
	}
	for _, side := range []way{down, up} {
		tracks := throats[side].lay(pair{heading{s.platforms[side.opposite()], side}, heading{s.platforms[side], side}})
		if !throats[side].terminal {
			tracks = m.openLine(tracks)
			s.ends[side][side], s.ends[side][side.opposite()] = tracks.leaving, tracks.arriving
		}
	}
	if len(m.stations) > 0 {
		previous := m.stations[len(m.stations)-1]
		for running := range s.ends[down] {
			connect(previous.ends[up][running], s.ends[down][running])
			handOver(previous.ends[up][running], previous.area, s.area)
			handOver(s.ends[down][running], s.area, previous.area)
		}
	}
	m.stations = append(m.stations, s)
}

// addPlatform lays a platform track. At the first station trains turn back in it, having crossed over before the station.
func (m *metro) addPlatform(station string, running way, turnback bool) *section {
	s := m.newSection(platformLength, m.newDetection(), running.String())
	s.Destination = fmt.Sprintf("%c%03d", "DU"[running], len(m.stations)+1)
	m.platforms = append(m.platforms, platformRow{
		Section: s.from(""), Station: station, LeftID: m.id(platformID), Doors: "left", DwellUp: 30, DwellDown: 30,
		PSDLeftID: m.id(screenDoorID), EmergencyIDs: []uint32{m.id(buttonID), m.id(buttonID)},
	})
	m.signal(heading{s, running}, "exit")
	m.signal(heading{s, running.opposite()}, "stop")
	if turnback {
		m.turnback(heading{s, down}, "both")
	} else {
		m.stop(heading{s, running}, "service")
	}
	return s
}

// stop adds a stop point near the end ahead, and the balises that bring a train to it.
func (m *metro) stop(h heading, kind string) {
	m.stopPoints = append(m.stopPoints, point{h.before(10 * metre), pointCells{Direction: h.way.String(), Kind: kind}})
	for _, short := range []cm{120 * metre, 45 * metre, 16 * metre} {
		b := m.addBalise("FB", "fixed", h.before(short))
		b.Uses, b.Accuracy = []string{"stop_" + h.way.String()}, 2
	}
}

func (m *metro) turnback(h heading, stopKind string) {
	m.stop(h, stopKind)
	in, out := h.way.String(), h.way.opposite().String()
	name := m.name(m.area.name, "AR")
	m.turnbacks = append(m.turnbacks, turnbackRow{
		label: name, ID: m.id(turnbackID), Sections: []string{h.section.from(name.Area)},
		Uses: []string{"change_ends_" + in, "stop_" + in, "depart_" + out},
	})
}

// openLine lays this station's half of the line to the next, with an entry signal and a block signal.
func (m *metro) openLine(tracks pair) pair {
	pieces := cm(m.options.Pieces)
	for i := range 2 + m.random.IntN(2) {
		length := 200*metre + cm(m.random.IntN(9000))
		for _, h := range []*heading{&tracks.arriving, &tracks.leaving} {
			detection := m.newDetection()
			for piece := range pieces {
				*h = m.extend(*h, length*(piece+1)/pieces-length*piece/pieces, detection)
				m.between[h.section] = true
				if i == 0 && piece == 0 && h == &tracks.arriving {
					m.signal(h.turned(), "entry")
				}
			}
			m.addLocationBalises(*h, i == 0 && h == &tracks.leaving)
		}
	}
	m.signal(tracks.leaving, "block")
	return tracks
}

// addLocationBalises marks the detection section that ends at h; with wheel, by a wheel-calibration pair.
func (m *metro) addLocationBalises(h heading, wheel bool) {
	if !wheel {
		m.addBalise("FB", "fixed", h.behind(100*metre))
		return
	}
	for _, short := range []cm{121 * metre, 100 * metre} {
		m.addBalise("WB", "fixed", h.behind(short)).Uses = []string{"wheel_" + h.way.String()}
	}
}

// behind is before for a distance that may reach back into earlier sections of plain track.
func (h heading) behind(short cm) place {
	for short > h.section.length {
		short -= h.section.length
		h = h.turned().moves()[0].turned()
	}
	return h.before(short)
}

func (m *metro) newDetection() *label { return &label{Area: m.area.name} }

func (m *metro) newSection(length cm, detection *label, running string) *section {
	s := &section{
		label: m.name(m.area.name, "T"), id: m.id(sectionID), length: length, detection: detection,
		sectionMap: sectionMap{Running: running, ZC: m.area.zc, CI: m.area.ci, ATS: m.area.ats},
	}
	m.sections = append(m.sections, s)
	return s
}

// beyond makes a section that carries on from h, not yet joined to it.
func (m *metro) beyond(h heading, length cm, detection *label) heading {
	return heading{m.newSection(length, detection, h.section.Running), h.way}
}

func (m *metro) extend(h heading, length cm, detection *label) heading {
	next := m.beyond(h, length, detection)
	connect(h, next.turned())
	return next
}

// extendAlone adds a section that is a detection section of its own.
func (m *metro) extendAlone(h heading, length cm) heading {
	return m.extend(h, length, m.newDetection())
}

// turnout numbers a switch 1, 3, 5… The first in a detection section gives that its name.
func (m *metro) turnout(toe, normal, reverse heading) *turnout {
	name := label{Area: m.area.name, Name: strconv.Itoa(2*m.number(m.area.name, "switch") - 1)}
	if detection := toe.section.detection; detection.Name == "" {
		detection.Name = name.Name + "DG"
	}
	return m.addTurnout(name, m.id(switchID), toe, normal, reverse)
}

// fork adds a facing switch and its two legs, in the toe's detection section.
func (m *metro) fork(toe heading, normalLength, reverseLength cm) (t *turnout, normal, reverse heading) {
	normal, reverse = m.beyond(toe, normalLength, toe.section.detection), m.beyond(toe, reverseLength, toe.section.detection)
	return m.turnout(toe, normal.turned(), reverse.turned()), normal, reverse
}

// merge adds a trailing switch and its toe, in the normal leg's detection section.
func (m *metro) merge(normal, reverse heading) (*turnout, heading) {
	toe := m.beyond(normal, toeLength, normal.section.detection)
	return m.turnout(toe.turned(), normal, reverse), toe
}

// signal puts up a signal just short of the end ahead: S for 上行, X for 下行.
func (m *metro) signal(h heading, kind string) {
	m.addSignal(m.name(m.area.name, [...]string{up: "S", down: "X"}[h.way]), m.id(signalID), h, 3*metre).kinds = []string{kind}
}

// endTrack ends a track with a short overrun and a buffer stop.
func (m *metro) endTrack(h heading) {
	m.addBuffer(m.name(m.area.name, "CD"), m.id(bufferID), m.extendAlone(h, 50*metre), 5*metre)
}
