package verify

import (
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// driveOf lays a path out in legs, as far as the end of authority.
func driveOf(path *layout.Path, limits layout.Limits) *Drive {
	d := &Drive{Legs: make([]Leg, 0, len(path.Steps)), End: path.PlaceAt(limits.End), Length: limits.End}
	for _, s := range path.Between(0, limits.End) {
		d.Switches = append(d.Switches, SetSwitch(s))
	}
	if limits.HasOverlap && limits.OverlapStart <= limits.End {
		d.OverlapStart = new(path.PlaceAt(limits.OverlapStart))
	}
	for _, s := range path.Steps {
		for at, stop := max(s.Entry, 0), min(s.Exit(), limits.End); at < stop; {
			part, until := partAt(limits, at)
			until = min(until, stop)
			d.Legs = append(d.Legs, Leg{Section: s.Section, From: s.OffsetAt(at), To: s.OffsetAt(until), Length: until - at, Part: part})
			at = until
		}
	}
	return d
}

// partAt returns the part that starts at or runs over a distance, and where that part ends.
func partAt(l layout.Limits, distance schema.Cm) (Part, schema.Cm) {
	limit := l.End
	if l.HasOverlap {
		if distance >= l.OverlapStart {
			return Overlap, limit
		}
		limit = min(limit, l.OverlapStart)
	}
	switch {
	case distance < l.RouteStart:
		return Approach, min(limit, l.RouteStart)
	case distance < l.RouteEnd:
		return Route, min(limit, l.RouteEnd)
	}
	return OnwardRoute, limit
}
