// Package report reads back the records that testers have filled in, judges each case, and makes the acceptance report.
package report

import (
	"cmp"
	"path/filepath"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

// Copy is one tester's record workbook.
type Copy struct {
	Name string // how findings refer to it
	Data []byte
}

// Options says how the report is printed.
type Options struct {
	Language paper.Language
	Date     string // printed as given; empty for none
	AllCases bool   // list the cases that passed too
}

// Report is the acceptance report.
type Report struct {
	PDF        []byte
	Findings   finding.List // any error keeps it from passing
	Conclusion text.Text    // a phrase in lower case
}

// Make judges one or more copies of a record. The error is for a file that is not a record, or is a copy of another one.
func Make(copies []Copy, options Options) (*Report, error) {
	copies = slices.SortedStableFunc(slices.Values(copies), func(a, b Copy) int { return cmp.Compare(a.Name, b.Name) })
	filled, err := read(copies)
	if err != nil {
		return nil, err
	}
	j, err := judge(filled)
	if err != nil {
		return nil, err
	}
	p := &printer{judgement: j, Options: options, verdict: j.conclude()}
	file, err := p.document(copies).Render()
	return &Report{PDF: file, Findings: j.findings, Conclusion: p.verdict.phrase}, err
}

func read(copies []Copy) ([]*record.Filled, error) {
	if len(copies) == 0 {
		return nil, text.Errorf("no record was given", "未指定记录表")
	}
	filled := make([]*record.Filled, len(copies))
	for i, c := range copies {
		var err error
		if filled[i], err = record.Read(c.Name, c.Data); err != nil {
			return nil, text.Errorf("%s: %s", "%s：%s", c.Name, err)
		}
	}
	return filled, nil
}

// verdict is the report's conclusion.
type verdict struct {
	heading, phrase text.Text
	good            bool
	reasons         []text.Text
}

func (j *judgement) conclude() verdict {
	counts, errors := tallyOf(j.outcomes()), j.findings.Errors()
	only := func(rules ...*rule.Rule) bool {
		return !slices.ContainsFunc(errors, func(f finding.Finding) bool { return !slices.Contains(rules, f.Rule) })
	}
	v := verdict{heading: text.New("Conclusion: NOT ACCEPTED", "结论：不通过"), phrase: text.New("not accepted", "不通过")}
	reason := text.New("The problems in part 6 must be settled, and every case that applies must have an OK.", "须解决第 6 节所列的问题，且适用的用例均须合格。")
	switch {
	case len(errors) == 0 && len(j.missing) > 0:
		v.heading, v.phrase = text.New("Conclusion: NOT FIT TO SIGN", "结论：记录不完整，不具备签署条件"),
			text.Format("passed in every case, but not fit to sign; missing: %s", "各用例均合格，但记录不完整，不具备签署条件；缺少：%s", text.Join(j.missing))
		reason = text.New("Every case that applies is marked OK.", "适用的用例均已填写为合格。")
	case len(errors) == 0:
		v = verdict{heading: text.New("Conclusion: PASS", "结论：通过"), phrase: text.New("pass", "通过"), good: true}
		if reason = text.New("Every case that applies was tested and has passed.", "适用的用例均已测试且合格。"); counts[passed] == 0 {
			reason = text.New("The record has no case to test.", "记录表中没有需要测试的用例。")
		}
	case j.issued.Delivery != nil && j.issued.Delivery.Failed:
		reason = text.New("The delivered data FAILED verification, so no result in the record can pass it. See part 6.",
			"交付数据校验不通过，记录中的任何结果都不能使其通过。见第 6 节。")
	case only(rule.RecordDeviation):
		v.heading, v.phrase = text.New("Conclusion: DEVIATIONS TO SETTLE", "结论：有偏离项，待裁定"), text.New("deviations to settle", "有偏离项，待裁定")
		reason = text.New("Some cases were not done, for the reasons in part 5. Whether to accept them is for the acceptance body.",
			"部分用例未执行，理由见第 5 节。是否接受由验收单位裁定。")
	case only(rule.RecordOpen, rule.RecordDeviation):
		reason = text.New("Testing is not finished.", "测试尚未完成。")
	}
	v.reasons = []text.Text{reason}
	if len(j.missing) > 0 {
		v.reasons = append(v.reasons, text.Format("The record is not fit to sign while these are missing: %s.",
			"缺少下列内容，记录不具备签署条件：%s。", text.Join(j.missing)))
	}
	v.reasons = append(v.reasons, counts.text())
	return v
}

// printer prints a judgement.
type printer struct {
	*judgement
	Options
	verdict verdict
}

func (p *printer) document(copies []Copy) *pdf.Document {
	l, title, line := p.Language, text.New("Acceptance test report", "验收测试报告"), p.issued.Fact(record.LineLabel).En
	document := l.Document(title, line, record.ShortHash(l, cmp.Or(p.issued.Fact(record.DataHashLabel).En, "?")), "cbtcdata "+manifest.ToolVersion)
	document.Front = func(f *pdf.Flow) {
		l.PrintTitle(f, title, line)
		p.printVerdict(f)
		l.PrintFacts(f, p.coverFacts(copies))
		l.PrintContents(f)
		f.Space(2)
		l.PrintNotice(f)
	}
	// The eight parts are those of the 2013 guidance on factory acceptance, clause 4.2.3.2.
	document.Parts = paper.Numbered([]pdf.Part{
		{Title: l.Title("Basis", "测试依据"), NewPage: true, Body: p.printBasis},
		{Title: l.Title("Environment", "测试环境"), Body: p.printEnvironment},
		{Title: l.Title("Scope", "测试范围"), Body: p.printScope},
		{Title: l.Title("Content", "测试内容"), Body: p.printContent},
		{Title: l.Title("Results", "测试结果"), Body: p.printResults},
		{Title: l.Title("Problems found", "测试发现问题"), Body: p.printProblems},
		{Title: l.Title("How each was handled", "处理结果"), Body: p.printHandling},
		{Title: l.Title("Opinion and conclusion", "验收意见及结论"), Room: 125, Body: p.printConclusion}, // on one page with its signatures
	})
	document.Parts = append(document.Parts, p.appendix()...)
	return document
}

func (p *printer) printVerdict(f *pdf.Flow) {
	p.Language.PrintVerdict(f, p.verdict.heading, p.verdict.good, p.verdict.reasons...)
}

// coverFacts start with what was tested, and how much of it the tool has seen for itself.
func (p *printer) coverFacts(copies []Copy) (facts []paper.Fact) {
	for _, label := range []text.Text{record.DataLabel, record.ScopeLabel} {
		if value := p.issued.Fact(label); !value.IsZero() {
			facts = append(facts, paper.Fact{Label: label, Value: value})
		}
	}
	if d := p.issued.Delivery; d != nil {
		facts = append(facts, paper.Fact{Label: text.New("Its verification", "数据校验"), Value: text.Format("%s.", "%s。", d.Verdict()).Then(d.Tally)})
		if len(d.NotChecked) > 0 {
			facts = append(facts, paper.Fact{Label: text.New("Not checked", "未检查"), Value: text.Clauses(d.NotChecked)})
		}
	}
	facts = append(facts, paper.Fact{Label: text.New("Telegrams read back", "报文回读"), Value: p.readBack()},
		paper.Fact{Label: record.SurveyedLabel, Value: p.survey.summary})
	for _, fact := range p.issued.Facts {
		if !slices.Contains([]string{record.LineLabel.En, record.DataLabel.En, record.ScopeLabel.En}, fact.Label.En) {
			facts = append(facts, fact)
		}
	}
	for _, c := range copies {
		label := text.New("Record SHA-256", "记录表摘要")
		if len(copies) > 1 {
			label = text.Same(filepath.Base(c.Name) + " SHA-256")
		}
		facts = append(facts, paper.Fact{Label: label, Value: text.Same(manifest.Hash(c.Data))})
	}
	return append(facts, paper.Dated(p.Date)...)
}

func (j *judgement) readBack() text.Text {
	cases, pasted, right := 0, 0, 0
	for _, sheet := range j.sheets {
		if sheet.HasTelegrams() {
			cases += len(sheet.outcomes)
		}
		pasted += paper.Count(sheet.outcomes, func(o *outcome) bool { return o.pasted })
		right += paper.Count(sheet.outcomes, func(o *outcome) bool { return o.compared })
	}
	return text.Format("%d of %d telegram cases have a telegram read back. Right, bit for bit: %d. Any other result rests on the tester's word.",
		"%[2]d 个报文用例中有 %[1]d 个附有回读的报文，其中 %[3]d 条经逐位比较与预期一致；其余结果以测试人员的填写为准。", pasted, max(cases, pasted), right)
}
