package checklist

import (
	"strconv"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const baliseRequirement = "CBTC-IF-BALISE-MSG-ITC-"

// requirement is one of the 30 on the balise interface, T/CAMET 04012.2 clause 6.5.
type requirement struct {
	number   int
	subject  text.Text
	evidence []probe   // what the verifier settles, each with an example from the line
	site     []probe   // what a tester does on the track
	papers   text.Text // what the vendor's design documents must show
}

func (r *requirement) id() string { return baliseRequirement + strconv.Itoa(r.number) }

// means says how the requirement is settled.
func (r *requirement) means() text.Text {
	switch {
	case !r.papers.IsZero():
		return text.New("vendor's papers", "查阅设计文件")
	case len(r.site) == 0:
		return text.New("data", "数据自动核对")
	case len(r.evidence) == 0:
		return text.New("site", "现场测试")
	}
	return text.New("data and site", "数据自动核对及现场测试")
}

func requirements() []requirement {
	return append(linkRequirements(), append(headerRequirements(), packetRequirements()...)...)
}

func linkRequirements() []requirement {
	return []requirement{
		{number: 1, subject: text.New("The path from balise to train", "车地通信结构"),
			papers: text.New("The onboard ATP gets telegrams through its antenna and BTM as the train passes a balise.", "列车经过应答器时，车载 ATP 经天线和 BTM 取得报文。")},
		{number: 2, subject: text.New("What balises do for a train", "应答器对列车的作用"), site: trainProbes()},
		{number: 3, subject: text.New("System structure", "点式系统结构"),
			papers: text.New("The structure is that of T/CAMET 04011.1 5.1.3. Where the lamp circuit drives an LEU, that is enough for the layout.",
				"系统结构符合 T/CAMET 04011.1 的 5.1.3；LEU 由点灯电路控制时，能够适应站场布置。")},
		{number: 4, subject: text.New("Split of functions", "功能分配"),
			papers: text.New("The interlocking drives signals, LEUs drive switchable balises, and the train supervises the authority.", "联锁控制信号机，LEU 控制有源应答器，列车按移动授权实施防护。")},
		{number: 5, subject: text.New("Mode of transmission", "通信制式"),
			papers: text.New("A balise repeats its telegram to the train over the air, in that direction only.", "应答器经空口向列车单向重复发送报文。")},
		{number: 6, subject: text.New("Kinds and placement", "应答器类型与布置"), site: placementProbes(),
			evidence: everyTelegram("Each balise has the telegrams of its kind", "各应答器的报文与其类型相符")},
		{number: 7, subject: text.New("Balises without ITC", "无点式模式时的配置"),
			papers: text.New("Where there is no ITC fallback, fixed balises suffice.", "不设点式后备模式之处，仅设固定应答器即可。")},
		{number: 8, subject: text.New("Physical link", "物理接口"),
			papers: text.New("Switchable balises are joined to their LEU, and the antenna to the BTM, as T/CAMET 04011.1 requires.", "有源应答器与 LEU、天线与 BTM 的连接符合 T/CAMET 04011.1 的要求。")},
		{number: 9, subject: text.New("Air-gap coding", "空口编码"),
			evidence: everyTelegram("The 1023 bits meet every coding condition and decode to the user bits", "1023 位空口报文满足各项编码条件，解码后与用户报文一致")},
		{number: 10, subject: text.New("Link faults", "通信故障"), site: []probe{
			unreadableProbe(), baliseDefaultProbe().showing(wording.links), leuDefaultProbe().showing(wording.links),
		}},
	}
}

func headerRequirements() []requirement {
	counted := probe{key: "counted", name: text.New("Red and proceed telegrams", "红灯报文和允许报文"),
		lacks: noSwitchable, fits: isKind(schema.Red, schema.Proceed)}
	return []requirement{
		{number: 11, subject: text.New("Length and fill", "报文长度与填充"),
			evidence: everyTelegram("830 bits, filled with ones", "长 830 位，不足部分以 1 填充")},
		{number: 12, subject: text.New("Constant header fields", "帧头固定字段"),
			evidence: everyTelegram("The constants have the standard's values", "各固定字段取标准规定的值")},
		{number: 13, subject: text.New("M_MCOUNT of a fixed balise", "固定应答器的 M_MCOUNT"), evidence: []probe{fixedProbe().showing(wording.counter)}},
		{number: 14, subject: text.New("M_MCOUNT of a balise default", "应答器默认报文的 M_MCOUNT"), evidence: []probe{baliseDefaultProbe().showing(wording.counter)}},
		{number: 15, subject: text.New("M_MCOUNT of an LEU default", "LEU 默认报文的 M_MCOUNT"), evidence: []probe{leuDefaultProbe().showing(wording.counter)}},
		{number: 16, subject: text.New("M_MCOUNT of other telegrams", "其他报文的 M_MCOUNT"), evidence: []probe{counted.showing(wording.counter)}},
		{number: 17, subject: text.New("Line id NID_L", "线路编号"),
			evidence: everyTelegram("NID_L is the owning line's id", "NID_L 为所属线路的编号", wording.identity)},
		{number: 18, subject: text.New("Balise id NID_BG", "应答器编号"),
			evidence: everyTelegram("NID_BG is the balise's id", "NID_BG 为应答器的编号", wording.identity)},
	}
}

func packetRequirements() []requirement {
	normal := probe{key: "normal", name: text.New("Both links sound", "通信正常"), lacks: noSwitchable,
		fits: isKind(schema.Red, schema.Proceed), rank: func(t *compile.Telegram) int { return len(t.Fields.Custom) }}
	withSwitches := probe{name: text.New("Each NID_SWITCH names one switch of the line", "每个 NID_SWITCH 唯一对应一组道岔"),
		lacks: text.New("authority that passes a switch", "经过道岔的移动授权"),
		fits:  func(t *compile.Telegram) bool { return len(t.Switches) > 0 }}
	return []requirement{
		{number: 19, subject: text.New("Packet 44: one body each, and Q_DIR", "44 包：每包一个子包，Q_DIR"),
			evidence: []probe{directionProbe(telegram.QDirNominal), directionProbe(telegram.QDirReverse), directionProbe(telegram.QDirBoth)}},
		{number: 20, subject: text.New("Packet 202, the map edition", "地图版本信息包（202）"),
			evidence: everyTelegram("M_EDITION is the balise's edition", "M_EDITION 与线路数据一致"),
			site:     []probe{anyProbe().showing(wording.packets, wording.edition)}},
		{number: 21, subject: text.New("Packet 203 and its link flags", "公共信息包（203）及通信状态"),
			evidence: everyCommon("The flags suit the kind of telegram", "通信状态与报文类型相符"),
			site:     showAll([]probe{normal, baliseDefaultProbe(), leuDefaultProbe()}, wording.packets, wording.links)},
		{number: 22, subject: text.New("Q_SIGNAL_ASPECT of a primary balise", "主应答器的 Q_SIGNAL_ASPECT"),
			evidence: everyOf(schema.Primary), site: showAll(aspectProbes(schema.Primary), wording.aspect)},
		{number: 23, subject: text.New("Q_SIGNAL_ASPECT of an infill balise", "填充应答器的 Q_SIGNAL_ASPECT"),
			evidence: everyOf(schema.Infill), site: showAll(aspectProbes(schema.Infill), wording.aspect)},
		{number: 24, subject: text.New("Announced aspect Q_SIGNAL_ASPECT_PRE", "预告显示"),
			evidence: everyCommon("The announced aspect is the next signal's, or 0", "预告显示与下一架信号机相符，不预告时为 0"),
			site:     showAll(announcedProbes(), wording.aspect, wording.announced)},
		{number: 25, subject: text.New("Distance to the end of authority, D_DIS", "至移动授权终点的距离"),
			evidence: everyCommon("D_DIS agrees with the layout", "D_DIS 与站场布置相符"),
			site:     showAll(distanceProbes(), wording.distance)},
		{number: 26, subject: text.New("Distance to the overlap, D_DIS_OVERLAP", "至保护区段起点的距离"),
			evidence: everyCommon("D_DIS_OVERLAP agrees with the layout", "D_DIS_OVERLAP 与站场布置相符"),
			site:     showAll(overlapDistanceProbes(), wording.overlapDistance)},
		{number: 27, subject: text.New("Switch id, NID_SWITCH", "道岔编号"), evidence: []probe{withSwitches.showing(wording.switchList)}},
		{number: 28, subject: text.New("Number of switches N_SWITCH", "道岔数量"),
			evidence: everyCommon("The switches are those that the authority passes", "道岔列表与移动授权经过的道岔相符"),
			site:     showAll(switchCountProbes(), wording.switchList)},
		{number: 29, subject: text.New("Packet 204, the vendor's", "厂商自定义包（204）"), evidence: []probe{vendorProbe()}},
		{number: 30, subject: text.New("Packets in each kind of telegram", "各类报文包含的信息包"),
			evidence: everyTelegram("The packets suit the kind of telegram", "信息包与报文类型相符"),
			site: append(showAll([]probe{fixedProbe(), normal}, wording.packets),
				showAll([]probe{baliseDefaultProbe(), leuDefaultProbe()}, wording.packets, wording.links)...)},
	}
}
