package compile

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (c *checker) checkDetections() {
	for _, d := range c.line.Detections {
		if len(d.Sections) == 1 {
			continue
		}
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
		f := c.findings.Add(rule.DetectionSplit, odd.At("detection"), object, text.Format(
			"%s is in separate pieces: %s does not join %s within it. Check the name. "+
				"If the pieces cross at a diamond, say so in crosses: on the row of one crossing section, write the other's name.",
			"%s 不连通：%s 与 %s 在该计轴区段内不相连。请核对名称。若两段在菱形交叉处相交，请在其中一个区段的“交叉区段”栏填写另一个区段的名称。",
			d.Name, odd.Name, other.Name))
		f.Related = append(f.Related, other.At("detection"))
	}
}

// piece returns the sections that join or cross one within its detection section.
func (c *checker) piece(first *schema.Section) map[*schema.Section]bool {
	joined := map[*schema.Section]bool{first: true}
	open := []*schema.Section{first}
	reach := func(s *schema.Section) {
		if s.Detection == first.Detection && !joined[s] {
			joined[s], open = true, append(open, s)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for _, step := range c.neighbours(open[0]) {
			reach(step.To.Section)
		}
		for _, s := range c.graph.Crossing(open[0]) {
			reach(s)
		}
	}
	return joined
}
