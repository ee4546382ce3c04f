// Package schema reads a line from JSON or a workbook into one model.
//
// In the model every reference is a pointer, every name is a full name
// (area:name), every place is a section and an offset, and every default is
// filled in. Tables are sorted by name, or by place where rows have none, so
// nothing depends on the order of the file. The model is read-only.
//
// A line that was read with errors has rows marked Broken, in which any value
// may be missing. Only compile.Check takes such a line.
package schema

import (
	"fmt"

	"cbtcdata/schema/internal/form"
)

// FormatVersion is the newest version of the line format.
const FormatVersion = form.FormatVersion

// Line is everything that one input file says.
type Line struct {
	Row
	ID      uint16 // NID_L
	Name    string
	Edition uint16 // M_EDITION
	Profile Profile

	Sections      []*Section
	Detections    []*Detection
	AxleCounters  []*AxleCounter // those that have names
	Switches      []*Switch
	Signals       []*Signal
	Balises       []*Balise
	BufferStops   []*BufferStop
	Routes        []*Route
	Overlaps      []*Overlap
	LEUInputs     []*LEUInput     // by area, LEU and number
	CustomPackets []*CustomPacket // in the order they are sent: vendor before city, then by id
	ChainBreaks   []Row           // already applied to every place and length
	Waivers       []*Waiver
	Assumptions   []*Assumption

	Plan *Plan // what Sections were cut from; nil when they were typed

	// The rest is required only when HasMap, and otherwise holds whatever was usable.
	HasMap         bool
	MapVersion     Version
	MaxSpeed       Kmh
	ControlLevel   ControlLevel
	StopWindow     Cm
	ATPDoorWindow  Cm
	ATODoorWindow  Cm
	ReverseLimit   Cm
	ReverseSpeed   Kmh
	BaliseAccuracy Cm
	ConnectedLines []uint16

	Platforms     []*Platform
	StopPoints    []*StopPoint
	TurnbackAreas []*TurnbackArea
	SpeedLimits   []*SpeedLimit
	Gradients     []*Gradient
	Curves        []*Curve
	Tunnels       []*Zone
	NeutralZones  []*Zone
	AirShafts     []*AirShaft
	FloodGates    []*FloodGate
	Controllers   []*Controller
	SafetyStacks  []*SafetyStack

	document   *form.Document
	incomplete map[*form.Table]bool
}

// Version is a map version X.Y.Z.
type Version struct {
	X, Y uint8
	Z    uint16
}

func (v Version) String() string { return fmt.Sprintf("%d.%d.%d", v.X, v.Y, v.Z) }

// ControlLevel is "cbtc", "itc" or "ilc".
type ControlLevel string

// QDir is the direction in which packets are valid.
type QDir string

// The values of Q_DIR.
const (
	QDirNominal QDir = "nominal"
	QDirReverse QDir = "reverse"
	QDirBoth    QDir = "both"
)

// CRCVariant is "mpeg2", "bzip2", "iso-hdlc" or "jamcrc".
type CRCVariant string

// Profile holds the choices in which projects differ, and the thresholds of warnings.
type Profile struct {
	Row
	MCount                uint8 // m_mcount; 0 is "sequence"
	QDir                  QDir
	RedThroughOverlap     bool // red_distance: overlap_end
	OverlapBitOfAuthority bool // announced_overlap_bit: authority
	AnnouncedOverlap      bool
	InfillOverlap         bool
	SwitchesFromRoute     bool // switches_from: route

	MapCRC          CRCVariant
	MapRules2018    bool
	LowestSpeed     bool // speed_overlap: lowest
	NearestGradient bool // gradient_rounding: nearest

	ServiceDeceleration     Millionths // m/s²; 0 when not given
	WheelSpacingMin         Cm
	WheelSpacingMax         Cm
	TurnbackAccuracy        Cm
	MaxStopWindow           Cm
	MaxSignalToCounter      Cm
	MaxHeightMisclosure     Cm
	SurveyTolerance         Cm
	FrontToDoor             Cm // Has("front_to_door_m") tells 0 from absent
	FrameVersion            uint8
	MaxSectionsPerDetection int
	MaxScreenDoors          int
	MaxEmergencyButtons     int
	MaxBalisesPerLEU        int // 0 when not given
	MaxTelegramsPerBalise   int // 0 when not given
}

// Waiver accepts a warning, for a written reason.
type Waiver struct {
	Row
	Rule    string
	Subject string // the object's name as typed; empty for every object
	Reason  string
}
