package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// trip is the run of a train that knows the layout and one telegram, and
// nothing of the interlocking table.
type trip struct {
	trail
	origin *origin
	common *telegram.Common
	stands schema.Cm // where it comes to rest
	halted text.Text // why, if that is short of D_DIS
}

// drive runs from the primary balise for D_DIS, setting facing switches from the switch list.
func (o *origin) drive(common *telegram.Common) *trip {
	first := o.approach.steps[0]
	t := &trip{trail: startTrail(first.heading, first.offsetAt(0)), origin: o, common: common}
	distance := schema.Cm(common.Distance)
	unused := common.Switches
	for t.last().exit() < distance && t.buffer == nil {
		facing := t.last().ahead().facing
		position := cmp.Or(positionListed(unused, facing), positionListed(common.Switches, facing))
		if t.halted = t.obstacle(o.yard, position); !t.halted.IsZero() {
			break
		}
		passed := len(t.switches)
		t.advance(position)
		for _, s := range t.switches[passed:] {
			if len(unused) > 0 && unused[0] == entryFor(s) {
				unused = unused[1:]
			}
		}
	}
	if t.buffer == nil && t.last().exit() == distance {
		t.buffer, t.bufferAt = t.last().stopJustBeyond(), distance
	}
	t.stands = t.cut(min(distance, t.last().exit()))
	if t.buffer != nil && t.stands < distance {
		t.halted = text.Format("it meets buffer stop %s", "遇到车挡 %s", t.buffer.Name)
	}
	return t
}

func positionListed(list []telegram.Switch, s *schema.Switch) schema.Position {
	for _, entry := range list {
		if s != nil && entry.ID == s.TelegramID && entry.State.Valid() {
			if entry.State == telegram.Reverse {
				return schema.Reverse
			}
			return schema.Normal
		}
	}
	return ""
}

func entryFor(s SetSwitch) telegram.Switch {
	if s.Position == schema.Reverse {
		return telegram.Switch{ID: s.Switch.TelegramID, State: telegram.Reverse}
	}
	return telegram.Switch{ID: s.Switch.TelegramID, State: telegram.Normal}
}

// allowedBy asks the interlocking table about the trip: did the train keep to
// what a setting holds, does it stand where that setting's authority ends, and
// did the telegram describe what it met on the way?
func (t *trip) allowedBy(s setting, c conventions) bool {
	listed := slices.EqualFunc(t.between(c.firstListed(t.origin), t.stands), t.common.Switches,
		func(passed SetSwitch, entry telegram.Switch) bool { return entryFor(passed) == entry })
	if !listed || !t.halted.IsZero() {
		return false
	}
	at, ok := t.cut(t.origin.start), true
	if s.route != nil {
		at, ok = t.keptTo(s.route, at, t.common.Aspect)
	}
	if s.onward != nil && ok {
		at, ok = t.keptTo(s.onward, at, t.common.AspectPre)
	}
	if !ok || at > t.stands {
		return false
	}
	if s.overlap == nil {
		return t.stands == at && t.common.OverlapDistance == 0
	}
	return schema.Cm(t.common.OverlapDistance) == at &&
		t.strays(at, t.stands, &s.overlap.Locking, s.lastRow()).IsZero() && t.endsOverlap(s, at)
}

func (t *trip) atBuffer() bool { return t.buffer != nil && t.stands == t.bufferAt }

// keptTo reports whether the train ran the whole of a route from a distance
// on, or to a buffer stop in it, under the right aspect. It returns where that ended.
func (t *trip) keptTo(route *schema.Route, from schema.Cm, aspect telegram.Aspect) (schema.Cm, bool) {
	end, whole := t.endOf(route, from)
	if !whole && !t.atBuffer() {
		return end, false
	}
	yellow, facing := yellowNumber(t.between(from, end))
	shown := aspect.Yellow()
	if !whole {
		shown &= 1<<facing - 1 // the train cannot speak for switches beyond the buffer stop
	}
	return end, aspect.Proceed() && shown == yellow && t.strays(from, end, &route.Locking, nil).IsZero()
}

// endOf looks back over the trip for the first detection boundary at or beyond
// a route's exit signal. If the train did not get there, it returns where it stands.
func (t *trip) endOf(route *schema.Route, from schema.Cm) (schema.Cm, bool) {
	signal := t.origin.yard.headingOf(route.To)
	passed := false
	for _, s := range t.steps {
		passed = passed || (s.entry >= from && s.heading == signal)
		if passed && s.exit() <= t.stands && s.leavesDetection(positionIn(&route.Locking, s.ahead().facing)) {
			return s.exit(), true
		}
	}
	return t.stands, false
}

// endsOverlap reports whether the train stands at the end of an overlap that starts at a distance.
func (t *trip) endsOverlap(s setting, from schema.Cm) bool {
	if length := s.overlap.Length; length > 0 {
		return t.stands == from+length || (t.atBuffer() && t.stands < from+length)
	}
	here := t.last()
	facing := here.ahead().facing
	position := cmp.Or(positionIn(&s.overlap.Locking, facing), positionIn(s.lastRow(), facing))
	return t.atBuffer() || (t.stands == here.exit() && !here.leadsInto(s.overlap.Sections, position))
}

// draw lays the trip out. The routes serve only to name its parts: the onward
// route starts where the train finishes one of them.
func (t *trip) draw(routes []*schema.Route) *Drive {
	m := marks{start: t.origin.start, routeEnd: t.stands, end: t.stands, overlap: schema.Cm(t.common.OverlapDistance)}
	// At red, an overlap that starts at the balise itself has no other sign.
	m.hasOverlap = m.overlap > 0 || (t.common.Aspect == telegram.Red && m.start == 0 && m.end > 0)
	if t.common.AspectPre.Proceed() {
		for _, route := range routes {
			if end, whole := t.endOf(route, m.start); whole {
				m.routeEnd = end
				break
			}
		}
	}
	return t.trail.draw(m)
}

// outcome tells in a sentence where the telegram takes a train.
func (t *trip) outcome() text.Text {
	place := placeText(t.placeAt(t.stands))
	if t.halted.IsZero() {
		return text.Format("Driven as sent, the authority ends at %s.", "按该报文走行，移动授权终点在 %s。", place)
	}
	return text.Format("Driven as sent, a train gets only as far as %s: %s.", "按该报文走行，列车只能到达 %s：%s。", place, t.halted)
}

func placeText(p schema.Place) string { return p.Section.Name + " + " + p.Offset.String() }
