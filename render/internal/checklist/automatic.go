package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

// ran reports whether the documents list a rule. They leave out those on spelling,
// so that a workbook and JSON give the same bytes.
func (p *plan) ran(r *rule.Rule) bool {
	switch r.Stage {
	case rule.Reading, rule.Layout, rule.Interlocking, rule.Balises:
		return true
	case rule.Map:
		return p.Data.Map != nil
	case rule.Telegrams:
		return p.Delivery == nil || p.Delivery.telegrams() > 0 || p.delivered.Failed
	case rule.DeliveredMap:
		return p.Delivery == nil && p.Data.Map != nil || p.Delivery != nil && len(p.Delivery.Maps) > 0
	}
	return false
}

func (p *plan) rulesRun() []*rule.Rule {
	return slices.DeleteFunc(rule.All(), func(r *rule.Rule) bool { return !p.ran(r) })
}

// lineFindings are in an order that does not depend on the line's file.
func (p *plan) lineFindings() finding.List {
	findings := slices.DeleteFunc(slices.Clone(p.Findings), func(f finding.Finding) bool { return !p.ran(f.Rule) })
	slices.SortFunc(findings, func(a, b finding.Finding) int {
		return cmp.Or(cmp.Compare(b.Rule.Severity, a.Rule.Severity), cmp.Compare(a.Rule.ID, b.Rule.ID),
			cmp.Compare(a.Object.Table, b.Object.Table), cmp.Compare(a.Object.Name, b.Object.Name),
			cmp.Compare(a.Message.En, b.Message.En), cmp.Compare(a.Waiver, b.Waiver))
	})
	return findings
}

func (p *plan) allFindings() finding.List {
	if p.Delivery == nil {
		return p.lineFindings()
	}
	return append(p.lineFindings(), p.Delivery.Findings...)
}

func (p *plan) printRules(f *pdf.Flow) {
	l := p.Language
	against := text.New("the layout and the interlocking table", "站场布置和联锁表")
	if !p.derivation().IsZero() {
		against = text.New("the layout and the line's routes", "站场布置和线路数据中的进路")
	}
	l.Introduce(f, text.Format(
		"The tool checked the whole line, then decoded every telegram under test and held it against %s by a method independent of the compiler's.",
		"工具先检查全线数据，再对每条被测报文解码，并用独立于编译过程的方法与%s核对。", against).Then(p.derivation()))
	l.Introduce(f, p.checks().Value)
	byRule := map[*rule.Rule]finding.List{}
	for _, found := range p.allFindings() {
		byRule[found.Rule] = append(byRule[found.Rule], found)
	}
	var rows []pdf.Row
	for _, stage := range runsOf(p.rulesRun(), func(r *rule.Rule) rule.Stage { return r.Stage }) {
		name := l.Inline(stage[0].Stage.Text())
		rows = append(rows, l.Band(4, name, pdf.Para{Text: name, Style: pdf.Strong}))
		for _, r := range stage {
			title := pdf.Cell{Paras: l.Compact(r.Title, paper.Value)}
			rows = append(rows, paper.Row(paper.Cell(r.ID, paper.Value), title, paper.Cell(r.Clause, pdf.Aside), p.ruleResult(r, byRule[r])))
		}
	}
	f.Table(pdf.Table{
		Widths: []float64{35, 86, 35, 24}, Rows: slices.Values(rows),
		Head: l.Head(paper.RuleHeading, text.New("What holds", "核对内容"), text.New("Source", "依据"), record.ResultHeading),
	})
}

// unproven says why a rule's having no finding is not a pass; it is zero when it is one.
func (p *plan) unproven(r *rule.Rule) text.Text {
	profile := &p.Line.Profile
	switch {
	case r == rule.InfillBraking && profile.ServiceDeceleration == 0,
		r == rule.LEUCapacity && profile.MaxBalisesPerLEU == 0 && profile.MaxTelegramsPerBalise == 0:
		return text.New("not checked: no limit in the profile", "未设限值，未查")
	case r == rule.RouteSwitch || r == rule.OverlapSwitch:
		if routes, overlaps := p.derived(); r == rule.RouteSwitch && routes > 0 || r == rule.OverlapSwitch && overlaps > 0 {
			return text.New("not checked where derived", "推导的道岔未查")
		}
	case r == rule.PlanMeasured && p.Line.Plan == nil:
		return record.NotApplicable
	case p.Delivery != nil && (r.Stage == rule.Telegrams || r == rule.LEUAmbiguous || r == rule.LEUUnsafe):
		return text.New("no finding", "未发现") // a delivery may give a rule nothing to judge, such as no labels
	}
	return text.Text{}
}

func (p *plan) ruleResult(r *rule.Rule, findings finding.List) pdf.Cell {
	l := p.Language
	if len(findings) == 0 {
		return pdf.Cell{Paras: l.Compact(cmp.Or(p.unproven(r), text.New("passed", "通过")), paper.Value)}
	}
	var result pdf.Cell
	add := func(n int, word text.Text, grave bool) {
		style := pdf.Body
		if grave {
			style = pdf.Alert
		}
		if n > 0 {
			result.Paras = append(result.Paras, pdf.Para{Text: l.Inline(word) + " " + decimal(n), Style: style})
		}
	}
	add(findings.Count(r.Severity), r.Severity.Text(), r.Severity != rule.Notice)
	add(paper.Count(findings, func(f finding.Finding) bool { return f.Waiver != "" }), paper.Waived, false)
	add(paper.Count(findings, func(f finding.Finding) bool { return f.Skipped }), text.New("not evaluated", "未检查"), true)
	return result
}

func (p *plan) printLineFindings(f *pdf.Flow) {
	all := p.lineFindings()
	if len(all) == 0 {
		p.Language.Say(f, text.New("The line has no findings and no waivers.", "线路数据未发现问题，也没有豁免项。"))
	}
	var here []paper.Finding
	elsewhere, assumed := 0, 0
	for _, found := range all {
		switch area, _, scoped := strings.Cut(found.Object.Name, ":"); {
		case found.Rule == rule.AssumptionOpen && found.Waiver == "":
			assumed++
		case scoped && !p.covers(area):
			elsewhere++
		default:
			here = append(here, paper.Printable(found))
		}
	}
	p.Language.PrintFindings(f, here)
	if elsewhere > 0 {
		p.Language.Say(f, text.Format("Findings in other areas: %d.", "另有 %d 项属于其他联锁区。", elsewhere))
	}
	if assumed > 0 {
		p.Language.Say(f, text.Format("Warnings for the open assumptions, which are listed next: %d.", "有 %d 个警告对应待确认的假定，见下一节。", assumed))
	}
}
