package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// expectTable wants a balise's inputs, and then each state with its mask.
func expectTable(t *testing.T, d draft, balise string, want ...string) {
	t.Helper()
	var got []string
	for _, made := range telegramsOf(t, d, balise) {
		if made.Kind == schema.Red && got == nil {
			got = []string{fmt.Sprint(made.Inputs)}
		}
		if route, next, overlap := made.Names(); made.Mask != "" {
			got = append(got, fmt.Sprintf("%s %s/%s/%s", made.Mask, route, next, overlap))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// wired states an LEU's inputs, each written "signal X01".
func wired(d draft, leu string, inputs ...string) draft {
	for i, input := range inputs {
		kind, object, _ := strings.Cut(input, " ")
		d.Add("leu_inputs", fmt.Sprintf(`{"leu": %q, "number": %d, "kind": %q, "object": %q}`, leu, i+1, kind, object))
	}
	return d
}

func TestChosenInputsOfTheJunction(t *testing.T) {
	expectTable(t, linetest.Junction(t), "VB01",
		"[signal X01 signal X02 signal X03 normal P01 reverse P01 normal P03 reverse P03 normal P05 reverse P05]",
		"0XXXXXXXX //",
		"10X10XX10 X01-X02//O2N",
		"10X10XX01 X01-X02//O2R",
		"11X10XX10 X01-X02/X02-X05/",
		"11X10XX01 X01-X02/X02-X07/",
		"1X0011010 X01-X03//O3",
		"1X1011010 X01-X03/X03-X07/",
		"1XX0101XX X01-X04//O4")
	expectTable(t, linetest.Junction(t), "VB03", "[signal X03]", "0 //", "1 X03-X07//")
}

func TestOverlapInputsUnderEachProfile(t *testing.T) {
	with := func(profile string) draft { return corridor(t).Set("profile", "", profile) }
	expectTable(t, with(`{}`), "VA", "[signal A signal B overlap OB overlap OC]",
		"0XXX //", "100X A-B//", "101X A-B//OB", "11X0 A-B/B-C/", "11X1 A-B/B-C/OC")
	expectTable(t, with(`{"red_distance": "overlap_end"}`), "VB", "[signal B overlap OB overlap OC]",
		"00X //", "01X //OB", "1X0 B-C//", "1X1 B-C//OC")

	// Where one telegram stands for every overlap, it must be sent whichever is locked.
	stated := func(profile string) draft {
		d := with(profile).Set("balises", "IA", `{"leu": "L"}`).Set("balises", "VB", `{"leu": "L"}`)
		return wired(d, "L", "overlap OC", "overlap OB", "signal B", "signal A", "route B-C")
	}
	const inputs = "[overlap OC overlap OB signal B signal A route B-C]"
	expectTable(t, stated(`{}`), "VB", inputs, "XX0XX //", "0X1X1 B-C//", "1X1X1 B-C//OC")
	expectTable(t, stated(`{"infill_overlap": false}`), "IA", inputs, "XXX0X //", "XXX1X A-B//")
	expectTable(t, stated(`{"announced_overlap": false}`), "VA", inputs, "XXX0X //", "X001X A-B//", "X101X A-B//OB", "XX111 A-B/B-C/")
}

const longRoute = `{"name": "A-C", "from": "A", "to": "C", "sections": ["T2", "T3"]}`

func TestRouteInputsOnlyWhereSwitchesCannotTell(t *testing.T) {
	line := func() draft { return corridor(t).Set("routes", "A-B", `{"overlaps": null}`).Add("routes", longRoute) }
	expectTable(t, line(), "IA", "[signal A route A-B route A-C]", "0XX //", "110 A-B//", "101 A-C//")
	// The short route has no telegram, but clears the signal: the long one's must not be sent then. The other way round is safe.
	expectTable(t, line().Set("routes", "A-B", `{"itc": false}`), "IA", "[signal A route A-C]", "0X //", "11 A-C//")
	expectTable(t, line().Set("routes", "A-C", `{"itc": false}`), "IA", "[signal A]", "0 //", "1 A-B//")

	stated := wired(line().Set("routes", "A-B", `{"itc": false}`).Remove("overlaps", "OB"), "L", "signal A")
	expectOne(t, findingsOf(stated), "leu-other-route /balises/0/leu", "no input route A-C")
}

func TestWiringThatLacksAnInput(t *testing.T) {
	all := []string{"signal X01", "signal X02", "signal X03", "normal P01", "reverse P03", "reverse P05"}
	linetest.Expect(t, findingsOf(wired(linetest.Junction(t), "LEU1", all...)))
	for i, input := range all {
		findings := findingsOf(wired(linetest.Junction(t), "LEU1", slices.Delete(slices.Clone(all), i, i+1)...))
		if ids := findings.IDs(); len(ids) != 1 || ids[0] != "leu-ambiguous" || !strings.Contains(findings[0].Message.En, input) {
			t.Errorf("without %s:\n%s", input, linetest.Show(findings))
		}
	}
	expectOne(t, findingsOf(wired(corridor(t), "L", "signal A", "signal B", "overlap OB")), "leu-ambiguous /balises/0/leu", "no input overlap OC")
	linetest.Expect(t, findingsOf(wired(corridor(t), "L", "signal A", "signal B", "overlap OB", "overlap OD")), "unknown-name /leu_inputs/3/object")
}

func TestRowsThatHoldOneTelegramMayShareAPattern(t *testing.T) {
	d := corridor(t).Set("balises", "VA", `{"announces": false}`).Add("overlaps", `{"name": "OB2", "signal": "B", "sections": ["T3"]}`).
		Set("routes", "A-B", `{"overlaps": ["OB", "OB2"]}`)
	linetest.Expect(t, findingsOf(wired(d, "L", "signal A")), "leu-ambiguous /balises/0/leu")
	linetest.Expect(t, findingsOf(d.Set("profile", "", `{"m_mcount": 255}`)))
}

// P05 keeps the onward route apart from the overlap, so the masks are exclusive with no word of X02.
func TestWiringThatIgnoresTheAnnouncedSignal(t *testing.T) {
	d := linetest.Junction(t).Set("routes", "X01-X02", `{"overlaps": ["O2N"]}`).Remove("routes", "X02-X05").
		Set("balises", "VB01", `{"announced_signals": ["X02"], "leu": "L"}`)
	expectOne(t, errorsOf(wired(d, "L", "signal X01", "normal P01", "normal P03", "normal P05")), "leu-unsafe /balises/6/leu", "no input signal X02")
}

// The profiles of generated lines vary. This compares the masks as written, and so does not rest on the compiler's own proof.
func TestChosenMasksAreExclusiveAndSafe(t *testing.T) {
	pairs := 0
	for seed := range uint64(40) {
		d := linetest.Parse(t, linegen.Random(seed).JSON()).Set("profile", "", fmt.Sprintf(`{"announced_overlap": %v}`, seed%2 == 0))
		data, findings, err := compile.Compile(d.Line())
		if err != nil || data == nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, linetest.Show(findings))
		}
		rows := slices.DeleteFunc(data.Telegrams, func(made compile.Telegram) bool { return made.Kind != schema.Red && made.Kind != schema.Proceed })
		for i, a := range rows {
			if a.Inputs[0].Signal != a.Balise.Signal || len(a.Mask) != len(a.Inputs) || (a.Mask[0] == '1') != (a.Kind == schema.Proceed) {
				t.Errorf("seed %d: %s has %s for %v", seed, a.Text().En, a.Mask, a.Inputs)
			}
			for j := i + 1; j < len(rows) && rows[j].Balise == a.Balise; j++ {
				if pairs++; !exclusive(a.Mask, rows[j].Mask) {
					t.Errorf("seed %d: %s and %s have %s and %s", seed, a.Text().En, rows[j].Text().En, a.Mask, rows[j].Mask)
				}
			}
		}
	}
	if pairs < 1000 {
		t.Errorf("only %d pairs of rows", pairs)
	}
}

func exclusive(a, b string) bool {
	for i := range a {
		if a[i] != b[i] && a[i] != 'X' && b[i] != 'X' {
			return true
		}
	}
	return false
}
