package build

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
)

func TestEveryRowOfTheLEUTableIsJudged(t *testing.T) {
	result := mustBuild(t, linetest.Junction(t).JSON())
	rows := strings.Split(strings.TrimSpace(string(result.File(manifest.LEU))), "\n")
	headings := strings.Split(rows[0], ",")
	refused := func(rows []string) bool {
		_, objections, err := judge(result.Line, []output.File{
			{Name: manifest.Telegrams, Data: result.File(manifest.Telegrams)}, {Name: manifest.LEU, Data: []byte(strings.Join(rows, "\n"))},
		})
		return err != nil || len(objections) > 0
	}
	if refused(rows) {
		t.Fatal("the table is refused as it was written")
	}
	for i := 1; i < len(rows); i++ {
		if !refused(slices.Delete(slices.Clone(rows), i, i+1)) {
			t.Errorf("row %d can be left out", i)
		}
		neighbour := strings.Split(rows[1+i%(len(rows)-1)], ",")
		for _, heading := range []string{"kind", "route", "mask", "user", "shaped"} {
			column, cells := slices.Index(headings, heading), strings.Split(rows[i], ",")
			if cells[column] == neighbour[column] {
				continue
			}
			cells[column] = neighbour[column]
			if !refused(slices.Replace(slices.Clone(rows), i, i+1, strings.Join(cells, ","))) {
				t.Errorf("row %d can have the next row's %s", i, heading)
			}
		}
	}
}

func TestABaliseMayHaveTheNameOfAFileOfTheBuild(t *testing.T) {
	for _, name := range []string{"LEU", "telegrams"} {
		result := mustBuild(t, linetest.Junction(t).Set("balises", "FB81", fmt.Sprintf(`{"name": %q}`, name)).JSON())
		if !strings.Contains(string(result.File(manifest.Telegrams)), "\n"+name+",fixed,") {
			t.Errorf("%s has no telegram", name)
		}
	}
}
