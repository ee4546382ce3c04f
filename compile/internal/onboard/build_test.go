package onboard

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/maptest"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Rows of the junction's sections in its map.
const rowB3, rowB6, rowC6, rowD2 = 4, 7, 13, 15

func builtMap(t testing.TB, draft *linetest.Draft) (*Map, *emap.Map) {
	t.Helper()
	line := draft.Line()
	graph, findings := track.Build(line)
	if findings = append(findings, Check(line, graph)...); findings.HasErrors() {
		t.Fatal(linetest.Show(findings))
	}
	built, err := Build(line, graph)
	if err != nil {
		t.Fatal(err)
	}
	file, err := emap.Decode(built.Bytes)
	if err != nil || len(file.Faults) > 0 || string(file.Variant) != string(line.Profile.MapCRC) || file.CRC != built.CRC {
		t.Fatalf("the map is read back as %+v, %v", file, err)
	}
	linetest.Expect(t, verify.Map(line, "emap.bin", built.Bytes, nil))
	return built, file.Map
}

// sectionBytes cuts a field out of a section's record, by offsets counted in the standard's table.
func sectionBytes(built *Map, section, at, size int) []byte {
	return built.Bytes[38+section*1843+at:][:size]
}

func TestJunctionMap(t *testing.T) {
	want := linetest.Expected(t, "emap.bin")
	d := linetest.Junction(t)
	built, _ := builtMap(t, d)
	if !bytes.Equal(built.Bytes, want) {
		t.Error("the map differs from the expected one")
	}
	for _, rows := range d.Tables {
		slices.Reverse(rows)
	}
	if reversed, _ := builtMap(t, d); !bytes.Equal(reversed.Bytes, want) || !bytes.Equal(reversed.JSON, built.JSON) {
		t.Error("the order of the rows changes the map")
	}
}

// Figure 5 of T/CAMET 04010.3: four switches in one detection section.
func TestFigure5(t *testing.T) {
	d := maptest.BareLine(t, "1-A")
	for i, s := range [][2]string{
		{"1-A", `"up": "A-B"`}, {"A-B", `"down": "1-A", "up": "B-C"`}, {"B-C", `"down": "A-B", "up": "C-D"`},
		{"C-D", `"down": "B-C", "up": "D-4"`}, {"D-4", `"down": "C-D"`},
		{"A-2", `"down": "1-A"`}, {"6-B", `"up": "B-C"`}, {"3-C", `"up": "C-D"`}, {"D-5", `"down": "C-D"`},
	} {
		maptest.AddSection(d, s[0], i+1, s[1]+`, "detection": "DG"`)
	}
	d.Add("switches",
		`{"name": "D1", "id": 101, "toe": "1-A", "normal": "A-B", "reverse": "A-2"}`,
		`{"name": "D2", "id": 102, "toe": "B-C", "normal": "A-B", "reverse": "6-B"}`,
		`{"name": "D3", "id": 103, "toe": "C-D", "normal": "B-C", "reverse": "3-C"}`,
		`{"name": "D4", "id": 104, "toe": "C-D", "normal": "D-4", "reverse": "D-5"}`)
	_, m := builtMap(t, d)
	var got [][7]uint32
	for _, s := range m.Sections {
		got = append(got, [7]uint32{uint32(s.Properties & 0x20), s.UpLink, s.DownLink, s.UpReverse, s.DownReverse, s.UpSwitch, s.DownSwitch})
	}
	want := [][7]uint32{
		{0, 2, 0, 6, 0, 101, 0}, {0, 3, 1, 0, 0, 0, 0}, {0, 4, 2, 0, 7, 0, 102}, {0, 5, 3, 9, 8, 104, 103}, {0, 0, 4, 0, 0, 0, 0},
		{0x20, 0, 1, 0, 0, 0, 0}, {0x20, 3, 0, 0, 0, 0, 0}, {0x20, 4, 0, 0, 0, 0, 0}, {0x20, 0, 4, 0, 0, 0, 0},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRules2018GoByRunningDirection(t *testing.T) {
	for rules, want := range map[string][2]emap.SectionProperties{"2024": {0x141, 0x142}, "2018": {0x141, 0x282}} {
		_, m := builtMap(t, linetest.Junction(t).Set("profile", "", `{"map_rules": "`+rules+`"}`))
		if got := [2]emap.SectionProperties{m.Sections[rowB6].Properties, m.Sections[rowC6].Properties}; got != want {
			t.Errorf("%s: got %v, want %v", rules, got, want)
		}
	}
}

func TestGradientRounding(t *testing.T) {
	for permille, want := range map[string][3]int8{ // running up, running down, nearest
		"2.5": {2, 3, 3}, "-2.5": {-3, -2, -3}, "2.499999": {2, 3, 2}, "-0.000001": {-1, 0, 0}, "7": {7, 7, 7}, "-127": {-127, -127, -127},
	} {
		d := linetest.Junction(t).Set("gradients", "B6", `{"permille": `+permille+`}`).Set("gradients", "C6", `{"permille": `+permille+`}`)
		_, safe := builtMap(t, d)
		_, nearest := builtMap(t, d.Set("profile", "", `{"gradient_rounding": "nearest"}`))
		got := [3]int8{safe.Sections[rowB6].Gradients[0].Permille, safe.Sections[rowC6].Gradients[0].Permille, nearest.Sections[rowC6].Gradients[0].Permille}
		if got != want {
			t.Errorf("%s: got %v, want %v", permille, got, want)
		}
	}
}

func TestStopPointsAndPlatform(t *testing.T) {
	built, _ := builtMap(t, linetest.Junction(t).
		Set("sections", "B3", `{"operating_reversed": true, "handover_ats": ["ATS1 down", "ATS1 up"]}`).
		Set("platforms", "B3", `{"station": "站", "right_id": 2, "doors": "both", "door_sequence_up": "left_then_right", "door_sequence_down": "right",
			"dwell_down_s": 1800, "left_id": 1, "psd_left_id": 3, "psd_right_id": 4, "emergency_ids": [6, 5]}`).
		Add("stop_points",
			`{"section": "B3", "offset_m": 100, "direction": "up", "kind": "service"}`,
			`{"section": "B3", "offset_m": 0.02, "direction": "down", "kind": "turnback"}`,
			`{"section": "B3", "offset_m": 0.01, "direction": "down", "kind": "turnback"}`,
			`{"section": "B3", "offset_m": 0.03, "direction": "down", "kind": "reference"}`))
	for _, field := range []struct {
		at   int
		want string
	}{
		{37, "00000003" + "00000003" + "0000000000000000" + "AA550000" + "AA"},
		{139, "20413031" + "000039D0" + "00002710" + "00000001" + "00000002" + "0201" + "FFFFFFFFFFFFFFFF" + "00000003FFFFFFFF"},
		{177, "00000001" + "00000002" + "D5BE0A000000000000000000" + "001E0708" + "0333CC" + "00000003000000040000000600000005"},
	} {
		if got := fmt.Sprintf("%X", sectionBytes(built, rowB3, field.at, len(field.want)/2)); got != field.want {
			t.Errorf("byte %d:\n got %s\nwant %s", field.at, got, field.want)
		}
	}
}

// The codec names each code, and the names are the line format's words.
func TestCodesHaveTheirNames(t *testing.T) {
	checkCodeNames(t, controlLevelCodes)
	checkCodeNames(t, stopKindCodes)
	checkCodeNames(t, doorCodes)
	checkCodeNames(t, doorSequenceCodes)
	checkCodeNames(t, stackKindCodes)
	checkCodeNames(t, sectionUseBits)
	checkCodeNames(t, turnbackUseBits)
	checkCodeNames(t, baliseUseBits)
	checkCodeNames(t, signalKindBits)
}

func checkCodeNames[K ~string, V fmt.Stringer](t *testing.T, codes map[K]V) {
	t.Helper()
	for word, code := range codes {
		if word != "" && code.String() != string(word) {
			t.Errorf("%s is written as %s", word, code)
		}
	}
}

func TestPutsTheFartherReferencePointFirst(t *testing.T) {
	_, m := builtMap(t, linetest.Junction(t).Add("stop_points", `{"section": "A2", "offset_m": 10, "direction": "up", "kind": "reference"}`))
	if got := m.Sections[1].ReferencesUp; !slices.Equal(got, []emap.Cm{18500, 1000}) {
		t.Errorf("got %v", got)
	}
}

func TestTurnbackSectionsGoUp(t *testing.T) {
	_, m := builtMap(t, linetest.Junction(t).Set("turnback_areas", "AR1", `{"sections": ["C6", "E1", "C5", "E2"]}`))
	if got, want := m.TurnbackAreas[0].Sections, []uint32{151453714, 151453715, 151453709, 151453710}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCheckWordsCoverOnlyTheirOwnArea(t *testing.T) {
	d := linetest.Junction(t).Set("profile", "", `{"map_crc": "iso-hdlc"}`).
		Add("controllers", `{"name": "CI0", "kind": "ci", "id": 9, "address_a1": "192.0.2.9:1", "address_b1": "192.0.2.9:2",
			"mask_a": "255.0.0.0", "mask_b": "255.0.0.0", "gateway_a": "192.0.2.1", "gateway_b": "192.0.2.1"}`).
		Set("sections", "B6", `{"ci": "CI0"}`).Set("sections", "D2", `{"ci": "CI0"}`)
	built, m := builtMap(t, d)
	record := func(table emap.Table, i int) []byte { return built.Bytes[m.Offset(table, i):][:table.RecordSize()] }
	want := crc32.ChecksumIEEE(slices.Concat(record(emap.SectionTable, rowB6), record(emap.SectionTable, rowD2),
		record(emap.BaliseTable, 3), record(emap.SignalTable, 3), record(emap.SignalTable, 4), record(emap.BufferStopTable, 0)))
	if stored := binary.BigEndian.Uint32(record(emap.CITable, 1)[45:]); stored != want {
		t.Errorf("CI0 has %08X, want %08X", stored, want)
	}
	edited, _ := builtMap(t, d.Set("buffer_stops", "CD3", `{"offset_m": 41}`))
	var got []string
	for i, word := range edited.CheckWords {
		got = append(got, fmt.Sprintf("%s given=%t changed=%t", word.Controller.Name, word.Given, word.Value != built.CheckWords[i].Value))
	}
	if diff := cmp.Diff([]string{
		"ZC1 given=false changed=true", "CI1 given=false changed=true", "CI0 given=false changed=false", "ATS1 given=true changed=false",
	}, got); diff != "" {
		t.Error(diff)
	}
}

func TestInEveryCRCVariant(t *testing.T) {
	for _, variant := range []string{"mpeg2", "bzip2", "iso-hdlc", "jamcrc"} {
		built, _ := builtMap(t, linetest.Junction(t).Set("profile", "", `{"map_crc": "`+variant+`"}`))
		if want := emap.CRCVariant(variant).Sum(built.Bytes[:len(built.Bytes)-4]); built.CRC != want {
			t.Errorf("%s: got %08X, want %08X", variant, built.CRC, want)
		}
	}
}

// The verifier, which builtMap calls, reads the same line by its own method.
func TestMapsOfRandomLayoutsVerify(t *testing.T) {
	for seed := range uint64(16) {
		d := linetest.Parse(t, linegen.Random(seed).JSON())
		layout := d.Line()
		d.Tables["line"] = linetest.Junction(t).Tables["line"]
		for _, balise := range d.Tables["balises"] {
			if balise["line"] != nil {
				balise["line"] = []byte("8")
			}
		}
		d.Set("profile", "", []string{`{}`, `{"map_rules": "2018", "gradient_rounding": "nearest", "map_crc": "jamcrc"}`}[seed%2])
		for table, values := range map[string][]string{
			"sections": {`"up"`, `"down"`}, "buffer_stops": {`"up"`, `"down"`}, "signals": {`["exit", "switch_protection"]`, `["shunt"]`},
		} {
			key := map[string]string{"sections": "running", "buffer_stops": "direction", "signals": "kinds"}[table]
			for i, row := range d.Tables[table] {
				row[key] = []byte(values[i%2])
			}
		}
		for i, s := range layout.Sections {
			d.Add("speed_limits", fmt.Sprintf(`{"section": %q, "speed_kmh": 40}`, s.Name))
			d.Add("gradients", fmt.Sprintf(`{"section": %q, "permille": %d.5}`, s.Name, i%9-4))
		}
		builtMap(t, d)
	}
}

func BenchmarkMap(b *testing.B) {
	for _, stations := range []int{30, 300} {
		read := sync.OnceValues(func() (*schema.Line, *track.Graph) {
			line := linetest.Parse(b, linegen.Metro(linegen.Options{Stations: stations, Pieces: 4})).Line()
			graph, _ := track.Build(line)
			return line, graph
		})
		b.Run(fmt.Sprint("check/stations=", stations), func(b *testing.B) {
			line, graph := read()
			for b.Loop() {
				linetest.Expect(b, Check(line, graph))
			}
		})
		b.Run(fmt.Sprint("build/stations=", stations), func(b *testing.B) {
			line, graph := read()
			for b.Loop() {
				if _, err := Build(line, graph); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestARadiusOf0IsStraight(t *testing.T) {
	_, m := builtMap(t, linetest.Junction(t).Add("curves", `{"section": "D2", "radius_m": 0}`))
	if got := m.Sections[rowD2].Curves; len(got) != 1 || got[0].Radius != 0xFFFFFFFF {
		t.Errorf("got %v", got)
	}
}
