package mapcheck_test

import (
	"math/rand/v2"
	"net/netip"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/verify"
)

func TestOfJunctionPasses(t *testing.T) {
	data := linetest.Expected(t, "emap.bin")
	linetest.Expect(t, verify.Map(linetest.Junction(t).Line(), "emap.bin", data, nil))
	_, findings, err := verify.MapForm("emap.bin", data)
	if err != nil {
		t.Fatal(err)
	}
	linetest.Expect(t, findings)
}

func TestEveryChangedByteIsCaught(t *testing.T) {
	t.Parallel()
	line, m, data := linetest.Junction(t).Line(), junctionMap(t), linetest.Expected(t, "emap.bin")
	step := 1
	if info, _ := debug.ReadBuildInfo(); testing.Short() || slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		step = 41
	}
	// With the check words stated, they cannot be what gives a change away.
	stated := linetest.Junction(t).
		Set("controllers", "ZC1", `{"map_check": `+decimal(m.ZCs[0].CheckWord)+`}`).
		Set("controllers", "CI1", `{"map_check": `+decimal(m.CIs[0].CheckWord)+`}`).Line()
	linetest.Expect(t, verify.Map(stated, "emap.bin", data, nil))
	// What follows the line feed of a station name is free.
	station := m.FieldOffset(emap.SectionTable, recordB3, "platform.station")
	lineFeed, nameEnd := station+slices.Index(data[station:], '\n'), station+12
	random, changed := rand.New(rand.NewPCG(1, 2)), slices.Clone(data)
	for at := 0; at < len(data); at += step {
		copy(changed, data)
		changed[at] ^= byte(1 + random.IntN(255))
		if at%23 == 0 && !verify.Map(line, "emap.bin", changed, nil).HasErrors() {
			t.Errorf("byte %d changed to 0x%02X passes", at, changed[at])
		}
		if reseal(m, changed, at); verify.Map(stated, "emap.bin", changed, nil).HasErrors() == (at > lineFeed && at < nameEnd) {
			t.Errorf("byte %d changed to 0x%02X is misjudged with the CRCs recomputed", at, changed[at])
		}
	}
}

func TestInAnotherOrderPasses(t *testing.T) {
	line, m := linetest.Junction(t).Line(), junctionMap(t)
	reverseRecords(m)
	linetest.Expect(t, verify.Map(line, "emap.bin", encodeAsIs(t, m, emap.MPEG2), nil))
	before := m.ZCs[0].CheckWord
	data := encode(t, m, emap.MPEG2)
	if m.ZCs[0].CheckWord == before {
		t.Fatal("the check word does not depend on the order, so this tests nothing")
	}
	linetest.Expect(t, verify.Map(line, "emap.bin", data, nil))
}

// wantFinding is the one finding that a seeded fault gives.
type wantFinding struct {
	rule, detail, related, message string
	dangerous                      bool
}

func expectOne(t *testing.T, findings finding.List, want wantFinding) {
	t.Helper()
	findings = slices.DeleteFunc(findings, func(f finding.Finding) bool { return f.Skipped })
	if len(findings) != 1 {
		t.Fatalf("want one finding, got\n%s", linetest.Show(findings))
	}
	f := findings[0]
	linetest.Expect(t, findings, strings.TrimSpace(want.rule+" "+f.Where.InFile()))
	if !strings.HasPrefix(f.Where.Detail, want.detail) || !strings.Contains(f.Message.En, want.message) || f.Dangerous != want.dangerous {
		t.Errorf("want %+v, got (dangerous %v)\n%s", want, f.Dangerous, linetest.Show(findings))
	}
	if want.related != "" && (len(f.Related) == 0 || f.Related[0].Pointer != want.related) {
		t.Errorf("related is %v, want %s", f.Related, want.related)
	}
}

func TestSeededFaults(t *testing.T) {
	tests := map[string]struct {
		seed func(m *emap.Map)
		want wantFinding
	}{
		"higher speed": {func(m *emap.Map) { m.Sections[recordA1].Speeds[1].Kmh = 70 }, wantFinding{"emap-field",
			"sections record 1 speeds[1].speed_kmh byte ", "/speed_limits/1/speed_kmh", "450–600 m: the map has 70 km/h, but the line gives 65 km/h", true}},
		"lower speed": {func(m *emap.Map) { m.Sections[recordA1].Speeds[1].Kmh = 60 }, wantFinding{rule: "emap-field"}},
		"speed change moved": {func(m *emap.Map) {
			speeds := m.Sections[recordA1].Speeds
			speeds[0].Length, speeds[1].Offset, speeds[1].Length = 46000, 46000, 14000
		}, wantFinding{"emap-field", "", "", "450–460 m: the map has 80 km/h", true}},
		"longer section, lists and all": {func(m *emap.Map) {
			s := &m.Sections[recordB2]
			s.Length, s.Speeds[0].Length, s.Gradients[0].Length, s.Curves[0].Length, s.Tunnels[0].Length = 4801, 4801, 4801, 4801, 4801
		}, wantFinding{"emap-field", "sections record 4 length_cm byte 5625", "/sections/3/length_m", "48.01 m, but the line gives 48 m", true}},
		"shorter section": {func(m *emap.Map) { m.Sections[recordB2].Length-- }, wantFinding{rule: "emap-field"}},
		"gap in curves": {func(m *emap.Map) { m.Sections[recordB6].Curves[1].Offset++ },
			wantFinding{rule: "emap-cover", detail: "sections record 8 curves[1].offset_cm", message: "100–420.5 m (600 m)"}},
		"no tunnel list": {func(m *emap.Map) { m.Sections[recordB6].Tunnels = nil }, wantFinding{rule: "emap-cover"}},
		"speed split": {func(m *emap.Map) {
			m.Sections[recordB2].Speeds = []emap.Speed{{Stretch: emap.Stretch{Length: 800}, Kmh: 60}, {Stretch: emap.Stretch{Offset: 800, Length: 4000}, Kmh: 60}}
		}, wantFinding{rule: "emap-cuts"}},
		"one gradient rounded to nearest": {func(m *emap.Map) { m.Sections[recordA1].Gradients[0].Permille = -12 },
			wantFinding{"emap-field", "", "/gradients/0/permille", "-12‰, but the line gives -13‰", true}},
		"gradient too low running down": {func(m *emap.Map) { m.Sections[recordC6].Gradients[0].Permille = 2 }, wantFinding{rule: "emap-field", dangerous: true}},
		"vertical radius":               {func(m *emap.Map) { m.Sections[recordA1].Gradients[0].VerticalRadius = 0 }, wantFinding{rule: "emap-field", message: "at 300 m"}},
		"toe names its reverse leg": {func(m *emap.Map) { m.Sections[recordB1].UpLink = m.Sections[recordC1].ID },
			wantFinding{"emap-link", "", "/sections/2/up", "C1 (151453705), but the line gives B2", false}},
		"switch id":       {func(m *emap.Map) { m.Sections[recordB4].UpSwitch++ }, wantFinding{rule: "emap-link", related: "/switches/2/id"}},
		"switch property": {func(m *emap.Map) { m.Sections[recordB5].Properties |= 0x20 }, wantFinding{rule: "emap-field", message: "0x21"}},
		"balises out of order": {func(m *emap.Map) { slices.Reverse(m.Sections[recordB3].Balises) },
			wantFinding{rule: "emap-field", message: "VB02, FB03, but the line gives FB03, VB02"}},
		"stop point farther": {func(m *emap.Map) { m.Sections[recordB3].StopsUp[0]++ }, wantFinding{rule: "emap-field", dangerous: true}},
		"doors on the wrong side": {func(m *emap.Map) { m.Sections[recordB3].Platform.Doors = emap.RightDoors },
			wantFinding{rule: "emap-field", related: "/platforms/0/doors", dangerous: true}},
		"flood gate":        {func(m *emap.Map) { m.Sections[recordA1].FloodGates[0].Length++ }, wantFinding{rule: "emap-field", related: "/flood_gates/0"}},
		"signal farther":    {func(m *emap.Map) { m.Signals[6].Offset-- }, wantFinding{rule: "emap-field", message: "S03", dangerous: true}},
		"signal nearer":     {func(m *emap.Map) { m.Signals[6].Offset++ }, wantFinding{rule: "emap-field"}},
		"balise edition":    {func(m *emap.Map) { m.Balises[0].Edition++ }, wantFinding{rule: "emap-balise", related: "/line/edition"}},
		"balise in rear":    {func(m *emap.Map) { m.Balises[recordVB01].Offset-- }, wantFinding{rule: "emap-balise", message: "VB01", dangerous: true}},
		"wrong id":          {func(m *emap.Map) { m.Sections[recordD3].ID = 9 }, wantFinding{rule: "emap-field", message: "D3, id: the map has 9"}},
		"another's id":      {func(m *emap.Map) { m.Signals[0].ID = m.Signals[1].ID }, wantFinding{rule: "emap-field", message: "X01, id"}},
		"missing record":    {func(m *emap.Map) { m.BufferStops = m.BufferStops[1:] }, wantFinding{"emap-record", "buffer_stops", "/buffer_stops/0", "CD1", true}},
		"repeated record":   {func(m *emap.Map) { m.MSSs = append(m.MSSs, m.MSSs[0]) }, wantFinding{rule: "emap-record", message: "more than one"}},
		"external's record": {func(m *emap.Map) { m.ZCs = append(m.ZCs, m.ZCs[0]); m.ZCs[1].ID = 81 }, wantFinding{rule: "emap-record", message: "id 81"}},
		"top speed":         {func(m *emap.Map) { m.Line.MaxKmh++ }, wantFinding{"emap-field", "line max_speed_kmh byte 11", "/line/max_speed_kmh", "101 km/h", true}},
		"gateway": {func(m *emap.Map) { m.DSUs[0].CheckNetwork.GatewayB = netip.MustParseAddr("192.0.2.9") },
			wantFinding{rule: "emap-field", related: "/controllers/4/check_gateway_b"}},
		"gradient_rounding": {func(m *emap.Map) {
			m.Sections[recordA1].Gradients[0].Permille, m.Sections[recordA1].Gradients[1].Permille = -12, 4
		}, wantFinding{rule: "emap-convention", message: "gradient_rounding: nearest", dangerous: true}},
		// C6 runs down, and its buffer stop and its end are up.
		"map_rules": {func(m *emap.Map) { m.Sections[recordC6].Properties = 0x2 | 0x80 | 0x200 }, wantFinding{rule: "emap-convention", message: "map_rules: 2018"}},
	}
	line := linetest.Junction(t).Line()
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			m := junctionMap(t)
			test.seed(m)
			// Whether or not the check words were recomputed, they add no finding.
			if test.want.rule != "emap-cuts" && test.want.rule != "emap-convention" {
				expectOne(t, verify.Map(line, "emap.bin", encodeAsIs(t, m, emap.MPEG2), nil), test.want)
			}
			expectOne(t, verify.Map(line, "emap.bin", encode(t, m, emap.MPEG2), nil), test.want)
		})
	}
}

func TestFrameFaults(t *testing.T) {
	line, m, good := linetest.Junction(t).Line(), junctionMap(t), linetest.Expected(t, "emap.bin")
	change := func(at int, value byte, resealed bool) []byte {
		data := slices.Clone(good)
		if data[at] = value; resealed {
			reseal(m, data, at)
		}
		return data
	}
	const operatingUpOfA1 = 38 + 57
	tests := map[string]struct {
		data []byte
		want wantFinding
	}{
		"cut short":    {good[:20000], wantFinding{rule: "emap-length", detail: "sections byte 20000"}},
		"a few bytes":  {good[:20], wantFinding{rule: "emap-length"}},
		"closing CRC":  {change(len(good)-1, ^good[len(good)-1], false), wantFinding{rule: "emap-crc", detail: "byte 35962"}},
		"illegal code": {change(operatingUpOfA1, 0x12, true), wantFinding{rule: "emap-range", detail: "sections record 1 operating_up byte 95"}},
		"variant":      {encode(t, junctionMap(t), emap.JAMCRC), wantFinding{rule: "emap-convention", message: "map_crc: jamcrc"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { expectOne(t, verify.Map(line, "emap.bin", test.data, nil), test.want) })
	}
	expectOne(t, verify.Map(linetest.Junction(t).WithoutMap().Line(), "emap.bin", good, nil), wantFinding{rule: "emap-unexpected"})
}

func TestUnderTheStatedConventions(t *testing.T) {
	m := junctionMap(t)
	m.Sections[recordA1].Gradients[0].Permille, m.Sections[recordA1].Gradients[1].Permille = -12, 4
	m.Sections[recordC6].Properties = 0x2 | 0x80 | 0x200
	line := linetest.Junction(t).Set("profile", "", `{"map_crc": "bzip2", "map_rules": "2018", "gradient_rounding": "nearest"}`).Line()
	linetest.Expect(t, verify.Map(line, "emap.bin", encode(t, m, emap.BZIP2), nil))

	findings := verify.Map(line, "emap.bin", linetest.Expected(t, "emap.bin"), nil)
	for i, want := range []string{"map_crc: mpeg2", "map_rules: 2024", "gradient_rounding: safe"} {
		if len(findings) != 3 || !strings.Contains(findings[i].Message.En, want) {
			t.Fatalf("want three findings, one with %q, got\n%s", want, linetest.Show(findings))
		}
	}
}

func TestCheckWords(t *testing.T) {
	m := junctionMap(t)
	m.CIs[0].CheckWord = 0xDEADBEEF
	data := encodeAsIs(t, m, emap.MPEG2)
	expectOne(t, verify.Map(linetest.Junction(t).Line(), "emap.bin", data, nil),
		wantFinding{rule: "emap-check-word", detail: "ci record 1 check_word", message: "map_check: 3735928559"})
	stated := linetest.Junction(t).Set("controllers", "CI1", `{"map_check": 3735928559}`).Line()
	linetest.Expect(t, verify.Map(stated, "emap.bin", data, nil))
	expectOne(t, verify.Map(stated, "emap.bin", linetest.Expected(t, "emap.bin"), nil),
		wantFinding{rule: "emap-check-word", related: "/controllers/1/map_check", message: "the line gives 0xDEADBEEF"})
}

func TestOrdersThatTheStandardFixes(t *testing.T) {
	line := linetest.Junction(t).
		Add("stop_points", `{"section": "C6", "offset_m": 20, "direction": "down", "kind": "turnback"}`, `{"section": "C6", "offset_m": 10, "direction": "down", "kind": "turnback"}`).
		Set("turnback_areas", "AR1", `{"sections": ["C6", "C5"]}`).
		Set("line", "", `{"connected_lines": [8, 9]}`).Line()
	build := func(stops []emap.Cm, first, second int) []byte {
		m := junctionMap(t)
		m.Sections[recordC6].StopsDown, m.Sections[recordC6].StopKindDown = stops, 1
		m.TurnbackAreas[0].Sections = []uint32{m.Sections[first].ID, m.Sections[second].ID}
		m.Line.ConnectedLines = []emap.LineID{9, 8}
		return encode(t, m, emap.MPEG2)
	}
	linetest.Expect(t, verify.Map(line, "emap.bin", build([]emap.Cm{1000, 2000}, recordC6-1, recordC6), nil))
	expectOne(t, verify.Map(line, "emap.bin", build([]emap.Cm{2000, 1000}, recordC6-1, recordC6), nil), wantFinding{rule: "emap-field", message: "down stop points"})
	expectOne(t, verify.Map(line, "emap.bin", build([]emap.Cm{1000, 2000}, recordC6, recordC6-1), nil), wantFinding{rule: "emap-field", message: "going up"})
}

func TestFormWithoutALine(t *testing.T) {
	tests := map[string]struct {
		seed func(m *emap.Map)
		want wantFinding
	}{
		"repeated id":       {func(m *emap.Map) { m.Signals[0].ID = m.Signals[1].ID }, wantFinding{rule: "emap-record"}},
		"no such section":   {func(m *emap.Map) { m.Signals[0].Section = 9 }, wantFinding{rule: "emap-link", detail: "signals record 1 section"}},
		"turnback nowhere":  {func(m *emap.Map) { m.TurnbackAreas[0].Sections[0] = 9 }, wantFinding{rule: "emap-link"}},
		"off its section":   {func(m *emap.Map) { m.BufferStops[2].Offset = 4501 }, wantFinding{rule: "emap-range"}},
		"balise not listed": {func(m *emap.Map) { m.Sections[recordA2].Balises = nil }, wantFinding{rule: "emap-link"}},
		"link not returned": {func(m *emap.Map) { m.Sections[recordB2].UpLink = 0 }, wantFinding{rule: "emap-link", detail: "sections record 5 down_link"}},
		"gap":               {func(m *emap.Map) { m.Sections[recordA1].Speeds[0].Length-- }, wantFinding{rule: "emap-cover"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			m := junctionMap(t)
			test.seed(m)
			_, findings, err := verify.MapForm("emap.bin", encode(t, m, emap.MPEG2))
			if err != nil {
				t.Fatal(err)
			}
			expectOne(t, findings, test.want)
		})
	}
}

func FuzzMap(f *testing.F) {
	line, m, good := linetest.Junction(f).Line(), junctionMap(f), linetest.Expected(f, "emap.bin")
	f.Add(uint16(100), []byte{0, 0, 0, 0}, uint16(0))
	f.Add(uint16(19), []byte{0xFF, 0xFF}, uint16(9))
	f.Fuzz(func(t *testing.T, at uint16, patch []byte, cut uint16) {
		data, start := slices.Clone(good), int(at)%len(good)
		copy(data[start:], patch)
		reseal(m, data, start)
		data = data[:len(data)-int(cut)%len(data)]
		_, form, err := verify.MapForm("emap.bin", data)
		if findings := verify.Map(line, "emap.bin", data, nil); (err != nil || form.HasErrors()) && !findings.HasErrors() {
			t.Fatalf("a map that is wrong by itself passes against the line:\n%s", linetest.Show(form))
		}
	})
}

func TestOverlapFlagGoesByRoutes(t *testing.T) {
	line := linetest.Junction(t).Set("routes", "X01-X04", `{"overlaps": null}`).Line()
	expectOne(t, verify.Map(line, "emap.bin", linetest.Expected(t, "emap.bin"), nil), wantFinding{rule: "emap-field", message: "X04, overlap", dangerous: true})
}

func TestSpeedAndRadiusOf0(t *testing.T) {
	draft, m := linetest.Junction(t).Add("curves", `{"section": "B2", "radius_m": 0}`), junctionMap(t)
	draft.Tables["speed_limits"][1]["speed_kmh"] = []byte("0")
	expectOne(t, verify.Map(draft.Line(), "emap.bin", encode(t, m, emap.MPEG2), nil), wantFinding{rule: "emap-field", message: "gives 0 km/h", dangerous: true})
	m.Sections[recordA1].Speeds[1].Kmh = 0
	linetest.Expect(t, verify.Map(draft.Line(), "emap.bin", encode(t, m, emap.MPEG2), nil))
}

func TestGradientAtADownBalloonBoundary(t *testing.T) {
	// The down ends of P and Q meet.
	draft := linetest.Parse(t, []byte(`{"format": 1, "line": {"name": "balloon", "edition": 1, `+mapKeys+`},
		"sections": [{"name": "P", "id": 1, "length_m": 100, "down": "Q", "running": "up"}, {"name": "Q", "id": 2, "length_m": 100, "down": "P", "running": "down"}],
		"signals": [{"name": "S", "id": 1, "section": "P", "offset_m": 100, "direction": "up", "kinds": ["block"]}],
		"balises": [{"name": "U", "id": 1, "section": "P", "offset_m": 50, "kind": "unwired"}],
		"speed_limits": [{"section": "P", "speed_kmh": 60}, {"section": "Q", "speed_kmh": 60}],
		"gradients": [{"section": "P", "permille": 3}, {"section": "Q", "permille": 5}, {"section": "P", "from_m": 0, "to_m": 0, "permille": 3, "vertical_radius_m": 3000}]}`))
	result := built(t, draft.JSON())
	changed := func(change func(q *emap.Section)) finding.List {
		file, err := emap.Decode(result.File("emap.bin"))
		if err != nil {
			t.Fatal(err)
		}
		change(&file.Map.Sections[1])
		return verify.Map(result.Line, "emap.bin", encodeAsIs(t, file.Map, emap.MPEG2), nil)
	}
	linetest.Expect(t, changed(func(q *emap.Section) { q.Gradients[0] = emap.Gradient{Permille: -9, VerticalRadius: 3000_00} }))
	expectOne(t, changed(func(q *emap.Section) { q.Gradients[0].VerticalRadius++ }), wantFinding{rule: "emap-field", related: "/gradients/2/vertical_radius_m"})
	expectOne(t, changed(func(q *emap.Section) { q.Gradients = q.Gradients[1:] }), wantFinding{rule: "emap-field", message: "has 0 m, but the line gives 3000 m"})
	expectOne(t, changed(func(q *emap.Section) { q.Properties &^= emap.BalloonDown }), wantFinding{rule: "emap-field", detail: "sections record 2 properties"})

	m := junctionMap(t)
	m.Sections[recordB2].Gradients = slices.Insert(m.Sections[recordB2].Gradients, 0, emap.Gradient{})
	expectOne(t, verify.Map(linetest.Junction(t).Line(), "emap.bin", encode(t, m, emap.MPEG2), nil), wantFinding{rule: "emap-cuts"})
}
