package schematic

import (
	"iter"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// Baselines of the rows of names, from the track.
const (
	nearAbove = -10
	farAbove  = -31
	nearBelow = 21
	midBelow  = 30
	farBelow  = 39
)

// names places every name, those with the fewest good places first.
func (p *painter) names(line *schema.Line) {
	for _, e := range p.edges {
		for i := range e.items {
			p.itemName(e, &e.items[i])
		}
	}
	for _, n := range p.nodes {
		p.nodeName(n)
	}
	for _, e := range p.edges {
		if !e.filler {
			p.name(e.section.Object(), []Shape{label(e.section.Name, FontSize, grey)}, p.beside(e, e.section.Name, nearAbove, nearBelow, farAbove))
		}
	}
	for _, d := range line.Detections {
		p.detectionName(d)
	}
}

func (p *painter) itemName(e *edge, it *item) {
	ink, at, rows := blue, it.at, []int{midBelow, farBelow + 6, nearAbove}
	switch {
	case it.signal != nil:
		ink, at, rows = red, at.add(signOf(it.signal.Direction)*signalLength/2, 0), []int{farBelow, nearAbove}
		if it.signal.Direction == schema.Down {
			rows = []int{farAbove + 2, nearBelow}
		}
	case it.stop != nil:
		ink, rows = black, []int{nearAbove - 7, midBelow}
	}
	spots := around(at, rows)
	if e.run.crossover {
		spots = flanking(it.name, at)
	}
	p.name(it.object(), []Shape{label(it.name, FontSize, ink)}, spots)
}

func (p *painter) nodeName(n *node) {
	switch {
	case n.tip != nil:
		rows := []int{nearAbove - 3, farAbove}
		if p.reverseSide(n) == above {
			rows = []int{nearBelow + 1, farBelow}
		}
		p.name(n.tip.Object(), []Shape{label(n.tip.Name, FontSize, black)}, around(Point{n.x, n.run.y}, rows))
	case n.resumes != nil:
		name := label(n.resumes.Name, FontSize, grey)
		at := Point{n.x + (2*len(n.in)-1)*(name.Room/2+16), n.run.y}
		p.name(n.resumes.Object(), []Shape{name}, around(at, []int{4}))
	}
}

// detectionName goes over the widest level section, unless a section's own name says it already.
func (p *painter) detectionName(d *schema.Detection) {
	if len(d.Sections) == 0 || len(d.Sections) == 1 && d.Sections[0].Name == d.Name {
		return
	}
	room := func(s *schema.Section) int {
		if e := p.of[s]; !e.run.crossover {
			from, to := e.knees()
			return to.X - from.X
		}
		return 0
	}
	widest := slices.MaxFunc(d.Sections, func(a, b *schema.Section) int { return room(a) - room(b) })
	spots := p.beside(p.of[widest], d.Name, farAbove, farAbove-5, nearBelow, farBelow)
	p.name(finding.Object{Table: "detections", Name: d.Name}, framed(label(d.Name, FontSize, black)), spots)
}

// beside lists places along an edge, best first.
func (p *painter) beside(e *edge, name string, rows ...int) iter.Seq[Point] {
	if e.run.crossover {
		c := p.courses[e]
		from, to := c[0].Point, c[len(c)-1].Point
		return flanking(name, from.towards(to, 4, 8), from.towards(to, 3, 8), from.towards(to, 5, 8), from.towards(to, 2, 8), from.towards(to, 6, 8))
	}
	from, to := e.knees()
	inset := min(textWidth(name, FontSize), to.X-from.X) / 2
	return slide(from.X+inset, to.X-inset, from.Y, rows...)
}

// slide lists places in each row about a height, from its middle outwards.
func slide(from, to, y int, rows ...int) iter.Seq[Point] {
	step := max(4, (to-from)/32)
	return func(yield func(Point) bool) {
		for _, row := range rows {
			middle := Point{(from + to) / 2, y + row}
			if !yield(middle) {
				return
			}
			for dx := step; middle.X+dx <= to; dx += step {
				if !yield(middle.add(-dx, 0)) || !yield(middle.add(dx, 0)) {
					return
				}
			}
		}
	}
}

func around(at Point, rows []int) iter.Seq[Point] { return slide(at.X-16, at.X+16, at.Y, rows...) }

// flanking lists places to the right and left of points on a slope.
func flanking(name string, points ...Point) iter.Seq[Point] {
	var spots []Point
	for _, gap := range []int{10, 16, 24} {
		dx := textWidth(name, FontSize)/2 + gap
		for _, at := range points {
			spots = append(spots, at.add(dx, 4), at.add(-dx, 4))
		}
	}
	return slices.Values(spots)
}

// name puts shapes, made about the origin, at the first spot that is free. When none is,
// it takes the nearest free place and draws a thread to it.
func (p *painter) name(object finding.Object, shapes []Shape, spots iter.Seq[Point]) {
	box := boxOf(shapes)
	boxAt := func(at Point) Rect { return Rect{box.Min.add(at.X, at.Y), box.Max.add(at.X, at.Y)} }
	free := func(at Point) bool { return p.taken.free(boxAt(at).grow(1)) }
	for at := range spots {
		if free(at) {
			p.put(object, moved(shapes, at))
			return
		}
	}
	best := slices.Collect(spots)[0]
	for at := range outwardsFrom(best) {
		if free(at) {
			p.put(object, moved(shapes, at))
			p.thread(object, best.add(0, -4), boxAt(at))
			return
		}
	}
}

// thread joins a name to the place where it belongs.
func (p *painter) thread(object finding.Object, home Point, name Rect) {
	nearest := Point{min(max(home.X, name.Min.X), name.Max.X), min(max(home.Y, name.Min.Y), name.Max.Y)}
	if abs(nearest.X-home.X)+abs(nearest.Y-home.Y) > FontSize {
		p.add(object, []Shape{stroke(1, grey, home, nearest)})
	}
}

// outwardsFrom yields ever larger diamonds of places, without end.
func outwardsFrom(centre Point) iter.Seq[Point] {
	const step = 8
	return func(yield func(Point) bool) {
		for radius := 1; ; radius++ {
			for dx := -radius; dx <= radius; dx++ {
				dy := radius - abs(dx)
				if !yield(centre.add(dx*step, -dy*step)) || !yield(centre.add(dx*step, dy*step)) {
					return
				}
			}
		}
	}
}

func moved(shapes []Shape, by Point) []Shape {
	for _, s := range shapes {
		for i, point := range s.Points {
			s.Points[i] = point.add(by.X, by.Y)
		}
	}
	return shapes
}
