package schematic

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

var (
	update = flag.Bool("update", false, "rewrite the drawings in docs/images")
	seeds  = flag.Int("seeds", 40, "how many generated layouts of each kind to test")
)

func metro(t testing.TB, options linegen.Options) *schema.Line {
	return linetest.Parse(t, linegen.Metro(options)).Line()
}

// plannedLines can all be drawn with no crossing but their scissors.
func plannedLines(t *testing.T) map[string]*schema.Line {
	lines := map[string]*schema.Line{
		"junction":          linetest.Junction(t).Line(),
		"metro":             metro(t, linegen.Options{Depot: true}),
		"metro in chainage": metro(t, linegen.Options{Stations: 8, Depot: true, Chainage: true, Pieces: 3}),
	}
	for name, s := range sketches() {
		lines[name] = s.line(t)
	}
	return lines
}

func allLines(t *testing.T) map[string]*schema.Line {
	lines := plannedLines(t)
	for seed := range uint64(*seeds) {
		lines[fmt.Sprint("seed ", seed)] = linetest.Parse(t, linegen.Random(seed).JSON()).Line()
		if line, reading := tangle(seed).draft(t).Read(); !build.Check(line, reading).HasErrors() {
			lines[fmt.Sprint("tangle ", seed)] = line
		}
	}
	return lines
}

func section(line *schema.Line, name string) *schema.Section {
	return line.Sections[slices.IndexFunc(line.Sections, func(s *schema.Section) bool { return s.Name == name })]
}

func ends(d *Drawing, s *schema.Section) []Point {
	return []Point{d.At(schema.Place{Section: s}), d.At(schema.Place{Section: s, Offset: s.Length})}
}

func isTrack(s Shape) bool {
	return s.Form == Polyline && s.Object.Table == "sections" && s.Pen == trackPen
}

func TestEverythingIsNamedAndNoNameIsCovered(t *testing.T) {
	for name, line := range allLines(t) {
		d := Lay(line)
		labels := slices.DeleteFunc(slices.Clone(d.Shapes), func(s Shape) bool { return s.Form != Label })
		for _, want := range namedObjects(line) {
			if !slices.ContainsFunc(labels, func(s Shape) bool { return s.Object == want && s.Text == want.Name }) {
				t.Errorf("%s: %v has no label", name, want)
			}
		}
		onTrack := trackPoints(d)
		for i, a := range labels {
			box := a.Box()
			for _, b := range labels[:i] {
				if box.meets(b.Box()) {
					t.Errorf("%s: %s overlaps %s", name, a.Text, b.Text)
				}
			}
			if slices.ContainsFunc(onTrack, func(p Point) bool { return box.meets(Rect{p, p}.grow(1)) }) {
				t.Errorf("%s: a track runs through %s", name, a.Text)
			}
		}
	}
}

func namedObjects(line *schema.Line) []finding.Object {
	var objects []finding.Object
	for _, s := range line.Sections {
		objects = append(objects, s.Object())
	}
	for _, s := range line.Switches {
		objects = append(objects, s.Object())
	}
	for _, s := range line.Signals {
		objects = append(objects, s.Object())
	}
	for _, b := range line.Balises {
		objects = append(objects, b.Object())
	}
	for _, s := range line.BufferStops {
		objects = append(objects, s.Object())
	}
	return objects
}

// trackPoints samples the tracks more finely than any label is wide or high.
func trackPoints(d *Drawing) []Point {
	var points []Point
	for _, s := range d.Shapes {
		for i := 1; isTrack(s) && i < len(s.Points); i++ {
			a, b := s.Points[i-1], s.Points[i]
			steps := int64(max(abs(a.X-b.X), abs(a.Y-b.Y))/5 + 1)
			for step := range steps {
				points = append(points, a.towards(b, step, steps))
			}
		}
	}
	return points
}

func TestNeighboursMeet(t *testing.T) {
	for name, line := range allLines(t) {
		d := Lay(line)
		continues := func(s *schema.Section) bool { // the cut in a ring
			return slices.ContainsFunc(d.Shapes, func(shape Shape) bool {
				return shape.Form == Polygon && shape.Object == s.Object() && len(shape.Points) == 3
			})
		}
		for _, s := range line.Sections {
			for side, next := range []*schema.Section{s.Down, s.Up} {
				if next != nil && !slices.Contains(ends(d, next), ends(d, s)[side]) && !continues(s) && !continues(next) {
					t.Errorf("%s: %s does not meet %s", name, s.Name, next.Name)
				}
			}
		}
		for _, s := range line.Switches {
			if !slices.Contains(ends(d, s.Toe), d.Tip(s)) && !continues(s.Toe) {
				t.Errorf("%s: %s is not at an end of its toe", name, s.Name)
			}
		}
	}
}

func TestTracksCrossOnlyInScissors(t *testing.T) {
	side := func(a, b, p Point) int { return min(max((b.X-a.X)*(p.Y-a.Y)-(b.Y-a.Y)*(p.X-a.X), -1), 1) }
	want := map[string]int{"scissors": 1, "metro": 2, "metro in chainage": 3, "wye": 1}
	for name, line := range plannedLines(t) {
		var pieces [][2]Point
		for _, s := range Lay(line).Shapes {
			for i := 1; isTrack(s) && i < len(s.Points); i++ {
				pieces = append(pieces, [2]Point{s.Points[i-1], s.Points[i]})
			}
		}
		crossings := 0
		for i, p := range pieces {
			for _, q := range pieces[:i] {
				if side(p[0], p[1], q[0])*side(p[0], p[1], q[1]) < 0 && side(q[0], q[1], p[0])*side(q[0], q[1], p[1]) < 0 {
					crossings++
				}
			}
		}
		if crossings != want[name] {
			t.Errorf("%s has %d crossings, want %d", name, crossings, want[name])
		}
	}
}

func TestNoTwoTracksShareALine(t *testing.T) {
	for name, line := range allLines(t) {
		var level []Rect
		for _, s := range Lay(line).Shapes {
			for i := 1; isTrack(s) && i < len(s.Points); i++ {
				if a, b := s.Points[i-1], s.Points[i]; a.Y == b.Y {
					piece := Rect{a.add(0, -20), b.add(0, 20)}
					if a.X >= b.X || slices.ContainsFunc(level, piece.meets) {
						t.Errorf("%s: %s runs backwards, or over another track", name, s.Object.Name)
					}
					level = append(level, piece)
				}
			}
		}
	}
}

func TestStationsAreAbreastOnTwoStraightTracks(t *testing.T) {
	for _, chainage := range []bool{false, true} {
		line := metro(t, linegen.Options{Stations: 8, Depot: true, Chainage: chainage})
		d := Lay(line)
		heights, stations := map[int]bool{}, map[string][]Point{}
		for _, p := range line.Platforms {
			at := ends(d, p.Section)
			heights[at[0].Y], heights[at[1].Y] = true, true
			if twin, ok := stations[p.Station]; ok && (twin[0].X != at[0].X || twin[1].X != at[1].X) {
				t.Errorf("chainage %v: the platforms of %s are at %v and %v", chainage, p.Station, twin, at)
			}
			stations[p.Station] = at
		}
		if len(heights) != 2 {
			t.Errorf("chainage %v: platforms are at heights %v", chainage, heights)
		}
	}
}

func TestChainageAlignsTracksThatNeverMeet(t *testing.T) {
	s := newSketch("A1:900 A2:100 A3:500", "B1:200 B2:100 B3:500")
	for name, start := range map[string]int{"A1": 0, "A2": 900, "A3": 1000, "B1": 700, "B2": 900, "B3": 1000} {
		row := s.named[name]
		row.Track, row.Start, row.End = name[:1], fmt.Sprint(start), fmt.Sprint(start+row.Length)
	}
	line := s.signal("A1", 100, "up").signal("A1", 500, "up").line(t)
	d := Lay(line)
	a, b := ends(d, section(line, "A2")), ends(d, section(line, "B2"))
	if a[0].X != b[0].X || a[1].X != b[1].X || a[0].Y == b[0].Y {
		t.Errorf("A2 is at %v and B2 at %v", a, b)
	}
}

func TestRowOrderChangesNothing(t *testing.T) {
	for seed := range uint64(20) {
		layout := linegen.Random(seed)
		if !bytes.Equal(SVG(Lay(linetest.Parse(t, layout.JSON()).Line())), SVG(Lay(linetest.Parse(t, layout.Shuffled(1).JSON()).Line()))) {
			t.Errorf("seed %d is drawn otherwise when shuffled", seed)
		}
	}
}

func TestPathFollowsTheSpan(t *testing.T) {
	line := linetest.Junction(t).Line()
	d, leg := Lay(line), section(line, "C1")
	path := d.Path(schema.Span{Section: leg, From: leg.Length})
	if len(path) != 3 || path[0] != d.Tip(line.Switches[1]) || path[1].Y != path[0].Y || path[2] != d.Tip(line.Switches[0]) {
		t.Errorf("C1 from P03 back to P01 is %v", path)
	}
}

func TestAStripHoldsItsBaliseAndNothingCutOff(t *testing.T) {
	line := metro(t, linegen.Options{Depot: true})
	d := Lay(line)
	for _, b := range line.Balises {
		var also []schema.Place
		if b.Signal != nil {
			also = append(also, b.Signal.Place)
		}
		strip := d.Strip(900, b.Place, also...)
		shows := func(name string) bool {
			return slices.ContainsFunc(strip.Shapes, func(s Shape) bool { return s.Text == name })
		}
		if strip.Bounds.Width() > 900 || !shows(b.Name) || b.Kind == schema.Primary && !shows(b.Signal.Name) {
			t.Errorf("the strip of %s lacks a name, or is too wide: %v", b.Name, strip.Bounds)
		}
		if box := boxOf(strip.Shapes); !strip.Bounds.holds(box) {
			t.Errorf("the strip of %s is %v, and its shapes cover %v", b.Name, strip.Bounds, box)
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	const name = `</text><script>&"𠀀`
	quoted := fmt.Sprintf(`{"name": %q}`, name)
	decoder := xml.NewDecoder(bytes.NewReader(SVG(Lay(linetest.Junction(t).Set("line", "", quoted).Set("balises", "FB01", quoted).Line()))))
	found := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if content, ok := token.(xml.CharData); ok && string(content) == name {
			found++
		}
	}
	if found != 3 {
		t.Errorf("the name is there %d times, want title, heading and label", found)
	}
}

func TestThePictureInTheDocsIsCurrent(t *testing.T) {
	const path = "../../../docs/images/schematic.svg"
	drawn := SVG(Lay(linetest.Junction(t).Line()))
	if *update {
		if err := os.WriteFile(path, drawn, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || !bytes.Equal(stored, drawn) {
		t.Errorf("%s is out of date (%v); run go test ./render/internal/schematic -update", path, err)
	}
}

func BenchmarkLay(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations, " stations"), func(b *testing.B) {
			line := metro(b, linegen.Options{Stations: stations, Pieces: 4})
			for b.Loop() {
				Lay(line)
			}
		})
	}
}
