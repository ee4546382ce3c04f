package onboard

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

type checker struct {
	line       *schema.Line
	graph      *track.Graph
	sections   []*sectionContents
	findings   finding.List
	skipped    map[*rule.Rule]bool
	failed     map[cell]bool // the parts of one row share its cells
	overlapped map[schema.Row]bool
	badStops   map[*schema.Section]bool // its stop points have an error, so they get no warning
}

type cell struct {
	row schema.Row
	key string
}

// Check checks the heights, the balises that stop trains and calibrate wheels and,
// on a line with a map, that everything fits it. The line may have been read with errors.
func Check(line *schema.Line, graph *track.Graph) finding.List {
	c := &checker{
		line: line, graph: graph, sections: contentsOfSections(line),
		skipped: map[*rule.Rule]bool{}, failed: map[cell]bool{},
		overlapped: map[schema.Row]bool{}, badStops: map[*schema.Section]bool{},
	}
	if line.HasMap {
		c.checkLineRecord()
		c.checkTableSizes()
		c.checkSections()
		c.checkBalises()
		c.checkPlatforms()
		c.checkStopPoints()
		c.checkTurnbackAreas()
		c.checkStopsPresent()
		c.checkAlignment()
		c.checkBalloonGradients()
		c.checkControllers()
		c.checkZCBoundaries()
		c.checkSafetyStacks()
	}
	c.checkHeights()
	c.checkPositioning()
	return c.findings
}

func (c *checker) add(r *rule.Rule, where finding.Place, object finding.Object, message text.Text, related ...finding.Place) {
	c.findings.Add(r, where, object, message).Related = related
}

// fail reports one cell of a row, once.
func (c *checker) fail(r *rule.Rule, row schema.Row, key string, message text.Text, related ...finding.Place) {
	if !c.failed[cell{row, key}] {
		c.failed[cell{row, key}] = true
		c.add(r, row.At(key), row.Object(), message, related...)
	}
}

// skip records, once, that a rule could not be evaluated for some rows.
func (c *checker) skip(r *rule.Rule) {
	if !c.skipped[r] {
		c.skipped[r] = true
		c.findings.Skip(r, finding.Place{File: c.line.At("").File}, finding.Object{})
	}
}

// fitsWhole checks a number, if the row gives it.
func (c *checker) fitsWhole(row schema.Row, key string, value, low, high int64) {
	if (value < low || value > high) && row.Has(key) {
		c.fail(rule.MapFieldSize, row, key, text.Format("%s is %d, but the map's field holds %d to %d.",
			"%s为 %d，而电子地图中该字段的范围为 %d～%d。", row.Entry(key).Label, value, low, high))
	}
}

// fitsLength checks a distance, if the row gives it. The line format has already refused 0.
func (c *checker) fitsLength(row schema.Row, key string, value, high schema.Cm) {
	if value > high && row.Has(key) {
		c.fail(rule.MapFieldSize, row, key, text.Format("%s is %s, but the map's field holds at most %s.",
			"%s为 %s，而电子地图中该字段最大为 %s。", row.Entry(key).Label, value, high))
	}
}

func (c *checker) fitsList(row schema.Row, key string, entries, slots int) {
	if entries > slots {
		c.fail(rule.MapListSize, row, key, text.Format("%s has %d entries, but the map has room for %d.",
			"%s填写了 %d 项，而电子地图最多容纳 %d 项。", row.Entry(key).Label, entries, slots))
	}
}

func (c *checker) tooManyOn(s *schema.Section, where finding.Place, what text.Text, count, slots int) {
	c.add(rule.MapListSize, where, s.Object(), text.Format("%s has %d %s, but its record has room for %d. Split the section, or take some away.",
		"%s 上有 %d 个%s，而区段记录最多容纳 %d 个。请拆分该区段或减少数量。", s.Name, count, what, slots), s.At("name"))
}

type placedRow interface{ AtPlace() finding.Place }

// fitsSection blames the first row for which a section's record has no slot.
func fitsSection[T placedRow](c *checker, s *schema.Section, rows []T, what text.Text, slots int) {
	if len(rows) > slots {
		c.tooManyOn(s, rows[slots].AtPlace(), what, len(rows), slots)
	}
}

func (c *checker) checkLineRecord() {
	line := c.line
	c.fitsWhole(line.Row, "id", int64(line.ID), 1, emap.MaxLineID)
	c.fitsWhole(line.Row, "max_speed_kmh", int64(line.MaxSpeed), 1, emap.MaxKmh)
	c.fitsWhole(line.Row, "reverse_speed_kmh", int64(line.ReverseSpeed), 1, emap.MaxKmh)
	c.fitsLength(line.Row, "stop_window_m", line.StopWindow, emap.MaxWindowCm)
	c.fitsLength(line.Row, "atp_door_window_m", line.ATPDoorWindow, emap.MaxWindowCm)
	c.fitsLength(line.Row, "ato_door_window_m", line.ATODoorWindow, emap.MaxWindowCm)
	c.fitsLength(line.Row, "reverse_distance_m", line.ReverseLimit, emap.MaxReverseCm)
	c.fitsLength(line.Row, "balise_accuracy_m", line.BaliseAccuracy, emap.MaxWindowCm)
	c.fitsList(line.Row, "connected_lines", len(line.ConnectedLines), emap.MaxConnectedLines)
	for i, id := range line.ConnectedLines {
		c.fitsWhole(line.Row, "connected_lines", int64(id), 1, emap.MaxLineID)
		if id == line.ID {
			c.fail(rule.MapRepeated, line.Row, "connected_lines", text.Format(
				"%d is this line's own id. List only the other lines.", "%d 是本线的编号，相连线路只应填写其他线路。", id))
		} else if slices.Contains(line.ConnectedLines[:i], id) {
			c.fail(rule.MapRepeated, line.Row, "connected_lines", text.Format("Line %d is listed twice.", "线路 %d 重复填写。", id))
		}
	}
}

func (c *checker) checkTableSizes() {
	line := c.line
	fitsTable(c, emap.SectionTable, "sections", line.Sections)
	fitsTable(c, emap.TurnbackTable, "turnback_areas", line.TurnbackAreas)
	fitsTable(c, emap.BaliseTable, "balises", line.Balises)
	fitsTable(c, emap.SignalTable, "signals", line.Signals)
	fitsTable(c, emap.BufferStopTable, "buffer_stops", line.BufferStops)
	fitsTable(c, emap.ZCTable, "controllers", ownControllers(line, schema.ZC))
	fitsTable(c, emap.CITable, "controllers", ownControllers(line, schema.CI))
	fitsTable(c, emap.ATSTable, "controllers", ownControllers(line, schema.ATS))
	fitsTable(c, emap.MSSTable, "controllers", ownControllers(line, schema.MSS))
	fitsTable(c, emap.DSUTable, "controllers", ownControllers(line, schema.DSU))
}

type namedRow interface {
	At(key string) finding.Place
	Object() finding.Object
}

func fitsTable[T namedRow](c *checker, table emap.Table, key string, rows []T) {
	switch least, most := table.Limits(); {
	case len(rows) > most:
		c.add(rule.MapListSize, rows[most].At("name"), rows[most].Object(), text.Format("The map's %s table would have %d records, but holds at most %d.",
			"电子地图的%s表将有 %d 条记录，而最多只能容纳 %d 条。", table.Text(), len(rows), most))
	case len(rows) >= least:
	case c.line.Incomplete(key) || len(c.line.Sections) == 0:
		c.skip(rule.MapListSize)
	default:
		c.add(rule.MapListSize, c.line.At("map_version"), c.line.Object(), text.Format("A map needs at least one row in %s. Add one, or leave map_version out.",
			"生成电子地图时，%s表至少应有一行。请补填，或不填地图版本号。", table.Text()))
	}
}

func (c *checker) checkSections() {
	byID := make(map[uint32]*schema.Section, len(c.sections))
	for _, s := range c.line.Sections {
		byID[s.ID] = s
	}
	for _, s := range c.sections {
		if s.Broken() {
			c.skip(rule.MapExternalLink)
			c.skip(rule.MapController)
			continue
		}
		if err := emap.CheckDestination(s.Destination); err != nil {
			c.fail(rule.MapFieldSize, s.Row, "destination", text.Format("The destination %s.", "目的地号 %s。", err))
		}
		for _, end := range bothDirections {
			c.checkExternalLink(s.Section, end, byID)
		}
		c.checkControllersOf(s.Section)
		fitsSection(c, s.Section, s.balises, text.New("balises", "应答器"), emap.MaxSectionBalises)
		fitsSection(c, s.Section, s.airShafts, text.New("air shafts", "风井"), emap.MaxAirShafts)
		fitsSection(c, s.Section, s.floodGates, text.New("flood gates", "防淹门"), emap.MaxFloodGates)
		fitsSection(c, s.Section, s.platforms, text.New("platforms", "站台"), 1)
	}
	for _, gate := range c.line.FloodGates {
		c.fitsLength(gate.Row, "length_m", gate.Length, emap.MaxGateCm)
	}
}

func (c *checker) checkExternalLink(s *schema.Section, end schema.Direction, byID map[uint32]*schema.Section) {
	switch id, key := ExternalID(s, end), ExternalKey(end); {
	case id == 0:
	case s.Link(end) != nil:
		c.fail(rule.MapExternalLink, s.Row, key, text.Format("The %s end of %s joins %s, so it cannot also join another line. Delete one of the two.",
			"%[2]s 的%[1]s端已与 %[3]s 相连，不能再连接其他线路的区段。请删去其一。", end.Text(), s.Name, s.Link(end).Name), s.At(string(end)))
	case byID[id] != nil:
		c.fail(rule.MapExternalLink, s.Row, key, text.Format(
			"%d is the id of %s, on this line. Give the id of the other line's section, or name %[2]s as the neighbour.",
			"%d 是本线区段 %s 的编号。请填写其他线路区段的编号，或把 %[2]s 填为相邻区段。", id, byID[id].Name), byID[id].At("id"))
	}
}

func (c *checker) checkBalises() {
	for _, b := range c.line.Balises {
		if b.LineID != c.line.ID {
			c.fitsWhole(b.Row, "line", int64(b.LineID), 1, emap.MaxLineID)
		}
		c.fitsLength(b.Row, "accuracy_m", b.Accuracy, emap.MaxWindowCm)
	}
}
