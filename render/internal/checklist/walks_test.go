package checklist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/schema"
)

func english(t *testing.T, draft *linetest.Draft) *plan {
	t.Helper()
	in := inputOf(t, draft.JSON())
	in.Language = paper.English
	return must(newPlan(in))
}

func briefs(cases []*testCase) string { return strings.Join(paper.Strings(cases, brief), "\n") }

// The checklist has its ends of authority from the compiler. The verifier finds its own, by driving the bits.
func TestEndsOfAuthorityAreWhereTheVerifierDrives(t *testing.T) {
	lines := [][]byte{linetest.Junction(t).JSON(), linetest.Junction(t).Set("profile", "", linetest.OtherProfile).JSON(), linegen.Metro(linegen.Options{Stations: 4})}
	for seed := range uint64(25) {
		lines = append(lines, linegen.Random(seed).JSON())
	}
	compared := 0
	for n, line := range lines {
		result := compiled(t, "line.json", line)
		p := must(newPlan(inputFrom(result)))
		printed := map[string][]string{}
		for _, c := range p.walked("Ends of authority") {
			if c.applies() {
				printed[c.walked.names[1]] = c.expected
			}
		}
		for _, r := range result.Readings {
			if r.Found == nil || r.State.Balise.Kind != schema.Primary || r.State.NextRoute != nil {
				continue
			}
			w := p.words.in(baliseArea(r.State.Balise))
			want := fmt.Sprintf("%s, D_DIS %s → %s", w.setting(r.State), r.Found.Length, w.place(r.Found.End))
			if r.State.Kind == schema.Red {
				want = "红灯 red" + strings.Replace(" "+want, " , ", ", ", 1)
			}
			if compared++; !slices.Contains(printed[r.State.Balise.Name], want) {
				t.Errorf("line %d: the verifier drives %q, and the checklist has %q", n, want, printed[r.State.Balise.Name])
			}
		}
	}
	if compared < 200 {
		t.Errorf("only %d ends were compared", compared)
	}
}

func TestPlatformsSettingBackLinksAndVersions(t *testing.T) {
	p := english(t, linetest.Junction(t))
	for title, want := range map[string]string{
		"Signals that a platform closes":            "Signals into it: X01 Signals out of it: X02",
		"Setting back":                              "Distance allowed: 5 m Speed allowed: 5 km/h",
		"Sections that link train and interlocking": "B3 | Section id: 151453701 (0x09070005) Interlocking: CI1, CI ID",
		"Switching map versions":                    "A train that does not hold 1.0.2 disconnects",
	} {
		pdftest.Expect(t, briefs(p.walked(title)), want)
	}
	// Both ways out of C3 have a signal. B2 has none of its own, and the first beyond it is 157 m on.
	for section, want := range map[string]string{"C3": "into it: X01 Signals out of it: S03, X03", "B2": "out of it: none", "B5": "out of it: none"} {
		draft := linetest.Junction(t).WithoutMap().Set("platforms", "B3", fmt.Sprintf(`{"section": %q}`, section))
		pdftest.Expect(t, briefs(english(t, draft).walked("Signals that a platform closes")), want)
	}
}

func TestCallingOnAndShuntingRoutes(t *testing.T) {
	for kind, rows := range map[string]string{"calling_on": "X01-Y", "shunt": "X01-D"} {
		p := english(t, linetest.Junction(t).Add("routes", fmt.Sprintf(
			`{"name": %q, "kind": %q, "from": "X01", "to": "X02", "switches": ["P01"], "sections": ["1DG", "G3"]}`, rows, kind)))
		pdftest.Expect(t, briefs(p.walked("Routes")), rows+" "+kind+" | Signals: X01 → X02 Its balises stay at red.")
		pdftest.ExpectNot(t, briefs(slices.Concat(p.areas[0].cases(), p.walked("Loss of a switch"), p.walked("Ends of authority"))), rows)
	}
}

func setups(p *plan) string {
	return strings.Join(paper.Strings(p.areas[0].cases(), func(c *testCase) string {
		return c.telegram.Text().En + ": " + c.setup.En + " " + strings.Join(c.settings, " ") + "|"
	}), "\n")
}

func TestVendorsConventions(t *testing.T) {
	p := english(t, linetest.Junction(t).WithoutMap().Set("profile", "", `{"announced_overlap": false}`).
		Set("balises", "VB01", `{"announced_signals": ["X02"]}`).
		Add("balises", `{"name": "VB12", "id": 90, "section": "B3", "offset_m": 100, "kind": "primary", "signal": "X02", "extra": true, "leu": "LEU1"}`).
		Add("balises", `{"name": "UB1", "id": 91, "section": "B6", "offset_m": 100, "kind": "unwired"}`))
	pdftest.Expect(t, setups(p), "UB1 balise-default: It has no LEU: just read it.", "Set route X01-X03. Signal X03 is not announced", "Set route X01-X02. Keep X02 at red.")
	pdftest.Expect(t, briefs(p.walked("Ends of authority")), "X02 VB02 | red, D_DIS 8 m → B3 + 160 m", "X02 VB12 | red, D_DIS 60 m → B3 + 160 m")
	pdftest.Expect(t, briefs(p.walked("Loss of a switch")), "send red: VB02, VB12")
	pdftest.ExpectNot(t, briefs(p.matrixCases(siteCase)), "UB1")
	pdftest.Expect(t, pdftest.Text(t, must(p.checklist()), "-raw"), "UB1 unwired", "VB12 extra primary", "Announces only: X02", "announced_overlap")
}

func TestEachTelegramHasItsMaskAndInputs(t *testing.T) {
	p := english(t, linetest.Junction(t))
	pdftest.Expect(t, setups(p), "VB04 red: Put signal S03 at red. Mask: 0")
	text := pdftest.Text(t, must(p.checklist()), "-raw")
	pdftest.Expect(t, text, "LEU inputs, as proposed by cbtcdata: signal X01; signal X02; signal X03; normal P01; reverse P01")
	if got := strings.Count(text, "Mask: "); got != 20 { // 35 telegrams, less 5 fixed and 10 defaults
		t.Errorf("the checklist has %d masks", got)
	}
}

func TestARouteWithNoExitSignalOnALineWithNoIDs(t *testing.T) {
	draft := linetest.Junction(t).WithoutMap().Remove("signals", "X05").Set("routes", "X02-X05", `{"to": null}`).Set("balises", "VB02", `{"announces": true}`)
	for _, table := range []string{"sections", "signals", "buffer_stops"} {
		for _, row := range draft.Tables[table] {
			delete(row, "id")
		}
	}
	p := english(t, draft)
	pdftest.Expect(t, briefs(p.walked("Routes")), "X02-X05 | Signals: X02 → buffer stop")
	pdftest.Expect(t, setups(p), "VB02 proceed X02-X05: Set route X02-X05. Switches")
	linetest.Expect(t, reportOn(must(Documents(p.Input))[1].Data).Findings)
}

func TestWhatAnImportDerivedOrAssumedIsNotClaimed(t *testing.T) {
	p := english(t, linetest.Junction(t).Set("routes", "X01-X02", `{"switches_derived": true}`).
		Add("assumptions", `{"topic": "line.id", "statement_en": "The id 7 is a placeholder.", "statement_zh": "线路编号 7 为占位值。"}`).
		Add("assumptions", `{"topic": "balises.signal", "object": "VB01", "confirmed": true, "statement_en": "VB01 serves X01.", "statement_zh": "VB01 属于 X01。"}`))
	files := must(Documents(p.Input))
	const derived = "The switches of 1 of 7 routes and 0 of 4 overlaps were derived from the layout"
	checklist := pdftest.Text(t, files[0].Data, "-raw")
	pdftest.Expect(t, checklist, derived, "not checked where derived", "P01 (derived)", "Open assumptions 1, made by the import")
	pdftest.ExpectNot(t, checklist, "against the layout and the interlocking table", "VB01 serves X01")
	if n := strings.Count(checklist, "The id 7 is a placeholder."); n != 1 {
		t.Errorf("the open assumption is listed %d times", n)
	}
	pdftest.Expect(t, pdftest.Text(t, reportOn(files[1].Data).PDF, "-raw"), derived, "The id 7 is a placeholder.", "线路编号 7 为占位值。")
}

func TestTheDefaultSpeedIsACaseInEachArea(t *testing.T) {
	draft := linetest.Junction(t).Set("line", "", `{"default_speed_kmh": 33}`).Remove("speed_limits", "C6").Remove("speed_limits", "D3").Remove("speed_limits", "B6")
	rows := english(t, draft.Set("sections", "C6", `{"area": "East"}`)).walked("Speed limits")
	if got := briefs(rows); strings.Count(got, "33 km/h") != 2 {
		t.Errorf("the cases are:\n%s", got)
	}
}
