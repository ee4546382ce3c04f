package pdf

import "bytes"

const (
	// Bold is the regular font with its outline stroked, which saves embedding a second 10 MB font.
	boldStroke    = 0.009 // mm for each point of size
	fillText      = "0 Tr"
	fillAndStroke = "2 Tr"

	roundJoins = "1 j"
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
	*file
	state   graphicState
	content content // what has been drawn since the page was turned to
}

// graphicState is what the page's content has last set, so that it is not set again.
type graphicState struct {
	face            typeface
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
	return &Canvas{metrics: m, file: newFile(m.printable(title), producer, size), content: content{pageHeight: size.Y}}, nil
}

func (c *Canvas) addPage() {
	c.leavePage()
	c.file.addPage()
	c.content.do(roundJoins)
}

// turnTo goes back to a page, to add what was not known when it was laid out.
func (c *Canvas) turnTo(page int) {
	c.leavePage()
	c.file.turnTo(page)
}

func (c *Canvas) leavePage() {
	if c.setBold(false); len(c.content.bytes) > 0 {
		c.addContent(bytes.Clone(c.content.bytes))
	}
	c.content.bytes, c.state = c.content.bytes[:0], graphicState{}
}

func (c *Canvas) finish() ([]byte, error) {
	c.leavePage()
	return c.write()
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
	if name := c.embed(face, printable); c.state.face != face {
		c.content.font(name)
		c.state.face = face
	}
	c.setFill(style.Colour)
	c.setBold(style.Bold)
	if style.Bold {
		c.setPen(Pen{Width: boldStroke * style.Size, Colour: style.Colour})
	}
	c.content.text(at, style.Size, printable)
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
	c.content.circle(centre, radius).do("b")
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
	c.content.do("q")
	c.content.rectangle(corner, width, height).do("W n")
	draw()
	c.content.do("Q") // which also puts back the pen, the fill and the font
	c.state = graphicState{}
}
