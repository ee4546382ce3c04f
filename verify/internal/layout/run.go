package layout

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Run is the path of a train that knows the layout and one telegram, and
// nothing of the interlocking table.
type Run struct {
	Path
	Stands schema.Cm // where it comes to rest
	Halted text.Text // why, if that is short of D_DIS

	origin *Origin
	common *telegram.Common
}

// Drive runs from the primary balise for D_DIS, setting facing switches from the switch list.
func (o *Origin) Drive(common *telegram.Common) *Run {
	first := o.approach.Steps[0]
	r := &Run{Path: StartPath(first.Heading, first.OffsetAt(0)), origin: o, common: common}
	distance := schema.Cm(common.Distance)
	unused := common.Switches
	for r.Last().Exit() < distance && r.buffer == nil {
		facing := r.Last().Ahead().Facing
		position := cmp.Or(positionListed(unused, facing), positionListed(common.Switches, facing))
		if r.Halted = r.obstacle(o.layout, position); !r.Halted.IsZero() {
			break
		}
		passed := len(r.switches)
		r.Advance(position)
		for _, s := range r.switches[passed:] {
			if len(unused) > 0 && unused[0] == s.Listed() {
				unused = unused[1:]
			}
		}
	}
	if r.buffer == nil && r.Last().Exit() == distance {
		r.buffer, r.bufferAt = r.Last().stopJustBeyond(), distance
	}
	r.Stands = r.cut(min(distance, r.Last().Exit()))
	if r.buffer != nil && r.Stands < distance {
		r.Halted = text.Format("it meets buffer stop %s", "遇到车挡 %s", r.buffer.Name)
	}
	return r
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

// AllowedBy asks the interlocking table about the run: did the train keep to what a setting holds, does
// it stand where that setting's authority ends, and did the telegram list the switches met from firstListed on?
func (r *Run) AllowedBy(s Setting, firstListed schema.Cm) bool {
	listed := slices.EqualFunc(r.Between(firstListed, r.Stands), r.common.Switches,
		func(passed PassedSwitch, entry telegram.Switch) bool { return passed.Listed() == entry })
	if !listed || !r.Halted.IsZero() {
		return false
	}
	at, ok := r.cut(r.origin.RouteStart), true
	if s.Route != nil {
		at, ok = r.keptTo(s.Route, at, r.common.Aspect)
	}
	if s.Onward != nil && ok {
		at, ok = r.keptTo(s.Onward, at, r.common.AspectPre)
	}
	if !ok || at > r.Stands {
		return false
	}
	if s.Overlap == nil {
		return r.Stands == at && r.common.OverlapDistance == 0
	}
	return schema.Cm(r.common.OverlapDistance) == at &&
		r.unlocked(at, r.Stands, &s.Overlap.Locking, s.lastRow()).IsZero() && r.endsOverlap(s, at)
}

// AtBufferStop reports whether the train stands at one.
func (r *Run) AtBufferStop() bool { return r.buffer != nil && r.Stands == r.bufferAt }

// keptTo reports whether the train ran the whole of a route from a distance
// on, or to a buffer stop in it, under the right aspect. It returns where that ended.
func (r *Run) keptTo(route *schema.Route, from schema.Cm, aspect telegram.Aspect) (schema.Cm, bool) {
	end, whole := r.endOf(route, from)
	if !whole && !r.AtBufferStop() {
		return end, false
	}
	yellow, facing := yellowNumber(r.Between(from, end))
	shown := aspect.Yellow()
	if !whole {
		shown &= 1<<facing - 1 // the train cannot speak for switches beyond the buffer stop
	}
	return end, aspect.Proceed() && shown == yellow && r.unlocked(from, end, &route.Locking, nil).IsZero()
}

// endOf looks back over the run for the detection boundary that ends a route.
// If the train did not get there, it returns where it stands.
func (r *Run) endOf(route *schema.Route, from schema.Cm) (schema.Cm, bool) {
	ending := false
	for i, s := range r.Steps {
		ending = ending || inLastPart(r.origin.layout, r.Steps[:i+1], route, from)
		if ending && s.Exit() <= r.Stands && s.LeavesDetection(PositionIn(&route.Locking, s.Ahead().Facing)) {
			return s.Exit(), true
		}
	}
	return r.Stands, false
}

// endsOverlap reports whether the train stands at the end of an overlap that starts at a distance.
func (r *Run) endsOverlap(s Setting, from schema.Cm) bool {
	if length := s.Overlap.Length; length > 0 {
		return r.Stands == from+length || (r.AtBufferStop() && r.Stands < from+length)
	}
	here := r.Last()
	position := positionInEither(&s.Overlap.Locking, s.lastRow(), here.Ahead().Facing)
	return r.AtBufferStop() || (r.Stands == here.Exit() && !here.leadsInto(s.Overlap.Sections, position))
}

// Limits divides the run into the parts of an authority. The routes serve only
// to name those: the onward route starts where the train finishes one of them.
func (r *Run) Limits(routes []*schema.Route) Limits {
	l := Limits{RouteStart: r.origin.RouteStart, RouteEnd: r.Stands, End: r.Stands, OverlapStart: schema.Cm(r.common.OverlapDistance)}
	// At red, an overlap that starts at the balise itself has no other sign.
	l.HasOverlap = l.OverlapStart > 0 || (r.common.Aspect == telegram.Red && l.RouteStart == 0 && l.End > 0)
	if r.common.AspectPre.Proceed() {
		for _, route := range routes {
			if end, whole := r.endOf(route, l.RouteStart); whole {
				l.RouteEnd = end
				break
			}
		}
	}
	return l
}

// Outcome tells in a sentence where the telegram takes a train.
func (r *Run) Outcome() text.Text {
	place := PlaceText(r.PlaceAt(r.Stands))
	if r.Halted.IsZero() {
		return text.Format("Driven as sent, the authority ends at %s.", "按该报文走行，移动授权终点在 %s。", place)
	}
	return text.Format("Driven as sent, a train gets only as far as %s: %s.", "按该报文走行，列车只能到达 %s：%s。", place, r.Halted)
}
