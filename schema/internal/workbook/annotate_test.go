package workbook_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

func (b *book) findings() finding.List {
	_, findings, err := schema.Read("line.xlsx", b.bytes())
	b.must(err)
	return findings
}

func (b *book) annotate(lang text.Lang) {
	data, err := schema.Annotate(b.bytes(), b.findings(), lang)
	b.must(err)
	b.File, err = xlsx.Open(data)
	b.must(err)
}

func (b *book) styleAt(ref string) *excelize.Style {
	id, err := b.GetCellStyle(split(ref))
	b.must(err)
	style, err := b.GetStyle(id)
	b.must(err)
	return style
}

func (b *book) noteAt(ref string) string {
	sheet, cell := split(ref)
	notes, err := b.GetComments(sheet)
	b.must(err)
	var all strings.Builder
	for _, note := range notes {
		if note.Cell == cell {
			all.WriteString(note.Text)
			for _, run := range note.Paragraph {
				all.WriteString(run.Text)
			}
		}
	}
	return all.String()
}

func TestAnnotate(t *testing.T) {
	b := newBook(t)
	b.rows("signals!D4", "about 12")
	b.style("signals!D4", excelize.Style{Font: &excelize.Font{Bold: true}, NumFmt: 2})
	b.must(b.AddComment("signals", excelize.Comment{Cell: "D4", Author: "site", Text: "to be surveyed"}))
	b.rows("balises!E2", "")
	b.rows("封面!A1", "一号线")
	b.raw("signals!D3", `<c r="%s"><f>2.2/2</f><v>1.1</v></c>`)
	before := brief(b.findings())

	b.annotate(text.En)
	if style := b.styleAt("signals!D4"); len(style.Fill.Color) == 0 || !style.Font.Bold || style.NumFmt != 2 {
		t.Errorf("the faulty cell has the style %+v", style)
	}
	if len(b.styleAt("balises!E2").Fill.Color) == 0 || len(b.styleAt("signals!D3").Fill.Color) > 0 {
		t.Error("the wrong cells are coloured")
	}
	if note := b.noteAt("signals!D4"); !strings.HasPrefix(note, "to be surveyed") || !strings.Contains(note, `error bad-value: offset_m: "about 12"`) {
		t.Errorf("the note is %q", note)
	}
	if rows, _ := b.GetRows("#findings"); len(rows) != 4 || rows[3][2] != "封面" {
		t.Errorf("the added sheet has %q", rows)
	}
	if after := brief(b.findings()); !slices.Equal(before, after) {
		t.Errorf("the copy reads with %q, the original with %q", after, before)
	}

	// The user mends one cell in the copy, and checks that.
	b.rows("signals!D4", "12.5")
	b.annotate(text.Zh)
	if note := b.noteAt("signals!D4"); note != "to be surveyed" || len(b.styleAt("signals!D4").Fill.Color) > 0 {
		t.Errorf("the mended cell is still marked: %q", note)
	}
	if note := b.noteAt("balises!E2"); strings.Count(note, "missing-key") != 1 || !strings.Contains(note, "缺少类型") {
		t.Errorf("the note is %q", note)
	}
	if sheets := b.GetSheetList(); slices.Contains(sheets, "#findings") || !slices.Contains(sheets, "#检查结果") {
		t.Errorf("the sheets are %q", sheets)
	}
}
