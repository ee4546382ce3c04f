package schematic

import (
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// pageMargin is left round the whole drawing.
const pageMargin = 16

// painter turns the graph into shapes: tracks, then symbols, then names in the room that is left.
type painter struct {
	*graph
	drawing *Drawing
	courses map[*edge]course
	taken   obstacles
}

func paint(g *graph, line *schema.Line) *Drawing {
	d := &Drawing{Title: line.Name, courses: map[*schema.Section]course{}, tips: map[*schema.Switch]Point{}}
	p := painter{graph: g, drawing: d, courses: g.trace(), taken: obstacles{}}
	for _, e := range g.edges {
		p.track(e)
	}
	for _, n := range g.nodes {
		p.node(n)
	}
	for _, e := range g.edges {
		p.symbols(e)
	}
	for _, e := range g.edges {
		p.platforms(e)
	}
	p.names(line)
	d.Bounds = boxOf(d.Shapes).grow(pageMargin)
	d.indexFigures()
	return d
}

// add appends shapes that belong together.
func (p *painter) add(object finding.Object, shapes []Shape) *figure {
	d := p.drawing
	d.figures = append(d.figures, figure{first: len(d.Shapes), end: len(d.Shapes) + len(shapes), box: boxOf(shapes)})
	for _, s := range shapes {
		s.Object = object
		d.Shapes = append(d.Shapes, s)
	}
	return &d.figures[len(d.figures)-1]
}

// put adds shapes and keeps names off them.
func (p *painter) put(object finding.Object, shapes []Shape) {
	p.add(object, shapes)
	for i := range shapes {
		p.taken.addBox(shapes[i].Box())
	}
}

func (p *painter) track(e *edge) {
	if !e.filler {
		p.drawing.courses[e.section] = wholeCourse(e, p.courses)
	}
	points := p.courses[e].points()
	p.add(e.section.Object(), []Shape{stroke(trackPen, black, points...)}).track = true
	for i := 1; i < len(points); i++ {
		p.taken.addLine(points[i-1], points[i])
	}
}

// leaving returns where an edge is drawn at a node, and a point further along it.
func (p *painter) leaving(n *node, e *edge) (at, onward Point) {
	points := p.courses[e].points()
	if e.left == n {
		return points[0], points[1]
	}
	return points[len(points)-1], points[len(points)-2]
}

func (p *painter) node(n *node) {
	edges := n.edges()
	e := edges[0]
	at, onward := p.leaving(n, e)
	switch {
	case n.tip != nil:
		p.tip(n)
	case n.isEnd():
		side := len(n.in)
		if n.resumes != nil || [2]uint32{e.section.DownExternalID, e.section.UpExternalID}[side] != 0 {
			p.put(e.section.Object(), onwardSymbol(at, side))
		}
	case e.section != edges[1].section:
		if n.isBend() {
			onward = at.add(0, 1)
		}
		p.put(finding.Object{}, jointSymbol(at, onward, e.section.Detection != edges[1].section.Detection))
	}
}

// reverseSide says whether a switch's reverse leg leaves above or below.
func (p *painter) reverseSide(n *node) int {
	if n.reverse != nil {
		if at, onward := p.leaving(n, n.reverse); onward.Y < at.Y {
			return above
		}
	}
	return below
}

func (p *painter) tip(n *node) {
	legSide := left
	if len(n.out) == 2 {
		legSide = right
	}
	p.drawing.tips[n.tip] = Point{n.x, n.run.y}
	p.put(n.tip.Object(), switchSymbol(p.drawing.tips[n.tip], legSide, p.reverseSide(n)))
	for _, e := range n.edges() {
		if e.section.Detection != n.tip.Toe.Detection { // a boundary at the tip is shown a little way along the leg
			at, onward := p.leaving(n, e)
			at = at.towards(onward, 29, int64(max(abs(onward.X-at.X), abs(onward.Y-at.Y), 32)))
			p.put(finding.Object{}, jointSymbol(at, onward, true))
		}
	}
}

func (p *painter) symbols(e *edge) {
	for i := range e.items {
		switch it := &e.items[i]; {
		case it.signal != nil:
			p.put(it.object(), signalSymbol(it.at, it.signal.Direction))
		case it.stop != nil:
			p.put(it.object(), stopSymbol(it.at, e.stopSide(it)))
		case e.run.crossover:
			p.put(it.object(), baliseSymbol(it.at.add(0, -10), it.balise.Kind))
		default:
			p.put(it.object(), baliseSymbol(it.at, it.balise.Kind))
		}
	}
}

func (it *item) object() finding.Object {
	switch {
	case it.signal != nil:
		return it.signal.Object()
	case it.stop != nil:
		return it.stop.Object()
	}
	return it.balise.Object()
}

// platforms draws each platform as a part of its section, with the station's name inside.
func (p *painter) platforms(e *edge) {
	for _, platform := range e.platforms {
		from, to := e.knees()
		for _, side := range platformSides(platform) {
			top := from.Y + [2]int{2 - platformClear, trackClear + 2}[side]
			box := Rect{Point{from.X + 12, top}, Point{to.X - 12, top + platformClear - trackClear - 4}}
			p.add(e.section.Object(), platformSymbol(box)).track = true
			p.name(e.section.Object(), []Shape{label(platform.Station, stationSize, black)}, slide(box.Min.X, box.Max.X, top, 16))
			p.taken.addBox(box)
		}
	}
}
