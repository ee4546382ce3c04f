package review

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

// table is a kind of object.
type table struct {
	Key   string `json:"key"`
	Label textID `json:"label"`
}

// object is something that can be chosen.
type object struct {
	Table     int        `json:"table"`
	Name      textID     `json:"name"`
	ID        uint32     `json:"id,omitempty"`
	Source    string     `json:"source,omitempty"`
	Facts     []textID   `json:"facts,omitempty"` // label, value, label, value
	Related   []objectID `json:"related,omitempty"`
	Track     []int      `json:"track,omitempty"` // the stretches that show it
	Lane      int        `json:"lane,omitempty"`
	Telegrams []int      `json:"sends,omitempty"` // runs of those that depend on it: first, count, first, count
}

// The kinds of object that are not rows of the line.
const (
	detections = "detections"
	stations   = "stations"
)

var nouns = map[string]text.Text{
	"line":           text.New("Line", "线路"),
	stations:         text.New("Station", "车站"),
	"balises":        text.New("Balise", "应答器"),
	"signals":        text.New("Signal", "信号机"),
	"switches":       text.New("Switch", "道岔"),
	"routes":         text.New("Route", "进路"),
	"overlaps":       text.New("Overlap", "保护区段"),
	"sections":       text.New("Track section", "轨道区段"),
	detections:       text.New("Detection section", "计轴区段"),
	"axle_counters":  text.New("Axle counter", "计轴点"),
	"buffer_stops":   text.New("Buffer stop", "车挡"),
	"turnback_areas": text.New("Turnback area", "折返区域"),
	"controllers":    text.New("Controller", "控制设备"),
}

// addObjects lists objects a table at a time, in the order in which the page offers them.
func (g *gatherer) addObjects() {
	line := g.Line
	g.addLine()
	for _, b := range line.Balises {
		g.addPlaced(b.Row, uint32(b.ID), b.Place)
	}
	for _, s := range line.Signals {
		g.addPlaced(s.Row, s.ID, s.Place)
	}
	for _, s := range line.Switches {
		g.addRow(s.Row, s.ID)
		if tip := g.Drawing.Tip(s); tip != (schematic.Point{}) {
			g.pin(point{tip.X, tip.Y})
		} else if near := cmp.Or(s.Toe, s.Normal, s.Reverse); near != nil {
			g.pin(g.middle(near))
		}
		g.fact(text.Same("NID_SWITCH"), text.Format("%d", "%d", s.TelegramID))
		g.switches[uint32(s.TelegramID)] = s
	}
	for _, r := range line.Routes {
		g.addRow(r.Row, 0)
		g.pinAt(signalObject(cmp.Or(r.From, r.To)))
	}
	for _, o := range line.Overlaps {
		g.addRow(o.Row, 0)
		g.pinAt(signalObject(o.Signal))
	}
	g.addTrack()
	for _, c := range line.AxleCounters {
		g.addPlaced(c.Row, 0, c.Place)
	}
	for _, s := range line.BufferStops {
		g.addPlaced(s.Row, s.ID, s.Place)
	}
	for _, c := range line.Controllers {
		g.addRow(c.Row, c.ID)
	}
	g.relate()
}

func (g *gatherer) addLine() {
	g.add(finding.Object{Table: "line", Name: g.Line.Name}).Source = g.Line.At("").InFile()
	for _, entry := range append(g.Line.Entries(), g.Line.Choices()...) {
		g.fact(entry.Label, entry.Value)
	}
	if g.DataHash != "" {
		g.fact(text.New("data hash", "数据摘要"), text.Same(g.DataHash))
	}
	g.fact(text.Same("cbtcdata"), text.Same(manifest.ToolVersion))
}

func (g *gatherer) addTrack() {
	for _, s := range g.Line.Sections {
		g.cover(g.addRow(s.Row, s.ID), s)
		g.pin(g.middle(s))
		if !s.Has("length_m") {
			g.fact(s.Entry("length_m").Label, text.Same(s.Length.Metres()))
		}
	}
	for _, d := range g.Line.Detections {
		g.cover(g.add(detection(d)), d.Sections...)
		g.pinAt(sectionObject(d.Sections[0]))
	}
	platforms := slices.SortedStableFunc(slices.Values(g.Line.Platforms), func(a, b *schema.Platform) int {
		return cmp.Compare(g.middle(a.Section)[0], g.middle(b.Section)[0])
	})
	for _, p := range platforms {
		if _, known := g.objects[station(p)]; !known {
			g.add(station(p)).Source = p.At("").InFile()
		}
		g.cover(g.object(station(p)), p.Section)
	}
	for _, a := range g.Line.TurnbackAreas {
		g.cover(g.addRow(a.Row, a.ID), a.Sections...)
	}
}

// sectionObject and signalObject name no object where a row's reference leads to none.
func sectionObject(s *schema.Section) finding.Object {
	if s == nil {
		return finding.Object{}
	}
	return s.Object()
}

func signalObject(s *schema.Signal) finding.Object {
	if s == nil {
		return finding.Object{}
	}
	return s.Object()
}

func detection(d *schema.Detection) finding.Object {
	return finding.Object{Table: detections, Name: d.Name}
}

func station(p *schema.Platform) finding.Object {
	return finding.Object{Table: stations, Name: p.Station}
}

func (g *gatherer) object(name finding.Object) *object { return &g.data.Objects[g.objects[name]] }

// add appends an object. The pointer holds until the next add.
func (g *gatherer) add(name finding.Object) *object {
	if n := len(g.data.Tables); n == 0 || g.data.Tables[n-1].Key != name.Table {
		g.data.Tables = append(g.data.Tables, table{name.Table, g.text(nouns[name.Table])})
	}
	g.objects[name] = objectID(len(g.data.Objects))
	g.data.Objects = append(g.data.Objects, object{Table: len(g.data.Tables) - 1, Name: g.plain(name.Name)})
	return g.object(name)
}

// fact adds a line to the data of the object added last.
func (g *gatherer) fact(label, value text.Text) {
	o := &g.data.Objects[len(g.data.Objects)-1]
	o.Facts = append(o.Facts, g.text(label), g.text(value))
}

func (g *gatherer) addRow(row schema.Row, id uint32) *object {
	o := g.add(row.Object())
	o.ID, o.Source = id, row.At("").InFile()
	for _, entry := range row.Entries() {
		if entry.Label.En != "name" && entry.Label.En != "id" {
			g.fact(entry.Label, entry.Value)
		}
	}
	return o
}

func (g *gatherer) addPlaced(row schema.Row, id uint32, place schema.Place) {
	g.addRow(row, id)
	if place.Section == nil || place.Offset > place.Section.Length {
		// It has no place, but its row may name a section.
		typed := row.Entry("section").Value.En
		if i := slices.IndexFunc(g.Line.Sections, func(s *schema.Section) bool { return s.Name == typed || s.Name == row.Area()+":"+typed }); i >= 0 {
			g.pin(g.middle(g.Line.Sections[i]))
		}
		return
	}
	g.pin(g.at(place))
	if _, hasChainage := place.Section.Chainage(place.Offset); hasChainage {
		g.fact(text.New("place", "位置"), text.Same(place.Describe()))
	}
}

// pin says where the object added last stands.
func (g *gatherer) pin(at point) {
	last := objectID(len(g.data.Objects) - 1)
	g.points[last], g.data.Objects[last].Lane = at, at[1]
}

// pinAt puts the object added last where another stands, if that is drawn.
func (g *gatherer) pinAt(other finding.Object) {
	if at, drawn := g.points[g.objects[other]]; drawn {
		g.pin(at)
	}
}

// cover shows an object by whole sections.
func (g *gatherer) cover(o *object, sections ...*schema.Section) {
	for _, s := range sections {
		if s != nil {
			o.Track, o.Lane = append(o.Track, g.stretch(schema.Span{Section: s, To: s.Length})), g.middle(s)[1]
		}
	}
}

// relate lets the reader go from an object to those that its row names, and back.
func (g *gatherer) relate() {
	link := func(from, to finding.Object) {
		if o := g.object(from); g.objects[from] != 0 && g.objects[to] != 0 && !slices.Contains(o.Related, g.objects[to]) {
			o.Related = append(o.Related, g.objects[to])
		}
	}
	both := func(a finding.Object, others ...finding.Object) {
		for _, b := range others {
			link(a, b)
			link(b, a)
		}
	}
	for _, b := range g.Line.Balises {
		both(b.Object(), sectionObject(b.Section), signalObject(b.Signal))
	}
	for _, s := range g.Line.Signals {
		both(s.Object(), sectionObject(s.Section))
	}
	for _, s := range g.Line.Switches {
		both(s.Object(), sectionObject(s.Toe), sectionObject(s.Normal), sectionObject(s.Reverse))
	}
	for _, s := range g.Line.Sections {
		both(s.Object(), detection(s.Detection))
	}
	for _, p := range g.Line.Platforms {
		both(station(p), p.Section.Object())
	}
	for _, r := range g.Line.Routes {
		both(r.Object(), append([]finding.Object{signalObject(r.From), signalObject(r.To)}, locked(r.Locking)...)...)
		for _, o := range r.Overlaps {
			both(r.Object(), o.Object())
		}
	}
	for _, o := range g.Line.Overlaps {
		both(o.Object(), append([]finding.Object{signalObject(o.Signal)}, locked(o.Locking)...)...)
	}
}

func locked(l schema.Locking) []finding.Object {
	var objects []finding.Object
	for _, entry := range l.Switches {
		for _, s := range entry.Switches {
			objects = append(objects, s.Object())
		}
	}
	for _, d := range l.Sections {
		objects = append(objects, detection(d))
	}
	return objects
}
