package frames

import (
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// equipment is screen doors or emergency buttons.
type equipment struct {
	key          string
	name         text.Text
	must, should *rule.Rule
	platforms    map[uint32]*schema.Platform
}

func (e *equipment) on(s *section) []uint32 {
	if e.must == rule.FrameAuthorityDoors {
		return s.doors
	}
	return s.buttons
}

// column is the platform's cell that has an id.
func (e *equipment) column(p *schema.Platform, id uint32) string {
	switch {
	case e.must != rule.FrameAuthorityDoors:
		return "emergency_ids"
	case id == p.PSDRightID && id != frame.NoID:
		return "psd_right_id"
	}
	return "psd_left_id"
}

func (c *checker) checkEquipment(m *frame.Authority, sound, foreign bool) {
	const most = 10
	ids := make([]uint32, 0, most)
	for _, door := range m.ScreenDoors {
		ids = append(ids, door.ID)
	}
	c.checkListed(&c.doors, ids, sound, foreign)
	ids = ids[:0]
	for _, button := range m.Buttons {
		ids = append(ids, button.ID)
	}
	c.checkListed(&c.buttons, ids, sound, foreign)
}

// checkListed holds the ids against those of the platforms on the path. Where it covers only part of one, they are optional.
func (c *checker) checkListed(e *equipment, ids []uint32, sound, foreign bool) {
	if c.illegal(e.key) {
		return
	}
	p, allKnown := &c.walked, true
	for _, id := range ids {
		if sound && p.touches(func(s *section) bool { return slices.Contains(e.on(s), id) }) {
			continue
		}
		if platform := e.platforms[id]; platform == nil && !foreign {
			allKnown = false
			c.noteUnknownEquipment(e, id, ids, sound)
		} else if platform != nil && sound {
			if seen := c.note(e.should, "extra", id, 0); seen != nil {
				pointAt(seen, platform.Row, e.column(platform, id))
				seen.Message = text.Format("%s's authority from %s to %s lists %s %d of %s, which is not on its path.",
					"%s 给出的 MA（%s 至 %s）列出了 %[6]s 的%[4]s %[5]d，但该站台不在其范围内。",
					c.sender(), p.path.spotAt(0), p.path.spotAt(p.end), e.name, id, platform.Section.Name)
			}
			allKnown = false // one id in another's place is one slip
		}
	}
	if !sound || !allKnown {
		return
	}
	for _, s := range p.path {
		if s.platform == nil || s.entry < 0 || s.exit() > p.end {
			continue
		}
		for _, id := range e.on(s.section) {
			if slices.Contains(ids, id) {
				continue
			}
			if seen := c.note(e.should, "missing", id, 0); seen != nil {
				pointAt(seen, s.platform.Row, e.column(s.platform, id))
				seen.Dangerous, seen.Message = true, text.Format("%s's authority runs through the platform on %s, but does not list its %s %d.",
					"%s 给出的 MA 覆盖 %s 的站台，但未列出其%s %d。", c.sender(), s.Name, e.name, id)
			}
		}
	}
}

// touches reports whether the path has a point in common with some such section.
func (p *authorityPath) touches(is func(*section) bool) bool {
	for _, s := range p.path {
		if is(s.section) {
			return true
		}
	}
	isAny := func(ways [2]*way) bool {
		return ways[0] != nil && is(ways[0].section) || ways[1] != nil && is(ways[1].section)
	}
	first, last := p.path[0], p.path.last()
	return first.entry == 0 && isAny(first.back.onward()) || last.exit() == p.end && isAny(last.onward())
}

func (c *checker) noteUnknownEquipment(e *equipment, id uint32, ids []uint32, sound bool) {
	seen := c.note(e.must, "", id, 0)
	if seen == nil {
		return
	}
	seen.Message = text.Format("%s's authority lists %s %d, which no platform of the line has.",
		"%s 给出的 MA 列出了%s %d，线路数据中没有该编号。", c.sender(), e.name, id)
	for _, s := range c.walked.path {
		for _, own := range e.on(s.section) {
			if sound && !slices.Contains(ids, own) {
				pointAt(seen, s.platform.Row, e.column(s.platform, own))
				seen.Message = seen.Message.Then(text.Format("It leaves out %d, of the platform on %s.", "而 %[2]s 站台的 %[1]d 未列出。", own, s.Name))
				return
			}
		}
	}
}

func (c *checker) checkRestrictions(m *frame.Authority, sound, foreign bool) {
	p, fault := &c.walked, ""
	var before schema.Cm
	for _, r := range m.Restrictions {
		start, end := c.spotIn(r.Start, foreign), c.spotIn(r.End, foreign)
		endsAbroad := p.abroad && c.foreign[r.End.Section]
		if !sound || fault != "" || start.section == nil || end.section == nil && !endsAbroad {
			continue
		}
		from, startsOn := p.path.find(start, 0, p.end)
		to, endsOn := p.end, true
		if end.section != nil {
			to, endsOn = p.path.find(end, 0, p.end)
		}
		switch {
		case !startsOn || !endsOn:
			fault = "off"
		case to < from:
			fault = "backward"
		case from < before:
			fault = "order"
		default:
			before = to
			p.restrict(from, to, r.SpeedKmh)
			continue
		}
		c.noteRestriction(fault, start, end)
	}
	if sound && fault == "" {
		c.link.restriction = spell{}
	}
}

func (p *authorityPath) restrict(from, to schema.Cm, speed uint8) {
	for _, s := range p.path {
		if speed != frame.Default && s.entry < to && from < s.exit() {
			one, other := s.along(max(from, s.entry)-s.entry), s.along(min(to, s.exit())-s.entry)
			p.restrictions = append(p.restrictions, restricted{s.section, min(one, other), max(one, other), schema.Kmh(speed)})
		}
	}
}

func (c *checker) noteRestriction(fault string, start, end spot) {
	if end.section == nil {
		end = c.walked.path.spotAt(c.walked.end)
	}
	if seen := c.noteSpell(&c.link.restriction, rule.FrameRestriction, fault, start.ID, end.ID); seen != nil {
		pointAt(seen, start.Row, "")
		seen.Message = text.Format("%s's temporary restriction from %s to %s %s.",
			"%s 给出的临时限速（%s 至 %s）%s。", c.sender(), start, end, map[string]text.Text{
				"off":      text.New("does not lie on the authority's path", "不在 MA 范围内"),
				"backward": text.New("runs against the authority", "与 MA 方向相反"),
				"order":    text.New("begins before the end of the one listed before it", "与前一个临时限速重叠或顺序颠倒"),
			}[fault])
	}
}

func (c *checker) checkNextZC(m *frame.Authority) {
	own := c.link.controller
	if own == nil {
		return
	}
	across, at, fits := c.walked.nextZC(own.Controller, m.NextZC)
	if fits {
		return
	}
	var acrossID uint32
	if across != nil {
		acrossID = across.ID
	}
	seen := c.note(rule.FrameNextZC, own.Name, m.NextZC, acrossID)
	if seen == nil {
		return
	}
	named, end := c.controllers.name(schema.ZC, m.NextZC), c.walked.path.spotAt(c.walked.end)
	pointAt(seen, at.Row, "zc")
	seen.Message = text.Format("%s's authority to %s reaches no boundary of its area, but names %s as the next ZC.",
		"%s 给出的 MA（终点 %s）未到达 ZC 边界，下一 ZC 却为 %s。", own.Name, end, named)
	if across != nil {
		seen.Message = text.Format("%s's authority to %s reaches the area of %s, but names %s as the next ZC.",
			"%s 给出的 MA（终点 %s）已到达 %s 的区域，下一 ZC 却为 %s。", own.Name, end, across.Name, named)
	}
	c.dropIfStranger(seen, schema.ZC, m.NextZC)
}

// nextZC reports whether an id fits the path, and if not, any ZC across the boundary and the section that says so.
func (p *authorityPath) nextZC(own *schema.Controller, id uint32) (across *schema.Controller, at *section, fits bool) {
	for i, s := range p.path[1:] {
		if p.path[i].ZC == own && s.ZC != own && s.ZC != nil {
			return s.ZC, s.section, id == s.ZC.ID
		}
	}
	last := p.path.last()
	if last.ZC == own && last.exit() == p.end {
		staysWithin := last.next == nil && last.external == 0
		for _, next := range last.onward() {
			if next != nil && next.ZC != own && next.ZC != nil {
				across, at, fits = next.ZC, next.section, fits || id == next.ZC.ID
			} else if next != nil {
				staysWithin = true
			}
		}
		for _, h := range last.HandoverZC {
			if last.external != 0 && h.Direction == last.direction() {
				across, at, fits = h.Controller, last.section, fits || id == h.Controller.ID
			}
		}
		if across != nil || !staysWithin {
			return across, at, fits || across == nil || staysWithin && id == frame.NoID
		}
	}
	// The standard does not say what the ZC that takes a train over names, while the train is still in the other's area.
	for _, s := range p.path {
		if s.ZC != own && (s.ZC == nil || id == s.ZC.ID || id == own.ID) {
			return nil, nil, true
		}
	}
	return nil, last.section, id == frame.NoID
}

func (c *checker) checkPurpose(m *frame.Authority) {
	const longestDepotLink = 2000 * schema.Metre
	p, fits, lacks := &c.walked, true, text.New("is for a turnback, but ends in no turnback area", "的目的为折返，但终点不在折返区域内")
	switch {
	case p.abroad:
	case m.Purpose == frame.Turnback:
		last := p.path.last()
		fits = last.isTurnback || p.overlap >= 0 && p.path[p.path.indexAt(p.overlap)].isTurnback ||
			last.exit() == p.end && slices.ContainsFunc([]*way{last.next, last.reverse}, func(w *way) bool { return w != nil && w.isTurnback })
	case m.Purpose == frame.Depot:
		lacks = text.New("is for the depot, but does not end on or beyond a transfer track", "的目的为回段，但终点不在转换轨或其以远")
		fits = p.touches(func(s *section) bool { return s.isTransfer }) ||
			c.leadsTo(passage{way: p.path[0].back}, longestDepotLink, func(w *way) bool { return w.isTransfer })
	}
	if fits {
		c.link.purpose = spell{}
		return
	}
	end := p.path.spotAt(p.end)
	if seen := c.noteSpell(&c.link.purpose, rule.FramePurpose, "", uint32(m.Purpose), end.ID); seen != nil {
		pointAt(seen, end.Row, "")
		seen.Message = text.Format("%s's authority to %s %s.", "%s 给出的 MA（终点 %s）%s。", c.sender(), end, lacks)
	}
}
