// Package form declares each table and column of the line format once, and
// holds a line as it was typed: references are still names, and chainage is
// still chainage. The readers, the writers, the JSON Schema, the template and
// the reference page all work from this declaration.
package form

import (
	"math"
	"slices"

	"cbtcdata/internal/text"
)

// FormatVersion is the newest version of the line format.
const FormatVersion = 1

// Kind is how a column's values are spelt.
type Kind uint8

// The kinds of value.
const (
	Text         Kind = iota // kept as typed
	Name                     // a name that is defined or referred to
	Integer                  // between Min and Max
	Distance                 // decimal metres; Number, Min and Max are in cm
	Decimal                  // Number, Min and Max are in millionths
	Bool                     // Number is 1 for true
	Choice                   // one of Options
	Chainage                 // K12+345.678 or plain metres; Number is in cm
	Hex                      // hex digits
	Version                  // X.Y.Z
	Address                  // ip:port
	IP                       // dotted IPv4
	Counter                  // "sequence" (Number 0) or a number
	SwitchEntry              // interlocking-table notation for a switch
	SectionEntry             // a detection section, perhaps conditional
	Handover                 // a controller and a direction
)

// Need says when a column must have a value.
type Need uint8

// The needs. A column that is needed only beside another is Optional here.
const (
	Optional Need = iota
	Required
	RequiredForMap
)

// Layout is one of the two ways in which a line states its track.
type Layout uint8

// The layouts. A table or column of one is not used in the other.
const (
	EitherLayout Layout = iota
	SectionLayout
	PlanLayout
)

// Option is one enumerated value.
type Option struct {
	Key     string
	Zh      string
	Aliases []string
}

// Column is one key of a table.
type Column struct {
	Key      string
	Zh       string
	Aliases  []string // further headings that mean this column
	Kind     Kind
	List     bool
	Several  bool // a Choice that takes several options, joined by 或
	Layout   Layout
	Need     Need
	ForMap   bool // only the map uses it
	Min, Max int64
	Options  []Option
	Refers   string // the table whose names it uses
	Default  string // in canonical spelling; empty when there is none or it depends on other values
	Help     text.Text
}

// Label is the column's heading in both languages.
func (c *Column) Label() text.Text { return text.New(c.Key, c.Zh) }

// Table is one array of the JSON form and one sheet of the workbook.
type Table struct {
	Key     string
	Zh      string
	Aliases []string
	Single  bool // one object; a sheet of key and value rows
	ForMap  bool
	Layout  Layout
	Help    text.Text
	Columns []*Column

	byLength [][]int // the positions of the columns whose keys have each length; a map is several times slower
}

// Label is the table's name in both languages.
func (t *Table) Label() text.Text { return text.New(t.Key, t.Zh) }

// Index returns the position of a column by its English key, or -1.
func (t *Table) Index(key string) int {
	if len(key) < len(t.byLength) {
		for _, i := range t.byLength[len(key)] {
			if other := t.Columns[i].Key; other[0] == key[0] && other == key {
				return i
			}
		}
	}
	return -1
}

// Column returns a column by its English key, or nil.
func (t *Table) Column(key string) *Column {
	if i := t.Index(key); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// Tables lists every table in the order that files are written.
var Tables = []*Table{
	Line, Profile, Tracks, Sections, AxleCounters, Switches, DetectionSections, Signals, Balises, BufferStops,
	Routes, Overlaps, LEUInputs, CustomPackets, ChainBreaks, Waivers, Assumptions,
	SectionIDs, Platforms, StopPoints, TurnbackAreas, SpeedLimits, Gradients, Curves, Tunnels, NeutralZones, AirShafts, FloodGates,
	Controllers, SafetyStacks, Imported,
}

// TableByKey returns a table by its English key, or nil.
func TableByKey(key string) *Table {
	for _, t := range Tables {
		if t.Key == key {
			return t
		}
	}
	return nil
}

// declare completes a table with the columns that every row may have.
func declare(t Table, groups ...[]*Column) *Table {
	t.Columns = slices.Concat(groups...)
	if !t.Single {
		area := column("area", "联锁区", Name).alias("所属联锁区", "联锁区域", "集中区").help(
			"Interlocking area. The row's full name is area:name, and its bare references are looked up in this area first.",
			"所属联锁区。本行的全名为“联锁区:名称”，本行引用的名称优先在该联锁区内查找。")
		t.Columns = append(t.Columns, area)
	}
	t.Columns = append(t.Columns, column("note", "备注", Text).alias("notes", "remark", "remarks").help("Free text; it changes no data.", "任意文字，不影响数据。"))
	for i, c := range t.Columns {
		for len(t.byLength) <= len(c.Key) {
			t.byLength = append(t.byLength, nil)
		}
		t.byLength[len(c.Key)] = append(t.byLength[len(c.Key)], i)
		if t.ForMap {
			c.ForMap = true
			if c.Need == Required {
				c.Need = RequiredForMap
			}
		}
	}
	return &t
}

// MaxDistance is the most, in cm, that the map's 4-byte fields hold besides their filler.
const MaxDistance = math.MaxUint32 - 1

func columns(list ...*Column) []*Column { return list }

func column(key, zh string, kind Kind) *Column { return &Column{Key: key, Zh: zh, Kind: kind} }

func integer(key, zh string, low, high int64) *Column {
	return &Column{Key: key, Zh: zh, Kind: Integer, Min: low, Max: high}
}

func id32(key, zh string) *Column { return integer(key, zh, 1, math.MaxUint32) }

func length(key, zh string) *Column {
	return &Column{Key: key, Zh: zh, Kind: Distance, Min: 1, Max: MaxDistance}
}

func offset(key, zh string) *Column {
	return &Column{Key: key, Zh: zh, Kind: Distance, Max: MaxDistance}
}

func choice(key, zh string, options ...Option) *Column {
	return &Column{Key: key, Zh: zh, Kind: Choice, Options: options}
}

func reference(key, zh, table string) *Column {
	return &Column{Key: key, Zh: zh, Kind: Name, Refers: table}
}

func option(key, zh string, aliases ...string) Option {
	return Option{Key: key, Zh: zh, Aliases: aliases}
}

func (c *Column) required() *Column              { c.Need = Required; return c }
func (c *Column) forMap() *Column                { c.ForMap = true; return c }
func (c *Column) mapNeeds() *Column              { c.Need = RequiredForMap; return c.forMap() }
func (c *Column) from(least int64) *Column       { c.Min = least; return c }
func (c *Column) onlyIn(l Layout) *Column        { c.Layout = l; return c }
func (c *Column) list() *Column                  { c.List = true; return c }
func (c *Column) byDefault(value string) *Column { c.Default = value; return c }
func (c *Column) alias(headings ...string) *Column {
	c.Aliases = append(c.Aliases, headings...)
	return c
}

// endingIn also accepts each option's Chinese name with a noun behind it, as in 进站信号机.
func (c *Column) endingIn(noun string) *Column {
	for i, o := range c.Options {
		c.Options[i].Aliases = append(c.Options[i].Aliases, o.Zh+noun)
	}
	return c
}

func (c *Column) help(en, zh string) *Column { c.Help = text.New(en, zh); return c }

// Directions are the options of every direction column.
var Directions = []Option{option("up", "上行", "0x55", "上行方向", "上"), option("down", "下行", "0xAA", "下行方向", "下")}

func direction(key, zh string) *Column { return choice(key, zh, Directions...) }

func name() *Column {
	return column("name", "名称", Name).required().help("Unique within its area.", "在所属联锁区内唯一。")
}

func nameAndID() []*Column {
	return columns(name(), id32("id", "编号").required().help("32-bit id, unique on the line.", "32 位编号，全线唯一。"))
}

// nameAndMapID is for rows that no telegram names. An id that is given must still be right.
func nameAndMapID() []*Column {
	id := id32("id", "编号").help("32-bit id, unique on the line. Only the map needs it.", "32 位编号，全线唯一。仅电子地图需要。")
	id.Need = RequiredForMap
	return columns(name(), id)
}

func track() *Column {
	return column("track", "线别", Name).help(
		"The track that the chainage is measured along. Not needed where only one track has the chainage's prefix.",
		"里程所在的线别。里程冠号只属于一条线别时可不填。")
}

func place() []*Column {
	return columns(
		reference("section", "轨道区段", "sections").alias("所在区段", "所在轨道区段", "所属区段", "区段").help(
			"Give section and offset_m, or track and chainage.", "填写轨道区段和偏移量，或线别和里程。"),
		offset("offset_m", "偏移量").alias("偏移", "位置偏移量", "区段内偏移量").help("From the section's down end.", "自轨道区段的下行端起算。"),
		track(),
		column("chainage", "里程", Chainage).alias("公里标").help("Such as K12+345.678, or plain metres.", "如 K12+345.678，也可直接填米数。"),
	)
}

func stretch() []*Column {
	return columns(
		reference("section", "轨道区段", "sections").alias("所在区段", "所在轨道区段", "所属区段", "区段").help(
			"Give section, or track with from_chainage and to_chainage.", "填写轨道区段，或线别和起止里程。"),
		offset("from_m", "起点偏移量").alias("起始偏移量", "起点偏移").help("Default: the section's down end.", "不填时为区段的下行端。"),
		offset("to_m", "终点偏移量").alias("终止偏移量", "结束偏移量", "终点偏移").help("Default: the section's up end.", "不填时为区段的上行端。"),
		track(),
		column("from_chainage", "起点里程", Chainage).alias("起始里程").help("One end of the stretch.", "区间一端的里程。"),
		column("to_chainage", "终点里程", Chainage).alias("终止里程", "结束里程").help("The other end; the stretch may cross sections.", "区间另一端的里程，可跨多个区段。"),
		length("length_m", "长度").alias("坡长", "坡段长度", "曲线长", "曲线长度").help(
			"With one end, in place of the other: from the start toward higher chainage or offset, or back from the end.",
			"与任一端同时填写，可代替另一端：自起点向里程（偏移量）增大的方向量取，或自终点反向量取。"),
	)
}
