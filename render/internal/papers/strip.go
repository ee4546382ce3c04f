package papers

import (
	"cbtcdata/internal/finding"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

const (
	mmPerUnit   = 0.19 // labels come out at 6.5 pt
	pointsPerMm = 72 / 25.4
	stripMargin = 1.5
	stripWidth  = 930 // units: the page's width, less the margins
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

// mark puts a box behind an object's shapes. Its outline keeps it visible in black and white.
func (e easel) mark(shapes []schematic.Shape, object finding.Object) {
	const room = 0.35
	for _, s := range shapes {
		if s.Object != object {
			continue
		}
		box := s.Box()
		a, b := e.at(box.Min), e.at(box.Max)
		a, b = pdf.Point{X: a.X - room, Y: a.Y - room}, pdf.Point{X: b.X + room, Y: b.Y + room}
		pen := pdf.Pen{Width: 0.1, Colour: highlight}
		if s.Form == schematic.Label {
			pen = pdf.Pen{Width: 0.2}
		}
		e.Polygon(pen, highlight, a, pdf.Point{X: b.X, Y: a.Y}, b, pdf.Point{X: a.X, Y: b.Y})
	}
}

// printStrip shows the track around a balise, towards its signal and its ends of authority.
func printStrip(f *pdf.Flow, drawing *schematic.Drawing, b baliseCases) {
	var also []schema.Place
	if b.balise.Signal != nil {
		also = append(also, b.balise.Signal.Place)
	}
	for _, c := range b.cases {
		if c.telegram.Kind == schema.Proceed {
			also = append(also, c.telegram.End)
		}
	}
	strip := bandAround(drawing.Strip(stripWidth, b.balise.Place, also...), drawing.At(b.balise.Place).Y)
	f.Figure(mm(strip.Bounds.Height())+2*stripMargin, func(c *pdf.Canvas, corner pdf.Point) {
		e := easel{c, strip.Bounds.Min, pdf.Point{X: corner.X + (pdf.Width-mm(strip.Bounds.Width()))/2, Y: corner.Y + stripMargin}}
		e.mark(strip.Shapes, b.balise.Object())
		e.paint(strip.Shapes)
	})
}

// bandAround leaves out what a clear gap parts from the track at y, such as
// the other running line. That saves many pages.
func bandAround(strip *schematic.Drawing, y int) *schematic.Drawing {
	const gap, margin = 30, 4
	boxes := make([]schematic.Rect, len(strip.Shapes))
	for i, s := range strip.Shapes {
		boxes[i] = s.Box()
	}
	top, bottom := y, y
	for grown := true; grown; {
		grown = false
		for _, box := range boxes {
			if box.Min.Y <= bottom+gap && box.Max.Y >= top-gap && (box.Min.Y < top || box.Max.Y > bottom) {
				top, bottom, grown = min(top, box.Min.Y), max(bottom, box.Max.Y), true
			}
		}
	}
	band := &schematic.Drawing{Bounds: strip.Bounds}
	band.Bounds.Min.Y, band.Bounds.Max.Y = top-margin, bottom+margin
	for i, box := range boxes {
		if box.Min.Y >= top && box.Max.Y <= bottom {
			band.Shapes = append(band.Shapes, strip.Shapes[i])
		}
	}
	return band
}

func printLegend(f *pdf.Flow) {
	const across, rowHeight, symbolWidth = 3, 9.0, 17.0
	keys := schematic.Legend()
	rows := (len(keys) + across - 1) / across
	f.Figure(float64(rows)*rowHeight+2*stripMargin, func(c *pdf.Canvas, corner pdf.Point) {
		for i, key := range keys {
			x := corner.X + float64(i%across)*pdf.Width/across + stripMargin
			y := corner.Y + stripMargin + (float64(i/across)+0.5)*rowHeight
			bounds := key.Symbol.Bounds
			easel{c, bounds.Min, pdf.Point{X: x + (symbolWidth-mm(bounds.Width()))/2, Y: y - mm(bounds.Height())/2}}.paint(key.Symbol.Shapes)
			c.Text(pdf.Point{X: x + symbolWidth + 1, Y: y - 0.4}, key.Name.Zh, valueStyle)
			c.Text(pdf.Point{X: x + symbolWidth + 1, Y: y + 2.8}, key.Name.En, pdf.Aside)
		}
	})
}
