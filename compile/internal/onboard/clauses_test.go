package onboard

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/maptest"
)

// balloonLoop has a switch whose legs N and R meet with their up ends.
func balloonLoop(t *testing.T) *linetest.Draft {
	d := maptest.BareLine(t, "T")
	maptest.AddSection(d, "T", 1, `"up": "N"`)
	maptest.AddSection(d, "N", 2, `"down": "T", "up": "R"`)
	maptest.AddSection(d, "R", 3, `"down": "T", "up": "N"`)
	return d.Add("switches", `{"name": "W", "id": 9, "toe": "T", "normal": "N", "reverse": "R"}`)
}

// plainRing has P, Q and R in a ring, and S apart.
func plainRing(t *testing.T) *linetest.Draft {
	d := maptest.BareLine(t, "S")
	maptest.AddSection(d, "S", 1, `"track": "T"`)
	for i, name := range []string{"P", "Q", "R"} {
		maptest.AddSection(d, name, i+2, fmt.Sprintf(`"up": "%c", "down": "%c"`, "QRP"[i], "RPQ"[i]))
	}
	return d
}

func expectProperties(t *testing.T, d *linetest.Draft, want ...emap.SectionProperties) {
	t.Helper()
	_, m := builtMap(t, d)
	for i := range want {
		if got := m.Sections[i].Properties; got != want[i] {
			t.Errorf("section %d has %s, want %s", i+1, got, want[i])
		}
	}
}

func TestBalloonBits(t *testing.T) {
	d := balloonLoop(t)
	maptest.AddSection(d, "P", 4, `"down": "Q"`)
	maptest.AddSection(d, "Q", 5, `"down": "P", "up_external_id": 99`)
	expectProperties(t, d, 0x201, 0x401, 0x421, 0x901, 0x801)

	// The reverse leg meets the toe with like ends, but the toe's link names the normal leg.
	expectProperties(t, balloonLoop(t).Set("sections", "R", `{"up": "T", "down": null}`).Set("sections", "N", `{"up": null}`), 0x201, 0x101, 0x221)
}

func TestGradientAtADownBalloonBoundary(t *testing.T) {
	line := func(p, q string, rows ...string) *linetest.Draft {
		d := maptest.BareLine(t, "P")
		maptest.AddSection(d, "P", 1, `"down": "Q"`)
		maptest.AddSection(d, "Q", 2, `"down": "P"`)
		return slope(slope(d, "P", p), "Q", q).Add("gradients", rows...)
	}
	radius := func(section string, metres int) string {
		return fmt.Sprintf(`{"section": %q, "from_m": 0, "to_m": 0, "permille": 3, "vertical_radius_m": %d}`, section, metres)
	}
	for name, c := range map[string]struct {
		line *linetest.Draft
		want [2]string
	}{
		"one slope": {line("3", "-3"), [2]string{"01 00000000 00001388 03 00000000", "01 00000000 00001388 FD 00000000"}},
		"a change": {line("3", "5"), [2]string{
			"02 00000000 00000000 03 00000000  00000000 00001388 03 00000000", "02 00000000 00000000 05 00000000  00000000 00001388 05 00000000"}},
		"a radius": {line("3", "5", radius("P", 3000)), [2]string{
			"02 00000000 00000000 03 000493E0  00000000 00001388 03 00000000", "02 00000000 00000000 05 000493E0  00000000 00001388 05 00000000"}},
	} {
		built, _ := builtMap(t, c.line)
		for section, spaced := range c.want {
			want := strings.ReplaceAll(spaced, " ", "")
			if got := fmt.Sprintf("%X", sectionBytes(built, section, 623, len(want)/2)); got != want {
				t.Errorf("%s, section %d:\n got %s\nwant %s", name, section+1, got, want)
			}
		}
	}
	linetest.Expect(t, findingsOf(line("3", "3", radius("P", 3000), radius("Q", 3000))))
	linetest.Expect(t, findingsOf(line("3", "3", radius("P", 3000), radius("Q", 300))), "map-balloon-gradient /gradients/3/vertical_radius_m")
	linetest.Expect(t, findingsOf(line("3", "3", radius("P", 3000), radius("P", 4000))), "map-balloon-gradient /gradients/3/to_m")
	linetest.Expect(t, findingsOf(balloonLoop(t).Add("gradients", radius("N", 3000))), "map-balloon-gradient /gradients/3/to_m")

	full := line("3", "5").Set("gradients", "P", `{"from_m": 31}`)
	for i := range 31 {
		full.Add("gradients", fmt.Sprintf(`{"section": "P", "from_m": %d, "to_m": %d, "permille": 3}`, i, i+1))
	}
	linetest.Expect(t, findingsOf(full), "map-list-size /gradients/0/from_m")
}

func TestOverlapFlagGoesByTrainRoutes(t *testing.T) {
	for route, want := range map[string]bool{
		`"overlaps": ["O"]`: true, `"overlaps": ["none", "O"], "itc": false`: true,
		`"itc": true`: false, `"overlaps": ["O"], "kind": "shunt"`: false, `"overlaps": ["O"], "kind": "calling_on"`: false,
	} {
		_, m := builtMap(t, plainRing(t).
			Add("signals", `{"name": "Y", "id": 2, "section": "P", "offset_m": 49, "direction": "up", "kinds": ["block"]}`).
			Add("signals", `{"name": "Z", "id": 3, "section": "Q", "offset_m": 49, "direction": "up", "kinds": ["block"]}`).
			Add("overlaps", `{"name": "O", "signal": "Z", "sections": ["R"]}`).
			Add("routes", `{"name": "Y-Z", "from": "Y", "to": "Z", "sections": ["Q"], `+route+`}`))
		if m.Signals[1].Overlap || m.Signals[2].Overlap != want {
			t.Errorf("%s: got %+v", route, m.Signals)
		}
	}
}

func TestSignalInsideItsRouteIsOnTheSectionInRear(t *testing.T) {
	_, m := builtMap(t, plainRing(t).Set("signals", "X", `{"section": "Q", "offset_m": 0.5, "inside_route": true}`))
	if s := m.Signals[0]; s.Section != 2 || s.Offset != 5000 {
		t.Errorf("got %+v", s)
	}
}

func TestUnwiredAndExtraBalises(t *testing.T) {
	_, m := builtMap(t, plainRing(t).Add("balises",
		`{"name": "U", "id": 2, "section": "S", "offset_m": 1, "kind": "unwired"}`,
		`{"name": "V", "id": 3, "section": "S", "offset_m": 2, "kind": "primary", "signal": "X"}`,
		`{"name": "W", "id": 4, "section": "S", "offset_m": 3, "kind": "primary", "signal": "X", "extra": true}`))
	for i, want := range [][2]uint32{{0x100, 0}, {0x40, 1}, {0x40, 1}} {
		if b := m.Balises[i+1]; [2]uint32{uint32(b.Properties), b.Signal} != want {
			t.Errorf("got %+v, want %X", b, want)
		}
	}
}

func TestPlatformWithNoStopPointAndZCsWithNoHandover(t *testing.T) {
	data, err := os.ReadFile("testdata/no-stop-point-no-handover.json")
	if err != nil {
		t.Fatal(err)
	}
	d := linetest.Parse(t, data)
	linetest.Expect(t, findingsOf(d), "map-platform-stop /platforms/0/section", "map-no-handover /sections/2/handover_zc")

	d.Add("stop_points", `{"section": "A", "offset_m": 380, "direction": "up", "kind": "reference"}`).Set("sections", "C", `{"handover_zc": ["ZC2 up"]}`)
	linetest.Expect(t, findingsOf(d), "map-platform-stop /platforms/0/section", "map-no-handover /sections/4/handover_zc")

	d.Set("stop_points", "A", `{"kind": "service"}`).Set("balises", "VB1", `{"uses": ["stop_up"]}`).Set("sections", "E", `{"handover_zc": ["ZC1 up"]}`)
	linetest.Expect(t, findingsOf(d), "map-no-handover /sections/4/handover_zc")
	linetest.Expect(t, findingsOf(d.Set("sections", "E", `{"handover_zc": ["ZC1 down"]}`)))

	// One wrong cell makes a boundary at each of a toe's three joints.
	linetest.Expect(t, findingsOf(d.Set("sections", "B", `{"zc": "ZC2"}`)), "map-no-handover /sections/0/handover_zc")
}
