package workbook_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

// The workbooks in testdata are made up, and their right results are model-computed.
func readCase(t *testing.T, name string) (data []byte, line *schema.Line, result *build.Result) {
	t.Helper()
	b := &book{t: t}
	data, err := os.ReadFile("testdata/" + name)
	b.must(err)
	line, reading, err := schema.Read(name, data)
	b.must(err)
	result, err = build.Compile(line, reading)
	b.must(err)
	return data, line, result
}

func TestFindingsOfTheCases(t *testing.T) {
	for name, want := range map[string][]string{
		"formula-stale.xlsx":       {"cell-stale balises!D2"},
		"formula-placeholder.xlsx": {"cell-formula balises!D2", "cell-stale balises!D3"},
		"formula-noise.xlsx":       nil,
		"module-sheet.xlsx":        nil,
		"part-case.xlsx":           nil,
	} {
		if _, _, result := readCase(t, name); !slices.Equal(brief(result.Findings), want) {
			t.Errorf("%s: want %q, got:%s", name, want, show(result.Findings))
		}
	}
}

func TestEveryUnusualWorkbookIsAnnotated(t *testing.T) {
	for _, name := range []string{"strict.xlsx", "macro.xlsm", "renamed-part.xlsx", "module-sheet.xlsx", "part-case.xlsx"} {
		b := &book{t: t}
		data, _, _ := readCase(t, name)
		_, _, faulty := readCase(t, "strict.xlsx")
		copied, err := schema.Annotate(data, faulty.Findings, text.En)
		b.must(err)
		b.File, err = xlsx.Open(copied)
		b.must(err)
		if note := b.noteAt("routes!E2"); !strings.Contains(note, "route-section") {
			t.Errorf("%s: the note is %q", name, note)
		}
		for part, stored := range b.Pkg.Range {
			if content, _ := stored.([]byte); len(content) == 0 || strings.Contains(string(content), "purl.oclc.org") {
				t.Errorf("%s: %s is empty, or strict among transitional parts", name, part)
			}
		}
	}
}
