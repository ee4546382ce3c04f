package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
)

// Track R rises, with a 50 m long chain in R2 and a 20 m short chain in R3. Track F falls.
const chained = `{"line": {"id": 1, "name": "chained", "edition": 1},
 "chain_breaks": [{"track": "R", "back": "K1+050", "ahead": "K1+000"}, {"track": "R", "back": "K1+300", "ahead": "K1+320"}],
 "sections": [
	{"name": "R1", "id": 1, "track": "R", "start": "YK0+800", "end": "YK1+020", "length_m": 220, "up": "R2"},
	{"name": "R2", "id": 2, "track": "R", "start": "YK1+020", "end": "YK1+200", "down": "R1", "up": "R3"},
	{"name": "R3", "id": 3, "track": "R", "start": "YK1+200", "end": "YK1+400", "down": "R2"},
	{"name": "F1", "id": 4, "track": "F", "start": 100, "end": 0, "up": "F2"},
	{"name": "F2", "id": 5, "track": "F", "start": 0, "end": -60.004, "down": "F1"}]}`

func chainedLine(t *testing.T) draft { return linetest.Parse(t, []byte(chained)) }

func fixedAt(place string) string { return `{"name": "B", "id": 1, "kind": "fixed", ` + place + `}` }

func TestLengthsFromChainage(t *testing.T) {
	var got []string
	for _, s := range chainedLine(t).Line().Sections {
		got = append(got, s.Name+" "+s.Length.Metres())
	}
	// R2: 30 m to the break and 200 m after it. R3: 100 m and 80 m.
	if want := []string{"F1 100", "F2 60", "R1 220", "R2 230", "R3 180"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlacesByChainage(t *testing.T) {
	for typed, want := range map[string]string{
		`"track": "R", "chainage": "K0+900.255"`:                "R1 + 100.26 m (YK0+900.26)",
		`"track": "R", "chainage": "YDK1+100"`:                  "R2 + 130 m (YK1+100)",
		`"track": "R", "chainage": 1350`:                        "R3 + 130 m (YK1+350)",
		`"track": "R", "chainage": "K1+200"`:                    "R3 + 0 m (YK1+200)",
		`"track": "R", "chainage": "K1+400"`:                    "R3 + 180 m (YK1+400)",
		`"track": "R", "chainage": "K1+320"`:                    "R3 + 100 m (YK1+300)",
		`"track": "R", "chainage": "K1+010", "section": "R1"`:   "R1 + 210 m (YK1+010)",
		`"chainage": "K1+010", "section": "R2"`:                 "R2 + 40 m (YK1+010)",
		`"track": "R", "chainage": "K1+030", "offset_m": 60`:    "R2 + 60 m (YK1+030)",
		`"chainage": "K1+030", "section": "R2", "offset_m": 10`: "R2 + 10 m (YK1+030)",
		`"track": "F", "chainage": 30`:                          "F1 + 70 m (30)",
		`"track": "F", "chainage": 0`:                           "F2 + 0 m (0)",
		`"track": "F", "chainage": "-10.5"`:                     "F2 + 10.5 m (-10.5)",
	} {
		if got := chainedLine(t).Add("balises", fixedAt(typed)).Line().Balises[0].Describe(); got != want {
			t.Errorf("%s is %s, want %s", typed, got, want)
		}
	}
}

func TestChainageFaults(t *testing.T) {
	for typed, want := range map[string]string{
		`"track": "R", "chainage": "K1+310"`:                    "chainage /balises/0/chainage",
		`"track": "R", "chainage": "K1+010"`:                    "chainage /balises/0/chainage",
		`"chainage": "K1+030", "section": "R2"`:                 "chainage /balises/0/chainage",
		`"track": "F", "chainage": 30, "section": "R1"`:         "chainage /balises/0/track",
		`"track": "R", "chainage": "K2+000"`:                    "place-off-section /balises/0/chainage",
		`"chainage": "K0+900", "section": "R2"`:                 "place-off-section /balises/0/chainage",
		`"chainage": "K0+900", "section": "R1", "offset_m": 99`: "place-off-section /balises/0/chainage",
		`"track": "Q", "chainage": 30`:                          "unknown-name /balises/0/track",
		`"chainage": 30`:                                        "missing-key /balises/0/track",
		`"track": "R"`:                                          "missing-key /balises/0/chainage",
	} {
		_, findings := chainedLine(t).Add("balises", fixedAt(typed)).Read()
		linetest.Expect(t, findings, want)
	}
	for want, d := range map[string]draft{
		"length-chainage /sections/2/length_m": chainedLine(t).Set("sections", "R3", `{"length_m": 200}`),
		"chainage /sections/2/end":             chainedLine(t).Set("sections", "R3", `{"end": "K1+310"}`),
		"missing-key /sections/2/end":          chainedLine(t).Set("sections", "R3", `{"end": null}`),
		"chainage-joint /sections/3/end":       chainedLine(t).Set("sections", "F2", `{"start": -1}`),
		"chainage /chain_breaks/2/back":        chainedLine(t).Add("chain_breaks", `{"track": "R", "back": "K1+300", "ahead": "K1+330"}`),
	} {
		_, findings := d.Add("balises", fixedAt(`"track": "R", "chainage": 900`)).Read()
		linetest.Expect(t, findings, want)
	}
}

// Without its length R1 could end at either K1+020, and R2 could start at either.
func TestALongChainAtABoundaryIsNotGuessed(t *testing.T) {
	_, findings := chainedLine(t).Set("sections", "R1", `{"length_m": null}`).Read()
	linetest.Expect(t, findings, "chainage /sections/0/end", "chainage /sections/1/start")
}

func TestLengthMayDifferFromChainageByOneCentimetre(t *testing.T) {
	line := chainedLine(t).Set("sections", "R3", `{"length_m": 179.99}`).Add("balises", fixedAt(`"track": "R", "chainage": 1400`)).Line()
	if got := line.Balises[0].Offset; got != 17999 {
		t.Errorf("the end of the section is at %d", got)
	}
	_, findings := chainedLine(t).Set("sections", "R3", `{"length_m": 179.98}`).Read()
	linetest.Expect(t, findings, "length-chainage /sections/2/length_m")
}

func TestStretchesAreCutAtBoundaries(t *testing.T) {
	for typed, want := range map[string]string{
		`"track": "R", "from_chainage": 900, "to_chainage": 1350`:                   "R1 100-220, R2 0-230, R3 0-130 r",
		`"track": "R", "from_chainage": 1200, "to_chainage": 900`:                   "R1 100-220, R2 0-230 r",
		`"track": "F", "from_chainage": -20, "to_chainage": 40`:                     "F1 60-100, F2 0-20 r",
		`"track": "R", "section": "R2", "from_chainage": 1010, "to_chainage": 1250`: "R2 40-230, R3 0-50 r",
		`"section": "R2", "from_m": 5`:                                              "R2 5-230 r",
	} {
		var got []string
		for _, g := range chainedLine(t).Add("gradients", `{"permille": 1, "vertical_radius_m": 3000, `+typed+`}`).Line().Gradients {
			part := fmt.Sprintf("%s %s-%s", g.Section.Name, g.From.Metres(), g.To.Metres())
			if g.VerticalRadius > 0 {
				part += " r"
			}
			got = append(got, part)
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s gives %v, want %s", typed, got, want)
		}
	}
}

func TestASectionWithALengthNeedsNoChainage(t *testing.T) {
	for _, unmeasured := range []string{`{"length_m": 230, "end": null}`, `{"length_m": 230, "start": null, "end": null}`} {
		d := chainedLine(t).Set("sections", "R2", unmeasured).Set("sections", "R1", `{"end": 1000, "length_m": 200}`)
		_, findings := d.Read()
		linetest.Expect(t, findings)
		// But a stretch may not pass over it unseen.
		_, findings = d.Add("tunnels", `{"track": "R", "from_chainage": 900, "to_chainage": 1350}`).Read()
		linetest.Expect(t, findings, "map-row-unused /tunnels/0")
	}
}

func TestATrackTellsWhichLegASignalOnATipIsOn(t *testing.T) {
	d := chainedLine(t).Add("sections", `{"name": "side", "id": 6, "length_m": 30, "up": "R3"}`).
		Add("switches", `{"name": "1", "id": 1, "toe": "R3", "normal": "R2", "reverse": "side"}`).
		Add("signals", `{"name": "X", "id": 1, "track": "R", "chainage": 1200, "direction": "up"}`)
	if got := d.Line().Signals[0].Describe(); got != "R2 + 230 m (YK1+200)" {
		t.Errorf("got %s", got)
	}
}
