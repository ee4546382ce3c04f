package papers

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// plan is every case of one test. The checklist and the record are two prints of it.
type plan struct {
	Input
	matrix []matrixRow
	walks  []walk
	areas  []areaCases
}

func newPlan(in Input) (*plan, error) {
	if known := areaNames(in.Line); in.Area != "" && !slices.Contains(known, in.Area) {
		if len(known) == 0 {
			return nil, text.Errorf("there is no area %q: no row of this line has an area", "没有联锁区“%s”：本线路的各行均未填写联锁区", in.Area)
		}
		return nil, text.Errorf("there is no area %q; the areas are %s", "没有联锁区“%s”；现有联锁区：%s", in.Area, text.Names(known))
	}
	telegrams := make([]*testCase, len(in.Data.Telegrams))
	for i := range in.Data.Telegrams {
		telegrams[i] = newTelegramCase(in.Line, &in.Data.Telegrams[i])
	}
	assignIDs(telegrams)

	p := &plan{Input: in}
	telegrams = slices.DeleteFunc(telegrams, func(c *testCase) bool { return !p.covers(baliseArea(c.telegram.Balise)) })
	p.matrix = picker{line: in.Line, area: in.Area, telegrams: telegrams}.matrix()
	p.walks = p.walkThroughs()
	assignIDs(slices.Concat(p.matrixCases(siteCase), p.matrixCases(papersCase), p.walkCases()))
	if in.Since != nil {
		telegrams = p.keepRetests(telegrams)
	}
	p.areas = groupByArea(telegrams)
	return p, nil
}

// covers reports whether what stands in an area is to be printed.
func (p *plan) covers(area string) bool { return p.Area == "" || p.Area == area }

// areaOf is a row's own area, or else that of the section where it stands.
func areaOf(row schema.Row, on *schema.Section) string { return cmp.Or(row.Area(), on.Area()) }

func baliseArea(b *schema.Balise) string {
	if b.Area() == "" && b.Signal != nil {
		return cmp.Or(b.Signal.Area(), b.Section.Area())
	}
	return areaOf(b.Row, b.Section)
}

func areaNames(line *schema.Line) []string {
	names := slices.Concat(
		namesOf(line.Sections, (*schema.Section).Area), namesOf(line.Switches, (*schema.Switch).Area),
		namesOf(line.Signals, (*schema.Signal).Area), namesOf(line.Balises, (*schema.Balise).Area),
		namesOf(line.Routes, (*schema.Route).Area), namesOf(line.Overlaps, (*schema.Overlap).Area))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// groupByArea takes telegram cases with those of each balise together.
func groupByArea(telegrams []*testCase) []areaCases {
	byArea := map[string][]baliseCases{}
	for _, c := range telegrams {
		balise := c.telegram.Balise
		area := baliseArea(balise)
		balises := byArea[area]
		if len(balises) == 0 || balises[len(balises)-1].balise != balise {
			balises = append(balises, baliseCases{balise: balise})
		}
		last := &balises[len(balises)-1]
		last.cases = append(last.cases, c)
		byArea[area] = balises
	}
	var areas []areaCases
	names := slices.Sorted(maps.Keys(byArea))
	sortNaturally(names, func(name string) string { return name })
	for _, name := range names {
		sortNaturally(byArea[name], func(b baliseCases) string { return b.balise.Name })
		title := text.Same(name)
		if name == "" {
			title = text.New("No area", "未分区")
			if len(byArea) == 1 {
				title = text.New("Whole line", "全线")
			}
		}
		areas = append(areas, areaCases{title: title, balises: byArea[name]})
	}
	return areas
}

// matrixCases returns the site cases or the papers cases.
func (p *plan) matrixCases(kind string) []*testCase {
	var cases []*testCase
	for _, row := range p.matrix {
		for _, c := range row.cases {
			if c.identity[0] == kind {
				cases = append(cases, c)
			}
		}
	}
	return cases
}

func (p *plan) walkCases() []*testCase {
	var cases []*testCase
	for _, w := range p.walks {
		cases = append(cases, w.cases...)
	}
	return cases
}

// fact is one line of a cover.
type fact struct {
	label text.Text
	value string
}

// The labels of the facts that the report looks up.
var (
	lineLabel     = text.New("Line", "线路")
	scopeLabel    = text.New("Scope", "范围")
	dataHashLabel = text.New("Data hash", "数据摘要")
)

// facts say which data the documents are about.
func (p *plan) facts() []fact {
	mapVersion := none
	if p.Line.HasMap {
		mapVersion = p.Line.MapVersion.String()
	}
	facts := []fact{
		{lineLabel, p.Line.Name},
		{text.New("Line id", "线路编号"), fmt.Sprintf("NID_L = %d", p.Line.ID)},
		{scopeLabel, stacked(p.scope())},
		{text.New("Edition", "地图版本信息"), fmt.Sprintf("M_EDITION = %d", p.Line.Edition)},
		{text.New("Map version", "电子地图版本"), mapVersion},
		{text.New("Made by", "生成工具"), p.producer()},
		{dataHashLabel, p.Manifest.DataHash},
	}
	for _, name := range []string{manifest.Telegrams, manifest.Map, manifest.Line} {
		if hash := p.Manifest.Files[name]; hash != "" {
			facts = append(facts, fact{text.Same(name + " SHA-256"), hash})
		}
	}
	if p.Since != nil {
		facts = append(facts, fact{text.New("Earlier telegrams.csv", "变更前的 telegrams.csv"), p.Since.Old.Telegrams})
	}
	return facts
}

func (p *plan) producer() string { return p.Manifest.Tool + " " + p.Manifest.ToolVersion }

// shortHash is as much of the data hash as every page carries.
func shortHash(hash string) string { return both(dataHashLabel) + " " + clip(hash, 16) }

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
func (p *plan) profile() []fact {
	var facts []fact
	for _, choice := range p.Line.Choices() {
		facts = append(facts, fact{choice.Label, both(choice.Value)})
	}
	return facts
}

// checks is the line of the automatic checks that the record and the report carry.
func (p *plan) checks() fact {
	findings := p.printedFindings()
	waived := count(findings, func(f finding.Finding) bool { return f.Waiver != "" })
	return fact{text.New("Automatic checks", "自动核对"), stacked(text.Format(
		"Rules: %d. Errors: %d. Warnings: %d. Waived: %d.", "规则 %d 条；错误 %d 个，警告 %d 个，已豁免 %d 个。",
		len(p.rulesRun()), findings.Count(rule.Error), findings.Count(rule.Warning), waived))}
}
