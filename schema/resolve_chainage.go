package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

// tolerance is how far two typed values for one distance may differ, each having been rounded.
const tolerance Cm = chainage.Tolerance

// measureSections gives every section its length, and its place on its track.
func (r *resolver) measureSections() {
	r.readTracks()
	readings := map[*Section][]sectionChain{}
	for _, s := range r.line.Sections {
		readings[s] = r.chainReadings(s)
	}
	narrowByNeighbours(r.line.Sections, readings)
	for _, s := range r.line.Sections {
		r.settleChain(s, readings[s])
	}
	for _, track := range r.chainage.All {
		r.measured[track].index()
		r.checkBreaksOnTrack(r.measured[track])
	}
	for _, s := range r.line.Sections {
		r.checkChainJoint(s)
		r.checkPrefixKept(s)
	}
}

// readTracks finds the tracks that sections lie on, with their chain breaks. A plan has done so already.
func (r *resolver) readTracks() {
	if r.cut != nil {
		r.chainage = r.cut.Chainage
	} else {
		r.chainage = chainage.NewTracks(r.Faults)
		r.chainage.Lost = r.line.incomplete[form.Sections]
		for _, s := range r.line.Sections {
			r.chainage.Enter(s.Track, s.typed).Doubtful = r.chainage.Lost
		}
		r.chainage.ReadBreaks()
	}
	for _, track := range r.chainage.All {
		r.measured[track] = &measuredTrack{Track: track}
	}
	for _, row := range r.sortedRows(form.ChainBreaks) {
		if r.keep(row) {
			r.line.ChainBreaks = append(r.line.ChainBreaks, Row{row})
		}
	}
}

func (r *resolver) trackOf(s *Section) *measuredTrack { return r.measured[r.chainage.Find(s.Track)] }

// checkBreaksOnTrack finds a break that changes no length: its chainage or its track is mistyped, and the real one is missing.
func (r *resolver) checkBreaksOnTrack(track *measuredTrack) {
	for _, b := range track.Breaks {
		inGap := track.gaps && len(track.sections) > 0 && track.sections[0].chain.low() < b.At && b.At < track.reach[len(track.reach)-1]
		if !track.Doubtful && !inGap && len(track.touching(b.At, b.At)) == 0 {
			r.Note(b.Row, "back", rule.ChainBreakOffTrack, text.Format(
				"The chain break at %s lies on no section of %s, so it changes no length. If it belongs on the line, distances over it are out by %s.",
				"%s 处的断链不在 %s 的任何轨道区段上，未计入任何长度。若该断链确在线路上，跨越它的距离都相差 %s。",
				b.Back, track.Name, apart(Cm(b.Back.Cm), Cm(b.Ahead.Cm))))
		}
	}
}

// checkPrefixKept finds a change of prefix with no chain break to say how the two chainages meet.
func (r *resolver) checkPrefixKept(s *Section) {
	if s.chain == nil || s.chain.projected {
		return
	}
	track, from, to := s.chain.track, s.typed.Get("start"), s.typed.Get("end")
	if next := s.Up; from.Post().Prefix == to.Post().Prefix && s.Track != "" && next != nil && next.chain != nil && next.Down == s &&
		next.chain.track == track && next.chain.down == s.chain.up && !next.chain.projected {
		from, to = to, next.typed.Get("start")
	}
	if a, b := from.Post().Prefix, to.Post().Prefix; a != b && a != "" && b != "" && !track.ChangesPrefix(s.chain.low(), s.chain.high()) {
		r.Note(s.typed, "end", rule.PrefixChanges, text.Format(
			"%s runs from %s to %s with no chain break, so the two prefixes are taken for one chainage. Add the break, or mend the prefix.",
			"%s 自 %s 至 %s，冠号改变却没有断链，两个冠号被当作同一里程系统。请补填断链，或改正冠号。", s.Name, from.Text, to.Text))
	}
}

// chainReadings returns each way in which a section's start and end can be read; a long chain allows several.
func (r *resolver) chainReadings(s *Section) []sectionChain {
	row, track := s.typed, r.trackOf(s)
	// One chainage alone does not say which way the track runs, so with a length it is only a remark.
	if !row.Typed("start", "end") || s.Length > 0 && row.Get("start").Given() != row.Get("end").Given() {
		r.Require(row, "length_m")
		return nil
	}
	if !r.Require(row, "start") || !r.Require(row, "end") || row.Get("length_m").Bad || row.Get("track").Bad {
		return nil
	}
	projected := flag(row, "projected")
	if projected && !r.Require(row, "length_m") {
		return nil
	}
	if track.Doubtful {
		r.Spoil(row, "start")
		return nil
	}
	var all []sectionChain
	downs, ups := r.chainage.Read(row, "start", track.Track), r.chainage.Read(row, "end", track.Track)
	for _, down := range downs {
		for _, up := range ups {
			all = append(all, sectionChain{track: track, prefix: row.Get("start").Post().Prefix, down: down, up: up, projected: projected})
		}
	}
	fitting := slices.DeleteFunc(slices.Clone(all), func(c sectionChain) bool {
		return c.length() == 0 || c.length() > form.MaxDistance || s.Length > 0 && !projected && apart(c.length(), s.Length) > tolerance
	})
	switch {
	case len(fitting) > 0 || len(all) == 0:
	case s.Length > 0 && !projected:
		f := r.Fail(row, "length_m", rule.LengthAgainstChainage, text.Format("%s is %s long, but from %s to %s is %s. Mend one of the three, or add the chain break.",
			"%s 的长度为 %s，但 %s 至 %s 为 %s。请改正其中之一，或补填断链。", s.Name, s.Length, row.Get("start").Text, row.Get("end").Text, all[0].length()))
		f.Related = []finding.Place{row.At("start"), row.At("end")}
	default:
		r.Fail(row, "end", rule.BadValue, text.Format("Start and end make %s %s long.", "按起止里程计算，%s 的长度为 %s。", s.Name, all[0].length()))
	}
	return fitting
}

func (c *sectionChain) length() Cm { return Cm(c.high() - c.low()) }

// facingEnd is the end of a neighbour that meets the given end of s.
func facingEnd(s *Section, end Direction) Direction {
	if neighbour := s.Link(end); neighbour.Link(end) == s && neighbour.Link(end.Opposite()) != s {
		return end
	}
	return end.Opposite()
}

// narrowByNeighbours drops the readings in which a section would not meet its neighbour on the same track.
func narrowByNeighbours(sections []*Section, readings map[*Section][]sectionChain) {
	open := slices.DeleteFunc(slices.Clone(sections), func(s *Section) bool { return len(readings[s]) < 2 })
	for narrowed := true; narrowed; {
		narrowed = false
		for _, s := range open {
			for _, end := range []Direction{Down, Up} {
				theirs := readings[s.Link(end)]
				meeting := slices.DeleteFunc(slices.Clone(readings[s]), func(own sectionChain) bool {
					return !slices.ContainsFunc(theirs, func(their sectionChain) bool {
						return own.track == their.track && apart(Cm(own.end(end)), Cm(their.end(facingEnd(s, end)))) <= tolerance
					})
				})
				if len(meeting) > 0 && len(meeting) < len(readings[s]) {
					readings[s], narrowed = meeting, true
				}
			}
		}
	}
}

func (r *resolver) settleChain(s *Section, readings []sectionChain) {
	track := r.trackOf(s)
	switch {
	case len(readings) == 1:
		s.chain = &readings[0]
		s.Length = cmp.Or(s.Length, s.chain.length())
		track.sections = append(track.sections, s)
	case len(readings) > 1:
		key := "end"
		if readings[0].down != readings[1].down {
			key = "start"
		}
		r.Fail(s.typed, key, rule.Chainage, text.Format(
			"A long chain repeats %s, and the neighbours of %s do not say which is meant. Give the lengths of the sections around the break, and link them.",
			"里程 %s 位于长链范围内，无法由相邻区段判断 %s 取哪一处。请为断链附近的各区段填写长度和相邻区段。", s.typed.Get(key).Text, s.Name))
	}
	track.gaps = track.gaps || s.chain == nil
	track.Doubtful = track.Doubtful || s.chain == nil && s.Unusable()
}

func (r *resolver) checkChainJoint(s *Section) {
	next := s.Up
	if s.chain == nil || s.Track == "" || next == nil || next.chain == nil || next.chain.track != s.chain.track || next.Down != s {
		return
	}
	if apart(Cm(s.chain.up), Cm(next.chain.down)) > tolerance {
		f := r.document.Findings.Add(rule.ChainageJoint, s.At("end"), s.Object(), text.Format("%s ends at %s, but its neighbour %s starts at %s. Mend one, or add the chain break.",
			"%s 的终点里程为 %s，相邻的 %s 起点里程却是 %s。请改正其一，或补填断链。", s.Name, s.Entry("end").Value, next.Name, next.Entry("start").Value))
		f.Related = []finding.Place{next.At("start")}
	}
}
