package examples_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

var update = flag.Bool("update", false, "write the generated examples afresh")

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestJoinedLinesAreCurrent(t *testing.T) {
	west, east := linegen.Joined(
		linegen.Options{Line: 1, Name: "示例西线 West"},
		linegen.Options{Line: 2, Name: "示例东线 East", Chainage: true})
	for path, want := range map[string][]byte{"lines/west/line.json": west, "lines/east/line.json": east} {
		if *update {
			write(t, path, want)
		}
		if !bytes.Equal(read(t, path), want) {
			t.Errorf("%s is not what the generator writes; run go test ./examples -update", path)
		}
	}
}

// The workbook is compared by what it says, since its bytes depend on the version of the library that zips it.
func TestMetroIsCurrent(t *testing.T) {
	const path = "lines/metro/line.xlsx"
	generated := linegen.Metro(linegen.Options{Stations: 20, Line: 3, Name: "示例地铁3号线", Depot: true, Plan: true})
	if *update {
		workbook, findings, err := schema.Convert("line.json", generated, schema.ChineseWorkbook)
		if err != nil || len(findings) > 0 {
			t.Fatal(err, linetest.Show(findings))
		}
		write(t, path, workbook)
	}
	if !bytes.Equal(lineOf(t, path, read(t, path)).CanonicalJSON(), lineOf(t, "line.json", generated).CanonicalJSON()) {
		t.Errorf("%s is not what the generator writes; run go test ./examples -update", path)
	}
}

// lineOf reads a line that must have no findings at all.
func lineOf(t *testing.T, name string, data []byte) *schema.Line {
	t.Helper()
	line, reading, err := schema.Read(name, data)
	if err != nil {
		t.Fatal(err)
	}
	linetest.Expect(t, build.Check(line, reading))
	return line
}

func TestJoinedLinesFitEachOther(t *testing.T) {
	west := lineOf(t, "west.json", read(t, "lines/west/line.json"))
	east := lineOf(t, "east.json", read(t, "lines/east/line.json"))
	linetest.Expect(t, compile.CheckJoined(west, []*schema.Line{east}))
	linetest.Expect(t, compile.CheckJoined(east, []*schema.Line{west}))
}
