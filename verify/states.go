package verify

import (
	"cmp"
	"slices"
	"sync"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
	"cbtcdata/verify/internal/leu"
)

// lineIndex is a line, indexed for judging telegrams. It is read-only.
type lineIndex struct {
	line     *schema.Line
	layout   layout.Layout
	primary  map[*schema.Signal]*schema.Balise  // the one that is not extra
	routes   map[*schema.Signal][]*schema.Route // the ITC routes from a signal
	overlaps map[*schema.Signal][]*schema.Overlap
	custom   map[*schema.Balise][]*schema.CustomPacket // under nil, those of every switchable balise
	switches map[uint16]*schema.Switch                 // by NID_SWITCH

	names         func() balisesByName
	leuInputs     func() leu.Inputs
	wiringInDoubt bool // leu_inputs has an error
}

func indexLine(line *schema.Line) *lineIndex {
	x := &lineIndex{
		line: line, layout: layout.New(line),
		names:     sync.OnceValue(func() balisesByName { return nameBalises(line) }),
		leuInputs: sync.OnceValue(func() leu.Inputs { return leu.InputsOf(line) }),
		primary:   map[*schema.Signal]*schema.Balise{},
		routes:    map[*schema.Signal][]*schema.Route{},
		overlaps:  map[*schema.Signal][]*schema.Overlap{},
		custom:    map[*schema.Balise][]*schema.CustomPacket{},
		switches:  map[uint16]*schema.Switch{},
	}
	for _, b := range line.Balises {
		if b.Kind == schema.Primary && !b.Extra && b.Signal != nil {
			x.primary[b.Signal] = b
		}
	}
	for _, route := range line.Routes {
		if route.ITC && route.From != nil {
			x.routes[route.From] = append(x.routes[route.From], route)
		}
	}
	for _, overlap := range line.Overlaps {
		x.overlaps[overlap.Signal] = append(x.overlaps[overlap.Signal], overlap)
	}
	for _, packet := range line.CustomPackets {
		x.custom[packet.Balise] = append(x.custom[packet.Balise], packet)
	}
	for _, sw := range line.Switches {
		x.switches[sw.TelegramID] = sw
	}
	return x
}

// baliseData is one balise, with the telegrams delivered for it. One goroutine works on it at a time.
type baliseData struct {
	*lineIndex
	balise      *schema.Balise
	origin      *layout.Origin // nil for a balise with no LEU, and when noOrigin says why
	noOrigin    text.Text
	authorities map[layout.Setting]*layout.Authority
	telegrams   []*received
}

func hasLEU(b *schema.Balise) bool { return b.Kind == schema.Primary || b.Kind == schema.Infill }

// locate finds the point from which a balise's authorities are measured.
func (x *lineIndex) locate(balise *schema.Balise) *baliseData {
	b := &baliseData{lineIndex: x, balise: balise}
	if !hasLEU(balise) {
		return b
	}
	primary := balise
	if balise.Kind == schema.Infill {
		primary = x.primary[balise.Signal]
	}
	if primary == nil || balise.Signal == nil {
		b.noOrigin = text.New("its signal has no primary balise", "其信号机没有主应答器")
		return b
	}
	b.origin, b.noOrigin = x.layout.Origin(primary, balise.Signal)
	b.authorities = map[layout.Setting]*layout.Authority{}
	return b
}

// state is one for which a balise must have a telegram.
type state struct {
	schema.State
	common    *telegram.Common  // the expected packet 203; nil in a fixed balise
	authority *layout.Authority // nil unless red or proceed
	sequence  int               // M_MCOUNT under "sequence"; 0 unless red or proceed

	hasRight    bool // a telegram says exactly this
	hasTelegram bool // a wrong telegram is closest to this, or hasRight is set
}

func (s *state) setting() layout.Setting {
	return layout.Setting{Route: s.Route, Onward: s.NextRoute, Overlap: s.Overlap}
}

// listStates lists the balise's states, and apart from them the authorities of any that cannot be driven.
func (b *baliseData) listStates(c conventions) (states []state, stuck []*layout.Authority) {
	of := func(kind schema.TelegramKind) schema.State { return schema.State{Balise: b.balise, Kind: kind} }
	if b.balise.Kind == schema.Fixed {
		return []state{{State: of(schema.FixedTelegram)}}, nil
	}
	settings := b.settings(c)
	states = append(make([]state, 0, 2+len(settings)),
		state{State: of(schema.BaliseDefault), common: &telegram.Common{Aspect: telegram.Red, LEUBalise: true}})
	if b.balise.Kind == schema.Unwired {
		return states, nil
	}
	states = append(states, state{State: of(schema.LEUDefault), common: &telegram.Common{Aspect: telegram.Red, CILEU: true}})
	for i, set := range settings {
		if b.authorities[set] == nil {
			b.authorities[set] = b.origin.Steer(set)
		}
		s := state{State: of(schema.Proceed), authority: b.authorities[set], sequence: i + 1}
		if !s.authority.Stuck.IsZero() {
			stuck = append(stuck, s.authority)
			continue
		}
		if set.Route == nil {
			s.Kind = schema.Red
		}
		s.Route, s.NextRoute, s.Overlap = set.Route, set.Onward, set.Overlap
		s.common = b.expected(set, s.authority, c)
		states = append(states, s)
	}
	return states, stuck
}

// tellsOverlaps reports whether the balise has a telegram for each overlap at the end of a
// setting's routes. If not, one telegram without any stands for them all.
func (b *baliseData) tellsOverlaps(set layout.Setting, c conventions) bool {
	switch {
	case b.balise.Kind == schema.Infill && !c.infillOverlap:
		return false
	case set.Route == nil:
		return c.redThroughOverlap
	}
	return set.Onward == nil || c.announcedOverlap
}

// settings lists what the balise must be able to tell, in the order of M_MCOUNT.
func (b *baliseData) settings(c conventions) []layout.Setting {
	if b.origin == nil {
		return nil
	}
	var settings []layout.Setting
	add := func(set layout.Setting, withNone bool, overlaps []*schema.Overlap) {
		if !b.tellsOverlaps(set, c) {
			withNone, overlaps = true, nil
		}
		if withNone {
			settings = append(settings, set)
		}
		for _, set.Overlap = range overlaps {
			if set.Onward == nil || !opposed(&set.Route.Locking, &set.Overlap.Locking) {
				settings = append(settings, set)
			}
		}
	}
	add(layout.Setting{}, true, b.overlaps[b.balise.Signal])
	for _, route := range b.routes[b.balise.Signal] {
		add(layout.Setting{Route: route}, route.WithoutOverlap, route.Overlaps)
		if !b.announcesSignal(route.To) {
			continue
		}
		for _, onward := range b.routes[route.To] {
			if !opposed(&route.Locking, &onward.Locking) {
				add(layout.Setting{Route: route, Onward: onward}, onward.WithoutOverlap, onward.Overlaps)
			}
		}
	}
	slices.SortStableFunc(settings, compareSettings)
	return settings
}

func (b *baliseData) announces() bool { return b.balise.Kind == schema.Primary && b.balise.Announces }

func (b *baliseData) announcesSignal(exit *schema.Signal) bool {
	only := b.balise.AnnouncedSignals
	return b.announces() && (only == nil || slices.Contains(only, exit))
}

// opposed reports whether two rows list a switch, on their paths or off them, in different positions.
func opposed(a, b *schema.Locking) bool {
	for _, entry := range a.Switches {
		for _, s := range entry.Switches {
			if other := layout.PositionIn(b, s); other != "" && other != entry.Position {
				return true
			}
		}
	}
	return false
}

func compareSettings(a, b layout.Setting) int {
	routeA, onwardA, overlapA := schema.State{Route: a.Route, NextRoute: a.Onward, Overlap: a.Overlap}.Names()
	routeB, onwardB, overlapB := schema.State{Route: b.Route, NextRoute: b.Onward, Overlap: b.Overlap}.Names()
	return cmp.Or(cmp.Compare(routeA, routeB), cmp.Compare(onwardA, onwardB), cmp.Compare(overlapA, overlapB))
}

// expected is the packet 203 that describes an authority.
func (b *baliseData) expected(set layout.Setting, a *layout.Authority, c conventions) *telegram.Common {
	common := &telegram.Common{Aspect: telegram.Red, Distance: telegram.Cm(a.End), OverlapDistance: telegram.Cm(a.OverlapStart)}
	passed := a.Between(c.firstListed(b.origin), a.End)
	common.Switches = make([]telegram.Switch, len(passed))
	for i, sw := range passed {
		common.Switches[i] = sw.Listed()
	}
	switch {
	case set.Onward != nil:
		overlapBit := len(set.Route.Overlaps) > 0
		if c.overlapBitOfAuthority {
			overlapBit = a.HasOverlap
		}
		common.Aspect, common.AspectPre = proceedAspect(a.Yellow, overlapBit), proceedAspect(a.OnwardYellow, a.HasOverlap)
	case set.Route != nil:
		common.Aspect = proceedAspect(a.Yellow, a.HasOverlap)
		if b.announces() {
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
