package schematic

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// anchor ties one measure to another.
type anchor struct{ from, to schema.Cm }

// ruler converts between two measures: evenly between its anchors, and one for one beyond them.
type ruler []anchor

// newRuler keeps the anchors that rise in both measures.
func newRuler(anchors []anchor) ruler {
	slices.SortStableFunc(anchors, func(a, b anchor) int { return cmp.Compare(a.from, b.from) })
	var r ruler
	for _, a := range anchors {
		if len(r) == 0 || a.from > r[len(r)-1].from && a.to > r[len(r)-1].to {
			r = append(r, a)
		}
	}
	return r
}

func (r ruler) convert(from schema.Cm) schema.Cm {
	if len(r) == 0 {
		return from
	}
	i, _ := slices.BinarySearchFunc(r, from, func(a anchor, v schema.Cm) int { return cmp.Compare(a.from, v) })
	if i == 0 || i == len(r) {
		nearest := r[min(i, len(r)-1)]
		return nearest.to + from - nearest.from
	}
	a, b := r[i-1], r[i]
	return a.to + (b.to-a.to)*(from-a.from)/(b.from-a.from)
}

// Chainage or a station's name is believed when it puts a track this near to where its switches do.
const maxDisagreement = 500 * schema.Metre

// aligner gives each node its measure along the line, one run at a time.
type aligner struct {
	done     []bool
	sign     schema.Cm // -1 when chainage falls going up
	chainage ruler     // of the first run
	stations map[string]*edge
}

// align decides what stands abreast of what: by chainage, else by stations, else by crossovers.
func (g *graph) align() {
	a := aligner{done: make([]bool, len(g.runs)), stations: map[string]*edge{}}
	for _, r := range g.outwards(func(*run) bool { return false }) {
		a.place(r, g.keepsAbreast(r))
	}
	for _, r := range g.runs {
		if r.crossover {
			for _, e := range r.edges[1:] {
				e.left.along = r.first().along
			}
		}
	}
	order := g.newSweep().order
	makeRising(order)
	g.squareScissors()
	makeRising(order)
	slices.SortStableFunc(g.nodes, func(a, b *node) int { return cmp.Compare(a.along, b.along) })
}

// keepsAbreast leaves sidings and depot roads out: holding each in step with all the others would only add width.
func (g *graph) keepsAbreast(r *run) bool {
	return g.isMain(r) ||
		slices.ContainsFunc(r.edges, func(e *edge) bool { return len(e.platforms) > 0 }) ||
		slices.ContainsFunc(r.links, func(l link) bool { return l.gap != 0 && g.isMain(l.other) })
}

func (a *aligner) place(r *run, abreast bool) {
	own := map[*node]schema.Cm{r.first(): 0}
	for _, e := range r.edges {
		own[e.right] = own[e.left] + e.length()
	}
	var anchors []anchor
	settled := map[*node]bool{}
	for _, l := range r.links {
		if a.done[l.other.rank] {
			anchors = append(anchors, anchor{own[l.here], l.there.along - l.gap})
			settled[l.here] = settled[l.here] || l.here == l.there
		}
	}
	measure := newRuler(anchors)
	abreast = abreast || len(anchors) == 0
	if abreast {
		measure = a.refine(r, own, measure)
	}
	for _, n := range r.nodes() {
		if !settled[n] {
			n.along = measure.convert(own[n])
		}
		n.abreast = n.abreast || abreast
	}
	a.record(r)
}

// refine replaces what the switches say by chainage or stations, where those agree with it.
func (a *aligner) refine(r *run, own map[*node]schema.Cm, bySwitches ruler) ruler {
	var byChainage, byStations []anchor
	offer := func(list *[]anchor, n *node, along schema.Cm) {
		if len(bySwitches) == 0 || abs(bySwitches.convert(own[n])-along) <= maxDisagreement {
			*list = append(*list, anchor{own[n], along})
		}
	}
	for _, e := range r.edges {
		for side := range 2 {
			if chainage, ok := chainageAt(e, side); ok && len(a.chainage) > 0 {
				offer(&byChainage, e.end(side), a.chainage.convert(a.sign*chainage))
			}
			for _, platform := range e.platforms {
				if twin := a.stations[platform.Station]; twin != nil {
					offer(&byStations, e.end(side), twin.end(side).along)
				}
			}
		}
	}
	if measure := newRuler(byChainage); len(measure) > len(r.edges)/2 {
		return measure
	}
	return newRuler(append(byStations, bySwitches...))
}

// record keeps what later runs are aligned with.
func (a *aligner) record(r *run) {
	a.done[r.rank] = true
	var anchors []anchor
	for _, e := range r.edges {
		for _, platform := range e.platforms {
			if a.stations[platform.Station] == nil {
				a.stations[platform.Station] = e
			}
		}
		start, ok := chainageAt(e, left)
		if end, _ := chainageAt(e, right); ok && len(a.chainage) == 0 {
			if a.sign == 0 {
				a.sign = schema.Cm(cmp.Compare(end, start))
			}
			anchors = append(anchors, anchor{a.sign * start, e.left.along}, anchor{a.sign * end, e.right.along})
		}
	}
	if len(anchors) > 0 {
		a.chainage = newRuler(anchors)
	}
}

func chainageAt(e *edge, side int) (schema.Cm, bool) {
	chainage, ok := e.section.Chainage(e.length() * schema.Cm(side))
	return chainage.Value, ok && !e.filler
}

func makeRising(order []*node) {
	for _, n := range order {
		for _, e := range n.in {
			n.along = max(n.along, e.left.along+1)
		}
	}
}

// squareScissors finds crossovers that cross, and puts their tips abreast.
func (g *graph) squareScissors() {
	for _, r := range g.runs {
		if !r.crossover || r.scissors {
			continue
		}
		if other := r.crossing(); other != nil {
			r.scissors, other.scissors = true, true
			tie(r.first(), other.first())
			tie(r.last(), other.last())
		}
	}
}

// crossing returns the crossover that runs the other way between the same tracks at the same place, or nil.
func (r *run) crossing() *run {
	for e := r.first().straight(right); e != nil; e = e.neighbour(right) {
		if e.right.reverse == nil {
			continue
		}
		other := e.right.reverse.run
		if other.crossover && !other.scissors && other.last() == e.right && other.parent(left) == r.parent(right) &&
			other.first().along < r.last().along {
			return other
		}
		break
	}
	return nil
}

func tie(a, b *node) {
	a.along = max(a.along, b.along)
	b.along = a.along
	a.abreast, b.abreast = true, true
}
