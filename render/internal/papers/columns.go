package papers

import (
	"strconv"
	"strings"

	"cbtcdata/internal/text"
)

// The headings in this file, and the labels of the Details sheet, are part of
// the record's stored format: a record is read back by them.

// column is one column of a sheet of cases.
type column struct {
	heading text.Text
	width   float64                // in characters
	value   func(*testCase) string // nil in a column that the tester fills in
	hex     bool
}

// The headings that the report looks for.
var (
	idHeading       = text.New("Case id", "用例编号")
	userHeading     = text.New("Expected user bits", "预期用户报文")
	readHeading     = text.New("Telegram read", "读取报文")
	resultHeading   = text.New("Result", "结果")
	testerHeading   = text.New("Tester", "测试人")
	witnessHeading  = text.New("Witness", "见证人")
	dateHeading     = text.New("Date", "日期")
	problemHeading  = text.New("Problem", "问题")
	handlingHeading = text.New("Handling", "处理措施")
)

// The headings that the checklist shares.
var (
	caseHeading        = text.New("Case", "用例")
	requirementHeading = text.New("Requirement", "需求编号")
	setupHeading       = text.New("Set-up", "设置与操作")
	expectedHeading    = text.New("Expected values", "预期值")
	baliseHeading      = text.New("Balise", "应答器")
	notApplicable      = text.New("Not applicable", "不适用")
)

func idColumn() column {
	return column{heading: idHeading, width: 13, value: func(c *testCase) string { return c.id }}
}

func testerColumns() []column {
	return []column{
		{heading: resultHeading, width: 9}, {heading: testerHeading, width: 9}, {heading: witnessHeading, width: 9},
		{heading: dateHeading, width: 11}, {heading: problemHeading, width: 18}, {heading: handlingHeading, width: 18},
	}
}

func setupText(c *testCase) string {
	if !c.applies() {
		return stacked(c.excuse)
	}
	return stacked(c.setup)
}

func expectedText(c *testCase) string {
	if !c.applies() {
		return both(notApplicable)
	}
	return strings.Join(c.expected, "\n")
}

func telegramColumns() []column {
	name := func(heading text.Text, which int) column {
		return column{heading: heading, width: 12, value: func(c *testCase) string {
			route, nextRoute, overlap := c.telegram.Names()
			return [...]string{route, nextRoute, overlap}[which]
		}}
	}
	return append([]column{
		idColumn(),
		{heading: baliseHeading, width: 12, value: func(c *testCase) string { return c.object }},
		{heading: text.New("NID_BG", "应答器编号"), width: 11, value: func(c *testCase) string { return strconv.Itoa(int(c.telegram.Balise.ID)) }},
		{heading: text.Same("LEU"), width: 8, value: func(c *testCase) string { return c.telegram.Balise.LEU }},
		{heading: text.New("Kind", "报文类型"), width: 14, value: func(c *testCase) string { return both(c.name) }},
		name(text.New("Route", "进路"), 0), name(text.New("Next route", "预告进路"), 1), name(text.New("Overlap", "保护区段"), 2),
		{heading: setupHeading, width: 34, value: setupText},
		{heading: expectedHeading, width: 36, value: expectedText},
		{heading: userHeading, width: 32, hex: true, value: func(c *testCase) string { return c.telegram.User.String() }},
		{heading: text.New("Expected shaped bits", "预期空口报文"), width: 32, hex: true, value: func(c *testCase) string { return c.telegram.Shaped.String() }},
		{heading: readHeading, width: 32, hex: true},
	}, testerColumns()...)
}

func otherColumns() []column {
	return append([]column{
		idColumn(),
		{heading: requirementHeading, width: 29, value: func(c *testCase) string { return c.requirement }},
		{heading: caseHeading, width: 26, value: func(c *testCase) string { return stacked(c.name) }},
		{heading: text.New("Object", "对象"), width: 26, value: func(c *testCase) string { return c.object }},
		{heading: setupHeading, width: 44, value: setupText},
		{heading: expectedHeading, width: 44, value: expectedText},
	}, testerColumns()...)
}

// detail is one thing that the tester writes once, about the whole test.
type detail struct {
	label    text.Text
	hint     text.Text
	required bool // by T/CAMET 04012.2 clause 7.2
	rows     int  // how many rows it has beyond the first
}

var opinionLabel = text.New("Opinion", "验收意见")

func details() []detail {
	return []detail{
		{label: text.New("Stage", "测试阶段"), hint: text.New("supplier, laboratory or test line", "供应商、实验室或试验线")},
		{label: text.New("Place", "测试地点"), required: true},
		{label: text.New("Period", "测试时间"), hint: text.New("first and last day", "起止日期")},
		{label: text.New("Procedure", "测试规程"), hint: text.New("number and version", "文件编号和版本")},
		{label: text.New("Preconditions", "前提条件")},
		{label: text.New("Vendor", "被测设备厂商"), required: true},
		{label: text.New("Equipment under test", "被测设备"), hint: text.New("type and software version", "型号和软件版本")},
		{label: text.New("Tool", "测试工具"), hint: text.New("name, type and serial number; one a row", "名称、型号和序列号，每行一件"), required: true, rows: 3},
		{label: text.New("Acceptance body", "验收单位")},
		{label: opinionLabel, hint: text.New("printed beside the report's conclusion", "随结论印入报告")},
	}
}
