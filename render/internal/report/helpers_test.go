package report

import (
	"fmt"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/render/internal/checklist"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/schematic"
)

type tester = recordtest.Editor

var open = recordtest.Open

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func issue(t testing.TB, draft *linetest.Draft, language paper.Language) []byte {
	t.Helper()
	result := must(build.FromBytes("line.json", draft.JSON()))
	return must(checklist.Documents(checklist.Input{
		Line: result.Line, LineJSON: result.File("line.json"), Data: result.Data, Drawing: schematic.Lay(result.Line),
		Findings: result.Findings, Manifest: result.Manifest, Language: language,
	}))[1].Data
}

func freshRecord(t testing.TB) []byte { return issue(t, linetest.Junction(t), paper.Both) }

// copiesOf names records a.xlsx, b.xlsx and so on.
func copiesOf(records ...[]byte) (copies []Copy) {
	for i, data := range records {
		copies = append(copies, Copy{fmt.Sprintf("%c.xlsx", 'a'+i), data})
	}
	return copies
}

func judged(records ...[]byte) *judgement { return must(judge(must(read(copiesOf(records...))))) }
