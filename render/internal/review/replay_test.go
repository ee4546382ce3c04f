package review

import (
	"bytes"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/verify"
)

// In the recorded run the train stands at 0 km/h at its start, and B3 is first seen to be too short after 3.5 s.
func TestARunIsReplayed(t *testing.T) {
	line := linetest.Junction(t).WithoutMap().Set("sections", "B3", `{"length_m": 159}`).Line()
	run := []verify.Recording{{Name: "run.txt", From: bytes.NewReader(recordingtest.Text())}}
	result, err := verify.Recordings(line, run, verify.RecordingOptions{Replay: true})
	if err != nil {
		t.Fatal(err)
	}
	p := open(t, Input{Line: line, Drawing: schematic.Lay(line), Findings: result.Findings, Replay: result.Replay}, "en")
	p.shows("#readout", "0.0 km/h")
	p.shows(".chart-key", "end of authority", "speed limit")
	start := p.centre("#trains text", "Train 336003073")

	p.click("#results a", "frame-offset")
	p.shows("#readout", "08:00:03.5")
	p.shows("#object", "B3")

	evaluate[bool](p, `byId("slider").value = 150000; byId("slider").dispatchEvent(new Event("input"))`)
	p.shows("#readout", "08:02:30.0", "End of authority")
	if later := p.centre("#trains text", "Train 336003073"); later[0] < start[0]+300 {
		t.Errorf("the train went from x %v to %v", start[0], later[0])
	}
	if bands := evaluate[int](p, `byId("authorities").children.length`); bands == 0 {
		t.Error("no authority is drawn")
	}
}

func TestDeliveredFilesAndInputsAreNamed(t *testing.T) {
	in := vendor(t)
	in.NameFiles = true
	for i := range in.Readings {
		in.Readings[i].Delivered.Beside = &verify.Beside{Mask: "1X", Inputs: "signal X01; normal P01"}
	}
	p := open(t, in, "en")
	p.shows("#results", "vendor.csv line 99")
	p.visit("#telegram=VB01+red")
	p.shows("#telegram", "vendor.csv line", "signal X01 = 1", "normal P01 = X")
}
