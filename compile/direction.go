package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// checkDirections finds a signal that no route fits, while all of its routes would if it faced the other way.
// Left alone, that one slip would be reported on each of its routes, overlaps and balises.
func (c *checker) checkDirections() {
	confirmed, routesOf := map[*schema.Signal]bool{}, map[*schema.Signal][]*schema.Route{}
	for _, route := range c.trainRoutes {
		for _, signal := range []*schema.Signal{route.From, route.To} {
			confirmed[signal], routesOf[signal] = confirmed[signal] || c.routePaths[route] != nil, append(routesOf[signal], route)
		}
	}
	for _, signal := range c.line.Signals {
		routes := routesOf[signal]
		if len(routes) == 0 || confirmed[signal] {
			continue
		}
		turned := c.turned(signal)
		failsTurned := func(route *schema.Route) bool {
			if route.From == signal {
				return c.fit(route, turned, route.To) == nil
			}
			return c.fit(route, route.From, turned) == nil
		}
		if slices.ContainsFunc(routes, failsTurned) {
			continue
		}
		// With one route only, that row may as well have named the wrong signal.
		if key, _, _ := c.otherSignal(routes[0]); len(routes) > 1 || key == "" {
			c.reportDirection(signal, routes[0])
		}
	}
}

// reportDirection must not advise turning a signal whose section is what was turned: that would fit, with its offset mirrored.
func (c *checker) reportDirection(signal *schema.Signal, route *schema.Route) {
	c.signalInDoubt[signal] = true
	cause := text.Format("%s faces against %s and every other route that has it.", "%s 的方向与 %s 等使用它的各条进路都相反。", signal.Name, route.Name)
	if s := signal.Section; c.againstNeighbours(s) > 0 {
		c.add(rule.SignalDirection, s.Row, "up", cause.Then(text.Format(
			"Its section %s runs against a neighbour: see first whether its up and down are swapped.",
			"其所在区段 %s 与相邻区段方向相反，请先核对该区段的上行、下行相邻区段是否填反。", s.Name)), signal.At("direction"), route.At("name"))
		return
	}
	c.add(rule.SignalDirection, signal.Row, "direction", cause.Then(text.New("Turn it round.", "请改正其方向。")), route.At("name"))
}

// againstNeighbours counts the ends of a section at which a train's direction flips.
func (c *checker) againstNeighbours(s *schema.Section) (ends int) {
	for _, end := range []schema.Direction{schema.Up, schema.Down} {
		if on := c.graph.Steps(track.Heading{Section: s, Direction: end}); len(on) > 0 && on[0].To.Direction != end {
			ends++
		}
	}
	return ends
}

// checkReversedSections finds up and down swapped in one row. That still links up, as two balloon joints,
// but every offset on the section then counts from the wrong end.
func (c *checker) checkReversedSections() {
	reported := map[*schema.Section]bool{}
	for signal := range c.signalInDoubt {
		reported[signal.Section] = true
	}
	for _, s := range c.line.Sections {
		if c.againstNeighbours(s) == 2 && !reported[s] {
			c.add(rule.SectionReversed, s.Row, "up", text.Format(
				"%s runs against both its neighbours, so its offsets count from the %s side. Are up and down swapped?",
				"%s 与两侧相邻区段的方向都相反，其偏移量自 %s 一侧起算。上行、下行相邻区段是否填反？", s.Name, s.Down.Name), s.At("down"))
		}
	}
}

// turned is a signal at the same point, facing the other way. On a boundary that puts it in the other section.
func (c *checker) turned(signal *schema.Signal) *schema.Signal {
	turned, heading := *signal, headingOf(signal)
	turned.Direction = signal.Direction.Opposite()
	if on := c.graph.Steps(heading); len(on) == 1 && heading.Into(signal.Offset) == signal.Section.Length {
		turned.Place, turned.Direction = on[0].To.At(0), on[0].To.Direction.Opposite()
	}
	return &turned
}
