package xlsx

import (
	"strings"

	"github.com/xuri/nfp"
)

// Format is what a number format does to the look of a number. It tells what
// was typed before Excel made a number of it, and what the reader of the sheet sees.
type Format struct {
	Prefix, Infix, Suffix string // literal text: "K"0"+"000 has K and +
	Digits                int    // least digits before the point: 000 shows 7 as 007
	Percent               bool
	Grouped               bool // 1,234
	Scaled                bool // shown in thousands
	Scientific            bool
	Fraction              bool
	Bracketed             bool // -1 is shown as (1)

	date    bool
	code    string // as the workbook gives it,
	builtIn int    // or else its id
}

// builtInFormats are the codes of ECMA-376 part 1, 18.8.30, that are not dates and change more than decimals.
var builtInFormats = map[int]string{
	3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	37: "#,##0 ;(#,##0)", 38: "#,##0 ;(#,##0)", 39: "#,##0.00;(#,##0.00)", 40: "#,##0.00;(#,##0.00)",
	41: "#,##0", 43: "#,##0.00", 48: "##0.0E+0",
}

// builtInFormat knows the dates of the Chinese editions too: 1/3 typed there becomes format 58.
func builtInFormat(id int) *Format {
	for _, dates := range []span{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}} {
		if dates.holds(id) {
			return &Format{date: true}
		}
	}
	f := parseFormat(builtInFormats[id])
	f.code, f.builtIn = "", id
	return f
}

// maxFormatLength is in bytes, where Excel allows 255 characters.
const maxFormatLength = 1024

func parseFormat(code string) *Format {
	f := &Format{code: code}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(strings.ReplaceAll(code, "G/通用格式", "General")) // as Chinese editions name it
	if len(sections) == 0 {
		return f
	}
	f.describe(sections[0].Items)
	if len(sections) > 1 {
		var negative Format
		negative.describe(sections[1].Items)
		f.Bracketed = negative.Prefix == "(" && strings.HasSuffix(negative.Suffix, ")")
	}
	return f
}

func (f *Format) describe(tokens []nfp.Token) {
	var inNumber, pastPoint, padding bool
	for _, token := range tokens {
		afterPadding := padding
		padding = false
		switch token.TType {
		case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
			f.date = true
		case nfp.TokenTypePercent:
			f.Percent = true
		case nfp.TokenTypeExponential:
			f.Scientific = true
		case nfp.TokenTypeFraction:
			f.Fraction = true
		case nfp.TokenTypeDecimalPoint:
			pastPoint = true
		case nfp.TokenTypeThousandsSeparator:
			f.Scaled = inNumber // until more digits follow
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder, nfp.TokenTypeGeneral:
			inNumber = true
			f.Grouped, f.Scaled = f.Grouped || f.Scaled, false
			f.Infix, f.Suffix = f.Infix+f.Suffix, ""
			if token.TType == nfp.TokenTypeZeroPlaceHolder && !pastPoint {
				f.Digits += len(token.TValue)
			}
		case nfp.TokenTypeRepeatsChar:
			padding = true
		case nfp.TokenTypeLiteral:
			if !afterPadding {
				f.addLiteral(strings.TrimSpace(token.TValue), inNumber)
			}
		}
	}
}

func (f *Format) addLiteral(literal string, afterDigits bool) {
	switch {
	case !afterDigits:
		f.Prefix += literal
	case strings.HasPrefix(literal, ",") && f.Suffix == "":
		f.Scaled, f.Suffix = true, strings.TrimLeft(literal, ",")
	default:
		f.Suffix += literal
	}
}
