package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

func sectionRecords(line *schema.Line, graph *track.Graph) []emap.Section {
	sections := sortedByKey(contentsOfSections(line), func(s *sectionContents) uint32 { return s.ID })
	return recordsOf(sections, func(s *sectionContents) emap.Section {
		record := emap.Section{
			ID: s.ID, Line: emap.LineID(line.ID), Length: emap.Cm(s.Length), OperatingUp: emap.Up, Destination: s.Destination,
			ZC: controllerID(s.ZC), CI: controllerID(s.CI), ATS: controllerID(s.ATS),
			HandoverZC: recordsOf(s.HandoverZC, handoverRecord), HandoverATS: recordsOf(s.HandoverATS, handoverRecord),
			Properties: s.properties(line.Profile.MapRules2018),
		}
		if s.OperatingReversed {
			record.OperatingUp = emap.Down
		}
		record.UpLink, record.UpReverse, record.UpSwitch = s.linksAt(schema.Up, graph)
		record.DownLink, record.DownReverse, record.DownSwitch = s.linksAt(schema.Down, graph)
		record.StopsUp, record.StopKindUp, record.ReferencesUp = s.stopRecords(schema.Up)
		record.StopsDown, record.StopKindDown, record.ReferencesDown = s.stopRecords(schema.Down)
		s.addEquipment(&record)
		s.addAlignment(&record, line.Profile.NearestGradient)
		return record
	})
}

func handoverRecord(h schema.Handover) emap.Handover {
	return emap.Handover{ID: h.Controller.ID, Direction: directionCodes[h.Direction]}
}

func (s *sectionContents) linksAt(end schema.Direction, graph *track.Graph) (link, reverseLeg, switchID uint32) {
	link = ExternalID(s.Section, end)
	if neighbour := s.Link(end); neighbour != nil {
		link = neighbour.ID
	}
	if sw := graph.SwitchAt(s.Section, end); sw != nil {
		reverseLeg, switchID = sw.Reverse.ID, sw.ID
	}
	return link, reverseLeg, switchID
}

func (s *sectionContents) properties(rules2018 bool) emap.SectionProperties {
	set := upOrDown(s.Running, emap.OrdinaryUp, emap.OrdinaryDown) | propertyBits(s.Uses, sectionUseBits)
	if slices.Contains(s.Uses, "transfer") {
		set |= upOrDown(s.Running, emap.TransferUp, emap.TransferDown)
	}
	if len(s.platforms) > 0 {
		set |= emap.HasPlatform
	}
	if s.isReverseLeg {
		set |= emap.ReverseLeg
	}
	// Before amendment 1, buffer stops and ends of line went by the running direction.
	side := func(actual schema.Direction) schema.Direction {
		if rules2018 {
			return s.Running
		}
		return actual
	}
	for _, stop := range s.bufferStops {
		set |= upOrDown(side(stop.Direction), emap.BufferStopUp, emap.BufferStopDown)
	}
	for _, end := range bothDirections {
		switch {
		case s.Link(end) == nil && ExternalID(s.Section, end) == 0:
			set |= upOrDown(side(end), emap.EndOfLineUp, emap.EndOfLineDown)
		case atBalloonBoundary(s.Section, end):
			set |= upOrDown(end, emap.BalloonUp, emap.BalloonDown)
		}
	}
	return set
}

func (s *sectionContents) stopRecords(direction schema.Direction) (offsets []emap.Cm, kind emap.StopKind, referenceOffsets []emap.Cm) {
	stops, references := s.stopsGoing(direction)
	if len(stops) > 0 {
		kind = stopKindCodes[stops[0].Kind]
	}
	offset := func(p *schema.StopPoint) emap.Cm { return emap.Cm(p.Offset) }
	return recordsOf(stops, offset), kind, recordsOf(references, offset)
}

func (s *sectionContents) addEquipment(record *emap.Section) {
	record.Balises = recordsOf(s.balises, func(b *schema.Balise) emap.BaliseRef {
		return emap.BaliseRef{Line: emap.LineID(b.LineID), ID: b.ID}
	})
	record.AirShafts = recordsOf(s.airShafts, func(a *schema.AirShaft) emap.Cm { return emap.Cm(a.Offset) })
	record.FloodGates = recordsOf(s.floodGates, func(g *schema.FloodGate) emap.FloodGate {
		return emap.FloodGate{ID: g.ID, Stretch: emap.Stretch{Offset: emap.Cm(g.Offset), Length: emap.Cm(g.Length)}}
	})
	for _, p := range s.platforms {
		record.Platform = &emap.Platform{
			LeftID: p.LeftID, RightID: p.RightID, Station: p.Station, DwellUp: uint16(p.DwellUp), DwellDown: uint16(p.DwellDown),
			Doors: doorCodes[p.Doors], SequenceUp: doorSequenceCodes[p.SequenceUp], SequenceDown: doorSequenceCodes[p.SequenceDown],
			PSDLeftID: p.PSDLeftID, PSDRightID: p.PSDRightID, EmergencyIDs: p.EmergencyIDs,
		}
	}
}

func (s *sectionContents) addAlignment(record *emap.Section, nearest bool) {
	record.Speeds = recordsOf(s.speeds, func(limit *schema.SpeedLimit) emap.Speed {
		return emap.Speed{Stretch: stretchRecord(limit.Span), Kmh: uint8(limit.Speed)}
	})
	gradients := s.gradients
	if s.balloonGradient != nil {
		gradients = slices.Concat([]*schema.Gradient{s.balloonGradient}, gradients)
	}
	record.Gradients = recordsOf(gradients, func(g *schema.Gradient) emap.Gradient {
		return emap.Gradient{Stretch: stretchRecord(g.Span), Permille: int8(wholePermille(g, nearest)), VerticalRadius: emap.Cm(g.VerticalRadius)}
	})
	for span, curve := range withGaps(s.Section, s.curves, curvePart) {
		radius := emap.Straight
		if curve != nil && curve.Radius != 0 {
			radius = emap.Cm(curve.Radius)
		}
		record.Curves = append(record.Curves, emap.Curve{Stretch: stretchRecord(span), Radius: radius})
	}
	for span, tunnel := range withGaps(s.Section, s.tunnels, zonePart) {
		record.Tunnels = append(record.Tunnels, emap.Tunnel{Stretch: stretchRecord(span), Covered: tunnel != nil})
	}
	record.NeutralZones = recordsOf(s.neutralZones, func(z *schema.Zone) emap.Stretch { return stretchRecord(z.Span) })
}

func stretchRecord(span schema.Span) emap.Stretch {
	return emap.Stretch{Offset: emap.Cm(span.From), Length: emap.Cm(span.To - span.From)}
}

// wholePermille rounds half away from zero, or else toward downhill in the
// running direction, so that a train never counts on more braking than it has.
func wholePermille(g *schema.Gradient, nearest bool) int64 {
	whole, rest := int64(g.Permille/schema.One), g.Permille%schema.One
	switch {
	case nearest:
		return whole + int64(2*rest/schema.One)
	case rest < 0 && g.Section.Running == schema.Up:
		return whole - 1
	case rest > 0 && g.Section.Running == schema.Down:
		return whole + 1
	}
	return whole
}
