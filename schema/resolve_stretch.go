package schema

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// stretch reads a stretch and cuts it at section boundaries. The spans go up. On failure the row is spoilt.
func (r *resolver) stretch(row *form.Row) []Span {
	section := r.sections.in(row, "section")
	if r.spoilt(row, "section", "from_m", "to_m", "track", "from_chainage", "to_chainage", "length_m") {
		return nil
	}
	if row.Typed("from_chainage", "to_chainage") || section == nil && row.Typed("track") {
		return r.stretchByChainage(row, section)
	}
	if !r.Require(row, "section") {
		return nil
	}
	span := Span{Section: section, From: r.offsetOn(row, "from_m", section), To: section.Length}
	if row.Typed("to_m") {
		span.To = r.offsetOn(row, "to_m", section)
	}
	switch length := number[Cm](row, "length_m"); {
	case length == 0 || r.spoilt(row, "from_m", "to_m"):
	case row.Typed("from_m") == row.Typed("to_m"):
		r.checkStretchLength(row, span.To-span.From)
	case row.Typed("from_m"):
		span.To = span.From + length
	default:
		span.From = span.To - length
	}
	// T/CAMET 04010.3 5.3.15.2: where two down ends meet, a gradient of no length carries the vertical radius.
	carriesRadius := span.From == 0 && row.Get("vertical_radius_m").Given()
	switch {
	case r.spoilt(row, "from_m", "to_m", "length_m"):
	case span.From < 0 || span.To > section.Length:
		r.failTooLong(row, section.Name)
	case span.From >= span.To && !carriesRadius:
		r.Fail(row, Row{row}.placeKey(), rule.BadValue, text.Format("The stretch runs from %s to %s. Its start must be below its end.",
			"区间从 %s 到 %s，起点应小于终点。", span.From, span.To))
	}
	return []Span{span}
}

func (r *resolver) checkStretchLength(row *form.Row, between Cm) {
	if length := number[Cm](row, "length_m"); length > 0 && between > 0 && apart(length, between) > tolerance {
		r.Fail(row, "length_m", rule.LengthAgainstChainage, text.Format("The stretch is %s long, but its ends are %s apart. Mend one of the three, or add the chain break.",
			"区间的长度为 %s，但起止点相距 %s。请改正其中之一，或补填断链。", length, between))
	}
}

func (r *resolver) failTooLong(row *form.Row, name string) {
	r.Fail(row, "length_m", rule.PlaceOffSection, text.Format("At %s long, the stretch runs off the end of %s.",
		"按长度 %s 量取，区间超出了 %s 的范围。", number[Cm](row, "length_m"), name))
}

// stretchEnds returns the lower and the higher position of a stretch on its track.
func (r *resolver) stretchEnds(row *form.Row, section *Section, track *measuredTrack) (low, high along, ok bool) {
	length, hasFrom, hasTo := along(number[Cm](row, "length_m")), row.Typed("from_chainage", "from_m"), row.Typed("to_chainage", "to_m")
	end := func(side string) along {
		if section != nil && row.Typed(side+"_m") && !row.Typed(side+"_chainage") {
			return section.positionAt(r.offsetOn(row, side+"_m", section))
		}
		_, position := r.point(row, side+"_chainage", side+"_m", section, false)
		return position
	}
	var from, to along
	switch {
	case length == 0 || hasFrom == hasTo:
		if from = end("from"); !r.spoilt(row, "track") {
			to = end("to")
		}
	case hasFrom:
		from = end("from")
		to = from + length
	default:
		to = end("to")
		from = to - length
	}
	if r.spoilt(row, "track", "from_m", "to_m", "from_chainage", "to_chainage") {
		return 0, 0, false
	}
	if len(track.touching(from, from)) == 0 || len(track.touching(to, to)) == 0 {
		r.failTooLong(row, track.Name)
	} else {
		r.checkStretchLength(row, apart(Cm(from), Cm(to)))
	}
	return min(from, to), max(from, to), !r.spoilt(row, "length_m")
}

func (r *resolver) stretchByChainage(row *form.Row, section *Section) []Span {
	key := "from_chainage"
	if !row.Typed(key) && row.Typed("to_chainage") {
		key = "to_chainage"
	}
	track := r.trackFor(row, key, section)
	if track == nil {
		return nil
	}
	low, high, ok := r.stretchEnds(row, section, track)
	if !ok {
		return nil
	}
	touched := track.touching(low, high)
	if track.Name == "" { // sections that name no track may be those of several
		touched = slices.DeleteFunc(touched, func(s *Section) bool { return !s.takesPrefix(row.Get(key).Post().Prefix) })
	}
	var spans []Span
	for _, s := range touched {
		a, b := s.offsetAt(max(low, s.chain.low())), s.offsetAt(min(high, s.chain.high()))
		if a != b {
			spans = append(spans, Span{Section: s, From: min(a, b), To: max(a, b)})
		}
	}
	switch unmeasured := track.unmeasured(touched, low, high); {
	case unmeasured != nil:
		f := r.Fail(row, "to_chainage", rule.Chainage, text.Format("The stretch runs over %s, which has no start and end. Give it both.",
			"该区间经过 %s，而该区段没有起止里程，请补填。", unmeasured.Name))
		f.Related = []finding.Place{unmeasured.At("end")}
	case slices.ContainsFunc(touched, (*Section).Unusable):
		r.Spoil(row, key)
	case len(spans) == 0:
		r.Fail(row, "to_chainage", rule.BadValue, text.New("The stretch has no length.", "区间的长度为零。"))
	case section != nil && !slices.Contains(touched, section):
		r.Fail(row, "section", rule.PlaceOffSection, text.Format("The stretch does not touch %s.", "该区间不经过 %s。", section.Name))
	case !spans[0].Section.chain.rising():
		slices.Reverse(spans)
	}
	return spans
}
