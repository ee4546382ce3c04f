package schema

import "net/netip"

// DoorSide is "left", "right" or "both".
type DoorSide string

// DoorSequence is one of the door_sequence values in its English spelling, or empty.
type DoorSequence string

// Platform is a platform track. An id of 0 is absent.
type Platform struct {
	Row
	Section                  *Section
	Station                  string
	LeftID, RightID          uint32
	Doors                    DoorSide
	DwellUp, DwellDown       Seconds
	SequenceUp, SequenceDown DoorSequence
	PSDLeftID, PSDRightID    uint32
	EmergencyIDs             []uint32
}

// StopKind is "service", "turnback", "both" or "reference".
type StopKind string

// StopPoint is where the centre of the first passenger door stands, T/CAMET 04010.3 5.3.10.
type StopPoint struct {
	Row
	Place
	Direction Direction
	Kind      StopKind
}

// TurnbackArea is where trains change ends.
type TurnbackArea struct {
	Row
	Name     string
	ID       uint32
	Sections []*Section // in the order typed
	Uses     []Use
}

// SpeedLimit is one section's part of a row of speed_limits. The parts of a row share its Row.
type SpeedLimit struct {
	Row
	Span
	Speed Kmh
}

// Gradient is one section's part of a row of gradients.
type Gradient struct {
	Row
	Span
	Permille       Millionths // not yet rounded; positive climbs going up
	VerticalRadius Cm         // only on the part at the row's up end
}

// Curve is one section's part of a row of curves.
type Curve struct {
	Row
	Span
	Radius Cm
}

// Zone is one section's part of a tunnel or a neutral zone.
type Zone struct {
	Row
	Span
}

// AirShaft is an air shaft.
type AirShaft struct {
	Row
	Place
}

// FloodGate is a flood gate.
type FloodGate struct {
	Row
	ID uint32
	Place
	Length Cm
}

// ControllerKind is the kind of a wayside controller.
type ControllerKind string

// The kinds of controller.
const (
	ZC  ControllerKind = "zc"
	CI  ControllerKind = "ci"
	ATS ControllerKind = "ats"
	MSS ControllerKind = "mss"
	DSU ControllerKind = "dsu"
)

// Network is how a controller is reached on the two networks. A2 and B2 may be the zero value.
type Network struct {
	A1, B1, A2, B2     netip.AddrPort
	MaskA, MaskB       netip.Addr
	GatewayA, GatewayB netip.Addr
}

// Controller is a piece of wayside equipment that trains talk to.
type Controller struct {
	Row
	Name         string
	Kind         ControllerKind
	ID           uint32
	External     bool
	Network      Network
	CheckNetwork Network     // of a DSU
	DSU          *Controller // of a ZC
	MapCheck     uint32
	HasMapCheck  bool
}

// SafetyStack holds the safety protocol's parameters for one kind of controller.
type SafetyStack struct {
	Row
	Kind            ControllerKind
	TSynMs          uint32
	TDelta          uint32
	SeqNum          uint16
	ECAlarmState    uint32
	ECMaxNegative   uint32
	MaxErrors       uint32
	MaxUpdateErrors uint32
	TEstabMs        uint32
	TConMs          uint32
	TSN             uint8
}
