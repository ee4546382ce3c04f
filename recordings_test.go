package cbtcdata

import (
	"slices"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording/recordingtest"
)

func TestAMapBesideARecordingSuppliesItsCheckWords(t *testing.T) {
	run := Bytes("run.pcap", recordingtest.Pcap())
	result := mustVerify(t, examples.Junction(), run, Bytes("emap.bin", linetest.Expected(t, "emap.bin")))
	if result.Findings.HasErrors() || len(result.Recordings) != 1 || !slices.Contains(result.Coverage.Routes.Never, "X01-X03") {
		t.Errorf("%s%s", linetest.Show(result.Findings), summaryOf(result.Result))
	}
	// A vendor's own word is no fault of its map, but the frames must carry it.
	files := mustCompile(t, linetest.Junction(t).Set("controllers", "CI1", `{"map_check": 12345}`).JSON())
	vendors := Bytes("emap.bin", files[2].Data)
	if ids := errorIDs(mustVerify(t, examples.Junction(), run, vendors).Findings); !slices.Equal(ids, []string{"frame-check-word"}) {
		t.Errorf("with the recording: %q", ids)
	}
	if ids := errorIDs(mustVerify(t, examples.Junction(), vendors).Findings); !slices.Equal(ids, []string{"emap-check-word"}) {
		t.Errorf("alone: %q", ids)
	}
}
