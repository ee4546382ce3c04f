package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// Every pair of crossovers doubles the paths from a signal, so both the paths and the search for them are bounded.
const (
	maxPathsPerSignal = 1000
	maxSearchSteps    = 200_000
	maxNoticedPaths   = 8
)

// signalPath runs from one signal to the section of the next one.
type signalPath struct {
	from, to *schema.Signal
	run      steps
}

// pathKey identifies a signalPath: the facing switches decide the rest.
type pathKey struct {
	from, to *schema.Signal
	facing   string
}

func (p signalPath) key() pathKey { return pathKey{p.from, p.to, p.run.facingPositions()} }

// branch calls stop for every run from origin that does not loop, and goes no further where stop returns true.
// It returns false if it gave up.
func (c *checker) branch(origin track.Heading, stop func(run steps) bool) bool {
	budget := maxSearchSteps
	headings, switches := map[track.Heading]bool{}, map[*schema.Switch]bool{}
	var descend func(run steps)
	descend = func(run steps) {
		for _, step := range c.graph.Steps(run.end(origin)) {
			if budget--; budget < 0 || headings[step.To] || step.Switch != nil && switches[step.Switch] {
				continue
			}
			if longer := append(run, step); !stop(longer) { //nolint:gocritic // run is a stack; stop copies what it keeps
				headings[step.To], switches[step.Switch] = true, true
				descend(longer)
				headings[step.To], switches[step.Switch] = false, false
			}
		}
	}
	descend(nil)
	return budget >= 0
}

// nextSignal returns the first signal that governs the last section of a run from a signal. One that stands before
// the first detection boundary cannot end a route, and is passed.
func (c *checker) nextSignal(from *schema.Signal, run steps) *schema.Signal {
	ahead := c.signalsAhead(run[len(run)-1].To, 0)
	if len(ahead) == 0 || run.leaving(from.Section.Detection) < 0 {
		return nil
	}
	return ahead[0]
}

// pathsFrom returns the paths from a signal to each next one; ok is false when there are more than limit.
func (c *checker) pathsFrom(from *schema.Signal, limit int) (paths []signalPath, ok bool) {
	finished := c.branch(headingOf(from), func(run steps) bool {
		to := c.nextSignal(from, run)
		if to != nil && to != from && len(paths) <= limit {
			paths = append(paths, signalPath{from, to, slices.Clone(run)})
		}
		return to != nil || len(paths) > limit
	})
	return paths, finished && len(paths) <= limit
}

// coveredPaths maps each path between two signals to the routes that run over it.
func (c *checker) coveredPaths() map[pathKey][]*schema.Route {
	covered := map[pathKey][]*schema.Route{}
	for _, route := range c.trainRoutes {
		path := c.routePaths[route]
		if path == nil {
			continue
		}
		run := slices.Concat(path.lead, path.body)
		// Index -1 is the entry signal's own section.
		for i, heading := -1, headingOf(route.From); i < len(run); i++ {
			from := heading.Into(route.From.Offset)
			if i >= 0 {
				heading, from = run[i].To, 0
			}
			for _, signal := range c.signalsAhead(heading, from) {
				if key, found := c.firstPath(signal, run[i+1:]); found {
					covered[key] = append(covered[key], route)
				}
			}
		}
	}
	return covered
}

func (c *checker) firstPath(from *schema.Signal, run steps) (pathKey, bool) {
	for n := 1; n <= len(run); n++ {
		if to := c.nextSignal(from, run[:n]); to != nil {
			return signalPath{from, to, run[:n]}.key(), true
		}
	}
	return pathKey{}, false
}

// checkCoverage looks for what the table leaves out. A row with an error would seem left out, so it waits for none.
func (c *checker) checkCoverage() {
	if c.findings.HasErrors() || !c.line.Whole() {
		c.skip(rule.RouteMissing, c.line.Row)
		return
	}
	used := map[*schema.Overlap]bool{}
	for _, route := range c.line.Routes {
		for _, overlap := range route.Overlaps {
			used[overlap] = true
		}
	}
	for _, overlap := range c.line.Overlaps {
		if !used[overlap] {
			c.add(rule.OverlapUnused, overlap.Row, "name", text.Format("No route uses %s.", "没有进路使用 %s。", overlap.Name))
		}
	}
	covered := c.coveredPaths()
	for _, signal := range c.line.Signals {
		c.noticeUncovered(signal, covered)
	}
}

func (c *checker) noticeUncovered(signal *schema.Signal, covered map[pathKey][]*schema.Route) {
	paths, complete := c.pathsFrom(signal, maxPathsPerSignal)
	paths = slices.DeleteFunc(paths, func(p signalPath) bool { return covered[p.key()] != nil })
	for _, path := range paths[:min(len(paths), maxNoticedPaths)] {
		message := text.Format("No route covers the path from %s to %s.", "没有进路覆盖从 %s 到 %s 的径路。", signal.Name, path.to.Name)
		if switches := switchNotations(signal.Area(), path.run); len(switches) > 0 {
			message = text.Format("No route covers the path from %s to %s over %s.",
				"没有进路覆盖从 %s 到 %s、经 %s 的径路。", signal.Name, path.to.Name, text.Names(switches))
		}
		c.add(rule.RouteMissing, signal.Row, "name", message)
	}
	switch {
	case !complete:
		c.add(rule.RouteMissing, signal.Row, "name", text.Format("The paths from %s are past the limit of %d, and were not all looked at.",
			"从 %s 出发的径路超过 %d 条的上限，未全部检查。", signal.Name, maxPathsPerSignal))
	case len(paths) > maxNoticedPaths:
		c.add(rule.RouteMissing, signal.Row, "name", text.Format("No route covers %d more paths from %s.",
			"从 %[2]s 出发另有 %[1]d 条径路没有进路覆盖。", len(paths)-maxNoticedPaths, signal.Name))
	}
}

func switchNotations(area string, run steps) []string {
	notations := []string{}
	for _, step := range run {
		if step.Switch != nil {
			notations = append(notations, notation(area, step.Position, step.Switch))
		}
	}
	return notations
}
