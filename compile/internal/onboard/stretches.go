package onboard

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// stretchPart is one section's part of a row in any table of stretches.
type stretchPart struct {
	schema.Row
	schema.Span
}

func speedPart(s *schema.SpeedLimit) stretchPart  { return stretchPart{s.Row, s.Span} }
func gradientPart(g *schema.Gradient) stretchPart { return stretchPart{g.Row, g.Span} }
func curvePart(c *schema.Curve) stretchPart       { return stretchPart{c.Row, c.Span} }
func zonePart(z *schema.Zone) stretchPart         { return stretchPart{z.Row, z.Span} }

// withGaps goes up a section, giving each part, and each gap between parts with nil.
func withGaps[T any](section *schema.Section, parts []*T, partOf func(*T) stretchPart) iter.Seq2[schema.Span, *T] {
	return func(yield func(schema.Span, *T) bool) {
		var covered schema.Cm
		for _, part := range parts {
			span := partOf(part).Span
			if span.From > covered && !yield(schema.Span{Section: section, From: covered, To: span.From}, nil) || !yield(span, part) {
				return
			}
			covered = max(covered, span.To)
		}
		if covered < section.Length {
			yield(schema.Span{Section: section, From: covered, To: section.Length}, nil)
		}
	}
}

// stretchTable says how one table of stretches goes into the map.
type stretchTable struct {
	key       string
	item      text.Text // one stretch
	slots     int
	filler    text.Text // what its gaps become, if they take slots
	mustCover bool
}

// stretchGap is a part of a section that no row covers, with the parts on either side of it, if any.
type stretchGap struct {
	schema.Span
	below, above *stretchPart
}

func (c *checker) checkAlignment() {
	checkStretches(c, stretchTable{key: "speed_limits", item: text.New("speed limit", "限速"), slots: emap.MaxStretches, mustCover: true},
		func(s *sectionContents) []*schema.SpeedLimit { return s.speeds }, speedPart)
	checkStretches(c, stretchTable{key: "gradients", item: text.New("gradient", "坡度"), slots: emap.MaxStretches, mustCover: true},
		func(s *sectionContents) []*schema.Gradient { return s.gradients }, gradientPart)
	checkStretches(c, stretchTable{key: "curves", item: text.New("curve", "曲线"), slots: emap.MaxStretches, filler: text.New("straight track", "直线")},
		func(s *sectionContents) []*schema.Curve { return s.curves }, curvePart)
	checkStretches(c, stretchTable{key: "tunnels", item: text.New("tunnel", "隧道"), slots: emap.MaxStretches, filler: text.New("open air", "露天")},
		func(s *sectionContents) []*schema.Zone { return s.tunnels }, zonePart)
	checkStretches(c, stretchTable{key: "neutral_zones", item: text.New("neutral zone", "无电区"), slots: emap.MaxNeutralZones},
		func(s *sectionContents) []*schema.Zone { return s.neutralZones }, zonePart)
	for _, limit := range c.line.SpeedLimits {
		c.fitsWhole(limit.Row, "speed_kmh", int64(limit.Speed), 0, emap.MaxLimitKmh)
	}
	for _, g := range c.line.Gradients {
		if whole := wholePermille(g, c.line.Profile.NearestGradient); whole < -emap.MaxPermille || whole > emap.MaxPermille {
			c.fail(rule.MapFieldSize, g.Row, "permille", text.Format("The gradient %s ‰ would be written as %d, but the map's field holds -%[3]d to %[3]d.",
				"坡度 %s‰ 取整后为 %d，而电子地图中该字段的范围为 -%[3]d～%[3]d。", g.Permille, whole, emap.MaxPermille))
		}
	}
}

func checkStretches[T any](c *checker, table stretchTable, rowsOn func(*sectionContents) []*T, partOf func(*T) stretchPart) {
	var gaps []stretchGap
	for _, s := range c.sections {
		if s.Unusable() {
			c.skip(rule.MapGap)
			continue
		}
		rows := rowsOn(s)
		var farthest *stretchPart // of the parts so far, the one that reaches farthest up
		used := 0
		if table.key == "gradients" && s.balloonGradient != nil {
			used++
		}
		for span, row := range withGaps(s.Section, rows, partOf) {
			if row == nil {
				if table.mustCover {
					gaps = append(gaps, stretchGap{Span: span, below: farthest})
				} else if !table.filler.IsZero() {
					used++
				}
				continue
			}
			part := partOf(row)
			used++
			if last := len(gaps) - 1; last >= 0 && gaps[last].Section == s.Section && gaps[last].above == nil {
				gaps[last].above = &part
			}
			if farthest != nil && part.From < farthest.To {
				c.reportOverlap(table, *farthest, part)
			}
			if farthest == nil || part.To > farthest.To {
				farthest = &part
			}
		}
		if used > table.slots {
			c.reportTooManyStretches(table, partOf(rows[len(rows)-1]), used)
		}
	}
	c.reportGaps(table, gaps)
}

// reportOverlap blames the row that starts later. One that overlaps on many sections is reported once.
func (c *checker) reportOverlap(table stretchTable, first, second stretchPart) {
	if c.overlapped[first.Row] || c.overlapped[second.Row] {
		return
	}
	c.overlapped[first.Row], c.overlapped[second.Row] = true, true
	c.add(rule.MapOverlap, second.endCell(second.From), second.Section.Object(), text.Format(
		"On %s, this %s and another both cover %s to %s. Cut one of them back.", "在 %s 上，本行与另一行%s在 %s 至 %s 之间重叠，请缩短其中之一。",
		second.Section.Name, table.item, second.From, min(first.To, second.To)), first.endCell(first.To))
}

func (c *checker) reportTooManyStretches(table stretchTable, last stretchPart, used int) {
	what := text.Format("%s stretches", "%s分段", table.item)
	if !table.filler.IsZero() {
		what = text.Format("stretches of %s and %s", "%s和%s分段", table.item, table.filler)
	}
	c.tooManyOn(last.Section, last.AtPlace(), what, used, table.slots)
}

// reportGaps joins gaps that run on from section to section, as one missing row by chainage leaves them.
func (c *checker) reportGaps(table stretchTable, gaps []stretchGap) {
	switch {
	case len(gaps) == 0:
		return
	case c.line.Incomplete(table.key):
		c.skip(rule.MapGap)
		return
	case len(gaps) == len(c.sections) && len(gaps) > 1 && !slices.ContainsFunc(gaps, stretchGap.besideRow):
		c.add(rule.MapGap, c.line.At("map_version"), c.line.Object(), text.Format(
			"The map needs a %s for every section, but the table %s has no rows.", "电子地图要求每个区段都有%s，但 %s 表中没有数据。", table.item, table.key))
		return
	}
	fromDownEnd, toUpEnd := map[*schema.Section]*stretchGap{}, map[*schema.Section]bool{}
	for i, gap := range gaps {
		if gap.From == 0 {
			fromDownEnd[gap.Section] = &gaps[i]
		}
		toUpEnd[gap.Section] = gap.To == gap.Section.Length
	}
	done := map[*stretchGap]bool{}
	for _, ringsToo := range []bool{false, true} {
		for i := range gaps {
			below := gaps[i].Section.Down
			if runsOn := gaps[i].From == 0 && toUpEnd[below] && below.Up == gaps[i].Section; done[&gaps[i]] || runsOn && !ringsToo {
				continue
			}
			var run []*stretchGap
			for gap := &gaps[i]; gap != nil && !done[gap]; gap = gap.next(fromDownEnd) {
				run, done[gap] = append(run, gap), true
			}
			c.reportGap(table, run)
		}
	}
}

func (g stretchGap) besideRow() bool { return g.below != nil || g.above != nil }

func (g *stretchGap) next(fromDownEnd map[*schema.Section]*stretchGap) *stretchGap {
	if above := g.Section.Up; g.To == g.Section.Length && above != nil && above.Down == g.Section {
		return fromDownEnd[above]
	}
	return nil
}

func (c *checker) reportGap(table stretchTable, run []*stretchGap) {
	first, last := run[0], run[len(run)-1]
	message := text.Format("%s has no %s from %s to %s.", "%[1]s 在 %[3]s 至 %[4]s 之间没有%[2]s。", first.Section.Name, table.item, first.From, first.To)
	if len(run) > 1 {
		message = text.Format("There is no %s from %s + %s to %s + %s, over %d sections.", "自 %[2]s + %[3]s 至 %[4]s + %[5]s 的 %[6]d 个区段上没有%[1]s。",
			table.item, first.Section.Name, first.From, last.Section.Name, last.To, len(run))
	}
	var places []finding.Place
	if first.below != nil {
		places = append(places, first.below.endCell(first.below.To))
	}
	if last.above != nil {
		places = append(places, last.above.endCell(last.above.From))
	}
	places = append(places, first.Section.At("name"))
	c.add(rule.MapGap, places[0], first.Section.Object(), message.Then(text.Format(
		"Add a row to %[1]s, or extend the one beside the gap.", "请在%[2]s表中补填一行，或延长相邻的一行。", table.key, table.item)), places[1:]...)
}

// endCell is the cell that gives one end of the part. A row by chainage may be typed either way round.
func (p *stretchPart) endCell(offset schema.Cm) finding.Place {
	side := "from"
	if offset == p.To {
		side = "to"
	}
	if p.Has(side + "_m") {
		return p.At(side + "_m")
	}
	if chainage, ok := p.Section.Chainage(offset); ok {
		digits := func(spelt string) string { return strings.TrimLeftFunc(spelt, unicode.IsLetter) }
		for _, key := range []string{"from_chainage", "to_chainage"} {
			if digits(p.Entry(key).Value.En) == digits(chainage.String()) {
				return p.At(key)
			}
		}
	}
	return p.AtPlace()
}
