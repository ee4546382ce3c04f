package workbook_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

// The workbooks in testdata are made up, and their right results are model-computed.
func readCase(t *testing.T, name string) ([]byte, *build.Result) {
	return readLine(t, "testdata/"+name)
}

func readLine(t *testing.T, name string) (data []byte, result *build.Result) {
	t.Helper()
	b := &book{t: t}
	data, err := os.ReadFile(name)
	b.must(err)
	line, reading, err := schema.Read(name, data)
	b.must(err)
	result, err = build.Compile(line, reading)
	b.must(err)
	return data, result
}

func TestFindingsOfTheCases(t *testing.T) {
	for name, want := range map[string][]string{
		"formula-stale.xlsx":          {"cell-stale balises!D2"},
		"formula-placeholder.xlsx":    {"cell-formula balises!D2", "cell-stale balises!D3"},
		"formula-noise.xlsx":          nil,
		"module-sheet.xlsx":           nil,
		"part-case.xlsx":              nil,
		"calling-on.xlsx":             {"path-without-route 信号机!A2"}, // to X5 there is only a shunting route
		"button-table.xlsx":           {"not-read 联锁表!A1", "not-read 联锁表!B1", "not-checked 联锁表!G1"},
		"chain-break-table.xlsx":      {"not-read 断链!A1", "length-chainage 轨道区段!C6"}, // the break takes 5 m from a section typed as 300 m
		"kilometre-post-heading.xlsx": {"missing-key 坡度!A2"},
	} {
		if _, result := readCase(t, name); !slices.Equal(brief(result.Findings), want) {
			t.Errorf("%s: want %q, got:%s", name, want, show(result.Findings))
		}
	}
}

func TestTelegramsOfTheCases(t *testing.T) {
	for name, want := range map[string][]string{
		"formula-noise.xlsx": {" 2974", "X1-X3 32974"},
		"calling-on.xlsx":    {" 3000", "X1-X3 39000"},
		"button-table.xlsx":  {" 3000", "X1-X3 39000", "X1-X5 29500"},
	} {
		_, result := readCase(t, name)
		if result.Data == nil {
			t.Fatalf("%s:%s", name, show(result.Findings))
		}
		var got []string
		for _, telegram := range result.Data.Telegrams {
			if route, _, _ := telegram.Names(); telegram.Kind == schema.Red || telegram.Kind == schema.Proceed {
				got = append(got, fmt.Sprint(route, " ", int(telegram.Fields.Common.Distance)))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestTheJunctionAsXLSBuildsToTheSameBytes(t *testing.T) {
	soffice, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("needs LibreOffice (soffice), and is not short")
	}
	t.Parallel()
	const junction = "../../../examples/lines/junction/line.xlsx"
	dir := t.TempDir()
	profile := "-env:UserInstallation=file:///" + filepath.ToSlash(filepath.Join(dir, "profile"))
	if out, err := exec.CommandContext(t.Context(), soffice, profile, "--headless", "--convert-to", "xls", "--outdir", dir, junction).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	_, want := readLine(t, junction)
	if _, got := readLine(t, filepath.Join(dir, "line.xls")); len(got.Files) == 0 || !reflect.DeepEqual(got.Files, want.Files) {
		t.Errorf("the files differ:%s", show(got.Findings))
	}
}

func TestEveryUnusualWorkbookIsAnnotated(t *testing.T) {
	for _, name := range []string{"strict.xlsx", "macro.xlsm", "renamed-part.xlsx", "module-sheet.xlsx", "part-case.xlsx"} {
		b := &book{t: t}
		data, _ := readCase(t, name)
		_, faulty := readCase(t, "strict.xlsx")
		copied, err := schema.Annotate(data, faulty.Findings, text.En)
		b.must(err)
		b.File, err = xlsx.Open(copied)
		b.must(err)
		if note := b.noteAt("routes!E2"); !strings.Contains(note, "route-section") {
			t.Errorf("%s: the note is %q", name, note)
		}
		for part, stored := range b.Pkg.Range {
			if content, _ := stored.([]byte); len(content) == 0 || strings.Contains(string(content), "purl.oclc.org") {
				t.Errorf("%s: %s is empty, or strict among transitional parts", name, part)
			}
		}
	}
}
