// Package telegram turns the fields of a balise telegram into its 830 user
// bits, and back, as T/CAMET 04011.1 clause 5.3 lays them out. It knows no line.
package telegram

import (
	"strconv"

	"cbtcdata/internal/text"
)

// Cm is a distance in whole centimetres.
type Cm int64

// What one telegram can hold.
const (
	MaxPacketBits    = 772
	MaxSwitches      = 15
	MaxDistance   Cm = 16_000_000
)

// The values of M_MCOUNT that the standard sets aside (table 1, note a).
const (
	MCountLEUDefault    uint8 = 0
	MCountBaliseDefault uint8 = 252
	MCountFixed         uint8 = 255
)

// The values of NID_XUSER.
const (
	EditionPacket uint16 = 202
	CommonPacket  uint16 = 203
	VendorPacket  uint16 = 204
	CityPacket    uint16 = 205
)

// Lengths in bits, and the constants of the frame.
const (
	userBits   = 830
	headerBits = 50

	packetHeadBits = 32 // NID_PACKET, Q_DIR, L_PACKET and NID_XUSER
	editionBits    = 48
	commonBits     = 124
	switchBits     = 18
	customBits     = 40

	lineBits     = 10
	baliseBits   = 14
	aspectBits   = 19
	distanceBits = 24

	version   = 0b0010000
	packet44  = 44
	endMarker = 0xFF
)

// Telegram is the content of one telegram.
type Telegram struct {
	MCount  uint8  // M_MCOUNT
	Line    uint16 // NID_L
	Balise  uint16 // NID_BG
	QDir    QDir   // of every packet
	Edition uint16 // M_EDITION, packet 202
	Common  *Common
	Custom  []Custom
}

// Common is packet 203: what the signal shows, and the movement authority.
type Common struct {
	Aspect          Aspect // Q_SIGNAL_ASPECT
	AspectPre       Aspect // Q_SIGNAL_ASPECT_PRE
	CILEU           bool   // C_CI_LEU: the LEU has lost the interlocking
	LEUBalise       bool   // C_LEU_BALISE: the balise has lost its LEU
	Distance        Cm     // D_DIS
	OverlapDistance Cm     // D_DIS_OVERLAP
	Switches        []Switch
}

// Switch is one entry of the switch list.
type Switch struct {
	ID    uint16 // NID_SWITCH
	State SwitchState
}

// Custom is packet 204, or packet 205 when City is set.
type Custom struct {
	City bool
	ID   uint8  // NID_PROVIDER or NID_CITY
	Data []byte // the free bits, most significant first
	Bits int    // how many bits of Data are sent
}

// Packet returns the packet's NID_XUSER.
func (c Custom) Packet() uint16 {
	if c.City {
		return CityPacket
	}
	return VendorPacket
}

// PacketBits is the length of all the packets together; at most [MaxPacketBits] fit.
func (t Telegram) PacketBits() int {
	bits := editionBits
	if t.Common != nil {
		bits += commonBits + switchBits*len(t.Common.Switches)
	}
	for _, custom := range t.Custom {
		bits += customBits + custom.Bits
	}
	return bits
}

// QDir is the direction in which a packet is valid. Its values are those of Q_DIR.
type QDir uint8

// The legal values of Q_DIR; 3 is spare.
const (
	QDirReverse QDir = 0b00
	QDirNominal QDir = 0b01
	QDirBoth    QDir = 0b10
)

// Text names the direction.
func (q QDir) Text() text.Text {
	switch q {
	case QDirReverse:
		return text.New("reverse", "反向有效")
	case QDirNominal:
		return text.New("nominal", "正向有效")
	case QDirBoth:
		return text.New("both", "双向有效")
	}
	return text.New("spare", "备用")
}

// SwitchState is how a switch lies. Its values are those of S_SWITCH_STATE.
type SwitchState uint8

// The legal values of S_SWITCH_STATE.
const (
	Normal  SwitchState = 0b10
	Reverse SwitchState = 0b01
)

// Valid reports whether the state is normal or reverse.
func (s SwitchState) Valid() bool { return s == Normal || s == Reverse }

// Text names the state.
func (s SwitchState) Text() text.Text {
	switch s {
	case Normal:
		return text.New("normal", "定位")
	case Reverse:
		return text.New("reverse", "反位")
	}
	return text.New("invalid", "无效")
}

// Aspect is a value of Q_SIGNAL_ASPECT or Q_SIGNAL_ASPECT_PRE (table 5).
type Aspect uint32

// The aspects without a yellow number. Add 1 to Green when there is an overlap.
const (
	NoAspect Aspect = 0 // nothing is announced; legal only in Q_SIGNAL_ASPECT_PRE
	Red      Aspect = 1
	Green    Aspect = 2 // also yellow with only trailing switches reverse
)

// Reserved reports whether either of the top two bits, or any beyond the field, is set.
func (a Aspect) Reserved() bool { return a>>(aspectBits-2) != 0 }

// Valid reports whether table 5 has the value.
func (a Aspect) Valid() bool {
	return a != NoAspect && !a.Reserved() && (a.Yellow() == 0 || a&Green == 0)
}

// Proceed reports whether the aspect is a valid one other than red.
func (a Aspect) Proceed() bool { return a.Valid() && a != Red }

// Yellow is the yellow number: bit i is set when the route's i-th facing switch is reverse.
func (a Aspect) Yellow() uint32 { return uint32(a >> 2) }

// Overlap reports whether a proceed aspect says that there is an overlap.
func (a Aspect) Overlap() bool { return a.Proceed() && a&1 == 1 }

// Text says what the aspect means: "red", "green, no overlap", "U3, with overlap".
func (a Aspect) Text() text.Text {
	switch {
	case a == NoAspect:
		return text.New("none", "无")
	case a == Red:
		return text.New("red", "红灯")
	case !a.Valid():
		return text.New("invalid", "无效")
	}
	lamp := text.New("green", "绿灯")
	if a.Yellow() > 0 {
		lamp = text.Same("U" + strconv.Itoa(int(a.Yellow())))
	}
	if a.Overlap() {
		return text.New(lamp.En+", with overlap", lamp.Zh+"，有保护区段")
	}
	return text.New(lamp.En+", no overlap", lamp.Zh+"，无保护区段")
}
