package emap

import (
	"math"
	"net/netip"

	"cbtcdata/internal/text"
)

var (
	connectedSlots = newSlots(MaxConnectedLines, 0)
	memberSlots    = newSlots(MaxTurnbackMembers, 0, 0, 0, 0)
)

// Where the line record has its control level and its counts.
const (
	controlLevelAt = 12
	countsAt       = 19
)

func (l *Line) code(c *coder, n *counts) {
	c.line("id", &l.ID)
	raw(c, "version", 1, &l.Version.X)
	raw(c, "version", 1, &l.Version.Y)
	raw(c, "version", 2, &l.Version.Z)
	uncountedList(c, "connected_lines", &l.ConnectedLines, connectedSlots, func(c *coder, id *LineID) { c.line("", id) })
	number(c, "max_speed_kmh", 1, &l.MaxKmh, 1, MaxKmh)
	enum(c, "control_level", &l.ControlLevel, controlLevels)
	number(c, "stop_window_cm", 1, &l.StopWindow, 1, MaxWindowCm)
	number(c, "atp_door_window_cm", 1, &l.ATPDoorWindow, 1, MaxWindowCm)
	number(c, "ato_door_window_cm", 1, &l.ATODoorWindow, 1, MaxWindowCm)
	number(c, "reverse_distance_cm", 2, &l.ReverseLimit, 1, MaxReverseCm)
	number(c, "reverse_speed_kmh", 1, &l.ReverseKmh, 1, MaxKmh)
	n.code(c)
}

func (n *counts) code(c *coder) {
	c.scope = scope{name: "count"}
	for table := SectionTable; table < WholeFile; table++ {
		count, size := uint32(n[table]), tables[table].countSize
		raw(c, table.String(), size, &count)
		n[table] = int(count)
		if least, most := table.Limits(); n[table] < least || n[table] > most {
			c.fault(Count, table.String(), size, badCount(n[table], least, most))
		}
	}
	c.scope = scope{}
}

func (a *TurnbackArea) code(c *coder) {
	c.id("id", &a.ID)
	c.line("line", &a.Line)
	counted(c, "sections", &a.Sections, 1, MaxTurnbackMembers)
	fill(c, "sections", a.Sections, memberSlots, (*coder).member)
	properties(c, &a.Properties, turnbackBits)
}

func (b *Balise) code(c *coder) {
	number(c, "id", 2, &b.ID, 1, maxBaliseID)
	c.line("line", &b.Line)
	c.id("section", &b.Section)
	c.offset("offset_cm", &b.Offset)
	properties(c, &b.Properties, baliseBits)
	number(c, "accuracy_cm", 1, &b.Accuracy, 1, MaxWindowCm)
	raw(c, "signal", 4, &b.Signal)
	raw(c, "edition", 2, &b.Edition)
}

func (s *Signal) code(c *coder) {
	c.id("id", &s.ID)
	c.line("line", &s.Line)
	c.id("section", &s.Section)
	properties(c, &s.Properties, signalBits)
	c.offset("offset_cm", &s.Offset)
	enum(c, "direction", &s.Direction, directions)
	c.flag("overlap", &s.Overlap)
}

func (b *BufferStop) code(c *coder) {
	c.id("id", &b.ID)
	c.line("line", &b.Line)
	c.id("section", &b.Section)
	c.offset("offset_cm", &b.Offset)
}

func (z *ZC) code(c *coder) {
	c.id("id", &z.ID)
	c.line("line", &z.Line)
	raw(c, "dsu", 4, &z.DSU)
	c.network("network", &z.Network)
	raw(c, "check_word", 4, &z.CheckWord)
}

func (k *Controller) code(c *coder) {
	c.id("id", &k.ID)
	c.line("line", &k.Line)
	c.network("network", &k.Network)
	raw(c, "check_word", 4, &k.CheckWord)
}

func (m *MSS) code(c *coder) {
	c.id("id", &m.ID)
	c.line("line", &m.Line)
	c.network("network", &m.Network)
}

func (d *DSU) code(c *coder) {
	c.id("id", &d.ID)
	c.line("line", &d.Line)
	c.network("network", &d.Network)
	c.network("check_network", &d.CheckNetwork)
}

func (s *SafetyStack) code(c *coder) {
	enum(c, "kind", &s.Kind, stackKinds)
	raw(c, "sai_tsyn_ms", 4, &s.TSynMs)
	raw(c, "sai_tdelta", 4, &s.TDelta)
	number(c, "sai_seq_num", 2, &s.SeqNum, 1, math.MaxUint16)
	raw(c, "sai_ec_alarm_state", 4, &s.ECAlarmState)
	raw(c, "sai_ec_max_negative", 4, &s.ECMaxNegative)
	raw(c, "sai_max_errors", 4, &s.MaxErrors)
	raw(c, "sai_max_update_errors", 4, &s.MaxUpdateErrors)
	raw(c, "masl_testab_ms", 4, &s.TEstabMs)
	raw(c, "ale_tcon_ms", 4, &s.TConMs)
	number(c, "ale_tsn", 1, &s.TSN, 0, 1)
}

func (c *coder) network(name string, n *Network) {
	c.scope = scope{name: name}
	c.address("address_a1", &n.A1, true)
	c.address("address_b1", &n.B1, true)
	c.address("address_a2", &n.A2, false)
	c.address("address_b2", &n.B2, false)
	c.ip("mask_a", &n.MaskA)
	c.ip("mask_b", &n.MaskB)
	c.ip("gateway_a", &n.GatewayA)
	c.ip("gateway_b", &n.GatewayB)
	c.scope = scope{}
}

func (c *coder) address(name string, address *netip.AddrPort, required bool) {
	ip, port := address.Addr(), address.Port()
	if *address == (netip.AddrPort{}) {
		ip = netip.IPv4Unspecified()
	}
	c.ip(name, &ip)
	raw(c, name, 2, &port)
	switch absent := ip.IsUnspecified() && port == 0; {
	case absent && required:
		c.fault(Range, name, 6, text.New("the address is all zeros, as only the second pair may be", "地址为全 0，而只有第二对地址可以为全 0"))
	case !absent && c.reading:
		*address = netip.AddrPortFrom(ip, port)
	}
}

func (c *coder) ip(name string, ip *netip.Addr) {
	field := c.take(name, 4)
	switch {
	case c.reading:
		*ip = netip.AddrFrom4([4]byte(field))
	case ip.Is4():
		copy(field, ip.AsSlice())
	default:
		c.fault(Range, name, 4, text.New("the address is not IPv4", "不是 IPv4 地址"))
	}
}
