package compile

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const (
	maxCounted          = 251 // M_MCOUNT 1 to 251
	maxTelegramsInOne   = 4096
	maxTelegramsPerLine = 200_000
	usualPerSwitchable  = 8 // room for this many saves copying the telegrams of a whole line
)

var qDirs = map[schema.QDir]telegram.QDir{
	schema.QDirNominal: telegram.QDirNominal, schema.QDirReverse: telegram.QDirReverse, schema.QDirBoth: telegram.QDirBoth,
}

// planner works out the fields of every telegram.
type planner struct {
	*checker
	packets  map[*schema.Balise][]*schema.CustomPacket // nil: those for every balise
	reported map[overflow]bool
}

// overflow is a limit that has been reported: once is enough for all the telegrams of a signal, or for a cell.
type overflow struct {
	rule   *rule.Rule
	signal *schema.Signal
	cell   finding.Place
}

func (c *checker) planTelegrams() {
	p := planner{checker: c, reported: map[overflow]bool{}}
	p.packets = groupUsable(c.line.CustomPackets, func(packet *schema.CustomPacket) *schema.Balise { return packet.Balise })
	c.telegrams = make([]Telegram, 0, len(c.line.Balises)+usualPerSwitchable*len(c.approaches))
	for _, b := range c.line.Balises {
		switch {
		case b.Unusable():
		case b.Kind == schema.Fixed:
			p.telegrams = append(p.telegrams, p.blank(schema.State{Balise: b, Kind: schema.FixedTelegram}, telegram.MCountFixed, nil))
		case b.Kind == schema.Unwired:
			p.telegrams = append(p.telegrams, p.baliseDefault(b))
		case c.approaches[b] != nil:
			p.planSwitchable(b)
		}
		if len(p.telegrams) > maxTelegramsPerLine {
			c.add(rule.TooManyTelegrams, b.Row, "name", text.Format("With %s the line is past the limit of %d telegrams.",
				"计入 %s 后，全线报文数超过 %d 条的上限。", b.Name, maxTelegramsPerLine))
			return
		}
	}
}

func (p planner) blank(state schema.State, counter uint8, common *telegram.Common) Telegram {
	b := state.Balise
	return Telegram{State: state, Fields: telegram.Telegram{
		MCount: counter, Line: b.LineID, Balise: b.ID, QDir: qDirs[cmp.Or(b.QDir, p.line.Profile.QDir)], Edition: b.Edition, Common: common,
	}}
}

// The standard names no aspect for the two defaults; red is the safe one.
func (p planner) baliseDefault(b *schema.Balise) Telegram {
	return p.blank(schema.State{Balise: b, Kind: schema.BaliseDefault}, telegram.MCountBaliseDefault, &telegram.Common{Aspect: telegram.Red, LEUBalise: true})
}

func (p planner) planSwitchable(b *schema.Balise) {
	p.telegrams = append(p.telegrams, p.baliseDefault(b),
		p.blank(schema.State{Balise: b, Kind: schema.LEUDefault}, telegram.MCountLEUDefault, &telegram.Common{Aspect: telegram.Red, CILEU: true}))

	limit := maxTelegramsInOne
	if p.line.Profile.MCount == 0 {
		limit = maxCounted
	}
	packets, count := p.packetsOf(b), 0
	custom := make([]telegram.Custom, len(packets))
	for i, packet := range packets {
		custom[i] = telegram.Custom{City: packet.Kind == schema.CityPacket, ID: packet.ID, Data: packet.Data, Bits: packet.Bits}
	}
	for state := range p.signalStates(b) {
		if count++; count > limit {
			p.overflow(rule.TooManyTelegrams, state, b.At("signal"), text.Format(
				"%s is past the limit of %d red and proceed telegrams. Stop announcing, or drop routes or alternative overlaps.",
				"%s 的红灯和允许报文超过 %d 条的上限。请取消兼预告，或减少进路、保护区段的数量。", b.Name, limit))
			return
		}
		t := p.signalTelegram(state, cmp.Or(p.line.Profile.MCount, uint8(count)))
		if len(custom) > 0 {
			t.Fields.Custom = custom
			p.checkBits(t, packets)
		}
		p.telegrams = append(p.telegrams, t)
	}
}

// packetsOf returns a balise's custom packets in the line's order.
func (p planner) packetsOf(b *schema.Balise) []*schema.CustomPacket {
	if p.packets[b] == nil {
		return p.packets[nil]
	}
	var packets []*schema.CustomPacket
	for _, packet := range p.line.CustomPackets {
		if packet.Balise == nil || packet.Balise == b {
			packets = append(packets, packet)
		}
	}
	return packets
}

func (p planner) signalTelegram(state schema.State, counter uint8) Telegram {
	a := p.authorityOf(state, p.approaches[state.Balise])
	common := &telegram.Common{Distance: telegram.Cm(a.distance), OverlapDistance: telegram.Cm(a.overlapStart)}
	common.Aspect, common.AspectPre = p.aspects(state)
	common.Switches = slices.Grow(common.Switches, len(a.switches))
	for _, setting := range a.switches {
		entry := telegram.Switch{ID: setting.Switch.TelegramID, State: telegram.Normal}
		if setting.Position == schema.Reverse {
			entry.State = telegram.Reverse
		}
		common.Switches = append(common.Switches, entry)
	}
	t := p.blank(state, counter, common)
	t.Switches, t.End, t.AtBufferStop = a.switches, a.end, a.bufferStop != nil
	if state.Route != nil {
		_, t.Facing = p.routePaths[state.Route].yellowNumber()
	}
	p.checkAuthority(t, a)
	return t
}

func (p planner) checkAuthority(t Telegram, a authority) {
	// The cell to mend belongs to the last thing that made the authority longer.
	cell := func(key string) finding.Place {
		switch {
		case t.NextRoute != nil:
			return t.Balise.At("announces")
		case t.Route != nil:
			return t.Route.At(key)
		case t.Overlap != nil:
			return t.Overlap.At(key)
		}
		return p.approaches[t.Balise].balise.AtPlace()
	}
	if switches := max(len(a.switches), t.Facing); switches > telegram.MaxSwitches {
		p.overflow(rule.TooManySwitches, t.State, cell("switches"), text.Format("%s passes %d switches, and a telegram holds at most %d.",
			"%s 经过 %d 组道岔，而一条报文最多容纳 %d 组。", t.Text(), switches, telegram.MaxSwitches))
	}
	if telegram.Cm(a.distance) > telegram.MaxDistance {
		p.overflow(rule.TooFar, t.State, cell("sections"), text.Format("The authority of %s is %s long, and D_DIS holds at most 160 km.",
			"%s 的移动授权长 %s，而 D_DIS 最大为 160 km。", t.Text(), a.distance))
	}
	if a.overlapLost {
		p.overflow(rule.OverlapBufferStop, t.State, a.bufferStop.AtPlace(), text.Format(
			"The buffer stop %s ends the authority of %s before its overlap begins.",
			"车挡 %s 使 %s 的移动授权在保护区段开始之前就已终止。", a.bufferStop.Name, t.Text()))
	}
}

func (p planner) checkBits(t Telegram, packets []*schema.CustomPacket) {
	bits := t.Fields.PacketBits()
	if bits <= telegram.MaxPacketBits || len(t.Switches) > telegram.MaxSwitches {
		return
	}
	longest := packets[0]
	for _, packet := range packets {
		if packet.Bits > longest.Bits {
			longest = packet
		}
	}
	p.overflow(rule.TooManyBits, t.State, longest.At("data"), text.Format(
		"The packets of %s take %d bits, and a telegram holds %d. Shorten the custom packets.",
		"%s 的信息包共 %d 位，而一条报文只能容纳 %d 位。请缩短自定义包。", t.Text(), bits, telegram.MaxPacketBits))
}

func (p planner) overflow(broken *rule.Rule, state schema.State, cell finding.Place, message text.Text) {
	bySignal, byCell := overflow{rule: broken, signal: state.Balise.Signal}, overflow{rule: broken, cell: cell}
	if !p.reported[bySignal] && !p.reported[byCell] {
		p.findings.Add(broken, cell, state.Balise.Object(), message)
	}
	p.reported[bySignal], p.reported[byCell] = true, true
}
