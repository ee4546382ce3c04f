package build

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

func namesIn(d *linetest.Draft, table, key string) []string {
	var names []string
	for _, row := range d.Tables[table] {
		if name := string(row[key]); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// listSlips returns a list with each entry dropped, each replaced by each other word, and each other word added.
func listSlips(cell json.RawMessage, words []string) []string {
	var entries []json.RawMessage
	_ = json.Unmarshal(cell, &entries) // an absent cell is an empty list
	var slips []string
	spell := func(list []json.RawMessage) {
		spelt, _ := json.Marshal(list)
		slips = append(slips, string(spelt))
	}
	for i := range entries {
		spell(slices.Delete(slices.Clone(entries), i, i+1))
	}
	for _, word := range words {
		if slices.ContainsFunc(entries, func(e json.RawMessage) bool { return string(e) == word }) {
			continue
		}
		spell(append(slices.Clone(entries), []byte(word)))
		for i := range entries {
			spell(slices.Replace(slices.Clone(entries), i, i+1, []byte(word)))
		}
	}
	return slips
}

func cellSlips(d *linetest.Draft, key string, cell json.RawMessage) []string {
	switch key {
	case "switches":
		words := []string{`"P05/P07"`, `"(P05/P07)"`}
		for _, name := range namesIn(d, "switches", "name") {
			bare := strings.Trim(name, `"`)
			words = append(words, name, `"(`+bare+`)"`, `"[`+bare+`]"`)
		}
		return listSlips(cell, words)
	case "sections":
		return listSlips(cell, namesIn(d, "sections", "detection"))
	case "overlaps":
		return listSlips(cell, append(namesIn(d, "overlaps", "name"), `"none"`))
	case "from", "to", "signal":
		return append(namesIn(d, "signals", "name"), "null")
	case "name":
		return []string{`"renamed"`, `"X01-X02"`, `"O2N"`, "null"}
	case "length_m":
		return []string{"0.01", "30", "49.99", "50.01", "60", "70", "500", "null"}
	case "aspect":
		return []string{`"green"`, `"yellow"`, "null"}
	}
	return []string{"true", "false"}
}

// contents returns the telegrams without their names and counters: what a train can tell apart.
func contents(t *testing.T, result *Result) []string {
	var all []string
	for _, made := range result.Data.Telegrams {
		made.Fields.MCount = 0
		user, err := telegram.Encode(made.Fields)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, user.String())
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Each slip in the interlocking table is an error, or is caught against the right telegrams, or changes none.
func TestEveryCellOfTheInterlockingTable(t *testing.T) {
	t.Parallel()
	junction := func() *linetest.Draft { return withoutMapData(linetest.Junction(t)) }
	original := mustBuild(t, junction().JSON())
	delivered, _, err := delivery.Read("telegrams.csv", linetest.Expected(t, "telegrams.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for i := range delivered.Telegrams {
		delivered.Telegrams[i].Label = nil
	}
	var refused, caught, harmless int
	var mends slipCount
	right := authoritiesOf(original)
	d := junction()
	for table, keys := range map[string][]string{
		"routes":   {"name", "from", "to", "switches", "sections", "overlaps", "aspect", "itc"},
		"overlaps": {"name", "signal", "sections", "switches", "length_m"},
	} {
		for _, row := range d.Tables[table] {
			for _, key := range keys {
				typed := row[key]
				for _, slip := range cellSlips(d, key, typed) {
					if bytes.Equal([]byte(slip), typed) || slip == "null" && typed == nil {
						continue
					}
					setCell(row, key, []byte(slip))
					switch result, err := FromBytes("line.json", d.JSON()); {
					case err != nil:
						t.Fatal(err)
					case slices.Contains(result.Findings.IDs(), "self-check"):
						t.Errorf("%s %s = %s: compiler and verifier disagree:\n%s", row["name"], key, slip, linetest.Show(result.Findings))
					case result.Findings.HasErrors():
						refused++
						mends.obeyAll(t, d, result, right, fmt.Sprintf("%s %s = %s", row["name"], key, slip))
					case verify.Telegrams(result.Line, delivered.Telegrams, verify.Options{}).Findings.HasErrors():
						caught++
					case slices.Equal(contents(t, result), contents(t, original)):
						harmless++
					default:
						t.Errorf("%s %s = %s changes telegrams unseen", row["name"], key, slip)
					}
				}
				setCell(row, key, typed)
			}
		}
	}
	t.Logf("%d slips: %d refused, %d caught by verify, %d change no telegram", refused+caught+harmless, refused, caught, harmless)
	t.Logf("%d mends as advised pass, of which %d lengthen an authority", mends.advised, mends.longer)
	if refused == 0 || caught == 0 {
		t.Error("the slips did not reach both checks")
	}
}

func setCell(row linetest.Row, key string, value []byte) {
	if row[key] = value; value == nil || string(value) == "null" {
		delete(row, key)
	}
}

// A compiler that is one centimetre out, in one telegram or one map byte, must get nothing written.
func TestNothingIsKeptWhenTheVerifierDisagrees(t *testing.T) {
	for name, spoil := range map[string]func(*compile.Data){
		"telegram": func(data *compile.Data) {
			made := &data.Telegrams[slices.IndexFunc(data.Telegrams, func(t compile.Telegram) bool { return t.Kind == schema.Proceed })]
			made.Fields.Common.Distance++
			made.User, _ = telegram.Encode(made.Fields)
			made.Shaped, _ = airgap.Shape(made.User)
		},
		"shaping": func(data *compile.Data) { data.Telegrams[0].Shaped[5] ^= 1 },
		"dropped": func(data *compile.Data) { data.Telegrams = data.Telegrams[1:] },
		"map":     func(data *compile.Data) { data.Map.Bytes[100]++ },
	} {
		line := linetest.Junction(t).Line()
		data, _, err := compile.Compile(line)
		if err != nil {
			t.Fatal(err)
		}
		spoil(data)
		result := &Result{Line: line}
		if err := result.accept(data); err != nil {
			t.Fatal(err)
		}
		if result.Files != nil || !slices.Contains(result.Findings.IDs(), "self-check") {
			t.Errorf("%s: %d files, findings %v", name, len(result.Files), result.Findings.IDs())
		}
	}
}

func TestNamesStayTextInTheCSV(t *testing.T) {
	for name, want := range map[string]string{"=1+1": "'=1+1", "'@x": "''@x", `a,"b"`: `a,"b"`, "甲": "甲"} {
		table := mustBuild(t, linetest.Junction(t).Set("balises", "FB81", fmt.Sprintf(`{"name": %q}`, name)).JSON()).File(manifest.Telegrams)
		if !slices.ContainsFunc(linetest.Records(t, table), func(row map[string]string) bool { return row["balise"] == want }) {
			t.Errorf("no row for %s", want)
		}
		if hasMark := bytes.HasPrefix(table, []byte("\ufeff")); hasMark != (name == "甲") {
			t.Errorf("%s: byte-order mark %v", name, hasMark)
		}
	}
}

func TestWaivers(t *testing.T) {
	waived := func(waiver string) []string {
		d := linetest.Junction(t).Set("routes", "X01-X03", `{"aspect": "green"}`).Set("routes", "X01-X04", `{"aspect": "green"}`).Add("waivers", waiver)
		var reasons []string
		for _, f := range Check(d.Read()) {
			reasons = append(reasons, f.Rule.ID+":"+f.Waiver)
		}
		return reasons
	}
	for waiver, want := range map[string][]string{
		`{"rule": "aspect-green", "reason": "r"}`:                      {"aspect-green:r", "aspect-green:r"},
		`{"rule": "aspect-green", "reason": "r", "object": "X01-X04"}`: {"aspect-green:", "aspect-green:r"},
		`{"rule": "detection-split", "reason": "r"}`:                   {"aspect-green:", "aspect-green:", "unused-waiver:"},
	} {
		if got := waived(waiver); !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", waiver, got, want)
		}
	}
}
