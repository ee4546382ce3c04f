package verify

import (
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/plancheck"
)

// Plan measures every track, and each object's chainage, back from the sections that were cut from a line's
// signalling plan. It finds nothing on a line with typed sections, or one that was read with errors.
func Plan(line *schema.Line) finding.List {
	if line.Plan == nil || !line.Whole() {
		return nil
	}
	return plancheck.Measure(line)
}
