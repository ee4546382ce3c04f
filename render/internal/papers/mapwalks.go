package papers

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

func (p *plan) mapWalks() []walk {
	graph, _ := track.Build(p.Line) // it has no faults: the line has compiled
	return []walk{
		{requirements: functions("ATP-13-ITC-1"), title: text.New("Speed limits", "限速"), lacks: text.New("speed limit", "限速"), rows: p.speedRows,
			method: text.New("Drive through, and check where the limit starts and ends, and its speed.", "驾驶列车通过，核对限速的起止位置和限速值。")},
		{requirements: functions("ATP-2-ITC-8"), title: text.New("Wheel calibration", "轮径校正"), lacks: text.New("pair of wheel-calibration balises", "成对的轮径校正应答器"),
			rows:   func() []walkRow { return p.wheelRows(graph) },
			method: text.New("Measure the spacing, and check that a passing train calibrates its wheels.", "测量间距，并核对列车驶过后完成轮径校正。")},
		{requirements: functions("ATP-2-ITC-9", "ATO-39-ITC-1"), title: text.New("Stop points", "停车点"), lacks: text.New("stop point", "停车点"),
			rows: func() []walkRow { return p.stopRows(graph) },
			method: text.New("Stop a train in ATO, and measure its error. T/CAMET 04018.2 table A.1 asks for 0.3 m at 99.99% and 0.5 m at 99.9998%.",
				"以 ATO 驾驶停车，测量停车误差。T/CAMET 04018.2 表 A.1 要求误差在 0.3 m 内的概率为 99.99%，在 0.5 m 内为 99.9998%。")},
		{requirements: functions("ATP-26-ITC-1", "ATP-27-ITC-1", "CI-67-ITC-2"), title: text.New("Platforms", "站台"), lacks: text.New("platform", "站台"), rows: p.platformRows,
			method: text.New("Stop a train, check the doors and screen doors that open, and press each emergency button.", "列车停稳后核对开门侧和站台门，并逐一按下紧急关闭按钮。")},
		{requirements: functions("ATP-31-ITC-1", "ATP-31-ITC-2"), title: text.New("Turnback areas", "折返区域"), lacks: text.New("turnback area", "折返区域"), rows: p.turnbackRows,
			method: text.New("Turn a train back, and check the sections and the direction.", "办理列车折返，核对区段和方向。")},
		{requirements: functions("ATP-36-ITC-1"), title: text.New("Map version", "电子地图版本"), rows: p.mapRows, needsMap: true,
			method: text.New("Read the version and CRCs of the map on the train. Compare the tables' CRCs too: the closing one can stay the same when a value is edited.",
				"读取车载电子地图的版本号和各 CRC。记录的取值改变后，文件末尾的 CRC 可能不变，因此还须核对各表的 CRC。")},
		{requirements: []string{"CBTC-IF-VOBC/ATS-MSG-ITC-4"}, title: text.New("Map check words", "地图校验信息"), lacks: text.New("controller with a check word", "带地图校验信息的控制设备"), rows: p.checkWordRows, needsMap: true,
			method: text.New("Compare the check word that the controller and the train exchange.", "核对控制设备与列车之间交换的地图校验信息。")},
	}
}

// entry writes one value of a row under its heading; nothing when the row has none.
func entry(row schema.Row, key string) []string {
	e := row.Entry(key)
	if e.Value.IsZero() {
		return nil
	}
	return []string{both(e.Label) + ": " + both(e.Value)}
}

func entries(row schema.Row, keys ...string) []string {
	var values []string
	for _, key := range keys {
		values = append(values, entry(row, key)...)
	}
	return values
}

func describeSpan(span schema.Span) string {
	described := fmt.Sprintf("%s + %s～%s", span.Section.Name, span.From.Metres(), span.To)
	if from, ok := span.Section.Chainage(span.From); ok {
		to, _ := span.Section.Chainage(span.To)
		described += fmt.Sprintf(" (%s～%s)", from, to)
	}
	return described
}

// speedRows has one row for each row of the table, however many sections that crosses.
func (p *plan) speedRows() []walkRow {
	var rows []walkRow
	at := map[schema.Row]int{}
	for _, part := range p.Line.SpeedLimits {
		if !p.covers(areaOf(part.Row, part.Section)) {
			continue
		}
		if _, started := at[part.Row]; !started {
			at[part.Row] = len(rows)
			rows = append(rows, walkRow{
				identity: []string{part.Section.Name, decimal(part.From)}, anyArea: true, row: &part.Row,
				object: part.Section.Name, expected: []string{labelled("Speed", "限速", fmt.Sprintf("%d km/h", part.Speed))},
			})
		} else {
			rows[at[part.Row]].object = rows[at[part.Row]].identity[0] + " …"
		}
		row := &rows[at[part.Row]]
		row.expected, row.touches = append(row.expected, describeSpan(part.Span)), append(row.touches, part.Section.Object())
	}
	return rows
}

// usedBalises stands for the balises of an area that had a use, such as "stop",
// before a change: the line as it is now no longer says what they served.
func usedBalises(use, area string) finding.Object { return finding.Object{Table: use, Name: area} }

func (p *plan) wheelRows(graph *track.Graph) []walkRow {
	pairs, _ := track.WheelPairs(p.Line, graph)
	var rows []walkRow
	for _, pair := range pairs {
		area := baliseArea(pair.First)
		rows = append(rows, walkRow{
			identity: []string{pair.First.Name, pair.Second.Name, string(pair.Direction)}, area: area,
			object: pair.First.Name + " → " + pair.Second.Name + "\n" + both(pair.Direction.Text()),
			expected: []string{
				labelled("Spacing", "间距", pair.Spacing.String()),
				pair.First.Name + ": " + pair.First.Describe(), pair.Second.Name + ": " + pair.Second.Describe(),
			},
			touches: []finding.Object{pair.First.Object(), pair.Second.Object(), pair.First.Section.Object(), pair.Second.Section.Object(), usedBalises("wheel", pair.First.Area())},
		})
	}
	return rows
}

func (p *plan) stopRows(graph *track.Graph) []walkRow {
	var rows []walkRow
	stopping := track.StoppingBalises(p.Line, graph)
	for _, stop := range p.Line.StopPoints {
		area := areaOf(stop.Row, stop.Section)
		row := walkRow{
			identity: []string{stop.Section.Name, string(stop.Direction), string(stop.Kind)}, area: area, row: &stop.Row,
			object:  stop.Section.Name + "\n" + both(stop.Direction.Text()) + ", " + both(stop.Entry("kind").Value),
			touches: []finding.Object{stop.Section.Object(), lineValue("stop_window_m"), usedBalises("stop", area), usedBalises("stop", "")},
		}
		var balises []string
		for _, b := range stopping[stop] {
			balises, row.touches = append(balises, fmt.Sprintf("%s (%s)", b.Balise.Name, b.Distance)), append(row.touches, b.Balise.Object())
		}
		row.expected = []string{
			labelled("Place", "位置", stop.Describe()), labelled("Stopping balises, and how far in rear", "停车应答器及其距离", listed(balises)),
		}
		if p.Line.StopWindow > 0 {
			row.expected = append(row.expected, labelled("Window", "停车窗", "±"+p.Line.StopWindow.String()))
		}
		rows = append(rows, row)
	}
	return rows
}

func (p *plan) platformRows() []walkRow {
	var rows []walkRow
	for _, platform := range p.Line.Platforms {
		var screenDoors []string
		if platform.PSDLeftID != 0 {
			screenDoors = append(screenDoors, "左 left "+decimal(platform.PSDLeftID))
		}
		if platform.PSDRightID != 0 {
			screenDoors = append(screenDoors, "右 right "+decimal(platform.PSDRightID))
		}
		rows = append(rows, walkRow{
			identity: []string{platform.Section.Name}, area: areaOf(platform.Row, platform.Section), row: &platform.Row,
			object: platform.Station + "\n" + platform.Section.Name,
			expected: append(entries(platform.Row, "doors", "door_sequence_up", "door_sequence_down"),
				labelled("Screen doors", "站台门", listed(screenDoors)),
				labelled("Emergency buttons", "紧急关闭按钮", listed(namesOf(platform.EmergencyIDs, decimal)))),
			touches: []finding.Object{platform.Section.Object(), lineValue("atp_door_window_m"), lineValue("ato_door_window_m")},
		})
	}
	return rows
}

func (p *plan) turnbackRows() []walkRow {
	var rows []walkRow
	for _, turnback := range p.Line.TurnbackAreas {
		row := walkRow{area: turnback.Area(), object: turnback.Name, touches: []finding.Object{turnback.Object()}}
		for _, section := range turnback.Sections {
			row.area, row.touches = cmp.Or(row.area, section.Area()), append(row.touches, section.Object())
		}
		sections := namesOf(turnback.Sections, func(s *schema.Section) string { return s.Name })
		row.expected = slices.Concat([]string{labelled("Sections", "区段", listed(sections))}, entry(turnback.Row, "uses"))
		rows = append(rows, row)
	}
	return rows
}

var wholeMap = finding.Object{Table: "map"}

func (p *plan) mapRows() []walkRow {
	expected := []string{labelled("Version", "版本号", p.Line.MapVersion.String()), fmt.Sprintf("CRC: 0x%08X", p.Data.Map.CRC)}
	return []walkRow{{anyArea: true, object: "emap.bin", touches: []finding.Object{wholeMap}, expected: append(expected, tableCRCs(p.Data.Map.Bytes)...)}}
}

// tableCRCs are what tells two maps apart. The closing CRC may not: a table
// followed by its own unreflected CRC-32 adds the same to it whatever the records hold.
func tableCRCs(data []byte) []string {
	file, _ := emap.Decode(data) // it has been verified
	var crcs []string
	for table := range emap.StackTable {
		if records := file.Map.Len(table); records > 0 {
			crcs = append(crcs, fmt.Sprintf("%s CRC: 0x%X", both(table.Text()), data[file.Map.Offset(table, records):][:crc32.Size]))
		}
	}
	return crcs
}

func checkWord(kind schema.ControllerKind, id uint32) finding.Object {
	return finding.Object{Table: "check_words", Name: string(kind) + decimal(id)}
}

func (p *plan) checkWordRows() []walkRow {
	serving := map[*schema.Controller]bool{} // in the area to print
	for _, s := range p.Line.Sections {
		if p.covers(s.Area()) {
			serving[s.ZC], serving[s.CI], serving[s.ATS] = true, true, true
		}
	}
	var rows []walkRow
	for _, word := range p.Data.Map.CheckWords {
		c := word.Controller
		rows = append(rows, walkRow{
			identity: []string{c.Name}, area: c.Area(), anyArea: serving[c],
			object:   fmt.Sprintf("%s\n%s ID %d", c.Name, strings.ToUpper(string(c.Kind)), c.ID),
			expected: []string{labelled("Check word", "校验信息", fmt.Sprintf("0x%08X (%[1]d)", word.Value))},
			touches:  []finding.Object{checkWord(c.Kind, c.ID), c.Object()},
		})
	}
	return rows
}
