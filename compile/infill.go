package compile

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) reportNoPrimary(infill *schema.Balise, extras []*schema.Balise) {
	if extras == nil {
		c.add(rule.InfillPrimary, infill.Row, "signal", text.Format("%s fills in for %s, which has no primary balise. Add one, or mend the signal.",
			"%s 是 %s 的填充应答器，但该信号机没有主应答器。请补填主应答器，或改正信号机。", infill.Name, infill.Signal.Name))
		return
	}
	c.add(rule.InfillPrimary, extras[0].Row, "extra", text.Format(
		"%s fills in for %s, whose primary balises are all extra. Clear extra on the one that its distances are measured from.",
		"%s 是 %s 的填充应答器，但该信号机的主应答器都是附加的。请清除作为距离起算点的那一个的“附加主应答器”。",
		infill.Name, infill.Signal.Name), infill.At("signal"))
}

func (c *checker) checkInfill(b *schema.Balise, a *approach) {
	primary := a.balise
	seen := c.sight(b, a.first, a.first.Into(a.into))
	switch {
	case seen.metDoubt:
		c.skip(rule.InfillPlace, b.Row)
		return
	case !seen.inRear() || seen.distance == 0:
		message := misplaced(b, seen, primary.Name, primary.Place)
		c.findings.Add(rule.InfillPlace, b.AtPlace(), b.Object(), message).Related = []finding.Place{b.At("signal"), primary.AtPlace()}
		return
	}
	if facing := seen.way.run.firstFacing(); facing != nil {
		c.findings.Add(rule.InfillFacingSwitch, b.AtPlace(), b.Object(), text.Format(
			"The facing switch %s lies between %s and %s, so a train may read it and then turn away from %s.",
			"对向道岔 %s 位于 %s 与 %s 之间，列车读到该应答器后可能不驶向 %s。",
			facing.Name, b.Name, primary.Name, b.Signal.Name)).Related = []finding.Place{facing.At("toe")}
	}
	if deceleration := c.line.Profile.ServiceDeceleration; deceleration > 0 {
		speed := c.lineSpeed(seen.way)
		if distance, braking := seen.distance+a.toSignal, brakingDistance(speed, deceleration); distance < braking {
			c.findings.Add(rule.InfillBraking, b.AtPlace(), b.Object(), text.Format("%s is %s from %s, but braking from %d km/h at %s m/s² takes %s.",
				"%s 距 %[3]s 只有 %[2]s，而从 %[4]d km/h 以 %[5]s m/s² 制动需要 %[6]s。", b.Name, distance, b.Signal.Name, speed, deceleration, braking))
		}
	}
}

func (c *checker) lineSpeed(w way) schema.Kmh {
	speed := c.line.MaxSpeed
	if speed > 0 {
		return speed
	}
	on := map[*schema.Section]bool{w.first.Section: true}
	for _, step := range w.run {
		on[step.To.Section] = true
	}
	for _, limit := range c.line.SpeedLimits {
		if on[limit.Section] {
			speed = max(speed, limit.Speed)
		}
	}
	return speed
}

// brakingDistance is v²/2a, rounded up. 1 km/h is 1/3.6 m/s, and 3.6² is 1296/100.
func brakingDistance(speed schema.Kmh, deceleration schema.Millionths) schema.Cm {
	numerator := int64(speed) * int64(speed) * 100 * int64(schema.Metre) * int64(schema.One)
	denominator := 2 * 1296 * int64(deceleration)
	return schema.Cm((numerator + denominator - 1) / denominator)
}
