package frame

import (
	"fmt"

	"cbtcdata/internal/text"
)

// Type is an interface, in its upper half, and a message's type code, which means nothing without it.
type Type uint32

const (
	zc  = Type(ZC) << 16
	ats = Type(ATS) << 16
	ci  = Type(CI) << 16
)

type kind struct {
	of       Type
	key, zh  string
	blank    func() Message // nil for Data
	dataSize int            // of Data
}

const anySize = -1

func blank[M any, P interface {
	*M
	Message
}]() Message {
	return P(new(M))
}

// kinds is tables 3, 17 and 31, with what is sent each cycle first.
var kinds = [...]kind{
	{zc | 0x0201, "authority", "列车控制信息", blank[Authority], 0},
	{zc | 0x0202, "position", "列车位置信息", blank[Position], 0},
	{ats | 0x0201, "clock", "ATS心跳信息", blank[Clock], 0},
	{ats | 0x0202, "ato_status", "ATO状态信息", blank[ATOStatus], 0},
	{ats | 0x0203, "ato_command", "ATO命令信息", blank[ATOCommand], 0},
	{ats | 0x0204, "train", "列车信息", blank[Train], 0},
	{ats | 0x0206, "alarms", "车载设备报警信息", blank[Alarms], 0},
	{ci | 0x0201, "control", "控制信息", blank[Control], 0},
	{ci | 0x0202, "status", "状态信息", blank[Status], 0},
	{zc | 0x0205, "registration_reply", "注册/注销响应", blank[RegistrationReply], 0},
	{zc | 0x0206, "registration", "注册/注销请求", blank[Registration], 0},
	{zc | 0x0207, "dismissal", "ZC主动注销请求", blank[Dismissal], 0},
	{zc | 0x0209, "special_control", "特殊控制报文", blank[SpecialControl], 0},
	{ats | 0x0208, "daily_check", "车载设备日检状态信息", nil, 6},
	{ci | 0x0203, "train_heartbeat", "车载心跳帧", nil, 0},
	{ci | 0x0204, "wayside_heartbeat", "联锁心跳帧", nil, 0},
	{ci | 0x0209, "deregister", "注销请求", nil, 0},
	{ci | 0x020A, "deregister_reply", "注销回复", nil, 0},
	{zc | 0x0208, "train_city", "车载城市自定义帧", nil, anySize},
	{zc | 0x020A, "train_vendor", "车载厂商自定义帧", nil, anySize},
	{zc | 0x020B, "wayside_city", "地面城市自定义帧", nil, anySize},
	{zc | 0x020D, "wayside_vendor", "地面厂商自定义帧", nil, anySize},
	{ats | 0x020A, "train_city", "车载城市自定义帧", nil, anySize},
	{ats | 0x020C, "train_vendor", "车载厂商自定义帧", nil, anySize},
	{ats | 0x0205, "wayside_city", "地面城市自定义帧", nil, anySize},
	{ats | 0x0207, "wayside_vendor", "地面厂商自定义帧", nil, anySize},
	{ci | 0x0205, "train_city", "车载城市自定义帧", nil, anySize},
	{ci | 0x0207, "train_vendor", "车载厂商自定义帧", nil, anySize},
	{ci | 0x0206, "wayside_city", "地面城市自定义帧", nil, anySize},
	{ci | 0x0208, "wayside_vendor", "地面厂商自定义帧", nil, anySize},
}

// Types lists the types that the standard has.
func Types() []Type {
	types := make([]Type, len(kinds))
	for i := range kinds {
		types[i] = kinds[i].of
	}
	return types
}

// kind is the type's index in kinds, or their number if it has none.
func (t Type) kind() int {
	for i := range kinds {
		if kinds[i].of == t {
			return i
		}
	}
	return len(kinds)
}

// Interface is the one on which the type is sent.
func (t Type) Interface() Interface { return Interface(t >> 16) }

// Known reports whether the standard has the type.
func (t Type) Known() bool { return t.kind() < len(kinds) }

// FromTrain tells by the type's parity which side sends it.
func (t Type) FromTrain() bool { return (t&1 == 1) == (t.Interface() == CI) }

// Text is the type's key and its Chinese name. An unknown type has its code for both: "0x0299".
func (t Type) Text() text.Text {
	if i := t.kind(); i < len(kinds) {
		return text.New(kinds[i].key, kinds[i].zh)
	}
	return text.Same(fmt.Sprintf("0x%04X", uint16(t)))
}

// Data is a message with no fields: a heartbeat or the like, a daily check, a project's own, or one that could not be read.
type Data struct {
	Of    Type
	Bytes []byte
}

// Type is Of.
func (m *Data) Type() Type { return m.Of }

func (m *Data) fields(c *coder) {
	size := anySize
	if i := m.Of.kind(); i < len(kinds) && kinds[i].blank == nil {
		size = kinds[i].dataSize
	}
	c.bytes(&m.Bytes, "data", "数据", size)
}
