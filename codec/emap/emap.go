// Package emap turns the onboard map of T/CAMET 04010.3 into typed records and
// back. It knows no line: it checks that each field is in range, and leaves it
// to the caller to judge whether the records describe a railway.
//
// Lists hold only the slots in use, and an id of 0 is absent.
package emap

import "net/netip"

// Cm is a distance in centimetres. An offset counts up from a section's down end.
type Cm uint32

// Straight is the radius of straight track.
const Straight Cm = 0xFFFFFFFF

const (
	maxCm           = 0xFFFFFFFE // one below the filler of an unused offset
	maxBaliseID     = 16383
	maxStationBytes = 12
	maxDestination  = 4
)

// The limits of the fields.
const (
	MaxLineID          = 255
	MaxKmh             = 255 // of the line record
	MaxLimitKmh        = 254 // of a speed limit, where 255 is the filler
	MaxPermille        = 127
	MaxWindowCm        = 255 // also of a balise's accuracy
	MaxReverseCm       = 65534
	MaxGateCm          = 65535
	MinDwellSeconds    = 15
	MaxDwellSeconds    = 1800
	MaxConnectedLines  = 6
	MaxHandovers       = 4
	MaxSectionBalises  = 16
	MaxStopPoints      = 2 // in one direction
	MaxEmergencyIDs    = 2
	MaxAirShafts       = 8
	MaxFloodGates      = 8
	MaxStretches       = 32 // each of speeds, gradients, curves and tunnels
	MaxNeutralZones    = 16
	MaxTurnbackMembers = 4
)

// Map is the twelve tables. Records are in the order of the file.
type Map struct {
	Line          Line           `json:"line"`
	Sections      []Section      `json:"sections,omitempty"`
	TurnbackAreas []TurnbackArea `json:"turnback_areas,omitempty"`
	Balises       []Balise       `json:"balises,omitempty"`
	Signals       []Signal       `json:"signals,omitempty"`
	BufferStops   []BufferStop   `json:"buffer_stops,omitempty"`
	ZCs           []ZC           `json:"zc,omitempty"`
	CIs           []Controller   `json:"ci,omitempty"`
	ATSs          []Controller   `json:"ats,omitempty"`
	MSSs          []MSS          `json:"mss,omitempty"`
	DSUs          []DSU          `json:"dsu,omitempty"`
	SafetyStacks  []SafetyStack  `json:"safety_stacks,omitempty"`
}

// Line is the first record. Its counts are the lengths of the Map's tables.
type Line struct {
	ID             LineID       `json:"id"`
	Version        Version      `json:"version"`
	ConnectedLines []LineID     `json:"connected_lines,omitempty"`
	MaxKmh         uint8        `json:"max_speed_kmh"`
	ControlLevel   ControlLevel `json:"control_level"`
	StopWindow     Cm           `json:"stop_window_cm"`
	ATPDoorWindow  Cm           `json:"atp_door_window_cm"`
	ATODoorWindow  Cm           `json:"ato_door_window_cm"`
	ReverseLimit   Cm           `json:"reverse_distance_cm"`
	ReverseKmh     uint8        `json:"reverse_speed_kmh"`
}

// Section is a track section.
type Section struct {
	ID          uint32            `json:"id"`
	Line        LineID            `json:"line"`
	ZC          uint32            `json:"zc,omitempty"`
	HandoverZC  []Handover        `json:"handover_zc,omitempty"`
	CI          uint32            `json:"ci,omitempty"`
	ATS         uint32            `json:"ats,omitempty"`
	HandoverATS []Handover        `json:"handover_ats,omitempty"`
	OperatingUp Direction         `json:"operating_up"` // M_DIR_REF
	Length      Cm                `json:"length_cm"`
	Properties  SectionProperties `json:"properties"`
	UpLink      uint32            `json:"up_link,omitempty"`
	DownLink    uint32            `json:"down_link,omitempty"`
	UpReverse   uint32            `json:"up_reverse,omitempty"` // the reverse leg of UpSwitch
	DownReverse uint32            `json:"down_reverse,omitempty"`
	UpSwitch    uint32            `json:"up_switch,omitempty"` // the switch whose toe is the up end
	DownSwitch  uint32            `json:"down_switch,omitempty"`
	Balises     []BaliseRef       `json:"balises,omitempty"`
	Destination string            `json:"destination,omitempty"` // without its padding

	// A stop point is where the centre of the first passenger door stands.
	// Of two stop points, the first is the farther for a train running that way.
	StopsUp        []Cm     `json:"stops_up_cm,omitempty"`
	StopsDown      []Cm     `json:"stops_down_cm,omitempty"`
	StopKindUp     StopKind `json:"stop_kind_up,omitempty"`
	StopKindDown   StopKind `json:"stop_kind_down,omitempty"`
	ReferencesUp   []Cm     `json:"reference_stops_up_cm,omitempty"`
	ReferencesDown []Cm     `json:"reference_stops_down_cm,omitempty"`

	Platform     *Platform   `json:"platform,omitempty"`
	AirShafts    []Cm        `json:"air_shafts_cm,omitempty"`
	FloodGates   []FloodGate `json:"flood_gates,omitempty"`
	Speeds       []Speed     `json:"speeds,omitempty"`
	Gradients    []Gradient  `json:"gradients,omitempty"`
	Curves       []Curve     `json:"curves,omitempty"`
	Tunnels      []Tunnel    `json:"tunnels,omitempty"`
	NeutralZones []Stretch   `json:"neutral_zones,omitempty"`
}

// Handover is a neighbouring controller and the direction in which a train runs to reach it.
type Handover struct {
	ID        uint32    `json:"id"`
	Direction Direction `json:"direction"`
}

// BaliseRef names a balise by its owning line and its id.
type BaliseRef struct {
	Line LineID `json:"line"`
	ID   uint16 `json:"id"`
}

// Platform is the part of a section's record that describes a platform.
type Platform struct {
	LeftID       uint32       `json:"left_id,omitempty"`
	RightID      uint32       `json:"right_id,omitempty"`
	Station      string       `json:"station"`
	DwellUp      uint16       `json:"dwell_up_s"`
	DwellDown    uint16       `json:"dwell_down_s"`
	Doors        Doors        `json:"doors"`
	SequenceUp   DoorSequence `json:"door_sequence_up,omitzero"`
	SequenceDown DoorSequence `json:"door_sequence_down,omitzero"`
	PSDLeftID    uint32       `json:"psd_left_id,omitempty"`
	PSDRightID   uint32       `json:"psd_right_id,omitempty"`
	EmergencyIDs []uint32     `json:"emergency_ids,omitempty"`
}

// Stretch is a part of one section.
type Stretch struct {
	Offset Cm `json:"offset_cm"`
	Length Cm `json:"length_cm"`
}

// FloodGate is a flood gate and its zone.
type FloodGate struct {
	ID uint32 `json:"id"`
	Stretch
}

// Speed is a static speed limit.
type Speed struct {
	Stretch
	Kmh uint8 `json:"speed_kmh"`
}

// Gradient is a stretch of one gradient; positive climbs going up. VerticalRadius is that of the change at its up end.
// A section's first one may have no length, and then carries the radius at a down balloon boundary.
type Gradient struct {
	Stretch
	Permille       int8 `json:"permille"`
	VerticalRadius Cm   `json:"vertical_radius_cm,omitempty"`
}

// Curve is a stretch of one radius, which may be Straight.
type Curve struct {
	Stretch
	Radius Cm `json:"radius_cm"`
}

// Tunnel is a stretch in a tunnel or in the open air.
type Tunnel struct {
	Stretch
	Covered bool `json:"tunnel"`
}

// TurnbackArea is where trains change ends.
type TurnbackArea struct {
	ID         uint32             `json:"id"`
	Line       LineID             `json:"line"`
	Sections   []uint32           `json:"sections"` // going up
	Properties TurnbackProperties `json:"properties"`
}

// Balise is a balise on this line's track. Line is its owner.
type Balise struct {
	ID         uint16           `json:"id"`
	Line       LineID           `json:"line"`
	Section    uint32           `json:"section"`
	Offset     Cm               `json:"offset_cm"`
	Properties BaliseProperties `json:"properties"`
	Accuracy   Cm               `json:"accuracy_cm"`
	Signal     uint32           `json:"signal,omitempty"`
	Edition    uint16           `json:"edition"`
}

// Signal is a signal. One on a boundary is on the section in rear of it.
type Signal struct {
	ID         uint32           `json:"id"`
	Line       LineID           `json:"line"`
	Section    uint32           `json:"section"`
	Properties SignalProperties `json:"properties"`
	Offset     Cm               `json:"offset_cm"`
	Direction  Direction        `json:"direction"`
	Overlap    bool             `json:"overlap"`
}

// BufferStop is a buffer stop.
type BufferStop struct {
	ID      uint32 `json:"id"`
	Line    LineID `json:"line"`
	Section uint32 `json:"section"`
	Offset  Cm     `json:"offset_cm"`
}

// Network is how a controller is reached, in IPv4. A2 and B2 may be the zero value.
type Network struct {
	A1       netip.AddrPort `json:"address_a1"`
	B1       netip.AddrPort `json:"address_b1"`
	A2       netip.AddrPort `json:"address_a2,omitzero"`
	B2       netip.AddrPort `json:"address_b2,omitzero"`
	MaskA    netip.Addr     `json:"mask_a"`
	MaskB    netip.Addr     `json:"mask_b"`
	GatewayA netip.Addr     `json:"gateway_a"`
	GatewayB netip.Addr     `json:"gateway_b"`
}

// ZC is a zone controller.
type ZC struct {
	ID        uint32  `json:"id"`
	Line      LineID  `json:"line"`
	DSU       uint32  `json:"dsu,omitempty"`
	Network   Network `json:"network"`
	CheckWord uint32  `json:"check_word"`
}

// Controller is an interlocking or an ATS.
type Controller struct {
	ID        uint32  `json:"id"`
	Line      LineID  `json:"line"`
	Network   Network `json:"network"`
	CheckWord uint32  `json:"check_word"`
}

// MSS is a maintenance support system.
type MSS struct {
	ID      uint32  `json:"id"`
	Line    LineID  `json:"line"`
	Network Network `json:"network"`
}

// DSU is a data service unit, with one network for download and one for checking.
type DSU struct {
	ID           uint32  `json:"id"`
	Line         LineID  `json:"line"`
	Network      Network `json:"network"`
	CheckNetwork Network `json:"check_network"`
}

// SafetyStack holds the safety protocol's parameters for one kind of controller.
type SafetyStack struct {
	Kind            StackKind `json:"kind"`
	TSynMs          uint32    `json:"sai_tsyn_ms"`
	TDelta          uint32    `json:"sai_tdelta"`
	SeqNum          uint16    `json:"sai_seq_num"`
	ECAlarmState    uint32    `json:"sai_ec_alarm_state"`
	ECMaxNegative   uint32    `json:"sai_ec_max_negative"`
	MaxErrors       uint32    `json:"sai_max_errors"`
	MaxUpdateErrors uint32    `json:"sai_max_update_errors"`
	TEstabMs        uint32    `json:"masl_testab_ms"`
	TConMs          uint32    `json:"ale_tcon_ms"`
	TSN             uint8     `json:"ale_tsn"`
}
