package telegram

import (
	"cbtcdata/codec/airgap"
	"cbtcdata/internal/text"
)

// Decoded is all that can be read from 830 bits.
type Decoded struct {
	// Telegram has the Q_DIR of the first packet, the first 202 and 203, and
	// the custom packets in the order sent.
	Telegram Telegram
	Fields   []Field // in the order sent; together they cover all 830 bits
	Faults   []Fault
	// Complete says that every packet was understood. Without it, what
	// Telegram lacks may still have been meant.
	Complete bool
}

// Field is one run of bits.
type Field struct {
	Name   string // as in the standard, without a switch's number; or Fill or Unread
	First  int    // its first bit, from 0
	Width  int
	Value  uint32 // 0 for D_RESERVED, D_CITY, Fill and Unread, which can be of any width
	Packet uint16 // NID_XUSER of the packet it is in; 0 outside the packets
}

// The names of bits to which the standard gives none.
const (
	Fill   = "FILL"   // the ones after the last packet
	Unread = "UNREAD" // bits that a fault leaves without a meaning
)

// FaultKind classes the faults of structure.
type FaultKind uint8

// The kinds of fault.
const (
	BadHeader      FaultKind = iota + 1 // a constant of the header has another value
	BadPacket                           // a packet is unknown or repeated, or 202 is absent
	BadLength                           // L_PACKET disagrees with the packet, or runs past the end
	BadFill                             // a zero after the packets, or a one after bit 829
	SpareQDir                           // Q_DIR is 11
	BadSwitchState                      // S_SWITCH_STATE is 00 or 11
)

// Fault is a way in which the bits are not a telegram of the standard.
type Fault struct {
	Kind    FaultKind
	Bit     int       // where it shows, from 0
	Message text.Text // a sentence
}

// Decode reads any 830 bits, with the packets in any order. It judges their
// structure only: a value can be well placed and still make no sense.
func Decode(user airgap.User) Decoded {
	const usualFields = 36
	return decode(&reader{user: user, listsAll: true}, usualFields)
}

// Outline is [Decode] in a tenth of the memory: its Fields are only the Q_DIR of each packet.
func Outline(user airgap.User) Decoded {
	const usualPackets = 2
	return decode(&reader{user: user}, usualPackets)
}

func decode(r *reader, fields int) Decoded {
	r.Fields, r.Complete = make([]Field, 0, fields), true
	r.header()
	for r.at < userBits && bitsAt(&r.user, r.at, 8) != endMarker && r.nextPacket() {
		r.packets++
	}
	r.packet = 0
	r.fill()
	if r.Complete && !r.hasEdition {
		r.fault(BadPacket, headerBits, text.New("Packet 202, the map edition, is missing.", "缺少地图版本信息包（202 包）。"))
	}
	return r.Decoded
}

type reader struct {
	Decoded
	user       airgap.User
	listsAll   bool
	at         int
	packet     uint16 // the one being read
	packets    int    // read so far
	hasEdition bool
	lost       bool // where the next packet starts is unknown
}

func (r *reader) field(name string, width int) uint32 {
	value := bitsAt(&r.user, r.at, width)
	if r.listsAll || name == "Q_DIR" {
		r.Fields = append(r.Fields, Field{Name: name, First: r.at, Width: width, Value: value, Packet: r.packet})
	}
	r.at += width
	return value
}

// run records the bits up to end as one field with no value.
func (r *reader) run(name string, end int) {
	if r.listsAll && end > r.at {
		r.Fields = append(r.Fields, Field{Name: name, First: r.at, Width: end - r.at, Packet: r.packet})
	}
	r.at = max(r.at, end)
}

func (r *reader) fault(kind FaultKind, bit int, message text.Text) {
	r.Faults = append(r.Faults, Fault{Kind: kind, Bit: bit, Message: message})
}

// giveUp records a fault after which no packet can be found, and returns false.
func (r *reader) giveUp(kind FaultKind, bit int, message text.Text) bool {
	r.fault(kind, bit, message)
	r.Complete, r.lost = false, true
	return false
}

func (r *reader) header() {
	r.constant("Q_UPDOWN", 1, 1)
	r.constant("M_VERSION", 7, version)
	r.constant("Q_MEDIA", 1, 0)
	r.constant("N_PIG", 3, 0)
	r.constant("N_TOTAL", 3, 0)
	r.constant("M_DUP", 2, 0)
	r.Telegram.MCount = uint8(r.field("M_MCOUNT", 8))
	r.Telegram.Line = uint16(r.field("NID_L", lineBits))
	r.Telegram.Balise = uint16(r.field("NID_BG", baliseBits))
	r.constant("Q_LINK", 1, 0)
}

func (r *reader) constant(name string, width int, want uint32) {
	if got := r.field(name, width); got != want {
		r.fault(BadHeader, r.at-width, text.Format("%s is %0*b, expected %0*b.", "%s 为 %0*b，应为 %0*b。", name, width, got, width, want))
	}
}

// zeroFrom returns the position of the first zero from at on, or userBits.
func (r *reader) zeroFrom(at int) int {
	for at+32 <= userBits && bitsAt(&r.user, at, 32) == 1<<32-1 {
		at += 32
	}
	for at < userBits && bitsAt(&r.user, at, 1) == 1 {
		at++
	}
	return at
}

func (r *reader) fill() {
	if r.lost {
		r.run(Unread, userBits)
	} else if zero := r.zeroFrom(r.at); zero < userBits {
		r.fault(BadFill, zero, text.Format("Bit %d is 0, but all bits after the packets, from bit %d on, must be 1.",
			"第 %d 位为 0，而信息包之后（自第 %d 位起）应全部填 1。", zero, r.at))
	}
	r.run(Fill, userBits)
	if bitsAt(&r.user, userBits, 2) != 0 {
		r.fault(BadFill, userBits, text.New("The two bits appended to the 830 are not 00.", "830 位之后补齐的两位不是 00。"))
	}
}
