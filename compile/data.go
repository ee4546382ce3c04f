// Package compile checks a line, traces its routes, and makes its telegrams and its map.
package compile

import (
	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/schema"
)

// Data is what a line compiles to.
type Data struct {
	Telegrams []Telegram // by balise name; then fixed, the two defaults, red and proceed; then by route, onward route and overlap
	Map       *Map       // nil for a line with no map
}

// Telegram is one telegram, and the state in which it is sent.
type Telegram struct {
	schema.State
	Fields telegram.Telegram
	User   airgap.User
	Shaped airgap.Shaped

	// The rest describes the authority of a red or proceed telegram.
	Switches     []SwitchSetting // those that the telegram lists
	End          schema.Place    // the end of authority
	AtBufferStop bool            // a buffer stop is what ends it
	Facing       int             // how many facing switches the signal's own route has

	// An LEU sends a red or proceed telegram when its inputs fit Mask, which has 1, 0 or X (either) for each of Inputs.
	// The telegrams of one balise share one Inputs slice.
	Inputs []schema.Input
	Mask   string
}

// SwitchSetting is a switch on a path, and how it lies.
type SwitchSetting struct {
	Switch   *schema.Switch
	Position schema.Position
	Facing   bool
}
