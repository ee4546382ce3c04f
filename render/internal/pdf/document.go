// Package pdf lays headings, paragraphs, figures and tables out on A4 pages, and drawings on A3 sheets.
// It takes any text, and the same document always gives the same bytes.
package pdf

import (
	"fmt"
	"strconv"
)

// The page, in mm. The left margin leaves room for punched holes.
const (
	pageWidth  = 210.0
	pageHeight = 297.0
	left       = 18.0
	top        = 20.0
	bottom     = pageHeight - 18

	// Width is that of the text area.
	Width = 180.0
)

// Style is how text is set.
type Style struct {
	Size   float64 // points
	Colour Colour
	Bold   bool
	Mono   bool // ASCII only; other text is set in the text font
}

// The colours. All stay apart in a black and white copy, or mean the same without colour.
var (
	Black = Colour{}
	White = Colour{255, 255, 255}
	Grey  = Colour{80, 80, 80}
	Navy  = Colour{23, 55, 94}
	Red   = Colour{176, 0, 32}

	headShade = Colour{221, 229, 240}
	paleShade = Colour{241, 244, 248}
	hexShade  = Colour{226, 226, 226}
	rulePen   = Pen{Width: 0.15, Colour: Colour{140, 148, 160}}
)

// The styles of running text. Aside is for the English beneath the Chinese.
var (
	Body   = Style{Size: 8.5}
	Strong = Style{Size: 8.5, Bold: true}
	Aside  = Style{Size: 7.5, Colour: Grey}
	Alert  = Style{Size: 8.5, Colour: Red, Bold: true}

	headingStyles = [...]Style{
		{Size: 14, Colour: Navy, Bold: true},
		{Size: 11.5, Colour: Navy, Bold: true},
		{Size: 10, Bold: true},
	}
)

func (s Style) leading() float64 { return s.Size * mmPerPoint * 1.32 }

// baseline is how far below the top of its line text stands.
func (s Style) baseline() float64 { return s.Size * mmPerPoint * 1.02 }

// Document is a whole PDF file.
type Document struct {
	Title    string // at the head of every page
	Footer   string // at the foot of every page, beside its number
	Producer string
	Number   func(page, pages int) string
	Front    func(*Flow) // the cover; it may call Contents
	Parts    []Part
}

// Part is a heading that the contents list, and what stands under it.
type Part struct {
	Title   string
	Level   int // 0 or 1
	NewPage bool
	Room    float64 // it starts a page unless so many mm are left
	Body    func(*Flow)
}

// spot is a height on a page.
type spot struct {
	page int
	y    float64
}

// Render lays the document out and returns the file.
func (d *Document) Render() ([]byte, error) {
	canvas, err := newCanvas(d.Title, d.Producer, a4)
	if err != nil {
		return nil, fmt.Errorf("start PDF: %w", err)
	}
	f := &Flow{canvas: canvas, parts: d.Parts}
	f.NewPage()
	d.Front(f)
	starts := make([]spot, len(d.Parts))
	for i, part := range d.Parts {
		if (part.NewPage || part.Room > 0 && f.y+part.Room > bottom) && len(f.held) == 0 {
			f.NewPage()
		}
		f.Heading(part.Level, part.Title, func(page int) { starts[i] = spot{page, f.y} })
		if part.Body != nil {
			part.Body(f)
		}
	}
	f.release()
	f.numberContents(starts)
	for page := 1; page <= f.page; page++ {
		canvas.turnTo(page)
		d.margins(canvas, page, f.page)
	}
	return canvas.finish()
}

func (d *Document) margins(c *Canvas, page, pages int) {
	if page > 1 {
		// The cover has the title in full.
		if lines := c.wrap(d.Title, Aside, Width-4); len(lines) > 1 {
			c.print(Point{left, top - 6.5}, lines[0]+"…", Aside)
		} else {
			c.Text(Point{left, top - 6.5}, d.Title, Aside)
		}
		c.Line(rulePen, Point{left, top - 5}, Point{left + Width, top - 5})
	}
	c.Line(rulePen, Point{left, bottom + 3}, Point{left + Width, bottom + 3})
	c.Text(Point{left, bottom + 7}, d.Footer, Aside)
	number := d.Number(page, pages)
	c.print(Point{left + Width - c.width(number, Aside), bottom + 7}, number, Aside)
}

var contentsStyle = Style{Size: 9.5}

// Contents lists the document's parts. Their page numbers are filled in at the end.
func (f *Flow) Contents() {
	const numberWidth, indent, spacing = 14.0, 6.0, 0.6
	for _, part := range f.parts {
		x := left + indent*float64(part.Level)
		lines := f.canvas.wrap(part.Title, contentsStyle, left+Width-numberWidth-x)
		for i, line := range lines {
			f.place(contentsStyle.leading()+spacing, func() {
				y := f.y + contentsStyle.baseline()
				f.canvas.print(Point{x, y}, line, contentsStyle)
				if i == len(lines)-1 {
					end := x + f.canvas.width(line, contentsStyle)
					f.canvas.Line(Pen{Width: 0.1, Colour: hexShade}, Point{end + 1, y}, Point{left + Width - numberWidth + 4, y})
					f.contents = append(f.contents, spot{f.page, f.y})
				}
			})
		}
	}
}

func (f *Flow) numberContents(starts []spot) {
	for i, entry := range f.contents {
		f.canvas.turnTo(entry.page)
		number := strconv.Itoa(starts[i].page)
		x := left + Width - f.canvas.width(number, contentsStyle)
		f.canvas.print(Point{x, entry.y + contentsStyle.baseline()}, number, contentsStyle)
		f.canvas.link(Point{left, entry.y}, Width, contentsStyle.leading(), starts[i])
	}
}
