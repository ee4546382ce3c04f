package emap

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"slices"
	"sync"
)

// CRCVariant settles what the standard leaves open about its CRC-32: reflection and the final XOR.
type CRCVariant string

// The variants, by their usual names. All have polynomial 0x04C11DB7 and start at 0xFFFFFFFF.
const (
	MPEG2   CRCVariant = "mpeg2"    // neither
	BZIP2   CRCVariant = "bzip2"    // final XOR
	ISOHDLC CRCVariant = "iso-hdlc" // both
	JAMCRC  CRCVariant = "jamcrc"   // reflected
)

var variants = []CRCVariant{MPEG2, BZIP2, ISOHDLC, JAMCRC}

const polynomial = 0x04C11DB7

func (v CRCVariant) valid() bool     { return slices.Contains(variants, v) }
func (v CRCVariant) reflected() bool { return v == ISOHDLC || v == JAMCRC }

func (v CRCVariant) finalXOR() uint32 {
	if v == BZIP2 || v == ISOHDLC {
		return 0xFFFFFFFF
	}
	return 0
}

// Sum returns the CRC-32 of data.
func (v CRCVariant) Sum(data []byte) uint32 { return v.Update(^v.finalXOR(), data) }

// Update extends the CRC-32 of some bytes, which for none is Sum(nil), over more.
func (v CRCVariant) Update(sum uint32, data []byte) uint32 {
	register := sum ^ v.finalXOR()
	if v.reflected() {
		register = ^crc32.Update(^register, crc32.IEEETable, data)
	} else {
		register = updateUnreflected(register, data)
	}
	return register ^ v.finalXOR()
}

// slicingTables[k][b] is the register after byte b and then k zero bytes.
var slicingTables = sync.OnceValue(func() *[16][256]uint32 {
	var t [16][256]uint32
	for b := range 256 {
		register := uint32(b) << 24
		for k := range t {
			for range 8 {
				register = register<<1 ^ register>>31*polynomial
			}
			t[k][b] = register
		}
	}
	return &t
})

// updateUnreflected takes sixteen bytes a step; the standard library has only the reflected form.
func updateUnreflected(register uint32, data []byte) uint32 {
	t := slicingTables()
	for ; len(data) >= 16; data = data[16:] {
		r := register ^ binary.BigEndian.Uint32(data)
		register = t[11][data[4]] ^ t[10][data[5]] ^ t[9][data[6]] ^ t[8][data[7]] ^ t[7][data[8]] ^ t[6][data[9]] ^
			t[5][data[10]] ^ t[4][data[11]] ^ t[3][data[12]] ^ t[2][data[13]] ^ t[1][data[14]] ^ t[0][data[15]] ^
			t[15][r>>24] ^ t[14][byte(r>>16)] ^ t[13][byte(r>>8)] ^ t[12][byte(r)]
	}
	for _, b := range data {
		register = register<<8 ^ t[0][byte(register>>24)^b]
	}
	return register
}

// crc16 has polynomial 0x1021, starts at 0 and is not reflected.
func crc16(data []byte) uint16 {
	var register uint16
	for _, b := range data {
		register ^= uint16(b) << 8
		for range 8 {
			register = register<<1 ^ register>>15*0x1021
		}
	}
	return register
}

// sumOf returns the CRC that closes a table with these records.
func (v CRCVariant) sumOf(table Table, records []byte) uint32 {
	if table == StackTable {
		return uint32(crc16(records))
	}
	return v.Sum(records)
}

// locate finds the one byte whose change explains a CRC-32 that is off by
// difference (stored XOR computed), among the CRC and the size bytes before it.
// The index counts from the first of those. It fails if no byte, or several, would do.
//
// The difference is the error polynomial modulo the generator, so dividing it
// by x^8 steps one byte back, and it fits in a byte where the error is.
func (v CRCVariant) locate(difference uint32, size int) (index int, ok bool) {
	if v.reflected() {
		difference = bits.Reverse32(difference)
	}
	var divided [256]uint32
	for b := range divided {
		register := uint32(b)
		for range 8 {
			register = register>>1 ^ register&1*(1<<31|polynomial>>1)
		}
		divided[b] = register
	}
	candidates := 0
	for at := size + crc32Size - 1; at >= 0; at-- {
		if difference <= 0xFF {
			index = at
			candidates++
		}
		difference = difference>>8 ^ divided[byte(difference)]
	}
	if index >= size && v.reflected() { // reflection also turned the CRC's own bytes round
		index = size + crc32Size - 1 - (index - size)
	}
	return index, candidates == 1
}
