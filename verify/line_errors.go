package verify

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

// lineErrors is how far the errors of a line reach. No telegram is judged by a row that is in doubt.
type lineErrors struct {
	objects  map[finding.Object]bool
	cells    map[finding.Place]bool
	sections map[*schema.Section]bool
	signals  map[*schema.Signal]bool // in its own row, or in one of its routes or overlaps

	everything    bool
	authorities   bool // all of them: the error cannot be placed on the track
	wiringInDoubt bool
}

// traceErrors returns nil for a line that has none.
func traceErrors(line *schema.Line, findings finding.List) *lineErrors {
	if !findings.HasErrors() {
		return nil
	}
	e := &lineErrors{
		objects: map[finding.Object]bool{}, cells: map[finding.Place]bool{},
		sections: map[*schema.Section]bool{}, signals: map[*schema.Signal]bool{},
	}
	for _, f := range findings.Errors() {
		if f.Rule.Stage != rule.Map && f.Rule.Stage != rule.Network {
			e.note(f.Object)
			e.cells[f.Where] = true
		}
	}
	e.wiringInDoubt = e.wiringInDoubt || line.Incomplete("leu_inputs")
	e.authorities = e.authorities || slices.ContainsFunc([]string{"sections", "switches", "buffer_stops", "routes", "overlaps"}, line.Incomplete) ||
		slices.ContainsFunc(line.BufferStops, func(b *schema.BufferStop) bool { return b.Broken() })
	e.traceTrack(line)
	e.traceTable(line)
	return e
}

func (e *lineErrors) note(object finding.Object) {
	switch object.Table {
	case "balises", "signals", "routes", "overlaps", "sections", "switches":
		e.objects[object] = true
		e.authorities = e.authorities || object.Name == "" && object.Table != "balises"
	case "buffer_stops", "custom_packets", "chain_breaks", "tracks", "axle_counters", "detection_sections":
		e.authorities = true
	case "leu_inputs":
		e.wiringInDoubt = true
	case "line", "profile", "":
		e.everything = true
	}
}

func (e *lineErrors) inRow(row schema.Row) bool { return row.Broken() || e.objects[row.Object()] }

func (e *lineErrors) traceTrack(line *schema.Line) {
	for _, s := range line.Sections {
		e.sections[s] = e.inRow(s.Row)
	}
	for _, sw := range line.Switches {
		if e.inRow(sw.Row) {
			e.sections[sw.Toe], e.sections[sw.Normal], e.sections[sw.Reverse] = true, true, true
			e.authorities = e.authorities || sw.Toe == nil && (sw.Normal == nil || sw.Reverse == nil)
		}
	}
}

func (e *lineErrors) traceTable(line *schema.Line) {
	for _, s := range line.Signals {
		e.signals[s] = e.inRow(s.Row)
	}
	for _, o := range line.Overlaps {
		e.signals[o.Signal] = e.signals[o.Signal] || e.inRow(o.Row)
		e.authorities = e.authorities || e.cells[o.At("signal")]
	}
	for _, r := range line.Routes {
		e.signals[r.From] = e.signals[r.From] || e.inRow(r.Row) || r.To != nil && e.inRow(r.To.Row) ||
			slices.ContainsFunc(r.Overlaps, func(o *schema.Overlap) bool { return e.inRow(o.Row) })
		e.authorities = e.authorities || e.cells[r.At("from")] // the row may be any signal's
	}
	e.authorities = e.authorities || e.signals[nil]
}

// spare returns the balises that the errors do not touch, and the others.
func (e *lineErrors) spare(balises []*baliseData, stated conventions) (judged []*baliseData, unjudged []*schema.Balise) {
	addresses, primaries := map[address]bool{}, map[*schema.Signal]bool{}
	for _, b := range balises {
		if e.inRow(b.balise.Row) {
			addresses[addressOf(b.balise)] = true
			primaries[b.balise.Signal] = primaries[b.balise.Signal] || b.balise.Kind != schema.Infill && !b.balise.Extra
		}
	}
	for _, b := range balises {
		if e.everything || addresses[addressOf(b.balise)] || b.balise.Kind == schema.Infill && primaries[b.balise.Signal] ||
			hasLEU(b.balise) && e.touchAuthorities(b, stated) {
			unjudged = append(unjudged, b.balise)
		} else {
			judged = append(judged, b)
		}
	}
	return judged, unjudged
}

func (e *lineErrors) touchAuthorities(b *baliseData, stated conventions) bool {
	if e.authorities || b.origin == nil || e.signals[b.balise.Signal] {
		return true
	}
	if slices.ContainsFunc(b.routes[b.balise.Signal], func(r *schema.Route) bool { return b.announcesSignal(r.To) && e.signals[r.To] }) {
		return true
	}
	states, stuck := b.listStates(stated)
	for _, s := range states {
		if s.authority == nil {
			continue
		}
		for _, step := range s.authority.Steps {
			// Where an authority ends depends on the detection section beyond it too.
			if e.sections[step.Section] || step.Up != nil && e.sections[step.Up] || step.Down != nil && e.sections[step.Down] {
				return true
			}
		}
	}
	return len(stuck) > 0
}
