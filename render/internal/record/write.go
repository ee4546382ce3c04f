package record

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/paper"
)

// The names of the sheets that do not depend on the line.
const (
	DetailsSheet  = "测试信息 Details"
	DeliverySheet = "交付数据 Delivery"

	coverSheet       = "封面 Cover"
	signOffSheet     = "签署页 Sign-off"
	revisionsSheet   = "修订页 Revisions"
	assumptionsSheet = "待确认假定 Assumptions"
	matrixSheet      = "需求矩阵 Matrix"
	siteSheet        = "现场用例 Site"
	papersSheet      = "文件审查 Papers"
	walkSheet        = "数据遍历 Walk-through"
)

const (
	headingRow  = 3 // of a sheet of cases, under its title and versions
	titleHeight = 26
	signHeight  = 36
)

var title = text.New("Acceptance test record", "验收测试记录表")

// Issue is everything that a record is issued with.
type Issue struct {
	Subject
	Producer string
	Date     string // may be empty
	Versions string // names the data in one line

	Areas                      []Area
	Site, Papers, WalkThroughs []Case
	Survey                     []SurveyRow
	Line                       []byte // in canonical JSON
}

// Area is the telegram cases of one interlocking area.
type Area struct {
	Title text.Text
	Cases []Case
}

// The titles of the telegrams that belong to no area: alone, and beside those that do.
var (
	WholeLine = text.New("Whole line", "全线")
	NoArea    = text.New("No area", "未分区")
)

// Write returns the workbook.
func (issue *Issue) Write() ([]byte, error) {
	w := newWorkbook(ShortHash(paper.Both, issue.Fact(DataHashLabel).En))
	w.check(w.file.SetDocProps(&excelize.DocProperties{Title: both(title), Creator: issue.Producer, Identifier: unstamped}))
	x := &Index{Subject: issue.Subject, line: packLine(issue.Line)}
	issue.writeCover(w)
	writeSignOff(w)
	issue.writeRevisions(w)
	writeDetails(w)
	if issue.Delivery != nil {
		writeDelivery(w, issue.Delivery)
	}
	for _, area := range issue.Areas {
		name := w.addSheet(both(area.Title), matrixSheet, siteSheet, papersSheet, walkSheet, SurveySheet, assumptionsSheet, IndexSheet)
		x.Sheets = append(x.Sheets, issue.writeCases(w, name, telegramColumns(), area.Cases))
	}
	for _, sheet := range []struct {
		name  string
		cases []Case
	}{{siteSheet, issue.Site}, {papersSheet, issue.Papers}, {walkSheet, issue.WalkThroughs}} {
		if len(sheet.cases) > 0 {
			x.Sheets = append(x.Sheets, issue.writeCases(w, w.addSheet(sheet.name), otherColumns(), sheet.cases))
		}
	}
	issue.writeSurvey(w)
	writeMatrix(w, issue.Requirements)
	writeAssumptions(w, issue.Assumptions)
	writeIndex(w, x)
	return w.bytes()
}

func writeIndex(w *workbook, x *Index) {
	rows := x.rows()
	widest := slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })
	w.addSheet(IndexSheet)
	w.hideLastSheet()
	w.fill(IndexSheet, slices.Repeat([]float64{20}, len(widest)), len(rows), nil, func(s *sheetWriter) {
		for _, row := range rows {
			for _, value := range row {
				s.putStorable(w.styles.note, value)
			}
			s.endRow(0)
		}
	})
}

// form adds an upright sheet with a title, and at most so many rows under it.
func (w *workbook) form(name, title string, widths []float64, rows int, write func(*sheetWriter)) {
	w.setUpPage(w.addSheet(name), paperA4, "portrait")
	w.fill(name, widths, 1+rows, nil, func(s *sheetWriter) {
		s.put(w.styles.title, title).endRow(titleHeight)
		write(s)
	})
}

var instructions = text.New(
	"Fill in the yellow cells only. Paste the telegram read as user bits or shaped bits, and choose OK or NOK; for N/A, give the reason under Problem. "+
		"You may sort, filter and add columns; do not delete rows or sheets, or change other cells. Each tester may fill in a copy. "+
		"Then run: cbtcdata report record.xlsx [more copies] -o report.pdf",
	"只填写黄色单元格。读取的报文可粘贴用户报文或空口报文，并选择 OK 或 NOK；填 N/A 时须在问题栏写明理由。"+
		"可以排序、筛选和增加列；请勿删除行或工作表，勿改动其他单元格。多人测试时可各填一份副本。"+
		"填完后运行：cbtcdata report record.xlsx [其他副本] -o report.pdf")

func (issue *Issue) writeCover(w *workbook) {
	facts := slices.Concat(issue.Facts, issue.Profile, paper.Dated(issue.Date), []paper.Fact{
		{Label: text.New("Record format", "记录表格式"), Value: text.Same(strconv.Itoa(format))},
		{Label: text.New("How to fill it in", "填写说明"), Value: instructions},
		{Label: text.New("Notice", "声明"), Value: paper.NotCertified},
	})
	if issue.Delivery != nil {
		facts = slices.Insert(facts, 0, paper.Fact{Label: text.New("Verdict", "校验结论"), Value: issue.Delivery.Verdict()})
	}
	w.form(coverSheet, both(title), []float64{36, 68}, len(facts), func(s *sheetWriter) {
		for _, f := range facts {
			s.put(w.styles.heading, both(f.Label)).put(w.styles.plain, stacked(f.Value)).endRow(0)
		}
	})
}

func writeSignOff(w *workbook) {
	w.form(signOffSheet, signOffSheet, []float64{16, 18, 30, 24, 16}, 1+len(paper.SignOffRoles), func(s *sheetWriter) {
		s.put(w.styles.heading, paper.Strings(paper.SignatureHeadings, stacked)...).endRow(0)
		for _, role := range paper.SignOffRoles {
			s.put(w.styles.heading, both(role)).put(w.styles.input, "", "", "", "").endRow(signHeight)
		}
	})
}

func (issue *Issue) writeRevisions(w *workbook) {
	const blankRows = 10
	w.form(revisionsSheet, revisionsSheet, []float64{10, 14, 30, 40, 14}, 2+blankRows, func(s *sheetWriter) {
		s.put(w.styles.heading, "版次\nIssue", "修订日期\nRevised on", "数据版本\nData version", "修订内容\nWhat changed", "修订人\nBy").endRow(0)
		s.put(w.styles.input, "", issue.Date).put(w.styles.plain, issue.Versions).put(w.styles.input, "", "").endRow(0)
		for range blankRows {
			s.put(w.styles.input, "", "", "", "", "").endRow(titleHeight)
		}
	})
}

func writeDetails(w *workbook) {
	var rows []Detail
	for _, d := range Details() {
		rows = append(rows, slices.Repeat([]Detail{d}, d.Rows+1)...)
	}
	w.form(DetailsSheet, DetailsSheet, []float64{30, 52, 34}, len(rows), func(s *sheetWriter) {
		for _, d := range rows {
			s.put(w.styles.heading, both(d.Label)).put(w.styles.input, "").put(w.styles.plain, stacked(d.Hint)).endRow(signHeight)
		}
	})
}

func writeDelivery(w *workbook, d *paper.Delivery) {
	reasons := append([]text.Text{d.Verdict()}, d.Reasons()...)
	w.form(DeliverySheet, DeliverySheet, []float64{44, 72}, len(reasons)+len(d.Findings)+len(d.Files)+2, func(s *sheetWriter) {
		for _, reason := range reasons {
			s.put(w.styles.heading, "校验结论 Verdict").put(w.styles.plain, stacked(reason)).endRow(0)
		}
		if len(d.Findings) > 0 {
			s.put(w.styles.heading, both(paper.RuleHeading), both(paper.FindingHeading)).endRow(0)
		}
		for _, f := range d.Findings {
			s.put(w.styles.plain, f.Rule+" "+both(f.Severity)+"\n"+f.Where, strings.TrimSpace(stacked(f.Message)+"\n"+f.Waiver)).endRow(0)
		}
		s.put(w.styles.heading, both(paper.FileHeading), "SHA-256").endRow(0)
		for _, file := range d.Files {
			s.put(w.styles.plain, file.Name).put(w.styles.hex, file.SHA256).endRow(0)
		}
	})
}

func writeMatrix(w *workbook, requirements []Requirement) {
	w.form(matrixSheet, matrixSheet, []float64{30, 38, 22, 22}, 1+len(requirements), func(s *sheetWriter) {
		s.put(w.styles.heading, stacked(RequirementHeading), stacked(SubjectHeading), stacked(MeansHeading), stacked(SettledHeading)).endRow(0)
		for _, r := range requirements {
			s.put(w.styles.plain, r.ID, stacked(r.Subject), stacked(r.Means), stacked(r.Settled)).endRow(0)
		}
	})
}

func writeAssumptions(w *workbook, assumptions []text.Text) {
	if len(assumptions) == 0 {
		return
	}
	w.form(assumptionsSheet, assumptionsSheet, []float64{110}, len(assumptions), func(s *sheetWriter) {
		for _, statement := range assumptions {
			s.put(w.styles.plain, stacked(statement)).endRow(0)
		}
	})
}

// Title is the sheet's name, with the two languages apart where it has both.
func (s *IndexedSheet) Title() text.Text {
	if slices.Contains([]string{siteSheet, papersSheet, walkSheet, both(WholeLine), both(NoArea)}, s.Name) {
		zh, en, _ := strings.Cut(s.Name, " ")
		return text.New(en, zh)
	}
	return text.Same(s.Name)
}

// writeCases fills a sheet, and returns its entry in the index.
func (issue *Issue) writeCases(w *workbook, name string, columns []column, cases []Case) *IndexedSheet {
	entry := &IndexedSheet{Name: name}
	for _, col := range columns {
		if col.value != nil {
			entry.Headings = append(entry.Headings, stacked(col.heading))
		}
	}
	w.offerResults(name, columns, headingRow+len(cases))
	issue.writeTable(w, name, "规程和工具见 Procedure and tools: "+DetailsSheet, columns, len(cases), func(s *sheetWriter) {
		for i := range cases {
			entry.Cases = append(entry.Cases, writeCase(s, columns, &cases[i]))
		}
	})
	return entry
}

// writeTable fills a sheet of so many rows, with a filter, and headings that stay in view and print on every page.
func (issue *Issue) writeTable(w *workbook, name, note string, columns []column, rows int, write func(*sheetWriter)) {
	widths := make([]float64, len(columns))
	for i, col := range columns {
		widths[i] = col.width
	}
	w.check(w.file.AutoFilter(name, xlsx.Ref(1, headingRow)+":"+xlsx.Ref(len(columns), headingRow+rows), nil))
	w.check(w.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: name, RefersTo: fmt.Sprintf("'%s'!$1:$%d", name, headingRow)}))
	w.setUpPage(name, paperA3, "landscape")
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: headingRow, TopLeftCell: xlsx.Ref(3, headingRow+1), ActivePane: "bottomRight"}
	w.fill(name, widths, headingRow+rows, frozen, func(s *sheetWriter) {
		s.put(w.styles.title, issue.Fact(LineLabel).En+"  "+name).endRow(titleHeight)
		s.put(w.styles.note, issue.Versions+"    "+note).endRow(0)
		s.put(w.styles.heading, paper.Strings(columns, func(c column) string { return stacked(c.heading) })...).endRow(signHeight)
		write(s)
	})
}

// offerResults gives the column of results its drop-down, which takes other words too.
func (w *workbook) offerResults(name string, columns []column, lastRow int) {
	result := 1 + slices.IndexFunc(columns, func(c column) bool { return c.heading == ResultHeading })
	results := xlsx.Ref(result, headingRow+1) + ":" + xlsx.Ref(result, lastRow)
	choice := excelize.NewDataValidation(true)
	choice.SetSqref(results)
	w.check(choice.SetDropList([]string{"OK", "NOK", "N/A"}))
	w.check(w.file.AddDataValidation(name, choice))
	w.check(w.file.SetConditionalFormat(name, results, []excelize.ConditionalFormatOptions{
		{Type: "cell", Criteria: "==", Value: `"NOK"`, Format: &w.styles.failed},
	}))
}

func writeCase(s *sheetWriter, columns []column, c *Case) IndexedCase {
	styles := s.book.styles
	var marks strings.Builder
	marks.Grow(len(columns) * markLength)
	for _, col := range columns {
		switch {
		case col.value != nil:
			value, style := storable(col.value(c)), styles.plain
			if col.hex {
				style = styles.hex
			}
			s.putStorable(style, value)
			marks.WriteString(mark(c.ID, value))
		case !c.Excuse.IsZero():
			s.put(styles.plain, "")
		case col.hex:
			s.put(styles.hexInput, "")
		default:
			s.put(styles.input, "")
		}
	}
	s.endRow(0)
	return IndexedCase{ID: c.ID, Requirement: c.Requirement, Title: c.Title, Excuse: c.Excuse, marks: marks.String()}
}
