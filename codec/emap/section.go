package emap

import "bytes"

const ff = 0xFF

var (
	handoverIDs        = newSlots(MaxHandovers, 0, 0, 0, 0)
	handoverDirections = newSlots(MaxHandovers, 0)
	baliseSlots        = newSlots(MaxSectionBalises, 0, 0, 0)
	stopSlots          = newSlots(MaxStopPoints, ff, ff, ff, ff)
	emergencySlots     = newSlots(MaxEmergencyIDs, 0, 0, 0, 0)
	airShaftSlots      = newSlots(MaxAirShafts, ff, ff, ff, ff)
	gateIDs            = newSlots(MaxFloodGates, 0, 0, 0, 0)
	gateLengths        = newSlots(MaxFloodGates, 0, 0)
	gateOffsets        = newSlots(MaxFloodGates, ff, ff, ff, ff)
	speedSlots         = newSlots(MaxStretches, ff, ff, ff, ff, 0, 0, 0, 0, ff)
	gradientSlots      = newSlots(MaxStretches, ff, ff, ff, ff, 0, 0, 0, 0, 0x80, 0, 0, 0, 0)
	curveSlots         = newSlots(MaxStretches, ff, ff, ff, ff, 0, 0, 0, 0, 0, 0, 0, 0)
	tunnelSlots        = newSlots(MaxStretches, 0, ff, ff, ff, ff, 0, 0, 0, 0)
	neutralSlots       = newSlots(MaxNeutralZones, ff, ff, ff, ff, 0, 0, 0, 0)
	noPlatform         = make([]byte, 43)
)

func (s *Section) code(c *coder) {
	c.id("id", &s.ID)
	c.line("line", &s.Line)
	raw(c, "zc", 4, &s.ZC)
	c.handovers("handover_zc", &s.HandoverZC)
	raw(c, "ci", 4, &s.CI)
	raw(c, "ats", 4, &s.ATS)
	c.handovers("handover_ats", &s.HandoverATS)
	enum(c, "operating_up", &s.OperatingUp, directions)
	number(c, "length_cm", 4, &s.Length, 1, maxCm)
	properties(c, &s.Properties, sectionBits)
	raw(c, "up_link", 4, &s.UpLink)
	raw(c, "down_link", 4, &s.DownLink)
	raw(c, "up_reverse", 4, &s.UpReverse)
	raw(c, "down_reverse", 4, &s.DownReverse)
	raw(c, "up_switch", 4, &s.UpSwitch)
	raw(c, "down_switch", 4, &s.DownSwitch)
	countedList(c, "balises", &s.Balises, baliseSlots, (*coder).baliseRef)
	c.destination(&s.Destination)
	s.codeStops(c)
	c.platform(&s.Platform)
	countedList(c, "air_shafts_cm", &s.AirShafts, airShaftSlots, (*coder).point)
	c.floodGates(&s.FloodGates)
	countedList(c, "speeds", &s.Speeds, speedSlots, (*coder).speed)
	countedList(c, "gradients", &s.Gradients, gradientSlots, (*coder).gradient)
	countedList(c, "curves", &s.Curves, curveSlots, (*coder).curve)
	countedList(c, "tunnels", &s.Tunnels, tunnelSlots, (*coder).tunnel)
	countedList(c, "neutral_zones", &s.NeutralZones, neutralSlots, (*coder).stretch)
}

func (s *Section) codeStops(c *coder) {
	uncountedList(c, "stops_up_cm", &s.StopsUp, stopSlots, (*coder).point)
	uncountedList(c, "stops_down_cm", &s.StopsDown, stopSlots, (*coder).point)
	enum(c, "stop_kind_up", &s.StopKindUp, stopKinds.either(len(s.StopsUp) > 0))
	enum(c, "stop_kind_down", &s.StopKindDown, stopKinds.either(len(s.StopsDown) > 0))
	uncountedList(c, "reference_stops_up_cm", &s.ReferencesUp, stopSlots, (*coder).point)
	uncountedList(c, "reference_stops_down_cm", &s.ReferencesDown, stopSlots, (*coder).point)
}

// either takes codes whose first is the filler, and returns those for a field in use, or else the filler.
func (list codes[T]) either(used bool) codes[T] {
	if used {
		return list[1:]
	}
	return list[:1]
}

func (c *coder) handovers(name string, list *[]Handover) {
	uncountedList(c, name, list, handoverIDs, func(c *coder, h *Handover) { c.id("id", &h.ID) })
	fill(c, name, *list, handoverDirections, func(c *coder, h *Handover) { enum(c, "direction", &h.Direction, directions) })
}

func (c *coder) baliseRef(b *BaliseRef) {
	c.line("line", &b.Line)
	number(c, "id", 2, &b.ID, 1, maxBaliseID)
}

func (c *coder) platform(platform **Platform) {
	if c.reading && !bytes.HasPrefix(c.data[c.at:], noPlatform) {
		*platform = &Platform{}
	}
	p := *platform
	if p == nil {
		c.fixed("platform", noPlatform)
		return
	}
	c.scope = scope{name: "platform"}
	raw(c, "left_id", 4, &p.LeftID)
	raw(c, "right_id", 4, &p.RightID)
	c.station(&p.Station)
	number(c, "dwell_up_s", 2, &p.DwellUp, MinDwellSeconds, MaxDwellSeconds)
	number(c, "dwell_down_s", 2, &p.DwellDown, MinDwellSeconds, MaxDwellSeconds)
	enum(c, "doors", &p.Doors, doorSides)
	sequences := doorSequences.either(p.Doors == BothDoors)
	enum(c, "door_sequence_up", &p.SequenceUp, sequences)
	enum(c, "door_sequence_down", &p.SequenceDown, sequences)
	raw(c, "psd_left_id", 4, &p.PSDLeftID)
	raw(c, "psd_right_id", 4, &p.PSDRightID)
	c.scope = scope{}
	uncountedList(c, "platform.emergency_ids", &p.EmergencyIDs, emergencySlots, (*coder).member)
}

func (c *coder) floodGates(list *[]FloodGate) {
	const name = "flood_gates"
	countedList(c, name, list, gateIDs, func(c *coder, g *FloodGate) { c.id("id", &g.ID) })
	fill(c, name, *list, gateLengths, func(c *coder, g *FloodGate) { number(c, "length_cm", 2, &g.Length, 1, MaxGateCm) })
	fill(c, name, *list, gateOffsets, func(c *coder, g *FloodGate) { c.offset("offset_cm", &g.Offset) })
}

func (c *coder) point(offset *Cm)  { c.offset("", offset) }
func (c *coder) member(id *uint32) { c.id("", id) }

func (c *coder) stretch(s *Stretch) {
	c.offset("offset_cm", &s.Offset)
	number(c, "length_cm", 4, &s.Length, 1, maxCm)
}

func (c *coder) speed(s *Speed) {
	c.stretch(&s.Stretch)
	number(c, "speed_kmh", 1, &s.Kmh, 0, MaxLimitKmh)
}

func (c *coder) gradient(g *Gradient) {
	c.offset("offset_cm", &g.Offset)
	shortest := Cm(1)
	if c.scope.slot == 1 && g.Offset == 0 { // it may only carry the radius at a down balloon boundary, 5.3.15.2
		shortest = 0
	}
	number(c, "length_cm", 4, &g.Length, shortest, maxCm)
	twosComplement := uint8(g.Permille)
	raw(c, "permille", 1, &twosComplement)
	if c.reading {
		g.Permille = int8(twosComplement)
	}
	if g.Permille < -MaxPermille {
		c.fault(Range, "permille", 1, outside(int64(g.Permille), -MaxPermille, MaxPermille))
	}
	raw(c, "vertical_radius_cm", 4, &g.VerticalRadius)
}

func (c *coder) curve(curve *Curve) {
	c.stretch(&curve.Stretch)
	number(c, "radius_cm", 4, &curve.Radius, 1, Straight)
}

func (c *coder) tunnel(t *Tunnel) {
	c.flag("tunnel", &t.Covered)
	c.stretch(&t.Stretch)
}
