package schema

import (
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// SwitchEntry is one entry of a switch cell: a switch or a coupled pair, and its position.
type SwitchEntry struct {
	Switches []*Switch
	Position Position
	OffPath  bool   // a flank or driven switch
	Notation string // the entry as typed, tidied: "(1/3)"
}

// Locking is what a route or an overlap holds, as its row in the table says.
type Locking struct {
	Switches    []SwitchEntry
	Sections    []*Detection // on the path, each once, in the order typed
	Conditional []*Detection // checked under a condition, off the path
}

// LampAspect is the aspect column of the interlocking table; it may be empty.
type LampAspect string

// The aspects that a cleared signal shows.
const (
	Green             LampAspect = "green"
	Yellow            LampAspect = "yellow"
	DoubleGreen       LampAspect = "double_green"
	GreenYellow       LampAspect = "green_yellow"
	DoubleYellow      LampAspect = "double_yellow"
	YellowFlashYellow LampAspect = "yellow_flash_yellow"
	White             LampAspect = "white"      // shunting
	Blue              LampAspect = "blue"       // shunting
	RedYellow         LampAspect = "red_yellow" // calling on
	RedWhite          LampAspect = "red_white"  // calling on
)

// Each returns the aspects that a cell joins with "or": none, one or several.
func (a LampAspect) Each() []LampAspect {
	var each []LampAspect
	for one := range strings.SplitSeq(string(a), form.Or) {
		if one != "" {
			each = append(each, LampAspect(one))
		}
	}
	return each
}

// Kind is the kind of route that one aspect is shown for.
func (a LampAspect) Kind() RouteKind {
	switch a {
	case White, Blue:
		return Shunt
	case RedYellow, RedWhite:
		return CallingOn
	}
	return TrainRoute
}

// Text names the aspect as the table does.
func (a LampAspect) Text() text.Text { return form.Routes.Column("aspect").Show(string(a)) }

// RouteKind says what movements a route is for.
type RouteKind string

// The kinds of route.
const (
	TrainRoute RouteKind = "train"
	CallingOn  RouteKind = "calling_on"
	Shunt      RouteKind = "shunt"
)

// Route is one row of the interlocking table.
type Route struct {
	Row
	Name         string
	From, To     *Signal // To is nil for a route that ends at a buffer stop or the end of the track
	ToBufferStop *BufferStop
	Locking
	Overlaps        []*Overlap // alternatives, by name
	WithoutOverlap  bool       // it may be set with no overlap: it lists none, or "none" among them
	Aspect          LampAspect
	Kind            RouteKind
	ITC             bool // it gets telegrams; false for all but train routes
	SwitchesDerived bool // its switches were worked out from the layout, and are no table's claim
}

// Overlap is track kept clear beyond a signal.
type Overlap struct {
	Row
	Name   string
	Signal *Signal
	Locking
	Length          Cm   // 0: to the end of the last of its sections
	SwitchesDerived bool // as for a route
}

// PacketKind says whose free bits a custom packet carries.
type PacketKind string

// Packets 204 and 205.
const (
	VendorPacket PacketKind = "vendor"
	CityPacket   PacketKind = "city"
)

// CustomPacket is sent in the red and proceed telegrams of switchable balises.
type CustomPacket struct {
	Row
	Kind   PacketKind
	ID     uint8
	Data   []byte // Bits bits, most significant first, then zeros
	Bits   int
	Balise *Balise // nil: every switchable balise
}

// TelegramKind is the circumstance in which a telegram is sent.
type TelegramKind string

// The kinds of telegram, T/CAMET 04011.1 table 9.
const (
	FixedTelegram TelegramKind = "fixed"
	BaliseDefault TelegramKind = "balise-default"
	LEUDefault    TelegramKind = "leu-default"
	Red           TelegramKind = "red"
	Proceed       TelegramKind = "proceed"
)

// Text names the kind.
func (k TelegramKind) Text() text.Text {
	zh := string(k)
	switch k {
	case FixedTelegram:
		zh = "固定报文"
	case BaliseDefault:
		zh = "应答器默认报文"
	case LEUDefault:
		zh = "LEU默认报文"
	case Red:
		zh = "红灯报文"
	case Proceed:
		zh = "允许报文"
	}
	return text.New(string(k), zh)
}

// State names one telegram: a balise, and the circumstance in which it is sent.
type State struct {
	Balise    *Balise
	Kind      TelegramKind
	Route     *Route   // of Proceed
	NextRoute *Route   // the onward route that an announcing balise describes
	Overlap   *Overlap // the one that ends the authority
}

// Names returns the names of the route, the onward route and the overlap; empty for none.
func (s State) Names() (route, nextRoute, overlap string) {
	if s.Route != nil {
		route = s.Route.Name
	}
	if s.NextRoute != nil {
		nextRoute = s.NextRoute.Name
	}
	if s.Overlap != nil {
		overlap = s.Overlap.Name
	}
	return route, nextRoute, overlap
}

// Text describes the state: "VB01 proceed X01-X02 → X02-X05 + O5".
func (s State) Text() text.Text {
	route, nextRoute, overlap := s.Names()
	if nextRoute != "" {
		route += " → " + nextRoute
	}
	if overlap != "" {
		route += " + " + overlap
	}
	if route != "" {
		route = " " + strings.TrimSpace(route)
	}
	return text.Format("%s %s%s", "%s %s%s", s.Balise.Name, s.Kind.Text(), route)
}
