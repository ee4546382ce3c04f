package importer_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/importer"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func importBytes(t testing.TB, data []byte) *importer.Result {
	t.Helper()
	return must(importer.Import([]input.Source{input.Bytes("source.xls", data)}, input.Source{}, filepath.Join(t.TempDir(), "line.json"), schema.JSON))
}

// built is what an import builds to, with nothing typed.
func built(t *testing.T, result *importer.Result) *build.Result {
	t.Helper()
	if result.Findings.HasErrors() {
		t.Fatalf("the import has errors:\n%s", linetest.Show(result.Findings.Errors()))
	}
	return compiled(t, result.Data)
}

func compiled(t *testing.T, line []byte) *build.Result {
	t.Helper()
	result := must(build.FromBytes("line", line))
	if result.Data == nil {
		t.Fatalf("the line does not build:\n%s", linetest.Show(result.Findings.Errors()))
	}
	return result
}

// asSegmentsHoldIt takes out of a line what a segment workbook has no place for.
func asSegmentsHoldIt(d *linetest.Draft) *linetest.Draft {
	for _, b := range d.Tables["balises"] {
		for _, key := range []string{"announces", "announced_signals", "edition", "q_dir", "leu", "port"} {
			delete(b, key)
		}
	}
	for _, sw := range d.Tables["switches"] {
		delete(sw, "telegram_id")
	}
	for _, o := range d.Tables["overlaps"] {
		delete(o, "length_m")
	}
	for _, route := range d.Tables["routes"] {
		route["overlaps"] = []byte(strings.NewReplacer(`"none", `, "", `, "none"`, "", `"none",`, "", `,"none"`, "").Replace(string(route["overlaps"])))
		if len(route["overlaps"]) == 0 {
			delete(route, "overlaps")
		}
	}
	d.Tables["custom_packets"], d.Tables["leu_inputs"], d.Tables["profile"] = nil, nil, []linetest.Row{{}}
	d.Tables["balises"] = slices.DeleteFunc(d.Tables["balises"], func(b linetest.Row) bool { return b["line"] != nil })
	return d.Set("line", "", `{"id": 1, "edition": 1}`)
}

// telegrams lists the user bits of a line, with one M_MCOUNT for all, since the counter goes by names.
func telegrams(t *testing.T, line []byte) []string {
	t.Helper()
	var all []string
	for _, telegram := range compiled(t, linetest.Parse(t, line).WithoutMap().Set("profile", "", `{"m_mcount": 255}`).JSON()).Data.Telegrams {
		all = append(all, fmt.Sprintf("%d %s %s", telegram.Balise.ID, telegram.Kind, telegram.User))
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func junction(t *testing.T) *book { return segmentBook(asSegmentsHoldIt(linetest.Junction(t)).Line()) }

// assumed lists the open assumptions of some topics as "topic object value".
func assumed(line *schema.Line, topics ...string) (all []string) {
	for _, a := range line.OpenAssumptions() {
		if slices.Contains(topics, a.Topic) {
			all = append(all, strings.Join(strings.Fields(a.Topic+" "+a.Subject+" "+a.Source), " "))
		}
	}
	return all
}

func same[T any](t *testing.T, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff[:min(len(diff), 3000)])
	}
}

// interlocking describes what a line's rows say of its switches, routes, overlaps and balises, without made-up names.
func interlocking(line *schema.Line) (rows []string) {
	locking := func(row schema.Row) string {
		return row.Entry("switches").Value.En + " over " + row.Entry("sections").Value.En
	}
	for _, sw := range line.Switches {
		rows = append(rows, fmt.Sprintln(sw.Name, sw.ID, sw.Toe.ID, sw.Normal.ID, sw.Reverse.ID))
	}
	for _, route := range line.Routes {
		rows = append(rows, fmt.Sprintln(route.Name, route.From.Name, route.To.Name, route.ITC, locking(route.Row)))
		for _, o := range route.Overlaps {
			rows = append(rows, fmt.Sprintln("then", o.Signal.Name, locking(o.Row)))
		}
	}
	for _, b := range line.Balises {
		rows = append(rows, fmt.Sprintln(b.Name, b.Kind, b.Entry("signal").Value.En))
	}
	return rows
}

// testdata/segments.xls is the junction in this form, model-written apart from this package.
func TestTheSampleImportsAsTheJunction(t *testing.T) {
	result := importBytes(t, must(os.ReadFile("testdata/segments.xls")))
	line, want := built(t, result).Line, asSegmentsHoldIt(linetest.Junction(t))
	same(t, "rows", interlocking(want.Line()), interlocking(line))
	same(t, "telegrams", telegrams(t, want.JSON()), telegrams(t, result.Data))
	same(t, "profiles", []string{
		"1 0-45000 80 km/h", "1 45000-60000 65 km/h", "2 0-20000 60 km/h", "1 0-30000 -12.4 R300000", "1 30000-60000 3.5 R0", "2 0-20000 3.5 R0", "3 0-1200 0 R0",
	}, slices.DeleteFunc(profiles(line, 151453696), func(row string) bool {
		return !strings.HasPrefix(row, "1 ") && !strings.HasPrefix(row, "2 ") && row != "3 0-1200 0 R0"
	}))
	var open []string
	for _, a := range line.OpenAssumptions() {
		open = append(open, strings.TrimSpace(a.Topic+" "+a.Subject))
	}
	same(t, "assumptions", []string{
		"balises.announces", "balises.kind", "balises.signal IB01", "balises.signal VB01", "balises.signal VB02", "balises.signal VB03", "balises.signal VB04",
		"buffer_stops.direction", "gradients.permille", "gradients.slope", "line.edition", "line.id", "line.name", "routes.kind", "sections.permille",
	}, open)
	if got := len(only(result.Findings, rule.AssumptionOpen)); got != len(open) || !line.Routes[0].SwitchesDerived || !line.Overlaps[0].SwitchesDerived {
		t.Errorf("%d warnings for %d assumptions, or the switches are not marked as derived", got, len(open))
	}
	same(t, "the account of Seg表", schema.SheetAccount{
		File: "source.xls", Sheet: "Seg表", Read: true, Rows: 19, RowsLeftOut: []int{24}, ColumnsLeftOut: []string{"J", "K"},
	}, result.Sheets[0])
	if needs := linetest.Show(only(result.Findings, rule.ImportMapNeeds)); !strings.Contains(needs, "signals still needs: kinds") || !strings.Contains(needs, "stop_points") {
		t.Errorf("the map's needs are:\n%s", needs)
	}
}

func only(findings finding.List, of *rule.Rule) finding.List {
	return slices.DeleteFunc(slices.Clone(findings), func(f finding.Finding) bool { return f.Rule != of })
}

// profiles lists speeds and then gradients, by their sections' ids less a base.
func profiles(line *schema.Line, base uint32) []string {
	var speeds, gradients []string
	for _, s := range line.SpeedLimits {
		speeds = append(speeds, fmt.Sprintf("%d %d-%d %d km/h", s.Section.ID-base, s.From, s.To, s.Speed))
	}
	for _, g := range line.Gradients {
		gradients = append(gradients, fmt.Sprintf("%d %d-%d %s R%d", g.Section.ID-base, g.From, g.To, g.Permille, g.VerticalRadius))
	}
	return slices.Concat(slices.Sorted(slices.Values(speeds)), slices.Sorted(slices.Values(gradients)))
}

func metro(t testing.TB, stations int) *linetest.Draft {
	return asSegmentsHoldIt(linetest.Parse(t, linegen.Metro(linegen.Options{Stations: stations, Depot: true, Chainage: true})))
}

func TestTwentyStationsImportToTheSameTelegrams(t *testing.T) {
	want := metro(t, 20)
	// Every third signal that is near its counter is moved half a metre past it.
	moved := 0
	for i, s := range want.Line().Signals {
		next, offset := s.Section.Link(s.Direction), schema.Cm(50)
		if i%3 != 0 || next == nil || next.Detection == s.Section.Detection || next.Link(s.Direction.Opposite()) != s.Section {
			continue
		}
		if s.Direction == schema.Down {
			offset = next.Length - offset
		}
		row := want.Tables["signals"][slices.IndexFunc(want.Tables["signals"], func(r linetest.Row) bool { return string(r["id"]) == decimal(s.ID) })]
		delete(row, "track")
		delete(row, "chainage")
		row["section"], row["offset_m"], row["inside_route"] = fmt.Appendf(nil, "%q", next.Name), fmt.Appendf(nil, "%d.%02d", offset/100, offset%100), []byte("true")
		moved++
	}
	original := want.Line()
	result := importBytes(t, segmentBook(original).respell().bytes())
	line := result.Line
	same(t, "telegrams", telegrams(t, want.JSON()), telegrams(t, result.Data))
	same(t, "profiles", profiles(original, 0), profiles(line, 0))
	if inside := assumed(line, "signals.inside_route"); len(inside) != moved || moved < 20 {
		t.Errorf("%d signals were moved past their counters, and %d are assumed to be inside their routes", moved, len(inside))
	}
	same(t, "rows left out", nil, assumed(line, "routes", "routes.overlaps", "rows"))
	if len(only(result.Findings, rule.ImportRenamed)) < 4 || len(line.Routes) != len(original.Routes) || len(line.Detections) != len(original.Detections) {
		t.Errorf("%d routes and %d detection sections, renamed so:\n%s", len(line.Routes), len(line.Detections), linetest.Show(only(result.Findings, rule.ImportRenamed)))
	}
	tables, zc := linetest.Parse(t, result.Data).Tables, int64(slices.Index(original.Controllers, original.Sections[0].ZC))
	same(t, "the first section's ZC, and its check word", fmt.Sprintf(`"ZC%d" %d`, zc+1, 0xABCD0000+zc), fmt.Sprintf("%s %s", tables["sections"][0]["zc"],
		tables["controllers"][slices.IndexFunc(tables["controllers"], func(c linetest.Row) bool {
			return string(c["name"]) == string(tables["sections"][0]["zc"])
		})]["map_check"]))
	same(t, "platforms", platformRows(t, want.JSON()), platformRows(t, result.Data))
}

// platformRows reads the rows as they are written, since a line with no map drops those that lack dwell times.
func platformRows(t *testing.T, line []byte) (rows []string) {
	for _, p := range linetest.Parse(t, line).Tables["platforms"] {
		rows = append(rows, strings.ReplaceAll(fmt.Sprintf("%s %s %s/%s %s/%s %s",
			p["station"], p["doors"], p["left_id"], p["right_id"], p["psd_left_id"], p["psd_right_id"], p["emergency_ids"]), " ", ""))
	}
	slices.Sort(rows)
	return rows
}

func TestNamesDoNotDependOnTheOrderOfRows(t *testing.T) {
	source := segmentBook(metro(t, 7).Line())
	first := built(t, importBytes(t, source.bytes()))
	for _, s := range source.sheets {
		if s.name != "保护区段表" { // a signal's overlaps are numbered in this sheet's order
			slices.Reverse(s.rows)
		}
	}
	same(t, "telegrams.csv", string(first.File("telegrams.csv")), string(built(t, importBytes(t, source.bytes())).File("telegrams.csv")))
	if !slices.ContainsFunc(first.Line.Signals, func(s *schema.Signal) bool { return s.Name == "S1#"+decimal(s.ID) }) {
		t.Error("no signal is named S1# and its id")
	}
}

// The ways over a diamond or a slip share a detection section.
func TestRealLayoutsImportToTheSameTelegrams(t *testing.T) {
	for _, name := range []string{"scissors", "double-slip", "three-way", "depot-fan", "wye"} {
		want := asSegmentsHoldIt(linetest.Parse(t, must(os.ReadFile("../../examples/layouts/"+name+".json"))))
		result := importBytes(t, segmentBook(want.Line()).bytes())
		same(t, name+": rows left out", nil, assumed(result.Line, "routes", "routes.overlaps"))
		same(t, name, telegrams(t, want.JSON()), telegrams(t, result.Data))
	}
}

// withoutShortOverlaps drops the overlaps that stop short of their sections, and so need not list all their switches.
func withoutShortOverlaps(d *linetest.Draft) *linetest.Draft {
	d.Tables["overlaps"] = slices.DeleteFunc(d.Tables["overlaps"], func(o linetest.Row) bool {
		for _, route := range d.Tables["routes"] {
			if o["length_m"] != nil && strings.Contains(string(route["overlaps"]), string(o["name"])) {
				delete(route, "overlaps")
			}
		}
		return o["length_m"] != nil
	})
	return d
}

// Random layouts have balloons, like ends and counters at tips. Each must build, and unless something is
// said to be left out or moved, to the telegrams of the line that it was written from.
func TestRandomLayoutsImportAndBuild(t *testing.T) {
	const seeds = 10
	compared := 0
	for seed := range uint64(seeds) {
		want := asSegmentsHoldIt(withoutShortOverlaps(linetest.Parse(t, linegen.Random(seed).JSON())))
		original, reading := want.Read()
		if build.Check(original, reading).HasErrors() {
			continue // a switch needed its telegram_id
		}
		source := segmentBook(original)
		for i, b := range original.Balises {
			if b.Signal != nil {
				source.set("应答器表", decimal(i+1), "关联信号机", decimal(slices.Index(original.Signals, b.Signal)+1))
			}
		}
		result := importBytes(t, source.bytes())
		if lost := assumed(result.Line, "routes"); len(result.Line.Routes)+len(lost) != len(original.Routes) {
			t.Errorf("seed %d: %d of %d routes, and these are said to be left out: %q", seed, len(result.Line.Routes), len(original.Routes), lost)
		}
		if got := telegrams(t, result.Data); assumed(result.Line, "routes", "routes.overlaps", "signals.inside_route") == nil {
			same(t, fmt.Sprint("the telegrams of seed ", seed), telegrams(t, want.JSON()), got)
			compared++
		}
	}
	if compared < seeds/2 {
		t.Errorf("only %d layouts were imported whole", compared)
	}
}

// BenchmarkImport imports a workbook of the real one's size, which is mostly scratch, and one of ten times that.
func BenchmarkImport(b *testing.B) {
	for _, stations := range []int{20, 200} {
		b.Run(fmt.Sprint(stations, "-stations"), func(b *testing.B) {
			source := segmentBook(metro(b, stations).Line())
			source.scratch = 145
			data, name := source.bytes(), filepath.Join(b.TempDir(), "line.xlsx")
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				result := must(importer.Import([]input.Source{input.Bytes("source.xls", data)}, input.Source{}, name, schema.ChineseWorkbook))
				if result.Data == nil || result.Findings.HasErrors() {
					b.Fatal(linetest.Show(result.Findings.Errors()))
				}
			}
			b.ReportMetric(float64(len(data))/1e6, "MB")
		})
	}
}
