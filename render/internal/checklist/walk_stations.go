package checklist

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

func (p *plan) stationWalks(graph *track.Graph) []walk {
	noPlatform := text.New("platform", "站台")
	return []walk{{
		requirements: functions("ATP-2-ITC-9", "ATO-39-ITC-1"), title: text.New("Stop points", "停车点"), lacks: text.New("stop point", "停车点"),
		rows: func() []walkRow { return p.stopRows(graph) },
		method: text.New(
			"Stop a train in ATO, and measure how far the centre of its first passenger door is from the stop point. "+
				"That is the datum, not the train's front (T/CAMET 04010.3 5.3.10). T/CAMET 04018.2 table A.1 asks for 0.3 m at 99.99% and 0.5 m at 99.9998%.",
			"以 ATO 驾驶停车，测量第一个客室车门中心与停车点的距离。停车点以该车门中心为基准，而不是车头（T/CAMET 04010.3 5.3.10）。"+
				"T/CAMET 04018.2 表 A.1 要求误差在 0.3 m 内的概率为 99.99%，在 0.5 m 内为 99.9998%。"),
		columns: []walkColumn{
			column("Centre of the first passenger door", "第一个客室车门中心", 44), column("Stopping balises, and how far in rear", "停车应答器及其距离", 46),
			column("Window", "停车窗", 15),
		},
	}, {
		requirements: functions("ATP-26-ITC-1", "ATP-27-ITC-1", "CI-67-ITC-2"), title: text.New("Platforms", "站台"), lacks: noPlatform, rows: p.platformRows,
		method: text.New("Stop a train, check the doors and screen doors that open, and press each emergency button.",
			"列车停稳后核对开门侧和站台门，并逐一按下紧急关闭按钮。"),
		columns: []walkColumn{{width: 48}, column("Screen doors", "站台门", 28), column("Emergency buttons", "紧急关闭按钮", 32)},
	}, {
		requirements: functions("ATP-30-ITC-1", "CI-67-ITC-2"), title: text.New("Signals that a platform closes", "站台门及紧急关闭按钮关闭信号"),
		lacks: noPlatform, rows: func() []walkRow { return p.closingRows(graph) },
		method: text.New(
			"Clear each signal in turn, for a route into or out of the platform. Take away the screen doors' closed status, where there are screen doors; "+
				"then press each emergency button. Each time the signal must close.",
			"依次排列进站、出站进路并开放各信号机。使站台门（如有）的关闭状态丢失，再逐一按下紧急关闭按钮；每次该信号机均应关闭。"),
		columns: []walkColumn{column("Signals into it", "进站进路始端信号机", 54), column("Signals out of it", "出站进路始端信号机", 46)},
	}, {
		requirements: functions("ATP-31-ITC-1", "ATP-31-ITC-2"), title: text.New("Turnback areas", "折返区域"), lacks: text.New("turnback area", "折返区域"),
		rows: p.turnbackRows, method: text.New("Turn a train back, and check the sections and the direction.", "办理列车折返，核对区段和方向。"),
		columns: []walkColumn{column("Sections", "区段", 40), {width: 72}},
	}}
}

func (p *plan) stopRows(graph *track.Graph) (rows []walkRow) {
	stopping := track.StoppingBalises(p.Line, graph)
	var window []string
	if p.Line.StopWindow > 0 {
		window = []string{"±" + p.Line.StopWindow.String()}
	}
	for _, stop := range p.Line.StopPoints {
		area := areaOf(stop.Row, stop.Section)
		w := p.words.in(area)
		row := walkRow{
			identity: []string{stop.Section.Name, string(stop.Direction), string(stop.Kind)}, area: area, row: &stop.Row,
			names: []string{stop.Section.Name}, about: text.Join([]text.Text{stop.Direction.Text(), stop.Entry("kind").Value}),
			touches: []finding.Object{stop.Section.Object(), lineValue("stop_window_m"), usedBalises("stop", area), usedBalises("stop", "")},
		}
		var balises []string
		for _, b := range stopping[stop] {
			balises, row.touches = append(balises, w.name(b.Balise.Name)+" ("+b.Distance.String()+")"), append(row.touches, b.Balise.Object())
		}
		row.values = [][]string{{w.place(stop.Place)}, {w.listed(balises)}, window}
		rows = append(rows, row)
	}
	return rows
}

func platformRow(platform *schema.Platform) walkRow {
	return walkRow{
		area: areaOf(platform.Row, platform.Section), row: &platform.Row, names: []string{platform.Section.Name}, about: text.Same(platform.Station),
		touches: []finding.Object{platform.Section.Object()},
	}
}

func (p *plan) platformRows() (rows []walkRow) {
	w := p.words
	for _, platform := range p.Line.Platforms {
		var screenDoors []string
		if platform.PSDLeftID != 0 {
			screenDoors = append(screenDoors, w.Title("left", "左")+" "+decimal(platform.PSDLeftID))
		}
		if platform.PSDRightID != 0 {
			screenDoors = append(screenDoors, w.Title("right", "右")+" "+decimal(platform.PSDRightID))
		}
		row := platformRow(platform)
		row.touches = append(row.touches, lineValue("atp_door_window_m"), lineValue("ato_door_window_m"))
		row.values = [][]string{
			w.entries(platform.Row, "doors", "door_sequence_up", "door_sequence_down"),
			{w.listed(screenDoors)}, {w.listed(paper.Strings(platform.EmergencyIDs, decimal))},
		}
		rows = append(rows, row)
	}
	return rows
}

// closingRows names the signals of each platform. One leads into it when a train route from there runs over it.
func (p *plan) closingRows(graph *track.Graph) (rows []walkRow) {
	into, starters := map[*schema.Detection][]*schema.Signal{}, map[track.Heading][]*schema.Signal{}
	for _, r := range p.Line.Routes {
		if r.Kind != schema.TrainRoute {
			continue
		}
		for _, detection := range r.Sections {
			into[detection] = append(into[detection], r.From)
		}
		heading := track.Heading{Section: r.From.Section, Direction: r.From.Direction}
		starters[heading] = append(starters[heading], r.From)
	}
	for _, platform := range p.Line.Platforms {
		row := platformRow(platform)
		row.touches = append(row.touches, anyRoute)
		w := p.words.in(row.area)
		var out []*schema.Signal
		for _, direction := range []schema.Direction{schema.Up, schema.Down} {
			out = append(out, signalsOut(graph, starters, platform.Section.Detection, track.Heading{Section: platform.Section, Direction: direction})...)
		}
		for _, signals := range [][]*schema.Signal{into[platform.Section.Detection], out} {
			names := paper.Strings(signals, func(s *schema.Signal) string { return w.name(s.Name) })
			slices.SortFunc(names, compareNaturally)
			row.values = append(row.values, []string{w.listed(slices.Compact(names))})
			for _, s := range signals {
				row.touches = append(row.touches, s.Object())
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// starterReach is how far beyond a platform's detection section a signal still starts trains from it.
// A signal further out belongs to the open line.
const starterReach = 100 * schema.Metre

// signalsOut returns the first signals that start a train route, on each way out of a platform.
func signalsOut(graph *track.Graph, starters map[track.Heading][]*schema.Signal, platform *schema.Detection, from track.Heading) (found []*schema.Signal) {
	seen := map[track.Heading]bool{}
	var follow func(at track.Heading, beyond schema.Cm)
	follow = func(at track.Heading, beyond schema.Cm) {
		if seen[at] || beyond > starterReach {
			return
		}
		seen[at] = true
		outside := at.Section.Detection != platform
		if signals := starters[at]; len(signals) > 0 {
			first := slices.MinFunc(signals, func(a, b *schema.Signal) int { return cmp.Compare(at.Into(a.Offset), at.Into(b.Offset)) })
			if !outside || beyond+at.Into(first.Offset) <= starterReach {
				found = append(found, first)
			}
			return
		}
		if outside {
			beyond += at.Section.Length
		}
		for _, step := range graph.Steps(at) {
			follow(step.To, beyond)
		}
	}
	follow(from, 0)
	return found
}

func (p *plan) turnbackRows() (rows []walkRow) {
	for _, turnback := range p.Line.TurnbackAreas {
		row := walkRow{area: turnback.Area(), names: []string{turnback.Name}, touches: []finding.Object{turnback.Object()}}
		for _, section := range turnback.Sections {
			row.area, row.touches = cmp.Or(row.area, section.Area()), append(row.touches, section.Object())
		}
		w := p.words.in(row.area)
		sections := paper.Strings(turnback.Sections, func(s *schema.Section) string { return w.name(s.Name) })
		row.values = [][]string{{w.listed(sections)}, w.entries(turnback.Row, "uses")}
		rows = append(rows, row)
	}
	return rows
}
