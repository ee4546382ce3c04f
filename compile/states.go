package compile

import (
	"iter"
	"slices"

	"cbtcdata/schema"
)

// signalStates yields a switchable balise's red and proceed states. Routes and overlaps are sorted by name,
// and none comes first, so the order is already that of M_MCOUNT.
func (c *checker) signalStates(b *schema.Balise) iter.Seq[schema.State] {
	withOverlaps := b.Kind == schema.Primary || c.line.Profile.InfillOverlap
	return func(yield func(schema.State) bool) {
		if !yield(schema.State{Balise: b, Kind: schema.Red}) {
			return
		}
		if withOverlaps && c.line.Profile.RedThroughOverlap {
			for _, overlap := range c.overlapsOf[b.Signal] {
				if c.overlapPaths[overlap] != nil && !yield(schema.State{Balise: b, Kind: schema.Red, Overlap: overlap}) {
					return
				}
			}
		}
		for _, route := range c.itcRoutes(b.Signal) {
			for _, state := range c.routeStates(b, route, withOverlaps) {
				if !yield(state) {
					return
				}
			}
		}
	}
}

func (c *checker) routeStates(b *schema.Balise, route *schema.Route, withOverlaps bool) []schema.State {
	var states []schema.State
	for _, overlap := range overlapChoices(route, withOverlaps) {
		states = append(states, schema.State{Balise: b, Kind: schema.Proceed, Route: route, Overlap: overlap})
	}
	if !b.Announces || b.AnnouncedSignals != nil && !slices.Contains(b.AnnouncedSignals, route.To) {
		return states
	}
	for _, next := range c.itcRoutes(route.To) {
		if !compatible(route.Locking, next.Locking) {
			continue
		}
		for _, overlap := range overlapChoices(next, c.line.Profile.AnnouncedOverlap) {
			if overlap == nil || compatible(route.Locking, overlap.Locking) {
				states = append(states, schema.State{Balise: b, Kind: schema.Proceed, Route: route, NextRoute: next, Overlap: overlap})
			}
		}
	}
	return states
}

func (c *checker) itcRoutes(from *schema.Signal) []*schema.Route {
	var routes []*schema.Route
	for _, route := range c.routesFrom[from] {
		if route.ITC && c.soundRoutes[route] {
			routes = append(routes, route)
		}
	}
	return routes
}

// overlapChoices lists the overlaps that a route may be set with; nil is none.
func overlapChoices(route *schema.Route, withOverlaps bool) []*schema.Overlap {
	if !withOverlaps {
		return []*schema.Overlap{nil}
	}
	if route.WithoutOverlap {
		return append([]*schema.Overlap{nil}, route.Overlaps...)
	}
	return route.Overlaps
}
