package report

import (
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/record"
)

// sheetOutcomes is the cases that one sheet was issued with.
type sheetOutcomes struct {
	*record.IndexedSheet
	outcomes []*outcome
}

// judgement is all the copies of a record, judged as one.
type judgement struct {
	issued   *record.Index
	copies   []*judgedCopy
	sheets   []sheetOutcomes
	added    []*outcome
	details  map[text.Text][]string
	survey   surveyed
	missing  []text.Text // what keeps the record from being fit to sign
	findings finding.List
}

// issuedIndex returns the index that all the copies were issued with.
func issuedIndex(copies []*record.Filled) (*record.Index, error) {
	var first *record.Filled
	for _, c := range copies {
		switch {
		case c.Index == nil || c.Index.Seal == "":
		case first == nil:
			first = c
		case c.Index.Seal != first.Index.Seal:
			return nil, otherRecord(first, c)
		}
	}
	if first != nil {
		return first.Index, nil
	}
	if at := slices.IndexFunc(copies, hasIndex); at >= 0 {
		return copies[at].Index, nil
	}
	return copies[0].MakeshiftIndex(), nil
}

func otherRecord(a, b *record.Filled) error {
	how := text.New("they were issued by another version, from another line file or in another language", "二者的生成工具版本、线路文件或文档语言不同")
	switch {
	case a.Index.Fact(record.DataHashLabel) != b.Index.Fact(record.DataHashLabel):
		how = text.New("they are for different data", "二者对应的数据不同")
	case a.Index.Fact(record.ScopeLabel) != b.Index.Fact(record.ScopeLabel):
		how = text.New("their scopes differ", "二者的范围不同")
	}
	return text.Errorf("%s and %s are not copies of one record: %s. Make a report for each.",
		"%s 和 %s 不是同一份记录表的副本：%s。请分别生成报告。", a.File, b.File, how)
}

func judge(copies []*record.Filled) (*judgement, error) {
	issued, err := issuedIndex(copies)
	if err != nil {
		return nil, err
	}
	j := &judgement{issued: issued, details: map[text.Text][]string{}}
	if issued.Delivery != nil && issued.Delivery.Failed {
		j.findings.Add(rule.RecordDelivery, finding.Place{File: copies[0].File, Sheet: record.DeliverySheet}, finding.Object{}, text.New(
			"These papers were issued for a delivery that failed verification, so no result can make them pass. Have the data mended, and issue them again.",
			"本套文档对应的交付数据校验不通过，无论测试结果如何都不能通过。请待数据改正后重新生成文档。"))
	}
	for _, filled := range copies {
		c := judgeCopy(filled, issued)
		j.copies, j.added, j.findings = append(j.copies, c), append(j.added, c.added...), append(j.findings, c.damage...)
		for label, values := range c.Details {
			for _, value := range values {
				j.details[label] = including(j.details[label], filledIn(value))
			}
		}
	}
	for i := range issued.Sheets {
		j.mergeSheet(i)
	}
	for _, o := range j.added {
		j.findings = append(j.findings, o.findings...)
	}
	j.survey = j.judgeSurvey()
	j.findings = append(j.findings, j.survey.findings...)
	j.checkDetails()
	return j, nil
}

func (j *judgement) mergeSheet(n int) {
	sheet := sheetOutcomes{IndexedSheet: j.issued.Sheets[n]}
	var open []*outcome
	for i := range sheet.Cases {
		each := make([]*outcome, len(j.copies))
		for k, c := range j.copies {
			each[k] = c.cases[n][i]
		}
		o := merge(each)
		if o.status == untested && len(o.faults) == 0 {
			open = append(open, o)
		}
		sheet.outcomes, j.findings = append(sheet.outcomes, o), append(j.findings, o.findings...)
	}
	if len(open) > 0 {
		j.findings.Add(rule.RecordOpen, open[0].at, finding.Object{}, text.Format(
			"Cases not tested on this sheet: %d; the first is %s. Write OK or NOK under Result.",
			"本表有 %d 个用例未测试，第一个是 %s。请在结果栏填写 OK 或 NOK。", len(open), open[0].ID))
	}
	j.sheets = append(j.sheets, sheet)
}

// merge makes one outcome of a case's outcome in each copy. An empty result gives way; nothing else does.
func merge(each []*outcome) *outcome {
	filled := slices.DeleteFunc(slices.Clone(each), func(o *outcome) bool { return o.status == untested && len(o.faults) == 0 })
	if len(filled) == 0 {
		filled = each
	}
	merged := &outcome{IndexedCase: filled[0].IndexedCase, at: filled[0].at}
	for _, o := range filled {
		// Only those who gave a result vouch for it.
		merged.testers, merged.dates = including(merged.testers, o.testers...), including(merged.dates, o.dates...)
		merged.status, merged.findings = max(merged.status, o.status), append(merged.findings, o.findings...)
		for _, fault := range o.faults {
			if !slices.Contains(merged.faults, fault) {
				merged.faults = append(merged.faults, fault)
			}
		}
	}
	for _, o := range each {
		merged.witnesses = including(merged.witnesses, o.witnesses...)
		merged.problems, merged.handlings = including(merged.problems, o.problems...), including(merged.handlings, o.handlings...)
		merged.pasted, merged.compared = merged.pasted || o.pasted, merged.compared || o.compared
	}
	merged.showConflict(filled)
	return merged
}

// showConflict puts one finding in place of the copies' own, if they give different results.
func (o *outcome) showConflict(each []*outcome) {
	side := func(o *outcome) status { return min(o.status, failed) } // contradicted is failed too
	if slices.ContainsFunc(each, func(o *outcome) bool { return !o.status.isResult() }) ||
		!slices.ContainsFunc(each, func(o *outcome) bool { return side(o) != side(each[0]) }) {
		return
	}
	var sides []text.Text
	var places []finding.Place
	for _, one := range each {
		who := strings.Join(slices.Concat([]string{filepath.Base(one.at.File)}, one.testers, one.dates), ", ")
		sides, places = append(sides, text.Format("%s (%s)", "%s（%s）", one.status.text(), who)), append(places, one.at)
	}
	faults := o.faults
	o.findings, o.faults = nil, nil
	o.fault(conflicting, rule.RecordConflict, places[0], text.Format("the copies disagree: %s. Settle it, and give each copy the same result or none.",
		"各副本的结果不一致：%s。请核实后把各副本改为同一结果，或只保留一份的结果。", text.Clauses(sides))).Related = places[1:]
	o.faults = append(o.faults, faults...)
}

// outcomes yields the issued cases, in the order of the record.
func (j *judgement) outcomes() iter.Seq[*outcome] {
	return func(yield func(*outcome) bool) {
		for _, sheet := range j.sheets {
			for _, o := range sheet.outcomes {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// checkDetails waits until testing has begun, so that a fresh record is only called untested.
func (j *judgement) checkDetails() {
	tested, unsigned, nameless, undated := 0, 0, 0, 0
	for o := range j.outcomes() {
		if !o.status.isResult() {
			continue
		}
		if tested++; len(o.testers) == 0 || len(o.dates) == 0 {
			unsigned++
		}
		nameless, undated = nameless+1-min(1, len(o.testers)), undated+1-min(1, len(o.dates))
	}
	if tested == 0 {
		return
	}
	file := j.copies[0].File
	if unsigned > 0 {
		j.findings.Add(rule.RecordDetails, finding.Place{File: file}, finding.Object{}, text.Format(
			"Tested cases with no tester or no date: %d.", "有 %d 个已测用例未填写测试人或日期。", unsigned))
	}
	if nameless > 0 {
		j.missing = append(j.missing, text.Format("Tester (cases: %d)", "测试人（%d 个用例）", nameless))
	}
	if undated > 0 {
		j.missing = append(j.missing, text.Format("Date (cases: %d)", "日期（%d 个用例）", undated))
	}
	j.missing = append(j.missing, j.lacking(record.Place, record.Stage, record.Preconditions)...)
	report := func(r *rule.Rule, labels ...text.Text) {
		if lacking := j.lacking(labels...); len(lacking) > 0 {
			j.findings.Add(r, finding.Place{File: file, Sheet: record.DetailsSheet}, finding.Object{}, text.Format(
				"Not filled in on the Details sheet: %s.", "“测试信息”表中未填写：%s。", text.Join(lacking)))
		}
	}
	report(rule.RecordDetails, record.Place, record.Vendor, record.Tool)
	report(rule.RecordConditions, record.Stage, record.Preconditions)
}

func (j *judgement) lacking(labels ...text.Text) []text.Text {
	return slices.DeleteFunc(labels, func(label text.Text) bool { return len(j.details[label]) > 0 })
}
