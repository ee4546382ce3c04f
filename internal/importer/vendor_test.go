package importer_test

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// vendor writes a line as a segment workbook. It walks the compiler's graph, and so shares nothing with the import.
type vendor struct {
	*book
	line    *schema.Line
	graph   *track.Graph
	segs    map[*schema.Section]string
	ways    map[string]string // by their segments
	signals map[*schema.Signal]string
}

const (
	segSlots   = 40
	waySlots   = 40
	otherSlots = 8
)

func decimal[N ~int64 | ~uint32 | ~uint16 | ~int](n N) string { return strconv.FormatInt(int64(n), 10) }

// bare drops the area, so that names repeat.
func bare(name string) string { return name[strings.Index(name, ":")+1:] }

var directions = map[schema.Direction]string{schema.Up: "0x55", schema.Down: "0xaa"}

func segmentBook(line *schema.Line) *book {
	v := &vendor{book: &book{scratch: 3}, line: line, segs: map[*schema.Section]string{nil: none}, ways: map[string]string{}, signals: map[*schema.Signal]string{nil: none}}
	v.graph, _ = track.Build(line)
	for i, s := range line.Sections {
		v.segs[s] = decimal(i + 1)
	}
	v.writeSegments()
	v.writeWays()
	v.writeEquipment()
	v.writeRoutes()
	v.writeProfiles()
	v.writeStations()
	return v.book
}

func (v *vendor) writeSegments() {
	segs := v.add("Seg表", "长度（cm)", "起点正向相邻SegID", "终点正向相邻点SegID", "所属ZC区域ID", "SEG限速信息属性", "SEG坡度信息属性", "互联互通编号", "轨道区段属性")
	controllers, checks := v.add("设备编号映射表", "区域类型", "区域ID", "对应互联互通ID"), v.add("区域属性表", "区域类型", "区域ID", "管辖区电子地图数据校验信息")
	areas := map[*schema.Controller]string{nil: none}
	for i, c := range v.line.Controllers {
		areas[c] = decimal(i + 1)
		kind := cmp.Or(map[schema.ControllerKind]string{schema.ZC: "0x1e", schema.CI: "0x3c", schema.ATS: "0x03"}[c.Kind], "0x14")
		controllers.add(kind, areas[c], decimal(c.ID))
		checks.add(kind, areas[c], fmt.Sprintf("0x%08X", 0xABCD0000+int64(i)))
	}
	for _, s := range v.line.Sections {
		bits := map[schema.Direction]int{schema.Up: 1, schema.Down: 2}[s.Running]
		if slices.ContainsFunc(v.line.TurnbackAreas, func(a *schema.TurnbackArea) bool { return slices.Contains(a.Sections, s) }) {
			bits |= 0x1000
		}
		segs.add(decimal(s.Length), v.segs[s.Down], v.segs[s.Up], areas[s.ZC], "0", "0", decimal(s.ID), fmt.Sprintf("0x%08x", bits))
	}
}

// writeWays lists every way from one end of a detection section to another.
func (v *vendor) writeWays() {
	v.add("计轴区段表", append([]string{"名称"}, slotHeadings("包含Seg数目", "seg%d编号", segSlots)...)...)
	groups := v.add("物理区段表", append([]string{"名称"}, slotHeadings("包含计轴区段数目", "计轴区段%d编号", waySlots)...)...)
	for _, d := range v.line.Detections {
		var ways []string
		var extend func(run []track.Heading)
		leaves := func(h track.Heading) bool {
			return len(v.graph.Steps(h)) == 0 || slices.ContainsFunc(v.graph.Steps(h), func(s track.Step) bool { return s.To.Section.Detection != d })
		}
		extend = func(run []track.Heading) {
			if leaves(run[len(run)-1]) && !slices.Contains(ways, v.way(run)) {
				ways = append(ways, v.way(run))
			}
			for _, step := range v.graph.Steps(run[len(run)-1]) {
				if step.To.Section.Detection == d && !slices.Contains(run, step.To) {
					extend(append(slices.Clip(run), step.To))
				}
			}
		}
		for _, s := range d.Sections {
			for _, direction := range []schema.Direction{schema.Up, schema.Down} {
				if h := (track.Heading{Section: s, Direction: direction}); leaves(h.Reversed()) {
					extend([]track.Heading{h})
				}
			}
		}
		groups.add(append([]string{bare(d.Name)}, slots(waySlots, ways...)...)...)
	}
}

// way returns the index of the way over some sections, whose segments are in no running order.
func (v *vendor) way(run []track.Heading) string {
	var segs []string
	for _, h := range run {
		segs = append(segs, v.segs[h.Section])
	}
	slices.Sort(segs)
	key := strings.Join(segs, " ")
	if v.ways[key] == "" {
		v.ways[key] = v.sheet("计轴区段表").add(append([]string{"JZ"}, slots(segSlots, segs...)...)...)
	}
	return v.ways[key]
}

func (v *vendor) writeEquipment() {
	switches := v.add("道岔表", "名称", "联动道岔编号", "定位SegID", "反位SegID", "汇合SegID", "互联互通编号")
	partners := map[*schema.Switch]string{}
	for _, route := range v.line.Routes {
		for _, entry := range route.Switches {
			if pair := entry.Switches; len(pair) == 2 {
				partners[pair[0]], partners[pair[1]] = decimal(slices.Index(v.line.Switches, pair[1])+1), decimal(slices.Index(v.line.Switches, pair[0])+1)
			}
		}
	}
	for _, sw := range v.line.Switches {
		switches.add(bare(sw.Name), cmp.Or(partners[sw], none), v.segs[sw.Normal], v.segs[sw.Reverse], v.segs[sw.Toe], decimal(sw.ID))
	}
	signals := v.add("信号机表", "名称", "属性", "所处Seg编号", "所处Seg偏移量（cm）", "防护方向", "互联互通编号")
	for _, s := range v.line.Signals {
		at := s.Place
		if s.InsideRoute {
			at = s.Mast
		}
		v.signals[s] = signals.add(bare(s.Name), "0x0040", v.segs[at.Section], decimal(at.Offset), directions[s.Direction], decimal(s.ID))
	}
	balises := v.add("应答器表", "名称", "所处seg编号", "所处Seg偏移量（cm）", "互联互通编号", "关联信号机编号")
	for _, b := range v.line.Balises {
		kind := cmp.Or(map[schema.BaliseKind]string{schema.Primary: "VB", schema.Infill: "IB"}[b.Kind], "FB")
		balises.add(kind+strings.TrimLeft(bare(b.Name), "VIFB"), v.segs[b.Section], decimal(b.Offset), decimal(b.ID), "")
	}
	stops := v.add("车档表", "所属Seg编号", "所属Seg偏移量", "互联互通编号")
	for _, stop := range v.line.BufferStops {
		stops.add(v.segs[stop.Section], decimal(stop.Offset), decimal(stop.ID))
	}
}

// follow runs on from a heading through a row's sections, as its switches lie, and returns the ways and the last heading.
func (v *vendor) follow(from track.Heading, row schema.Locking) (ways []string, end track.Heading) {
	var run []track.Heading
	left := slices.Clone(row.Sections)
	for end = from; len(v.graph.Steps(end)) > 0; {
		steps := v.graph.Steps(end)
		step := steps[0]
		if step.Facing && slices.ContainsFunc(row.Switches, func(e schema.SwitchEntry) bool {
			return e.Position == schema.Reverse && slices.Contains(e.Switches, step.Switch)
		}) {
			step = steps[1]
		}
		if d := step.To.Section.Detection; d != end.Section.Detection {
			if !slices.Contains(left, d) {
				break
			}
			if left = slices.DeleteFunc(left, func(other *schema.Detection) bool { return other == d }); run != nil {
				ways = append(ways, v.way(run))
			}
			run = []track.Heading{}
		}
		if end = step.To; run != nil {
			run = append(run, end)
		}
	}
	return append(ways, v.way(run)), end
}

func (v *vendor) writeRoutes() {
	routes := v.add("进路表", slices.Concat([]string{"进路名称", "进路性质", "始端信号机编号", "终端信号机编号"},
		slotHeadings("包含计轴区段数目", "计轴区段%d编号", waySlots), slotHeadings("保护区段数目", "保护区段%d编号", otherSlots))...)
	overlaps, shared := v.add("保护区段表", slotHeadings("包含的计轴区段数目", "包含的计轴区段%d编号", otherSlots)...), map[string]string{}
	for _, route := range v.line.Routes {
		ways, end := v.follow(track.Heading{Section: route.From.Section, Direction: route.From.Direction}, route.Locking)
		var beyond []string
		for _, overlap := range route.Overlaps {
			// One row serves every signal whose overlap runs over those ways, in either direction.
			own, _ := v.follow(end, overlap.Locking)
			key := strings.Join(slices.Sorted(slices.Values(own)), " ")
			if shared[key] == "" {
				shared[key] = overlaps.add(slots(otherSlots, own...)...)
			}
			beyond = append(beyond, shared[key])
		}
		kind := map[bool]string{true: "0x0001", false: "0x0100"}[route.ITC]
		routes.add(slices.Concat([]string{bare(route.Name), kind, v.signals[route.From], v.signals[route.To]}, slots(waySlots, ways...), slots(otherSlots, beyond...))...)
	}
}

// writeProfiles gives whole level sections, and those at 80 km/h, by the uniform rows.
func (v *vendor) writeProfiles() {
	v.add("线路统一限速信息表", "限速值").add("2222")
	v.add("线路统一坡度信息表", "坡度值").add("0")
	uniform := func(s schema.Span, heading string) bool {
		if s.From == 0 && s.To == s.Section.Length {
			v.set("Seg表", v.segs[s.Section], heading, "1")
		}
		return s.From == 0 && s.To == s.Section.Length
	}
	speeds := v.add("静态限速表", "限速区段所处seg编号", "起点所处seg偏移量", "终点所处seg偏移量", "限速值")
	for _, s := range v.line.SpeedLimits {
		if s.Speed != 80 || !uniform(s.Span, "SEG限速") {
			speeds.add(v.segs[s.Section], decimal(s.From), decimal(s.To), decimal(int(s.Speed)*1000/36))
		}
	}
	gradients := v.add("坡度表", "坡度起点所处seg编号", "坡度起点所处seg偏移量", "坡度终点所处seg编号", "坡度终点所处seg偏移量",
		"坡度值", "坡段相对于线路逻辑方向的倾斜方向", "竖曲线半径")
	parts := map[schema.Row][]*schema.Gradient{}
	for _, g := range v.line.Gradients {
		parts[g.Row] = append(parts[g.Row], g)
	}
	for _, first := range v.line.Gradients {
		on := func(s *schema.Section) int {
			return slices.IndexFunc(parts[first.Row], func(g *schema.Gradient) bool { return g.Section == s })
		}
		if on(first.Section.Down) >= 0 || len(parts[first.Row]) == 1 && first.Permille == 0 && first.VerticalRadius == 0 && uniform(first.Span, "SEG坡度") {
			continue
		}
		last := first
		for on(last.Section.Up) >= 0 {
			last = parts[first.Row][on(last.Section.Up)]
		}
		tenths, slope := int(first.Permille/100_000), "0x55"
		if tenths < 0 {
			tenths, slope = -tenths, "0xaa"
		}
		gradients.add(v.segs[first.Section], decimal(first.From+1), v.segs[last.Section], decimal(last.To), decimal(tenths), slope, decimal(last.VerticalRadius))
	}
	tunnels := v.add("隧道表", "隧道所处Seg编号", "起点所处Seg偏移量", "终点所处Seg偏移量")
	for _, t := range v.line.Tunnels {
		tunnels.add(v.segs[t.Section], decimal(t.From), decimal(t.To))
	}
}

func (v *vendor) writeStations() {
	stations := v.add("车站表", append([]string{"车站名称"}, slotHeadings("车站包含站台数目", "站台编号%d", otherSlots)...)...)
	platforms := v.add("站台表", "关联seg编号", "逻辑方向上站台相对于停车区域的方向", "互联互通编号")
	stations.headings[0], platforms.headings[0] = "车站ID", "站台ID"
	doors, buttons := v.add("屏蔽门表", "所属站台编号", "互联互通编号"), v.add("紧急按钮表", "所属站台编号", "互联互通编号")
	var names []string
	listed := map[string][]string{}
	platforms.add("1", "0xff", "0") // a stopping place that no station lists
	for _, p := range v.line.Platforms {
		if listed[p.Station] == nil {
			names = append(names, p.Station)
		}
		emergency := p.EmergencyIDs
		for _, side := range []struct {
			right   bool
			id, psd uint32
		}{{false, p.LeftID, p.PSDLeftID}, {true, p.RightID, p.PSDRightID}} {
			if side.id == 0 {
				continue
			}
			index := platforms.add(v.segs[p.Section], map[bool]string{true: "0x55", false: "0xaa"}[side.right == (p.Section.Running == schema.Up)], decimal(side.id))
			if listed[p.Station] = append(listed[p.Station], index); side.psd != 0 {
				doors.add(index, decimal(side.psd))
			}
			for _, id := range emergency {
				buttons.add(index, decimal(id))
			}
			emergency = nil
		}
	}
	for _, name := range names {
		stations.add(append([]string{name}, slots(otherSlots, listed[name]...)...)...)
	}
	v.add("防淹门表", "所处Seg编号", "所处Seg偏移量", "互联互通编号")
	v.add("逻辑区段表", "名称", "起点所处Seg编号").add("LG1", "1")
}
