package build

import (
	"maps"
	"slices"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// mustAgree takes any file through check, compile and verify: it may be refused, but not by the verifier.
func mustAgree(t *testing.T, data []byte) {
	line, reading, err := schema.Read("line.json", data)
	if err != nil {
		return // no line at all; any later error is a fault of ours
	}
	result, err := Compile(line, reading)
	if err != nil {
		t.Fatal(err)
	}
	if slices.Contains(result.Findings.IDs(), "self-check") {
		t.Fatalf("compiler and verifier disagree:\n%s\n%s", linetest.Show(result.Findings), result.Line.CanonicalJSON())
	}
	if (result.Files == nil) != result.Findings.HasErrors() {
		t.Fatalf("%d files with findings:\n%s", len(result.Files), linetest.Show(result.Findings))
	}
}

func FuzzLine(f *testing.F) {
	f.Add(examples.Junction())
	f.Add(linegen.Random(1).JSON())
	f.Add([]byte(`{"format": 1, "line": {"id": 1, "name": "a", "edition": 1}, "sections": [{"name": "A", "id": 1, "track": "T", "start": "K0+000", "end": 50}],
		"chain_breaks": [{"track": "T", "back": 20, "ahead": 10}], "balises": [{"name": "B", "id": 1, "kind": "fixed", "track": "T", "chainage": 5}]}`))
	f.Fuzz(mustAgree)
}

// FuzzSlips keeps the JSON whole, and so gets further: each four bytes copy one cell of a column over another, or clear it.
func FuzzSlips(f *testing.F) {
	f.Add(uint16(0), []byte{3, 1, 2, 4})
	f.Add(uint16(7), []byte{0, 5, 2, 9, 5, 1, 1, 0})
	f.Fuzz(func(t *testing.T, seed uint16, edits []byte) {
		var d *linetest.Draft
		switch seed {
		case 0:
			d = linetest.Junction(t)
		case 1:
			d = linetest.Parse(t, linegen.Metro(linegen.Options{Stations: 3, Chainage: true}))
		default:
			d = linetest.Parse(t, linegen.Random(uint64(seed)).JSON())
		}
		tables := slices.Sorted(maps.Keys(d.Tables))
		for edit := range slices.Chunk(edits[:min(len(edits)&^3, 24)], 4) {
			rows := d.Tables[tables[int(edit[0])%len(tables)]]
			if len(rows) == 0 {
				continue
			}
			to, from := rows[int(edit[1])%len(rows)], rows[int(edit[2])%len(rows)]
			keys := slices.Concat(slices.Sorted(maps.Keys(to)), slices.Sorted(maps.Keys(from)), []string{"note"})
			key := keys[int(edit[3])%len(keys)]
			if edit[1] == edit[2] {
				from = nil
			}
			setCell(to, key, from[key])
		}
		mustAgree(t, d.JSON())
	})
}
