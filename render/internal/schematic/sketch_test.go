package schematic

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// sketch builds a bare layout.
type sketch struct {
	Format   int             `json:"format"`
	Header   json.RawMessage `json:"line"`
	Sections []*sketchRow    `json:"sections"`
	Switches []*sketchRow    `json:"switches,omitempty"`
	Signals  []*sketchRow    `json:"signals,omitempty"`
	Stops    []*sketchRow    `json:"buffer_stops,omitempty"`
	named    map[string]*sketchRow
}

type sketchRow struct {
	Name      string `json:"name"`
	ID        int    `json:"id"`
	Length    int    `json:"length_m,omitempty"`
	Up        string `json:"up,omitempty"`
	Down      string `json:"down,omitempty"`
	Track     string `json:"track,omitempty"`
	Start     string `json:"start,omitempty"`
	End       string `json:"end,omitempty"`
	Toe       string `json:"toe,omitempty"`
	Normal    string `json:"normal,omitempty"`
	Reverse   string `json:"reverse,omitempty"`
	Section   string `json:"section,omitempty"`
	Offset    int    `json:"offset_m,omitempty"`
	Direction string `json:"direction,omitempty"`
}

// newSketch takes tracks such as "A:100 B:50", each a row of sections going up.
func newSketch(tracks ...string) *sketch {
	s := &sketch{Format: 1, Header: []byte(`{"id": 1, "name": "Sketch", "edition": 1}`), named: map[string]*sketchRow{}}
	for _, track := range tracks {
		s.track(track)
	}
	return s
}

func (s *sketch) track(sections string) *sketch {
	var before *sketchRow
	for _, word := range strings.Fields(sections) {
		name, metres, _ := strings.Cut(word, ":")
		row := &sketchRow{Name: name, ID: len(s.Sections) + 1}
		row.Length, _ = strconv.Atoi(metres)
		if before != nil {
			before.Up, row.Down = name, before.Name
		}
		s.Sections, s.named[name], before = append(s.Sections, row), row, row
	}
	return s
}

// names makes an end, written "A>" for the up end and "<A" for the down end, name another section.
func (s *sketch) names(end, other string) {
	if row := s.named[bare(end)]; strings.HasSuffix(end, ">") {
		row.Up = bare(other)
	} else {
		row.Down = bare(other)
	}
}

func bare(end string) string { return strings.Trim(end, "<>") }

func (s *sketch) join(a, b string) *sketch {
	s.names(a, b)
	s.names(b, a)
	return s
}

// fork adds a switch whose toe and normal leg are joined already.
func (s *sketch) fork(toe, normal, reverse string) *sketch {
	s.names(reverse, toe)
	id := len(s.Switches) + 1
	s.Switches = append(s.Switches, &sketchRow{Name: fmt.Sprint("P", id), ID: id, Toe: toe, Normal: normal, Reverse: bare(reverse)})
	return s
}

func (s *sketch) signal(section string, offset int, direction string) *sketch {
	id := len(s.Signals) + 1
	s.Signals = append(s.Signals, &sketchRow{Name: fmt.Sprint("X", id), ID: id, Section: section, Offset: offset, Direction: direction})
	return s
}

func (s *sketch) line(t testing.TB) *schema.Line { return s.draft(t).Line() }

func (s *sketch) draft(t testing.TB) *linetest.Draft {
	t.Helper()
	data, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	return linetest.Parse(t, data)
}

func scissors() *sketch {
	return newSketch("A1:500 A2:36 A3:400", "B1:300 B2:36 B3:400", "C1:20 C2:20", "D1:20 D2:20").
		fork("A1", "A2", "<C1").fork("B3", "B2", "C2>").fork("B1", "B2", "<D1").fork("A3", "A2", "D2>").
		signal("A1", 495, "up").signal("B1", 295, "up").signal("A3", 5, "down").signal("B3", 5, "down")
}

func pocket() *sketch {
	return newSketch("A1:500 A2:700", "B1:500 B2:700", "S1:40 S2:200", "C:40").
		fork("A1", "A2", "<S1").fork("B1", "B2", "<C").fork("S2", "S1", "C>").signal("S2", 5, "down")
}

func balloon() *sketch {
	return newSketch("T:500 N1:60 N2:200", "R1:60 R2:150").fork("T", "N1", "<R1").join("N2>", "R2>").
		signal("T", 490, "up").signal("N2", 5, "down").signal("R2", 5, "down")
}

// balloonAtTip turns the train's direction at the switch itself.
func balloonAtTip() *sketch {
	return newSketch("T:500 N:60 L:300 R:60").fork("T", "N", "R>").signal("L", 290, "up")
}

func ring() *sketch {
	return newSketch("A1:900 A2:60 A3:800 A4:60 A5:700", "B1:930 B2:60 B3:760 B4:60 B5:700", "C:40", "D:40").
		join("A5>", "<A1").join("B5>", "<B1").
		fork("A1", "A2", "<C").fork("B2", "B1", "C>").fork("B3", "B4", "<D").fork("A5", "A4", "D>")
}

// fan is a depot: a ladder with a stabling road off each switch.
func fan(roads int) *sketch {
	s := newSketch("M1:1500 M2:1500", "L0:200").fork("M1", "M2", "<L0")
	for i := 1; i <= roads; i++ {
		toe, next, lead, road := fmt.Sprint("L", i-1), fmt.Sprint("L", i), fmt.Sprint("R", i), fmt.Sprint("G", i)
		s.track(next+":25").join(toe+">", "<"+next).track(lead+":40 "+road+":160").fork(toe, next, "<"+lead).signal(road, 5, "down")
		s.Stops = append(s.Stops, &sketchRow{Name: fmt.Sprint("CD", i), ID: i, Section: road, Offset: 158})
	}
	return s
}

// tangle joins section ends at random, which gives rings, reversals and switches within them.
func tangle(seed uint64) *sketch {
	random := rand.New(rand.NewPCG(seed, 1))
	s := newSketch()
	var free []string
	for i := range 2 + random.IntN(10) {
		name := fmt.Sprint("T", i)
		s.track(fmt.Sprint(name, ":", 10+random.IntN(400))).signal(name, 5, "down")
		free = append(free, "<"+name, name+">")
	}
	s.Signals = s.Signals[:len(s.Signals)/2]
	random.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
	for len(free) > 2 {
		s.join(free[0], free[1])
		if random.IntN(2) == 0 {
			s.fork(bare(free[0]), bare(free[1]), free[2])
			free = free[1:]
		}
		free = free[2:]
	}
	return s
}

func sketches() map[string]*sketch {
	return map[string]*sketch{
		"scissors": scissors(), "pocket": pocket(), "balloon": balloon(), "balloon at the tip": balloonAtTip(),
		"ring": ring(), "fan": fan(8), "pieces": newSketch("A1:100 A2:100", "B:50", "C:3000"),
		"ring of two": newSketch("A:100 B:100").join("B>", "<A"),
		"wye": newSketch("A1:300 A2:200 A3:300", "W1:150 T:100", "W2:150").
			fork("A1", "A2", "<W1").fork("A3", "A2", "<W2").fork("T", "W1", "W2>"),
	}
}
