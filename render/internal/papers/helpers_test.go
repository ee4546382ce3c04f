package papers

import (
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/pdftest"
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
	return Input{Line: result.Line, Data: result.Data, Drawing: schematic.Lay(result.Line), Findings: result.Findings, Manifest: result.Manifest}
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

// expectText looks for each phrase in a PDF's text, wherever its lines break.
func expectText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	text = pdftest.Squeeze(text)
	for _, phrase := range phrases {
		if !strings.Contains(text, pdftest.Squeeze(phrase)) {
			t.Errorf("the document lacks %q", phrase)
		}
	}
}

func expectNoText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(pdftest.Squeeze(text), pdftest.Squeeze(phrase)) {
			t.Errorf("the document has %q", phrase)
		}
	}
}

// tester edits a record as a person would in a spreadsheet program.
type tester struct {
	*excelize.File
	t *testing.T
}

func openRecord(t *testing.T, record []byte) tester { return tester{must(xlsx.Open(record)), t} }

func (e tester) do(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e tester) set(sheet, cell, value string) { e.do(e.SetCellStr(sheet, cell, value)) }

func (e tester) issued(cell string) string { return must(e.GetCellValue(lineSheet, cell)) }

func (e tester) save() []byte { return must(xlsx.Save(e.File)) }

// passAll signs every case with OK, pastes each telegram, and fills in the details.
func (e tester) passAll() tester {
	for _, sheet := range e.GetSheetList() {
		rows := must(e.GetRows(sheet))
		if len(rows) < headingRow || !slices.Contains(rows[headingRow-1], stacked(idHeading)) {
			continue
		}
		for n := headingRow + 1; n <= len(rows); n++ {
			values := map[string]string{stacked(resultHeading): "OK", stacked(testerHeading): "测试甲", stacked(dateHeading): "2026-03-04"}
			if user := slices.Index(rows[headingRow-1], stacked(userHeading)); user >= 0 {
				values[stacked(readHeading)] = rows[n-1][user]
			}
			for heading, value := range values {
				e.set(sheet, xlsx.Ref(1+slices.Index(rows[headingRow-1], heading), n), value)
			}
		}
	}
	e.set(detailsSheet, "B3", "试验线")
	e.set(detailsSheet, "B7", "某厂商")
	e.set(detailsSheet, "B9", "读写器 SN-0042")
	return e
}

func workbookOf(t *testing.T, line *schema.Line) []byte {
	t.Helper()
	workbook, findings, err := schema.Convert("line.json", line.CanonicalJSON(), schema.ChineseWorkbook)
	if err != nil || findings.HasErrors() {
		t.Fatalf("%v\n%s", err, linetest.Show(findings))
	}
	return workbook
}
