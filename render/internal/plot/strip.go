package plot

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

const (
	stripMargin = 1.0
	stripWidth  = 930 // units: the page's width, less the margins

	// How far apart the balises of one strip may be drawn. The rest of the strip is for their names.
	stripSpan, stripRise = stripWidth - 150, 120
)

// InOneStrip returns how many of the balises, from the first on, one strip can show: at least one.
func InOneStrip(drawing *schematic.Drawing, balises []*schema.Balise) int {
	least := drawing.At(balises[0].Place)
	most := least
	for i, b := range balises {
		at := drawing.At(b.Place)
		least, most = schematic.Point{X: min(least.X, at.X), Y: min(least.Y, at.Y)}, schematic.Point{X: max(most.X, at.X), Y: max(most.Y, at.Y)}
		if most.X-least.X > stripSpan || most.Y-least.Y > stripRise {
			return i
		}
	}
	return len(balises)
}

// Strip shows the track around some balises, and marks them. rename gives the text to print for a label.
func Strip(f *pdf.Flow, drawing *schematic.Drawing, balises []*schema.Balise, rename func(string) string) {
	var also []schema.Place
	var marked []finding.Object
	top := drawing.At(balises[0].Place).Y
	bottom := top
	for _, b := range balises {
		y := drawing.At(b.Place).Y
		also, marked, top, bottom = append(also, b.Place), append(marked, b.Object()), min(top, y), max(bottom, y)
	}
	strip := bandAround(drawing.Strip(stripWidth, also[0], also[1:]...), top, bottom)
	for i := range strip.Shapes {
		strip.Shapes[i].Text = rename(strip.Shapes[i].Text)
	}
	f.Figure(mm(strip.Bounds.Height())+2*stripMargin, func(c *pdf.Canvas, corner pdf.Point) {
		e := easel{c, strip.Bounds.Min, pdf.Point{X: corner.X + (pdf.Width-mm(strip.Bounds.Width()))/2, Y: corner.Y + stripMargin}}
		for i := range strip.Shapes {
			if s := &strip.Shapes[i]; slices.Contains(marked, s.Object) {
				e.mark(s)
			}
		}
		e.paint(strip.Shapes)
	})
}

// bandAround leaves out what a clear gap parts from the track between two heights, such as
// the other running line. That saves many pages. It reuses the strip.
func bandAround(strip *schematic.Drawing, top, bottom int) *schematic.Drawing {
	const gap, margin = 30, 4
	boxes := make([]schematic.Rect, len(strip.Shapes))
	for i, s := range strip.Shapes {
		boxes[i] = s.Box()
	}
	for grown := true; grown; {
		grown = false
		for _, box := range boxes {
			if box.Min.Y <= bottom+gap && box.Max.Y >= top-gap && (box.Min.Y < top || box.Max.Y > bottom) {
				top, bottom, grown = min(top, box.Min.Y), max(bottom, box.Max.Y), true
			}
		}
	}
	band := &schematic.Drawing{Bounds: strip.Bounds, Shapes: strip.Shapes[:0]}
	band.Bounds.Min.Y, band.Bounds.Max.Y = top-margin, bottom+margin
	for i, box := range boxes {
		if box.Min.Y >= top && box.Max.Y <= bottom {
			band.Shapes = append(band.Shapes, strip.Shapes[i])
		}
	}
	return band
}

// Legend shows every symbol with its name.
func Legend(f *pdf.Flow, l paper.Language) {
	f.Figure(legendHeight(pdf.Width), func(c *pdf.Canvas, corner pdf.Point) { paintLegend(c, l, corner, pdf.Width) })
}
