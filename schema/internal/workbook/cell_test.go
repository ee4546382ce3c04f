package workbook_test

import (
	"testing"

	"github.com/xuri/excelize/v2"
)

func formatted(name, ref, number, code string, want ...string) variation {
	return vary(name, func(b *book) { b.formatted(ref, number, code) }, want...)
}

func stored(name, ref, element string, want ...string) variation {
	return vary(name, func(b *book) { b.raw(ref, element) }, want...)
}

func TestSpellings(t *testing.T) {
	runVariations(t,
		typing("full width", "routes!A3", "Ｒ２|Ｘ１|Ｓ３|（１）|１ＤＧ"),
		typing("full-width numbers", "signals!B4", "３|Ｃ|１２．５"),
		typing("full-width chainage", "signals!F2", "Ｋ１２＋３４５．６"),
		typing("Chinese separators", "routes!E2", "1G、＜1＞1DG；|O1，无"),
		typing("a line break between entries", "routes!E2", "1G\n<1>1DG|O1;/"),
		typing("quoted entries", "routes!E2", `"1G", “<1>1DG”`),
		typing("spaces around values", "signals!A4", " S3\u00a0|3|\u3000C\u200b|' 12.5 "),
		typing("numbers as text", "sections!B2", "'3000000001|'1234.50"),
		typing("hex ids", "sections!B2", "0xB2D05E01"),
		typing("thousands", "sections!B2", "3,000,000,001|1,234.5"),
		typing("a typographic minus", "gradients!B2", "−3.5"),
		typing("words for none", "signals!C2", "无|—|右线|K12+345.6|up"),
		typing("more words for none", "sections!G3", "/|N/A|-|n/a"),
		typing("none as the only overlap", "routes!F3", "无"),
		vary("none as a note", func(b *book) { b.rows("signals!H1", "备注", "无", "/") }),
		vary("directions as bytes", func(b *book) { b.rows("signals!G2", "0x55", "上行", "0xaa") }),
		vary("Chinese values", func(b *book) { b.rows("balises!E2", "主|X1|是"); b.rows("routes!G3", "否") }),
		vary("true as Excel keeps it", func(b *book) { b.must(b.SetCellBool("balises", "G2", true)) }),
		typing("a name as a number", "switches!A2", "1"),
		formatted("a padded name", "sections!J2", "7", "000"),
		formatted("a switch shown in brackets", "routes!D3", "-1", `0_);\(0\)`),
		formatted("a chainage by its format", "signals!F2", "12345.6", `"K"0"+"000.00`),
		formatted("a number shown rounded", "sections!C2", "1234.5", "#,##0"),
		stored("17 digits", "signals!D3", `<c r="%s"><v>1.1000000000000001</v></c>`),
		stored("a formula's number", "signals!D4", `<c r="%s"><f>25/2</f><v>12.5</v></c>`),
		stored("a formula's text", "signals!A3", `<c r="%s" t="str"><f>"X"&amp;2</f><v>X2</v></c>`),
		stored("a formula's empty text", "signals!C2", `<c r="%s" t="str"><f>""</f><v></v></c>`),
		stored("inline text", "signals!A3", `<c r="%s" t="inlineStr"><is><r><t>X</t></r><r><rPr><strike val="0"/></rPr><t>2</t></r></is></c>`),
		stored("a formula whose result is 0", "routes!G3", `<c r="%s" t="b"><f>1=2</f><v>0</v></c>`),
		vary("results that may be out of date", func(b *book) {
			b.must(b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
			b.raw("line!B1", `<c r="%s"><f>3+4</f><v>7</v></c>`)
			b.raw("signals!D3", `<c r="%s"><f>2.2/2</f><v>1.1</v></c>`)
			b.raw("signals!D4", `<c r="%s"><f>25/2</f><v>12.5</v></c>`)
		}, "cell-stale line!B1", "cell-stale signals!D3"),
		vary("an empty result that may be out of date", func(b *book) {
			b.must(b.SetCalcProps(&excelize.CalcPropsOptions{CalcMode: new("manual"), CalcOnSave: new(false)}))
			b.raw("signals!C2", `<c r="%s" t="str"><f>""</f><v></v></c>`)
		}, "cell-stale signals!C2"),
		typing("无 where blank means yes", "routes!G2", "无", "cell-doubtful routes!G2"),
	)
}

func TestUnits(t *testing.T) {
	offsets := func(name string, cells []string, want ...string) variation {
		return vary(name, func(b *book) { b.rows("signals!D1", cells...) }, want...)
	}
	runVariations(t,
		offsets("cm", []string{"偏移量(cm)", "", "110", "1250"}),
		offsets("mm in the key", []string{"offset_mm", "", "1100", "12500"}),
		offsets("km after a slash", []string{"偏移量/千米", "", "0.0011", "0.0125"}),
		offsets("beside the value", []string{"偏移量（cm）", "", "1.1m", "12500 毫米"}),
		offsets("unknown", []string{"偏移量（ft）"}, "unit signals!D1"),
		offsets("unfitting", []string{"偏移量（km/h）"}, "unit signals!D1"),
		offsets("two", []string{"offset_m (cm)"}, "unit signals!D1"),
		typing("on an id", "signals!B1", "id (m)", "unit signals!B1"),
		typing("unfitting beside the value", "signals!D4", "12.5s", "unit signals!D4"),
		formatted("in the format", "signals!D4", "1250", `0"cm"`),
		vary("a row of units", func(b *book) { b.rows("tunnels!B1", "起点偏移量", "20000"); b.insert("tunnels", 2, "|cm") }),
		vary("a row of units under keys that have theirs", func(b *book) { b.insert("tunnels", 2, "|m") }),
		vary("a row of other units", func(b *book) { b.insert("tunnels", 2, "|cm") }, "unit tunnels!B1"),
		typing("after a key that has its own", "tunnels!B1", "from_m\nm"),
		vary("over a group", func(b *book) {
			b.rows("tunnels!B1", "起点偏移量", "20000")
			b.insert("tunnels", 1, "范围（cm）")
			b.merge("tunnels", "A1:B1")
		}),
		vary("only in a title", func(b *book) { b.rows("tunnels!B1", "起点偏移量"); b.insert("tunnels", 1, "单位：厘米", "") }, "unit tunnels!B3"),
		vary("only in a remark", func(b *book) {
			b.rows("tunnels!B1", "起点偏移量")
			b.rows("tunnels!A5", "注：本表尺寸以毫米计。")
		}, "not-read tunnels!A5", "unit tunnels!B1"),
		vary("in a column of its own", func(b *book) { b.rows("tunnels!B1", "起点偏移量|单位", "20000|cm") }, "not-read tunnels!C1", "unit tunnels!B1"),
		vary("chainage in km, only in a title", func(b *book) {
			b.rows("signals!F2", "12.3456")
			b.insert("signals", 1, "里程单位为公里", "")
		}, "unit signals!F3"),
		vary("of another column", func(b *book) {
			b.rows("tunnels!B1", "起点偏移量|终点偏移量|净空（mm）")
			b.insert("tunnels", 2, "||cm")
		}, "not-read tunnels!D1"),
		vary("per cent", func(b *book) { b.rows("gradients!B1", "坡度（%）", "-0.35") }),
		vary("formatted as per cent", func(b *book) { b.rows("gradients!B1", "坡度"); b.formatted("gradients!B2", "-0.0035", "0.00%") }),
		formatted("per cent under per mille", "gradients!B2", "-0.035", "0.0%", "unit gradients!B2"),
		typing("per mille beside the value", "gradients!B2", "-3.5‰"),
		typing("ids that the heading calls hex", "switches!B1", "编号（十六进制）", "cell-number switches!B2"),
	)
}

func TestRefusals(t *testing.T) {
	runVariations(t,
		vary("1/3 as a date", func(b *book) { b.rows("routes!D2", "46025"); b.style("routes!D2", excelize.Style{NumFmt: 58}) }, "cell-date routes!D2"),
		formatted("a name as a date", "switches!A2", "46025", `m"月"d"日"`, "cell-date switches!A2"),
		formatted("1/3 as a fraction", "routes!D2", "0.333333333333333", "# ?/?", "cell-number routes!D2"),
		typing("(1) as -1", "routes!D3", "-1", "cell-number routes!D3"),
		formatted("a list as one number", "routes!D2", "1234", "#,##0", "cell-number routes!D2"),
		typing("a list or one number", "line!B4", "1,002", "cell-number line!B4"),
		typing("hex as a number", "custom_packets!C2", "100000", "cell-number custom_packets!C2"),
		formatted("1E5 as a number", "sections!J2", "100000", "0.00E+00", "cell-number sections!J2"),
		formatted("kilometres in the format", "signals!F2", "345.6", `"K12+"000.0`, "cell-number signals!F2"),
		formatted("shown in thousands", "signals!D4", "12500", "0.0,", "cell-number signals!D4"),
		formatted("a length as a percentage", "signals!D4", "0.125", "0.0%", "cell-number signals!D4"),
		typing("a decimal comma", "signals!D4", "12,5", "cell-number signals!D4"),
		typing("a comma that may be either", "balises!D2", "1,234", "cell-number balises!D2"),
		typing("words for a number", "signals!D4", "约12.5", "bad-value signals!D4"),
		typing("words after a number", "signals!D4", "12.5左右", "bad-value signals!D4"),
		typing("two numbers", "signals!D4", "12 5", "bad-value signals!D4"),
		typing("a ditto", "sections!F4", "同上", "bad-value sections!F4"),
		stored("an error value", "sections!F4", `<c r="%s" t="e"><f>X!A1</f><v>#REF!</v></c>`, "cell-error sections!F4"),
		typing("an error value as text", "balises!G2", "#N/A", "cell-error balises!G2"),
		vary("a formula with no value", func(b *book) { b.must(b.SetCellFormula("tunnels", "B3", "1+1")) }, "cell-formula tunnels!B3"),
		stored("a formula with an empty value", "tunnels!B3", `<c r="%s"><f>1+1</f><v/></c>`, "cell-formula tunnels!B3"),
		vary("a formula with a stand-in value", func(b *book) {
			b.must(b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
			b.raw("tunnels!B3", `<c r="%s"><f>1+1</f><v>0</v></c>`)
		}, "cell-formula tunnels!B3"),
		vary("struck out", func(b *book) { b.strike("signals!D4") }, "cell-struck signals!D4"),
		vary("struck out in part", func(b *book) {
			b.must(b.SetCellRichText("signals", "D4", []excelize.RichTextRun{{Text: "1", Font: &excelize.Font{Strike: true}}, {Text: "2"}}))
		}, "cell-struck signals!D4"),
		stored("struck out in part, inline", "signals!D4", `<c r="%s" t="inlineStr"><is><r><rPr><strike/></rPr><t>1</t></r><r><t>2</t></r></is></c>`,
			"cell-struck signals!D4"),
	)
}
