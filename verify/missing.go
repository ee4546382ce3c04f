package verify

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// withoutTelegram returns the states that have no telegram, right or wrong.
func (m *matching) withoutTelegram() []*state {
	var missing []*state
	for i := range m.states {
		if !m.states[i].hasTelegram {
			missing = append(missing, &m.states[i])
		}
	}
	return missing
}

// reportMissing gives one finding for the states that one key of the balise's row would explain, and one for each of the rest.
func (m *matching) reportMissing(findings *finding.List) {
	missing, balise := m.withoutTelegram(), m.balise
	switch {
	case len(missing) > 1 && len(missing) == len(m.states):
		findings.Add(rule.TelegramMissing, balise.At("name"), balise.Object(),
			text.Format("All %d telegrams of %s are missing.", "%[2]s 的 %[1]d 条报文全部缺失。", len(missing), balise.Name))
		return
	case len(missing) > 1 && len(missing) == len(m.states)-1 && m.states[0].hasRight:
		findings.Add(rule.TelegramMissing, balise.At("kind"), balise.Object(), text.Format(
			"%s has only its balise default: its other %d telegrams are missing.",
			"%s 只有应答器默认报文，其余 %d 条报文缺失。", balise.Name, len(missing)).Then(unwiredAdvice()))
		return
	case len(missing) > 0 && m.announces():
		missing = m.reportUnannounced(findings, missing)
	}
	for _, s := range missing {
		*findings = append(*findings, *s.absence())
	}
}

// reportUnannounced reports a balise that announces beyond some exit signals and never beyond others. It returns the other missing states.
func (m *matching) reportUnannounced(findings *finding.List, missing []*state) []*state {
	var announced []string
	routeOnly := map[*schema.Signal]bool{}
	for i := range m.states {
		switch s := &m.states[i]; {
		case !s.hasTelegram || s.Route == nil:
		case s.NextRoute == nil:
			routeOnly[s.Route.To] = true
		case !slices.Contains(announced, s.Route.To.Name):
			announced = append(announced, s.Route.To.Name)
		}
	}
	var names []text.Text
	var rest []*state
	var rows []finding.Place
	for _, s := range missing {
		if s.NextRoute != nil && routeOnly[s.Route.To] && !slices.Contains(announced, s.Route.To.Name) {
			names, rows = append(names, s.Text()), append(rows, s.NextRoute.At("name"))
		} else {
			rest = append(rest, s)
		}
	}
	if len(announced) == 0 || len(names) == 0 {
		return missing
	}
	slices.Sort(announced)
	findings.Add(rule.TelegramMissing, m.balise.At("name"), m.balise.Object(), text.Format(
		"There is no telegram for %s. If it is agreed that %s announces only on some branches, state announced_signals: %s in its row.",
		"缺少报文：%s。若工程已确认 %s 只对部分进路作预告，请在该行的“预告信号机”（announced_signals）中填写 %s。",
		text.Join(names), m.balise.Name, text.Names(announced))).Related = slices.Compact(rows)
	return rest
}

func (s *state) absence() *finding.Finding {
	return &finding.Finding{
		Rule: rule.TelegramMissing, Where: s.Balise.At("name"), Object: s.Balise.Object(), Related: s.rows(),
		Message: text.Format("The telegram for %s is missing.", "缺少报文：%s。", s.Text()),
	}
}

func (c *comparison) missingReadings() []Reading {
	var readings []Reading
	for _, m := range c.matchings {
		for _, s := range m.withoutTelegram() {
			readings = append(readings, Reading{Missing: true, State: s.State, Expected: s.draw(), Absence: s.absence()})
		}
	}
	return readings
}
