package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// walk runs from the end of origin through a row's sections, until it has gone limit; 0 is no limit.
// Facing switches lie as the row has them, except for thrown.
func (c *checker) walk(cl claim, origin track.Heading, limit schema.Cm, thrown *schema.Switch) (run steps) {
	seen := map[track.Heading]bool{origin: true}
	for length := schema.Cm(0); limit == 0 || length < limit; {
		options := c.graph.Steps(run.end(origin))
		if len(options) == 0 {
			break
		}
		step := options[0]
		if sw := step.Switch; step.Facing {
			reverse := cl.lies(sw) == schema.Reverse || cl.lies(sw) == "" && !cl.lists(sw.Normal.Detection)
			if reverse != (sw == thrown) {
				step = options[1]
			}
		}
		if !cl.lists(step.To.Section.Detection) || seen[step.To] {
			break
		}
		seen[step.To] = true
		run, length = append(run, step), length+step.To.Section.Length
	}
	return run
}

// closestWalk follows a row; where that does not fit its sections, it sees whether one switch the other way would.
func (c *checker) closestWalk(cl claim, origin track.Heading, limit schema.Cm, judge func(steps) disagreement) (steps, disagreement) {
	run := c.walk(cl, origin, limit, nil)
	faults := judge(run)
	if faults.sections == nil {
		return run, faults
	}
	for _, step := range slices.Concat(run, c.graph.Steps(run.end(origin))) {
		if !step.Facing {
			continue
		}
		other := c.walk(cl, origin, limit, step.Switch)
		if found := judge(other); found.sections == nil && found.switches != nil {
			if gain := other.lengthUpTo(limit) - run.lengthUpTo(limit); gain > 0 {
				check := text.New("The sections may be what is wrong: first check them.", "错的也可能是所列区段，请先核对。")
				found.switches = append(found.switches, advice{lengthens(gain).Then(check), []finding.Place{cl.At("sections")}})
			}
			return other, found
		}
	}
	return run, faults
}
