package schema

import (
	"cmp"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// Assumption is something that an import proposed or inferred, because its source does not say.
type Assumption struct {
	Row
	Topic     string    // a table's key, or table.key
	Subject   string    // the name of the row that it is about; empty for all
	Statement text.Text // whole sentences, which name the subject
	Source    string    // the source's sheet and cell; may be empty
	Confirmed bool
}

// OpenAssumptions returns those that no engineer has confirmed, for documents to list.
func (l *Line) OpenAssumptions() []*Assumption {
	var open []*Assumption
	for _, a := range l.Assumptions {
		if !a.Confirmed {
			open = append(open, a)
		}
	}
	return open
}

func (r *resolver) readAssumptions() {
	for _, row := range r.sortedRows(form.Assumptions) {
		if !r.keep(row) {
			continue
		}
		a := &Assumption{Row: Row{row}, Topic: row.Get("topic").Text, Subject: row.Get("object").Text, Source: row.Get("source").Text, Confirmed: flag(row, "confirmed")}
		en, zh := row.Get("statement_en").Text, row.Get("statement_zh").Text
		a.Statement = text.New(cmp.Or(en, zh, a.Topic), cmp.Or(zh, en, a.Topic))
		r.line.Assumptions = append(r.line.Assumptions, a)
		if !a.Confirmed {
			advice := text.New("Check this, and set confirmed in assumptions.", "请核对，并在“导入假定”表的“已确认”列填“是”。")
			r.document.Findings.Add(rule.AssumptionOpen, row.At("confirmed"), finding.Object{Table: form.Assumptions.Key, Name: a.Subject}, a.Statement.Then(advice))
		}
	}
}
