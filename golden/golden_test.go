package golden

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
)

var update = flag.Bool("update", false, "write the golden folders afresh")

const examplesDir = "../examples/lines"

// maxWholeBytes is the most that a golden folder keeps whole. A larger build is kept as hashes.
const maxWholeBytes = 128 << 10

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func foldersIn(dir string) []string {
	var names []string
	for _, entry := range must(os.ReadDir(dir)) {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}

// spellings returns an example's line.json, its line.xlsx, or both.
func spellings(example string) []string {
	return slices.Concat(must(filepath.Glob(filepath.Join(examplesDir, example, "line.json"))), must(filepath.Glob(filepath.Join(examplesDir, example, "line.xlsx"))))
}

func compiled(t testing.TB, path string, data []byte) *build.Result {
	t.Helper()
	result := must(build.FromBytes(path, data))
	if result.Data == nil {
		t.Fatalf("%s has errors:\n%s", path, linetest.Show(result.Findings))
	}
	return result
}

// dataFiles leaves out the manifest, which holds the tool's version.
func dataFiles(result *build.Result) []output.File {
	return slices.DeleteFunc(slices.Clone(result.Files), func(f output.File) bool { return f.Name == manifest.Name })
}

// goldenFiles is what a build's golden folder holds.
func goldenFiles(result *build.Result) []output.File {
	files, size := dataFiles(result), 0
	for _, file := range files {
		size += len(file.Data)
	}
	if size <= maxWholeBytes {
		return files
	}
	return []output.File{{Name: hashesFile, Data: digestOf(result).csv()}}
}

func rewrite(t *testing.T, dir string, files []output.File) {
	t.Helper()
	others := slices.DeleteFunc([]string{hashesFile, manifest.Telegrams, manifest.LEU, manifest.Map, manifest.MapJSON, manifest.Line}, func(name string) bool {
		return slices.ContainsFunc(files, func(f output.File) bool { return f.Name == name })
	})
	if err := output.WriteFolder(dir, files, output.Options{Stale: others}); err != nil {
		t.Fatal(err)
	}
}

// difference is empty when a build is what the golden folder says. Otherwise it reads as the output of diff does.
func difference(dir, source string, result *build.Result) string {
	var report *change.Report
	now := must(change.FromBuild(source, result))
	if hashes, err := os.ReadFile(filepath.Join(dir, hashesFile)); err == nil {
		report = parseDigest(hashes).compare(digestOf(result))
		report.Old.Source, report.New.Source = dir, source
	} else if golden, err := change.Open(input.Path(dir)); err == nil {
		report = change.Compare(golden, now)
	} else {
		return err.Error()
	}
	if !report.Same() || len(report.Input) > 0 {
		return report.Text(text.En) + "\n" + report.Verdict().En
	}
	// diff passes over the decoded columns and emap.json, but users' scripts read them.
	for _, file := range goldenFiles(result) {
		if kept, _ := os.ReadFile(filepath.Join(dir, file.Name)); !bytes.Equal(kept, file.Data) {
			return fmt.Sprintf("The telegrams and the map are the same, but %s is not.", filepath.Join(dir, file.Name))
		}
	}
	return ""
}

func TestExamples(t *testing.T) {
	for _, example := range foldersIn(examplesDir) {
		t.Run(example, func(t *testing.T) {
			paths := spellings(example)
			if len(paths) == 0 {
				t.Fatal("the example has neither line.json nor line.xlsx")
			}
			for i, path := range paths {
				result := compiled(t, path, must(os.ReadFile(path)))
				if *update && i == 0 {
					rewrite(t, example, goldenFiles(result))
				}
				if report := difference(example, path, result); report != "" {
					t.Errorf("%s\nIf that is meant, run go test ./golden -update.", report)
				}
			}
		})
	}
}

func TestEachGoldenFolderHasAnExample(t *testing.T) {
	for _, name := range foldersIn(".") {
		if len(spellings(name)) == 0 {
			t.Errorf("golden/%s has no example. Delete it, or add examples/lines/%[1]s.", name)
		}
	}
}

// The comparison itself is under test here: a change must fail it, and be named.
func TestAFailureNamesWhatChanged(t *testing.T) {
	for _, c := range []struct {
		example, from, to string
		want              []string
	}{
		{"junction", `"offset_m": 170.25`, `"offset_m": 171.25`, []string{"d_dis: 29.75 m → 28.75 m", "IB01: only its LEU (LEU1)", "Balises: 2,"}},
		{"west", `"offset_m": 133, "kind": "primary"`, `"offset_m": 132, "kind": "primary"`, []string{":VB1: only its LEU", "changed balises", "Balises: 1,"}},
		{"west", `"name": "FB1"`, `"name": "FB0"`, []string{":FB0: added", ":FB1: removed"}},
		{"west", "A made-up line", "A line", []string{"hashes.csv is not"}},
	} {
		path := spellings(c.example)[0]
		edited := bytes.Replace(must(os.ReadFile(path)), []byte(c.from), []byte(c.to), 1)
		report := difference(c.example, path, compiled(t, path, edited))
		for _, want := range c.want {
			if !strings.Contains(report, want) {
				t.Errorf("with %s, the report lacks %q:\n%s", c.to, want, report)
			}
		}
	}
	path := spellings("junction")[0]
	if difference("absent", path, compiled(t, path, must(os.ReadFile(path)))) == "" {
		t.Error("an example with no golden folder passes")
	}
}

func BenchmarkExamples(b *testing.B) {
	for _, example := range foldersIn(examplesDir) {
		for _, path := range spellings(example) {
			data := must(os.ReadFile(path))
			b.Run(example+filepath.Ext(path), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					compiled(b, path, data)
				}
			})
		}
	}
}
