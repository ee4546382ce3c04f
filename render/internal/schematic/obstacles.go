package schematic

import "iter"

// obstacles is all that a name must keep clear of, filed by square of the page.
type obstacles map[Point][]obstacle

// obstacle is a box, or the track that runs from Min to Max.
type obstacle struct {
	Rect
	track bool
}

const squareBits = 7

func squares(box Rect) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for x := box.Min.X >> squareBits; x <= box.Max.X>>squareBits; x++ {
			for y := box.Min.Y >> squareBits; y <= box.Max.Y>>squareBits; y++ {
				if !yield(Point{x, y}) {
					return
				}
			}
		}
	}
}

func (o obstacles) addBox(box Rect) {
	for square := range squares(box) {
		o[square] = append(o[square], obstacle{Rect: box})
	}
}

// addLine files a track in short pieces, so that a long slope does not fill every square of its box.
func (o obstacles) addLine(from, to Point) {
	pieces := int64(abs(to.Y-from.Y)>>squareBits + 1)
	for i := range pieces {
		a, b := from.towards(to, i, pieces), from.towards(to, i+1, pieces)
		for square := range squares(Rect{a, a}.union(Rect{b, b}).grow(trackPen)) {
			o[square] = append(o[square], obstacle{Rect{from, to}, true})
		}
	}
}

func (o obstacles) free(box Rect) bool {
	for square := range squares(box) {
		for _, other := range o[square] {
			if other.track && crosses(other.Min, other.Max, box.grow(trackPen)) || !other.track && other.meets(box) {
				return false
			}
		}
	}
	return true
}

// crosses reports whether the line from a to b passes through the box.
func crosses(a, b Point, box Rect) bool {
	if !box.meets(Rect{a, a}.union(Rect{b, b})) {
		return false
	}
	var onLeft, onRight bool
	for _, c := range [...]Point{box.Min, {box.Max.X, box.Min.Y}, box.Max, {box.Min.X, box.Max.Y}} {
		turn := int64(b.X-a.X)*int64(c.Y-a.Y) - int64(b.Y-a.Y)*int64(c.X-a.X)
		onLeft, onRight = onLeft || turn <= 0, onRight || turn >= 0
	}
	return onLeft && onRight
}
