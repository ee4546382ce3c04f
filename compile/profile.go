package compile

import (
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkProfile() {
	profile := c.line.Profile
	depart := func(chosen bool, key, clause string) {
		if entry := profile.Entry(key); chosen {
			c.add(rule.ProfileDeparts, profile.Row, key, text.Format("%s: %s is found in delivered data, but departs from T/CAMET 04011.1 %s.",
				"%s取“%s”见于实际交付的数据，但偏离 T/CAMET 04011.1 %s。", entry.Label, entry.Value, clause))
		}
	}
	depart(profile.OverlapBitOfAuthority, "announced_overlap_bit", "5.3.2.3 c")
	depart(!profile.AnnouncedOverlap, "announced_overlap", "5.3.2.3 d, e, f")
	depart(!profile.InfillOverlap, "infill_overlap", "5.3.2.3 e, f")
	depart(profile.SwitchesFromRoute, "switches_from", "5.3.2.3 h, i")
}

func (c *checker) checkLEUCapacity() {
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
		if limit, unit := profile.MaxBalisesPerLEU, (leu{b.Area(), b.LEU}); limit > 0 && b.LEU != "" && b.Kind != schema.Unwired {
			if balises[unit]++; balises[unit] == limit+1 {
				c.add(rule.LEUCapacity, b.Row, "leu", text.Format("With %s, %s drives more than the %d balises that the profile allows.",
					"计入 %s 后，%s 驱动的应答器超过工程约定的上限 %d 个。", b.Name, b.LEU, limit), profile.At("max_balises_per_leu"))
			}
		}
	}
}
