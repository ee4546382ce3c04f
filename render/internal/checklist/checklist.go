package checklist

import (
	"slices"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

var (
	checklistTitle = text.New("Acceptance checklist", "验收测试检查表")
	retestTitle    = text.New("Retest checklist", "变更复测检查表")
	testRoles      = []text.Text{record.TesterHeading, record.WitnessHeading}
)

const mostOfAPage = 170 // mm

func (p *plan) checklist() ([]byte, error) {
	title := checklistTitle
	if p.Since != nil {
		title = retestTitle
	}
	document := p.document(title)
	document.Front = func(f *pdf.Flow) { p.printCover(f, title) }
	matrix := pdf.Part{Title: p.Language.Title("Balise requirements", "应答器接口需求矩阵"), Room: mostOfAPage, Body: p.printMatrix}
	document.Parts = paper.Numbered(slices.Concat(p.automaticParts(), []pdf.Part{matrix}, p.walkParts(), p.telegramParts()))
	return document.Render()
}

func (p *plan) document(title text.Text) *pdf.Document {
	return p.Language.Document(title, p.Line.Name, p.versions(p.Language), p.producer())
}

func (p *plan) automaticParts() []pdf.Part {
	l := p.Language
	parts := []pdf.Part{{Title: l.Title("What was verified automatically", "自动核对"), Room: mostOfAPage}}
	if p.delivered != nil {
		parts = append(parts, pdf.Part{Title: l.Title("The delivered data", "交付的数据"), Level: 1, Body: p.printDelivery})
	}
	parts = append(parts,
		pdf.Part{Title: l.Title("Rules", "规则"), Level: 1, Body: p.printRules},
		pdf.Part{Title: l.Title("Findings and waivers", "发现与豁免"), Level: 1, Body: p.printLineFindings})
	if open := p.assumptions(); len(open) > 0 {
		parts = append(parts, pdf.Part{Title: l.Inline(assumptionsTitle), Level: 1, Body: func(f *pdf.Flow) { l.PrintList(f, open) }})
	}
	return parts
}

var notationKey = text.New(
	"Switches are written as in the interlocking table: 1/3 is normal, (1/3) reverse, [5] a flank switch and {5} a driven one. "+
		"Under an area's heading, names in that area have no prefix.",
	"道岔采用联锁表的写法：1/3 为定位，(1/3) 为反位，[5] 为防护道岔，{5} 为带动道岔。各联锁区标题之下，本区名称省略区名前缀。")

func (p *plan) printCover(f *pdf.Flow, title text.Text) {
	l := p.Language
	l.PrintTitle(f, title, p.Line.Name)
	if d := p.delivered; d != nil {
		reasons := []text.Text{d.Tally}
		if d.Failed {
			reasons = append(reasons, text.New("No report on these papers can pass. Have the data mended, and issue them again.",
				"依据本套文档的报告不可能通过。请待数据改正后重新生成文档。"))
		}
		l.PrintVerdict(f, d.Verdict(), !d.Failed, reasons...)
	}
	l.PrintFacts(f, slices.Concat(p.facts(), paper.Dated(p.Date), []paper.Fact{p.caseCounts(), unsurveyed}))
	l.Caption(f, text.New("Profile", "工程约定"))
	l.PrintFacts(f, p.profile())
	l.Caption(f, text.New("Sign-off", "签署"))
	l.PrintSignatures(f, paper.SignOffRoles...)
	l.PrintNotice(f)

	f.NewPage()
	l.Caption(f, text.New("Test details", "测试信息"))
	details := slices.DeleteFunc(record.Details(), func(d record.Detail) bool { return d.Label == record.Opinion })
	f.Table(pdf.Table{Widths: []float64{62, 118}, Rows: paper.RowsOf(details, func(d record.Detail) pdf.Row {
		name := pdf.Cell{Shaded: true, Paras: []pdf.Para{{Text: l.Inline(d.Label), Style: pdf.Body}, l.Paras(d.Hint, pdf.Aside)[0]}}
		return pdf.Row{Cells: []pdf.Cell{name, {}}, MinHeight: 9 + 3*float64(d.Rows)}
	})})
	l.Say(f, text.New("Each case has the same id in record.xlsx. Enter the results there, and cbtcdata report makes the acceptance report.",
		"各用例的编号与 record.xlsx 一致。把结果填入该记录表后，可用 cbtcdata report 生成验收报告。"))
	l.Say(f, notationKey)
	f.Space(4)
	l.PrintContents(f)
}

// The widths of a column of results, with its boxes one above the other and side by side.
const narrowResult, wideResult = 14, 24

func (p *plan) resultCell(c *testCase) pdf.Cell {
	if !c.applies() {
		return p.settledCell(record.NotApplicable)
	}
	return pdf.Cell{Boxes: []string{"OK", "NOK"}}
}

func (p *plan) settledCell(how text.Text) pdf.Cell {
	return pdf.Cell{Paras: p.Language.Paras(how, paper.Value), Shaded: true}
}

func idCell(c *testCase) pdf.Cell { return paper.Cell(c.id, paper.ID) }

func (p *plan) remarkParas(c *testCase) []pdf.Para {
	if c.remark.IsZero() {
		return nil
	}
	return p.Language.Paras(c.remark, pdf.Alert)
}

func (p *plan) expectedCell(c *testCase, further ...string) pdf.Cell {
	return pdf.Cell{Paras: slices.Concat(paper.RunOn(paper.Value, further...), paper.RunOn(paper.Value, c.expected...), p.remarkParas(c))}
}

func (p *plan) printMatrix(f *pdf.Flow) {
	l := p.Language
	l.Introduce(f, text.New(
		"The 30 requirements of T/CAMET 04012.2-2018 clause 6.5. What the data settles has been judged for every telegram. "+
			"The other cases are to be done; an id in brackets is the telegram's own case.",
		"以下为 T/CAMET 04012.2-2018 第 6.5 节的 30 项需求。可由数据判定的内容已对每条报文自动核对；其余用例须人工完成，括号内为所用报文的用例编号。"))
	var rows []pdf.Row
	for _, r := range p.matrix {
		rows = append(rows, l.Band(4, r.id(), slices.Concat(paper.RunOn(pdf.Strong, r.id()), paper.RunOn(pdf.Body, l.Inline(r.subject)),
			paper.RunOn(pdf.Aside, l.Labelled("Settled by", "验证方式", l.Inline(r.means()))))...))
		for _, proof := range r.proofs {
			rows = append(rows, p.proofRow(proof))
		}
		for _, c := range r.cases {
			rows = append(rows, p.matrixCaseRow(c))
		}
		if len(r.proofs)+len(r.cases) == 0 {
			rows = append(rows, paper.Row(paper.Spanning(4, l.Phrase(text.New("The change touches no case of this requirement.", "本次变更不涉及该需求的用例。")))))
		}
	}
	f.Table(pdf.Table{
		Widths: []float64{paper.IDWidth, 74, 69, 17}, Rows: slices.Values(rows),
		Head: l.Head(record.IDHeading, text.New("Case and set-up", "用例及操作"), record.ExpectedHeading, record.ResultHeading),
	})
	l.PrintSignatures(f, testRoles...)
}

func (p *plan) smallPhrase(t text.Text) pdf.Cell {
	return pdf.Cell{Paras: p.Language.Compact(t, paper.Value)}
}

func (p *plan) proofRow(proof proof) pdf.Row {
	l := p.Language
	automatic := paper.Cell(l.Stacked(text.New("automatic", "自动")), pdf.Aside)
	if !proof.excuse.IsZero() {
		return paper.Row(automatic, p.smallPhrase(proof.claim), p.smallPhrase(proof.excuse), p.settledCell(record.NotApplicable))
	}
	values := []string{l.Labelled("Telegrams", "报文数", decimal(proof.telegrams))}
	if proof.example != nil {
		values = slices.Concat(values, []string{l.Title("e.g.", "例") + " " + p.words.citation(proof.example)}, proof.values)
	}
	return paper.Row(automatic, p.smallPhrase(proof.claim), pdf.Cell{Paras: paper.RunOn(paper.Value, values...)}, p.settledCell(p.dataCheck()))
}

func (p *plan) matrixCaseRow(c *testCase) pdf.Row {
	what := []pdf.Para{{Text: p.Language.Inline(c.name), Style: paper.Name}}
	if !c.applies() {
		return paper.Row(idCell(c), pdf.Cell{Paras: what}, p.smallPhrase(c.excuse), p.resultCell(c))
	}
	if c.identity[0] == papersCase {
		what = nil // its name is the requirement's, just above
	}
	what = slices.Concat(what, paper.RunOn(paper.Value, c.object), p.Language.Compact(c.setup, paper.Value), paper.RunOn(paper.Value, c.settings...))
	return paper.Row(idCell(c), pdf.Cell{Paras: what}, p.expectedCell(c), p.resultCell(c))
}

func (p *plan) walkParts() (parts []pdf.Part) {
	if len(p.walks) > 0 {
		parts = append(parts, pdf.Part{Title: p.Language.Title("Data walk-throughs", "线路数据遍历"), Room: mostOfAPage})
	}
	for i := range p.walks {
		parts = append(parts, pdf.Part{Title: p.Language.Inline(p.walks[i].title), Level: 1, Body: func(f *pdf.Flow) {
			if p.printWalk(f, &p.walks[i]); i == len(p.walks)-1 {
				p.Language.PrintSignatures(f, testRoles...)
			}
		}})
	}
	return parts
}

func (p *plan) printWalk(f *pdf.Flow, w *walk) {
	l, title := p.Language, p.Language.Inline(w.title)
	f.Lead(append([]pdf.Para{{Text: strings.Join(w.requirements, ",  "), Style: pdf.Strong}}, l.Paras(w.method, pdf.Body)...)...)
	widths, headings := []float64{paper.IDWidth, pdf.Width - paper.IDWidth - wideResult}, []text.Text{record.IDHeading, record.ObjectHeading}
	for _, column := range w.columns {
		widths[1] -= column.width
		widths, headings = append(widths, column.width), append(headings, column.title())
	}
	widths, headings = append(widths, wideResult), append(headings, record.ResultHeading)
	f.Table(pdf.Table{Widths: widths, Head: l.Head(headings...), Continued: l.Continued(title), Rows: func(yield func(pdf.Row) bool) {
		for _, cases := range runsOf(w.cases, walkedArea) {
			if area := walkedArea(cases[0]); area != "" && !yield(l.Band(len(widths), title+" · "+area, pdf.Para{Text: area, Style: pdf.Strong})) {
				return
			}
			for _, c := range cases {
				if !yield(p.walkRow(w, c)) {
					return
				}
			}
		}
	}})
}

func (p *plan) walkRow(w *walk, c *testCase) pdf.Row {
	if !c.applies() {
		return paper.Row(idCell(c), paper.Spanning(1+len(w.columns), p.smallPhrase(c.excuse)), p.resultCell(c))
	}
	names := paper.RunOn(paper.Name, paper.Strings(c.walked.names, p.words.in(c.walked.area).name)...)
	row := paper.Row(idCell(c), pdf.Cell{Paras: append(names, paper.RunOn(paper.Value, p.Language.Inline(c.walked.about))...)})
	for i, values := range c.walked.values {
		cell := pdf.Cell{Paras: paper.RunOn(paper.Value, values...)}
		if w.columns[i].stacked {
			cell = paper.Cell(strings.Join(values, "\n"), paper.Value)
		}
		row.Cells = append(row.Cells, cell)
	}
	last := &row.Cells[len(row.Cells)-1]
	last.Paras = append(last.Paras, p.remarkParas(c)...)
	row.Cells = append(row.Cells, p.resultCell(c))
	return row
}
