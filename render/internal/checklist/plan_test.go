package checklist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/render/internal/record"
)

// brief writes a case without ids: "VB01 X01-X02 + O2N | D_DIS = 29975 (299.75 m)".
func brief(c *testCase) string {
	if !c.applies() {
		return c.excuse.En
	}
	object, _, _ := strings.Cut(c.object, " (T-")
	return object + " | " + strings.Join(c.expected, "\n")
}

// The expected values are from the junction's telegrams.csv.
func TestMatrixPicks(t *testing.T) {
	plans := map[bool]*plan{
		false: planOf(t, linetest.Junction(t)),
		true:  planOf(t, linetest.Junction(t).Set("profile", "", linetest.OtherProfile)),
	}
	for _, test := range []struct {
		otherProfile bool
		number       int
		key, want    string
	}{
		{false, 2, "locate", "FB02: A1 + 41 m"},
		{false, 10, "leu-default", "IB01 | C_CI_LEU = 1, C_LEU_BALISE = 0"},
		{false, 10, "balise-default", "IB01 | C_CI_LEU = 0, C_LEU_BALISE = 1"},
		{false, 22, "dark", "VB01 | Q_SIGNAL_ASPECT = 1 "},
		{false, 22, "green", "VB02 X02-X05 | Q_SIGNAL_ASPECT = 2 "},
		{false, 22, "most-facing", "VB01 X01-X04 + O4 | Q_SIGNAL_ASPECT = 13 "},
		{false, 23, "green", "This line has no infill balise that sends green without an overlap."},
		{true, 23, "green", "IB01 X01-X02 | Q_SIGNAL_ASPECT = 2 "},
		{false, 24, "red", "Q_SIGNAL_ASPECT_PRE = 1 "},
		{false, 24, "most-facing", "VB01 X01-X02 → X02-X07 | "},
		{false, 25, "proceed-overlap", "VB01 X01-X02 + O2N | D_DIS = 29975 (299.75 m)"},
		{false, 25, "proceed", "VB04 S03-S09 | "},
		{false, 25, "proceed-buffer-stop", "VB02 X02-X05 | "},
		{false, 25, "red", "VB01 | D_DIS = 2975 (29.75 m)"},
		{false, 25, "red-overlap", "red_distance"},
		{true, 25, "red-overlap", "VB02 + O2N | "},
		{false, 25, "announced-overlap", "This line has no "},
		{false, 26, "proceed-overlap", "D_DIS_OVERLAP = 24975 (249.75 m)"},
		{false, 28, "overlap-switches", "VB01 X01-X02 + O2R | N_SWITCH = 3: P01, (P05), (P07); NID_SWITCH = 1, 5, 7"},
		{false, 30, "normal", "VB03 | NID_XUSER = 202, 203, 204, 205"},
	} {
		cases := plans[test.otherProfile].matrix[test.number-1].cases
		at := slices.IndexFunc(cases, func(c *testCase) bool { return c.identity[2] == test.key })
		if got := brief(cases[at]); !strings.Contains(got, test.want) {
			t.Errorf("ITC-%d %s is %q, want %q", test.number, test.key, got, test.want)
		}
	}
}

func TestEveryLineHasEveryCaseOfTheMatrix(t *testing.T) {
	manual := []int{1, 5, 1, 1, 1, 5, 1, 1, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 3, 7, 7, 7, 9, 5, 0, 4, 0, 4}
	bare := linetest.Junction(t).WithoutMap()
	for _, table := range []string{"balises", "custom_packets", "routes", "overlaps"} {
		delete(bare.Tables, table)
	}
	lines := [][]byte{bare.JSON()}
	for seed := range uint64(20) {
		lines = append(lines, linegen.Random(seed).JSON())
	}
	for n, line := range lines {
		p := must(newPlan(inputOf(t, line)))
		for i, row := range p.matrix {
			if row.number != i+1 || len(row.cases) != manual[i] || len(row.cases)+len(row.proofs) == 0 {
				t.Fatalf("line %d: ITC-%d has %d cases", n, row.number, len(row.cases))
			}
		}
		ids := map[string]bool{}
		for _, c := range p.allCases() {
			if ids[c.id] || c.applies() == (len(c.expected) == 0) || strings.Contains(fmt.Sprint(c.setup, c.excuse, c.name), "%!") {
				t.Fatalf("line %d: %+v", n, c)
			}
			ids[c.id] = true
		}
		if n == 0 {
			if slices.ContainsFunc(p.matrixCases(siteCase), (*testCase).applies) ||
				slices.ContainsFunc(p.requirements(), func(r record.Requirement) bool { return r.Settled == verified }) {
				t.Error("a line with no balise has a case that applies")
			}
			must(Documents(p.Input))
		}
	}
}

func TestSetUp(t *testing.T) {
	setups := map[string]string{}
	for _, c := range planOf(t, linetest.Junction(t).Set("profile", "", linetest.OtherProfile)).areas[0].cases() {
		setups[c.telegram.Text().En] = strings.Join(append([]string{c.setup.En}, c.settings[:max(0, len(c.settings)-1)]...), " ") // but for the mask
	}
	for state, want := range map[string]string{
		"VB01 proceed X01-X03 + O3":      "Set route X01-X03. Keep X03 at red. Lock overlap O3. 道岔 Switches: (P01), P03, P05/P07",
		"VB01 proceed X01-X02 → X02-X07": "Set route X01-X02. Then set X02-X07. 道岔 Switches: P01, (P05/P07)",
		"IB01 proceed X01-X02":           "Set route X01-X02. 道岔 Switches: P01",
		"VB02 red":                       "Put signal X02 at red. Lock no overlap.",
		"VB02 red + O2R":                 "Put signal X02 at red. Lock overlap O2R. 道岔 Switches: (P05/P07)",
		"VB03 balise-default":            "Cut the link between the balise and LEU2.",
	} {
		if setups[state] != want {
			t.Errorf("%s: %q, want %q", state, setups[state], want)
		}
	}
}

func TestWalkThroughs(t *testing.T) {
	p := planOf(t, linetest.Junction(t))
	counts := paper.Strings(p.walks, func(w walk) string { return fmt.Sprint(len(w.cases)) })
	if got, want := strings.Join(counts, " "), "7 4 7 4 20 1 1 3 1 1 1 1 1 3 3"; got != want {
		t.Errorf("the walks have %s rows, want %s", got, want)
	}
	all := strings.Join(paper.Strings(p.walkCases(), brief), "\n")
	pdftest.Expect(t, all, "Sections: 5DG, 7DG, G11", "Length: 50 m", "Signal that closes: X03 改发红灯报文的应答器 Balises that then send red: VB03", "X02-X05, D_DIS 853 m → B6 + 795 m",
		"65 km/h 范围 Extent: A1 + 450～600 m", "Spacing: 21 m", "FB03 (8 m)", "±0.3 m", "左 left 252116993", "285671425", "depart_down", "1.0.2", "(538446096)")

	unmapped := strings.Join(paper.Strings(planOf(t, linetest.Junction(t).WithoutMap()).walkCases(), brief), "\n")
	pdftest.Expect(t, unmapped, "65 km/h", "This line has no map")
}

func TestIDsSurviveOtherChanges(t *testing.T) {
	byID := func(draft *linetest.Draft) map[string]string {
		identities := map[string]string{}
		for _, c := range planOf(t, draft).allCases() {
			identities[c.id] = c.requirement + c.name.En
		}
		return identities
	}
	before := byID(linetest.Junction(t))
	after := byID(linetest.Junction(t).Set("balises", "VB01", `{"offset_m": 160}`).Set("line", "", `{"edition": 9}`).
		Add("balises", `{"name": "AA", "id": 77, "section": "A1", "offset_m": 100, "kind": "fixed"}`))
	for id, was := range before {
		if after[id] != was {
			t.Errorf("%s was %q and is %q", id, was, after[id])
		}
	}
	// The first 40 bits of the SHA-256 of "1:T4:FB015:fixed0:0:0:". Stored records depend on it.
	if _, ok := before["T-7W1SWH5X"]; !ok || len(after) != len(before)+1 {
		t.Errorf("FB01 has another id, or %d cases became %d", len(before), len(after))
	}
}

func TestNaturalOrder(t *testing.T) {
	names := []string{"FB10", "B", "FB2a", "FB2", "11G", "2G", "FB2-10", "FB2-9"}
	sortNaturally(names, func(s string) string { return s })
	if got, want := strings.Join(names, " "), "2G 11G B FB2 FB2-9 FB2-10 FB2a FB10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheMapCaseTellsAnEditedMap(t *testing.T) {
	before := planOf(t, linetest.Junction(t)).walked("Map version")[0].expected
	after := planOf(t, linetest.Junction(t).Set("speed_limits", "A2", `{"speed_kmh": 70}`)).walked("Map version")[0].expected
	// The 19 sections of the junction's emap.bin end at byte 35055.
	sections := fmt.Sprintf("轨道区段 sections CRC: 0x%X", linetest.Expected(t, "emap.bin")[35055:35059])
	if !slices.Contains(before, sections) || slices.Contains(after, sections) {
		t.Errorf("want %q in %q, and not in %q", sections, before, after)
	}
}
