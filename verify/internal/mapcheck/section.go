package mapcheck

import (
	"cmp"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (v *checker) sections() {
	t := tableCheck[emap.Section, *schema.Section]{
		table: emap.SectionTable, records: v.m.Sections, objects: v.line.Sections,
		idOf:     func(s *emap.Section) recordID { return recordID{id: s.ID} },
		identify: func(s *schema.Section) (recordID, schema.Row, string) { return recordID{id: s.ID}, s.Row, s.Name },
		compare:  (*recordCheck).section,
	}
	t.verify(v)
}

func (r *recordCheck) section(found *emap.Section, section *schema.Section) {
	s := r.layout.of(section)
	r.owner(found.Line)
	sameField(r, "zc", "zc", found.ZC, controllerID(s.ZC), showID)
	r.handovers("handover_zc", found.HandoverZC, s.HandoverZC)
	sameField(r, "ci", "ci", found.CI, controllerID(s.CI), showID)
	sameField(r, "ats", "ats", found.ATS, controllerID(s.ATS), showID)
	r.handovers("handover_ats", found.HandoverATS, s.HandoverATS)
	sameField(r, "operating_up", "operating_reversed", found.OperatingUp, directionCode(either(s.OperatingReversed, schema.Down, schema.Up)), showCode)
	atMost(r, "length_cm", "length_m", schema.Cm(found.Length), s.Length, showCm)
	r.sectionProperties(found.Properties, s)
	sameField(r, "up_link", "up", found.UpLink, s.link(schema.Up), r.showSection)
	sameField(r, "down_link", "down", found.DownLink, s.link(schema.Down), r.showSection)
	r.toe("up_reverse", "up_switch", found.UpReverse, found.UpSwitch, s.toeUp)
	r.toe("down_reverse", "down_switch", found.DownReverse, found.DownSwitch, s.toeDown)
	r.sectionBalises(found.Balises, s)
	sameField(r, "destination", "destination", found.Destination, s.Destination, showString)
	r.stops("stops_up_cm", "stop_kind_up", found.StopsUp, found.StopKindUp, s, schema.Up)
	r.stops("stops_down_cm", "stop_kind_down", found.StopsDown, found.StopKindDown, s, schema.Down)
	r.stopPoints("reference_stops_up_cm", found.ReferencesUp, s.stopsFor(schema.Up, true), schema.Up)
	r.stopPoints("reference_stops_down_cm", found.ReferencesDown, s.stopsFor(schema.Down, true), schema.Down)
	r.platform(found.Platform, s.platform)
	r.fixtures(found, s)
	r.profiles(found, s)
}

func controllerID(c *schema.Controller) uint32 {
	if c == nil {
		return 0
	}
	return c.ID
}

func directionCode(d schema.Direction) emap.Direction {
	return either[emap.Direction](d == schema.Up, 0x55, 0xAA)
}

// from is the same record, for fields that come from another row of the line.
func (r *recordCheck) from(row schema.Row) *recordCheck {
	other := *r
	other.row = row
	return &other
}

func (r *recordCheck) handovers(field string, found []emap.Handover, handovers []schema.Handover) {
	var want []emap.Handover
	for _, h := range handovers {
		want = append(want, emap.Handover{ID: h.Controller.ID, Direction: directionCode(h.Direction)})
	}
	sameSet(r, field, field, found, want, func(h emap.Handover) text.Text {
		return text.Format("%d %s", "%d %s", h.ID, mapfield.Codes(h.Direction.String()))
	})
}

func (r *recordCheck) sectionProperties(found emap.SectionProperties, s *lineSection) {
	stated := r.line.Profile.MapRules2018
	want, otherwise := r.layout.properties(s, stated), r.layout.properties(s, !stated)
	if found == want {
		r.confirmed[rulesKey] = r.confirmed[rulesKey] || want != otherwise
		return
	}
	if f := r.differs("properties", s.At(""), showCode(found), showCode(want)); found == otherwise {
		f.excuse = rulesKey
	}
}

func (r *recordCheck) toe(legField, switchField string, leg, id uint32, sw *schema.Switch) {
	if sw == nil {
		sameField(r, legField, "", leg, 0, r.showSection)
		sameField(r, switchField, "", id, 0, showID)
		return
	}
	if leg != sw.Reverse.ID {
		r.differs(legField, sw.At("reverse"), r.showSection(leg), r.showSection(sw.Reverse.ID))
	}
	if id != sw.ID {
		r.differs(switchField, sw.At("id"), showID(id), text.Format("%s (%d)", "%s (%d)", sw.Name, sw.ID))
	}
}

// sectionBalises wants the section's balises by offset; any at one offset may come in any order.
func (r *recordCheck) sectionBalises(refs []emap.BaliseRef, s *lineSection) {
	slices.SortStableFunc(s.balises, func(a, b *schema.Balise) int { return cmp.Compare(a.Offset, b.Offset) })
	found, want := make([]recordID, len(refs)), make([]recordID, len(s.balises))
	for i, ref := range refs {
		found[i] = recordID{uint16(ref.Line), uint32(ref.ID)}
	}
	for i, b := range s.balises {
		want[i] = recordID{b.LineID, uint32(b.ID)}
	}
	byOffset := func(a, b recordID) int { return cmp.Compare(r.layout.balises[a].Offset, r.layout.balises[b].Offset) }
	if !isPermutation(found, want) || !slices.IsSortedFunc(found, byOffset) {
		r.differs("balises", s.At(""), showList(found, r.showBalise), showList(want, r.showBalise))
	}
}

func (v *checker) showBalise(id recordID) text.Text {
	if b := v.layout.balises[id]; b != nil {
		return text.Same(b.Name)
	}
	return id.text()
}

// stopsFor returns the stop points of one direction, the farther first.
func (s *lineSection) stopsFor(way schema.Direction, reference bool) []*schema.StopPoint {
	var points []*schema.StopPoint
	for _, p := range s.stopPoints {
		if p.Direction == way && (p.Kind == "reference") == reference {
			points = append(points, p)
		}
	}
	slices.SortFunc(points, func(a, b *schema.StopPoint) int {
		return either(way == schema.Up, -1, 1) * cmp.Compare(a.Offset, b.Offset)
	})
	return points
}

var stopKinds = map[schema.StopKind]emap.StopKind{"turnback": 1, "service": 2, "both": 3}

func (r *recordCheck) stops(field, kindField string, found []emap.Cm, kind emap.StopKind, s *lineSection, way schema.Direction) {
	points := s.stopsFor(way, false)
	r.stopPoints(field, found, points, way)
	// A kind with no stop point, or the other way round, is an illegal value.
	if len(points) == 0 || len(found) == 0 {
		return
	}
	if want := stopKinds[points[0].Kind]; kind != want {
		r.differs(kindField, points[0].At("kind"), showCode(kind), showCode(want))
	}
}

func (r *recordCheck) stopPoints(field string, offsets []emap.Cm, points []*schema.StopPoint, way schema.Direction) {
	found := each(offsets, cmOf)
	want := each(points, func(p *schema.StopPoint) schema.Cm { return p.Offset })
	if slices.Equal(found, want) {
		return
	}
	source := r.row.At("")
	if len(points) > 0 {
		source = points[0].AtPlace()
	}
	f := r.differs(field, source, showList(found, showCm), showList(want, showCm))
	if len(found) > 0 && len(want) > 0 {
		f.Dangerous = either(way == schema.Up, slices.Max(found) > want[0], slices.Min(found) < want[0])
	}
}

func cmOf(d emap.Cm) schema.Cm { return schema.Cm(d) }

func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

var (
	doorCodes     = map[schema.DoorSide]emap.Doors{"left": 1, "right": 2, "both": 3}
	doorSequences = map[schema.DoorSequence]emap.DoorSequence{
		"left": 0x55, "right": 0xCC, "both": 0xAA, "left_first": 0x11, "right_first": 0x22,
		"left_then_right": 0x33, "right_then_left": 0x44, "none": 0x88, "": 0xFF,
	}
)

func (r *recordCheck) platform(found *emap.Platform, p *schema.Platform) {
	switch {
	case found == nil && p == nil:
		return
	case found == nil:
		r.differs("platform", p.At(""), noValue, showString(p.Station))
		return
	case p == nil:
		r.differs("platform", r.row.At(""), text.Format("one at %q", "%q 站的站台", found.Station), noValue)
		return
	}
	first, from := len(r.findings), r.from(p.Row)
	sameField(from, "platform.left_id", "left_id", found.LeftID, p.LeftID, showID)
	sameField(from, "platform.right_id", "right_id", found.RightID, p.RightID, showID)
	sameField(from, "platform.station", "station", found.Station, p.Station, showString)
	sameField(from, "platform.dwell_up_s", "dwell_up_s", schema.Seconds(found.DwellUp), p.DwellUp, showSeconds)
	sameField(from, "platform.dwell_down_s", "dwell_down_s", schema.Seconds(found.DwellDown), p.DwellDown, showSeconds)
	if want := doorCodes[p.Doors]; found.Doors != want {
		from.differs("platform.doors", p.At("doors"), showCode(found.Doors), showCode(want)).Dangerous = found.Doors&^want != 0
	} else {
		sameField(from, "platform.door_sequence_up", "door_sequence_up", found.SequenceUp, doorSequences[p.SequenceUp], showCode)
		sameField(from, "platform.door_sequence_down", "door_sequence_down", found.SequenceDown, doorSequences[p.SequenceDown], showCode)
	}
	sameField(from, "platform.psd_left_id", "psd_left_id", found.PSDLeftID, p.PSDLeftID, showID)
	sameField(from, "platform.psd_right_id", "psd_right_id", found.PSDRightID, p.PSDRightID, showID)
	sameSet(from, "platform.emergency_ids", "emergency_ids", found.EmergencyIDs, p.EmergencyIDs, showID)
	for i := first; i < len(r.findings); i++ {
		r.findings[i].Object = r.row.Object() // a platform has no name of its own
	}
}

// lineFixture is an air shaft, a flood gate or a neutral zone.
type lineFixture struct {
	id             uint32
	offset, length schema.Cm
}

func (f lineFixture) text() text.Text {
	shown := showCm(f.offset)
	if f.length > 0 {
		shown = showSpan(f.offset, f.offset+f.length)
	}
	return either(f.id == 0, shown, text.Format("%s (id %d)", "%s（编号 %d）", shown, f.id))
}

func (r *recordCheck) fixtures(found *emap.Section, s *lineSection) {
	sameFixtures(r, "air_shafts_cm", s.airShafts,
		each(found.AirShafts, func(at emap.Cm) lineFixture { return lineFixture{offset: cmOf(at)} }),
		func(a *schema.AirShaft) (lineFixture, schema.Row) { return lineFixture{offset: a.Offset}, a.Row })
	sameFixtures(r, "flood_gates", s.floodGates,
		each(found.FloodGates, func(g emap.FloodGate) lineFixture { return lineFixture{g.ID, cmOf(g.Offset), cmOf(g.Length)} }),
		func(g *schema.FloodGate) (lineFixture, schema.Row) {
			return lineFixture{g.ID, g.Offset, g.Length}, g.Row
		})
	sameFixtures(r, "neutral_zones", s.neutralZones,
		each(found.NeutralZones, func(z emap.Stretch) lineFixture { return lineFixture{0, cmOf(z.Offset), cmOf(z.Length)} }),
		func(z *schema.Zone) (lineFixture, schema.Row) { return lineFixture{0, z.From, z.To - z.From}, z.Row })
}

// sameFixtures wants the line's fixtures, running up the section.
func sameFixtures[T any](r *recordCheck, field string, rows []T, found []lineFixture, read func(T) (lineFixture, schema.Row)) {
	var want []lineFixture
	source := r.row
	for _, item := range rows {
		fixture, row := read(item)
		if want = append(want, fixture); !slices.Contains(found, fixture) {
			source = row
		}
	}
	byOffset := func(a, b lineFixture) int { return cmp.Compare(a.offset, b.offset) }
	slices.SortStableFunc(want, byOffset)
	if !isPermutation(found, want) || !slices.IsSortedFunc(found, byOffset) {
		r.differs(field, source.At(""), showList(found, lineFixture.text), showList(want, lineFixture.text))
	}
}
