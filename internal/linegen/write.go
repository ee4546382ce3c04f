package linegen

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
)

// spelling is one of the ways to write a line that must all give the same telegrams.
type spelling struct {
	chainage bool
	plan     *plan // needs chainage
	mirrored bool
	shuffle  *rand.Rand // nil keeps rows and lists in order
}

// write returns the line as JSON with one row to a line of text.
func (s spelling) write(m *model) []byte {
	var routes []*route
	var overlaps []*overlap
	for _, sig := range m.signals {
		routes, overlaps = append(routes, sig.routes...), append(overlaps, sig.overlaps...)
	}
	members := []string{`"format": 1`, `"line": ` + oneLine(m.header), `"profile": ` + oneLine(m.profile)}
	if s.plan != nil {
		members = append(members, s.planTables(m)...)
	} else {
		members = append(members, table(s, "sections", each(m.sections, s.section)), table(s, "switches", each(m.turnouts, switchOf)))
	}
	members = append(members,
		table(s, "signals", each(m.signals, s.signal)),
		table(s, "balises", each(m.balises, s.balise)),
		table(s, "buffer_stops", each(m.buffers, s.buffer)),
		table(s, "routes", each(routes, s.route)),
		table(s, "overlaps", each(overlaps, s.overlap)),
		table(s, "custom_packets", m.packets),
	)
	members = append(members, s.mapTables(&m.mapData)...)
	members = slices.DeleteFunc(members, func(member string) bool { return member == "" })
	return []byte("{\n  " + strings.Join(members, ",\n  ") + "\n}\n")
}

func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func shuffled[T any](s spelling, list []T) []T {
	if s.shuffle != nil {
		list = slices.Clone(list)
		s.shuffle.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	return list
}

// table is empty for no rows.
func table[Row any](s spelling, key string, rows []Row) string {
	if len(rows) == 0 {
		return ""
	}
	return `"` + key + "\": [\n    " + strings.Join(each(shuffled(s, rows), oneLine), ",\n    ") + "\n  ]"
}

var unfold = strings.NewReplacer(",\n", ", ", "\n", "")

func oneLine[Row any](row Row) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\n") // any indent gives a space after each colon; unfold takes the line breaks out
	if err := encoder.Encode(row); err != nil {
		panic(err) // the row types hold nothing that JSON cannot
	}
	return unfold.Replace(out.String())
}

func (s spelling) way(w way) way {
	if s.mirrored {
		return w.opposite()
	}
	return w
}

func (s spelling) place(p place, area string) placeCells {
	if t := p.section.track; s.chainage && t != nil {
		along := p.section.start + p.offset
		cells := placeCells{Track: t.name, Chainage: t.chainage(along)}
		if t.ownPrefix {
			cells.Track = ""
		}
		if t.ambiguous(along) {
			cells.Section, cells.Offset = p.section.from(area), &p.offset
		}
		return cells
	}
	if s.mirrored {
		p.offset = p.section.length - p.offset
	}
	return placeCells{Section: p.section.from(area), Offset: &p.offset}
}

func (s spelling) section(sec *section) sectionRow {
	link := func(end way) string {
		if next := (heading{sec, s.way(end)}).moves(); len(next) > 0 {
			return next[0].section.from(sec.Area)
		}
		return ""
	}
	row := sectionRow{label: sec.label, ID: sec.id, Length: sec.length, Down: link(down), Up: link(up), sectionMap: sec.sectionMap}
	if sec.detection.Name != sec.Name {
		row.Detection = sec.detection.Name
	}
	if t := sec.track; s.chainage && t != nil {
		row.Length, row.Track, row.Start, row.End = 0, t.name, t.chainage(sec.start), t.chainage(sec.start+sec.length)
	}
	return row
}

func switchOf(t *turnout) switchRow {
	leg := func(i int) string { return t.joint.ends[i].section.from(t.Area) }
	return switchRow{label: t.label, ID: t.id, Toe: leg(0), Normal: leg(1), Reverse: leg(2), TelegramID: t.telegramID}
}

func (s spelling) signal(sig *signal) signalRow {
	at, governs := sig.place, sig.way
	var inside *bool
	switch {
	case sig.inside > 0:
		inside = new(true)
	case sig.heading().turned().left(sig.offset) <= 10*metre: // so near the joint behind that it has to say
		inside = new(false)
	}
	if sig.typedAhead {
		ahead := sig.heading().moves()[0]
		at, governs = ahead.turned().before(sig.inside), ahead.way
	}
	return signalRow{
		label: sig.label, ID: sig.id, placeCells: s.place(at, sig.Area), Direction: s.way(governs).String(), Kinds: sig.kinds, InsideRoute: inside,
	}
}

func (s spelling) balise(b *balise) baliseRow {
	row := baliseRow{label: b.label, ID: b.id, placeCells: s.place(b.place, b.Area), Kind: b.kind, baliseCells: b.baliseCells}
	if b.signal != nil {
		row.Signal = b.signal.from(b.Area)
	}
	row.AnnouncedSignals = shuffled(s, each(b.announced, func(sig *signal) string { return sig.from(b.Area) }))
	return row
}

func (s spelling) buffer(b *bufferStop) bufferRow {
	return bufferRow{label: b.label, ID: b.id, placeCells: s.place(b.place, b.Area), Direction: s.way(b.way).String()}
}

func (s spelling) route(r *route) routeRow {
	overlaps := each(r.overlaps, func(o *overlap) string { return o.from(r.Area) })
	if r.withoutOverlap {
		overlaps = append(overlaps, "none")
	}
	row := routeRow{
		label: r.label, From: r.from.from(r.Area), To: r.to.from(r.Area), Aspect: r.aspect(),
		Switches: shuffled(s, r.switchCell(r.Area)), Sections: shuffled(s, r.sectionCell(r.Area)), Overlaps: shuffled(s, overlaps),
	}
	if !r.itc {
		row.ITC = new(false)
	}
	return row
}

func (s spelling) overlap(o *overlap) overlapRow {
	return overlapRow{
		label: o.label, Signal: o.signal.from(o.Area), Length: o.length,
		Switches: shuffled(s, o.switchCell(o.Area)), Sections: shuffled(s, o.sectionCell(o.Area)),
	}
}

func (s spelling) mapTables(d *mapData) []string {
	var breaks []chainBreakRow
	if s.chainage {
		breaks = slices.Concat(each(d.tracks, (*track).breakRows)...)
	}
	points := func(list []point) []pointRow {
		return each(list, func(p point) pointRow { return pointRow{s.place(p.place, ""), p.pointCells} })
	}
	stretches := func(list []stretch) []stretchRow { return slices.Concat(each(list, s.stretch)...) }
	return []string{
		table(s, "chain_breaks", breaks),
		table(s, "platforms", d.platforms),
		table(s, "stop_points", points(d.stopPoints)),
		table(s, "turnback_areas", d.turnbacks),
		table(s, "speed_limits", stretches(d.speeds)),
		table(s, "gradients", stretches(d.gradients)),
		table(s, "curves", stretches(d.curves)),
		table(s, "tunnels", stretches(d.tunnels)),
		table(s, "neutral_zones", stretches(d.neutralZones)),
		table(s, "air_shafts", points(d.airShafts)),
		table(s, "flood_gates", points(d.floodGates)),
		table(s, "controllers", d.controllers),
		table(s, "safety_stacks", d.stacks),
	}
}

// stretch gives one row in chainage, or else one for each section that the stretch lies in.
func (s spelling) stretch(st stretch) []stretchRow {
	t := st.track
	if t == nil {
		return []stretchRow{{Section: st.section.from(""), stretchCells: st.stretchCells}}
	}
	if s.chainage {
		return []stretchRow{{Track: t.name, FromChainage: t.chainage(st.from), ToChainage: t.chainage(st.to), stretchCells: st.stretchCells}}
	}
	var rows []stretchRow
	for along := st.from; along < st.to; {
		at := t.at(along)
		along += at.section.length - at.offset
		row := stretchRow{Section: at.section.from(""), From: at.offset, stretchCells: st.stretchCells}
		if along > st.to {
			row.To = st.to - at.section.start
		} else if along < st.to {
			row.VerticalRadius = 0 // it belongs to the stretch's up end
		}
		rows = append(rows, row)
	}
	return rows
}
