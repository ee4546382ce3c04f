package survey

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/shopspring/decimal"
	"golang.org/x/text/width"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// unit is the power of ten that turns a length into metres.
type unit int32

func unitOf(symbol string) (unit, bool) {
	switch strings.ToLower(strings.TrimSpace(symbol)) {
	case "m", "米", "metres", "meters":
		return 0, true
	case "cm", "厘米":
		return -2, true
	case "mm", "毫米":
		return -3, true
	case "km", "千米", "公里":
		return 3, true
	}
	return 0, false
}

// trimmed is a cell's text without the spaces and invisible marks around it.
func trimmed(cell xlsx.Cell) string {
	return strings.TrimFunc(cell.Text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// isBlank takes in the strokes with which a table says that it has no value.
func isBlank(cell xlsx.Cell) bool {
	return slices.Contains([]string{"", "/", "／", "-", "－", "–", "—", "——", "未测"}, trimmed(cell))
}

// unreadable says why a cell's value may not be what was typed or meant.
func unreadable(cell xlsx.Cell) error {
	const longest = 1000 // bytes
	switch {
	case len(cell.Text) > longest:
		return text.Errorf("The cell is too long to be a name or a measurement.", "单元格内容过长，不可能是名称或实测值。")
	case cell.Struck:
		return text.Errorf("%q is struck out. Delete it, or remove the line through it.", "%q 带有删除线。请删除该值，或去掉删除线。", cell.Text)
	case cell.Kind == xlsx.Date:
		return text.Errorf("Excel has made the date %s of this cell. Give it the Text format, and type it again.",
			"Excel 已把该单元格变成日期 %s。请设为文本格式后重新输入。", cell.Text)
	case cell.Kind == xlsx.Error, cell.Kind == xlsx.NoValue, cell.Stale:
		return text.Errorf("The formula has no result that can be trusted (%s). Calculate the workbook and save it, or type the value.",
			"公式没有可信的结果（%s）。请重新计算并保存工作簿，或直接填写数值。", cell.Text)
	case cell.Format != nil && (cell.Format.Percent || cell.Format.Scaled):
		return text.Errorf("The cell holds %s, but its number format shows another value. Give it the General format and check it.",
			"单元格的实际值是 %s，但其数字格式显示的是另一个值。请把格式设为“常规”后核对。", cell.Text)
	}
	return nil
}

// nameIn gives a name as the cell shows it: 7 in the format "P"00 is P07.
func nameIn(cell xlsx.Cell, _ unit) (string, error) {
	if f := cell.Format; f != nil {
		return f.Prefix + strings.Repeat("0", max(f.Digits-len(cell.Text), 0)) + cell.Text + f.Suffix, nil
	}
	return trimmed(cell), nil
}

// length takes commas only where they can be nothing but thousands: 1,234.5.
var length = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?(?:\d{1,12}(?:\.\d{0,30})?(?:[eE][-+]?\d{1,2})?|\.\d{1,30}|\d{1,3}(?:,\d{3}){1,3}\.\d{1,30}))\s*(\pL*)$`)
})

// metresIn reads a number in the unit beside it, or else the heading's.
func metresIn(cell xlsx.Cell, u unit) (decimal.Decimal, bool) {
	typed := width.Fold.String(trimmed(cell))
	if cell.Format != nil {
		typed += strings.TrimSpace(cell.Format.Suffix)
	}
	part := length().FindStringSubmatch(typed)
	if part == nil {
		return decimal.Decimal{}, false
	}
	ok := true
	if part[2] != "" {
		u, ok = unitOf(part[2])
	}
	number, err := decimal.NewFromString(strings.ReplaceAll(part[1], ",", ""))
	return number.Shift(int32(u)), ok && err == nil
}

// chainageIn leaves all but plain numbers to the line's own reading of chainage.
func chainageIn(cell xlsx.Cell, u unit) (string, error) {
	if f := cell.Format; f != nil && f.Infix == "+" { // 12345.6, shown as K12+345.6
		if metres, ok := metresIn(cell, 0); ok && !metres.IsNegative() {
			km, rest := metres.QuoRem(decimal.New(1, 3), 0)
			return f.Prefix + km.String() + "+" + rest.String(), nil
		}
	}
	if metres, ok := metresIn(cell, u); ok {
		return metres.String(), nil
	}
	return trimmed(cell), nil
}

func distanceIn(cell xlsx.Cell, u unit) (cm int64, err error) {
	const longest = 1_000_000 // metres
	switch metres, ok := metresIn(cell, u); {
	case !ok || metres.GreaterThan(decimal.NewFromInt(longest)):
		return 0, text.Errorf("%q is not a distance. Write one number, with a point for decimals.", "%q 不是距离。请只写一个数，小数点用“.”。", cell.Text)
	case metres.IsNegative():
		return 0, text.Errorf("%s has a sign. Write the distance without one, whichever way it runs.",
			"%s 带有负号。无论朝哪个方向，距离都不带符号。", cell.Text)
	default:
		return metres.Shift(2).Round(0).IntPart(), nil
	}
}
