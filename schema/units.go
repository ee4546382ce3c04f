package schema

import (
	"github.com/shopspring/decimal"

	"cbtcdata/internal/text"
)

// Cm is a distance in whole centimetres.
type Cm int64

// Metre is 100 cm.
const Metre Cm = 100

// Metres writes the distance in metres with no trailing zeros: "299.75", "50".
func (d Cm) Metres() string { return decimal.New(int64(d), -2).String() }

// String writes the distance with its unit: "299.75 m".
func (d Cm) String() string { return d.Metres() + " m" }

// Kmh is a speed in km/h.
type Kmh int

// Seconds is a time in seconds.
type Seconds int

// Millionths is an exact decimal, such as a gradient in ‰: 12.4 is 12,400,000.
type Millionths int64

// One is 1.0 in Millionths.
const One Millionths = 1_000_000

func (m Millionths) String() string { return decimal.New(int64(m), -6).String() }

// Direction is a way along a section, and names the end that it leads to.
type Direction string

// Up is left to right on the signalling plan; offsets grow that way.
const (
	Up   Direction = "up"
	Down Direction = "down"
)

// Opposite returns the other direction.
func (d Direction) Opposite() Direction {
	if d == Up {
		return Down
	}
	return Up
}

// Text names the direction.
func (d Direction) Text() text.Text {
	if d == Up {
		return text.New("up", "上行")
	}
	return text.New("down", "下行")
}

// Position is how a switch lies.
type Position string

// The positions of a switch.
const (
	Normal  Position = "normal"
	Reverse Position = "reverse"
)

// Text names the position.
func (p Position) Text() text.Text {
	if p == Reverse {
		return text.New("reverse", "反位")
	}
	return text.New("normal", "定位")
}
