package telegram

import (
	"cmp"
	"slices"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/text"
)

// Encode writes packets 202, 203, 204 and 205 in that order, several of one
// kind by ascending id. It refuses any value that does not fit its field.
func Encode(t Telegram) (airgap.User, error) {
	if err := t.fits(); err != nil {
		return airgap.User{}, err
	}
	var w writer
	w.put(1, 1) // Q_UPDOWN
	w.put(7, version)
	w.put(1+3+3+2, 0) // Q_MEDIA, N_PIG, N_TOTAL, M_DUP
	w.put(8, uint32(t.MCount))
	w.put(lineBits, uint32(t.Line))
	w.put(baliseBits, uint32(t.Balise))
	w.put(1, 0) // Q_LINK

	w.packetHead(t.QDir, editionBits, EditionPacket)
	w.put(16, uint32(t.Edition))
	if t.Common != nil {
		w.common(t.QDir, t.Common)
	}
	custom := slices.Clone(t.Custom)
	slices.SortStableFunc(custom, func(a, b Custom) int {
		return cmp.Or(cmp.Compare(a.Packet(), b.Packet()), cmp.Compare(a.ID, b.ID))
	})
	for _, c := range custom {
		w.custom(t.QDir, c)
	}
	return w.finish(), nil
}

func (w *writer) packetHead(dir QDir, length int, packet uint16) {
	w.put(8, packet44)
	w.put(2, uint32(dir))
	w.put(13, uint32(length))
	w.put(9, uint32(packet))
}

func (w *writer) common(dir QDir, c *Common) {
	w.packetHead(dir, commonBits+switchBits*len(c.Switches), CommonPacket)
	w.put(aspectBits, uint32(c.Aspect))
	w.put(aspectBits, uint32(c.AspectPre))
	w.flag(c.CILEU)
	w.flag(c.LEUBalise)
	w.put(distanceBits, uint32(c.Distance))
	w.put(distanceBits, uint32(c.OverlapDistance))
	w.put(4, uint32(len(c.Switches)))
	for _, s := range c.Switches {
		w.put(16, uint32(s.ID))
		w.put(2, uint32(s.State))
	}
}

func (w *writer) custom(dir QDir, c Custom) {
	w.packetHead(dir, customBits+c.Bits, c.Packet())
	w.put(8, uint32(c.ID))
	for at := 0; at < c.Bits; at += 8 {
		width := min(c.Bits-at, 8)
		w.put(width, uint32(c.Data[at/8]>>(8-width)))
	}
}

func (t Telegram) fits() error {
	switch {
	case t.Line>>lineBits != 0:
		return tooWide("NID_L", int64(t.Line), 1<<lineBits-1)
	case t.Balise>>baliseBits != 0:
		return tooWide("NID_BG", int64(t.Balise), 1<<baliseBits-1)
	case t.QDir > QDirBoth:
		return tooWide("Q_DIR", int64(t.QDir), int64(QDirBoth))
	}
	if t.Common != nil {
		if err := t.Common.fits(); err != nil {
			return err
		}
	}
	for _, c := range t.Custom {
		if c.Bits < 0 || c.Bits > 8*len(c.Data) {
			return text.Errorf("packet %d is to send %d bits, but has %d", "%d 包应发送 %d 位，但其数据有 %d 位",
				c.Packet(), c.Bits, 8*len(c.Data))
		}
	}
	if bits := t.PacketBits(); bits > MaxPacketBits {
		return text.Errorf("the packets take %d bits, and a telegram holds %d", "信息包共 %d 位，而一条报文最多容纳 %d 位",
			bits, MaxPacketBits)
	}
	return nil
}

func (c *Common) fits() error {
	const maxAspect = 1<<(aspectBits-2) - 1
	switch {
	case c.Aspect.Reserved():
		return tooWide("Q_SIGNAL_ASPECT", int64(c.Aspect), maxAspect)
	case c.AspectPre.Reserved():
		return tooWide("Q_SIGNAL_ASPECT_PRE", int64(c.AspectPre), maxAspect)
	case c.Distance < 0 || c.Distance > MaxDistance:
		return tooWide("D_DIS", int64(c.Distance), int64(MaxDistance))
	case c.OverlapDistance < 0 || c.OverlapDistance > MaxDistance:
		return tooWide("D_DIS_OVERLAP", int64(c.OverlapDistance), int64(MaxDistance))
	case len(c.Switches) > MaxSwitches:
		return tooWide("N_SWITCH", int64(len(c.Switches)), MaxSwitches)
	}
	for _, s := range c.Switches {
		if !s.State.Valid() {
			return text.Errorf("switch %d is neither normal nor reverse", "道岔 %d 的状态既非定位也非反位", s.ID)
		}
	}
	return nil
}

func tooWide(field string, value, limit int64) error {
	return text.Errorf("%s is %d, and must be 0 to %d", "%s 为 %d，应在 0～%d 之间", field, value, limit)
}
