package plan

import (
	"cmp"
	"maps"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

type counter struct {
	row *form.Row
	at  *point
}

func (p *Plan) readCounters() []counter {
	var counters []counter
	if _, allNamed := p.rowsByName(form.AxleCounters); !allNamed {
		p.Unsure = true
	}
	for _, row := range p.rows(form.AxleCounters) {
		if at := p.cutAt(row); at != nil {
			counters = append(counters, counter{row, at})
		}
	}
	return counters
}

// readTips returns a tip for each row of switches. One that cannot be placed has no point.
func (p *Plan) readTips() []*Tip {
	var tips []*Tip
	for _, row := range p.rows(form.Switches) {
		for _, key := range []string{"toe", "normal", "reverse"} {
			if row.Get(key).Given() {
				p.faults.Fail(row, key, rule.TwoLayouts, text.New(
					"A plan's switch has no toe, normal or reverse: its track and branch give them. Clear these cells.",
					"平面图中的道岔不填岔前、定位和反位区段，它们由线别和侧股线别确定。请清空这些单元格。"))
				break
			}
		}
		tip := &Tip{
			Row: row, Post: row.Get("chainage").Post(), Facing: endOf(row.Get("facing").Text), NormalToBranch: row.Get("normal_to_branch").Text == "true",
			Branch: p.byChain[p.Chainage.Named(row, "branch")], at: p.cutAt(row),
		}
		tip.BranchEnd = endOf(cmp.Or(row.Get("branch_end").Text, tip.Facing.opposite().String()))
		if tip.Branch == nil || row.Get("facing").Bad || row.Get("branch_end").Bad || row.Get("normal_to_branch").Bad || tip.at == nil {
			p.drop(tip)
		}
		p.Unsure = p.Unsure || row.FullName() == ""
		tips = append(tips, tip)
	}
	return tips
}

// drop takes a tip with an error out of the layout.
func (p *Plan) drop(tip *Tip) {
	if p.doubt(tip.Branch); tip.at != nil {
		p.doubt(tip.at.track)
	}
	tip.at = nil
}

// slice cuts a track at its points.
func (p *Plan) slice(t *Track) {
	t.points = slices.SortedFunc(maps.Values(t.byRun), func(a, b *point) int { return cmp.Compare(a.run, b.run) })
	t.points[0].joint = &joint{}
	for i, to := range t.points[1:] {
		from := t.points[i]
		s := &Section{track: t, points: [2]*point{from, to}}
		from.sides[Up], from.joint.ends = s, append(from.joint.ends, sectionEnd{s, Down})
		to.sides[Down], to.joint = s, &joint{ends: []sectionEnd{{s, Up}}}
		t.Sections = append(t.Sections, s)
		if s.length() == 0 {
			p.faults.Fail(to.row, to.key, rule.BadValue, text.Format("Scaled to the length of %s, this is the same point as %s.",
				"按 %s 的长度换算后，此处与 %s 重合。", t.Name, from.post)).Related = []finding.Place{from.row.At(from.key)}
			p.doubt(t)
		}
	}
}

func (s *Section) length() int64 {
	t := s.track
	return chainage.Scale(s.points[Up].run, t.length, t.span) - chainage.Scale(s.points[Down].run, t.length, t.span)
}

func (t *Track) endPoint(end End) *point { return t.points[int(end)*(len(t.points)-1)] }

// joinTracks joins the tracks that carry on from each other.
func (p *Plan) joinTracks() {
	for _, t := range p.Tracks {
		for _, end := range []End{Down, Up} {
			if !t.Row.Typed(end.String()) {
				continue
			}
			if t.Next[end] = p.byChain[p.Chainage.Named(t.Row, end.String())]; t.Next[end] == nil {
				p.doubt(t)
			}
		}
	}
	var unreturned []*point
	for _, t := range p.Tracks {
		for _, end := range []End{Down, Up} {
			if at := t.endPoint(end); t.Next[end] != nil && len(at.joint.ends) == 1 && !joinAt(t, end) {
				unreturned = append(unreturned, at)
			}
		}
	}
	for _, at := range unreturned {
		p.reportUnreturned(at.track, End(min(at.run, 1)))
	}
}

// joinAt finds the free end that names a track back. In a balloon loop it is the like end.
func joinAt(t *Track, end End) bool {
	own, next := t.endPoint(end), t.Next[end]
	for _, theirs := range []End{end.opposite(), end} {
		if other := next.endPoint(theirs); next.Next[theirs] == t && other != own && len(other.joint.ends) == 1 {
			own.joint.ends = append(own.joint.ends, other.joint.ends[0])
			other.joint = own.joint
			return true
		}
	}
	return false
}

func (p *Plan) reportUnreturned(t *Track, end End) {
	next := t.Next[end]
	if !t.unsure && !next.unsure {
		f := p.faults.Fail(t.Row, end.String(), rule.LinkReturned, text.Format(
			"%s names %s at its %s end, but %[2]s does not name it back. Mend one of the two. Where a switch joins them, name neither.",
			"%s 的%[3]s相邻线别是 %[2]s，但 %[2]s 没有对应地填写 %[1]s。请改正其中一处；两者经道岔相接时，两处都不填。", t.Name, next.Name, end.Text()))
		f.Related = []finding.Place{next.Row.At(end.opposite().String())}
	}
	p.doubt(t, next)
}

// joinBranches puts each tip on its joint, and then gives it the end of its branch.
func (p *Plan) joinBranches(tips []*Tip) {
	for _, tip := range tips {
		if tip.at != nil && !p.placeTip(tip) {
			p.drop(tip)
		}
	}
	for _, tip := range tips {
		if tip.at != nil && !p.holdBranch(tip) {
			tip.at.joint.tip = nil
			p.drop(tip)
		}
	}
}

func (p *Plan) placeTip(tip *Tip) bool {
	j, t := tip.at.joint, tip.at.track
	switch {
	case j.tip != nil:
		f := p.faults.Fail(tip.Row, "chainage", rule.SwitchTip, text.Format(
			"%s has its tip at the same point as %s, so there is no telling which a train meets first. Give each tip its own chainage, in a slip or a three-way switch too.",
			"%s 与 %s 的岔尖重合，无法判断列车先经过哪一组。请为每个岔尖填写各自的里程，复式交分道岔和三开道岔也是如此。", tip.Row.FullName(), j.tip.Row.FullName()))
		f.Related = []finding.Place{j.tip.Row.At("chainage")}
	case len(j.ends) == 2:
		j.tip = tip
		return true
	case !t.unsure:
		f := p.faults.Fail(tip.Row, "chainage", rule.SwitchTip, text.Format(
			"The tip of %s is at an end of %s. Its track is the one that runs through the switch, and its branch the one that ends there.",
			"%s 的岔尖位于 %s 的端点。道岔的线别应是贯通该道岔的线别，止于岔尖的线别应填在侧股线别。", tip.Row.FullName(), t.Name))
		f.Related = []finding.Place{tip.Row.At("track"), tip.at.row.At(tip.at.key)}
	}
	return false
}

func (p *Plan) holdBranch(tip *Tip) bool {
	j, held := tip.at.joint, tip.Branch.endPoint(tip.BranchEnd)
	if len(held.joint.ends) > 1 || tip.Branch.Row.Typed(tip.BranchEnd.String()) {
		p.reportTaken(tip, held.joint.tip)
		return false
	}
	// The toe is the side that a facing train comes from, which at a track's end is on the next track.
	fromOwnTrack := tip.at.sides[tip.Facing.opposite()] != nil
	own := sectionEnd{tip.at.sides[tip.Facing.opposite()], tip.Facing}
	if !fromOwnTrack {
		own = sectionEnd{tip.at.sides[tip.Facing], tip.Facing.opposite()}
	}
	if (j.ends[0] == own) != fromOwnTrack {
		slices.Reverse(j.ends)
	}
	if j.ends = append(j.ends, held.joint.ends[0]); tip.NormalToBranch {
		slices.Reverse(j.ends[1:])
	}
	held.joint = j
	tip.at.track.Tips = append(tip.at.track.Tips, tip)
	return true
}

func (p *Plan) reportTaken(tip, holder *Tip) {
	branch, end := tip.Branch, tip.BranchEnd
	other, cell := branch.Row.Get(end.String()).Text, branch.Row.At(end.String())
	if other == "" && holder != nil {
		other, cell = holder.Row.FullName(), holder.Row.At("branch")
		p.doubt(holder.at.track)
	} else if branch.Row.Get(end.String()).Bad {
		return
	}
	f := p.faults.Fail(tip.Row, "branch", rule.SwitchTip, text.Format(
		"%s holds the %s end of %s, which is already joined to %s. Check branch, facing and branch_end.",
		"%s 连接 %[3]s 的%[2]s端，而该端已与 %[4]s 相接。请核对侧股线别、对向方向和侧股连接端。", tip.Row.FullName(), end.Text(), branch.Name, other))
	f.Related = []finding.Place{tip.Row.At("facing"), cell}
	if holder == nil || branch.endPoint(end.opposite()).joint.tip != nil {
		p.doubt(nil) // another track may be the branch that was meant
	}
}

func (p *Plan) placeCounters(counters []counter) {
	for _, c := range counters {
		if first := c.at.joint.counter; first != nil {
			f := p.faults.Fail(c.row, "chainage", rule.BadValue, text.Format("%s stands at the same point as %s. Mend one, or delete it.",
				"%s 与 %s 位于同一点。请改正或删去其一。", c.row.FullName(), first.FullName()))
			f.Related = []finding.Place{first.At("chainage")}
			p.doubt(c.at.track)
			continue
		}
		c.at.joint.counter, c.at.track.Counters = c.row, append(c.at.track.Counters, c.row)
	}
}
