package schematic

import (
	"slices"

	"cbtcdata/schema"
)

const (
	columnBits = 9
	// A strip reaches this far beyond its places: sideways for their names, up and down for the next tracks.
	stripSide   = 70
	stripReach  = 2*platformClear + 2*trackClear + platformClear
	stripHeight = 2*stripReach + 200
)

func (d *Drawing) indexFigures() {
	d.columns = map[int][]int{}
	for i, f := range d.figures {
		for column := f.box.Min.X >> columnBits; column <= f.box.Max.X>>columnBits; column++ {
			d.columns[column] = append(d.columns[column], i)
		}
	}
}

// Strip returns the part of the drawing around a place, at most width wide, moved so as to
// take in as many of the further places as fit, in their order. Tracks are cut at its edges,
// and a symbol or label is either whole or left out. Coordinates stay those of the drawing.
func (d *Drawing) Strip(width int, centre schema.Place, also ...schema.Place) *Drawing {
	window := d.window(width, centre, also)
	var near []int
	for column := window.Min.X >> columnBits; column <= window.Max.X>>columnBits; column++ {
		near = append(near, d.columns[column]...)
	}
	slices.Sort(near)
	near = slices.Compact(near)
	strip := &Drawing{Title: d.Title, Shapes: make([]Shape, 0, len(near)), courses: d.courses, tips: d.tips}
	for _, i := range near {
		f := d.figures[i]
		if window.holds(f.box) {
			strip.Shapes = append(strip.Shapes, d.Shapes[f.first:f.end]...)
		} else if f.track && window.meets(f.box) {
			strip.Shapes = append(strip.Shapes, cutTo(d.Shapes[f.first], window.grow(-trackPen))...)
		}
	}
	box := boxOf(strip.Shapes).grow(4)
	strip.Bounds = Rect{Point{window.Min.X, box.Min.Y}, Point{window.Max.X, box.Max.Y}}
	return strip
}

func (d *Drawing) window(width int, centre schema.Place, also []schema.Place) Rect {
	around := func(place schema.Place) Rect {
		at := d.At(place)
		return Rect{at.add(-stripSide, -stripReach), at.add(stripSide, stripReach)}
	}
	wanted := around(centre)
	for _, place := range also {
		if wider := wanted.union(around(place)); wider.Width() <= width && wider.Height() <= stripHeight {
			wanted = wider
			continue
		}
		// Show as much as there is room for on the way to the place that does not fit.
		if spare := max(width-wanted.Width(), 0); d.At(place).X > wanted.Max.X-stripSide {
			wanted.Max.X += spare
		} else if d.At(place).X < wanted.Min.X+stripSide {
			wanted.Min.X -= spare
		}
		break
	}
	width = min(width, d.Bounds.Width())
	from := max(min((wanted.Min.X+wanted.Max.X-width)/2, d.Bounds.Max.X-width), d.Bounds.Min.X)
	return Rect{Point{from, wanted.Min.Y}, Point{from + width, wanted.Max.Y}}
}

// cutTo returns the parts of a track or platform that are inside the window.
func cutTo(s Shape, window Rect) []Shape {
	if s.Form == Polygon {
		box := Rect{s.Points[0], s.Points[2]}
		box.Min.X, box.Max.X = max(box.Min.X, window.Min.X), min(box.Max.X, window.Max.X)
		if box.Width() <= 0 || !window.holds(box) {
			return nil
		}
		s.Points = box.corners()
		return []Shape{s}
	}
	var parts []Shape
	for i := 1; i < len(s.Points); i++ {
		a, b, ok := cutLine(s.Points[i-1], s.Points[i], window)
		if !ok {
			continue
		}
		if n := len(parts) - 1; n >= 0 && parts[n].Points[len(parts[n].Points)-1] == a {
			parts[n].Points = append(parts[n].Points, b)
			continue
		}
		part := s
		part.Points = []Point{a, b}
		parts = append(parts, part)
	}
	return parts
}

// cutLine moves each end of a line in to the window, one side at a time.
func cutLine(a, b Point, window Rect) (Point, Point, bool) {
	for _, inside := range []func(Point) int{
		func(p Point) int { return p.X - window.Min.X },
		func(p Point) int { return window.Max.X - p.X },
		func(p Point) int { return p.Y - window.Min.Y },
		func(p Point) int { return window.Max.Y - p.Y },
	} {
		switch da, db := int64(inside(a)), int64(inside(b)); {
		case da < 0 && db < 0:
			return a, b, false
		case da < 0:
			a = a.towards(b, -da, db-da)
		case db < 0:
			b = b.towards(a, -db, da-db)
		}
	}
	return a, b, a != b
}
