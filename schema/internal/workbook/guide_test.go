package workbook_test

import (
	"os"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

// The guides give each sheet of their line as a table under "### name". This types them into the empty template.
func TestTheGuidesLineBuilds(t *testing.T) {
	for page, spelling := range map[string]schema.Spelling{"guide.md": schema.EnglishWorkbook, "guide.zh-CN.md": schema.ChineseWorkbook} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			guide, err := os.ReadFile("../../../docs/" + page)
			b := &book{t: t}
			b.must(err)
			empty, err := schema.PlanTemplate(spelling, true)
			b.must(err)
			b.File, err = xlsx.Open(empty)
			b.must(err)
			for _, part := range strings.Split(string(guide), "\n### ")[1:] {
				part, _, _ = strings.Cut(part, "\n## ")
				sheet, _, _ := strings.Cut(part, "\n")
				b.typeTable(sheet, markdownTable(part))
			}
			line, reading, err := schema.Read("line.xlsx", b.bytes())
			b.must(err)
			result, err := build.Compile(line, reading)
			b.must(err)
			if len(result.Findings) > 0 || len(line.Routes) != 2 || len(line.Balises) != 2 {
				t.Errorf("%d routes, %d balises:%s", len(line.Routes), len(line.Balises), show(result.Findings))
			}
		})
	}
}

func markdownTable(part string) [][]string {
	var rows [][]string
	for line := range strings.Lines(part) {
		if strings.HasPrefix(line, "| ") {
			cells := strings.Split(strings.TrimSpace(line), "|")
			for i := range cells {
				cells[i] = strings.TrimSpace(cells[i])
			}
			rows = append(rows, cells[1:len(cells)-1])
		}
	}
	return rows
}

// typeTable puts each value under the template's own heading, or beside its own key.
func (b *book) typeTable(sheet string, table [][]string) {
	template, err := b.GetRows(sheet)
	b.must(err)
	find := func(label string) (column, row int) {
		for r, cells := range template {
			for c, cell := range cells {
				if cell == label {
					return c + 1, r + 1
				}
			}
		}
		b.t.Fatalf("the template's sheet %s has no %q", sheet, label)
		return 0, 0
	}
	for r, cells := range table[1:] {
		for c, typed := range cells {
			column, row := find(table[0][c])
			if row += r + 1; len(template) > 1 {
				_, row = find(cells[0])
			}
			b.rows(sheet+"!"+xlsx.Ref(column, row), "'"+typed)
		}
	}
}
