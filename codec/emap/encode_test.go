package emap

import (
	"bytes"
	"encoding/json"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestCRCCheckValues(t *testing.T) {
	digits := []byte("123456789")
	for variant, want := range map[CRCVariant]uint32{MPEG2: 0x0376E6E7, BZIP2: 0xFC891918, ISOHDLC: 0xCBF43926, JAMCRC: 0x340BC6D9} {
		for cut := range digits {
			if got := variant.Update(variant.Sum(digits[:cut]), digits[cut:]); got != want {
				t.Errorf("%s cut at %d: got %08X, want %08X", variant, cut, got, want)
			}
		}
	}
	if got := crc16(digits); got != 0x31C3 {
		t.Errorf("CRC-16: got %04X", got)
	}
}

func TestJunctionRoundTrip(t *testing.T) {
	data, m := junction(t)
	if !bytes.Equal(encode(t, m, MPEG2), data) {
		t.Error("Encode did not give the file back")
	}
	for _, variant := range variants {
		if file := decode(t, encode(t, m, variant)); file.Variant != variant || len(file.Faults) > 0 || !reflect.DeepEqual(file.Map, m) {
			t.Errorf("%s is read as %q with faults %v", variant, file.Variant, file.Faults)
		}
	}
}

func TestRecordsFillTheirSize(t *testing.T) {
	_, m := junction(t)
	for table := range WholeFile {
		c := &coder{data: make([]byte, 2000)}
		if m.code(c, table, 0); c.at != table.RecordSize() {
			t.Errorf("%s: %d bytes, want %d", table, c.at, table.RecordSize())
		}
	}
}

// fullSection uses the last slot of every list.
func fullSection(s *Section) {
	part := Stretch{Offset: maxCm, Length: 1}
	s.HandoverZC = slices.Repeat([]Handover{{1, Up}}, MaxHandovers)
	s.HandoverATS = slices.Repeat([]Handover{{2, Down}}, MaxHandovers)
	s.Balises = slices.Repeat([]BaliseRef{{255, maxBaliseID}}, MaxSectionBalises)
	s.Destination = "AB 1"
	s.StopsUp, s.StopsDown, s.ReferencesUp, s.ReferencesDown = []Cm{2, 1}, []Cm{0, 4}, []Cm{6, 5}, []Cm{7, 8}
	s.StopKindUp, s.StopKindDown = BothStop, TurnbackStop
	s.Platform = &Platform{1, 2, "一二三四𠀀", 15, 1800, BothDoors, OpenLeftFirst, OpenNone, 3, 4, []uint32{5, 6}}
	s.AirShafts = make([]Cm, MaxAirShafts)
	s.FloodGates = slices.Repeat([]FloodGate{{9, part}}, MaxFloodGates)
	s.Speeds = slices.Repeat([]Speed{{part, MaxLimitKmh}}, MaxStretches)
	s.Gradients = slices.Repeat([]Gradient{{part, -MaxPermille, 7}}, MaxStretches)
	s.Gradients[0].Stretch, s.Speeds[0].Kmh = Stretch{}, 0
	s.Curves = slices.Repeat([]Curve{{part, Straight}}, MaxStretches)
	s.Tunnels = slices.Repeat([]Tunnel{{part, true}}, MaxStretches)
	s.NeutralZones = slices.Repeat([]Stretch{part}, MaxNeutralZones)
}

func TestFullListsAndAbsentTables(t *testing.T) {
	_, all := junction(t)
	m := &Map{Line: all.Line, Sections: all.Sections[:1], Balises: all.Balises[:1], Signals: all.Signals[:1]}
	fullSection(&m.Sections[0])
	data := encode(t, m, JAMCRC)
	if want := 34 + 1843 + 22 + 19 + 5*4; len(data) != want {
		t.Errorf("%d bytes, want %d", len(data), want)
	}
	if file := decode(t, data); len(file.Faults) > 0 || !reflect.DeepEqual(file.Map, m) {
		t.Errorf("read back as %+v with faults %v", file.Map, file.Faults)
	}
}

func TestEncodeRefuses(t *testing.T) {
	platform := func(m *Map) *Platform { return m.Sections[junctionPlatform].Platform }
	for field, spoil := range map[string]func(*Map){
		"stop_window_cm":            func(m *Map) { m.Line.StopWindow = 256 },
		"reverse_distance_cm":       func(m *Map) { m.Line.ReverseLimit = 65535 },
		"connected_lines":           func(m *Map) { m.Line.ConnectedLines = []LineID{1, 2, 3, 4, 5, 6, 8} },
		"connected_lines[0]":        func(m *Map) { m.Line.ConnectedLines = []LineID{0, 1} },
		"count.signals":             func(m *Map) { m.Signals = nil },
		"count.buffer_stops":        func(m *Map) { m.BufferStops = slices.Repeat(m.BufferStops[:1], 257) },
		"speeds":                    func(m *Map) { m.Sections[1].Speeds = slices.Repeat(m.Sections[1].Speeds, 257) },
		"speeds[1].speed_kmh":       func(m *Map) { m.Sections[0].Speeds[1].Kmh = 255 },
		"gradients[0].permille":     func(m *Map) { m.Sections[0].Gradients[0].Permille = -128 },
		"flood_gates[0].length_cm":  func(m *Map) { m.Sections[0].FloodGates[0].Length = 65536 },
		"air_shafts_cm[0]":          func(m *Map) { m.Sections[0].AirShafts[0] = maxCm + 1 },
		"handover_zc[0].direction":  func(m *Map) { m.Sections[0].HandoverZC[0].Direction = 0 },
		"stop_kind_up":              func(m *Map) { m.Sections[0].StopKindUp = ServiceStop },
		"properties":                func(m *Map) { m.Sections[0].Properties |= 0x1000 },
		"destination":               func(m *Map) { m.Sections[0].Destination = "北" },
		"platform.station":          func(m *Map) { platform(m).Station = "一二三四五六1" },
		"platform.dwell_up_s":       func(m *Map) { platform(m).DwellUp = 14 },
		"platform.door_sequence_up": func(m *Map) { platform(m).Doors = BothDoors },
		"sai_seq_num":               func(m *Map) { m.SafetyStacks[0].SeqNum = 0 },
		"gradients[1].length_cm":    func(m *Map) { m.Sections[0].Gradients[1].Stretch = Stretch{} },
		"gradients[0].length_cm":    func(m *Map) { m.Sections[0].Gradients[0].Stretch = Stretch{Offset: 1} },
		"speeds[0].length_cm":       func(m *Map) { m.Sections[0].Speeds[0].Length = 0 },
		"accuracy_cm":               func(m *Map) { m.Balises[0].Accuracy = 0 },
		"sections":                  func(m *Map) { m.TurnbackAreas[0].Sections = nil },
		"network.address_a1":        func(m *Map) { m.CIs[0].Network.A1 = netip.AddrPort{} },
		"check_network.mask_b":      func(m *Map) { m.DSUs[0].CheckNetwork.MaskB = netip.IPv6Loopback() },
	} {
		_, m := junction(t)
		spoil(m)
		if data, err := Encode(m, MPEG2); data != nil || err == nil || !strings.Contains(err.Error(), "field "+field+":") {
			t.Errorf("%s: got %d bytes and error %v", field, len(data), err)
		}
	}
	_, m := junction(t)
	if _, err := Encode(m, "crc32"); err == nil {
		t.Error("an unknown variant was accepted")
	}
}

func TestStationField(t *testing.T) {
	for name, want := range map[string]string{
		"站":           "\xD5\xBE\n\x00\x00\x00\x00\x00\x00\x00\x00\x00",
		"ABCDEFGHIJK": "ABCDEFGHIJK\n",
		"站站站站站站":      strings.Repeat("\xD5\xBE", 6),
		"A\nB":        "",
		"\xFF":        "",
	} {
		if got, err := stationField(name); string(got) != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %X, %v", name, got, err)
		}
	}
}

func TestCheckWordsOfTheJunction(t *testing.T) {
	_, m := junction(t)
	want := m.ZCs[0].CheckWord
	m.ZCs[0].CheckWord, m.CIs[0].CheckWord = 0, 0
	if err := m.ComputeCheckWords(MPEG2); err != nil || m.ZCs[0].CheckWord != want || m.CIs[0].CheckWord != want {
		t.Errorf("got %08X and %08X (%v), want %08X", m.ZCs[0].CheckWord, m.CIs[0].CheckWord, err, want)
	}
}

func TestJSON(t *testing.T) {
	_, m := junction(t)
	m.Sections[junctionPlatform].Platform.Station = `<a",{[\`
	got, err := JSON(m)
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := json.Marshal(m)
	var a, b any
	if json.Unmarshal(got, &a) != nil || json.Unmarshal(plain, &b) != nil || !reflect.DeepEqual(a, b) {
		t.Error("breaking the lines changed the content")
	}
	for _, want := range []string{
		"\n    \"connected_lines\": [8],\n",
		"\n      \"properties\": [\"ordinary_up\", \"platform\", \"ci_link\"],\n",
		"\n      \"neutral_zones\": [{\"offset_cm\": 50000, \"length_cm\": 1400}]\n    },\n",
	} {
		if !bytes.Contains(got, []byte(want)) {
			t.Errorf("missing %q", want)
		}
	}
	for _, empty := range []string{"address_a2", "door_sequence", "stop_kind_down", "null", "[]"} {
		if bytes.Contains(got, []byte(empty)) {
			t.Errorf("the empty slot %q is written", empty)
		}
	}
}

func largeMap(b *testing.B) *Map {
	_, m := junction(b)
	m.Sections, m.Balises = slices.Repeat(m.Sections, 790), slices.Repeat(m.Balises, 850)
	return m
}

func BenchmarkEncode(b *testing.B) {
	m := largeMap(b)
	for b.Loop() {
		b.SetBytes(int64(len(encode(b, m, MPEG2))))
	}
}

func BenchmarkDecode(b *testing.B) {
	data := encode(b, largeMap(b), MPEG2)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		decode(b, data)
	}
}
