package report

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/record"
)

// outcome is one case, judged.
type outcome struct {
	record.IndexedCase
	status   status
	at       finding.Place // of its result
	pasted   bool          // a telegram was pasted
	compared bool          // and is the expected one
	faults   []text.Text   // what the tool found wrong
	findings finding.List  // those faults, and any warnings
	added    bool          // it is a row of the tester's own

	testers, witnesses, dates []string
	problems, handlings       []string
}

// fault records what is wrong with a case; of several faults, the gravest gives the status.
func (o *outcome) fault(s status, r *rule.Rule, where finding.Place, what text.Text) *finding.Finding {
	o.status, o.faults = max(o.status, s), append(o.faults, what)
	return o.note(r, where, what)
}

func (o *outcome) note(r *rule.Rule, where finding.Place, what text.Text) *finding.Finding {
	name := text.New(strings.TrimSpace(o.ID+" "+o.Title.En), strings.TrimSpace(o.ID+" "+o.Title.Zh))
	return o.findings.Add(r, where, finding.Object{Table: "cases", Name: o.ID}, text.Format("%s: %s", "%s：%s", name, what))
}

// including adds the values that are new and not empty.
func including(list []string, values ...string) []string {
	for _, value := range values {
		if value != "" && !slices.Contains(list, value) {
			list = append(list, value)
		}
	}
	return list
}

func (o *outcome) copyNotes(row record.Row) {
	o.at = row.At(record.ResultHeading)
	o.testers, o.witnesses = including(nil, stated(row.Text(record.TesterHeading))), including(nil, stated(row.Text(record.WitnessHeading)))
	o.dates = including(nil, stated(row.Text(record.DateHeading)))
	o.problems, o.handlings = including(nil, stated(row.Text(record.ProblemHeading))), including(nil, stated(row.Text(record.HandlingHeading)))
}

// judgedCopy is one workbook, judged against what was issued.
type judgedCopy struct {
	*record.Filled
	cases  [][]*outcome // by issued sheet
	added  []*outcome
	damage finding.List // to the workbook as a whole

	byID     map[string][]record.Row
	byBits   map[string]string // the id of the case that expects these user bits
	unusable map[*record.Sheet]bool
}

func judgeCopy(f *record.Filled, issued *record.Index) *judgedCopy {
	c := &judgedCopy{Filled: f, byID: map[string][]record.Row{}, byBits: map[string]string{}, unusable: map[*record.Sheet]bool{}}
	for _, row := range f.Rows {
		c.byID[row.ID()] = append(c.byID[row.ID()], row)
		c.byBits[row.Text(record.UserHeading)] = row.ID()
	}
	c.checkIndex()
	for _, sheet := range issued.Sheets {
		c.cases = append(c.cases, c.judgeSheet(sheet))
	}
	c.judgeAddedRows(issued)
	return c
}

func (c *judgedCopy) damaged(r *rule.Rule, where finding.Place, message text.Text) {
	c.damage.Add(r, where, finding.Object{}, message)
}

func hasIndex(f *record.Filled) bool {
	return f.Index != nil && (f.Index.Seal != "" || len(f.Index.Sheets) > 0)
}

func (c *judgedCopy) checkIndex() {
	where := finding.Place{File: c.File, Sheet: record.IndexSheet}
	remedy := text.New("Copy the results into a fresh record of the same data.", "请把测试结果复制到同一数据重新生成的记录表中。")
	switch {
	case !hasIndex(c.Filled):
		c.damaged(rule.RecordIndex, where, text.New("The hidden index of cases was deleted, so deleted rows and edited values cannot be found.",
			"隐藏的用例索引已被删除，无法发现被删除的行和被改动的值。").Then(remedy))
	case c.Index.Seal == "":
		c.damaged(rule.RecordIndex, where, text.New("The hidden index of cases was changed, so it cannot be relied on.",
			"隐藏的用例索引已被改动，不再可信。").Then(remedy))
	}
}

func (c *judgedCopy) judgeSheet(sheet *record.IndexedSheet) []*outcome {
	where := finding.Place{File: c.File, Sheet: sheet.Name}
	whole := slices.ContainsFunc(sheet.Cases, func(issued record.IndexedCase) bool { return len(c.byID[issued.ID]) > 0 })
	if !whole {
		c.damaged(rule.RecordDeleted, where, text.Format(
			"Sheet %s was deleted, emptied or lost its case ids; cases missing: %d. Copy it back from a fresh record of the same data.",
			"工作表“%s”已被删除、清空或丢失了用例编号，缺少 %d 个用例。请从同一数据重新生成的记录表中复制回来。", sheet.Name, len(sheet.Cases)))
	}
	outcomes := make([]*outcome, len(sheet.Cases))
	for i, issued := range sheet.Cases {
		o := &outcome{IndexedCase: issued}
		switch rows := c.byID[issued.ID]; {
		case !whole:
			o.status = deleted
		case len(rows) == 0:
			o.fault(deleted, rule.RecordDeleted, where, text.New("its row was deleted. Copy it back from a fresh record of the same data.",
				"该行已被删除。请从同一数据重新生成的记录表中复制回来。"))
		default:
			c.judgeRows(o, sheet, rows)
		}
		outcomes[i] = o
	}
	return outcomes
}

func (c *judgedCopy) judgeRows(o *outcome, sheet *record.IndexedSheet, rows []record.Row) {
	row := rows[0]
	o.copyNotes(row)
	if len(rows) > 1 {
		o.fault(duplicated, rule.RecordDuplicate, rows[1].At(record.IDHeading), text.Format(
			"it has %d rows. Keep one.", "该用例有 %d 行，请只保留一行。", len(rows))).Related = []finding.Place{row.At(record.IDHeading)}
		return
	}
	if !c.usable(row.Sheet, sheet) {
		o.status = edited
		return
	}
	for n, heading := range sheet.Headings {
		if !o.AsIssued(n, row.Cell(text.Same(heading)).Text) {
			o.fault(edited, rule.RecordEdited, row.At(text.Same(heading)), text.Format(
				"its cell under %q is not as issued. Restore it from a fresh record of the same data.",
				"“%s”已被改动。请按同一数据重新生成的记录表恢复。", strings.ReplaceAll(heading, "\n", " ")))
		}
	}
	if o.status != edited {
		c.judgeResult(o, row)
	}
}

// usable reports whether a sheet has each column of its cases once, and says so the first time it has not.
func (c *judgedCopy) usable(sheet *record.Sheet, issued *record.IndexedSheet) bool {
	if _, known := c.unusable[sheet]; !known {
		c.unusable[sheet] = !c.hasColumns(sheet, issued.AllHeadings())
	}
	return !c.unusable[sheet]
}

func (c *judgedCopy) hasColumns(sheet *record.Sheet, headings []string) bool {
	before := len(c.damage)
	for _, heading := range headings {
		switch places, name := sheet.Headed(heading), strings.ReplaceAll(heading, "\n", " "); {
		case len(places) == 0:
			c.damaged(rule.RecordColumn, sheet.Head(), text.Format("Sheet %s has lost its column %q. Restore it, with that heading.",
				"工作表“%s”缺少“%s”列。请恢复该列及其表头。", sheet.Name, name))
		case len(places) > 1:
			c.damaged(rule.RecordColumn, places[1], text.Format("Sheet %s has more than one column %q. Give the added one another heading.",
				"工作表“%s”有多个“%s”列。请给新增的列另取表头。", sheet.Name, name))
		}
	}
	return len(c.damage) == before
}

func (c *judgedCopy) judgeResult(o *outcome, row record.Row) {
	cell := row.Cell(record.ResultHeading)
	written, reason := resultOf(cell)
	var difference text.Text
	if pasted := filledIn(row.Text(record.ReadHeading)); pasted != "" && row.Text(record.UserHeading) != "" {
		difference = c.compare(pasted, row.Text(record.UserHeading))
		o.pasted, o.compared = true, difference.IsZero()
	}
	switch {
	case !difference.IsZero() && written == ok:
		o.fault(contradicted, rule.RecordContradicted, row.At(record.ReadHeading),
			text.Format("the result is OK, but %s", "结果填写为 OK，但%s", difference)).Related = []finding.Place{o.at}
	case !difference.IsZero():
		o.fault(failed, rule.RecordFailed, row.At(record.ReadHeading), difference)
	case written == notOK:
		o.fault(failed, rule.RecordFailed, o.at, text.New("the result is NOK.", "结果为 NOK。"))
	case !o.Excuse.IsZero():
		o.status = inapplicable
	case written == blank:
		o.status = untested
	case written == notApplicable:
		o.deviate(reason)
	case written == unclear:
		o.fault(untested, rule.RecordResult, o.at, unclearResult(cell))
	case len(o.problems) > 0 && len(o.handlings) == 0:
		o.note(rule.RecordUnhandled, row.At(record.HandlingHeading),
			text.New("it passed, but does not say how its problem was handled.", "该用例已合格，但未写明问题的处理措施。"))
	}
}

// deviate judges the N/A of a case that was issued to be done.
func (o *outcome) deviate(reason string) {
	o.problems = including(o.problems, reason)
	if reason = cmp.Or(strings.Join(o.problems, "; "), strings.Join(o.handlings, "; ")); reason == "" {
		o.fault(untested, rule.RecordResult, o.at, text.New("the result is N/A, with no reason. Give the reason under Problem.",
			"结果为 N/A，但未写明理由。请在问题栏写明理由。"))
		return
	}
	o.status = deviation
	o.note(rule.RecordDeviation, o.at, text.Format("it was not done, and does not count as passed. The reason given: %s",
		"该用例未执行，不计为合格。所填理由：%s", record.Clip(reason, 200)))
}

func unclearResult(cell xlsx.Cell) text.Text {
	if cell.Struck {
		return text.New("the result is struck out. Leave a plain OK or NOK.", "结果带有删除线。请只保留 OK 或 NOK。")
	}
	return text.Format("the result %q is not understood. Write OK or NOK.", "无法识别结果“%s”。请填写 OK 或 NOK。", record.Clip(strings.TrimSpace(cell.Text), 40))
}

func (c *judgedCopy) judgeAddedRows(issued *record.Index) {
	known := map[string]bool{}
	for _, sheet := range issued.Sheets {
		for _, issued := range sheet.Cases {
			known[issued.ID] = true
		}
	}
	for _, row := range c.Rows {
		written, _ := resultOf(row.Cell(record.ResultHeading))
		if known[row.ID()] || written == blank && row.Text(record.ProblemHeading) == "" {
			continue
		}
		o := &outcome{IndexedCase: record.IndexedCase{ID: row.ID(), Title: row.Title()}, added: true}
		o.copyNotes(row)
		o.ID = cmp.Or(o.ID, o.at.InFile())
		if written == notOK {
			o.fault(failed, rule.RecordFailed, o.at, text.New("this added row's result is NOK.", "该新增行的结果为 NOK。"))
		} else {
			o.fault(passed, rule.RecordAdded, o.at, text.New("this row is not an issued case, and is not counted.", "该行不是原有用例，不计入统计。"))
		}
		c.added = append(c.added, o)
	}
}
