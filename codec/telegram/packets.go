package telegram

import "cbtcdata/internal/text"

const (
	packetsEnd = headerBits + MaxPacketBits
	lengthAt   = 10 // L_PACKET within a packet
	userIDAt   = 23 // NID_XUSER within a packet
)

// nextPacket reads one packet, and reports whether another may follow.
func (r *reader) nextPacket() bool {
	start := r.at
	if id := bitsAt(&r.user, start, 8); id != packet44 {
		if r.zeroFrom(start+8) == userBits {
			return false // nothing follows, so this is damaged fill
		}
		return r.giveUp(BadPacket, start, text.Format("NID_PACKET at bit %d is %d, expected 44.", "第 %d 位处的 NID_PACKET 为 %d，应为 44。", start, id))
	}
	if start+customBits > packetsEnd {
		return r.giveUp(BadLength, start, text.Format("A packet starts at bit %d, where none has room.", "第 %d 位处开始的信息包已没有足够的空间。", start))
	}
	r.packet = uint16(bitsAt(&r.user, start+userIDAt, 9))
	r.field("NID_PACKET", 8)
	r.direction()
	length := int(r.field("L_PACKET", 13))
	r.field("NID_XUSER", 9)

	if length < packetHeadBits || start+length > packetsEnd {
		return r.giveUp(BadLength, start+lengthAt, text.Format("L_PACKET of packet %d is %d, but a packet at bit %d must be %d to %d bits long.",
			"%d 包的 L_PACKET 为 %d，而第 %d 位处的信息包长度应为 %d～%d 位。", r.packet, length, start, packetHeadBits, packetsEnd-start))
	}
	switch r.packet {
	case EditionPacket:
		return r.edition(start, length)
	case CommonPacket:
		return r.common(start, length)
	case VendorPacket, CityPacket:
		return r.custom(start, length)
	}
	r.fault(BadPacket, start+userIDAt, text.Format("NID_XUSER at bit %d is %d, expected 202 to 205.",
		"第 %d 位处的 NID_XUSER 为 %d，应为 202～205。", start+userIDAt, r.packet))
	r.Complete = false
	r.run(Unread, start+length)
	return true
}

func (r *reader) direction() {
	dir := QDir(r.field("Q_DIR", 2))
	if r.packets == 0 {
		r.Telegram.QDir = dir
	}
	if dir > QDirBoth {
		r.fault(SpareQDir, r.at-2, text.Format("Q_DIR of packet %d is 11, which is spare.", "%d 包的 Q_DIR 为备用值 11。", r.packet))
	}
}

func (r *reader) wrongLength(start, length int, want text.Text) bool {
	return r.giveUp(BadLength, start+lengthAt, text.Format(
		"L_PACKET of packet %d is %d, expected %s.", "%d 包的 L_PACKET 为 %d，应为 %s。", r.packet, length, want))
}

func (r *reader) repeated(start int) {
	r.fault(BadPacket, start, text.Format("Packet %d is sent again at bit %d.", "%d 包在第 %d 位处重复出现。", r.packet, start))
}

func (r *reader) edition(start, length int) bool {
	if length != editionBits {
		return r.wrongLength(start, length, text.Same("48"))
	}
	edition := uint16(r.field("M_EDITION", 16))
	if r.hasEdition {
		r.repeated(start)
	} else {
		r.Telegram.Edition, r.hasEdition = edition, true
	}
	return true
}

func (r *reader) common(start, length int) bool {
	count := int(bitsAt(&r.user, start+commonBits-4, 4))
	if start+commonBits <= packetsEnd {
		c := r.commonValues()
		c.Switches = r.switches(min(count, (length-commonBits)/switchBits))
		if r.Telegram.Common != nil {
			r.repeated(start)
		} else {
			r.Telegram.Common = c
		}
	}
	if want := commonBits + switchBits*count; length != want {
		return r.wrongLength(start, length, text.Format("%d for N_SWITCH %d", "%d（N_SWITCH 为 %d）", want, count))
	}
	return true
}

func (r *reader) commonValues() *Common {
	c := &Common{}
	c.Aspect = Aspect(r.field("Q_SIGNAL_ASPECT", aspectBits))
	c.AspectPre = Aspect(r.field("Q_SIGNAL_ASPECT_PRE", aspectBits))
	c.CILEU = r.field("C_CI_LEU", 1) == 1
	c.LEUBalise = r.field("C_LEU_BALISE", 1) == 1
	c.Distance = Cm(r.field("D_DIS", distanceBits))
	c.OverlapDistance = Cm(r.field("D_DIS_OVERLAP", distanceBits))
	r.field("N_SWITCH", 4)
	return c
}

func (r *reader) switches(count int) []Switch {
	if count <= 0 {
		return nil
	}
	switches := make([]Switch, count)
	for i := range switches {
		s := &switches[i]
		s.ID = uint16(r.field("NID_SWITCH", 16))
		s.State = SwitchState(r.field("S_SWITCH_STATE", 2))
		if !s.State.Valid() {
			r.fault(BadSwitchState, r.at-2, text.Format("S_SWITCH_STATE of switch %d is %02b, expected 10 (normal) or 01 (reverse).",
				"道岔 %d 的 S_SWITCH_STATE 为 %02b，应为 10（定位）或 01（反位）。", s.ID, uint8(s.State)))
		}
	}
	return switches
}

func (r *reader) custom(start, length int) bool {
	if length < customBits {
		return r.wrongLength(start, length, text.New("at least 40", "40 或以上"))
	}
	c := Custom{City: r.packet == CityPacket, Bits: length - customBits}
	idName, dataName := "NID_PROVIDER", "D_RESERVED"
	if c.City {
		idName, dataName = "NID_CITY", "D_CITY"
	}
	c.ID = uint8(r.field(idName, 8))
	c.Data = make([]byte, (c.Bits+7)/8)
	for i := range c.Data {
		width := min(c.Bits-8*i, 8)
		c.Data[i] = byte(bitsAt(&r.user, r.at+8*i, width) << (8 - width))
	}
	r.run(dataName, start+length)
	r.Telegram.Custom = append(r.Telegram.Custom, c)
	return true
}
