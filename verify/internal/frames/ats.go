package frames

import (
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) isConnected(line uint16) bool {
	return line != c.line.ID && slices.Contains(c.line.ConnectedLines, line)
}

func (c *checker) checkLine(line uint16) {
	if line == c.line.ID || c.isConnected(line) {
		return
	}
	if seen := c.note(rule.FrameATSLine, "", uint32(line), 0); seen != nil {
		pointAt(seen, c.line.Row, "id")
		relate(seen, c.line.At("connected_lines"))
		seen.Message = text.Format("%s names line %d, which is neither this line, %d, nor a connected one.",
			"%s中的线路编号为 %d，既不是本线（%d），也不是相连线路。", c.messageName(), line, c.line.ID)
	}
}

func (c *checker) checkATOStatus(m *frame.ATOStatus) {
	if m.Line != frame.NoNumber {
		c.checkLine(m.Line)
	}
	c.checkDestination(m.DestinationLine, m.Destination)
	for _, id := range [...]uint32{m.StopPlatform, m.SkipPlatform, m.HoldPlatform} {
		c.platformWith(id, m.DestinationLine, m.SkipPlatform)
	}
}

func (c *checker) checkCommand(m *frame.ATOCommand) {
	c.checkLine(m.Line)
	c.checkDestination(m.DestinationLine, m.Destination)
	var p *place
	if c.placed() {
		p = &c.train.place
	}
	for i, id := range [...]uint32{m.NextZC, m.NextCI, m.NextATS} {
		if id != frame.NoID {
			c.checkNext(kinds[i], id, m, p)
		}
	}
	platform := func(id uint32) *schema.Platform { return c.platformWith(id, m.DestinationLine, m.SkipPlatform) }
	skip, arrival, stop := platform(m.SkipPlatform), platform(m.ArrivalPlatform), platform(m.StopPlatform)
	platform(m.HoldPlatform)
	next := stop
	if m.SkipPlatform != frame.NoID {
		next = skip
	}
	switch {
	case arrival == nil:
	case next != nil && !samePlatform(arrival, next):
		if seen := c.note(rule.FrameATSPlatform, "arrival", 0, 0); seen != nil {
			pointAt(seen, arrival.Row, "")
			relate(seen, next.At(""))
			seen.Message = text.Format("%s gives the platform on %s as the next on the way, but that on %s as the next to skip or stop at.",
				"%s 给出的到站站台在 %s，而跳停或下一停车站台在 %s。", c.sender(), arrival.Section.Name, next.Section.Name)
		}
		return
	case p != nil:
		c.checkReach(m, arrival, p)
	}
	if m.DoorPolicy != frame.Default && !c.illegal("door_policy") && (stop != nil || m.StopPlatform == frame.NoID) {
		c.checkDoorPolicy(stop, p)
	}
}

// samePlatform allows for one that is typed on two sections.
func samePlatform(a, b *schema.Platform) bool {
	return a == b || a != nil && b != nil && a.LeftID == b.LeftID && a.RightID == b.RightID
}

// platformWith returns the platform of an id, and reports an unknown one unless it may be the next line's.
func (c *checker) platformWith(id uint32, destinationLine uint16, skipped uint32) *schema.Platform {
	if id == frame.NoID {
		return nil
	}
	if platform := c.platformByID[id]; platform != nil {
		return platform
	}
	t := c.train
	var ahead *reach
	if t.place.sound {
		ahead = t.place.path.last().nextPlatforms()
	}
	leaves := ahead != nil && ahead.leavesLine
	if t.abroad || c.link.isExternal() || destinationLine == frame.NoNumber && leaves ||
		c.isConnected(destinationLine) && (ahead == nil || leaves || skipped != frame.NoID) {
		c.elsewhere++
		return nil
	}
	if seen := c.note(rule.FrameATSPlatform, "", id, 0); seen != nil {
		seen.Message = text.Format("%s names platform %d (0x%08[2]X), which the line does not have.",
			"%s中的站台 %d（0x%08[2]X）在线路数据中不存在。", c.messageName(), id)
		if ahead != nil && len(ahead.platforms) == 1 {
			next, key := ahead.platforms[0], "left_id"
			if next.LeftID == frame.NoID {
				key = "right_id"
			}
			pointAt(seen, next.Row, key)
			seen.Message = seen.Message.Then(text.Format("The next platform is that on %s.", "前方站台在 %s。", next.Section.Name))
		}
	}
	return nil
}

// reach is what a train can come to with no platform between. It may change ends in a turnback area, or where the track ends.
type reach struct {
	platforms  []*schema.Platform
	leavesLine bool
}

func (w *way) nextPlatforms() *reach {
	if w.reach != nil {
		return w.reach
	}
	w.reach = &reach{}
	met := map[*way]bool{w: true}
	for queue := []*way{w}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		if here.platform != nil && !samePlatform(here.platform, w.platform) {
			if !slices.Contains(w.reach.platforms, here.platform) {
				w.reach.platforms = append(w.reach.platforms, here.platform)
			}
			continue
		}
		w.reach.leavesLine = w.reach.leavesLine || here.external != 0
		onward := []*way{here.next, here.reverse}
		if here.isTurnback || here.next == nil && here.external == 0 {
			onward = append(onward, here.back)
		}
		for _, next := range onward {
			if next != nil && !met[next] {
				met[next], queue = true, append(queue, next)
			}
		}
	}
	return w.reach
}

func (c *checker) checkReach(m *frame.ATOCommand, arrival *schema.Platform, p *place) {
	is := func(other *schema.Platform) bool { return samePlatform(arrival, other) }
	front, rear := p.path.last(), p.path[0]
	if slices.ContainsFunc(front.nextPlatforms().platforms, is) || slices.ContainsFunc(p.path, func(s passage) bool { return is(s.platform) }) {
		return
	}
	// The plan may be for after a change of ends.
	sameWay := (m.Direction == frame.Up || m.Direction == frame.Down) && (front.operating(m.Direction) == front.way || rear.operating(m.Direction) == rear.way)
	if !sameWay && slices.ContainsFunc(rear.back.nextPlatforms().platforms, is) {
		return
	}
	if seen := c.note(rule.FrameATSPlatformWarning, "", arrival.Section.ID, 0); seen != nil {
		pointAt(seen, arrival.Row, "")
		seen.Message = text.Format("%s gives the platform on %s as the next on train %d's way, but from %s it is not the next that can be reached.",
			"%s 给出列车 %[3]d 的到站站台在 %[2]s，但从 %[4]s 出发，它不是可到达的第一个站台。", c.sender(), arrival.Section.Name, c.train.id, p.path.spotAt(p.maxFront))
	}
}

// checkDoorPolicy takes the policy to be for the platform that the train is at, or for its next stop.
func (c *checker) checkDoorPolicy(stop *schema.Platform, p *place) {
	meant := stop
	if stop != nil && stop.Doors == "both" {
		return
	}
	if p != nil {
		for _, s := range p.path {
			if s.platform != nil && s.platform.Doors == "both" {
				return
			} else if meant == nil {
				meant = s.platform
			}
		}
	}
	if meant == nil || meant.Doors == "" {
		return
	}
	if seen := c.note(rule.FrameATSDoors, "", meant.LeftID, meant.RightID); seen != nil {
		pointAt(seen, meant.Row, "doors")
		seen.Dangerous, seen.Message = true, text.Format("%s gives a door policy for the platform on %s, which has doors on one side only.",
			"%s 对 %s 的站台给出了门控策略，而该站台只有单侧开门。", c.sender(), meant.Section.Name)
	}
}

func (c *checker) checkNext(kind schema.ControllerKind, id uint32, m *frame.ATOCommand, p *place) {
	cs := c.controllers
	var under *schema.Controller
	if p != nil {
		under = ownerOf(p.path.last().Section, kind)
	}
	next := cs.of(kind)[id]
	if next == nil {
		// Only a neighbour's ZCs and ATSs have to be listed.
		if c.train.abroad || c.link.isExternal() || kind == schema.CI && c.isConnected(m.DestinationLine) && (under == nil || cs.atLineBorder[under]) {
			c.elsewhere++
		} else if seen := c.note(rule.FrameATSNext, string(kind), id, 0); seen != nil {
			seen.Message = text.Format("%s gives %d as the next %s, but the line has no %[3]s with that id.",
				"%s 给出的下一 %[3]s 为 %[2]d，但线路数据中没有该编号的 %[3]s。", c.sender(), id, kindName(kind))
			c.dropIfStranger(seen, kind, id)
		}
		return
	}
	if under == nil || kind == schema.CI && next.External && cs.atLineBorder[under] {
		return
	}
	for _, s := range p.path { // the ATS learns of a crossing a little late
		if cs.borders[[2]*schema.Controller{ownerOf(s.Section, kind), next.Controller}] {
			return
		}
	}
	if seen := c.note(rule.FrameATSNextWarning, string(kind), id, 0); seen != nil {
		pointAt(seen, p.path.last().Row, string(kind))
		relate(seen, next.At(""))
		seen.Message = text.Format("%s gives %s as the next %s, but it does not border %s, which train %d is in.",
			"%s 给出的下一 %[3]s 为 %[2]s，但它与列车 %[5]d 所在的 %[4]s 不相邻。", c.sender(), next.Name, kindName(kind), under.Name, c.train.id)
	}
}

func (c *checker) checkDestination(line uint16, code frame.Label) {
	if line != c.line.ID || c.destinations[code] || c.illegal("destination") || code.String() == "" {
		return
	}
	if seen := c.note(rule.FrameATSDestination, "", uint32(code), 0); seen != nil {
		seen.Message = text.Format("%s has the destination %q, which is no section's.",
			"%s中的目的地号 %q 不属于任何轨道区段。", c.messageName(), code.String())
	}
}
