package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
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
		c.fail(rule.MapScreenDoor, p.Row, closedSide, text.Format(
			"Doors open only on the %[2]s at %[1]s, but this screen door is on the other side. Mend one of the two.",
			"%s 仅%s开门，而该站台门在另一侧。请改正其一。", p.Section.Name, doors), p.At("doors"))
	}
}

func entryLabels(row schema.Row, keys []string) text.Text {
	return text.Join(recordsOf(keys, func(key string) text.Text { return row.Entry(key).Label }))
}
