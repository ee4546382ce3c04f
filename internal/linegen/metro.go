package linegen

import (
	"cmp"
	"math/rand/v2"
	"strconv"
)

// Options describes a metro line.
type Options struct {
	Stations int    // 3 to 500; default 5
	Line     uint8  // the line's id, which also varies its distances and names; default 1
	Name     string // default: made from the id
	Depot    bool   // a depot link at the second station
	Chainage bool   // main tracks in chainage, one rising and one falling, each with a long and a short chain
	Plan     bool   // as a signalling plan, with Chainage; Pieces must be 1
	Pieces   int    // track sections in each detection section between stations, up to 12; default 1
}

// Metro returns a double-track line with full map data, in which check finds no error and no warning.
// It has about 28 balises and 77 telegrams for each station, and with Pieces 4 about 50 sections.
func Metro(o Options) []byte {
	return newMetro(o, nil).write()
}

func (m *metro) write() []byte {
	s := spelling{chainage: m.options.Chainage || m.options.Plan}
	if m.options.Plan {
		s.plan = drawPlan(&m.model, nil)
		s.plan.rename(&m.model)
	}
	return s.write(&m.model)
}

// Joined returns two lines that meet at a connecting track. They need different ids and at least five stations.
func Joined(first, second Options) (a, b []byte) {
	one, other := newMetro(first, new(up)), newMetro(second, new(down))
	one.join(other)
	other.join(one)
	return one.write(), other.write()
}

// metro builds a line station by station.
type metro struct {
	model
	options    Options
	random     *rand.Rand
	stations   []*station
	area       *area // the one being built
	areas      []*area
	serial     map[idKind]uint32
	numbers    map[[2]string]int // by area and prefix
	between    map[*section]bool // the sections between stations
	inDepot    map[*section]bool
	connecting heading // the outer end of the connecting track
}

// area is an interlocking area, with its own ZC and CI.
type area struct {
	name        string
	zc, ci, ats string
}

const (
	stationsPerArea = 3
	areasPerATS     = 4
	lineSpeed       = 80
)

// idKind is the second byte of a 32-bit id. The first is the line, so ids are unique across a network.
type idKind uint32

const (
	sectionID idKind = iota + 1
	switchID
	signalID
	bufferID
	platformID
	screenDoorID
	buttonID
	turnbackID
	floodGateID
	controllerID
	baliseID
)

// newMetro builds a line, with a connecting track that leads off toward connects unless that is nil.
func newMetro(o Options, connects *way) *metro {
	o.Stations, o.Line, o.Pieces = max(cmp.Or(o.Stations, 5), 3), cmp.Or(o.Line, 1), cmp.Or(o.Pieces, 1)
	m := &metro{
		options: o, random: rand.New(rand.NewPCG(uint64(o.Line), 0)),
		serial: map[idKind]uint32{}, numbers: map[[2]string]int{}, between: map[*section]bool{}, inDepot: map[*section]bool{},
	}
	number := strconv.Itoa(int(o.Line))
	m.header = header{
		ID: uint16(o.Line), Name: cmp.Or(o.Name, "示例"+number+"号线 Line "+number), Edition: 1, MapVersion: "1.0.0",
		MaxSpeed: lineSpeed, ControlLevel: "cbtc", StopWindow: 30, ATPDoorWindow: 50, ATODoorWindow: 30,
		ReverseLimit: 5 * metre, ReverseSpeed: 5, BaliseAccuracy: 10, Note: "虚构线路 A made-up line",
	}
	m.profile = profile{Deceleration: "1", MaxBalisesPerLEU: balisesPerLEU}
	m.addSharedControllers()
	for i := range o.Stations {
		name := stationName(i + 37*int(o.Line))
		if i%stationsPerArea == 0 {
			m.openArea(name)
		}
		m.addStation(name, m.throatsOf(i, connects))
	}
	m.nameDetections()
	m.fillTable()
	m.addSwitchableBalises()
	m.survey()
	return m
}

func (m *metro) next(kind idKind) uint32 {
	m.serial[kind]++
	return m.serial[kind]
}

func (m *metro) id(kind idKind) uint32 {
	return uint32(m.options.Line)<<24 | uint32(kind)<<16 | m.next(kind)
}

// number counts from 1 in each area, so that names repeat between areas as they do on real lines.
func (m *metro) number(area, prefix string) int {
	m.numbers[[2]string{area, prefix}]++
	return m.numbers[[2]string{area, prefix}]
}

func (m *metro) name(area, prefix string) label {
	return label{Area: area, Name: prefix + strconv.Itoa(m.number(area, prefix))}
}

// stationName makes up a name. The lengths of the lists have no common factor, so 2,380 in a row differ.
func stationName(i int) string {
	first, second := []rune("云青松柳枫桂竹兰荷梅鹤鹿雁星月晴霞岚澄翠"), []rune("溪桥湾岭渡浦坪塘洲泉峪汀坞埠垣津畔")
	suffixes := []string{"", "路", "北", "公园", "街", "广场", "新城"}
	return string(first[i%len(first)]) + string(second[i%len(second)]) + suffixes[i%len(suffixes)]
}

// throatsOf chooses the track work on the down and the up side of a station.
func (m *metro) throatsOf(i int, connects *way) [2]throat {
	last := m.options.Stations - 1
	switch {
	case i == 0:
		return [2]throat{down: {m.overrun, true}, up: {m.scissors, false}}
	case i == last:
		return [2]throat{down: {m.plain, false}, up: {m.turnbackTracks, true}}
	case i == 1 && m.options.Depot:
		return [2]throat{down: {lay: m.crossover}, up: {lay: m.depotLink}}
	case connects != nil && *connects == up && i == last-1:
		return [2]throat{down: {lay: m.crossover}, up: {lay: m.connectingTrack}}
	case connects != nil && *connects == down && i == last-2:
		return [2]throat{down: {lay: m.connectingTrack}, up: {lay: m.crossover}}
	case i%6 == 2:
		return [2]throat{down: {lay: m.plain}, up: {lay: m.pocket}}
	case i%6 == 4:
		return [2]throat{down: {lay: m.plain}, up: {lay: m.crossover}}
	case i%6 == 0:
		return [2]throat{down: {lay: m.scissors}, up: {lay: m.plain}}
	}
	return [2]throat{down: {lay: m.plain}, up: {lay: m.plain}}
}

// nameDetections numbers the detection sections that no switch has named.
func (m *metro) nameDetections() {
	for _, s := range m.sections {
		if s.detection.Name == "" {
			s.detection.Name = m.name(s.Area, "G").Name
		}
	}
}

// fillTable sets a route from each signal to each next one. Those in the depot or against the traffic are not for ITC.
func (m *metro) fillTable() {
	const overlapLength, longestBySections = 55 * metre, 130 * metre
	for _, s := range m.signals {
		s.routes = findRoutes(s, func(*signal) bool { return false })
		for _, r := range s.routes {
			for _, step := range r.path {
				wrongWay := m.between[step.section] && step.section.Running != step.way.String()
				r.itc = r.itc && !wrongWay && !m.inDepot[step.section] && !m.inDepot[s.section]
			}
			if !r.itc {
				continue
			}
			if r.to.overlaps == nil {
				r.to.overlaps = findOverlaps(r.to, overlapLength, longestBySections)
			}
			r.overlaps = r.to.overlaps
			// A train may be let into a platform, or follow another out of one, before the overlap is clear.
			r.withoutOverlap = r.to.kinds[0] == "exit" || r.to.kinds[0] == "block"
		}
	}
}

const balisesPerLEU = 4

// addSwitchableBalises gives each signal with an ITC route its primary, and those between stations an infill too.
func (m *metro) addSwitchableBalises() {
	const brakingDistance = 280 * metre
	var leu label
	var driven int
	for _, s := range m.signals {
		if !s.hasITCRoute() {
			continue
		}
		if driven+2 > balisesPerLEU || s.Area != leu.Area {
			leu, driven = m.name(s.Area, "LEU"), 0
		}
		add := func(prefix, kind string, distance cm) *balise {
			at, _ := s.rear(distance, func(int) int { return 0 })
			b := m.addBalise(prefix, kind, at)
			b.signal, b.LEU = s, leu.Name
			driven++
			return b
		}
		if !m.between[s.section] {
			add("VB", "primary", 4*metre)
			continue
		}
		add("VB", "primary", 18*metre).Announces = true
		add("IB", "infill", brakingDistance)
	}
}

func (m *metro) addBalise(prefix, kind string, at place) *balise {
	b := &balise{label: m.name(at.section.Area, prefix), id: uint16(m.next(baliseID)), kind: kind, place: at}
	m.balises = append(m.balises, b)
	return b
}
