package checklist

import (
	"fmt"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

func (p *plan) drivingWalks(graph *track.Graph) []walk {
	return []walk{{
		requirements: functions("ATP-13-ITC-1"), title: text.New("Speed limits", "限速"), lacks: text.New("speed limit", "限速"), rows: p.speedRows,
		method:  text.New("Drive through, and check where the limit starts and ends, and its speed.", "驾驶列车通过，核对限速的起止位置和限速值。"),
		columns: []walkColumn{column("Speed", "限速", 15), column("Extent", "范围", 105)},
	}, {
		requirements: functions("ATP-2-ITC-8"), title: text.New("Wheel calibration", "轮径校正"),
		lacks: text.New("pair of wheel-calibration balises", "成对的轮径校正应答器"), rows: func() []walkRow { return p.wheelRows(graph) },
		method:  text.New("Measure the spacing, and check that a passing train calibrates its wheels.", "测量间距，并核对列车驶过后完成轮径校正。"),
		columns: []walkColumn{column("Spacing", "间距", 16), column("Places", "位置", 80)},
	}, {
		requirements: functions("ATP-2-ITC-10"), title: text.New("Setting back", "退行防护"), rows: p.settingBackRows,
		lacks: text.New("distance or speed for setting back", "最大退行距离和最大退行速度"),
		method: text.New("With a located train in RM and then in ITC, set back beyond the distance, and then above the speed. Each time the ATP must brake (tables 18 and 19).",
			"已定位的列车分别在 RM 和点式模式下退行，先超过允许的距离，再超过允许的速度；每次 ATP 均应实施紧急制动（表 18、表 19）。"),
		columns: []walkColumn{column("Distance allowed", "允许的退行距离", 45), column("Speed allowed", "允许的退行速度", 45)},
	}}
}

func (w wording) span(span schema.Span) string {
	described := w.name(span.Section.Name) + " + " + span.From.Metres() + "～" + span.To.String()
	if from, ok := span.Section.Chainage(span.From); ok {
		to, _ := span.Section.Chainage(span.To)
		described += " (" + from.String() + "～" + to.String() + ")"
	}
	return described
}

// speedRows has one row for each row of the table, however many sections that crosses, and one for the default speed in each area.
func (p *plan) speedRows() (rows []walkRow) {
	type limit struct {
		schema.Row
		area string
	}
	at, byDefault := map[limit]int{}, p.Line.At("default_speed_kmh")
	for _, part := range p.Line.SpeedLimits {
		area := areaOf(part.Row, part.Section)
		if !p.covers(area) {
			continue
		}
		key := limit{Row: part.Row}
		if p.Line.Has("default_speed_kmh") && part.At("speed_kmh") == byDefault {
			key.area = area
		}
		if _, started := at[key]; !started {
			at[key] = len(rows)
			rows = append(rows, walkRow{
				identity: []string{part.Section.Name, decimal(part.From)}, area: area, row: &part.Row,
				names: []string{part.Section.Name}, values: [][]string{{decimal(part.Speed) + " km/h"}, nil},
			})
		} else {
			rows[at[key]].about = text.Same("…")
		}
		row := &rows[at[key]]
		row.values[1], row.touches = append(row.values[1], p.words.in(row.area).span(part.Span)), append(row.touches, part.Section.Object())
	}
	return rows
}

// usedBalises stands for the balises of an area that had a use, such as "stop",
// before a change: the line as it is now no longer says what they served.
func usedBalises(use, area string) finding.Object { return finding.Object{Table: use, Name: area} }

func (p *plan) wheelRows(graph *track.Graph) (rows []walkRow) {
	pairs, _ := track.WheelPairs(p.Line, graph)
	for _, pair := range pairs {
		first, second := pair.First, pair.Second
		w := p.words.in(baliseArea(first))
		rows = append(rows, walkRow{
			identity: []string{first.Name, second.Name, string(pair.Direction)}, area: baliseArea(first),
			names: []string{first.Name, second.Name}, about: pair.Direction.Text(),
			values: [][]string{{pair.Spacing.String()}, {w.name(first.Name) + ": " + w.place(first.Place), w.name(second.Name) + ": " + w.place(second.Place)}},
			touches: []finding.Object{
				first.Object(), second.Object(), first.Section.Object(), second.Section.Object(), usedBalises("wheel", first.Area()),
			},
		})
	}
	return rows
}

func (p *plan) settingBackRows() []walkRow {
	line := p.Line
	if line.ReverseLimit == 0 && !line.Has("reverse_speed_kmh") {
		return nil
	}
	values := [][]string{nil, nil}
	if line.ReverseLimit > 0 {
		values[0] = []string{line.ReverseLimit.String()}
	}
	if line.Has("reverse_speed_kmh") {
		values[1] = []string{fmt.Sprintf("%d km/h", line.ReverseSpeed)}
	}
	return []walkRow{{
		identity: []string{"line"}, anyArea: true, about: text.New("The whole line", "全线"), values: values,
		touches: []finding.Object{lineValue("reverse_distance_m"), lineValue("reverse_speed_kmh")},
	}}
}
