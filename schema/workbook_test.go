package schema_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/examples"
	"cbtcdata/internal/linegen"
	"cbtcdata/schema"
)

var updateWorkbook = flag.Bool("update-workbook", false, "write the example workbook again from its JSON")

const exampleWorkbook = "../examples/lines/junction/line.xlsx"

func TestExampleWorkbookIsTheJunction(t *testing.T) {
	if *updateWorkbook {
		template, err := schema.Template(schema.ChineseWorkbook, false)
		if err != nil || os.WriteFile(exampleWorkbook, template, 0o666) != nil {
			t.Fatal("cannot write the example", err)
		}
	}
	expectJunction(t, exampleWorkbook)
}

func TestWorkbookSavedByLibreOffice(t *testing.T) {
	soffice, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("needs LibreOffice (soffice), and is not short")
	}
	t.Parallel()
	dir := t.TempDir()
	profile := "-env:UserInstallation=file:///" + filepath.ToSlash(filepath.Join(dir, "profile"))
	if out, err := exec.CommandContext(t.Context(), soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", dir, exampleWorkbook).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	expectJunction(t, filepath.Join(dir, "line.xlsx"))
}

func expectJunction(t *testing.T, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(canonicalOf(t, "line.json", examples.Junction()), canonicalOf(t, path, data)); diff != "" {
		t.Errorf("%s is not the junction; -update-workbook writes the example again\n%s", path, diff)
	}
}

func canonicalOf(t testing.TB, name string, data []byte) string {
	t.Helper()
	line, findings, err := schema.Read(name, data)
	if err != nil || len(findings) > 0 {
		t.Fatal(name, err, findings)
	}
	return string(line.CanonicalJSON())
}

func converted(t testing.TB, data []byte, to schema.Spelling) []byte {
	t.Helper()
	out, findings, err := schema.Convert("line", data, to)
	if err != nil || len(findings) > 0 {
		t.Fatal(err, findings)
	}
	return out
}

// awkwardLine has, in each kind of column, what Excel or the reader might take for something else.
func awkwardLine(t *testing.T) []byte {
	type row = map[string]any
	var sections, routes, tunnels []row
	for i, name := range []string{
		"=1+1", "+1", "-1", "@A", "1/3", "007", "1E5", "TRUE", "1,234", "A;B", "甲、乙", `"A"`, `A"B`, "“A”", "A(1,2)", "A (", "A]", "'A",
		"无", "-", "N/A", "同上", "#REF!", "#1", "审核", "注:1", "Total", "name", "m", "_x0041_", "<b>&amp;", "一二三四五六七八九十。", "𠀀",
	} {
		sections = append(sections, row{"name": name, "id": i + 1, "area": name, "note": name})
		tunnels = append(tunnels, row{"section": name})
		routes = append(routes, row{"name": name, "from": name, "overlaps": []string{"O", "none", "x" + name}})
	}
	line, err := json.Marshal(row{
		"format":  1,
		"line":    row{"id": 1, "name": "value", "connected_lines": []int{1, 2}, "note": "two\nlines\tand a tab"},
		"profile": row{"m_mcount": "sequence", "map_rules": "2018", "infill_overlap": true},
		"sections": append(sections, row{
			"name": "long", "length_m": json.Number("0.0049999999999999999999e3"), "start": "YDK0+001.005", "end": -12.345, "handover_zc": []string{"Z, C up"},
		}),
		"routes": append(routes, row{
			"name": "R", "switches": []string{"1", "234", "(1/3)", "[(5)]", "A,B", "-"}, "sections": []string{"<(1),3>5DG", "A<B", "1;2"}, "overlaps": []string{"none"},
		}),
		"tunnels":        tunnels,
		"custom_packets": []row{{"data": "001E5"}},
		"platforms":      []row{{"station": "无", "door_sequence_up": "none", "emergency_ids": []int{100, 200}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func TestConvertLosesNothing(t *testing.T) {
	for name, line := range map[string][]byte{
		"junction": examples.Junction(), "awkward": awkwardLine(t), "chainage": linegen.Metro(linegen.Options{Stations: 3, Chainage: true}),
	} {
		for _, spelling := range []schema.Spelling{schema.ChineseWorkbook, schema.EnglishWorkbook} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				back := converted(t, converted(t, line, spelling), schema.JSON)
				if diff := cmp.Diff(string(converted(t, line, schema.JSON)), string(back)); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

func TestConvertRefusesWhatACellCannotHold(t *testing.T) {
	line := bytes.Replace(examples.Junction(), []byte(`"name": "A2",`), []byte(`"name": "A2", "note": "bell\u0007here",`), 1)
	out, findings, err := schema.Convert("line.json", line, schema.ChineseWorkbook)
	if err != nil || out != nil || !slices.Equal(findings.IDs(), []string{"conversion-loss"}) || findings[0].Where.Pointer != "/sections/1/note" {
		t.Errorf("got %d bytes, %v, %v", len(out), findings, err)
	}
}

func BenchmarkReadWorkbook(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(strconv.Itoa(stations), func(b *testing.B) {
			data := converted(b, linegen.Metro(linegen.Options{Stations: stations, Pieces: 4}), schema.ChineseWorkbook)
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := schema.Read("line.xlsx", data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
