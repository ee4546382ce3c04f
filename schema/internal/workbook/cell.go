package workbook

import (
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// refusal is why a cell cannot be read.
type refusal struct {
	rule    *rule.Rule
	message text.Text
}

func refuse(broken *rule.Rule, en, zh string, args ...any) *refusal {
	return &refusal{rule: broken, message: text.Format(en, zh, args...)}
}

func (r *refusal) then(advice text.Text) *refusal {
	r.message = r.message.Then(advice)
	return r
}

var retypeAsText = text.New("Give the cell the Text format and type it again.", "请把单元格格式设为“文本”后重新输入。")

// fill reads a cell into a row.
func (f *field) fill(row *form.Row, cell xlsx.Cell) {
	if cell.Kind == xlsx.Blank {
		return
	}
	if !f.fault.IsZero() {
		row.Values[f.index].Bad, row.Broken = true, true
		return
	}
	entries, refused := f.entries(cell)
	if refused != nil {
		row.Refuse(f.index, refused.rule, text.Format("%s: %s", "%s：%s", f.column.Label(), refused.message))
		return
	}
	row.Set(f.index, entries...)
}

// fits reports whether a cell would give a value of this column.
func (f *field) fits(cell xlsx.Cell) bool {
	entries, refused := f.entries(cell)
	value, err := f.column.Parse(entries...)
	return refused == nil && err == nil && value.Given()
}

// entries turns a cell into what the column parses: nothing, one entry, or the entries of a list.
func (f *field) entries(cell xlsx.Cell) ([]string, *refusal) {
	if f.column.Key == "note" {
		// A note changes no data, so whatever it holds will do.
		if cell.Kind == xlsx.NoValue || cell.Covered {
			return nil, nil
		}
	} else if refused := unreadable(cell); refused != nil {
		return nil, refused
	}
	if cell.Kind == xlsx.Number {
		entry, refused := f.fromNumber(cell.Text, cell.Format)
		return []string{entry}, refused
	}
	typed := trim(cell.Text)
	switch {
	case typed == "无" && f.column.Refers == "overlaps":
		return []string{form.None}, nil
	case isNone(typed):
		return nil, nil
	case f.column.Kind == form.Text && quotesNone(typed):
		typed, _ = unquote(typed)
		return []string{typed}, nil
	case f.column.Key == "note" || f.column.Key == "reason":
		return []string{typed}, nil
	case isDitto(typed):
		return nil, refuse(rule.BadValue, "%q is not read, since sorting the rows would change its meaning. Type the value itself.",
			"不接受 %q：行的顺序一变，其含义也随之改变。请直接填写实际的值。", typed)
	case f.column.List:
		return f.listEntries(typed)
	}
	entry, refused := f.fromText(typed)
	return []string{entry}, refused
}

func unreadable(cell xlsx.Cell) *refusal {
	switch {
	case cell.Covered:
		return refuse(rule.CellCovered, "%q lies hidden beneath a merged cell that shows something else. Unmerge the cells and keep the right value.",
			"合并单元格下遮盖着 %q，与显示的内容不同。请取消合并，保留正确的值。", cell.Text)
	case cell.Struck && !isNone(trim(cell.Text)):
		return refuse(rule.CellStruck, "%q is struck out, in whole or in part. Delete the struck text, or remove the strike.",
			"%q 全部或部分带有删除线。请删去这些文字，或取消删除线。", cell.Text)
	case cell.Kind == xlsx.Date:
		return refuse(rule.CellDate, "the cell holds the date or time %s. Excel makes one of 1/3 and 1-3.",
			"单元格中是日期或时间 %s。Excel 会把 1/3、1-3 等转换成日期。", cell.Text).then(retypeAsText)
	case cell.Kind == xlsx.Error:
		return refuse(rule.CellError, "the cell holds the error value %s. Mend the formula, or type the value.",
			"单元格中是错误值 %s。请改正公式，或直接填写数值。", cell.Text)
	case cell.Kind == xlsx.NoValue:
		return refuse(rule.CellFormula, "the formula was saved with no value, or with a placeholder such as 0. "+
			"Open the workbook in Excel or WPS, let it calculate, and save it again.",
			"公式没有保存计算结果，或只保存了 0 等占位值。请用 Excel 或 WPS 打开工作簿，计算后重新保存。")
	}
	return nil
}

func (f *field) listEntries(typed string) ([]string, *refusal) {
	if f.column.Kind == form.Integer && groupedNumber().MatchString(form.Fold(typed)) {
		joined := strings.ReplaceAll(form.Fold(typed), ",", "")
		if _, err := f.column.Parse(joined); err == nil {
			return nil, refuse(rule.CellNumber, "%q may be one number or a list. Write %s, or put a space after each comma.",
				"%q 既可能是一个数，也可能是列表。请写成 %s，或用顿号分隔。", typed, joined)
		}
	}
	entries := splitList(typed)
	for i, entry := range entries {
		var refused *refusal
		if f.column.Refers == "overlaps" && isNone(entry) {
			entries[i] = form.None
		} else if entries[i], refused = f.fromText(entry); refused != nil {
			return nil, refused
		}
	}
	return entries, nil
}

func (f *field) fromText(typed string) (string, *refusal) {
	switch f.column.Kind {
	case form.Integer, form.Distance, form.Decimal, form.Chainage, form.Counter:
		return f.fromNumberText(typed)
	case form.Text:
		return typed, nil
	}
	typed, _ = unquote(typed)
	return typed, nil
}
