package mapcheck

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// Form judges a map by itself. The error is for data that is not a map.
func Form(name string, data []byte) (*emap.File, finding.List, error) {
	f, err := decode(name, data)
	if err != nil {
		return nil, nil, err
	}
	// A damaged byte would show again as a broken link or a gap.
	if len(f.findings) == 0 {
		f.selfConsistent()
	}
	return f.file, each(f.findings, func(found fieldFinding) finding.Finding { return found.Finding }), nil
}

func (f *decodedMap) selfConsistent() {
	sections := sectionsByID(f.m)
	for _, table := range checkedTables {
		seen := map[recordID]bool{}
		for _, record := range placedRecords(f.m, table) {
			if seen[record.id] {
				f.addAt(rule.EmapRecord, table, record.index, "id", repeatedID(table, record.id.text()))
			}
			seen[record.id] = true
			f.standsOn(sections[record.section], table, record)
		}
	}
	for i := range f.m.Sections {
		f.linksReturned(sections, i)
		s := &f.m.Sections[i]
		for _, p := range coverLists {
			if path, problem := p.uncovered(p.read(s), cmOf(s.Length)); path != "" {
				f.addAt(rule.EmapCover, emap.SectionTable, i, path, text.Format("Section %d: %s", "轨道区段 %d：%s", s.ID, problem))
			}
		}
	}
	for i, area := range f.m.TurnbackAreas {
		if j := slices.IndexFunc(area.Sections, func(id uint32) bool { return sections[id] == nil }); j >= 0 {
			f.addAt(rule.EmapLink, emap.TurnbackTable, i, "sections", noSection(emap.TurnbackTable, recordID{id: area.ID}, area.Sections[j]))
		}
	}
}

func noSection(table emap.Table, id recordID, section uint32) text.Text {
	return text.Format("In the %s table, id %s names section %d, which the map does not have.", "%s表中编号为 %s 的记录引用了地图中不存在的区段 %d。",
		table.Text(), id.text(), section)
}

func (f *decodedMap) standsOn(s *emap.Section, table emap.Table, record placedRecord) {
	switch {
	case s == nil:
		f.addAt(rule.EmapLink, table, record.index, "section", noSection(table, record.id, record.section))
	case record.offset > s.Length:
		f.addAt(rule.EmapRange, table, record.index, "offset_cm", text.Format("In the %s table, id %s stands at %s on section %d, which is only %s long.",
			"%s表中编号为 %s 的记录偏移量为 %s，而区段 %d 只有 %s 长。", table.Text(), record.id.text(), cmOf(record.offset), s.ID, cmOf(s.Length)))
	case table == emap.BaliseTable && !slices.Contains(s.Balises, emap.BaliseRef{Line: emap.LineID(record.id.line), ID: uint16(record.id.id)}):
		f.addAt(rule.EmapLink, table, record.index, "section", text.Format("Balise %s stands on section %d, whose record does not list it.",
			"应答器 %s 位于区段 %d，但该区段的记录中没有列出它。", record.id.text(), s.ID))
	}
}

// linksReturned lets a link name a section that the map does not have, since that may be another line's.
func (f *decodedMap) linksReturned(sections map[uint32]*emap.Section, i int) {
	s := &f.m.Sections[i]
	links := [...]struct {
		field string
		id    uint32
	}{{"up_link", s.UpLink}, {"down_link", s.DownLink}, {"up_reverse", s.UpReverse}, {"down_reverse", s.DownReverse}}
	for _, link := range links {
		if next := sections[link.id]; next != nil && !joins(next, true, s.ID) && !joins(next, false, s.ID) {
			f.addAt(rule.EmapLink, emap.SectionTable, i, link.field, text.Format("Section %d has %d as its %s, but that section does not link back.",
				"轨道区段 %[1]d 的%[3]s为 %[2]d，但后者没有反向链接。", s.ID, link.id, mapfield.Label(link.field)))
		}
	}
}
