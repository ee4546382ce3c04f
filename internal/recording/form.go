package recording

import (
	"slices"
	"strings"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// FormRules are those that need no line.
func FormRules() []*rule.Rule {
	return []*rule.Rule{rule.RecordingDamaged, rule.FrameLength, rule.FrameVersion, rule.FrameType, rule.FrameValue, rule.FrameDefaults}
}

// SentByTrain tells who sent a frame by its first message of a known type. It is not known for a frame with none.
func SentByTrain(f *frame.Frame) (byTrain, known bool) {
	for _, m := range f.Messages {
		if m.Type().Known() {
			return m.Type().FromTrain(), true
		}
	}
	return false, false
}

// Faults notes what decoding found wrong with a frame.
func (t *Tally) Faults(recorded *Frame, f *frame.Frame) {
	for _, fault := range f.Faults {
		d := Datum{What: fault.Key, A: uint32(fault.Type)}
		switch fault.Class {
		case frame.Length:
			d.Rule = rule.FrameLength
		case frame.Version:
			d.Rule, d.B = rule.FrameVersion, fault.Got
		case frame.UnknownType:
			d.Rule = rule.FrameType
		case frame.Value:
			d.Rule = rule.FrameValue
		case frame.Reserved:
			d.Rule = rule.FrameValueWarning
		case frame.Defaults:
			d.Rule = rule.FrameDefaults
		}
		if seen, isNew := t.Note(recorded, d); isNew {
			seen.Message = describeFault(f, fault)
		}
	}
}

// Sides notes the messages that the frame's sender should not send, and a cycle that it should not have.
func (t *Tally) Sides(recorded *Frame, f *frame.Frame, byTrain bool) {
	for _, m := range f.Messages {
		if of := m.Type(); of.FromTrain() != byTrain && of.Known() {
			if seen, isNew := t.Note(recorded, Datum{Rule: rule.FrameType, What: "side", A: uint32(of)}); isNew {
				sender := text.New("the wayside", "地面设备")
				if byTrain {
					sender = text.New("the train", "列车")
				}
				seen.Message = text.Format("%s comes from %s, but is the other side's to send. It was not checked.", "%s 由%s发出，但应由对方发送，未作检查。",
					messageName(of).Capitalised(), sender)
			}
		}
	}
	// Table 29 has 300 ms, and T/CAMET 04012.1 has 200.
	const shortest, longest = 200, 1000
	if byTrain && f.Interface == frame.CI && (f.PeriodMs < shortest || f.PeriodMs > longest) {
		if seen, isNew := t.Note(recorded, Datum{Rule: rule.FrameValueWarning, What: "period_ms"}); isNew {
			seen.Message = text.Format("A train's period_ms to a CI is %d, outside %d–%d ms.", "列车对 CI 的通信周期为 %d ms，不在 %d–%d ms 范围内。",
				f.PeriodMs, shortest, longest)
		}
	}
}

func messageName(of frame.Type) text.Text {
	if of == 0 {
		return text.New("the header", "帧头")
	}
	return text.Format("the %s message %s", "%s 接口的%s", strings.ToUpper(of.Interface().String()), of.Text())
}

func describeFault(f *frame.Frame, fault frame.Fault) text.Text {
	message := messageName(fault.Type)
	switch fault.Class {
	case frame.Length:
		return describeLength(fault)
	case frame.Version:
		return text.Format("The protocol version is %d, not %d, so the messages were not read. If the layouts are the standard's, set the profile's frame_version.",
			"协议版本号为 %d 而不是 %d，因此未解析信息包。若报文格式与标准相同，请在工程约定中填写 frame_version。", fault.Got, fault.Want)
	case frame.UnknownType:
		return text.Format("%s is of no type that the standard has. It was not checked.", "%s 不是标准定义的信息包类型，未作检查。", message.Capitalised())
	case frame.Reserved:
		return text.Format("Reserved bytes of %s are 0x%02X, not zero.", "%s的预留字节为 0x%02X，不为零。", message, fault.Got)
	}
	field := faultyField(f, fault)
	name := text.New(fault.Key, field.Name.Zh+"（"+fault.Key+"）")
	switch {
	case fault.Class == frame.Value && field.Kind == frame.PlaceField:
		return text.Format("In %s, %s is default, which it may not be.", "%s中的%s为默认值，该字段不允许取默认值。", message, name)
	case fault.Class == frame.Value && field.Kind == frame.ListField && field.Illegal:
		return text.Format("In %s, %s has %d entries, which is illegal.", "%s中的%s有 %d 项，数量非法。", message, name, len(field.Items))
	case fault.Class == frame.Value:
		return text.Format("In %s, %s has the illegal value %d (0x%02[3]X).", "%s中的%s取值 %d（0x%02[3]X）非法。", message, name, fault.Got)
	case fault.Key == "direction":
		return text.Format("In %s, only some of direction and the envelope's four places are default.",
			"%s中，运行方向和安全包络的四个位置只有一部分为默认值。", message)
	case fault.Key == "guarantee":
		return text.Format("In %s, a train that is not located answers a stop guarantee.", "%s中，列车未定位，停车保证字段却不是默认值。", message)
	}
	return text.Format("In %s, %s has a section or an offset that is default, but not both.", "%s中的%s，区段和偏移量只有一个为默认值。", message, name)
}

func describeLength(fault frame.Fault) text.Text {
	switch {
	case fault.Message >= 0:
		return text.Format("%s has a body of %d bytes, which does not fit its layout and the lengths in it.",
			"%s的内容有 %d 字节，与其格式或其中的长度字段不符。", messageName(fault.Type).Capitalised(), fault.Got)
	case fault.Key == "messages":
		return text.Format("The lengths of a frame's messages do not add up to its %d bytes of data.",
			"帧内各信息包的长度之和与应用层数据长度（%d 字节）不符。", fault.Got)
	case fault.Key == "size":
		return text.Format("A frame has %d bytes; the most is %d.", "帧长 %d 字节，超过 %d 字节的上限。", fault.Got, fault.Want)
	}
	return text.Format("A frame has %d bytes, but its header calls for %d.", "帧长 %d 字节，而按帧头应为 %d 字节。", fault.Got, fault.Want)
}

func faultyField(f *frame.Frame, fault frame.Fault) frame.Field {
	fields := f.Fields(nil)
	if fault.Message >= 0 {
		fields = frame.Fields(nil, f.Messages[fault.Message])
	}
	if i := slices.IndexFunc(fields, func(field frame.Field) bool { return field.Name.En == fault.Key }); i >= 0 {
		return fields[i]
	}
	return frame.Field{}
}
