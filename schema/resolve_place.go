package schema

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// place reads a section and offset, or a track and chainage. On failure the row is spoilt.
func (r *resolver) place(row *form.Row) Place {
	section := r.sections.in(row, "section")
	if r.spoilt(row, "section", "offset_m", "track", "chainage") {
		return Place{Section: section}
	}
	if typedAny(row, "chainage") || section == nil && typedAny(row, "track") {
		at, _ := r.point(row, "chainage", "offset_m", section, true)
		return at
	}
	if !r.require(row, "section") || !r.require(row, "offset_m") {
		return Place{Section: section}
	}
	return Place{Section: section, Offset: r.offsetOn(row, "offset_m", section)}
}

func (r *resolver) spoilt(row *form.Row, keys ...string) bool {
	return r.dropped[row] || slices.ContainsFunc(keys, func(key string) bool { return row.Get(key).Bad })
}

func (r *resolver) offsetOn(row *form.Row, key string, section *Section) Cm {
	offset := number[Cm](row, key)
	if offset > section.Length {
		f := r.fail(row, key, rule.PlaceOffSection, text.Format("The offset %s is beyond the end of %s, which is %s long.",
			"偏移量 %s 超出了 %s 的范围，该区段长 %s。", offset, section.Name, section.Length))
		f.Related = []finding.Place{section.At("length_m")}
	}
	return offset
}

// trackFor returns the track that a row's chainage is on: the one it names, or its section's.
func (r *resolver) trackFor(row *form.Row, key string, section *Section) *chainTrack {
	var track *chainTrack
	if section != nil && !typedAny(row, "track") {
		track = r.trackOf(section)
	} else if track = r.namedTrack(row); track == nil {
		return nil
	}
	switch {
	case track.doubtful:
		r.spoil(row, key)
	case section != nil && section.chain == nil:
		r.fail(row, key, rule.Chainage, text.Format("%s has no start and end, so a chainage cannot be placed on it. Give an offset alone.",
			"%s 没有起止里程，无法按里程定位。请只填写偏移量。", section.Name))
	case section != nil && section.chain.track != track:
		r.fail(row, "track", rule.Chainage, text.Format("%s is not on the track %s.", "%s 不在线别 %s 上。", section.Name, track.name))
	default:
		return track
	}
	return nil
}

// hit is one reading of a typed chainage.
type hit struct {
	Place
	position along
}

// point reads the chainage under key, which the row's section and the offset under offsetKey may narrow.
// A place must lie on the section that its row names; the end of a stretch may lie beyond it.
func (r *resolver) point(row *form.Row, key, offsetKey string, section *Section, onSection bool) (Place, along) {
	track := r.trackFor(row, key, section)
	if track == nil || !r.require(row, key) {
		return Place{}, 0
	}
	var hits []hit
	for _, position := range r.positionsIn(row, key, track) {
		for _, s := range track.touching(position, position) {
			hits = append(hits, hit{Place{s, s.offsetAt(position)}, position})
		}
	}
	if r.spoilt(row, key) {
		return Place{}, 0
	}
	typed := row.Get(key).Text
	if len(hits) == 0 {
		r.fail(row, key, rule.PlaceOffSection, text.Format("No section of the track %s covers %s.", "线别 %s 上没有包含里程 %s 的轨道区段。", track.name, typed))
		return Place{}, 0
	}
	narrowed := narrow(row, offsetKey, section, onSection, hits)
	if len(narrowed) == 0 {
		r.fail(row, key, rule.PlaceOffSection, text.Format("%s is %s, which is not what the section or offset beside it says. Mend one of them.",
			"里程 %s 位于 %s，与同一行的轨道区段或偏移量不符，请改正其一。", typed, describeHits(hits)))
		return Place{}, 0
	}
	if len(narrowed) > 1 && (onSection || narrowed[0].position != narrowed[len(narrowed)-1].position) {
		r.fail(row, key, rule.Chainage, text.Format("%s may mean %s. Give the section beside it, or the offset.",
			"里程 %s 可能指 %s。请同时填写轨道区段或偏移量。", typed, describeHits(narrowed)))
		return Place{}, 0
	}
	found := narrowed[0]
	if offset := row.Get(offsetKey); offset.Given() {
		found.Offset = r.offsetOn(row, offsetKey, found.Section)
	}
	return found.Place, found.position
}

func narrow(row *form.Row, offsetKey string, section *Section, onSection bool, all []hit) []hit {
	hits := slices.Clone(all)
	inSection := func(h hit) bool { return h.Section == section }
	if section != nil && (onSection || slices.ContainsFunc(hits, inSection)) {
		hits = slices.DeleteFunc(hits, func(h hit) bool { return !inSection(h) })
	}
	if offset := row.Get(offsetKey); offset.Given() {
		hits = slices.DeleteFunc(hits, func(h hit) bool { return apart(h.Offset, Cm(offset.Number)) > tolerance })
	}
	candidates := slices.Clone(hits)
	return slices.DeleteFunc(hits, func(h hit) bool { return slices.ContainsFunc(candidates, h.yieldsTo) })
}

// yieldsTo reports whether other is the same point, across a boundary and on its up side.
// Where two like ends meet there is no up side, and the first name wins.
func (h hit) yieldsTo(other hit) bool {
	end, atEnd := h.end()
	otherEnd, otherAtEnd := other.end()
	if !atEnd || !otherAtEnd || h.position != other.position || h.Section.Link(end) != other.Section && other.Section.Link(otherEnd) != h.Section {
		return false
	}
	if end == otherEnd {
		return other.Section.Name < h.Section.Name
	}
	return end == Up
}

func (p Place) end() (Direction, bool) {
	if p.Offset == 0 {
		return Down, true
	}
	return Up, p.Offset == p.Section.Length
}

func describeHits(hits []hit) text.Text {
	places := make([]string, len(hits))
	for i, h := range hits {
		places[i] = h.Section.Name + " + " + h.Offset.String()
	}
	return text.Names(places)
}

// stretch reads a stretch and cuts it at section boundaries. The spans go up. On failure the row is spoilt.
func (r *resolver) stretch(row *form.Row) []Span {
	section := r.sections.in(row, "section")
	if r.spoilt(row, "section", "from_m", "to_m", "track", "from_chainage", "to_chainage") {
		return nil
	}
	if typedAny(row, "from_chainage", "to_chainage") || section == nil && typedAny(row, "track") {
		return r.stretchByChainage(row, section)
	}
	if !r.require(row, "section") {
		return nil
	}
	span := Span{Section: section, From: r.offsetOn(row, "from_m", section), To: section.Length}
	if typedAny(row, "to_m") {
		span.To = r.offsetOn(row, "to_m", section)
	}
	// T/CAMET 04010.3 5.3.15.2: where two down ends meet, a gradient of no length carries the vertical radius.
	carriesRadius := span.From == 0 && row.Get("vertical_radius_m").Given()
	if span.From >= span.To && !carriesRadius && !r.spoilt(row, "from_m", "to_m") {
		r.fail(row, Row{row}.placeKey(), rule.BadValue, text.Format("The stretch runs from %s to %s. Its start must be below its end.",
			"区间从 %s 到 %s，起点应小于终点。", span.From, span.To))
	}
	return []Span{span}
}

func (r *resolver) stretchByChainage(row *form.Row, section *Section) []Span {
	track := r.trackFor(row, Row{row}.placeKey(), section)
	if track == nil {
		return nil
	}
	var ends [2]along
	for i, side := range []string{"from", "to"} {
		if section != nil && typedAny(row, side+"_m") && !typedAny(row, side+"_chainage") {
			ends[i] = section.positionAt(r.offsetOn(row, side+"_m", section))
		} else {
			_, ends[i] = r.point(row, side+"_chainage", side+"_m", section, false)
		}
	}
	if r.spoilt(row, "from_m", "to_m", "from_chainage", "to_chainage") {
		return nil
	}
	low, high := min(ends[0], ends[1]), max(ends[0], ends[1])
	touched := track.touching(low, high)
	var spans []Span
	for _, s := range touched {
		a, b := s.offsetAt(max(low, s.chain.low())), s.offsetAt(min(high, s.chain.high()))
		if a != b {
			spans = append(spans, Span{Section: s, From: min(a, b), To: max(a, b)})
		}
	}
	switch unmeasured := track.unmeasured(touched, low, high); {
	case unmeasured != nil:
		f := r.fail(row, "to_chainage", rule.Chainage, text.Format("The stretch runs over %s, which has no start and end. Give it both.",
			"该区间经过 %s，而该区段没有起止里程，请补填。", unmeasured.Name))
		f.Related = []finding.Place{unmeasured.At("end")}
	case len(spans) == 0:
		r.fail(row, "to_chainage", rule.BadValue, text.New("The stretch has no length.", "区间的长度为零。"))
	case section != nil && !slices.Contains(touched, section):
		r.fail(row, "section", rule.PlaceOffSection, text.Format("The stretch does not touch %s.", "该区间不经过 %s。", section.Name))
	case !spans[0].Section.chain.rising():
		slices.Reverse(spans)
	}
	return spans
}
