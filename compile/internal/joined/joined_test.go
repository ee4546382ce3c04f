package joined

import (
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/maptest"
	"cbtcdata/schema"
)

// lineEight is the junction's neighbour: its N2 meets the junction's A1.
func lineEight(t *testing.T) *linetest.Draft {
	d := maptest.BareLine(t, "N1").Set("line", "", `{"id": 8, "edition": 5, "connected_lines": [7]}`).Set("balises", "FB", `{"id": 2}`)
	d.Tables["controllers"] = linetest.Junction(t).Tables["controllers"]
	maptest.AddSection(d, "N1", 151519280, `"up": "N2"`)
	maptest.AddSection(d, "N2", 151519281, `"down": "N1", "up_external_id": 151453697, "zc": "ZC1", "ats": "ATS1", "handover_zc": ["ZC8 up"]`)
	return d.Remove("controllers", "CI1", "MSS1", "DSU1").
		Set("controllers", "ZC1", `{"id": 81, "dsu": null}`).Set("controllers", "ATS1", `{"id": 83}`).Set("controllers", "ZC8", `{"id": 1}`)
}

// joinedFindings checks the drafts as files named 7, 8 and 9, and puts that name in front of each pointer.
func joinedFindings(t *testing.T, drafts ...*linetest.Draft) finding.List {
	var lines []*schema.Line
	for i, d := range drafts {
		line, findings, err := schema.Read(string(rune('7'+i))+".json", d.JSON())
		if err != nil || findings.HasErrors() {
			t.Fatal(err, linetest.Show(findings))
		}
		lines = append(lines, line)
	}
	findings := Check(lines[0], lines[1:])
	for i, f := range findings {
		if findings[i].Where.Pointer = f.Where.File[:1] + f.Where.Pointer; len(f.Related) == 0 {
			t.Errorf("%s does not show the other side", f.Rule.ID)
		}
	}
	return findings
}

func TestRules(t *testing.T) {
	type draft = *linetest.Draft
	onJoint := func(seven, eight draft, rest string) {
		seven.Set("balises", "FB81", `{"offset_m": 0}`)
		eight.Add("balises", `{"name": "J", "id": 1, "section": "N2", "offset_m": 50, "kind": "fixed"`+rest+`}`)
	}
	for name, c := range map[string]struct {
		seed func(seven, eight draft)
		want string
	}{
		"as they are":        {func(_, _ draft) {}, ""},
		"one has no map":     {func(_, b draft) { b.WithoutMap() }, ""},
		"one line twice":     {func(_, b draft) { b.Set("line", "", `{"id": 7}`) }, "network-id 7/line/id"},
		"section id":         {func(_, b draft) { b.Set("sections", "N1", `{"id": 151453699}`) }, "network-id 7/sections/2/id"},
		"signal id":          {func(_, b draft) { b.Set("signals", "X", `{"id": 268894210}`) }, "network-id 7/signals/1/id"},
		"id of another kind": {func(_, b draft) { b.Set("signals", "X", `{"id": 151453699}`).Set("controllers", "ATS1", `{"id": 2}`) }, ""},
		"controller id":      {func(_, b draft) { b.Set("controllers", "ATS1", `{"id": 3}`) }, "network-id 7/controllers/2/id"},

		"link not returned":      {func(_, b draft) { b.Set("sections", "N2", `{"up_external_id": null}`) }, "network-link 8/sections/1/up_external_id"},
		"link to nothing":        {func(a, _ draft) { a.Set("sections", "A1", `{"down_external_id": 5}`) }, "network-link 7/sections/0/down_external_id"},
		"link to another":        {func(_, b draft) { b.Set("sections", "N2", `{"up_external_id": 151453698}`) }, "network-link 8/sections/1/up_external_id"},
		"second link to nothing": {func(a, _ draft) { a.Set("sections", "B6", `{"up_external_id": 5}`) }, "network-link 7/sections/7/up_external_id"},
		"link to a taken end":    {func(a, _ draft) { a.Set("sections", "B6", `{"up_external_id": 151519281}`) }, "network-link 7/sections/7/up_external_id"},
		"link to a line not given": {func(a, _ draft) {
			a.Set("sections", "B6", `{"up_external_id": 5}`).Set("line", "", `{"connected_lines": [8, 9]}`).
				Add("controllers", `{"name": "ZC9", "kind": "zc", "id": 91, "external": true}`)
		}, ""},
		"like ends meet": {func(a, b draft) {
			a.Set("sections", "B6", `{"up_external_id": 77}`)
			maptest.AddSection(b, "N3", 77, `"up_external_id": 151453704`)
		}, "network-direction 7/sections/7/up_external_id"},

		"not listed there": {func(_, b draft) { b.Set("line", "", `{"connected_lines": null}`) }, "network-connected 8/line/connected_lines"},
		"not listed here":  {func(a, _ draft) { a.Set("line", "", `{"connected_lines": [9]}`) }, "network-connected 7/line/connected_lines"},
		"no link": {func(a, b draft) {
			a.Set("sections", "A1", `{"down_external_id": null}`)
			b.Set("sections", "N2", `{"up_external_id": null}`)
		}, "network-unlinked 7/line/connected_lines"},
		"listed by one only": {func(a, b draft) {
			a.Set("sections", "A1", `{"down_external_id": null}`)
			b.Set("sections", "N2", `{"up_external_id": null}`).Set("line", "", `{"connected_lines": null}`)
		}, "network-connected 7/line/connected_lines"},

		"unknown controller": {func(a, _ draft) { a.Set("controllers", "ZC8", `{"id": 82}`) }, "network-handover 7/controllers/5/id"},
		"no handover":        {func(_, b draft) { b.Set("sections", "N2", `{"handover_zc": null}`) }, "network-handover 8/sections/1/handover_zc"},
		"handover backwards": {func(a, _ draft) { a.Set("sections", "A1", `{"handover_zc": ["ZC8 up"]}`) }, "network-handover 7/sections/0/handover_zc"},
		"ATS handover backwards": {func(a, _ draft) {
			a.Add("controllers", `{"name": "ATS8", "kind": "ats", "id": 83, "external": true}`).Set("sections", "A1", `{"handover_ats": ["ATS8 up"]}`)
		}, "network-handover 7/sections/0/handover_ats"},

		"balise id clashes":   {func(_, b draft) { b.Set("balises", "FB", `{"id": 1}`) }, "network-balise 7/balises/4/id"},
		"owner not connected": {func(a, _ draft) { a.Set("balises", "FB81", `{"line": 9}`) }, "network-balise 7/balises/4/line"},
		"owner's edition":     {func(a, _ draft) { a.Set("balises", "FB81", `{"edition": null}`) }, "network-edition 7/balises/4/edition"},
		"listed by both":      {func(a, b draft) { onJoint(a, b, "") }, ""},
		"listed differently":  {func(a, b draft) { onJoint(a, b, `, "edition": 6`) }, "network-balise 7/balises/4/edition"},
	} {
		t.Run(name, func(t *testing.T) {
			seven, eight := linetest.Junction(t), lineEight(t)
			if c.seed(seven, eight); c.want == "" {
				linetest.Expect(t, joinedFindings(t, seven, eight))
			} else {
				linetest.Expect(t, joinedFindings(t, seven, eight), c.want)
			}
		})
	}
}

func TestOtherLinesAreCheckedAgainstEachOther(t *testing.T) {
	nine := maptest.BareLine(t, "M").Set("line", "", `{"id": 9, "connected_lines": null}`).Set("signals", "X", `{"id": 9}`)
	maptest.AddSection(nine, "M", 151519280, `"track": "T"`)
	linetest.Expect(t, joinedFindings(t, linetest.Junction(t), lineEight(t), nine), "network-id 9/sections/0/id")
}
