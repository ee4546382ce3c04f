package compile

import (
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// fouling is where a movement over a flank switch meets a path. The zero value is nowhere.
type fouling struct {
	onto   *schema.Switch  // it trails into the path here
	across *schema.Section // it crosses this section of the path at a diamond
}

// checkFlanks warns of a flank switch that sends a stray movement toward the path that it should protect.
func (c *checker) checkFlanks() {
	for _, route := range c.trainRoutes {
		if path := c.routePaths[route]; path != nil {
			c.checkFlanksOf(routeClaim(route), path.body)
		}
	}
	for _, overlap := range c.line.Overlaps {
		if paths := c.overlapPaths[overlap]; paths != nil {
			c.checkFlanksOf(overlapClaim(overlap), paths[0].run)
		}
	}
}

func (c *checker) checkFlanksOf(cl claim, path steps) {
	for _, entry := range cl.Switches {
		// A driven switch, written {7}, is off the path too, but protects nothing.
		if !entry.OffPath || !strings.HasPrefix(entry.Notation, "[") || slices.ContainsFunc(entry.Switches, path.passes) {
			continue
		}
		for _, sw := range entry.Switches {
			if message := c.flankFault(cl, entry, sw, path); !message.IsZero() {
				c.add(rule.FlankSwitch, cl.Row, "switches", message, sw.At("normal"))
				break
			}
		}
	}
}

// flankFault says nothing when the other position is no better. Beside one crossover of a scissors, both legs of
// the other's switches lead to the route, and the table rightly keeps them off the diamond.
func (c *checker) flankFault(cl claim, entry schema.SwitchEntry, sw *schema.Switch, path steps) text.Text {
	legs := c.graph.Legs(sw)
	if legs == nil {
		return text.Text{}
	}
	set, other := legs[0], legs[1]
	if entry.Position == schema.Reverse {
		set, other = other, set
	}
	var cause text.Text
	switch now, otherwise := c.fouls(cl, set, path), c.fouls(cl, other, path); {
	case now.across != nil && otherwise.across == nil:
		cause = text.Format("%s has the flank switch %s %s, which leads across its path, at the diamond in %s.",
			"%s 的防护道岔 %s 在%s，会把车引向 %s 处的菱形交叉，与其径路相交。", cl.name, sw.Name, set.Position.Text(), now.across.Name)
	case now.onto != nil && otherwise == fouling{}:
		cause = text.Format("%s has the flank switch %s %s, which leads onto its path at %s.",
			"%s 的防护道岔 %s 在%s，会把车经 %s 引入其径路。", cl.name, sw.Name, set.Position.Text(), now.onto.Name)
	default:
		return text.Text{}
	}
	return cause.Then(text.Format("Write [%s], or check which leg of %s is the normal one.", "应写作 [%s]，或核对 %s 的定位、反位区段。",
		notation(cl.Area(), other.Position, entry.Switches...), sw.Name))
}

// fouls follows a movement from a leg of a switch, until a signal, a buffer stop or a switch that the row does not set decides its way.
func (c *checker) fouls(cl claim, step track.Step, path steps) fouling {
	for seen := map[track.Heading]bool{}; !seen[step.To]; {
		seen[step.To] = true
		at := step.To
		if step.Switch != nil && path.passes(step.Switch) {
			return fouling{onto: step.Switch}
		}
		if crossed := c.graph.Crossing(at.Section); slices.ContainsFunc(crossed, path.has) {
			return fouling{across: crossed[slices.IndexFunc(crossed, path.has)]}
		}
		options := c.graph.Steps(at)
		next := slices.IndexFunc(options, func(s track.Step) bool { return !s.Facing || cl.lies(s.Switch) == s.Position })
		if next < 0 || path.has(at.Section) || c.signalsAhead(at, 0) != nil || c.bufferStopsOn[at.Section] != nil {
			break
		}
		step = options[next]
	}
	return fouling{}
}
