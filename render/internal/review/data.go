package review

import (
	"encoding/json"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

// pageData is all that the script knows. What repeats is kept once and named by its index.
type pageData struct {
	Texts []wording `json:"texts"`

	Bounds   [4]int  `json:"bounds"`
	Stamps   []stamp `json:"stamps"`
	Marks    []mark  `json:"marks"`
	Legend   []key   `json:"legend"`
	Speeds   []step  `json:"speeds"`
	Slopes   []step  `json:"slopes"`
	MainLane int     `json:"mainLane"`

	Tables  []table  `json:"tables"`
	Objects []object `json:"objects"`

	Telegrams []telegramData           `json:"telegrams"`
	Layouts   [][]field                `json:"layouts"`
	Meanings  map[string]valueMeanings `json:"meanings"` // by field name
	Drives    []drive                  `json:"drives"`
	Stretches []stretch                `json:"stretches"`

	Replay *replay `json:"replay,omitempty"`

	Findings []findingData `json:"findings"`
	Summary  textID        `json:"summary"`
	Verdict  []textID      `json:"verdict"`
}

// Indexes into pageData. Text 0 is empty, object 0 is the line itself, and drive and layout 0 are none.
type (
	textID   int
	objectID int
	driveID  int
)

// wording is written as one string when both languages agree, and otherwise as [English, Chinese].
type wording text.Text

func (w wording) MarshalJSON() ([]byte, error) {
	if w.En == w.Zh {
		return json.Marshal(w.En)
	}
	return json.Marshal([2]string{w.En, w.Zh})
}

// gatherer fills a pageData.
type gatherer struct {
	Input
	data pageData

	texts     map[text.Text]textID
	objects   map[finding.Object]objectID
	layouts   map[string]int
	drives    map[string]driveID
	stretches map[schema.Span]int
	sentFrom  map[finding.Place]int     // the telegram at each place of the delivery
	points    map[objectID]point        // where an object's findings are pinned
	absent    map[findingKey]int        // the telegram that each finding reports as missing
	switches  map[uint32]*schema.Switch // by NID_SWITCH
}

func gather(in Input) *pageData {
	g := &gatherer{
		Input:     in,
		texts:     map[text.Text]textID{},
		objects:   map[finding.Object]objectID{},
		layouts:   map[string]int{"": 0},
		drives:    map[string]driveID{},
		stretches: map[schema.Span]int{},
		sentFrom:  map[finding.Place]int{},
		points:    map[objectID]point{},
		absent:    map[findingKey]int{},
		switches:  map[uint32]*schema.Switch{},
	}
	g.text(text.Text{})
	g.addObjects()
	g.addDrawing()
	g.addProfiles()
	g.addTelegrams()
	g.addReplay()
	g.addFindings()
	return &g.data
}

func (g *gatherer) text(t text.Text) textID {
	id, known := g.texts[t]
	if !known {
		id = textID(len(g.data.Texts))
		g.texts[t] = id
		g.data.Texts = append(g.data.Texts, wording(t))
	}
	return id
}

func (g *gatherer) plain(s string) textID { return g.text(text.Same(s)) }

// point is x and y.
type point [2]int

func (g *gatherer) at(place schema.Place) point {
	p := g.Drawing.At(place)
	return point{p.X, p.Y}
}

// flat lists x, y, x, y and so on, measured from origin.
func flat(points []schematic.Point, origin schematic.Point) []int {
	numbers := make([]int, 0, 2*len(points))
	for _, p := range points {
		numbers = append(numbers, p.X-origin.X, p.Y-origin.Y)
	}
	return numbers
}
