package emap

import (
	"fmt"
	"math/bits"
	"strings"
)

// bitNames names the bits of a properties field from the lowest. A reserved bit has no name.
type bitNames []string

func (names bitNames) mask() uint32 {
	var mask uint32
	for bit, name := range names {
		if name != "" {
			mask |= 1 << bit
		}
	}
	return mask
}

func (names bitNames) list(value uint32) []string {
	list := make([]string, 0, bits.OnesCount32(value))
	for ; value != 0; value &= value - 1 {
		if bit := bits.TrailingZeros32(value); bit < len(names) && names[bit] != "" {
			list = append(list, names[bit])
		} else {
			list = append(list, fmt.Sprintf("0x%X", uint32(1)<<bit))
		}
	}
	return list
}

func (names bitNames) join(value uint32) string {
	if value == 0 {
		return "none"
	}
	return strings.Join(names.list(value), ", ")
}

func (names bitNames) json(value uint32) ([]byte, error) {
	out := append(make([]byte, 0, 64), '[')
	for i, name := range names.list(value) {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, '"'), name...), '"')
	}
	return append(out, ']'), nil
}

// SectionProperties is NID_TRPROPERTY.
type SectionProperties uint32

// The properties of a section.
const (
	OrdinaryUp     SectionProperties = 0x1
	OrdinaryDown   SectionProperties = 0x2
	TransferUp     SectionProperties = 0x4
	TransferDown   SectionProperties = 0x8
	HasPlatform    SectionProperties = 0x10
	ReverseLeg     SectionProperties = 0x20 // the standard's "switch" property
	BufferStopUp   SectionProperties = 0x40
	BufferStopDown SectionProperties = 0x80
	EndOfLineUp    SectionProperties = 0x100
	EndOfLineDown  SectionProperties = 0x200
	BalloonUp      SectionProperties = 0x400
	BalloonDown    SectionProperties = 0x800
	CILink         SectionProperties = 0x40000
	ConnectingLine SectionProperties = 0x100000
)

var sectionBits = bitNames{
	"ordinary_up", "ordinary_down", "transfer_up", "transfer_down", "platform", "switch",
	"buffer_stop_up", "buffer_stop_down", "end_of_line_up", "end_of_line_down", "balloon_up", "balloon_down",
	18: "ci_link", 20: "connecting_line",
}

// String lists the names of the bits that are set.
func (p SectionProperties) String() string { return sectionBits.join(uint32(p)) }

// MarshalJSON writes the names as a list.
func (p SectionProperties) MarshalJSON() ([]byte, error) { return sectionBits.json(uint32(p)) }

// TurnbackProperties says what trains do in a turnback area.
type TurnbackProperties uint32

// The properties of a turnback area.
const (
	ChangeEndsUp   TurnbackProperties = 0x1000
	ChangeEndsDown TurnbackProperties = 0x2000
	DepartUp       TurnbackProperties = 0x4000
	DepartDown     TurnbackProperties = 0x8000
	StopUp         TurnbackProperties = 0x10000
	StopDown       TurnbackProperties = 0x20000
)

var turnbackBits = bitNames{12: "change_ends_up", "change_ends_down", "depart_up", "depart_down", "stop_up", "stop_down"}

// String lists the names of the bits that are set.
func (p TurnbackProperties) String() string { return turnbackBits.join(uint32(p)) }

// MarshalJSON writes the names as a list.
func (p TurnbackProperties) MarshalJSON() ([]byte, error) { return turnbackBits.json(uint32(p)) }

// BaliseProperties says what a balise is for.
type BaliseProperties uint32

// The properties of a balise.
const (
	StoppingUp   BaliseProperties = 0x1
	StoppingDown BaliseProperties = 0x2
	WheelUp      BaliseProperties = 0x4
	WheelDown    BaliseProperties = 0x8
	InfillUp     BaliseProperties = 0x10
	InfillDown   BaliseProperties = 0x20
	PrimaryUp    BaliseProperties = 0x40
	PrimaryDown  BaliseProperties = 0x80
	OtherFixed   BaliseProperties = 0x100 // a fixed balise with no other property
	Announcing   BaliseProperties = 0x200
)

var baliseBits = bitNames{
	"stop_up", "stop_down", "wheel_up", "wheel_down", "infill_up", "infill_down", "primary_up", "primary_down", "fixed", "announces",
}

// String lists the names of the bits that are set.
func (p BaliseProperties) String() string { return baliseBits.join(uint32(p)) }

// MarshalJSON writes the names as a list.
func (p BaliseProperties) MarshalJSON() ([]byte, error) { return baliseBits.json(uint32(p)) }

// SignalProperties says what a signal is for.
type SignalProperties uint32

// The properties of a signal.
const (
	EntrySignal          SignalProperties = 0x1
	ExitSignal           SignalProperties = 0x2
	ExitProtectionSignal SignalProperties = 0x4 // set with ExitSignal and ProtectionSignal
	ProtectionSignal     SignalProperties = 0x8
	BlockSignal          SignalProperties = 0x10
	DepotEntrySignal     SignalProperties = 0x20
	DepotExitSignal      SignalProperties = 0x40
	ShedExitSignal       SignalProperties = 0x80
	ShedEntrySignal      SignalProperties = 0x100
	TerminalSignal       SignalProperties = 0x200
	ShuntSignal          SignalProperties = 0x400
	StopSignal           SignalProperties = 0x800
)

var signalBits = bitNames{
	"entry", "exit", "exit_and_switch_protection", "switch_protection", "block", "depot_entry", "depot_exit",
	"shed_exit", "shed_entry", "terminal", "shunt", "stop",
}

// String lists the names of the bits that are set.
func (p SignalProperties) String() string { return signalBits.join(uint32(p)) }

// MarshalJSON writes the names as a list.
func (p SignalProperties) MarshalJSON() ([]byte, error) { return signalBits.json(uint32(p)) }
