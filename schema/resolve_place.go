package schema

import (
	"math"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

// place reads a section and offset, or a track and chainage. On failure the row is spoilt.
func (r *resolver) place(row *form.Row) Place {
	section := r.sections.in(row, "section")
	if r.spoilt(row, "section", "offset_m", "track", "chainage") {
		return Place{Section: section}
	}
	if row.Typed("chainage") || section == nil && (row.Typed("track") || r.cut != nil && !row.Typed("offset_m")) {
		at, _ := r.point(row, "chainage", "offset_m", section, true)
		if r.cut != nil && at.Section != nil {
			track := at.Section.chain.track.Track
			r.points[track] = append(r.points[track], PlanPoint{Row: Row{row}, Chainage: chainageOf(row.Get("chainage").Post()), Place: at})
		}
		return at
	}
	if !r.Require(row, "section") || !r.Require(row, "offset_m") {
		return Place{Section: section}
	}
	return Place{Section: section, Offset: r.offsetOn(row, "offset_m", section)}
}

func (r *resolver) spoilt(row *form.Row, keys ...string) bool {
	return r.Dropped[row] || slices.ContainsFunc(keys, func(key string) bool { return row.Get(key).Bad })
}

func (r *resolver) offsetOn(row *form.Row, key string, section *Section) Cm {
	offset := number[Cm](row, key)
	if offset > section.Length {
		f := r.Fail(row, key, rule.PlaceOffSection, text.Format("The offset %s is beyond the end of %s, which is %s long.",
			"偏移量 %s 超出了 %s 的范围，该区段长 %s。", offset, section.Name, section.Length))
		f.Related = []finding.Place{section.At("length_m")}
	}
	return offset
}

// trackFor returns the track that a row's chainage is on: the one it names, or its section's.
func (r *resolver) trackFor(row *form.Row, key string, section *Section) *measuredTrack {
	var track *measuredTrack
	if section != nil && !row.Typed("track") {
		track = r.trackOf(section)
	} else if track = r.measured[r.chainage.Of(row, key)]; track == nil {
		return nil
	}
	switch {
	case track.Doubtful:
		r.Spoil(row, key)
	case section != nil && section.chain == nil:
		r.Fail(row, key, rule.Chainage, text.Format("%s has no start and end, so a chainage cannot be placed on it. Give an offset alone.",
			"%s 没有起止里程，无法按里程定位。请只填写偏移量。", section.Name))
	case section != nil && section.chain.track != track:
		r.Fail(row, "track", rule.Chainage, text.Format("%s is not on the track %s.", "%s 不在线别 %s 上。", section.Name, track.Name))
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
	if !r.Require(row, key) {
		return Place{}, 0
	}
	track := r.trackFor(row, key, section)
	if track == nil {
		return Place{}, 0
	}
	prefix := row.Get(key).Post().Prefix
	var hits []hit
	positions := r.chainage.Read(row, key, track.Track)
	for _, position := range positions {
		for _, s := range track.touching(position, position) {
			if s.takesPrefix(prefix) {
				hits = append(hits, hit{Place{s, s.offsetAt(position)}, position})
			}
		}
	}
	if r.spoilt(row, key) {
		return Place{}, 0
	}
	typed := row.Get(key).Text
	if len(hits) == 0 {
		r.Fail(row, key, rule.PlaceOffSection, text.Format("No section of the track %s covers %s.", "线别 %s 上没有包含里程 %s 的轨道区段。", track.Name, typed))
		if r.cut != nil && row.Get(key).Bad {
			r.cut.NoteBeyond(track.Track, positions[0], row.At(key))
		}
		return Place{}, 0
	}
	narrowed := narrow(row, offsetKey, section, onSection, hits)
	if len(narrowed) == 0 {
		r.Fail(row, key, rule.PlaceOffSection, text.Format("%s is %s, which is not what the section or offset beside it says. Mend one of them.",
			"里程 %s 位于 %s，与同一行的轨道区段或偏移量不符，请改正其一。", typed, describeHits(hits)))
		return Place{}, 0
	}
	if len(narrowed) > 1 && (onSection || narrowed[0].position != narrowed[len(narrowed)-1].position) {
		r.Fail(row, key, rule.Chainage, text.Format("%s may mean %s. Give the section beside it, or the offset.",
			"里程 %s 可能指 %s。请同时填写轨道区段或偏移量。", typed, describeHits(narrowed)))
		return Place{}, 0
	}
	found := narrowed[0]
	if offset := row.Get(offsetKey); offset.Given() {
		found.Offset = r.offsetOn(row, offsetKey, found.Section)
	}
	if found.Section.Unusable() {
		r.Spoil(row, key)
	}
	return found.Place, found.position
}

// takesPrefix tells the sections of one track apart where they are written with several prefixes, and no break says how those meet.
func (s *Section) takesPrefix(prefix string) bool {
	if prefix == s.chain.prefix || !s.chain.track.Has(prefix) || s.chain.projected || s.chain.track.ChangesPrefix(math.MinInt64, math.MaxInt64) {
		return true
	}
	return chainage.Akin(prefix, s.chain.prefix) || chainage.Akin(prefix, s.typed.Get("end").Post().Prefix)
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
