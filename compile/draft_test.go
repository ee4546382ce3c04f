package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linetest"
)

func drafted(t *testing.T, d draft) []string {
	t.Helper()
	line, _ := d.Read()
	routes, _, err := compile.Draft(line)
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, r := range routes {
		rows = append(rows, fmt.Sprintf("%s %v %v %v %s", r.Name, r.Switches, r.Sections, r.Overlaps, r.Standing))
	}
	return rows
}

func TestDraftFindsTheJunctionsOwnTable(t *testing.T) {
	want := []string{
		"S03-S09 [P03 (P01)] [1DG G1] [] same",
		"X01-X02 [P01] [1DG G3] [{[P05] [5DG] 50 m} {[(P05)] [5DG] 35 m}] same",
		"X01-X03 [(P01) P03] [1DG G7] [{[P07] [7DG] 75 m}] same",
		"X01-X04 [(P01) (P03)] [1DG G13] [{[] [G15] 45 m}] same",
		"X02-X05 [P05] [5DG G5] [] same",
		"X02-X07 [(P05) (P07)] [5DG 7DG G11] [] same",
		"X03-X07 [P07] [7DG G11] [] same",
	}
	if got := drafted(t, linetest.Junction(t)); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestDraftSaysHowTheTableDiffers(t *testing.T) {
	d := linetest.Junction(t).Remove("routes", "X03-X07", "X02-X05").Set("routes", "X01-X04", `{"switches": ["P01"]}`).
		Add("routes", `{"name": "long", "from": "X01", "to": "X05", "switches": ["P01", "P05"], "sections": ["1DG", "G3", "5DG", "G5"]}`)
	var got []string
	for _, row := range drafted(t, d) {
		if words := strings.Fields(row); !strings.HasSuffix(row, "same") {
			got = append(got, words[0]+" "+words[len(words)-1])
		}
	}
	if want := []string{"X01-X04 differs", "X02-X05 within", "X03-X07 missing", "long table-only"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// Forty loops in a row, with no signal among them, give 2^40 paths.
func TestDraftRefusesTooManyPaths(t *testing.T) {
	d := linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "loops", "edition": 1}, "sections": [{"name": "T0", "id": 1, "length_m": 10}],
		"signals": [{"name": "X", "id": 1, "section": "T0", "offset_m": 5, "direction": "up"},
			{"name": "Y", "id": 2, "section": "T40", "offset_m": 5, "direction": "up"}]}`))
	for i := range 40 {
		d.Set("sections", fmt.Sprint("T", i), fmt.Sprintf(`{"up": "N%d"}`, i)).Add("sections",
			fmt.Sprintf(`{"name": "N%d", "id": 1%[1]d1, "length_m": 10, "down": "T%[1]d", "up": "T%d"}`, i, i+1),
			fmt.Sprintf(`{"name": "R%d", "id": 1%[1]d2, "length_m": 10, "down": "T%[1]d", "up": "T%d"}`, i, i+1),
			fmt.Sprintf(`{"name": "T%[2]d", "id": 1%[1]d3, "length_m": 10, "down": "N%[1]d"}`, i, i+1)).Add("switches",
			fmt.Sprintf(`{"name": "F%d", "id": 1%[1]d1, "toe": "T%[1]d", "normal": "N%[1]d", "reverse": "R%[1]d"}`, i),
			fmt.Sprintf(`{"name": "B%d", "id": 1%[1]d2, "toe": "T%d", "normal": "N%[1]d", "reverse": "R%[1]d"}`, i, i+1))
	}
	_, findings, err := compile.Draft(d.Line())
	if err == nil || !strings.Contains(err.Error(), "limit of 1000") || findings.HasErrors() {
		t.Errorf("got %v\n%s", err, linetest.Show(findings))
	}
}
