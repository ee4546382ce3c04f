package frames

import (
	"slices"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// place is a train's envelope laid out on the track. Distances count from min_rear.
type place struct {
	sound                       bool
	at                          time.Duration
	path                        path
	maxRear, minFront, maxFront schema.Cm
	speed                       int // cm/s; 0 if it is illegal
	period                      time.Duration
}

func (p *place) fits(length schema.Cm) bool {
	return length == 0 || p.minFront-p.maxRear <= length && length <= p.maxFront
}

const (
	longestTrain    = 500 * schema.Metre
	usualMargin     = 100 * schema.Metre // of an envelope over its train
	longestEnvelope = 2000 * schema.Metre
)

// report is what position and train messages have in common.
type report struct {
	direction frame.Direction
	envelope  *frame.Envelope
	length    schema.Cm // 0 if it is not known
	speed     uint16
	stopped   frame.Standstill
	elsewhere bool // it says that the train is on another line
}

// locate lays a report's envelope out in c.reported, and reports whether it is sound.
func (c *checker) locate(r *report) bool {
	e, p, t := r.envelope, &c.reported, c.train
	p.sound, p.at, p.period = false, c.now, time.Duration(c.frame.PeriodMs)*time.Millisecond
	if p.speed = int(r.speed); c.illegal("speed_cms") {
		p.speed = 0
	}
	var spots [4]spot
	found, anyUnknown := 0, false
	for i, given := range [...]frame.Place{e.MinRear, e.MaxRear, e.MinFront, e.MaxFront} {
		at, unknown := c.spotOf(given)
		if spots[i], anyUnknown = at, anyUnknown || unknown; at.section != nil {
			found++
		}
	}
	if anyUnknown {
		c.judgeUnknownEnvelope(r, &spots)
	}
	if e.MaxFront.Given() {
		c.trackFront(e.MaxFront.Section)
	}
	if found < len(spots) || r.direction != frame.Up && r.direction != frame.Down {
		return false
	}
	t.abroad = false
	rear := spots[0].operating(r.direction)
	near := r.length + usualMargin
	if r.length == 0 {
		near = longestTrain
	}
	// Two ways round may differ in length, so one that fits the train is looked for first.
	if !c.layOut(rear, &spots, near, r.length) && !c.layOut(rear, &spots, longestEnvelope, 0) {
		c.noteEnvelope(rear, &spots)
		return false
	}
	p.sound, c.link.envelope = true, spell{}
	return true
}

func (c *checker) judgeUnknownEnvelope(r *report, spots *[4]spot) {
	e, t := r.envelope, c.train
	places := [...]frame.Place{e.MinRear, e.MaxRear, e.MinFront, e.MaxFront}
	reach := r.length + usualMargin/2
	if r.length == 0 {
		reach = longestTrain / 2
	}
	abroad := t.abroad || r.elsewhere || c.link.isExternal() || slices.ContainsFunc(places[:], func(p frame.Place) bool { return c.foreign[p.Section] })
	if rear, front := spots[0], spots[3]; rear.section != nil {
		abroad = abroad || c.leavesLine(startAt(rear.operating(r.direction), rear.offset), reach)
	} else if front.section != nil {
		abroad = abroad || c.leavesLine(startAt(front.operating(r.direction).back, front.offset), reach)
	}
	for _, p := range places {
		if p.Given() && c.sectionByID[p.Section] == nil {
			c.judgeUnknown(p.Section, abroad)
		}
	}
	if t.abroad = abroad; abroad {
		c.elsewhere++
	}
}

// layOut looks for a way from the first spot through the others in order.
func (c *checker) layOut(rear *way, spots *[4]spot, within, length schema.Cm) bool {
	w := envelopeWalk{place: &c.reported, spots: spots, listed: c.train.grant.switches, within: within, length: length}
	w.path = w.path[:0]
	return w.from(startAt(rear, spots[0].offset), 1, [4]schema.Cm{})
}

type envelopeWalk struct {
	*place
	spots          *[4]spot
	listed         []frame.Switch
	within, length schema.Cm
	steps          int
}

// from goes on into a passage, with so many spots met at these distances.
func (w *envelopeWalk) from(s passage, met int, at [4]schema.Cm) bool {
	if w.steps++; s.entry > w.within || w.steps > maxSteps {
		return false
	}
	for ; met < len(at); met++ {
		distance, ok := s.find(w.spots[met])
		if !ok || distance < at[met-1] {
			break
		}
		at[met] = distance
	}
	w.path = append(w.path, s)
	if met == len(at) {
		if w.maxRear, w.minFront, w.maxFront = at[1], at[2], at[3]; w.fits(w.length) {
			return true
		}
	} else {
		for _, next := range s.onwardAs(w.listed) {
			// A train cannot meet its own tail, as it would round a balloon loop.
			if next != nil && next.section != w.path[0].section && w.from(passage{next, s.exit()}, met, at) {
				return true
			}
		}
	}
	w.path = w.path[:len(w.path)-1]
	return false
}

func (c *checker) noteEnvelope(rear *way, spots *[4]spot) {
	if c.layOut(rear.back, spots, longestEnvelope, 0) {
		seen, isNew := c.count(rule.FrameEnvelope, "direction", 0, 0)
		if isNew {
			pointAt(seen, rear.Row, "operating_reversed")
			seen.Message = text.Format("%s has min_rear at %s and max_front at %s, which is against the direction that it gives. Check operating_reversed there.",
				"%s中，最小安全后端在 %s，最大安全前端在 %s，与其报告的运行方向相反。请核对该处区段的 operating_reversed。", c.messageName(), spots[0], spots[3])
		}
		relate(seen, rear.At("operating_reversed"))
		return
	}
	what, at := "order", spot{}
	for _, s := range spots[1:] {
		on := func(w *way) bool { return w.section == s.section }
		if !c.leadsTo(passage{way: rear}, longestEnvelope, on) && !c.leadsTo(passage{way: rear.back}, longestEnvelope, on) {
			what, at = "apart", s
			break
		}
	}
	var id uint32
	if at.section != nil {
		id = at.ID
	}
	if seen := c.noteSpell(&c.link.envelope, rule.FrameEnvelope, what, id, 0); seen != nil {
		if at.section != nil {
			pointAt(seen, at.Row, "")
		}
		seen.Message = text.Format("%s has an envelope that does not lie in order along the track: min_rear %s, max_rear %s, min_front %s, max_front %s.",
			"%s中，安全包络未沿线路依次排列：最小安全后端 %s，最大安全后端 %s，最小安全前端 %s，最大安全前端 %s。", c.messageName(), spots[0], spots[1], spots[2], spots[3])
	}
}

// checkLength reports whether the train's length fits its envelope.
func (c *checker) checkLength(p *place, length schema.Cm) bool {
	if p.fits(length) {
		c.link.length = spell{}
		return true
	}
	// Offsets count from the down end, so a section's length bears on the span only where its up end is crossed.
	var suspects []*section
	for i, s := range p.path {
		if s.up && i < len(p.path)-1 || !s.up && i > 0 {
			suspects = append(suspects, s.section)
		}
	}
	message := func() text.Text {
		return text.Format("Train %d is %s long, but by the line its envelope is from %s to %s long.",
			"列车 %d 长 %s，而按线路数据，其安全包络的长度在 %s 至 %s 之间。", c.train.id, length, p.minFront-p.maxRear, p.maxFront)
	}
	trainID := c.train.id
	if suspects == nil {
		if seen := c.noteSpell(&c.link.length, rule.FrameTrainLength, "", 0, trainID); seen != nil {
			seen.Message = message()
		} else if seen = c.link.length.seen; seen != nil {
			seen.Where, seen.Object, seen.Related = finding.Place{}, finding.Object{}, nil // no section is to blame after all
		}
		return false
	}
	// The spell starts as the front crosses the wrong section's end, so the foremost is the likeliest.
	suspect := suspects[len(suspects)-1]
	if seen := c.noteSpell(&c.link.length, rule.FrameTrainLength, "", suspect.ID, 0); seen != nil {
		pointAt(seen, suspect.Row, "length_m")
		seen.Message = message()
		c.dropIf(seen, func() bool { return slices.ContainsFunc(suspects, func(s *section) bool { return s.lengthDoubted }) })
		c.dropIfFound(seen, rule.FrameTrainLength, "", 0, trainID)
	}
	return false
}
