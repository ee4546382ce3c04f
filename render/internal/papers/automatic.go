package papers

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

// ran reports whether the documents list a rule. They leave out those on spelling,
// so that a workbook and JSON give the same bytes.
func (p *plan) ran(r *rule.Rule) bool {
	switch r.Stage {
	case rule.Spelling, rule.Network, rule.Changes, rule.Records:
		return false
	case rule.Map, rule.DeliveredMap:
		return p.Data.Map != nil
	}
	return true
}

func (p *plan) rulesRun() []*rule.Rule {
	return slices.DeleteFunc(rule.All(), func(r *rule.Rule) bool { return !p.ran(r) })
}

// printedFindings are in an order that does not depend on the line's file.
func (p *plan) printedFindings() finding.List {
	findings := slices.DeleteFunc(slices.Clone(p.Findings), func(f finding.Finding) bool { return !p.ran(f.Rule) })
	slices.SortFunc(findings, func(a, b finding.Finding) int {
		return cmp.Or(cmp.Compare(b.Rule.Severity, a.Rule.Severity), cmp.Compare(a.Rule.ID, b.Rule.ID),
			cmp.Compare(a.Object.Table, b.Object.Table), cmp.Compare(a.Object.Name, b.Object.Name),
			cmp.Compare(a.Message.En, b.Message.En), cmp.Compare(a.Waiver, b.Waiver))
	})
	return findings
}

var (
	ruleHeading   = text.New("Rule", "规则")
	objectHeading = text.New("Object", "对象")
	waivedWord    = text.New("waived", "已豁免")
)

func (p *plan) printRules(f *pdf.Flow) {
	introduce(f, text.New(
		"The tool checked the whole line, then decoded every shaped telegram and held it against the layout and the interlocking table by a method independent of the compiler's.",
		"工具先检查全线数据，再对每条空口报文解码，并用独立于编译过程的方法与站场布置和联锁表核对。"))
	f.Lead(pdf.Para{Text: p.checks().value, Style: pdf.Body})
	byRule := map[*rule.Rule]finding.List{}
	for _, found := range p.printedFindings() {
		byRule[found.Rule] = append(byRule[found.Rule], found)
	}
	var rows []pdf.Row
	rules := p.rulesRun()
	for i, r := range rules {
		if i == 0 || r.Stage != rules[i-1].Stage {
			rows = append(rows, pdf.Row{Band: true, Cells: []pdf.Cell{spanning(4, cell(both(r.Stage.Text()), pdf.Strong))}})
		}
		rows = append(rows, row(cell(r.ID, valueStyle), phrase(r.Title), cell(r.Clause, pdf.Aside), p.ruleResult(r, byRule[r])))
	}
	f.Table(pdf.Table{
		Widths: []float64{36, 80, 38, 26}, Rows: slices.Values(rows),
		Head: head(ruleHeading, text.New("What holds", "核对内容"), text.New("Source", "依据"), resultHeading),
	})
}

// lacksThreshold reports whether a rule had nothing to hold the line against, which is not a pass.
func (p *plan) lacksThreshold(r *rule.Rule) bool {
	profile := &p.Line.Profile
	return r == rule.InfillBraking && profile.ServiceDeceleration == 0 ||
		r == rule.LEUCapacity && profile.MaxBalisesPerLEU == 0 && profile.MaxTelegramsPerBalise == 0
}

func (p *plan) ruleResult(r *rule.Rule, findings finding.List) pdf.Cell {
	if p.lacksThreshold(r) {
		return phrase(text.New("not checked: no limit in the profile", "未设限值，未查"))
	}
	if len(findings) == 0 {
		return plain("通过 passed")
	}
	var result pdf.Cell
	add := func(n int, word text.Text, style pdf.Style) {
		if n > 0 {
			result.Paras = append(result.Paras, pdf.Para{Text: both(word) + " " + decimal(int64(n)), Style: style})
		}
	}
	add(findings.Count(r.Severity), r.Severity.Text(), severityStyle(r.Severity))
	add(count(findings, func(f finding.Finding) bool { return f.Waiver != "" }), waivedWord, pdf.Body)
	add(count(findings, func(f finding.Finding) bool { return f.Skipped }), text.New("not evaluated", "未检查"), pdf.Alert)
	return result
}

func severityStyle(s rule.Severity) pdf.Style {
	if s == rule.Notice {
		return pdf.Body
	}
	return pdf.Alert
}

func (p *plan) printLineFindings(f *pdf.Flow) {
	all := p.printedFindings()
	here := slices.DeleteFunc(slices.Clone(all), func(found finding.Finding) bool {
		area, _, scoped := strings.Cut(found.Object.Name, ":")
		return scoped && !p.covers(area)
	})
	if len(all) == 0 {
		say(f, text.New("There are no findings and no waivers.", "未发现问题，也没有豁免项。"))
	}
	printFindings(f, here)
	if elsewhere := len(all) - len(here); elsewhere > 0 {
		say(f, text.Format("Findings in other areas: %d.", "另有 %d 项属于其他联锁区。", elsewhere))
	}
}

// printFindings names objects, not cells, which differ between two spellings of one line.
func printFindings(f *pdf.Flow, findings finding.List) {
	if len(findings) == 0 {
		return
	}
	f.Table(pdf.Table{
		Widths: []float64{36, 32, 112}, Head: head(ruleHeading, objectHeading, text.New("Finding, and the reason for any waiver", "说明及豁免理由")),
		Rows: rowsOf(findings, func(found finding.Finding) pdf.Row {
			kind := pdf.Para{Text: both(found.Rule.Severity.Text()), Style: severityStyle(found.Rule.Severity)}
			message := phrase(found.Message)
			if found.Waiver != "" {
				kind = pdf.Para{Text: both(waivedWord), Style: pdf.Body}
				message.Paras = append(message.Paras, pdf.Para{Text: labelled("Reason", "豁免理由", found.Waiver), Style: pdf.Strong})
			}
			return row(pdf.Cell{Paras: []pdf.Para{{Text: found.Rule.ID, Style: valueStyle}, kind}}, plain(cmp.Or(found.Object.Name, found.Object.Table)), message)
		}),
	})
}
