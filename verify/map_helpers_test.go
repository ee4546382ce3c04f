package verify_test

import (
	"encoding/binary"
	"slices"
	"strconv"
	"testing"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/linetest"
)

// The junction's sections, by their place in emap.bin.
const (
	mapA1, mapA2, mapB1, mapB2, mapB3, mapB4, mapB5, mapB6, mapC1 = 0, 1, 2, 3, 4, 5, 6, 7, 8
	mapC6, mapD3                                                  = 13, 16
)

// mapVB01 is the place of that balise's record, and mapATSWord is the junction's one map_check.
const (
	mapVB01    = 4
	mapATSWord = 538446096
)

func mapJunction(t testing.TB) *emap.Map {
	t.Helper()
	file, err := emap.Decode(linetest.Expected(t, "emap.bin"))
	if err != nil {
		t.Fatal(err)
	}
	return file.Map
}

// mapEncode writes a map as a vendor's tool would: with check words and CRCs that hide any slip.
func mapEncode(t testing.TB, m *emap.Map, variant emap.CRCVariant) []byte {
	t.Helper()
	if err := m.ComputeCheckWords(variant); err != nil {
		t.Fatal(err)
	}
	m.ATSs[0].CheckWord = mapATSWord
	return mapEncodeAsIs(t, m, variant)
}

func mapEncodeAsIs(t testing.TB, m *emap.Map, variant emap.CRCVariant) []byte {
	t.Helper()
	data, err := emap.Encode(m, variant)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// mapReseal recomputes the CRCs that cover one byte of a file laid out like m.
func mapReseal(m *emap.Map, data []byte, at int) {
	for table := range emap.WholeFile {
		start := m.Offset(table, 0)
		end := start + m.Len(table)*table.RecordSize()
		switch {
		case at < start || at >= end:
		case table == emap.StackTable:
			binary.BigEndian.PutUint16(data[end:], mapCRC16(data[start:end]))
		default:
			binary.BigEndian.PutUint32(data[end:], emap.MPEG2.Sum(data[start:end]))
		}
	}
	if end := len(data) - 4; at < end {
		binary.BigEndian.PutUint32(data[end:], emap.MPEG2.Sum(data[:end]))
	}
}

func mapCRC16(data []byte) (crc uint16) {
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ crc>>15*0x1021
		}
	}
	return crc
}

func mapReverseRecords(m *emap.Map) {
	slices.Reverse(m.Sections)
	slices.Reverse(m.Balises)
	slices.Reverse(m.Signals)
	slices.Reverse(m.BufferStops)
	slices.Reverse(m.SafetyStacks)
}

func mapDecimal(n uint32) string { return strconv.FormatUint(uint64(n), 10) }
