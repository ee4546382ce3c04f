package change_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"cbtcdata/examples"
	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/text"
)

func compiled(t testing.TB, name string, data []byte) *build.Result {
	t.Helper()
	result, err := build.FromBytes(name, data)
	if err != nil {
		t.Fatal(err)
	}
	if result.Data == nil {
		t.Fatalf("the line has errors:\n%s", linetest.Show(result.Findings))
	}
	return result
}

func sideOf(t testing.TB, result *build.Result) *change.Side {
	t.Helper()
	side, err := change.FromBuild("line", result)
	if err != nil {
		t.Fatal(err)
	}
	return side
}

func junction(t testing.TB) *build.Result { return compiled(t, "line.json", examples.Junction()) }

// compare also prints the report in every form, none of which may be garbled.
func compare(t testing.TB, before, after *change.Side) *change.Report {
	t.Helper()
	report := change.Compare(before, after)
	for _, lang := range []text.Lang{text.En, text.Zh} {
		if printed := report.Text(lang) + report.Verdict().In(lang); strings.Contains(printed, "%!") {
			t.Errorf("garbled report:\n%s", printed)
		}
		failures := 0
		for _, c := range report.Cases(lang) {
			if c.Failure != nil {
				failures++
			}
		}
		if (failures == 0) != report.Same() {
			t.Errorf("%d JUnit failures, and Same is %v", failures, report.Same())
		}
	}
	return report
}

func compareLines(t testing.TB, before, after []byte) *change.Report {
	t.Helper()
	return compare(t, sideOf(t, compiled(t, "line.json", before)), sideOf(t, compiled(t, "line.json", after)))
}

// edited compares the junction with a draft of it.
func edited(t testing.TB, draft *linetest.Draft) *change.Report {
	t.Helper()
	return compareLines(t, examples.Junction(), draft.JSON())
}

// written puts a build's data files into a new folder.
func written(t testing.TB, result *build.Result) string {
	t.Helper()
	dir := t.TempDir()
	for _, file := range result.Files {
		put(t, dir, file.Name, file.Data)
	}
	return dir
}

func put(t testing.TB, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func remove(t testing.TB, dir, name string) {
	t.Helper()
	if err := os.Remove(filepath.Join(dir, name)); err != nil {
		t.Fatal(err)
	}
}

func replaced(t testing.TB, data []byte, from, to string) []byte {
	t.Helper()
	if !bytes.Contains(data, []byte(from)) {
		t.Fatalf("there is no %q to replace", from)
	}
	return bytes.Replace(data, []byte(from), []byte(to), 1)
}

func opened(t testing.TB, dir string) *change.Side {
	t.Helper()
	side, err := change.Open(input.Path(dir))
	if err != nil {
		t.Fatal(err)
	}
	return side
}

func expect(t testing.TB, what string, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func each[T any](list []T, spell func(T) string) []string {
	var spelt []string
	for _, item := range list {
		spelt = append(spelt, spell(item))
	}
	return spelt
}

// brief joins the words that are not empty, then the fields of something that changed.
func brief(kind change.Kind, fields []change.Field, words ...string) string {
	spelt := strings.Join(slices.DeleteFunc(append([]string{string(kind)}, words...), func(w string) bool { return w == "" }), " ")
	if kind == change.Added || kind == change.Removed {
		return spelt
	}
	return strings.Join(append([]string{spelt}, each(fields, func(f change.Field) string { return f.Text().En })...), "; ")
}

func inputChanges(r *change.Report) []string {
	return each(r.Input, func(row change.Row) string { return brief(row.Kind, row.Fields, row.Table.En, row.Name, row.Was) })
}

func records(r *change.Report) []string {
	return each(r.Map, func(m change.Record) string { return brief(m.Kind, m.Fields, m.Table.En, m.Name) })
}

func telegrams(r *change.Report) []string {
	return each(r.Telegrams, func(t change.Telegram) string {
		longer := ""
		if t.Longer {
			longer = "LONGER"
		}
		return brief(t.Kind, t.Fields, t.State.Text().En, longer)
	})
}

func actions(r *change.Report) []string {
	return each(r.Balises, func(b change.Balise) string { return b.Name + ": " + b.Action().En })
}
