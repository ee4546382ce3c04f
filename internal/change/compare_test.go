package change_test

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/change"
	"cbtcdata/internal/linetest"
)

func TestMovingAPrimaryBalise(t *testing.T) {
	r := edited(t, linetest.Junction(t).Set("balises", "VB01", `{"offset_m": 171.25}`))
	expect(t, "input", inputChanges(r), "changed balises VB01; place: A2 + 170.25 m → A2 + 171.25 m")
	expect(t, "balises", actions(r), "IB01: only its LEU (LEU1)", "VB01: only its LEU (LEU1)")
	expect(t, "LEUs", r.LEUs, "LEU1")
	expect(t, "records", records(r), "changed balises VB01; offset_cm: 17025 → 17125")
	// ATS1 states its check word, so that stays.
	expect(t, "check words", each(r.CheckWords, func(w change.CheckWord) string { return w.Name }), "ZC1", "CI1")
	linetest.Expect(t, r.Findings, "map-version /line/map_version", "balise-edition /balises/6/edition")

	if len(r.Telegrams) != 13 {
		t.Errorf("%d telegrams changed, want the 8 red and proceed ones of VB01 and the 5 of IB01", len(r.Telegrams))
	}
	for _, telegram := range r.Telegrams {
		for _, f := range telegram.Fields {
			if telegram.Longer || !strings.HasPrefix(f.Label.En, "d_dis") || *f.OldNumber-*f.NewNumber != 100 {
				t.Errorf("%s: %s, want only distances 1 m shorter", telegram.State.Text().En, f.Text().En)
			}
		}
	}
	if r.Same() || r.Input[0].Where.Pointer != "/balises/6/offset_m" {
		t.Errorf("Same is %v, and the change is at %s", r.Same(), r.Input[0].Where)
	}
}

// noMap is the junction without its map, for tests of telegrams alone.
func noMap(t *testing.T) *linetest.Draft { return linetest.Junction(t).WithoutMap() }

func editedWithoutMap(t *testing.T, draft *linetest.Draft) *change.Report {
	t.Helper()
	return compareLines(t, noMap(t).JSON(), draft.JSON())
}

func TestALongerOverlapIsMarked(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).Set("overlaps", "O3", `{"length_m": 55}`))
	expect(t, "telegrams", telegrams(r),
		"changed IB01 proceed X01-X03 + O3 LONGER; d_dis: 306.75 m → 311.75 m",
		"changed VB01 proceed X01-X03 + O3 LONGER; d_dis: 306.75 m → 311.75 m")
	if verdict := r.Verdict().En; !strings.Contains(verdict, "Longer authorities: 2") {
		t.Error(verdict)
	}
}

func TestCountersAreListedApart(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).Set("routes", "X02-X05", `{"itc": false}`))
	expect(t, "input", inputChanges(r), "changed routes X02-X05; itc: true → false")
	expect(t, "telegrams of VB02", slices.DeleteFunc(telegrams(r), func(s string) bool { return !strings.Contains(s, "VB02") }),
		"removed VB02 proceed X02-X05", "counter-only VB02 proceed X02-X07; m_mcount: 3 → 2")
	expect(t, "reprogram", r.Reprogram(), "VB01", "VB02")
	if j := r.JSON(); len(j.Telegrams) != 2 || len(j.Counters) != len(r.Telegrams)-2 {
		t.Errorf("JSON has %d telegrams and %d counters", len(j.Telegrams), len(j.Counters))
	}
}

func TestMemoryOrLEU(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).
		Set("balises", "FB01", `{"edition": 1}`).Set("balises", "VB02", `{"q_dir": "both"}`).Remove("balises", "FB02", "IB01").
		Set("custom_packets", "", `{"data": "FFF"}`).
		Add("balises", `{"name": "FB09", "id": 9, "section": "B6", "offset_m": 9, "kind": "fixed"}`))
	expect(t, "balises", actions(r),
		"FB01: its own memory", "FB02: removed: take it off the track", "FB09: added: its own memory",
		"IB01: removed: take it off the track and out of its LEU (LEU1)",
		"VB02: its own memory and its LEU (LEU1)", "VB03: only its LEU (LEU2)")
	expect(t, "LEUs", r.LEUs, "LEU1", "LEU2")
}

func TestNamesAndNotesAreNotData(t *testing.T) {
	renamed := examples.Junction()
	for _, names := range [][2]string{{"VB03", "=VB3"}, {"B3", "B33"}, {"P03", "P3"}, {"O4", "O44"}, {"X03-X07", "X03-X7"}, {"LEU2", "LEU9"}, {"X04", "X4"}} {
		for _, form := range []string{`"%s"`, `"(%s)"`} {
			renamed = []byte(strings.ReplaceAll(string(renamed), strings.Replace(form, "%s", names[0], 1), strings.Replace(form, "%s", names[1], 1)))
		}
	}
	r := edited(t, linetest.Parse(t, renamed).Set("signals", "X01", `{"note": "moved\nlast year"}`))
	expect(t, "input", inputChanges(r),
		"renamed sections B33 B3", "renamed switches P3 P03", "changed signals X01; note: (none) → moved\nlast year", "renamed signals X4 X04",
		"changed balises =VB3 VB03; leu: LEU2 → LEU9", "changed balises VB04; leu: LEU2 → LEU9",
		"renamed overlaps O44 O4", "renamed routes X03-X7 X03-X07")
	if !r.Same() || r.Reprogram() == nil || len(r.LEUs)+len(r.Findings) > 0 {
		t.Errorf("want the same data, got:\n%+v", r)
	}
	if !slices.Contains(telegrams(r), "renamed =VB3 proceed X03-X7") {
		t.Errorf("the renamed telegram is not among %q", telegrams(r))
	}
}

func TestARenamedRouteCanMoveCounters(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).Set("routes", "X02-X05", `{"name": "X02-X09"}`))
	expect(t, "reprogram", r.Reprogram(), "VB01", "VB02")
	for _, telegram := range r.Telegrams {
		if telegram.Kind != change.CounterOnly {
			t.Errorf("%s is %s", telegram.State.Text().En, telegram.Kind)
		}
	}
}

func TestBalisesThatSwapIDsAreBothReprogrammed(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).Set("balises", "FB01", `{"id": 2}`).Set("balises", "FB02", `{"id": 1}`))
	expect(t, "telegrams", telegrams(r), "changed FB01 fixed; nid_bg: 1 → 2", "changed FB02 fixed; nid_bg: 2 → 1")
}

func TestABaliseMovedToAnotherLEU(t *testing.T) {
	r := editedWithoutMap(t, noMap(t).Set("balises", "VB02", `{"leu": "LEU2"}`))
	expect(t, "LEUs", r.LEUs, "LEU1", "LEU2")
	expect(t, "reprogram", r.Reprogram())
}

func TestVersionDiscipline(t *testing.T) {
	slower := func() *linetest.Draft { return linetest.Junction(t).Set("speed_limits", "B6", `{"speed_kmh": 55}`) }
	moved := func() *linetest.Draft {
		return linetest.Junction(t).Set("line", "", `{"map_version": "1.0.3"}`).Set("balises", "FB04", `{"offset_m": 401}`)
	}
	for name, c := range map[string]struct {
		draft *linetest.Draft
		want  []string
	}{
		"version kept":         {slower(), []string{"map-version /line/map_version"}},
		"version fell":         {slower().Set("line", "", `{"map_version": "0.9.9"}`), []string{"map-version /line/map_version"}},
		"version rose":         {slower().Set("line", "", `{"map_version": "1.0.10"}`), nil},
		"a higher part rose":   {slower().Set("line", "", `{"map_version": "1.1.0"}`), nil},
		"only the CRC variant": {linetest.Junction(t).Set("profile", "", `{"map_crc": "bzip2"}`), []string{"map-version /line/map_version"}},
		"only telegrams":       {linetest.Junction(t).Set("overlaps", "O3", `{"length_m": 45}`), nil},
		"edition kept":         {moved(), []string{"balise-edition /balises/3/edition"}},
		"edition changed":      {moved().Set("balises", "FB04", `{"edition": 260}`), nil},
		"the map dropped":      {linetest.Junction(t).WithoutMap(), nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := edited(t, c.draft)
			linetest.Expect(t, r.Findings, c.want...)
			if r.Same() {
				t.Error("the data is called the same")
			}
		})
	}
	r := edited(t, moved().Add("waivers", `{"rule": "balise-edition", "object": "FB04", "reason": "Not yet in service."}`))
	if len(r.Findings) != 1 || r.Findings[0].Waiver == "" {
		t.Errorf("want one waived finding, got %+v", r.Findings)
	}
}

func TestMapRecords(t *testing.T) {
	r := edited(t, linetest.Junction(t).
		Set("line", "", `{"map_version": "2.0.0"}`).Set("speed_limits", "A1", `{"speed_kmh": 75}`).
		Set("platforms", "B3", `{"station": "新站"}`).Remove("balises", "FB04").Set("controllers", "ATS1", `{"map_check": 5, "mask_a": "255.255.0.0"}`))
	expect(t, "records", records(r),
		"changed line; version: 1.0.2 → 2.0.0",
		"changed sections A1; speeds[0].speed_kmh: 80 → 75",
		"changed sections B3; platform.station: 示例站 → 新站",
		`changed sections B6; balises: [{"line":7,"id":4}] → (none)`,
		"removed balises FB04",
		"changed ats ATS1; network.mask_a: 255.255.255.0 → 255.255.0.0")
	if last := r.CheckWords[len(r.CheckWords)-1]; last != (change.CheckWord{Kind: "ats", ID: 3, Name: "ATS1", Old: 538446096, New: 5}) {
		t.Errorf("the ATS check word is %+v", last)
	}
}

func TestAListInAMapRecordReadsInChinese(t *testing.T) {
	r := edited(t, linetest.Junction(t).Remove("balises", "FB03"))
	want := "应答器：线路编号 7，编号 3；线路编号 7，编号 2050 → 线路编号 7，编号 2050"
	if got := r.Map[0].Fields[0].Text().Zh; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
