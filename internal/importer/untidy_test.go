package importer_test

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

// In the junction's book the segments are A1 1, A2 2, B1–B6 3–8, C1–C6 9–14, D1–D3 15–17, E1 18 and E2 19.

// wayOver returns the index of the way over exactly these segments.
func wayOver(b *book, segs ...string) string {
	ways := b.sheet("计轴区段表").rows
	return ways[slices.IndexFunc(ways, func(row []string) bool { return slices.Equal(row[2:], slots(segSlots, segs...)) })][0]
}

func addRoute(b *book, name, kind, from, to string, ways ...string) {
	index := func(signal string) string { return *b.sheet("信号机表").cell(signal, "索引") }
	b.sheet("进路表").add(slices.Concat([]string{name, kind, index(from), index(to)}, slots(waySlots, ways...), slots(otherSlots))...)
}

func moveSignal(b *book, name, seg, offset string) {
	b.set("信号机表", name, "所处Seg编号", seg).set("信号机表", name, "所处Seg偏移量", offset)
}

// authorities lists a balise's telegrams as "route+overlap D_DIS", with distances in cm.
func authorities(t *testing.T, line []byte, balise string) (all []string) {
	for _, row := range linetest.Records(t, compiled(t, line).File("telegrams.csv")) {
		if row["balise"] == balise && !strings.HasSuffix(row["kind"], "default") {
			all = append(all, strings.Join(strings.Fields(row["kind"]+" "+row["route"]+" "+row["overlap"]+" "+row["d_dis"]), " "))
		}
	}
	return all
}

// What is untidy in a source becomes an assumption at its cell, and the rest builds. The distances are sums of the junction's lengths.
func TestUntidySourcesBuild(t *testing.T) {
	tidy := all(importBytes(t, junction(t).bytes()).Line)
	vb02 := []string{"red 800", "proceed X02-X05 85300", "proceed X02-X07 37300"}
	for name, c := range map[string]struct {
		edit        func(*book)
		assumed     []string // besides those of the tidy source
		balise      string
		authorities []string
	}{
		"a signal past its counter": {
			func(b *book) { moveSignal(b, "X02", "6", "50") }, []string{"signals.inside_route X02 信号机表!E8"}, "VB02", vb02,
		},
		"a signal far past its counter, as its routes say": {
			func(b *book) { moveSignal(b, "X03", "12", "2500") }, []string{"signals.inside_route X03 信号机表!E9"},
			"VB03", []string{"red 2500", "proceed X03-X07 39000"},
		},
		"a route that lists its approach": {
			func(b *book) {
				b.set("进路表", "X02-X05", "包含计轴", "3").set("进路表", "X02-X05", "计轴区段3", wayOver(b, "5"))
			}, []string{"routes.sections.approach 进路表!G9"}, "VB02", vb02,
		},
		"a route with a gap": {
			func(b *book) { b.set("进路表", "X02-X07", "计轴区段2", wayOver(b, "17")) }, []string{"routes X02-X07 进路表!G10"}, "VB02", vb02[:2],
		},
		"a route to the wrong signal": {
			func(b *book) { b.set("进路表", "X02-X07", "终端", "1") }, []string{"routes X02-X07 进路表!E10"}, "VB02", vb02[:2],
		},
		"a route of an unknown kind": {
			func(b *book) { b.set("进路表", "X02-X07", "进路性质", "0x0008") }, nil, "VB02", vb02,
		},
		"a shunting route": {func(b *book) { b.set("进路表", "X02-X07", "进路性质", "0x0100") }, nil, "VB02", vb02[:2]},
		"a route twice": {
			func(b *book) { addRoute(b, "X02-X05", "0x0001", "X02", "X05", wayOver(b, "6", "7"), wayOver(b, "8")) }, nil,
			"VB02", []string{"red 800", "proceed X02-X05#268894210 85300", "proceed X02-X05#268894210-2 85300", "proceed X02-X07 37300"},
		},
		"a route past another's end": {
			func(b *book) {
				addRoute(b, "X01-X05", "0x0001", "X01", "X05", wayOver(b, "3", "4"), wayOver(b, "5"), wayOver(b, "6", "7"), wayOver(b, "8"))
			}, nil, "VB02", vb02,
		},
		"a shunting route to the opposing signal": {
			func(b *book) { addRoute(b, "D1", "0x0100", "X01", "S03", wayOver(b, "10", "3", "9"), wayOver(b, "11")) }, []string{"routes.to 进路表!E12"}, "VB02", vb02,
		},
		"an overlap beyond a buffer stop": {
			func(b *book) { b.sheet("车档表").add("16", "14900", "9") }, []string{"routes.overlaps X01-X04 进路表!AV8"},
			"VB01", []string{"red 2975", "proceed X01-X02 X02-O1 29975", "proceed X01-X02 X02-O2 32475", "proceed X01-X03 X03-O1 33175", "proceed X01-X04 25875"},
		},
		"an overlap of another signal": {
			func(b *book) { b.set("进路表", "X01-X04", "保护区段1", "1") }, []string{"routes.overlaps X01-X04 进路表!AV8"},
			"VB01", []string{"red 2975", "proceed X01-X02 X02-O1 29975", "proceed X01-X02 X02-O2 32475", "proceed X01-X03 X03-O1 33175", "proceed X01-X04 25975"},
		},
		"an overlap that a coupled switch forbids": {
			func(b *book) { b.set("道岔表", "P05", "联动", "1").set("道岔表", "P07", "联动", none) }, []string{"routes.overlaps X01-X02 进路表!G6"},
			"VB01", []string{"red 2975", "proceed X01-X02 X02-O1 29975", "proceed X01-X03 X03-O1 33175", "proceed X01-X04 X04-O1 29975"},
		},
		"a second balise for one signal": {
			func(b *book) { b.sheet("应答器表").add("VB09", "5", "9000", "2059", "") }, []string{"balises.signal VB09 应答器表!A14"}, "VB09", []string{"fixed"},
		},
		"a balise midway between two signals": {
			func(b *book) {
				b.set("应答器表", "VB03", "所处Seg偏移量", "7500").set("应答器表", "VB04", "名称", "FB09")
			}, []string{"balises.signal VB03 应答器表!A12"}, "VB03", []string{"fixed"},
		},
		"a balise before a facing switch": {
			func(b *book) { b.sheet("应答器表").add("VB09", "9", "100", "2059", "") }, []string{"balises.signal VB09 应答器表!A14"}, "VB09", []string{"fixed"},
		},
		"a balise whose given signal is behind it": {
			func(b *book) {
				b.set("应答器表", "VB02", "关联信号机", "3").set("应答器表", "VB01", "名称", "FB09").set("应答器表", "IB01", "名称", "FB10")
			},
			[]string{"balises.signal VB02 应答器表!D11"}, "VB02", []string{"fixed"},
		},
		"a row beyond the count": {
			func(b *book) { b.sheet("车档表").below = [][]string{{"4", "8", "100", "9"}} }, []string{"rows 车档表!A8"}, "VB02", vb02,
		},
		"a slot beyond the count": {
			func(b *book) { b.set("进路表", "X02-X05", "保护区段1", "1") }, []string{"routes.overlaps.count 进路表!AU9"}, "VB02", vb02,
		},
		"a segment in no way": {
			func(b *book) {
				b.set("Seg表", "8", "终点", b.sheet("Seg表").add("100", "8", none, none, "0", "0", "77", "0x1"))
			}, []string{"sections.detection Seg表!A24"}, "VB02", vb02,
		},
		"a way in no detection section": {
			func(b *book) {
				b.set("物理区段表", "5DG", "包含", "1").set("物理区段表", "5DG", "计轴区段2", none)
			}, []string{"sections.detection.ways 计轴区段表!A9"}, "VB02", vb02,
		},
		"a switch that is normal to its side leg": {
			func(b *book) { b.set("Seg表", "6", "终点", "18") }, []string{"switches.normal P05 道岔表!D7"}, "VB02", vb02,
		},
		"a side leg with no link": {func(b *book) { b.set("Seg表", "18", "起点", none) }, []string{"sections.links Seg表!C22"}, "VB02", vb02},
		"a gradient that leads nowhere": {
			func(b *book) { b.sheet("坡度表").add("8", "0", "1", "100", "10", "0x55", "0") }, []string{"gradients.left_out 坡度表!D"}, "VB02", vb02,
		},
		"a speed that is no number": {
			func(b *book) { b.set("静态限速表", "1", "限速值", "待定") }, []string{"speed_limits.left_out 静态限速表!E5"}, "VB02", vb02,
		},
		"an offset of 65535 cm": {
			func(b *book) { b.set("车档表", "1", "所属Seg偏移量", "65535") }, nil, "VB02", []string{"red 800", "proceed X02-X05 71335", "proceed X02-X07 37300"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			source := junction(t)
			c.edit(source)
			result := importBytes(t, source.bytes())
			got := slices.DeleteFunc(all(built(t, result).Line), func(a string) bool {
				return slices.Contains(tidy, a) || strings.HasPrefix(a, "buffer_stops.direction") || strings.HasPrefix(a, "balises.announces") ||
					strings.HasPrefix(a, "balises.kind")
			})
			if !slices.EqualFunc(got, c.assumed, strings.HasPrefix) {
				t.Errorf("assumed %q, want %q", got, c.assumed)
			}
			same(t, "authorities", c.authorities, authorities(t, result.Data, c.balise))
			linetest.Expect(t, result.Findings, places(result.Findings)...) // for its check of the messages
		})
	}
}

func places(findings finding.List) (all []string) {
	for _, f := range findings {
		if !f.Skipped {
			all = append(all, strings.TrimSpace(f.Rule.ID+" "+f.Where.InFile()))
		}
	}
	return all
}

func all(line *schema.Line) []string {
	var topics []string
	for _, a := range line.Assumptions {
		topics = append(topics, a.Topic)
	}
	return assumed(line, topics...)
}

func TestSlipsInASourceAreErrorsAtTheirCell(t *testing.T) {
	for name, c := range map[string]struct {
		edit    func(*book)
		rule    *rule.Rule
		cell    string
		written bool
	}{
		"an index of no row": {func(b *book) { b.set("信号机表", "X01", "所处Seg编号", "99") }, rule.ImportReference, "信号机表!D7", false},
		"a deleted row":      {func(b *book) { b.sheet("Seg表").rows = b.sheet("Seg表").rows[:18] }, rule.ImportReference, "Seg表!D22", false},
		"an index twice": {
			func(b *book) {
				b.sheet("信号机表").rows = append(b.sheet("信号机表").rows, b.sheet("信号机表").rows[2])
			}, rule.ImportReference, "信号机表!A13", false,
		},
		"an unknown code":     {func(b *book) { b.set("信号机表", "X01", "防护方向", "0x56") }, rule.BadValue, "信号机表!F7", false},
		"a length in words":   {func(b *book) { b.set("Seg表", "3", "长度", "约12") }, rule.BadValue, "Seg表!B7", false},
		"a shortened id":      {func(b *book) { b.set("道岔表", "P01", "互联", "2.18563E+08 ") }, rule.CellNumber, "道岔表!G5", false},
		"too large a count":   {func(b *book) { b.set("进路表", "1", "保护区段数目", "9") }, rule.BadValue, "进路表!AU5", false},
		"another unit":        {func(b *book) { b.sheet("Seg表").headings[1] = "长度（m）" }, rule.Unit, "Seg表!B4", false},
		"a renamed heading":   {func(b *book) { b.sheet("信号机表").headings[5] = "防护朝向" }, rule.ImportSource, "信号机表!F4", false},
		"a heading twice":     {func(b *book) { b.sheet("信号机表").headings[2] = "防护方向" }, rule.ImportSource, "信号机表!F4", false},
		"a missing sheet":     {func(b *book) { b.sheet("车档表").name = "Sheet1" }, rule.ImportSource, "", false},
		"a blank offset":      {func(b *book) { b.set("信号机表", "X01", "所处Seg偏移量", "") }, rule.MissingKey, "信号机表!E7", true},
		"too large an offset": {func(b *book) { b.set("信号机表", "X01", "所处Seg偏移量", "195000") }, rule.PlaceOffSection, "信号机表!E7", true},
		"a wrong link":        {func(b *book) { b.set("Seg表", "5", "起点", none) }, rule.LinkReturned, "Seg表!C9", true},
	} {
		t.Run(name, func(t *testing.T) {
			source := junction(t)
			c.edit(source)
			result := importBytes(t, source.bytes())
			linetest.Expect(t, result.Findings.Errors(), strings.TrimSpace(c.rule.ID+" "+c.cell))
			if file := result.Findings.Errors()[0].Where.File; file != "source.xls" || c.written != (result.Data != nil) {
				t.Errorf("the error is in %s, and %d bytes are written", file, len(result.Data))
			}
		})
	}
}

// The two ways over a diamond share no segment, and are one detection section all the same.
func TestWaysOverADiamondShareTheirDetectionSection(t *testing.T) {
	source := junction(t)
	groups := source.sheet("物理区段表")
	copy(groups.rows[slices.IndexFunc(groups.rows, func(row []string) bool { return row[1] == "G7" })][2:], slots(waySlots, wayOver(source, "11"), wayOver(source, "16")))
	copy(groups.rows[slices.IndexFunc(groups.rows, func(row []string) bool { return row[1] == "G13" })][2:], slots(waySlots))
	result := importBytes(t, source.bytes())
	same(t, "telegrams", telegrams(t, importBytes(t, junction(t).bytes()).Data), telegrams(t, result.Data))
	route := result.Line.Routes[slices.IndexFunc(result.Line.Routes, func(r *schema.Route) bool { return r.Name == "X01-X04" })]
	same(t, "sections", "1DG, G7", route.Entry("sections").Value.En)
}
