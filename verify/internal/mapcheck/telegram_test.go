package mapcheck_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/verify"
)

func built(t testing.TB, data []byte) *build.Result {
	t.Helper()
	result, err := build.FromBytes("line.json", data)
	if err != nil {
		t.Fatal(err)
	}
	if result.Findings.HasErrors() {
		t.Fatal(linetest.Show(result.Findings))
	}
	return result
}

func TestAgainstTelegrams(t *testing.T) {
	junction, good := built(t, linetest.Junction(t).JSON()), linetest.Expected(t, "emap.bin")
	linetest.Expect(t, verify.Map(junction.Line, "emap.bin", good, junction.Readings))

	// The record differs from the line too, and that is still one finding.
	m := junctionMap(t)
	m.Balises[recordVB01].Offset += 100
	expectOne(t, verify.Map(junction.Line, "emap.bin", encode(t, m, emap.MPEG2), junction.Readings),
		wantFinding{rule: "emap-balise", message: "ends in B1 (151453699) at 1 m, and not in A2 (151453698) at 200 m"})
	m = junctionMap(t)
	m.Balises[recordVB01].Edition = 9
	expectOne(t, verify.Map(junction.Line, "emap.bin", encode(t, m, emap.MPEG2), junction.Readings),
		wantFinding{rule: "emap-balise", message: "M_EDITION 258 where the map has 9"})

	// The map is the line's, and the telegrams are those of another version.
	for edit, want := range map[string]wantFinding{
		`{"edition": 300}`:  {rule: "emap-balise", detail: "balises record 5 edition", message: "M_EDITION 300 where the map has 258"},
		`{"offset_m": 171}`: {rule: "emap-balise", detail: "balises record 5 offset_cm", message: "Laid out on the map"},
	} {
		other := built(t, linetest.Junction(t).Set("balises", "VB01", edit).JSON())
		expectOne(t, verify.Map(junction.Line, "emap.bin", good, other.Readings), want)
	}
}

const mapKeys = `"id": 7, "map_version": "1.0.0", "max_speed_kmh": 80, "control_level": "itc", "stop_window_m": 0.3, "atp_door_window_m": 0.5,
	"ato_door_window_m": 0.3, "reverse_distance_m": 5, "reverse_speed_kmh": 5, "balise_accuracy_m": 0.02`

// withMapData gives a layout the least that a map needs, with some variety.
func withMapData(t *testing.T, layout linegen.Layout, seed uint64) []byte {
	random, draft := rand.New(rand.NewPCG(seed, 0)), linetest.Parse(t, layout.JSON())
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	for _, s := range draft.Line().Sections {
		draft.Add("speed_limits", fmt.Sprintf(`{"section": %q, "speed_kmh": 60}`, s.Name))
		draft.Add("gradients", fmt.Sprintf(`{"section": %q, "permille": %s}`, s.Name, pick("0", "2.5", "-2.5", "0.4", "-0.4", "-7")))
	}
	for table, key := range map[string]string{"sections": "running", "buffer_stops": "direction"} {
		for i, row := range draft.Tables[table] {
			row[key] = json.RawMessage([]string{`"up"`, `"down"`}[(i/2+int(seed))%2])
		}
	}
	for _, row := range draft.Tables["signals"] {
		row["kinds"] = json.RawMessage(`["block"]`)
	}
	for _, row := range draft.Tables["balises"] {
		if row["line"] != nil {
			row["line"] = json.RawMessage("8")
		}
	}
	return draft.Set("profile", "", fmt.Sprintf(`{"map_rules": %q, "gradient_rounding": %q}`, pick("2018", "2024"), pick("safe", "nearest"))).
		Set("line", "", "{"+mapKeys+"}").JSON()
}

func TestAgreesWithTheCompiler(t *testing.T) {
	lines := [][]byte{linegen.Metro(linegen.Options{Depot: true, Chainage: true, Pieces: 2})}
	for seed := range uint64(25) {
		lines = append(lines, withMapData(t, linegen.Random(seed), seed))
	}
	balloons := 0
	for _, data := range lines {
		result := built(t, data)
		linetest.Expect(t, verify.Map(result.Line, "emap.bin", result.File("emap.bin"), result.Readings))
		file, findings, err := verify.MapForm("emap.bin", result.File("emap.bin"))
		if err != nil {
			t.Fatal(err)
		}
		linetest.Expect(t, findings)
		for _, s := range file.Map.Sections {
			if s.Properties&(emap.BalloonUp|emap.BalloonDown) != 0 {
				balloons++
			}
		}
	}
	if balloons == 0 {
		t.Error("no layout has a balloon boundary")
	}
}

func BenchmarkMap(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations, " stations"), func(b *testing.B) {
			result := built(b, linegen.Metro(linegen.Options{Stations: stations, Pieces: 4}))
			for b.Loop() {
				verify.Map(result.Line, "emap.bin", result.File("emap.bin"), result.Readings)
			}
		})
	}
}
