package form

import "cbtcdata/internal/text"

// Assumptions is the table of what an import could not read from its source, and so proposed.
var Assumptions = declare(Table{
	Key: "assumptions", Zh: "导入假定",
	Help: text.New("What import proposed or inferred. Each row gives a warning until it is confirmed.",
		"导入时推断或暂定的内容。每一行在确认之前都会给出警告。"),
}, columns(
	column("topic", "事项", Name).required().help("The table, or the table and key, that it is about.", "涉及的表，或表及其中的列。"),
	column("object", "对象", Name).help("The row that it is about. Blank for all.", "涉及的对象。不填表示全部。"),
	column("confirmed", "已确认", Bool).byDefault("false").help(
		"true once an engineer has checked it, or typed the right value in its table.", "工程师核对无误，或已在相应的表中改为正确的值后，填“是”。"),
	column("statement_zh", "内容", Text).help("What was assumed, in Chinese.", "假定的内容。"),
	column("statement_en", "英文内容", Text).help("What was assumed, in English.", "假定内容的英文表述。"),
	column("value", "假定值", Text).help("The next import keeps the confirmation only while this stays the same.", "再次导入时，此值不变才保留确认。"),
	column("source", "来源", Text).help("The source's sheet and cell.", "源文件中的工作表和单元格。"),
))

// Imported is the table by which the next import tells the engineer's changes from the source's.
var Imported = declare(Table{
	Key: "imported", Zh: "导入记录",
	Help: text.New("The rows as they were last imported. Leave it as it is: the next import finds your changes by it. It changes no data.",
		"上次导入时各行的原值，请勿修改：再次导入时据此识别人工所作的改动。本表不影响数据。"),
}, columns(
	column("table", "表", Name).required().help("The row's table.", "该行所在的表。"),
	column("values", "导入值", Text).required().help("The row's keys and values.", "该行各列的值。"),
))

// switchesDerived is the column of routes and overlaps whose switches are not an interlocking table's claim.
func switchesDerived() *Column {
	return column("switches_derived", "道岔由导入推导", Bool).byDefault("false").help(
		"The switches were worked out from the layout, so they are not checked against an interlocking table.",
		"道岔由站场布置推导得出，未经与联锁表核对。")
}
