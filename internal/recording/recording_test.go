package recording

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/internal/text"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// reading is all that a reader gave.
type reading struct {
	frames [][]byte
	times  []string
	counts []Counts
	losses []string
	err    error
}

func read(files ...[]byte) (r reading) {
	var opened []File
	for i, data := range files {
		opened = append(opened, File{Name: fmt.Sprint("file", i), From: bytes.NewReader(data)})
	}
	reader, err := NewReader(opened, Options{Version: frame.StandardVersion})
	for err == nil {
		var f *Frame
		if f, err = reader.Next(); err == nil && !f.Copy {
			r.frames, r.times = append(r.frames, bytes.Clone(f.Data)), append(r.times, f.Time.String())
		}
	}
	if !errors.Is(err, io.EOF) {
		return reading{err: err}
	}
	for _, f := range reader.losses() {
		r.losses = append(r.losses, f.Rule.ID+" "+f.Where.String()+": "+f.Message.En)
	}
	r.counts = reader.Counts()
	return r
}

// expect wants exactly the run's frames, and no loss.
func (r reading) expect(t *testing.T, run []recordingtest.Sent, copies, other int) {
	t.Helper()
	if r.err != nil || r.losses != nil || !slices.EqualFunc(r.frames, run, func(got []byte, want recordingtest.Sent) bool { return bytes.Equal(got, want.Bytes()) }) {
		t.Fatalf("read %d frames of %d, or others: %v %v", len(r.frames), len(run), r.err, r.losses)
	}
	if last := r.counts[len(r.counts)-1]; last.Copies != copies || last.Other != other {
		t.Errorf("%+v, want %d copies and %d other", last, copies, other)
	}
}

func spaced(data []byte, format, separator string) string {
	var words []string
	for _, b := range data {
		words = append(words, fmt.Sprintf(format, b))
	}
	return strings.Join(words, separator)
}

func TestTextsAsLoggersWriteThem(t *testing.T) {
	const iso = "2025-03-01T08:00:00.510+08:00"
	run := recordingtest.Run()[:40]
	for _, c := range []struct {
		layout string // T is the time, and F the frame
		time   string
		hex    func([]byte) string
		want   string
	}{
		{"F", "", nil, ""},
		{"T F", time.RFC3339Nano, nil, iso},
		{"T ZC->VOBC A1 len=41: F", "2006-01-02 15:04:05.000", nil, iso},
		{"12,T,\"接收\",\"0xF\",01", "2006/1/2 15:04:05.000", nil, iso},
		{"T\tF\tAB", "2006-01-02 15:04:05,000 -0700", nil, iso},
		{"[T] 收 F", "15:04:05.000", func(b []byte) string { return spaced(b, "%02X", " ") }, "08:00:00.510"},
		{"time:08:00:00:510 AB F", "", func(b []byte) string { return spaced(b, "%02x", ":") }, "08:00:00.510"},
		{"F,A,T", time.RFC3339Nano, nil, iso},
		{"T,F", "15:04:05", nil, "08:00:00.000"},
		{"F", "", func(b []byte) string { return spaced(b, "%02x", ":") }, ""},
		{"RX {F}", "", func(b []byte) string { return spaced(b, "0x%02X", ", ") }, ""},
		{"F", "", func(b []byte) string { return spaced(b, "%02X", "-") }, ""},
		{"1740787200.510 F", "", nil, iso},
		{"1740787200510;F", "", nil, iso},
		{"62.5 F", "", nil, "00:01:02.500"},
		{"192.0.2.11:5000 F", "", nil, ""},
		{"2025-03-01T00:00:00.510123Z F", "", nil, "2025-03-01T00:00:00.510123Z"},
		{"T F", time.RFC3339Nano, func(b []byte) string { return fmt.Sprintf("%x", recordingtest.RSSP2(b, 0x87)) }, iso},
		{"T F", time.RFC3339Nano, func(b []byte) string { return spaced(recordingtest.RSSP2(b, 0x06), "%02x", " ") }, iso},
		{"F", "", func(b []byte) string { return fmt.Sprintf("0180000100020000%xBEEF", b) }, ""},
	} {
		t.Run(c.layout, func(t *testing.T) {
			written := "time,label,frame\n# " + fmt.Sprintf("%x\n\n", run[0].Bytes())
			for _, s := range run {
				digits := fmt.Sprintf("%x", s.Bytes())
				if c.hex != nil {
					digits = c.hex(s.Bytes())
				}
				line := strings.Replace(c.layout, "F", digits, 1)
				if c.time != "" {
					line = strings.Replace(line, "T", s.Time.Format(c.time), 1)
				}
				written += line + "\n"
			}
			got := read([]byte(written))
			if got.expect(t, run, 0, 1); got.times[3] != c.want || !Is([]byte(written)) {
				t.Errorf("the time is %q, want %q; a recording: %v", got.times[3], c.want, Is([]byte(written)))
			}
		})
	}
}

func TestTextsAsWindowsSavesThem(t *testing.T) {
	run := recordingtest.Run()
	plain := bytes.ReplaceAll(recordingtest.Text(), []byte(" "), []byte(" 车载 "))
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	must(zipper.Write(plain))
	must(0, zipper.Close())
	for name, data := range map[string][]byte{
		"mark":        append([]byte("\uFEFF"), plain...),
		"CR LF":       bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n")),
		"CR":          bytes.ReplaceAll(plain, []byte("\n"), []byte("\r")),
		"no last end": bytes.TrimSpace(plain),
		"GB 18030":    must(simplifiedchinese.GB18030.NewEncoder().Bytes(plain)),
		"UTF-16":      must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(plain)),
		"UTF-16 BE":   must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes(plain)),
		"gzip":        zipped.Bytes(),
	} {
		t.Run(name, func(t *testing.T) {
			if read(data).expect(t, run, 0, 0); !Is(data[:min(len(data), HeadBytes)]) {
				t.Error("it is not taken for a recording")
			}
		})
	}
}

func TestAWrongLengthInATextIsNotMended(t *testing.T) {
	whole := recordingtest.Run()[0].Bytes()
	for _, data := range [][]byte{append(bytes.Clone(whole), 0, 0), whole[:len(whole)-1], whole[:20]} {
		for _, digits := range []string{fmt.Sprintf("%x", data), spaced(data, "%02x", " ")} {
			if got := read([]byte("08:00:00 " + digits + "\n")); len(got.frames) != 1 || !bytes.Equal(got.frames[0], data) {
				t.Errorf("%s was read as %x: %v", digits, got.frames, got.err)
			}
		}
	}
}

func TestDamagedTextsAreReadAsFarAsTheyGo(t *testing.T) {
	whole := recordingtest.AsText(recordingtest.Run()[:3])
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"cut at a byte": {whole[:len(whole)-5], "recording-damaged file0:3: The file is cut short"},
		"cut in a byte": {whole[:len(whole)-4], "recording-damaged file0:3: The file is cut short"},
		"a wrong digit": {bytes.Replace(whole, []byte("55ff0000\n"), []byte("55ffOOOO\n"), 1), "recording-damaged file0:1: A frame has an odd digit"},
	} {
		if got := read(c.data); len(got.frames) != 2 || len(got.losses) != 1 || !strings.HasPrefix(got.losses[0], c.want) {
			t.Errorf("%s: %d frames, %v", name, len(got.frames), got.losses)
		}
	}
}

func TestATimeInAHeadingIsForTheNextFrame(t *testing.T) {
	run := recordingtest.Run()
	if got := read(fmt.Appendf(nil, "08:00:01 received\n%x\n%x\n", run[0].Bytes(), run[1].Bytes())); !slices.Equal(got.times, []string{"08:00:01.000", ""}) {
		t.Errorf("%q", got.times)
	}
}

func TestTimesOfDayRunOnPastMidnight(t *testing.T) {
	run := recordingtest.Run()
	reader := must(NewReader([]File{{From: strings.NewReader(fmt.Sprintf("23:59:59.5 %x\n0:00:00 %x\n", run[0].Bytes(), run[1].Bytes()))}}, Options{}))
	before := must(reader.Next()).Time
	if after := must(reader.Next()).Time; time.Duration(after.Nanos-before.Nanos) != time.Second/2 {
		t.Errorf("%v, then %v", before, after)
	}
}

func TestCopiesCountOnce(t *testing.T) {
	run := recordingtest.Run()
	var both []recordingtest.Sent
	for i, s := range run {
		if both = append(both, s); i >= 10 { // network B lags
			both = append(both, run[i-10])
		}
	}
	read(recordingtest.AsText(both)).expect(t, run, len(run)-10, 0)
	read(recordingtest.Text(), recordingtest.Pcap()).expect(t, run, len(run), 0)

	// The same bytes in a later run are no copies.
	again := recordingtest.Run()[:20]
	for i := range again {
		again[i].Time = again[i].Time.Add(time.Minute)
	}
	twice := slices.Concat(run[:20], again)
	read(recordingtest.AsText(twice)).expect(t, twice, 0, 0)
}

func TestFilesAreMergedByTime(t *testing.T) {
	run := recordingtest.Run()
	var parts [3][]recordingtest.Sent
	for i, s := range run {
		parts[i*i%7%3] = append(parts[i*i%7%3], s)
	}
	read(recordingtest.AsText(parts[2]), recordingtest.AsText(parts[0]), recordingtest.AsText(parts[1])).expect(t, run, 0, 0)
}

func TestTelegramsAndMapsAreNoRecordings(t *testing.T) {
	emap := linetest.Expected(t, "emap.bin")
	files := [][]byte{nil, emap, fmt.Appendf(nil, "%X\n", emap), linetest.Expected(t, "telegrams.csv"), linetest.Junction(t).JSON(), recordingtest.JSON()}
	random := rand.New(rand.NewPCG(1, 2))
	empty := recordingtest.Run()[2].Bytes()
	for i := range 2000 {
		telegram := make([]byte, []int{104, 128}[i%2])
		for j := range telegram {
			telegram[j] = byte(random.Uint32())
		}
		copy(telegram[i/4%60:], empty) // as near to a frame as chance could bring it
		files = append(files, []byte("FB01 "+spaced(telegram, "%02X", []string{"", " "}[i/2%2])+"\n"))
	}
	for _, data := range files {
		if Is(data) {
			t.Fatalf("%.400q is taken for a recording", data)
		}
	}
}

func TestNoFrameAndAFailingFileAreErrors(t *testing.T) {
	if err := read([]byte("a\nb\n")).err; err == nil || !strings.Contains(text.Of(err).En, "no train–wayside frame in file0 (packets or lines passed over: 2)") {
		t.Error(err)
	}
	failure := errors.New("the disk failed")
	for _, data := range [][]byte{recordingtest.Text(), recordingtest.Pcap()} {
		reader, err := NewReader([]File{{From: io.MultiReader(bytes.NewReader(data[:2*HeadBytes]), iotest.ErrReader(failure))}}, Options{})
		for err == nil {
			_, err = reader.Next()
		}
		if !errors.Is(err, failure) {
			t.Error(err)
		}
	}
}

func TestClosingStopsTheReading(t *testing.T) {
	synctest.Test(t, func(*testing.T) { // it fails if the goroutine is left waiting
		reader := must(NewReader([]File{{From: bytes.NewReader(bytes.Repeat(recordingtest.Text(), 10))}}, Options{}))
		must(reader.Next())
		synctest.Wait()
		reader.Close()
	})
}

func TestALongRecordingShowsProgress(t *testing.T) {
	long := bytes.Repeat(recordingtest.Text(), 40)
	var steps []string
	reader := must(NewReader([]File{{From: bytes.NewReader(long), Size: int64(len(long))}}, Options{Progress: func(step text.Text) { steps = append(steps, step.En) }}))
	for _, err := reader.Next(); err == nil; _, err = reader.Next() {
		continue
	}
	if len(steps) != 2 || !strings.HasSuffix(steps[0], " frames, 47%") {
		t.Errorf("%q", steps)
	}
}

func FuzzRead(f *testing.F) {
	run := recordingtest.Run()[:4]
	f.Add(recordingtest.AsText(run))
	f.Add([]byte("[08:00:00,123] A1 " + spaced(recordingtest.RSSP2(run[0].Bytes(), 0x86), "%02x", ":")))
	f.Add(recordingtest.Pcap()[:1200])
	for _, link := range links {
		f.Add(writeCapture(link, link.number%2 == 0, overTCP(run, false)))
		f.Add(writeCapture(link, link.number%2 == 1, overUDP(run)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		Is(data)
		for _, found := range read(data).frames {
			if !frame.Starts(found) {
				t.Errorf("%x is no frame", found)
			}
		}
	})
}
