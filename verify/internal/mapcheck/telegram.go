package mapcheck

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Telegram is a usable telegram that was traced to a state of the line.
type Telegram struct {
	State   schema.State
	Decoded *telegram.Decoded
	Where   finding.Place
	Drive   *Drive // nil unless the telegram is right, and its authority has a length
}

// Drive is the first and last leg of an authority, as driven over the line.
type Drive struct {
	First  *schema.Section
	Upward bool // in First
	End    schema.Place
}

// trainMap is the map as a train uses it, with a telegram in hand.
type trainMap struct {
	*checker
	sections   map[uint32]*emap.Section
	balises    map[recordID]int // to the record
	primaries  map[uint32]int   // from a signal's id to the record
	telegramID map[uint32]uint16

	reported map[fieldKey]int // to the finding that a balise's edition or place has
	told     map[fieldKey]bool
}

// againstTelegrams holds each balise's record against what its telegrams say, with one finding for each at most.
func (v *checker) againstTelegrams(telegrams []Telegram) {
	if len(telegrams) == 0 {
		return
	}
	train, trackIsSound := v.onBoard(), !v.hasErrorIn(emap.SectionTable)
	for i := range telegrams {
		delivered := &telegrams[i]
		sent := &delivered.Decoded.Telegram
		record, known := train.balises[recordID{sent.Line, uint32(sent.Balise)}]
		if !known {
			continue
		}
		if edition := v.m.Balises[record].Edition; len(delivered.Decoded.Faults) == 0 && sent.Edition != edition {
			train.tell(record, "edition", delivered, text.Format(
				"The telegrams of %s carry M_EDITION %d where the map has %d, so a train would take its map to be out of date.",
				"%s 的报文中 M_EDITION 为 %d，而地图中为 %d，列车会判定地图版本不一致。", delivered.State.Balise.Name, sent.Edition, edition))
		}
		// A wrong telegram or a wrong section has its own finding, and says nothing about the balise.
		if trackIsSound && delivered.Drive != nil {
			train.compareEnds(record, delivered)
		}
	}
}

func (v *checker) onBoard() *trainMap {
	train := &trainMap{
		checker: v, sections: sectionsByID(v.m), balises: make(map[recordID]int, len(v.m.Balises)),
		primaries: map[uint32]int{}, telegramID: map[uint32]uint16{}, reported: map[fieldKey]int{}, told: map[fieldKey]bool{},
	}
	for i := range v.m.Balises {
		train.balises[baliseID(&v.m.Balises[i])] = i
	}
	for id, b := range v.layout.balises {
		if record, ok := train.balises[id]; ok && b.Kind == schema.Primary && !b.Extra {
			train.primaries[b.Signal.ID] = record
		}
	}
	for _, sw := range v.line.Switches {
		train.telegramID[sw.ID] = sw.TelegramID
	}
	for i, f := range v.findings {
		if f.Rule == rule.EmapBalise {
			train.reported[fieldKey{f.table, f.record, either(f.field == "edition", f.field, "offset_cm")}] = i
		}
	}
	return train
}

func sectionsByID(m *emap.Map) map[uint32]*emap.Section {
	sections := make(map[uint32]*emap.Section, len(m.Sections))
	for i := range m.Sections {
		sections[m.Sections[i].ID] = &m.Sections[i]
	}
	return sections
}

// tell reports a disagreement, as a further sentence if the field already differs from the line.
func (t *trainMap) tell(record int, field string, delivered *Telegram, message text.Text) {
	key := fieldKey{emap.BaliseTable, record, field}
	if t.told[key] {
		return
	}
	t.told[key] = true
	var f *fieldFinding
	if i, ok := t.reported[key]; ok {
		f = &t.findings[i]
		f.Message = f.Message.Then(message)
	} else {
		f = t.addAt(rule.EmapBalise, emap.BaliseTable, record, field, message)
		f.Object = delivered.State.Balise.Object()
	}
	if delivered.Where != (finding.Place{}) {
		f.Related = append(f.Related, delivered.Where)
	}
}

// compareEnds lays a telegram's authority out on the map. An infill balise's runs from its primary.
func (t *trainMap) compareEnds(record int, delivered *Telegram) {
	if b := delivered.State.Balise; b.Kind == schema.Infill {
		var ok bool
		if record, ok = t.primaries[b.Signal.ID]; !ok {
			return
		}
	}
	start, common, want := &t.m.Balises[record], delivered.Decoded.Telegram.Common, delivered.Drive
	// The signal's direction will not do: the way may flip between the balise and it.
	// A balise outside the first leg stands at the very end by which the train leaves.
	up := either(want.First.ID == start.Section, want.Upward, start.Offset > 0)
	section, offset := t.drive(start, up, common)
	if section != want.End.Section.ID || offset != want.End.Offset {
		t.tell(record, "offset_cm", delivered, text.Format("Laid out on the map, the authority of %s ends in %s, and not in %s.",
			"%s 的移动授权按地图展开后终止于 %s，而应终止于 %s。", delivered.State.Text(), t.showPlace(section, offset), t.showPlace(want.End.Section.ID, want.End.Offset)))
	}
}

// drive runs D_DIS over the map's own lengths and links, and returns where it ends or the track gives out.
func (t *trainMap) drive(start *emap.Balise, up bool, common *telegram.Common) (section uint32, offset schema.Cm) {
	section, offset = start.Section, cmOf(start.Offset)
	left, switches := schema.Cm(common.Distance), common.Switches
	for s := t.sections[section]; s != nil; {
		room := either(up, cmOf(s.Length)-offset, offset)
		if left <= room {
			return section, either(up, offset+left, offset-left)
		}
		left, offset = left-room, either(up, cmOf(s.Length), 0)
		link := either(up, s.UpLink, s.DownLink)
		if facing := either(up, s.UpSwitch, s.DownSwitch); facing != 0 {
			i := slices.IndexFunc(switches, func(sw telegram.Switch) bool { return sw.ID == t.telegramID[facing] })
			if i < 0 {
				break
			}
			if switches[i].State == telegram.Reverse {
				link = either(up, s.UpReverse, s.DownReverse)
			}
			switches = switches[i+1:]
		}
		if s = t.sections[link]; s != nil {
			// The way flips unless the next section is entered by its other end.
			up = up == joins(s, !up, section)
			section, offset = s.ID, either(up, 0, cmOf(s.Length))
		}
	}
	return section, offset
}

// joins reports whether a record names a section at its up end, or else its down end.
func joins(s *emap.Section, upEnd bool, id uint32) bool {
	if upEnd {
		return s.UpLink == id || s.UpReverse == id
	}
	return s.DownLink == id || s.DownReverse == id
}
