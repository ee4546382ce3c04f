package schema

// Section is a stretch of track between two switch tips or detection boundaries.
type Section struct {
	Row
	Name      string
	ID        uint32
	Length    Cm
	Up, Down  *Section // the neighbour at each end, as typed: a toe names its normal leg
	Detection *Detection
	Track     string
	Crosses   []*Section // at a diamond, as typed: the other may not name this one

	Running           Direction
	OperatingReversed bool
	ZC, CI, ATS       *Controller
	HandoverZC        []Handover
	HandoverATS       []Handover
	Uses              []Use // transfer, ci_link, connecting_line
	Destination       string
	UpExternalID      uint32
	DownExternalID    uint32

	chain *sectionChain
}

// Link returns the neighbour that the row names at one end, or nil.
func (s *Section) Link(end Direction) *Section {
	if end == Up {
		return s.Up
	}
	return s.Down
}

// Use is an entry of a uses or kinds list, in its English spelling.
type Use string

// Handover is a neighbouring controller and the direction that reaches it.
type Handover struct {
	Controller *Controller
	Direction  Direction
}

// Detection is a train detection section: what the interlocking table lists.
type Detection struct {
	Name     string
	Sections []*Section
}

// AxleCounter is a boundary of detection sections that the line gives a name.
type AxleCounter struct {
	Row
	Name  string
	Place // an end of one of the sections that meet there
}

// Switch joins a toe to two legs. Its tip is where the three sections meet.
type Switch struct {
	Row
	Name                 string
	ID                   uint32
	TelegramID           uint16 // NID_SWITCH
	Toe, Normal, Reverse *Section
}

// Place is a point on the track.
type Place struct {
	Section *Section
	Offset  Cm // from the section's down end
}

// Span is the part of a stretch that lies in one section; From is below To.
type Span struct {
	Section  *Section
	From, To Cm
}

// Signal governs trains running in one direction. One on a boundary is in the section in rear of it.
type Signal struct {
	Row
	Name      string
	ID        uint32
	Place     // where it counts as standing
	Direction Direction
	Kinds     []Use

	// InsideRoute says that it stands past the detection boundary where its routes start, T/CAMET 04010.3 5.6.2.
	// Place is then that boundary. Has("inside_route") tells false from absent.
	InsideRoute bool
	Mast        Place // where it was typed to stand
	MastBeyond  Cm    // from Place on to Mast; 0 unless InsideRoute
}

// BaliseKind says whether and how a balise is switched.
type BaliseKind string

// The kinds of balise, T/CAMET 04011.1 5.1.6.
const (
	Fixed   BaliseKind = "fixed"
	Primary BaliseKind = "primary"
	Infill  BaliseKind = "infill"
	Unwired BaliseKind = "unwired" // switchable, but with no LEU
)

// Balise is one balise on this line's track.
type Balise struct {
	Row
	Name string
	ID   uint16 // NID_BG
	Place
	Kind             BaliseKind
	Signal           *Signal
	Announces        bool
	AnnouncedSignals []*Signal   // by name; nil for all
	Extra            bool        // a further primary balise of its signal
	LEU              string      // as typed, without the area
	Port             int         // of the LEU; 0 when not given
	Inputs           []*LEUInput // all those of its LEU, by number; nil when the line states none
	LineID           uint16      // NID_L of the owner
	Edition          uint16
	QDir             QDir  // empty when the profile decides
	Uses             []Use // stop_up, stop_down, wheel_up, wheel_down
	Accuracy         Cm
}

// BufferStop ends every authority that meets it.
type BufferStop struct {
	Row
	Name string
	ID   uint32
	Place
	Direction Direction // may be empty on a line with no map
}
