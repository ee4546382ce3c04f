package frames

import (
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkPosition(m *frame.Position) {
	t := c.train
	r := report{direction: m.Direction, envelope: &m.Envelope, length: schema.Cm(m.LengthCm), speed: m.SpeedCmS, stopped: m.Stopped}
	if c.illegal("length_cm") {
		r.length = 0
	}
	obeyed := c.controllers.zc[m.ControllingZC]
	r.elsewhere = obeyed != nil && obeyed.External
	if t.obeys != m.ControllingZC && t.obeys != frame.NoID && m.ControllingZC == frame.NoID {
		t.grant.withdraw()
	}
	t.obeys = m.ControllingZC
	rear := reportedRear{seq: c.frame.Seq, at: c.now}
	if c.locate(&r) {
		p := &c.reported
		if c.checkLength(p, r.length) && !c.illegal("rollback_cm") {
			rear.spot, rear.rollback = p.path.spotAt(0), m.RollbackCm
		}
		c.checkPlaced(p, &r)
		c.checkSignal(p, m.Signal, 0)
	}
	if t != &c.stranger {
		c.link.rears.add(rear)
	}
	c.adopt(true)
	c.checkPlace(m.GuaranteeProtection)
	c.checkPlace(m.GuaranteeObstacle)
	if obeyed == nil && m.ControllingZC != frame.NoID && !t.abroad {
		if seen := c.note(rule.FrameControllingZC, "", m.ControllingZC, 0); seen != nil {
			if own := c.link.controller; own != nil {
				pointAt(seen, own.Row, "id")
			}
			seen.Message = text.Format("Train %d obeys controller %d, which is no ZC of the line.",
				"列车 %d 报告的受控 ZC 为 %d，不是线路数据中的 ZC。", t.id, m.ControllingZC)
			c.dropIfStranger(seen, schema.ZC, m.ControllingZC)
		}
	}
}

func (c *checker) checkTrain(m *frame.Train) {
	t := c.train
	c.checkLine(m.Line)
	r := report{direction: m.Direction, envelope: &m.Envelope, speed: m.SpeedCmS, stopped: m.Stopped, elsewhere: c.isConnected(m.Line)}
	if c.locate(&r) {
		c.checkPlaced(&c.reported, &r)
	}
	// What a train tells its ZC is the fresher, and two accounts would make it seem to step back and forth.
	if !t.fromZC || !t.place.sound || c.now-t.place.at > recent {
		c.adopt(false)
	}
	if t.cars = int(m.Cars); c.illegal("cars") {
		t.cars = 0
	}
	c.checkPlace(m.Protection)
	c.checkPlace(m.Obstacle)
}

// adopt makes the report in hand the train's place.
func (c *checker) adopt(fromZC bool) {
	t := c.train
	if t.fromZC = fromZC; !c.reported.sound {
		t.place.sound = false
		return
	}
	c.drive(&c.reported)
	t.place, c.reported = c.reported, t.place
}

func (c *checker) checkPlaced(p *place, r *report) {
	c.checkArea(p)
	if r.stopped == frame.InPlace && !c.illegal("speed_cms") {
		c.checkStop(p)
	}
	c.checkSpeed(p)
}

func (c *checker) checkArea(p *place) {
	l := c.link
	if l.controller == nil {
		return
	}
	for _, s := range p.path {
		// The old ATS is dropped at once, although the track may hand over to it for trains that run the other way.
		handsOver := func(h schema.Handover) bool {
			return h.Controller == l.controller.Controller && (l.kind == schema.ZC || h.Direction == s.direction())
		}
		if owner := ownerOf(s.Section, l.kind); owner == l.controller.Controller || owner == nil || slices.ContainsFunc(handoversOf(s.Section, l.kind), handsOver) {
			l.inAreaAt, l.wasInArea, l.area = c.now, true, spell{}
			return
		}
	}
	if l.wasInArea && c.now-l.inAreaAt <= recent { // leaving takes a few cycles
		return
	}
	rear := p.path[0]
	if seen := c.noteSpell(&l.area, rule.FrameArea, string(l.kind), l.wayside, ownerOf(rear.Section, l.kind).ID); seen != nil {
		pointAt(seen, rear.Row, string(l.kind))
		seen.Message = text.Format("Train %d reports to %s from %s, which is %s's and does not hand over to it.",
			"列车 %d 在 %[3]s 上向 %[2]s 报告位置，而该区段属于 %[4]s，也不向其移交。",
			c.train.id, l.controller.Name, rear.Name, ownerOf(rear.Section, l.kind).Name)
	}
}

// doorSpan is where the middle of the first door may stand, with the line's stop window.
func (c *checker) doorSpan(p *place) (from, to schema.Cm) {
	const farthestDoor = 10 * schema.Metre
	least, most := schema.Cm(0), farthestDoor
	if c.scope.hasFrontToDoor {
		least, most = c.line.Profile.FrontToDoor, c.line.Profile.FrontToDoor
	}
	return p.minFront - most - c.line.StopWindow, p.maxFront - least + c.line.StopWindow
}

func (c *checker) checkStop(p *place) {
	if !c.scope.hasFrontToDoor {
		return
	}
	if p.speed > 0 {
		if seen := c.note(rule.FrameStopPoint, "moving", 0, 0); seen != nil {
			seen.Message = text.Format("Train %d says that it is stopped in place, at a speed of %d cm/s.",
				"列车 %d 报告停准停稳，但速度为 %d cm/s。", c.train.id, p.speed)
		}
		return
	}
	from, to := c.doorSpan(p)
	var nearest *schema.StopPoint
	var off schema.Cm
	for _, s := range p.path {
		for _, stop := range s.stops {
			if miss := max(from-s.distanceTo(stop.Offset), s.distanceTo(stop.Offset)-to); miss <= 0 {
				return
			} else if nearest == nil || miss < off {
				nearest, off = stop, miss
			}
		}
	}
	door := p.path.spotAt(max(0, (from+to)/2))
	if seen := c.note(rule.FrameStopPoint, string(p.path.last().direction()), door.ID, 0); seen != nil {
		pointAt(seen, door.Row, "")
		seen.Message = text.Format("Train %d is stopped in place with its first door at %s, where there is no stop point for its direction.",
			"列车 %d 报告停准停稳，其第一个车门位于 %s，该处没有这一方向的停车点。", c.train.id, door)
		if nearest != nil {
			pointAtPlace(seen, nearest.Row)
			seen.Message = seen.Message.Then(text.Format("The nearest is at %s.", "最近的停车点在 %s。", spot{c.sectionOf[nearest.Section], nearest.Offset}))
		}
	}
}

// limit is the lowest speed that is allowed under a train.
type limit struct {
	speed     schema.Kmh
	on        *section
	row       *schema.SpeedLimit // nil for the line's top speed, and for a restriction
	temporary bool
}

// limitUnder looks at the track that the train is surely on.
func (c *checker) limitUnder(p *place, g *grant) limit {
	lowest := limit{speed: noLimit}
	for _, s := range p.path {
		from, to := s.along(p.maxRear-s.entry), s.along(p.minFront-s.entry)
		from, to = min(from, to), max(from, to)
		if top := c.line.MaxSpeed; top != 0 && top < lowest.speed {
			lowest = limit{speed: top, on: s.section}
		}
		for _, row := range s.limits {
			if row.Speed < lowest.speed && row.From < to && from < row.To {
				lowest = limit{speed: row.Speed, on: s.section, row: row}
			}
		}
		if p.at-g.at > recent {
			continue
		}
		for _, r := range g.restrictions {
			if r.section == s.section && r.speed < lowest.speed && r.from < to && from < r.to {
				lowest = limit{speed: r.speed, on: s.section, temporary: true}
			}
		}
	}
	return lowest
}

// exceeds allows for a limit that was rounded up to whole cm/s.
func exceeds(cmPerSecond int, speed schema.Kmh) bool {
	return int64(cmPerSecond-1)*36 >= int64(speed)*1000 && cmPerSecond > 0
}

func (c *checker) checkSpeed(p *place) {
	g := &c.train.grant
	lowest := noLimit
	for _, s := range p.path {
		lowest = min(lowest, s.lowest)
	}
	for i := range g.restrictions {
		lowest = min(lowest, g.restrictions[i].speed)
	}
	if !exceeds(p.speed, lowest) {
		return
	}
	l := c.limitUnder(p, g)
	if !exceeds(p.speed, l.speed) {
		return
	}
	what, row, key := "top", c.line.Row, "max_speed_kmh"
	switch {
	case l.temporary:
		what, row, key = "restriction", l.on.Row, ""
	case l.row != nil: // a row may cover several sections
		what, row, key = l.row.At("").String(), l.row.Row, "speed_kmh"
	}
	seen, isNew := c.count(rule.FrameSpeed, what, uint32(l.speed), 0)
	if isNew {
		pointAt(seen, row, key)
		seen.Dangerous = !l.temporary
	}
	if seen != nil && int64(p.speed) > seen.Worst {
		kind := text.New("the limit", "固定限速")
		if l.temporary {
			kind = text.New("a temporary restriction", "临时限速")
		}
		tenths := (p.speed*36 + 50) / 100
		seen.Worst, seen.Message = int64(p.speed), text.Format("Train %d reaches %d.%d km/h on %s, where %s is %d km/h.",
			"列车 %d 在 %[4]s 上速度达 %[2]d.%[3]d km/h，而该处%[5]s为 %[6]d km/h。", c.train.id, tenths/10, tenths%10, l.on.Name, kind, l.speed)
	}
}
