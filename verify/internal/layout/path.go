package layout

import (
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Path is the track that a train has run over. All distances are from where it started.
type Path struct {
	Steps    []Step
	switches []PassedSwitch
	buffer   *schema.BufferStop // the first one met
	bufferAt schema.Cm
}

// Step is one section of a path.
type Step struct {
	Heading
	Entry schema.Cm // below 0 in the section where the train starts
}

// PassedSwitch is a switch on a path.
type PassedSwitch struct {
	Switch   *schema.Switch
	Position schema.Position // the leg that the train runs over
	Facing   bool
	Distance schema.Cm // to the tip
}

// Listed is the switch's entry in a telegram.
func (s PassedSwitch) Listed() telegram.Switch {
	if s.Position == schema.Reverse {
		return telegram.Switch{ID: s.Switch.TelegramID, State: telegram.Reverse}
	}
	return telegram.Switch{ID: s.Switch.TelegramID, State: telegram.Normal}
}

// Exit is the distance at which the train leaves the section.
func (s Step) Exit() schema.Cm { return s.Entry + s.Length }

// DistanceTo is the distance at which the train passes an offset of the section.
func (s Step) DistanceTo(offset schema.Cm) schema.Cm { return s.Entry + s.Along(offset) }

// OffsetAt is the inverse of DistanceTo.
func (s Step) OffsetAt(distance schema.Cm) schema.Cm { return s.Along(distance - s.Entry) }

// StartPath puts a train at an offset of a section.
func StartPath(h Heading, offset schema.Cm) Path {
	const usualSteps = 12
	p := Path{Steps: make([]Step, 0, usualSteps)}
	p.enter(Step{h, -h.Along(offset)})
	return p
}

// Last is the section that the train is in.
func (p *Path) Last() Step { return p.Steps[len(p.Steps)-1] }

func (p *Path) clone() Path {
	const room = 10
	c := *p
	c.Steps = append(make([]Step, 0, len(p.Steps)+room), p.Steps...)
	c.switches = slices.Clone(p.switches)
	return c
}

func (p *Path) enter(s Step) {
	p.Steps = append(p.Steps, s)
	for _, stop := range s.BufferStops {
		if at := s.DistanceTo(stop.Offset); at >= 0 && (p.buffer == nil || at < p.bufferAt) {
			p.buffer, p.bufferAt = stop, at
		}
	}
}

// Advance runs into the next section, with any facing switch in this position.
// It reports false where the track ends.
func (p *Path) Advance(position schema.Position) bool {
	here := p.Last()
	j, next := here.Ahead(), here.Beyond(position)
	if !next.OnTrack() {
		return false
	}
	if j.Facing != nil {
		p.switches = append(p.switches, PassedSwitch{Switch: j.Facing, Position: position, Facing: true, Distance: here.Exit()})
	}
	if j.Trailing != nil && next == j.Next {
		p.switches = append(p.switches, PassedSwitch{Switch: j.Trailing, Position: j.Leg, Distance: here.Exit()})
	}
	p.enter(Step{next, here.Exit()})
	return true
}

// cut holds a distance back at the first buffer stop.
func (p *Path) cut(distance schema.Cm) schema.Cm {
	if p.buffer != nil {
		return min(distance, p.bufferAt)
	}
	return distance
}

// Between returns the switches whose tips lie from one distance up to, but not at, another.
func (p *Path) Between(from, to schema.Cm) []PassedSwitch {
	first := 0
	for first < len(p.switches) && p.switches[first].Distance < from {
		first++
	}
	end := first
	for end < len(p.switches) && p.switches[end].Distance < to {
		end++
	}
	return p.switches[first:end:end]
}

// PlaceAt gives a point on a boundary in the section in rear of it.
func (p *Path) PlaceAt(distance schema.Cm) schema.Place {
	for _, s := range p.Steps {
		if distance <= s.Exit() {
			return schema.Place{Section: s.Section, Offset: s.OffsetAt(distance)}
		}
	}
	return p.PlaceAt(p.Last().Exit())
}

// obstacle says what keeps the train from going on, if anything does.
func (p *Path) obstacle(l Layout, position schema.Position) text.Text {
	here := p.Last()
	switch facing := here.Ahead().Facing; {
	case facing != nil && position == "":
		return text.Format("facing switch %s is not listed", "未列出对向道岔 %s", facing.Name)
	case !here.Beyond(position).OnTrack():
		return text.Format("the track ends after %s", "线路在 %s 之后已到尽头", here.Name)
	case len(p.Steps) >= l.maxSteps():
		return text.New("the path runs in a circle", "路径成环")
	}
	return text.Text{}
}

// unlocked says where the path, between two distances, uses track that a row
// does not hold. A switch may be held by the row of the route in rear instead.
func (p *Path) unlocked(from, to schema.Cm, row, inRear *schema.Locking) text.Text {
	for _, s := range p.Steps {
		if max(s.Entry, from) < min(s.Exit(), to) && !slices.Contains(row.Sections, s.Detection) {
			return text.Format("the path runs over %s, whose detection section is not listed", "路径经过 %s，但未列出其计轴区段", s.Name)
		}
	}
	for _, s := range p.Between(from, to) {
		if positionInEither(row, inRear, s.Switch) != s.Position {
			return text.Format("the path runs over %s %s, which is not listed so", "路径经过道岔 %s %s，但表中未如此列出", s.Switch.Name, s.Position.Text())
		}
	}
	return text.Text{}
}

// inLastPart reports whether the path, which entered a route at a distance, has come to that route's last
// detection section with its last step: to its exit signal, or where it has none, into every section that it lists.
func inLastPart(l Layout, steps []Step, route *schema.Route, from schema.Cm) bool {
	if last := steps[len(steps)-1]; last.Entry < from {
		return false
	} else if route.To != nil {
		return last.Heading == l.HeadingOf(route.To)
	}
	for _, listed := range route.Sections {
		if !slices.ContainsFunc(steps, func(s Step) bool { return s.Entry >= from && s.Detection == listed }) {
			return false
		}
	}
	return true
}

// yellowNumber has bit i set when the i-th facing switch is reverse (T/CAMET 04011.1 table 5).
func yellowNumber(switches []PassedSwitch) (yellow uint32, facing int) {
	for _, s := range switches {
		if !s.Facing {
			continue
		}
		if s.Position == schema.Reverse {
			// A number too large for the field must not wrap round to one that fits.
			yellow |= 1 << min(facing, 20)
		}
		facing++
	}
	return yellow, facing
}

// Limits are the distances at which the parts of an authority start and end.
type Limits struct {
	RouteStart   schema.Cm
	RouteEnd     schema.Cm // where any onward route starts
	OverlapStart schema.Cm // 0 without an overlap
	HasOverlap   bool
	End          schema.Cm
}
