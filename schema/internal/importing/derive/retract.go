package derive

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// Retract takes back what was derived and that the check of the line refuses, so that the rest can be built.
// Each step shortens authorities and leaves an assumption. It reports whether anything changed.
func Retract(set *record.Set, line record.Line, errors finding.List) (changed bool) {
	gone := map[*record.Record]bool{}
	for _, f := range errors {
		row, key := line.Find(f.Where)
		r := line.Records[row]
		if r == nil || gone[r] {
			continue
		}
		at := r.Place(key)
		switch {
		case r.Table.Line == form.Balises && f.Rule.Stage == rule.Balises && (r.Fields["signal"].Proposed || r.Fields["kind"].Proposed):
			if r.Text("kind") == "fixed" && !r.Has("signal") {
				continue
			}
			keepFixed(set, r, at, f.Message)
		case r.Table.Line == form.Signals && (f.Rule == rule.SignalPastCounter || key == "inside_route" && r.Fields[key].Proposed):
			if !retractSignal(set, r, at, f.Message, gone) {
				continue
			}
		case !isDerived(r) || f.Rule.Stage == rule.Reading && key != "to":
			continue
		case r.Table.Line == form.Overlaps:
			gone[r] = true
			for _, route := range set.Of(form.Routes.Key) {
				retractOverlaps(set, route, at, f.Message, func(o *record.Record) bool { return o == r })
			}
		case retractOverlaps(set, r, at, f.Message, blamed(line, f, key)):
		default:
			gone[r] = true
			leaveOutRoute(set, r, at, f.Message)
		}
		changed = true
	}
	set.Remove(form.Routes.Key, func(r *record.Record) bool { return gone[r] })
	used := map[*record.Record]bool{}
	for _, route := range set.Of(form.Routes.Key) {
		for _, o := range route.Fields["overlaps"].Targets {
			used[o] = true
		}
	}
	set.Remove(form.Overlaps.Key, func(o *record.Record) bool { return isDerived(o) && !used[o] })
	return changed
}

func isDerived(r *record.Record) bool { return r.Text("switches_derived") == "true" }

// blamed picks the overlap that a finding on a route is about: the one that it also points at, or else all if it is at their cell.
func blamed(line record.Line, f finding.Finding, key string) func(*record.Record) bool {
	for _, at := range f.Related {
		if row, _ := line.Find(at); row != nil && row.Sheet.Table == form.Overlaps {
			return func(o *record.Record) bool { return o == line.Records[row] }
		}
	}
	return func(*record.Record) bool { return key == "overlaps" }
}

func retractOverlaps(set *record.Set, route *record.Record, at finding.Place, why text.Text, refused func(*record.Record) bool) bool {
	overlaps := route.Fields["overlaps"].Targets
	if !slices.ContainsFunc(overlaps, refused) {
		return false
	}
	route.Link("overlaps", slices.DeleteFunc(slices.Clone(overlaps), refused)...)
	dropOverlap(set, route, at, why)
	return true
}

// retractSignal leaves out the derived routes of a signal whose counter cannot be told.
func retractSignal(set *record.Set, signal *record.Record, at finding.Place, why text.Text, gone map[*record.Record]bool) (changed bool) {
	if changed = signal.Fields["inside_route"].Proposed; changed {
		delete(signal.Fields, "inside_route")
		set.Withdraw("signals.inside_route", signal.Name())
	}
	for _, route := range set.Of(form.Routes.Key) {
		if isDerived(route) && (route.Text("from") == signal.Name() || route.Text("to") == signal.Name()) {
			gone[route], changed = true, true
			leaveOutRoute(set, route, at, why)
		}
	}
	// Its red telegram would run to the counter ahead.
	for _, b := range set.Of(form.Balises.Key) {
		if changed && b.Text("signal") == signal.Name() {
			keepFixed(set, b, at, why)
		}
	}
	return changed
}
