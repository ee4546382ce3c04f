package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// telegramCase is the case of reading one telegram from its balise.
func (w wording) telegramCase(t *compile.Telegram) *testCase {
	route, nextRoute, overlap := t.Names()
	return &testCase{
		identity: []string{telegramCase, t.Balise.Name, string(t.Kind), route, nextRoute, overlap},
		name:     t.Kind.Text(),
		object:   t.Balise.Name,
		setup:    w.setup(t.State),
		settings: w.switchSettings(t.State),
		expected: w.expected(t),
		telegram: t,
	}
}

// setup says how to make a balise send the telegram of a state.
func (w wording) setup(s schema.State) text.Text {
	leu := cmp.Or(s.Balise.LEU, "LEU")
	switch {
	case s.Balise.Kind == schema.Unwired:
		return text.New("It has no LEU: just read it.", "未接 LEU，直接读取。")
	case s.Kind == schema.BaliseDefault:
		return text.Format("Cut the link between the balise and %s.", "断开应答器与 %s 的连接。", leu)
	case s.Kind == schema.LEUDefault:
		return text.Format("Cut %s off from the interlocking or the lamp circuit.", "断开 %s 与联锁或点灯电路的连接。", leu)
	case s.Kind == schema.Red:
		return text.Format("Put signal %s at red.", "使信号机 %s 显示红灯。", w.name(s.Balise.Signal.Name)).Then(w.overlapSetup(s))
	case s.Kind == schema.Proceed:
		return w.proceedSetup(s).Then(w.overlapSetup(s))
	}
	return text.New("Just read it.", "直接读取。")
}

func (w wording) proceedSetup(s schema.State) text.Text {
	setup := text.Format("Set route %s.", "排列进路 %s。", w.name(s.Route.Name))
	switch {
	case s.NextRoute != nil:
		return setup.Then(text.Format("Then set %s.", "再排列 %s。", w.name(s.NextRoute.Name)))
	case announcesExit(s):
		return setup.Then(text.Format("Keep %s at red.", "%s 保持红灯。", w.name(s.Route.To.Name)))
	case s.Balise.Announces && s.Route.To != nil:
		return setup.Then(text.Format("Signal %s is not announced: it may show anything.", "不预告信号机 %s，其显示不限。", w.name(s.Route.To.Name)))
	}
	return setup
}

// announcesExit reports whether the balise follows the signal at the end of the state's route.
func announcesExit(s schema.State) bool {
	only := s.Balise.AnnouncedSignals
	return s.Balise.Announces && s.Route != nil && s.Route.To != nil && (only == nil || slices.Contains(only, s.Route.To))
}

// overlapSetup is silent where no overlap could change the telegram.
func (w wording) overlapSetup(s schema.State) text.Text {
	profile, last := &w.line.Profile, cmp.Or(s.NextRoute, s.Route)
	switch {
	case s.Overlap != nil:
		return text.Format("Lock overlap %s.", "锁闭保护区段 %s。", w.name(s.Overlap.Name))
	case s.Balise.Kind == schema.Infill && !profile.InfillOverlap, s.NextRoute != nil && !profile.AnnouncedOverlap:
		return text.Text{}
	case last == nil && profile.RedThroughOverlap, last != nil && len(last.Overlaps) > 0:
		return text.New("Lock no overlap.", "不锁闭保护区段。")
	}
	return text.Text{}
}

// switchSettings says how the switches of a state's routes and overlap lie, if they have any.
func (w wording) switchSettings(s schema.State) []string {
	var lockings []schema.Locking
	for _, route := range []*schema.Route{s.Route, s.NextRoute} {
		if route != nil {
			lockings = append(lockings, route.Locking)
		}
	}
	if s.Overlap != nil {
		lockings = append(lockings, s.Overlap.Locking)
	}
	if entries := w.notation(lockings...); len(entries) > 0 {
		return []string{w.Labelled("Switches", "道岔", strings.Join(entries, ", "))}
	}
	return nil
}

// inputs names the LEU's inputs in the order of a telegram's mask.
func (w wording) inputs(t *compile.Telegram) string {
	label := text.New("LEU inputs, as proposed by cbtcdata", "LEU 输入（cbtcdata 建议）")
	if t.Balise.Inputs != nil {
		label = text.New("LEU inputs", "LEU 输入")
	}
	return w.Inline(label) + ": " + strings.Join(paper.Strings(t.Inputs, func(input schema.Input) string {
		// Both languages for each of a dozen inputs would be unreadable, and the English is that of leu.csv.
		kind := string(input.Kind)
		if w.Language == paper.Chinese {
			kind = strings.TrimSuffix(input.Text().Zh, " "+input.Name())
		}
		return kind + " " + w.name(input.Name())
	}), "; ")
}

func kindOf(b *schema.Balise) text.Text {
	switch {
	case b.Extra && b.Announces:
		return text.New("extra primary, announcing", "附加主应答器兼预告")
	case b.Extra:
		return text.New("extra primary", "附加主应答器")
	case b.Announces:
		return text.New("primary, announcing", "主应答器兼预告")
	case b.Kind == schema.Primary:
		return text.New("primary", "主应答器")
	case b.Kind == schema.Infill:
		return text.New("infill", "填充应答器")
	case b.Kind == schema.Unwired:
		return text.New("unwired", "未接 LEU")
	}
	return text.New("fixed", "固定应答器")
}
