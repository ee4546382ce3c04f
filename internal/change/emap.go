package change

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// record is one record of a map.
type record struct {
	id     string
	index  int
	bytes  []byte
	offset int
	fields func() []value
}

// decodedMap is one side's map, as far as it can be read.
type decodedMap struct {
	*Side
	file *emap.File // nil when the bytes are not a map at all
}

func decodeMap(side *Side) decodedMap {
	file, _ := emap.Decode(side.emap) // what cannot be decoded is still compared byte by byte
	return decodedMap{Side: side, file: file}
}

func (m decodedMap) whole() bool { return m.file != nil && m.file.Whole }

func (m decodedMap) version() string {
	if m.file == nil {
		return ""
	}
	return m.file.Map.Line.Version.String()
}

func recordsOf[T any](m decodedMap, table emap.Table, list []T, id func(*T) string) []record {
	records := make([]record, len(list))
	start, size := m.file.Map.Offset(table, 0), table.RecordSize()
	for i := range list {
		offset := start + i*size
		records[i] = record{
			id: id(&list[i]), index: i, offset: offset, bytes: m.emap[offset : offset+size],
			fields: func() []value { return fieldsOf(&list[i]) },
		}
	}
	return records
}

func (m decodedMap) records(table emap.Table) []record {
	data := m.file.Map
	controller := func(c *emap.Controller) string { return number(c.ID) }
	switch table {
	case emap.LineTable:
		return recordsOf(m, table, []emap.Line{data.Line}, func(*emap.Line) string { return "" })
	case emap.SectionTable:
		return recordsOf(m, table, data.Sections, func(s *emap.Section) string { return number(s.ID) })
	case emap.TurnbackTable:
		return recordsOf(m, table, data.TurnbackAreas, func(a *emap.TurnbackArea) string { return number(a.ID) })
	case emap.BaliseTable:
		return recordsOf(m, table, data.Balises, func(b *emap.Balise) string { return number(b.Line) + "/" + number(b.ID) })
	case emap.SignalTable:
		return recordsOf(m, table, data.Signals, func(s *emap.Signal) string { return number(s.ID) })
	case emap.BufferStopTable:
		return recordsOf(m, table, data.BufferStops, func(b *emap.BufferStop) string { return number(b.ID) })
	case emap.ZCTable:
		return recordsOf(m, table, data.ZCs, func(z *emap.ZC) string { return number(z.ID) })
	case emap.CITable:
		return recordsOf(m, table, data.CIs, controller)
	case emap.ATSTable:
		return recordsOf(m, table, data.ATSs, controller)
	case emap.MSSTable:
		return recordsOf(m, table, data.MSSs, func(s *emap.MSS) string { return number(s.ID) })
	case emap.DSUTable:
		return recordsOf(m, table, data.DSUs, func(d *emap.DSU) string { return number(d.ID) })
	}
	return recordsOf(m, table, data.SafetyStacks, func(s *emap.SafetyStack) string { return s.Kind.String() })
}

// recordKey is a record's table, by its key in emap.json, and its id.
type recordKey struct{ table, id string }

// sources finds the row of the line that each record comes from.
func sources(line *schema.Line) map[recordKey]schema.Row {
	rows := map[recordKey]schema.Row{}
	if line == nil {
		return rows
	}
	for _, s := range line.Sections {
		rows[recordKey{emap.SectionTable.String(), number(s.ID)}] = s.Row
	}
	for _, a := range line.TurnbackAreas {
		rows[recordKey{emap.TurnbackTable.String(), number(a.ID)}] = a.Row
	}
	for _, b := range line.Balises {
		rows[recordKey{emap.BaliseTable.String(), number(b.LineID) + "/" + number(b.ID)}] = b.Row
	}
	for _, s := range line.Signals {
		rows[recordKey{emap.SignalTable.String(), number(s.ID)}] = s.Row
	}
	for _, b := range line.BufferStops {
		rows[recordKey{emap.BufferStopTable.String(), number(b.ID)}] = b.Row
	}
	for _, c := range line.Controllers {
		rows[recordKey{string(c.Kind), number(c.ID)}] = c.Row
	}
	return rows
}

// mapComparison compares two maps whose bytes differ.
type mapComparison struct {
	*Report
	before, after          decodedMap
	oldSources, newSources map[recordKey]schema.Row
}

func (r *Report) compareMaps(before, after decodedMap) {
	switch {
	case before.hasMap != after.hasMap:
		kind := Added
		if before.hasMap {
			kind = Removed
		}
		r.Map = []Record{{Kind: kind, Table: emap.WholeFile.Text()}}
	case !bytes.Equal(before.emap, after.emap):
		c := mapComparison{Report: r, before: before, after: after, oldSources: sources(before.line), newSources: sources(after.line)}
		if before.whole() && after.whole() {
			for table := range emap.WholeFile {
				c.compareTable(table)
			}
		}
		c.compareFiles()
		c.checkVersion()
	}
}

func (c *mapComparison) compareTable(table emap.Table) {
	for _, p := range match(c.before.records(table), c.after.records(table), func(r *record) string { return "=" + r.id }) {
		key := recordKey{table.String(), p.latest().id}
		changed := Record{Kind: p.kind(), Table: table.Text(), ID: key.id}
		source, known := c.newSources[key]
		if p.new == nil {
			source, known = c.oldSources[key]
		}
		if known {
			changed.Name = source.Object().Name
		}
		if changed.Kind == Changed {
			if changed.Fields = c.compareRecords(table, p, changed.Name); len(changed.Fields) == 0 {
				continue
			}
			if table == emap.BaliseTable {
				c.checkEdition(p, changed)
			}
		}
		c.Map = append(c.Map, changed)
	}
}

// compareRecords returns the fields that differ, and enters a check word apart from them.
func (c *mapComparison) compareRecords(table emap.Table, p pair[record], name string) []Field {
	if bytes.Equal(p.old.bytes, p.new.bytes) {
		return nil
	}
	fields := differing(spread(p.old.fields(), p.new.fields()))
	// The line record's other bytes are the counts, which follow from the records added and removed.
	if len(fields) == 0 && table != emap.LineTable {
		return []Field{byteField(p.old.bytes, p.new.bytes, p.new.offset)}
	}
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.Label.En == "check_word" }); i >= 0 {
		word := CheckWord{Kind: schema.ControllerKind(table.String()), Name: name}
		word.ID, word.Old = checkWordOf(c.before.file.Map, table, p.old.index)
		_, word.New = checkWordOf(c.after.file.Map, table, p.new.index)
		c.CheckWords = append(c.CheckWords, word)
		return slices.Delete(fields, i, i+1)
	}
	return fields
}

func checkWordOf(m *emap.Map, table emap.Table, i int) (id, word uint32) {
	switch table {
	case emap.ZCTable:
		return m.ZCs[i].ID, m.ZCs[i].CheckWord
	case emap.CITable:
		return m.CIs[i].ID, m.CIs[i].CheckWord
	}
	return m.ATSs[i].ID, m.ATSs[i].CheckWord
}

// byteField shows where two runs of bytes part; the new one starts at offset in its file.
func byteField(before, after []byte, offset int) Field {
	at := firstDifference(before, after)
	show := func(data []byte) text.Text {
		if at == len(data) {
			return text.New("end of file", "文件结束")
		}
		return text.Same(fmt.Sprintf("0x%02X", data[at]))
	}
	return Field{Label: text.Format("byte %d", "第 %d 字节", offset+at), Old: show(before), New: show(after)}
}

// compareFiles enters what is in no record: the CRC variant, damage, or else the first byte that differs.
func (c *mapComparison) compareFiles() {
	fields := differing(c.before.framing(), c.after.framing())
	if len(c.Map)+len(c.CheckWords) == 0 && !slices.ContainsFunc(fields, func(f Field) bool { return f.Label.En == "map_crc" }) {
		fields = append(fields, byteField(c.before.emap, c.after.emap, 0))
	}
	if len(fields) > 0 {
		c.Map = append(c.Map, Record{Kind: Changed, Table: emap.WholeFile.Text(), Fields: fields})
	}
}

func (m decodedMap) framing() []value {
	damage := value{label: text.New("damage", "损坏")}
	if m.file == nil {
		damage.shown = text.New("The file is not a map.", "该文件不是电子地图。")
		return []value{damage}
	}
	if len(m.file.Faults) > 0 {
		damage.shown = m.file.Faults[0].Message
	}
	return []value{{label: text.New("map_crc", "地图校验算法"), shown: text.Same(string(m.file.Variant))}, damage}
}

func (c *mapComparison) checkVersion() {
	if c.before.file == nil || c.after.file == nil {
		return
	}
	was, now := c.before.file.Map.Line.Version, c.after.file.Map.Line.Version
	if cmp.Or(cmp.Compare(now.X, was.X), cmp.Compare(now.Y, was.Y), cmp.Compare(now.Z, was.Z)) > 0 {
		return
	}
	message := text.Format("The map changed, but map_version is still %s. Raise it.", "电子地图已变化，但地图版本号仍为 %s，请升高版本号。", was)
	if now != was {
		message = text.Format("The map changed, but map_version fell from %s to %s. Raise it above %[1]s, or check that OLD and NEW are not swapped.",
			"电子地图已变化，但地图版本号由 %s 降为 %s。请改为高于 %[1]s 的版本号，或检查新旧版本是否写反。", was, now)
	}
	where := finding.Place{File: c.after.source}
	if c.after.line != nil {
		where = c.after.line.At("map_version")
	}
	c.Findings.Add(rule.MapVersionRaised, where, finding.Object{Table: "line"}, message)
}

func (c *mapComparison) checkEdition(p pair[record], changed Record) {
	edition := c.after.file.Map.Balises[p.new.index].Edition
	if edition != c.before.file.Map.Balises[p.old.index].Edition {
		return
	}
	where := finding.Place{File: c.after.source}
	if row, known := c.newSources[recordKey{changed.Table.En, changed.ID}]; known {
		where = row.At("edition")
	}
	name := cmp.Or(changed.Name, changed.ID)
	c.Findings.Add(rule.BaliseEdition, where, finding.Object{Table: "balises", Name: name}, text.Format(
		"The map record of %s changed, but its edition is still %d. Give it a new edition.",
		"%s 在电子地图中的记录已变化，但其地图版本信息仍为 %d，请为其填写新的版本。", name, edition))
}
