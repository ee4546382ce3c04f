package plancheck

import (
	"slices"

	"cbtcdata/schema"
)

// positions returns where a chainage may lie on a scale that runs on through a track's breaks: nowhere in
// a short chain, and at two points in a long one, unless its prefix or its metres past 1000 tell which.
func positions(breaks []schema.PlanBreak, c schema.Chainage) []schema.Cm {
	var all, samePrefix []schema.Cm
	var gained schema.Cm
	for i := 0; i <= len(breaks); i++ {
		within, prefix := true, c.Prefix
		if i > 0 {
			gained += breaks[i-1].Back.Value - breaks[i-1].Ahead.Value
			within, prefix = c.Value >= breaks[i-1].Ahead.Value, breaks[i-1].Ahead.Prefix
		}
		if i < len(breaks) {
			within, prefix = within && c.Value <= breaks[i].Back.Value, breaks[i].Back.Prefix
		}
		if within {
			if all = append(all, c.Value+gained); prefix == c.Prefix {
				samePrefix = append(samePrefix, c.Value+gained)
			}
		}
	}
	if len(samePrefix) > 0 {
		all = samePrefix
	}
	if c.Overlong {
		return all[:min(1, len(all))]
	}
	return slices.Compact(all)
}

// scale turns a track's chainages into distances from its down end.
type scale struct {
	track      *schema.PlanTrack
	start, end schema.Cm // as positions
}

// scalesOf returns one scale, or more where an end of the track lies in a long chain.
func scalesOf(track *schema.PlanTrack) (scales []scale) {
	for _, start := range positions(track.Breaks, track.Start) {
		for _, end := range positions(track.Breaks, track.End) {
			if start != end {
				scales = append(scales, scale{track, start, end})
			}
		}
	}
	return scales
}

func (s scale) span() schema.Cm { return max(s.end-s.start, s.start-s.end) }

func (s scale) length() schema.Cm {
	if s.track.Length != 0 {
		return s.track.Length
	}
	return s.span()
}

// distances returns each reading of a chainage that lies on the track.
func (s scale) distances(c schema.Chainage) (found []schema.Cm) {
	for _, position := range positions(s.track.Breaks, c) {
		along := position - s.start
		if s.end < s.start {
			along = -along
		}
		if along >= 0 && along <= s.span() {
			found = append(found, (2*along*s.length()+s.span())/(2*s.span()))
		}
	}
	return found
}
