package verify_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/survey"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// surveyed judges rows of name, from, distance and chainage.
func surveyed(t *testing.T, line *schema.Line, rows ...string) verify.SurveyVerdict {
	t.Helper()
	table, err := survey.Read("s.csv", []byte("name,from,distance_m,chainage\n"+strings.Join(rows, "\n")))
	if err != nil || len(table.Findings) > 0 {
		t.Fatal(err, table)
	}
	return verify.Survey(line, table.Rows)
}

// surveyCase gives at most one finding, as "rule cell", which is Dangerous exactly if it says so.
type surveyCase struct {
	name, rows string
	want       string
	says       []string // or with ! in front, does not say
}

func runSurveyCases(t *testing.T, line *schema.Line, cases []surveyCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			found := surveyed(t, line, strings.Split(c.rows, " | ")...).Findings
			var got []string
			for _, f := range found {
				got = append(got, f.Rule.ID+" "+f.Where.Detail)
			}
			if strings.Join(got, ", ") != c.want {
				t.Fatalf("want %q, got\n%s", c.want, linetest.Show(found))
			}
			for _, phrase := range c.says {
				phrase, not := strings.CutPrefix(phrase, "!")
				if f := found[0]; strings.Contains(f.Message.En, phrase) == not || f.Dangerous != strings.Contains(f.Message.En, "dangerous side") {
					t.Errorf("%q (wanted: %t, dangerous: %t) in: %s", phrase, !not, f.Dangerous, f.Message.En)
				}
				if zh := found[0].Message.Zh; strings.Contains(zh, "%!") {
					t.Error(zh)
				}
			}
		})
	}
}

// The distances are worked out by hand from the junction's tables.
func TestSurveyOfTheJunction(t *testing.T) {
	const position = "survey-position C2"
	runSurveyCases(t, linetest.Junction(t).Line(), []surveyCase{
		{"either way, over switches", "VB01,VB03,231.75 | VB03,VB01,231.75 | CD2,P05,355 | P07,P05,50 | G1/1DG,X01,5 | B1/A2,P01,12 | A1.down,S09,5", "", nil},
		{"at the accuracy", "VB01,X01,24.80 | FB03,X02,17.02 | X01,A2/B1,5.5", "", nil},
		{"own accuracy", "FB03,X02,17.03", position, []string{"accuracy is 0.02 m", "holds no distance", "running down"}},
		{"primary forward", "VB01,X01,24.69", position, []string{"too long by 0.06 m, on the dangerous side", "telegrams of IB01", "telegrams of VB01", "X01 may be"}},
		{"primary back", "VB01,X01,25.75", position, []string{"too short by 1 m, on the safe side", "!dangerous"}},
		{"primary of a down signal", "VB04,VB03,101", position,
			[]string{"VB04 1 m further down", "too long by 1 m", "In that case a distance is too long in all 2 red and proceed telegrams of VB03"}},
		{"infill forward", "IB01,FB02,310", position, []string{"train works out is then too long by 1 m", "!VB01"}},
		{"infill back", "IB01,FB02,308", position, []string{"too short by 1 m", "!dangerous"}},
		{"counter", "B3/B4,P05,12", position,
			[]string{"D_DIS is then too long by 2 m, on the dangerous side, in VB02 red.", "D_DIS_OVERLAP is then too long by 2 m", "length of B4"}},
		{"counter that starts an overlap of stated length", "C3/C4,X03,2", position,
			[]string{"D_DIS, with any D_DIS_OVERLAP, is then too long by 1 m", "VB01 proceed X01-X03 + O3"}},
		{"counter at the end of such an overlap", "C5/C6,X03,52", position,
			[]string{"too long by 26 m", "too long by 1 m, on the dangerous side, in IB01 proceed X01-X03 + O3"}},
		{"buffer stop nearer", "CD1,X05,3", position, []string{"too long by 2 m", "VB02 proceed X02-X05", "!X07"}},
		{"buffer stop further", "CD1,X05,7", position, []string{"too short by up to 2 m", "!dangerous"}},
		{"buffer stop before a counter", "CD3,P03,186", position, []string{"too long by 42 m", "X01-X04 + O4"}},
		{"tip", "P03,P01,31", position, []string{"No telegram's distance ends there", "length of C1"}},
		{"signal", "X01,VB01,25.5 | VB01,A2/B1,29.75", position, []string{"No telegram holds a signal's place", "Other rows confirm VB01", "!may be the one"}},
		{"signal past its counter", "X02,FB03,21", position, []string{"past the counter B3/B4"}},
		{"signal before the counter in rear", "X03,C3/C4,151", position, []string{"too long by 150 m", "VB03 red"}},
		{"the reference is the wrong one", "FB03,VB02,13 | FB03,B2/B3,140", position, []string{"Other rows confirm FB03", "VB02 1 m further up", "too long by 1 m"}},
		{"one place in two rows", "VB02,FB03,13 | X02,VB02,4", position, []string{"VB02 1 m further up", "measured for X02", "!may be the one"}},
		{"one row twice", "VB01,X01,24 | VB01,X01,24", position, []string{"X01 may be the one"}},
		{"a row against the others", "VB01,X01,20 | VB01,X01,24.75", position, []string{"contradicts them", "too long by 4.75 m"}},
		{"two faults alike", "FB02,FB01,22 | FB04,FB01,1451", position + ", survey-position C3", nil},
		{"a wrong length", "FB03,FB01,977 | VB02,FB01,989 | X02,FB01,994 | FB04,FB01,1447 | CD1,FB01,1842 | P01,FB01,792 | B2/B3,FB01,837", "survey-position C8",
			[]string{"3 m shorter than the line has it, within B2", "too long by 3 m", "X01-X02", "!VB03"}},
		{"a wrong length and a wrong balise", "FB03,FB01,977 | VB02,FB01,990 | X02,FB01,994 | FB04,FB01,1447 | P01,FB01,792", position + ", survey-position C3", nil},
		{"unknown, twice", "VB9,X01,1 | X01,VB9,1", "survey-name A2", []string{"Did you mean VB0"}},
		{"no boundary", "A1/A2,X01,195", "survey-name A2", []string{"No detection boundary"}},
		{"counters by their detection sections", "5DG/7DG,P05,25 | 1DG/G7,P03,35 | 7DG/G7,X03,3", "", nil},
		{"from itself", "X01,X01,0", "survey-value B2", []string{"itself"}},
		{"on the other leg", "P03,X02,200", "survey-value B2", []string{"without reversing"}},
		{"no chainage in the line", "X01,,,K1+000", "survey-value D2", []string{"no start and end chainage"}},
	})
}

// The track's chainage falls going up, and jumps from ZK1+500 to ZK1+520, and from ZK2+010 back to ZK2+000.
const chainedLine = `{"line": {"id": 1, "name": "chained", "edition": 1}, "profile": {"survey_tolerance_m": 0.2},
"chain_breaks": [{"track": "Z", "back": "ZK1+500", "ahead": "ZK1+520"}, {"track": "Z", "back": "ZK2+010", "ahead": "ZK2+000"}],
"sections": [
	{"name": "T1", "id": 1, "track": "Z", "start": "ZK2+300", "end": "ZK1+900", "up": "T2"},
	{"name": "T2", "id": 2, "track": "Z", "start": "ZK1+900", "end": "ZK1+400", "down": "T1", "up": "T3"},
	{"name": "T3", "id": 3, "track": "Z", "start": "ZK1+400", "end": "ZK1+000", "down": "T2"}],
"signals": [
	{"name": "X1", "id": 1, "section": "T1", "offset_m": 410, "direction": "up"},
	{"name": "X2", "id": 2, "section": "T2", "offset_m": 478, "direction": "up"}],
"balises": [
	{"name": "V1", "id": 1, "section": "T1", "offset_m": 390, "kind": "primary", "signal": "X1"},
	{"name": "F1", "id": 2, "section": "T1", "offset_m": 305, "kind": "fixed"},
	{"name": "F2", "id": 3, "section": "T2", "offset_m": 379, "kind": "fixed"},
	{"name": "X2", "id": 4, "section": "T3", "offset_m": 100, "kind": "fixed"}],
"routes": [{"name": "X1-X2", "from": "X1", "to": "X2", "sections": ["T2"]}]}`

func TestSurveyByChainage(t *testing.T) {
	const position = "survey-position D2"
	runSurveyCases(t, linetest.Parse(t, []byte(chainedLine)).Line(), []surveyCase{
		{"right", "V1,,,ZK1+920 | X1,,,K1+900.2 | F1,,,2005 | F2,,,ZK1+521 | T2/T3,,,ＺＫ１＋４００ | 信号机X2,,,ZK1+402 | balise X2,,,ZK1+300", "", nil},
		{"falling chainage", "V1,,,ZK1+919.7", position, []string{"0.3 m further up", "too long by 0.3 m", "tolerance is 0.2 m"}},
		{"over a short chain", "F2,,,ZK1+499", position, []string{"2 m further up"}},
		{"in a short chain", "F2,,,ZK1+510", "survey-value D2", []string{"does not exist"}},
		{"another track's", "F2,,,YK1+521", "survey-value D2", []string{"another prefix"}},
		{"not a chainage", "F2,,,near 5", "survey-value D2", []string{"not a chainage"}},
		{"two of a name", "X2,,,ZK1+402", "survey-name A2", []string{"balise X2, signal X2"}},
		{"both in a row", "V1,X1,19,ZK1+920", "survey-position C2", []string{"Other rows confirm V1", "X1 1 m further down"}},
		{"no side", "T1/T2,X1,1", "survey-position C2", []string{"worse is taken", "too long by 1 m", "V1 red"}},
		{"a missing break", "balise X2,,,ZK1+305 | T2/T3,,,ZK1+405 | signal X2,,,ZK1+407 | F2,,,ZK1+521 | V1,,,ZK1+920", position,
			[]string{"All 3 lie 5 m further down", "5 m shorter", "too long by 5 m", "X1-X2", "!V1 red"}},
	})
}

func TestATrueSurveyOfEveryPlacePasses(t *testing.T) {
	lines := [][]byte{linegen.Metro(linegen.Options{Stations: 3, Chainage: true, Depot: true}), linegen.Metro(linegen.Options{Stations: 3, Chainage: true, Plan: true})}
	for seed := range uint64(15) {
		random := linegen.Random(seed)
		lines = append(lines, random.With(linegen.Conventions{InsideRoutes: seed%2 == 0}).JSON(), random.Mirrored().JSON(), random.Plan(seed))
	}
	for i, data := range lines {
		line := linetest.Parse(t, data).Line()
		var rows []string
		places := verify.SurveyPlaces(line)
		for _, p := range places {
			row := fmt.Sprintf("%s,%s,%s,", p.Name, p.From, p.Distance.Metres())
			if chainage, has := p.Place.Section.Chainage(p.Place.Offset); has {
				row += chainage.String()
			}
			rows = append(rows, row)
		}
		if v := surveyed(t, line, rows...); len(v.Findings) > 0 || v.Surveyed != v.Places {
			t.Fatalf("line %d: %s\n%s", i, v.Summary.En, linetest.Show(v.Findings))
		}
		// Any one row that is 1 m out is found, and nothing else.
		for j := i % 7; j < len(rows); j += 1 + len(rows)/7 {
			wrong, cells := slices.Clone(rows), strings.Split(rows[j], ",")
			wrong[j] = fmt.Sprintf("%s,%s,%s", cells[0], cells[1], (places[j].Distance + schema.Metre).Metres())
			found := surveyed(t, line, wrong...).Findings
			if len(found) != 1 || found[0].Where != (finding.Place{File: "s.csv", Line: j + 2, Detail: fmt.Sprint("C", j+2)}) {
				t.Fatalf("line %d, %s:\n%s", i, wrong[j], linetest.Show(found))
			}
		}
	}
}

func BenchmarkSurveyPlaces(b *testing.B) {
	line := linetest.Parse(b, linegen.Metro(linegen.Options{Stations: 30, Pieces: 4})).Line()
	for b.Loop() {
		verify.SurveyPlaces(line)
	}
}
