package frames

import (
	"slices"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// checkExtent holds an authority's obstacle and end against the interlocking table. Each check rests on those before it.
func (c *checker) checkExtent(m *frame.Authority, obstacle spot) {
	p := &c.walked
	inDoubt := c.illegal("overlap") || c.illegal("obstacle") || m.Obstacle.Given() && obstacle.section == nil
	if inDoubt && p.abroad && m.Obstacle.Given() { // the overlap is the other line's
		c.checkRoutes(p.end)
		return
	}
	if inDoubt || !c.checkObstacle(m, obstacle) || !c.checkSignalAtStop(m) || !c.checkBufferStops() {
		return
	}
	switch {
	case p.overlap >= 0:
		c.checkOverlap()
		c.checkRoutes(p.overlap)
	case m.Overlap == frame.Default:
		c.checkRoutes(p.withoutAnyOverlap())
	default:
		c.checkRoutes(p.end)
	}
}

func (c *checker) checkObstacle(m *frame.Authority, obstacle spot) bool {
	p := &c.walked
	if (m.Overlap == frame.Yes) != (obstacle.section != nil) {
		if seen := c.note(rule.FrameAuthorityObstacle, "default", uint32(m.Overlap), 0); seen != nil && obstacle.section == nil {
			seen.Message = text.Format("%s's authority has an overlap, but no obstacle to say where it begins.",
				"%s 给出的 MA 中保护区段有效，但障碍点为默认值。", c.sender())
		} else if seen != nil {
			pointAt(seen, obstacle.Row, "")
			seen.Message = text.Format("%s's authority has no overlap, but has an obstacle at %s.",
				"%s 给出的 MA 没有保护区段，却给出了障碍点 %s。", c.sender(), obstacle)
		}
		return false
	}
	if obstacle.section == nil {
		return true
	}
	at, onPath := p.path.find(obstacle, 0, p.end)
	if s := p.path[p.path.indexAt(at)]; onPath && s.exit() == at && len(s.overlaps) > 0 {
		p.overlap = at
		return true
	}
	seen := c.note(rule.FrameAuthorityObstacle, "place", obstacle.ID, 0)
	if seen == nil {
		return false
	}
	pointAt(seen, obstacle.Row, "")
	if !onPath {
		seen.Message = text.Format("%s's authority to %s has its obstacle at %s, off its path.", "%s 给出的 MA（终点 %s）的障碍点 %s 不在其范围内。",
			c.sender(), p.path.spotAt(p.end), obstacle)
		return false
	}
	seen.Dangerous = true
	seen.Message = text.Format("%s's authority has its obstacle at %s, where no overlap of the line begins.",
		"%s 给出的 MA 的障碍点为 %s，线路数据中没有从该处开始的保护区段。", c.sender(), obstacle)
	var nearest passage
	for _, s := range p.path {
		if len(s.overlaps) > 0 && (nearest.way == nil || max(s.exit()-at, at-s.exit()) < max(nearest.exit()-at, at-nearest.exit())) {
			nearest = s
		}
	}
	if nearest.way != nil {
		seen.Dangerous = at > nearest.exit()
		seen.Message = seen.Message.Then(text.Format("That of %s begins at %s.",
			"%s 的保护区段始于 %s。", nearest.overlaps[0].Signal.Name, p.path.spotAt(nearest.exit())))
		if relate(seen, nearest.overlaps[0].Signal.AtPlace()); nearest.section == obstacle.section {
			pointAt(seen, obstacle.Row, "length_m")
			obstacle.lengthDoubted = true
		}
	}
	return false
}

// boundaryFrom returns the passage at whose end a signal's routes start: the next detection boundary. It is the last passage if the path ends first.
func (p path) boundaryFrom(signal int) int {
	i := signal
	for i+1 < len(p) && p[i+1].Detection == p[i].Detection {
		i++
	}
	return i
}

// runsWithin reports whether the authority, from the end of a passage on, keeps to an overlap.
func (p *authorityPath) runsWithin(o overlap, boundary int) bool {
	rest := p.path[boundary+1:]
	if len(rest) > len(o.ways) || o.Length > 0 && p.end-p.path[boundary].exit() > o.Length {
		return false
	}
	for i, s := range rest {
		if s.way != o.ways[i] {
			return false
		}
	}
	return true
}

// withoutAnyOverlap is where the authority would end if what may be an overlap is one, for a ZC that does not say.
func (p *authorityPath) withoutAnyOverlap() schema.Cm {
	for i, s := range p.path {
		if slices.ContainsFunc(s.overlaps, func(o overlap) bool { return p.runsWithin(o, i) }) {
			return min(s.exit(), p.end)
		}
	}
	return p.end
}

func (c *checker) checkSignalAtStop(m *frame.Authority) bool {
	if m.Aspect != frame.Stop || m.Signal == frame.NoID {
		return true
	}
	p := &c.walked
	routesEnd := p.end
	if p.overlap >= 0 {
		routesEnd = p.overlap
	} else if m.Overlap == frame.Default {
		routesEnd = p.withoutAnyOverlap()
	}
	for i, s := range p.path {
		for _, signal := range s.signals {
			if signal.ID != m.Signal {
				continue
			}
			boundary := p.path[p.path.boundaryFrom(i)].exit()
			if routesEnd <= boundary || c.frontIsBeyond(s.distanceTo(signal.Offset)) {
				return true
			}
			if seen := c.note(rule.FrameAuthorityEnd, "", signal.ID, 0); seen != nil {
				pointAtPlace(seen, signal.Row)
				seen.Dangerous, seen.Message = true, text.Format("%s shows stop, but %s's authority runs to %s, %s beyond the start of its routes.",
					"%s 为禁止信号，但 %s 给出的 MA 延伸至 %s，越过其进路起点 %s。", signal.Name, c.sender(), p.path.spotAt(p.end), p.end-boundary)
			}
			return false
		}
	}
	return true
}

// frontIsBeyond reports whether the train has passed a point of its authority, as it has a signal that went to stop behind it.
func (c *checker) frontIsBeyond(distance schema.Cm) bool {
	t := &c.train.place
	if !t.sound {
		return false
	}
	_, beyond := c.walked.path.find(t.path.spotAt(t.maxFront), distance+1, c.walked.end)
	return beyond
}

func (c *checker) checkBufferStops() bool {
	p := &c.walked
	for _, s := range p.path {
		for _, stop := range s.buffers {
			at := s.distanceTo(stop.Offset)
			if at < 0 || at >= p.end || stop.Direction == "" && s.way == p.path[0].way && s.next != nil { // one with no direction may be behind the train
				continue
			}
			if seen := c.note(rule.FrameAuthorityEndWarning, "buffer stop", s.ID, 0); seen != nil {
				pointAtPlace(seen, stop.Row)
				seen.Dangerous, seen.Message = true, text.Format("%s's authority runs to %s, %s beyond the buffer stop %s.",
					"%s 给出的 MA 延伸至 %s，越过车挡 %[4]s %[3]s。", c.sender(), p.path.spotAt(p.end), p.end-at, stop.Name)
			}
			return false
		}
	}
	return true
}

// follows reports whether a path keeps to a route, from one of its passages back to its start and on to a distance.
func (p path) follows(r onRoute, at int, until schema.Cm) bool {
	for i := max(0, at-r.index); i < len(p) && i-at+r.index < len(r.ways) && p[i].entry < until; i++ {
		if p[i].way != r.ways[i-at+r.index] {
			return false
		}
	}
	return true
}

func (c *checker) checkOverlap() {
	p := &c.walked
	boundary := p.path.indexAt(p.overlap)
	last := p.path[boundary]
	var taken *route
	for _, r := range last.routes {
		if r.index != len(r.ways)-1 || r.To == nil || !p.path.follows(r, boundary, p.overlap) {
			continue
		}
		if taken == nil || r.Kind == schema.TrainRoute {
			taken = r.route
		}
		if slices.ContainsFunc(last.overlaps, func(o overlap) bool { return slices.Contains(r.Overlaps, o.Overlap) && p.runsWithin(o, boundary) }) {
			return
		}
	}
	if taken == nil && slices.ContainsFunc(last.overlaps, func(o overlap) bool { return p.runsWithin(o, boundary) }) {
		return
	}
	signal := last.overlaps[0].Signal
	seen := c.note(rule.FrameAuthorityEndWarning, "overlap", last.ID, p.path.last().ID)
	if seen == nil {
		return
	}
	if pointAt(seen, last.overlaps[0].Row, ""); taken != nil {
		pointAt(seen, taken.Row, "overlaps")
		signal = taken.To
	}
	for _, o := range last.overlaps {
		if o.Signal != signal { // signals on two legs may share a boundary
			continue
		}
		relate(seen, o.At(""))
		if unbounded := (overlap{&schema.Overlap{}, o.ways}); p.runsWithin(unbounded, boundary) && !p.runsWithin(o, boundary) {
			pointAt(seen, o.Row, "length_m")
		}
	}
	seen.Dangerous, seen.Message = true, text.Format("%s's authority runs %s into an overlap of %s, to %s. No overlap of the route goes so far that way.",
		"%s 给出的 MA 进入 %[3]s 的保护区段 %[2]s，延伸至 %[4]s，超出了该进路规定的各保护区段。", c.sender(), p.end-p.overlap, signal.Name, p.path.spotAt(p.end))
}

// checkRoutes looks, beyond each signal up to a distance, for a route that the path follows. It may be one that runs past the signal.
func (c *checker) checkRoutes(until schema.Cm) {
	p := c.walked.path
	for i, s := range p {
		if len(s.signals) == 0 || s.exit() == 0 || s.distanceTo(s.signals[len(s.signals)-1].Offset) < 0 {
			continue
		}
		beyond := p.boundaryFrom(i) + 1
		if beyond == len(p) || p[beyond].entry >= until {
			return
		}
		if slices.ContainsFunc(p[beyond].routes, func(r onRoute) bool { return p.follows(r, beyond, until) }) {
			continue
		}
		// The authority grows and shrinks, so the datum is where it leaves the last route.
		leaves := beyond
		for leaves+1 < len(p) && slices.ContainsFunc(p[beyond].routes, func(r onRoute) bool { return p.follows(r, beyond, p[leaves].exit()) }) {
			leaves++
		}
		signal := s.signals[len(s.signals)-1]
		if seen := c.note(rule.FrameAuthorityRoute, "", s.ID, p[leaves].ID); seen != nil {
			pointAt(seen, signal.Row, "")
			seen.Dangerous, seen.Message = true, text.Format("%s's authority passes %s and runs on over %s. The interlocking table has no such route.",
				"%s 给出的 MA 越过 %s 后经 %s 延伸，联锁表中没有这样的进路。", c.sender(), signal.Name, p[leaves].Name)
		}
		return
	}
}
