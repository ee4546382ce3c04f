package frames

import (
	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// maxForeign bounds the ids of other lines that are remembered.
const maxForeign = 1 << 16

func (c *checker) sectionWith(id uint32) *section {
	if s := c.lastSection; s != nil && s.ID == id {
		return s
	}
	s := c.sectionByID[id]
	if s != nil {
		s.named, c.lastSection = true, s
	}
	return s
}

// spotOf finds a place on the line. It returns none for a default, for an offset beyond its section, which it
// reports, and for an unknown section, which the caller must judge by what led there.
func (c *checker) spotOf(p frame.Place) (at spot, unknown bool) {
	if !p.Given() || !c.scope.hasIDs {
		return spot{}, false
	}
	s := c.sectionWith(p.Section)
	if s == nil {
		return spot{}, true
	}
	if offset := schema.Cm(p.OffsetCm); offset <= s.Length {
		return spot{s, offset}, false
	}
	c.noteOffset(s, schema.Cm(p.OffsetCm))
	return spot{}, false
}

func (c *checker) noteOffset(s *section, offset schema.Cm) {
	seen, isNew := c.count(rule.FrameOffset, "", s.ID, 0)
	if isNew {
		pointAt(seen, s.Row, "length_m")
		s.lengthDoubted = true
	}
	if seen.Object != s.Object() {
		return // it stands for all the rest
	}
	_, isAuthority := c.frame.Messages[c.message].(*frame.Authority)
	if seen.Dangerous = seen.Dangerous || isAuthority; int64(offset) > seen.Worst {
		seen.Worst = int64(offset)
		seen.Message = text.Format("Offsets on %s reach %s, but it is %s long.", "%s 上的偏移量最大达 %s，而该区段长 %s。", s.Name, offset, s.Length)
	}
}

// judgeUnknown reports a section that the line does not have, unless it is taken to be another line's.
func (c *checker) judgeUnknown(id uint32, abroad bool) {
	if abroad && len(c.foreign) < maxForeign {
		c.foreign[id] = true
	}
	if abroad || c.foreign[id] {
		return
	}
	seen := c.note(rule.FrameSection, "", id, 0)
	if seen == nil {
		return
	}
	seen.Message = text.Format("%s names section %d (0x%08[2]X), which the line does not have.",
		"%s中的轨道区段 %d（0x%08[2]X）在线路数据中不存在。", c.messageName(), id)
	c.neighbours[id] = map[*section]int{}
	c.atEnd = append(c.atEnd, func() {
		seen.Dropped = c.foreign[id]
		c.suggestSection(seen, id)
	})
}

// checkPlace is for a place that no other check rests on.
func (c *checker) checkPlace(p frame.Place) {
	const longestAuthority = 3000 * schema.Metre
	if _, unknown := c.spotOf(p); unknown {
		t := c.train
		if mayBeAbroad := t.abroad || c.foreign[p.Section] || t.place.sound && c.leavesLine(t.place.path.last(), longestAuthority); !mayBeAbroad {
			c.judgeUnknown(p.Section, false)
		}
	}
}

// trackFront notes what lies next to an unknown section, as the train's front comes to it or leaves it.
func (c *checker) trackFront(id uint32) {
	t := c.train
	before := t.frontID
	if t.frontID = id; before == id {
		return
	}
	vote := func(votes map[*section]int, from *way) {
		for _, next := range from.onward() {
			if votes != nil && next != nil {
				votes[next.section]++
			}
		}
	}
	if len(t.place.path) > 0 && t.place.path.last().ID == before {
		vote(c.neighbours[id], t.place.path.last().way)
	}
	switch s := c.sectionByID[id]; {
	case s == nil:
	case len(t.place.path) > 0 && t.place.path.last().section == s: // it never left
		clear(c.neighbours[before])
	default:
		vote(c.neighbours[before], s.way(true))
		vote(c.neighbours[before], s.way(false))
	}
}

// suggestSection points at the one section that lies where an unknown id was, and that no frame named.
func (c *checker) suggestSection(seen *recording.Seen, id uint32) {
	var best *section
	most, tied := 0, false
	for s, votes := range c.neighbours[id] {
		if !s.named && votes >= most {
			best, most, tied = s, votes, votes == most
		}
	}
	if best != nil && !tied {
		pointAt(seen, best.Row, "id")
		seen.Message = seen.Message.Then(text.Format("The line has %s there, with the id %d.", "线路数据中该处为 %s，其编号为 %d。", best.Name, best.ID))
	}
}

// messageName says who sent the message in hand: "ZC1's authority", "Train 3's position".
func (c *checker) messageName() text.Text {
	of := c.frame.Messages[c.message].Type()
	if of.FromTrain() {
		return text.Format("Train %d's %s message", "列车 %d 的%s", c.train.id, of.Text())
	}
	return text.Format("%s's %s message", "%s 的%s", c.sender(), of.Text())
}
