package change_test

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/change"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

func expectNoChange(t *testing.T, r *change.Report) {
	t.Helper()
	if !r.Same() || len(r.Input)+len(r.Telegrams)+len(r.LEUs)+len(r.Findings) > 0 {
		t.Errorf("want no change, got input %q, telegrams %q and records %q", inputChanges(r), telegrams(r), records(r))
	}
}

func TestReorderingIsNoChange(t *testing.T) {
	reversed := linetest.Junction(t).Set("signals", "X01", `{"kinds": ["switch_protection", "entry"]}`)
	for _, rows := range reversed.Tables {
		slices.Reverse(rows)
	}
	expectNoChange(t, edited(t, reversed))
	for seed := range uint64(10) {
		layout := linegen.Random(seed)
		expectNoChange(t, compareLines(t, layout.JSON(), layout.Shuffled(seed).JSON()))
	}
}

func TestConvertingIsNoChange(t *testing.T) {
	workbook, _, err := schema.Convert("line.json", examples.Junction(), schema.ChineseWorkbook)
	if err != nil {
		t.Fatal(err)
	}
	expectNoChange(t, compare(t, sideOf(t, junction(t)), sideOf(t, compiled(t, "line.xlsx", workbook))))
}

func TestChainageAgainstOffsetsIsNoChange(t *testing.T) {
	expectNoChange(t, compareLines(t, linegen.Metro(linegen.Options{Stations: 3}), linegen.Metro(linegen.Options{Stations: 3, Chainage: true})))
}

func TestOtherSpellingsAreNoChange(t *testing.T) {
	expectNoChange(t, edited(t, linetest.Junction(t).
		Set("routes", "X02-X07", `{"switches": ["(P07)/(P05)"], "overlaps": ["none"], "itc": true}`).
		Set("speed_limits", "B6", `{"from_m": 0, "to_m": 800.001}`).Set("profile", "", `{"q_dir": "nominal"}`)))
}

func TestChainageIsComparedWhenBothHaveIt(t *testing.T) {
	chained := func(end, ahead string) []byte {
		return noMap(t).Set("sections", "B6", `{"track": "R", "start": "K1+000", "end": "`+end+`"}`).
			Add("chain_breaks", `{"track": "R", "back": "K1+100", "ahead": "`+ahead+`"}`).JSON()
	}
	r := compareLines(t, chained("K1+810", "K1+110"), chained("K1+820", "K1+120"))
	expect(t, "tables", each(r.Input, func(row change.Row) string { return row.Table.En + " " + row.Fields[0].Label.En }), "sections end", "chain_breaks ahead")
}

func TestRowsWithNoName(t *testing.T) {
	draft := linetest.Junction(t).Set("stop_points", "B3", `{"offset_m": 149}`).Set("profile", "", `{"q_dir": "both"}`).
		Add("neutral_zones", `{"section": "B6", "from_m": 1, "to_m": 9}`)
	expect(t, "input", inputChanges(edited(t, draft)),
		"changed profile; q_dir: nominal → both", "changed stop_points B3; place: B3 + 148 m → B3 + 149 m", "added neutral_zones B6")
}

// A table that the comparison left out would hide a change to the input.
func TestEveryTableIsCompared(t *testing.T) {
	chained := func() *linetest.Draft {
		return linetest.Junction(t).Set("sections", "B6", `{"track": "R", "start": "K1+000", "end": "K1+810"}`).
			Add("chain_breaks", `{"track": "R", "back": "K1+100", "ahead": "K1+110"}`).Add("waivers", `{"rule": "balise-edition", "reason": "Test."}`).
			Set("balises", "VB03", `{"leu": "L9"}`).Add("leu_inputs", `{"leu": "L9", "number": 1, "kind": "signal", "object": "X03"}`).
			Add("assumptions", `{"topic": "line.id", "statement_en": "The id is a placeholder."}`)
	}
	noted := chained()
	for table := range noted.Tables {
		noted.Set(table, "", `{"note": "seen"}`)
	}
	var properties struct{ Properties map[string]json.RawMessage }
	if err := json.Unmarshal(schema.JSONSchema(), &properties); err != nil {
		t.Fatal(err)
	}
	// A plan's tables are compared as the sections that are cut from them, and what a source held is no part of the line.
	apart := []string{"format", "tracks", "axle_counters", "detection_sections", "section_ids", "imported"}
	want := slices.DeleteFunc(slices.Sorted(maps.Keys(properties.Properties)), func(key string) bool { return slices.Contains(apart, key) || strings.HasPrefix(key, "$") })
	got := each(compareLines(t, chained().JSON(), noted.JSON()).Input, func(row change.Row) string { return row.Table.En })
	expect(t, "tables", slices.Sorted(slices.Values(got)), want...)
}

func TestMovingACounterShowsAsThatAndItsConsequencesAlone(t *testing.T) {
	moved := linetest.Parse(t, examples.JunctionPlan()).Set("axle_counters", "JZ1", `{"chainage": "K10+801"}`).JSON()
	before := compiled(t, "plan.json", examples.JunctionPlan())
	for _, side := range []*change.Side{sideOf(t, before), opened(t, written(t, before))} {
		r := compare(t, side, sideOf(t, compiled(t, "plan.json", moved)))
		expect(t, "input", inputChanges(r),
			"changed axle_counters JZ1; place: 正线 K10+800 → 正线 K10+801",
			"changed sections G1; length_m: 800 → 801; end: K10+800 → K10+801",
			"changed sections JZ1-P01; length_m: 12 → 11; start: K10+800 → K10+801")
		expect(t, "balises", r.Reprogram(), "IB01", "VB01")
	}
}
