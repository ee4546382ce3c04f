package onboard

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/maptest"
	"cbtcdata/internal/track"
)

func findingsOf(d *linetest.Draft) finding.List {
	line, findings := d.Read()
	graph, layout := track.Build(line)
	return slices.Concat(findings, layout, Check(line, graph))
}

func TestSoundLinesHaveNoMapFindings(t *testing.T) {
	for _, d := range []*linetest.Draft{
		linetest.Junction(t), linetest.Junction(t).WithoutMap(),
		linetest.Parse(t, linegen.Metro(linegen.Options{Stations: 5, Depot: true, Chainage: true})),
	} {
		if findings := findingsOf(d); len(findings) > 0 {
			t.Error(linetest.Show(findings))
		}
	}
}

func TestRulesOnOneChangedRow(t *testing.T) {
	for _, c := range []struct{ table, name, change, want string }{
		{"line", "", `{"id": 256}`, "map-field-size /line/id"},
		{"line", "", `{"id": 255, "max_speed_kmh": 255, "atp_door_window_m": 2.55, "reverse_distance_m": 655.34, "stop_window_m": 0.5}`, ""},
		{"line", "", `{"max_speed_kmh": 256}`, "map-field-size /line/max_speed_kmh"},
		{"line", "", `{"reverse_speed_kmh": 0}`, "map-field-size /line/reverse_speed_kmh"},
		{"line", "", `{"stop_window_m": 2.56}`, "map-field-size /line/stop_window_m"},
		{"line", "", `{"atp_door_window_m": 2.555}`, "map-field-size /line/atp_door_window_m"},
		{"line", "", `{"ato_door_window_m": 3}`, "map-field-size /line/ato_door_window_m"},
		{"line", "", `{"reverse_distance_m": 655.35}`, "map-field-size /line/reverse_distance_m"},
		{"line", "", `{"balise_accuracy_m": 5}`, "map-field-size /line/balise_accuracy_m"},
		{"line", "", `{"connected_lines": [256, 257]}`, "map-field-size /line/connected_lines"},
		{"line", "", `{"connected_lines": [1, 2, 3, 4, 5, 6, 8]}`, "map-list-size /line/connected_lines"},
		{"line", "", `{"connected_lines": [8, 8]}`, "map-repeated /line/connected_lines"},
		{"line", "", `{"connected_lines": [7]}`, "map-repeated /line/connected_lines"},
		{"line", "", `{"max_speed_kmh": null}`, "missing-key /line/max_speed_kmh"},
		{"line", "", `{"stop_window_m": 0.51}`, "stop-window /line/stop_window_m"},
		{"line", "", `{"stop_window_m": 3, "map_version": null, "id": 1000}`, "stop-window /line/stop_window_m"},
		{"profile", "", `{"max_stop_window_m": 0.29}`, "stop-window /line/stop_window_m"},
		{"profile", "", `{"wheel_spacing_min_m": 21.01}`, "wheel-calibration /balises/1/offset_m"},

		{"sections", "B3", `{"destination": "A0001"}`, "map-field-size /sections/4/destination"},
		{"sections", "B3", `{"destination": "北"}`, "map-field-size /sections/4/destination"},
		{"sections", "B3", `{"up_external_id": 5}`, "map-external-link /sections/4/up_external_id"},
		{"sections", "A1", `{"down_external_id": 151453704}`, "map-external-link /sections/0/down_external_id"},
		{"sections", "B3", `{"zc": "CI1"}`, "map-controller /sections/4/zc"},
		{"sections", "B3", `{"zc": "ZC8"}`, "map-controller /sections/4/zc"},
		{"sections", "B3", `{"handover_ats": ["ZC8 up"]}`, "map-controller /sections/4/handover_ats"},
		{"sections", "B3", `{"handover_zc": ["ZC8 up", "ZC8 up"]}`, "map-repeated /sections/4/handover_zc"},
		{"sections", "B3", `{"handover_zc": ["ZC8 up", "ZC8 down", "ZC1 up", "ZC1 down", "ZC1 up"]}`, "map-list-size /sections/4/handover_zc"},
		{"sections", "B3", `{"zc": null, "ci": null, "ats": null}`, ""},
		{"sections", "B3", `{"length_m": "long"}`, "bad-value /sections/4/length_m"},

		{"balises", "FB81", `{"line": 256}`, "map-field-size /balises/4/line"},
		{"balises", "FB04", `{"accuracy_m": 2.56}`, "map-field-size /balises/3/accuracy_m"},
		{"balises", "FB02", `{"uses": null}`, "wheel-calibration /balises/0/uses"},
		{"balises", "FB02", `{"offset_m": 39.99}`, "wheel-calibration /balises/1/offset_m"},
		{"balises", "FB02", `{"offset_m": 40}`, ""},
		{"balises", "FB02", `{"offset_m": 80}`, ""},
		{"balises", "FB02", `{"offset_m": 80.01}`, "wheel-calibration /balises/1/offset_m"},
		{"balises", "FB02", `{"offset_m": 9000}`, "place-off-section /balises/1/offset_m"},
		{"balises", "FB03", `{"uses": ["stop_down"]}`, "stopping-balise /stop_points/0/offset_m"},
		{"balises", "FB03", `{"offset_m": 149}`, "stopping-balise /stop_points/0/offset_m"},
		{"balises", "FB03", `{"section": "B2", "offset_m": 10}`, ""},
		{"balises", "FB04", `{"section": "C6", "offset_m": 200, "uses": ["stop_up"]}`, "turnback-accuracy /balises/3/accuracy_m"},
		{"balises", "FB04", `{"section": "C6", "offset_m": 200, "uses": ["stop_up"], "accuracy_m": 0.02}`, ""},
		{"balises", "FB04", `{"section": "C6", "offset_m": 200}`, ""},

		{"platforms", "B3", `{"station": "一二三四五六"}`, ""},
		{"platforms", "B3", `{"station": "一二三四五六A"}`, "map-station-name /platforms/0/station"},
		{"platforms", "B3", `{"station": "一二三四五𠀀"}`, "map-station-name /platforms/0/station"},
		{"platforms", "B3", `{"dwell_up_s": 14}`, "map-field-size /platforms/0/dwell_up_s"},
		{"platforms", "B3", `{"dwell_down_s": 1801}`, "map-field-size /platforms/0/dwell_down_s"},
		{"platforms", "B3", `{"emergency_ids": [1, 2, 3]}`, "map-list-size /platforms/0/emergency_ids"},
		{"platforms", "B3", `{"doors": "right"}`, "map-screen-door /platforms/0/psd_left_id"},
		{"platforms", "B3", `{"psd_right_id": 5}`, "map-screen-door /platforms/0/psd_right_id"},
		{"platforms", "B3", `{"doors": "both"}`, "map-door-sequence /platforms/0/door_sequence_up"},
		{"platforms", "B3", `{"doors": "both", "door_sequence_up": "none"}`, "map-door-sequence /platforms/0/door_sequence_down"},
		{"platforms", "B3", `{"door_sequence_down": "left"}`, "map-door-sequence /platforms/0/door_sequence_down"},
		{"platforms", "B3", `{"section": "B9"}`, "unknown-name /platforms/0/section"},
		{"stop_points", "A2", `{"kind": "service"}`, "map-stop-place /stop_points/2/offset_m"},
		{"stop_points", "A2", `{"kind": "turnback"}`, "map-stop-place /stop_points/2/offset_m"},
		{"stop_points", "A2", `{"section": "B3", "offset_m": 9}`, "map-stop-kind /stop_points/2/kind"},
		{"stop_points", "A2", `{"section": "B3", "offset_m": 9, "kind": "turnback"}`, "map-stop-kind /stop_points/2/kind"},
		{"stop_points", "A2", `{"section": "B3", "offset_m": 9, "direction": "down"}`, ""},
		{"stop_points", "A2", `{"section": "B3", "offset_m": 148, "kind": "service"}`, "map-repeated /stop_points/0/offset_m"},
		{"stop_points", "A2", `{"section": "C6"}`, ""},
		{"stop_points", "C6", `{"section": "B6", "kind": "reference"}`, "map-turnback-stop /turnback_areas/0/uses"},
		{"stop_points", "C6", `{"offset_m": 999}`, "place-off-section /stop_points/1/offset_m"},
		{"turnback_areas", "AR1", `{"sections": ["C2", "C3", "C4", "C5", "C6"]}`, "map-list-size /turnback_areas/0/sections"},
		{"stop_points", "C6", `{"direction": "down"}`, "map-turnback-stop /turnback_areas/0/uses"},
		{"stop_points", "C6", `{"kind": "reference"}`, "map-turnback-stop /turnback_areas/0/uses"},
		{"stop_points", "B3", `{"section": "B6"}`, "map-stop-place /stop_points/0/offset_m"},
		{"turnback_areas", "AR1", `{"uses": ["change_ends_up", "change_ends_down"]}`, "map-turnback-stop /turnback_areas/0/uses"},
		{"turnback_areas", "AR1", `{"uses": ["depart_down"]}`, "map-stop-place /stop_points/1/offset_m"},
		{"turnback_areas", "AR1", `{"uses": ["stop_up"]}`, ""},
		{"turnback_areas", "AR1", `{"sections": ["C4", "C6"]}`, "turnback-pieces /turnback_areas/0/sections"},

		{"speed_limits", "A1", `{"speed_kmh": 255}`, "map-field-size /speed_limits/0/speed_kmh"},
		{"speed_limits", "A1", `{"speed_kmh": 0}`, ""},
		{"speed_limits", "A1", `{"to_m": 449.98}`, "map-gap /speed_limits/0/to_m"},
		{"speed_limits", "A1", `{"from_m": 0.01}`, "map-gap /speed_limits/0/from_m"},
		{"speed_limits", "B6", `{"to_m": 799}`, "map-gap /speed_limits/8/to_m"},
		{"speed_limits", "A1", `{"to_m": 450.01}`, "map-overlap /speed_limits/1/from_m"},
		{"speed_limits", "A1", `{"speed_kmh": "fast"}`, "bad-value /speed_limits/0/speed_kmh"},
		{"gradients", "A1", `{"to_m": 299}`, "map-gap /gradients/0/to_m"},
		{"gradients", "A1", `{"to_m": 301}`, "map-overlap /gradients/1/from_m"},
		{"gradients", "A1", `{"permille": -127.1}`, "map-field-size /gradients/0/permille"},
		{"gradients", "A1", `{"permille": 127.9}`, ""},
		{"flood_gates", "A1", `{"length_m": 655.36}`, "map-field-size /flood_gates/0/length_m"},

		{"controllers", "ZC1", `{"dsu": "MSS1"}`, "map-controller /controllers/0/dsu"},
		{"controllers", "CI1", `{"kind": "mss"}`, "map-controller /sections/0/ci"},
		{"controllers", "CI1", `{"address_b1": "0.0.0.0:0"}`, "map-field-size /controllers/1/address_b1"},
		{"controllers", "CI1", `{"dsu": "DSU1"}`, "map-unused-value /controllers/1/dsu"},
		{"controllers", "MSS1", `{"map_check": 0}`, "map-unused-value /controllers/3/map_check"},
		{"safety_stacks", "", `{"kind": "ci"}`, "map-repeated /safety_stacks/1/kind"},
		{"safety_stacks", "", `{"sai_seq_num": 0}`, "bad-value /safety_stacks/0/sai_seq_num"},
		{"safety_stacks", "", `{"ale_tsn": 2}`, "bad-value /safety_stacks/0/ale_tsn"},
	} {
		t.Run(c.table+c.change, func(t *testing.T) {
			d := linetest.Junction(t).Set(c.table, c.name, c.change)
			if c.want != "" {
				linetest.Expect(t, findingsOf(d), c.want)
				return
			}
			linetest.Expect(t, findingsOf(d))
			builtMap(t, d)
		})
	}
}

// Each list is filled to its last slot, and then given one row more.
func TestListSizes(t *testing.T) {
	stretch := func(step int, rest string) func(int) string {
		return func(i int) string {
			return fmt.Sprintf(`{"section": "D2", "from_m": %d, "to_m": %d%s}`, step*i, step*i+1, rest)
		}
	}
	point := func(rest string) func(int) string {
		return func(i int) string {
			return `{"section": "D2", ` + strings.ReplaceAll(`"offset_m": 0.#`+rest, "#", fmt.Sprint(100+3*i)) + `}`
		}
	}
	for _, c := range []struct {
		table string
		room  int
		row   func(int) string
	}{
		{"balises", 16, point(`, "name": "F#", "id": #, "kind": "fixed"`)},
		{"air_shafts", 8, point("")},
		{"flood_gates", 8, point(`, "id": #, "length_m": 1`)},
		{"stop_points", 2, func(i int) string {
			return fmt.Sprintf(`{"section": "D2", "offset_m": %d, "direction": "down", "kind": "reference"}`, i)
		}},
		{"platforms", 1, func(i int) string {
			return fmt.Sprintf(`{"section": "D2", "station": "S%d", "doors": "left", "dwell_up_s": 20, "dwell_down_s": 20}`, i)
		}},
		{"curves", 16, stretch(2, `, "radius_m": 300`)}, // and as many straight stretches
		{"tunnels", 31, stretch(1, "")},                 // and one in the open air
		{"neutral_zones", 16, stretch(2, "")},
		{"buffer_stops", 252, point(`, "name": "Z#", "id": #, "direction": "up"`)},
	} {
		t.Run(c.table, func(t *testing.T) {
			d := linetest.Junction(t)
			for i := range c.room {
				d.Add(c.table, c.row(i))
			}
			builtMap(t, d)
			findings := findingsOf(d.Add(c.table, c.row(c.room)))
			last := fmt.Sprintf("/%s/%d/", c.table, len(d.Tables[c.table])-1)
			if len(findings.IDs()) != 1 || findings[0].Rule.ID != "map-list-size" || !strings.HasPrefix(findings[0].Where.Pointer, last) {
				t.Errorf("want one map-list-size at %s, got:\n%s", last, linetest.Show(findings))
			}
		})
	}
}

func TestRulesOnAddedAndRemovedRows(t *testing.T) {
	junction := func() *linetest.Draft { return linetest.Junction(t) }
	linetest.Expect(t, findingsOf(junction().Remove("speed_limits", "B2", "B3", "B4")), "map-gap /sections/3/name")
	linetest.Expect(t, findingsOf(junction().Remove("gradients", "B2", "D2")), "map-gap /sections/3/name", "map-gap /sections/15/name")
	linetest.Expect(t, findingsOf(junction().Remove("safety_stacks", "")), "map-safety-stack /controllers/0/kind")
	linetest.Expect(t, findingsOf(junction().Add("curves", `{"section": "B6", "from_m": 420, "radius_m": 900}`)), "map-overlap /curves/1/from_m")
	linetest.Expect(t, findingsOf(junction().Add("tunnels", `{"section": "A2", "from_m": 5, "to_m": 6}`)), "map-overlap /tunnels/2/from_m")
	linetest.Expect(t, findingsOf(junction().Add("neutral_zones", `{"section": "B6", "from_m": 513}`)), "map-overlap /neutral_zones/1/from_m")

	empty := junction()
	delete(empty.Tables, "balises")
	delete(empty.Tables, "custom_packets")
	delete(empty.Tables, "gradients")
	linetest.Expect(t, findingsOf(empty), "map-list-size /line/map_version", "map-gap /line/map_version", "stopping-balise /stop_points/0/offset_m")
}

func TestRowsByChainageGiveOneFinding(t *testing.T) {
	line := func(rows ...string) *linetest.Draft {
		d := maptest.BareLine(t, "S1")
		maptest.AddSection(d, "S1", 1, `"track": "T", "start": "K0+150", "end": "K0+100", "up": "S2"`)
		maptest.AddSection(d, "S2", 2, `"track": "T", "start": "K0+100", "end": "K0+050", "down": "S1", "up": "S3"`)
		maptest.AddSection(d, "S3", 3, `"track": "T", "start": "K0+050", "end": "K0+000", "down": "S2"`)
		delete(d.Tables, "speed_limits")
		for _, row := range rows {
			var from, to, speed int
			if _, err := fmt.Sscan(row, &from, &to, &speed); err != nil {
				t.Fatal(err)
			}
			d.Add("speed_limits", fmt.Sprintf(`{"track": "T", "from_chainage": "K0+%03d", "to_chainage": "K0+%03d", "speed_kmh": %d}`, from, to, speed))
		}
		return d
	}
	linetest.Expect(t, findingsOf(line("0 150 300")), "map-field-size /speed_limits/0/speed_kmh")
	linetest.Expect(t, findingsOf(line("0 10 60", "140 150 60")), "map-gap /speed_limits/1/from_chainage")
	linetest.Expect(t, findingsOf(line("0 10 60", "150 140 60")), "map-gap /speed_limits/1/to_chainage")
	linetest.Expect(t, findingsOf(line("0 140 60", "10 150 60")), "map-overlap /speed_limits/0/to_chainage")
}

func TestGapRoundARing(t *testing.T) {
	linetest.Expect(t, findingsOf(plainRing(t).Remove("gradients", "P", "Q", "R")), "map-gap /sections/1/name")
}

// Whatever is typed in whichever cell, the checks do not panic, and a line that they pass can be written.
func TestWhatPassesTheMapChecksFitsTheMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	values := []string{`null`, `0`, `1`, `-1`, `0.004`, `255`, `256`, `655.36`, `65536`, `4294967295`, `42949672.94`,
		`"B3"`, `"CI1"`, `"ZC8"`, `"down"`, `"both"`, `"dsu"`, `"0.0.0.0:0"`, `"\u0000"`, `"é"`, `true`, `[]`, `[1, 1]`}
	tables := []string{"line", "sections", "switches", "signals", "buffer_stops", "platforms", "stop_points", "turnback_areas",
		"speed_limits", "gradients", "curves", "tunnels", "neutral_zones", "air_shafts", "flood_gates", "controllers", "safety_stacks"}
	for range 200 {
		d := linetest.Junction(t)
		table := tables[random.IntN(len(tables))]
		row := d.Tables[table][random.IntN(len(d.Tables[table]))]
		key := slices.Sorted(maps.Keys(row))[random.IntN(len(row))]
		row[key] = json.RawMessage(values[random.IntN(len(values))])
		if line, _ := d.Read(); !findingsOf(d).HasErrors() && line.HasMap {
			graph, _ := track.Build(line)
			if _, err := Build(line, graph); err != nil {
				t.Errorf("%s %s = %s: %v", table, key, row[key], err)
			}
		}
	}
}
