package review

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// findingData is a finding, with what it leads to.
type findingData struct {
	Rule      textID   `json:"rule"`
	Class     string   `json:"class"` // its severity in English, or "waived" or "skipped"
	Severity  textID   `json:"severity"`
	Dangerous bool     `json:"dangerous,omitempty"`
	Message   textID   `json:"message"`
	Waiver    textID   `json:"waiver,omitempty"`
	Source    textID   `json:"source,omitempty"`
	Object    objectID `json:"object,omitempty"`
	Telegram  *int     `json:"telegram,omitempty"`
	Moment    *moment  `json:"moment,omitempty"`
	At        *point   `json:"at,omitempty"`
}

// urgency puts first what allows a train too much, and last what needs no action.
func urgency(f finding.Finding) int {
	switch {
	case f.Skipped:
		return -2
	case f.Waiver != "":
		return -1
	case f.Dangerous:
		return int(rule.Error) + 1
	}
	return int(f.Rule.Severity)
}

func (g *gatherer) addFindings() {
	list, order := g.Findings, make([]int, len(g.Findings))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(urgency(list[b]), urgency(list[a])) })
	sections, seenAt := g.sectionsOfRows(), moments(g.Replay)
	for _, i := range order {
		f := list[i]
		data := g.finding(f)
		if g.data.Replay != nil {
			data.Moment = seenAt[i]
		}
		if s := sections[rowOf(f.Where)]; data.Object == 0 && s != nil {
			data.Object = g.objects[s.Object()]
		}
		if at, drawn := g.points[data.Object]; drawn {
			data.At = &at
		}
		g.data.Findings = append(g.data.Findings, data)
	}
	for _, line := range g.Verdict {
		g.data.Verdict = append(g.data.Verdict, g.text(line))
	}
	g.data.Summary = g.text(text.Format("Errors: %d · Warnings: %d · Notices: %d", "错误 %d · 警告 %d · 提示 %d",
		list.Count(rule.Error), list.Count(rule.Warning), list.Count(rule.Notice)))
}

func (g *gatherer) finding(f finding.Finding) findingData {
	severity := f.Rule.Severity.Text()
	switch {
	case f.Skipped:
		severity = text.New("skipped", "未检查")
	case f.Waiver != "":
		severity = text.New("waived", "已豁免")
	}
	data := findingData{
		Rule: g.plain(f.Rule.ID), Class: severity.En, Severity: g.text(severity), Dangerous: f.Dangerous,
		Message: g.text(f.Message), Waiver: g.plain(f.Waiver), Source: g.source(f.Where), Object: g.objects[f.Object],
	}
	if index, ok := g.sentFrom[f.Where]; ok && f.Rule.Stage == rule.Telegrams {
		data.Telegram, data.Object = &index, cmp.Or(g.data.Telegrams[index].Balise, data.Object)
	}
	if index, ok := g.absent[keyOf(&f)]; ok {
		data.Telegram = &index
	}
	return data
}

// findingKey is what makes a finding the same one in a copy of its list.
type findingKey struct {
	rule    *rule.Rule
	object  finding.Object
	message text.Text
}

func keyOf(f *finding.Finding) findingKey { return findingKey{f.Rule, f.Object, f.Message} }

// rowOf drops the column or key from a place in the line's file.
func rowOf(place finding.Place) finding.Place {
	steps := strings.Split(place.Pointer, "/")
	return finding.Place{
		Sheet:   place.Sheet,
		Cell:    strings.TrimLeft(place.Cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
		Pointer: strings.Join(steps[:min(len(steps), 3)], "/"),
	}
}

// sectionsOfRows gives a section to each row that has no name, so that its findings lead somewhere.
func (g *gatherer) sectionsOfRows() map[finding.Place]*schema.Section {
	sections := map[finding.Place]*schema.Section{}
	note := func(row schema.Row, s *schema.Section) { sections[rowOf(row.At(""))] = s }
	line := g.Line
	for _, r := range line.Platforms {
		note(r.Row, r.Section)
	}
	for _, r := range line.StopPoints {
		note(r.Row, r.Section)
	}
	for _, r := range line.SpeedLimits {
		note(r.Row, r.Section)
	}
	for _, r := range line.Gradients {
		note(r.Row, r.Section)
	}
	for _, r := range line.Curves {
		note(r.Row, r.Section)
	}
	for _, r := range slices.Concat(line.Tunnels, line.NeutralZones) {
		note(r.Row, r.Section)
	}
	for _, r := range line.AirShafts {
		note(r.Row, r.Section)
	}
	for _, r := range line.FloodGates {
		note(r.Row, r.Section)
	}
	return sections
}
