package derive

import (
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/record"
)

// justPast is how near to the counter behind it a signal is taken to belong to it, whatever its routes list.
// It is the distance of the rule signal-past-counter.
const justPast = 10_00

// findSignalsInside proposes inside_route (T/CAMET 04010.3 5.6.2), which always gives the shorter authority.
func (t *tracer) findSignalsInside(routes []*route) {
	// What each signal's routes say: that one starts or ends at the counter behind it, or at the one ahead.
	type evidence struct{ startsBehind, endsBehind, ahead bool }
	said := map[*layout.Signal]evidence{}
	for _, r := range routes {
		e := said[r.from]
		e.startsBehind, e.ahead = e.startsBehind || r.listed[r.from.Section], e.ahead || !r.listed[r.from.Section]
		if said[r.from] = e; r.to == nil {
			continue
		}
		e = said[r.to]
		boundary, _, _ := counterBehind(r.to)
		e.endsBehind, e.ahead = e.endsBehind || r.path.End() == boundary.before, e.ahead || r.path.Index(r.to.Heading) >= 0
		said[r.to] = e
	}
	for _, row := range t.set.Of(form.Signals.Key) {
		signal := t.track.Signals[row.Name()]
		e, hasRoutes := said[signal]
		if !hasRoutes {
			continue
		}
		boundary, behind, found := counterBehind(signal)
		nearer := behind < toCounterAhead(signal)
		switch {
		case !found || row.Text("inside_route") == "false":
		case row.Has("inside_route"):
			t.inside[signal] = boundary
		case nearer && (behind <= justPast || e.startsBehind || e.endsBehind) || e.endsBehind && !e.ahead:
			t.inside[signal] = boundary
			row.Fields["inside_route"] = record.Field{At: row.Place("offset_m")}
			row.Propose("inside_route", "true")
			t.set.Assume(record.Assumption{Topic: "signals.inside_route", Object: signal.Name, Value: metres(behind), At: row.Place("offset_m"), Statement: text.Format(
				"%s stands %s past a counter, and is taken to be inside its routes: they start and end at that counter, which gives the shorter authority.",
				"%s 位于计轴点内方 %s，按位于进路内方处理：其进路均以该计轴点为起止点，这样移动授权较短。", signal.Name, metres(behind))})
		}
	}
}

// counter is where a train enters a detection section.
type counter struct {
	before layout.Heading // it is at the end of this
	over   layout.Step    // which passes a switch if the counter is at its tip
}

// counterBehind finds where a train enters the signal's detection section, if there is only one such place.
func counterBehind(s *layout.Signal) (c counter, distance int64, found bool) {
	back, first := s.Reversed(), s.Heading
	for run, h := range back.Plain {
		if h.Section.Detection == s.Section.Detection {
			first = h.Reversed()
			continue
		}
		for _, step := range h.Reversed().Steps() {
			if step.To == first {
				return counter{before: h.Reversed(), over: step}, run - back.Into(s.Offset), true
			}
		}
		break
	}
	return counter{}, 0, false
}

// toCounterAhead is the distance to the next counter or the end of the track, by the normal leg of each switch.
func toCounterAhead(s *layout.Signal) int64 {
	distance, seen := -s.Into(s.Offset), sections{}
	for h := s.Heading; h.Section.Detection == s.Section.Detection && !seen[h.Section]; {
		distance, seen[h.Section] = distance+h.Section.Length, true
		if steps := h.Steps(); len(steps) > 0 {
			h = steps[0].To
		}
	}
	return distance
}
