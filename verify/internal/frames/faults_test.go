package frames

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/internal/rule"
)

type (
	authority = *frame.Authority
	position  = *frame.Position
	command   = *frame.ATOCommand
	control   = *frame.Control
)

// sent seeds a fault in the messages of one type, between two seconds of the run.
func sent[M frame.Message](from, to int, edit func(M)) func(*testRun) {
	return func(t *testRun) { each(t.run, from, to, edit) }
}

// typed seeds a fault in the line.
func typed(table, name, values string) func(*testRun) {
	return func(t *testRun) { t.Set(table, name, values) }
}

func added(table string, rows ...string) func(*testRun) {
	return func(t *testRun) { t.Add(table, rows...) }
}

// patched seeds a fault in the bytes of the position at 30 s.
func patched(edit func([]byte) []byte) func(*testRun) {
	return func(t *testRun) {
		s := &during(t.run, 30, 31)[0]
		s.Raw = edit(s.Bytes())
	}
}

func both(seeds ...func(*testRun)) func(*testRun) {
	return func(t *testRun) {
		for _, seed := range seeds {
			seed(t)
		}
	}
}

func headers(edit func(*frame.Frame)) func(*testRun) {
	return func(t *testRun) {
		for _, s := range t.run {
			edit(s.Frame)
		}
	}
}

var (
	secondZC       = added("controllers", `{"name": "ZC2", "kind": "zc", "id": 22, "external": true}`)
	secondPlatform = added("platforms", `{"section": "B6", "station": "远", "left_id": 77, "doors": "left", "dwell_up_s": 30, "dwell_down_s": 30,
		"psd_left_id": 78, "emergency_ids": [79]}`)
)

// In the run, the train stands on A1 until 6 s, passes X01 at 46 s, stands at the platform on B3 from 77 s to 107 s,
// and on C6 from 158 s. Its authority ends short of X01 from 10 s to 20 s, and otherwise until 80 s in X02's overlap.
var faults = []struct {
	name string
	seed func(*testRun)
	want string
}{
	{"a byte too many", patched(func(b []byte) []byte { return append(b, 0) }), "error frame-length"},
	{"a message's length", patched(func(b []byte) []byte { b[32]--; return b }), "error frame-length"},
	{"over 1000 bytes", sent(0, always, func(m *frame.Data) {
		if m.Of == 0x0102020B {
			m.Bytes = make([]byte, 900)
		}
	}), "error frame-length"},
	{"another version", headers(func(f *frame.Frame) { f.Version = 0x20 }), "error frame-version"},
	{"the project's version", both(headers(func(f *frame.Frame) { f.Version = 0x20 }), typed("profile", "", `{"frame_version": 32}`)), ""},
	{"an unknown type", patched(func(b []byte) []byte { b[34] = 0x44; return b }), "warning frame-type"},
	{"the wrong side", func(t *testRun) { f := during(t.run, 30, 31)[0]; f.Source, f.Target = f.Target, f.Source }, "warning frame-type"},
	{"an illegal flag", sent(0, always, func(m authority) { m.Overlap = 0x5A }), "error frame-value"},
	{"an illegal speed", sent(0, always, func(m position) { m.SpeedCmS = 15001 }), "error frame-value"},
	{"an illegal length", sent(0, always, func(m position) { m.LengthCm = 999 }), "error frame-value"},
	{"an illegal lie", sent(3, 9, func(m authority) { m.Switches[0].Position = 0 }), "error frame-value"},
	{"a reserved byte", patched(func(b []byte) []byte { b[36] = 1; return b }), "warning frame-value"},
	{"a slow cycle to the CI", headers(func(f *frame.Frame) { f.PeriodMs = 1001 }), "warning frame-value"},
	{"no direction", sent(30, 40, func(m position) { m.Direction = frame.Default }), "error frame-defaults"},
	{"half a place", sent(30, 40, func(m authority) { m.Obstacle.OffsetCm = frame.NoOffset }), "error frame-defaults"},
	{"a guarantee with no place", sent(11, 12, func(m position) {
		m.Direction, m.Envelope = frame.Default, frame.Envelope{MaxFront: nowhere, MinFront: nowhere, MaxRear: nowhere, MinRear: nowhere}
	}), "error frame-defaults"},

	{"a ZC's id", typed("controllers", "ZC1", `{"id": 9}`), "error frame-controller /controllers/0/id"},
	{"a CI's id", typed("controllers", "CI1", `{"id": 9}`), "error frame-controller /controllers/1/id"},
	{"a stated check word", typed("controllers", "ZC1", `{"map_check": 5}`), "error frame-check-word /controllers/0/map_check"},
	{"check words that differ", func(t *testRun) { t.run[0].CheckWord++ }, "error frame-check-word /controllers/0/map_check"},
	{"a section's id", typed("sections", "B3", `{"id": 5}`), "error frame-section /sections/4/id"},
	{"the first section's id", typed("sections", "A1", `{"id": 5}`), "error frame-section /sections/0/id"},
	{"the last section's id", typed("sections", "C6", `{"id": 5}`), "error frame-section /sections/13/id"},
	{"an unknown front", sent(30, 31, func(m position) { m.MaxFront.Section = 5 }), "error frame-section"},
	{"an unknown rear", sent(2, 9, func(m position) { m.MinRear.Section = 5 }), "error frame-section"},
	{"an unknown end", sent(0, always, func(m authority) { m.Protection.Section = 5 }), "error frame-section"},
	{"an unknown place in a report", sent(30, 40, func(m *frame.Train) { m.Protection.Section = 5 }), "error frame-section"},
	{"a section that is shorter", typed("sections", "B2", `{"length_m": 40}`), "error frame-offset /sections/3/length_m dangerous"},
	{"an offset", sent(30, 31, func(m position) { m.MaxFront.OffsetCm = 20001 }), "error frame-offset /sections/1/length_m"},
	{"a reversed section", typed("sections", "B3", `{"operating_reversed": true}`), "error frame-envelope /sections/4/operating_reversed"},
	{"fronts out of order", sent(0, always, func(m position) { m.MaxFront, m.MinFront = m.MinFront, m.MaxFront }), "error frame-envelope"},
	{"a front on another track", sent(60, 100, func(m position) { m.MaxFront = at(d2, 100) }), "error frame-envelope /sections/15"},
	{"a train's length", sent(0, always, func(m position) { m.LengthCm = 12000 }), "warning frame-train-length"},
	{"a section that is longer", typed("sections", "B2", `{"length_m": 50}`), "warning frame-train-length /sections/3/length_m"},
	{"another ATS's track", both(added("controllers", `{"name": "ATS2", "kind": "ats", "id": 33, "external": true}`), typed("sections", "C6", `{"ats": "ATS2"}`)),
		"warning frame-area /sections/13/ats"},
	{"obeying the CI", sent(4, always, func(m position) { m.ControllingZC = 2 }), "error frame-controlling-zc /controllers/0/id"},
	{"a signal's id", typed("signals", "X02", `{"id": 5}`), "error frame-signal-ahead /signals/1/id"},
	{"a signal's place", typed("signals", "X01", `{"offset_m": 150}`), "error frame-signal-ahead /signals/0/offset_m"},
	{"the other leg's signal", sent(46, 100, func(m position) { m.Signal = x03 }), "error frame-signal-ahead /signals/1/offset_m"},
	{"no signal", sent(0, 160, func(m position) { m.Signal = frame.NoID }), "error frame-signal-ahead /signals/0/offset_m"},
	{"a signal named to the CI", sent(80, 100, func(m control) { m.Signal = x05 }), "error frame-signal-ahead /signals/1/offset_m"},
	{"a stop point", typed("stop_points", "B3", `{"offset_m": 147}`), "warning frame-stop-point /stop_points/0/offset_m"},
	{"in place on the move", sent(30, 40, func(m position) { m.Stopped = frame.InPlace }), "warning frame-stop-point"},
	{"a static limit", typed("speed_limits", "A2", `{"speed_kmh": 39}`), "warning frame-speed /speed_limits/2/speed_kmh dangerous"},
	{"a temporary limit", sent(0, 45, func(m authority) { m.Restrictions[0].SpeedKmh = 39 }), "warning frame-speed /sections/0"},

	{"a facing switch", sent(20, 58, func(m authority) { m.Switches[0].Position = frame.Reverse }), "error frame-authority-path /switches/0/normal dangerous"},
	{"a trailing switch", sent(20, 58, func(m authority) { m.Switches[2].Position = frame.Normal }), "error frame-authority-path /switches/3/reverse dangerous"},
	{"a switch left out", sent(20, 58, func(m authority) { m.Switches = m.Switches[1:] }), "error frame-authority-path /switches/0/id dangerous"},
	{"a switch's id", typed("switches", "P05", `{"id": 5}`), "error frame-authority-path /switches/2/id"},
	{"an authority's direction", sent(0, 160, func(m authority) { m.Direction = frame.Down }), "error frame-authority-path /sections/0/operating_reversed"},
	{"an end out of reach", sent(110, 120, func(m authority) { m.Protection = at(d2, 100) }), "error frame-authority-path /sections/15"},
	{"a switch too many", sent(0, always, func(m authority) { m.Switches = append(m.Switches, frame.Switch{ID: p03, Position: frame.Normal}) }),
		"error frame-authority-switches /switches/1"},
	{"a switch twice", sent(20, 58, func(m authority) { m.Switches = append(m.Switches, m.Switches[2]) }), "error frame-authority-switches /switches/3"},
	{"switches out of order", sent(0, always, func(m authority) { slices.Reverse(m.Switches) }), "error frame-authority-switches /switches/3"},
	{"a start ahead", sent(20, 30, func(m authority) { m.Start.OffsetCm++ }), "error frame-authority-start /sections/0"},
	{"a start too far behind", sent(20, 30, func(m authority) { m.Start.OffsetCm -= 801 }), "error frame-authority-start /sections/0 dangerous"},
	{"a start within the rollback", sent(0, 30, func(m authority) { m.Start.OffsetCm -= 800 }), ""},
	{"an obstacle at the signal", sent(20, 80, func(m authority) { m.Obstacle.OffsetCm = 15700 }), "error frame-authority-obstacle /sections/4/length_m"},
	{"an obstacle beyond", sent(20, 80, func(m authority) { m.Obstacle = at(b4, 500) }), "error frame-authority-obstacle /sections/5 dangerous"},
	{"an obstacle at the next section's start", sent(20, 80, func(m authority) { m.Obstacle = at(b4, 0) }), ""},
	{"an obstacle off the path", sent(20, 80, func(m authority) { m.Obstacle = at(b6, 0) }), "error frame-authority-obstacle /sections/7"},
	{"no obstacle", sent(20, 80, func(m authority) { m.Obstacle = nowhere }), "error frame-authority-obstacle"},
	{"an obstacle with no overlap", sent(10, 20, func(m authority) { m.Obstacle = at(a2, 100) }), "error frame-authority-obstacle /sections/1"},
	{"past a signal at stop", sent(10, 20, func(m authority) { m.Protection = at(b1, 1) }), "error frame-authority-end /signals/0/offset_m dangerous"},
	{"up to the start of its routes", sent(10, 20, func(m authority) { m.Protection = at(b1, 0) }), ""},
	{"past a signal at stop into a later overlap", sent(20, 40, func(m authority) { m.Aspect = frame.Stop }), "error frame-authority-end /signals/0/offset_m dangerous"},
	{"an overlap that is not said", sent(20, 80, func(m authority) { m.Overlap, m.Obstacle = frame.Default, nowhere }), ""},
	{"a shorter overlap", typed("overlaps", "O2R", `{"length_m": 69}`), "warning frame-authority-end /overlaps/1/length_m dangerous"},
	{"an overlap that the route lacks", typed("routes", "X01-X02", `{"overlaps": ["O2N"]}`), "warning frame-authority-end /routes/0/overlaps dangerous"},
	{"past a buffer stop", sent(103, 160, func(m authority) { m.Protection.OffsetCm = 29001 }), "warning frame-authority-end /buffer_stops/1/offset_m dangerous"},
	{"a route that the table lacks", func(t *testRun) { t.Remove("routes", "X02-X07") }, "warning frame-authority-route /signals/1 dangerous"},
	{"a door's id", typed("platforms", "B3", `{"psd_left_id": 5}`), "error frame-authority-doors /platforms/0/psd_left_id"},
	{"a door left out", sent(0, always, func(m authority) { m.ScreenDoors = nil }), "warning frame-authority-doors /platforms/0/psd_left_id dangerous"},
	{"a door left out where it is optional", sent(66, always, func(m authority) { m.ScreenDoors = nil }), ""},
	{"a door off the path", both(secondPlatform, sent(20, 80, func(m authority) { m.ScreenDoors[0].ID = 78 })), "warning frame-authority-doors /platforms/1/psd_left_id"},
	{"a button's id", typed("platforms", "B3", `{"emergency_ids": [5]}`), "error frame-authority-buttons /platforms/0/emergency_ids"},
	{"a button left out", sent(0, always, func(m authority) { m.Buttons = nil }), "warning frame-authority-buttons /platforms/0/emergency_ids dangerous"},
	{"a restriction off the path", sent(20, 58, func(m authority) { m.Restrictions[0].End = at(c1, 100) }), "error frame-restriction /sections/0"},
	{"a restriction backward", sent(0, 48, func(m authority) { r := &m.Restrictions[0]; r.Start, r.End = r.End, r.Start }), "error frame-restriction /sections/1"},
	{"restrictions out of order", sent(20, 48, func(m authority) { slices.Reverse(m.Restrictions) }), "error frame-restriction /sections/0"},
	{"restrictions that overlap", sent(20, 48, func(m authority) { m.Restrictions[0].End = at(b2, 1001) }), "error frame-restriction /sections/3"},
	{"a next ZC at no boundary", sent(0, always, func(m authority) { m.NextZC = zc8 }), "error frame-next-zc /sections/12/zc"},
	{"no next ZC at a boundary", both(secondZC, typed("sections", "C6", `{"zc": "ZC2", "handover_zc": ["ZC1 down"]}`)), "error frame-next-zc /sections/13/zc"},
	{"a turnback at a platform", sent(0, 100, func(m authority) { m.Purpose = frame.Turnback }), "warning frame-purpose /sections/12"},
	{"a depot run on the main line", sent(0, 100, func(m authority) { m.Purpose = frame.Depot }), "warning frame-purpose /sections/12"},

	{"the line's id", sent(0, always, func(m command) { m.Line = 9 }), "warning frame-ats-line /line/id"},
	{"a connected line's id", sent(0, always, func(m command) { m.Line = 8 }), ""},
	{"a platform's id", typed("platforms", "B3", `{"left_id": 5}`), "error frame-ats-platform /platforms/0/left_id"},
	{"arriving elsewhere", both(secondPlatform, sent(0, 70, func(m command) { m.StopPlatform = 77 })), "error frame-ats-platform /platforms/0"},
	{"skipping a platform", both(secondPlatform, sent(0, 70, func(m command) { m.SkipPlatform, m.StopPlatform = platformB3, 77 })), ""},
	{"arriving beyond the next platform", both(secondPlatform, sent(0, 40, func(m command) { m.ArrivalPlatform, m.StopPlatform = 77, 77 })),
		"warning frame-ats-platform /platforms/1"},
	{"a next CI that is a ZC", sent(0, always, func(m command) { m.NextCI = 1 }), "error frame-ats-next"},
	{"a next ZC that is far off", both(secondZC, sent(0, always, func(m command) { m.NextZC = 22 })), "warning frame-ats-next /sections/0/zc"},
	{"a next ZC that borders", sent(0, always, func(m command) { m.NextZC = zc8 }), ""},
	{"a destination", typed("sections", "B3", `{"destination": "A02"}`), "warning frame-ats-destination"},
	{"a door policy", sent(0, always, func(m command) { m.DoorPolicy = 0xAA }), "error frame-ats-doors /platforms/0/doors dangerous"},
	{"no CI link", typed("sections", "B3", `{"uses": null}`), "error frame-ci-section /sections/4/uses"},
	{"another CI's section", both(added("controllers", `{"name": "CI2", "kind": "ci", "id": 44, "external": true}`), typed("sections", "B3", `{"ci": "CI2"}`)),
		"error frame-ci-section /sections/4/ci"},
	{"a section that the train is not on", both(typed("sections", "B6", `{"uses": ["ci_link"]}`),
		sent(0, always, func(m control) { m.Section = b6 }), sent(0, always, func(m *frame.Status) { m.Section = b6 })), "error frame-ci-section /sections/7"},
	{"a door named to the CI", sent(0, always, func(m control) { m.Door1 = 5 }), "error frame-ci-doors /platforms/0/psd_left_id"},
	{"a door count", sent(0, always, func(m *frame.Status) { m.DoorCount = 2 }), "error frame-ci-doors /platforms/0/psd_left_id"},
	{"doors in the other order", sent(0, always, func(m control) { m.Door1, m.Door2 = m.Door2, m.Door1 }), ""},
	{"no door code", sent(0, always, func(m control) { m.DoorCode = 0 }), "error frame-ci-door-code"},
	{"a door code with no command", sent(0, always, func(m control) { m.DoorCode = 0xA6 }), "error frame-ci-door-code"},
	{"a door code's cars", sent(79, 81, func(m control) { m.DoorCode = 0xA8 }), "error frame-ci-door-code dangerous"},
	{"a door code's direction", sent(79, 81, func(m control) { m.DoorCode = 0x26 }), "error frame-ci-door-code /sections/4"},
	{"a second stop point that is not there", sent(79, 81, func(m control) { m.DoorCode = 0xC6 }), "error frame-ci-door-code /sections/4"},
	{"a farther stop point", added("stop_points", `{"section": "B3", "offset_m": 153, "direction": "up", "kind": "service"}`),
		"error frame-ci-door-code /stop_points/0/offset_m dangerous"},
	{"a nearer stop point", added("stop_points", `{"section": "B3", "offset_m": 110, "direction": "up", "kind": "service"}`), ""},
}

func TestOneFaultGivesExactlyItsFinding(t *testing.T) {
	for _, c := range faults {
		t.Run(c.name, func(t *testing.T) {
			testRun := &testRun{junction(t), recordingtest.Run()}
			c.seed(testRun)
			expect(t, judgeRun(t, testRun.Line(), testRun.run), slices.DeleteFunc([]string{c.want}, func(want string) bool { return want == "" })...)
		})
	}
}

func TestEachOfThe35ChecksHasAFault(t *testing.T) {
	checks := slices.DeleteFunc(rule.In(rule.Recordings), func(r *rule.Rule) bool { return !strings.HasPrefix(r.ID, "frame-") })
	if len(checks) != 35 {
		t.Errorf("%d checks", len(checks))
	}
	seeded := map[string]bool{}
	for _, c := range faults {
		seeded[strings.Join(strings.Fields(c.want)[:min(2, len(c.want))], " ")] = true
	}
	for _, r := range checks {
		if !seeded[r.Severity.Text().En+" "+r.ID] {
			t.Errorf("no fault gives %s", r.ID)
		}
	}
}
