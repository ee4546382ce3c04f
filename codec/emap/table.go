package emap

import (
	"fmt"

	"cbtcdata/internal/text"
)

// Table is one of the map's tables.
type Table uint8

// The tables, in the order of the file. WholeFile stands for the closing CRC and for the file as such.
const (
	LineTable Table = iota
	SectionTable
	TurnbackTable
	BaliseTable
	SignalTable
	BufferStopTable
	ZCTable
	CITable
	ATSTable
	MSSTable
	DSUTable
	StackTable
	WholeFile
)

const (
	crc32Size = 4
	crc16Size = 2
)

var tables = [...]struct {
	key, zh    string
	recordSize int
	countSize  int // of its count in the line record
	least      int // records
}{
	LineTable:       {"line", "线路", 34, 0, 1},
	SectionTable:    {"sections", "轨道区段", 1843, 2, 1},
	TurnbackTable:   {"turnback_areas", "折返区域", 26, 2, 0},
	BaliseTable:     {"balises", "应答器", 22, 2, 1},
	SignalTable:     {"signals", "信号机", 19, 2, 1},
	BufferStopTable: {"buffer_stops", "车挡", 13, 1, 0},
	ZCTable:         {"zc", "ZC", 53, 1, 0},
	CITable:         {"ci", "CI", 49, 1, 0},
	ATSTable:        {"ats", "ATS", 49, 1, 0},
	MSSTable:        {"mss", "MSS", 45, 1, 0},
	DSUTable:        {"dsu", "DSU", 85, 1, 0},
	StackTable:      {"safety_stacks", "安全协议栈", 36, 1, 0},
	WholeFile:       {"file", "文件", 0, 0, 0},
}

// String returns the table's key in JSON.
func (t Table) String() string {
	if t > WholeFile {
		return fmt.Sprintf("Table(%d)", uint8(t))
	}
	return tables[t].key
}

// Text names the table in both languages.
func (t Table) Text() text.Text { return text.New(tables[t].key, tables[t].zh) }

// RecordSize is the number of bytes in each record.
func (t Table) RecordSize() int { return tables[t].recordSize }

// Limits returns the fewest and the most records that the table may hold.
func (t Table) Limits() (least, most int) {
	return tables[t].least, max(1, 1<<(8*tables[t].countSize)-1)
}

func (t Table) crcSize() int {
	if t == StackTable {
		return crc16Size
	}
	return crc32Size
}

// size is that of so many records and their CRC. An empty table is absent, CRC included.
func (t Table) size(records int) int {
	if records == 0 {
		return 0
	}
	return records*t.RecordSize() + t.crcSize()
}

// counts holds the number of records in each table, and so decides where everything is.
type counts [WholeFile]int

func (n *counts) start(table Table) int {
	offset := 0
	for t := range table {
		offset += t.size(n[t])
	}
	return offset
}

func (n *counts) fileSize() int { return n.start(WholeFile) + crc32Size }

func (m *Map) counts() counts {
	return counts{
		1, len(m.Sections), len(m.TurnbackAreas), len(m.Balises), len(m.Signals), len(m.BufferStops),
		len(m.ZCs), len(m.CIs), len(m.ATSs), len(m.MSSs), len(m.DSUs), len(m.SafetyStacks),
	}
}

// Len returns the number of records in a table.
func (m *Map) Len(table Table) int {
	if table >= WholeFile {
		return 0
	}
	return m.counts()[table]
}

// Offset returns the byte of the file, from 0, at which a record starts.
func (m *Map) Offset(table Table, record int) int {
	n := m.counts()
	return n.start(table) + record*table.RecordSize()
}

// FieldOffset returns the byte of the file at which a field of a record starts.
// A field goes by its path in JSON: "length_cm", "speeds", "speeds[1].speed_kmh",
// "platform.station", "network.mask_a"; the line's counts are "count.balises" and so on.
// For any other it returns the start of the record.
func (m *Map) FieldOffset(table Table, record int, field string) int {
	for _, f := range m.fields(table, record) {
		if f.under(field) {
			return m.Offset(table, record) + f.offset
		}
	}
	return m.Offset(table, record)
}

// fields lists what a record writes, in order.
func (m *Map) fields(table Table, record int) []placedField {
	var fields []placedField
	if record >= 0 && record < m.Len(table) {
		m.code(&coder{data: make([]byte, table.RecordSize()), trace: &fields}, table, record)
	}
	return fields
}

// code reads or writes one record.
func (m *Map) code(c *coder, table Table, i int) {
	switch table {
	case LineTable:
		n := m.counts()
		m.Line.code(c, &n)
	case SectionTable:
		m.Sections[i].code(c)
	case TurnbackTable:
		m.TurnbackAreas[i].code(c)
	case BaliseTable:
		m.Balises[i].code(c)
	case SignalTable:
		m.Signals[i].code(c)
	case BufferStopTable:
		m.BufferStops[i].code(c)
	case ZCTable:
		m.ZCs[i].code(c)
	case CITable:
		m.CIs[i].code(c)
	case ATSTable:
		m.ATSs[i].code(c)
	case MSSTable:
		m.MSSs[i].code(c)
	case DSUTable:
		m.DSUs[i].code(c)
	case StackTable:
		m.SafetyStacks[i].code(c)
	}
}

func (m *Map) allocate(n *counts) {
	resize(&m.Sections, n[SectionTable])
	resize(&m.TurnbackAreas, n[TurnbackTable])
	resize(&m.Balises, n[BaliseTable])
	resize(&m.Signals, n[SignalTable])
	resize(&m.BufferStops, n[BufferStopTable])
	resize(&m.ZCs, n[ZCTable])
	resize(&m.CIs, n[CITable])
	resize(&m.ATSs, n[ATSTable])
	resize(&m.MSSs, n[MSSTable])
	resize(&m.DSUs, n[DSUTable])
	resize(&m.SafetyStacks, n[StackTable])
}

func resize[T any](list *[]T, n int) {
	if n > 0 {
		*list = make([]T, n)
	}
}
