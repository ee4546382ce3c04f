package onboard

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/track"
)

// ladder is a line with no map: tracks L and R, of spans of 400 m, with a crossover X of 50 m between each two spans.
// Row 2i of gradients is Li, and row 2i+1 is Ri. The track beside each crossover, and the crossover, are level.
func ladder(t testing.TB, permille ...string) *linetest.Draft {
	d := linetest.Parse(t, []byte(`{"line": {"id": 1, "name": "ladder", "edition": 1}}`))
	id := 0
	section := func(name string, length int, down, up string) {
		id++
		row := fmt.Sprintf(`{"name": %q, "id": %d, "length_m": %d, "down": %q, "up": %q}`, name, id, length, down, up)
		d.Add("sections", strings.NewReplacer(`, "down": ""`, "", `, "up": ""`, "").Replace(row))
	}
	name := func(prefix string, i int) string {
		if i < 0 || i >= len(permille) || i == len(permille)-1 && prefix != "L" && prefix != "R" {
			return ""
		}
		return fmt.Sprint(prefix, i)
	}
	var level []string
	for i, slope := range permille {
		for _, side := range []string{"L", "R"} {
			section(name(side, i), 400, name(side+"X", i-1), name(side+"X", i))
			d.Add("gradients", fmt.Sprintf(`{"section": %q, "permille": %s}`, name(side, i), slope))
			if name("X", i) != "" {
				section(name(side+"X", i), 50, name(side, i), name(side, i+1))
			}
		}
		if name("X", i) != "" {
			section(name("X", i), 50, name("L", i), name("R", i+1))
			level = append(level, name("X", i), name("LX", i), name("RX", i))
			d.Add("switches",
				fmt.Sprintf(`{"name": "A%d", "id": %d, "toe": "L%[1]d", "normal": "LX%[1]d", "reverse": "X%[1]d"}`, i, 2*i+1),
				fmt.Sprintf(`{"name": "B%d", "id": %d, "toe": "R%d", "normal": "RX%[1]d", "reverse": "X%[1]d"}`, i, 2*i+2, i+1))
		}
	}
	for _, s := range level {
		d.Add("gradients", fmt.Sprintf(`{"section": %q, "permille": 0}`, s))
	}
	return d
}

func slope(d *linetest.Draft, section, permille string) *linetest.Draft {
	return d.Set("gradients", section, `{"permille": `+permille+`}`)
}

func expectHeights(t *testing.T, d *linetest.Draft, rows ...int) finding.List {
	t.Helper()
	findings := findingsOf(d)
	linetest.Expect(t, findings, recordsOf(rows, func(row int) string { return fmt.Sprintf("height-misclosure /gradients/%d/permille", row) })...)
	return findings
}

func TestHeightsNameTheSlip(t *testing.T) {
	line := func() *linetest.Draft { return ladder(t, "3", "2.5", "-12", "7", "0", "4") }
	expectHeights(t, line())

	f := expectHeights(t, slope(line(), "R1", "25"), 3)[0] // 22.5 ‰ over 400 m
	if !strings.Contains(f.Message.En, "by 9 m") || !strings.Contains(f.Message.En, "With 2.5 ‰") || f.Related[0].Pointer != "/gradients/2/permille" {
		t.Errorf("%s\n%v", f.Message.En, f.Related)
	}
	// Nothing tells which of two opposite signs is wrong, so both rows are named.
	signs := findingsOf(slope(line(), "L2", "12"))
	if len(signs) != 1 || !strings.Contains(signs[0].Message.En, " 12 ‰ on L2") || !strings.Contains(signs[0].Message.En, "-12 ‰ on R2") {
		t.Error(linetest.Show(signs))
	}
	expectHeights(t, slope(line(), "L3", "17"), 6)
	expectHeights(t, slope(line(), "X2", "40"), 18) // it is in two loops
	expectHeights(t, slope(slope(line(), "R1", "25"), "L2", "-120"), 3, 4)
	expectHeights(t, slope(line(), "L0", "30")) // in no loop
}

func TestHeightsGoByTheProfile(t *testing.T) {
	line := func(typed string) *linetest.Draft { return slope(ladder(t, "0", "0", "0"), "L1", typed) }
	expectHeights(t, line("2.5")) // exactly 1 m
	expectHeights(t, line("2.51"), 2)
	expectHeights(t, line("25").Set("profile", "", `{"max_height_misclosure_m": 10}`))
	expectHeights(t, line("1").Set("profile", "", `{"max_height_misclosure_m": 0.3}`), 2)
}

func TestTracksThatDriftApartGiveOneFinding(t *testing.T) {
	d := ladder(t, "0", "0", "0", "0", "0")
	for _, s := range []string{"L1", "L2", "L3"} {
		slope(d, s, "1.5") // 0.6 m in each loop
	}
	if findings := findingsOf(d); len(findings) != 1 || !strings.Contains(findings[0].Message.En, "by 1.8 m") {
		t.Error(linetest.Show(findings))
	}
}

func TestTrackWithNoGradientIsNotTakenAsLevel(t *testing.T) {
	expectHeights(t, ladder(t, "0", "30", "0").Remove("gradients", "L1"))

	// Two crossovers of 50 m can make up 6 m at most.
	noCrossovers := func(typed string) *linetest.Draft {
		return slope(ladder(t, "0", "2.5", "0"), "R1", typed).Remove("gradients", "X0", "X1")
	}
	expectHeights(t, noCrossovers("20"))
	if f := expectHeights(t, noCrossovers("25"), 3)[0]; !strings.Contains(f.Message.En, "at least 3 m") {
		t.Error(f.Message.En)
	}
	// The loop round both spans does without the crossover between them.
	expectHeights(t, slope(ladder(t, "0", "0", "0", "0"), "L1", "4").Remove("gradients", "X1"), 2)
}

func TestHeightsRoundABalloonLoopAndARing(t *testing.T) {
	balloon := func(reverse string) *linetest.Draft { return slope(slope(balloonLoop(t), "N", "30"), "R", reverse) }
	expectHeights(t, balloon("30")) // both legs climb to the joint of their up ends
	linetest.Expect(t, findingsOf(balloon("300")), "map-field-size /gradients/2/permille")
	expectHeights(t, balloon("3"), 1)

	ring := func(last string) *linetest.Draft { return slope(slope(plainRing(t), "P", "30"), "R", last) }
	expectHeights(t, ring("-30"))
	expectHeights(t, ring("-3"), 1)
}

func TestAnyOneTenfoldGradientGivesOneFindingThatNamesIt(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 40 {
		slopes := make([]string, 3+random.IntN(6))
		for i := range slopes {
			slopes[i] = fmt.Sprint((1 + random.IntN(30)) * (1 - 2*random.IntN(2)))
		}
		span, side := 1+random.IntN(len(slopes)-2), random.IntN(2)
		d := slope(ladder(t, slopes...), fmt.Sprintf("%c%d", "LR"[side], span), slopes[span]+"0")
		want := expectHeights(t, d, 2*span+side)
		for _, rows := range d.Tables {
			slices.Reverse(rows)
		}
		if got := findingsOf(d); len(got) != 1 || got[0].Message != want[0].Message {
			t.Fatalf("the order of the rows changes\n%sto\n%s", linetest.Show(want), linetest.Show(got))
		}
	}
}

func BenchmarkHeights(b *testing.B) {
	for _, spans := range []int{300, 3000} {
		d := ladder(b, slices.Repeat([]string{"2.5"}, spans)...)
		for i := 2; i < 2*spans; i += 4 {
			d.Tables["gradients"][i]["permille"] = []byte("25")
		}
		line := d.Line()
		graph, _ := track.Build(line)
		b.Run(fmt.Sprint("spans=", spans), func(b *testing.B) {
			for b.Loop() {
				Check(line, graph)
			}
		})
	}
}
