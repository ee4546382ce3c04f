package pdf

import (
	"bytes"
	"time"

	"github.com/jung-kurt/gofpdf"
)

// This is the only file that calls gofpdf.

const (
	// Bold is the regular font with its outline stroked, which saves embedding a second 10 MB font.
	boldStroke    = 0.009 // mm for each point of size
	fillText      = "0 Tr"
	fillAndStroke = "2 Tr"
)

// Point is a place on the page, in mm from the top left corner.
type Point struct{ X, Y float64 }

var a4 = Point{pageWidth, pageHeight}

// Colour is red, green and blue.
type Colour struct{ R, G, B uint8 }

// Pen says how a line or an outline is drawn.
type Pen struct {
	Width  float64 // mm
	Colour Colour
}

// Canvas draws on the current page.
type Canvas struct {
	*metrics
	out      *gofpdf.Fpdf
	state    graphicState
	content  content
	embedded map[typeface]*[basicPlane]bool // for each in use, the characters that gofpdf has seen
}

// graphicState is what the page's content has last set, so that it is not set again.
type graphicState struct {
	face            typeface
	size            float64
	fill            Colour
	pen             Pen
	bold            bool
	hasFill, hasPen bool
}

func newCanvas(title, producer string, size Point) (*Canvas, error) {
	m, err := newMetrics()
	if err != nil {
		return nil, err
	}
	out := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "mm", Size: gofpdf.SizeType{Wd: size.X, Ht: size.Y}})
	out.SetAutoPageBreak(false, 0)
	out.SetCatalogSort(true)
	out.SetCompression(false) // left to deflateStreams

	noDate := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC) // left unset, it would be the clock's
	out.SetCreationDate(noDate)
	out.SetModificationDate(noDate)
	out.SetTitle(m.printable(title), true)
	out.SetProducer(producer, true)
	out.SetLineJoinStyle("round")
	return &Canvas{metrics: m, out: out, content: content{pageHeight: size.Y}, embedded: map[typeface]*[basicPlane]bool{}}, out.Error()
}

// flushed returns gofpdf, with all that has been drawn on its page.
func (c *Canvas) flushed() *gofpdf.Fpdf {
	if len(c.content.bytes) > 0 {
		c.out.RawWriteStr(string(c.content.bytes))
		c.content.bytes = c.content.bytes[:0]
	}
	return c.out
}

func (c *Canvas) addPage() {
	c.setBold(false)
	c.flushed().AddPage()
	c.state = graphicState{}
}

// turnTo goes back to a page, to add what was not known when it was laid out.
func (c *Canvas) turnTo(page int) {
	c.setBold(false)
	c.flushed().SetPage(page)
	c.state = graphicState{}
}

func (c *Canvas) setFont(face typeface, size float64) {
	if c.state.face == face && c.state.size == size {
		return
	}
	if c.embedded[face] == nil {
		c.out.AddUTF8FontFromBytes(string(face), "", bytes.Clone(face.ttf())) // subsetting pads a font's tables in place
		c.embedded[face] = new([basicPlane]bool)
	}
	c.flushed().SetFont(string(face), "", size)
	c.state.face, c.state.size = face, size
}

func (c *Canvas) setFill(colour Colour) {
	if c.state.hasFill && c.state.fill == colour {
		return
	}
	c.content.colour(colour).do("rg")
	c.state.fill, c.state.hasFill = colour, true
}

func (c *Canvas) setPen(pen Pen) {
	if !c.state.hasPen || c.state.pen.Colour != pen.Colour {
		c.content.colour(pen.Colour).do("RG")
	}
	if !c.state.hasPen || c.state.pen.Width != pen.Width {
		c.content.number(pen.Width / mmPerPoint).do("w")
	}
	c.state.pen, c.state.hasPen = pen, true
}

func (c *Canvas) setBold(bold bool) {
	if c.state.bold == bold {
		return
	}
	mode := fillText
	if bold {
		mode = fillAndStroke
	}
	c.content.do(mode)
	c.state.bold = bold
}

// Text draws one line of any text, starting at a point on its baseline.
func (c *Canvas) Text(at Point, s string, style Style) { c.print(at, c.printable(s), style) }

// TextWidth is how wide Text draws s, in mm.
func (c *Canvas) TextWidth(s string, style Style) float64 { return c.width(c.printable(s), style) }

func (c *Canvas) print(at Point, printable string, style Style) {
	face := c.faceOf(printable, style)
	c.setFont(face, style.Size)
	c.setFill(style.Colour)
	c.setBold(style.Bold)
	if style.Bold {
		c.setPen(Pen{Width: boldStroke * style.Size, Colour: style.Colour})
	}
	// gofpdf embeds the characters that it has printed, so it prints whatever has a new one.
	embedded, isNew := c.embedded[face], false
	for _, r := range printable {
		isNew, embedded[r] = isNew || !embedded[r], true
	}
	if isNew {
		c.flushed().Text(at.X, at.Y, printable)
	} else {
		c.content.text(at, printable)
	}
}

// Line draws straight lines through the points.
func (c *Canvas) Line(pen Pen, points ...Point) {
	c.setPen(pen)
	c.trace(points)
	c.content.do("S")
}

// Polygon draws a closed shape, filled and outlined.
func (c *Canvas) Polygon(pen Pen, fill Colour, points ...Point) {
	c.setPen(pen)
	c.setFill(fill)
	c.trace(points)
	c.content.do("b")
}

func (c *Canvas) trace(points []Point) {
	for i, p := range points {
		if i == 0 {
			c.content.point(p).do("m")
		} else {
			c.content.point(p).do("l")
		}
	}
}

// Circle draws a disc, filled and outlined.
func (c *Canvas) Circle(pen Pen, fill Colour, centre Point, radius float64) {
	c.setPen(pen)
	c.setFill(fill)
	c.flushed().Circle(centre.X, centre.Y, radius, "FD")
}

func (c *Canvas) frame(pen Pen, corner Point, width, height float64) {
	c.setPen(pen)
	c.content.rectangle(corner, width, height).do("S")
}

func (c *Canvas) shade(fill Colour, corner Point, width, height float64) {
	c.setFill(fill)
	c.content.rectangle(corner, width, height).do("f")
}

// lowered draws so many mm further down. Rows that are alike thus get the same operators, which compress well.
func (c *Canvas) lowered(by float64, draw func()) {
	c.content.moveOrigin(by)
	draw()
	c.content.moveOrigin(-by)
}

// Within cuts whatever draw draws at the edges of a rectangle.
func (c *Canvas) Within(corner Point, width, height float64, draw func()) {
	c.setBold(false)
	c.flushed().ClipRect(corner.X, corner.Y, width, height, false)
	draw()
	c.flushed().ClipEnd() // which also puts back the pen, the fill and the font
	c.state = graphicState{}
}

func (c *Canvas) bookmark(title string, level int, y float64) {
	c.out.Bookmark(c.printable(title), level, y)
}

// link makes a rectangle of the current page lead to a spot.
func (c *Canvas) link(corner Point, width, height float64, to spot) {
	id := c.out.AddLink()
	c.out.SetLink(id, to.y, to.page)
	c.out.Link(corner.X, corner.Y, width, height, id)
}

// finish must be called on the last page: gofpdf writes the pages up to the current one.
func (c *Canvas) finish() ([]byte, error) {
	var file bytes.Buffer
	if err := c.flushed().Output(&file); err != nil {
		return nil, err
	}
	return deflateStreams(file.Bytes())
}
