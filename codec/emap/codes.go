package emap

import (
	"fmt"
	"strconv"
)

// LineID is NID_LINE.
type LineID uint8

// MarshalJSON writes a number, which keeps a list of lines from being taken for bytes.
func (id LineID) MarshalJSON() ([]byte, error) { return strconv.AppendUint(nil, uint64(id), 10), nil }

// Version is a map version X.Y.Z.
type Version struct {
	X, Y uint8
	Z    uint16
}

func (v Version) String() string { return fmt.Sprintf("%d.%d.%d", v.X, v.Y, v.Z) }

// MarshalText writes X.Y.Z.
func (v Version) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// codes lists the legal values of a one-byte field, with their names.
type codes[T ~uint8] []struct {
	value T
	name  string
}

func (list codes[T]) find(value T) (string, bool) {
	for _, code := range list {
		if code.value == value {
			return code.name, true
		}
	}
	return "", false
}

func (list codes[T]) name(value T) string {
	if name, ok := list.find(value); ok {
		return name
	}
	return fmt.Sprintf("0x%02X", uint8(value))
}

// Direction is a way along a section.
type Direction uint8

// Up is left to right on the signalling plan.
const (
	Up   Direction = 0x55
	Down Direction = 0xAA
)

var directions = codes[Direction]{{Up, "up"}, {Down, "down"}}

func (d Direction) String() string { return directions.name(d) }

// MarshalText writes the name.
func (d Direction) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// ControlLevel is the line's highest level of train control.
type ControlLevel uint8

// The control levels.
const (
	CBTC ControlLevel = 1
	ITC  ControlLevel = 2
	ILC  ControlLevel = 3
)

var controlLevels = codes[ControlLevel]{{CBTC, "cbtc"}, {ITC, "itc"}, {ILC, "ilc"}}

func (l ControlLevel) String() string { return controlLevels.name(l) }

// MarshalText writes the name.
func (l ControlLevel) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// StopKind is what a section's stop points in one direction are for.
type StopKind uint8

// The kinds of stop point.
const (
	NoStop       StopKind = 0
	TurnbackStop StopKind = 1
	ServiceStop  StopKind = 2
	BothStop     StopKind = 3
)

var stopKinds = codes[StopKind]{{NoStop, "none"}, {TurnbackStop, "turnback"}, {ServiceStop, "service"}, {BothStop, "both"}}

func (k StopKind) String() string { return stopKinds.name(k) }

// MarshalText writes the name.
func (k StopKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// Doors is the side on which doors open, as seen in the running direction.
type Doors uint8

// The sides.
const (
	LeftDoors  Doors = 1
	RightDoors Doors = 2
	BothDoors  Doors = 3
)

var doorSides = codes[Doors]{{LeftDoors, "left"}, {RightDoors, "right"}, {BothDoors, "both"}}

func (d Doors) String() string { return doorSides.name(d) }

// MarshalText writes the name.
func (d Doors) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// DoorSequence is the order in which the two sides open.
type DoorSequence uint8

// The door sequences. A platform with doors on one side has NoSequence.
const (
	OpenLeft          DoorSequence = 0x55
	OpenRight         DoorSequence = 0xCC
	OpenBoth          DoorSequence = 0xAA
	OpenLeftFirst     DoorSequence = 0x11
	OpenRightFirst    DoorSequence = 0x22
	OpenLeftThenRight DoorSequence = 0x33
	OpenRightThenLeft DoorSequence = 0x44
	OpenNone          DoorSequence = 0x88
	NoSequence        DoorSequence = 0xFF
)

var doorSequences = codes[DoorSequence]{
	{NoSequence, "unused"}, {OpenLeft, "left"}, {OpenRight, "right"}, {OpenBoth, "both"},
	{OpenLeftFirst, "left_first"}, {OpenRightFirst, "right_first"},
	{OpenLeftThenRight, "left_then_right"}, {OpenRightThenLeft, "right_then_left"}, {OpenNone, "none"},
}

func (s DoorSequence) String() string { return doorSequences.name(s) }

// MarshalText writes the name.
func (s DoorSequence) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// IsZero reports whether the field is unused, so that JSON leaves it out.
func (s DoorSequence) IsZero() bool { return s == NoSequence }

// StackKind is the kind of controller that a safety stack is for.
type StackKind uint8

// The kinds of safety stack.
const (
	ZCStack  StackKind = 1
	ATSStack StackKind = 4
	DSUStack StackKind = 5
	CIStack  StackKind = 6
)

var stackKinds = codes[StackKind]{{ZCStack, "zc"}, {ATSStack, "ats"}, {DSUStack, "dsu"}, {CIStack, "ci"}}

func (k StackKind) String() string { return stackKinds.name(k) }

// MarshalText writes the name.
func (k StackKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }
