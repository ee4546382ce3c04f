package papers

import (
	"fmt"
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/schema"
)

var (
	checklistTitle = text.New("Acceptance checklist", "验收测试检查表")
	retestTitle    = text.New("Retest checklist", "变更复测检查表")
	testRoles      = []text.Text{text.New("Tester", "测试人"), text.New("Witness", "见证人")}
)

func (p *plan) checklist() ([]byte, error) {
	title := checklistTitle
	if p.Since != nil {
		title = retestTitle
	}
	parts := []pdf.Part{
		{Title: "自动核对 What was verified automatically", NewPage: true},
		{Title: "规则 Rules", Level: 1, Body: p.printRules},
		{Title: "发现与豁免 Findings and waivers", Level: 1, Body: p.printLineFindings},
		{Title: "应答器接口需求矩阵 Balise requirements", NewPage: true, Body: p.printMatrix},
	}
	if len(p.walks) > 0 {
		parts = append(parts, pdf.Part{Title: "线路数据遍历 Data walk-throughs", NewPage: true})
	}
	for i, w := range p.walks {
		parts = append(parts, pdf.Part{Title: both(w.title), Level: 1, Body: func(f *pdf.Flow) {
			printWalk(f, w)
			if i == len(p.walks)-1 {
				printSignatures(f, testRoles...)
			}
		}})
	}
	parts = append(parts, p.telegramParts()...)
	document := pdf.Document{
		Title: both(title) + " · " + p.Line.Name, Footer: p.versions(), Producer: p.producer(), Parts: numbered(parts),
		Front: func(f *pdf.Flow) { p.printCover(f, title) },
	}
	return document.Render()
}

func (p *plan) printCover(f *pdf.Flow, title text.Text) {
	printTitle(f, title, p.Line.Name)
	printFacts(f, slices.Concat(withoutLine(p.facts()), dated(p.Date), []fact{p.caseCounts()}))
	f.Lead(pdf.Para{Text: "工程约定 Profile", Style: pdf.Strong})
	printFacts(f, p.profile())
	f.Lead(pdf.Para{Text: "签署 Sign-off", Style: pdf.Strong})
	printSignatures(f, signOffRoles...)
	f.Paragraphs(pdf.Para{Text: stacked(notCertified), Style: pdf.Aside})

	f.NewPage()
	f.Lead(pdf.Para{Text: "测试信息 Test details", Style: pdf.Strong})
	f.Table(pdf.Table{Widths: []float64{62, 118}, Rows: rowsOf(details()[:len(details())-1], func(d detail) pdf.Row {
		name := pdf.Cell{Shaded: true, Paras: []pdf.Para{{Text: both(d.label), Style: pdf.Body}, {Text: d.hint.Zh, Style: pdf.Aside}}}
		return pdf.Row{Cells: []pdf.Cell{name, {}}, MinHeight: 9 + 3*float64(d.rows)}
	})})
	say(f, text.New("Each case has the same id in record.xlsx. Enter the results there, and cbtcdata report makes the acceptance report.",
		"各用例的编号与 record.xlsx 一致。把结果填入该记录表后，可用 cbtcdata report 生成验收报告。"))
	f.Space(4)
	printContents(f)
}

func (p *plan) caseCounts() fact {
	balises, telegrams := 0, 0
	for _, area := range p.areas {
		balises, telegrams = balises+len(area.balises), telegrams+len(area.cases())
	}
	applying := func(cases []*testCase) int { return count(cases, (*testCase).applies) }
	return fact{text.New("Cases", "用例数量"), stacked(text.Format(
		"Telegrams: %d (balises: %d). Site: %d. Papers: %d. Walk-through: %d.", "报文 %d 条（应答器 %d 个），现场用例 %d 项，文件审查 %d 项，数据遍历 %d 项。",
		telegrams, balises, applying(p.matrixCases(siteCase)), applying(p.matrixCases(papersCase)), applying(p.walkCases())))}
}

const idWidth, resultWidth = 20, 17

func resultCell(c *testCase) pdf.Cell {
	if !c.applies() {
		return notApplicableCell()
	}
	return pdf.Cell{Boxes: []string{"OK", "NOK"}}
}

func notApplicableCell() pdf.Cell { return label(notApplicable) }

func expectedCell(values []string) pdf.Cell { return cell(strings.Join(values, "\n"), valueStyle) }

func (p *plan) printMatrix(f *pdf.Flow) {
	introduce(f, text.New(
		"The 30 requirements of T/CAMET 04012.2-2018 clause 6.5. What the data settles has been verified for every telegram. The other cases are to be done; an id in brackets is the telegram's own case.",
		"以下为 T/CAMET 04012.2-2018 第 6.5 节的 30 项需求。可由数据判定的内容已对每条报文自动核对；其余用例须人工完成，括号内为所用报文的用例编号。"))
	var rows []pdf.Row
	for _, r := range p.matrix {
		rows = append(rows, pdf.Row{Band: true, Continued: continued(r.id()), Cells: []pdf.Cell{
			spanning(2, pdf.Cell{Paras: []pdf.Para{{Text: r.id(), Style: pdf.Strong}, {Text: both(r.subject), Style: pdf.Body}}}),
			spanning(2, plain(labelled("Settled by", "验证方式", "\n"+both(r.means())))),
		}})
		for _, proof := range r.proofs {
			rows = append(rows, proofRow(proof))
		}
		for _, c := range r.cases {
			rows = append(rows, matrixCaseRow(c))
		}
		if len(r.proofs)+len(r.cases) == 0 {
			rows = append(rows, row(spanning(4, phrase(text.New("The change touches no case of this requirement.", "本次变更不涉及该需求的用例。")))))
		}
	}
	f.Table(pdf.Table{
		Widths: []float64{idWidth, 74, 69, resultWidth}, Rows: slices.Values(rows),
		Head: head(idHeading, text.New("Case and set-up", "用例及操作"), expectedHeading, resultHeading),
	})
	printSignatures(f, testRoles...)
}

func proofRow(proof proof) pdf.Row {
	automatic := cell("自动\nautomatic", pdf.Aside)
	if !proof.excuse.IsZero() {
		return row(automatic, phrase(proof.claim), phrase(proof.excuse), notApplicableCell())
	}
	values := []string{labelled("Telegrams", "报文数", decimal(int64(proof.telegrams)))}
	if proof.example != nil {
		values = slices.Concat(values, []string{"例 e.g. " + citation(proof.example)}, proof.values)
	}
	return row(automatic, phrase(proof.claim), expectedCell(values), label(verified))
}

func matrixCaseRow(c *testCase) pdf.Row {
	what := []pdf.Para{{Text: both(c.name), Style: pdf.Strong}}
	if !c.applies() {
		return row(cell(c.id, idStyle), pdf.Cell{Paras: what}, phrase(c.excuse), resultCell(c))
	}
	if c.identity[0] == papersCase {
		what = nil // its name is the requirement's, just above
	}
	what = slices.Concat(what, []pdf.Para{{Text: c.object, Style: valueStyle}}, bilingual(c.setup, pdf.Body))
	return row(cell(c.id, idStyle), pdf.Cell{Paras: what}, expectedCell(c.expected), resultCell(c))
}

func printWalk(f *pdf.Flow, w walk) {
	f.Lead(append([]pdf.Para{{Text: strings.Join(w.requirements, ",  "), Style: pdf.Strong}}, bilingual(w.method, pdf.Body)...)...)
	f.Table(pdf.Table{
		Widths: []float64{idWidth, 38, 94, 28}, Head: head(idHeading, objectHeading, expectedHeading, resultHeading), Continued: continued(both(w.title)),
		Rows: rowsOf(w.cases, func(c *testCase) pdf.Row {
			if !c.applies() {
				return row(cell(c.id, idStyle), spanning(2, phrase(c.excuse)), resultCell(c))
			}
			return row(cell(c.id, idStyle), plain(c.object), expectedCell(c.expected), resultCell(c))
		}),
	})
}

func continued(title string) string { return title + "（续 continued）" }

func (p *plan) telegramParts() []pdf.Part {
	parts := []pdf.Part{{Title: "应答器报文 Balise telegrams", NewPage: true, Body: func(f *pdf.Flow) {
		if len(p.areas) == 0 {
			say(f, text.New("There is no telegram to test.", "没有需要测试的报文。"))
			return
		}
		introduce(f, text.New(
			"Set each state up, read the balise, and compare. Distances are in cm. Under each case are its 830 user bits in hex, with the fill shortened. The full user bits and the shaped bits are in record.xlsx.",
			"按说明逐条设置，读取应答器并比对。距离的单位为 cm。每个用例下方是 830 位用户报文的十六进制，填充部分已缩写；完整的用户报文和空口报文见 record.xlsx。"))
		printLegend(f)
	}}}
	var index []indexEntry
	for i, area := range p.areas {
		parts = append(parts, pdf.Part{Title: both(area.title), Level: 1, NewPage: i > 0, Body: func(f *pdf.Flow) {
			for _, b := range area.balises {
				p.printBalise(f, b, func(page int) { index = append(index, indexEntry{b.balise.Name, page}) })
			}
			printSignatures(f, testRoles...)
		}})
	}
	if len(p.areas) > 0 {
		parts = append(parts, pdf.Part{Title: "应答器索引 Index of balises", Body: func(f *pdf.Flow) { printIndex(f, index) }})
	}
	return parts
}

func (p *plan) printBalise(f *pdf.Flow, b baliseCases, placed func(page int)) {
	balise, first := b.balise, b.cases[0].telegram
	f.Heading(2, balise.Name+"  "+both(kindOf(balise)), placed)
	where := []string{labelled("Place", "位置", balise.Describe())}
	if balise.Kind != schema.Fixed {
		where = append(where, labelled("Signal", "信号机", balise.Signal.Name))
	}
	if balise.LEU != "" {
		where = append(where, "LEU: "+balise.LEU)
	}
	header := identityValues(first) + ", " + editionValue(first) + ", " + directionValue(first)
	if balise.Kind != schema.Fixed {
		header = "\n" + header
	}
	f.Lead(pdf.Para{Style: valueStyle, Text: strings.Join(append(where, header), "    ")})
	printStrip(f, p.Drawing, b)
	f.Table(pdf.Table{
		Widths: []float64{idWidth, 62, 81, resultWidth}, Continued: continued(balise.Name),
		Head: lowHead(caseHeading, text.New("Telegram and set-up", "报文及设置"), expectedHeading, resultHeading),
		Rows: rowsOf(b.cases, func(c *testCase) pdf.Row {
			what := []pdf.Para{{Text: both(c.name) + "  " + setting(c.telegram.State), Style: pdf.Strong}}
			setup := c.setup
			if balise.Kind == schema.Fixed {
				setup = text.Same(both(setup))
			}
			r := row(cell(c.id, idStyle), pdf.Cell{Paras: append(what, bilingual(setup, pdf.Body)...)}, expectedCell(c.expected), resultCell(c))
			r.Hex = shortened(c.telegram.User)
			return r
		}),
	})
}

// shortened cuts the fill from user bits at the end of a group of eight digits, once it has shown some.
func shortened(user airgap.User) pdf.Hex {
	const group = 8
	digits := user.String()
	last := len(digits) - 1 // C: two bits of fill, and the padding
	shown := (len(strings.TrimRight(digits[:last], "F"))/group + 1) * group
	if shown+group >= len(digits) {
		return pdf.Hex{Digits: digits}
	}
	return pdf.Hex{Digits: digits[:shown], Rest: fmt.Sprintf("… + F × %d + %s", last-shown, digits[last:])}
}

type indexEntry struct {
	balise string
	page   int
}

func printIndex(f *pdf.Flow, index []indexEntry) {
	const across = 4
	sortNaturally(index, func(entry indexEntry) string { return entry.balise })
	f.Table(pdf.Table{
		Widths: slices.Repeat([]float64{34, 11}, across), Head: slices.Repeat(head(baliseHeading, text.New("Page", "页码")), across),
		Rows: rowsOf(slices.Collect(slices.Chunk(index, across)), func(entries []indexEntry) pdf.Row {
			cells := make([]pdf.Cell, 2*across)
			for i, entry := range entries {
				cells[2*i], cells[2*i+1] = cell(entry.balise, valueStyle), cell(decimal(int64(entry.page)), valueStyle)
			}
			return row(cells...)
		}),
	})
}
