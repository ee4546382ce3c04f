package mapcheck

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

var controlLevels = map[schema.ControlLevel]emap.ControlLevel{"cbtc": 1, "itc": 2, "ilc": 3}

// lineRecord leaves the counts to the tables, where a missing record can be named.
func (v *checker) lineRecord() {
	found, line := &v.m.Line, v.line
	r := &recordCheck{checker: v, table: emap.LineTable, row: line.Row, name: line.Name}
	sameField(r, "id", "id", uint16(found.ID), line.ID, showNumber)
	sameField(r, "version", "map_version", found.Version.String(), line.MapVersion.String(), text.Same)
	connected := each(found.ConnectedLines, func(id emap.LineID) uint16 { return uint16(id) })
	sameSet(r, "connected_lines", "connected_lines", connected, line.ConnectedLines, showNumber)
	atMost(r, "max_speed_kmh", "max_speed_kmh", schema.Kmh(found.MaxKmh), line.MaxSpeed, showKmh)
	sameField(r, "control_level", "control_level", found.ControlLevel, controlLevels[line.ControlLevel], showCode)
	atMost(r, "stop_window_cm", "stop_window_m", cmOf(found.StopWindow), line.StopWindow, showCm)
	atMost(r, "atp_door_window_cm", "atp_door_window_m", cmOf(found.ATPDoorWindow), line.ATPDoorWindow, showCm)
	atMost(r, "ato_door_window_cm", "ato_door_window_m", cmOf(found.ATODoorWindow), line.ATODoorWindow, showCm)
	atMost(r, "reverse_distance_cm", "reverse_distance_m", cmOf(found.ReverseLimit), line.ReverseLimit, showCm)
	atMost(r, "reverse_speed_kmh", "reverse_speed_kmh", schema.Kmh(found.ReverseKmh), line.ReverseSpeed, showKmh)
}

// The property bits that the line names.
var (
	turnbackUses = map[schema.Use]emap.TurnbackProperties{
		"change_ends_up": 0x1000, "change_ends_down": 0x2000, "depart_up": 0x4000, "depart_down": 0x8000, "stop_up": 0x10000, "stop_down": 0x20000,
	}
	baliseUses  = map[schema.Use]emap.BaliseProperties{"stop_up": 0x1, "stop_down": 0x2, "wheel_up": 0x4, "wheel_down": 0x8}
	signalKinds = map[schema.Use]emap.SignalProperties{
		"entry": 0x1, "exit": 0x2, "switch_protection": 0x8, "block": 0x10, "depot_entry": 0x20, "depot_exit": 0x40,
		"shed_exit": 0x80, "shed_entry": 0x100, "terminal": 0x200, "shunt": 0x400, "stop": 0x800,
	}
)

func propertyBits[T ~uint32](uses []schema.Use, bits map[schema.Use]T) T {
	var set T
	for _, use := range uses {
		set |= bits[use]
	}
	return set
}

func (v *checker) turnbackAreas() {
	t := tableCheck[emap.TurnbackArea, *schema.TurnbackArea]{
		table: emap.TurnbackTable, records: v.m.TurnbackAreas, objects: v.line.TurnbackAreas,
		idOf:     func(a *emap.TurnbackArea) recordID { return recordID{id: a.ID} },
		identify: func(a *schema.TurnbackArea) (recordID, schema.Row, string) { return recordID{id: a.ID}, a.Row, a.Name },
		compare:  (*recordCheck).turnbackArea,
	}
	t.verify(v)
}

func (r *recordCheck) turnbackArea(found *emap.TurnbackArea, a *schema.TurnbackArea) {
	r.owner(found.Line)
	want := each(a.Sections, func(s *schema.Section) uint32 { return s.ID })
	if sameSet(r, "sections", "sections", found.Sections, want, r.showSection) && !r.layout.goesUp(found.Sections) {
		r.differs("sections", a.At("sections"), showList(found.Sections, r.showSection), text.New("them in order going up", "按上行方向排列"))
	}
	sameField(r, "properties", "uses", found.Properties, propertyBits(a.Uses, turnbackUses), showCode)
}

// goesUp reports whether sections are listed going up. Unless they form one
// chain there is no one way up, and any order passes: so it is with a gap, a
// branch, a ring, or up meeting up.
func (l *lineLayout) goesUp(ids []uint32) bool {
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
		if isPermutation(chain, ids) {
			return slices.Equal(chain, ids) || follows(chain[len(chain)-1], first)
		}
	}
	return true
}

func baliseID(b *emap.Balise) recordID { return recordID{uint16(b.Line), uint32(b.ID)} }

func (v *checker) balises() {
	t := tableCheck[emap.Balise, *schema.Balise]{
		table: emap.BaliseTable, records: v.m.Balises, objects: v.line.Balises,
		idOf: baliseID,
		identify: func(b *schema.Balise) (recordID, schema.Row, string) {
			return recordID{b.LineID, uint32(b.ID)}, b.Row, b.Name
		},
		compare: (*recordCheck).balise,
	}
	t.verify(v)
}

func (r *recordCheck) balise(found *emap.Balise, b *schema.Balise) {
	var signal uint32
	var rear schema.Direction // a train that takes itself to be there is nearer to the signal than it knows
	if b.Kind == schema.Primary || b.Kind == schema.Infill {
		signal, rear = b.Signal.ID, b.Signal.Direction.Opposite()
	}
	r.place(found.Section, found.Offset, b.Place, rear)
	sameField(r, "properties", "", found.Properties, baliseProperties(b), showCode)
	if accuracy := cmOf(found.Accuracy); accuracy != b.Accuracy {
		source := either(b.Has("accuracy_m"), b.At("accuracy_m"), r.line.At("balise_accuracy_m"))
		r.differs("accuracy_cm", source, showCm(accuracy), showCm(b.Accuracy)).Dangerous = accuracy < b.Accuracy
	}
	sameField(r, "signal", "signal", found.Signal, signal, showID)
	if found.Edition != b.Edition {
		source := either(b.Has("edition"), b.Row, r.line.Row).At("edition")
		r.differs("edition", source, showNumber(found.Edition), showNumber(b.Edition))
	}
}

func baliseProperties(b *schema.Balise) emap.BaliseProperties {
	const infill, primary, otherFixed, announcing emap.BaliseProperties = 0x10, 0x40, 0x100, 0x200
	p := propertyBits(b.Uses, baliseUses)
	switch {
	case b.Kind == schema.Fixed || b.Kind == schema.Unwired:
		return either(p == 0, otherFixed, p)
	case b.Kind == schema.Infill:
		return p | directed(b.Signal.Direction, infill)
	case b.Announces:
		return p | directed(b.Signal.Direction, primary|infill) | announcing
	}
	return p | directed(b.Signal.Direction, primary)
}

func (v *checker) signals() {
	t := tableCheck[emap.Signal, *schema.Signal]{
		table: emap.SignalTable, records: v.m.Signals, objects: v.line.Signals,
		idOf:     func(s *emap.Signal) recordID { return recordID{id: s.ID} },
		identify: func(s *schema.Signal) (recordID, schema.Row, string) { return recordID{id: s.ID}, s.Row, s.Name },
		compare:  (*recordCheck).signal,
	}
	t.verify(v)
}

func (r *recordCheck) signal(found *emap.Signal, s *schema.Signal) {
	const exitAndProtection, both = 0x2 | 0x8, 0x4
	r.owner(found.Line)
	r.place(found.Section, found.Offset, s.Place, s.Direction)
	properties := propertyBits(s.Kinds, signalKinds)
	if properties&exitAndProtection == exitAndProtection {
		properties |= both
	}
	sameField(r, "properties", "kinds", found.Properties, properties, showCode)
	if want := directionCode(s.Direction); found.Direction != want {
		r.differs("direction", s.At("direction"), showCode(found.Direction), showCode(want)).Dangerous = true
	}
	if want := r.layout.hasOverlap[s]; found.Overlap != want {
		r.differs("overlap", s.At(""), showFlag(found.Overlap), showFlag(want)).Dangerous = found.Overlap
	}
}

func (v *checker) bufferStops() {
	t := tableCheck[emap.BufferStop, *schema.BufferStop]{
		table: emap.BufferStopTable, records: v.m.BufferStops, objects: v.line.BufferStops,
		idOf:     func(b *emap.BufferStop) recordID { return recordID{id: b.ID} },
		identify: func(b *schema.BufferStop) (recordID, schema.Row, string) { return recordID{id: b.ID}, b.Row, b.Name },
		compare: func(r *recordCheck, found *emap.BufferStop, b *schema.BufferStop) {
			r.owner(found.Line)
			r.place(found.Section, found.Offset, b.Place, b.Direction)
		},
	}
	t.verify(v)
}
