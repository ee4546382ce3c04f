package verify

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

var mapControlLevels = map[schema.ControlLevel]emap.ControlLevel{"cbtc": 1, "itc": 2, "ilc": 3}

// lineRecord leaves the counts to the tables, where a missing record can be named.
func (v *mapVerifier) lineRecord() {
	found, line := &v.m.Line, v.line
	r := &mapRecord{mapVerifier: v, table: emap.LineTable, row: line.Row, name: line.Name}
	mapSame(r, "id", "id", uint16(found.ID), line.ID, mapShowNumber)
	mapSame(r, "version", "map_version", found.Version.String(), line.MapVersion.String(), text.Same)
	connected := mapEach(found.ConnectedLines, func(id emap.LineID) uint16 { return uint16(id) })
	mapSameSet(r, "connected_lines", "connected_lines", connected, line.ConnectedLines, mapShowNumber)
	mapAtMost(r, "max_speed_kmh", "max_speed_kmh", schema.Kmh(found.MaxKmh), line.MaxSpeed, mapShowKmh)
	mapSame(r, "control_level", "control_level", found.ControlLevel, mapControlLevels[line.ControlLevel], mapShowCode)
	mapAtMost(r, "stop_window_cm", "stop_window_m", mapCm(found.StopWindow), line.StopWindow, mapShowCm)
	mapAtMost(r, "atp_door_window_cm", "atp_door_window_m", mapCm(found.ATPDoorWindow), line.ATPDoorWindow, mapShowCm)
	mapAtMost(r, "ato_door_window_cm", "ato_door_window_m", mapCm(found.ATODoorWindow), line.ATODoorWindow, mapShowCm)
	mapAtMost(r, "reverse_distance_cm", "reverse_distance_m", mapCm(found.ReverseLimit), line.ReverseLimit, mapShowCm)
	mapAtMost(r, "reverse_speed_kmh", "reverse_speed_kmh", schema.Kmh(found.ReverseKmh), line.ReverseSpeed, mapShowKmh)
}

// The property bits that the line names.
var (
	mapTurnbackUses = map[schema.Use]emap.TurnbackProperties{
		"change_ends_up": 0x1000, "change_ends_down": 0x2000, "depart_up": 0x4000, "depart_down": 0x8000, "stop_up": 0x10000, "stop_down": 0x20000,
	}
	mapBaliseUses  = map[schema.Use]emap.BaliseProperties{"stop_up": 0x1, "stop_down": 0x2, "wheel_up": 0x4, "wheel_down": 0x8}
	mapSignalKinds = map[schema.Use]emap.SignalProperties{
		"entry": 0x1, "exit": 0x2, "switch_protection": 0x8, "block": 0x10, "depot_entry": 0x20, "depot_exit": 0x40,
		"shed_exit": 0x80, "shed_entry": 0x100, "terminal": 0x200, "shunt": 0x400, "stop": 0x800,
	}
)

func mapBits[T ~uint32](uses []schema.Use, bits map[schema.Use]T) T {
	var set T
	for _, use := range uses {
		set |= bits[use]
	}
	return set
}

func (v *mapVerifier) turnbackAreas() {
	t := mapTable[emap.TurnbackArea, *schema.TurnbackArea]{
		table: emap.TurnbackTable, records: v.m.TurnbackAreas, objects: v.line.TurnbackAreas,
		recordID: func(a *emap.TurnbackArea) mapID { return mapID{id: a.ID} },
		identify: func(a *schema.TurnbackArea) (mapID, schema.Row, string) { return mapID{id: a.ID}, a.Row, a.Name },
		compare:  (*mapRecord).turnbackArea,
	}
	t.verify(v)
}

func (r *mapRecord) turnbackArea(found *emap.TurnbackArea, a *schema.TurnbackArea) {
	r.owner(found.Line)
	want := mapEach(a.Sections, func(s *schema.Section) uint32 { return s.ID })
	if mapSameSet(r, "sections", "sections", found.Sections, want, r.showSection) && !r.layout.goesUp(found.Sections) {
		r.differs("sections", a.At("sections"), mapShowList(found.Sections, r.showSection), text.New("them in order going up", "按上行方向排列"))
	}
	mapSame(r, "properties", "uses", found.Properties, mapBits(a.Uses, mapTurnbackUses), mapShowCode)
}

// goesUp reports whether sections are listed going up. Unless they form one
// chain there is no one way up, and any order passes: so it is with a gap, a
// branch, a ring, or up meeting up.
func (l *mapLayout) goesUp(ids []uint32) bool {
	follows := func(a, b uint32) bool {
		return l.adjoins(l.byID[a].Section, schema.Up, b) && l.adjoins(l.byID[b].Section, schema.Down, a)
	}
	for _, first := range ids {
		chain := []uint32{first}
		for len(chain) < len(ids) {
			next := slices.IndexFunc(ids, func(id uint32) bool { return follows(chain[len(chain)-1], id) })
			if next < 0 {
				break
			}
			chain = append(chain, ids[next])
		}
		if mapIsPermutation(chain, ids) {
			return slices.Equal(chain, ids) || follows(chain[len(chain)-1], first)
		}
	}
	return true
}

func mapBaliseID(b *emap.Balise) mapID { return mapID{uint16(b.Line), uint32(b.ID)} }

func (v *mapVerifier) balises() {
	t := mapTable[emap.Balise, *schema.Balise]{
		table: emap.BaliseTable, records: v.m.Balises, objects: v.line.Balises,
		recordID: mapBaliseID,
		identify: func(b *schema.Balise) (mapID, schema.Row, string) {
			return mapID{b.LineID, uint32(b.ID)}, b.Row, b.Name
		},
		compare: (*mapRecord).balise,
	}
	t.verify(v)
}

func (r *mapRecord) balise(found *emap.Balise, b *schema.Balise) {
	var signal uint32
	var rear schema.Direction // a train that takes itself to be there is nearer to the signal than it knows
	if b.Signal != nil {
		signal, rear = b.Signal.ID, b.Signal.Direction.Opposite()
	}
	r.place(found.Section, found.Offset, b.Place, rear)
	mapSame(r, "properties", "", found.Properties, mapBaliseProperties(b), mapShowCode)
	if accuracy := mapCm(found.Accuracy); accuracy != b.Accuracy {
		source := mapEither(b.Has("accuracy_m"), b.At("accuracy_m"), r.line.At("balise_accuracy_m"))
		r.differs("accuracy_cm", source, mapShowCm(accuracy), mapShowCm(b.Accuracy)).Dangerous = accuracy < b.Accuracy
	}
	mapSame(r, "signal", "signal", found.Signal, signal, mapShowID)
	if found.Edition != b.Edition {
		source := mapEither(b.Has("edition"), b.Row, r.line.Row).At("edition")
		r.differs("edition", source, mapShowNumber(found.Edition), mapShowNumber(b.Edition))
	}
}

func mapBaliseProperties(b *schema.Balise) emap.BaliseProperties {
	const infill, primary, otherFixed, announcing emap.BaliseProperties = 0x10, 0x40, 0x100, 0x200
	p := mapBits(b.Uses, mapBaliseUses)
	switch {
	case b.Kind == schema.Fixed:
		return mapEither(p == 0, otherFixed, p)
	case b.Kind == schema.Infill:
		return p | mapWay(b.Signal.Direction, infill)
	case b.Announces:
		return p | mapWay(b.Signal.Direction, primary|infill) | announcing
	}
	return p | mapWay(b.Signal.Direction, primary)
}

func (v *mapVerifier) signals() {
	t := mapTable[emap.Signal, *schema.Signal]{
		table: emap.SignalTable, records: v.m.Signals, objects: v.line.Signals,
		recordID: func(s *emap.Signal) mapID { return mapID{id: s.ID} },
		identify: func(s *schema.Signal) (mapID, schema.Row, string) { return mapID{id: s.ID}, s.Row, s.Name },
		compare:  (*mapRecord).signal,
	}
	t.verify(v)
}

func (r *mapRecord) signal(found *emap.Signal, s *schema.Signal) {
	const exitAndProtection, both = 0x2 | 0x8, 0x4
	r.owner(found.Line)
	r.place(found.Section, found.Offset, s.Place, s.Direction)
	properties := mapBits(s.Kinds, mapSignalKinds)
	if properties&exitAndProtection == exitAndProtection {
		properties |= both
	}
	mapSame(r, "properties", "kinds", found.Properties, properties, mapShowCode)
	if want := mapDirection(s.Direction); found.Direction != want {
		r.differs("direction", s.At("direction"), mapShowCode(found.Direction), mapShowCode(want)).Dangerous = true
	}
	if want := r.layout.hasOverlap[s]; found.Overlap != want {
		r.differs("overlap", s.At(""), mapShowFlag(found.Overlap), mapShowFlag(want)).Dangerous = found.Overlap
	}
}

func (v *mapVerifier) bufferStops() {
	t := mapTable[emap.BufferStop, *schema.BufferStop]{
		table: emap.BufferStopTable, records: v.m.BufferStops, objects: v.line.BufferStops,
		recordID: func(b *emap.BufferStop) mapID { return mapID{id: b.ID} },
		identify: func(b *schema.BufferStop) (mapID, schema.Row, string) { return mapID{id: b.ID}, b.Row, b.Name },
		compare: func(r *mapRecord, found *emap.BufferStop, b *schema.BufferStop) {
			r.owner(found.Line)
			r.place(found.Section, found.Offset, b.Place, b.Direction)
		},
	}
	t.verify(v)
}
