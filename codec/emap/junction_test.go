package emap

import (
	"bytes"
	"encoding/binary"
	"os"
	"slices"
	"testing"
)

// Where the junction's tables start, from the record sizes of the standard.
const (
	junctionSections = 34 + 4
	junctionAreas    = junctionSections + 19*1843 + 4
	junctionBalises  = junctionAreas + 26 + 4
	junctionSignals  = junctionBalises + 10*22 + 4
	junctionSize     = 35963
	junctionStacks   = junctionSize - 4 - 2 - 4*36
	junctionPlatform = 4 // B3, among the sections
)

// junction reads the expected map of the junction line, which a separate program computed.
func junction(t testing.TB) ([]byte, *Map) {
	t.Helper()
	data, err := os.ReadFile("../../internal/linetest/testdata/emap.bin")
	if err != nil {
		t.Fatal(err)
	}
	file := decode(t, data)
	if len(file.Faults) > 0 || file.Variant != MPEG2 || !file.Whole {
		t.Fatalf("the junction's map is read as %+v", file)
	}
	return data, file.Map
}

func decode(t testing.TB, data []byte) *File {
	t.Helper()
	file, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func encode(t testing.TB, m *Map, variant CRCVariant) []byte {
	t.Helper()
	data, err := Encode(m, variant)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// resealed hides changes to a copy of m's file behind recomputed CRCs.
func resealed(data []byte, m *Map) []byte { return resealedAs(data, m, MPEG2) }

func resealedAs(data []byte, m *Map, variant CRCVariant) []byte {
	data, n := slices.Clone(data), m.counts()
	for table := range WholeFile + 1 {
		if start, crcAt, end := n.span(table); n.has(table) {
			copy(data[crcAt:end], binary.BigEndian.AppendUint32(nil, variant.sumOf(table, data[start:crcAt]))[4-table.crcSize():])
		}
	}
	return data
}

// withPaddingOf puts what follows the line feed of each station name in data into the same map encoded again.
func withPaddingOf(data, again []byte, file *File) []byte {
	for i, s := range file.Map.Sections {
		at := junctionSections + i*1843 + 185
		if end := bytes.IndexByte(again[at:at+12], '\n'); s.Platform != nil && end >= 0 {
			copy(again[at+end+1:at+12], data[at+end+1:])
		}
	}
	return resealedAs(again, file.Map, file.Variant)
}

// checkStrict holds Decode to its promise: no faults exactly when Encode gives the bytes back.
func checkStrict(t testing.TB, data []byte) {
	t.Helper()
	file, err := Decode(data)
	if err != nil {
		if len(data) >= junctionSections && Resembles(data) {
			t.Fatalf("a map is refused whole: %v", err)
		}
		return
	}
	again, err := Encode(file.Map, file.Variant)
	if err == nil && len(again) == len(data) {
		again = withPaddingOf(data, again, file)
	}
	if same := err == nil && bytes.Equal(again, data); same != (len(file.Faults) == 0) {
		t.Fatalf("encodes to the same bytes: %t (%v), but the faults are %+v", same, err, file.Faults)
	}
	for _, fault := range file.Faults {
		if fault.Offset < 0 || fault.Offset > len(data) || fault.Message.En == "" || fault.Message.Zh == "" {
			t.Fatalf("fault %+v in %d bytes", fault, len(data))
		}
	}
}
