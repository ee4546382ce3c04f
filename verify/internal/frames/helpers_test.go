package frames

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The junction's ids.
const (
	a1, a2, b1, b2, b3, b4, b5, b6 = 0x09070001, 0x09070002, 0x09070003, 0x09070004, 0x09070005, 0x09070006, 0x09070007, 0x09070008
	c1, c5, c6, d2, d3             = 0x09070009, 0x0907000D, 0x0907000E, 0x09070010, 0x09070011
	p01, p03, p05, p07             = 218562561, 218562563, 218562565, 218562567
	x01, x02, x03, x05, s09        = 268894209, 268894210, 268894211, 268894213, 268894216
	platformB3, doorB3             = 235339777, 252116993
	beyondA1, zc8                  = 151519281, 81
)

func at(section, offsetCm uint32) frame.Place {
	return frame.Place{Section: section, OffsetCm: offsetCm}
}

var nowhere = at(frame.NoID, frame.NoOffset)

func junction(t testing.TB) *linetest.Draft {
	return linetest.Junction(t).Set("profile", "", `{"front_to_door_m": 4}`)
}

// testRun is the junction and its recorded run, either of which a test spoils.
type testRun struct {
	*linetest.Draft
	run []recordingtest.Sent
}

// each edits the messages of one type that are sent from one second of the run up to another.
func each[M frame.Message](run []recordingtest.Sent, from, to int, edit func(M)) {
	for _, s := range during(run, from, to) {
		for _, m := range s.Messages {
			if m, ok := m.(M); ok {
				edit(m)
			}
		}
	}
}

const always = 1 << 20

func during(run []recordingtest.Sent, from, to int) []recordingtest.Sent {
	after := func(second int) int {
		return len(run) - len(slices.DeleteFunc(slices.Clone(run), func(s recordingtest.Sent) bool { return s.Time.Sub(run[0].Time) < time.Duration(second)*time.Second }))
	}
	return run[after(from):after(to)]
}

func judge(t testing.TB, line *schema.Line, options Options, files ...[]byte) *Result {
	t.Helper()
	var opened []recording.File
	for i, data := range files {
		opened = append(opened, recording.File{Name: fmt.Sprint("run", i), From: bytes.NewReader(data)})
	}
	result, err := Verify(line, opened, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func judgeRun(t testing.TB, line *schema.Line, run []recordingtest.Sent) *Result {
	t.Helper()
	return judge(t, line, Options{}, recordingtest.AsText(run))
}

// expect wants exactly these findings, each written "severity rule-id pointer", and then "dangerous" if it is.
func expect(t testing.TB, result *Result, want ...string) {
	t.Helper()
	var got []string
	for _, f := range result.Findings {
		if strings.Contains(f.Message.En+f.Message.Zh, "%!") || strings.HasPrefix(f.Message.Zh, "共") {
			t.Errorf("bad message for %s: %+v", f.Rule.ID, f.Message)
		}
		words := []string{f.Rule.Severity.Text().En, f.Rule.ID, f.Where.Pointer}
		if f.Dangerous {
			words = append(words, "dangerous")
		}
		if got = append(got, strings.Join(strings.Fields(strings.Join(words, " ")), " ")); f.Rule.Stage != rule.Recordings {
			t.Errorf("%s is of another stage", f.Rule.ID)
		}
		t.Logf("%s\n%s", f.Message.En, f.Message.Zh)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
