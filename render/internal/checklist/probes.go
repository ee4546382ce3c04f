package checklist

import (
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// probe is a case as the standard words it, with the way to pick a telegram of the line for it.
type probe struct {
	key   string // within its requirement; part of the case's id, so it never changes
	name  text.Text
	lacks text.Text // what a line with no instance lacks, as a noun phrase
	fits  func(*compile.Telegram) bool
	rank  func(*compile.Telegram) int // the highest is picked, and of equals the first; may be nil
	show  []value

	// setup replaces or adds to the telegram's own; may be nil.
	setup func(t *compile.Telegram, own text.Text) text.Text
	// pair, when set, picks two telegrams in place of fits.
	pair func(telegrams []*testCase) (first, second *testCase)
}

func (p probe) showing(values ...value) probe {
	p.show = values
	return p
}

func showAll(probes []probe, values ...value) []probe {
	for i := range probes {
		probes[i].show = values
	}
	return probes
}

func says(en, zh string) value {
	return func(w wording, _ *compile.Telegram) string { return w.Stacked(text.New(en, zh)) }
}

var (
	noBalise     = text.New("balise", "应答器")
	noSwitchable = text.New("switchable balise", "有源应答器")
)

func isKind(kinds ...schema.TelegramKind) func(*compile.Telegram) bool {
	return func(t *compile.Telegram) bool { return slices.Contains(kinds, t.Kind) }
}

func isOf(balise schema.BaliseKind, kind schema.TelegramKind) func(*compile.Telegram) bool {
	return func(t *compile.Telegram) bool { return t.Balise.Kind == balise && t.Kind == kind }
}

func baliseKindName(kind schema.BaliseKind) text.Text {
	return text.Format("%s balise", "%s", kindOf(&schema.Balise{Kind: kind}))
}

func anyProbe() probe {
	return probe{key: "any", name: text.New("Any balise", "任一应答器"), lacks: noBalise, fits: func(*compile.Telegram) bool { return true }}
}

func fixedProbe() probe {
	return probe{key: "fixed", name: text.New("Fixed balise", "固定应答器"), lacks: baliseKindName(schema.Fixed), fits: isKind(schema.FixedTelegram)}
}

func baliseDefaultProbe() probe {
	return probe{
		key: "balise-default", name: text.New("LEU–balise link cut", "LEU 与应答器通信中断"), lacks: noSwitchable, fits: isKind(schema.BaliseDefault),
		rank: preferring(func(t *compile.Telegram) bool { return t.Balise.Kind != schema.Unwired }),
	}
}

func leuDefaultProbe() probe {
	return probe{key: "leu-default", name: text.New("Interlocking–LEU link cut", "联锁与 LEU 通信中断"), lacks: noSwitchable, fits: isKind(schema.LEUDefault)}
}

func defaultProbe() probe {
	p := baliseDefaultProbe()
	p.key, p.name = "default", text.New("Default telegram", "默认报文")
	return p
}

func everyTelegram(en, zh string, show ...value) []probe {
	p := anyProbe().showing(show...)
	p.name = text.New(en, zh)
	return []probe{p}
}

func everyCommon(en, zh string) []probe {
	return []probe{{name: text.New(en, zh), lacks: noSwitchable, fits: func(t *compile.Telegram) bool { return t.Fields.Common != nil }}}
}

func everyOf(kind schema.BaliseKind) []probe {
	return []probe{{
		name: text.New("The aspect agrees with the route and its facing switches", "显示与进路及其对向道岔相符"), lacks: baliseKindName(kind),
		fits: func(t *compile.Telegram) bool { return t.Balise.Kind == kind },
	}}
}

func directionProbe(direction telegram.QDir) probe {
	return probe{
		name:  text.Format("Packets with Q_DIR %02b", "Q_DIR 为 %02b 的信息包", uint8(direction)),
		lacks: text.Format("telegram with Q_DIR %02b", "使用 Q_DIR %02b 的报文", uint8(direction)),
		fits:  func(t *compile.Telegram) bool { return t.Fields.QDir == direction }, show: []value{wording.direction},
	}
}

func vendorProbe() probe {
	first := func(t *compile.Telegram) int {
		return slices.IndexFunc(t.Fields.Custom, func(c telegram.Custom) bool { return !c.City })
	}
	return probe{
		name: text.New("Vendor packets agree with the line", "厂商自定义包与线路数据一致"), lacks: text.New("vendor packet", "厂商自定义包"),
		fits: func(t *compile.Telegram) bool { return first(t) >= 0 },
		show: []value{func(w wording, t *compile.Telegram) string { return w.custom(t.Fields.Custom[first(t)]) }},
	}
}

// unlitProbes are the four ways in which a signal can fail to be clear.
func unlitProbes(base probe, signal func(*compile.Telegram) *schema.Signal) []probe {
	variants := []struct {
		key        string
		name, step text.Text
	}{
		{"red", text.New("Red", "红灯"), text.Text{}},
		{"call-on", text.New("Call-on", "引导"), text.New("Then give %s its call-on aspect.", "再使 %s 开放引导信号。")},
		{"dark", text.New("Dark", "灭灯"), text.New("Then switch the lamps of %s off.", "再使 %s 灭灯。")},
		{"failed", text.New("Signal failed", "信号机故障"), text.New("Then simulate a failure of %s.", "再模拟 %s 故障。")},
	}
	probes := make([]probe, len(variants))
	for i, variant := range variants {
		probes[i] = base
		probes[i].key, probes[i].name = variant.key, variant.name
		if !variant.step.IsZero() {
			probes[i].setup = func(t *compile.Telegram, own text.Text) text.Text {
				return own.Then(text.Format(variant.step.En, variant.step.Zh, signal(t).Name))
			}
		}
	}
	return probes
}

// clearProbes are the cases of a cleared signal. of is what must have the route: a kind of balise.
func clearProbes(of text.Text, fits func(*compile.Telegram) bool, shown func(*compile.Telegram) telegram.Aspect, facing func(*compile.Telegram) int) []probe {
	green := func(want telegram.Aspect) func(*compile.Telegram) bool {
		return func(t *compile.Telegram) bool { return fits(t) && shown(t) == want }
	}
	return []probe{
		{key: "green", name: text.New("Green, no overlap", "绿灯，无保护区段"), fits: green(telegram.Green),
			lacks: text.Format("%s that sends green without an overlap", "发送“绿灯、无保护区段”的%s", of)},
		{key: "green-overlap", name: text.New("Green, with overlap", "绿灯，有保护区段"), fits: green(telegram.Green + 1),
			lacks: text.Format("%s that sends green with an overlap", "发送“绿灯、有保护区段”的%s", of)},
		{key: "most-facing", name: text.New("The route with most facing switches", "对向道岔最多的进路"),
			lacks: text.Format("%s for a route with a facing switch", "描述含对向道岔进路的%s", of),
			fits:  func(t *compile.Telegram) bool { return fits(t) && facing(t) > 0 },
			// Of equals, one with switches reverse shows more of the coding.
			rank: func(t *compile.Telegram) int { return facing(t)<<telegram.MaxSwitches | int(shown(t).Yellow()) }},
	}
}

func aspectProbes(kind schema.BaliseKind) []probe {
	of := baliseKindName(kind)
	red := probe{lacks: of, fits: func(t *compile.Telegram) bool { return isOf(kind, schema.Red)(t) && t.Overlap == nil }}
	return append(
		unlitProbes(red, func(t *compile.Telegram) *schema.Signal { return t.Balise.Signal }),
		clearProbes(of,
			func(t *compile.Telegram) bool { return isOf(kind, schema.Proceed)(t) && t.NextRoute == nil },
			func(t *compile.Telegram) telegram.Aspect { return t.Fields.Common.Aspect },
			func(t *compile.Telegram) int { return t.Facing })...)
}

func announcedProbes() []probe {
	of := text.New("announcing balise", "兼预告的主应答器")
	nextAtRed := probe{lacks: of, fits: func(t *compile.Telegram) bool {
		return announcesExit(t.State) && t.NextRoute == nil
	}}
	return append(
		unlitProbes(nextAtRed, func(t *compile.Telegram) *schema.Signal { return t.Route.To }),
		clearProbes(of,
			func(t *compile.Telegram) bool { return t.NextRoute != nil },
			func(t *compile.Telegram) telegram.Aspect { return t.Fields.Common.AspectPre },
			func(t *compile.Telegram) int {
				return paper.Count(t.Switches, func(s compile.SwitchSetting) bool { return s.Facing && within(t.NextRoute.Locking, s) })
			})...)
}

func within(locking schema.Locking, s compile.SwitchSetting) bool {
	return slices.Contains(locking.Sections, s.Switch.Toe.Detection)
}

// preferring ranks the telegrams that fit above those that do not.
func preferring(fits func(*compile.Telegram) bool) func(*compile.Telegram) int {
	return func(t *compile.Telegram) int {
		if fits(t) {
			return 1
		}
		return 0
	}
}

// endProbes are the ways in which an authority can end: with an overlap, without, and at a buffer stop.
func endProbes(key string, what text.Text, fits func(*compile.Telegram) bool) []probe {
	ending := func(suffix string, how text.Text, ends func(*compile.Telegram) bool) probe {
		return probe{
			key: key + suffix, name: text.Format("%s, %s", "%s，%s", what, how),
			lacks: text.Format(`primary balise with the state "%s, %s"`, "具有“%s，%s”状态的主应答器", what, how),
			fits:  func(t *compile.Telegram) bool { return t.Balise.Kind == schema.Primary && fits(t) && ends(t) },
		}
	}
	// The plainest instance first: one that ends in one way only.
	inTheOpen := preferring(func(t *compile.Telegram) bool { return !t.AtBufferStop })
	overlap := ending("-overlap", text.New("with overlap", "有保护区段"), func(t *compile.Telegram) bool { return t.Overlap != nil })
	plain := ending("", text.New("no overlap", "无保护区段"), func(t *compile.Telegram) bool { return t.Overlap == nil })
	bufferStop := ending("-buffer-stop", text.New("to a buffer stop", "至车挡"), func(t *compile.Telegram) bool { return t.AtBufferStop })
	overlap.rank, plain.rank = inTheOpen, inTheOpen
	bufferStop.rank = preferring(func(t *compile.Telegram) bool { return t.Overlap == nil })
	return []probe{overlap, plain, bufferStop}
}

func proceedEnds() []probe {
	return endProbes("proceed", text.New("Proceed", "允许信号"), func(t *compile.Telegram) bool { return t.Kind == schema.Proceed && t.NextRoute == nil })
}

func redEnds() []probe {
	ends := endProbes("red", text.New("Red", "红灯"), isKind(schema.Red))[:2]
	ends[0].lacks = text.New("red telegram that reaches through an overlap; only the profile's red_distance overlap_end makes those",
		"延伸至保护区段的红灯报文（仅当工程约定 red_distance 为 overlap_end 时才有）")
	return ends
}

func distanceProbes() []probe {
	announced := endProbes("announced", text.New("Onward route open", "预告进路开放"), func(t *compile.Telegram) bool { return t.NextRoute != nil })
	return slices.Concat(proceedEnds(), redEnds(), announced, []probe{defaultProbe()})
}

func overlapDistanceProbes() []probe {
	return slices.Concat(proceedEnds()[:2], redEnds(), []probe{defaultProbe()})
}

func switchCountProbes() []probe {
	inOverlap := func(t *compile.Telegram) int {
		return paper.Count(t.Switches, func(s compile.SwitchSetting) bool { return t.Overlap != nil && within(t.Overlap.Locking, s) })
	}
	open := proceedEnds()[1]
	open.rank = func(t *compile.Telegram) int { return len(t.Switches) }
	return []probe{
		{key: "overlap-switches", name: text.New("The overlap with most switches", "道岔最多的保护区段"),
			lacks: text.New("primary balise whose overlap has a switch", "保护区段内有道岔的主应答器"), rank: inOverlap,
			fits: func(t *compile.Telegram) bool { return isOf(schema.Primary, schema.Proceed)(t) && inOverlap(t) > 0 }},
		open,
		{key: "no-switch", name: text.New("No switch in the authority", "移动授权内无道岔"), lacks: text.New("authority without a switch", "不含道岔的移动授权"),
			fits: func(t *compile.Telegram) bool { return isKind(schema.Red, schema.Proceed)(t) && len(t.Switches) == 0 },
			rank: preferring(isKind(schema.Proceed))},
		defaultProbe(),
	}
}
