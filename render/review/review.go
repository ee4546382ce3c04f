// Package review makes the review page: one HTML file that shows each telegram's
// authority on the schematic, with no server and no network.
//
// Everything about the railway is worked out here and written into the page as
// JSON. Its script only looks things up and draws them.
package review

import (
	"cbtcdata/internal/finding"
	"cbtcdata/render/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Input is what the page shows.
type Input struct {
	Line     *schema.Line
	Drawing  *schematic.Drawing // of Line
	Readings []verify.Reading   // right, wrong and missing telegrams alike
	Findings finding.List
	DataHash string // may be empty
}

// Page returns the HTML file. It holds both languages, and no file's name.
func Page(in Input) ([]byte, error) { return []byte("<!doctype html>\n"), nil }
