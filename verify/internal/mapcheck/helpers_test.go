package mapcheck_test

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
	recordA1, recordA2, recordB1, recordB2, recordB3, recordB4, recordB5, recordB6, recordC1 = 0, 1, 2, 3, 4, 5, 6, 7, 8
	recordC6, recordD3                                                                       = 13, 16
)

// recordVB01 is the place of that balise's record, and atsWord is the junction's one map_check.
const (
	recordVB01 = 4
	atsWord    = 538446096
)

func junctionMap(t testing.TB) *emap.Map {
	t.Helper()
	file, err := emap.Decode(linetest.Expected(t, "emap.bin"))
	if err != nil {
		t.Fatal(err)
	}
	return file.Map
}

// encode writes a map as a vendor's tool would: with check words and CRCs that hide any slip.
func encode(t testing.TB, m *emap.Map, variant emap.CRCVariant) []byte {
	t.Helper()
	if err := m.ComputeCheckWords(variant); err != nil {
		t.Fatal(err)
	}
	m.ATSs[0].CheckWord = atsWord
	return encodeAsIs(t, m, variant)
}

func encodeAsIs(t testing.TB, m *emap.Map, variant emap.CRCVariant) []byte {
	t.Helper()
	data, err := emap.Encode(m, variant)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// reseal recomputes the CRCs that cover one byte of a file laid out like m.
func reseal(m *emap.Map, data []byte, at int) {
	for table := range emap.WholeFile {
		start := m.Offset(table, 0)
		end := start + m.Len(table)*table.RecordSize()
		switch {
		case at < start || at >= end:
		case table == emap.StackTable:
			binary.BigEndian.PutUint16(data[end:], crc16(data[start:end]))
		default:
			binary.BigEndian.PutUint32(data[end:], emap.MPEG2.Sum(data[start:end]))
		}
	}
	if end := len(data) - 4; at < end {
		binary.BigEndian.PutUint32(data[end:], emap.MPEG2.Sum(data[:end]))
	}
}

func crc16(data []byte) (crc uint16) {
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ crc>>15*0x1021
		}
	}
	return crc
}

func reverseRecords(m *emap.Map) {
	slices.Reverse(m.Sections)
	slices.Reverse(m.Balises)
	slices.Reverse(m.Signals)
	slices.Reverse(m.BufferStops)
	slices.Reverse(m.SafetyStacks)
}

func decimal(n uint32) string { return strconv.FormatUint(uint64(n), 10) }
