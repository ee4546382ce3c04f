package record

import (
	"math"
	"slices"
	"sync"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// Table is what a mapping can feed: a table of the line, with the further keys from which import derives
// its values, or a table that only sources have.
type Table struct {
	Key     string
	Label   text.Text
	Line    *form.Table // nil for a table that only sources have
	Columns []*form.Column
}

// The keys of the tables that only sources have.
const (
	Ways      = "ways"       // each is one way through a detection section
	WayGroups = "way_groups" // each is a detection section, given by its ways
)

// Tables lists everything that a mapping can feed.
var Tables = sync.OnceValue(func() []*Table {
	refers := func(key, zh, table string, list bool) *form.Column {
		return &form.Column{Key: key, Zh: zh, Kind: form.Name, Refers: table, List: list}
	}
	forMapID := func(key, zh string) *form.Column {
		return &form.Column{Key: key, Zh: zh, Kind: form.Integer, Min: 1, Max: math.MaxUint32, ForMap: true}
	}
	either := func(key, zh string, options ...form.Option) *form.Column {
		return &form.Column{Key: key, Zh: zh, Kind: form.Choice, Options: options, ForMap: true}
	}
	name, ways := form.Sections.Column("name"), refers("ways", "计轴区段径路", Ways, true)
	further := map[*form.Table][]*form.Column{
		form.Sections:  {form.SpeedLimits.Column("speed_kmh"), form.Gradients.Column("permille")},
		form.Switches:  {refers("coupled", "联动道岔", "switches", false)},
		form.Routes:    {ways},
		form.Overlaps:  {ways},
		form.Gradients: {either("slope", "坡向", form.Option{Key: "climbing", Zh: "上坡"}, form.Option{Key: "falling", Zh: "下坡"})},
		form.Platforms: {
			forMapID("id", "站台编号"), forMapID("psd_id", "站台门编号"),
			either("side", "站台侧", form.Option{Key: "left", Zh: "左侧"}, form.Option{Key: "right", Zh: "右侧"}),
		},
	}
	for _, t := range Stretches() {
		further[t] = append(further[t], refers("to_section", "终点区段", "sections", false))
	}
	tables := []*Table{
		{Key: Ways, Label: text.New(Ways, "计轴区段径路"), Columns: []*form.Column{name, refers("sections", "轨道区段", "sections", true)}},
		{Key: WayGroups, Label: text.New(WayGroups, "物理区段"), Columns: []*form.Column{name, ways}},
	}
	for _, t := range form.Tables {
		if t != form.Assumptions && t != form.Imported {
			tables = append(tables, &Table{Key: t.Key, Label: t.Label(), Line: t, Columns: slices.Concat(t.Columns, further[t])})
		}
	}
	return tables
})

// Stretches lists the tables whose rows run from one place to another.
func Stretches() []*form.Table {
	return []*form.Table{form.SpeedLimits, form.Gradients, form.Curves, form.Tunnels, form.NeutralZones}
}

// TableByKey returns a table, or nil.
func TableByKey(key string) *Table {
	if i := slices.IndexFunc(Tables(), func(t *Table) bool { return t.Key == key }); i >= 0 {
		return Tables()[i]
	}
	return nil
}

// Column returns a column, or nil.
func (t *Table) Column(key string) *form.Column {
	if i := slices.IndexFunc(t.Columns, func(c *form.Column) bool { return c.Key == key }); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// ForMap reports whether only the map uses the table.
func (t *Table) ForMap() bool { return t.Line != nil && t.Line.ForMap }
