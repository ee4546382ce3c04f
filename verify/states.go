package verify

import (
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// survey is a line, indexed for judging telegrams. It is read-only.
type survey struct {
	line     *schema.Line
	yard     yard
	primary  map[*schema.Signal]*schema.Balise
	routes   map[*schema.Signal][]*schema.Route // the ITC routes from a signal
	overlaps map[*schema.Signal][]*schema.Overlap
	custom   map[*schema.Balise][]*schema.CustomPacket // under nil, those of every switchable balise
	switches map[uint16]*schema.Switch                 // by NID_SWITCH
}

func newSurvey(line *schema.Line) *survey {
	s := &survey{
		line: line, yard: newYard(line),
		primary:  map[*schema.Signal]*schema.Balise{},
		routes:   map[*schema.Signal][]*schema.Route{},
		overlaps: map[*schema.Signal][]*schema.Overlap{},
		custom:   map[*schema.Balise][]*schema.CustomPacket{},
		switches: map[uint16]*schema.Switch{},
	}
	for _, b := range line.Balises {
		if b.Kind == schema.Primary && b.Signal != nil {
			s.primary[b.Signal] = b
		}
	}
	for _, route := range line.Routes {
		if route.ITC && route.To != nil {
			s.routes[route.From] = append(s.routes[route.From], route)
		}
	}
	for _, overlap := range line.Overlaps {
		s.overlaps[overlap.Signal] = append(s.overlaps[overlap.Signal], overlap)
	}
	for _, packet := range line.CustomPackets {
		s.custom[packet.Balise] = append(s.custom[packet.Balise], packet)
	}
	for _, sw := range line.Switches {
		s.switches[sw.TelegramID] = sw
	}
	return s
}

// post is one balise, with the telegrams delivered for it. One goroutine works on it at a time.
type post struct {
	*survey
	balise   *schema.Balise
	origin   *origin // nil for a fixed balise, and when noOrigin says why
	noOrigin text.Text
	courses  map[setting]*course
	items    []*item
}

// locate finds the point from which the balise's authorities are measured.
func (p *post) locate() {
	if p.balise.Kind != schema.Fixed {
		p.origin, p.noOrigin = newOrigin(p.yard, p.primary[p.balise.Signal])
		p.courses = map[setting]*course{}
	}
}

// duty is a state for which a balise must have a telegram.
type duty struct {
	schema.State
	common   *telegram.Common // the expected packet 203; nil in a fixed balise
	course   *course          // nil unless red or proceed
	sequence int              // M_MCOUNT under "sequence"; 0 unless red or proceed

	served  bool // a telegram says exactly this
	claimed bool // a wrong telegram is closest to this, or served is set
}

func (d *duty) setting() setting { return setting{d.Route, d.NextRoute, d.Overlap} }

// duties lists the balise's states, and apart from them the courses of any that cannot be driven.
func (p *post) duties(c conventions) (duties []duty, stuck []*course) {
	state := func(kind schema.TelegramKind) schema.State { return schema.State{Balise: p.balise, Kind: kind} }
	if p.balise.Kind == schema.Fixed {
		return []duty{{State: state(schema.FixedTelegram)}}, nil
	}
	settings := p.settings(c)
	duties = append(make([]duty, 0, 2+len(settings)),
		duty{State: state(schema.BaliseDefault), common: &telegram.Common{Aspect: telegram.Red, LEUBalise: true}},
		duty{State: state(schema.LEUDefault), common: &telegram.Common{Aspect: telegram.Red, CILEU: true}})
	for i, s := range settings {
		if p.courses[s] == nil {
			p.courses[s] = p.origin.steer(s)
		}
		d := duty{State: state(schema.Proceed), course: p.courses[s], sequence: i + 1}
		if !d.course.stuck.IsZero() {
			stuck = append(stuck, d.course)
			continue
		}
		if s.route == nil {
			d.Kind = schema.Red
		}
		d.Route, d.NextRoute, d.Overlap = s.route, s.onward, s.overlap
		d.common = p.expected(s, d.course, c)
		duties = append(duties, d)
	}
	return duties, stuck
}

// settings lists what the balise must be able to tell, in the order of M_MCOUNT.
func (p *post) settings(c conventions) []setting {
	if p.origin == nil {
		return nil
	}
	withOverlaps := p.balise.Kind == schema.Primary || c.infillOverlap
	settings := []setting{{}}
	if c.redThroughOverlap && withOverlaps {
		for _, overlap := range p.overlaps[p.balise.Signal] {
			settings = append(settings, setting{overlap: overlap})
		}
	}
	for _, route := range p.routes[p.balise.Signal] {
		if route.WithoutOverlap || !withOverlaps {
			settings = append(settings, setting{route: route})
		}
		if withOverlaps {
			for _, overlap := range route.Overlaps {
				settings = append(settings, setting{route: route, overlap: overlap})
			}
		}
		if p.announces() {
			settings = append(settings, p.onwardSettings(route)...)
		}
	}
	slices.SortStableFunc(settings, compareSettings)
	return settings
}

func (p *post) announces() bool { return p.balise.Kind == schema.Primary && p.balise.Announces }

func (p *post) onwardSettings(route *schema.Route) []setting {
	var settings []setting
	for _, onward := range p.routes[route.To] {
		if opposed(&route.Locking, &onward.Locking) {
			continue
		}
		if onward.WithoutOverlap {
			settings = append(settings, setting{route: route, onward: onward})
		}
		for _, overlap := range onward.Overlaps {
			if !opposed(&route.Locking, &overlap.Locking) {
				settings = append(settings, setting{route, onward, overlap})
			}
		}
	}
	return settings
}

// opposed reports whether two rows list a switch, on their paths or off them, in different positions.
func opposed(a, b *schema.Locking) bool {
	for _, entry := range a.Switches {
		for _, s := range entry.Switches {
			if other := positionIn(b, s); other != "" && other != entry.Position {
				return true
			}
		}
	}
	return false
}

func compareSettings(a, b setting) int {
	routeA, onwardA, overlapA := schema.State{Route: a.route, NextRoute: a.onward, Overlap: a.overlap}.Names()
	routeB, onwardB, overlapB := schema.State{Route: b.route, NextRoute: b.onward, Overlap: b.overlap}.Names()
	return cmp.Or(cmp.Compare(routeA, routeB), cmp.Compare(onwardA, onwardB), cmp.Compare(overlapA, overlapB))
}

// expected is the packet 203 that describes a course.
func (p *post) expected(s setting, run *course, c conventions) *telegram.Common {
	common := &telegram.Common{Aspect: telegram.Red, Distance: telegram.Cm(run.end), OverlapDistance: telegram.Cm(run.overlap)}
	passed := run.between(c.firstListed(p.origin), run.end)
	common.Switches = make([]telegram.Switch, len(passed))
	for i, sw := range passed {
		common.Switches[i] = entryFor(sw)
	}
	switch {
	case s.onward != nil:
		overlapBit := len(s.route.Overlaps) > 0
		if c.overlapBitOfAuthority {
			overlapBit = run.hasOverlap
		}
		common.Aspect, common.AspectPre = proceedAspect(run.yellow, overlapBit), proceedAspect(run.onwardYellow, run.hasOverlap)
	case s.route != nil:
		common.Aspect = proceedAspect(run.yellow, run.hasOverlap)
		if p.announces() {
			common.AspectPre = telegram.Red
		}
	}
	return common
}

func proceedAspect(yellow uint32, overlap bool) telegram.Aspect {
	aspect := max(telegram.Aspect(yellow<<2), telegram.Green)
	if overlap {
		aspect++
	}
	return aspect
}
