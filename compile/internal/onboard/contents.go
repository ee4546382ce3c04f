package onboard

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// sectionContents is everything that the map lists in one section's record. Lists run up the section.
type sectionContents struct {
	*schema.Section
	isReverseLeg bool
	bufferStops  []*schema.BufferStop
	balises      []*schema.Balise
	platforms    []*schema.Platform
	stopPoints   []*schema.StopPoint
	airShafts    []*schema.AirShaft
	floodGates   []*schema.FloodGate
	speeds       []*schema.SpeedLimit
	gradients    []*schema.Gradient
	curves       []*schema.Curve
	tunnels      []*schema.Zone
	neutralZones []*schema.Zone

	balloonRows     []*schema.Gradient // the rows of gradients that have no length
	balloonGradient *schema.Gradient   // the gradient of no length that the record begins with, if any
}

// contentsOfSections sorts a line's rows onto its sections, leaving out those with errors.
// The model already has the unnamed rows in order of place.
func contentsOfSections(line *schema.Line) []*sectionContents {
	all, on := make([]*sectionContents, len(line.Sections)), make(map[*schema.Section]*sectionContents, len(line.Sections))
	for i, s := range line.Sections {
		all[i] = &sectionContents{Section: s}
		on[s] = all[i]
	}
	for _, sw := range line.Switches {
		if !sw.Broken() {
			on[sw.Reverse].isReverseLeg = true
		}
	}
	for _, b := range line.BufferStops {
		if !b.Broken() {
			on[b.Section].bufferStops = append(on[b.Section].bufferStops, b)
		}
	}
	for _, b := range line.Balises {
		if !b.Broken() {
			on[b.Section].balises = append(on[b.Section].balises, b)
		}
	}
	for _, p := range line.Platforms {
		on[p.Section].platforms = append(on[p.Section].platforms, p)
	}
	for _, p := range line.StopPoints {
		on[p.Section].stopPoints = append(on[p.Section].stopPoints, p)
	}
	for _, a := range line.AirShafts {
		on[a.Section].airShafts = append(on[a.Section].airShafts, a)
	}
	for _, g := range line.FloodGates {
		on[g.Section].floodGates = append(on[g.Section].floodGates, g)
	}
	for _, s := range line.SpeedLimits {
		on[s.Section].speeds = append(on[s.Section].speeds, s)
	}
	for _, g := range line.Gradients {
		if s := on[g.Section]; g.From == g.To {
			s.balloonRows = append(s.balloonRows, g)
		} else {
			s.gradients = append(s.gradients, g)
		}
	}
	for _, c := range line.Curves {
		on[c.Section].curves = append(on[c.Section].curves, c)
	}
	for _, z := range line.Tunnels {
		on[z.Section].tunnels = append(on[z.Section].tunnels, z)
	}
	for _, z := range line.NeutralZones {
		on[z.Section].neutralZones = append(on[z.Section].neutralZones, z)
	}
	for _, s := range all {
		slices.SortStableFunc(s.balises, func(a, b *schema.Balise) int {
			return cmp.Or(cmp.Compare(a.Offset, b.Offset), cmp.Compare(baliseOrder(a), baliseOrder(b)))
		})
		if atBalloonBoundary(s.Section, schema.Down) {
			s.balloonGradient = s.gradientFacing(on[s.Down])
		}
	}
	return all
}

// stopsGoing returns the stop points for one direction, the farthest first.
func (s *sectionContents) stopsGoing(direction schema.Direction) (stops, references []*schema.StopPoint) {
	for _, p := range s.stopPoints {
		switch {
		case p.Direction != direction:
		case p.Kind == "reference":
			references = append(references, p)
		default:
			stops = append(stops, p)
		}
	}
	if direction == schema.Up {
		slices.Reverse(stops)
		slices.Reverse(references)
	}
	return stops, references
}

// ExternalID is the id of the other line's section at one end, or 0.
func ExternalID(s *schema.Section, end schema.Direction) uint32 {
	return upOrDown(end, s.UpExternalID, s.DownExternalID)
}

// ExternalKey is the column that holds ExternalID.
func ExternalKey(end schema.Direction) string { return string(end) + "_external_id" }

var bothDirections = [...]schema.Direction{schema.Up, schema.Down}
