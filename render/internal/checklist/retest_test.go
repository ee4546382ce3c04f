package checklist

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/internal/change"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
)

func since(t *testing.T, before, after []byte) Input {
	t.Helper()
	older, newer := compiled(t, "old.json", before), compiled(t, "new.json", after)
	in := inputFrom(newer)
	in.Since = change.Compare(must(change.FromBuild("old.json", older)), must(change.FromBuild("new.json", newer)))
	return in
}

// expectRetests holds the list to retest against the two full lists: it must have every case that reads differently now.
func expectRetests(t *testing.T, before, after []byte) *plan {
	t.Helper()
	content := func(c *testCase) string {
		if c.telegram != nil {
			return c.telegram.User.String()
		}
		return strings.Join(c.expected, "\n")
	}
	was := map[string]string{}
	for _, c := range must(newPlan(inputOf(t, before))).allCases() {
		was[c.id] = content(c)
	}
	retest := must(newPlan(since(t, before, after)))
	remasked := func(c *testCase) bool {
		return slices.ContainsFunc(retest.Since.LEUTables, func(table change.LEUTable) bool { return table.Balise == c.object })
	}
	listed := paper.Strings(retest.allCases(), func(c *testCase) string { return c.id })
	for _, c := range must(newPlan(inputOf(t, after))).allCases() {
		old, existed := was[c.id]
		changed, isListed := old != content(c), slices.Contains(listed, c.id)
		// A site case may only have moved to another telegram, and a new id may only be a new name.
		if existed && changed && !isListed && c.applies() && c.identity[0] != siteCase || c.telegram != nil && !changed && isListed && !remasked(c) {
			t.Errorf("%s: listed is %t; it was %q and is %q", retest.title(c).En, isListed, old, content(c))
		}
	}
	return retest
}

func TestRetestAfterMovingABalise(t *testing.T) {
	p := expectRetests(t, linetest.Junction(t).JSON(), linetest.Junction(t).Set("balises", "VB01", `{"offset_m": 169.25}`).JSON())
	balises := paper.Strings(p.areas[0].tracks[0].balises, func(b baliseCases) string { return b.Name })
	if diff := cmp.Diff([]string{"IB01", "VB01"}, balises); diff != "" {
		t.Error(diff)
	}
	walks := paper.Strings(p.walks, func(w walk) string { return w.title.En })
	if diff := cmp.Diff([]string{"Loss of a switch", "Ends of authority", "Map version", "Map check words"}, walks); diff != "" {
		t.Error(diff)
	}

	files := must(Documents(p.Input))
	if len(files) != 4 || files[3].Name != "change-impact.pdf" {
		t.Fatalf("got %d files", len(files))
	}
	checklist := pdftest.Text(t, files[0].Data, "-raw")
	if got, want := len(printedTelegrams(checklist)), len(p.areas[0].cases()); got != want || want != 13 {
		t.Errorf("the checklist has %d telegrams and the plan %d", got, want)
	}
	pdftest.Expect(t, checklist, "Retest checklist", "CBTC-IF-BALISE-MSG-ITC-1 ", "The change touches no case")
	impact := pdftest.Text(t, files[3].Data, "-raw")
	pdftest.Expect(t, impact, "变更影响分析", "IB01", "LEU1", "299.75 m → 300.75 m", "授权变长", "ZC1", p.Since.Old.Telegrams, p.Since.Findings[0].Message.Zh)
	pdftest.ExpectNot(t, impact, "VB03", "old.json", "new.json", "%!")
	linetest.Expect(t, reportOn(files[1].Data).Findings)
}

func TestRetestOfMapRows(t *testing.T) {
	edit := func(table string, row int, key, value string) *linetest.Draft {
		draft := linetest.Junction(t)
		draft.Tables[table][row][key] = json.RawMessage(value)
		return draft
	}
	for want, draft := range map[string]*linetest.Draft{
		"Speed limits":      edit("speed_limits", 1, "speed_kmh", "55"),
		"Platforms":         edit("platforms", 0, "emergency_ids", "[7]"),
		"Stop points":       edit("stop_points", 0, "offset_m", "147"),
		"Wheel calibration": edit("balises", 1, "offset_m", "42"),
	} {
		p := expectRetests(t, linetest.Junction(t).JSON(), draft.JSON())
		if len(p.areas) != 0 || p.walks[0].title.En != want || len(p.walks[0].cases) != 1 {
			t.Errorf("want one row of %s, got %q", want, p.titles(p.allCases()))
		}
	}
	expectRetests(t, linetest.Junction(t).JSON(), linetest.Junction(t).Remove("balises", "FB03").JSON())
	expectRetests(t, linetest.Junction(t).JSON(), edit("line", 0, "stop_window_m", "0.25").JSON())
}

func TestRetestOnAnotherLEU(t *testing.T) {
	p := must(newPlan(since(t, linetest.Junction(t).JSON(), linetest.Junction(t).Set("balises", "VB04", `{"leu": "LEU3"}`).JSON())))
	if cases := p.areas[0].cases(); len(cases) != 4 || cases[0].object != "VB04" {
		t.Errorf("got %q", p.titles(cases))
	}
}

func TestRetestAfterRewiring(t *testing.T) {
	wired := func(first, second string) []byte {
		draft := linetest.Junction(t).Set("balises", "VB04", `{"leu": "LEU3"}`)
		return draft.Add("leu_inputs", `{"leu": "LEU3", "number": 1, `+first+`}`).Add("leu_inputs", `{"leu": "LEU3", "number": 2, `+second+`}`).JSON()
	}
	signal, lie := `"kind": "signal", "object": "S03"`, `"kind": "normal", "object": "P03"`
	p := must(newPlan(since(t, wired(signal, lie), wired(lie, signal))))
	if got := p.titles(p.areas[0].cases()); !slices.Equal(got, []string{"VB04 red", "VB04 proceed S03-S09"}) {
		t.Errorf("got %q", got)
	}
	pdftest.Expect(t, setups(p), "Mask: X0", "Mask: 11")
	pdftest.Expect(t, pdftest.Text(t, must(p.impact()), "-raw"), "0X → X0")
}

func TestRetestOverRandomEdits(t *testing.T) {
	for seed := range uint64(30) {
		layout := linegen.Random(seed)
		edited, edit := layout.Edited(seed)
		if strings.HasPrefix(edit, "name of") {
			continue // cases then read differently, and need no retest
		}
		t.Run(edit, func(t *testing.T) { expectRetests(t, layout.JSON(), edited.JSON()) })
	}
}

func TestNothingToRetest(t *testing.T) {
	in := since(t, linetest.Junction(t).JSON(), linetest.Junction(t).Set("routes", "X01-X02", `{"note": "checked"}`).JSON())
	if p := must(newPlan(in)); len(p.allCases()) > 0 {
		t.Errorf("got %q", p.titles(p.allCases()))
	}
	files := must(Documents(in))
	linetest.Expect(t, reportOn(files[1].Data).Findings)
	pdftest.Expect(t, pdftest.Text(t, files[3].Data), "Nothing needs reprogramming")
}
