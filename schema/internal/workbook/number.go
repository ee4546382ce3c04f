package workbook

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// excelDigits is how many digits of a number Excel keeps.
const excelDigits = 15

var (
	groupedNumber = pattern(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	numberAndUnit = pattern(`^([-+]?[\d.,]*\d\.?(?:[eE][-+]?\d{1,2})?)[\s\p{Zs}]*(\D.*)?$`)
)

// fromNumber reads a cell that Excel holds as a number.
func (f *field) fromNumber(number string, format *xlsx.Format) (string, *refusal) {
	if f.column.List && format.Grouped && len(strings.TrimPrefix(number, "-")) > 3 {
		return "", refuse(rule.CellNumber, "the cell holds the one number %s, shown with commas, but a list may have been meant.",
			"单元格中是带千位分隔符的一个数 %s，但原意可能是列表。", number).then(retypeAsText)
	}
	switch f.column.Kind {
	case form.Hex:
		return "", refuse(rule.CellNumber, "Excel has made the number %s of these hex digits, which drops leading zeros and takes E for an exponent.",
			"Excel 已把十六进制数据变成数字 %s，前导零会丢失，E 会被当作指数。", number).then(retypeAsText)
	case form.Name, form.SwitchEntry, form.SectionEntry:
		return f.nameFromNumber(number, format)
	case form.Integer, form.Distance, form.Decimal, form.Chainage, form.Counter:
		return f.quantityFromNumber(number, format)
	case form.Text:
		if shown, refused := f.nameFromNumber(number, format); refused == nil {
			return shown, nil
		}
	}
	return number, nil
}

// nameFromNumber gives the name that the cell shows, where that is certain.
func (f *field) nameFromNumber(number string, format *xlsx.Format) (string, *refusal) {
	digits, negative := strings.CutPrefix(number, "-")
	whole := !strings.Contains(digits, ".")
	switch {
	case negative && f.column.Kind == form.SwitchEntry && format.Bracketed && whole && format.Digits <= len(digits):
		return "(" + digits + ")", nil
	case negative && f.column.Kind == form.SwitchEntry:
		return "", refuse(rule.CellNumber, "the cell holds the number %s, which is what Excel makes of (%s).",
			"单元格中是数字 %s，这是 Excel 对 (%s) 自动转换的结果。", number, digits).then(retypeAsText)
	case negative, format.Scientific, format.Percent, format.Fraction, format.Scaled, format.Infix != "", len(digits) > excelDigits,
		format.Grouped && len(digits) > 3, !whole && format.Digits > 0:
		return "", refuse(rule.CellNumber, "Excel has made the number %s of this name, and its spelling is lost.",
			"Excel 已把该名称变成数字 %s，原来的写法已丢失。", number).then(retypeAsText)
	}
	return format.Prefix + strings.Repeat("0", max(format.Digits-len(digits), 0)) + digits + format.Suffix, nil
}

func (f *field) quantityFromNumber(number string, format *xlsx.Format) (string, *refusal) {
	letters := strings.Trim(strings.ToUpper(format.Prefix), "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" && format.Prefix != ""
	post := format.Infix == "+"
	switch {
	case format.Scaled, format.Infix != "" && !post, strings.ContainsAny(format.Prefix, "-0123456789"), strings.IndexAny(format.Suffix, ".0123456789") == 0,
		f.column.Kind == form.Chainage && (letters && !post || post && f.unit != nil && f.unit != metre),
		format.Percent && (f.own == nil || f.own.quantity != slope):
		return "", refuse(rule.CellNumber, "the cell holds %s, but its number format shows another value. Give the cell the General format and check it.",
			"单元格的实际值是 %s，但其数字格式显示的是另一个值。请把格式设为“常规”后核对。", number)
	case f.column.Kind == form.Chainage && post && letters:
		return form.SpellMetres(strings.ToUpper(format.Prefix), decimal.RequireFromString(number)), nil
	case format.Percent:
		return f.inOwnUnit(decimal.RequireFromString(number).Shift(2).String(), "%")
	case f.own == nil:
		return f.inOwnUnit(number, "")
	}
	return f.inOwnUnit(number, format.Suffix)
}

var numberSpellings = strings.NewReplacer("−", "-", "。", ".", "｡", ".")

// fromNumberText reads a number that is stored as text. What is no number is left for the column to refuse.
func (f *field) fromNumberText(typed string) (string, *refusal) {
	folded := strings.TrimPrefix(numberSpellings.Replace(form.Fold(typed)), "'")
	part := numberAndUnit().FindStringSubmatch(folded)
	switch {
	case f.column.Kind == form.Chainage && strings.LastIndexByte(folded, '+') > 0 && (part == nil || part[2] != ""):
		return strings.TrimRight(folded, " m米"), nil
	case part == nil || strings.HasPrefix(strings.ToLower(folded), "0x"):
		return folded, nil
	case part[2] != "" && findUnit(part[2]) == nil:
		return folded, nil
	}
	number, suffix := part[1], part[2]
	if commas := strings.Count(number, ","); commas > 0 {
		certain := commas > 1 || strings.Contains(number, ".") || f.own == nil
		if !certain || !groupedNumber().MatchString(number) {
			return "", refuse(rule.CellNumber, "the comma in %q may be a decimal point, mark thousands or part two values. "+
				"Write one number, with a point for decimals.",
				"%q 中的逗号可能是小数点、千位分隔符或两个值的分隔符。请只写一个数，小数点用“.”。", typed)
		}
		number = strings.ReplaceAll(number, ",", "")
	}
	return f.inOwnUnit(number, suffix)
}

// inOwnUnit converts a number from the unit beside it, or else the heading's, to the column's.
func (f *field) inOwnUnit(number, suffix string) (string, *refusal) {
	if f.hex && len(number) > 1 {
		return "", refuse(rule.CellNumber, "the heading says hex, but %s has no 0x in front. Write 0x%[1]s, or mend the heading.",
			"表头注明为十六进制，但 %s 没有 0x 前缀。请写成 0x%[1]s，或改正表头。", number)
	}
	from := cmp.Or(f.unit, f.own)
	if suffix != "" {
		if from = findUnit(suffix); from == nil || f.own == nil || from.quantity != f.own.quantity {
			return "", &refusal{rule.Unit, unfitUnit(suffix, f.column)}
		}
		// % is often typed for ‰, which is not on the keyboard.
		if from.quantity == slope && f.unit != nil && f.unit != from {
			return "", refuse(rule.Unit, "the cell shows %s%s under a heading in %s. Write it in the heading's unit.",
				"单元格显示为 %s%s，而表头的单位是 %s。请按表头的单位填写。", number, from.symbol(), f.unit.symbol())
		}
	}
	if from == f.own {
		return number, nil
	}
	if value, ok := form.ParseNumber(number); ok {
		return convert(value, from, f.own).String(), nil
	}
	return number, nil
}
