package papers

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// status is how a case stands.
type status uint8

const (
	passed status = iota
	inapplicable
	untested
	failed
	contradicted
	edited
	duplicated
	deleted
	statuses
)

func (s status) text() text.Text {
	return [...]text.Text{
		passed: text.New("passed", "合格"), inapplicable: text.New("not applicable", "不适用"), untested: text.New("not tested", "未测试"),
		failed: text.New("failed", "不合格"), contradicted: text.New("contradicted", "结果与报文矛盾"), edited: text.New("edited", "内容被改动"),
		duplicated: text.New("duplicated", "记录重复"), deleted: text.New("deleted", "记录被删除"),
	}[s]
}

// verdict is what a tester wrote under Result.
type verdict uint8

const (
	blank verdict = iota
	ok
	notOK
	unclear
)

func verdictOf(cell xlsx.Cell) verdict {
	word := strings.ToUpper(squeeze(width.Fold.String(cell.Text)))
	switch {
	case word == "" || word == untested.text().Zh:
		return blank
	case cell.Struck:
		return unclear
	case slices.Contains([]string{"OK", "合格", "通过", "正确", "符合", "一致"}, word):
		return ok
	case slices.Contains([]string{"NOK", "不合格", "不通过", "未通过", "不正确", "不符合", "不一致", "错误", "失败"}, word):
		return notOK
	}
	return unclear
}

// outcome is one case, judged.
type outcome struct {
	indexedCase
	status   status
	compared bool        // a telegram was pasted, and is the expected one
	faults   []text.Text // what the tool found wrong
	added    bool        // it is a row of the tester's own

	tester, witness, date, problem, handling string
}

// sheetOutcomes is the cases that one sheet was issued with.
type sheetOutcomes struct {
	name  string
	cases []*outcome
}

// judgement is a record, judged.
type judgement struct {
	*filledRecord
	results  []sheetOutcomes
	added    []*outcome
	damage   []text.Text // to the workbook as a whole
	findings finding.List

	byID     map[string][]filledRow
	byBits   map[string]string // the id of the case that expects these user bits
	unusable map[*filledSheet]bool
}

func judge(f *filledRecord) *judgement {
	j := &judgement{filledRecord: f, byID: map[string][]filledRow{}, byBits: map[string]string{}, unusable: map[*filledSheet]bool{}}
	for _, row := range f.rows {
		j.byID[row.id()] = append(j.byID[row.id()], row)
		j.byBits[row.text(userHeading)] = row.id()
	}
	j.checkIndex()
	for _, sheet := range j.index.sheets {
		j.judgeSheet(sheet)
	}
	j.judgeAddedRows()
	j.checkDetails()
	return j
}

func (j *judgement) damaged(r *rule.Rule, where finding.Place, message text.Text) {
	j.findings.Add(r, where, finding.Object{}, message)
	j.damage = append(j.damage, message)
}

func (j *judgement) checkIndex() {
	where := finding.Place{File: j.file, Sheet: indexSheet}
	remedy := text.New("Copy the results into a fresh record of the same data.", "请把测试结果复制到同一数据重新生成的记录表中。")
	switch {
	case j.index == nil || !j.sealed && len(j.index.sheets) == 0:
		j.index = j.makeshiftIndex()
		j.damaged(rule.RecordIndex, where, text.New("The hidden index of cases was deleted, so deleted rows and edited values cannot be found.",
			"隐藏的用例索引已被删除，无法发现被删除的行和被改动的值。").Then(remedy))
	case !j.sealed:
		j.damaged(rule.RecordIndex, where, text.New("The hidden index of cases was changed, so it cannot be relied on.", "隐藏的用例索引已被改动，不再可信。").Then(remedy))
	}
}

func (j *judgement) judgeSheet(sheet *indexedSheet) {
	whole := slices.ContainsFunc(sheet.cases, func(c indexedCase) bool { return len(j.byID[c.id]) > 0 })
	if !whole {
		j.damaged(rule.RecordDeleted, finding.Place{File: j.file, Sheet: sheet.name}, text.Format(
			"Sheet %s was deleted, emptied or lost its case ids; cases missing: %d. Copy it back from a fresh record of the same data.",
			"工作表“%s”已被删除、清空或丢失了用例编号，缺少 %d 个用例。请从同一数据重新生成的记录表中复制回来。", sheet.name, len(sheet.cases)))
	}
	results := sheetOutcomes{name: sheet.name}
	var open []filledRow
	for _, c := range sheet.cases {
		o := &outcome{indexedCase: c}
		switch rows := j.byID[c.id]; {
		case !whole:
			o.status = deleted
		case len(rows) == 0:
			j.fault(o, deleted, rule.RecordDeleted, finding.Place{File: j.file, Sheet: sheet.name},
				text.New("its row was deleted. Copy it back from a fresh record of the same data.", "该行已被删除。请从同一数据重新生成的记录表中复制回来。"))
		default:
			if j.judgeRows(o, sheet, rows); o.status == untested && len(o.faults) == 0 {
				open = append(open, rows[0])
			}
		}
		results.cases = append(results.cases, o)
	}
	if len(open) > 0 {
		j.findings.Add(rule.RecordOpen, j.place(open[0], both(resultHeading)), finding.Object{}, text.Format(
			"Cases not tested on this sheet: %d; the first is %s. Write OK or NOK under Result.",
			"本表有 %d 个用例未测试，第一个是 %s。请在结果栏填写 OK 或 NOK。", len(open), open[0].id()))
	}
	j.results = append(j.results, results)
}

// fault records what is wrong with a case; of several faults, the gravest gives the status.
func (j *judgement) fault(o *outcome, s status, r *rule.Rule, where finding.Place, what text.Text) *finding.Finding {
	o.status, o.faults = max(o.status, s), append(o.faults, what)
	return j.note(o, r, where, what)
}

func (j *judgement) note(o *outcome, r *rule.Rule, where finding.Place, what text.Text) *finding.Finding {
	name := strings.TrimSpace(o.id + " " + o.title)
	return j.findings.Add(r, where, finding.Object{Table: "cases", Name: o.id}, text.Format("%s: %s", "%s：%s", name, what))
}

func (o *outcome) copyNotes(row filledRow) {
	o.tester, o.witness, o.date = row.text(testerHeading), row.text(witnessHeading), row.text(dateHeading)
	o.problem, o.handling = row.text(problemHeading), row.text(handlingHeading)
	// Forms are often completed with a word or a stroke that means "none".
	if slices.Contains([]string{"无", "/", "-", "—", "none", "n/a"}, strings.ToLower(o.problem)) {
		o.problem = ""
	}
}

func (j *judgement) judgeRows(o *outcome, sheet *indexedSheet, rows []filledRow) {
	row := rows[0]
	o.copyNotes(row)
	if len(rows) > 1 {
		j.fault(o, duplicated, rule.RecordDuplicate, j.place(rows[1], both(idHeading)), text.Format(
			"it has %d rows. Keep one.", "该用例有 %d 行，请只保留一行。", len(rows))).Related = []finding.Place{j.place(row, both(idHeading))}
		return
	}
	if !j.usable(row.sheet, sheet) {
		o.status = edited
		return
	}
	for n, heading := range sheet.headings {
		if !o.marked(n, row.under(heading).Text) {
			j.fault(o, edited, rule.RecordEdited, j.place(row, heading), text.Format(
				"its cell under %q is not as issued. Restore it from a fresh record of the same data.",
				"“%s”已被改动。请按同一数据重新生成的记录表恢复。", strings.ReplaceAll(heading, "\n", " ")))
		}
	}
	if o.status != edited {
		j.judgeResult(o, row)
	}
}

// usable reports whether a sheet has each column of its cases once, and says so the first time it has not.
func (j *judgement) usable(sheet *filledSheet, issued *indexedSheet) bool {
	if unusable, known := j.unusable[sheet]; known {
		return !unusable
	}
	headings := append(slices.Clone(issued.headings), namesOf(testerColumns(), func(c column) string { return both(c.heading) })...)
	if slices.Contains(issued.headings, stacked(userHeading)) {
		headings = append(headings, both(readHeading))
	}
	j.unusable[sheet] = false
	for _, heading := range headings {
		columns, name := sheet.columns[headingKey(heading)], strings.ReplaceAll(heading, "\n", " ")
		where := finding.Place{File: j.file, Sheet: sheet.name, Cell: xlsx.Ref(1, sheet.headingRow)}
		switch len(columns) {
		case 1:
			continue
		case 0:
			j.damaged(rule.RecordColumn, where, text.Format("Sheet %s has lost its column %q. Restore it, with that heading.",
				"工作表“%s”缺少“%s”列。请恢复该列及其表头。", sheet.name, name))
		default:
			where.Cell = xlsx.Ref(columns[1], sheet.headingRow)
			j.damaged(rule.RecordColumn, where, text.Format("Sheet %s has more than one column %q. Give the added one another heading.",
				"工作表“%s”有多个“%s”列。请给新增的列另取表头。", sheet.name, name))
		}
		j.unusable[sheet] = true
	}
	return !j.unusable[sheet]
}

func (j *judgement) judgeResult(o *outcome, row filledRow) {
	cell := row.under(both(resultHeading))
	written, atResult := verdictOf(cell), j.place(row, both(resultHeading))
	var difference text.Text
	if pasted := row.text(readHeading); pasted != "" && row.text(userHeading) != "" {
		difference = j.compare(pasted, row.text(userHeading))
		o.compared = difference.IsZero()
	}
	switch {
	case !difference.IsZero() && written == ok:
		j.fault(o, contradicted, rule.RecordContradicted, j.place(row, both(readHeading)),
			text.Format("the result is OK, but %s", "结果填写为 OK，但%s", difference)).Related = []finding.Place{atResult}
	case !difference.IsZero():
		j.fault(o, failed, rule.RecordFailed, j.place(row, both(readHeading)), difference)
	case written == notOK:
		j.fault(o, failed, rule.RecordFailed, atResult, text.New("the result is NOK.", "结果为 NOK。"))
	case o.excuse != "":
		o.status = inapplicable
	case written == blank:
		o.status = untested
	case written == unclear:
		j.fault(o, untested, rule.RecordResult, atResult, unclearResult(cell))
	case o.problem != "" && o.handling == "":
		j.note(o, rule.RecordUnhandled, j.place(row, both(handlingHeading)),
			text.New("it passed, but does not say how its problem was handled.", "该用例已合格，但未写明问题的处理措施。"))
	}
}

func unclearResult(cell xlsx.Cell) text.Text {
	if cell.Struck {
		return text.New("the result is struck out. Leave a plain OK or NOK.", "结果带有删除线。请只保留 OK 或 NOK。")
	}
	return text.Format("the result %q is not understood. Write OK or NOK.", "无法识别结果“%s”。请填写 OK 或 NOK。", clip(strings.TrimSpace(cell.Text), 40))
}

func (j *judgement) judgeAddedRows() {
	issued := map[string]bool{}
	for _, sheet := range j.index.sheets {
		for _, c := range sheet.cases {
			issued[c.id] = true
		}
	}
	for _, row := range j.rows {
		written := verdictOf(row.under(both(resultHeading)))
		if issued[row.id()] || written == blank && row.text(problemHeading) == "" {
			continue
		}
		where := j.place(row, both(resultHeading))
		o := &outcome{indexedCase: indexedCase{id: row.id(), title: row.title()}, added: true}
		if o.id == "" {
			o.id = where.InFile()
		}
		o.copyNotes(row)
		if written == notOK {
			j.fault(o, failed, rule.RecordFailed, where, text.New("this added row's result is NOK.", "该新增行的结果为 NOK。"))
		} else {
			j.fault(o, passed, rule.RecordAdded, where, text.New("this row is not an issued case, and is not counted.", "该行不是原有用例，不计入统计。"))
		}
		j.added = append(j.added, o)
	}
}

// checkDetails waits until testing has begun, so that a fresh record is only called untested.
func (j *judgement) checkDetails() {
	tested, unsigned := 0, 0
	for o := range j.outcomes() {
		if o.status == passed || o.status == failed || o.status == contradicted {
			if tested++; o.tester == "" || o.date == "" {
				unsigned++
			}
		}
	}
	if tested == 0 {
		return
	}
	if unsigned > 0 {
		j.findings.Add(rule.RecordDetails, finding.Place{File: j.file}, finding.Object{}, text.Format(
			"Tested cases with no tester or no date: %d.", "有 %d 个已测用例未填写测试人或日期。", unsigned))
	}
	var missing []text.Text
	for _, d := range details() {
		if d.required && len(j.details[d.label.En]) == 0 {
			missing = append(missing, d.label)
		}
	}
	if len(missing) > 0 {
		j.findings.Add(rule.RecordDetails, finding.Place{File: j.file, Sheet: detailsSheet}, finding.Object{}, text.Format(
			"Not filled in on the Details sheet: %s.", "“测试信息”表中未填写：%s。", text.Join(missing)))
	}
}
