package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

var unitRemark = pattern(`(?:单位(?:均)?[:为是]?|units?:|以|\bin |\()\s*(厘米|毫米|千米|公里|毫秒|分钟|%|(?:cm/s|m/s|cm|mm|km|ms|min)\b)(/?)`)

// statedUnits returns the units that a title or remark lays down, as in 单位：cm.
func statedUnits(typed string) []*unit {
	if u := findUnit(typed); u != nil {
		return []*unit{u}
	}
	var stated []*unit
	for _, match := range unitRemark().FindAllStringSubmatch(strings.ToLower(form.Fold(typed)), -1) {
		if u := findUnit(match[1]); u != nil && match[2] == "" {
			stated = append(stated, u)
		}
	}
	return stated
}

// checkStatedUnit refuses a quantity whose heading has no unit, where a remark lays down another than the default.
func (s *source) checkStatedUnit(f *field, key xlsx.Cell, remarks []xlsx.Cell) {
	bare := func(row *form.Row) bool {
		value := &row.Values[f.index]
		return value.Given() && form.ChainagePrefix(value.Text) == ""
	}
	if f.own == nil || f.unit != nil || !slices.ContainsFunc(s.sheet.Rows, bare) {
		return
	}
	for _, remark := range remarks {
		for _, u := range statedUnits(remark.Text) {
			if u.quantity == f.own.quantity && u != f.own {
				s.report(rule.Unit, key, text.Format("%s speaks of %s, but this heading gives no unit and would be read in %s. Add the unit in brackets.",
					"%s 中提到单位 %s，而此表头未注明单位，将按 %s 读取。请在表头后用括号注明单位。", remark.Ref(), u.symbol(),
					f.own.symbol())).Related = []finding.Place{s.at(remark)}
				for _, row := range s.sheet.Rows {
					if bare(row) {
						row.Values[f.index], row.Broken = form.Value{Bad: true}, true
					}
				}
				return
			}
		}
	}
}
