package schema_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

func junctionPlan(t *testing.T) draft { return linetest.Parse(t, examples.JunctionPlan()) }

// checked gives the findings of reading and of every check.
func checked(d draft) finding.List { return build.Check(d.Read()) }

func sectionsOf(line *schema.Line, describe func(*schema.Section) string) string {
	var all []string
	for _, track := range line.Plan.Tracks {
		for _, s := range track.Sections {
			all = append(all, describe(s))
		}
	}
	return strings.Join(all, ", ")
}

func nameAndLength(s *schema.Section) string { return s.Name + " " + s.Length.Metres() }

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTheJunctionsPlanGivesItsTelegrams(t *testing.T) {
	workbook, err := schema.PlanTemplate(schema.ChineseWorkbook, false)
	if err != nil {
		t.Fatal(err)
	}
	sections, _, err := schema.ConvertToSections("plan.xlsx", workbook, schema.JSON)
	if err != nil || bytes.Contains(sections, []byte(`"tracks"`)) || bytes.Contains(sections, []byte(`"facing"`)) {
		t.Fatal(err, string(sections))
	}
	want := linetest.Records(t, linetest.Expected(t, "telegrams.csv"))
	var stored [][]byte
	for name, data := range map[string][]byte{"plan.json": examples.JunctionPlan(), "plan.xlsx": workbook, "sections.json": sections} {
		result, err := build.FromBytes(name, data)
		if err != nil {
			t.Fatal(err)
		}
		linetest.Expect(t, result.Findings)
		same := func(a, b map[string]string) bool { return a["balise"] == b["balise"] && a["shaped"] == b["shaped"] }
		if !slices.EqualFunc(linetest.Records(t, result.File(manifest.Telegrams)), want, same) {
			t.Errorf("%s gives other telegrams", name)
		}
		stored = append(stored, result.File(manifest.Line))
	}
	if len(slices.CompactFunc(stored, bytes.Equal)) != 1 {
		t.Error("the spellings store different lines")
	}
}

func TestSectionsAreNamedAfterTheirEnds(t *testing.T) {
	expectText(t, sectionsOf(junctionPlan(t).Line(), nameAndLength), "P01-P03 30, P03-JZ5 35, G7 150, JZ6-P07 60, P07-JZ7 15, G11 300, "+
		"P03-JZ8 38, G13 150, G15 45, G1 800, JZ1-P01 12, P01-JZ2 48, G3 160, JZ3-P05 10, P05-JZ4 40, G5 800, P05-JZ10 25, JZ10-P07 25")
}

func TestEachSlipInAPlanGivesOneFindingAtItsCell(t *testing.T) {
	set := func(table, name, object string) func(draft) { return func(d draft) { d.Set(table, name, object) } }
	remove := func(table, name string) func(draft) { return func(d draft) { d.Remove(table, name) } }
	add := func(table, object string) func(draft) { return func(d draft) { d.Add(table, object) } }
	for i, test := range []struct {
		slip func(draft)
		want string
	}{
		{remove("switches", "P01"), "branch-loose /tracks/1/start"},
		{remove("switches", "P03"), "branch-loose /tracks/2/start"},
		{remove("switches", "P05"), "branch-loose /tracks/3/start"},
		{remove("switches", "P07"), "branch-loose /tracks/3/end"},
		{add("tracks", `{"name": "spur", "start": 0, "end": 90}`), "branch-loose /tracks/4/start"},
		{set("switches", "P01", `{"facing": "down"}`), "switch-facing /switches/0/facing"},
		{set("switches", "P03", `{"facing": "down"}`), "switch-facing /switches/1/facing"},
		{set("switches", "P05", `{"facing": "down"}`), "switch-facing /switches/2/facing"},
		{set("switches", "P07", `{"facing": "up"}`), "switch-facing /switches/3/facing"},
		{set("switches", "P01", `{"facing": "down", "branch_end": "down"}`), "switch-facing /switches/0/facing"},
		{set("switches", "P03", `{"branch_end": "up"}`), "switch-facing /switches/1/branch_end"},
		{set("switches", "P01", `{"chainage": "K18+812"}`), "place-off-section /switches/0/chainage"},
		{set("switches", "P05", `{"track": "侧线"}`), "place-off-section /switches/2/chainage"},
		{set("switches", "P05", `{"chainage": "K10+812"}`), "switch-tip /switches/2/chainage"},
		{set("switches", "P05", `{"chainage": "K11+870"}`), "switch-tip /switches/2/chainage"},
		{set("switches", "P03", `{"branch": "存车"}`), "unknown-name /switches/1/branch"},
		{set("switches", "P03", `{"branch": "渡线"}`), "switch-tip /switches/2/branch"},
		{set("switches", "P03", `{"facing": null}`), "missing-key /switches/1/facing"},
		{set("switches", "P03", `{"toe": "G1"}`), "two-layouts /switches/1/toe"},
		{set("axle_counters", "JZ2", `{"chainage": "K1+860"}`), "place-off-section /axle_counters/1/chainage"},
		{set("axle_counters", "JZ2", `{"chainage": "K10+800"}`), "bad-value /axle_counters/1/chainage"},
		{set("axle_counters", "JZ2", `{"name": "JZ1"}`), "duplicate-name /axle_counters/1/name"},
		{set("axle_counters", "JZ2", `{"track": null}`), "missing-key /axle_counters/1/track"},
		{set("detection_sections", "G3", `{"chainage": "K10+860"}`), "detection-name /detection_sections/2/chainage"},
		{set("detection_sections", "G3", `{"chainage": "K10+700"}`), "detection-name /detection_sections/2/chainage"},
		{set("tracks", "存车线", `{"end": "K10+000"}`), "bad-value /tracks/2/end"},
		{set("tracks", "正线", `{"end": "K11+087"}`), "place-off-section /tracks/0/end"},
		{set("tracks", "正线", `{"start": "K10+030"}`), "place-off-section /tracks/0/start"},
		{set("tracks", "存车线", `{"end": "soon"}`), "bad-value /tracks/2/end"},
		{set("tracks", "存车线", `{"up": "侧线"}`), "link-not-returned /tracks/2/up"},
		{set("tracks", "存车线", `{"name": "侧线"}`), "duplicate-name /tracks/2/name"},
		{set("tracks", "渡线", `{"length_m": 500}`), "track-length /tracks/3/length_m"},
		{set("signals", "X02", `{"chainage": "K21+017"}`), "place-off-section /signals/1/chainage"},
		{set("routes", "X01-X02", `{"switches": ["P10"]}`), "unknown-name /routes/0/switches"},
		{set("routes", "X01-X02", `{"switches": ["(P01)"]}`), "route-switch /routes/0/switches"},
		{add("section_ids", `{"name": "JZ1-JZ2", "id": 7}`), "section-id-unused /section_ids/0/name"},
		{func(d draft) { delete(d.Tables, "tracks") }, "missing-key /tracks"},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			d := junctionPlan(t)
			test.slip(d)
			linetest.Expect(t, checked(d), test.want)
		})
	}
}

func TestEachMissingCounterGivesOneFinding(t *testing.T) {
	for i := 1; i <= 10; i++ {
		findings := slices.DeleteFunc(checked(junctionPlan(t).Remove("axle_counters", fmt.Sprint("JZ", i))), func(f finding.Finding) bool { return f.Skipped })
		if len(findings) != 1 || findings[0].Rule.ID != "detection-name" || !strings.Contains(findings[0].Message.En, "missing counter") {
			t.Errorf("without JZ%d:\n%s", i, linetest.Show(findings))
		}
	}
}

func TestAPlanBesideSectionsIsRefused(t *testing.T) {
	_, findings := linetest.Junction(t).Add("tracks", `{"name": "R", "start": 0, "end": 90}`).Read()
	linetest.Expect(t, findings, "two-layouts /tracks")
	_, findings = linetest.Junction(t).Set("switches", "P03", `{"facing": "up"}`).Read()
	linetest.Expect(t, findings, "not-read /switches/1/facing")
}

// loop has two ways between its two tips, and no counter on either.
const loop = `{"line": {"id": 1, "name": "loop", "edition": 1},
 "tracks": [{"name": "Main", "start": "K1+000", "end": "K0+000"}, {"name": "Loop", "start": "K0+700", "end": "K0+400", "length_m": 301}],
 "axle_counters": [{"name": "J1", "track": "Main", "chainage": 800}],
 "switches": [{"name": "1", "id": 1, "track": "Main", "chainage": 700, "facing": "up", "branch": "Loop"},
	{"name": "3", "id": 3, "track": "Main", "chainage": 400, "facing": "down", "branch": "Loop", "normal_to_branch": true}],
 "detection_sections": [{"name": "AG", "track": "Main", "chainage": 900}]}`

func TestAPieceWithNoNameGetsOne(t *testing.T) {
	line, findings := linetest.Parse(t, []byte(loop)).Read()
	linetest.Expect(t, findings, "detection-unnamed /tracks/1/start")
	expectText(t, sectionsOf(line, func(s *schema.Section) string { return s.Name + " " + s.Detection.Name }),
		"1-3@Loop 1-3DG, AG AG, J1-1 1-3DG, 1-3 1-3DG, 3-Main.end 1-3DG")
	sw := line.Switches[1]
	expectText(t, sw.Toe.Name+" "+sw.Normal.Name+" "+sw.Reverse.Name, "3-Main.end 1-3@Loop 1-3")
}

func TestAddingACounterRenamesOnlyTheSectionThatItCuts(t *testing.T) {
	for _, plan := range [][]byte{examples.JunctionPlan(), []byte(loop)} {
		before := linetest.Parse(t, plan).Line()
		for _, cut := range before.Sections {
			at, _ := cut.Chainage(schema.Metre)
			after, _ := linetest.Parse(t, plan).Add("axle_counters", fmt.Sprintf(`{"name": "NEW", "track": %q, "chainage": %q}`, cut.Track, at)).Read()
			for _, s := range before.Sections {
				if s != cut && !slices.ContainsFunc(after.Sections, func(kept *schema.Section) bool { return nameAndLength(kept) == nameAndLength(s) }) {
					t.Errorf("a counter in %s changes %s", cut.Name, s.Name)
				}
			}
		}
	}
}

func TestACounterAtATipPartsTheToeFromBothLegs(t *testing.T) {
	line := linetest.Parse(t, []byte(loop)).Set("axle_counters", "J1", `{"track": "Loop", "chainage": 700}`).Line()
	expectText(t, sectionsOf(line, func(s *schema.Section) string { return s.Name + " " + s.Detection.Name }),
		"1-3@Loop 1-3DG, AG AG, 1-3 1-3DG, 3-Main.end 1-3DG")
}

func TestPlacesOnAProjectedTrackAreScaledOnce(t *testing.T) {
	d := linetest.Parse(t, []byte(loop)).Add("axle_counters", `{"name": "J2", "track": "Loop", "chainage": 600.5}`).
		Add("balises", fixedAt(`"track": "Loop", "chainage": 499.5`))
	// 99.5 m and 200.5 m of 300 m, scaled to 301 m: 99.83 m and 201.17 m.
	for _, line := range []*schema.Line{d.Line(), linetest.Parse(t, d.Line().CanonicalJSON()).Line()} {
		expectText(t, line.Balises[0].Describe(), "J2-3 + 101.34 m (K0+499.5)")
	}
}

func TestOneNameJoinsTwoPiecesAtADiamond(t *testing.T) {
	line := linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "diamond", "edition": 1},
	 "tracks": [{"name": "A", "start": "AK0+000", "end": "AK0+100"}, {"name": "B", "start": "BK0+000", "end": "BK0+100"}],
	 "detection_sections": [{"name": "DG", "chainage": "AK0+050"}, {"name": "DG", "chainage": "BK0+050"}]}`)).Line()
	if a, b := line.Sections[0], line.Sections[1]; a.Detection != b.Detection || !slices.Equal(b.Crosses, []*schema.Section{a}) {
		t.Errorf("%s is in %s, and %s in %s crosses %v", a.Name, a.Detection.Name, b.Name, b.Detection.Name, b.Crosses)
	}
}

// mappedPlan is the loop with what a map needs of it, but for ids.
func mappedPlan(t *testing.T) draft {
	d := linetest.Parse(t, []byte(loop)).Add("detection_sections", `{"name": "1DG", "track": "Main", "chainage": 500, "uses": ["ci_link"]}`)
	d.Tables["line"] = linetest.Junction(t).Tables["line"]
	return d.Set("tracks", "Main", `{"running": "up", "up_external_id": 99}`).Set("tracks", "Loop", `{"running": "down", "uses": ["transfer"]}`)
}

func TestMissingIDsComeReadyToPaste(t *testing.T) {
	d := mappedPlan(t).Add("section_ids", `{"name": "AG", "id": 5}`, `{"name": "retired", "id": 40}`)
	_, findings := d.Read()
	linetest.Expect(t, findings, "missing-key /section_ids", "section-id-unused /section_ids/1/name")
	for _, row := range findings[1].Paste {
		d.Add("section_ids", strings.TrimSuffix(row, ","))
	}
	expectText(t, sectionsOf(d.Line(), func(s *schema.Section) string { return fmt.Sprint(s.ID, " ", s.Running, s.Uses, s.UpExternalID) }),
		"41 down[ci_link] 0, 5 up[] 0, 42 up[ci_link] 0, 43 up[ci_link] 0, 44 up[ci_link] 99")

	for want, slip := range map[string][3]string{
		"missing-key /tracks/0/running":                 {"tracks", "Main", `{"running": null}`},
		"unknown-name /tracks/0/zc":                     {"tracks", "Main", `{"zc": "ZC9"}`},
		"bad-value /tracks/1/up_external_id":            {"tracks", "Loop", `{"up_external_id": 7}`},
		"duplicate-id /section_ids/0/id":                {"section_ids", "AG", `{"id": 41}`},
		"detection-name /detection_sections/1/chainage": {"detection_sections", "1DG", `{"chainage": 800}`},
	} {
		_, findings := linetest.Parse(t, d.JSON()).Remove("section_ids", "retired").Set(slip[0], slip[1], slip[2]).Read()
		linetest.Expect(t, findings, want)
	}

	workbook, _, _ := schema.Convert("plan.json", mappedPlan(t).JSON(), schema.ChineseWorkbook)
	_, findings, _ = schema.Read("plan.xlsx", workbook)
	linetest.Expect(t, findings, "missing-key 区段编号")
	expectText(t, findings[0].Paste[1], "AG\t2")
}

func TestAreasMayRepeatTheNamesOfTracksAndCounters(t *testing.T) {
	d := linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "areas", "edition": 1}, "tracks": [{"name": "Main", "start": 0, "end": 900}]}`))
	for i, area := range []string{"East", "West"} {
		d.Add("tracks", fmt.Sprintf(`{"area": %q, "name": "Siding", "start": 0, "end": 100}`, area)).
			Add("switches", fmt.Sprintf(`{"area": %q, "name": "1", "id": %d, "track": "Main", "chainage": %d, "facing": "up", "branch": "Siding"}`, area, i+1, 300*i+100)).
			Add("axle_counters", fmt.Sprintf(`{"area": %q, "name": "J1", "track": "Siding", "chainage": %d}`, area, 40+i))
	}
	expectText(t, sectionsOf(d.Line(), nameAndLength), "East:Main.start-1 100, East:1-West.1 300, West:1-Main.end 500, East:1-J1 40, East:J1-Siding.end 60, "+
		"West:1-J1 41, West:J1-Siding.end 59")
}

// Each cell of the layout in turn is cleared, or given the value of the row after it.
func TestAPlanWithAnySlipIsReadWhole(t *testing.T) {
	for _, table := range []string{"tracks", "axle_counters", "switches", "detection_sections"} {
		rows := junctionPlan(t).Tables[table]
		for i, row := range rows[:4] {
			for key := range row {
				for _, value := range [][]byte{nil, rows[(i+1)%len(rows)][key]} {
					d := junctionPlan(t)
					if d.Tables[table][i][key] = value; value == nil {
						delete(d.Tables[table][i], key)
					}
					findings := checked(d)
					if value == nil && findings.Count(rule.Error) != 1 {
						t.Errorf("without %s/%d/%s:\n%s", table, i, key, linetest.Show(findings))
					}
					for _, f := range findings {
						if strings.HasPrefix(f.Where.Pointer, "/sections") {
							t.Errorf("%s/%d/%s is blamed on %s, which nobody typed", table, i, key, f.Where)
						}
					}
				}
			}
		}
	}
}

// Workbooks that were stored before there were plans may have a sheet or a column of such a name, holding anything.
func TestASheetThatOnlySoundsLikeAPlanIsNotRead(t *testing.T) {
	template, err := schema.Template(schema.ChineseWorkbook, false)
	if err != nil {
		t.Fatal(err)
	}
	book, err := xlsx.Open(template)
	if err != nil {
		t.Fatal(err)
	}
	_, err = book.NewSheet("计轴区段")
	err = errors.Join(err, book.SetSheetRow("计轴区段", "A1", &[]string{"名称", "里程"}), book.SetSheetRow("计轴区段", "A2", &[]string{"1DG", "见图"}),
		book.SetSheetCol("道岔", "K1", &[]string{"岔尖里程", "待测"}))
	data, saving := xlsx.Save(book)
	line, findings, reading := schema.Read("line.xlsx", data)
	if err := errors.Join(err, saving, reading); err != nil {
		t.Fatal(err)
	}
	linetest.Expect(t, build.Check(line, findings), "not-read 计轴区段", "not-read 道岔!K2")
}
