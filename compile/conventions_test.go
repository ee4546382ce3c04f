package compile_test

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// corridor has signals A, B and C, 300 m apart and each 1 m before its counter. Each route may have a 300 m overlap.
// VA is 10 m before the first counter.
func corridor(t *testing.T) draft {
	return linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "corridor", "edition": 1},
	"sections": [
		{"name": "T1", "id": 1, "length_m": 300, "up": "T2"}, {"name": "T2", "id": 2, "length_m": 300, "down": "T1", "up": "T3"},
		{"name": "T3", "id": 3, "length_m": 300, "down": "T2", "up": "T4"}, {"name": "T4", "id": 4, "length_m": 300, "down": "T3"}],
	"signals": [
		{"name": "A", "id": 1, "section": "T1", "offset_m": 299, "direction": "up"},
		{"name": "B", "id": 2, "section": "T2", "offset_m": 299, "direction": "up"},
		{"name": "C", "id": 3, "section": "T3", "offset_m": 299, "direction": "up"}],
	"balises": [
		{"name": "VA", "id": 1, "section": "T1", "offset_m": 290, "kind": "primary", "signal": "A", "announces": true, "leu": "L"},
		{"name": "VB", "id": 2, "section": "T2", "offset_m": 290, "kind": "primary", "signal": "B"},
		{"name": "IA", "id": 3, "section": "T1", "offset_m": 10, "kind": "infill", "signal": "A"}],
	"overlaps": [{"name": "OB", "signal": "B", "sections": ["T3"]}, {"name": "OC", "signal": "C", "sections": ["T4"]}],
	"routes": [
		{"name": "A-B", "from": "A", "to": "B", "sections": ["T2"], "overlaps": ["OB", "none"]},
		{"name": "B-C", "from": "B", "to": "C", "sections": ["T3"], "overlaps": ["OC", "none"]}]}`))
}

func TestOnwardRoutesWithoutOverlap(t *testing.T) {
	d := corridor(t).Set("profile", "", `{"announced_overlap": false}`).Set("routes", "B-C", `{"overlaps": ["OC"]}`)
	linetest.Expect(t, findingsOf(d), "profile-departs /profile/announced_overlap")
	expectTelegrams(t, d, "VA", "// 1 0 1000 0", "A-B// 2 1 31000 0", "A-B//OB 3 1 61000 31000", "A-B/B-C/ 3 2 61000 0")
	expectTelegrams(t, d, "VB", "// 1 0 1000 0", "B-C//OC 3 0 61000 31000")
	d.Set("profile", "", `{"announced_overlap_bit": "authority"}`)
	expectTelegrams(t, d, "VA", "// 1 0 1000 0", "A-B// 2 1 31000 0", "A-B//OB 3 1 61000 31000", "A-B/B-C/ 2 2 61000 0")
}

func TestAnnouncingOnOneBranch(t *testing.T) {
	all := summaries(t, linetest.Junction(t), "VB01")
	want := slices.DeleteFunc(slices.Clone(all), func(s string) bool { return strings.Contains(s, "/X03-X07/") })
	if len(want) != len(all)-1 {
		t.Fatalf("the junction has %q", all)
	}
	expectTelegrams(t, linetest.Junction(t).Set("balises", "VB01", `{"announced_signals": ["X02"]}`), "VB01", want...)

	stranger := linetest.Junction(t).Set("balises", "VB01", `{"announced_signals": ["X02", "X05"]}`)
	expectOne(t, findingsOf(stranger), "balise-announces /balises/6/announced_signals", "announces X05", "X02, X03, X04")
	linetest.Expect(t, findingsOf(linetest.Junction(t).Set("balises", "VB02", `{"announced_signals": ["X05"]}`)), "balise-announces /balises/7/announced_signals")
	misrouted := linetest.Junction(t).Set("balises", "VB01", `{"announced_signals": ["X03"]}`).Set("routes", "X01-X03", `{"to": "X04"}`)
	linetest.Expect(t, findingsOf(misrouted), "route-path /routes/1/to")
}

func TestExtraPrimaryBalise(t *testing.T) {
	line := func() draft {
		return corridor(t).Add("balises", `{"name": "VA2", "id": 4, "section": "T1", "offset_m": 100, "kind": "primary", "signal": "A", "extra": true}`)
	}
	linetest.Expect(t, findingsOf(line()))
	expectTelegrams(t, line(), "VA2", "// 1 0 20000 0", "A-B// 2 0 50000 0", "A-B//OB 3 0 80000 50000")
	expectTelegrams(t, line(), "IA", "// 1 0 1000 0", "A-B// 2 0 31000 0", "A-B//OB 3 0 61000 31000")
	expectOne(t, findingsOf(line().Set("balises", "VA2", `{"extra": null}`)), "primary-twice /balises/3/signal", "set extra", "by 190 m")
	linetest.Expect(t, findingsOf(line().Set("balises", "VA", `{"extra": true}`)), "infill-primary /balises/0/extra")
	linetest.Expect(t, findingsOf(line().Set("balises", "IA", `{"extra": true}`)), "balise-extra /balises/2/extra")
	linetest.Expect(t, findingsOf(line().Set("balises", "VA2", `{"section": "T2"}`)), "primary-place /balises/3/offset_m")
	// Kept for B, this balise would send a train past A.
	expectOne(t, findingsOf(corridor(t).Set("balises", "VA", `{"signal": "B"}`)), "primary-twice /balises/0/signal", "VA stands before A")
}

func TestUnwiredBalise(t *testing.T) {
	d := corridor(t).Add("balises", `{"name": "U", "id": 4, "section": "T4", "offset_m": 100, "kind": "unwired"}`)
	linetest.Expect(t, findingsOf(d))
	made := telegramsOf(t, d, "U")
	if len(made) != 1 || made[0].Kind != schema.BaliseDefault || made[0].Fields.MCount != 252 || !made[0].Fields.Common.LEUBalise {
		t.Errorf("got %+v", made)
	}
	linetest.Expect(t, findingsOf(d.Add("custom_packets", `{"balise": "U", "kind": "city", "id": 1, "data": "AB"}`)), "balise-packet /custom_packets/0/balise")
}

func telegramsOf(t *testing.T, d draft, balise string) []compile.Telegram {
	t.Helper()
	data, findings, err := compile.Compile(d.Line())
	if err != nil || data == nil {
		t.Fatalf("no data: %v\n%s", err, linetest.Show(findings))
	}
	return slices.DeleteFunc(data.Telegrams, func(made compile.Telegram) bool { return made.Balise.Name != balise })
}
