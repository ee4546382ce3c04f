package emap

import (
	"bytes"
	"cmp"
	"slices"

	"cbtcdata/internal/text"
)

// maxFieldFaults keeps a file of noise from giving a fault for every field.
const maxFieldFaults = 100

// File is what could be read from a map file.
type File struct {
	Map     *Map
	Variant CRCVariant // empty when no CRC in the file matches any variant
	CRC     uint32     // the closing CRC as stored; 0 unless Whole
	Whole   bool       // every record was found; otherwise Map stops where the file went wrong
	Faults  []Fault    // by offset
	Omitted int        // faults in fields beyond the first hundred
}

// Decode reads a map and finds out its CRC variant. It returns an error only
// for data that ends within the line table, or that [Resembles] rejects.
// A file has no faults exactly when Encode(file.Map, file.Variant) gives it back,
// but for what follows the line feed in a station name, which may be anything.
// Memory is bounded by the size of the data, whatever its counts claim.
func Decode(data []byte) (*File, error) {
	if least := LineTable.size(1); len(data) < least {
		return nil, text.Errorf("This is not an onboard map, or it is cut short: it ends at byte %d, and the line table alone takes %d bytes.",
			"该文件不是电子地图，或已被截断：文件只有 %d 字节，而仅线路表就需要 %d 字节。", len(data), least)
	}
	if !Resembles(data) {
		return nil, text.Errorf("This is not an onboard map: it has neither a line record at byte 0 nor section records after it.",
			"该文件不是电子地图：第 0 字节起不是线路记录，其后也没有轨道区段记录。")
	}
	f := &File{Map: &Map{}}
	claimed := claimedCounts(data)
	n := f.repairCount(data, claimed)
	f.Variant = findVariant(data, &n)
	readable := f.checkFrame(data, &n, n != claimed)
	f.Whole = readable == n && len(data) >= n.fileSize()
	if f.Whole {
		f.CRC = bigEndian(data[n.start(WholeFile):n.fileSize()])
	}
	f.readRecords(data, &readable)
	f.placeDamage()
	slices.SortStableFunc(f.Faults, func(a, b Fault) int { return cmp.Compare(a.Offset, b.Offset) })
	return f, nil
}

// Resembles guesses from its first few thousand bytes and its length whether data is a map, even a damaged one.
func Resembles(data []byte) bool {
	if len(data) < LineTable.size(1) {
		// Text has no byte as low as a control level.
		return len(data) > controlLevelAt && data[0] != 0 && data[controlLevelAt] >= byte(CBTC) && data[controlLevelAt] <= byte(ILC)
	}
	n := claimedCounts(data)
	if slices.ContainsFunc(variants, func(v CRCVariant) bool { return n.matches(data, LineTable, v) }) {
		return true
	}
	if n[SectionTable] > 0 && n.fileSize() == len(data) && data[controlLevelAt] <= byte(ILC) {
		return true
	}
	head := data[:min(len(data), 4*SectionTable.RecordSize())]
	return bytes.Contains(head, gradientSlots.empty[:3*gradientSlots.size()])
}

func claimedCounts(data []byte) counts {
	n := counts{LineTable: 1}
	n.code(&coder{data: data, at: countsAt, reading: true})
	return n
}

func (f *File) readRecords(data []byte, n *counts) {
	f.Map.allocate(n)
	var table Table
	var record int
	limit := len(f.Faults) + maxFieldFaults
	c := &coder{data: data, reading: true}
	c.report = func(class Class, field string, offset int, problem text.Text) {
		switch {
		case class == Count && slices.ContainsFunc(f.Faults, func(known Fault) bool { return known.Class == Count && known.Offset == offset }):
		case len(f.Faults) == limit:
			f.Omitted++
		default:
			f.Faults = append(f.Faults, fieldFault(class, table, record, field, offset, problem))
		}
	}
	for table = range WholeFile {
		c.at = n.start(table)
		for record = range n[table] {
			c.blamed = ""
			f.Map.code(c, table, record)
		}
	}
}

// placeDamage names the record and field of each byte that a CRC has pointed to.
func (f *File) placeDamage() {
	for i := range f.Faults {
		fault := &f.Faults[i]
		inTable := fault.Offset - f.Map.Offset(fault.Table, 0)
		if fault.Class != CRC || inTable < 0 || inTable >= f.Map.Len(fault.Table)*fault.Table.RecordSize() {
			continue
		}
		fault.Record = inTable / fault.Table.RecordSize()
		for _, field := range f.Map.fields(fault.Table, fault.Record) {
			if field.offset <= inTable%fault.Table.RecordSize() {
				fault.Field = field.path
			}
		}
		fault.Message = fault.Message.Then(text.Format("If only one byte is damaged, it is byte %d, in %s.", "若只有一个字节损坏，则为第 %d 字节，位于%s。",
			fault.Offset, describe(fault.Table, fault.Record, fault.Field)))
	}
}
