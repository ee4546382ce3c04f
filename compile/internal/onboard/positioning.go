package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// checkPositioning gives the warnings on how well a train knows where it is. They need no map.
func (c *checker) checkPositioning() {
	line := c.line
	if line.Profile.Broken() {
		c.skip(rule.StopWindow)
		c.skip(rule.TurnbackAccuracy)
	} else {
		c.checkStopWindow()
		c.checkTurnbackAccuracy()
	}
	// A balise with an error, or one beyond a broken link, may be the very one that seems to be missing.
	if line.Profile.Broken() || !c.graph.Sound() || line.Incomplete("balises") || slices.ContainsFunc(line.Balises, (*schema.Balise).Broken) {
		c.skip(rule.WheelCalibration)
		c.skip(rule.StoppingBalise)
		return
	}
	c.checkWheelPairs()
	c.checkStoppingBalises()
}

// exceeds leaves a value that is too large even for the map to that error.
func (c *checker) exceeds(value, threshold schema.Cm) bool {
	return value > threshold && (value <= emap.MaxWindowCm || !c.line.HasMap)
}

func (c *checker) checkStopWindow() {
	if line := c.line; c.exceeds(line.StopWindow, line.Profile.MaxStopWindow) {
		c.add(rule.StopWindow, line.At("stop_window_m"), line.Object(), text.Format("The stop window is %s, wider than %s.",
			"停车窗为 %s，超过 %s。", line.StopWindow, line.Profile.MaxStopWindow))
	}
}

func (c *checker) checkTurnbackAccuracy() {
	areas, needed := turnbackSections(c.line), c.line.Profile.TurnbackAccuracy
	for _, b := range c.line.Balises {
		stopping := propertyBits(b.Uses, baliseUseBits)&(emap.StoppingUp|emap.StoppingDown) != 0
		if area := areas[b.Section]; area != nil && stopping && !b.Broken() && c.exceeds(b.Accuracy, needed) {
			c.add(rule.TurnbackAccuracy, b.At("accuracy_m"), b.Object(), text.Format(
				"%s stops trains in the turnback area %s with an accuracy of %s, but %s is needed there.",
				"%s 是折返区域 %s 内的精确停车应答器，安装精度为 %s，未达到 %s 的要求。", b.Name, area.Name, b.Accuracy, needed), area.At("sections"))
		}
	}
}

func (c *checker) checkWheelPairs() {
	least, most := c.line.Profile.WheelSpacingMin, c.line.Profile.WheelSpacingMax
	pairs, alone := track.WheelPairs(c.line, c.graph)
	reported := map[[2]*schema.Balise]bool{} // the same balises may serve both directions
	for _, pair := range pairs {
		if !pair.WellSpaced && !reported[[2]*schema.Balise{pair.Second, pair.First}] {
			reported[[2]*schema.Balise{pair.First, pair.Second}] = true
			c.add(rule.WheelCalibration, pair.Second.AtPlace(), pair.Second.Object(), text.Format(
				"The wheel-calibration balises %s and %s are %s apart, but should be %s to %s.", "轮径校正应答器 %s 与 %s 相距 %s，应为 %s～%s。",
				pair.First.Name, pair.Second.Name, pair.Spacing, least, most), pair.First.AtPlace())
		}
	}
	for _, lone := range alone {
		if b := lone.Balise; !reported[[2]*schema.Balise{b}] {
			reported[[2]*schema.Balise{b}] = true
			c.add(rule.WheelCalibration, b.At("uses"), b.Object(), text.Format(
				"%s calibrates wheels going %s, but has no partner. Give a balise %s to %s away the same use.",
				"%s 用于%s轮径校正，但没有与之成对的应答器。请为相距 %s～%s 的应答器填写相同用途。", b.Name, lone.Direction.Text(), least, most))
		}
	}
}

func (c *checker) checkStoppingBalises() {
	balises := track.StoppingBalises(c.line, c.graph)
	for _, stop := range c.line.StopPoints {
		if servesPassengers(stop) && len(balises[stop]) == 0 && !c.badStops[stop.Section] {
			c.add(rule.StoppingBalise, stop.AtPlace(), stop.Section.Object(), text.Format(
				"The service stop point at %s has no stopping balise. Give a balise in rear of it the use stop_%s.",
				"位于 %s 的运营停车点没有精确停车应答器。请为停车点之前的应答器填写用途“%s精确停车”。", stop.Describe(), stop.Direction.Text()))
		}
	}
}
