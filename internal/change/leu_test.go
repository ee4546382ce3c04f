package change_test

import (
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/change"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
)

func leuTables(r *change.Report) []string {
	return each(r.LEUTables, func(t change.LEUTable) string { return t.Balise + " " + t.LEU })
}

// wired gives VB03, which has one route and no facing switch, an LEU of its own with two inputs.
func wired(t *testing.T, signal, spare string) []byte {
	return linetest.Junction(t).Set("balises", "VB03", `{"leu": "L9", "port": 1}`).Add("leu_inputs",
		`{"leu": "L9", "number": `+signal+`, "kind": "signal", "object": "X03"}`,
		`{"leu": "L9", "number": `+spare+`, "kind": "signal", "object": "X01"}`).JSON()
}

func TestRewiringAnLEUChangesItsTableAndNoTelegram(t *testing.T) {
	r := compareLines(t, wired(t, "1", "2"), wired(t, "2", "1"))
	expect(t, "LEU tables", leuTables(r), "VB03 L9")
	expect(t, "telegrams", telegrams(r))
	expect(t, "actions", actions(r), "VB03: only its LEU (L9)")
	if shown := r.Text(text.En); r.Same() || !strings.Contains(shown, "mask of VB03 red: 0X → X0") || !strings.Contains(shown, "leu_inputs") {
		t.Errorf("Same is %v:\n%s", r.Same(), shown)
	}
}

func TestAFolderWithNoLEUTableIsTheSame(t *testing.T) {
	result := compiled(t, "line.json", examples.Junction())
	dir := written(t, result)
	put(t, dir, manifest.LEU, replaced(t, result.File(manifest.LEU), ",0X", ",1X"))
	if r := compare(t, opened(t, dir), sideOf(t, result)); len(r.LEUTables) != 1 {
		t.Errorf("an edited mask gives %q", leuTables(r))
	}
	remove(t, dir, manifest.LEU)
	if r := compare(t, opened(t, dir), sideOf(t, result)); !r.Same() {
		t.Error(r.Text(text.En))
	}
}
