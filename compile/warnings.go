package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkDetections() {
	for _, d := range c.line.Detections {
		first := d.Sections[0]
		object := first.Object()
		object.Name = d.Name
		if limit := c.line.Profile.MaxSectionsPerDetection; len(d.Sections) > limit {
			c.findings.Add(rule.DetectionSize, first.At("detection"), object, text.Format("%s has %d track sections, and should have at most %d.",
				"%s 含 %d 个轨道区段，不宜超过 %d 个。", d.Name, len(d.Sections), limit))
		}
		if slices.ContainsFunc(d.Sections, c.graph.Doubtful) {
			continue
		}
		joined := c.piece(first)
		stray := slices.IndexFunc(d.Sections, func(s *schema.Section) bool { return !joined[s] })
		if stray < 0 {
			continue
		}
		// The smaller piece is the more likely slip.
		odd, other := d.Sections[stray], first
		if 2*len(joined) < len(d.Sections) {
			odd, other = other, odd
		}
		f := c.findings.Add(rule.DetectionSplit, odd.At("detection"), object, text.Format("%s is in separate pieces: %s does not join %s within it.",
			"%s 不连通：%s 与 %s 在该计轴区段内不相连。", d.Name, odd.Name, other.Name))
		f.Related = append(f.Related, other.At("detection"))
	}
}

// piece returns the sections that join one within its detection section.
func (c *checker) piece(first *schema.Section) map[*schema.Section]bool {
	joined := map[*schema.Section]bool{first: true}
	for open := []*schema.Section{first}; len(open) > 0; open = open[1:] {
		for _, step := range c.neighbours(open[0]) {
			if s := step.To.Section; s.Detection == first.Detection && !joined[s] {
				joined[s], open = true, append(open, s)
			}
		}
	}
	return joined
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
			c.add(rule.RouteEquipment, route.Row, "sections", text.Format("%s and its overlap have %d screen doors and %d emergency buttons; the limits are %d and %d.",
				"%s 及其保护区段内有 %d 个站台门、%d 个紧急关闭按钮，上限分别为 %d 和 %d。", route.Name, doors, buttons, profile.MaxScreenDoors, profile.MaxEmergencyButtons))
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

func (c *checker) checkProfile() {
	profile := c.line.Profile
	depart := func(chosen bool, key, clause string) {
		if entry := profile.Entry(key); chosen {
			c.add(rule.ProfileDeparts, profile.Row, key, text.Format("%s: %s is found in delivered data, but departs from T/CAMET 04011.1 %s.",
				"%s取“%s”见于实际交付的数据，但偏离 T/CAMET 04011.1 %s。", entry.Label, entry.Value, clause))
		}
	}
	depart(profile.OverlapBitOfAuthority, "announced_overlap_bit", "5.3.2.3 c")
	depart(!profile.InfillOverlap, "infill_overlap", "5.3.2.3 e, f")
	depart(profile.SwitchesFromRoute, "switches_from", "5.3.2.3 h, i")
}

func (c *checker) checkLEUs() {
	type leu struct{ area, name string }
	profile := c.line.Profile
	balises, telegrams := map[leu]int{}, map[*schema.Balise]int{}
	for i := range c.telegrams {
		telegrams[c.telegrams[i].Balise]++
	}
	for _, b := range c.line.Balises {
		if limit := profile.MaxTelegramsPerBalise; limit > 0 && telegrams[b] > limit {
			c.add(rule.LEUCapacity, b.Row, "name", text.Format("%s has %d telegrams, and the profile allows %d.", "%s 有 %d 条报文，工程约定的上限为 %d 条。",
				b.Name, telegrams[b], limit), profile.At("max_telegrams_per_balise"))
		}
		if limit, unit := profile.MaxBalisesPerLEU, (leu{b.Area(), b.LEU}); limit > 0 && b.LEU != "" {
			if balises[unit]++; balises[unit] == limit+1 {
				c.add(rule.LEUCapacity, b.Row, "leu", text.Format("With %s, %s drives more than the %d balises that the profile allows.",
					"计入 %s 后，%s 驱动的应答器超过工程约定的上限 %d 个。", b.Name, b.LEU, limit), profile.At("max_balises_per_leu"))
			}
		}
	}
}
