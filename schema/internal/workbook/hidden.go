package workbook

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

var unhide = text.New("Unhide what is meant, and delete what is not.", "请取消隐藏；若已作废，请删除。")

func (s *source) warnOfHiddenSheet() {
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
