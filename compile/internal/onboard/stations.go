package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

func (c *checker) checkPlatforms() {
	for _, p := range c.line.Platforms {
		if err := emap.CheckStation(p.Station); err != nil {
			c.fail(rule.MapStationName, p.Row, "station", text.Format("The station name %s. Give another.", "车站名称 %s，请改用其他写法。", err))
		}
		c.fitsWhole(p.Row, "dwell_up_s", int64(p.DwellUp), emap.MinDwellSeconds, emap.MaxDwellSeconds)
		c.fitsWhole(p.Row, "dwell_down_s", int64(p.DwellDown), emap.MinDwellSeconds, emap.MaxDwellSeconds)
		c.fitsList(p.Row, "emergency_ids", len(p.EmergencyIDs), emap.MaxEmergencyIDs)
		if p.Doors == "both" {
			c.checkTwoSides(p)
		} else {
			c.checkOneSide(p)
		}
	}
}

var doorSequenceKeys = []string{"door_sequence_up", "door_sequence_down"}

func (c *checker) checkTwoSides(p *schema.Platform) {
	missing := slices.DeleteFunc(slices.Clone(doorSequenceKeys), p.Has)
	if len(missing) > 0 {
		c.fail(rule.MapDoorSequence, p.Row, missing[0], text.Format("Doors open on both sides at %s, so it needs %s.",
			"%s 为双侧开门，须填写%s。", p.Section.Name, entryLabels(p.Row, missing)), p.At("doors"))
	}
}

func (c *checker) checkOneSide(p *schema.Platform) {
	doors := p.Entry("doors").Value
	given := slices.DeleteFunc(slices.Clone(doorSequenceKeys), func(key string) bool { return !p.Has(key) })
	if len(given) > 0 {
		c.fail(rule.MapDoorSequence, p.Row, given[0], text.Format("Doors open only on the %[2]s at %[1]s, so it takes no %[3]s.",
			"%s 仅%s开门，不应填写%s。", p.Section.Name, doors, entryLabels(p.Row, given)), p.At("doors"))
	}
	closedSide := "psd_left_id"
	if p.Doors == "left" {
		closedSide = "psd_right_id"
	}
	if p.Has(closedSide) {
		c.fail(rule.MapScreenDoor, p.Row, closedSide, text.Format("Doors open only on the %[2]s at %[1]s, but this screen door is on the other side. Mend one of the two.",
			"%s 仅%s开门，而该站台门在另一侧。请改正其一。", p.Section.Name, doors), p.At("doors"))
	}
}

func entryLabels(row schema.Row, keys []string) text.Text {
	return text.Join(recordsOf(keys, func(key string) text.Text { return row.Entry(key).Label }))
}

func turnbackSections(line *schema.Line) map[*schema.Section]*schema.TurnbackArea {
	areas := map[*schema.Section]*schema.TurnbackArea{}
	for _, area := range line.TurnbackAreas {
		for _, s := range area.Sections {
			areas[s] = area
		}
	}
	return areas
}

func servesPassengers(p *schema.StopPoint) bool { return p.Kind == "service" || p.Kind == "both" }

func (c *checker) checkStopPoints() {
	areas := turnbackSections(c.line)
	for _, s := range c.sections {
		if len(s.stopPoints) == 0 {
			continue
		}
		before := len(c.findings)
		var placed []*schema.StopPoint // those that need a platform or a turnback area
		for _, direction := range bothDirections {
			stops, references := s.stopsGoing(direction)
			c.checkStopKinds(stops, references)
			c.checkStopSlots(s.Section, stops, text.Format("stop points going %s", "%s停车点", direction.Text()))
			c.checkStopSlots(s.Section, references, text.Format("reference stop points going %s", "%s参考停车点", direction.Text()))
			placed = append(placed, stops...)
		}
		switch {
		case len(placed) == 0 || len(s.platforms) > 0 || areas[s.Section] != nil:
		case c.line.Incomplete("platforms") || c.line.Incomplete("turnback_areas"):
			c.skip(rule.MapStopPlace)
		default:
			c.add(rule.MapStopPlace, placed[0].AtPlace(), s.Object(), text.Format(
				"%s has a stop point, but is neither a platform nor in a turnback area. Move the point, make it a reference one, or add the platform or area.",
				"%s 上有停车点，但该区段既不是站台，也不属于折返区域。请移动停车点、改为参考停车点，或补填站台或折返区域。", s.Name),
				recordsOf(placed[1:], (*schema.StopPoint).AtPlace)...)
		}
		c.badStops[s.Section] = c.findings[before:].HasErrors()
	}
}

func (c *checker) checkStopKinds(stops, references []*schema.StopPoint) {
	if len(stops) == 0 {
		return
	}
	first := stops[0]
	var other *schema.StopPoint
	if i := slices.IndexFunc(stops, func(p *schema.StopPoint) bool { return p.Kind != first.Kind }); i >= 0 {
		other = stops[i]
	} else if len(references) > 0 && servesPassengers(first) {
		other = references[0]
	} else {
		return
	}
	c.add(rule.MapStopKind, other.At("kind"), first.Section.Object(), text.Format(
		"Going %s, %s has stop points of the kinds %s and %s, which the map cannot hold together. Give them one kind, or move one to another section.",
		"%[2]s 的%[1]s方向同时有“%[3]s”和“%[4]s”两类停车点，电子地图不允许二者并存。请统一类型，或将其一移到其他区段。",
		first.Direction.Text(), first.Section.Name, first.Entry("kind").Value, other.Entry("kind").Value), first.At("kind"))
}

func (c *checker) checkStopSlots(s *schema.Section, stops []*schema.StopPoint, what text.Text) {
	for i := 1; i < len(stops); i++ {
		if p, before := stops[i], stops[i-1]; p.Offset == before.Offset && p.Kind == before.Kind {
			c.add(rule.MapRepeated, p.AtPlace(), s.Object(), text.Format("The stop point at %s is listed twice. Delete or move one.",
				"位于 %s 的停车点重复填写，请删去或移动其一。", p.Describe()), before.AtPlace())
			return
		}
	}
	fitsSection(c, s, stops, what, emap.MaxStopPoints)
}

func (c *checker) checkTurnbackAreas() {
	hasStop := map[*schema.Section]bool{}
	for _, p := range c.line.StopPoints {
		hasStop[p.Section] = true
	}
	for _, area := range c.line.TurnbackAreas {
		if len(area.Sections) > emap.MaxTurnbackMembers {
			c.fitsList(area.Row, "sections", len(area.Sections), emap.MaxTurnbackMembers)
		} else {
			c.checkTurnbackJoined(area)
		}
		changesEnds := propertyBits(area.Uses, turnbackUseBits)&(emap.ChangeEndsUp|emap.ChangeEndsDown) != 0
		switch {
		case !changesEnds || slices.ContainsFunc(area.Sections, func(s *schema.Section) bool { return hasStop[s] }):
		case c.line.Incomplete("stop_points"):
			c.skip(rule.MapTurnbackStop)
		default:
			c.fail(rule.MapTurnbackStop, area.Row, "uses", text.Format("Trains change ends in %s, but none of its sections has a stop point. Add one.",
				"列车在 %s 换端，但其各区段上都没有停车点，请补填。", area.Name), area.At("sections"))
		}
	}
}

func (c *checker) checkTurnbackJoined(area *schema.TurnbackArea) {
	if slices.ContainsFunc(area.Sections, c.graph.Doubtful) {
		c.skip(rule.TurnbackPieces)
		return
	}
	joined := slices.Clone(area.Sections[:min(1, len(area.Sections))])
	for i := 0; i < len(joined); i++ {
		for _, end := range bothDirections {
			for _, step := range c.graph.Steps(track.Heading{Section: joined[i], Direction: end}) {
				if s := step.To.Section; slices.Contains(area.Sections, s) && !slices.Contains(joined, s) {
					joined = append(joined, s)
				}
			}
		}
	}
	if i := slices.IndexFunc(area.Sections, func(s *schema.Section) bool { return !slices.Contains(joined, s) }); i >= 0 {
		c.add(rule.TurnbackPieces, area.At("sections"), area.Object(), text.Format("In %s, %s is not joined to %s. Add the sections between them, or mend the list.",
			"折返区域 %s 中，%s 与 %s 不相连。请补填其间的区段，或改正区段列表。", area.Name, area.Sections[i].Name, joined[0].Name))
	}
}
