package describe

import (
	"strings"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// glossary puts the values of one telegram into words.
type glossary struct {
	lang     text.Lang
	decoded  *telegram.Decoded
	switches map[uint16]string // names by NID_SWITCH
	reading  *verify.Reading   // nil without a line
}

// balise is the line's balise that the header names, or nil.
func (g *glossary) balise() *schema.Balise {
	if g.reading == nil {
		return nil
	}
	b, sent := g.reading.State.Balise, &g.decoded.Telegram
	if b == nil || b.ID != sent.Balise || b.LineID != sent.Line {
		return nil
	}
	return b
}

func (g *glossary) title() text.Text {
	sent := &g.decoded.Telegram
	plain := text.Format("balise %d of line %d, %s", "%[2]d 号线应答器 %[1]d，%[3]s", sent.Balise, sent.Line, verify.KindOf(*sent).Text())
	switch {
	case g.reading == nil:
		return plain
	case g.balise() == nil:
		return text.Format("%s; it is no telegram of this line", "%s；不是本线路的报文", plain)
	case !g.reading.Right:
		return text.Format("%s; NOT as the line has it, and closest to %s. Run verify to see why", "%s；与线路数据不符，最接近 %s。请用 verify 查看原因", plain, g.reading.State.Text())
	}
	return g.reading.State.Text()
}

// constants are the fields that have one legal value, T/CAMET 04011.1 tables 1 and 2.
var constants = map[string]struct {
	value   uint32
	meaning text.Text
}{
	"Q_UPDOWN":   {1, text.New("track to train", "地对车")},
	"M_VERSION":  {0b0010000, text.New("version 1.0", "版本 1.0")},
	"Q_MEDIA":    {0, text.New("balise", "应答器")},
	"N_PIG":      {0, text.New("first in its group", "组内第 1 个")},
	"N_TOTAL":    {0, text.New("a group of one", "组内共 1 个")},
	"M_DUP":      {0, text.New("not a duplicate", "不与相邻应答器重复")},
	"Q_LINK":     {0, text.New("not linked", "不被链接")},
	"NID_PACKET": {44, text.New("packet of user data", "用户信息包")},
}

var packets = map[uint32]text.Text{
	uint32(telegram.EditionPacket): text.New("map edition", "地图版本信息包"),
	uint32(telegram.CommonPacket):  text.New("aspect and authority", "公共信息包"),
	uint32(telegram.VendorPacket):  text.New("vendor's packet", "厂商自定义包"),
	uint32(telegram.CityPacket):    text.New("city's packet", "城市自定义包"),
}

func isNumber(f *telegram.Field) bool {
	return f.Name != telegram.Fill && f.Name != telegram.Unread && f.Name != "D_RESERVED" && f.Name != "D_CITY"
}

// meaning explains field i, whose bits are given as 0 and 1.
func (g *glossary) meaning(i int, bits string) text.Text {
	f := &g.decoded.Fields[i]
	if constant, ok := constants[f.Name]; ok {
		if f.Value != constant.value {
			return text.Format("should be %d", "应为 %d", constant.value)
		}
		return constant.meaning
	}
	if !isNumber(f) {
		return freeBits(f.Name, bits)
	}
	switch f.Name {
	case "M_MCOUNT":
		return counter(uint8(f.Value))
	case "NID_L":
		return text.Format("line %d", "%d 号线", f.Value)
	case "NID_BG":
		if b := g.balise(); b != nil {
			return text.Same(b.Name)
		}
		return text.Format("balise %d", "应答器 %d", f.Value)
	case "Q_DIR":
		return telegram.QDir(f.Value).Text()
	case "L_PACKET":
		return text.Format("%d bits", "%d 位", f.Value)
	case "NID_XUSER":
		return packets[f.Value]
	case "M_EDITION":
		return text.Format("map edition 0x%04X", "地图版本 0x%04X", f.Value)
	case "NID_PROVIDER":
		return text.Format("vendor %d", "厂商 %d", f.Value)
	case "NID_CITY":
		return text.Format("city %d", "城市 %d", f.Value)
	}
	return g.commonMeaning(i)
}

// commonMeaning explains a field of packet 203.
func (g *glossary) commonMeaning(i int) text.Text {
	f := &g.decoded.Fields[i]
	switch f.Name {
	case "Q_SIGNAL_ASPECT", "Q_SIGNAL_ASPECT_PRE":
		return telegram.Aspect(f.Value).Text()
	case "C_CI_LEU":
		return either(f.Value == 1, text.New("the LEU has lost the interlocking", "LEU 与联锁通信中断"), text.New("the LEU hears the interlocking", "LEU 与联锁通信正常"))
	case "C_LEU_BALISE":
		return either(f.Value == 1, text.New("the balise has lost its LEU", "应答器与 LEU 通信中断"), text.New("the balise hears its LEU", "应答器与 LEU 通信正常"))
	case "D_DIS":
		return either(f.Value == 0, text.New("no authority", "无移动授权"), text.Format("%s to the end of authority", "至移动授权终点 %s", schema.Cm(f.Value)))
	case "D_DIS_OVERLAP":
		return either(f.Value == 0, text.New("no overlap", "无保护区段"), text.Format("%s to the start of the overlap", "至保护区段起点 %s", schema.Cm(f.Value)))
	case "N_SWITCH":
		return either(f.Value == 1, text.New("1 switch", "1 组道岔"), text.Format("%d switches", "%d 组道岔", f.Value))
	case "NID_SWITCH":
		return g.switchName(f.Value)
	case "S_SWITCH_STATE":
		return text.Format("%s %s", "%s %s", g.switchName(g.decoded.Fields[i-1].Value), telegram.SwitchState(f.Value).Text())
	}
	return text.Text{}
}

func (g *glossary) switchName(id uint32) text.Text {
	if name, ok := g.switches[uint16(id)]; ok {
		return text.Same(name)
	}
	return text.Format("switch %d", "道岔 %d", id)
}

func counter(count uint8) text.Text {
	switch {
	case count == telegram.MCountFixed:
		return text.New("fixed telegram, or not counted", "固定报文，或不计数")
	case count == telegram.MCountBaliseDefault:
		return text.New("balise default", "应答器默认报文")
	case count == telegram.MCountLEUDefault:
		return text.New("LEU default", "LEU默认报文")
	case count > telegram.MCountBaliseDefault:
		return text.New("never used", "禁用值")
	}
	return text.Format("telegram %d", "第 %d 条报文", count)
}

func freeBits(name, bits string) text.Text {
	switch {
	case name == telegram.Unread:
		return text.Format("%d bits that a fault leaves unread", "因格式错误而无法解读的 %d 位", len(bits))
	case name == telegram.Fill && strings.Contains(bits, "0"):
		return text.Format("%d bits of fill, which should all be ones", "%d 位填充，应全为 1", len(bits))
	case name == telegram.Fill:
		return text.Format("%d ones", "%d 个 1", len(bits))
	}
	return text.Format("%d free bits, hex %s", "%d 位自定义数据，十六进制 %s", len(bits), delivery.HexOfBits(bits))
}

func either(first bool, a, b text.Text) text.Text {
	if first {
		return a
	}
	return b
}
