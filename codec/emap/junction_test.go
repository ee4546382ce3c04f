package emap

import (
	"bytes"
	"os"
	"testing"
)

func junction(t testing.TB) ([]byte, *Map) {
	t.Helper()
	data, err := os.ReadFile("../../internal/linetest/testdata/emap.bin")
	if err != nil {
		t.Fatal(err)
	}
	file, err := Decode(data)
	if err != nil || len(file.Faults) > 0 || file.Variant != MPEG2 || !file.Whole {
		t.Fatalf("Decode: %v, %+v", err, file)
	}
	return data, file.Map
}

func TestJunctionRoundTrip(t *testing.T) {
	data, m := junction(t)
	if again, err := Encode(m, MPEG2); err != nil || !bytes.Equal(again, data) {
		t.Fatalf("Encode did not give the file back: %v", err)
	}
}
