package review

import (
	"cmp"
	"fmt"
	"slices"

	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

// stamp is a shape without its position or text; most are used thousands of times.
type stamp struct {
	Form   string `json:"form"`
	Points []int  `json:"points"`
	Box    []int  `json:"box"`
	Radius int    `json:"radius,omitempty"`
	Pen    int    `json:"pen,omitempty"`
	Size   int    `json:"size,omitempty"`
	Ink    string `json:"ink"`
	Fill   string `json:"fill"`
}

// mark is one use of a stamp: stamp, x, y, object, text.
type mark [5]int

// key is an entry of the legend.
type key struct {
	Name   textID `json:"name"`
	Bounds [4]int `json:"bounds"`
	Marks  []mark `json:"marks"`
}

var formNames = map[schematic.Form]string{
	schematic.Polyline: "polyline", schematic.Polygon: "polygon", schematic.Circle: "circle", schematic.Label: "text",
}

func corners(r schematic.Rect) [4]int { return [4]int{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

func (g *gatherer) addDrawing() {
	known := map[look]int{}
	marks := func(d *schematic.Drawing) []mark {
		list := make([]mark, len(d.Shapes))
		for i := range d.Shapes {
			s := &d.Shapes[i]
			list[i] = mark{g.stamp(s, known), s.Points[0].X, s.Points[0].Y, int(g.objects[s.Object]), int(g.plain(s.Text))}
		}
		return list
	}
	g.data.Bounds, g.data.Marks = corners(g.Drawing.Bounds), marks(g.Drawing)
	for _, k := range schematic.Legend() {
		g.data.Legend = append(g.data.Legend, key{g.text(k.Name), corners(k.Symbol.Bounds), marks(k.Symbol)})
	}
}

// look is what the shapes of one stamp have in common.
type look struct {
	form                    schematic.Form
	points                  string
	radius, pen, size, room int
	ink, fill               schematic.Colour
}

func (g *gatherer) stamp(s *schematic.Shape, known map[look]int) int {
	points := flat(s.Points, s.Points[0])
	identity := look{s.Form, packed(points), s.Radius, s.Pen, s.Size, s.Room, s.Ink, s.Fill}
	id, ok := known[identity]
	if !ok {
		id, known[identity] = len(g.data.Stamps), len(g.data.Stamps)
		box := s.Box()
		g.data.Stamps = append(g.data.Stamps, stamp{
			Form: formNames[s.Form], Points: points, Box: flat([]schematic.Point{box.Min, box.Max}, s.Points[0]),
			Radius: s.Radius, Pen: s.Pen, Size: s.Size, Ink: s.Ink.String(), Fill: s.Fill.String(),
		})
	}
	return id
}

// step is a part of a profile: from x, to x, lane, section, height, text. They are listed from left to right.
type step [6]int

func (g *gatherer) addProfiles() {
	for _, limit := range g.Line.SpeedLimits {
		g.data.Speeds = append(g.data.Speeds, g.step(limit.Span, int(limit.Speed), fmt.Sprint(limit.Speed)))
	}
	for _, gradient := range g.Line.Gradients {
		sign := ""
		if gradient.Permille > 0 {
			sign = "+"
		}
		g.data.Slopes = append(g.data.Slopes, g.step(gradient.Span, int(gradient.Permille/1000), sign+gradient.Permille.String()))
	}
	for _, steps := range [][]step{g.data.Speeds, g.data.Slopes} {
		slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a[0], b[0]) })
	}
	var most schema.Cm
	lengths := map[int]schema.Cm{}
	for _, s := range g.Line.Sections {
		lane := g.middle(s)[1]
		if lengths[lane] += s.Length; lengths[lane] > most {
			most, g.data.MainLane = lengths[lane], lane
		}
	}
}

func (g *gatherer) step(span schema.Span, height int, value string) step {
	path := g.Drawing.Path(span)
	from, to := path[0].X, path[len(path)-1].X
	return step{min(from, to), max(from, to), g.middle(span.Section)[1], int(g.objects[span.Section.Object()]), height, int(g.plain(value))}
}

func (g *gatherer) middle(s *schema.Section) point {
	return g.at(schema.Place{Section: s, Offset: s.Length / 2})
}
