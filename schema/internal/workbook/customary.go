package workbook

import (
	"slices"
	"strings"

	"cbtcdata/schema/internal/form"
)

// This file knows the headings of tables as design institutes draw them.

// customaryHeadings stand for a column in a sheet that has no heading of that column's own.
func customaryHeadings(t *form.Table, c *form.Column) []string {
	switch {
	case t == form.Routes && c.Key == "from":
		return []string{"信号机名称"}
	case t == form.Routes && c.Key == "aspect":
		return []string{"信号机显示"}
	case c.Kind != form.Chainage:
		return nil
	}
	headings := append([]string{c.Zh}, c.Aliases...)
	for _, same := range [][]string{{"起点", "起始", "开始"}, {"终点", "终止", "结束"}, {"里程", "公里标", "里程标", "桩号"}} {
		for _, heading := range headings {
			for _, word := range same[1:] {
				if other := strings.Replace(heading, same[0], word, 1); !slices.Contains(headings, other) {
					headings = append(headings, other)
				}
			}
		}
	}
	return headings
}

// isUnchecked knows the columns of an interlocking table that matter to the interlocking alone. Some are groups of several.
func (v *vocabulary) isUnchecked(heading string) bool {
	name, _ := splitRemarks(heading)
	return v.table == form.Routes && slices.ContainsFunc([]string{"敌对信号", "敌对进路", "迎面进路", "其他联锁", "其它联锁"}, func(known string) bool {
		return strings.HasPrefix(name, known)
	})
}

// isCommonExtra knows headings that only describe a row, and come close to a key by chance.
func (v *vocabulary) isCommonExtra(name string) bool {
	extras := []string{"序号", "图号", "型号", "页号", "版次", "线名", "no", "date", "rev"}
	if v.table == form.Routes {
		extras = append(extras, "进路", "进路号", "进路号码", "进路编号", "进路序号", "进路方式", "方向", "方向进路", "表示器", "信号机表示器",
			"确定运行方向道岔")
	}
	return slices.Contains(extras, name)
}
