package schematic

import (
	"math"

	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// The colours are dark enough to read when printed in grey.
var (
	black     = Colour{0x1f, 0x29, 0x37}
	grey      = Colour{0x5b, 0x65, 0x73}
	white     = Colour{0xff, 0xff, 0xff}
	red       = Colour{0xb4, 0x23, 0x18}
	blue      = Colour{0x17, 0x4e, 0xa6}
	platforms = Colour{0xe6, 0xea, 0xef}
)

const (
	trackPen     = 3
	signalLength = 26
)

func stroke(pen int, ink Colour, points ...Point) Shape {
	return Shape{Form: Polyline, Points: points, Pen: pen, Ink: ink}
}

func polygon(ink, fill Colour, points ...Point) Shape {
	return Shape{Form: Polygon, Points: points, Pen: 1, Ink: ink, Fill: fill}
}

func label(s string, size int, ink Colour) Shape {
	return Shape{Form: Label, Points: []Point{{}}, Text: s, Size: size, Ink: ink, Room: textWidth(s, size)}
}

// signalSymbol stands on the driver's right, and its lamp points the way that trains run.
func signalSymbol(at Point, d schema.Direction) []Shape {
	s := signOf(d)
	return []Shape{
		stroke(2, red, at.add(0, 2*s), at.add(0, 17*s), at.add(14*s, 17*s)),
		{Form: Circle, Points: []Point{at.add(20*s, 17*s)}, Radius: 6, Pen: 2, Ink: red, Fill: white},
	}
}

// baliseSymbol hangs from a point of the track.
func baliseSymbol(at Point, kind schema.BaliseKind) []Shape {
	triangle := []Point{at.add(0, 2), at.add(7, 15), at.add(-7, 15)}
	switch kind {
	case schema.Primary:
		return []Shape{polygon(blue, blue, triangle...)}
	case schema.Infill:
		return []Shape{polygon(blue, blue, at.add(0, 2), at.add(6, 9), at.add(0, 16), at.add(-6, 9))}
	default:
		return []Shape{polygon(blue, white, triangle...)}
	}
}

// stopSymbol has its horns on the side that trains cannot reach.
func stopSymbol(at Point, side int) []Shape {
	horn := 7 * (2*side - 1)
	return []Shape{stroke(trackPen, black, at.add(horn, -9), at.add(0, -9), at.add(0, 9), at.add(horn, 9))}
}

// switchSymbol is a dot at the tip and a stroke beside the normal leg, away from the reverse one.
func switchSymbol(tip Point, legSide, reverseSide int) []Shape {
	dx, dy := 2*legSide-1, 6*(1-2*reverseSide)
	return []Shape{
		{Form: Circle, Points: []Point{tip}, Radius: 3, Pen: 2, Ink: black, Fill: black},
		stroke(2, black, tip.add(6*dx, dy), tip.add(24*dx, dy)),
	}
}

// jointSymbol crosses a track that runs from at towards onward.
func jointSymbol(at, onward Point, boundary bool) []Shape {
	half, pen, ink := 5.0, 1, grey
	if boundary {
		half, pen, ink = 8, 2, black
	}
	dx, dy := onward.X-at.X, onward.Y-at.Y
	scale := half / math.Sqrt(float64(max(dx*dx+dy*dy, 1)))
	nx, ny := int(math.Round(float64(-dy)*scale)), int(math.Round(float64(dx)*scale))
	return []Shape{stroke(pen, ink, at.add(nx, ny), at.add(-nx, -ny))}
}

// onwardSymbol marks a track that goes on elsewhere: in another line, or at the other end of a ring.
func onwardSymbol(at Point, side int) []Shape {
	return []Shape{polygon(black, white, at.add(0, -6), at.add(11*(2*side-1), 0), at.add(0, 6))}
}

func platformSymbol(box Rect) []Shape { return []Shape{polygon(grey, platforms, box.corners()...)} }

// framed puts a frame round a name, which marks it as a detection section's.
func framed(name Shape) []Shape {
	box := name.Box()
	return []Shape{polygon(grey, white, Rect{box.Min.add(-3, -1), box.Max.add(3, 1)}.corners()...), name}
}

// Key is one entry of the legend.
type Key struct {
	Name   text.Text
	Symbol *Drawing
}

// Legend returns every symbol with its name. The symbols all have the same Bounds.
func Legend() []Key {
	var centre Point
	key := func(en, zh string, trackY, trackEnd int, symbol func(at Point) []Shape) Key {
		var shapes []Shape
		if trackEnd > -24 {
			shapes = append(shapes, stroke(trackPen, black, Point{-24, trackY}, Point{trackEnd, trackY}))
		}
		shapes = append(shapes, symbol(Point{0, trackY})...)
		return Key{text.New(en, zh), &Drawing{Bounds: Rect{Point{-26, -16}, Point{26, 16}}, Shapes: shapes}}
	}
	balise := func(kind schema.BaliseKind) func(Point) []Shape {
		return func(at Point) []Shape { return baliseSymbol(at, kind) }
	}
	name := func(s string, ink Colour) Shape {
		shape := label(s, FontSize, ink)
		shape.Points[0] = centre.add(0, 4)
		return shape
	}
	return []Key{
		key("Signal, for trains running right", "信号机（防护向右运行）", -11, 24, func(at Point) []Shape { return signalSymbol(at.add(-10, 0), schema.Up) }),
		key("Primary balise", "主应答器", -7, 24, balise(schema.Primary)),
		key("Infill balise", "填充应答器", -7, 24, balise(schema.Infill)),
		key("Fixed balise", "固定应答器", -7, 24, balise(schema.Fixed)),
		key("Switch; stroke on the normal leg", "道岔（短线侧为定位）", -4, 24, func(at Point) []Shape {
			return append(switchSymbol(at.add(-8, 0), right, below), stroke(trackPen, black, at.add(-8, 0), at.add(5, 18)))
		}),
		key("Detection boundary", "计轴点", 0, 24, func(at Point) []Shape { return jointSymbol(at, at.add(1, 0), true) }),
		key("Track section boundary", "轨道区段分界", 0, 24, func(at Point) []Shape { return jointSymbol(at, at.add(1, 0), false) }),
		key("Buffer stop", "车挡", 0, 8, func(at Point) []Shape { return stopSymbol(at.add(8, 0), right) }),
		key("Track continues", "线路延续", 0, 8, func(at Point) []Shape { return onwardSymbol(at.add(8, 0), right) }),
		key("Platform", "站台", 9, 24, func(Point) []Shape { return platformSymbol(Rect{Point{-20, -11}, Point{20, 2}}) }),
		key("Detection section", "计轴区段", 0, -24, func(Point) []Shape { return framed(name("1DG", black)) }),
		key("Track section", "轨道区段", 0, -24, func(Point) []Shape { return []Shape{name("T1", grey)} }),
	}
}
