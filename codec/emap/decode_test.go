package emap

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// small keeps two of the junction's sections, one of them with every slot in use, and all its other records.
func small(t testing.TB) *Map {
	_, m := junction(t)
	m.Sections = []Section{m.Sections[junctionPlatform], m.Sections[0]}
	fullSection(&m.Sections[1])
	return m
}

func TestAnyDamagedByteIsLocated(t *testing.T) {
	m := small(t)
	random := rand.New(rand.NewPCG(1, 2))
	for i, variant := range variants {
		data := encode(t, m, variant)
		for at := range data {
			if inSections := at > junctionSections && at < m.Offset(TurnbackTable, 0)-8; inSections && at%16 != i {
				continue
			}
			damaged := slices.Clone(data)
			damaged[at] ^= byte(1 + random.IntN(255))
			file := decode(t, damaged)
			found := slices.ContainsFunc(file.Faults, func(f Fault) bool {
				return f.Class == CRC && f.Offset == at || f.Class == Count && f.Table == LineTable && (f.Offset == at || f.Offset == at-1)
			})
			if !found || file.Variant != variant || !file.Whole {
				t.Fatalf("%s, byte %d: read as %q with faults %+v", variant, at, file.Variant, file.Faults)
			}
		}
	}
}

func TestNoByteHidesBehindNewCRCs(t *testing.T) {
	m := small(t)
	data := encode(t, m, MPEG2)
	random := rand.New(rand.NewPCG(3, 4))
	for at := range data {
		damaged := slices.Clone(data)
		damaged[at] ^= byte(1 + random.IntN(255))
		checkStrict(t, resealed(damaged, m))
	}
}

func TestFaults(t *testing.T) {
	data, m := junction(t)
	const b3 = junctionSections + junctionPlatform*1843
	for _, c := range []struct {
		at     int
		value  byte
		class  Class
		table  Table
		record int
		field  string
	}{
		{12, 4, Range, LineTable, 0, "control_level"},
		{7, 9, Filler, LineTable, 0, "connected_lines"},
		{27, 0, Count, LineTable, 0, "count.buffer_stops"},
		{27, 200, Count, LineTable, 0, "count.buffer_stops"},
		{b3 + 57, 0x56, Range, SectionTable, 4, "operating_up"},
		{b3 + 90, 17, Count, SectionTable, 4, "balises"},
		{b3 + 97, 1, Filler, SectionTable, 4, "balises"},
		{b3 + 139, '\t', Range, SectionTable, 4, "destination"},
		{b3 + 191, 0, Filler, SectionTable, 4, "platform.station"},
		{b3 + 202, 0x55, Range, SectionTable, 4, "platform.door_sequence_up"},
		{b3 + 1842, 1, Filler, SectionTable, 4, "neutral_zones"},
		{junctionAreas + 5, 0, Count, TurnbackTable, 0, "sections"},
		{junctionBalises + 22 + 11, 1, Range, BaliseTable, 1, "properties"},
		{junctionSignals + 18, 1, Range, SignalTable, 0, "overlap"},
		{junctionStacks + 36, 2, Range, StackTable, 1, "kind"},
	} {
		damaged := slices.Clone(data)
		damaged[c.at] = c.value
		faults := decode(t, resealed(damaged, m)).Faults
		if len(faults) != 1 {
			t.Errorf("%s: faults %+v", c.field, faults)
			continue
		}
		if want := (Fault{c.class, c.table, c.record, c.field, c.at, faults[0].Message}); faults[0] != want {
			t.Errorf("got %+v, want %+v", faults[0], want)
		}
	}
}

func TestAnyPaddingMayFollowAStationName(t *testing.T) {
	data, m := junction(t)
	for _, padding := range []string{"     ", "\n\n\n\n\n", "\xFF\xFF\xFF\xFF\xFF", "\x00old\x00"} {
		copy(data[junctionSections+junctionPlatform*1843+192:], padding)
		if file := decode(t, resealed(data, m)); len(file.Faults) > 0 || file.Map.Sections[junctionPlatform].Platform.Station != "示例站" {
			t.Errorf("%q: read as %+v with faults %+v", padding, file.Map.Sections[junctionPlatform].Platform, file.Faults)
		}
	}
}

func TestCRCFaultNamesTheField(t *testing.T) {
	data, m := junction(t)
	at := m.FieldOffset(BaliseTable, 2, "edition")
	if want := junctionBalises + 2*22 + 20; at != want {
		t.Fatalf("FieldOffset is %d, want %d", at, want)
	}
	data[at]++
	faults := decode(t, data).Faults
	if len(faults) != 1 || faults[0].Offset != at || !strings.Contains(faults[0].Message.En, "balises record 3, field edition") {
		t.Errorf("faults %+v", faults)
	}
}

func TestWrongLength(t *testing.T) {
	data, _ := junction(t)
	for name, c := range map[string]struct {
		data     []byte
		faults   []Class
		table    Table
		sections int
		whole    bool
	}{
		"cut in a section":  {data[:junctionSections+2*1843+5], []Class{Length}, SectionTable, 2, false},
		"cut by one record": {data[:junctionSize-36], []Class{Length}, StackTable, 19, false},
		"cut by one table":  {data[:junctionStacks+4], []Class{Length}, StackTable, 19, false},
		"cut by one byte":   {data[:junctionSize-1], []Class{Length}, WholeFile, 19, false},
		"a byte appended":   {append(slices.Clone(data), '\n'), []Class{Length}, WholeFile, 19, true},
		"a byte inserted":   {slices.Insert(slices.Clone(data), junctionBalises+3, 0), []Class{CRC, Length}, BaliseTable, 19, false},
	} {
		file := decode(t, c.data)
		var classes []Class
		for _, fault := range file.Faults {
			classes = append(classes, fault.Class)
		}
		if !slices.Equal(classes, c.faults) || file.Faults[0].Table != c.table || len(file.Map.Sections) != c.sections || file.Whole != c.whole {
			t.Errorf("%s: %d sections, whole %t, faults %+v", name, len(file.Map.Sections), file.Whole, file.Faults)
		}
	}
}

func TestEveryTruncation(t *testing.T) {
	data := encode(t, small(t), MPEG2)
	for size := range data {
		if file, err := Decode(data[:size]); err == nil && (file.Whole || len(file.Faults) != 1 || file.Faults[0].Offset != size) {
			t.Fatalf("%d bytes: %+v", size, file.Faults)
		} else if (err != nil) != (size < junctionSections) {
			t.Fatalf("%d bytes: error %v", size, err)
		}
	}
}

func TestAbsurdCountsAllocateLittle(t *testing.T) {
	data, m := junction(t)
	copy(data[countsAt:], bytes.Repeat([]byte{0xFF}, 15))
	data = resealed(data, m)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	file := decode(t, data)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 || file.Whole || len(file.Faults) != 1 {
		t.Errorf("allocated %d bytes, faults %+v", used, file.Faults)
	}
}

func TestFaultsAreCapped(t *testing.T) {
	data, m := junction(t)
	copy(data[junctionSections:], bytes.Repeat([]byte{0xEE}, 19*1843))
	if file := decode(t, resealed(data, m)); len(file.Faults) != maxFieldFaults || file.Omitted == 0 {
		t.Errorf("%d faults, %d omitted", len(file.Faults), file.Omitted)
	}
}

func TestResembles(t *testing.T) {
	data, _ := junction(t)
	for name, c := range map[string]struct {
		data []byte
		want bool
	}{
		"cut short":        {data[:20], true},
		"line record only": {data[:junctionSections], true},
		"no line record":   {data[junctionSections:], true},
		"empty":            {nil, false},
		"zeros":            {make([]byte, 5000), false},
		"ones":             {bytes.Repeat([]byte{0xFF}, 5000), false},
		"short text":       {[]byte("balise,kind,route,user\r\n"), false},
		"hex":              {bytes.Repeat([]byte("90007F80"), 300), false},
		"UTF-16":           {bytes.Repeat([]byte("9\x000\x00"), 300), false},
	} {
		if got := Resembles(c.data); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

func FuzzDecode(f *testing.F) {
	m := small(f)
	whole := encode(f, m, MPEG2)
	f.Add(whole)
	f.Add(whole[:100])
	f.Fuzz(func(t *testing.T, data []byte) {
		checkStrict(t, data)
		if len(data) == len(whole) {
			checkStrict(t, resealed(data, m))
		}
	})
}
