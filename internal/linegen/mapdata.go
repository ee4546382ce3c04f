package linegen

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

// mapData is the tables that only the map uses.
type mapData struct {
	tracks       []*track
	platforms    []platformRow
	stopPoints   []point
	turnbacks    []turnbackRow
	speeds       []stretch
	gradients    []stretch
	curves       []stretch
	tunnels      []stretch
	neutralZones []stretch
	airShafts    []point
	floodGates   []point
	controllers  []controllerRow
	stacks       []stackRow
}

type point struct {
	place
	pointCells
}

// stretch is part of a main track, or else a whole section.
type stretch struct {
	track    *track
	from, to cm
	section  *section
	stretchCells
}

// survey lays the main tracks' chainage, and speeds, gradients and the rest over every section.
func (m *metro) survey() {
	for running, names := range [][2]string{down: {"左线", "ZK"}, up: {"右线", "YK"}} {
		overrun := heading{m.stations[0].platforms[running], down}.moves()[0].section
		m.tracks = append(m.tracks, follow(overrun, names[0], names[1]))
	}
	m.tracks[down].falling = true
	var from cm
	for i, s := range m.stations {
		to := m.tracks[up].length
		if i+1 < len(m.stations) {
			to = m.stations[i+1].platforms[up].start
		}
		m.surveyStation(i, from, s.platforms[up].start+platformLength, to)
		from = to
	}
	var ends []cm
	for _, st := range slices.Concat(m.speeds, m.gradients, m.curves, m.tunnels, m.neutralZones) {
		ends = append(ends, st.from, st.to)
	}
	for _, t := range m.tracks {
		t.addBreak(t.length/3, -1265, ends)
		t.addBreak(t.length*2/3, 842, ends)
	}
	for _, s := range m.sections {
		if s.track == nil {
			m.speeds = append(m.speeds, stretch{section: s, stretchCells: stretchCells{Speed: 30}})
			m.gradients = append(m.gradients, stretch{section: s, stretchCells: stretchCells{Permille: "0"}})
		}
	}
}

// surveyStation covers a station, whose platforms end at leave, and the line from there to the next one's.
func (m *metro) surveyStation(i int, from, leave, to cm) {
	both := func(list *[]stretch, from, to cm, cells stretchCells) {
		for _, t := range m.tracks {
			*list = append(*list, stretch{track: t, from: from, to: to, stretchCells: cells})
		}
	}
	underground := i%10 < 7
	if underground {
		both(&m.tunnels, from, to, stretchCells{})
	}
	if i == len(m.stations)-1 {
		both(&m.speeds, from, leave, stretchCells{Speed: 60})
		both(&m.speeds, leave, to, stretchCells{Speed: 35})
		both(&m.gradients, from, to, stretchCells{Permille: "0"})
		return
	}
	at := func(percent cm) cm { return (leave + (to-leave)*percent/100) / metre * metre }
	radius := cm(350+50*m.random.IntN(10)) * metre
	both(&m.curves, at(55), at(75), stretchCells{Radius: radius})
	both(&m.speeds, from, leave, stretchCells{Speed: 60})
	both(&m.speeds, leave, at(55), stretchCells{Speed: lineSpeed})
	both(&m.speeds, at(55), at(75), stretchCells{Speed: min(65+int(radius/metre-350)/100*5, lineSpeed)})
	both(&m.speeds, at(75), to, stretchCells{Speed: lineSpeed})

	// The line dips between stations, which helps trains to start and to stop.
	slope := decimal.New(int64(40+m.random.IntN(200)), -1)
	for _, part := range []struct {
		from, to cm
		permille decimal.Decimal
	}{{from, at(25), decimal.Zero}, {at(25), at(50), slope.Neg()}, {at(50), at(85), slope}, {at(85), to, decimal.New(2, 0)}} {
		both(&m.gradients, part.from, part.to, stretchCells{Permille: json.Number(part.permille.String()), VerticalRadius: 3000 * metre})
	}
	if i%4 == 1 {
		both(&m.neutralZones, at(40), at(40)+14*metre, stretchCells{})
	}
	for _, t := range m.tracks {
		if underground && i%3 == 0 {
			m.airShafts = append(m.airShafts, point{place: t.at(at(48))})
		}
		if underground && i%10 == 3 {
			m.floodGates = append(m.floodGates, point{t.at(leave + 5*metre), pointCells{ID: m.id(floodGateID), Length: 12 * metre}})
		}
	}
}

func (m *metro) addSharedControllers() {
	m.addController("MSS", "mss", 1)
	dsu := m.addController("DSU", "dsu", 1)
	dsu.CheckA1, dsu.CheckB1 = dsu.A1+"0", dsu.B1+"0"
	dsu.CheckMaskA, dsu.CheckMaskB, dsu.CheckGatewayA, dsu.CheckGatewayB = dsu.MaskA, dsu.MaskB, dsu.GatewayA, dsu.GatewayB
	for _, kind := range []string{"zc", "ci", "ats", "dsu"} {
		m.stacks = append(m.stacks, stackRow{
			Kind: kind, TSyn: 5000, TDelta: 300, SeqNum: 10, ECAlarmState: 5, ECMaxNegative: 3,
			MaxErrors: 10, MaxUpdateErrors: 3, TEstab: 7000, TCon: 6000, TSN: 1,
		})
	}
}

func (m *metro) openArea(name string) {
	number := len(m.areas) + 1
	a := &area{name: name}
	if len(m.areas)%areasPerATS == 0 {
		a.ats = m.addController("ATS", "ats", len(m.areas)/areasPerATS+1).Name
	} else {
		a.ats = m.area.ats
	}
	a.ci = m.addController("CI", "ci", number).Name
	zc := m.addController("ZC", "zc", number)
	a.zc, zc.DSU = zc.Name, m.controllerName("DSU", 1)
	m.area, m.areas = a, append(m.areas, a)
}

// controllerName has the line in it, so that a neighbour's controller can be named beside the line's own.
func (m *metro) controllerName(prefix string, number int) string {
	return fmt.Sprintf("%s%d-%d", prefix, m.options.Line, number)
}

// addController uses the address ranges that RFC 5737 keeps for documentation. The pointer holds until the next call.
func (m *metro) addController(prefix, kind string, number int) *controllerRow {
	const hosts, mask = 240, "255.255.255.0"
	n := len(m.controllers)
	hostAndPort := strconv.Itoa(10+n%hosts) + ":" + strconv.Itoa(5000+4*int(m.options.Line)+n/hosts)
	m.controllers = append(m.controllers, controllerRow{
		Name: m.controllerName(prefix, number), Kind: kind, ID: m.id(controllerID),
		A1: "192.0.2." + hostAndPort, B1: "198.51.100." + hostAndPort,
		MaskA: mask, MaskB: mask, GatewayA: "192.0.2.1", GatewayB: "198.51.100.1",
	})
	return &m.controllers[n]
}

// handOver names, on the last section of an area, the controllers that take a train over beyond it.
func handOver(h heading, own, next *area) {
	if next.zc != own.zc {
		h.section.HandoverZC = append(h.section.HandoverZC, next.zc+" "+h.way.String())
	}
	if next.ats != own.ats {
		h.section.HandoverATS = append(h.section.HandoverATS, next.ats+" "+h.way.String())
	}
}

// join enters what this line must know of the one that its connecting track leads to.
func (m *metro) join(other *metro) {
	own, far := m.connecting.section, other.connecting.section
	m.header.ConnectedLines = []uint16{other.header.ID}
	if m.connecting.way == up {
		own.UpExternalID = far.id
	} else {
		own.DownExternalID = far.id
	}
	handOver(m.connecting, &area{}, &area{zc: far.ZC, ats: far.ATS})
	for _, c := range other.controllers {
		if c.Name == far.ZC || c.Name == far.ATS {
			m.controllers = append(m.controllers, controllerRow{Name: c.Name, Kind: c.Kind, ID: c.ID, External: true})
		}
	}
	// The neighbour's first balise stands on this side of the boundary. Its id is above any that the neighbour uses.
	b := m.addBalise("FB", "fixed", m.connecting.before(20*metre))
	b.id, b.Line, b.Edition = 16000, other.header.ID, other.header.Edition
}
