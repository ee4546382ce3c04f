package frame_test

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording/recordingtest"
)

func recorded(t testing.TB) (frames [][]byte) {
	for line := range strings.Lines(string(recordingtest.Text())) {
		data, err := hex.DecodeString(strings.Fields(line)[1])
		if err != nil {
			t.Fatal(err)
		}
		frames = append(frames, data)
	}
	return frames
}

func decode(data []byte) *frame.Frame { return frame.NewDecoder(frame.StandardVersion).Decode(data) }

// firstWith returns the first recorded frame whose first message has this name.
func firstWith(t *testing.T, name string) []byte {
	for _, data := range recorded(t) {
		if f := decode(data); len(f.Messages) > 0 && f.Messages[0].Type().Text().En == name {
			return data
		}
	}
	t.Fatalf("no frame starts with %s", name)
	return nil
}

func TestEveryTypeIsReadAndWrittenBackToItsBytes(t *testing.T) {
	decoder, met := frame.NewDecoder(frame.StandardVersion), map[frame.Type]bool{}
	for i, data := range recorded(t) {
		f := decoder.Decode(data)
		written, faults := frame.Encode(f)
		if len(f.Faults)+len(faults) > 0 || !bytes.Equal(written, data) || frame.Measure(data, frame.StandardVersion) != len(data) {
			t.Fatalf("frame %d: %v %v\n%x\n%x", i, f.Faults, faults, data, written)
		}
		for _, m := range f.Messages {
			met[m.Type()] = true
		}
	}
	if len(met) != 30 || len(frame.Types()) != 30 {
		t.Errorf("met %d of %d types, want all 30", len(met), len(frame.Types()))
	}
}

func TestAnAuthorityHasItsValues(t *testing.T) {
	const a1, b3, c5 = 0x09070001, 0x09070005, 0x0907000D
	m := decode(firstWith(t, "authority")).Messages[0].(*frame.Authority)
	if m.Direction != frame.Up || m.Start != (frame.Place{Section: a1, OffsetCm: 30180}) || m.Protection != (frame.Place{Section: c5, OffsetCm: 1000}) ||
		m.Obstacle != (frame.Place{Section: b3, OffsetCm: 16000}) || m.Switches[1] != (frame.Switch{ID: 218562565, Position: frame.Reverse}) ||
		m.Restrictions[1].SpeedKmh != 50 || m.Aspect != frame.Proceed {
		t.Errorf("%+v", m)
	}
}

// The standard gives 49 and 429 for what follows the length field.
func TestTheLeastAndGreatestAuthority(t *testing.T) {
	size := func(m *frame.Authority) int {
		data, _ := frame.Encode(&frame.Frame{Header: frame.Header{Interface: frame.ZC}, Messages: []frame.Message{m}})
		return int(data[41])<<8 | int(data[42])
	}
	full := &frame.Authority{
		Switches: make([]frame.Switch, 20), ScreenDoors: make([]frame.ScreenDoor, 10), Buttons: make([]frame.Button, 10), Restrictions: make([]frame.Restriction, 10),
	}
	if least, most := size(&frame.Authority{}), size(full); least != 49 || most != 429 {
		t.Errorf("%d and %d", least, most)
	}
}

func TestOneWrongByteGivesOneFault(t *testing.T) {
	const body = frame.HeaderBytes + 6
	for _, c := range []struct {
		message string
		at      int
		bytes   string
		class   frame.Class
		key     string
	}{
		{"position", 1, "03", frame.Value, "interface"},
		{"position", 14, "80", frame.Value, "seq"},
		{"position", 28, "20", frame.Version, "version"},
		{"position", 30, "56", frame.Length, ""},
		{"position", 32, "54", frame.Length, "messages"},
		{"position", 34, "44", frame.UnknownType, "type"},
		{"position", 34, "06", frame.Length, ""},
		{"position", 36, "01", frame.Reserved, ""},
		{"position", body, "FF", frame.Defaults, "direction"},
		{"position", body, "00", frame.Value, "direction"},
		{"position", body + 1, "FF", frame.Value, "active"},
		{"position", body + 2, "00000000", frame.Defaults, "max_front"},
		{"position", body + 2, "00000000FFFFFFFF", frame.Defaults, "direction"},
		{"position", body + 34, "03E7", frame.Value, "length_cm"},
		{"position", body + 34, "C351", frame.Value, "length_cm"},
		{"authority", body + 5, "00", frame.Length, ""},
		{"authority", body + 12, "00000000FFFFFFFF", frame.Value, "start"},
		{"authority", body + 38, "04", frame.Length, ""},
		{"authority", body + 43, "FF", frame.Value, "switches"},
		{"registration", body + 3, "01", frame.Reserved, ""},
		{"clock", body + 1, "0D", frame.Value, "month"},
		{"control", body + 6, "E6", frame.Value, "door_code"},
		{"control", body + 6, "A0", frame.Value, "door_code"},
	} {
		data := firstWith(t, c.message)
		patch, _ := hex.DecodeString(c.bytes)
		copy(data[c.at:], patch)
		if faults := decode(data).Faults; len(faults) != 1 || faults[0].Class != c.class || faults[0].Key != c.key {
			t.Errorf("%+v: %+v", c, faults)
		}
	}
}

func TestDecodingAllocatesNothing(t *testing.T) {
	frames, decoder := recorded(t), frame.NewDecoder(frame.StandardVersion)
	if allocations := testing.AllocsPerRun(2, func() {
		for _, data := range frames {
			decoder.Decode(data)
		}
	}); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range slices.Concat(recorded(f)[:30], recorded(f)[380:386]) {
		f.Add(data)
	}
	decoder := frame.NewDecoder(frame.StandardVersion)
	f.Fuzz(func(t *testing.T, data []byte) {
		decoded := decoder.Decode(data)
		for _, m := range decoded.Messages {
			frame.Fields(nil, m)
		}
		frame.Measure(data, frame.StandardVersion)
		if written, faults := frame.Encode(decoded); len(decoded.Faults) == 0 && (len(faults) > 0 || !bytes.Equal(written, data)) {
			t.Errorf("%x was written back as %x: %v", data, written, faults)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	frames, decoder := recorded(b), frame.NewDecoder(frame.StandardVersion)
	for i := 0; b.Loop(); i++ {
		decoder.Decode(frames[i%len(frames)])
	}
}
