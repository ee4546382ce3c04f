package checklist

import (
	"fmt"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

// facts say which data the documents are about, and what it rests on.
func (p *plan) facts() (facts []paper.Fact) {
	add := func(label, value text.Text) {
		if !value.IsZero() {
			facts = append(facts, paper.Fact{Label: label, Value: value})
		}
	}
	mapVersion, data, hashed := paper.None, record.OwnData, []string{manifest.Telegrams, manifest.Map, manifest.Line}
	if p.Line.HasMap {
		mapVersion = text.Same(p.Line.MapVersion.String())
	}
	if p.delivered != nil {
		names := paper.Strings(p.delivered.Files, func(f paper.File) string { return f.Name })
		hashed = []string{manifest.Line}
		if data = text.Format("Delivered by the vendor: %s", "厂商交付的数据：%s", text.Names(names)); len(names) > 3 {
			data = text.Format("Delivered by the vendor: %d files", "厂商交付的数据：%d 个文件", len(names))
		}
	}
	add(record.ScopeLabel, p.scope())
	add(record.DataLabel, data)
	add(text.New("Line id", "线路编号"), text.Same("NID_L = "+decimal(p.Line.ID)))
	add(text.New("Edition", "地图版本信息"), text.Same("M_EDITION = "+decimal(p.Line.Edition)))
	add(text.New("Map version", "电子地图版本"), mapVersion)
	add(text.New("Papers made by", "文档生成工具"), text.Same(p.producer()))
	add(record.DataHashLabel, text.Same(p.dataHash))
	for _, name := range hashed {
		add(text.Same(name+" SHA-256"), text.Same(p.Manifest.Files[name]))
	}
	if p.Since != nil {
		add(text.New("Earlier telegrams.csv", "变更前的 telegrams.csv"), text.Same(p.Since.Old.Telegrams))
	}
	add(text.New("Derived switches", "推导的道岔"), p.derivation())
	if open := len(p.Line.OpenAssumptions()); open > 0 {
		add(assumptionsTitle, text.Format("%d, made by the import and not yet confirmed", "导入时作出的 %d 项假定尚未确认", open))
	}
	return facts
}

var assumptionsTitle = text.New("Open assumptions", "待确认的假定")

func (p *plan) assumptions() (statements []text.Text) {
	for _, a := range p.Line.OpenAssumptions() {
		statements = append(statements, a.Statement)
	}
	return statements
}

// derived counts the routes and overlaps whose switches are no table's claim.
func (p *plan) derived() (routes, overlaps int) {
	return paper.Count(p.Line.Routes, func(r *schema.Route) bool { return r.SwitchesDerived }),
		paper.Count(p.Line.Overlaps, func(o *schema.Overlap) bool { return o.SwitchesDerived })
}

// derivation is zero when the interlocking table gives every switch.
func (p *plan) derivation() text.Text {
	routes, overlaps := p.derived()
	if routes+overlaps == 0 {
		return text.Text{}
	}
	return text.Format("The switches of %d of %d routes and %d of %d overlaps were derived from the layout. No interlocking table confirms them.",
		"%[2]d 条进路中的 %[1]d 条、%[4]d 个保护区段中的 %[3]d 个，其道岔由站场布置推导，未经联锁表核对。", routes, len(p.Line.Routes), overlaps, len(p.Line.Overlaps))
}

func (p *plan) producer() string { return p.Manifest.Tool + " " + p.Manifest.ToolVersion }

// versions names the data in one line.
func (p *plan) versions(l paper.Language) string {
	versions := fmt.Sprintf("M_EDITION %d", p.Line.Edition)
	if p.Line.HasMap {
		versions += ", " + l.Title("map", "地图") + " " + p.Line.MapVersion.String()
	}
	if p.delivered != nil && p.delivered.Failed {
		versions += ", " + l.Title("delivery FAILED", "交付数据不合格")
	}
	return versions + ", " + record.ShortHash(l, p.dataHash)
}

func (p *plan) scope() text.Text {
	scope := text.New("The whole line", "全线")
	if p.Area != "" {
		scope = text.Format("Interlocking area %s only", "仅联锁区 %s", p.Area)
	}
	if p.Since != nil {
		return text.Format("%s; only the cases to retest after a change", "%s；仅含变更后须复测的用例", scope)
	}
	return scope
}

// profile gives the project's choices as they are written in a JSON line.
func (p *plan) profile() (facts []paper.Fact) {
	for _, choice := range p.Line.Choices() {
		facts = append(facts, paper.Fact{Label: choice.Label, Value: choice.Value})
	}
	return facts
}

// checks is the line of the automatic checks that the record and the report carry.
func (p *plan) checks() paper.Fact {
	findings := p.allFindings()
	waived := paper.Count(findings, func(f finding.Finding) bool { return f.Waiver != "" })
	return paper.Fact{Label: text.New("Automatic checks", "自动核对"), Value: text.Format(
		"Rules: %d. Errors: %d. Warnings: %d. Waived: %d.", "规则 %d 条；错误 %d 个，警告 %d 个，已豁免 %d 个。",
		len(p.rulesRun()), findings.Count(rule.Error), findings.Count(rule.Warning), waived)}
}

func (p *plan) caseCounts() paper.Fact {
	balises, telegrams := 0, 0
	for _, area := range p.areas {
		telegrams += len(area.cases())
		for _, track := range area.tracks {
			balises += len(track.balises)
		}
	}
	applying := func(cases []*testCase) int { return paper.Count(cases, (*testCase).applies) }
	return paper.Fact{Label: text.New("Cases", "用例数量"), Value: text.Format(
		"Telegrams: %d (balises: %d). Site: %d. Papers: %d. Walk-through: %d.", "报文 %d 条（应答器 %d 个），现场用例 %d 项，文件审查 %d 项，数据遍历 %d 项。",
		telegrams, balises, applying(p.matrixCases(siteCase)), applying(p.matrixCases(papersCase)), applying(p.walkCases()))}
}
