package layout

import (
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Origin is where authorities begin: a primary balise, and the track from there to the start of its signal's routes.
type Origin struct {
	Balise     *schema.Balise
	Signal     *schema.Signal
	RouteStart schema.Cm

	layout   Layout
	approach Path
}

// Origin returns nil, and why, when no train can run from the balise to the signal's routes.
func (l Layout) Origin(primary *schema.Balise, signal *schema.Signal) (*Origin, text.Text) {
	o := &Origin{layout: l, Balise: primary, Signal: signal}
	if !o.findSignal(primary.Place) {
		return nil, text.Format("no train runs from %s to %s without meeting a facing switch", "从 %s 出发，不经过对向道岔无法到达 %s",
			primary.Name, signal.Name)
	}
	start, ok := o.approach.runToBoundary(l, nil)
	if !ok && o.approach.buffer == nil {
		return nil, text.Format("the routes from %s have no one starting point", "%s 的各条进路没有唯一的起点", signal.Name)
	}
	o.RouteStart = start
	return o, text.Text{}
}

// findSignal settles which way trains pass the balise, for it has no direction
// of its own. Two set out, back to back, and the first to face the signal wins.
func (o *Origin) findSignal(balise schema.Place) bool {
	target := o.layout.HeadingOf(o.Signal)
	if !target.OnTrack() || o.layout[balise.Section] == nil {
		return false
	}
	if atSignal(target, o.Signal.Offset, balise) {
		balise = o.Signal.Place
	}
	first := o.layout.Heading(balise.Section, target.Upward)
	trains := []Path{StartPath(first, balise.Offset), StartPath(first.Turned(), balise.Offset)}
	for len(trains) > 0 {
		i := 0
		if len(trains) == 2 && trains[1].Last().Entry < trains[0].Last().Entry {
			i = 1
		}
		train := &trains[i]
		here := train.Last()
		if here.Heading == target && here.DistanceTo(o.Signal.Offset) >= 0 {
			o.approach = *train
			return true
		}
		if here.Ahead().Facing != nil || len(train.Steps) > 2*len(o.layout) || !train.Advance("") {
			trains = append(trains[:i], trains[i+1:]...)
		}
	}
	return false
}

// atSignal reports whether a place is the signal's own point, typed as the start of the next section.
func atSignal(signal Heading, offset schema.Cm, place schema.Place) bool {
	if signal.Along(offset) != signal.Length {
		return false
	}
	for _, next := range [...]Heading{signal.Ahead().Next, signal.Ahead().Reverse} {
		if next.OnTrack() && next.Section == place.Section && next.Along(place.Offset) == 0 {
			return true
		}
	}
	return false
}

// AtBoundaryInRearOfMast reports whether a signal's place is where a train that backs away
// from its mast first leaves the detection section (T/CAMET 04010.3 5.6.2).
func (l Layout) AtBoundaryInRearOfMast(signal *schema.Signal) bool {
	at := l.HeadingOf(signal)
	if !at.OnTrack() || l[signal.Mast.Section] == nil || at.Along(signal.Offset) != at.Length || !at.LeavesDetection("") {
		return false
	}
	if signal.Mast == signal.Place {
		return signal.MastBeyond == 0
	}
	for _, h := range l[signal.Mast.Section].headings() {
		back := StartPath(h, signal.Mast.Offset)
		if distance, ok := back.runToBoundary(l, nil); ok && distance == signal.MastBeyond && back.Last().Ahead().Next == at.Turned() {
			return true
		}
	}
	return false
}

// runToBoundary takes a train that is in a signal's section on to the first
// detection boundary at or beyond the signal. The row, if any, sets facing switches.
func (p *Path) runToBoundary(l Layout, row *schema.Locking) (schema.Cm, bool) {
	for len(p.Steps) < l.maxSteps() {
		here := p.Last()
		position := PositionIn(row, here.Ahead().Facing)
		if here.LeavesDetection(position) {
			return here.Exit(), true
		}
		if here.Ahead().Facing != nil && position == "" {
			break
		}
		p.Advance(position)
	}
	return p.Last().Exit(), false
}

// PositionIn returns the position in which a row lists a switch, or "".
func PositionIn(row *schema.Locking, s *schema.Switch) schema.Position {
	if row == nil || s == nil {
		return ""
	}
	for _, entry := range row.Switches {
		for _, member := range entry.Switches {
			if member == s {
				return entry.Position
			}
		}
	}
	return ""
}

func positionInEither(row, inRear *schema.Locking, s *schema.Switch) schema.Position {
	if position := PositionIn(row, s); position != "" {
		return position
	}
	return PositionIn(inRear, s)
}
