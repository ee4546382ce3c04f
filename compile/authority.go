package compile

import (
	"cbtcdata/codec/telegram"
	"cbtcdata/schema"
)

// authority is how far a state lets a train go, measured from the primary balise (T/CAMET 04011.1 5.3.2.3 e–i).
type authority struct {
	distance     schema.Cm
	overlapStart schema.Cm // 0 without an overlap
	switches     []SwitchSetting
	end          schema.Place
	bufferStop   *schema.BufferStop // the one that ends it
	overlapLost  bool               // the buffer stop comes before the overlap
}

// authorityOf lays the approach, the routes and the overlap end to end, and cuts them at the first buffer stop.
func (c *checker) authorityOf(state schema.State, a *approach) authority {
	run := append(make(steps, 0, 64), a.run...) // on the stack for all but the longest
	for _, route := range []*schema.Route{state.Route, state.NextRoute} {
		if route != nil {
			run = append(run, c.routePaths[route].body...)
		}
	}
	beforeOverlap := len(run)
	result := authority{distance: a.first.Section.Length - a.into + run.length()}
	if state.Overlap != nil {
		overlap := c.overlapAfter(state.Overlap, run.end(a.first))
		result.overlapStart = result.distance
		result.distance += overlap.length
		run = append(run, overlap.run...)
	}

	// Index -1 is the balise's own section, which began before the balise.
	heading, sectionStart := a.first, -a.into
	for i := -1; i < len(run); i++ {
		if i >= 0 {
			heading, sectionStart = run[i].To, sectionStart+heading.Section.Length
		}
		if stop, into := c.bufferStopAhead(heading, -sectionStart); stop != nil && sectionStart+into <= result.distance {
			result.distance, result.bufferStop = sectionStart+into, stop
			result.overlapLost = state.Overlap != nil && i < beforeOverlap
		}
		// A tip exactly at the end of authority is not passed.
		if i >= 0 && run[i].Switch != nil && sectionStart < result.distance && (i >= len(a.run) || !c.line.Profile.SwitchesFromRoute) {
			result.switches = append(result.switches, SwitchSetting{Switch: run[i].Switch, Position: run[i].Position, Facing: run[i].Facing})
		}
		if sectionStart+heading.Section.Length >= result.distance {
			break
		}
	}
	result.end = heading.At(result.distance - sectionStart)
	return result
}

// yellowNumber has bit i set when the route's i-th facing switch is reverse (T/CAMET 04011.1 table 5).
func (p *routePath) yellowNumber() (number uint32, facing int) {
	for _, step := range p.body {
		if step.Facing {
			if step.Position == schema.Reverse {
				number |= 1 << facing
			}
			facing++
		}
	}
	return number, facing
}

func (p *routePath) aspect(withOverlap bool) telegram.Aspect {
	aspect := telegram.Green
	if number, _ := p.yellowNumber(); number > 0 {
		aspect = telegram.Aspect(number << 2)
	}
	if withOverlap {
		aspect++
	}
	return aspect
}

// aspects returns Q_SIGNAL_ASPECT and Q_SIGNAL_ASPECT_PRE of a red or proceed state.
func (c *checker) aspects(state schema.State) (own, announced telegram.Aspect) {
	if state.Kind == schema.Red {
		return telegram.Red, telegram.NoAspect
	}
	path, withOverlap := c.routePaths[state.Route], state.Overlap != nil
	switch {
	case state.NextRoute != nil:
		announced = c.routePaths[state.NextRoute].aspect(withOverlap)
		if !c.line.Profile.OverlapBitOfAuthority {
			withOverlap = len(state.Route.Overlaps) > 0
		}
	case state.Balise.Announces:
		announced = telegram.Red
	}
	return path.aspect(withOverlap), announced
}
