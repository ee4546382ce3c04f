package schema

import (
	"cmp"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readSections() {
	r.requireTable(form.Sections)
	r.sections = newNames[*Section](r, form.Sections, text.New("section", "轨道区段"))
	ids := identities[uint32]{}
	for _, row := range r.rows(form.Sections) {
		s := &Section{
			Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Length: number[Cm](row, "length_m"), Track: row.Get("track").Text,
			Running: word[Direction](row, "running"), OperatingReversed: flag(row, "operating_reversed"),
			Uses: uses(row, "uses"), Destination: row.Get("destination").Text,
			UpExternalID: number[uint32](row, "up_external_id"), DownExternalID: number[uint32](row, "down_external_id"),
		}
		if r.sections.define(row, s) {
			ids.claim(r, row, s.ID)
			r.readSectionControllers(s)
		}
	}
	r.line.Sections = r.sections.sorted()
	for _, s := range r.line.Sections {
		s.Up, s.Down = r.link(s.typed, "up"), r.link(s.typed, "down")
	}
	r.groupDetections()
	r.measureSections()
}

// link does not pass on a neighbour's errors, or one slip would spread over the whole line.
func (r *resolver) link(row *form.Row, key string) *Section {
	if neighbour := r.sections.locate(row, key, row.Get(key).Text); neighbour != nil {
		return neighbour.value
	}
	return nil
}

func (r *resolver) groupDetections() {
	r.detections = newNames[*Detection](r, form.Sections, text.New("detection section", "计轴区段"))
	r.detections.nameless = r.line.incomplete[form.Sections]
	for _, s := range r.line.Sections {
		typed := s.typed.Get("detection")
		r.detections.nameless = r.detections.nameless || typed.Bad || s.typed.Doubtful
		area, bare := s.Area(), cmp.Or(typed.Text, s.typed.Get("name").Text)
		if otherArea, name, isFull := strings.Cut(strings.Replace(typed.Text, "：", ":", 1), ":"); isFull && otherArea != "" && name != "" {
			area, bare = otherArea, name
		}
		full := form.Qualify(area, bare)
		entry := r.detections.byFull[form.MatchKey(full)]
		if entry == nil {
			entry = &named[*Detection]{fullName: full, bareName: bare, value: &Detection{Name: full}}
			r.detections.add(entry)
		}
		s.Detection = entry.value
		s.Detection.Sections = append(s.Detection.Sections, s)
	}
	r.line.Detections = r.detections.sorted()
}

func (r *resolver) readSwitches() {
	r.switches = newNames[*Switch](r, form.Switches, text.New("switch", "道岔"))
	ids, numbered := identities[uint32]{}, map[uint16]*Switch{}
	for _, row := range r.rows(form.Switches) {
		s := &Switch{Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id")}
		s.TelegramID = numberOr(row, "telegram_id", uint16(s.ID))
		if !r.switches.define(row, s) {
			continue
		}
		ids.claim(r, row, s.ID)
		s.Toe, s.Normal, s.Reverse = r.sections.in(row, "toe"), r.sections.in(row, "normal"), r.sections.in(row, "reverse")
		if row.Get("id").Bad || row.Get("telegram_id").Bad || row.Doubtful {
			continue
		}
		if first := numbered[s.TelegramID]; first != nil {
			f := r.fail(row, s.numberKey(), rule.DuplicateSwitchNumber, text.Format(
				"%s and %s would both be NID_SWITCH %d in telegrams. Give one of them another telegram_id.",
				"%s 和 %s 在报文中的 NID_SWITCH 都是 %d，请为其中之一另填报文编号。", s.Name, first.Name, s.TelegramID))
			f.Related = []finding.Place{first.At(first.numberKey())}
			continue
		}
		numbered[s.TelegramID] = s
	}
	r.line.Switches = r.switches.sorted()
}

func (s *Switch) numberKey() string {
	if s.Has("telegram_id") {
		return "telegram_id"
	}
	return "id"
}

func (r *resolver) readSignals() {
	r.signals = newNames[*Signal](r, form.Signals, text.New("signal", "信号机"))
	toes := map[*Section][]*Switch{}
	for _, s := range r.line.Switches {
		toes[s.Toe] = append(toes[s.Toe], s)
	}
	ids := identities[uint32]{}
	for _, row := range r.rows(form.Signals) {
		s := &Signal{Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Direction: word[Direction](row, "direction"), Kinds: uses(row, "kinds")}
		if !r.signals.define(row, s) {
			continue
		}
		ids.claim(r, row, s.ID)
		if s.Place = r.place(row); !s.Unusable() {
			r.moveToRear(s, toes[s.Section])
		}
	}
	r.line.Signals = r.signals.sorted()
}

// moveToRear describes a signal on a boundary on the section that trains approach it over.
func (r *resolver) moveToRear(s *Signal, switchesOfToe []*Switch) {
	entry := s.Direction.Opposite()
	rear := s.Section.Link(entry)
	if rear == nil || s.Offset != s.Section.offsetOf(entry) {
		return
	}
	for _, sw := range switchesOfToe {
		if sw.Normal != rear || sw.Reverse == nil {
			continue
		}
		// A chainage is on one track, which may tell the legs apart.
		onTrack := func(leg *Section) bool { return s.Has("chainage") && r.trackOf(leg) == r.trackOf(s.Section) }
		if onTrack(sw.Normal) == onTrack(sw.Reverse) {
			r.fail(s.typed, s.placeKey(), rule.PlaceOffSection, text.Format(
				"%s stands exactly on the tip of %s, so both %s and %s are in rear of it. Move it off the tip, or give the leg as its section.",
				"%s 恰好位于 %s 的岔尖，%s 和 %s 都在其外方。请将其移离岔尖，或把所在区段填为其中之一。", s.Name, sw.Name, sw.Normal.Name, sw.Reverse.Name))
			return
		}
		if onTrack(sw.Reverse) {
			rear = sw.Reverse
		}
		break
	}
	if rear.Unusable() {
		r.spoil(s.typed, "section")
		return
	}
	// At a balloon joint the rear section meets this one with the same end, and directions flip.
	if rear.Link(entry) == s.Section && rear.Link(s.Direction) != s.Section {
		s.Direction = entry
	}
	s.Place = Place{Section: rear, Offset: rear.offsetOf(s.Direction)}
}

func (s *Section) offsetOf(end Direction) Cm {
	if end == Up {
		return s.Length
	}
	return 0
}

func (r *resolver) readBalises() {
	type identity struct{ line, balise uint16 }
	r.balises = newNames[*Balise](r, form.Balises, text.New("balise", "应答器"))
	ids := identities[identity]{}
	for _, row := range r.rows(form.Balises) {
		b := &Balise{
			Row: Row{row}, Name: row.FullName(), ID: number[uint16](row, "id"), Kind: word[BaliseKind](row, "kind"),
			Announces: flag(row, "announces"), LEU: row.Get("leu").Text, QDir: word[QDir](row, "q_dir"), Uses: uses(row, "uses"),
			LineID: numberOr(row, "line", r.line.ID), Edition: numberOr(row, "edition", r.line.Edition),
			Accuracy: numberOr(row, "accuracy_m", r.line.BaliseAccuracy),
		}
		if !r.balises.define(row, b) {
			continue
		}
		if !row.Get("line").Bad && !row.Doubtful {
			ids.claim(r, row, identity{b.LineID, b.ID})
		}
		b.Place, b.Signal = r.place(row), r.signals.in(row, "signal")
	}
	r.line.Balises = r.balises.sorted()
}

func (r *resolver) readBufferStops() {
	stops := newNames[*BufferStop](r, form.BufferStops, text.New("buffer stop", "车挡"))
	ids := identities[uint32]{}
	for _, row := range r.rows(form.BufferStops) {
		b := &BufferStop{Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Direction: word[Direction](row, "direction")}
		if stops.define(row, b) {
			ids.claim(r, row, b.ID)
			b.Place = r.place(row)
		}
	}
	r.line.BufferStops = stops.sorted()
}
