package onboard

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// atBalloonBoundary is the test of 5.3.5.8. A toe names its normal leg, so a reverse leg's link to its toe never passes.
func atBalloonBoundary(s *schema.Section, end schema.Direction) bool {
	return s.Link(end) != nil && s.Link(end).Link(end) == s
}

// gradientFacing returns the gradient of no length with which a section begins, or nil. A vertical radius belongs to the
// stretch that ends, going up, at the change; where two down ends meet there is none, so each side gets one (5.3.15.2).
func (s *sectionContents) gradientFacing(other *sectionContents) *schema.Gradient {
	if len(s.balloonRows) > 0 {
		return s.balloonRows[0]
	}
	if len(s.gradients) == 0 || len(other.gradients) == 0 {
		return nil
	}
	first := s.gradients[0]
	g := &schema.Gradient{Row: first.Row, Span: schema.Span{Section: s.Section}, Permille: first.Permille}
	if len(other.balloonRows) > 0 {
		g.VerticalRadius = other.balloonRows[0].VerticalRadius
	} else if first.Permille == -other.gradients[0].Permille { // one slope, seen from opposite sides
		return nil
	}
	return g
}

func (c *checker) checkBalloonGradients() {
	firstOn := map[*schema.Section]*schema.Gradient{}
	for _, s := range c.sections {
		for _, g := range s.balloonRows {
			switch across := firstOn[s.Down]; {
			case slices.ContainsFunc([]*schema.Section{s.Section, s.Down}, c.graph.Doubtful):
				c.skip(rule.MapBalloonGradient)
			case !atBalloonBoundary(s.Section, schema.Down):
				c.fail(rule.MapBalloonGradient, g.Row, "to_m", text.Format(
					"This gradient has no length, but the down end of %s is no balloon boundary. "+
						"Give its length, or put the radius on the row that ends at the change.",
					"该坡段长度为 0，但 %s 的下行端不是灯泡线边界。请填写坡段的范围，或把竖曲线半径填在止于该变坡点的坡段上。", s.Name), s.At("down"))
			case firstOn[s.Section] != nil:
				c.fail(rule.MapBalloonGradient, g.Row, "to_m", text.Format(
					"%s has two gradients of no length. Keep one.",
					"%s 有两行长度为 0 的坡段，请只保留一行。", s.Name), firstOn[s.Section].At("to_m"))
			case across != nil && across.VerticalRadius != g.VerticalRadius:
				c.fail(rule.MapBalloonGradient, g.Row, "vertical_radius_m", text.Format(
					"The change of gradient between %s and %s has the radius %s here and %s there. Mend one of the two.",
					"%s 与 %s 之间的变坡点，竖曲线半径在本行为 %s，在对侧为 %s。请改正其一。",
					s.Name, s.Down.Name, g.VerticalRadius, across.VerticalRadius), across.At("vertical_radius_m"))
			default:
				firstOn[s.Section] = g
			}
		}
	}
}
