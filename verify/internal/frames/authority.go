package frames

import (
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// authorityPath is an authority laid out on the track. Distances count from its start.
type authorityPath struct {
	path         path
	end          schema.Cm
	abroad       bool      // it runs on into another line, and end is the boundary
	overlap      schema.Cm // where the overlap begins; -1 without one, or if that is in doubt
	restrictions []restricted
}

func (c *checker) checkAuthority(m *frame.Authority) {
	p := &c.walked
	p.abroad, p.overlap, p.restrictions = false, -1, p.restrictions[:0]
	start, startUnknown := c.spotOf(m.Start)
	protection, endUnknown := c.spotOf(m.Protection)
	// Another line's ZC gives its directions by that line's sense.
	foreign := c.link.isExternal() || startUnknown && (c.train.abroad || c.foreign[m.Start.Section])
	if startUnknown {
		c.judgeUnknown(m.Start.Section, foreign)
	}
	sound := false
	if !foreign && start.section != nil && !c.illegal("direction") && !c.illegal("switches") && c.switchByID[frame.NoID] == nil {
		switch from := start.operating(m.Direction); {
		case protection.section != nil:
			sound = c.checkPath(m, from, start, protection)
		case endUnknown && (m.NextZC != frame.NoID || c.foreign[m.Protection.Section]):
			sound, _ = c.walk(m, from, start, spot{}, 0)
		}
	}
	if foreign = foreign || sound && p.abroad; foreign {
		c.elsewhere++
	}
	if endUnknown {
		c.judgeUnknown(m.Protection.Section, foreign)
	}
	obstacle := c.spotIn(m.Obstacle, foreign)
	c.checkRestrictions(m, sound, foreign)
	c.checkEquipment(m, sound, foreign)
	if sound {
		c.checkSwitches(m, start, protection)
		c.checkStart()
		c.checkExtent(m, obstacle)
		c.checkNextZC(m)
		c.checkPurpose(m)
	}
	if g := &c.train.grant; sound && c.obeyed() {
		g.renew(p, m.Switches, c.now)
	} else if c.obeyed() {
		g.withdraw()
	}
}

// spotIn is spotOf for a place of an authority that may run over another line.
func (c *checker) spotIn(p frame.Place, foreign bool) spot {
	at, unknown := c.spotOf(p)
	if unknown {
		c.judgeUnknown(p.Section, foreign)
	}
	return at
}

// authorityWalk goes from an authority's start to its end, against at most so many of its switches.
type authorityWalk struct {
	*authorityPath
	to      spot // none: to another line
	leg     *way // that the start is given on
	listed  []frame.Switch
	steps   int
	against *points // the first
	needed  frame.Lie
}

func (c *checker) walk(m *frame.Authority, from *way, start, to spot, against int) (bool, authorityWalk) {
	w := authorityWalk{authorityPath: &c.walked, to: to, leg: from, listed: m.Switches}
	w.path = w.path[:0]
	return w.from(startAt(from, start.offset), against), w
}

func (w *authorityWalk) from(s passage, against int) bool {
	if w.steps++; w.steps > maxSteps {
		return false
	}
	w.path = append(w.path, s)
	end, reached := s.exit(), s.external != 0
	if w.to.section != nil {
		end, reached = s.find(w.to)
		reached = reached && end >= 0 && (end > s.entry || len(w.path) == 1) // the passage before has met its entry
	}
	// An end that is given on another leg of this joint, or at the very start, may be meant for after a loop.
	mayComeRound := reached && s.next != nil &&
		(end == 0 && against == 0 || w.to.section != s.section && w.to.section != s.onwardAs(w.listed)[0].section)
	if (!reached || mayComeRound) && w.onward(s, against) {
		return true
	}
	if reached {
		w.end, w.abroad = end, w.to.section == nil
	} else {
		w.path = w.path[:len(w.path)-1]
	}
	return reached
}

func (w *authorityWalk) onward(s passage, against int) bool {
	legs := s.onwardAs(w.listed)
	if legs[1] == w.leg {
		legs[0], legs[1] = legs[1], legs[0]
	}
	for _, next := range legs {
		if next == nil {
			continue
		}
		// A tip at the very start need not be listed, and is behind a train that trails it or starts on its leg.
		var wrong *points
		var needed frame.Lie
		facing, trailing := s.lieInto(next)
		if facing != unlisted {
			if lie := lieAmong(w.listed, s.facing); lie != facing && (s.exit() > 0 || lie != unlisted && next != w.leg) {
				wrong, needed = s.facing, facing
			}
		}
		if trailing != unlisted && s.exit() > 0 && lieAmong(w.listed, s.trailing) != trailing {
			wrong, needed = s.trailing, trailing
		}
		switch {
		case wrong == nil && w.from(passage{next, s.exit()}, against):
			return true
		case wrong != nil && against > 0 && w.from(passage{next, s.exit()}, against-1):
			w.against, w.needed = wrong, needed
			return true
		}
	}
	return false
}

// brokenPath is a link's last authority that led nowhere, so that the search for why is not made again each cycle.
type brokenPath struct {
	from     *way
	to       spot
	switches []frame.Switch
	seen     *recording.Seen
}

func (c *checker) checkPath(m *frame.Authority, from *way, start, to spot) bool {
	if ok, _ := c.walk(m, from, start, to, 0); ok {
		return true
	}
	last := &c.link.brokenPath
	if last.from == from && last.to == to && slices.Equal(last.switches, m.Switches) {
		c.tally.Again(c.recorded, last.seen)
	} else {
		*last = brokenPath{from, to, append(last.switches[:0], m.Switches...), c.notePath(m, from, start, to)}
	}
	return false
}

func (c *checker) notePath(m *frame.Authority, from *way, start, to spot) *recording.Seen {
	const mostSwitches = 20
	authority := func() text.Text {
		return text.Format("%s's authority from %s to %s", "%s 给出的 MA（%s 至 %s）", c.sender(), start, to)
	}
	if ok, _ := c.walk(m, from.back, start, to, 0); ok {
		seen, isNew := c.count(rule.FrameAuthorityPath, "direction", 0, 0)
		if isNew {
			pointAt(seen, start.Row, "operating_reversed")
			seen.Message = text.Format("%s runs against the direction that it gives. Check operating_reversed at its start.",
				"%s与其给出的方向相反。请核对起点区段的 operating_reversed。", authority())
			c.dropIfFound(seen, rule.FrameEnvelope, "direction", 0, 0)
		}
		relate(seen, start.At("operating_reversed"))
		return seen
	}
	for _, against := range []int{1, 2, mostSwitches} {
		if ok, w := c.walk(m, from, start, to, against); ok {
			seen, isNew := c.count(rule.FrameAuthorityPath, "switch", w.against.ID, 0)
			if isNew {
				c.blameSwitch(seen, m, &w, authority())
			}
			return seen
		}
	}
	seen, isNew := c.count(rule.FrameAuthorityPath, "apart", to.ID, 0)
	if isNew {
		pointAt(seen, to.Row, "")
		seen.Message = text.Format("%s follows no track: its end cannot be reached in its direction.",
			"%s不是一条连续的径路：沿其方向无法到达安全防护点。", authority())
	}
	return seen
}

func (c *checker) blameSwitch(seen *recording.Seen, m *frame.Authority, w *authorityWalk, authority text.Text) {
	p, needed := w.against, positionOf(w.needed)
	if lie := lieAmong(m.Switches, p); lie != unlisted {
		pointAt(seen, p.Row, string(needed))
		seen.Dangerous, seen.Message = true, text.Format("%s needs %s %s, but lists it %s.",
			"%s须经 %s %s，但其中该道岔为%s。", authority, p.Name, needed.Text(), positionOf(lie).Text())
		return
	}
	pointAt(seen, p.Row, "id")
	seen.Message = text.Format("%s passes %s (id %d), but does not list it.", "%s经过 %s（编号 %d），但未列出该道岔。", authority, p.Name, p.ID)
	i := slices.IndexFunc(m.Switches, func(s frame.Switch) bool { return c.switchByID[s.ID] == nil })
	if seen.Dangerous = i < 0; i >= 0 {
		id := m.Switches[i].ID
		seen.Message = seen.Message.Then(text.Format("It lists %d, which is no switch of the line.", "其列出的 %d 不是线路数据中的道岔。", id))
		c.atEnd = append(c.atEnd, func() {
			if extra := c.tally.Find(recording.Datum{Rule: rule.FrameAuthoritySwitches, What: "extra", A: id}); extra != nil {
				extra.Dropped = true
			}
		})
	}
}

// tipAt returns the distance of a switch's tip on the path, which may be at either end.
func (p *authorityPath) tipAt(s *points, start, protection spot) (schema.Cm, bool) {
	for _, here := range p.path {
		if here.joint == s.joint && 0 < here.exit() && here.exit() <= p.end {
			return here.exit(), true
		}
	}
	if start.joint() == s.joint {
		return 0, true
	}
	return p.end, protection.section != nil && protection.joint() == s.joint
}

func (c *checker) checkSwitches(m *frame.Authority, start, protection spot) {
	p, ordered := &c.walked, true
	var before schema.Cm
	for i, listed := range m.Switches {
		s := c.switchByID[listed.ID]
		at, onPath := p.end, p.abroad
		if s != nil {
			at, onPath = p.tipAt(s, start, protection)
		}
		if onPath && !slices.ContainsFunc(m.Switches[:i], func(earlier frame.Switch) bool { return earlier.ID == listed.ID }) {
			ordered, before = ordered && at >= before, at
			continue
		}
		if seen := c.note(rule.FrameAuthoritySwitches, "extra", listed.ID, 0); seen != nil && s == nil {
			seen.Message = text.Format("%s's authority lists switch %d, which the line does not have.",
				"%s 给出的 MA 列出了线路数据中不存在的道岔 %d。", c.sender(), listed.ID)
		} else if seen != nil {
			pointAt(seen, s.Row, "")
			seen.Message = text.Format("%s's authority from %s to %s lists %s more often than it passes it.", "%s 给出的 MA（%s 至 %s）多列了道岔 %s。",
				c.sender(), start, p.path.spotAt(p.end), s.Name)
		}
	}
	if ordered {
		return
	}
	if seen := c.note(rule.FrameAuthoritySwitches, "order", c.link.wayside, 0); seen != nil {
		var names []string
		for _, listed := range m.Switches {
			if s := c.switchByID[listed.ID]; s != nil {
				if names = append(names, s.Name); len(names) == 1 {
					pointAt(seen, s.Row, "")
				}
			}
		}
		seen.Message = text.Format("%s's authority from %s lists its switches as %s, which is not the order in which it passes them.",
			"%s 给出的 MA（起点 %s）中道岔的顺序为 %s，与经过的顺序不符。", c.sender(), start, text.Names(names))
	}
}
