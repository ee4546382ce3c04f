package schematic

import (
	"iter"
	"slices"
	"sort"

	"cbtcdata/schema"
)

// knot ties an offset in a section to a point of the drawing.
type knot struct {
	offset schema.Cm
	Point
}

// course is how a section is drawn, from its down end. Offsets never fall.
type course []knot

// At returns where a place is drawn.
func (d *Drawing) At(place schema.Place) Point { return d.courses[place.Section].at(place.Offset) }

// Course yields the points through which a section is drawn, by rising offset. Between them it is to scale.
func (d *Drawing) Course(s *schema.Section) iter.Seq2[schema.Cm, Point] {
	return func(yield func(schema.Cm, Point) bool) {
		for _, k := range d.courses[s] {
			if !yield(k.offset, k.Point) {
				return
			}
		}
	}
}

// Tip returns where the tip of a switch is drawn.
func (d *Drawing) Tip(s *schema.Switch) Point { return d.tips[s] }

// Path returns the points along a span, from its From to its To.
func (d *Drawing) Path(span schema.Span) []Point {
	c := d.courses[span.Section]
	if len(c) == 0 {
		return nil
	}
	low, high := min(span.From, span.To), max(span.From, span.To)
	points := []Point{c.at(low)}
	for _, k := range c {
		if low <= k.offset && k.offset <= high {
			points = append(points, k.Point)
		}
	}
	points = simplify(append(points, c.at(high)))
	if span.From > span.To {
		slices.Reverse(points)
	}
	return points
}

func (c course) at(offset schema.Cm) Point {
	if len(c) == 0 {
		return Point{}
	}
	if last := c[len(c)-1]; offset >= last.offset {
		return last.Point
	}
	i := sort.Search(len(c), func(i int) bool { return c[i].offset >= offset })
	if i == 0 {
		return c[0].Point
	}
	return c[i-1].towards(c[i].Point, int64(offset-c[i-1].offset), int64(c[i].offset-c[i-1].offset))
}

func (c course) points() []Point {
	points := make([]Point, len(c))
	for i, k := range c {
		points[i] = k.Point
	}
	return simplify(points)
}

// simplify drops repeated points, and those in the middle of a level line. At least two remain.
func simplify(points []Point) []Point {
	kept := []Point{points[0]}
	for _, p := range points[1:] {
		n := len(kept)
		switch {
		case p == kept[n-1]:
		case n > 1 && kept[n-2].Y == p.Y && kept[n-1].Y == p.Y:
			kept[n-1] = p
		default:
			kept = append(kept, p)
		}
	}
	if len(kept) == 1 {
		return append(kept, kept[0])
	}
	return kept
}

// trace works out the course of every edge, and where its items stand.
func (g *graph) trace() map[*edge]course {
	courses := make(map[*edge]course, len(g.edges))
	for _, r := range g.runs {
		if r.crossover {
			r.traceSlope(courses)
			continue
		}
		for _, e := range r.edges {
			courses[e] = e.traceLevel()
		}
	}
	return courses
}

// knees returns the ends of the level part of an edge.
func (e *edge) knees() (from, to Point) {
	var slope [2]int
	for side := range 2 {
		if n := e.end(side); n.reverse == e {
			slope[side] = min(e.slope[side], slopeWidth(n.run.y-e.run.y))
		}
	}
	return Point{e.left.x + slope[left], e.run.y}, Point{e.right.x - slope[right], e.run.y}
}

func (e *edge) traceLevel() course {
	from, to := e.knees()
	e.standItems(from, to)
	c := course{{0, from}}
	for _, it := range e.items {
		c = append(c, knot{it.offset, it.at})
	}
	c = append(c, knot{e.length(), to})
	// A slope takes the first part of the section, but none that has an item on it.
	if e.left.reverse == e {
		c[0].offset = min(e.length()/3, c[1].offset/2)
	}
	if last := len(c) - 1; e.right.reverse == e {
		c[last].offset = max(e.length()*2/3, (c[last-1].offset+e.length()+1)/2)
	}
	return slices.Concat(reversed(e.approach(left)), c, e.approach(right))
}

func reversed(c course) course {
	c = slices.Clone(c)
	slices.Reverse(c)
	return c
}

// approach leads from the level part out to the node: down a slope, or half way round a bend.
func (e *edge) approach(side int) course {
	n, offset := e.end(side), e.length()*schema.Cm(side)
	if n.reverse == e {
		return course{{offset, Point{n.x, n.run.y}}}
	}
	if !n.isBend() {
		return nil
	}
	rise := (n.edges()[0].run.y+n.edges()[1].run.y)/2 - e.run.y
	bulge := 24 + abs(rise)*2/5 // so that a bend inside another stays clear of it
	var c course
	// Sine and 1-cosine of each 15° of a quarter turn, in thousandths.
	for _, step := range [][2]int{{259, 34}, {500, 134}, {707, 293}, {866, 500}, {966, 741}, {1000, 1000}} {
		c = append(c, knot{offset, Point{n.x + (2*side-1)*bulge*step[0]/1000, e.run.y + rise*step[1]/1000}})
	}
	return c
}

// standItems puts items in proportion to their offsets, then pushes them apart.
func (e *edge) standItems(from, to Point) {
	limit := from.X + e.margin[left]
	for i := range e.items {
		it := &e.items[i]
		it.at = from.towards(to, int64(it.offset), int64(e.length()))
		it.at.X = max(it.at.X, limit+it.reach[left])
		limit = it.at.X + it.reach[right]
	}
	limit = to.X - e.margin[right]
	for i := len(e.items) - 1; i >= 0; i-- {
		it := &e.items[i]
		it.at.X = min(it.at.X, limit-it.reach[right])
		limit = it.at.X - it.reach[left]
	}
}

// traceSlope draws a crossover as one line, with its joints and balises evenly spaced.
func (r *run) traceSlope(courses map[*edge]course) {
	from, to := Point{r.first().x, r.parent(left).y}, Point{r.last().x, r.parent(right).y}
	steps, step := int64(0), int64(0)
	for _, e := range r.edges {
		steps += int64(len(e.items)) + 1
	}
	next := func() Point {
		step++
		if r.scissors && step*2 == steps { // off the crossing, where it would not show whose it is
			return from.towards(to, 3*step-1, 3*steps)
		}
		return from.towards(to, step, steps)
	}
	at := from
	for _, e := range r.edges {
		c := course{{0, at}}
		for i := range e.items {
			e.items[i].at = next()
			c = append(c, knot{e.items[i].offset, e.items[i].at})
		}
		at = next()
		courses[e] = append(c, knot{e.length(), at})
	}
}

// wholeCourse is the course of a section with its fillers, which lie at its very ends.
func wholeCourse(e *edge, courses map[*edge]course) course {
	var ends [2]course
	for side, filler := range e.fillers {
		ends[side] = reversed(courses[filler])
		for i := range ends[side] {
			ends[side][i].offset = e.length() * schema.Cm(side)
		}
	}
	return slices.Concat(ends[left], courses[e], ends[right])
}
