package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// summaries compiles a line and describes each red and proceed telegram of one balise.
func summaries(t *testing.T, d draft, balise string) []string {
	t.Helper()
	var list []string
	for _, made := range telegramsOf(t, d, balise) {
		if made.Kind != schema.Red && made.Kind != schema.Proceed {
			continue
		}
		route, next, overlap := made.Names()
		c := made.Fields.Common
		summary := fmt.Sprintf("%s/%s/%s %d %d %d %d", route, next, overlap, c.Aspect, c.AspectPre, c.Distance, c.OverlapDistance)
		for _, s := range made.Switches {
			summary += " " + s.Switch.Name + strings.ToUpper(string(s.Position[:1]))
		}
		list = append(list, summary)
	}
	return list
}

func expectTelegrams(t *testing.T, d draft, balise string, want ...string) {
	t.Helper()
	if got := summaries(t, d, balise); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// ladder is a straight run from X to Y over one switch for each letter: N and R are facing, n and r trailing.
// The balise is 10 m before the route, which has 10 m between switches and ends with a section last metres long.
func ladder(t *testing.T, switches string, last float64) draft {
	d := linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "ladder", "edition": 1},
		"profile": {"max_signal_to_counter_m": 160000},
		"sections": [{"name": "IN", "id": 1, "length_m": 100, "up": "T0"}, {"name": "T0", "id": 2, "length_m": 10, "down": "IN", "detection": "DG"}],
		"signals": [{"name": "X", "id": 1, "section": "IN", "offset_m": 100, "direction": "up"},
			{"name": "Y", "id": 2, "section": "OUT", "offset_m": 1, "direction": "up", "inside_route": false}],
		"balises": [{"name": "V", "id": 1, "section": "IN", "offset_m": 90, "kind": "primary", "signal": "X"}]}`))
	var cell []string
	for i, letter := range switches {
		before, after, side := fmt.Sprint("T", i), fmt.Sprint("T", i+1), fmt.Sprint("S", i)
		toe, through, sideEnd := before, after, "down"
		if letter == 'n' || letter == 'r' {
			toe, through, sideEnd = after, before, "up"
		}
		normal, reverse, entry := through, side, fmt.Sprintf(`"%d"`, i+1)
		if letter == 'R' || letter == 'r' {
			normal, reverse, entry = side, through, fmt.Sprintf(`"(%d)"`, i+1)
		}
		up, down := map[bool]string{true: normal, false: after}[toe == before], map[bool]string{true: normal, false: before}[toe == after]
		d.Set("sections", before, fmt.Sprintf(`{"up": %q}`, up)).Add("sections",
			fmt.Sprintf(`{"name": %q, "id": %d, "length_m": 10, "down": %q, "detection": "DG"}`, after, 100+i, down),
			fmt.Sprintf(`{"name": %q, "id": %d, "length_m": 10, %q: %q}`, side, 200+i, sideEnd, toe))
		d.Add("switches", fmt.Sprintf(`{"name": "%d", "id": %[1]d, "toe": %q, "normal": %q, "reverse": %q}`, i+1, toe, normal, reverse))
		cell = append(cell, entry)
	}
	final := fmt.Sprint("T", len(switches))
	return d.Set("sections", final, `{"up": "OUT"}`).Add("sections",
		fmt.Sprintf(`{"name": "OUT", "id": 3, "length_m": %v, "down": %q, "up": "OVER"}`, last, final), `{"name": "OVER", "id": 4, "length_m": 50, "down": "OUT"}`).
		Add("routes", `{"name": "R", "from": "X", "to": "Y", "sections": ["DG", "OUT"], "switches": [`+strings.Join(cell, ",")+`]}`)
}

func withOrWithoutOverlap(d draft) draft {
	return d.Add("overlaps", `{"name": "O", "signal": "Y", "sections": ["OVER"]}`).Set("routes", "R", `{"overlaps": ["O", "none"]}`)
}

// T/CAMET 04011.1 table 6: reverse, normal, reverse is U5, which is 20, or 21 with an overlap.
func TestU5(t *testing.T) {
	expectTelegrams(t, withOrWithoutOverlap(ladder(t, "RNR", 100)), "V",
		"// 1 0 1000 0", "R// 20 0 15000 0 1R 2N 3R", "R//O 21 0 20000 15000 1R 2N 3R")
}

// T/CAMET 04011.1 figure 2, which the junction follows: X01-X03 is U1 and X01-X04 is U3, both with an overlap.
func TestFigure2(t *testing.T) {
	got := strings.Join(summaries(t, linetest.Junction(t), "VB01"), "\n")
	for _, want := range []string{"X01-X03//O3 5 ", "X01-X04//O4 13 "} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in\n%s", want, got)
		}
	}
}

// T/CAMET 04011.1 table 5, rows 2 and 3.
func TestTrailingSwitchesAreNotCountedInTheAspect(t *testing.T) {
	expectTelegrams(t, withOrWithoutOverlap(ladder(t, "rNr", 100)), "V",
		"// 1 0 1000 0", "R// 2 0 15000 0 1R 2N 3R", "R//O 3 0 20000 15000 1R 2N 3R")
	expectTelegrams(t, ladder(t, "rR", 100), "V", "// 1 0 1000 0", "R// 4 0 14000 0 1R 2R")
}

func TestFifteenSwitchesAndNoMore(t *testing.T) {
	allowed := func(d draft) draft { return d.Set("profile", "", `{"max_sections_per_detection": 99}`) }
	if got := summaries(t, ladder(t, strings.Repeat("R", 15), 100), "V")[1]; !strings.HasPrefix(got, "R// 131068 0 27000 0 1R") || !strings.HasSuffix(got, " 15R") {
		t.Errorf("got %s", got)
	}
	linetest.Expect(t, findingsOf(allowed(ladder(t, strings.Repeat("R", 15)+"n", 100))), "too-many-switches /routes/0/switches")
	linetest.Expect(t, findingsOf(allowed(ladder(t, strings.Repeat("R", 40), 100))), "too-many-switches /routes/0/switches")
}

func Test160KilometresAndNoMore(t *testing.T) {
	expectTelegrams(t, ladder(t, "", 159_980), "V", "// 1 0 1000 0", "R// 2 0 16000000 0")
	linetest.Expect(t, findingsOf(ladder(t, "", 159_980.01)), "too-far /routes/0/sections")
}

func TestATipAtTheEndOfAuthorityIsNotPassed(t *testing.T) {
	for length, want := range map[string]string{"60": "X01-X03//O3 5 0 31675 25675 P01R P03N", "60.01": "X01-X03//O3 5 0 31676 25675 P01R P03N P07N"} {
		if got := summaries(t, linetest.Junction(t).Set("overlaps", "O3", `{"length_m": `+length+`}`), "IB01"); !slices.Contains(got, want) {
			t.Errorf("want %q in %q", want, got)
		}
	}
}

func TestABufferStopEndsTheAuthorityWhicheverWayItFaces(t *testing.T) {
	d := ladder(t, "NR", 100).Add("buffer_stops", `{"name": "CD", "id": 1, "section": "T2", "offset_m": 0, "direction": "down"}`)
	expectTelegrams(t, d, "V", "// 1 0 1000 0", "R// 8 0 3000 0 1N")
}

func TestTrailingSwitchBeforeTheRoute(t *testing.T) {
	d := func() draft {
		return ladder(t, "r", 100).Set("signals", "X", `{"section": "T1", "offset_m": 5}`).Set("balises", "V", `{"section": "T0", "offset_m": 4}`).
			Set("routes", "R", `{"switches": null, "sections": ["OUT"]}`)
	}
	expectTelegrams(t, d(), "V", "// 1 0 1600 0 1R", "R// 2 0 11600 0 1R")
	expectTelegrams(t, d().Set("profile", "", `{"switches_from": "route"}`), "V", "// 1 0 1600 0", "R// 2 0 11600 0")
}

func TestPrimaryAtTheVeryPointOfItsSignal(t *testing.T) {
	expectTelegrams(t, ladder(t, "N", 100).Set("balises", "V", `{"section": "T0", "offset_m": 0}`), "V", "// 1 0 0 0", "R// 2 0 12000 0 1N")
}

const balloon = `{"line": {"id": 1, "name": "balloon", "edition": 1},
	"sections": [
		{"name": "A", "id": 1, "length_m": 100, "up": "T"},
		{"name": "T", "id": 2, "length_m": 10, "down": "A", "up": "N", "detection": "1DG"},
		{"name": "N", "id": 3, "length_m": 20, "down": "T", "up": "L1", "detection": "1DG"},
		{"name": "R", "id": 4, "length_m": 30, "down": "T", "up": "L2", "detection": "1DG"},
		{"name": "L1", "id": 5, "length_m": 200, "down": "N", "up": "L2"},
		{"name": "L2", "id": 6, "length_m": 300, "down": "R", "up": "L1"}],
	"switches": [{"name": "1", "id": 1, "toe": "T", "normal": "N", "reverse": "R"}],
	"signals": [
		{"name": "X", "id": 1, "section": "A", "offset_m": 98, "direction": "up"},
		{"name": "Y", "id": 2, "section": "L2", "offset_m": 2, "direction": "down"},
		{"name": "Z", "id": 3, "section": "A", "offset_m": 2, "direction": "down"}],
	"balises": [
		{"name": "VX", "id": 1, "section": "A", "offset_m": 90, "kind": "primary", "signal": "X", "announces": true},
		{"name": "VY", "id": 2, "section": "L1", "offset_m": 190, "kind": "primary", "signal": "Y"}],
	"routes": [
		{"name": "X-Y", "from": "X", "to": "Y", "switches": ["1"], "sections": ["1DG", "L1", "L2"]},
		{"name": "Y-Z", "from": "Y", "to": "Z", "switches": ["(1)"], "sections": ["1DG", "A"]}]}`

func TestBalloonLoop(t *testing.T) {
	// Y-Z needs the switch of X-Y the other way, so it is never announced.
	expectTelegrams(t, linetest.Parse(t, []byte(balloon)), "VX", "// 1 0 1000 0", "X-Y// 2 1 54000 0 1N")
	expectTelegrams(t, linetest.Parse(t, []byte(balloon)), "VY", "// 1 0 31000 0", "Y-Z// 2 0 45000 0 1R")
	round := linetest.Parse(t, []byte(balloon)).Set("routes", "X-Y", `{"to": "Z", "sections": ["1DG", "L1", "L2", "A"]}`)
	linetest.Expect(t, findingsOf(round), "route-path /routes/0/to")
}

func TestAFlankSwitchRulesOutAnOnwardRoute(t *testing.T) {
	d := linetest.Junction(t).Set("routes", "X01-X02", `{"switches": ["P01", "[P07]"], "overlaps": ["O2N"]}`)
	got := strings.Join(summaries(t, d, "VB01"), "\n")
	if !strings.Contains(got, "X01-X02/X02-X05/") || strings.Contains(got, "X02-X07") {
		t.Errorf("got\n%s", got)
	}
}

func TestARouteThatIsNotITCGetsNoTelegram(t *testing.T) {
	d := linetest.Junction(t).Set("routes", "X02-X07", `{"itc": false}`)
	if got := strings.Join(append(summaries(t, d, "VB01"), summaries(t, d, "VB02")...), "\n"); strings.Contains(got, "X02-X07") {
		t.Errorf("got\n%s", got)
	}
}

func TestRingOfTrack(t *testing.T) {
	ring := func(detection string) draft {
		return linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "ring", "edition": 1},
			"sections": [{"name": "A", "id": 1, "length_m": 100, "up": "B", "down": "B"},
				{"name": "B", "id": 2, "length_m": 100, "up": "A", "down": "A", "detection": "`+detection+`"}],
			"signals": [{"name": "X", "id": 1, "section": "A", "offset_m": 50, "direction": "up"}],
			"balises": [{"name": "V", "id": 1, "section": "A", "offset_m": 40, "kind": "primary", "signal": "X"}]}`))
	}
	expectTelegrams(t, ring("B"), "V", "// 1 0 6000 0")
	linetest.Expect(t, findingsOf(ring("A")), "primary-place /balises/0/signal")
	linetest.Expect(t, findingsOf(ring("B").Set("balises", "V", `{"offset_m": 52}`)), "primary-place /balises/0/offset_m")
	linetest.Expect(t, findingsOf(ring("B").Add("routes", `{"name": "R", "from": "X", "to": "X", "sections": ["A", "B"]}`)), "route-path /routes/0/to")
}
