package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (v *mapVerifier) sections() {
	t := mapTable[emap.Section, *schema.Section]{
		table: emap.SectionTable, records: v.m.Sections, objects: v.line.Sections,
		recordID: func(s *emap.Section) mapID { return mapID{id: s.ID} },
		identify: func(s *schema.Section) (mapID, schema.Row, string) { return mapID{id: s.ID}, s.Row, s.Name },
		compare:  (*mapRecord).section,
	}
	t.verify(v)
}

func (r *mapRecord) section(found *emap.Section, section *schema.Section) {
	s := r.layout.of(section)
	r.owner(found.Line)
	mapSame(r, "zc", "zc", found.ZC, mapControllerID(s.ZC), mapShowID)
	r.handovers("handover_zc", found.HandoverZC, s.HandoverZC)
	mapSame(r, "ci", "ci", found.CI, mapControllerID(s.CI), mapShowID)
	mapSame(r, "ats", "ats", found.ATS, mapControllerID(s.ATS), mapShowID)
	r.handovers("handover_ats", found.HandoverATS, s.HandoverATS)
	mapSame(r, "operating_up", "operating_reversed", found.OperatingUp, mapDirection(mapEither(s.OperatingReversed, schema.Down, schema.Up)), mapShowCode)
	mapAtMost(r, "length_cm", "length_m", schema.Cm(found.Length), s.Length, mapShowCm)
	r.sectionProperties(found.Properties, s)
	mapSame(r, "up_link", "up", found.UpLink, s.link(schema.Up), r.showSection)
	mapSame(r, "down_link", "down", found.DownLink, s.link(schema.Down), r.showSection)
	r.toe("up_reverse", "up_switch", found.UpReverse, found.UpSwitch, s.toeUp)
	r.toe("down_reverse", "down_switch", found.DownReverse, found.DownSwitch, s.toeDown)
	r.sectionBalises(found.Balises, s)
	mapSame(r, "destination", "destination", found.Destination, s.Destination, mapShowString)
	r.stops("stops_up_cm", "stop_kind_up", found.StopsUp, found.StopKindUp, s, schema.Up)
	r.stops("stops_down_cm", "stop_kind_down", found.StopsDown, found.StopKindDown, s, schema.Down)
	r.stopPoints("reference_stops_up_cm", found.ReferencesUp, s.stopsFor(schema.Up, true), schema.Up)
	r.stopPoints("reference_stops_down_cm", found.ReferencesDown, s.stopsFor(schema.Down, true), schema.Down)
	r.platform(found.Platform, s.platform)
	r.fixtures(found, s)
	r.profiles(found, s)
}

func mapControllerID(c *schema.Controller) uint32 {
	if c == nil {
		return 0
	}
	return c.ID
}

func mapDirection(d schema.Direction) emap.Direction {
	return mapEither[emap.Direction](d == schema.Up, 0x55, 0xAA)
}

// from is the same record, for fields that come from another row of the line.
func (r *mapRecord) from(row schema.Row) *mapRecord {
	other := *r
	other.row = row
	return &other
}

func (r *mapRecord) handovers(field string, found []emap.Handover, handovers []schema.Handover) {
	var want []emap.Handover
	for _, h := range handovers {
		want = append(want, emap.Handover{ID: h.Controller.ID, Direction: mapDirection(h.Direction)})
	}
	mapSameSet(r, field, field, found, want, func(h emap.Handover) text.Text {
		return text.Format("%d %s", "%d %s", h.ID, mapfield.Codes(h.Direction.String()))
	})
}

func (r *mapRecord) sectionProperties(found emap.SectionProperties, s *mapSection) {
	stated := r.line.Profile.MapRules2018
	want, otherwise := r.layout.properties(s, stated), r.layout.properties(s, !stated)
	if found == want {
		r.confirmed[mapRules] = r.confirmed[mapRules] || want != otherwise
		return
	}
	if f := r.differs("properties", s.At(""), mapShowCode(found), mapShowCode(want)); found == otherwise {
		f.excuse = mapRules
	}
}

func (r *mapRecord) toe(legField, switchField string, leg, id uint32, sw *schema.Switch) {
	if sw == nil {
		mapSame(r, legField, "", leg, 0, r.showSection)
		mapSame(r, switchField, "", id, 0, mapShowID)
		return
	}
	if leg != sw.Reverse.ID {
		r.differs(legField, sw.At("reverse"), r.showSection(leg), r.showSection(sw.Reverse.ID))
	}
	if id != sw.ID {
		r.differs(switchField, sw.At("id"), mapShowID(id), text.Format("%s (%d)", "%s (%d)", sw.Name, sw.ID))
	}
}

// sectionBalises wants the section's balises by offset; any at one offset may come in any order.
func (r *mapRecord) sectionBalises(refs []emap.BaliseRef, s *mapSection) {
	slices.SortStableFunc(s.balises, func(a, b *schema.Balise) int { return cmp.Compare(a.Offset, b.Offset) })
	found, want := make([]mapID, len(refs)), make([]mapID, len(s.balises))
	for i, ref := range refs {
		found[i] = mapID{uint16(ref.Line), uint32(ref.ID)}
	}
	for i, b := range s.balises {
		want[i] = mapID{b.LineID, uint32(b.ID)}
	}
	byOffset := func(a, b mapID) int { return cmp.Compare(r.layout.balises[a].Offset, r.layout.balises[b].Offset) }
	if !mapIsPermutation(found, want) || !slices.IsSortedFunc(found, byOffset) {
		r.differs("balises", s.At(""), mapShowList(found, r.showBalise), mapShowList(want, r.showBalise))
	}
}

func (v *mapVerifier) showBalise(id mapID) text.Text {
	if b := v.layout.balises[id]; b != nil {
		return text.Same(b.Name)
	}
	return id.text()
}

// stopsFor returns the stop points of one direction, the farther first.
func (s *mapSection) stopsFor(way schema.Direction, reference bool) []*schema.StopPoint {
	var points []*schema.StopPoint
	for _, p := range s.stopPoints {
		if p.Direction == way && (p.Kind == "reference") == reference {
			points = append(points, p)
		}
	}
	slices.SortFunc(points, func(a, b *schema.StopPoint) int {
		return mapEither(way == schema.Up, -1, 1) * cmp.Compare(a.Offset, b.Offset)
	})
	return points
}

var mapStopKinds = map[schema.StopKind]emap.StopKind{"turnback": 1, "service": 2, "both": 3}

func (r *mapRecord) stops(field, kindField string, found []emap.Cm, kind emap.StopKind, s *mapSection, way schema.Direction) {
	points := s.stopsFor(way, false)
	r.stopPoints(field, found, points, way)
	// A kind with no stop point, or the other way round, is an illegal value.
	if len(points) == 0 || len(found) == 0 {
		return
	}
	if want := mapStopKinds[points[0].Kind]; kind != want {
		r.differs(kindField, points[0].At("kind"), mapShowCode(kind), mapShowCode(want))
	}
}

func (r *mapRecord) stopPoints(field string, offsets []emap.Cm, points []*schema.StopPoint, way schema.Direction) {
	found := mapEach(offsets, mapCm)
	want := mapEach(points, func(p *schema.StopPoint) schema.Cm { return p.Offset })
	if slices.Equal(found, want) {
		return
	}
	source := r.row.At("")
	if len(points) > 0 {
		source = points[0].AtPlace()
	}
	f := r.differs(field, source, mapShowList(found, mapShowCm), mapShowList(want, mapShowCm))
	if len(found) > 0 && len(want) > 0 {
		f.Dangerous = mapEither(way == schema.Up, slices.Max(found) > want[0], slices.Min(found) < want[0])
	}
}

func mapCm(d emap.Cm) schema.Cm { return schema.Cm(d) }

func mapEach[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

var (
	mapDoors         = map[schema.DoorSide]emap.Doors{"left": 1, "right": 2, "both": 3}
	mapDoorSequences = map[schema.DoorSequence]emap.DoorSequence{
		"left": 0x55, "right": 0xCC, "both": 0xAA, "left_first": 0x11, "right_first": 0x22,
		"left_then_right": 0x33, "right_then_left": 0x44, "none": 0x88, "": 0xFF,
	}
)

func (r *mapRecord) platform(found *emap.Platform, p *schema.Platform) {
	switch {
	case found == nil && p == nil:
		return
	case found == nil:
		r.differs("platform", p.At(""), mapNone, mapShowString(p.Station))
		return
	case p == nil:
		r.differs("platform", r.row.At(""), text.Format("one at %q", "%q 站的站台", found.Station), mapNone)
		return
	}
	first, from := len(r.findings), r.from(p.Row)
	mapSame(from, "platform.left_id", "left_id", found.LeftID, p.LeftID, mapShowID)
	mapSame(from, "platform.right_id", "right_id", found.RightID, p.RightID, mapShowID)
	mapSame(from, "platform.station", "station", found.Station, p.Station, mapShowString)
	mapSame(from, "platform.dwell_up_s", "dwell_up_s", schema.Seconds(found.DwellUp), p.DwellUp, mapShowSeconds)
	mapSame(from, "platform.dwell_down_s", "dwell_down_s", schema.Seconds(found.DwellDown), p.DwellDown, mapShowSeconds)
	if want := mapDoors[p.Doors]; found.Doors != want {
		from.differs("platform.doors", p.At("doors"), mapShowCode(found.Doors), mapShowCode(want)).Dangerous = found.Doors&^want != 0
	} else {
		mapSame(from, "platform.door_sequence_up", "door_sequence_up", found.SequenceUp, mapDoorSequences[p.SequenceUp], mapShowCode)
		mapSame(from, "platform.door_sequence_down", "door_sequence_down", found.SequenceDown, mapDoorSequences[p.SequenceDown], mapShowCode)
	}
	mapSame(from, "platform.psd_left_id", "psd_left_id", found.PSDLeftID, p.PSDLeftID, mapShowID)
	mapSame(from, "platform.psd_right_id", "psd_right_id", found.PSDRightID, p.PSDRightID, mapShowID)
	mapSameSet(from, "platform.emergency_ids", "emergency_ids", found.EmergencyIDs, p.EmergencyIDs, mapShowID)
	for i := first; i < len(r.findings); i++ {
		r.findings[i].Object = r.row.Object() // a platform has no name of its own
	}
}

// mapFixture is an air shaft, a flood gate or a neutral zone.
type mapFixture struct {
	id             uint32
	offset, length schema.Cm
}

func (f mapFixture) text() text.Text {
	shown := mapShowCm(f.offset)
	if f.length > 0 {
		shown = mapShowSpan(f.offset, f.offset+f.length)
	}
	return mapEither(f.id == 0, shown, text.Format("%s (id %d)", "%s（编号 %d）", shown, f.id))
}

func (r *mapRecord) fixtures(found *emap.Section, s *mapSection) {
	mapSameFixtures(r, "air_shafts_cm", s.airShafts,
		mapEach(found.AirShafts, func(at emap.Cm) mapFixture { return mapFixture{offset: mapCm(at)} }),
		func(a *schema.AirShaft) (mapFixture, schema.Row) { return mapFixture{offset: a.Offset}, a.Row })
	mapSameFixtures(r, "flood_gates", s.floodGates,
		mapEach(found.FloodGates, func(g emap.FloodGate) mapFixture { return mapFixture{g.ID, mapCm(g.Offset), mapCm(g.Length)} }),
		func(g *schema.FloodGate) (mapFixture, schema.Row) { return mapFixture{g.ID, g.Offset, g.Length}, g.Row })
	mapSameFixtures(r, "neutral_zones", s.neutralZones,
		mapEach(found.NeutralZones, func(z emap.Stretch) mapFixture { return mapFixture{0, mapCm(z.Offset), mapCm(z.Length)} }),
		func(z *schema.Zone) (mapFixture, schema.Row) { return mapFixture{0, z.From, z.To - z.From}, z.Row })
}

// mapSameFixtures wants the line's fixtures, running up the section.
func mapSameFixtures[T any](r *mapRecord, field string, rows []T, found []mapFixture, read func(T) (mapFixture, schema.Row)) {
	var want []mapFixture
	source := r.row
	for _, item := range rows {
		fixture, row := read(item)
		if want = append(want, fixture); !slices.Contains(found, fixture) {
			source = row
		}
	}
	byOffset := func(a, b mapFixture) int { return cmp.Compare(a.offset, b.offset) }
	slices.SortStableFunc(want, byOffset)
	if !mapIsPermutation(found, want) || !slices.IsSortedFunc(found, byOffset) {
		r.differs(field, source.At(""), mapShowList(found, mapFixture.text), mapShowList(want, mapFixture.text))
	}
}
