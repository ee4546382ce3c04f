// Package verify judges finished bytes against a line, by its own method.
//
// The compiler goes from a route to bits. This package goes the other way, as
// a train would: it decodes a telegram, drives from the primary balise along
// the switch list for D_DIS, sees where it stands, and asks the interlocking
// table whether that was allowed. It shares no path or distance code with the
// compiler. Both take the line from schema, and the bits from codec.
package verify

import (
	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// Delivered is one telegram as a file holds it: user bits, shaped bits or both.
type Delivered struct {
	User   *airgap.User
	Shaped *airgap.Shaped
	Where  finding.Place
	Label  *Label  // nil unless the file says which state the telegram is for
	Beside *Beside // nil unless it was read from a file
}

// Beside is what a file says beside a telegram.
type Beside struct {
	// Names has a group of words for each label: the file's name, attributes, a row's cells, a heading.
	// A group that names balises of the line must name the telegram's own.
	Names  [][]string
	Mask   string // of 0, 1 and X; a balise's masked rows in one file are its LEU table
	Inputs string // the inputs cell of leu.csv; empty where the inputs are not named
}

// Label is the name of a state, as a file gives it. When it names a state of
// the line, the bits must be that state's.
type Label struct{ Balise, Kind, Route, NextRoute, Overlap string }

// Options adjusts [Telegrams].
type Options struct {
	Partial bool // states with no telegram are accepted
}

// Result is the verdict on a delivery.
type Result struct {
	Findings finding.List
	// Readings has one entry for each delivered telegram, in the order given,
	// and then one for each state that has none.
	Readings []Reading

	LEUTables  []LEUTable       // those that were checked
	NoLEUTable []*schema.Balise // judged, but with nothing to show which telegram its LEU picks
	Unjudged   []*schema.Balise // touched by an error of the line; see [TelegramsDespite]
}

// LEUTable is one file's masks for one balise.
type LEUTable struct {
	Balise *schema.Balise
	File   string
	// Named says that the file or the line names the inputs. Without that, two proceed telegrams can change places unseen.
	Named bool
}

// Reading is what one telegram says, beside what it should say.
type Reading struct {
	Delivered Delivered
	Missing   bool // nothing was delivered for State; only State, Expected and Absence are set
	Usable    bool // there are user bits that can be trusted to be those sent
	User      airgap.User
	Decoded   telegram.Decoded

	// State is the state that the telegram is for, or is closest to. Its Balise
	// is nil when the telegram can be traced to no balise of the line.
	State schema.State
	Right bool // the telegram is State's, with no error

	Labelled bool // a label names some balise of the line, so the header was held against it
	Unjudged bool // only its form was judged, because of an error of the line

	// Found is driven from the bits alone, and Expected is what the interlocking
	// table allows in State. Each is nil where there is no authority, as in a
	// fixed or default telegram.
	Found, Expected *Drive

	// Absence is the finding for a Missing state. The result lists it unless
	// Partial is set, or one finding stands for all of the balise's states.
	Absence *finding.Finding
}

// Drive is a movement authority laid out on the track.
type Drive struct {
	Legs         []Leg         // in order from the primary balise
	Switches     []SetSwitch   // in the order passed
	OverlapStart *schema.Place // nil without an overlap
	End          schema.Place  // the end of authority, or as far as the train gets
	Length       schema.Cm     // of all the legs; below D_DIS when the track gives out first
}

// Leg is a run within one section and one part of the authority.
type Leg struct {
	Section  *schema.Section
	From, To schema.Cm // offsets; To is the smaller when running down
	Length   schema.Cm // above 0
	Part     Part
}

// Part is what a leg is to the interlocking.
type Part string

// The parts of an authority, in the order they are driven.
const (
	Approach    Part = "approach" // from the primary balise to the start of the route
	Route       Part = "route"
	OnwardRoute Part = "onward"
	Overlap     Part = "overlap"
)

// SetSwitch is a switch that a drive passes.
type SetSwitch struct {
	Switch   *schema.Switch
	Position schema.Position // the leg that the train runs over
	Facing   bool
	Distance schema.Cm // from the primary balise to the tip
}
