package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// tolerance is how far two typed values for one distance may differ, each having been rounded.
const tolerance Cm = 1

// measureSections gives every section its length, and its place on its track.
func (r *resolver) measureSections() {
	for _, s := range r.line.Sections {
		if key := form.MatchKey(s.Track); r.tracks[key] == nil {
			r.tracks[key] = &chainTrack{name: s.Track, doubtful: r.line.incomplete[form.Sections]}
		}
	}
	r.readChainBreaks()

	readings := map[*Section][]sectionChain{}
	for _, s := range r.line.Sections {
		readings[s] = r.chainReadings(s)
	}
	narrowByNeighbours(r.line.Sections, readings)
	for _, s := range r.line.Sections {
		r.settleChain(s, readings[s])
	}
	for _, track := range r.tracks {
		track.index()
	}
	for _, s := range r.line.Sections {
		r.checkChainJoint(s)
	}
}

func (r *resolver) trackOf(s *Section) *chainTrack { return r.tracks[form.MatchKey(s.Track)] }

// namedTrack returns the track that a row names, or nil after reporting that there is none.
func (r *resolver) namedTrack(row *form.Row) *chainTrack {
	if !r.require(row, "track") {
		return nil
	}
	name := row.Get("track").Text
	if track := r.tracks[form.MatchKey(name)]; track != nil {
		return track
	}
	if r.line.incomplete[form.Sections] {
		r.spoil(row, "track")
		return nil
	}
	var known []string
	for _, track := range r.tracks {
		known = append(known, track.name)
	}
	slices.Sort(known)
	r.fail(row, "track", rule.UnknownName, text.Format("No section lies on a track named %s.", "没有位于线别 %s 上的轨道区段。", name).Then(text.DidYouMean(text.Nearest(name, known))))
	return nil
}

func (r *resolver) readChainBreaks() {
	lost := r.document.Sheet(form.ChainBreaks).Damaged
	for _, row := range r.sortedRows(form.ChainBreaks) {
		track := r.namedTrack(row)
		switch {
		case track == nil:
			lost = true
		case !r.keep(row):
			track.doubtful = true
		default:
			b := chainBreak{row: row, back: number[Cm](row, "back"), ahead: number[Cm](row, "ahead")}
			at, _ := slices.BinarySearchFunc(track.breaks, b, func(a, b chainBreak) int { return cmp.Compare(a.back, b.back) })
			track.breaks = slices.Insert(track.breaks, at, b)
			r.line.ChainBreaks = append(r.line.ChainBreaks, Row{row})
		}
	}
	for _, s := range r.line.Sections {
		track := r.trackOf(s)
		for i := 1; i < len(track.breaks) && !track.doubtful; i++ {
			if before, b := track.breaks[i-1], track.breaks[i]; b.back == before.back || b.back < before.ahead {
				f := r.fail(b.row, "back", rule.Chainage, text.New("This chain break repeats another, or lies in its gap.", "该断链与另一处断链重复，或落在其短链范围内。"))
				f.Related, track.doubtful = []finding.Place{before.row.At("back")}, true
			}
		}
		track.doubtful = track.doubtful || lost
	}
}

// positionsIn returns the points that the chainage under key may mean, reporting one that means none.
func (r *resolver) positionsIn(row *form.Row, key string, track *chainTrack) []along {
	value := row.Get(key)
	positions := track.positions(Cm(value.Number))
	for _, b := range track.breaks {
		if len(positions) == 0 && b.back < Cm(value.Number) && Cm(value.Number) < b.ahead {
			f := r.fail(row, key, rule.Chainage, text.Format("%s does not exist: a short chain jumps from %s to %s.",
				"里程 %s 不存在：此处为短链，里程由 %s 跳至 %s。", value.Text, b.row.Get("back").Text, b.row.Get("ahead").Text))
			f.Related = []finding.Place{b.row.At("back")}
			return nil
		}
	}
	return positions
}

// chainReadings returns each way in which a section's start and end can be read; a long chain allows several.
func (r *resolver) chainReadings(s *Section) []sectionChain {
	row, track := s.typed, r.trackOf(s)
	// One chainage alone does not say which way the track runs, so with a length it is only a remark.
	if !typedAny(row, "start", "end") || s.Length > 0 && row.Get("start").Given() != row.Get("end").Given() {
		r.require(row, "length_m")
		return nil
	}
	if !r.require(row, "start") || !r.require(row, "end") || row.Get("length_m").Bad || row.Get("track").Bad {
		return nil
	}
	if track.doubtful {
		r.spoil(row, "start")
		return nil
	}
	var all []sectionChain
	downs, ups := r.positionsIn(row, "start", track), r.positionsIn(row, "end", track)
	for _, down := range downs {
		for _, up := range ups {
			all = append(all, sectionChain{track: track, prefix: form.ChainagePrefix(row.Get("start").Text), down: down, up: up})
		}
	}
	fitting := slices.DeleteFunc(slices.Clone(all), func(c sectionChain) bool {
		return c.length() == 0 || c.length() > form.MaxDistance || s.Length > 0 && apart(c.length(), s.Length) > tolerance
	})
	switch {
	case len(fitting) > 0 || len(all) == 0:
	case s.Length > 0:
		f := r.fail(row, "length_m", rule.LengthAgainstChainage, text.Format("%s is %s long, but from %s to %s is %s. Mend one of the three, or add the chain break.",
			"%s 的长度为 %s，但 %s 至 %s 为 %s。请改正其中之一，或补填断链。", s.Name, s.Length, row.Get("start").Text, row.Get("end").Text, all[0].length()))
		f.Related = []finding.Place{row.At("start"), row.At("end")}
	default:
		r.fail(row, "end", rule.BadValue, text.Format("Start and end make %s %s long.", "按起止里程计算，%s 的长度为 %s。", s.Name, all[0].length()))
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
		r.fail(s.typed, key, rule.Chainage, text.Format("A long chain repeats %s, and the neighbours of %s do not say which is meant. Give the lengths of the sections around the break, and link them.",
			"里程 %s 位于长链范围内，无法由相邻区段判断 %s 取哪一处。请为断链附近的各区段填写长度和相邻区段。", s.typed.Get(key).Text, s.Name))
	}
	track.doubtful = track.doubtful || s.Unusable()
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

// typedAny reports whether anything, usable or not, was typed under one of the keys.
func typedAny(row *form.Row, keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return row.Get(key).Given() || row.Get(key).Bad })
}
