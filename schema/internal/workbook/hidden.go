package workbook

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

var unhide = text.New("Unhide what is meant, and delete what is not.", "请取消隐藏；若已作废，请删除。")

// noteStale keeps a cell that has been read, if its value may be out of date.
func (s *source) noteStale(f *field, cell xlsx.Cell) {
	if cell.Stale && f.column.Key != "note" && unreadable(cell) == nil && (!cell.Merged || !slices.Contains(s.stale, cell)) {
		s.stale = append(s.stale, cell)
	}
}

// StaleResults words the one warning for a sheet's cells whose results may be out of date.
func StaleResults(cells []xlsx.Cell) text.Text {
	const named = 8
	refs := make([]string, len(cells))
	for i, cell := range cells {
		refs[i] = cell.Ref()
	}
	message := text.Format("The workbook says that its formulas were not worked out before it was saved, so the result %s may be out of date.",
		"工作簿表明保存前未重新计算公式，因此结果 %s 可能已过时。", cmp.Or(cells[0].Text, `""`))
	if len(cells) > 1 {
		message = message.Then(text.Format("So may those in %s.", "%s 中的结果也是如此。", text.Abridged(refs[1:], named)))
	}
	return message.Then(text.New("Open it in Excel or WPS, set Calculation Options to Automatic, and save it again.",
		"请用 Excel 或 WPS 打开，把“计算选项”设为“自动”后重新保存。"))
}

// warnOfSheet reports what concerns a whole sheet, once it is read.
func (s *source) warnOfSheet() {
	// An empty result may stand for a value, or a whole row, that is now missing.
	s.stale = append(s.stale, s.grid.StaleBlanks...)
	if len(s.stale) > 0 {
		s.report(rule.CellStale, s.stale[0], StaleResults(s.stale))
	}
	if s.grid.Hidden && len(s.sheet.Rows) > 0 {
		s.report(rule.HiddenData, xlsx.Cell{}, text.New("The sheet is hidden, and has been read.", "该工作表被隐藏，但已照常读取。").Then(unhide))
	}
}

func (s *source) warnOfHiddenColumn(cell xlsx.Cell, label text.Text) {
	if s.grid.ColumnHidden(cell.Column) {
		s.report(rule.HiddenData, cell, text.Format("The column %s is hidden, and has been read.", "“%s”列被隐藏，但已照常读取。", label).Then(unhide))
	}
}

// hiddenRows gives one warning for each run of hidden rows, since a filter can hide thousands.
type hiddenRows struct {
	first  xlsx.Cell
	last   int
	object finding.Object
}

func (h *hiddenRows) add(s *source, row *xlsx.Row, cell xlsx.Cell, object finding.Object) {
	switch {
	case !row.Hidden:
		h.report(s)
	case h.last == 0:
		*h = hiddenRows{first: xlsx.Cell{Row: row.Number, Column: cell.Column}, last: row.Number, object: object}
	default:
		h.last, h.object.Name = row.Number, ""
	}
}

func (h *hiddenRows) report(s *source) {
	if h.last == 0 {
		return
	}
	message := text.Format("Row %d is hidden, and has been read.", "第 %d 行被隐藏，但已照常读取。", h.last)
	if h.last > h.first.Row {
		message = text.Format("Rows %d to %d are hidden, and have been read.", "第 %d 至 %d 行被隐藏，但已照常读取。", h.first.Row, h.last)
	}
	s.report(rule.HiddenData, h.first, message.Then(unhide)).Object = h.object
	*h = hiddenRows{}
}
