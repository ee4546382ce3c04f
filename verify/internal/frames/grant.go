package frames

import (
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/schema"
)

// grant is the authority that a train last had from the ZC that it obeys. It is empty if that was not sound.
type grant struct {
	at           time.Duration
	path         path
	end, overlap schema.Cm // overlap is -1 without one
	switches     []frame.Switch
	listings     []listing // for each of switches
	restrictions []restricted

	spare []listing
}

// listing is how long a switch has been listed as it is.
type listing struct {
	since  time.Duration
	thrown bool // it was listed the other way just before
}

// restricted is one section's part of a temporary restriction, by offsets.
type restricted struct {
	*section
	from, to schema.Cm
	speed    schema.Kmh
}

// settling is how long a train may take to act on a new authority.
const settling = 2 * time.Second

func (g *grant) withdraw() {
	g.path, g.switches, g.listings, g.restrictions = g.path[:0], g.switches[:0], g.listings[:0], g.restrictions[:0]
}

func (g *grant) renew(p *authorityPath, switches []frame.Switch, now time.Duration) {
	listings := g.spare[:0]
	for _, s := range switches {
		l := listing{since: now}
		for i, old := range g.switches {
			if old == s && now-g.at <= recent {
				l = g.listings[i]
			} else if old.ID == s.ID {
				l.thrown = true
			}
		}
		listings = append(listings, l)
	}
	g.listings, g.spare = listings, g.listings
	g.at, g.end, g.overlap = now, p.end, p.overlap
	g.path, g.switches, g.restrictions = append(g.path[:0], p.path...), append(g.switches[:0], switches...), append(g.restrictions[:0], p.restrictions...)
}

// sets reports whether the train may take a switch to lie so, and whether it surely knows how the switch lies.
func (g *grant) sets(p *points, lie frame.Lie, now time.Duration) (may, sure bool) {
	if lie == unlisted {
		return true, true // there is no switch
	}
	for i, s := range g.switches {
		if s.ID == p.ID && now-g.at <= recent {
			settled := now-g.listings[i].since >= settling
			return s.Position == lie || !settled && g.listings[i].thrown, settled
		}
	}
	return true, false
}
