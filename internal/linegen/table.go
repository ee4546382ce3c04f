package linegen

import (
	"slices"
	"strconv"
	"strings"
)

// locking is what a route or an overlap holds.
type locking struct {
	path        path
	flank       []setting
	driven      []setting
	conditional []setting // the section of each switch is checked while it lies so
}

// lock holds a path, with the flank switches and conditional sections that its switches ask for.
func lock(p path) locking {
	l := locking{path: p}
	for _, s := range l.onPath() {
		if s.reverse && s.turnout.flank != nil && !l.holds(s.turnout.flank) {
			l.flank = append(l.flank, setting{s.turnout.flank, false})
		}
		if !s.reverse && s.turnout.fouling != nil {
			l.conditional = append(l.conditional, *s.turnout.fouling)
		}
	}
	return l
}

func (l locking) onPath() []setting {
	var settings []setting
	for _, m := range l.path {
		if m.via.turnout != nil {
			settings = append(settings, m.via)
		}
	}
	return settings
}

// settings is every switch held, coupled ones included.
func (l locking) settings() []setting {
	var all []setting
	for _, s := range slices.Concat(l.onPath(), l.flank, l.driven) {
		for _, member := range s.turnout.group() {
			all = append(all, setting{member, s.reverse})
		}
	}
	return all
}

func (l locking) holds(t *turnout) bool {
	return slices.ContainsFunc(l.settings(), func(s setting) bool { return s.turnout == t })
}

// agree reports whether the lockings can be set together: no switch is needed in both positions.
func agree(lockings ...locking) bool {
	reverse := map[*turnout]bool{}
	for _, l := range lockings {
		for _, s := range l.settings() {
			if was, held := reverse[s.turnout]; held && was != s.reverse {
				return false
			}
			reverse[s.turnout] = s.reverse
		}
	}
	return true
}

// notation writes 1, (1), 1/3 or (1/3).
func (s setting) notation(area string) string {
	var names []string
	for _, member := range s.turnout.group() {
		names = append(names, member.from(area))
	}
	if s.reverse {
		return "(" + strings.Join(names, "/") + ")"
	}
	return strings.Join(names, "/")
}

func (l locking) switchCell(area string) []string {
	var cell []string
	add := func(settings []setting, opening, closing string) {
		for _, s := range settings {
			if entry := opening + s.notation(area) + closing; !slices.Contains(cell, entry) {
				cell = append(cell, entry)
			}
		}
	}
	add(l.onPath(), "", "")
	add(l.flank, "[", "]")
	add(l.driven, "{", "}")
	return cell
}

func (l locking) sectionCell(area string) []string {
	var cell []string
	for _, detection := range l.path.detections() {
		cell = append(cell, detection.from(area))
	}
	for _, s := range l.conditional {
		cell = append(cell, "<"+s.notation(area)+">"+s.turnout.toe().detection.from(area))
	}
	return cell
}

func (l locking) aspect() string {
	if slices.ContainsFunc(l.settings(), func(s setting) bool { return s.reverse }) {
		return "yellow"
	}
	return "green"
}

// findRoutes returns each route from a signal to the next, and to those after it while passes allows.
func findRoutes(from *signal, passes func(*signal) bool) []*route {
	lead, _ := from.heading().toBoundary()
	var routes []*route
	taken := map[string]int{}
	explore(lead, func(onward path) bool {
		to := onward.last().section.signals[onward.last().way]
		if to == nil {
			return true
		}
		tail, _ := to.heading().toBoundary()
		r := &route{from: from, to: to, itc: true, locking: lock(slices.Concat(onward, tail[1:]))}
		if slices.Concat(lead, r.path).simple() && agree(locking{path: lead}, r.locking) {
			r.label = label{Area: from.Area, Name: from.Name + "-" + to.Name}
			if taken[r.Name]++; taken[r.Name] > 1 {
				r.Name += "b" + strconv.Itoa(taken[r.Name])
			}
			routes = append(routes, r)
		}
		return passes(to)
	})
	return routes
}

// findOverlaps returns an overlap for each way on from a signal that is at least need long or reaches the track's end.
// One that would be longer than limit if it ran to the end of its sections is given by length.
func findOverlaps(s *signal, need, limit cm) []*overlap {
	lead, _ := s.heading().toBoundary()
	var overlaps []*overlap
	explore(lead, func(onward path) bool {
		if onward.length() < need && len(onward.last().moves()) > 0 {
			return true
		}
		o := &overlap{signal: s, length: min(need, onward.length()), locking: lock(onward)}
		if tail, ok := onward.last().toBoundary(); ok {
			whole := slices.Concat(onward, tail[1:])
			if whole.length() <= limit && slices.Concat(lead, whole).simple() && !whole.reenters() {
				o.length, o.locking = 0, lock(whole)
			}
		}
		if agree(locking{path: lead}, o.locking) {
			o.label = label{Area: s.Area, Name: "O" + s.Name + o.lie()}
			overlaps = append(overlaps, o)
		}
		return false
	})
	return overlaps
}

// reenters reports whether the next step may lead back into one of the path's detection sections.
func (p path) reenters() bool {
	return slices.ContainsFunc(p.last().moves(), func(m move) bool { return slices.Contains(p.detections(), m.section.detection) })
}

// lie spells the facing switches as N and R, which tells a signal's overlaps apart.
func (o *overlap) lie() string {
	var letters strings.Builder
	for _, m := range o.path {
		switch {
		case m.facing && m.via.reverse:
			letters.WriteByte('R')
		case m.facing:
			letters.WriteByte('N')
		}
	}
	return letters.String()
}

// fits reports whether an overlap can follow a route.
func (r *route) fits(o *overlap) bool {
	lead, _ := r.from.heading().toBoundary()
	return !r.path.hasBuffer() && agree(r.locking, o.locking) && slices.Concat(lead, r.path, o.path).simple()
}
