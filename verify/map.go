package verify

import (
	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/mapcheck"
)

// Map judges an onboard map against a line that has no errors: its frame, then
// every field of every record, in whatever order the records come. Each
// expected value is worked out from the line; no map is compiled. Each
// balise's record is also held against its telegrams, which may be nil.
// name is the file's, for the findings.
func Map(line *schema.Line, name string, data []byte, telegrams []Reading) finding.List {
	traced := make([]mapcheck.Telegram, 0, len(telegrams))
	for i := range telegrams {
		r := &telegrams[i]
		if !r.Usable || r.State.Balise == nil {
			continue
		}
		t := mapcheck.Telegram{State: r.State, Decoded: &r.Decoded, Where: r.Delivered.Where}
		if r.Right && r.Found != nil && len(r.Found.Legs) > 0 {
			first, last := r.Found.Legs[0], r.Found.Legs[len(r.Found.Legs)-1]
			t.Drive = &mapcheck.Drive{First: first.Section, Upward: first.To > first.From, End: schema.Place{Section: last.Section, Offset: last.To}}
		}
		traced = append(traced, t)
	}
	return mapcheck.Against(line, name, data, traced)
}

// MapForm judges a map with no line to hold it against: its length, counts,
// CRCs and ranges, and whether its records agree with each other. The error is
// for data that is not a map. name is the file's, for the findings.
func MapForm(name string, data []byte) (*emap.File, finding.List, error) {
	return mapcheck.Form(name, data)
}
