package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

func lineRecord(line *schema.Line) emap.Line {
	return emap.Line{
		ID:             emap.LineID(line.ID),
		Version:        emap.Version(line.MapVersion),
		ConnectedLines: recordsOf(line.ConnectedLines, func(id uint16) emap.LineID { return emap.LineID(id) }),
		MaxKmh:         uint8(line.MaxSpeed),
		ControlLevel:   controlLevelCodes[line.ControlLevel],
		StopWindow:     emap.Cm(line.StopWindow),
		ATPDoorWindow:  emap.Cm(line.ATPDoorWindow),
		ATODoorWindow:  emap.Cm(line.ATODoorWindow),
		ReverseLimit:   emap.Cm(line.ReverseLimit),
		ReverseKmh:     uint8(line.ReverseSpeed),
	}
}

func turnbackRecords(line *schema.Line, graph *track.Graph) []emap.TurnbackArea {
	areas := sortedByKey(line.TurnbackAreas, func(a *schema.TurnbackArea) uint32 { return a.ID })
	return recordsOf(areas, func(a *schema.TurnbackArea) emap.TurnbackArea {
		return emap.TurnbackArea{
			ID: a.ID, Line: emap.LineID(line.ID), Properties: propertyBits(a.Uses, turnbackUseBits),
			Sections: recordsOf(sectionsGoingUp(a.Sections, graph), func(s *schema.Section) uint32 { return s.ID }),
		}
	})
}

// sectionsGoingUp puts each section after those that join its down end, and otherwise keeps the order typed.
func sectionsGoingUp(sections []*schema.Section, graph *track.Graph) []*schema.Section {
	left := slices.Clone(sections)
	isLowest := func(s *schema.Section) bool {
		return !slices.ContainsFunc(graph.Steps(track.Heading{Section: s, Direction: schema.Down}), func(step track.Step) bool {
			return step.To.Direction == schema.Down && slices.Contains(left, step.To.Section)
		})
	}
	var ordered []*schema.Section
	for len(left) > 0 {
		i := max(0, slices.IndexFunc(left, isLowest)) // a ring has no lowest
		ordered, left = append(ordered, left[i]), slices.Delete(left, i, i+1)
	}
	return ordered
}

func baliseOrder(b *schema.Balise) uint32 { return uint32(b.LineID)<<16 | uint32(b.ID) }

func baliseRecords(line *schema.Line) []emap.Balise {
	return recordsOf(sortedByKey(line.Balises, baliseOrder), func(b *schema.Balise) emap.Balise {
		record := emap.Balise{
			ID: b.ID, Line: emap.LineID(b.LineID), Section: b.Section.ID, Offset: emap.Cm(b.Offset),
			Properties: baliseProperties(b), Accuracy: emap.Cm(b.Accuracy), Edition: b.Edition,
		}
		if b.Kind == schema.Primary || b.Kind == schema.Infill {
			record.Signal = b.Signal.ID
		}
		return record
	})
}

// baliseProperties counts an unwired balise as a fixed one, since it tells of no signal.
func baliseProperties(b *schema.Balise) emap.BaliseProperties {
	set, announces := propertyBits(b.Uses, baliseUseBits), b.Kind == schema.Primary && b.Announces
	if b.Kind == schema.Primary {
		set |= upOrDown(b.Signal.Direction, emap.PrimaryUp, emap.PrimaryDown)
	}
	if b.Kind == schema.Infill || announces {
		set |= upOrDown(b.Signal.Direction, emap.InfillUp, emap.InfillDown)
	}
	if announces {
		set |= emap.Announcing
	}
	if set == 0 {
		return emap.OtherFixed
	}
	return set
}

func signalRecords(line *schema.Line) []emap.Signal {
	hasOverlap := make(map[*schema.Signal]bool, len(line.Overlaps))
	for _, route := range line.Routes {
		if route.Kind == schema.TrainRoute && len(route.Overlaps) > 0 {
			hasOverlap[route.To] = true
		}
	}
	signals := sortedByKey(line.Signals, func(s *schema.Signal) uint32 { return s.ID })
	return recordsOf(signals, func(s *schema.Signal) emap.Signal {
		kinds := propertyBits(s.Kinds, signalKindBits)
		if both := emap.ExitSignal | emap.ProtectionSignal; kinds&both == both {
			kinds |= emap.ExitProtectionSignal
		}
		return emap.Signal{
			ID: s.ID, Line: emap.LineID(line.ID), Section: s.Section.ID, Properties: kinds,
			Offset: emap.Cm(s.Offset), Direction: directionCodes[s.Direction], Overlap: hasOverlap[s],
		}
	})
}

func bufferStopRecords(line *schema.Line) []emap.BufferStop {
	stops := sortedByKey(line.BufferStops, func(b *schema.BufferStop) uint32 { return b.ID })
	return recordsOf(stops, func(b *schema.BufferStop) emap.BufferStop {
		return emap.BufferStop{ID: b.ID, Line: emap.LineID(line.ID), Section: b.Section.ID, Offset: emap.Cm(b.Offset)}
	})
}

func addControllerRecords(m *emap.Map, line *schema.Line) {
	id := emap.LineID(line.ID)
	plain := func(c *schema.Controller) emap.Controller {
		return emap.Controller{ID: c.ID, Line: id, Network: emap.Network(c.Network)}
	}
	m.ZCs = recordsOf(ownControllers(line, schema.ZC), func(c *schema.Controller) emap.ZC {
		return emap.ZC{ID: c.ID, Line: id, DSU: controllerID(c.DSU), Network: emap.Network(c.Network)}
	})
	m.CIs = recordsOf(ownControllers(line, schema.CI), plain)
	m.ATSs = recordsOf(ownControllers(line, schema.ATS), plain)
	m.MSSs = recordsOf(ownControllers(line, schema.MSS), func(c *schema.Controller) emap.MSS {
		return emap.MSS{ID: c.ID, Line: id, Network: emap.Network(c.Network)}
	})
	m.DSUs = recordsOf(ownControllers(line, schema.DSU), func(c *schema.Controller) emap.DSU {
		return emap.DSU{ID: c.ID, Line: id, Network: emap.Network(c.Network), CheckNetwork: emap.Network(c.CheckNetwork)}
	})
}

func controllerID(c *schema.Controller) uint32 {
	if c == nil {
		return 0
	}
	return c.ID
}

func stackRecords(line *schema.Line) []emap.SafetyStack {
	stacks := sortedByKey(line.SafetyStacks, func(s *schema.SafetyStack) emap.StackKind { return stackKindCodes[s.Kind] })
	return recordsOf(stacks, func(s *schema.SafetyStack) emap.SafetyStack {
		return emap.SafetyStack{
			Kind: stackKindCodes[s.Kind], TSynMs: s.TSynMs, TDelta: s.TDelta, SeqNum: s.SeqNum,
			ECAlarmState: s.ECAlarmState, ECMaxNegative: s.ECMaxNegative, MaxErrors: s.MaxErrors, MaxUpdateErrors: s.MaxUpdateErrors,
			TEstabMs: s.TEstabMs, TConMs: s.TConMs, TSN: s.TSN,
		}
	})
}
