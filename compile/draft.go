package compile

import (
	"fmt"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

const maxDraftRoutes = 50_000

// Standing says how a derived route compares with the line's own table.
type Standing string

// The standings.
const (
	InTable      Standing = "same"       // a row has this path
	WithinLonger Standing = "within"     // a longer route runs over it
	Differs      Standing = "differs"    // a row has these two signals, but does not fit the layout
	NotInTable   Standing = "missing"    // no row covers it
	OnlyInTable  Standing = "table-only" // a row that is no path from one signal to the next
)

// DraftRoute is a row for the interlocking table, derived from the layout. Names are as a row of Area writes them.
type DraftRoute struct {
	Area     string         `json:"area,omitempty"`
	Name     string         `json:"name"`
	From     string         `json:"from"`
	To       string         `json:"to"`
	Switches []string       `json:"switches"`
	Sections []string       `json:"sections"`
	Overlaps []DraftOverlap `json:"overlap_candidates"`
	Standing Standing       `json:"status"`
	Rows     []string       `json:"table_routes"` // the routes of the line's table that Standing speaks of
}

// DraftOverlap is one way through the detection section beyond a route.
type DraftOverlap struct {
	Switches []string  `json:"switches"`
	Sections []string  `json:"sections"`
	Length   schema.Cm `json:"length_cm"`
}

// Draft derives every route from one signal to the next, and compares them with the line's table. The findings are
// those of Check. There is no draft while the layout has errors; the table may have them, or be empty.
func Draft(line *schema.Line) ([]DraftRoute, finding.List, error) {
	c := check(line)
	if !c.graph.Sound() || line.Incomplete("sections") || slices.ContainsFunc(line.Signals, (*schema.Signal).Unusable) {
		return nil, c.findings, nil
	}
	d := drafter{checker: c, covered: c.coveredPaths(), shown: map[*schema.Route]bool{}, names: map[[2]*schema.Signal]int{}}
	draft := []DraftRoute{}
	for _, signal := range line.Signals {
		paths, complete := c.pathsFrom(signal, maxPathsPerSignal)
		for _, path := range paths {
			draft = append(draft, d.routes(path)...)
		}
		if !complete || len(draft) > maxDraftRoutes {
			return nil, c.findings, text.Errorf("The routes derived from %s are past the limit of %d from one signal, or %d on a line.",
				"由 %s 推导出的进路超过上限：每架信号机 %d 条，全线 %d 条。", signal.Name, maxPathsPerSignal, maxDraftRoutes)
		}
	}
	for _, route := range c.trainRoutes {
		if !d.shown[route] {
			draft = append(draft, tableOnly(route))
		}
	}
	return draft, c.findings, nil
}

type drafter struct {
	*checker
	covered map[pathKey][]*schema.Route
	shown   map[*schema.Route]bool
	names   map[[2]*schema.Signal]int // how many routes have these two ends so far
}

// throughDetection returns each run from the end of origin to the far boundary of a detection section.
func (c *checker) throughDetection(origin track.Heading, detection *schema.Detection) []steps {
	var runs []steps
	leaves := func(h track.Heading) bool {
		options := c.graph.Steps(h)
		return len(options) == 0 || slices.ContainsFunc(options, func(s track.Step) bool { return s.To.Section.Detection != detection })
	}
	if origin.Section.Detection == detection && leaves(origin) {
		runs = append(runs, nil)
	}
	c.branch(origin, func(run steps) bool {
		last := run.end(origin)
		if last.Section.Detection != detection || len(runs) > maxPathsPerSignal {
			return true
		}
		if leaves(last) {
			runs = append(runs, slices.Clone(run))
		}
		return false
	})
	return runs
}

// routes gives one route for a path, or several when a facing switch lies between its exit signal and its end.
func (d drafter) routes(path signalPath) []DraftRoute {
	var rows []DraftRoute
	area := path.from.Area()
	start := path.run.leaving(path.from.Section.Detection)
	for _, tail := range d.throughDetection(headingOf(path.to), path.to.Section.Detection) {
		laid := &routePath{lead: path.run[:start], body: slices.Concat(path.run[start:], tail)}
		listed := slices.Concat(slices.DeleteFunc(slices.Clone(laid.lead), func(s track.Step) bool { return !s.Facing }), laid.body)
		row := DraftRoute{
			Area: area, From: localName(area, path.from.Name), To: localName(area, path.to.Name),
			Switches: switchNotations(area, listed), Sections: detectionNames(area, laid.body.detections()), Overlaps: d.overlapCandidates(area, laid),
		}
		row.Name = row.From + "-" + localName(path.to.Area(), path.to.Name)
		ends := [2]*schema.Signal{path.from, path.to}
		if d.names[ends]++; d.names[ends] > 1 {
			row.Name += fmt.Sprintf("_%d", d.names[ends])
		}
		row.Standing, row.Rows = d.standing(path, laid)
		rows = append(rows, row)
	}
	return rows
}

func (d drafter) overlapCandidates(area string, route *routePath) []DraftOverlap {
	candidates := []DraftOverlap{}
	if d.firstBufferStop(route.body) != nil {
		return candidates
	}
	for _, detection := range steps(d.graph.Steps(route.end())).detections() {
		if detection == route.end().Section.Detection {
			continue
		}
		for _, run := range d.throughDetection(route.end(), detection) {
			candidates = append(candidates, DraftOverlap{Switches: switchNotations(area, run), Sections: detectionNames(area, run.detections()), Length: run.length()})
		}
	}
	return candidates
}

func (d drafter) standing(path signalPath, laid *routePath) (Standing, []string) {
	var same, faulty []*schema.Route
	for _, route := range d.routesFrom[path.from] {
		switch traced := d.routePaths[route]; {
		case route.To != path.to:
		case traced == nil:
			faulty = append(faulty, route)
		case slices.Equal(traced.body, laid.body):
			same = append(same, route)
		}
	}
	longer := slices.DeleteFunc(slices.Clone(d.covered[path.key()]), func(r *schema.Route) bool { return r.From == path.from && r.To == path.to })
	standing, rows := NotInTable, []*schema.Route(nil)
	switch {
	case same != nil:
		standing, rows = InTable, same
	case faulty != nil:
		standing, rows = Differs, faulty
	case len(longer) > 0:
		standing, rows = WithinLonger, longer
	}
	names := []string{}
	for _, route := range rows {
		names = append(names, route.Name)
		d.shown[route] = d.shown[route] || standing != WithinLonger
	}
	return standing, names
}

func tableOnly(route *schema.Route) DraftRoute {
	area := route.Area()
	row := DraftRoute{
		Area: area, Name: localName(area, route.Name), From: localName(area, route.From.Name),
		Switches: []string{}, Sections: detectionNames(area, route.Sections), Overlaps: []DraftOverlap{}, Standing: OnlyInTable, Rows: []string{route.Name},
	}
	if route.To != nil || namedStop(route) != nil {
		row.To = localName(area, exitOf(route).Object().Name)
	}
	for _, entry := range route.Switches {
		row.Switches = append(row.Switches, entry.Notation)
	}
	return row
}

func detectionNames(area string, detections []*schema.Detection) []string {
	names := make([]string, len(detections))
	for i, d := range detections {
		names[i] = localName(area, d.Name)
	}
	return names
}
