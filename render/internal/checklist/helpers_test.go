package checklist

import (
	"slices"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/report"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

func compiled(t testing.TB, name string, line []byte) *build.Result {
	t.Helper()
	result, err := build.FromBytes(name, line)
	if err != nil {
		t.Fatal(err)
	}
	if result.Findings.HasErrors() {
		t.Fatal(linetest.Show(result.Findings))
	}
	return result
}

func inputFrom(result *build.Result) Input {
	return Input{
		Line: result.Line, LineJSON: result.File("line.json"), Data: result.Data, Drawing: schematic.Lay(result.Line),
		Findings: result.Findings, Manifest: result.Manifest,
	}
}

func inputOf(t testing.TB, line []byte) Input {
	t.Helper()
	return inputFrom(compiled(t, "line.json", line))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func planOf(t testing.TB, draft *linetest.Draft) *plan {
	t.Helper()
	return must(newPlan(inputOf(t, draft.JSON())))
}

func (p *plan) allCases() []*testCase {
	var cases []*testCase
	for _, area := range p.areas {
		cases = append(cases, area.cases()...)
	}
	return slices.Concat(cases, p.matrixCases(siteCase), p.matrixCases(papersCase), p.walkCases())
}

// reportOn signs every case of a record, and returns the report.
func reportOn(record []byte) *report.Report {
	return must(report.Make([]report.Copy{{Name: "record.xlsx", Data: recordtest.Open(record).PassAll().Bytes()}}, report.Options{AllCases: true}))
}

func (p *plan) walked(title string) []*testCase {
	return p.walks[slices.IndexFunc(p.walks, func(w walk) bool { return w.title.En == title })].cases
}

func (p *plan) titles(cases []*testCase) []string {
	return paper.Strings(cases, func(c *testCase) string { return p.title(c).En })
}

func workbookOf(t *testing.T, line *schema.Line) []byte {
	t.Helper()
	workbook, findings, err := schema.Convert("line.json", line.CanonicalJSON(), schema.ChineseWorkbook)
	if err != nil || findings.HasErrors() {
		t.Fatalf("%v\n%s", err, linetest.Show(findings))
	}
	return workbook
}
