package render

import (
	"bytes"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/review"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Page is a review page apart from a build: for delivered data, right or wrong, or for a line that is being checked.
type Page struct {
	Line     *schema.Line // it may have errors; whatever of it can be drawn is
	Readings []verify.Reading
	Findings finding.List
	Verdict  []text.Text    // shown first
	Replay   *verify.Replay // of a recording; its moments count in Findings
	// Delivered says that the readings come from files, which the page then names.
	Delivered bool
}

// HTML returns the page as one file.
func (p Page) HTML() ([]byte, error) {
	return review.Page(review.Input{
		Line: p.Line, Drawing: schematic.Lay(p.Line), Readings: p.Readings, Findings: p.Findings,
		Verdict: p.Verdict, Replay: p.Replay, NameFiles: p.Delivered,
	})
}

// IsPage reports whether a file is a review page, and not one of a user's that has its name.
func IsPage(file []byte) bool {
	return bytes.Contains(file, []byte(`<meta name="generator" content="cbtcdata">`))
}
