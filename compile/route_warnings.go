package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// foreignAspect returns a shunting or calling-on aspect of a row, or "".
func foreignAspect(route *schema.Route) schema.LampAspect {
	for _, aspect := range route.Aspect.Each() {
		if aspect.Kind() != schema.TrainRoute {
			return aspect
		}
	}
	return ""
}

func (c *checker) reportForeignAspect(route *schema.Route) {
	aspect, kind := foreignAspect(route), text.New("shunt", "调车")
	if aspect.Kind() == schema.CallingOn {
		kind = text.New("calling_on", "引导")
	}
	c.add(rule.RouteAspect, route.Row, "aspect", text.Format(
		"%s is a train route, but shows %s. Give it the kind %s, on a row of its own if it has a train aspect too. "+
			"Change the aspect only if trains may take this route at speed: it then gets a proceed telegram for its whole length.",
		"%s 是列车进路，但显示为 %s。请把“进路性质”填为“%s”；若兼有列车显示，请分成两行。只有列车确可按正常速度走该进路时才能修改显示，届时它会得到覆盖全长的允许报文。",
		route.Name, aspect.Text(), kind), route.At("kind"))
}

func (c *checker) checkAspects() {
	for _, route := range c.line.Routes {
		if route.Aspect != schema.Green || c.routePaths[route] == nil {
			continue
		}
		for _, step := range c.routePaths[route].body {
			if step.Position == schema.Reverse {
				c.add(rule.AspectGreen, route.Row, "aspect", text.Format("%s shows green, but runs over %s reverse. Write yellow.",
					"%s 显示绿灯，却经过 %s 反位，应为 U。", route.Name, step.Switch.Name), route.At("switches"))
				break
			}
		}
	}
}

// checkSamePaths finds two rows that would send the same authority. One is often a calling-on or shunt route that does not say so.
func (c *checker) checkSamePaths() {
	type course struct {
		from   *schema.Signal
		end    track.Heading
		facing string
	}
	taken := make(map[course]*schema.Route, len(c.trainRoutes))
	for _, route := range c.trainRoutes {
		path := c.routePaths[route]
		if path == nil || !route.ITC {
			continue
		}
		key := course{route.From, path.end(), path.lead.facingPositions() + path.body.facingPositions()}
		if first := taken[key]; first == nil {
			taken[key] = route
		} else {
			c.add(rule.RouteSamePath, route.Row, "name", text.Format(
				"%s and %s have one path, and both get proceed telegrams. If one is a calling-on or shunt route, give its kind. "+
					"If they differ only in their overlaps, list those in one row.",
				"%s 和 %s 的径路相同，且都会生成允许报文。若其一为引导或调车进路，请填写“进路性质”；若只是保护区段不同，请合为一行。",
				route.Name, first.Name), first.At("name"))
		}
	}
}

func (c *checker) checkRouteEquipment() {
	platforms := groupUsable(c.line.Platforms, func(p *schema.Platform) *schema.Section { return p.Section })
	profile := c.line.Profile
	for _, route := range c.line.Routes {
		if !c.soundRoutes[route] {
			continue
		}
		path := c.routePaths[route]
		doors, buttons := equipmentOn(path.body, platforms)
		for _, overlap := range route.Overlaps {
			d, b := equipmentOn(slices.Concat(path.body, c.overlapAfter(overlap, path.end()).run), platforms)
			doors, buttons = max(doors, d), max(buttons, b)
		}
		if doors > profile.MaxScreenDoors || buttons > profile.MaxEmergencyButtons {
			c.add(rule.RouteEquipment, route.Row, "sections", text.Format(
				"%s and its overlap have %d screen doors and %d emergency buttons; the limits are %d and %d.",
				"%s 及其保护区段内有 %d 个站台门、%d 个紧急关闭按钮，上限分别为 %d 和 %d。",
				route.Name, doors, buttons, profile.MaxScreenDoors, profile.MaxEmergencyButtons))
		}
	}
}

func equipmentOn(run steps, platforms map[*schema.Section][]*schema.Platform) (doors, buttons int) {
	var doorIDs, buttonIDs []uint32
	for _, step := range run {
		for _, p := range platforms[step.To.Section] {
			doorIDs, buttonIDs = append(doorIDs, p.PSDLeftID, p.PSDRightID), append(buttonIDs, p.EmergencyIDs...)
		}
	}
	distinct := func(ids []uint32) int {
		slices.Sort(ids)
		return len(slices.DeleteFunc(slices.Compact(ids), func(id uint32) bool { return id == 0 }))
	}
	return distinct(doorIDs), distinct(buttonIDs)
}
