package checklist

import (
	"slices"

	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// The probes that need a train or a walk along the track, not just a reader.

func passing(en, zh string) func(*compile.Telegram, text.Text) text.Text {
	return func(t *compile.Telegram, own text.Text) text.Text {
		if t.Kind != schema.Proceed {
			own = text.Text{}
		}
		return own.Then(text.Format(en, zh, t.Balise.Name))
	}
}

func trainProbes() []probe {
	correct := func(key, mode string) probe {
		p := anyProbe().showing(says("The position is corrected and its uncertainty shrinks.", "列车位置得到校正，位置误差减小。"), wording.position)
		p.key, p.name = key, text.Format("Correct the position in %s", "%s 模式下校正位置", mode)
		p.setup = passing("Drive a located train over %s in "+mode+".", "已定位的列车以 "+mode+" 模式驶过 %s。")
		return p
	}
	authority := func(key, mode string, outcome value) probe {
		return probe{
			key: key, name: text.Format("Receive an authority in %s", "%s 模式下接收移动授权", mode),
			lacks: text.New("primary balise with a route", "有进路的主应答器"), fits: isOf(schema.Primary, schema.Proceed),
			setup: passing("Drive a located train over %s in "+mode+".", "已定位的列车以 "+mode+" 模式驶过 %s。"),
			show:  []value{outcome, wording.distance},
		}
	}
	return []probe{
		{key: "locate", name: text.New("Locate over two balises", "经两个应答器建立定位"), pair: neighbours,
			lacks: text.New("two balises that follow each other on one track", "同一线路上前后相邻的两个应答器"),
			setup: passing("Drive a train with no position in RM over %s and the next balise up.", "未定位的列车以 RM 模式沿上行方向驶过 %s 及下一个应答器。"),
			show:  []value{says("The train finds its position and direction.", "列车获得位置和运行方向。"), wording.position}},
		correct("correct-rm", "RM"), correct("correct-itc", "ITC"),
		authority("authority-rm", "RM", says("The train gets the authority and changes to ITC.", "列车收到移动授权，升级为点式。")),
		authority("authority-itc", "ITC", says("The train's authority is renewed.", "列车的移动授权得到更新。")),
	}
}

// neighbours finds two balises with none between them, going up with the switches normal.
func neighbours(telegrams []*testCase) (first, second *testCase) {
	on := map[*schema.Section][]*testCase{}
	var balises []*testCase
	for _, c := range telegrams {
		if b := c.telegram.Balise; len(balises) == 0 || balises[len(balises)-1].telegram.Balise != b {
			on[b.Section] = append(on[b.Section], c)
			balises = append(balises, c)
		}
	}
	for _, c := range balises {
		start := c.telegram.Balise.Place
		for section, beyond := start.Section, start.Offset; ; section, beyond = section.Up, -1 {
			if next := nearestBeyond(on[section], beyond); next != nil {
				return c, next
			}
			if section.Up == nil || section.Up.Down != section || section.Up == start.Section {
				break
			}
		}
	}
	return nil, nil
}

func nearestBeyond(cases []*testCase, offset schema.Cm) (nearest *testCase) {
	for _, c := range cases {
		if at := c.telegram.Balise.Offset; at > offset && (nearest == nil || at < nearest.telegram.Balise.Offset) {
			nearest = c
		}
	}
	return nearest
}

func placementProbes() []probe {
	steady := fixedProbe().showing(says("The telegram is the same each time.", "每次读到的报文相同。"), wording.identity, wording.counter)
	steady.name = text.New("A fixed balise never changes", "固定应答器的报文不变")
	steady.setup = passing("Read %s several times, with different routes set.", "排列不同的进路，多次读取 %s。")
	placed := func(kind schema.BaliseKind, name text.Text) probe {
		signal := func(w wording, t *compile.Telegram) string {
			return w.name(t.Balise.Signal.Name) + ": " + w.place(t.Balise.Signal.Mast)
		}
		return probe{
			key: string(kind) + "-place", name: name, lacks: baliseKindName(kind), show: []value{wording.position, signal},
			fits:  func(t *compile.Telegram) bool { return isOf(kind, schema.Red)(t) && !t.Balise.Extra },
			setup: passing("Measure where %s and its signal stand.", "测量 %s 及其信号机的安装位置。"),
		}
	}
	changing := func(kind schema.BaliseKind) probe {
		return probe{
			key: string(kind) + "-changes", name: text.Format("The %s follows the switches", "%s的报文随道岔位置变化", baliseKindName(kind)),
			lacks: text.Format("%s whose routes differ in their switches", "报文随道岔位置变化的%s", baliseKindName(kind)),
			pair:  func(telegrams []*testCase) (_, _ *testCase) { return diverging(telegrams, kind) },
			setup: func(*compile.Telegram, text.Text) text.Text {
				return text.New("Set up the two telegram cases in turn, and read the balise each time.", "依次按这两个报文用例设置，并分别读取应答器。")
			},
			show: []value{func(w wording, t *compile.Telegram) string {
				return w.setting(t.State) + ":\n" + w.aspect(t) + "\n" + w.switchList(t)
			}},
		}
	}
	return []probe{
		steady,
		placed(schema.Primary, text.New("A primary balise is at its signal", "主应答器位于信号机处")),
		placed(schema.Infill, text.New("An infill balise is in rear of its signal", "填充应答器位于信号机外方")),
		changing(schema.Primary), changing(schema.Infill),
	}
}

// diverging finds two telegrams of one balise that have a switch in opposite positions, for two routes if it can.
func diverging(telegrams []*testCase, kind schema.BaliseKind) (first, second *testCase) {
	var earlier []*testCase // of the same balise
	for _, c := range telegrams {
		t := c.telegram
		if !isOf(kind, schema.Proceed)(t) || t.NextRoute != nil {
			continue
		}
		if len(earlier) > 0 && earlier[0].telegram.Balise != t.Balise {
			earlier = nil
		}
		for _, other := range earlier {
			switch {
			case !opposed(other.telegram, t):
			case other.telegram.Route != t.Route:
				return other, c
			case first == nil:
				first, second = other, c
			}
		}
		earlier = append(earlier, c)
	}
	return first, second
}

func opposed(a, b *compile.Telegram) bool {
	return slices.ContainsFunc(a.Switches, func(s compile.SwitchSetting) bool {
		return slices.ContainsFunc(b.Switches, func(other compile.SwitchSetting) bool {
			return other.Switch == s.Switch && other.Position != s.Position
		})
	})
}

func unreadableProbe() probe {
	p := anyProbe().showing(says("The train reacts to the safe side, and loses its position once it has missed more balises than its design allows.",
		"列车导向安全；漏读的应答器超过设计允许的个数时，列车丢失定位。"))
	p.key, p.name = "unreadable", text.New("Balise unreadable", "应答器无法读取")
	p.setup = passing("Shield %s, and as many balises after it as needed, and drive a located train over them.",
		"屏蔽 %s（必要时连同其后的应答器），使已定位的列车驶过。")
	return p
}
