package verify_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

func built(t testing.TB, data []byte) *build.Result {
	t.Helper()
	result, err := build.FromBytes("line.json", data)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// unlabelled is a build's telegrams as a vendor might deliver them: user bits, with masks and inputs but no states.
func unlabelled(t testing.TB, data []byte) (*schema.Line, []verify.Delivered) {
	t.Helper()
	result := built(t, data)
	if result.Findings.HasErrors() {
		t.Fatal(linetest.Show(result.Findings))
	}
	var rows []verify.Delivered
	for i, compiled := range result.Data.Telegrams {
		var inputs []string
		for _, input := range compiled.Inputs {
			inputs = append(inputs, input.String())
		}
		beside := &verify.Beside{}
		if compiled.Mask != "" {
			beside = &verify.Beside{Mask: compiled.Mask, Inputs: strings.Join(inputs, "; ")}
		}
		rows = append(rows, verify.Delivered{User: &compiled.User, Where: finding.Place{File: "leu.csv", Line: i + 1}, Beside: beside})
	}
	return result.Line, rows
}

func TestGeneratedLinesUnderEachConvention(t *testing.T) {
	for name, c := range map[string]linegen.Conventions{
		"no announced overlap": {NoAnnouncedOverlap: true}, "some branches": {SomeBranches: true}, "extra": {ExtraPrimaries: true},
		"unwired": {Unwired: true}, "inside routes": {InsideRoutes: true},
		"all": {NoAnnouncedOverlap: true, SomeBranches: true, ExtraPrimaries: true, Unwired: true, InsideRoutes: true},
	} {
		t.Run(name, func(t *testing.T) {
			differing := 0
			for seed := range uint64(8) {
				line, rows := unlabelled(t, linegen.Random(seed).With(c).JSON())
				result := verify.Telegrams(line, rows, verify.Options{})
				if linetest.Expect(t, result.Findings); len(result.NoLEUTable) > 0 {
					t.Errorf("seed %d: %s has no table", seed, result.NoLEUTable[0].Name)
				}
				without := linetest.Parse(t, linegen.Random(seed).JSON()).Line()
				if verify.Telegrams(without, rows, verify.Options{}).Findings.HasErrors() {
					differing++
				}
			}
			if differing == 0 && !c.InsideRoutes {
				t.Error("every line passes without the convention too")
			}
		})
	}
}

func TestEveryMaskOfTheJunctionMatters(t *testing.T) {
	for _, profile := range []string{"{}", linetest.OtherProfile} {
		line, rows := unlabelled(t, linetest.Junction(t).Set("profile", "", profile).JSON())
		with := func(masks map[int]string) finding.List {
			changed := slices.Clone(rows)
			for i, mask := range masks {
				changed[i].Beside = &verify.Beside{Mask: mask, Inputs: rows[i].Beside.Inputs}
			}
			return verify.Telegrams(line, changed, verify.Options{}).Findings
		}
		var swaps, flips int
		for i, row := range rows {
			mask := row.Beside.Mask
			for j, other := range rows[:i] {
				if theirs := other.Beside.Mask; mask != "" && theirs != "" && mask != theirs {
					if swaps++; !with(map[int]string{i: theirs, j: mask}).HasErrors() {
						t.Errorf("rows %d and %d pass with their masks swapped", j+1, i+1)
					}
				}
			}
			for at, value := range mask {
				if value == 'X' {
					continue
				}
				if flips++; !slices.Contains(with(map[int]string{i: mask[:at] + string('0'+'1'-value) + mask[at+1:]}).IDs(), "leu-unsafe") {
					t.Errorf("row %d passes with input %d of %s inverted", i+1, at+1, mask)
				}
				if !with(map[int]string{i: mask[:at] + "X" + mask[at+1:]}).Fail(true) {
					t.Errorf("row %d passes with input %d of %s ignored", i+1, at+1, mask)
				}
			}
		}
		if t.Logf("%d swaps, and %d characters each inverted and made X", swaps, flips); swaps == 0 || flips == 0 {
			t.Error("the junction has no masks")
		}
	}
}

func TestALineErrorLeavesTheOtherBalisesJudged(t *testing.T) {
	_, rows := unlabelled(t, linetest.Junction(t).JSON())
	for name, c := range map[string]struct{ table, row, edit, unjudged string }{
		"a balise's place":   {"balises", "VB03", `{"section": "nowhere"}`, "VB03"},
		"a primary's place":  {"balises", "VB01", `{"offset_m": "far"}`, "IB01 VB01"},
		"a fixed one's id":   {"balises", "FB01", `{"id": "one"}`, "FB01"},
		"a route's sections": {"routes", "S03-S09", `{"sections": ["1DG"]}`, "VB04"},
		"an onward route":    {"routes", "X03-X07", `{"switches": ["P99"]}`, "VB01 VB03"},
		"the map's data":     {"platforms", "", "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			draft := linetest.Junction(t)
			if c.row == "" {
				draft.Tables[c.table][0]["doors"] = json.RawMessage(`"above"`)
			} else {
				draft.Set(c.table, c.row, c.edit)
			}
			broken := built(t, draft.JSON())
			short := slices.DeleteFunc(slices.Clone(rows), func(d verify.Delivered) bool { return d.Where.Line == 2 })
			result := verify.TelegramsDespite(broken.Line, broken.Findings, short, verify.Options{})
			linetest.Expect(t, result.Findings, "telegram-missing /balises/1/name")
			var names []string
			for _, b := range result.Unjudged {
				names = append(names, b.Name)
			}
			if got := strings.Join(names, " "); got != c.unjudged || !broken.Findings.HasErrors() {
				t.Errorf("unjudged: %q, after\n%s", got, linetest.Show(broken.Findings))
			}
			for _, r := range result.Readings[:len(short)] {
				if r.Right == r.Unjudged {
					t.Errorf("%s: right %v, unjudged %v", r.Delivered.Where, r.Right, r.Unjudged)
				}
			}
		})
	}
}

// spoil changes one cell of a draft, to a value from its own column or to one that cannot be read.
func spoil(draft *linetest.Draft, random *rand.Rand, tables []string, unreadable bool) (pointer string) {
	table := tables[random.IntN(len(tables))]
	rows := draft.Tables[table]
	if len(rows) == 0 {
		return ""
	}
	i, other := random.IntN(len(rows)), rows[random.IntN(len(rows))]
	keys := slices.Sorted(maps.Keys(other))
	key := keys[random.IntN(len(keys))]
	if rows[i][key] = other[key]; unreadable {
		rows[i][key] = json.RawMessage([]string{`"?"`, `null`, `["?"]`}[random.IntN(3)])
	}
	return fmt.Sprintf("/%s/%d/%s", table, i, key)
}

// The telegrams are right for the line before the slip, so where an error points at the slip, no telegram may be blamed for it.
func TestNoTelegramIsBlamedForALineError(t *testing.T) {
	_, rows := unlabelled(t, linetest.Junction(t).JSON())
	tables := []string{"sections", "switches", "signals", "balises", "buffer_stops", "routes", "overlaps", "custom_packets"}
	random, partly := rand.New(rand.NewPCG(3, 4)), 0
	for i := range spoilings {
		draft := linetest.Junction(t)
		slip := spoil(draft, random, tables, i%2 == 0)
		broken := built(t, draft.JSON())
		if !broken.Findings.HasErrors() {
			continue
		}
		result := verify.TelegramsDespite(broken.Line, broken.Findings, rows, verify.Options{})
		if len(result.Findings) > 0 && slices.ContainsFunc(broken.Findings.Errors(), func(f finding.Finding) bool { return f.Where.Pointer == slip }) {
			t.Errorf("%s gives\n%s\nand then\n%s", slip, linetest.Show(broken.Findings.Errors()), linetest.Show(result.Findings[:1]))
		}
		if len(result.Unjudged) < len(broken.Line.Balises) {
			partly++
		}
	}
	if partly < spoilings/4 {
		t.Errorf("only %d lines were judged in part", partly)
	}
}

const spoilings = 150

// A slip in a plan is the user's, and never to be called a fault in the cutting.
func TestNoSlipInAPlanIsBlamedOnTheCut(t *testing.T) {
	random, whole := rand.New(rand.NewPCG(5, 6)), 0
	for i := range uint64(spoilings) {
		plan := examples.JunctionPlan()
		if i%2 == 0 {
			plan = linegen.Random(i).Drawable().Plan(i)
		}
		draft := linetest.Parse(t, plan)
		slip := spoil(draft, random, []string{"tracks", "switches", "axle_counters", "detection_sections", "chain_breaks", "signals", "balises"}, false)
		line, _ := draft.Read()
		if findings := verify.Plan(line); len(findings) > 0 {
			t.Errorf("plan %d: %s gives\n%s", i, slip, linetest.Show(findings))
		}
		if line.Whole() {
			whole++
		}
	}
	if whole < spoilings/10 {
		t.Errorf("only %d plans were measured", whole)
	}
}

// BenchmarkBuildsOwnData verifies what a build does: every telegram shaped and labelled, each red and proceed one again with its mask, and the map.
func BenchmarkBuildsOwnData(b *testing.B) {
	result := built(b, linegen.Metro(linegen.Options{Stations: 30, Pieces: 4}))
	var rows []verify.Delivered
	for _, r := range result.Readings {
		masked := r.Delivered
		r.Delivered.Beside = nil
		if rows = append(rows, r.Delivered); masked.Beside.Mask != "" {
			rows = append(rows, masked)
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		verdict := verify.Telegrams(result.Line, rows, verify.Options{})
		if findings := verify.Map(result.Line, "emap.bin", result.File("emap.bin"), verdict.Readings); len(findings)+len(verdict.Findings) > 0 {
			b.Fatal(linetest.Show(append(findings, verdict.Findings...)))
		}
	}
	b.ReportMetric(float64(len(rows)), "rows")
}
