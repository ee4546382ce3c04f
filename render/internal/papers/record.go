package papers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// The names of the sheets that do not depend on the line.
const (
	coverSheet     = "封面 Cover"
	signOffSheet   = "签署页 Sign-off"
	revisionsSheet = "修订页 Revisions"
	detailsSheet   = "测试信息 Details"
	matrixSheet    = "需求矩阵 Matrix"
	siteSheet      = "现场用例 Site"
	papersSheet    = "文件审查 Papers"
	walkSheet      = "数据遍历 Walk-through"
)

const (
	headingRow  = 3 // of a sheet of cases, under its title and versions
	titleHeight = 26
	signHeight  = 36
	longestForm = 50 // rows
)

var recordTitle = text.New("Acceptance test record", "验收测试记录表")

func (p *plan) record() ([]byte, error) {
	w := newWorkbook(shortHash(p.Manifest.DataHash))
	w.check(w.file.SetDocProps(&excelize.DocProperties{Title: both(recordTitle), Creator: p.producer(), Identifier: unstamped}))
	x := &index{facts: append(p.facts(), p.checks()), profile: p.profile(), requirements: p.indexedRequirements()}
	p.writeCover(w, x)
	writeSignOff(w)
	p.writeRevisions(w)
	writeDetails(w)
	for _, area := range p.areas {
		name := w.addSheet(both(area.title), matrixSheet, siteSheet, papersSheet, walkSheet, indexSheet)
		x.sheets = append(x.sheets, p.writeCases(w, name, telegramColumns(), area.cases()))
	}
	for _, sheet := range []struct {
		name  string
		cases []*testCase
	}{{siteSheet, p.matrixCases(siteCase)}, {papersSheet, p.matrixCases(papersCase)}, {walkSheet, p.walkCases()}} {
		if len(sheet.cases) > 0 {
			x.sheets = append(x.sheets, p.writeCases(w, w.addSheet(sheet.name), otherColumns(), sheet.cases))
		}
	}
	writeMatrix(w, x)
	writeIndex(w, x)
	return w.bytes()
}

func writeIndex(w *workbook, x *index) {
	rows := x.rows()
	widest := slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })
	w.addSheet(indexSheet)
	w.hideLastSheet()
	w.fill(indexSheet, slices.Repeat([]float64{20}, len(widest)), len(rows), nil, func(s *sheetWriter) {
		for _, row := range rows {
			s.put(w.styles.note, row...).endRow(0)
		}
	})
}

// form adds an upright sheet with a title.
func (w *workbook) form(name, title string, widths []float64, write func(*sheetWriter)) {
	w.setUpPage(w.addSheet(name), paperA4, "portrait")
	w.fill(name, widths, longestForm, nil, func(s *sheetWriter) {
		s.put(w.styles.title, title).endRow(titleHeight)
		write(s)
	})
}

func (p *plan) writeCover(w *workbook, x *index) {
	w.form(coverSheet, both(recordTitle), []float64{36, 68}, func(s *sheetWriter) {
		facts := slices.Concat(x.facts, x.profile, dated(p.Date), []fact{
			{text.New("Record format", "记录表格式"), fmt.Sprint(recordFormat)},
			{text.New("How to fill it in", "填写说明"), stacked(text.New(
				"Fill in the yellow cells only. Paste the telegram read as user bits or shaped bits, and choose OK or NOK. You may sort, filter and add columns; do not delete rows or sheets, or change other cells. Then run: cbtcdata report record.xlsx -o report.pdf",
				"只填写黄色单元格。读取的报文可粘贴用户报文或空口报文，并选择 OK 或 NOK。可以排序、筛选和增加列；请勿删除行或工作表，勿改动其他单元格。填完后运行：cbtcdata report record.xlsx -o report.pdf"))},
			{text.New("Notice", "声明"), stacked(notCertified)},
		})
		for _, f := range facts {
			s.put(w.styles.heading, both(f.label)).put(w.styles.plain, f.value).endRow(0)
		}
	})
}

// dated is the date of a cover, which it has only when the user gave one.
func dated(date string) []fact {
	if date == "" {
		return nil
	}
	return []fact{{text.New("Issued on", "发布日期"), date}}
}

var signatureHeadings = []text.Text{
	text.New("Role", "职责"), text.New("Name", "姓名"), text.New("Organisation", "单位"), text.New("Signature", "签字"), text.New("Signed on", "签署日期"),
}

var signOffRoles = []text.Text{text.New("Prepared", "拟制"), text.New("Checked", "审核"), text.New("Approved", "批准")}

func writeSignOff(w *workbook) {
	w.form(signOffSheet, signOffSheet, []float64{16, 18, 30, 24, 16}, func(s *sheetWriter) {
		s.put(w.styles.heading, namesOf(signatureHeadings, stacked)...).endRow(0)
		for _, role := range signOffRoles {
			s.put(w.styles.heading, both(role)).put(w.styles.input, "", "", "", "").endRow(signHeight)
		}
	})
}

func (p *plan) writeRevisions(w *workbook) {
	const blankRows = 10
	w.form(revisionsSheet, revisionsSheet, []float64{10, 14, 30, 40, 14}, func(s *sheetWriter) {
		s.put(w.styles.heading, "版次\nIssue", "修订日期\nRevised on", "数据版本\nData version", "修订内容\nWhat changed", "修订人\nBy").endRow(0)
		s.put(w.styles.input, "", p.Date).put(w.styles.plain, p.versions()).put(w.styles.input, "", "").endRow(0)
		for range blankRows {
			s.put(w.styles.input, "", "", "", "", "").endRow(titleHeight)
		}
	})
}

func writeDetails(w *workbook) {
	w.form(detailsSheet, detailsSheet, []float64{30, 52, 34}, func(s *sheetWriter) {
		for _, d := range details() {
			for range d.rows + 1 {
				s.put(w.styles.heading, both(d.label)).put(w.styles.input, "").put(w.styles.plain, stacked(d.hint)).endRow(signHeight)
			}
		}
	})
}

func writeMatrix(w *workbook, x *index) {
	w.form(matrixSheet, matrixSheet, []float64{30, 38, 22, 22}, func(s *sheetWriter) {
		s.put(w.styles.heading, stacked(requirementHeading), stacked(subjectHeading), stacked(meansHeading), stacked(settledHeading)).endRow(0)
		for _, r := range x.requirements {
			s.put(w.styles.plain, r.id, r.subject, r.means, r.settled).endRow(0)
		}
	})
}

var (
	subjectHeading = text.New("Subject", "内容")
	meansHeading   = text.New("Settled by", "验证方式")
	settledHeading = text.New("Data check", "数据核对")
	verified       = text.New("Verified", "已核对")
	walkedThrough  = text.New("walk-through", "数据遍历")
)

func (p *plan) indexedRequirements() []indexedRequirement {
	var rows []indexedRequirement
	for _, row := range p.matrix {
		var settled text.Text
		if len(row.proofs) > 0 {
			settled = text.Format("%s. %s", "%s。%s", notApplicable, row.proofs[0].excuse)
		}
		if slices.ContainsFunc(row.proofs, func(p proof) bool { return p.excuse.IsZero() }) {
			settled = verified
		}
		rows = append(rows, indexedRequirement{row.id(), stacked(row.subject), stacked(row.means()), stacked(settled)})
	}
	for _, w := range p.walks {
		rows = append(rows, indexedRequirement{id: w.requirement(), subject: stacked(w.title), means: stacked(walkedThrough)})
	}
	return rows
}

// versions names the data in one line.
func (p *plan) versions() string {
	versions := fmt.Sprintf("M_EDITION %d", p.Line.Edition)
	if p.Line.HasMap {
		versions += ", 地图 map " + p.Line.MapVersion.String()
	}
	return versions + ", " + shortHash(p.Manifest.DataHash)
}

// writeCases fills a sheet, and returns its entry in the index.
func (p *plan) writeCases(w *workbook, name string, columns []column, cases []*testCase) *indexedSheet {
	entry := &indexedSheet{name: name}
	widths := make([]float64, len(columns))
	for i, col := range columns {
		widths[i] = col.width
		if col.value != nil {
			entry.headings = append(entry.headings, stacked(col.heading))
		}
	}
	w.prepareCases(name, columns, headingRow+len(cases))
	w.setUpPage(name, paperA3, "landscape")
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: headingRow, TopLeftCell: xlsx.Ref(3, headingRow+1), ActivePane: "bottomRight"}
	w.fill(name, widths, headingRow+len(cases), frozen, func(s *sheetWriter) {
		s.put(w.styles.title, p.Line.Name+"  "+name).endRow(titleHeight)
		s.put(w.styles.note, p.versions()+"    规程和工具见 Procedure and tools: "+detailsSheet).endRow(0)
		s.put(w.styles.heading, namesOf(columns, func(c column) string { return stacked(c.heading) })...).endRow(signHeight)
		for _, c := range cases {
			entry.cases = append(entry.cases, writeCase(s, columns, c))
		}
	})
	return entry
}

// prepareCases gives a sheet its filter, its drop-down and the headings to print on every page.
func (w *workbook) prepareCases(name string, columns []column, lastRow int) {
	result := 1 + slices.IndexFunc(columns, func(c column) bool { return c.heading == resultHeading })
	results := xlsx.Ref(result, headingRow+1) + ":" + xlsx.Ref(result, lastRow)
	choice := excelize.NewDataValidation(true)
	choice.SetSqref(results)
	w.check(choice.SetDropList([]string{"OK", "NOK"}))
	w.check(w.file.AddDataValidation(name, choice))
	w.check(w.file.SetConditionalFormat(name, results, []excelize.ConditionalFormatOptions{
		{Type: "cell", Criteria: "==", Value: `"NOK"`, Format: &w.styles.failed},
	}))
	w.check(w.file.AutoFilter(name, xlsx.Ref(1, headingRow)+":"+xlsx.Ref(len(columns), lastRow), nil))
	w.check(w.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: name, RefersTo: fmt.Sprintf("'%s'!$1:$%d", name, headingRow),
	}))
}

func writeCase(s *sheetWriter, columns []column, c *testCase) indexedCase {
	styles := s.book.styles
	var marks strings.Builder
	for _, col := range columns {
		switch {
		case col.value != nil:
			value, style := storable(col.value(c)), styles.plain
			if col.hex {
				style = styles.hex
			}
			s.put(style, value)
			marks.WriteString(mark(c.id, value))
		case !c.applies():
			s.put(styles.plain, "")
		case col.hex:
			s.put(styles.hexInput, "")
		default:
			s.put(styles.input, "")
		}
	}
	s.endRow(0)
	return indexedCase{id: c.id, requirement: c.requirement, title: c.title(), excuse: stacked(c.excuse), marks: marks.String()}
}

// title names a case in one line, for the report.
func (c *testCase) title() string {
	if c.telegram != nil {
		return strings.TrimSpace(c.object + " " + both(c.name) + " " + setting(c.telegram.State))
	}
	if c.object == "" {
		return both(c.name)
	}
	return both(c.name) + ": " + strings.ReplaceAll(c.object, "\n", ", ")
}
