package cbtcdata_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAModuleOutsideBuildsALineThroughTheRootPackage(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	dir := t.TempDir()
	// The same requirements as ours, so that nothing has to be fetched.
	module := strings.Replace(string(must(os.ReadFile("go.mod"))), "module cbtcdata", "module example.com/outside", 1)
	module += fmt.Sprintf("require cbtcdata v0.0.0\nreplace cbtcdata => %q\n", must(os.Getwd()))
	for name, data := range map[string][]byte{
		"go.mod":    []byte(module),
		"go.sum":    must(os.ReadFile("go.sum")),
		"main.go":   must(os.ReadFile("testdata/outside/main.go")),
		"line.json": linetest.Junction(t).Set("profile", "", `{"infill_overlap": false}`).JSON(),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := exec.Command("go", "run", ".", "line.json", "out")
	run.Dir = dir
	printed, err := run.CombinedOutput()
	if err != nil || !strings.Contains(string(printed), " true /profile/infill_overlap ") {
		t.Fatalf("%v; want the notice of a departure from the standard, got:\n%s", err, printed)
	}
	for _, name := range []string{"telegrams.csv", "emap.bin", "checklist.pdf", "record.xlsx", "review.html"} {
		if len(must(os.ReadFile(filepath.Join(dir, "out", name)))) == 0 {
			t.Errorf("%s is empty", name)
		}
	}
}
