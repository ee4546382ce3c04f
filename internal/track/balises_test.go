package track

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// withBalises replaces the junction's balises with ones written "name section offset use".
func withBalises(d *linetest.Draft, balises ...string) (*schema.Line, *Graph) {
	delete(d.Tables, "balises")
	delete(d.Tables, "custom_packets")
	for i, balise := range balises {
		f := strings.Fields(balise)
		d.Add("balises", fmt.Sprintf(`{"name": %q, "id": %d, "kind": "fixed", "section": %q, "offset_m": %s, "uses": [%q]}`, f[0], i+1, f[1], f[2], f[3]))
	}
	line := d.Line()
	graph, _ := Build(line)
	return line, graph
}

func TestWheelPairs(t *testing.T) {
	for name, c := range map[string]struct{ balises, want []string }{
		"across sections": {[]string{"a A2 190 wheel_up", "b C1 3 wheel_up"}, []string{"a b up 25 m true"}},
		"going down":      {[]string{"a A2 190 wheel_down", "b C1 3 wheel_down"}, []string{"b a down 25 m true"}},
		"opposite uses":   {[]string{"a A1 10 wheel_up", "b A1 40 wheel_down"}, []string{"a alone", "b alone"}},
		"on the two legs": {[]string{"a B2 10 wheel_up", "b C1 15 wheel_up"}, []string{"a alone", "b alone"}},
		"one on each leg": {[]string{"a B1 2 wheel_up", "b B2 10 wheel_up", "c C1 15 wheel_up"}, []string{"a b up 20 m true", "a c up 25 m true"}},
		"too far apart":   {[]string{"a A1 10 wheel_up", "b A2 10 wheel_up"}, []string{"a b up 600 m false"}},
		"unrelated":       {[]string{"a A1 10 wheel_up", "b B6 700 wheel_up"}, []string{"a alone", "b alone"}},
		"two pairs": {
			[]string{"a A1 0 wheel_up", "b A1 21 wheel_up", "c A1 60 wheel_up", "d A1 81 wheel_up"}, []string{"a b up 21 m true", "c d up 21 m true"},
		},
		"a stray":         {[]string{"a A1 0 wheel_up", "b A1 5 wheel_up", "c A1 60 wheel_up"}, []string{"b c up 55 m true", "a alone"}},
		"round a balloon": {[]string{"a D3 35 wheel_up", "b C6 280 wheel_down"}, []string{"a b up 30 m true"}},
	} {
		loop := linetest.Junction(t).Set("sections", "D3", `{"up": "C6"}`).Set("sections", "C6", `{"up": "D3"}`)
		pairs, alone := WheelPairs(withBalises(loop, c.balises...))
		var got []string
		for _, p := range pairs {
			got = append(got, fmt.Sprintf("%s %s %s %s %t", p.First.Name, p.Second.Name, p.Direction, p.Spacing, p.WellSpaced))
		}
		for _, lone := range alone {
			got = append(got, lone.Balise.Name+" alone")
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestStoppingBalises(t *testing.T) {
	d := linetest.Junction(t).Add("stop_points", `{"section": "B6", "offset_m": 10, "direction": "up", "kind": "reference"}`)
	line, graph := withBalises(d,
		"near B3 140 stop_up", "rear A2 108 stop_up", "far A2 107.99 stop_up", "past B3 149 stop_up",
		"against B3 100 stop_down", "leg C1 5 stop_up", "next B5 0 stop_up")
	want := map[string][]string{"A2": {"far 77.01 m", "rear 77 m"}, "B3": {"rear 300 m", "near 8 m"}, "B6": {"next 50 m"}}
	found := StoppingBalises(line, graph)
	for _, stop := range line.StopPoints {
		var got []string
		for _, b := range found[stop] {
			got = append(got, b.Balise.Name+" "+b.Distance.String())
		}
		if !slices.Equal(got, want[stop.Section.Name]) {
			t.Errorf("%s: got %q, want %q", stop.Section.Name, got, want[stop.Section.Name])
		}
	}
}
