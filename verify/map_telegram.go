package verify

import (
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// mapOnBoard is the map as a train uses it, with a telegram in hand.
type mapOnBoard struct {
	*mapVerifier
	sections   map[uint32]*emap.Section
	balises    map[mapID]int  // to the record
	primaries  map[uint32]int // from a signal's id to the record
	telegramID map[uint32]uint16

	reported map[mapFieldKey]int // to the finding that a balise's edition or place has
	told     map[mapFieldKey]bool
}

// againstTelegrams holds each balise's record against what its telegrams say, with one finding for each at most.
func (v *mapVerifier) againstTelegrams(readings []Reading) {
	if len(readings) == 0 {
		return
	}
	train, trackIsSound := v.onBoard(), !v.hasErrorIn(emap.SectionTable)
	for i := range readings {
		reading := &readings[i]
		sent := &reading.Decoded.Telegram
		record, known := train.balises[mapID{sent.Line, uint32(sent.Balise)}]
		if !reading.Usable || !known || reading.State.Balise == nil {
			continue
		}
		if edition := v.m.Balises[record].Edition; len(reading.Decoded.Faults) == 0 && sent.Edition != edition {
			train.tell(record, "edition", reading, text.Format(
				"The telegrams of %s carry M_EDITION %d where the map has %d, so a train would take its map to be out of date.",
				"%s 的报文中 M_EDITION 为 %d，而地图中为 %d，列车会判定地图版本不一致。", reading.State.Balise.Name, sent.Edition, edition))
		}
		// A wrong telegram or a wrong section has its own finding, and says nothing about the balise.
		if reading.Right && trackIsSound && reading.Found != nil && len(reading.Found.Legs) > 0 {
			train.compareEnds(record, reading)
		}
	}
}

func (v *mapVerifier) onBoard() *mapOnBoard {
	train := &mapOnBoard{
		mapVerifier: v, sections: mapSectionsByID(v.m), balises: make(map[mapID]int, len(v.m.Balises)),
		primaries: map[uint32]int{}, telegramID: map[uint32]uint16{}, reported: map[mapFieldKey]int{}, told: map[mapFieldKey]bool{},
	}
	for i := range v.m.Balises {
		train.balises[mapBaliseID(&v.m.Balises[i])] = i
	}
	for id, b := range v.layout.balises {
		if record, ok := train.balises[id]; ok && b.Kind == schema.Primary {
			train.primaries[b.Signal.ID] = record
		}
	}
	for _, sw := range v.line.Switches {
		train.telegramID[sw.ID] = sw.TelegramID
	}
	for i, f := range v.findings {
		if f.Rule == rule.EmapBalise {
			train.reported[mapFieldKey{f.table, f.record, mapEither(f.field == "edition", f.field, "offset_cm")}] = i
		}
	}
	return train
}

func mapSectionsByID(m *emap.Map) map[uint32]*emap.Section {
	sections := make(map[uint32]*emap.Section, len(m.Sections))
	for i := range m.Sections {
		sections[m.Sections[i].ID] = &m.Sections[i]
	}
	return sections
}

// tell reports a disagreement, as a further sentence if the field already differs from the line.
func (t *mapOnBoard) tell(record int, field string, reading *Reading, message text.Text) {
	key := mapFieldKey{emap.BaliseTable, record, field}
	if t.told[key] {
		return
	}
	t.told[key] = true
	var f *mapFinding
	if i, ok := t.reported[key]; ok {
		f = &t.findings[i]
		f.Message = f.Message.Then(message)
	} else {
		f = t.addAt(rule.EmapBalise, emap.BaliseTable, record, field, message)
		f.Object = reading.State.Balise.Object()
	}
	if reading.Delivered.Where != (finding.Place{}) {
		f.Related = append(f.Related, reading.Delivered.Where)
	}
}

// compareEnds lays a telegram's authority out on the map. An infill balise's runs from its primary.
func (t *mapOnBoard) compareEnds(record int, reading *Reading) {
	if b := reading.State.Balise; b.Kind == schema.Infill {
		var ok bool
		if record, ok = t.primaries[b.Signal.ID]; !ok {
			return
		}
	}
	start, common, legs := &t.m.Balises[record], reading.Decoded.Telegram.Common, reading.Found.Legs
	last := legs[len(legs)-1]
	// The signal's direction will not do: the way may flip between the balise and it.
	// A balise outside the first leg stands at the very end by which the train leaves.
	up := mapEither(legs[0].Section.ID == start.Section, legs[0].To > legs[0].From, start.Offset > 0)
	section, offset := t.drive(start, up, common)
	if section != last.Section.ID || offset != last.To {
		t.tell(record, "offset_cm", reading, text.Format("Laid out on the map, the authority of %s ends in %s, and not in %s.",
			"%s 的移动授权按地图展开后终止于 %s，而应终止于 %s。", reading.State.Text(), t.showPlace(section, offset), t.showPlace(last.Section.ID, last.To)))
	}
}

// drive runs D_DIS over the map's own lengths and links, and returns where it ends or the track gives out.
func (t *mapOnBoard) drive(start *emap.Balise, up bool, common *telegram.Common) (section uint32, offset schema.Cm) {
	section, offset = start.Section, mapCm(start.Offset)
	left, switches := schema.Cm(common.Distance), common.Switches
	for s := t.sections[section]; s != nil; {
		room := mapEither(up, mapCm(s.Length)-offset, offset)
		if left <= room {
			return section, mapEither(up, offset+left, offset-left)
		}
		left, offset = left-room, mapEither(up, mapCm(s.Length), 0)
		link := mapEither(up, s.UpLink, s.DownLink)
		if facing := mapEither(up, s.UpSwitch, s.DownSwitch); facing != 0 {
			i := slices.IndexFunc(switches, func(sw telegram.Switch) bool { return sw.ID == t.telegramID[facing] })
			if i < 0 {
				break
			}
			if switches[i].State == telegram.Reverse {
				link = mapEither(up, s.UpReverse, s.DownReverse)
			}
			switches = switches[i+1:]
		}
		if s = t.sections[link]; s != nil {
			// The way flips unless the next section is entered by its other end.
			up = up == mapJoins(s, !up, section)
			section, offset = s.ID, mapEither(up, 0, mapCm(s.Length))
		}
	}
	return section, offset
}

// mapJoins reports whether a record names a section at its up end, or else its down end.
func mapJoins(s *emap.Section, upEnd bool, id uint32) bool {
	if upEnd {
		return s.UpLink == id || s.UpReverse == id
	}
	return s.DownLink == id || s.DownReverse == id
}
