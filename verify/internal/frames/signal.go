package frames

import (
	"slices"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// slack is how far the front may be, either way, from where another link last had it.
func (c *checker) slack(p *place) schema.Cm {
	const acceleration = 120 // cm/s², more than a metro train has
	ms := int64(((c.now - p.at).Abs() + min(p.period, recent)) / time.Millisecond)
	return schema.Cm((int64(p.speed) + acceleration*ms/1000) * ms / 1000)
}

// lookout searches ahead of a train for the signal that it names.
type lookout struct {
	*checker
	named      uint32
	front, far schema.Cm // a signal up to far may have been passed
	first      *schema.Signal
	steps      int
}

// checkSignal judges the signal that a train names as the next ahead, table 10 note f.
func (c *checker) checkSignal(p *place, named uint32, slack schema.Cm) {
	look := lookout{checker: c, named: named, front: p.maxFront, far: p.maxFront + slack}
	if look.from(p.path.last()) || named != frame.NoID && p.justPassed(named, slack) {
		c.link.signal = spell{}
		return
	}
	c.noteSignal(p, named, look.first)
}

func (p *place) justPassed(id uint32, slack schema.Cm) bool {
	for _, s := range p.path {
		for _, signal := range s.signals {
			if at := s.distanceTo(signal.Offset); signal.ID == id && p.maxFront-slack <= at && at <= p.maxFront {
				return true
			}
		}
	}
	return false
}

func (l *lookout) from(s passage) bool {
	if l.steps++; l.steps > maxSteps {
		return true
	}
	isNone := l.named == frame.NoID
	var met *schema.Signal
	for _, signal := range s.signals {
		switch at := s.distanceTo(signal.Offset); {
		case at < l.front || met != nil && signal.Offset != met.Offset:
		case signal.ID == l.named:
			return true
		case at > l.far:
			met = signal
		}
	}
	endsFirst := func(stop *schema.BufferStop) bool { return met == nil || s.along(stop.Offset) < s.along(met.Offset) }
	switch {
	case isNone && slices.ContainsFunc(s.buffers, endsFirst):
		return true
	case met != nil:
		if l.first == nil {
			l.first = met
		}
		return false
	case s.next == nil:
		return isNone || s.external != 0 && l.signalByID[l.named] == nil
	}
	g := &l.train.grant
	for _, next := range s.onwardAs(g.switches) {
		if next == nil {
			continue
		}
		facing, trailing := s.lieInto(next)
		leads, sure := g.sets(s.facing, facing, l.now)
		if !leads {
			continue
		}
		passes, sureToo := g.sets(s.trailing, trailing, l.now)
		if seesBeyond := sure && sureToo && passes; isNone && !seesBeyond || l.from(passage{next, s.exit()}) {
			return true
		}
	}
	return false
}

func (c *checker) noteSignal(p *place, id uint32, first *schema.Signal) {
	// The id is the datum, wherever the train is. Only naming none is told apart by the signal that was missed.
	what, missed := "named", uint32(0)
	if id == frame.NoID && first != nil {
		what, missed = "none", first.ID
	} else {
		c.link.signal = spell{}
	}
	seen := c.noteSpell(&c.link.signal, rule.FrameSignalAhead, what, id, missed)
	if seen == nil {
		return
	}
	named, says := c.signalByID[id], text.Format("signal %d, which the line does not have", "线路数据中不存在的信号机 %d", id)
	switch {
	case id == frame.NoID:
		says = text.New("no signal", "默认值")
	case named != nil:
		says = text.Format("%s", " %s", named.Name)
	}
	ahead := text.New("there is none ahead", "前方没有同向信号机")
	if first != nil {
		ahead = text.Format("the first ahead is %s (id %d)", "前方第一架同向信号机是 %s（编号 %d）", first.Name, first.ID)
	}
	seen.Message = text.Format("With its front at %s, train %d names %s; but %s.", "列车 %[2]d 的前端在 %[1]s 时，报告的前方信号机为%[3]s，而%[4]s。",
		p.path.spotAt(p.maxFront), c.train.id, says, ahead)
	switch {
	case named != nil && (first == nil || slices.ContainsFunc(p.path, func(s passage) bool { return s.Section == named.Section })):
		if pointAtPlace(seen, named.Row); first != nil {
			relate(seen, first.AtPlace())
		}
	case first != nil && named == nil && id != frame.NoID:
		pointAt(seen, first.Row, "id")
	case first != nil:
		if pointAtPlace(seen, first.Row); named != nil {
			relate(seen, named.AtPlace())
		}
	}
}
