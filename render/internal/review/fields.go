package review

import (
	"strconv"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// field is a run of bits in a layout that many telegrams share.
type field struct {
	Name    string `json:"name"`
	Caption textID `json:"caption"`
	First   int    `json:"first"`
	Width   int    `json:"width"`
	Group   textID `json:"group"`
	Opaque  bool   `json:"opaque,omitempty"` // its bits are not a number
}

// valueMeanings says what each value that a field takes stands for.
type valueMeanings map[uint32]textID

var captions = map[string]text.Text{
	"Q_UPDOWN":            text.New("direction of transmission", "信息传送方向"),
	"M_VERSION":           text.New("language version", "语言版本"),
	"Q_MEDIA":             text.New("medium", "传输媒介"),
	"N_PIG":               text.New("position in the group", "组内位置"),
	"N_TOTAL":             text.New("balises in the group", "组内应答器数量"),
	"M_DUP":               text.New("duplicate", "与相邻应答器的关系"),
	"M_MCOUNT":            text.New("telegram counter", "报文计数器"),
	"NID_L":               text.New("line", "线路编号"),
	"NID_BG":              text.New("balise", "应答器编号"),
	"Q_LINK":              text.New("linking", "链接关系"),
	"NID_PACKET":          text.New("packet id", "信息包标识"),
	"Q_DIR":               text.New("valid direction", "验证方向"),
	"L_PACKET":            text.New("packet length in bits", "信息包位数"),
	"NID_XUSER":           text.New("user packet id", "子信息包标识"),
	"M_EDITION":           text.New("map edition", "地图版本信息"),
	"Q_SIGNAL_ASPECT":     text.New("signal aspect", "信号机显示状态"),
	"Q_SIGNAL_ASPECT_PRE": text.New("announced aspect", "预告信号机显示状态"),
	"C_CI_LEU":            text.New("1: the LEU has lost the interlocking", "1：LEU 与联锁通信中断"),
	"C_LEU_BALISE":        text.New("1: the balise has lost its LEU", "1：应答器与 LEU 通信中断"),
	"D_DIS":               text.New("to the end of authority", "至移动授权终点的距离"),
	"D_DIS_OVERLAP":       text.New("to the start of the overlap", "至保护区段起点的距离"),
	"N_SWITCH":            text.New("number of switches", "道岔数量"),
	"NID_SWITCH":          text.New("switch", "道岔编号"),
	"S_SWITCH_STATE":      text.New("switch position", "道岔状态"),
	"NID_PROVIDER":        text.New("vendor", "厂商编号"),
	"NID_CITY":            text.New("city", "城市编号"),
	"D_RESERVED":          text.New("vendor's own bits", "厂商自定义信息"),
	"D_CITY":              text.New("city's own bits", "城市自定义信息"),
	telegram.Fill:         text.New("fill", "填充位"),
	telegram.Unread:       text.New("could not be read", "无法解析"),
}

// layout returns one id for all telegrams whose fields lie alike, and notes what their values mean.
func (g *gatherer) layout(fields []telegram.Field) int {
	identity := make([]byte, 0, 1024)
	for _, f := range fields {
		identity = strconv.AppendInt(append(identity, f.Name...), int64(f.Width)<<16|int64(f.Packet), 10)
		g.noteMeaning(f)
	}
	id, known := g.layouts[string(identity)]
	if known {
		return id
	}
	layout := make([]field, len(fields))
	for i, f := range fields {
		opaque := f.Name == telegram.Fill || f.Name == telegram.Unread || f.Name == "D_RESERVED" || f.Name == "D_CITY"
		layout[i] = field{f.Name, g.text(captions[f.Name]), f.First, f.Width, g.text(group(f)), opaque}
	}
	g.layouts[string(identity)] = len(g.data.Layouts)
	g.data.Layouts = append(g.data.Layouts, layout)
	return len(g.data.Layouts) - 1
}

func group(f telegram.Field) text.Text {
	switch {
	case f.Packet != 0:
		return text.Format("Packet %d", "%d 包", f.Packet)
	case f.Name == telegram.Fill || f.Name == telegram.Unread:
		return text.New("After the packets", "信息包之后")
	}
	return text.New("Header", "帧头")
}

func (g *gatherer) noteMeaning(f telegram.Field) {
	if _, known := g.data.Meanings[f.Name][f.Value]; known {
		return
	}
	if meaning := g.meaning(f); !meaning.IsZero() {
		if g.data.Meanings[f.Name] == nil {
			g.data.Meanings[f.Name] = valueMeanings{}
		}
		g.data.Meanings[f.Name][f.Value] = g.text(meaning)
	}
}

func (g *gatherer) meaning(f telegram.Field) text.Text {
	switch f.Name {
	case "Q_DIR":
		return telegram.QDir(f.Value).Text()
	case "Q_SIGNAL_ASPECT", "Q_SIGNAL_ASPECT_PRE":
		return telegram.Aspect(f.Value).Text()
	case "D_DIS", "D_DIS_OVERLAP":
		return text.Same(schema.Cm(f.Value).String())
	case "S_SWITCH_STATE":
		return telegram.SwitchState(f.Value).Text()
	case "NID_SWITCH":
		if s := g.switches[f.Value]; s != nil {
			return text.Same(s.Name)
		}
		return text.New("no switch of this line", "本线路无此道岔")
	}
	return text.Text{}
}
