package schema

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readRoutes() {
	r.routes = newNames[*Route](r, form.Routes, text.New("route", "进路"))
	var unnamed []*Route
	ends := r.routeEnds()
	for _, row := range r.rows(form.Routes) {
		route := &Route{Row: Row{row}, Name: row.FullName(), Aspect: word[LampAspect](row, "aspect"), SwitchesDerived: flag(row, "switches_derived")}
		if !row.Typed("name") {
			unnamed = append(unnamed, route)
		} else if !r.routes.define(row, route) {
			continue
		}
		r.readEntry(route)
		route.ITC, route.Locking = route.Kind == TrainRoute && flag(row, "itc"), r.locking(row)
		r.readExit(route, ends)
		r.readAlternatives(route)
	}
	r.nameRoutes(unnamed)
	r.line.Routes = r.routes.sorted()
}

// buttonKinds are the endings of an entry button's name, the longest first.
var buttonKinds = []struct {
	suffix string
	kind   RouteKind
}{{"LA", TrainRoute}, {"TA", TrainRoute}, {"DA", Shunt}, {"YA", CallingOn}, {"A", Shunt}}

// readEntry reads a route's entry signal and kind, from their own cells or its first button.
func (r *resolver) readEntry(route *Route) {
	row := route.typed
	route.From, route.Kind = r.signals.in(row, "from"), word[RouteKind](row, "kind")
	var pressed RouteKind
	if buttons := row.Get("buttons").Items(); len(buttons) > 0 {
		pressed = r.readButton(route, strings.Fields(buttons[0].Text)[0])
	} else if !row.Get("buttons").Bad {
		r.Require(row, "from")
	}
	if route.Kind == TrainRoute && pressed != "" && pressed != TrainRoute {
		r.Fail(row, "kind", rule.BadValue, text.Format("%s sets a route of the kind %s, not a train route. Mend the kind or the buttons.",
			"按钮 %s 排列的是%s进路，不是列车进路。请改正进路性质或按钮。", row.Get("buttons").Items()[0].Text, form.Routes.Column("kind").Show(string(pressed)),
		)).Related = []finding.Place{row.At("buttons")}
	}
	route.Kind = cmp.Or(route.Kind, pressed, TrainRoute)
}

// readButton returns the kind of route that an entry button sets. SLA is the train button of S, or the shunting button of SL.
func (r *resolver) readButton(route *Route, button string) RouteKind {
	row := route.typed
	var byEnding RouteKind
	var signals []string
	var kinds []RouteKind
	for _, b := range buttonKinds {
		name, fits := strings.CutSuffix(button, b.suffix)
		if !fits {
			continue
		}
		byEnding = cmp.Or(byEnding, b.kind)
		found := r.signals.candidates(route.Area(), name)
		if slices.ContainsFunc(found, func(s *named[*Signal]) bool { return s.value == route.From }) {
			return b.kind
		}
		if len(found) > 0 {
			signals, kinds = append(signals, name), append(kinds, b.kind)
		}
	}
	switch {
	case byEnding == "":
		message := text.Format("%s is no entry button. Its name ends in LA or TA for a train, DA or A for shunting, or YA for calling on.",
			"%s 不是始端按钮。始端按钮的名称应以 LA、TA（列车）、DA、A（调车）或 YA（引导）结尾。", button)
		if row.Typed("from") {
			r.Note(row, "buttons", rule.DoubtfulCell, message)
		} else {
			r.Fail(row, "buttons", rule.BadValue, message)
		}
	case route.From != nil && len(signals) > 0:
		r.Fail(row, "buttons", rule.BadValue, text.Format("The first button, %s, is that of %s, but the entry signal is %s. Mend one of them.",
			"第一个按钮 %s 属于 %s，而始端信号机是 %s。请改正其一。", button, signals[0], route.From.Name)).Related = []finding.Place{row.At("from")}
	case row.Typed("from"):
	case len(signals) == 1:
		route.From = r.signals.find(row, "buttons", signals[0])
		return kinds[0]
	case r.signals.nameless:
		r.Spoil(row, "buttons")
	default:
		r.Fail(row, "buttons", rule.UnknownName, text.Format("The button %s does not name one signal. Mend it, or give the entry signal.",
			"由按钮 %s 无法确定唯一的信号机。请改正按钮，或填写始端信号机。", button))
	}
	return byEnding
}

// routeEnds holds what may end a route, by section.
type routeEnds struct {
	signals map[*Section][]*Signal
	stops   map[*Section][]*BufferStop
	lost    bool // one with an error may be in any section
}

func (r *resolver) routeEnds() routeEnds {
	ends := routeEnds{signals: map[*Section][]*Signal{}, stops: map[*Section][]*BufferStop{}, lost: r.signals.nameless || r.line.incomplete[form.Signals]}
	for _, s := range r.line.Signals {
		ends.signals[s.Section], ends.lost = append(ends.signals[s.Section], s), ends.lost || s.Unusable()
	}
	for _, b := range r.line.BufferStops {
		ends.stops[b.Section] = append(ends.stops[b.Section], b)
	}
	return ends
}

// readExit reads to, or else looks in the route's last section. Whether the route can end there is for the compiler and the verifier to judge.
func (r *resolver) readExit(route *Route, ends routeEnds) {
	row := route.typed
	if name := row.Get("to").Text; row.Typed("to") {
		if len(r.signals.candidates(route.Area(), name)) == 0 && len(r.bufferStops.candidates(route.Area(), name)) > 0 {
			route.ToBufferStop = r.bufferStops.in(row, "to")
		} else {
			route.To = r.signals.in(row, "to")
		}
		return
	}
	if route.Unusable() || route.From == nil {
		return
	}
	run, whole := r.follow(route.From, route.Locking)
	for i := len(run) - 1; whole && i >= 0 && run[i].section.Detection == run[len(run)-1].section.Detection && route.To == nil; i-- {
		h := run[i]
		for _, s := range ends.signals[h.section] {
			if s.Direction == h.direction && s != route.From && (route.To == nil || h.left(s.Offset) < h.left(route.To.Offset)) {
				route.To = s
			}
		}
		for _, b := range ends.stops[h.section] {
			if b.Direction != h.direction.Opposite() || b.Direction == "" {
				route.ToBufferStop = b
			}
		}
	}
	switch {
	case route.To != nil && !route.To.Unusable():
		route.ToBufferStop = nil
	case ends.lost:
		r.Spoil(row, "to")
	}
}

func (r *resolver) readAlternatives(route *Route) {
	row := route.typed
	route.WithoutOverlap = !row.Get("overlaps").Given()
	for _, item := range row.Get("overlaps").Items() {
		// An overlap with errors of its own does not stop the route's path from being checked.
		if item.Text == form.None {
			route.WithoutOverlap = true
		} else if overlap := r.overlaps.locate(row, "overlaps", item.Text); overlap != nil {
			route.Overlaps = append(route.Overlaps, overlap.value)
		}
	}
	slices.SortFunc(route.Overlaps, func(a, b *Overlap) int { return cmp.Compare(a.Name, b.Name) })
	route.Overlaps = slices.Compact(route.Overlaps)
}

// nameRoutes names each from-to. Between two signals the plain name goes to the straightest train route, whatever the order of the rows.
func (r *resolver) nameRoutes(routes []*Route) {
	reversed := func(route *Route) (count int) {
		for _, entry := range route.Switches {
			if entry.Position == Reverse && !entry.OffPath {
				count++
			}
		}
		return count
	}
	slices.SortStableFunc(routes, func(a, b *Route) int {
		return cmp.Or(cmp.Compare(b.Kind, a.Kind), cmp.Compare(reversed(a), reversed(b)), form.CompareRows(a.typed, b.typed))
	})
	counts := map[string]int{}
	for _, route := range routes {
		name := route.typed.Get("name")
		plain := r.plainName(route)
		for name.Text == "" || r.routes.byFull[form.MatchKey(route.typed.FullName())] != nil {
			full := form.Qualify(route.Area(), plain)
			if name.Text = plain; counts[full] > 0 {
				name.Text += "_" + strconv.Itoa(counts[full]+1)
			}
			counts[full]++
		}
		route.Name = route.typed.FullName()
		r.routes.define(route.typed, route)
	}
}

func (r *resolver) plainName(route *Route) string {
	from, to := route.typed.Get("from").Text, route.typed.Get("to").Text
	if route.From != nil {
		from = route.From.typed.Get("name").Text
	}
	switch {
	case route.To != nil:
		to = route.To.typed.Get("name").Text
	case route.ToBufferStop != nil:
		to = route.ToBufferStop.typed.Get("name").Text
	case to == "" && !route.Unusable() && route.From != nil:
		if run, _ := r.follow(route.From, route.Locking); len(run) > 0 {
			to = strings.TrimPrefix(run[len(run)-1].section.Detection.Name, route.Area()+":")
		}
	}
	return cmp.Or(from, "?") + "-" + cmp.Or(to, "?")
}
