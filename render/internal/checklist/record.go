package checklist

import (
	"slices"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/record"
)

func (p *plan) record() ([]byte, error) {
	issue := record.Issue{
		Subject: record.Subject{
			Facts:   slices.Concat([]paper.Fact{{Label: record.LineLabel, Value: text.Same(p.Line.Name)}}, p.facts(), []paper.Fact{p.checks()}),
			Profile: p.profile(), Requirements: p.requirements(), Assumptions: p.assumptions(), Delivery: p.delivered,
		},
		Producer: p.producer(), Date: p.Date, Versions: p.versions(paper.Both),
		Site: p.recorded(p.matrixCases(siteCase)), Papers: p.recorded(p.matrixCases(papersCase)), WalkThroughs: p.recorded(p.walkCases()),
		Survey: p.surveyRows(), Line: p.LineJSON,
	}
	for _, area := range p.areas {
		issue.Areas = append(issue.Areas, record.Area{Title: area.title, Cases: p.recorded(area.cases())})
	}
	return issue.Write()
}

func (p *plan) recorded(cases []*testCase) []record.Case {
	l := p.Language
	rows := make([]record.Case, len(cases))
	for i, c := range cases {
		rows[i] = record.Case{
			ID: c.id, Requirement: c.requirement, Title: p.title(c), Excuse: c.excuse, Name: l.Stacked(c.name), Object: c.object,
			Setup:    strings.Join(append([]string{l.Stacked(c.setup)}, c.settings...), "\n"),
			Expected: strings.TrimSpace(l.Stacked(c.remark) + "\n" + strings.Join(c.expected, "\n")),
		}
		if t := c.telegram; t != nil {
			route, nextRoute, overlap := t.Names()
			rows[i].Name = l.Inline(c.name)
			if p.knowsInputs(t) {
				rows[i].Setup += "\n" + p.words.in(baliseArea(t.Balise)).inputs(t)
			}
			rows[i].Telegram = record.Telegram{
				BaliseID: t.Balise.ID, LEU: t.Balise.LEU, Route: route, NextRoute: nextRoute, Overlap: overlap, User: t.User.String(), Shaped: t.Shaped.String(),
			}
		}
	}
	return rows
}

// title names a case in one line, for the report.
func (p *plan) title(c *testCase) text.Text {
	parts := []text.Text{c.name, text.Same(strings.ReplaceAll(c.object, "\n", ", "))}
	switch {
	case c.telegram != nil:
		parts = []text.Text{text.Same(c.object), c.name, text.Same(p.words.in(baliseArea(c.telegram.Balise)).setting(c.telegram.State))}
	case c.walked != nil:
		parts = []text.Text{c.name, c.walked.about, text.Same(strings.Join(c.walked.names, ", "))}
	}
	return text.JoinWith(slices.DeleteFunc(parts, text.Text.IsZero), text.Same(" "))
}

func (p *plan) requirements() (rows []record.Requirement) {
	for _, row := range p.matrix {
		var settled text.Text
		if len(row.proofs) > 0 {
			settled = text.Format("%s. %s", "%s。%s", record.NotApplicable, row.proofs[0].excuse)
		}
		if slices.ContainsFunc(row.proofs, func(p proof) bool { return p.excuse.IsZero() }) {
			settled = p.dataCheck()
		}
		rows = append(rows, record.Requirement{ID: row.id(), Subject: row.subject, Means: row.means(), Settled: settled})
	}
	for _, w := range p.walks {
		rows = append(rows, record.Requirement{ID: w.requirement(), Subject: w.title, Means: text.New("walk-through", "数据遍历")})
	}
	return rows
}

var verified = text.New("Verified", "已核对")

// dataCheck says how the claims stand that the verifier settles for every telegram.
func (p *plan) dataCheck() text.Text {
	switch {
	case p.delivered == nil:
		return verified
	case p.delivered.Failed:
		return text.New("Delivery failed", "交付不合格")
	case p.Delivery.telegrams() == 0:
		return text.New("Not delivered", "未交付")
	}
	return verified
}
