package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// qualifier is a way in which words that are not read may change what a row means.
type qualifier struct {
	table            *form.Table // nil for any
	headings, values string      // the words that show it; English ones have _ for a space
	advice           text.Text
	stated           func(*form.Row) bool // the row says as much in a column that is read
}

func kindIsGiven(row *form.Row) bool { return row.Get("kind").Given() }

var giveKind = text.New("A route with no kind is a train route, and gets telegrams. Give each route its kind (进路性质).",
	"未填写进路性质的进路按列车进路处理，并生成报文。请在“进路性质”列注明各进路的性质。")

var qualifiers = []qualifier{
	{table: form.Routes, headings: "性质 类型 类别 种类 kind type class category", values: "引导 calling_on call_on", advice: giveKind, stated: kindIsGiven},
	{table: form.Routes, values: "调车 shunt shunting", advice: giveKind,
		stated: func(row *form.Row) bool { return kindIsGiven(row) || row.Get("buttons").Given() }},
	{table: form.Gradients, headings: "坡向 方向 上下坡 正负 符号 direction sign", values: "上坡 下坡 uphill downhill rising falling", advice: text.New(
		"Only the sign of a gradient is read: it is positive where it climbs going up.", "坡度只按其正负号读取：沿上行方向上坡为正。")},
	{table: form.SpeedLimits, headings: "方向 车型 direction", advice: text.New(
		"Each limit holds for every train, in both directions.", "各限速对所有列车、两个方向均有效。")},
	{
		headings: "状态 启用 停用 有效性 是否有效 是否使用 作废 删除 取消 预留 近远期 status enabled disabled active valid deleted obsolete in_use",
		values: "作废 废止 废弃 删除 取消 停用 禁用 不启用 未启用 不使用 拆除 预留 远期 " +
			"deleted obsolete cancelled withdrawn removed disabled reserved future not_used",
		advice: text.New("Every row is built, whatever stands beside it. Delete those that are not meant.",
			"无论旁边如何标注，各行均照常编译。请删除不需要的行。"),
	},
}

func holdsAny(typed, words string) bool {
	squeezed := squeeze(typed)
	return slices.ContainsFunc(strings.Fields(words), func(word string) bool { return holdsWord(typed, squeezed, word) })
}

func qualifiersOf(table *form.Table) []qualifier {
	return slices.DeleteFunc(slices.Clone(qualifiers), func(q qualifier) bool { return q.table != nil && q.table != table })
}

func holdsQualifier(table *form.Table, heading string) bool {
	return slices.ContainsFunc(qualifiersOf(table), func(q qualifier) bool { return holdsAny(heading, q.headings) })
}

// warnOfQualifier warns of a column that is not read, if its heading or a value suggests that it should be.
func (t *tableReader) warnOfQualifier(s *stray, label string) bool {
	for _, q := range qualifiersOf(t.sheet.Table) {
		named, harmless := holdsAny(label, q.headings), map[string]bool{}
		for i, cell := range s.cells {
			if row := s.rows[i]; row == nil || q.stated != nil && q.stated(row) || harmless[cell.Text] {
				continue
			}
			if named || cell.Kind == xlsx.Text && holdsAny(cell.Text, q.values) {
				at := s.heading
				if label == "" {
					at, label = cell, xlsx.Letters(cell.Column)
				}
				t.report(rule.UnreadMeaning, at, text.Format("The column %s is not read, but may change what its rows mean: %s has %q.",
					"“%s”列未读取，但它可能改变各行的含义：%s 中为 %q。", label, cell.Ref(), cell.Text).Then(q.advice).Then(setColumnAside))
				return true
			}
			harmless[cell.Text] = true
		}
	}
	return false
}

// warnOfSubtitle warns of the last line of words above a row, such as 调车进路, if it suggests that it should be read.
func (t *tableReader) warnOfSubtitle(row *form.Row) {
	cell := t.subtitle
	t.subtitle = xlsx.Cell{}
	if cell.Kind != xlsx.Text || isLabel(cell.Text) || isSentence(cell.Text) {
		return
	}
	for _, q := range qualifiersOf(t.sheet.Table) {
		if holdsAny(cell.Text, q.values) && (q.stated == nil || !q.stated(row)) {
			t.report(rule.UnreadMeaning, cell, text.Format("%q is not read, but may change what the rows below it mean.",
				"%q 未读取，但它可能改变其下各行的含义。", cell.Text).Then(q.advice))
			return
		}
	}
}
