package compile_test

import (
	"slices"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
)

func withoutNotices(d draft) finding.List {
	return slices.DeleteFunc(findingsOf(d), func(f finding.Finding) bool { return f.Rule.Severity == rule.Notice })
}

func TestRouteToABufferStop(t *testing.T) {
	line := func() draft { return caseLine(t, "route-to-buffer-stop") }
	// VB1 is 30 m before the route, which has 20 m and 45 m of 1DG, and 200 m of 5G with the buffer stop at 195 m.
	want := []string{"// 1 0 3000 0", "X1-X3// 2 0 39000 0 1N", "X1-X5// 4 0 29000 0 1R"}
	linetest.Expect(t, findingsOf(line()))
	expectTelegrams(t, line(), "VB1", want...)
	unnamed := func() draft {
		return line().Set("routes", "X1-X5", `{"to": null}`).Set("routes", "X1-X3", `{"to": null}`)
	}
	expectTelegrams(t, unnamed(), "VB1", want...)
	expectTelegrams(t, unnamed().Remove("buffer_stops", "CD5"), "VB1", want[0], want[1], "X1-X5// 4 0 29500 0 1R")
	expectTelegrams(t, line().Set("balises", "VB1", `{"announces": true}`), "VB1", want[0], "X1-X3// 2 1 39000 0 1N", "X1-X5// 4 1 29000 0 1R")

	slip := func(d draft, change string) finding.List { return findingsOf(d.Set("routes", "X1-X5", change)) }
	expectOne(t, slip(line(), `{"switches": ["1"]}`), "route-switch /routes/1/switches", "Write (1)")
	expectOne(t, slip(line(), `{"switches": null}`), "route-switch /routes/1/switches", "Add (1)")
	expectOne(t, slip(line(), `{"sections": ["1DG"]}`), "route-path /routes/1/to", "the end of D, not to CD5")
	expectOne(t, slip(line(), `{"sections": ["5G"]}`), "route-path /routes/1/sections", "beyond X1")
	expectOne(t, slip(line(), `{"sections": ["1G", "1DG", "5G"]}`), "route-section /routes/1/sections", "by 400 m when X1 is at red")
	expectOne(t, slip(line(), `{"switches": ["1"], "sections": ["1DG", "3G"]}`), "route-path /routes/1/to", "lead to X3, not to CD5")
	expectOne(t, slip(unnamed(), `{"sections": ["1DG"]}`), "route-path /routes/1/to", "the end of D, where there is no signal")
	linetest.Expect(t, findingsOf(line().Set("signals", "X1", `{"direction": "down"}`)), "signal-direction /signals/0/direction")

	d := linetest.Junction(t).Set("routes", "X01-X04", `{"to": "CD3", "sections": ["1DG", "G13", "G15"]}`)
	linetest.Expect(t, findingsOf(d), "overlap-signal /routes/2/overlaps")
}

func TestDiamondIsOneDetectionSectionOnceStated(t *testing.T) {
	expectOne(t, findingsOf(caseLine(t, "diamond")), "detection-split /sections/3/detection", "diamond", "crosses")
	linetest.Expect(t, findingsOf(caseLine(t, "diamond").Set("sections", "a", `{"crosses": ["b"]}`)))
	linetest.Expect(t, findingsOf(caseLine(t, "diamond").Set("sections", "b", `{"crosses": ["a"]}`)))
}

// scissors has an upper track U and a lower one L. Crossover 1/3 leads from U to L, and 5/7 from L to U.
func scissors(t *testing.T, route string) draft {
	return linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "scissors", "edition": 1},
	"sections": [
		{"name": "U0", "id": 1, "length_m": 100, "up": "U1"}, {"name": "L0", "id": 2, "length_m": 100, "up": "L1"},
		{"name": "U1", "id": 3, "length_m": 10, "down": "U0", "up": "U2", "detection": "UDG"},
		{"name": "U2", "id": 4, "length_m": 60, "down": "U1", "up": "U3", "detection": "UDG"},
		{"name": "U3", "id": 5, "length_m": 10, "down": "U2", "up": "U4", "detection": "UDG"},
		{"name": "L1", "id": 6, "length_m": 10, "down": "L0", "up": "L2", "detection": "LDG"},
		{"name": "L2", "id": 7, "length_m": 60, "down": "L1", "up": "L3", "detection": "LDG"},
		{"name": "L3", "id": 8, "length_m": 10, "down": "L2", "up": "L4", "detection": "LDG"},
		{"name": "UL", "id": 9, "length_m": 62, "down": "U1", "up": "L3", "detection": "XG"},
		{"name": "LU", "id": 10, "length_m": 62, "down": "L1", "up": "U3", "detection": "XG"},
		{"name": "U4", "id": 11, "length_m": 100, "down": "U3"}, {"name": "L4", "id": 12, "length_m": 100, "down": "L3"}],
	"switches": [
		{"name": "1", "id": 1, "toe": "U1", "normal": "U2", "reverse": "UL"}, {"name": "3", "id": 3, "toe": "L3", "normal": "L2", "reverse": "UL"},
		{"name": "5", "id": 5, "toe": "L1", "normal": "L2", "reverse": "LU"}, {"name": "7", "id": 7, "toe": "U3", "normal": "U2", "reverse": "LU"}],
	"signals": [
		{"name": "X", "id": 1, "section": "U0", "offset_m": 99, "direction": "up"},
		{"name": "XU", "id": 2, "section": "U4", "offset_m": 99, "direction": "up"},
		{"name": "XL", "id": 3, "section": "L4", "offset_m": 99, "direction": "up"}],
	"routes": [`+route+`]}`))
}

func TestFlankSwitchesOfAScissors(t *testing.T) {
	across := func(flank string) finding.List {
		return withoutNotices(scissors(t, `{"name": "R", "from": "X", "to": "XL", "sections": ["UDG", "XG", "LDG", "L4"], "switches": ["(1/3)", "`+flank+`"]}`))
	}
	linetest.Expect(t, across("[5/7]"))
	linetest.Expect(t, across("{(5/7)}"))
	expectOne(t, across("[(5/7)]"), "flank-switch /routes/0/switches", "across its path, at the diamond in UL", "Write [5/7]")

	straight := func(flank string) finding.List {
		return withoutNotices(scissors(t, `{"name": "R", "from": "X", "to": "XU", "sections": ["UDG", "U4"], "switches": ["1", "7", "`+flank+`"]}`))
	}
	linetest.Expect(t, straight("[5]"))
	linetest.Expect(t, straight("[3]"))
	expectOne(t, straight("[(5)]"), "flank-switch /routes/0/switches", "onto its path at 7", "Write [5]")
	expectOne(t, straight("[(3)]"), "flank-switch /routes/0/switches", "onto its path at 1")
}

func TestFlankSwitchAtAStatedDiamondAndOfAnOverlap(t *testing.T) {
	withTrap := func(flank string) finding.List {
		return withoutNotices(caseLine(t, "diamond").Set("sections", "a", `{"crosses": ["b"]}`).Remove("routes", "XB-XC").
			Remove("balises", "VB").Remove("signals", "XB").Add("sections", `{"name": "trap", "id": 9, "length_m": 30, "down": "B"}`).
			Add("switches", `{"name": "9", "id": 9, "toe": "B", "normal": "b", "reverse": "trap"}`).Set("routes", "XA-XD", `{"switches": ["`+flank+`"]}`))
	}
	linetest.Expect(t, withTrap("[(9)]"))
	expectOne(t, withTrap("[9]"), "flank-switch /routes/0/switches", "at the diamond in a", "Write [(9)]")

	overlap := linetest.Junction(t).Set("overlaps", "O2N", `{"switches": ["P05", "[(P07)]"]}`)
	expectOne(t, findingsOf(overlap), "flank-switch /overlaps/0/switches", "onto its path at P05")
}
