package examples_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"cbtcdata/internal/linegen"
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
