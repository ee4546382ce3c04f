// Package plot draws the schematic on PDF pages: in strips for the checklist, and whole on A3 sheets.
package plot

import (
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/schematic"
)

const (
	mmPerUnit   = 0.19 // labels come out at 6.5 pt
	pointsPerMm = 72 / 25.4
)

var highlight = pdf.Colour{R: 255, G: 232, B: 140}

// easel paints shapes with a point of the drawing at a point of the page.
type easel struct {
	*pdf.Canvas
	from schematic.Point
	to   pdf.Point
}

func (e easel) at(p schematic.Point) pdf.Point {
	return pdf.Point{X: e.to.X + mm(p.X-e.from.X), Y: e.to.Y + mm(p.Y-e.from.Y)}
}

func mm(units int) float64 { return float64(units) * mmPerUnit }

func (e easel) paint(shapes []schematic.Shape) {
	var points []pdf.Point
	for _, s := range shapes {
		points = points[:0]
		for _, p := range s.Points {
			points = append(points, e.at(p))
		}
		pen := pdf.Pen{Width: mm(s.Pen), Colour: pdf.Colour(s.Ink)}
		switch s.Form {
		case schematic.Polyline:
			e.Line(pen, points...)
		case schematic.Polygon:
			e.Polygon(pen, pdf.Colour(s.Fill), points...)
		case schematic.Circle:
			e.Circle(pen, pdf.Colour(s.Fill), points[0], mm(s.Radius))
		case schematic.Label:
			style := pdf.Style{Size: mm(s.Size) * pointsPerMm, Colour: pen.Colour}
			width := e.TextWidth(s.Text, style)
			if room := mm(s.Room); width > room && room > 0 {
				style.Size, width = style.Size*room/width, room
			}
			e.Text(pdf.Point{X: points[0].X - width/2, Y: points[0].Y}, s.Text, style)
		}
	}
}

// mark puts a box behind a shape. A label's has an outline, which keeps it visible in black and white.
func (e easel) mark(s *schematic.Shape) {
	const room = 0.35
	box := s.Box()
	a, b := e.at(box.Min), e.at(box.Max)
	a, b = pdf.Point{X: a.X - room, Y: a.Y - room}, pdf.Point{X: b.X + room, Y: b.Y + room}
	pen := pdf.Pen{Width: 0.1, Colour: highlight}
	if s.Form == schematic.Label {
		pen = pdf.Pen{Width: 0.2}
	}
	e.Polygon(pen, highlight, a, pdf.Point{X: b.X, Y: a.Y}, b, pdf.Point{X: a.X, Y: b.Y})
}

const keyWidth, keyHeight = 60.0, 8.0 // mm

func legendHeight(width float64) float64 {
	across := int(width / keyWidth)
	return float64((len(schematic.Legend())+across-1)/across) * keyHeight
}

func paintLegend(c *pdf.Canvas, l paper.Language, corner pdf.Point, width float64) {
	const symbolWidth, lineHeight = 17.0, 3.2
	across := int(width / keyWidth)
	for i, key := range schematic.Legend() {
		x, y := corner.X+float64(i%across)*keyWidth+1, corner.Y+(float64(i/across)+0.5)*keyHeight
		bounds := key.Symbol.Bounds
		easel{c, bounds.Min, pdf.Point{X: x + (symbolWidth-mm(bounds.Width()))/2, Y: y - mm(bounds.Height())/2}}.paint(key.Symbol.Shapes)
		names := l.Paras(key.Name, paper.Value)
		for line, name := range names {
			c.Text(pdf.Point{X: x + symbolWidth + 1, Y: y + 1 + lineHeight*(float64(line)-float64(len(names)-1)/2)}, name.Text, name.Style)
		}
	}
}
