package plot

import (
	"cmp"
	"maps"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/schematic"
)

// A sheet, in mm. The left margin leaves room for binding.
const (
	sheetLeft, sheetTop = 20.0, 18.0
	sheetWidth          = 390.0
	sheetFoot           = pdf.SheetHeight - 14
	captionHeight       = 8.0 // over each part
)

// A part of the drawing, in its units. Neighbours overlap, so that each name is whole in one of them.
const (
	partWidth, partHeight = 2050, 1100
	overlapX, overlapY    = 200, 60
	stepX, stepY          = partWidth - overlapX, partHeight - overlapY
)

// tile says which part of the drawing, counted from its top left corner.
type tile struct{ column, row int }

// part is as much of the drawing as goes across a sheet.
type part struct {
	tile
	window schematic.Rect // no taller than its shapes need
	shapes []schematic.Shape

	number, sheet int
	y             float64 // on its sheet
}

// cut returns the parts that have something in them.
func cut(drawing *schematic.Drawing) map[tile]*part {
	parts := map[tile]*part{}
	origin := drawing.Bounds.Min
	for _, s := range drawing.Shapes {
		box := s.Box()
		for column := max(0, box.Min.X-origin.X-overlapX) / stepX; column <= last(box.Max.X-origin.X, drawing.Bounds.Width(), stepX, overlapX); column++ {
			for row := max(0, box.Min.Y-origin.Y-overlapY) / stepY; row <= last(box.Max.Y-origin.Y, drawing.Bounds.Height(), stepY, overlapY); row++ {
				corner := schematic.Point{X: origin.X + column*stepX, Y: origin.Y + row*stepY}
				window := schematic.Rect{Min: corner, Max: schematic.Point{X: corner.X + partWidth, Y: corner.Y + partHeight}}
				whole := box.Min.X >= window.Min.X && box.Max.X <= window.Max.X && box.Min.Y >= window.Min.Y && box.Max.Y <= window.Max.Y
				if s.Form == schematic.Label && !whole && box.Width() <= overlapX {
					continue
				}
				window.Min.Y, window.Max.Y = max(window.Min.Y, box.Min.Y), min(window.Max.Y, box.Max.Y)
				p := parts[tile{column, row}]
				if p == nil {
					p = &part{tile: tile{column, row}, window: window}
					parts[p.tile] = p
				}
				p.shapes, p.window.Min.Y, p.window.Max.Y = append(p.shapes, s), min(p.window.Min.Y, window.Min.Y), max(p.window.Max.Y, window.Max.Y)
			}
		}
	}
	return parts
}

// last is the last column or row that reaches a point, in a drawing of this extent.
func last(point, extent, step, overlap int) int { return max(0, min(point, extent-overlap-1)) / step }

// arrange numbers the parts and puts them on sheets, one below another. The first sheet has the legend at its head.
func arrange(parts map[tile]*part) (sheets [][]*part) {
	const gap = 4.0
	ordered := slices.SortedFunc(maps.Values(parts), func(a, b *part) int { return cmp.Or(a.row-b.row, a.column-b.column) })
	sheets, y := [][]*part{nil}, sheetTop+legendHeight(sheetWidth)+gap
	for i, p := range ordered {
		height := captionHeight + mm(p.window.Height()) + gap
		if y+height > sheetFoot {
			sheets, y = append(sheets, nil), sheetTop
		}
		p.number, p.sheet, p.y = i+1, len(sheets), y
		sheets[len(sheets)-1], y = append(sheets[len(sheets)-1], p), y+height
	}
	return sheets
}

// Sheets returns the whole drawing as a PDF of A3 sheets. The footer names the data.
func Sheets(drawing *schematic.Drawing, l paper.Language, footer, producer string) ([]byte, error) {
	parts := cut(drawing)
	sheets := arrange(parts)
	title := l.Title("Schematic", "线路示意图") + " · " + drawing.Title
	return pdf.Sheets(title, producer, len(sheets), func(c *pdf.Canvas, sheet int) {
		c.Text(pdf.Point{X: sheetLeft, Y: sheetTop - 4}, title, pdf.Style{Size: 12, Colour: pdf.Navy, Bold: true})
		rightAligned(c, sheetTop-4, l.Title("Up is left to right. Not to scale.", "上行方向自左向右，不按比例。"), pdf.Aside)
		c.Text(pdf.Point{X: sheetLeft, Y: sheetFoot + 4}, footer, pdf.Aside)
		rightAligned(c, sheetFoot+4, l.Inline(text.Format("Sheet %d / %d", "第 %d 张 共 %d 张", sheet, len(sheets))), pdf.Strong)
		if sheet == 1 {
			paintLegend(c, l, pdf.Point{X: sheetLeft, Y: sheetTop}, sheetWidth)
		}
		for _, p := range sheets[sheet-1] {
			p.caption(c, l, parts)
			p.paint(c)
		}
	})
}

func rightAligned(c *pdf.Canvas, y float64, s string, style pdf.Style) {
	c.Text(pdf.Point{X: sheetLeft + sheetWidth - c.TextWidth(s, style), Y: y}, s, style)
}

var cutPen = pdf.Pen{Width: 0.15, Colour: pdf.Colour{R: 170, G: 176, B: 186}}

func (p *part) paint(c *pdf.Canvas) {
	corner := pdf.Point{X: sheetLeft, Y: p.y + captionHeight}
	c.Within(pdf.Point{X: corner.X, Y: corner.Y - 1}, mm(partWidth), mm(p.window.Height())+2, func() {
		easel{c, p.window.Min, corner}.paint(p.shapes)
	})
}

// caption numbers a part and says where it continues. Two neighbours have a line at the same spot of the drawing.
func (p *part) caption(c *pdf.Canvas, l paper.Language, parts map[tile]*part) {
	baseline := p.y + captionHeight/2
	c.Line(cutPen, pdf.Point{X: sheetLeft, Y: p.y}, pdf.Point{X: sheetLeft + sheetWidth, Y: p.y})
	matchLine := func(x int) {
		top := pdf.Point{X: sheetLeft + mm(x), Y: baseline + 1.5}
		c.Line(cutPen, top, pdf.Point{X: top.X, Y: p.y + captionHeight + mm(p.window.Height()) + 2})
	}
	from := func(other *part) string {
		return l.Inline(text.Format("continued from part %d, sheet %d", "上接第 %d 段（第 %d 张）", other.number, other.sheet))
	}
	onward := func(other *part) string {
		return l.Inline(text.Format("continues in part %d, sheet %d", "下接第 %d 段（第 %d 张）", other.number, other.sheet))
	}
	if left := parts[tile{p.column - 1, p.row}]; left != nil {
		c.Text(pdf.Point{X: sheetLeft, Y: baseline}, "← "+from(left), pdf.Body)
		matchLine(overlapX / 2)
	}
	if right := parts[tile{p.column + 1, p.row}]; right != nil {
		rightAligned(c, baseline, onward(right)+" →", pdf.Body)
		matchLine(partWidth - overlapX/2)
	}
	middle := l.Inline(text.Format("Part %d", "第 %d 段", p.number))
	if above := parts[tile{p.column, p.row - 1}]; above != nil {
		middle += "   ↑ " + from(above)
	}
	if below := parts[tile{p.column, p.row + 1}]; below != nil {
		middle += "   ↓ " + onward(below)
	}
	c.Text(pdf.Point{X: sheetLeft + (sheetWidth-c.TextWidth(middle, pdf.Strong))/2, Y: baseline}, middle, pdf.Strong)
}
