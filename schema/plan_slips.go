package schema

import (
	"cmp"
	"maps"
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/plan"
)

// A track that is cut short, or a switch that is missing or turned round, still gives a layout, only not the one meant, and every route near it would be blamed.
// So the plan is read again with the likely slip put right or set aside, and the slip alone is reported.

// explainSlip returns the reading of a plan that names its slip, which is r itself where there is none to find.
// typed gives the plan as it was before it was cut.
func (r *resolver) explainSlip(typed func() *form.Document) *resolver {
	if document := r.blameTrackEnd(typed); document != nil {
		return resolveAsItIs(document)
	}
	if turned := r.turnOneSwitch(typed); turned != nil {
		return turned
	}
	loose, end, message := r.looseBranch()
	if loose == nil {
		return r
	}
	document := typed().Copy()
	document.Sheet(form.Switches).Damaged = true // it lacks the switch that holds the branch
	document.Findings.Add(rule.BranchLoose, loose.Row.At(end.ChainageKey()), loose.Row.Object(), message)
	return resolveAsItIs(document)
}

// blameTrackEnd returns the plan with an error at a track's end that several things lie beyond, or nil.
func (r *resolver) blameTrackEnd(typed func() *form.Document) *form.Document {
	for _, t := range r.cut.Tracks {
		for end, cells := range t.Beyond {
			if len(cells) < 2 {
				continue
			}
			document, key := typed().Copy(), plan.End(end).ChainageKey()
			rows := document.Sheet(form.Tracks).Rows
			row := rows[slices.IndexFunc(rows, func(row *form.Row) bool { return row.FullName() == t.Name })]
			form.NewFaults(document).Fail(row, key, rule.PlaceOffSection, text.Format(
				"%s ends at %s, but %d chainages on it lie beyond that. Mend the end, or each of them.",
				"%s 止于 %s，但该线别上有 %d 个里程在此之外。请改正该端的里程，或逐一改正这些里程。", t.Name, row.Get(key).Text, len(cells))).Related = cells
			return document
		}
	}
	return nil
}

// claim is a row of the interlocking table: a route or an overlap.
type claim struct {
	Row
	from *Signal
	Locking
}

func (r *resolver) claims() []claim {
	var claims []claim
	for _, route := range r.line.Routes {
		claims = append(claims, claim{route.Row, route.From, route.Locking})
	}
	for _, o := range r.line.Overlaps {
		claims = append(claims, claim{o.Row, o.Signal, o.Locking})
	}
	return claims
}

func (r *resolver) fits(c claim) bool {
	if c.Unusable() || c.from == nil {
		return false
	}
	_, whole := r.follow(c.from, c.Locking)
	return whole
}

// misfits counts the rows of the table that do not run through the layout: all, and those that list each switch by name.
func (r *resolver) misfits() (total int, bySwitch map[string]int) {
	bySwitch = map[string]int{}
	for _, c := range r.claims() {
		if r.fits(c) {
			continue
		}
		total++
		for _, entry := range c.Switches {
			for _, sw := range entry.Switches {
				bySwitch[sw.Name]++
			}
		}
	}
	return total, bySwitch
}

// turnOneSwitch returns the reading in which one switch is turned round, if plan and table then agree about it. Else it returns nil.
func (r *resolver) turnOneSwitch(typed func() *form.Document) *resolver {
	const mostTried = 8 // each try reads the whole plan again
	errors := r.document.Findings.Count(rule.Error)
	misfits, suspicion := r.misfits()
	var suspects []*Switch
	for _, sw := range r.line.Switches {
		if sw.Toe == nil {
			suspicion[sw.Name] += misfits + 1
		}
		if suspicion[sw.Name] > 0 || sw.Unusable() {
			suspects = append(suspects, sw)
		}
	}
	slices.SortStableFunc(suspects, func(a, b *Switch) int { return cmp.Compare(suspicion[b.Name], suspicion[a.Name]) })
	for _, key := range []string{"facing", "branch_end"} {
		for _, sw := range suspects[:min(len(suspects), mostTried)] {
			document := typed().Copy()
			row := document.Sheet(form.Switches).Rows[slices.Index(r.document.Sheet(form.Switches).Rows, sw.typed)]
			if !row.Get("facing").Given() {
				continue
			}
			was := Direction(row.Get(key).Text)
			was = cmp.Or(was, Direction(row.Get("facing").Text).Opposite())
			row.Get(key).Text = string(was.Opposite())
			turned := resolveAsItIs(document)
			left, bySwitch := turned.misfits()
			if after := document.Findings.Count(rule.Error); bySwitch[sw.Name] == 0 && after <= errors && after+left < errors+misfits && !turned.cut.Unsure {
				document.Findings.Add(rule.SwitchFacing, row.At(key), row.Object(), text.Format(
					"With %s %s, %s does not fit the tracks and routes around it; with %s it would. Check it against the signalling plan.",
					"%[3]s 的%[1]s为%[2]s时，与周围的线别和进路不符；改为%[4]s则相符。请对照信号平面图核对。",
					form.Switches.Column(key).Label(), was.Text(), sw.Name, was.Opposite().Text()))
				return turned
			}
		}
	}
	return nil
}

// openEnd is an end of a track that nothing joins.
type openEnd struct {
	track     *plan.Track
	end       plan.End
	detection *Detection
	unnamed   bool
}

// looseBranch finds a track whose switch is missing.
func (r *resolver) looseBranch() (*plan.Track, plan.End, text.Text) {
	if r.cut.Unsure || len(r.cut.Tracks) < 2 {
		return nil, 0, text.Text{}
	}
	lost, alone := slices.Sorted(maps.Keys(r.switches.unknown)), r.trackAlone()
	if len(lost) == 0 && alone == nil {
		return nil, 0, text.Text{}
	}
	ends, anyUnnamed := r.bareEnds()
	if len(lost) > 0 && anyUnnamed {
		if open, found := r.endOfLostSwitch(ends); found {
			return open.track, open.end, text.Format("No switch holds the %s end of %s, and the interlocking table lists %s, which switches lacks. Add the switch.",
				"%[2]s 的%[1]s端没有道岔连接，而联锁表中的 %[3]s 不在道岔表中。请补填该道岔。", open.end.Text(), open.track.Name, text.Names(lost))
		}
	}
	if alone == nil {
		return nil, 0, text.Text{}
	}
	end := plan.Down
	if i := slices.IndexFunc(ends, func(e openEnd) bool { return e.track == alone }); i >= 0 {
		end = ends[i].end
	}
	return alone, end, text.Format("No switch holds %s, and no track carries on from it. Add the switch that has it as its branch, or delete the track.",
		"%s 没有道岔连接，也不与其他线别相接。请补填以它为侧股的道岔，或删去该线别。", alone.Name)
}

// bareEnds returns the open ends that do not look meant: there is no signal or buffer stop before them, and no other line beyond.
func (r *resolver) bareEnds() (ends []openEnd, anyUnnamed bool) {
	guarded := map[*Detection]bool{}
	for _, s := range r.line.Signals {
		if s.Section != nil {
			guarded[s.Section.Detection] = true
		}
	}
	for _, b := range r.line.BufferStops {
		if b.Section != nil {
			guarded[b.Section.Detection] = true
		}
	}
	for i, t := range r.cut.Tracks {
		anyUnnamed = anyUnnamed || slices.ContainsFunc(t.Sections, (*plan.Section).Unnamed)
		sections := r.line.Plan.Tracks[i].Sections
		for end, last := range []int{plan.Down: 0, plan.Up: len(sections) - 1} {
			key := plan.End(end).String()
			if s := sections[last]; !s.Has(key) && !s.Has(key+"_external_id") && !guarded[s.Detection] {
				ends = append(ends, openEnd{t, plan.End(end), s.Detection, t.Sections[last].Unnamed()})
			}
		}
	}
	return ends, anyUnnamed
}

// endOfLostSwitch picks the end whose detection section most rows with an unknown switch list, or else one in a piece with no name.
func (r *resolver) endOfLostSwitch(ends []openEnd) (best openEnd, found bool) {
	listed := map[*Detection]int{}
	for _, c := range r.claims() {
		if c.typed.Get("switches").Bad {
			for _, d := range c.Sections {
				listed[d]++
			}
		}
	}
	for _, e := range ends {
		if listed[e.detection] > listed[best.detection] || !found && e.unnamed {
			best, found = e, true
		}
	}
	return best, found
}

// trackAlone returns a track that nothing joins and that is no running line of its own, or nil.
func (r *resolver) trackAlone() *plan.Track {
	if !slices.ContainsFunc(r.line.Plan.Tracks, standsApart) {
		return nil
	}
	inUse, reached := map[string]bool{}, map[string]bool{}
	for _, b := range r.line.Balises {
		if b.Section != nil {
			inUse[b.Section.Track] = true
		}
	}
	for _, c := range r.claims() {
		if c.Unusable() || c.from == nil {
			return nil // it may be the track's own
		}
		fits := r.fits(c)
		inUse[c.from.Section.Track] = inUse[c.from.Section.Track] || fits && c.typed.Sheet.Table == form.Routes
		for _, d := range c.Sections {
			track := d.Sections[0].Track
			reached[track] = reached[track] || !fits && track != c.from.Section.Track
		}
	}
	for i, t := range r.line.Plan.Tracks {
		if standsApart(t) && !inUse[t.Name] && (reached[t.Name] || len(r.line.Switches) > 0) {
			return r.cut.Tracks[i]
		}
	}
	return nil
}

// standsApart reports whether a track meets no other: at a switch, an end or a diamond.
func standsApart(t *PlanTrack) bool {
	first, last := t.Sections[0], t.Sections[len(t.Sections)-1]
	if len(t.Tips) > 0 || first.Down != nil || last.Up != nil || first.Has("down_external_id") || last.Has("up_external_id") {
		return false
	}
	return !slices.ContainsFunc(t.Sections, func(s *Section) bool {
		return slices.ContainsFunc(s.Detection.Sections, func(other *Section) bool { return other.Track != s.Track })
	})
}
