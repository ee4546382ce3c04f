package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkBalises() {
	// A primary balise with an error may be the one that some signal seems to lack.
	primaryLost := c.line.Incomplete("balises")
	primaries := map[*schema.Signal][]*schema.Balise{}
	var infills []*schema.Balise
	for _, b := range c.line.Balises {
		switch {
		case !c.kindFits(b):
			primaryLost = primaryLost || b.Kind == schema.Primary || b.Kind == "" || b.Signal != nil
		case b.Kind == schema.Primary:
			primaries[b.Signal] = append(primaries[b.Signal], b)
		case b.Kind == schema.Infill:
			infills = append(infills, b)
		}
	}
	for _, signal := range c.line.Signals {
		if found := primaries[signal]; len(found) > 0 && !c.placePrimary(signal, found) {
			primaryLost = true
		}
	}
	reported := map[*schema.Signal]bool{}
	for _, b := range infills {
		switch {
		case c.approaches[b.Signal] != nil:
			c.checkInfill(b, c.approaches[b.Signal])
		case primaryLost || reported[b.Signal]:
			c.skip(rule.InfillPlace, b.Row)
		default:
			reported[b.Signal] = true
			c.add(rule.InfillPrimary, b.Row, "signal", text.Format("%s fills in for %s, which has no primary balise. Add one, or mend the signal.",
				"%s 是 %s 的填充应答器，但该信号机没有主应答器。请补填主应答器，或改正信号机。", b.Name, b.Signal.Name))
		}
	}
	for _, signal := range c.line.Signals {
		if len(primaries) > 0 && !primaryLost && primaries[signal] == nil && !reported[signal] && c.startsITCRoutes(signal) {
			c.add(rule.PrimaryMissing, signal.Row, "name", text.Format("%s has ITC routes but no primary balise. Add one, or set itc to false on its routes.",
				"%s 有点式进路，但没有主应答器。请补填主应答器，或把其进路的“点式”填为“否”。", signal.Name))
		}
	}
	for _, packet := range c.line.CustomPackets {
		if b := packet.Balise; b != nil && b.Kind == schema.Fixed && b.Signal == nil {
			c.add(rule.BalisePacket, packet.Row, "balise", text.Format("%s is a fixed balise, which sends no custom packet. Name a switchable one.",
				"%s 是固定应答器，不发送自定义包。请改填有源应答器。", b.Name), b.At("kind"))
		}
	}
}

func (c *checker) startsITCRoutes(signal *schema.Signal) bool {
	return slices.ContainsFunc(c.routesFrom[signal], func(r *schema.Route) bool { return r.ITC && c.routePaths[r] != nil })
}

func (c *checker) kindFits(b *schema.Balise) bool {
	switch {
	case b.Unusable() || c.misdirected[b.Signal]:
		c.skip(rule.BaliseSignal, b.Row)
	case b.Kind == schema.Fixed && b.Signal != nil:
		c.add(rule.BaliseSignal, b.Row, "signal", text.Format("%s is a fixed balise, so it can have no signal. Delete the signal, or change the kind.",
			"%s 是固定应答器，不应填写信号机。请删去信号机，或修改类型。", b.Name), b.At("kind"))
	case b.Kind != schema.Fixed && b.Signal == nil:
		c.add(rule.BaliseSignal, b.Row, "signal", text.Format("%s is a switchable balise, so it needs a signal. Give one, or make it fixed.",
			"%s 是有源应答器，须填写信号机。请补填，或把类型改为固定。", b.Name), b.At("kind"))
	case b.Announces && b.Kind != schema.Primary:
		c.add(rule.BaliseAnnounces, b.Row, "announces", text.Format("%s is not a primary balise, so it cannot announce. Clear this, or change the kind.",
			"%s 不是主应答器，不能兼预告。请清除此项，或修改类型。", b.Name), b.At("kind"))
	default:
		return true
	}
	return false
}

// placePrimary traces the approach of a signal from its one primary balise.
func (c *checker) placePrimary(signal *schema.Signal, balises []*schema.Balise) bool {
	b := balises[0]
	seen := c.sight(b, headingOf(signal), signal.Offset)
	if len(balises) > 1 {
		// The one that stands nearer is more likely the signal's own.
		other := balises[1]
		if second := c.sight(other, headingOf(signal), signal.Offset); !second.beyond && (seen.beyond || second.distance < seen.distance) {
			b, other = other, b
		}
		c.add(rule.PrimaryTwice, other.Row, "signal", text.Format("%s and %s are both primary balises of %s. Make one an infill balise, or mend its signal.",
			"%s 和 %s 都是 %s 的主应答器。请把其中之一改为填充应答器，或改正其信号机。", other.Name, b.Name, signal.Name), b.At("signal"))
		return false
	}
	lead, bounded := c.toBoundary(headingOf(signal), unset)
	full := way{first: seen.way.first, into: seen.way.into, run: slices.Concat(seen.way.run, lead)}
	switch facing := full.run.firstFacing(); {
	case seen.metDoubt || c.inDoubt(headingOf(signal), lead):
		c.skip(rule.PrimaryPlace, b.Row)
	case seen.beyond || seen.distance == unreachable:
		c.reportMisplaced(rule.PrimaryPlace, b, seen, signal.Name, signal.Place, signal.AtPlace(), signal.At("direction"))
	case facing != nil:
		c.findings.Add(rule.PrimaryFacingSwitch, b.AtPlace(), b.Object(), text.Format(
			"The facing switch %s lies between %s and the start of the routes from %s. Move the balise or the signal, or put a detection boundary before the switch.",
			"对向道岔 %s 位于 %s 与 %s 的进路始端之间。请移动应答器或信号机，或在道岔之前设置计轴点。", facing.Name, b.Name, signal.Name)).Related = []finding.Place{facing.At("toe")}
	case !bounded:
		c.add(rule.PrimaryPlace, b.Row, "signal", text.Format("The track beyond %s is a ring with no detection boundary, so its routes have no start.",
			"%s 内方的轨道成环且没有计轴点，无法确定进路始端。", signal.Name))
	default:
		c.approaches[signal] = &approach{way: full, balise: b, toSignal: seen.distance}
		c.checkSignalsPassed(b, seen.way)
		return true
	}
	return false
}

func (c *checker) reportMisplaced(broken *rule.Rule, b *schema.Balise, seen sighting, name string, place schema.Place, related ...finding.Place) {
	message := text.Format("%s at %s is not on the way to %s at %s. Mend its place or its signal.",
		"%s（%s）不在驶向 %s（%s）的径路上。请改正其位置或信号机。", b.Name, b.Describe(), name, place.Describe())
	if seen.distance != unreachable {
		message = text.Format("%s at %s is %s past %s at %s, and must be in rear of it. Mend its place or its signal.",
			"%s（%s）越过了 %[4]s（%[5]s）%[3]s，而它应在其外方。请改正其位置或信号机。", b.Name, b.Describe(), seen.distance, name, place.Describe())
	}
	c.findings.Add(broken, b.AtPlace(), b.Object(), message).Related = append([]finding.Place{b.At("signal")}, related...)
}

func (c *checker) checkSignalsPassed(b *schema.Balise, toSignal way) {
	for _, other := range c.signalsAlong(toSignal) {
		if other == b.Signal {
			return
		}
		if c.startsITCRoutes(other) {
			c.add(rule.PrimaryOtherSignal, b.Row, "signal", text.Format("%s stands between %s and its signal %s, so its telegrams let a train pass %[1]s.",
				"%s 位于 %s 与其信号机 %s 之间，该应答器的报文会允许列车越过 %[1]s。", other.Name, b.Name, b.Signal.Name), other.AtPlace())
			return
		}
	}
}

func (c *checker) checkInfill(b *schema.Balise, a *approach) {
	primary := a.balise
	seen := c.sight(b, a.first, a.first.Into(a.into))
	switch {
	case seen.metDoubt:
		c.skip(rule.InfillPlace, b.Row)
		return
	case seen.beyond || seen.distance == 0 || seen.distance == unreachable:
		c.reportMisplaced(rule.InfillPlace, b, seen, primary.Name, primary.Place, primary.AtPlace())
		return
	}
	if facing := seen.way.run.firstFacing(); facing != nil {
		c.findings.Add(rule.InfillFacingSwitch, b.AtPlace(), b.Object(), text.Format(
			"The facing switch %s lies between %s and %s, so a train may read it and then turn away from %s.",
			"对向道岔 %s 位于 %s 与 %s 之间，列车读到该应答器后可能不驶向 %s。", facing.Name, b.Name, primary.Name, b.Signal.Name)).Related = []finding.Place{facing.At("toe")}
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
