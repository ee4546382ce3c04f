package papers

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

var reportTitle = text.New("Acceptance test report", "验收测试报告")

// Report judges a record workbook that testers have filled in, and returns the
// acceptance report as a PDF. It concludes in a pass exactly when the findings
// hold no error. name is how findings refer to the workbook; date is printed as
// given, and may be empty. The error is for a file that is not a record.
func Report(name string, record []byte, date string) ([]byte, finding.List, error) {
	filled, err := readRecord(name, record)
	if err != nil {
		return nil, nil, text.Errorf("%s: %s", "%s：%s", name, err)
	}
	j := judge(filled)
	line := j.index.fact(lineLabel)
	// The eight parts are those of the 2013 guidance on factory acceptance, clause 4.2.3.2.
	parts := numbered([]pdf.Part{
		{Title: "测试依据 Basis", NewPage: true, Body: j.printBasis},
		{Title: "测试环境 Environment", Body: j.printEnvironment},
		{Title: "测试范围 Scope", Body: j.printScope},
		{Title: "测试内容 Content", Body: j.printContent},
		{Title: "测试结果 Results", Body: j.printResults},
		{Title: "测试发现问题 Problems found", Body: j.printProblems},
		{Title: "处理结果 How each was handled", Body: j.printHandling},
		{Title: "验收意见及结论 Opinion and conclusion", Body: j.printConclusion},
	})
	document := pdf.Document{
		Title: both(reportTitle) + " · " + line, Footer: shortHash(cmp.Or(j.index.fact(dataHashLabel), "?")), Producer: "cbtcdata " + manifest.ToolVersion,
		Parts: append(parts, pdf.Part{Title: "附录 各用例的结果 Appendix: every case", NewPage: true, Body: j.printCases}),
		Front: func(f *pdf.Flow) {
			printTitle(f, reportTitle, line)
			j.printVerdict(f)
			printFacts(f, slices.Concat(withoutLine(j.index.facts), []fact{{text.New("Record SHA-256", "记录表摘要"), manifest.Hash(record)}}, dated(date)))
			printContents(f)
			f.Space(4)
			f.Paragraphs(pdf.Para{Text: stacked(notCertified), Style: pdf.Aside})
		},
	}
	report, err := document.Render()
	return report, j.findings, err
}

// outcomes yields the issued cases, in the order of the record.
func (j *judgement) outcomes() iter.Seq[*outcome] {
	return func(yield func(*outcome) bool) {
		for _, sheet := range j.results {
			for _, o := range sheet.cases {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// tally counts cases by status.
type tally [statuses]int

func tallyOf(outcomes iter.Seq[*outcome]) (t tally) {
	for o := range outcomes {
		t[o.status]++
	}
	return t
}

// text leaves out the statuses that no case has.
func (t tally) text() text.Text {
	var counts []text.Text
	for s, n := range t {
		if n > 0 {
			counts = append(counts, text.Format("%d %s", "%[2]s %[1]d 项", n, status(s).text()))
		}
	}
	return text.Join(counts)
}

func (s status) style() pdf.Style {
	if s >= untested {
		return pdf.Alert
	}
	return pdf.Body
}

func (t tally) style() pdf.Style {
	if slices.Max(t[untested:]) > 0 {
		return pdf.Alert
	}
	return pdf.Body
}

func (j *judgement) printVerdict(f *pdf.Flow) {
	counts := tallyOf(j.outcomes())
	verdict, colour := text.New("Conclusion: PASS", "结论：通过"), pdf.Navy
	reason := text.New("Every case that applies was tested and has passed.", "适用的用例均已测试且合格。")
	switch {
	case j.findings.HasErrors():
		verdict, colour = text.New("Conclusion: NOT ACCEPTED", "结论：不通过"), pdf.Red
		reason = text.New("The problems in part 6 must be settled, and every case that applies must have an OK.", "须解决第 6 节所列的问题，且适用的用例均须合格。")
		if len(j.problems())+len(j.damage) == 0 {
			reason = text.New("Testing is not finished.", "测试尚未完成。")
		}
	case counts[passed] == 0:
		reason = text.New("The record has no case to test.", "记录表中没有需要测试的用例。")
	}
	paras := slices.Concat([]pdf.Para{{Text: verdict.Zh + "    " + verdict.En, Style: pdf.Style{Size: 14, Colour: colour, Bold: true}}},
		bilingual(reason, pdf.Body), bilingual(counts.text(), pdf.Body))
	f.Table(pdf.Table{Widths: []float64{pdf.Width}, Rows: slices.Values([]pdf.Row{row(pdf.Cell{Paras: paras, Shaded: true})})})
}

func (j *judgement) printBasis(f *pdf.Flow) {
	sources := []fact{
		{text.Same("T/CAMET 04011.1-2018"), "应答器报文 Balise telegrams"},
		{text.Same("T/CAMET 04012.2-2018"), "点式部分测试及验证 Test and verification of the ITC part"},
		{text.Same("列控地面设备出厂验收测试指导意见 (2013)"), "报告的组成 The parts of this report"},
	}
	printFacts(f, sources)
	introduce(f, text.New("The expected values are those of the data named on the cover, made with these choices.", "预期值取自封面所列版本的数据，其工程约定如下。"))
	printFacts(f, j.index.profile)
}

const notGiven = "未填写 not given"

func (j *judgement) printEnvironment(f *pdf.Flow) {
	var facts []fact
	for _, d := range details() {
		if d.label != opinionLabel {
			facts = append(facts, fact{d.label, cmp.Or(strings.Join(j.details[d.label.En], "\n"), notGiven)})
		}
	}
	distinct := func(value func(*outcome) string) string {
		values := namesOf(slices.Collect(j.outcomes()), value)
		slices.Sort(values)
		return cmp.Or(strings.Join(slices.DeleteFunc(slices.Compact(values), func(s string) bool { return s == "" }), ", "), notGiven)
	}
	printFacts(f, append(facts,
		fact{testerHeading, distinct(func(o *outcome) string { return o.tester })},
		fact{witnessHeading, distinct(func(o *outcome) string { return o.witness })},
		fact{text.New("Dates in the record", "记录中的日期"), distinct(func(o *outcome) string { return o.date })}))
}

func (j *judgement) printScope(f *pdf.Flow) {
	facts := []fact{{lineLabel, j.index.fact(lineLabel)}, {scopeLabel, j.index.fact(scopeLabel)}}
	for _, sheet := range j.results {
		facts = append(facts, fact{text.Same(sheet.name), labelled("Cases", "用例数", decimal(int64(len(sheet.cases))))})
	}
	printFacts(f, facts)
}

func (j *judgement) printContent(f *pdf.Flow) {
	introduce(f, text.New("Each telegram in scope is to be read from its balise. Besides that, the test covers these requirements of T/CAMET 04012.2.",
		"范围内的每条报文均须从应答器读取比对。此外，测试还包括 T/CAMET 04012.2 的下列需求。"))
	counts := map[string]tally{}
	for o := range j.outcomes() {
		t := counts[o.requirement]
		t[o.status]++
		counts[o.requirement] = t
	}
	chineseFirst := func(s string) pdf.Cell {
		zh, en, _ := strings.Cut(s, "\n")
		return phrase(text.New(en, zh))
	}
	f.Table(pdf.Table{
		Widths: []float64{47, 51, 32, 22, 28}, Head: head(requirementHeading, subjectHeading, meansHeading, settledHeading, text.New("Cases", "用例结果")),
		Rows: rowsOf(j.index.requirements, func(r indexedRequirement) pdf.Row {
			t := counts[r.id]
			return row(cell(r.id, smallStyle), chineseFirst(r.subject), chineseFirst(r.means), chineseFirst(r.settled), pdf.Cell{Paras: bilingual(t.text(), t.style())})
		}),
	})
}

func (j *judgement) printResults(f *pdf.Flow) {
	total := tallyOf(j.outcomes())
	headings, widths := []text.Text{text.New("Sheet", "工作表")}, []float64{pdf.Width}
	var shown []status
	for s, n := range total {
		if n > 0 {
			const width = 19.5
			shown, headings, widths = append(shown, status(s)), append(headings, status(s).text()), append(widths, width)
			widths[0] -= width
		}
	}
	counted := func(name string, t tally) pdf.Row {
		r := row(plain(name))
		for _, s := range shown {
			style := pdf.Body
			if t[s] > 0 {
				style = s.style()
			}
			r.Cells = append(r.Cells, cell(decimal(int64(t[s])), style))
		}
		return r
	}
	rows := slices.Collect(rowsOf(j.results, func(sheet sheetOutcomes) pdf.Row { return counted(sheet.name, tallyOf(slices.Values(sheet.cases))) }))
	f.Table(pdf.Table{Widths: widths, Head: head(headings...), Rows: slices.Values(append(rows, counted("合计 Total", total)))})
	compared := count(slices.Collect(j.outcomes()), func(o *outcome) bool { return o.compared })
	say(f, text.Format("Pasted telegrams that the tool found right, bit for bit: %d. Any other result rests on the tester's word.",
		"粘贴的报文中有 %d 条经工具逐位比较，与预期一致；其余结果以测试人员的填写为准。", compared))
}

// problems are the cases with a fault, or with a problem written beside them.
func (j *judgement) problems() []*outcome {
	all := append(slices.Collect(j.outcomes()), j.added...)
	return slices.DeleteFunc(all, func(o *outcome) bool { return len(o.faults) == 0 && o.problem == "" && o.handling == "" })
}

func caseCell(o *outcome) pdf.Cell {
	return pdf.Cell{Paras: []pdf.Para{{Text: o.id, Style: idStyle}, {Text: o.title, Style: valueStyle}}}
}

func statusCell(o *outcome) pdf.Cell {
	if o.added && o.status == passed {
		return phrase(text.New("not counted", "不计入"))
	}
	return pdf.Cell{Paras: bilingual(o.status.text(), o.status.style())}
}

// problemTable numbers the problems alike in parts 6 and 7.
func (j *judgement) problemTable(f *pdf.Flow, heading text.Text, body func(*outcome) []pdf.Para) {
	number := int64(0)
	f.Table(pdf.Table{
		Widths: []float64{11, 52, 93, 24}, Head: head(text.New("No.", "序号"), caseHeading, heading, text.New("Now", "当前状态")),
		Rows: rowsOf(j.problems(), func(o *outcome) pdf.Row {
			number++
			return row(plain(decimal(number)), caseCell(o), pdf.Cell{Paras: body(o)}, statusCell(o))
		}),
	})
}

func (j *judgement) printProblems(f *pdf.Flow) {
	for _, damage := range j.damage {
		f.Paragraphs(bilingual(damage, pdf.Alert)...)
	}
	if len(j.problems()) == 0 {
		if len(j.damage) == 0 {
			say(f, text.New("No problem is recorded.", "没有记录到问题。"))
		}
		return
	}
	j.problemTable(f, problemHeading, func(o *outcome) []pdf.Para {
		paras := []pdf.Para{{Text: o.problem, Style: pdf.Strong}}
		for _, fault := range o.faults {
			paras = append(paras, bilingual(fault.Capitalised(), pdf.Body)...)
		}
		return paras
	})
}

func (j *judgement) printHandling(f *pdf.Flow) {
	if len(j.problems()) == 0 {
		say(f, nothing)
		return
	}
	j.problemTable(f, handlingHeading, func(o *outcome) []pdf.Para { return []pdf.Para{{Text: cmp.Or(o.handling, notGiven), Style: pdf.Body}} })
}

func (j *judgement) printConclusion(f *pdf.Flow) {
	j.printVerdict(f)
	if scope := j.index.fact(scopeLabel); scope != "" {
		f.Paragraphs(pdf.Para{Text: labelled("It holds for", "结论的适用范围", strings.ReplaceAll(scope, "\n", " ")), Style: pdf.Body})
	}
	for _, found := range j.findings {
		if found.Rule == rule.RecordDetails {
			say(f, found.Message)
		}
	}
	f.Table(pdf.Table{Widths: []float64{30, 150}, Rows: slices.Values([]pdf.Row{
		{Cells: []pdf.Cell{label(opinionLabel), plain(strings.Join(j.details[opinionLabel.En], "\n"))}, MinHeight: 26},
	})})
	printSignatures(f, text.New("Supplier", "设备供应商"), text.New("Acceptance body", "验收单位"))
}

func (j *judgement) printCases(f *pdf.Flow) {
	for _, sheet := range j.results {
		f.Heading(1, sheet.name, nil)
		f.Table(pdf.Table{
			Widths: []float64{idWidth, 90, 32, 18, 20}, Head: head(idHeading, caseHeading, resultHeading, testerHeading, dateHeading), Continued: continued(sheet.name),
			Rows: rowsOf(sheet.cases, func(o *outcome) pdf.Row {
				title := strings.ReplaceAll(o.requirement, "\n", " ") + "\n" + o.title + "\n" + o.excuse
				result := cell(both(o.status.text()), o.status.style())
				if o.compared {
					result.Paras = append(result.Paras, pdf.Para{Text: "报文一致 bits agree", Style: pdf.Aside})
				}
				return row(cell(o.id, idStyle), cell(title, valueStyle), result, cell(o.tester, valueStyle), cell(o.date, smallStyle))
			}),
		})
	}
}
