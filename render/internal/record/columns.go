// Package record is the stored format of record.xlsx: it writes the workbook that is
// issued to testers, and finds its rows again in whatever state they leave it.
package record

import (
	"slices"
	"strconv"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
)

// The headings in this file, and the labels of the Details sheet, are part of the
// format: a record is read back by them. So they are always in both languages.

// The headings that the report looks for.
var (
	IDHeading       = text.New("Case id", "用例编号")
	UserHeading     = text.New("Expected user bits", "预期用户报文")
	ReadHeading     = text.New("Telegram read", "读取报文")
	ResultHeading   = text.New("Result", "结果")
	TesterHeading   = text.New("Tester", "测试人")
	WitnessHeading  = text.New("Witness", "见证人")
	DateHeading     = text.New("Date", "日期")
	ProblemHeading  = text.New("Problem", "问题")
	HandlingHeading = text.New("Handling", "处理措施")
)

// The headings and words that the other documents share.
var (
	CaseHeading        = text.New("Case", "用例")
	ObjectHeading      = text.New("Object", "对象")
	RequirementHeading = text.New("Requirement", "需求编号")
	ExpectedHeading    = text.New("Expected values", "预期值")
	BaliseHeading      = text.New("Balise", "应答器")
	SubjectHeading     = text.New("Subject", "内容")
	MeansHeading       = text.New("Settled by", "验证方式")
	SettledHeading     = text.New("Data check", "数据核对")
	NotApplicable      = text.New("Not applicable", "不适用")

	setupHeading = text.New("Set-up", "设置与操作")
)

func both(t text.Text) string    { return paper.Both.Inline(t) }
func stacked(t text.Text) string { return paper.Both.Stacked(t) }

// Case is one row to be issued.
type Case struct {
	ID          string
	Requirement string    // full ids, one a line
	Title       text.Text // names it in one line, for the report
	Excuse      text.Text // why it is not applicable; zero when it is

	Name, Object, Setup, Expected string
	Telegram                      Telegram // on a sheet of telegrams
}

// Telegram is what a telegram case has besides.
type Telegram struct {
	BaliseID                       uint16
	LEU, Route, NextRoute, Overlap string
	User, Shaped                   string // in hex
}

// column is one column of a sheet of cases.
type column struct {
	heading text.Text
	width   float64            // in characters
	value   func(*Case) string // nil in a column that the tester fills in
	hex     bool
}

func idColumn() column {
	return column{heading: IDHeading, width: 13, value: func(c *Case) string { return c.ID }}
}

func testerColumns() []column {
	return []column{
		{heading: ResultHeading, width: 9}, {heading: TesterHeading, width: 9}, {heading: WitnessHeading, width: 9},
		{heading: DateHeading, width: 11}, {heading: ProblemHeading, width: 18}, {heading: HandlingHeading, width: 18},
	}
}

func setupText(c *Case) string {
	if !c.Excuse.IsZero() {
		return stacked(c.Excuse)
	}
	return c.Setup
}

func expectedText(c *Case) string {
	if !c.Excuse.IsZero() {
		return both(NotApplicable)
	}
	return c.Expected
}

func telegramColumns() []column {
	return append([]column{
		idColumn(),
		{heading: BaliseHeading, width: 12, value: func(c *Case) string { return c.Object }},
		{heading: text.New("NID_BG", "应答器编号"), width: 11, value: func(c *Case) string { return strconv.Itoa(int(c.Telegram.BaliseID)) }},
		{heading: text.Same("LEU"), width: 8, value: func(c *Case) string { return c.Telegram.LEU }},
		{heading: text.New("Kind", "报文类型"), width: 14, value: func(c *Case) string { return c.Name }},
		{heading: text.New("Route", "进路"), width: 12, value: func(c *Case) string { return c.Telegram.Route }},
		{heading: text.New("Next route", "预告进路"), width: 12, value: func(c *Case) string { return c.Telegram.NextRoute }},
		{heading: text.New("Overlap", "保护区段"), width: 12, value: func(c *Case) string { return c.Telegram.Overlap }},
		{heading: setupHeading, width: 34, value: setupText},
		{heading: ExpectedHeading, width: 36, value: expectedText},
		{heading: UserHeading, width: 32, hex: true, value: func(c *Case) string { return c.Telegram.User }},
		{heading: text.New("Expected shaped bits", "预期空口报文"), width: 32, hex: true, value: func(c *Case) string { return c.Telegram.Shaped }},
		{heading: ReadHeading, width: 32, hex: true},
	}, testerColumns()...)
}

func otherColumns() []column {
	return append([]column{
		idColumn(),
		{heading: RequirementHeading, width: 29, value: func(c *Case) string { return c.Requirement }},
		{heading: CaseHeading, width: 26, value: func(c *Case) string { return c.Name }},
		{heading: ObjectHeading, width: 26, value: func(c *Case) string { return c.Object }},
		{heading: setupHeading, width: 44, value: setupText},
		{heading: ExpectedHeading, width: 44, value: expectedText},
	}, testerColumns()...)
}

// HasTelegrams reports whether the sheet's cases are telegrams to read.
func (s *IndexedSheet) HasTelegrams() bool {
	return slices.ContainsFunc(s.Headings, func(heading string) bool { return headingKey(heading) == headingKey(both(UserHeading)) })
}

// AllHeadings returns the headings of the issued columns, and then those of the testers'.
func (s *IndexedSheet) AllHeadings() []string {
	headings := append(slices.Clone(s.Headings), paper.Strings(testerColumns(), func(c column) string { return both(c.heading) })...)
	if s.HasTelegrams() {
		headings = append(headings, both(ReadHeading))
	}
	return headings
}

// Detail is one thing that the tester writes once, about the whole test.
type Detail struct {
	Label text.Text
	Hint  text.Text
	Rows  int // how many rows it has beyond the first
}

// The details that the report looks for. T/CAMET 04012.2 clause 7.2 asks for all but the opinion.
var (
	Stage         = text.New("Stage", "测试阶段")
	Place         = text.New("Place", "测试地点")
	Preconditions = text.New("Preconditions", "前提条件")
	Vendor        = text.New("Vendor", "被测设备厂商")
	Tool          = text.New("Tool", "测试工具")
	Opinion       = text.New("Opinion", "验收意见")
)

// Details returns the rows of the Details sheet. The opinion is the last.
func Details() []Detail {
	return []Detail{
		{Label: Stage, Hint: text.New("supplier, laboratory or test line", "供应商、实验室或试验线")},
		{Label: Place},
		{Label: text.New("Period", "测试时间"), Hint: text.New("first and last day", "起止日期")},
		{Label: text.New("Procedure", "测试规程"), Hint: text.New("number and version", "文件编号和版本")},
		{Label: Preconditions},
		{Label: Vendor},
		{Label: text.New("Equipment under test", "被测设备"), Hint: text.New("type and software version", "型号和软件版本")},
		{Label: Tool, Hint: text.New("name, type and serial number; one a row", "名称、型号和序列号，每行一件"), Rows: 3},
		{Label: text.New("Acceptance body", "验收单位")},
		{Label: Opinion, Hint: text.New("printed beside the report's conclusion", "随结论印入报告")},
	}
}
