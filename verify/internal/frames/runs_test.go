package frames

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func withoutTimes(written []byte) []byte {
	return regexp.MustCompile(`(?m)^\S+ `).ReplaceAll(written, nil)
}

func notChecked(r *Result) string { return text.Clauses(r.NotChecked).En }

func TestTheRecordedRunPasses(t *testing.T) {
	want := &Coverage{
		Routes:   Covered{strings.Fields("X01-X02 X02-X07"), strings.Fields("S03-S09 X01-X03 X01-X04 X02-X05 X03-X07")},
		Sections: Covered{strings.Fields("A1 A2 B1 B2 B3 B4 C5 C6 E1 E2"), strings.Fields("B5 B6 C1 C2 C3 C4 D1 D2 D3")},
		Switches: Covered{
			[]string{"P01 normal", "P05 reverse", "P07 reverse"}, []string{"P01 reverse", "P03 normal", "P03 reverse", "P05 normal", "P07 normal"},
		},
		Platforms: Covered{[]string{"B3"}, []string{}},
	}
	for name, data := range map[string][]byte{"text": recordingtest.Text(), "capture": recordingtest.Pcap(), "no times": withoutTimes(recordingtest.Text())} {
		t.Run(name, func(t *testing.T) {
			result := judge(t, junction(t).Line(), Options{Maps: [][]byte{linetest.Expected(t, "emap.bin")}}, data)
			if expect(t, result); result.NotChecked != nil || result.Files[0].Frames != 802 || len(result.Rules) != 36 {
				t.Errorf("%s; %+v; %d rules", notChecked(result), result.Files, len(result.Rules))
			}
			if diff := cmp.Diff(want, result.Coverage); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestWhatWasNotCheckedIsSaid(t *testing.T) {
	result := judge(t, linetest.Junction(t).Line(), Options{}, recordingtest.Text())
	if expect(t, result); !strings.HasPrefix(notChecked(result), "the check words of CI1, ZC1, beyond") || !strings.Contains(notChecked(result), "front_to_door_m") {
		t.Error(notChecked(result))
	}

	ciAlone := slices.DeleteFunc(recordingtest.Run(), func(s recordingtest.Sent) bool { return s.Interface != frame.CI })
	if result = judgeRun(t, junction(t).Line(), ciAlone); !strings.Contains(notChecked(result), "58 messages against their train's place") {
		t.Error(notChecked(result))
	}

	bare := junction(t).WithoutMap()
	for _, row := range bare.Tables["sections"] {
		delete(row, "id")
	}
	result = judge(t, bare.Line(), Options{}, recordingtest.Text())
	if expect(t, result); result.Coverage != nil || !strings.Contains(notChecked(result), "frame-offset") {
		t.Error(result.Coverage, notChecked(result))
	}
}

func TestAMapSuppliesTheCheckWords(t *testing.T) {
	run := recordingtest.Run()
	for _, s := range run {
		if s.Interface == frame.CI {
			s.CheckWord = 0x12345678
		}
	}
	line := junction(t).Line()
	expect(t, judgeRun(t, line, run))
	expect(t, judge(t, line, Options{Maps: [][]byte{linetest.Expected(t, "emap.bin")}}, recordingtest.AsText(run)), "error frame-check-word /controllers/1/map_check")
}

func TestACapturesAddressesAreTheControllers(t *testing.T) {
	line := junction(t).Set("controllers", "ATS1", `{"address_a1": "192.0.2.13:5009"}`).Line()
	expect(t, judge(t, line, Options{}, recordingtest.Pcap()), "warning frame-controller /controllers/2/address_a1")
}

// repeated is the run over and over, every three minutes.
func repeated(run []recordingtest.Sent, times int) (all []recordingtest.Sent) {
	for i := range times {
		for _, s := range run {
			s.Time = s.Time.Add(time.Duration(i) * 3 * time.Minute)
			all = append(all, s)
		}
	}
	return all
}

func TestOneDatumInTenThousandFramesIsOneFinding(t *testing.T) {
	written := recordingtest.AsText(repeated(recordingtest.Run(), 30))
	line := junction(t).Set("controllers", "ZC1", `{"map_check": 5}`).Line()
	// The second file is as from network B.
	result := judge(t, line, Options{}, written, written)
	expect(t, result, "error frame-check-word /controllers/0/map_check")
	want := finding.Frames{Count: 30 * 336, First: "2025-03-01T08:00:00.000+08:00", Last: "2025-03-01T09:29:47.500+08:00"}
	f := result.Findings[0]
	if *f.Frames != want || !strings.HasSuffix(f.Message.En, "In 10080 frames, from "+want.First+" to "+want.Last+".") || f.Related[0].String() != "run0:1" {
		t.Errorf("%+v %v", f.Frames, f.Related)
	}
}

func TestFindingsDoNotGrowWithoutLimit(t *testing.T) {
	run := repeated(recordingtest.Run(), 1)
	id := uint32(1)
	each(run, 0, always, func(m position) { id += 2; m.MaxFront.Section, m.MinFront.Section = id, id+1 })
	findings := judgeRun(t, junction(t).Line(), run).Findings
	if last := findings[len(findings)-1]; len(findings) != recording.MaxFindingsPerRule+1 || !strings.Contains(last.Message.En, "All further faults") {
		t.Errorf("%d findings; the last: %s", len(findings), last.Message.En)
	}
}

func TestTwoTrains(t *testing.T) {
	second := recordingtest.Run()
	for i := range second {
		s := &second[i]
		if s.Time = s.Time.Add(70 * time.Second); s.Source > 3 {
			s.Source++
		} else {
			s.Target++
		}
	}
	merged := func() []recordingtest.Sent {
		return slices.SortedStableFunc(slices.Values(slices.Concat(recordingtest.Run(), second)), func(a, b recordingtest.Sent) int { return a.Time.Compare(b.Time) })
	}
	line := junction(t).Line()
	expect(t, judgeRun(t, line, merged()))
	expect(t, judge(t, line, Options{}, withoutTimes(recordingtest.AsText(merged()))))

	each(second, 20, 30, func(m authority) { m.Start.OffsetCm += 100 })
	result := judgeRun(t, line, merged())
	if expect(t, result, "error frame-authority-start /sections/0"); !strings.Contains(result.Findings[0].Message.En, "train 336003074's") {
		t.Error("it names the wrong train")
	}
}

func TestTwoRunsAtOneSimulatedTime(t *testing.T) {
	line := junction(t).Line()
	other := newDriver(line, routesNamed(line, "X01-X03", "X03-X07"), nil)
	other.train, other.start = 336003073, recordingtest.Run()[0].Time
	run := other.run()
	for _, s := range run {
		if s.Interface == frame.ATS {
			s.CheckWord = 538446096
		}
	}
	result := judge(t, line, Options{}, recordingtest.Text(), recordingtest.AsText(run))
	if expect(t, result); !slices.Equal(result.Coverage.Routes.Never, []string{"S03-S09", "X01-X04", "X02-X05"}) {
		t.Error(result.Coverage.Routes)
	}
}

func TestAReversedOperatingDirection(t *testing.T) {
	turn := func(d *frame.Direction) {
		if *d != frame.Default {
			*d = frame.Up + frame.Down - *d
		}
	}
	run, reversed := recordingtest.Run(), junction(t)
	each(run, 0, always, func(m position) { turn(&m.Direction) })
	each(run, 0, always, func(m authority) { turn(&m.Direction) })
	each(run, 0, always, func(m *frame.Train) { turn(&m.Direction) })
	each(run, 0, always, func(m command) { turn(&m.Direction) })
	each(run, 0, always, func(m control) { turn(&m.Direction) }) // but not its door code
	for _, row := range reversed.Tables["sections"] {
		row["operating_reversed"] = []byte("true")
	}
	result := judgeRun(t, reversed.Line(), run)
	if expect(t, result); strings.Contains(notChecked(result), "messages") {
		t.Error(notChecked(result))
	}
	expect(t, judgeRun(t, junction(t).Line(), run), "error frame-envelope /sections/0/operating_reversed")
}

func routesNamed(line *schema.Line, names ...string) (routes []*schema.Route) {
	for _, name := range names {
		routes = append(routes, line.Routes[slices.IndexFunc(line.Routes, func(r *schema.Route) bool { return r.Name == name })])
	}
	return routes
}

// A ──X1| B ─P1─ C | L1 ──X2| L2 ╮
//
//	╰── D | L3 ─────────╯   the up ends of L2 and L3 meet
const balloon = `{"format": 1, "line": {"id": 1, "name": "Balloon", "edition": 1},
"sections": [
	{"name": "A", "id": 1, "length_m": 100, "up": "B"}, {"name": "B", "id": 2, "length_m": 10, "down": "A", "up": "C", "detection": "DG"},
	{"name": "C", "id": 3, "length_m": 20, "down": "B", "up": "L1", "detection": "DG"}, {"name": "D", "id": 4, "length_m": 30, "down": "B", "up": "L3", "detection": "DG"},
	{"name": "L1", "id": 5, "length_m": 200, "down": "C", "up": "L2"}, {"name": "L2", "id": 6, "length_m": 40, "down": "L1", "up": "L3"},
	{"name": "L3", "id": 7, "length_m": 300, "down": "D", "up": "L2"}],
"switches": [{"name": "P1", "id": 1, "toe": "B", "normal": "C", "reverse": "D"}],
"signals": [
	{"name": "X1", "id": 1, "section": "A", "offset_m": 95, "direction": "up"}, {"name": "X2", "id": 2, "section": "L1", "offset_m": 190, "direction": "up"},
	{"name": "S3", "id": 3, "section": "L3", "offset_m": 5, "direction": "down"}, {"name": "S4", "id": 4, "section": "A", "offset_m": 1, "direction": "down"}],
"routes": [
	{"name": "R1", "from": "X1", "to": "X2", "sections": ["DG", "L1"], "switches": ["P1"]}, {"name": "R2", "from": "X2", "to": "S3", "sections": ["L2", "L3"]},
	{"name": "R3", "from": "S3", "to": "S4", "sections": ["DG", "A"], "switches": ["(P1)"]}]}`

func TestABalloonLoop(t *testing.T) {
	line := linetest.Parse(t, []byte(balloon)).Line()
	run := newDriver(line, routesNamed(line, "R1", "R2", "R3"), nil).run()
	result := judgeRun(t, line, run)
	if expect(t, result); len(result.Coverage.Routes.Never)+len(result.Coverage.Switches.Never) > 0 {
		t.Error(result.Coverage)
	}

	// An authority all the way round to the tip again, with its end given on the leg that it comes back by.
	each(run, 0, 10, func(m authority) {
		m.Protection, m.Restrictions = at(4, 0), []frame.Restriction{{Start: at(7, 100), End: at(4, 0), SpeedKmh: 20}}
	})
	expect(t, judgeRun(t, line, run))

	// The loop leads back to every place, but a train that gives the wrong direction is not laid out round it.
	each(run, 2, 5, func(m position) { m.Direction = frame.Down })
	each(run, 150, 153, func(m position) { m.Direction = frame.Up })
	result = judgeRun(t, line, run)
	if expect(t, result, "error frame-envelope /sections/0/operating_reversed"); result.Findings[0].Frames.Count != 6 {
		t.Error(result.Findings[0].Frames)
	}
}

// throughRun is the longest chain of routes with no switch reverse.
func throughRun(line *schema.Line) (longest []*schema.Route) {
	isStraight := func(r *schema.Route) bool {
		return !slices.ContainsFunc(r.Switches, func(e schema.SwitchEntry) bool { return e.Position == schema.Reverse })
	}
	for _, first := range line.Routes {
		var chain []*schema.Route
		for next := first; isStraight(next); {
			chain = append(chain, next)
			i := slices.IndexFunc(line.Routes, func(r *schema.Route) bool { return r.From == next.To && isStraight(r) })
			if i < 0 {
				break
			}
			next = line.Routes[i]
		}
		if len(chain) > len(longest) {
			longest = chain
		}
	}
	return longest
}

// withoutStatedWords lets a made-up run have any check word.
func withoutStatedWords(d *linetest.Draft) *schema.Line {
	for _, row := range d.Tables["controllers"] {
		delete(row, "map_check")
	}
	return d.Line()
}

func TestAHandoverBetweenZCs(t *testing.T) {
	line := withoutStatedWords(linetest.Parse(t, linegen.Metro(linegen.Options{Stations: 5})))
	run := newDriver(line, throughRun(line), nil).run()
	obeyed := map[uint32]bool{}
	each(run, 0, always, func(m position) { obeyed[m.ControllingZC] = true })
	if expect(t, judgeRun(t, line, run)); len(obeyed) != 2 {
		t.Errorf("the train obeyed %d ZCs", len(obeyed))
	}

	each(run, 0, always, func(m authority) { m.NextZC = frame.NoID })
	if got := judgeRun(t, line, run).Findings.IDs(); !slices.Equal(got, []string{"frame-next-zc"}) {
		t.Error(got)
	}

	run = newDriver(line, throughRun(line), nil).run()
	run = slices.DeleteFunc(run, func(s recordingtest.Sent) bool { return s.Source != 3001 || s.Interface != frame.ZC })
	for _, s := range run {
		s.Target = run[0].Target
	}
	if got := judgeRun(t, line, run).Findings.IDs(); !slices.Equal(got, []string{"frame-area"}) {
		t.Error(got)
	}
}

func TestAHandoverToAnotherLine(t *testing.T) {
	const fartherOn = beyondA1 + 1 // the junction knows nothing of it
	// Going down, from 100 m up A1, over 50 m of the other line's first section.
	place := func(distance int) frame.Place {
		switch {
		case distance <= 10000:
			return at(a1, uint32(10000-distance))
		case distance <= 15000:
			return at(beyondA1, uint32(15000-distance))
		}
		return at(fartherOn, uint32(90000-distance))
	}
	var run []recordingtest.Sent
	for cycle := 1; cycle < 50; cycle++ {
		send := func(source, target uint32, m frame.Message) {
			header := frame.Header{Interface: frame.ZC, Source: source, Target: target, Seq: uint32(cycle), PeerSeq: uint32(cycle), SeqAtReceipt: 1, Version: 20}
			run = append(run, recordingtest.Sent{Time: time.Unix(1e9+int64(cycle), 0), Frame: &frame.Frame{Header: header, Messages: []frame.Message{m}}})
		}
		rear, p, a := cycle*drivenSpeed, blankPosition(), blankAuthority()
		p.Direction, p.ControllingZC, p.Signal = frame.Down, 1, s09
		p.Envelope = frame.Envelope{MinRear: place(rear), MaxRear: place(rear + 40), MinFront: place(rear + 1000), MaxFront: place(rear + 1040)}
		a.Direction, a.Start, a.Protection, a.NextZC = frame.Down, p.MinRear, place(40000), zc8
		a.Switches, a.ScreenDoors = []frame.Switch{{ID: 888, Position: frame.Normal}}, []frame.ScreenDoor{{ID: 888, State: 0xAA}}
		if rear+1040 > 9500 {
			p.Signal = 888
		}
		if rear > 10000 {
			p.ControllingZC = zc8
		}
		send(3001, p.ControllingZC, p)
		send(p.ControllingZC, 3001, a)
	}
	line := junction(t).Line()
	result := judgeRun(t, line, run)
	if expect(t, result); !strings.Contains(notChecked(result), "say of other lines") {
		t.Error(notChecked(result))
	}
	each(run, 0, 10, func(m authority) { m.NextZC = 1 })
	expect(t, judgeRun(t, line, run), "error frame-next-zc /sections/0/zc")
}

func TestNoRouteOfAGeneratedLineRaisesAnAlarm(t *testing.T) {
	lines := [][]byte{linegen.Metro(linegen.Options{Stations: 3, Depot: true})}
	for seed := range uint64(8) {
		lines = append(lines, linegen.Random(seed).JSON())
	}
	for i, data := range lines {
		draft := linetest.Parse(t, data)
		for _, table := range []string{"sections", "switches", "signals"} {
			for n, row := range draft.Tables[table] {
				row["id"] = fmt.Append(nil, n+1)
			}
		}
		line := withoutStatedWords(draft)
		var all []recordingtest.Sent
		for _, route := range line.Routes {
			for _, overlap := range append([]*schema.Overlap{nil}, route.Overlaps...) {
				d := newDriver(line, []*schema.Route{route}, overlap)
				if d.train += uint32(len(all)); d.runsOverItself() {
					continue
				}
				all = append(all, slices.DeleteFunc(d.run(), func(s recordingtest.Sent) bool { return s.Seq%7 > 1 })...) // with gaps
			}
		}
		result := judgeRun(t, line, all)
		if expect(t, result); len(result.Findings) > 0 || len(result.Coverage.Routes.Exercised) == 0 {
			t.Errorf("line %d", i)
		}
	}
}

// Real links are not in step, and real captures lose frames.
func TestLagAndLossRaiseNoAlarm(t *testing.T) {
	line := junction(t).Line()
	shifted := func(by time.Duration, which func(recordingtest.Sent) bool) []recordingtest.Sent {
		run := recordingtest.Run()
		for i := range run {
			if which(run[i]) {
				run[i].Time = run[i].Time.Add(by)
			}
		}
		slices.SortStableFunc(run, func(a, b recordingtest.Sent) int { return a.Time.Compare(b.Time) })
		return run
	}
	for _, by := range []time.Duration{-900 * time.Millisecond, 900 * time.Millisecond} {
		expect(t, judgeRun(t, line, shifted(by, func(s recordingtest.Sent) bool { return s.Source == 1 })))
		for _, of := range []frame.Interface{frame.ZC, frame.ATS, frame.CI} {
			expect(t, judgeRun(t, line, shifted(by, func(s recordingtest.Sent) bool { return s.Interface == of })))
		}
	}
	for every := 2; every < 12; every++ {
		n := 0
		expect(t, judgeRun(t, line, slices.DeleteFunc(recordingtest.Run(), func(recordingtest.Sent) bool { n++; return n%every == 0 })))
	}

	// A ZC that works from the last position but one, in a recording that begins on the move.
	run := shifted(time.Second, func(s recordingtest.Sent) bool { return s.Source == 1 })
	for _, s := range run {
		if s.Source == 1 {
			s.PeerSeq++
		}
	}
	expect(t, judgeRun(t, line, run))
	expect(t, judgeRun(t, line, during(run, 30, always)))
}

// FuzzFrames changes bytes of the run's frames, which keeps most of them readable.
func FuzzFrames(f *testing.F) {
	f.Add([]byte{0, 14, 56, 13, 0, 19, 42, 3, 1, 127, 43, 0xC6})
	line, run := junction(f).Line(), recordingtest.Run()
	f.Fuzz(func(t *testing.T, edits []byte) {
		changed := slices.Clone(run)
		for edit := range slices.Chunk(edits[:len(edits)&^3], 4) {
			s := &changed[(int(edit[0])<<8|int(edit[1]))%len(run)]
			s.Raw = bytes.Clone(s.Bytes())
			s.Raw[2+int(edit[2])%(len(s.Raw)-2)] = edit[3]
		}
		for _, found := range judge(t, line, Options{Replay: true}, recordingtest.AsText(changed)).Findings {
			if strings.HasPrefix(found.Message.Zh, "共") || strings.Contains(found.Message.En+found.Message.Zh, "%!") {
				t.Errorf("%s: %+v", found.Rule.ID, found.Message)
			}
		}
	})
}
