package build

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

// plainLine has long sections and no switch, so that a place or a length can be wrong and still fit.
const plainLine = `{"line": {"id": 1, "name": "plain", "edition": 1},
"sections": [
	{"name": "T1", "id": 1, "detection": "1G", "length_m": 420, "up": "T2"},
	{"name": "T2", "id": 2, "detection": "2G", "length_m": 430, "down": "T1", "up": "T3"},
	{"name": "T3", "id": 3, "detection": "3G", "length_m": 450, "down": "T2", "up": "T4"},
	{"name": "T4", "id": 4, "detection": "4G", "length_m": 460, "down": "T3", "up": "T5"},
	{"name": "T5", "id": 5, "detection": "5G", "length_m": 470, "down": "T4", "up": "T6"},
	{"name": "T6", "id": 6, "detection": "6G", "length_m": 480, "down": "T5", "up": "T7"},
	{"name": "T7", "id": 7, "detection": "7G", "length_m": 490, "down": "T6"}],
"signals": [
	{"name": "X1", "id": 1, "section": "T1", "offset_m": 417, "direction": "up"},
	{"name": "X3", "id": 2, "section": "T3", "offset_m": 447, "direction": "up"},
	{"name": "X5", "id": 3, "section": "T5", "offset_m": 467, "direction": "up"},
	{"name": "S6", "id": 4, "section": "T6", "offset_m": 3, "direction": "down"},
	{"name": "S3", "id": 5, "section": "T3", "offset_m": 2, "direction": "down"}],
"balises": [
	{"name": "I1", "id": 1, "section": "T1", "offset_m": 25, "kind": "infill", "signal": "X1"},
	{"name": "V1", "id": 2, "section": "T1", "offset_m": 396, "kind": "primary", "signal": "X1", "announces": true},
	{"name": "V3", "id": 3, "section": "T3", "offset_m": 425, "kind": "primary", "signal": "X3"},
	{"name": "V6", "id": 4, "section": "T6", "offset_m": 24, "kind": "primary", "signal": "S6"}],
"overlaps": [
	{"name": "O3", "signal": "X3", "sections": ["4G"], "length_m": 60},
	{"name": "O5", "signal": "X5", "sections": ["6G"]}],
"routes": [
	{"name": "X1-X3", "from": "X1", "to": "X3", "sections": ["2G", "3G"], "overlaps": ["O3"]},
	{"name": "X3-X5", "from": "X3", "to": "X5", "sections": ["4G", "5G"], "overlaps": ["O5"]},
	{"name": "S6-S3", "from": "S6", "to": "S3", "sections": ["5G", "4G", "3G"]}]}`

// edit puts JSON values into cells of one row; "null" clears one.
type edit struct {
	table string
	row   int
	cells map[string]string
}

func (e edit) String() string { return fmt.Sprintf("/%s/%d %v", e.table, e.row, e.cells) }

// apply makes the edit, and returns the function that takes it back.
func (e edit) apply(d *linetest.Draft) (undo func()) {
	typed := d.Tables[e.table][e.row]
	row := maps.Clone(typed)
	for key, value := range e.cells {
		setCell(row, key, []byte(value))
	}
	d.Tables[e.table][e.row] = row
	return func() { d.Tables[e.table][e.row] = typed }
}

func cellOf(row linetest.Row, key string) string {
	if row[key] == nil {
		return "null"
	}
	return string(row[key])
}

// layoutSlips lists the slips that people make in the layout's four tables, one cell or one swapped pair at a time.
func layoutSlips(d *linetest.Draft) (slips []edit) {
	for _, table := range []string{"sections", "switches", "signals", "balises"} {
		rows, keys := d.Tables[table], map[string]bool{}
		for _, row := range rows {
			for key := range row {
				keys[key] = true
			}
		}
		for i, row := range rows {
			for _, key := range slices.Sorted(maps.Keys(keys)) {
				values := mistyped(d, row, key)
				for _, beside := range rows[max(i-1, 0):min(i+2, len(rows))] {
					values = append(values, cellOf(beside, key))
				}
				slices.Sort(values)
				for _, value := range slices.Compact(values) {
					if value != cellOf(row, key) {
						slips = append(slips, edit{table, i, map[string]string{key: value}})
					}
				}
			}
			for _, pair := range [][2]string{{"up", "down"}, {"normal", "reverse"}} {
				if a, b := cellOf(row, pair[0]), cellOf(row, pair[1]); a != b {
					slips = append(slips, edit{table, i, map[string]string{pair[0]: b, pair[1]: a}})
				}
			}
		}
	}
	return slips
}

// mistyped returns a cell left blank, with two digits swapped, ten times out, the other way, or with a neighbour's name.
func mistyped(d *linetest.Draft, row linetest.Row, key string) []string {
	typed := cellOf(row, key)
	values := []string{"null"}
	isDigit := func(b byte) bool { return b >= '0' && b <= '9' }
	for i := 1; i < len(typed) && key != "id"; i++ {
		if swapped := typed[:i-1] + typed[i:i+1] + typed[i-1:i] + typed[i+1:]; isDigit(typed[i-1]) && isDigit(typed[i]) {
			values = append(values, strings.TrimPrefix(swapped, "0"))
		}
	}
	if number, err := decimal.NewFromString(typed); err == nil {
		values = append(values, number.Shift(1).String(), number.Shift(-1).Round(2).String())
		if key == "offset_m" {
			values = append(values, decimal.RequireFromString(cellOf(sectionRow(d, row["section"]), "length_m")).Sub(number).String())
		}
	}
	switch key {
	case "direction":
		values = append(values, `"up"`, `"down"`)
	case "kind":
		values = append(values, `"fixed"`, `"primary"`, `"infill"`)
	case "announces":
		values = append(values, "true")
	case "up", "down", "toe", "normal", "reverse", "section":
		values = append(values, cellOf(sectionRow(d, row[key]), "up"), cellOf(sectionRow(d, row[key]), "down"))
	case "detection":
		values = append(values, cellOf(sectionRow(d, row["up"]), key), cellOf(sectionRow(d, row["down"]), key))
	}
	return slices.DeleteFunc(values, func(value string) bool { return !json.Valid([]byte(value)) })
}

func sectionRow(d *linetest.Draft, name json.RawMessage) linetest.Row {
	for _, row := range d.Tables["sections"] {
		if bytes.Equal(row["name"], name) {
			return row
		}
	}
	return nil
}

// authorities has the D_DIS of each state of a line. Rows go by their place in the file, so that a new name changes nothing.
type authorities map[stateRows]schema.Cm

type stateRows struct{ balise, route, next, overlap string }

func authoritiesOf(result *Result) authorities {
	all := authorities{}
	for _, made := range result.Data.Telegrams {
		if made.Kind != schema.Red && made.Kind != schema.Proceed {
			continue
		}
		state := stateRows{balise: made.Balise.At("").Pointer}
		if made.Route != nil {
			state.route = made.Route.At("").Pointer
		}
		if made.NextRoute != nil {
			state.next = made.NextRoute.At("").Pointer
		}
		if made.Overlap != nil {
			state.overlap = made.Overlap.At("").Pointer
		}
		all[state] = schema.Cm(made.Fields.Common.Distance)
	}
	return all
}

// beyond is the most by which an authority is longer than the right one. A state that the right line does not
// have is held against the balise's longest for that route, or else against its red.
func (got authorities) beyond(right authorities) (most schema.Cm) {
	for state, distance := range got {
		allowed, known := right[state]
		for other, distance := range right {
			if !known && other.balise == state.balise && (other.route == state.route || other.route == "") {
				allowed = max(allowed, distance)
			}
		}
		most = max(most, distance-allowed)
	}
	return most
}

// slipCount is what becomes of the slips in a line's layout.
type slipCount struct {
	refused  int
	harmless int // no authority is longer
	warned   int // one is longer, and the line passes with a warning
	silent   int // one is longer, and the line passes even under --strict
	advised  int // ways of obeying the messages that end in a line that passes
	longer   int // those of advised in which an authority is longer
}

func (n slipCount) String() string {
	return fmt.Sprintf("%d slips: %d refused, %d lengthen no authority, %d lengthen one with a warning, %d lengthen one silently; "+
		"%d mends as advised pass, of which %d lengthen an authority",
		n.refused+n.harmless+n.warned+n.silent, n.refused, n.harmless, n.warned, n.silent, n.advised, n.longer)
}

// buildDraft builds a line that may have errors, but on which compiler and verifier must agree.
func buildDraft(t *testing.T, d *linetest.Draft) *Result {
	t.Helper()
	result, err := FromBytes("line.json", d.JSON())
	if err != nil {
		t.Fatal(err)
	}
	if slices.Contains(result.Findings.IDs(), "self-check") {
		t.Fatalf("compiler and verifier disagree:\n%s\n%s", linetest.Show(result.Findings), d.JSON())
	}
	return result
}

// countLayoutSlips makes each slip, and obeys the messages on those that are refused. A full survey of the right line
// must refuse each one that passes with a longer authority.
func countLayoutSlips(t *testing.T, d *linetest.Draft) (n slipCount) {
	built := mustBuild(t, d.JSON())
	right, survey := authoritiesOf(built), mustFailSurvey(t, built.Line)
	for _, slip := range layoutSlips(d) {
		undo := slip.apply(d)
		switch result := buildDraft(t, d); {
		case result.Findings.HasErrors():
			n.refused++
			n.obeyAll(t, d, result, right, slip.String())
		case authoritiesOf(result).beyond(right) == 0:
			n.harmless++
		case result.Findings.Count(rule.Warning) > 0:
			n.warned++
			survey(result.Line, slip.String())
		default:
			n.silent++
			survey(result.Line, slip.String())
		}
		undo()
	}
	return n
}

// obeyAll follows the advice on a refused line in every way, and fails if an authority grows by more than was said.
func (n *slipCount) obeyAll(t *testing.T, d *linetest.Draft, refused *Result, right authorities, slip string) {
	obey(t, d, refused, obeyed{}, func(mended *Result, how obeyed) {
		n.advised++
		if gain := authoritiesOf(mended).beyond(right); gain > 0 {
			if n.longer++; gain > how.said {
				t.Errorf("%s: the advice lengthens an authority by %s, and speaks of %s:\n%s", slip, gain, how.said, strings.Join(how.messages, "\n"))
			}
		}
	})
}

// withoutMapData leaves out what only the map reads, and so no authority depends on.
func withoutMapData(d *linetest.Draft) *linetest.Draft {
	kept := []string{"line", "profile", "sections", "switches", "signals", "balises", "buffer_stops", "routes", "overlaps", "custom_packets"}
	maps.DeleteFunc(d.WithoutMap().Tables, func(table string, _ []linetest.Row) bool { return !slices.Contains(kept, table) })
	for _, row := range slices.Concat(d.Tables["sections"], d.Tables["signals"], d.Tables["balises"]) {
		for _, key := range []string{"zc", "ci", "ats", "running", "handover_zc", "handover_ats", "uses", "kinds", "destination", "accuracy_m"} {
			delete(row, key)
		}
	}
	return d
}

// slipLines are the lines on which slips are counted.
func slipLines(t *testing.T) map[string]*linetest.Draft {
	return map[string]*linetest.Draft{"junction": withoutMapData(linetest.Junction(t)), "plain": linetest.Parse(t, []byte(plainLine))}
}

func TestEveryCellOfTheLayout(t *testing.T) {
	for name := range slipLines(t) {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name == "junction" {
				t.Skip("makes a thousand slips")
			}
			t.Parallel()
			n := countLayoutSlips(t, slipLines(t)[name])
			t.Log(n)
			if n.refused == 0 || n.silent == 0 || n.longer == 0 || n.advised == n.longer {
				t.Error("the slips did not reach every outcome")
			}
		})
	}
}
