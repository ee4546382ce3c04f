package printer

import (
	"fmt"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// shownInFull is how many related places, or names not evaluated, are listed before the rest are counted.
const shownInFull = 5

// Text returns the findings as lines for people, and a count of them when there are any.
func (p Printer) Text(findings finding.List) string {
	var out strings.Builder
	evaluated, skipped := sorted(findings)
	for i := range evaluated {
		out.WriteString(p.Line(&evaluated[i]) + "\n")
	}
	if len(skipped) > 0 {
		out.WriteString(notEvaluated(skipped).In(p.Lang) + "\n")
	}
	if len(evaluated) > 0 {
		out.WriteString(tally(evaluated).In(p.Lang) + "\n")
	}
	return out.String()
}

// Line returns one finding: its place, severity, rule and message, with any more on indented lines.
func (p Printer) Line(f *finding.Finding) string {
	severity := f.Rule.Severity.Text()
	if f.Waiver != "" {
		severity = text.New("waived", "已豁免")
	}
	lines := []string{fmt.Sprintf("%s %s: %s", severity.In(p.Lang), f.Rule.ID, f.Message.In(p.Lang))}
	if where := f.Where.String(); where != "" {
		lines[0] = where + ": " + lines[0]
	}
	if len(f.Related) > 0 {
		lines = append(lines, text.Format("see also %s", "另见 %s", text.Abridged(places(f.Related), shownInFull)).In(p.Lang))
	}
	if f.Waiver != "" {
		lines = append(lines, text.Format("reason: %s", "理由：%s", f.Waiver).In(p.Lang))
	}
	for i, line := range lines {
		lines[i] = text.Printable(line)
	}
	shown := strings.Join(lines, "\n    ")
	for _, row := range f.Paste {
		cells := strings.Split(row, "\t")
		for i, cell := range cells {
			cells[i] = text.Printable(cell)
		}
		shown += "\n" + strings.Join(cells, "\t")
	}
	return shown
}

func places(related []finding.Place) []string {
	spelt := make([]string, len(related))
	for i, at := range related {
		spelt[i] = at.String()
	}
	return spelt
}

func notEvaluated(skipped finding.List) text.Text {
	var names []string
	for _, f := range skipped {
		name := f.Rule.ID
		if f.Object.Name != "" && f.Object.Table != "line" {
			name += " (" + f.Object.Name + ")"
		}
		names = append(names, name)
	}
	return text.Format("not evaluated until the errors are mended: %s", "以下检查因存在错误而未进行：%s", text.Abridged(slices.Compact(names), shownInFull))
}

func tally(findings finding.List) text.Text {
	counted := func(n int, en, zh string) text.Text {
		if n != 1 {
			en += "s"
		}
		return text.New(fmt.Sprintf("%d %s", n, en), fmt.Sprintf("%d %s", n, zh))
	}
	c := count(findings)
	parts := []text.Text{counted(c.Errors, "error", "个错误"), counted(c.Warnings, "warning", "个警告"), counted(c.Notices, "notice", "条提示")}
	if c.Waived > 0 {
		parts = append(parts, text.Format("%d waived", "%d 项已豁免", c.Waived))
	}
	if c.Dangerous > 0 {
		parts = append(parts, text.Format("%d on the dangerous side", "其中 %d 项导向危险侧", c.Dangerous))
	}
	return text.Join(parts)
}

// Counts is how many findings there are of each sort.
type Counts struct {
	Errors    int `json:"errors"`
	Warnings  int `json:"warnings"`
	Notices   int `json:"notices"`
	Waived    int `json:"waived"`
	Dangerous int `json:"dangerous"`
}

func count(findings finding.List) Counts {
	c := Counts{Errors: findings.Count(rule.Error), Warnings: findings.Count(rule.Warning), Notices: findings.Count(rule.Notice)}
	for i := range findings {
		if findings[i].Waiver != "" {
			c.Waived++
		}
		if findings[i].Dangerous {
			c.Dangerous++
		}
	}
	return c
}
