package derive

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/record"
)

// overlap is a source's overlap beyond one signal. The source's row may serve several.
type overlap struct {
	*record.Record
	source *record.Record
	signal *layout.Signal
}

func (t *tracer) traceOverlaps(r *route, body layout.Path) {
	var traced []*record.Record
	for _, source := range r.Fields["overlaps"].Targets {
		if !source.Maps("ways") {
			traced = append(traced, source)
		} else if o, fault := t.traceOverlap(r, body, source); !fault.IsZero() {
			dropOverlap(t.set, r.Record, r.Place("overlaps"), text.Format("The overlap in %s cannot be used.", "%s 的保护区段无法使用。", source.At.InFile()).Then(fault))
		} else if !slices.Contains(traced, o) {
			traced = append(traced, o)
		}
	}
	r.Link("overlaps", traced...)
}

// dropOverlap records that a route has lost an overlap, so that its authority ends sooner in that state.
func dropOverlap(set *record.Set, route *record.Record, at finding.Place, why text.Text) {
	set.Assume(record.Assumption{Topic: "routes.overlaps", Object: route.Name(), Value: "left out", At: at,
		Statement: text.Format("Not all the overlaps of %s are imported.", "%s 的保护区段未全部导入。", route.Name()).Then(why)})
}

func (t *tracer) traceOverlap(r *route, body layout.Path, source *record.Record) (*record.Record, text.Text) {
	if r.to == nil {
		return nil, text.New("The route has no exit signal.", "该进路没有终端信号机。")
	}
	if slices.ContainsFunc(body, func(s layout.Step) bool { return len(s.To.Section.BufferStops) > 0 }) {
		return nil, text.New("It lies beyond a buffer stop.", "它位于车挡之后。")
	}
	path, fault := through(slices.Clone(r.path), t.sectionsOf(source), func(*layout.Section) bool { return false })
	if len(path) <= len(r.path) {
		return nil, cmp.Or(fault, text.New("It lists no track beyond the end of the route.", "它未列出进路终点以外的区段。"))
	}
	path = path[len(r.path):]
	key := []string{r.to.Name, r.path.End().Section.Name}
	for _, step := range path {
		key = append(key, step.To.Section.Name)
	}
	o := t.overlaps[strings.Join(key, "\n")]
	if o == nil {
		o = &overlap{Record: source.Clone(), source: source, signal: r.to}
		t.overlaps[strings.Join(key, "\n")] = o
		o.Put("signal", r.Place("to"), r.to.Name)
		if t.lock(o.Record, path, path); !path.EndsAtBoundary() && !o.Has("length_m") {
			o.PutDistance("length_m", o.Place("ways"), path.Length())
		}
	}
	return o.Record, text.Text{}
}

// nameOverlaps puts the traced overlaps in place of the source's rows. Each signal's are numbered in the source's order.
func (t *tracer) nameOverlaps(routes []*route, used map[*record.Record]bool) {
	order := map[*record.Record]int{}
	for i, source := range t.set.Of(form.Overlaps.Key) {
		order[source] = i
	}
	var unused []finding.Place
	t.set.Remove(form.Overlaps.Key, func(source *record.Record) bool {
		if source.Maps("ways") && !used[source] {
			unused = append(unused, source.At)
		}
		return source.Maps("ways")
	})
	if len(unused) > 0 {
		t.set.Findings.Add(rule.NotRead, unused[0], finding.Object{}, text.Format("%d overlaps are listed by no route, so they have no signal and are left out.",
			"有 %d 个保护区段未被任何进路使用，无法确定其信号机，未导入。", len(unused))).Related = unused[1:]
	}
	count := map[*layout.Signal]int{}
	for _, key := range slices.SortedFunc(maps.Keys(t.overlaps), func(a, b string) int {
		return cmp.Or(cmp.Compare(order[t.overlaps[a].source], order[t.overlaps[b].source]), strings.Compare(a, b))
	}) {
		o := t.overlaps[key]
		count[o.signal]++
		o.Put("name", o.At, strings.ReplaceAll(o.signal.Name, ":", "-")+"-O"+strconv.Itoa(count[o.signal]))
		t.set.Add(o.Record)
	}
	for _, r := range routes {
		r.Link("overlaps", r.Fields["overlaps"].Targets...)
	}
}
