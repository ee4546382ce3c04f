// Package schematic lays a line out as a signalling plan, from its topology
// alone. The result is a list of plain shapes, so that the SVG file, the review
// page and the PDF all show one layout.
package schematic

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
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
}

// Key is one entry of the legend.
type Key struct {
	Name   text.Text
	Symbol *Drawing
}

// Lay lays out a line that was read without errors.
func Lay(line *schema.Line) *Drawing {
	return &Drawing{Title: line.Name, Bounds: Rect{Max: Point{100, 100}}}
}

// At returns where a place is drawn.
func (d *Drawing) At(schema.Place) Point { return Point{} }

// Path returns the points along a span, from its From to its To.
func (d *Drawing) Path(schema.Span) []Point { return nil }

// Strip returns the part of the drawing around a place, at most width wide, moved so as to
// take in as many of the further places as fit, in their order. Tracks are cut at its edges,
// and a symbol or label is either whole or left out. Coordinates stay those of the drawing.
func (d *Drawing) Strip(width int, centre schema.Place, also ...schema.Place) *Drawing { return d }

// Legend returns every symbol with its name.
func Legend() []Key { return nil }

// SVG writes the drawing as an SVG file, with a legend in both languages.
func SVG(d *Drawing) []byte { return []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`) }
