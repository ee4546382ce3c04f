package emap

import (
	"bytes"
	"fmt"
	"strings"

	"cbtcdata/internal/text"
)

// coder moves along a record, field by field, either reading or writing. Each
// record states its layout once, so what is refused on writing and what is a
// fault on reading cannot drift apart.
type coder struct {
	data    []byte
	at      int
	reading bool
	scope   scope
	trace   *[]placedField // when set, collects every field
	report  func(class Class, field string, offset int, problem text.Text)
	blamed  string // the last field or list at fault in this record: its knock-on faults are dropped
}

// scope is the list or block that the coder is in.
type scope struct {
	name string
	slot int // from 1; 0 outside a list's slots
}

type placedField struct {
	path   string
	offset int
}

func (f placedField) under(path string) bool {
	rest, ok := strings.CutPrefix(f.path, path)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

func (c *coder) path(name string) string {
	path := c.scope.name
	if c.scope.slot > 0 {
		path += fmt.Sprintf("[%d]", c.scope.slot-1)
	}
	if path != "" && name != "" {
		path += "."
	}
	return path + name
}

// take returns the bytes of the next field.
func (c *coder) take(name string, size int) []byte {
	if c.trace != nil {
		*c.trace = append(*c.trace, placedField{c.path(name), c.at})
	}
	c.at += size
	return c.data[c.at-size : c.at]
}

// fault reports a problem that starts so many bytes back.
func (c *coder) fault(class Class, name string, back int, problem text.Text) {
	path := c.path(name)
	if list, _, _ := strings.Cut(path, "["); c.report != nil && list != c.blamed {
		c.blamed = list
		c.report(class, path, c.at-back, problem)
	}
}

type unsigned interface{ ~uint8 | ~uint16 | ~uint32 }

// raw codes a big-endian number of any value.
func raw[T unsigned](c *coder, name string, size int, value *T) {
	field := c.take(name, size)
	if c.reading {
		*value = T(bigEndian(field))
		return
	}
	for i, rest := size-1, uint32(*value); i >= 0; i, rest = i-1, rest>>8 {
		field[i] = byte(rest)
	}
}

func bigEndian(field []byte) uint32 {
	var value uint32
	for _, b := range field {
		value = value<<8 | uint32(b)
	}
	return value
}

func number[T unsigned](c *coder, name string, size int, value *T, low, high T) {
	raw(c, name, size, value)
	if *value < low || *value > high {
		c.fault(Range, name, size, outside(int64(*value), int64(low), int64(high)))
	}
}

func outside(value, low, high int64) text.Text {
	return text.Format("%d is outside %d to %d", "取值 %d 超出 %d～%d 的范围", value, low, high)
}

func enum[T ~uint8](c *coder, name string, value *T, legal codes[T]) {
	raw(c, name, 1, value)
	if _, ok := legal.find(*value); ok {
		return
	}
	names := make([]string, len(legal))
	for i, code := range legal {
		names[i] = fmt.Sprintf("0x%02X (%s)", uint8(code.value), code.name)
	}
	c.fault(Range, name, 1, text.Format("0x%02X is not allowed here, only %s", "此处不能取 0x%02X，只能取 %s", uint8(*value), text.Names(names)))
}

func properties[T ~uint32](c *coder, value *T, names bitNames) {
	raw(c, "properties", 4, value)
	if reserved := uint32(*value) &^ names.mask(); reserved != 0 {
		c.fault(Range, "properties", 4, text.Format("the reserved bits 0x%X are set", "保留位 0x%X 被置位", reserved))
	}
}

var flagCodes = codes[uint8]{{0, "no"}, {0x55, "yes"}}

func (c *coder) flag(name string, set *bool) {
	var value uint8
	if *set {
		value = 0x55
	}
	enum(c, name, &value, flagCodes)
	if c.reading {
		*set = value != 0
	}
}

func (c *coder) id(name string, id *uint32)     { number(c, name, 4, id, 1, 0xFFFFFFFF) }
func (c *coder) line(name string, id *LineID)   { number(c, name, 1, id, 1, MaxLineID) }
func (c *coder) offset(name string, offset *Cm) { number(c, name, 4, offset, 0, maxCm) }

// fixed codes bytes that have only one right value.
func (c *coder) fixed(name string, want []byte) {
	field := c.take(name, len(want))
	if !c.reading {
		copy(field, want)
	} else if !bytes.Equal(field, want) {
		c.unused(name, field, want)
	}
}

// unused reports the first byte of the field just taken that is not the filler.
func (c *coder) unused(name string, field, want []byte) {
	for i := range want {
		if field[i] != want[i] {
			c.fault(Filler, name, len(field)-i, text.Format(
				"an unused byte is 0x%02X, and should be 0x%02X", "未使用的字节为 0x%02X，应为 0x%02X", field[i], want[i]))
			return
		}
	}
}

// slots is a row of equal slots, as it is when none is used.
type slots struct {
	count int
	empty []byte
}

func newSlots(count int, filler ...byte) slots { return slots{count, bytes.Repeat(filler, count)} }

func (s slots) size() int { return len(s.empty) / s.count }

// counted codes the count in front of a list. On reading it makes the list.
func counted[T any](c *coder, name string, list *[]T, least, most int) {
	field := c.take(name, 1)
	n := len(*list)
	if c.reading {
		n = int(field[0])
	} else {
		field[0] = byte(n)
	}
	if n < least || n > most {
		c.fault(Count, name, 1, badCount(n, least, most))
	} else if c.reading {
		resize(list, n)
	}
}

// uncounted does the same for a list that has no count and ends at its first empty slot.
func uncounted[T any](c *coder, name string, list *[]T, row slots) {
	if !c.reading {
		if len(*list) > row.count {
			c.fault(Count, name, 0, badCount(len(*list), 0, row.count))
		}
		return
	}
	n, size := 0, row.size()
	for n < row.count && !bytes.HasPrefix(c.data[c.at+n*size:], row.empty[:size]) {
		n++
	}
	resize(list, n)
}

func badCount(n, least, most int) text.Text {
	return text.Format("the count is %d, outside %d to %d", "数量为 %d，超出 %d～%d 的范围", n, least, most)
}

// fill codes a list's items, then the filler in the slots that are left.
func fill[T any](c *coder, name string, list []T, row slots, item func(*coder, *T)) {
	outer, used := c.scope, min(len(list), row.count)
	for i := range used {
		c.scope = scope{name, i + 1}
		item(c, &list[i])
	}
	c.scope = outer
	c.fixed(name, row.empty[used*row.size():])
}

func countedList[T any](c *coder, name string, list *[]T, row slots, item func(*coder, *T)) {
	counted(c, name, list, 0, row.count)
	fill(c, name, *list, row, item)
}

func uncountedList[T any](c *coder, name string, list *[]T, row slots, item func(*coder, *T)) {
	uncounted(c, name, list, row)
	fill(c, name, *list, row, item)
}
