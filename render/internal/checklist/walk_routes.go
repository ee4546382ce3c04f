package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// signalTelegrams has the red and proceed telegrams of each signal's primary balises, with those of each balise together.
type signalTelegrams map[*schema.Signal][]*compile.Telegram

func (p *plan) interlockingWalks() []walk {
	primaries := signalTelegrams{}
	for i := range p.telegrams {
		if t := &p.telegrams[i]; t.Balise.Kind == schema.Primary && !isDefault(t) {
			primaries[t.Balise.Signal] = append(primaries[t.Balise.Signal], t)
		}
	}
	return []walk{{
		requirements: functions("CI-62-ITC-1"), title: text.New("Routes", "进路"), lacks: text.New("route", "进路"), rows: p.routeRows,
		method:  text.New("Set the route, and check which switches and sections it locks.", "排列进路，核对锁闭的道岔和区段。"),
		columns: []walkColumn{column("Signals", "信号机", 22), column("Switches", "道岔", 25), column("Sections", "区段", 45), column("Overlaps", "保护区段", 22)},
	}, {
		requirements: functions("CI-63-ITC-1"), title: text.New("Overlaps", "保护区段"), lacks: text.New("overlap", "保护区段"), rows: p.overlapRows,
		method:  text.New("Lock the overlap, and check its switches and sections.", "锁闭保护区段，核对其道岔和区段。"),
		columns: []walkColumn{column("Signal", "信号机", 20), column("Switches", "道岔", 26), column("Sections", "区段", 50), column("Length", "长度", 16)},
	}, {
		requirements: functions("ATP-11-ITC-1"), title: text.New("Loss of a switch", "道岔失去表示"), lacks: text.New("ITC route with a switch", "含道岔的点式进路"),
		rows:    func() []walkRow { return p.lostSwitchRows(primaries) },
		method:  text.New("With the signal clear, take detection from each switch in turn.", "信号开放后，逐一使道岔失去表示。"),
		columns: []walkColumn{column("Switches", "道岔", 44), column("Signal that closes", "关闭的信号机", 30), column("Balises that then send red", "改发红灯报文的应答器", 38)},
	}, {
		requirements: functions("ATP-23-ITC-1"), title: text.New("Ends of authority", "移动授权终点"), lacks: baliseKindName(schema.Primary),
		rows:    func() []walkRow { return p.authorityRows(primaries) },
		method:  text.New("Drive a train in ITC over the primary balise, and check where its authority ends.", "点式列车驶过主应答器，核对移动授权的终点。"),
		columns: []walkColumn{{width: 116, stacked: true}},
	}}
}

func routeArea(r *schema.Route) string { return cmp.Or(r.Area(), areaOf(r.From.Row, r.From.Section)) }

func (w wording) lockedSwitches(locking schema.Locking, derived bool) []string {
	values := []string{w.listed(w.notation(locking))}
	if derived {
		values = append(values, w.Title("(derived)", "（推导）"))
	}
	return values
}

func (w wording) lockedSections(locking schema.Locking) []string {
	values := []string{w.detections(locking.Sections)}
	if len(locking.Conditional) > 0 {
		values = append(values, w.Labelled("On a condition", "条件检查", w.detections(locking.Conditional)))
	}
	return values
}

func lockedObjects(locking schema.Locking) []finding.Object {
	var objects []finding.Object
	for _, entry := range locking.Switches {
		for _, s := range entry.Switches {
			objects = append(objects, s.Object())
		}
	}
	for _, detection := range locking.Sections {
		for _, section := range detection.Sections {
			objects = append(objects, section.Object())
		}
	}
	return objects
}

// exit names what ends a route, and returns its row.
func (w wording) exit(r *schema.Route) (string, finding.Object) {
	switch {
	case r.To != nil:
		return w.name(r.To.Name), r.To.Object()
	case r.ToBufferStop != nil:
		return w.Title("buffer stop", "车挡") + " " + w.name(r.ToBufferStop.Name), r.ToBufferStop.Object()
	}
	return w.Title("end of the track", "线路尽头"), r.Object()
}

func (p *plan) routeRows() (rows []walkRow) {
	for _, r := range p.Line.Routes {
		w := p.words.in(routeArea(r))
		overlaps := paper.Strings(r.Overlaps, func(o *schema.Overlap) string { return w.name(o.Name) })
		if r.WithoutOverlap {
			overlaps = append(overlaps, w.Inline(paper.None))
		}
		exit, exitRow := w.exit(r)
		signals := []string{w.name(r.From.Name) + " → " + exit}
		row := walkRow{area: routeArea(r), names: []string{r.Name}, touches: append(lockedObjects(r.Locking), r.Object(), r.From.Object(), exitRow)}
		if r.Kind != schema.TrainRoute {
			row.about = r.Entry("kind").Value
			signals = append(signals, w.Stacked(text.New("Its balises stay at red.", "应答器仍发红灯报文。")))
		}
		row.values = [][]string{signals, w.lockedSwitches(r.Locking, r.SwitchesDerived), w.lockedSections(r.Locking), {w.listed(overlaps)}}
		rows = append(rows, row)
	}
	return rows
}

func (p *plan) overlapRows() (rows []walkRow) {
	for _, o := range p.Line.Overlaps {
		area := cmp.Or(o.Area(), areaOf(o.Signal.Row, o.Signal.Section))
		w := p.words.in(area)
		var length []string
		if o.Length > 0 {
			length = []string{o.Length.String()}
		}
		rows = append(rows, walkRow{
			area: area, names: []string{o.Name}, touches: append(lockedObjects(o.Locking), o.Object(), o.Signal.Object()),
			values: [][]string{{w.name(o.Signal.Name)}, w.lockedSwitches(o.Locking, o.SwitchesDerived), w.lockedSections(o.Locking), length},
		})
	}
	return rows
}

func (p *plan) lostSwitchRows(primaries signalTelegrams) (rows []walkRow) {
	for _, r := range p.Line.Routes {
		if !r.ITC || len(r.Switches) == 0 {
			continue
		}
		w := p.words.in(routeArea(r))
		row := walkRow{area: routeArea(r), names: []string{r.Name}, touches: append(lockedObjects(schema.Locking{Switches: r.Switches}), r.Object())}
		var balises []string
		for _, t := range primaries[r.From] {
			if name := w.name(t.Balise.Name); t.Kind == schema.Red && !slices.Contains(balises, name) {
				balises, row.touches = append(balises, name), append(row.touches, telegramObject(t))
			}
		}
		row.values = [][]string{w.lockedSwitches(r.Locking, r.SwitchesDerived), {w.name(r.From.Name)}, {w.listed(balises)}}
		rows = append(rows, row)
	}
	return rows
}

func (p *plan) authorityRows(primaries signalTelegrams) (rows []walkRow) {
	for _, signal := range p.Line.Signals {
		for _, telegrams := range runsOf(primaries[signal], func(t *compile.Telegram) *schema.Balise { return t.Balise }) {
			rows = append(rows, p.authorityRow(telegrams))
		}
	}
	return rows
}

// authorityRow takes the telegrams of one balise.
func (p *plan) authorityRow(telegrams []*compile.Telegram) walkRow {
	balise := telegrams[0].Balise
	w := p.words.in(baliseArea(balise))
	row := walkRow{
		area: baliseArea(balise), names: []string{balise.Signal.Name, balise.Name},
		touches: []finding.Object{balise.Signal.Object(), balise.Object(), lostTelegram(balise.Name)},
	}
	if balise.Extra {
		row.identity = row.names
	}
	var ends []string
	for _, t := range telegrams {
		if t.NextRoute != nil {
			continue // it ends where the next signal's own authority does
		}
		state := w.setting(t.State)
		if t.Kind == schema.Red {
			state = strings.TrimSpace(w.Title("red", "红灯") + " " + state)
		}
		ends = append(ends, state+", D_DIS "+schema.Cm(t.Fields.Common.Distance).String()+" → "+w.place(t.End))
		row.touches = append(row.touches, telegramObject(t), t.End.Section.Object())
		if t.Route != nil {
			row.touches = append(row.touches, t.Route.Object())
		}
		if t.Overlap != nil {
			row.touches = append(row.touches, lockedObjects(t.Overlap.Locking)...)
		}
	}
	row.values = [][]string{ends}
	return row
}
