// Package schematic lays a line out as a signalling plan, from its topology
// alone. The result is a list of plain shapes, so that the SVG file, the review
// page and the PDF all show one layout.
//
// Up is always left to right. Sections joined toe to normal leg form a run,
// drawn straight in one lane; a reverse leg slopes from lane to lane. The plan
// is not to scale: each section is as wide as its symbols and names need.
package schematic

import (
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// FontSize is the height of ordinary labels, and the smallest one used. It sets the
// scale: printed at 0.2 mm a unit, such a label is 6.8 pt.
const FontSize = 12

// Point is a position in drawing units. Y grows downwards.
type Point struct{ X, Y int }

// Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// Width is the rectangle's extent from left to right.
func (r Rect) Width() int { return r.Max.X - r.Min.X }

// Height is the rectangle's extent from top to bottom.
func (r Rect) Height() int { return r.Max.Y - r.Min.Y }

// Colour is an RGB colour. No meaning rests on colour alone.
type Colour struct{ R, G, B uint8 }

// Form says how a Shape is drawn.
type Form uint8

// The forms of a shape.
const (
	Polyline Form = iota // through Points, Pen wide, with round joins and flat ends
	Polygon              // through Points, closed, outlined Pen wide and filled with Fill
	Circle               // about Points[0], outlined Pen wide and filled with Fill
	Label                // Text, Size high, with the middle of its baseline at Points[0]
)

// Shape is one thing to draw.
type Shape struct {
	Form   Form
	Object finding.Object // the row it shows; the table "detections" for a detection section's name
	Points []Point
	Radius int
	Pen    int
	Ink    Colour // of the line, outline or text
	Fill   Colour
	Text   string
	Size   int
	Room   int // the width kept free for Text; squeeze a wider font into it
}

// Drawing is a line laid out. Shapes are in painting order.
type Drawing struct {
	Title  string
	Bounds Rect
	Shapes []Shape

	courses map[*schema.Section]course
	tips    map[*schema.Switch]Point
	figures []figure
	columns map[int][]int // the figures that reach into each column of the page
}

// figure is a run of Shapes that belong together, such as the parts of a signal.
type figure struct {
	first, end int
	box        Rect
	track      bool // may be cut at the edge of a strip
}

// Lay lays out a line. Of one with errors it leaves out the links that are not returned, and the objects that have no place.
func Lay(line *schema.Line) *Drawing {
	g := newGraph(line)
	g.cutRings()
	g.furnish(line)
	g.findRuns()
	g.linkRuns()
	g.align()
	g.measure()
	// Lanes depend on widths, and the width of a slope on the lanes it crosses.
	// Lanes are settled last, so no two runs collide even if the two still disagree.
	for round := 0; round == 0 || round < 5 && g.widenSlopes(); round++ {
		g.spread()
		g.stack()
	}
	return paint(g, line)
}

func (p Point) add(dx, dy int) Point { return Point{p.X + dx, p.Y + dy} }

// towards returns the point part/whole of the way to q.
func (p Point) towards(q Point, part, whole int64) Point {
	if whole == 0 {
		return p
	}
	return p.add(int(int64(q.X-p.X)*part/whole), int(int64(q.Y-p.Y)*part/whole))
}

func (r Rect) grow(by int) Rect { return Rect{r.Min.add(-by, -by), r.Max.add(by, by)} }

func (r Rect) union(s Rect) Rect {
	return Rect{Point{min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)}, Point{max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y)}}
}

func (r Rect) meets(s Rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

func (r Rect) holds(s Rect) bool { return r.union(s) == r }

func (r Rect) corners() []Point {
	return []Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// Box is the rectangle that the shape covers.
func (s *Shape) Box() Rect {
	at := s.Points[0]
	if s.Form == Label {
		return Rect{at.add(-s.Room/2, 1-s.Size), at.add(s.Room-s.Room/2, s.Size/4)}
	}
	box := Rect{at, at}
	for _, p := range s.Points[1:] {
		box = box.union(Rect{p, p})
	}
	return box.grow(s.Radius + (s.Pen+1)/2)
}

func boxOf(shapes []Shape) Rect {
	if len(shapes) == 0 {
		return Rect{}
	}
	box := shapes[0].Box()
	for i := range shapes {
		box = box.union(shapes[i].Box())
	}
	return box
}

func abs[T ~int | ~int64](n T) T { return max(n, -n) }
