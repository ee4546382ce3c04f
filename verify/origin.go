package verify

import (
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// origin is where all of a signal's authorities begin: its primary balise, and
// the track from there to the start of its routes.
type origin struct {
	yard     yard
	signal   *schema.Signal
	approach trail
	start    schema.Cm
}

// newOrigin returns nil, and why, when no train can run from the balise to its signal's routes.
func newOrigin(y yard, primary *schema.Balise) (*origin, text.Text) {
	if primary == nil {
		return nil, text.New("its signal has no primary balise", "其信号机没有主应答器")
	}
	o := &origin{yard: y, signal: primary.Signal}
	if !o.findSignal(primary.Place) {
		return nil, text.Format("no train runs from %s to %s without meeting a facing switch", "从 %s 出发，不经过对向道岔无法到达 %s",
			primary.Name, o.signal.Name)
	}
	start, ok := o.approach.runToBoundary(y, nil)
	if !ok && o.approach.buffer == nil {
		return nil, text.Format("the routes from %s have no one starting point", "%s 的各条进路没有唯一的起点", o.signal.Name)
	}
	o.start = start
	return o, text.Text{}
}

// findSignal settles which way trains pass the balise, for it has no direction
// of its own. Two set out, back to back, and the first to face the signal wins.
func (o *origin) findSignal(balise schema.Place) bool {
	target := o.yard.headingOf(o.signal)
	if target.rails == nil || o.yard[balise.Section] == nil {
		return false
	}
	if atSignal(target, o.signal.Offset, balise) {
		balise = o.signal.Place
	}
	first := heading{o.yard[balise.Section], target.up}
	trains := []trail{startTrail(first, balise.Offset), startTrail(first.turned(), balise.Offset)}
	for len(trains) > 0 {
		i := 0
		if len(trains) == 2 && trains[1].last().entry < trains[0].last().entry {
			i = 1
		}
		t := &trains[i]
		here := t.last()
		if here.heading == target && here.distanceTo(o.signal.Offset) >= 0 {
			o.approach = *t
			return true
		}
		if here.ahead().facing != nil || len(t.steps) > 2*len(o.yard) || !t.advance("") {
			trains = append(trains[:i], trains[i+1:]...)
		}
	}
	return false
}

// atSignal reports whether a place is the signal's own point, typed as the start of the next section.
func atSignal(signal heading, offset schema.Cm, place schema.Place) bool {
	if signal.along(offset) != signal.Length {
		return false
	}
	for _, next := range [...]heading{signal.ahead().next, signal.ahead().reverse} {
		if next.rails != nil && next.Section == place.Section && next.along(place.Offset) == 0 {
			return true
		}
	}
	return false
}

// runToBoundary takes a train that is in a signal's section on to the first
// detection boundary at or beyond the signal. The row, if any, sets facing switches.
func (t *trail) runToBoundary(y yard, row *schema.Locking) (schema.Cm, bool) {
	for len(t.steps) < y.maxSteps() {
		here := t.last()
		position := positionIn(row, here.ahead().facing)
		if here.leavesDetection(position) {
			return here.exit(), true
		}
		if here.ahead().facing != nil && position == "" {
			break
		}
		t.advance(position)
	}
	return t.last().exit(), false
}

// positionIn returns the position in which a row lists a switch, or "".
func positionIn(row *schema.Locking, s *schema.Switch) schema.Position {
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
