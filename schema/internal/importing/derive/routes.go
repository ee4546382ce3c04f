package derive

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/record"
)

// tracer lays routes and overlaps that are given by their ways on the track.
type tracer struct {
	set      *record.Set
	track    *layout.Layout
	partners map[string]string          // of each coupled switch
	inside   map[*layout.Signal]counter // where each signal inside its routes counts as standing
	overlaps map[string]*overlap        // by signal and path
}

// route is a route on its way to being traced.
type route struct {
	*record.Record
	from, to *layout.Signal
	listed   sections
	path     layout.Path // from the entry signal's own section on
}

type sections map[*layout.Section]bool

func traceRoutes(set *record.Set, track *layout.Layout) {
	t := &tracer{set: set, track: track, partners: partners(set), inside: map[*layout.Signal]counter{}, overlaps: map[string]*overlap{}}
	var routes []*route
	lost, usedOverlaps := map[*record.Record]bool{}, map[*record.Record]bool{}
	for _, r := range set.Of(form.Routes.Key) {
		if !r.Maps("ways") {
			continue
		}
		for _, source := range r.Fields["overlaps"].Targets {
			usedOverlaps[source] = true
		}
		traced := &route{Record: r, from: t.signal(r, "from"), to: t.signal(r, "to"), listed: t.sectionsOf(r)}
		if key, fault := traced.follow(); !fault.IsZero() {
			lost[r] = true
			leaveOutRoute(set, r, r.Place(key), fault)
			continue
		}
		routes = append(routes, traced)
	}
	t.findSignalsInside(routes)
	for _, r := range routes {
		if key, fault := t.complete(r); !fault.IsZero() {
			lost[r.Record] = true
			leaveOutRoute(set, r.Record, r.Place(key), fault)
		}
	}
	set.Remove(form.Routes.Key, func(r *record.Record) bool { return lost[r] })
	t.nameOverlaps(routes, usedOverlaps)
}

func leaveOutRoute(set *record.Set, r *record.Record, at finding.Place, why text.Text) {
	set.Withdraw("routes.overlaps", r.Name())
	set.Assume(record.Assumption{Topic: form.Routes.Key, Object: r.Name(), Value: "left out", At: at,
		Statement: text.Format("The route %s is left out, and gets no telegram.", "进路 %s 未导入，不生成报文。", r.Name()).Then(why)})
}

func (t *tracer) signal(r *record.Record, key string) *layout.Signal {
	return cmp.Or(t.track.Signals[form.Qualify(r.Text("area"), r.Text(key))], t.track.Signals[r.Text(key)])
}

func (t *tracer) sectionsOf(r *record.Record) sections {
	listed := sections{}
	for _, way := range r.Fields["ways"].Targets {
		for _, section := range way.Fields["sections"].Targets {
			listed[t.track.Sections[section.Name()]] = true
		}
	}
	delete(listed, nil)
	return listed
}

// follow runs from the entry signal through the listed sections. A fault comes with the key of its cell.
func (r *route) follow() (key string, fault text.Text) {
	switch {
	case r.from == nil:
		return "from", text.New("It has no entry signal.", "该进路没有始端信号机。")
	case len(r.listed) == 0:
		return "ways", text.New("It lists no track.", "该进路未列出任何区段。")
	}
	if r.path = lead(layout.Path{{To: r.from.Heading}}, r.listed, sections{}); r.path == nil {
		return "from", text.Format("Its track does not start beyond its entry signal %s.", "所列区段不是从始端信号机 %s 的内方开始的。", r.from.Name)
	}
	for _, step := range r.path[:len(r.path)-1] {
		if legs := step.To.Steps(); len(legs) > 1 && r.listed[legs[0].To.Section] && r.listed[legs[1].To.Section] {
			return "ways", bothLegs(legs[0].Switch)
		}
	}
	// Track in rear of the signal is listed where the signal stands inside the route.
	r.path, fault = through(r.path, r.listed, func(s *layout.Section) bool { return s.Detection == r.from.Section.Detection })
	return "ways", fault
}

func bothLegs(sw *layout.Switch) text.Text {
	return text.Format("It lists both legs of the switch %s.", "道岔 %s 的定位和反位区段都被列出。", sw.Name)
}

// lead extends a path, within its detection section, to the first listed section. It is nil if there is no such way.
func lead(path layout.Path, listed, tried sections) layout.Path {
	at := path.End().Section
	if listed[at] {
		return path
	}
	if tried[at] || at.Detection != path[0].To.Section.Detection {
		return nil
	}
	tried[at] = true
	for _, step := range path.End().Steps() {
		if found := lead(append(slices.Clip(path), step), listed, tried); found != nil {
			return found
		}
	}
	return nil
}

// through extends a path for as long as listed sections follow. All must be on it, unless they are excused.
func through(path layout.Path, listed sections, excused func(*layout.Section) bool) (layout.Path, text.Text) {
	passed := sections{}
	for _, step := range path {
		passed[step.To.Section] = true
	}
	for {
		steps := slices.DeleteFunc(path.End().Steps(), func(s layout.Step) bool { return !listed[s.To.Section] || passed[s.To.Section] })
		if len(steps) > 1 {
			return nil, bothLegs(steps[0].Switch)
		} else if len(steps) == 0 {
			break
		}
		path, passed[steps[0].To.Section] = append(path, steps[0]), true
	}
	var stray []string
	for section := range listed {
		if !passed[section] && !excused(section) {
			stray = append(stray, section.Name)
		}
	}
	if slices.Sort(stray); stray != nil {
		return nil, text.Format("Its track breaks off after %s, and does not reach %s.", "所列区段在 %s 之后中断，到不了 %s。", path.End().Section.Name, text.Abridged(stray, 5))
	}
	return path, text.Text{}
}

// complete ends a route at its exit signal, and writes its sections and switches.
func (t *tracer) complete(r *route) (key string, fault text.Text) {
	end := t.endOf(r)
	switch {
	case end < 0 && r.to != nil && !r.touches(r.to.Section):
		return "to", text.Format("Its track does not lead to its exit signal %s.", "所列区段不通向终端信号机 %s。", r.to.Name)
	case end < 0:
		// As a button does, the source may name the opposing signal. The check then asks for a signal or buffer stop at the end.
		r.to, end = nil, len(r.path)-1
		r.Propose("to")
		t.set.Gather("routes.to", r.Place("to"), text.Format("%s has no exit signal of its direction, and is taken to end where its track does.",
			"%s 没有同方向的终端信号机，按止于所列区段的末端处理。", r.Name()))
	case end < len(r.path)-1:
		t.set.Gather("routes.sections.beyond", r.Place("ways"), text.Format("%s lists track beyond the counter of its exit signal %s, and is ended at that counter.",
			"%s 列出了终端信号机 %s 的计轴点以外的区段，按止于该计轴点处理。", r.Name(), r.to.Name))
	}
	if r.path = r.path[:end+1]; !r.path.EndsAtBoundary() {
		return "ways", text.Format("Its track ends inside the detection section %s.", "所列区段止于计轴区段 %s 的中间。", r.path.End().Section.Detection)
	}
	body := r.path
	if boundary, isInside := t.inside[r.from]; isInside {
		r.path[0].Switch, r.path[0].Reverse = boundary.over.Switch, boundary.over.Reverse
	} else {
		for len(body) > 0 && body[0].To.Section.Detection == r.from.Section.Detection {
			body = body[1:]
		}
		if r.listed[r.from.Section] {
			t.set.Gather("routes.sections.approach", r.Place("ways"), text.Format("%s lists the track that its entry signal %s stands in, and is started at the next counter.",
				"%s 列出了始端信号机 %s 所在的区段，按自前方的计轴点开始处理。", r.Name(), r.from.Name))
		}
	}
	if len(body) == 0 {
		return "ways", text.New("It has no track between the counters of its two signals.", "两架信号机的计轴点之间没有区段。")
	}
	t.lock(r.Record, r.path, body)
	t.traceOverlaps(r, body)
	return "", text.Text{}
}

// endOf returns the index of the last section before the counter of the exit signal, or -1.
func (t *tracer) endOf(r *route) int {
	if r.to == nil {
		return -1
	}
	if boundary, isInside := t.inside[r.to]; isInside {
		return r.path.Index(boundary.before)
	}
	end := r.path.Index(r.to.Heading)
	for end >= 0 && end+1 < len(r.path) && r.path[end+1].To.Section.Detection == r.to.Section.Detection {
		end++
	}
	return end
}

// touches reports whether a section is in the route's last detection section, or in the next.
func (r *route) touches(section *layout.Section) bool {
	return slices.ContainsFunc(append(r.path.End().Steps(), r.path[len(r.path)-1]), func(s layout.Step) bool { return s.To.Section.Detection == section.Detection })
}

// lock writes the switches that a path passes, and the detection sections of its body.
func (t *tracer) lock(r *record.Record, path, body layout.Path) {
	reverse := map[string]bool{}
	for _, step := range path {
		if step.Switch != nil {
			reverse[step.Switch.Name] = step.Reverse
		}
	}
	var entries []string
	for _, step := range path {
		if step.Switch == nil {
			continue
		}
		names := []string{step.Switch.Name}
		if partner := t.partners[step.Switch.Name]; partner != "" {
			if lies, passed := reverse[partner]; !passed || lies == step.Reverse {
				names = []string{min(names[0], partner), max(names[0], partner)}
			}
		}
		if entry := (form.SwitchNotation{Names: strings.Join(names, "/"), Reverse: step.Reverse}).String(); !slices.Contains(entries, entry) {
			entries = append(entries, entry)
		}
	}
	r.Put("sections", r.Place("ways"), body.Detections()...)
	if !r.Maps("switches") {
		r.Put("switches", r.Place("ways"), entries...)
		r.Put("switches_derived", r.Place("ways"), "true")
	}
}

// partners pairs the coupled switches, though only one of two may name the other.
func partners(set *record.Set) map[string]string {
	partners := map[string]string{}
	for _, sw := range set.Of(form.Switches.Key) {
		// A name with a slash cannot be half of a pair in the table's notation.
		if other := target(sw, "coupled"); other != nil && other != sw && !strings.Contains(sw.Name()+other.Name(), "/") {
			partners[sw.Name()] = other.Name()
			partners[other.Name()] = cmp.Or(partners[other.Name()], sw.Name())
		}
	}
	return partners
}
