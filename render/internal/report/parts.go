package report

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

// longestList is the most files, findings or assumptions that a report lists without AllCases. The record has them all.
const longestList = 30

// abridge prints the start of a long list, and says how much is left out.
func abridge[T any](p *printer, f *pdf.Flow, items []T, list func(*pdf.Flow, []T)) {
	if p.AllCases || len(items) <= longestList {
		list(f, items)
		return
	}
	list(f, items[:longestList])
	p.Language.Say(f, text.Format("%d more are in the record, and in the report made with --all-cases.",
		"另有 %d 项，见记录表，或使用 --all-cases 生成的报告。", len(items)-longestList))
}

func (p *printer) printBasis(f *pdf.Flow) {
	source := func(name, en, zh string) paper.Fact {
		return paper.Fact{Label: text.Same(name), Value: text.New(en, zh)}
	}
	l := p.Language
	l.PrintFacts(f, []paper.Fact{
		source("T/CAMET 04012.2-2018", "Test and verification of the ITC part", "点式部分测试及验证"),
		source("T/CAMET 04011.1-2018", "Balise telegrams", "应答器报文"),
		source("TB/T 3485, SUBSET-036", "Air-gap coding, checked as SUBSET-036 4.3 gives it", "空口编码，按 SUBSET-036 的 4.3 核对"),
		source("T/CAMET 04010.3-2018", "The onboard map, and the datum of stop points", "车载电子地图及停车点的基准"),
		source("T/CAMET 04011.2-2018", "Train–wayside messages: map versions and check words", "车地通信：地图版本和校验信息"),
		source("T/CAMET 04018.2", "Stopping accuracy, table A.1", "停车精度（表 A.1）"),
		{
			Label: text.New("Guidance on factory acceptance (2013)", "列控地面设备出厂验收测试指导意见 (2013)"),
			Value: text.New("The parts of this report", "报告的组成"),
		},
	})
	l.Introduce(f, text.New("The expected values are those of the data named on the cover, under these choices.", "预期值取自封面所列的数据，其工程约定如下。"))
	l.PrintFacts(f, p.issued.Profile)
}

var notGiven = text.New("not given", "未填写")

func (p *printer) given(values []string, between string) string {
	return cmp.Or(strings.Join(values, between), p.Language.Inline(notGiven))
}

func (p *printer) printEnvironment(f *pdf.Flow) {
	var facts []paper.Fact
	for _, d := range record.Details() {
		if d.Label != record.Opinion {
			facts = append(facts, paper.Fact{Label: d.Label, Value: text.Same(p.given(p.details[d.Label], "\n"))})
		}
	}
	distinct := func(label text.Text, values func(*outcome) []string) paper.Fact {
		var all []string
		for o := range p.outcomes() {
			all = append(all, values(o)...)
		}
		slices.Sort(all)
		return paper.Fact{Label: label, Value: text.Same(p.given(slices.Compact(all), ", "))}
	}
	p.Language.PrintFacts(f, append(facts,
		distinct(record.TesterHeading, func(o *outcome) []string { return o.testers }),
		distinct(record.WitnessHeading, func(o *outcome) []string { return o.witnesses }),
		distinct(text.New("Dates in the record", "记录中的日期"), func(o *outcome) []string { return o.dates })))
}

func (p *printer) printScope(f *pdf.Flow) {
	l := p.Language
	var facts []paper.Fact
	for _, label := range []text.Text{record.LineLabel, record.ScopeLabel, record.DataLabel} {
		facts = append(facts, paper.Fact{Label: label, Value: cmp.Or(p.issued.Fact(label), notGiven)})
	}
	l.PrintFacts(f, facts)
	if d := p.issued.Delivery; d != nil {
		abridge(p, f, d.Files, l.PrintFiles)
	}
	if len(p.issued.Assumptions) > 0 {
		l.Introduce(f, text.New("The line rests on these assumptions of its import, which nobody has confirmed.", "线路数据基于导入时的下列假定，这些假定尚未确认。"))
		abridge(p, f, p.issued.Assumptions, l.PrintList)
	}
}

func (p *printer) small(t text.Text) pdf.Cell {
	return pdf.Cell{Paras: p.Language.Compact(t, paper.Value)}
}

func (p *printer) printContent(f *pdf.Flow) {
	l := p.Language
	l.Introduce(f, text.New("Each telegram in scope is to be read from its balise. Besides that, the test covers these requirements of T/CAMET 04012.2.",
		"范围内的每条报文均须从应答器读取比对。此外，测试还包括 T/CAMET 04012.2 的下列需求。"))
	counts := map[string]tally{}
	for o := range p.outcomes() {
		t := counts[o.Requirement]
		t[o.status]++
		counts[o.Requirement] = t
	}
	f.Table(pdf.Table{
		Widths: []float64{43, 51, 30, 26, 30},
		Head:   l.Head(record.RequirementHeading, record.SubjectHeading, record.MeansHeading, record.SettledHeading, text.New("Cases", "用例结果")),
		Rows: paper.RowsOf(p.issued.Requirements, func(r record.Requirement) pdf.Row {
			t := counts[r.ID]
			return paper.Row(paper.Cell(r.ID, paper.Value), p.small(r.Subject), p.small(r.Means), p.small(r.Settled), pdf.Cell{Paras: l.Compact(t.text(), t.style())})
		}),
	})
}

// sheetName is in one language where the sheet's name has both.
func (p *printer) sheetName(sheet sheetOutcomes) string { return p.Language.Inline(sheet.Title()) }

func (p *printer) printResults(f *pdf.Flow) {
	l, total := p.Language, tallyOf(p.outcomes())
	var shown []status
	headings := []text.Text{text.New("Sheet", "工作表")}
	for s, n := range total {
		if n > 0 {
			shown, headings = append(shown, status(s)), append(headings, status(s).text())
		}
	}
	width := min(24, 150/float64(max(1, len(shown))))
	counted := func(name string, t tally) pdf.Row {
		r := paper.Row(paper.Plain(name))
		for _, s := range shown {
			style := pdf.Body
			if t[s] > 0 {
				style = s.style()
			}
			r.Cells = append(r.Cells, paper.Cell(strconv.Itoa(t[s]), style))
		}
		return r
	}
	rows := slices.Collect(paper.RowsOf(p.sheets, func(s sheetOutcomes) pdf.Row { return counted(p.sheetName(s), tallyOf(slices.Values(s.outcomes))) }))
	f.Table(pdf.Table{
		Widths: append([]float64{pdf.Width - width*float64(len(shown))}, slices.Repeat([]float64{width}, len(shown))...),
		Head:   l.Head(headings...), Rows: slices.Values(append(rows, counted(l.Title("Total", "合计"), total))),
	})
	l.Say(f, p.readBack())
	p.printReasons(f, deviation, text.New("Deviations: cases that were not done, and do not count as passed", "偏离项：未执行的用例，不计为合格"),
		func(o *outcome) pdf.Cell {
			return paper.Plain(strings.Join(slices.Concat(o.problems, o.handlings, []string{strings.Join(slices.Concat(o.testers, o.dates), ", ")}), "\n"))
		})
	p.printReasons(f, inapplicable, text.New("Cases with no instance on the line", "本线路不适用的用例"), func(o *outcome) pdf.Cell {
		return pdf.Cell{Paras: append(l.Compact(o.Excuse, paper.Value), paper.RunOn(pdf.Aside, strings.Fields(o.Requirement)...)...)}
	})
}

// printReasons lists the cases of one status, if there are any.
func (p *printer) printReasons(f *pdf.Flow, s status, caption text.Text, reason func(*outcome) pdf.Cell) {
	cases := slices.DeleteFunc(slices.Collect(p.outcomes()), func(o *outcome) bool { return o.status != s })
	if len(cases) == 0 {
		return
	}
	p.Language.Caption(f, caption)
	f.Table(pdf.Table{
		Widths: []float64{80, 100}, Head: p.Language.LowHead(record.CaseHeading, text.New("Reason", "理由")),
		Rows: paper.RowsOf(cases, func(o *outcome) pdf.Row { return paper.Row(p.caseCell(o), reason(o)) }),
	})
}

// problems are the cases with a fault, or with a problem written beside them.
func (j *judgement) problems() []*outcome {
	return slices.DeleteFunc(append(slices.Collect(j.outcomes()), j.added...), func(o *outcome) bool {
		return o.status == deviation || len(o.faults)+len(o.problems)+len(o.handlings) == 0
	})
}

func (p *printer) caseCell(o *outcome) pdf.Cell {
	return pdf.Cell{Paras: append([]pdf.Para{{Text: o.ID, Style: paper.ID}}, paper.RunOn(paper.Value, p.Language.Merged(o.Title))...)}
}

func (p *printer) statusCell(o *outcome) pdf.Cell {
	if o.added && o.status == passed {
		return p.Language.Phrase(text.New("not counted", "不计入"))
	}
	return pdf.Cell{Paras: p.Language.Compact(o.status.text(), o.status.style())}
}

// problemTable numbers the problems alike in parts 6 and 7.
func (p *printer) problemTable(f *pdf.Flow, heading text.Text, body func(*outcome) []pdf.Para) {
	number := 0
	f.Table(pdf.Table{
		Widths: []float64{11, 52, 93, 24}, Head: p.Language.Head(text.New("No.", "序号"), record.CaseHeading, heading, text.New("Now", "当前状态")),
		Rows: paper.RowsOf(p.problems(), func(o *outcome) pdf.Row {
			number++
			return paper.Row(paper.Plain(strconv.Itoa(number)), p.caseCell(o), pdf.Cell{Paras: body(o)}, p.statusCell(o))
		}),
	})
}

func (p *printer) printProblems(f *pdf.Flow) {
	l, found := p.Language, false
	if d := p.issued.Delivery; d != nil && len(d.Findings) > 0 {
		found = true
		l.Caption(f, text.New("Findings on the delivered data", "交付数据校验中的发现"))
		abridge(p, f, d.Findings, l.PrintFindings)
	}
	if len(p.survey.findings) > 0 {
		found = true
		l.Caption(f, text.New("Findings of the survey", "现场测量中的发现"))
		var findings []paper.Finding
		for _, found := range p.survey.findings {
			printed := paper.Printable(found)
			printed.Where = strings.TrimSpace(printed.Where + "\n" + filepath.Base(found.Where.File) + " " + found.Where.Cell)
			findings = append(findings, printed)
		}
		l.PrintFindings(f, findings)
	}
	for _, c := range p.copies {
		for _, damage := range c.damage {
			if found = true; len(p.copies) > 1 {
				damage.Message = text.Format("%s: %s", "%s：%s", filepath.Base(c.File), damage.Message)
			}
			f.Paragraphs(l.Paras(damage.Message, pdf.Alert)...)
		}
	}
	if len(p.problems()) == 0 {
		if !found {
			l.Say(f, text.New("No problem is recorded.", "没有记录到问题。"))
		}
		return
	}
	p.problemTable(f, record.ProblemHeading, func(o *outcome) []pdf.Para {
		paras := []pdf.Para{{Text: strings.Join(o.problems, "\n"), Style: pdf.Strong}}
		for _, fault := range o.faults {
			paras = append(paras, l.Paras(fault.Capitalised(), pdf.Body)...)
		}
		return paras
	})
}

func (p *printer) printHandling(f *pdf.Flow) {
	if len(p.problems()) == 0 {
		p.Language.Say(f, paper.Nothing)
		return
	}
	p.problemTable(f, record.HandlingHeading, func(o *outcome) []pdf.Para { return []pdf.Para{{Text: p.given(o.handlings, "\n"), Style: pdf.Body}} })
}

func (p *printer) printConclusion(f *pdf.Flow) {
	l := p.Language
	p.printVerdict(f)
	if scope := p.issued.Fact(record.ScopeLabel); !scope.IsZero() {
		l.Say(f, text.Format("It holds for: %s. %s.", "结论的适用范围：%s。%s。", scope, p.issued.Fact(record.DataLabel)))
	}
	for _, found := range p.findings {
		if found.Rule == rule.RecordDetails {
			l.Say(f, found.Message)
		}
	}
	f.Table(pdf.Table{Widths: []float64{30, 150}, Rows: slices.Values([]pdf.Row{
		{Cells: []pdf.Cell{l.Label(record.Opinion), paper.Plain(strings.Join(p.details[record.Opinion], "\n"))}, MinHeight: 26},
	})})
	l.PrintSignatures(f, text.New("Supplier", "设备供应商"), text.New("Acceptance body", "验收单位"))
}

// appendix lists every case if that was asked for, and otherwise any that no other part names and that have not passed.
func (p *printer) appendix() []pdf.Part {
	title, listed := text.New("Appendix: every case", "附录 各用例的结果"), func(*outcome) bool { return true }
	if !p.AllCases {
		title = text.New("Appendix: cases with no result", "附录 尚无结果的用例")
		listed = func(o *outcome) bool { return o.status >= untested && o.status != deviation && len(o.faults) == 0 }
	}
	if !slices.ContainsFunc(slices.Collect(p.outcomes()), listed) {
		return nil
	}
	return []pdf.Part{{Title: p.Language.Inline(title), NewPage: true, Body: func(f *pdf.Flow) {
		for _, sheet := range p.sheets {
			if cases := slices.DeleteFunc(slices.Clone(sheet.outcomes), func(o *outcome) bool { return !listed(o) }); len(cases) > 0 {
				p.printCases(f, p.sheetName(sheet), cases)
			}
		}
	}}}
}

func (p *printer) printCases(f *pdf.Flow, sheet string, cases []*outcome) {
	l := p.Language
	f.Heading(1, sheet, nil)
	f.Table(pdf.Table{
		Widths: []float64{paper.IDWidth, 90, 32, 18, 20}, Continued: l.Continued(sheet),
		Head: l.Head(record.IDHeading, record.CaseHeading, record.ResultHeading, record.TesterHeading, record.DateHeading),
		Rows: paper.RowsOf(cases, func(o *outcome) pdf.Row {
			title := paper.RunOn(paper.Value, l.Merged(o.Title), strings.ReplaceAll(o.Requirement, "\n", " "), l.Stacked(o.Excuse))
			result := p.statusCell(o)
			if o.compared {
				result.Paras = append(result.Paras, pdf.Para{Text: l.Title("bits agree", "报文一致"), Style: pdf.Aside})
			}
			return paper.Row(paper.Cell(o.ID, paper.ID), pdf.Cell{Paras: title}, result,
				paper.Cell(strings.Join(o.testers, ", "), paper.Value), paper.Cell(strings.Join(o.dates, ", "), paper.Value))
		}),
	})
}
