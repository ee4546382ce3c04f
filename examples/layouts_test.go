package examples_test

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata"
	"cbtcdata/internal/linetest"
)

// The distances are model-computed from each plan's chainages: aspect, D_DIS and switches of each route.
var layoutTelegrams = map[string]map[string]string{
	"scissors":      {"X1-X3": "2 32000 1N 7N", "X1-X4": "4 32030 1R 3R", "X2-X3": "4 32030 5R 7R", "X2-X4": "2 32000 5N 3N"},
	"double-slip":   {"X1-X3": "2 32000 1N 7N", "X1-X4": "4 31990 1R 3R", "X2-X3": "4 31990 5R 7R", "X2-X4": "2 32000 5N 3N"},
	"three-way":     {"X1-X2": "4 32000 1R", "X1-X3": "2 32000 1N 3N", "X1-X4": "8 32000 1N 3R"},
	"wye":           {"X1-X2": "2 52000 1N 3N", "X1-CD": "4 43000 1R 5N", "S3-S4": "2 39000 5N 1R", "S3-X2": "4 45000 5R 3R"},
	"balloon":       {"X1-X2": "2 42000 1N", "X2-S3": "2 54000 1R"},
	"depot-fan":     {"XJ-CD1": "2 31500 1N", "XJ-CD2": "4 31500 1R 3N", "XJ-CD3": "12 31500 1R 3R 5N", "XJ-CD4": "28 31500 1R 3R 5R"},
	"two-chainages": {"X1-X3": "2 60750 1N", "X1-X4": "4 64000 1R 3R"},
}

func TestEachLayoutBuildsWithNoFinding(t *testing.T) {
	if paths, _ := filepath.Glob("layouts/*.json"); len(paths) != len(layoutTelegrams) {
		t.Errorf("there are %d layouts, and values for %d", len(paths), len(layoutTelegrams))
	}
	for name, want := range layoutTelegrams {
		t.Run(name, func(t *testing.T) {
			result, err := cbtcdata.Build(cbtcdata.Path("layouts/"+name+".json"), cbtcdata.BuildOptions{NoDocuments: true})
			if err != nil || len(result.Findings) > 0 {
				t.Fatal(err, linetest.Show(result.Findings))
			}
			got := map[string]string{}
			for _, row := range linetest.Records(t, result.Files[0].Data) {
				if row["kind"] == "proceed" {
					got[row["route"]] = row["aspect"] + " " + row["d_dis"] + " " + row["switches"]
				}
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}
