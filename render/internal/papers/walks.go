package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// walk is a test of T/CAMET 04012.2 clause 6.4 or 6.8 that goes through one table of the line, row by row.
type walk struct {
	requirements []string
	title        text.Text
	method       text.Text
	lacks        text.Text // what a line with no rows for it lacks
	needsMap     bool
	rows         func() []walkRow
	cases        []*testCase
}

func (w *walk) requirement() string { return strings.Join(w.requirements, "\n") }

// walkRow is one object of a walk.
type walkRow struct {
	identity []string // the object's name when nil
	area     string
	anyArea  bool // it belongs to the whole line, so every area prints it
	object   string
	expected []string
	touches  []finding.Object
	row      *schema.Row
}

func functions(ids ...string) []string {
	return namesOf(ids, func(id string) string { return "CBTC-F-" + id })
}

func (p *plan) walkThroughs() []walk {
	walks := slices.Concat(p.interlockingWalks(), p.mapWalks())
	for i := range walks {
		walks[i].cases = p.casesOf(&walks[i])
	}
	return walks
}

func (p *plan) casesOf(w *walk) []*testCase {
	newCase := func(identity ...string) *testCase {
		return &testCase{identity: append([]string{walkCase, w.requirements[0]}, identity...), requirement: w.requirement(), name: w.title, setup: w.method}
	}
	absent := newCase()
	if w.needsMap && p.Data.Map == nil {
		absent.excuse = text.New("This line has no map: it gives no map_version.", "本线路未填写地图版本号，没有电子地图。")
		return []*testCase{absent}
	}
	var cases []*testCase
	for _, row := range w.rows() {
		if !row.anyArea && !p.covers(row.area) {
			continue
		}
		if row.identity == nil {
			row.identity = []string{row.object}
		}
		c := newCase(row.identity...)
		c.object, c.expected, c.touches, c.row = row.object, row.expected, row.touches, row.row
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		absent.excuse = lacking(p.Area, w.lacks)
		return []*testCase{absent}
	}
	sortNaturally(cases, func(c *testCase) string { return c.object })
	return cases
}

func (p *plan) interlockingWalks() []walk {
	primaries := map[*schema.Signal][]*compile.Telegram{}
	for i := range p.Data.Telegrams {
		if t := &p.Data.Telegrams[i]; t.Balise.Kind == schema.Primary && (t.Kind == schema.Red || t.Kind == schema.Proceed) {
			primaries[t.Balise.Signal] = append(primaries[t.Balise.Signal], t)
		}
	}
	return []walk{
		{requirements: functions("CI-62-ITC-1"), title: text.New("Routes", "进路"), lacks: text.New("route", "进路"), rows: p.routeRows,
			method: text.New("Set the route, and check which switches and sections it locks.", "排列进路，核对锁闭的道岔和区段。")},
		{requirements: functions("CI-63-ITC-1"), title: text.New("Overlaps", "保护区段"), lacks: text.New("overlap", "保护区段"), rows: p.overlapRows,
			method: text.New("Lock the overlap, and check its switches and sections.", "锁闭保护区段，核对其道岔和区段。")},
		{requirements: functions("ATP-11-ITC-1"), title: text.New("Loss of a switch", "道岔失去表示"), lacks: text.New("ITC route with a switch", "含道岔的点式进路"),
			rows:   func() []walkRow { return p.lostSwitchRows(primaries) },
			method: text.New("With the signal clear, take detection from each switch in turn.", "信号开放后，逐一使道岔失去表示。")},
		{requirements: functions("ATP-23-ITC-1"), title: text.New("Ends of authority", "移动授权终点"), lacks: baliseKindName(schema.Primary),
			rows:   func() []walkRow { return p.authorityRows(primaries) },
			method: text.New("Drive a train in ITC over the primary balise, and check where its authority ends.", "点式列车驶过主应答器，核对移动授权的终点。")},
	}
}

func routeArea(r *schema.Route) string { return cmp.Or(r.Area(), areaOf(r.From.Row, r.From.Section)) }

func listed(names []string) string { return cmp.Or(strings.Join(names, ", "), none) }

func switchesValue(locking schema.Locking) string {
	return labelled("Switches", "道岔", listed(namesOf(switchEntries(locking), both)))
}

func lockingValues(locking schema.Locking) []string {
	name := func(d *schema.Detection) string { return d.Name }
	values := []string{switchesValue(locking), labelled("Sections", "区段", listed(namesOf(locking.Sections, name)))}
	if len(locking.Conditional) > 0 {
		values = append(values, labelled("Checked on a condition", "条件检查", listed(namesOf(locking.Conditional, name))))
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

func (p *plan) routeRows() []walkRow {
	var rows []walkRow
	for _, r := range p.Line.Routes {
		overlaps := namesOf(r.Overlaps, func(o *schema.Overlap) string { return o.Name })
		if r.WithoutOverlap {
			overlaps = append(overlaps, none)
		}
		rows = append(rows, walkRow{
			area: routeArea(r), object: r.Name,
			expected: slices.Concat([]string{labelled("Signals", "信号机", r.From.Name+" → "+r.To.Name)},
				lockingValues(r.Locking), []string{labelled("Overlaps", "保护区段", listed(overlaps))}),
			touches: append(lockedObjects(r.Locking), r.Object(), r.From.Object(), r.To.Object()),
		})
	}
	return rows
}

func (p *plan) overlapRows() []walkRow {
	var rows []walkRow
	for _, o := range p.Line.Overlaps {
		expected := append([]string{labelled("Signal", "信号机", o.Signal.Name)}, lockingValues(o.Locking)...)
		if o.Length > 0 {
			expected = append(expected, labelled("Length", "长度", o.Length.String()))
		}
		rows = append(rows, walkRow{
			area: cmp.Or(o.Area(), areaOf(o.Signal.Row, o.Signal.Section)), object: o.Name, expected: expected,
			touches: append(lockedObjects(o.Locking), o.Object(), o.Signal.Object()),
		})
	}
	return rows
}

func (p *plan) lostSwitchRows(primaries map[*schema.Signal][]*compile.Telegram) []walkRow {
	var rows []walkRow
	for _, r := range p.Line.Routes {
		if !r.ITC || len(r.Switches) == 0 {
			continue
		}
		row := walkRow{area: routeArea(r), object: r.Name, touches: append(lockedObjects(schema.Locking{Switches: r.Switches}), r.Object())}
		outcome := text.Format("%s closes; it has no primary balise.", "%s 关闭；该信号机没有主应答器。", r.From.Name)
		if at := slices.IndexFunc(primaries[r.From], isKind(schema.Red)); at >= 0 {
			red := primaries[r.From][at]
			outcome = text.Format("%s closes, and %s sends its red telegram.", "%s 关闭，%s 发送红灯报文。", r.From.Name, red.Balise.Name)
			row.touches = append(row.touches, telegramObject(red))
		}
		row.expected = []string{switchesValue(r.Locking), stacked(outcome)}
		rows = append(rows, row)
	}
	return rows
}

func (p *plan) authorityRows(primaries map[*schema.Signal][]*compile.Telegram) []walkRow {
	var rows []walkRow
	for _, signal := range p.Line.Signals {
		telegrams := primaries[signal]
		if len(telegrams) == 0 {
			continue
		}
		balise := telegrams[0].Balise
		row := walkRow{
			identity: []string{signal.Name}, area: baliseArea(balise), object: signal.Name + "\n" + balise.Name,
			touches: []finding.Object{signal.Object(), balise.Object(), lostTelegram(balise.Name)},
		}
		for _, t := range telegrams {
			if t.NextRoute != nil {
				continue // it ends where the next signal's own authority does
			}
			state := setting(t.State)
			if t.Kind == schema.Red {
				state = strings.TrimSpace("红灯 red " + state)
			}
			row.expected = append(row.expected, fmt.Sprintf("%s, D_DIS %s\n→ %s", state, schema.Cm(t.Fields.Common.Distance), t.End.Describe()))
			row.touches = append(row.touches, telegramObject(t), t.End.Section.Object())
			if t.Route != nil {
				row.touches = append(row.touches, t.Route.Object())
			}
			if t.Overlap != nil {
				row.touches = append(row.touches, lockedObjects(t.Overlap.Locking)...)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func decimal[N ~uint32 | ~int64](n N) string { return strconv.FormatInt(int64(n), 10) }
