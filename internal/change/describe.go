package change

import (
	"cmp"
	"fmt"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// describer spells one side's rows so that they can be compared with the other's.
type describer struct {
	line     *schema.Line
	chainage bool                      // both sides have chainage, so it is compared too
	asPlan   bool                      // both sides are plans, in which a place is a chainage and sections only follow
	renamed  map[finding.Object]string // the names that this side's rows have on the other
}

// tables puts each table after those whose renamed rows it may refer to.
var tables = []func(describer) []item{
	func(d describer) []item { return []item{{row: d.line.Row}} },
	func(d describer) []item { return []item{{row: d.line.Profile.Row}} },
	describer.controllers, describer.axleCounters, describer.sections, describer.chainBreaks, describer.switches, describer.signals,
	describer.balises, describer.bufferStops, describer.overlaps, describer.routes, describer.customPackets, describer.leuInputs,
	describer.platforms, describer.stopPoints, describer.turnbackAreas,
	func(d describer) []item {
		return items(d.line.SpeedLimits, func(s *schema.SpeedLimit) item { return d.stretch(s.Row, s.Span) })
	},
	describer.gradients,
	func(d describer) []item {
		return items(d.line.Curves, func(c *schema.Curve) item { return d.stretch(c.Row, c.Span) })
	},
	func(d describer) []item { return d.zones(d.line.Tunnels) },
	func(d describer) []item { return d.zones(d.line.NeutralZones) },
	func(d describer) []item {
		return items(d.line.AirShafts, func(a *schema.AirShaft) item { return d.placed(a.Row, d.name(a.Section.Row), a.Place) })
	},
	func(d describer) []item {
		return items(d.line.FloodGates, func(g *schema.FloodGate) item { return d.placed(g.Row, number(g.ID), g.Place) })
	},
	func(d describer) []item {
		return items(d.line.SafetyStacks, func(s *schema.SafetyStack) item { return item{row: s.Row, name: string(s.Kind)} })
	},
	func(d describer) []item {
		return items(d.line.Assumptions, func(a *schema.Assumption) item {
			return item{row: a.Row, name: strings.TrimSpace(a.Topic + " " + a.Subject)}
		})
	},
	func(d describer) []item {
		return items(d.line.Waivers, func(w *schema.Waiver) item {
			return item{row: w.Row, name: strings.TrimSpace(w.Rule + " " + w.Subject)}
		})
	},
}

var (
	placeLabel   = text.New("place", "位置")
	stretchLabel = text.New("stretch", "范围")
)

func items[From, To any](rows []From, describe func(From) To) []To {
	list := make([]To, len(rows))
	for i, row := range rows {
		list[i] = describe(row)
	}
	return list
}

func named(row schema.Row, id string, resolved func() []value) item {
	if id == "0" {
		id = "" // a line with no map may leave its ids out
	}
	return item{row: row, name: row.Object().Name, named: true, id: id, resolved: resolved}
}

func under(row schema.Row, key string, shown text.Text) value {
	return value{label: row.Entry(key).Label, shown: shown}
}

func (d describer) name(row schema.Row) string {
	object := row.Object()
	return cmp.Or(d.renamed[object], object.Name)
}

// referent is a row that others refer to.
type referent interface {
	comparable
	Object() finding.Object
}

// refer is the value of a reference, which may be absent.
func refer[T referent](d describer, row schema.Row, key string, to T) value {
	var none T
	if to == none {
		return under(row, key, text.Text{})
	}
	return under(row, key, text.Same(cmp.Or(d.renamed[to.Object()], to.Object().Name)))
}

func (d describer) place(p schema.Place) value {
	if chainage, known := p.Section.Chainage(p.Offset); known && d.asPlan {
		return value{label: placeLabel, shown: text.Same(p.Section.Track + " " + chainage.String())}
	}
	return value{label: placeLabel, shown: text.Same(d.name(p.Section.Row) + " + " + p.Offset.String())}
}

func (d describer) placed(row schema.Row, name string, p schema.Place) item {
	return item{row: row, name: name, resolved: func() []value { return []value{d.place(p)} }}
}

func (d describer) stretch(row schema.Row, span schema.Span, more ...value) item {
	return item{row: row, name: d.name(span.Section.Row), resolved: func() []value {
		extent := text.Format("%s to %s", "%s 至 %s", span.From, span.To)
		if span.To == span.Section.Length {
			// Said so, it stays the same when the section's length changes.
			extent = text.Format("%s to the up end", "%s 至上行端", span.From)
		}
		return append([]value{{label: stretchLabel, shown: extent}}, more...)
	}}
}

func (d describer) zones(zones []*schema.Zone) []item {
	return items(zones, func(z *schema.Zone) item { return d.stretch(z.Row, z.Span) })
}

func (d describer) gradients() []item {
	return items(d.line.Gradients, func(g *schema.Gradient) item {
		return d.stretch(g.Row, g.Span, under(g.Row, "vertical_radius_m", text.Same(g.VerticalRadius.Metres())))
	})
}

func (d describer) leuInputs() []item {
	return items(d.line.LEUInputs, func(in *schema.LEUInput) item {
		name := strings.TrimPrefix(fmt.Sprintf("%s:%s %d", in.Area(), in.LEU, in.Number), ":")
		return item{row: in.Row, name: name, resolved: func() []value {
			object := finding.Object{Table: inputTables[in.Kind], Name: in.Name()}
			return []value{under(in.Row, "object", text.Same(cmp.Or(d.renamed[object], object.Name)))}
		}}
	})
}

// inputTables says in which table an LEU's input has its object.
var inputTables = map[schema.InputKind]string{
	schema.SignalInput: "signals", schema.NormalInput: "switches", schema.ReverseInput: "switches", schema.RouteInput: "routes", schema.OverlapInput: "overlaps",
}

func (d describer) controllers() []item {
	return items(d.line.Controllers, func(c *schema.Controller) item {
		return named(c.Row, string(c.Kind)+number(c.ID), func() []value { return []value{refer(d, c.Row, "dsu", c.DSU)} })
	})
}

func (d describer) axleCounters() []item {
	if !d.asPlan {
		return nil
	}
	return items(d.line.AxleCounters, func(c *schema.AxleCounter) item {
		return named(c.Row, "", func() []value { return []value{d.place(c.Place)} })
	})
}

func (d describer) sections() []item {
	return items(d.line.Sections, func(s *schema.Section) item {
		return named(s.Row, number(s.ID), func() []value {
			values := []value{
				under(s.Row, "length_m", text.Same(s.Length.Metres())),
				refer(d, s.Row, "down", s.Down), refer(d, s.Row, "up", s.Up),
				under(s.Row, "detection", text.Same(d.detection(s.Detection))),
			}
			if d.chainage {
				for _, key := range []string{"track", "start", "end"} {
					values = append(values, under(s.Row, key, s.Entry(key).Value))
				}
			}
			if d.line.HasMap {
				values = append(values, refer(d, s.Row, "zc", s.ZC), refer(d, s.Row, "ci", s.CI), refer(d, s.Row, "ats", s.ATS),
					under(s.Row, "handover_zc", d.handovers(s.HandoverZC)), under(s.Row, "handover_ats", d.handovers(s.HandoverATS)))
			}
			return values
		})
	})
}

// detection follows the name of a section that is its own detection section.
func (d describer) detection(detection *schema.Detection) string {
	if first := detection.Sections[0]; first.Name == detection.Name && !first.Has("detection") {
		return d.name(first.Row)
	}
	return detection.Name
}

func (d describer) handovers(list []schema.Handover) text.Text {
	return sortedJoin(items(list, func(h schema.Handover) text.Text {
		return text.Format("%s %s", "%s %s", d.name(h.Controller.Row), h.Direction.Text())
	}))
}

func (d describer) chainBreaks() []item {
	if !d.chainage {
		return nil
	}
	return items(d.line.ChainBreaks, func(row schema.Row) item { return item{row: row, name: row.Entry("track").Value.En} })
}

func (d describer) switches() []item {
	return items(d.line.Switches, func(s *schema.Switch) item {
		return named(s.Row, number(s.ID), func() []value {
			return []value{refer(d, s.Row, "toe", s.Toe), refer(d, s.Row, "normal", s.Normal), refer(d, s.Row, "reverse", s.Reverse)}
		})
	})
}

func (d describer) signals() []item {
	return items(d.line.Signals, func(s *schema.Signal) item {
		return named(s.Row, number(s.ID), func() []value { return []value{d.place(s.Mast), under(s.Row, "direction", s.Direction.Text())} })
	})
}

func (d describer) balises() []item {
	return items(d.line.Balises, func(b *schema.Balise) item {
		return named(b.Row, number(b.LineID)+"/"+number(b.ID), func() []value {
			announced := items(b.AnnouncedSignals, func(s *schema.Signal) text.Text { return text.Same(d.name(s.Row)) })
			return []value{d.place(b.Place), refer(d, b.Row, "signal", b.Signal), under(b.Row, "announced_signals", sortedJoin(announced))}
		})
	})
}

func (d describer) bufferStops() []item {
	return items(d.line.BufferStops, func(b *schema.BufferStop) item {
		return named(b.Row, number(b.ID), func() []value { return []value{d.place(b.Place)} })
	})
}

func (d describer) overlaps() []item {
	return items(d.line.Overlaps, func(o *schema.Overlap) item {
		return named(o.Row, "", func() []value { return append(d.locking(o.Row, o.Locking), refer(d, o.Row, "signal", o.Signal)) })
	})
}

func (d describer) routes() []item {
	return items(d.line.Routes, func(r *schema.Route) item {
		return named(r.Row, "", func() []value {
			overlaps := items(r.Overlaps, func(o *schema.Overlap) text.Text { return text.Same(d.name(o.Row)) })
			if r.WithoutOverlap {
				overlaps = append(overlaps, text.New("none", "无"))
			}
			values := []value{refer(d, r.Row, "from", r.From), refer(d, r.Row, "to", r.To)}
			if r.ToBufferStop != nil {
				values[1] = refer(d, r.Row, "to", r.ToBufferStop)
			}
			return append(append(values, d.locking(r.Row, r.Locking)...), under(r.Row, "overlaps", sortedJoin(overlaps)))
		})
	})
}

func (d describer) locking(row schema.Row, l schema.Locking) []value {
	sections := items(l.Sections, func(s *schema.Detection) text.Text { return text.Same(d.detection(s)) })
	for typed := range strings.SplitSeq(row.Entry("sections").Value.En, ", ") {
		if strings.HasPrefix(typed, "<") { // the model does not keep the condition
			sections = append(sections, text.Same(typed))
		}
	}
	return []value{under(row, "switches", sortedJoin(items(l.Switches, d.switchEntry))), under(row, "sections", sortedJoin(sections))}
}

func (d describer) switchEntry(entry schema.SwitchEntry) text.Text {
	members := items(entry.Switches, func(s *schema.Switch) text.Text { return text.Same(d.name(s.Row)) })
	spelt := strings.ReplaceAll(sortedJoin(members).En, ", ", "/")
	if entry.Position == schema.Reverse {
		spelt = "(" + spelt + ")"
	}
	if entry.OffPath {
		spelt = entry.Notation[:1] + spelt + entry.Notation[len(entry.Notation)-1:]
	}
	return text.Same(spelt)
}

func (d describer) customPackets() []item {
	return items(d.line.CustomPackets, func(p *schema.CustomPacket) item {
		return item{row: p.Row, name: string(p.Kind) + " " + number(p.ID), resolved: func() []value {
			return []value{refer(d, p.Row, "balise", p.Balise)}
		}}
	})
}

func (d describer) platforms() []item {
	return items(d.line.Platforms, func(p *schema.Platform) item { return item{row: p.Row, name: d.name(p.Section.Row)} })
}

func (d describer) stopPoints() []item {
	return items(d.line.StopPoints, func(s *schema.StopPoint) item { return d.placed(s.Row, d.name(s.Section.Row), s.Place) })
}

func (d describer) turnbackAreas() []item {
	return items(d.line.TurnbackAreas, func(a *schema.TurnbackArea) item {
		return named(a.Row, number(a.ID), func() []value {
			sections := items(a.Sections, func(s *schema.Section) text.Text { return text.Same(d.name(s.Row)) })
			return []value{under(a.Row, "sections", sortedJoin(sections))}
		})
	})
}
