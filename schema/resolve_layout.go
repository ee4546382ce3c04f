package schema

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readSections() {
	r.RequireTable(form.Sections, text.New("Give it, or the tracks of a plan.", "请填写该表，或按平面图方式填写“线别”表。"))
	r.sections = newNames[*Section](r, form.Sections, text.New("section", "轨道区段"))
	r.sections.nameless = r.sections.nameless || r.cut != nil && r.cut.Unsure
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
		for _, item := range s.typed.Get("crosses").Items() {
			if crossed := r.sections.locate(s.typed, "crosses", item.Text); crossed != nil {
				s.Crosses = append(s.Crosses, crossed.value)
			}
		}
	}
	r.groupDetections()
	r.measureSections()
	r.listCounters()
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
	r.detections.nameless = r.line.incomplete[form.Sections] || r.cut != nil && r.cut.Unsure
	r.detections.caution = text.New(
		"If the name is right, the detection cell of a track section is wrong, and mending this cell instead can lengthen an authority by that section's length.",
		"若该名称无误，则是某个轨道区段的“计轴区段”填错；此时修改本单元格，可能使移动授权延长该区段的长度。")
	if r.cut != nil {
		r.detections.caution = text.New(
			"If the name is right, its row of detection_sections or an axle counter is missing, and mending this cell instead can lengthen an authority by that section's length.",
			"若该名称无误，则是漏填了“计轴区段”表中的一行或某个计轴点；此时修改本单元格，可能使移动授权延长该区段的长度。")
	}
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

// listCounters makes a row for each axle counter that a section names, so that a plan and the sections cut from it list the same.
func (r *resolver) listCounters() {
	for _, s := range r.line.Sections {
		for _, end := range []Direction{Down, Up} {
			key := string(end) + "_counter"
			if !s.Has(key) {
				continue
			}
			row := r.madeRow(form.AxleCounters, s.Row, key)
			*row.Get("name"), *row.Get("track") = *s.typed.Get(key), *s.typed.Get("track")
			*row.Get("chainage") = *s.typed.Get(map[Direction]string{Down: "start", Up: "end"}[end])
			r.line.AxleCounters = append(r.line.AxleCounters, &AxleCounter{Row: Row{row}, Name: row.FullName(), Place: Place{s, s.offsetOf(end)}})
		}
	}
	slices.SortStableFunc(r.line.AxleCounters, func(a, b *AxleCounter) int { return cmp.Compare(a.Name, b.Name) })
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
			f := r.Fail(row, s.numberKey(), rule.DuplicateSwitchNumber, text.Format(
				"%s and %s would both be NID_SWITCH %d in telegrams. Give one of them another telegram_id.",
				"%s 和 %s 在报文中的 NID_SWITCH 都是 %d，请为其中之一另填报文编号。", s.Name, first.Name, s.TelegramID))
			f.Related = []finding.Place{first.At(first.numberKey())}
			continue
		}
		numbered[s.TelegramID] = s
	}
	r.line.Switches = r.switches.sorted()
	for _, s := range r.line.Switches {
		r.toes[s.Toe] = append(r.toes[s.Toe], s)
	}
}

func (s *Switch) numberKey() string {
	if s.Has("telegram_id") {
		return "telegram_id"
	}
	return "id"
}

func (r *resolver) readBalises() {
	type identity struct{ line, balise uint16 }
	r.balises = newNames[*Balise](r, form.Balises, text.New("balise", "应答器"))
	ids := identities[identity]{}
	for _, row := range r.rows(form.Balises) {
		b := &Balise{
			Row: Row{row}, Name: row.FullName(), ID: number[uint16](row, "id"), Kind: word[BaliseKind](row, "kind"),
			Announces: flag(row, "announces"), Extra: flag(row, "extra"), LEU: row.Get("leu").Text, Port: number[int](row, "port"),
			QDir: word[QDir](row, "q_dir"), Uses: uses(row, "uses"),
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
		for _, item := range row.Get("announced_signals").Items() {
			if s := r.signals.find(row, "announced_signals", item.Text); s != nil && !slices.Contains(b.AnnouncedSignals, s) {
				b.AnnouncedSignals = append(b.AnnouncedSignals, s)
			}
		}
		slices.SortFunc(b.AnnouncedSignals, func(a, b *Signal) int { return cmp.Compare(a.Name, b.Name) })
	}
	r.line.Balises = r.balises.sorted()
}

func (r *resolver) readBufferStops() {
	r.bufferStops = newNames[*BufferStop](r, form.BufferStops, text.New("buffer stop", "车挡"))
	ids := identities[uint32]{}
	for _, row := range r.rows(form.BufferStops) {
		b := &BufferStop{Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Direction: word[Direction](row, "direction")}
		if r.bufferStops.define(row, b) {
			ids.claim(r, row, b.ID)
			b.Place = r.place(row)
		}
	}
	r.line.BufferStops = r.bufferStops.sorted()
}
