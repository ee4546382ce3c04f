package frame

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"cbtcdata/internal/text"
)

// coder runs a layout in one of three ways: it reads, or writes, or writes and lists the fields.
type coder struct {
	reading, listing bool

	data   []byte
	at     int  // past the end of data once too much was read
	misfit bool // a length within the body is wrong

	faults  []Fault
	message int
	of      Type
	inList  string

	fields []Field
}

func (c *coder) start(data []byte) { c.data, c.at, c.misfit = data, 0, false }

func (c *coder) fault(class Class, key string, got uint32) {
	if c.inList != "" {
		key = c.inList
	}
	c.faults = append(c.faults, Fault{Class: class, Message: c.message, Type: c.of, Key: key, Got: got})
}

// only reports a fault of the whole frame, in place of all others.
func (c *coder) only(fault Fault) {
	fault.Message = -1
	c.faults = append(c.faults[:0], fault)
}

func (c *coder) checkSize(size int) {
	if size > MaxBytes {
		c.faults = append(c.faults, Fault{Class: Length, Message: -1, Key: "size", Got: uint32(size), Want: MaxBytes})
	}
}

// move writes a value of 1, 2 or 4 bytes, or reads one in its place.
func (c *coder) move(value uint32, size int) uint32 {
	if !c.reading {
		for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
			c.data = append(c.data, byte(value>>shift))
		}
		c.at += size
		return value
	}
	at := c.at
	switch c.at += size; {
	case c.at > len(c.data):
		return 0
	case size == 1:
		return uint32(c.data[at])
	case size == 2:
		return uint32(binary.BigEndian.Uint16(c.data[at:]))
	}
	return binary.BigEndian.Uint32(c.data[at:])
}

// The functions for fields run some forty times a frame, so each first tries to read a legal value and leave.

// number is a field as wide as its type.
func number[T ~uint8 | ~uint16 | ~uint32](c *coder, field *T, key, zh string, legal *numbers) {
	size := int(unsafe.Sizeof(*field))
	if c.reading && c.at+4 <= len(c.data) {
		if value := binary.BigEndian.Uint32(c.data[c.at:]) >> (32 - 8*size); legal.allow(value) {
			*field, c.at = T(value), c.at+size
			return
		}
	}
	if value := c.number(uint32(*field), size, key, zh, legal); c.reading {
		*field = T(value)
	}
}

func (c *coder) number(value uint32, size int, key, zh string, legal *numbers) uint32 {
	if value = c.move(value, size); !legal.allow(value) {
		c.fault(Value, key, value)
	}
	if c.listing {
		c.list(key, zh, Field{
			Kind: NumberField, Number: value, Unit: legal.unit, Names: legal.names, Default: legal.hasDefault && value == legal.unknown, Illegal: !legal.allow(value),
		})
	}
	return value
}

func code[T ~uint8](c *coder, field *T, key, zh string, legal *meanings) {
	if c.reading && c.at < len(c.data) {
		value, all := c.data[c.at], *legal
		for i := range all {
			if all[i].value == value {
				*field = T(value)
				c.at++
				return
			}
		}
	}
	if value := c.code(uint8(*field), key, zh, legal); c.reading {
		*field = T(value)
	}
}

func (c *coder) code(value uint8, key, zh string, legal *meanings) uint8 {
	value = uint8(c.move(uint32(value), 1))
	for _, m := range *legal {
		if m.value == value {
			c.list(key, zh, Field{Kind: WordField, Number: uint32(value), Word: text.New(m.key, m.zh), Default: m.key == ""})
			return value
		}
	}
	c.fault(Value, key, uint32(value))
	c.list(key, zh, Field{Kind: WordField, Number: uint32(value), Illegal: true})
	return value
}

const (
	required  = false
	orDefault = true
)

func (c *coder) place(field *Place, key, zh string, mayBeDefault bool) {
	if c.reading && c.at+8 <= len(c.data) {
		*field = Place{binary.BigEndian.Uint32(c.data[c.at:]), binary.BigEndian.Uint32(c.data[c.at+4:])}
		if c.at += 8; field.Given() {
			return
		}
	} else {
		c.move(field.Section, 4)
		c.move(field.OffsetCm, 4)
	}
	unknown, illegal := *field == Place{NoID, NoOffset}, false
	switch {
	case field.Given():
	case !unknown:
		c.fault(Defaults, key, field.Section)
		illegal = true
	case !mayBeDefault:
		c.fault(Value, key, NoID)
		illegal = true
	}
	if c.listing {
		c.list(key, zh, Field{Kind: PlaceField, Place: *field, Default: unknown && !illegal, Illegal: illegal})
	}
}

func (c *coder) label(field *Label, key, zh string) {
	value := c.move(uint32(*field), 4)
	if c.reading {
		*field = Label(value)
	}
	unknown, illegal := value == most32, false
	for shift := 0; shift < 32 && !unknown; shift += 8 {
		illegal = illegal || byte(value>>shift) > 0x7F
	}
	if illegal {
		c.fault(Value, key, value)
	}
	if c.listing {
		c.list(key, zh, Field{Kind: LabelField, Number: value, Word: text.Same(field.String()), Default: unknown, Illegal: illegal})
	}
}

func (c *coder) bytes(field *[]byte, key, zh string, size int) {
	switch {
	case c.reading && size == anySize:
		*field, c.at = c.data[c.at:], len(c.data)
	case c.reading:
		if c.at += size; c.at <= len(c.data) {
			*field = c.data[c.at-size : c.at]
		}
	default:
		if size != anySize && len(*field) != size {
			c.fault(Length, "", uint32(len(*field)))
		}
		c.data, c.at = append(c.data, *field...), c.at+len(*field)
	}
	if c.listing && size != 0 {
		c.list(key, zh, Field{Kind: BytesField, Bytes: *field})
	}
}

func (c *coder) reserved(size int) {
	if value := c.move(0, size); value != 0 {
		c.fault(Reserved, "", value)
	}
}

// length is a field that counts the bytes from itself to its closeLength.
type length struct{ from, stated int }

func (c *coder) openLength() length {
	stated := int(c.move(0, 2))
	return length{c.at, stated}
}

func (c *coder) closeLength(l length) {
	if c.reading {
		c.misfit = c.misfit || l.stated != c.at-l.from
	} else {
		binary.BigEndian.PutUint16(c.data[l.from-2:], uint16(c.at-l.from))
	}
}

// counts is the size of a list's count, and its legal values.
type counts struct{ bytes, least, most int }

func list[T any](c *coder, field *[]T, key, zh string, legal counts, item func(*T, *coder)) {
	n := int(c.move(uint32(len(*field)), legal.bytes))
	illegal := n < legal.least || n > legal.most
	if illegal {
		c.fault(Value, key, uint32(n))
	}
	if c.reading {
		n = min(n, len(c.data)+1) // enough to run past the end
		*field = slices.Grow((*field)[:0], n)[:n]
	}
	c.inList = key
	if !c.listing {
		for i := range *field {
			item(&(*field)[i], c)
		}
	} else {
		outer, items := c.fields, make([][]Field, n)
		for i := range *field {
			c.fields = nil
			item(&(*field)[i], c)
			items[i] = c.fields
		}
		c.fields = outer
		c.list(key, zh, Field{Kind: ListField, Items: items, Illegal: illegal})
	}
	c.inList = ""
}

func (c *coder) list(key, zh string, field Field) {
	if c.listing {
		field.Name = text.New(key, zh)
		c.fields = append(c.fields, field)
	}
}
