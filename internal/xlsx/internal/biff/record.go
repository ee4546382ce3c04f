package biff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
)

// The types of record that are read (2.3).
const (
	recordFormula     = 0x0006
	recordEOF         = 0x000A
	recordCalcMode    = 0x000D
	recordDate1904    = 0x0022
	recordFilePass    = 0x002F
	recordFont        = 0x0031
	recordContinue    = 0x003C
	recordUncalced    = 0x005E
	recordSaveRecalc  = 0x005F
	recordColInfo     = 0x007D
	recordBoundSheet  = 0x0085
	recordMulRK       = 0x00BD
	recordRString     = 0x00D6
	recordXF          = 0x00E0
	recordMergeCells  = 0x00E5
	recordSST         = 0x00FC
	recordLabelSST    = 0x00FD
	recordNumber      = 0x0203
	recordLabel       = 0x0204
	recordBoolErr     = 0x0205
	recordFormula3    = 0x0206 // as Excel 3 and 4 numbered it, and some libraries still do
	recordString      = 0x0207
	recordRow         = 0x0208
	recordArray       = 0x0221
	recordTable       = 0x0236
	recordRK          = 0x027E
	recordFormula4    = 0x0406
	recordFormat      = 0x041E
	recordSharedFmla  = 0x04BC
	recordBOF         = 0x0809
	recordHeaderBytes = 4
)

var errCutShort = errors.New("unexpected end of the records")

// records walks a stream. After the first fault, which err keeps, there are no more records and every number is 0.
type records struct {
	rest []byte // after the current record
	kind uint16
	body []byte // what is unread of it
	err  error

	units []uint16 // of the last string
}

func (r *records) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// next moves to the next record. Every substream ends in EOF, so running out of records is a fault.
func (r *records) next() bool {
	if r.err != nil {
		return false
	}
	if len(r.rest) >= recordHeaderBytes {
		if end := recordHeaderBytes + int(binary.LittleEndian.Uint16(r.rest[2:])); end <= len(r.rest) {
			r.kind, r.body, r.rest = binary.LittleEndian.Uint16(r.rest), r.rest[recordHeaderBytes:end], r.rest[end:]
			return true
		}
	}
	r.fail(errCutShort)
	return false
}

func (r *records) isContinued() bool {
	return len(r.rest) >= recordHeaderBytes && binary.LittleEndian.Uint16(r.rest) == recordContinue
}

// more reports whether the record has bytes left, and moves into its Continue records for them.
func (r *records) more() bool {
	kind := r.kind
	for len(r.body) == 0 && r.isContinued() && r.next() {
		r.kind = kind
	}
	return r.err == nil && len(r.body) > 0
}

// need is more, where the record must go on.
func (r *records) need() bool {
	if !r.more() {
		r.fail(fmt.Errorf("record %#04x is too short", r.kind))
	}
	return r.err == nil
}

func (r *records) uint8() uint8 {
	if !r.need() {
		return 0
	}
	b := r.body[0]
	r.body = r.body[1:]
	return b
}

func (r *records) uint16() uint16 {
	if len(r.body) < 2 {
		return uint16(r.uint8()) | uint16(r.uint8())<<8
	}
	n := binary.LittleEndian.Uint16(r.body)
	r.body = r.body[2:]
	return n
}

func (r *records) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }

func (r *records) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

// index reads a 16-bit count, position or index.
func (r *records) index() int { return int(r.uint16()) }

func (r *records) skip(length uint32) {
	for length > 0 && r.need() {
		step := min(length, uint32(len(r.body)))
		r.body, length = r.body[step:], length-step
	}
}

// The flags of a string (2.5.293).
const (
	twoByteCharacters = 0x01
	hasPhonetics      = 0x04
	hasRuns           = 0x08
)

// characters reads a string's UTF-16 units. Each Continue record within them starts with
// the flags again, and may change between one byte for a unit and two.
func (r *records) characters(count int, flags uint8) string {
	for r.units = r.units[:0]; len(r.units) < count && r.err == nil; {
		switch {
		case len(r.body) == 0:
			flags = r.uint8()
		case flags&twoByteCharacters == 0:
			r.units = append(r.units, uint16(r.uint8()))
		case len(r.body) == 1:
			r.fail(fmt.Errorf("record %#04x ends within a character", r.kind))
		default:
			r.units = append(r.units, r.uint16())
		}
	}
	return string(utf16.Decode(r.units))
}

// text reads a string without runs (2.5.294). Some libraries end an empty one before its flags.
func (r *records) text() string {
	count := r.index()
	if count == 0 && len(r.body) == 0 {
		return ""
	}
	return r.characters(count, r.uint8())
}
