package frame

// The values that mean "not known" or "not implemented", in the fields that allow it (5.4.1).
const (
	Default  = 0xFF       // of a one-byte code
	NoNumber = 0xFFFF     // of most two-byte numbers
	NoID     = 0          // of an id
	NoCount  = 0xFFFFFFFF // of a sequence number
	NoOffset = 0xFFFFFFFF // of a place, whose section is then NoID
)

// Place is a point on the track. Its offset counts from the section's down end, by the map's direction.
type Place struct {
	Section  uint32
	OffsetCm uint32
}

// Given reports whether neither half of the place is default.
func (p Place) Given() bool { return p.Section != NoID && p.OffsetCm != NoOffset }

// Label is four ASCII characters, padded in front with spaces. Its default is four bytes of 0xFF.
type Label uint32

// String is the characters without their padding, and empty for the default.
func (l Label) String() string {
	if l == 0xFFFFFFFF {
		return ""
	}
	characters := []byte{byte(l >> 24), byte(l >> 16), byte(l >> 8), byte(l)}
	for len(characters) > 0 && characters[0] == ' ' {
		characters = characters[1:]
	}
	return string(characters)
}

type (
	// Code is a one-byte code with no constants here. [Fields] gives its meaning.
	Code uint8
	// Flag is Yes or No.
	Flag uint8
	// Direction is the operating direction, which may be the map's turned round.
	Direction uint8
	// Aspect says whether a signal may be passed.
	Aspect uint8
	// Lie is how a switch lies.
	Lie uint8
	// Standstill says whether a train is at rest, and at its stop point.
	Standstill uint8
	// Purpose is what an authority leads to.
	Purpose uint8
	// Command is what screen doors are told.
	Command uint8
)

// The values of those types.
const (
	Yes Flag = 0x55
	No  Flag = 0xAA

	Up   Direction = 0x55
	Down Direction = 0xAA

	Proceed Aspect = 0x55
	Stop    Aspect = 0xAA

	Normal  Lie = 0x55
	Reverse Lie = 0xAA

	InPlace    Standstill = 0x55
	Moving     Standstill = 0xAA
	OutOfPlace Standstill = 0xCC

	Through  Purpose = 0x55
	Turnback Purpose = 0xAA
	Depot    Purpose = 0xCC

	Open  Command = 0x55
	Close Command = 0xAA
)

// meaning is one legal value of a code. The default has no words.
type meaning struct {
	value   uint8
	key, zh string
}

type meanings []meaning

// Each list that allows a default has it last, so that its twin is a slice of it.
var (
	flags      = [...]meaning{{0x55, "yes", "是"}, {0xAA, "no", "否"}, {value: Default}}
	directions = [...]meaning{{0x55, "up", "上行"}, {0xAA, "down", "下行"}, {value: Default}}
	levels     = [...]meaning{{1, "cbtc", "连续式"}, {2, "itc", "点式"}, {3, "ilc", "联锁级"}, {value: Default}}
	modes      = [...]meaning{{1, "am", "AM"}, {2, "cm", "CM"}, {3, "rm", "RM"}, {4, "eum", "EUM"}, {value: Default}}

	flag, flagOrDefault           meanings = flags[:2], flags[:]
	direction, directionOrDefault meanings = directions[:2], directions[:]
	level, levelOrDefault         meanings = levels[:3], levels[:]
	mode, modeOrDefault           meanings = modes[:4], modes[:]

	aspect     = meanings{{0x55, "proceed", "允许"}, {0xAA, "stop", "禁止"}, {value: Default}}
	wheels     = meanings{{0x55, "forward", "向前"}, {0xAA, "backward", "向后"}}
	standstill = meanings{{0xAA, "moving", "未停稳"}, {0x55, "in_place", "停稳且停准"}, {0xCC, "out_of_place", "停稳未停准"}}
	lie        = meanings{{0x55, "normal", "定位"}, {0xAA, "reverse", "反位"}}
	braking    = meanings{{0x55, "no", "否"}, {0xAA, "yes", "是"}}
	command    = meanings{{value: Default}, {0x55, "open", "开门"}, {0xAA, "close", "关门"}}
	policy     = meanings{
		{value: Default}, {0x55, "left", "开左门"}, {0xCC, "right", "开右门"}, {0xAA, "both", "同时开双侧门"},
		{0x11, "left_first", "先开左门再开右门"}, {0x22, "right_first", "先开右门再开左门"},
		{0x33, "left_then_right", "开关左门后再开右门"}, {0x44, "right_then_left", "开关右门后再开左门"}, {0x88, "close_both", "关双侧门"},
	}
)

// numbers is the legal values of a number, and what it measures or names.
type numbers struct {
	least, most uint32
	hasDefault  bool
	unknown     uint32 // the default
	unit        string
	names       string
}

func (n *numbers) allow(value uint32) bool {
	return value-n.least <= n.most-n.least || n.hasDefault && value == n.unknown
}

const most32 = 0xFFFFFFFF

var (
	anyNumber      = numbers{most: most32}
	period         = numbers{most: most32, unit: "ms"}
	count          = numbers{least: 1, most: 1<<31 - 1}
	countOrDefault = numbers{least: 1, most: 1<<31 - 1, hasDefault: true, unknown: NoCount}
	shortOrDefault = numbers{most: NoNumber - 1, hasDefault: true, unknown: NoNumber}
	speed          = numbers{most: 15000, unit: "cm/s"}
	spare          = numbers{most: most32, hasDefault: true}

	switchID   = numbers{least: 1, most: most32, names: "switch"}
	doorID     = numbers{least: 1, most: most32, names: "screen_door"}
	buttonID   = numbers{least: 1, most: most32, names: "button"}
	doorOrNone = numbers{least: 1, most: most32, hasDefault: true, names: "screen_door"}
	sectionID  = numbers{least: 1, most: most32, hasDefault: true, names: "section"}
	signalID   = numbers{least: 1, most: most32, hasDefault: true, names: "signal"}
	platformID = numbers{least: 1, most: most32, hasDefault: true, names: "platform"}
	zcID       = numbers{least: 1, most: most32, hasDefault: true, names: "zc"}
	ciID       = numbers{least: 1, most: most32, hasDefault: true, names: "ci"}
	atsID      = numbers{least: 1, most: most32, hasDefault: true, names: "ats"}
)
