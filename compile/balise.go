package compile

import (
	"slices"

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
			c.checkAnnouncedSignals(b)
		case b.Kind == schema.Infill:
			infills = append(infills, b)
		}
	}
	for _, signal := range c.line.Signals {
		primaryLost = !c.placePrimaries(signal, primaries) || primaryLost
	}
	reported := map[*schema.Signal]bool{}
	for _, b := range infills {
		own := primaries[b.Signal]
		switch main := slices.IndexFunc(own, func(p *schema.Balise) bool { return !p.Extra && c.approaches[p] != nil }); {
		case main >= 0:
			c.approaches[b] = c.approaches[own[main]]
			c.checkInfill(b, c.approaches[b])
		case primaryLost || reported[b.Signal]:
			c.skip(rule.InfillPlace, b.Row)
		default:
			reported[b.Signal] = true
			c.reportNoPrimary(b, own)
		}
	}
	for _, signal := range c.line.Signals {
		if len(primaries) > 0 && !primaryLost && primaries[signal] == nil && !reported[signal] && c.startsITCRoutes(signal) {
			c.add(rule.PrimaryMissing, signal.Row, "name", text.Format("%s has ITC routes but no primary balise. Add one, or set itc to false on its routes.",
				"%s 有点式进路，但没有主应答器。请补填主应答器，或把其进路的“点式”填为“否”。", signal.Name))
		}
	}
	c.checkPacketBalises()
}

func (c *checker) checkPacketBalises() {
	for _, packet := range c.line.CustomPackets {
		switch b := packet.Balise; {
		case b == nil:
		case b.Kind == schema.Fixed && b.Signal == nil:
			c.add(rule.BalisePacket, packet.Row, "balise", text.Format("%s is a fixed balise, which sends no custom packet. Name a switchable one.",
				"%s 是固定应答器，不发送自定义包。请改填有源应答器。", b.Name), b.At("kind"))
		case b.Kind == schema.Unwired:
			c.add(rule.BalisePacket, packet.Row, "balise", text.Format("%s has no LEU, so it sends no custom packet. Name a primary or infill balise.",
				"%s 未接 LEU，不发送自定义包。请改填主应答器或填充应答器。", b.Name), b.At("kind"))
		}
	}
}

func (c *checker) startsITCRoutes(signal *schema.Signal) bool {
	return slices.ContainsFunc(c.routesFrom[signal], func(r *schema.Route) bool { return r.ITC && c.routePaths[r] != nil })
}

func (c *checker) kindFits(b *schema.Balise) bool {
	switch {
	case b.Unusable() || c.signalInDoubt[b.Signal]:
		c.skip(rule.BaliseSignal, b.Row)
	case b.Kind == schema.Fixed && b.Signal != nil:
		c.add(rule.BaliseSignal, b.Row, "signal", text.Format("%s is a fixed balise, so it can have no signal. Delete the signal, or change the kind.",
			"%s 是固定应答器，不应填写信号机。请删去信号机，或修改类型。", b.Name), b.At("kind"))
	case b.Kind != schema.Fixed && b.Kind != schema.Unwired && b.Signal == nil:
		c.add(rule.BaliseSignal, b.Row, "signal", text.Format("%s is a switchable balise, so it needs a signal. Give one, or make it unwired if it has no LEU.",
			"%s 是有源应答器，须填写信号机。请补填；若它未接 LEU，请把类型改为“未接LEU”。", b.Name), b.At("kind"))
	case b.Announces && b.Kind != schema.Primary:
		c.add(rule.BaliseAnnounces, b.Row, "announces", text.Format("%s is not a primary balise, so it cannot announce. Clear this, or change the kind.",
			"%s 不是主应答器，不能兼预告。请清除此项，或修改类型。", b.Name), b.At("kind"))
	case b.AnnouncedSignals != nil && !b.Announces:
		c.add(rule.BaliseAnnounces, b.Row, "announced_signals", text.Format(
			"%s does not announce, so it can have no announced signals. Clear this, or check announces.",
			"%s 不兼预告，不应填写预告信号机。请清除此项，或核对“兼预告”。", b.Name), b.At("announces"))
	case b.Extra && b.Kind != schema.Primary:
		c.add(rule.BaliseExtra, b.Row, "extra", text.Format("%s is not a primary balise, so it cannot be an extra one. Clear this, or change the kind.",
			"%s 不是主应答器，不能作为附加主应答器。请清除此项，或修改类型。", b.Name), b.At("kind"))
	default:
		return true
	}
	return false
}

func (c *checker) checkAnnouncedSignals(b *schema.Balise) {
	if b.AnnouncedSignals == nil {
		return
	}
	var ends, strangers []string
	for _, route := range c.routesFrom[b.Signal] {
		if route.To != nil && !slices.Contains(ends, route.To.Name) {
			ends = append(ends, route.To.Name)
		}
	}
	for _, signal := range b.AnnouncedSignals {
		if !slices.Contains(ends, signal.Name) {
			strangers = append(strangers, signal.Name)
		}
	}
	// A route with an error may be the one that was meant to end there.
	inDoubt := func(r *schema.Route) bool {
		return r.Unusable() || r.Kind == schema.TrainRoute && c.routePaths[r] == nil
	}
	switch {
	case strangers == nil:
	case c.line.Incomplete("routes") || slices.ContainsFunc(c.line.Routes, inDoubt):
		c.skip(rule.BaliseAnnounces, b.Row)
	default:
		message := text.Format("%s announces %s, but no train route from %s ends there.", "%s 预告 %s，但自 %s 出发的列车进路都不以其为终端。",
			b.Name, text.Names(strangers), b.Signal.Name)
		if ends != nil {
			message = message.Then(text.Format("Its routes end at %s.", "其进路的终端有 %s。", text.Names(ends)))
		}
		c.add(rule.BaliseAnnounces, b.Row, "announced_signals", message, b.At("signal"))
	}
}
