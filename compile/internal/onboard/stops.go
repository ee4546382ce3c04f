package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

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

// stoppingSections returns those in an area for stopping or for changing ends (5.3.10).
func stoppingSections(line *schema.Line) map[*schema.Section]bool {
	sections := map[*schema.Section]bool{}
	for _, area := range line.TurnbackAreas {
		if propertyBits(area.Uses, turnbackUseBits)&(emap.StopUp|emap.StopDown|emap.ChangeEndsUp|emap.ChangeEndsDown) != 0 {
			for _, s := range area.Sections {
				sections[s] = true
			}
		}
	}
	return sections
}

func (c *checker) checkStopPoints() {
	stopping := stoppingSections(c.line)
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
		case len(placed) == 0 || len(s.platforms) > 0 || stopping[s.Section]:
		case c.line.Incomplete("platforms") || c.line.Incomplete("turnback_areas"):
			c.skip(rule.MapStopPlace)
		default:
			c.add(rule.MapStopPlace, placed[0].AtPlace(), s.Object(), text.Format(
				"%s has a stop point, but is neither a platform nor in a turnback area for stopping or changing ends.",
				"%s 上有停车点，但该区段既不是站台，也不属于用于停车或换端的折返区域。", s.Name).Then(text.New(
				"Move the point, make it a reference one, or add the platform, the area or its use.",
				"请移动停车点、改为参考停车点，或补填站台、折返区域或其用途。")),
				recordsOf(placed[1:], (*schema.StopPoint).AtPlace)...)
		}
		if c.findings[before:].HasErrors() {
			c.badStops[s.Section] = true
		}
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

// checkStopsPresent waits while a stop point has an error, since that may be the very one that seems to be missing.
func (c *checker) checkStopsPresent() {
	if c.line.Incomplete("stop_points") || len(c.badStops) > 0 {
		c.skip(rule.MapTurnbackStop)
		c.skip(rule.MapPlatformStop)
		return
	}
	stops := map[track.Heading]bool{}
	for _, p := range c.line.StopPoints {
		if p.Kind != "reference" {
			stops[track.Heading{Section: p.Section, Direction: p.Direction}] = true
		}
	}
	reported := map[*schema.Section]bool{}
	for _, area := range c.line.TurnbackAreas {
		for _, direction := range bothDirections {
			hasStop := func(s *schema.Section) bool { return stops[track.Heading{Section: s, Direction: direction}] }
			changesEnds := propertyBits(area.Uses, turnbackUseBits)&upOrDown(direction, emap.ChangeEndsUp, emap.ChangeEndsDown) != 0
			if !changesEnds || slices.ContainsFunc(area.Sections, hasStop) {
				continue
			}
			c.fail(rule.MapTurnbackStop, area.Row, "uses", text.Format(
				"Trains enter %s going %s to change ends, but it has no service or turnback stop point going %[2]s. Add one, or mend the direction.",
				"列车%[2]s驶入 %[1]s 换端，但该区域没有%[2]s的运营停车点或折返停车点。请补填，或改正方向。", area.Name, direction.Text()), area.At("sections"))
			for _, s := range area.Sections {
				reported[s] = true
			}
		}
	}
	for _, s := range c.sections {
		hasStop := stops[track.Heading{Section: s.Section, Direction: schema.Up}] || stops[track.Heading{Section: s.Section, Direction: schema.Down}]
		if len(s.platforms) == 1 && !hasStop && !reported[s.Section] {
			c.add(rule.MapPlatformStop, s.platforms[0].At("section"), s.Object(), text.Format(
				"The platform of %s on %s has no service or turnback stop point. Add one, where the centre of the first passenger door stands.",
				"%s的站台（%s）没有运营停车点或折返停车点。请按第一个客室车门中心的位置补填。", s.platforms[0].Station, s.Name))
		}
	}
}

func (c *checker) checkTurnbackAreas() {
	for _, area := range c.line.TurnbackAreas {
		if len(area.Sections) > emap.MaxTurnbackMembers {
			c.fitsList(area.Row, "sections", len(area.Sections), emap.MaxTurnbackMembers)
		} else {
			c.checkTurnbackJoined(area)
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
		c.add(rule.TurnbackPieces, area.At("sections"), area.Object(), text.Format(
			"In %s, %s is not joined to %s. Add the sections between them, or mend the list.",
			"折返区域 %s 中，%s 与 %s 不相连。请补填其间的区段，或改正区段列表。", area.Name, area.Sections[i].Name, joined[0].Name))
	}
}
