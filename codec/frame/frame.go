// Package frame turns the train–wayside frames of T/CAMET 04011.2 into typed messages and back.
// It knows no line: it checks that lengths add up and that values are legal.
//
// Each message's layout is its fields method, which reads, writes and lists it.
// A field holds the value that is sent, so "not known" is [Default], [NoID] or the like.
package frame

import "encoding/binary"

const (
	// HeaderBytes is the size of an empty frame.
	HeaderBytes = 31
	// MaxBytes is the size of the largest legal frame.
	MaxBytes = 1000
	// StandardVersion is the protocol version of the 2018 text.
	StandardVersion = 20

	messageHeaderBytes = 6
)

// Interface is the kind of controller that a train talks to.
type Interface uint16

// The interfaces, tables 1, 15 and 29.
const (
	ZC  Interface = 0x0102
	ATS Interface = 0x0204
	CI  Interface = 0x0206
)

// String is "zc", "ats" or "ci", and empty for any other code.
func (i Interface) String() string {
	switch i {
	case ZC:
		return "zc"
	case ATS:
		return "ats"
	case CI:
		return "ci"
	}
	return ""
}

// Header starts every frame.
type Header struct {
	Interface      Interface
	Source, Target uint32
	CheckWord      uint32 // the controller's, in both directions
	Seq            uint32 // the sender's cycle number
	PeriodMs       uint16
	PeerSeq        uint32 // Seq of the last frame received, or NoCount
	SeqAtReceipt   uint32
	Version        uint8
}

func (h *Header) fields(c *coder) {
	number(c, &h.Interface, "interface", "接口信息类型", &anyNumber)
	number(c, &h.Source, "source", "源ID", &anyNumber)
	number(c, &h.Target, "target", "目的ID", &anyNumber)
	number(c, &h.CheckWord, "check_word", "数据版本校验信息", &anyNumber)
	number(c, &h.Seq, "seq", "本方消息序列号", &count)
	number(c, &h.PeriodMs, "period_ms", "通信周期", &period)
	number(c, &h.PeerSeq, "peer_seq", "对方消息序列号", &countOrDefault)
	number(c, &h.SeqAtReceipt, "seq_at_receipt", "收到上一条消息时本方序列号", &countOrDefault)
	number(c, &h.Version, "version", "协议版本号", &anyNumber)
}

// Frame is a header and its messages.
type Frame struct {
	Header
	Messages []Message
	Faults   []Fault // set by decoding
}

// Message is a pointer to one of this package's message types.
type Message interface {
	Type() Type
	fields(*coder)
}

// Decoder reads frames into memory that it uses again, so that it soon allocates nothing.
type Decoder struct {
	version uint8
	frame   Frame
	coder   coder
	spare   [len(kinds) + 1][]Message // the last are for unknown types
	used    [len(kinds) + 1]uint16
}

// NewDecoder makes a decoder for projects whose frames carry this version, as a rule [StandardVersion].
func NewDecoder(version uint8) *Decoder { return &Decoder{version: version} }

// Decode reads one frame. The result is good until the next call, and may share memory with data.
// A frame of another version, or whose lengths do not add up, has no messages.
// A message whose body does not fit its layout comes as [Data].
func (d *Decoder) Decode(data []byte) *Frame {
	f, c := &d.frame, &d.coder
	f.Messages, d.used = f.Messages[:0], [len(d.used)]uint16{}
	c.reading, c.faults, c.message, c.of = true, c.faults[:0], -1, 0
	c.start(data)
	f.fields(c)
	switch {
	case len(data) < HeaderBytes:
		c.only(Fault{Class: Length, Got: uint32(len(data)), Want: HeaderBytes})
	case f.Version != d.version:
		c.only(Fault{Class: Version, Key: "version", Got: uint32(f.Version), Want: uint32(d.version)})
	case f.Interface.String() == "":
		c.only(Fault{Class: Value, Key: "interface", Got: uint32(f.Interface)})
	case declaredBytes(data) != len(data):
		c.only(Fault{Class: Length, Got: uint32(len(data)), Want: uint32(declaredBytes(data))})
	case !messagesAddUp(data[HeaderBytes:]):
		c.only(Fault{Class: Length, Key: "messages", Got: uint32(len(data) - HeaderBytes)})
	default:
		c.checkSize(len(data))
		for rest := data[HeaderBytes:]; len(rest) > 0; rest = rest[messageBytes(rest):] {
			f.Messages = append(f.Messages, d.message(rest[:messageBytes(rest)]))
		}
	}
	f.Faults = c.faults
	return f
}

func (d *Decoder) message(data []byte) Message {
	c, of := &d.coder, Type(d.frame.Interface)<<16|Type(binary.BigEndian.Uint16(data[2:]))
	c.message, c.of = len(d.frame.Messages), of
	kind, body := of.kind(), data[messageHeaderBytes:]
	if kind == len(kinds) {
		c.fault(UnknownType, "type", uint32(uint16(of)))
	}
	if reserved := binary.BigEndian.Uint16(data[4:]); reserved != 0 {
		c.fault(Reserved, "", uint32(reserved))
	}
	m, before := d.blank(kind, of), len(c.faults)
	c.start(body)
	m.fields(c)
	if c.at == len(body) && !c.misfit {
		return m
	}
	// What was read out of step says nothing.
	c.faults = c.faults[:before]
	c.fault(Length, "", uint32(len(body)))
	raw := d.blank(len(kinds), of).(*Data)
	raw.Bytes = body
	return raw
}

func (d *Decoder) blank(kind int, of Type) Message {
	if int(d.used[kind]) == len(d.spare[kind]) {
		var m Message = &Data{}
		if kind < len(kinds) && kinds[kind].blank != nil {
			m = kinds[kind].blank()
		}
		d.spare[kind] = append(d.spare[kind], m)
	}
	m := d.spare[kind][d.used[kind]]
	d.used[kind]++
	if raw, ok := m.(*Data); ok {
		raw.Of = of
	}
	return m
}

// Encode writes a frame as it stands, and returns the faults in its values and size, for a test bench may want them sent.
func Encode(f *Frame) ([]byte, []Fault) {
	c := &coder{message: -1}
	f.fields(c)
	whole := c.openLength()
	for i, m := range f.Messages {
		c.message, c.of = i, m.Type()
		if c.of.Interface() != f.Interface || c.of.kind() == len(kinds) {
			c.fault(UnknownType, "type", uint32(uint16(c.of)))
		}
		length := c.openLength()
		c.move(uint32(uint16(c.of))<<16, 4)
		m.fields(c)
		c.closeLength(length)
	}
	c.closeLength(whole)
	c.message, c.of = -1, 0
	c.checkSize(len(c.data))
	return c.data, c.faults
}

// Starts reports whether data begins with the code of an interface.
func Starts(data []byte) bool {
	return len(data) >= 2 && (data[0] == 1 && data[1] == 2 || data[0] == 2 && (data[1] == 4 || data[1] == 6))
}

// Measure looks for a frame at the start of data, which may run on or be cut short, as under an unknown wrapping.
// It returns 0 unless there is a likely header whose lengths add up. A size past the end of data means that more is needed to tell.
func Measure(data []byte, version uint8) (size int) {
	if !Starts(data) {
		return 0
	}
	if len(data) < HeaderBytes {
		return HeaderBytes
	}
	word := func(at int) uint32 { return binary.BigEndian.Uint32(data[at:]) }
	source, target, seq := word(2), word(6), word(14)
	if size = declaredBytes(data); source == 0 || target == 0 || size > 2*MaxBytes {
		return 0
	}
	switch {
	case size == HeaderBytes: // it has no lengths to tell it from chance bytes
		if data[HeaderBytes-3] != version || seq < count.least || seq > count.most {
			return 0
		}
	case len(data) > HeaderBytes+2 && data[HeaderBytes+2] != 0x02 && data[HeaderBytes-3] != version: // every standard type starts so
		return 0
	case size <= len(data) && !messagesAddUp(data[HeaderBytes:size]):
		return 0
	}
	return size
}

func declaredBytes(data []byte) int {
	return HeaderBytes + int(binary.BigEndian.Uint16(data[HeaderBytes-2:]))
}

func messageBytes(data []byte) int { return 2 + int(binary.BigEndian.Uint16(data)) }

func messagesAddUp(data []byte) bool {
	for len(data) >= messageHeaderBytes {
		size := messageBytes(data)
		if size < messageHeaderBytes || size > len(data) {
			return false
		}
		data = data[size:]
	}
	return len(data) == 0
}
