package leu

import (
	"slices"

	"cbtcdata/schema"
)

// level is what a state says of an input, as a mask spells it.
type level byte

const (
	off    level = '0'
	on     level = '1'
	either level = 'X'
)

func onIf(condition bool) level {
	if condition {
		return on
	}
	return off
}

func (l level) opposes(other level) bool { return l != either && other != either && l != other }

func signalInput(s *schema.Signal) schema.Input {
	return schema.Input{Kind: schema.SignalInput, Signal: s}
}
func routeInput(r *schema.Route) schema.Input { return schema.Input{Kind: schema.RouteInput, Route: r} }

func (t *table) level(s schema.State, input schema.Input) level {
	switch input.Kind {
	case schema.SignalInput:
		if input.Signal == t.balise.Signal {
			return onIf(s.Kind == schema.Proceed)
		}
		if t.announced[s.Route] && input.Signal == s.Route.To {
			return onIf(s.NextRoute != nil)
		}
		return either
	case schema.OverlapInput:
		if signal := t.overlapsKnownAt(s); signal != nil && signal == input.Overlap.Signal {
			return onIf(input.Overlap == s.Overlap)
		}
		return either
	default:
		known := routeLevel(s.Route, input)
		if known == either {
			known = routeLevel(s.NextRoute, input)
		}
		if known == either && s.Overlap != nil {
			known = switchLevel(s.Overlap.Locking, input)
		}
		return known
	}
}

// routeLevel is what setting a route says of a route or switch input.
func routeLevel(route *schema.Route, input schema.Input) level {
	switch {
	case route == nil:
		return either
	case input.Kind == schema.RouteInput && input.Route.From == route.From:
		return onIf(input.Route == route)
	}
	return switchLevel(route.Locking, input)
}

func switchLevel(row schema.Locking, input schema.Input) level {
	for _, entry := range row.Switches {
		if slices.Contains(entry.Switches, input.Switch) {
			return onIf((entry.Position == schema.Normal) == (input.Kind == schema.NormalInput))
		}
	}
	return either
}

// overlapsKnownAt returns the signal that ends a state's authority. It is nil where the profile has one telegram stand
// for all of that signal's overlaps: fixing them at 0 would leave the LEU with no row while one is locked.
func (t *table) overlapsKnownAt(s schema.State) *schema.Signal {
	switch {
	case t.balise.Kind == schema.Infill && !t.profile.InfillOverlap:
		return nil
	case s.Kind == schema.Red && t.profile.RedThroughOverlap:
		return t.balise.Signal
	case s.NextRoute != nil && t.profile.AnnouncedOverlap:
		return s.NextRoute.To
	case s.Kind == schema.Proceed && s.NextRoute == nil:
		return s.Route.To
	}
	return nil
}
