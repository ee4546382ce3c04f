package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestChangesPage runs the code blocks of docs/changes.md, so that the page cannot go stale.
func TestChangesPage(t *testing.T) {
	page, err := os.ReadFile("../../docs/changes.md")
	if err != nil {
		t.Fatal(err)
	}
	names := []string{"summary.sh", "output.txt", "start.sh", "job.sh", "approve.sh"}
	blocks := regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) != len(names) {
		t.Fatalf("the page has %d code blocks, want %s", len(blocks), strings.Join(names, ", "))
	}
	params := scriptParams(t)
	params.Files = []string{filepath.Join("testdata", "changes-page.txtar")}
	setup := params.Setup
	params.Setup = func(env *testscript.Env) error {
		for i, name := range names {
			if err := os.WriteFile(filepath.Join(env.WorkDir, name), []byte(blocks[i][1]), 0o666); err != nil {
				return err
			}
		}
		return setup(env)
	}
	params.Cmds["ends-with"] = func(ts *testscript.TestScript, _ bool, args []string) {
		if !strings.HasSuffix(ts.ReadFile(args[0]), ts.ReadFile(args[1])) {
			ts.Fatalf("%s does not end with %s", args[0], args[1])
		}
	}
	testscript.Run(t, params)
}
