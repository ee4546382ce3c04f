package schema

import "slices"

// heading is a train in a section, running toward one end.
type heading struct {
	section   *Section
	direction Direction
}

// left is how far the end ahead is from an offset.
func (h heading) left(offset Cm) Cm { return apart(h.section.offsetOf(h.direction), offset) }

// follow runs from a signal through the detection sections of a row, with the switches as the row has them.
// It returns the part of the run that is in them, and whether that is all of them. It only serves to fill in and to explain:
// no distance comes from it, and the compiler and the verifier each trace the row again.
func (r *resolver) follow(from *Signal, l Locking) (run []heading, whole bool) {
	lies := map[*Switch]Position{}
	for _, entry := range l.Switches {
		for _, sw := range entry.Switches {
			lies[sw] = entry.Position
		}
	}
	entered := map[*Detection]bool{}
	at := heading{from.Section, from.Direction}
	for seen := map[*Section]bool{}; at.section != nil && !seen[at.section]; at = r.step(at, lies) {
		seen[at.section] = true
		switch detection := at.section.Detection; {
		case len(run) == 0 && detection == from.Section.Detection:
		case !slices.Contains(l.Sections, detection):
			return run, len(entered) == len(l.Sections)
		default:
			run, entered[detection] = append(run, at), true
		}
	}
	return run, len(entered) == len(l.Sections)
}

// step goes on into the next section. It gives none where the track ends, or a switch lies against the train.
func (r *resolver) step(at heading, lies map[*Switch]Position) heading {
	next, named := at.section.Link(at.direction), at.section
	if sw := r.switchAt(at.section, at.direction); sw != nil && lies[sw] == Reverse {
		next = sw.Reverse
	} else if i := slices.IndexFunc(r.toes[next], func(sw *Switch) bool { return sw.Normal == named || sw.Reverse == named }); i >= 0 {
		sw := r.toes[next][i]
		if lies[sw] != "" && (lies[sw] == Reverse) != (sw.Reverse == named) {
			return heading{}
		}
		named = sw.Normal // which the toe names
	}
	if next != nil && next.Link(at.direction.Opposite()) != named && next.Link(at.direction) == named {
		return heading{next, at.direction.Opposite()}
	}
	return heading{next, at.direction}
}
