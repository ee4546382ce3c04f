package plan

import (
	"cmp"
	"slices"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (s *Section) fullName() string {
	if s == nil {
		return ""
	}
	return form.Qualify(s.area, s.name)
}

// link is the neighbour that a section's row names at one end: a toe names its normal leg, and a leg the toe.
func (s *Section) link(end End) *Section {
	switch ends := s.points[end].joint.ends; {
	case ends[0] != (sectionEnd{s, end}):
		return ends[0].section
	case len(ends) > 1:
		return ends[1].section
	}
	return nil
}

// writer fills the table of sections.
type writer struct {
	*Plan
	ids        map[string]*form.Row // rows of section_ids, by name
	allIDsRead bool
	unusedIDs  map[*form.Row]bool
	counted    map[*joint]bool // its counter is named on a section
	external   map[*form.Value]bool
	mapKeys    []*form.Column
}

func (p *Plan) writeSections() {
	w := &writer{
		Plan: p, unusedIDs: map[*form.Row]bool{}, counted: map[*joint]bool{}, external: map[*form.Value]bool{},
		mapKeys: form.SectionMapColumns(),
	}
	w.readIDs()
	sheet := p.sheet(form.Sections)
	for _, t := range p.Tracks {
		for _, s := range t.Sections {
			s.Row = sheet.AddRow(len(sheet.Rows))
			w.write(s)
		}
	}
	if !p.Unsure {
		w.checkExternalIDs()
		w.noteUnusedIDs()
	}
}

func (w *writer) write(s *Section) {
	row, t, d := s.Row, s.track, s.piece.detection
	set := func(key, value string) { row.Get(key).Text = value }
	set("area", s.area)
	set("name", s.name)
	set("track", t.Name)
	if detection := form.Qualify(d.area, d.name); d.area != s.area {
		set("detection", detection)
	} else if d.name != s.name {
		set("detection", d.name)
	}
	*row.Get("length_m") = form.Value{Text: metres(s.length()), Number: s.length()}
	if t.length != t.span || t.Row.Get("length_m").Given() && s.points[Down].post.Prefix != s.points[Up].post.Prefix {
		*row.Get("projected") = form.Value{Text: "true", Number: 1}
	}
	for _, end := range []End{Down, Up} {
		*row.Get(end.ChainageKey()) = s.points[end].post.Value()
		set(end.String(), s.link(end).fullName())
		if j := s.points[end].joint; j.counter != nil && !w.counted[j] && slices.Contains(t.Counters, j.counter) {
			w.counted[j] = true
			set(end.String()+"_counter", j.counter.FullName())
		}
	}
	for _, crossed := range s.crosses {
		row.Get("crosses").Add(form.Value{Text: crossed.fullName()})
	}
	row.Doubtful = s.piece.unsure
	id := w.takeID(s)
	for _, column := range w.mapKeys {
		w.takeMapKey(s, column.Key)
	}
	row.Origin = func(key string) finding.Place { return w.origin(s, id, key) }
}

// origin is the plan's cell that decides one value of a section.
func (p *Plan) origin(s *Section, id *form.Row, key string) finding.Place {
	cell := func(at *point) finding.Place { return at.row.At(at.key) }
	switch key {
	case "id":
		if id == nil {
			return p.sheet(form.SectionIDs).Place()
		}
		return id.At("id")
	case "start", "down":
		return cell(s.points[Down])
	case "end", "up", "length_m":
		return cell(s.points[Up])
	case "down_counter", "up_counter":
		if counter := s.points[endOf(key[:2])].joint.counter; counter != nil {
			return counter.At("chainage")
		}
	case "track", "projected":
		return s.track.Row.At("name")
	}
	if form.Tracks.Column(key) != nil && form.Tracks.Column(key).ForMap {
		return s.givers(key)[0].At(key)
	}
	if len(s.piece.marks) > 0 {
		return s.piece.marks[0].Row.At("name")
	}
	return cell(s.points[Down])
}

// givers returns the nearest rows that give a map key: those with their point in the section,
// in its piece or in its detection section. Failing these it is the track's row.
func (s *Section) givers(key string) []*form.Row {
	var givers []*form.Row
	collect := func(row *form.Row) {
		if row.Typed(key) {
			givers = append(givers, row)
		}
	}
	for _, row := range s.marks {
		collect(row)
	}
	if givers == nil {
		for _, mark := range s.piece.marks {
			collect(mark.Row)
		}
	}
	if givers == nil && len(s.piece.detection.pieces) > 1 {
		for _, row := range s.piece.detection.rows {
			collect(row)
		}
	}
	if givers == nil {
		return []*form.Row{s.track.Row}
	}
	return givers
}

func (w *writer) takeMapKey(s *Section, key string) {
	givers := s.givers(key)
	giver := givers[0]
	if key == "running" && w.faults.HasMap && !w.Unsure {
		w.faults.Require(giver, key)
	}
	for _, other := range givers[1:] {
		if a, b := giver.Get(key), other.Get(key); !a.Bad && !b.Bad && !a.Same(b) && !s.piece.unsure {
			f := w.faults.Fail(other, key, rule.DetectionName, text.Format("Two rows of %s differ here, and both reach %s. Give that section a row of its own.",
				"%s 的两行在此项上不一致，且都适用于 %s。请为该轨道区段单独填写一行。", other.FullName(), s.fullName()))
			f.Related = []finding.Place{giver.At(key)}
		}
	}
	value := giver.Get(key)
	if key == "up_external_id" || key == "down_external_id" {
		if s.link(endOf(key[:2])) != nil {
			return // another line meets this one only where its track ends
		}
		w.external[value] = true
	}
	*s.Row.Get(key) = value.Unmarked()
	if value.Bad || key == "running" && !value.Given() {
		w.faults.Spoil(s.Row, key)
	}
}

func (w *writer) checkExternalIDs() {
	for _, row := range slices.Concat(w.sheet(form.Tracks).Rows, w.sheet(form.DetectionSections).Rows) {
		for _, end := range []End{Down, Up} {
			if key := end.String() + "_external_id"; row.Get(key).Given() && !w.external[row.Get(key)] {
				w.faults.Fail(row, key, rule.BadValue, text.Format("%s has no open %s end at which another line could meet it.",
					"%s 的%s端不是线路尽头，不能与其他线路相接。", row.FullName(), end.Text()))
			}
		}
	}
}

func (w *writer) readIDs() {
	w.ids, w.allIDsRead = w.rowsByName(form.SectionIDs)
	for _, row := range w.rows(form.SectionIDs) {
		w.HighestID, w.unusedIDs[row] = max(w.HighestID, row.Get("id").Number), !row.Get("name").Bad
	}
}

func (w *writer) takeID(s *Section) *form.Row {
	row := w.ids[form.MatchKey(s.fullName())]
	switch {
	case row != nil && row.Get("id").Given():
		id := row.Get("id").Number
		*s.Row.Get("id") = form.Value{Text: strconv.FormatInt(id, 10), Number: id}
	case row != nil || w.Unsure || !w.allIDsRead:
		w.faults.Spoil(s.Row, "id")
	}
	delete(w.unusedIDs, row)
	return row
}

func (w *writer) noteUnusedIDs() {
	const most = 8
	var first *form.Row
	var names []string
	for _, row := range w.sheet(form.SectionIDs).Rows {
		if w.unusedIDs[row] {
			first, names = cmp.Or(first, row), append(names, row.FullName())
		}
	}
	if first != nil {
		slices.Sort(names)
		w.faults.Document.Findings.Add(rule.SectionIDUnused, first.At("name"), finding.Object{Table: form.SectionIDs.Key}, text.Format(
			"No section is named %s. While such a row stays, its id is not offered again.",
			"没有名为 %s 的轨道区段。只要保留该行，其编号就不会再分配给其他区段。", text.Abridged(names, most)))
	}
}

// writeSwitches gives each switch its toe and legs.
func (p *Plan) writeSwitches(tips []*Tip) {
	for _, tip := range tips {
		row := tip.Row
		cells := map[string]string{"toe": "chainage", "normal": "facing", "reverse": "branch"}
		if tip.NormalToBranch {
			cells["normal"], cells["reverse"] = "branch", "facing"
		}
		for i, key := range []string{"toe", "normal", "reverse"} {
			if tip.at == nil {
				*row.Get(key) = form.Value{}
				p.faults.Spoil(row, key)
			} else {
				row.Get(key).Text = tip.at.joint.ends[i].section.fullName()
			}
		}
		typed := *row
		row.Origin = func(key string) finding.Place { return typed.At(cmp.Or(cells[key], key)) }
	}
}
