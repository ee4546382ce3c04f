package schematic

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"cbtcdata/schema"
)

// item is a signal, balise or buffer stop on an edge.
type item struct {
	signal *schema.Signal
	balise *schema.Balise
	stop   *schema.BufferStop

	name   string
	offset schema.Cm
	reach  [2]int // the room that it and its name take on each side
	at     Point
}

// Room, in drawing units.
const (
	labelGap      = 4  // on each side of a name
	jointMargin   = 4  // between a joint and a symbol
	legMargin     = 34 // along a normal leg, until the reverse leg is out of the way
	trackClear    = 48 // above and below a track, for its symbols and names
	platformClear = 74
	stationSize   = 14
)

// furnish puts the line's objects on their edges.
func (g *graph) furnish(line *schema.Line) {
	add := func(place schema.Place, it item, symbol [2]int, nameShift int) {
		half := textWidth(it.name, FontSize)/2 + labelGap
		it.offset, it.reach = place.Offset, [2]int{max(symbol[left], half-nameShift), max(symbol[right], half+nameShift)}
		if e := g.of[place.Section]; e != nil && place.Offset <= e.section.Length {
			e.items = append(e.items, it)
		}
	}
	for _, b := range line.Balises {
		add(b.Place, item{balise: b, name: b.Name}, [2]int{12, 12}, 0)
	}
	for _, s := range line.Signals {
		symbol := [2]int{6, 6}
		symbol[sideOf(s.Direction)] = signalLength + 4
		add(s.Place, item{signal: s, name: s.Name}, symbol, signOf(s.Direction)*signalLength/2)
	}
	for _, s := range line.BufferStops {
		add(s.Place, item{stop: s, name: s.Name}, [2]int{10, 10}, 0)
	}
	for _, p := range line.Platforms {
		if e := g.of[p.Section]; e != nil {
			e.platforms = append(e.platforms, p)
		}
	}
	for _, e := range g.edges {
		slices.SortStableFunc(e.items, func(a, b item) int { return cmp.Compare(a.offset, b.offset) })
	}
}

func signOf(d schema.Direction) int { return 2*sideOf(d) - 1 }

// measure works out the room that each edge and run needs.
func (g *graph) measure() {
	for _, r := range g.runs {
		r.clear = [2]int{trackClear, trackClear}
		for _, e := range r.edges {
			if r.crossover {
				e.level = 40*len(e.items) + 20
				continue
			}
			e.measure()
			for _, p := range e.platforms {
				for _, side := range platformSides(p) {
					r.clear[side] = platformClear
				}
			}
		}
	}
}

func (e *edge) measure() {
	for side := range 2 {
		e.margin[side] = e.marginAt(side)
	}
	symbols, names := 0, textWidth(e.section.Name, FontSize)+2*labelGap
	if d := e.section.Detection; d != nil && len(d.Sections) == 1 {
		names = max(names, textWidth(d.Name, FontSize)+4*labelGap)
	}
	for i := range e.items {
		it := &e.items[i]
		if it.stop != nil { // at the end of a track its name can overhang
			if side := e.stopSide(it); e.end(side).isEnd() && i == side*(len(e.items)-1) {
				it.reach[side], e.margin[side] = 0, 0
			}
		}
		symbols += it.reach[left] + it.reach[right]
		if it.stop != nil || it.signal != nil && it.signal.Direction == schema.Down {
			names += it.reach[left] + it.reach[right]
		}
	}
	e.level = e.margin[left] + max(symbols, names) + e.margin[right]
	for _, p := range e.platforms {
		e.level = max(e.level, textWidth(p.Station, stationSize)+48, 140)
	}
	// Longer sections are wider, but far less than in proportion.
	e.level = max(e.level, min(24+4*int(math.Sqrt(float64(e.length()/schema.Metre))), 180))
}

func (e *edge) marginAt(side int) int {
	n := e.end(side)
	if n.tip == nil || n.reverse == e {
		return jointMargin
	}
	margin := textWidth(n.tip.Name, FontSize)/2 + labelGap
	if e.section == n.tip.Normal {
		return max(margin, legMargin)
	}
	return margin
}

// stopSide is the side of a buffer stop that trains cannot reach.
func (e *edge) stopSide(it *item) int {
	switch {
	case it.stop.Direction != "":
		return sideOf(it.stop.Direction)
	case e.left.isEnd() && (!e.right.isEnd() || it.offset*2 < e.length()):
		return left
	}
	return right
}

// The two sides of a track, as indexes.
const (
	above = iota
	below
)

// platformSides follows the doors, which are given as seen in the running direction.
func platformSides(p *schema.Platform) []int {
	switch {
	case p.Doors == "both":
		return []int{above, below}
	case (p.Doors == "right") != (p.Section.Running == schema.Down):
		return []int{below}
	}
	return []int{above}
}

// textWidth is enough for the text in any common sans-serif font.
func textWidth(s string, size int) int {
	percent := 0
	for _, r := range s {
		switch {
		case r > unicode.MaxASCII || strings.ContainsRune("MWmw@%", r):
			percent += 100
		case strings.ContainsRune(" !'(),-./:;Iijl[]|", r):
			percent += 40
		case unicode.IsDigit(r) || unicode.IsLower(r):
			percent += 64
		default:
			percent += 76
		}
	}
	return (percent*size + 99) / 100
}

// widenSlopes gives each reverse leg the width to reach its lane, and reports whether any needed more.
func (g *graph) widenSlopes() bool {
	widened := false
	need := func(width *int, rise, shares int) {
		if wanted := slopeWidth(rise) / shares; wanted > *width {
			*width, widened = wanted, true
		}
	}
	for _, r := range g.runs {
		if r.crossover {
			rise := r.parent(left).y - r.parent(right).y
			if r.scissors { // flatter, to leave room for four names
				rise *= 2
			}
			for _, e := range r.edges {
				need(&e.level, rise, len(r.edges))
			}
			continue
		}
		for side := range 2 {
			if parent := r.parent(side); parent != nil {
				need(&r.endEdge(side).slope[side], parent.y-r.y, 1)
			}
		}
	}
	return widened
}

func slopeWidth(rise int) int { return abs(rise) * 3 / 4 }
