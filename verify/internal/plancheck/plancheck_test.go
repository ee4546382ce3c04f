package plancheck

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

func junction(t *testing.T) *linetest.Draft { return linetest.Parse(t, examples.JunctionPlan()) }

func TestPlansMeasureBack(t *testing.T) {
	plans := [][]byte{examples.JunctionPlan(), linegen.Metro(linegen.Options{Plan: true, Depot: true})}
	for seed := range uint64(40) {
		plans = append(plans, linegen.Random(seed).Drawable().Plan(seed))
	}
	for _, plan := range plans {
		linetest.Expect(t, Measure(linetest.Parse(t, plan).Line()))
	}
}

// M has a long chain of 20 m, then a short one of 50 m that changes its prefix. X is 110 m long, over 100 m of falling chainage.
const awkward = `{"format": 1, "line": {"id": 1, "name": "awkward", "edition": 1},
"tracks": [{"name": "M", "start": "AK1+000", "end": "BK3+000", "up": "N"}, {"name": "N", "start": "CK0+000", "end": "CK0+200", "down": "M"},
	{"name": "X", "start": "DK0+100", "end": "DK0+000", "length_m": 110}],
"chain_breaks": [{"track": "M", "back": "AK1+1020", "ahead": "AK2+000"}, {"track": "M", "back": "AK2+500", "ahead": "BK2+550"}],
"switches": [{"name": "P", "id": 1, "track": "M", "chainage": "BK3+000", "facing": "up", "branch": "X"}],
"axle_counters": [{"name": "J1", "track": "M", "chainage": "AK1+1005"}, {"name": "J2", "track": "X", "chainage": "DK0+100"},
	{"name": "J3", "track": "X", "chainage": "DK0+066.67"}],
"signals": [{"name": "S", "track": "X", "chainage": "DK0+100", "direction": "up"}],
"balises": [{"name": "F", "id": 1, "track": "M", "chainage": "BK2+600", "kind": "fixed"}]}`

func TestBreaksAndScaledTracks(t *testing.T) {
	line := linetest.Parse(t, []byte(awkward)).Line()
	linetest.Expect(t, Measure(line))
	m, x := line.Plan.Tracks[0], line.Plan.Tracks[2]
	for _, c := range []struct {
		track    *schema.PlanTrack
		chainage schema.Chainage
		want     schema.Cm
	}{{m, m.End, 1970_00}, {m, m.Counters[0].Chainage, 1005_00}, {m, m.Points[0].Chainage, 1570_00}, {x, schema.Chainage{Value: 66_67}, 36_66}} {
		if got := scalesOf(c.track)[0].distances(c.chainage); !slices.Equal(got, []schema.Cm{c.want}) {
			t.Errorf("%s is %v along %s, want %s", c.chainage, got, c.track.Name, c.want)
		}
	}
}

// Each fault is one that the cutting might have, made in every place where it can be.
func TestWrongCutsAreFound(t *testing.T) {
	line := junction(t).Line()
	found := func(says string, undo func()) {
		t.Helper()
		findings := Measure(line)
		if undo(); len(findings) == 0 || findings[0].Rule.ID != "plan-measured" || !strings.Contains(findings[0].Message.En, says) {
			t.Errorf("want %q, got\n%s", says, linetest.Show(findings))
		}
	}
	for _, track := range line.Plan.Tracks {
		for i, s := range track.Sections {
			s.Length++
			found("add up to", func() { s.Length-- })
			if i == 0 {
				continue
			}
			rear, own := track.Sections[i-1], s.Detection
			rear.Length, s.Length = rear.Length+1, s.Length-1
			found("", func() { rear.Length, s.Length = rear.Length-1, s.Length+1 })
			if s.Detection = rear.Detection; own == rear.Detection {
				s.Detection = &schema.Detection{Name: "another"}
			}
			found("", func() { s.Detection = own })
		}
		for i := range track.Points {
			track.Points[i].Offset--
			found("is not at", func() { track.Points[i].Offset++ })
		}
		for i := range track.Tips {
			tip := &track.Tips[i]
			tip.NormalToBranch = !tip.NormalToBranch
			found(tip.Switch.Name, func() { tip.NormalToBranch = !tip.NormalToBranch })
			tip.Facing = tip.Facing.Opposite()
			found(tip.Switch.Name, func() { tip.Facing = tip.Facing.Opposite() })
		}
	}
	linetest.Expect(t, Measure(line))
}

func TestAnIgnoredCounterIsFound(t *testing.T) {
	line := linetest.Parse(t, []byte(awkward)).Line()
	sections := line.Plan.Tracks[0].Sections
	sections[1].Detection = sections[0].Detection
	if findings := Measure(line); len(findings) != 1 || !strings.Contains(findings[0].Message.En, "counters part it") {
		t.Errorf("got\n%s", linetest.Show(findings))
	}
}
