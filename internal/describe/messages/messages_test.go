package messages

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/internal/text"
)

func write(t *testing.T, data []byte, options Options) (string, *Result) {
	t.Helper()
	var out strings.Builder
	result, err := Write(&out, []recording.File{{Name: "run", From: bytes.NewReader(data)}}, options)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), result
}

func compact(t *testing.T, data []byte) string {
	t.Helper()
	var out bytes.Buffer
	if err := json.Compact(&out, data); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTheRecordedRunDecodesToItsValues(t *testing.T) {
	want := compact(t, recordingtest.JSON())
	for name, data := range map[string][]byte{"text": recordingtest.Text(), "capture": recordingtest.Pcap()} {
		if got, result := write(t, data, Options{Form: JSON, Line: linetest.Junction(t).Line()}); compact(t, []byte("["+got+"]")) != want || result.Findings != nil {
			t.Errorf("the %s gives other values, or %v", name, result.Findings)
		}
	}
}

func TestTextHasUnitsAndNames(t *testing.T) {
	line := linetest.Junction(t).Line()
	for _, c := range []struct {
		options Options
		want    []string
	}{
		{Options{Line: line}, []string{
			"2025-03-01T08:00:03.500+08:00  ZC1 → train 336003073  run:15", "start: A1 + 301.8 m", "[P01 normal, P05 reverse, P07 reverse]",
			"A1 + 550 m → A2 + 100 m 45 km/h", "speed: 1100 cm/s (39.6 km/h)", "length: 118 m", "dwell: 30 s", "0xA6 (up, stop point 1, 6 cars)", "check_word: DB884756",
		}},
		{Options{Line: line, Lang: text.Zh}, []string{"ZC1 → 列车 336003073", "列车控制信息", "道岔：[P01 定位，P05 反位，P07 反位]", "到站站台ID：235339777 (示例站 B3)"}},
		{Options{}, []string{"00.500+08:00  ZC 1 → train 336003073", "start: 151453697 + 301.8 m"}},
	} {
		c.options.Form = Text
		got, _ := write(t, recordingtest.Text(), c.options)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("no %q", want)
			}
		}
	}
}

func TestFilters(t *testing.T) {
	line := linetest.Junction(t).Line()
	for _, c := range []struct {
		filter Filter
		want   int
	}{
		{Filter{Trains: []string{"0x14070001"}}, 802},
		{Filter{Trains: []string{"1"}}, 0},
		{Filter{Controllers: []string{"ZC1"}}, 336},
		{Filter{Controllers: []string{"1", "ats"}}, 672},
		{Filter{Controllers: []string{"336003073"}}, 0},
		{Filter{Types: []string{"dismissal", "特殊控制报文"}}, 2},
		{Filter{Types: []string{"train_city"}, Controllers: []string{"ci"}}, 1},
		{Filter{From: "08:00:10", To: "08:00:11"}, 5},
		{Filter{From: "2025-03-01T00:02:47Z"}, 4},
		{Filter{To: "8:01"}, 60*4 + 14*2 + 1},
		{Filter{From: "2025-03-02 08:00"}, 0},
	} {
		if _, result := write(t, recordingtest.Pcap(), Options{Line: line, Filter: c.filter}); result.Shown != c.want {
			t.Errorf("%+v: %d frames, want %d", c.filter, result.Shown, c.want)
		}
	}
	if got, _ := write(t, recordingtest.Text(), Options{Form: JSON, Filter: Filter{Types: []string{"clock"}}}); strings.Contains(got, "ato_command") {
		t.Error("another message of the frame is shown")
	}
	for want, filter := range map[string]Filter{
		"--train takes": {Trains: []string{"T1"}}, "ZC1?": {Controllers: []string{"ZC11"}}, "authority, clock": {Types: []string{"ma"}}, "--to takes": {To: "25:00"},
	} {
		if _, err := Write(nil, nil, Options{Line: line, Filter: filter}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", filter, err)
		}
	}
}

func TestFaultyFramesAreShownAndReported(t *testing.T) {
	run := recordingtest.Run()[:5]
	run[0].Messages[0].(*frame.Registration).Request = 0x77
	run[1].Raw = run[1].Bytes()[:50]
	run[2].Raw = run[2].Bytes()[:12]
	run[3].Messages[1].(*frame.ATOCommand).Destination = '"'<<24 | '\\'<<16 | 0x1B<<8 | '['
	run[4].Messages[0] = &frame.Data{Of: 0x01020244, Bytes: []byte{0xAB}}
	got, result := write(t, recordingtest.AsText(run), Options{Form: JSON})
	got = compact(t, []byte("["+got+"]"))
	for _, want := range []string{`"request":119`, `"messages":[],"data":"0204`, `"destination":"\"\\\u001b["`, `{"type":"0x0244","data":"ab"}`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
	if ids := result.Findings.IDs(); !slices.Equal(ids, []string{"frame-length", "frame-type", "frame-value"}) {
		t.Error(ids)
	}
	if got, _ = write(t, recordingtest.AsText(run), Options{Form: Text}); !strings.Contains(got, "request: 0x77 (illegal)") || strings.Contains(got, "\x1b") {
		t.Error(got)
	}
}
