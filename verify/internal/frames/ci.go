package frames

import (
	"cmp"
	"slices"
	"strconv"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkControl(m *frame.Control) {
	var p *place
	if c.placed() {
		p = &c.train.place
	}
	// While a train changes ends, its links do not all turn round at once.
	if p != nil && (m.Direction == frame.Up || m.Direction == frame.Down) && p.path.last().operating(m.Direction) != p.path.last().way {
		p = nil
	}
	if p != nil {
		c.checkSignal(p, m.Signal, c.slack(p))
	}
	s := c.linkedSection(m.Section)
	if s != nil && p != nil && !c.frontIsOn(p, s) {
		if seen := c.note(rule.FrameCISection, "front", s.ID, 0); seen != nil {
			pointAt(seen, s.Row, "")
			seen.Message = text.Format("Train %d names %s to %s, but its front is at %s.", "列车 %d 向 %[3]s 报告的区段为 %[2]s，而其前端位于 %[4]s。",
				c.train.id, s.Name, c.sender(), p.path.spotAt(p.maxFront))
		}
		s = nil
	}
	if s != nil {
		c.checkDoors(s, m.DoorCount, m.Door1, m.Door2)
	}
	if !c.illegal("door_code") && !c.illegal("command1") && !c.illegal("command2") {
		c.checkDoorCode(m, s, p)
	}
}

// checkStatus looks only at what the CI has from its own data, since echoes are not judged.
func (c *checker) checkStatus(m *frame.Status) {
	if s := c.linkedSection(m.Section); s != nil && !c.wasMisnamed(s) {
		c.checkDoors(s, m.DoorCount, m.Door1, m.Door2)
	}
}

// wasMisnamed reports whether a train named a section that it was not on, which a status then repeats.
func (c *checker) wasMisnamed(s *section) bool {
	return len(c.tally.All) > 0 && c.tally.Find(recording.Datum{Rule: rule.FrameCISection, What: "front", A: s.ID}) != nil
}

// linkedSection returns the section of an id, if it is one on which trains talk to the link's CI.
func (c *checker) linkedSection(id uint32) *section {
	if id == frame.NoID || !c.scope.hasIDs {
		return nil
	}
	s, ci := c.sectionWith(id), c.link.controller
	switch {
	case s == nil && (c.train.abroad || c.link.isExternal() || c.foreign[id]):
		c.elsewhere++
	case s == nil:
		if seen := c.note(rule.FrameCISection, "", id, 0); seen != nil {
			seen.Message = text.Format("%s names section %d (0x%08[2]X), which the line does not have.",
				"%s中的轨道区段 %d（0x%08[2]X）在线路数据中不存在。", c.messageName(), id)
			c.dropIfFound(seen, rule.FrameSection, "", id, 0)
		}
	case !s.isCILink && !c.scope.leftOut[rule.FrameCISection.ID]:
		if seen := c.note(rule.FrameCISection, "", id, 0); seen != nil {
			pointAt(seen, s.Row, "uses")
			seen.Message = text.Format("%s names %s, which is no ci_link section.", "%s中的区段为 %s，而该区段没有 ci_link 用途。", c.messageName(), s.Name)
		}
	case ci != nil && s.CI != nil && s.CI != ci.Controller:
		if seen := c.note(rule.FrameCISection, "", id, ci.ID); seen != nil {
			pointAt(seen, s.Row, "ci")
			seen.Message = text.Format("Train %d talks to %s about %s, which is %s's.",
				"列车 %d 就 %[3]s 与 %[2]s 通信，而该区段属于 %[4]s。", c.train.id, ci.Name, s.Name, s.CI.Name)
		}
	default:
		return s
	}
	return nil
}

func (c *checker) frontIsOn(p *place, s *section) bool {
	slack := c.slack(p)
	for _, here := range p.path {
		if here.section == s && here.exit() >= p.maxFront-slack {
			return true
		}
	}
	return c.leadsTo(p.path.last(), p.maxFront+slack, func(w *way) bool { return w.section == s })
}

func (c *checker) checkDoors(s *section, count uint8, one, other uint32) {
	named := slices.DeleteFunc([]uint32{one, other}, func(id uint32) bool { return id == frame.NoID })
	same := len(named) == len(s.doors) && !slices.ContainsFunc(s.doors, func(id uint32) bool { return id != one && id != other })
	if same && (int(count) == len(named) || c.illegal("door_count")) {
		return
	}
	seen := c.note(rule.FrameCIDoors, "", s.ID, 0)
	if seen == nil {
		return
	}
	list := func(ids []uint32) text.Text {
		var written []string
		for _, id := range ids {
			written = append(written, strconv.FormatUint(uint64(id), 10))
		}
		return cmp.Or(text.Names(written), text.New("none", "无"))
	}
	seen.Message = text.Format("%s has the screen doors %s, and a door_count of %d. Those on %s are: %s.",
		"%s中的站台门为 %s，PSD 数量为 %d；而 %s 的站台门为：%s。", c.messageName(), list(named), count, s.Name, list(s.doors))
	if pointAt(seen, s.Row, ""); s.platform != nil {
		var missing uint32
		if i := slices.IndexFunc(s.doors, func(id uint32) bool { return id != one && id != other }); i >= 0 {
			missing = s.doors[i]
		}
		pointAt(seen, s.platform.Row, c.doors.column(s.platform, missing))
	}
	c.dropIfFound(seen, rule.FrameAuthorityDoors, "", one, 0)
	c.dropIfFound(seen, rule.FrameAuthorityDoors, "", other, 0)
}

func (c *checker) checkDoorCode(m *frame.Control, s *section, p *place) {
	code, t := m.DoorCode, c.train
	if opens := m.Command1 == frame.Open || m.Command2 == frame.Open; opens != (code != 0) {
		if seen := c.note(rule.FrameCIDoorCode, "command", min(uint32(code), 1), 0); seen != nil && opens {
			seen.Message = text.Format("Train %d tells a screen door to open, but gives no door code.", "列车 %d 发出开门命令，但未给出开门码。", t.id)
		} else if seen != nil {
			seen.Message = text.Format("Train %d gives a door code, but tells no screen door to open.", "列车 %d 给出了开门码，但没有开门命令。", t.id)
		}
		return
	}
	switch {
	case code == 0:
	case t.cars != 0 && code.Cars() != t.cars:
		if seen := c.note(rule.FrameCIDoorCode, "cars", uint32(code.Cars()), uint32(t.cars)); seen != nil {
			seen.Message = text.Format("Train %d's door code is for %d cars, but it tells the ATS that it has %d.",
				"列车 %d 的开门码为 %d 节编组，而其向 ATS 报告的编组为 %d 节。", t.id, code.Cars(), t.cars)
			seen.Dangerous = code.Cars() > t.cars
		}
	case s != nil:
		c.checkCodedStop(code, s.way(code.Up()), p)
	}
}

func (c *checker) checkCodedStop(code frame.DoorCode, w *way, p *place) {
	// The map numbers its reference stop points apart.
	stops := make([]*schema.StopPoint, 0, 4)
	for _, stop := range w.stops {
		if stop.Kind != "reference" {
			stops = append(stops, stop)
		}
	}
	number := code.StopPoint()
	if number > len(stops) {
		if seen := c.note(rule.FrameCIDoorCode, "stop point", w.ID, uint32(code>>5)); seen != nil {
			pointAt(seen, w.Row, "")
			seen.Message = text.Format("Train %d's door code names %s stop point %d on %s, which has %d for that direction.",
				"列车 %d 的开门码指向 %[4]s 的%[2]s停车点 %[3]d，而该区段这一方向只有 %[5]d 个停车点。",
				c.train.id, w.direction().Text(), number, w.Name, len(stops))
		}
		return
	}
	if len(stops) != 2 || p == nil || p.path.last().way != w {
		return
	}
	from, to := c.doorSpan(p)
	isAt := func(stop *schema.StopPoint) bool {
		at := p.path.last().distanceTo(stop.Offset)
		return from <= at && at <= to
	}
	if named, other := stops[number-1], stops[2-number]; !isAt(named) && isAt(other) {
		if seen := c.note(rule.FrameCIDoorCode, "number", w.ID, uint32(code>>5)); seen != nil {
			pointAtPlace(seen, other.Row)
			relate(seen, named.AtPlace())
			seen.Dangerous, seen.Message = true, text.Format("Train %d's door code names stop point %d on %s, but it stands at number %d. Number 1 is the farther.",
				"列车 %d 的开门码指向 %[3]s 的停车点 %[2]d，而列车停在停车点 %[4]d。较远的一个是停车点 1。", c.train.id, number, w.Name, 3-number)
		}
	}
}
