package pdf

import (
	"math"
	"strconv"
)

// content writes the drawing operators of a page (ISO 32000-1 clauses 8 and 9).
type content struct {
	bytes      []byte
	pageHeight float64 // mm
}

// do ends the operands with their operator.
func (c *content) do(operator string) { c.bytes = append(append(c.bytes, operator...), '\n') }

// number writes two decimals at most.
func (c *content) number(value float64) *content {
	hundredths := int64(math.Round(value * 100))
	if hundredths < 0 {
		c.bytes, hundredths = append(c.bytes, '-'), -hundredths
	}
	c.bytes = strconv.AppendInt(c.bytes, hundredths/100, 10)
	switch fraction := byte(hundredths % 100); {
	case fraction%10 > 0:
		c.bytes = append(c.bytes, '.', '0'+fraction/10, '0'+fraction%10)
	case fraction > 0:
		c.bytes = append(c.bytes, '.', '0'+fraction/10)
	}
	c.bytes = append(c.bytes, ' ')
	return c
}

func (c *content) point(p Point) *content {
	return c.number(p.X / mmPerPoint).number((c.pageHeight - p.Y) / mmPerPoint)
}

func (c *content) colour(colour Colour) *content {
	return c.number(float64(colour.R) / 255).number(float64(colour.G) / 255).number(float64(colour.B) / 255)
}

func (c *content) rectangle(corner Point, width, height float64) *content {
	c.point(corner).number(width / mmPerPoint).number(-height / mmPerPoint).do("re")
	return c
}

// circle is four Bézier curves, each a quarter turn.
func (c *content) circle(centre Point, radius float64) *content {
	const handle = 4 * (math.Sqrt2 - 1) / 3
	x, y := radius, 0.0
	c.point(Point{centre.X + x, centre.Y}).do("m")
	for range 4 {
		c.point(Point{centre.X + x - handle*y, centre.Y + y + handle*x})
		x, y = -y, x
		c.point(Point{centre.X + x + handle*y, centre.Y + y - handle*x}).point(Point{centre.X + x, centre.Y + y}).do("c")
	}
	return c
}

func (c *content) moveOrigin(down float64) {
	c.bytes = append(c.bytes, "1 0 0 1 0 "...)
	c.number(-down / mmPerPoint).do("cm")
}

// font leaves the size to each text, since that changes far more often.
func (c *content) font(name string) {
	c.bytes = append(c.bytes, name...)
	c.do(" 1 Tf")
}

// text takes characters of the basic plane, and writes them as gofpdf's fonts want them: in UTF-16.
func (c *content) text(at Point, size float64, s string) {
	c.do("BT")
	c.number(size).number(0).number(0).number(size).point(at).do("Tm")
	c.bytes = append(c.bytes, '(')
	for _, r := range s {
		for _, b := range [...]byte{byte(r >> 8), byte(r)} {
			switch b {
			case '(', ')', '\\':
				c.bytes = append(c.bytes, '\\', b)
			case '\r':
				c.bytes = append(c.bytes, '\\', 'r')
			default:
				c.bytes = append(c.bytes, b)
			}
		}
	}
	c.do(") Tj ET")
}
