// Package plancheck measures the sections that were cut from a signalling plan
// back against the plan. The compiler and the verifier both work from those
// sections, so nothing else would show a wrong cut.
package plancheck

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// Measure checks every track of a line's plan, and then the detection sections.
func Measure(line *schema.Line) finding.List {
	track := layout.New(line)
	counted := map[layout.Heading]bool{}
	var findings finding.List
	sections := 0
	for _, planned := range line.Plan.Tracks {
		m := measureTrack(track, planned)
		findings, sections = append(findings, m.findings...), sections+len(planned.Sections)
		for _, end := range m.counted {
			counted[end] = true
		}
	}
	if len(findings) == 0 && sections != len(line.Sections) {
		report(&findings, line.Row, "", text.Format("The line has %d sections, but its tracks have %d.", "线路共有 %d 个区段，而各线别合计为 %d 个。", len(line.Sections), sections))
	}
	if len(findings) == 0 {
		findings = checkDetections(line, track, counted)
	}
	return findings
}

func report(findings *finding.List, row schema.Row, key string, message text.Text) {
	findings.Add(rule.PlanMeasured, row.At(key), row.Object(), message.Then(text.New(
		"The plan was cut wrongly. This is a fault in cbtcdata: please report it, with the line.",
		"平面图的区段划分有误。这是 cbtcdata 的缺陷，请连同线路文件一起反馈。")))
}

// measuring is one track, walked from its down end.
type measuring struct {
	scale
	layout   layout.Layout
	joints   []schema.Cm // the distance to each section's down end, and then to the track's up end
	index    map[*schema.Section]int
	counted  []layout.Heading // the ways out of a section that pass an axle counter
	findings finding.List
}

func measureTrack(l layout.Layout, track *schema.PlanTrack) *measuring {
	best := &measuring{}
	for i, s := range scalesOf(track) {
		m := &measuring{scale: s, layout: l, joints: []schema.Cm{0}, index: make(map[*schema.Section]int, len(track.Sections))}
		if m.walk() {
			m.checkCuts()
			m.checkPoints()
		}
		if i == 0 || len(m.findings) < len(best.findings) {
			best = m
		}
	}
	if best.track == nil {
		report(&best.findings, track.Row, "end", text.Format("%s has no length between its ends.", "%s 的起点和终点之间没有长度。", track.Name))
	}
	return best
}

// walk reports whether the sections follow one another, and add up to the track.
func (m *measuring) walk() bool {
	track := m.track
	for i, s := range track.Sections {
		if i > 0 && !leadsTo(m.layout.Heading(track.Sections[i-1], true), m.layout.Heading(s, true)) {
			report(&m.findings, track.Row, "name", text.Format("On %s, %s does not lead to %s.", "%s 上的 %s 与 %s 不相连。", track.Name, track.Sections[i-1].Name, s.Name))
			return false
		}
		m.index[s], m.joints = i, append(m.joints, m.joints[i]+s.Length)
	}
	if total := m.joints[len(m.joints)-1]; total != m.length() {
		report(&m.findings, track.Row, "end", text.Format("The sections of %s add up to %s, but the plan gives %s.",
			"%s 的各区段合计 %s，而按平面图应为 %s。", track.Name, total, m.length()))
		return false
	}
	m.checkEnd("down", m.leaving(0)[0], track.Down)
	m.checkEnd("up", m.leaving(len(track.Sections))[0], track.Up)
	return true
}

func leadsTo(from, to layout.Heading) bool {
	return to.OnTrack() && (from.Ahead().Next == to || from.Ahead().Reverse == to)
}

// endOf is the way into a track at one of its ends.
func (m *measuring) endOf(track *schema.PlanTrack, end schema.Direction) layout.Heading {
	switch {
	case len(track.Sections) == 0:
		return layout.Heading{}
	case end == schema.Down:
		return m.layout.Heading(track.Sections[0], true)
	}
	return m.layout.Heading(track.Sections[len(track.Sections)-1], false)
}

// checkEnd wants an end to lead into the track that the plan names. With none, it may only be the leg of a switch.
func (m *measuring) checkEnd(key string, out layout.Heading, next *schema.PlanTrack) {
	right := !out.Ahead().Next.OnTrack() || out.Ahead().Trailing != nil
	if next != nil {
		right = leadsTo(out, m.endOf(next, schema.Down)) || leadsTo(out, m.endOf(next, schema.Up))
	}
	if !right {
		report(&m.findings, m.track.Row, key, text.Format("%s does not carry on as the plan says beyond %s.", "%s 在 %s 之后的连接与平面图不符。", m.track.Name, out.Name))
	}
}

// leaving returns the ways out of this track's sections at a joint: two, or one at an end.
func (m *measuring) leaving(joint int) (ways []layout.Heading) {
	if joint > 0 {
		ways = append(ways, m.layout.Heading(m.track.Sections[joint-1], true))
	}
	if joint < len(m.track.Sections) {
		ways = append(ways, m.layout.Heading(m.track.Sections[joint], false))
	}
	return ways
}

// jointsAt returns the joints that a chainage may name.
func (m *measuring) jointsAt(c schema.Chainage) (joints []int) {
	for _, distance := range m.distances(c) {
		if joint, found := slices.BinarySearch(m.joints, distance); found {
			joints = append(joints, joint)
		}
	}
	return joints
}

// checkCuts wants a joint at each tip and counter, and nowhere else.
func (m *measuring) checkCuts() {
	explained := make([]bool, len(m.joints))
	for _, tip := range m.track.Tips {
		joints := m.jointsAt(tip.Chainage)
		if i := slices.IndexFunc(joints, func(joint int) bool { return m.holds(joint, tip) }); i >= 0 {
			explained[joints[i]] = true
		} else {
			report(&m.findings, tip.Switch.Row, "chainage", text.Format("The sections do not have %s at %s, facing %s, with %s as its branch.",
				"各区段中，%s 的岔尖不在 %s，或其对向方向不是%s、侧股不是 %s。", tip.Switch.Name, tip.Chainage.String(), tip.Facing.Text(), tip.Branch.Name))
		}
	}
	for _, counter := range m.track.Counters {
		joints := m.jointsAt(counter.Chainage)
		if len(joints) == 0 {
			report(&m.findings, counter.Row, "chainage", text.Format("No section ends at %s (%s).", "没有区段在 %s（%s）处分界。", counter.Name, counter.Chainage.String()))
			continue
		}
		joint := joints[max(0, slices.IndexFunc(joints, func(joint int) bool { return !explained[joint] }))]
		explained[joint], m.counted = true, append(m.counted, m.leaving(joint)...)
	}
	if i := slices.Index(explained[1:len(explained)-1], false); i >= 0 && len(m.findings) == 0 {
		report(&m.findings, m.track.Row, "name", text.Format("%s ends where the plan has no tip and no counter.", "%s 的分界处在平面图上既无岔尖也无计轴点。", m.track.Sections[i].Name))
	}
}

// holds reports whether a joint is a switch's tip, with the toe and both legs where the plan has them.
func (m *measuring) holds(joint int, tip schema.PlanTip) bool {
	toe := m.leaving(joint)[0]
	if facingUp := tip.Facing == schema.Up; toe.Upward != facingUp {
		toe = toe.Ahead().Next.Turned() // this way out is the leg's; the toe may be on the track that carries on
	}
	if !toe.OnTrack() || toe.Ahead().Facing != tip.Switch {
		return false
	}
	position := schema.Reverse
	if tip.NormalToBranch {
		position = schema.Normal
	}
	return toe.Beyond(position) == m.endOf(tip.Branch, tip.BranchEnd)
}

func (m *measuring) checkPoints() {
	for _, point := range m.track.Points {
		if !slices.ContainsFunc(m.distances(point.Chainage), func(distance schema.Cm) bool { return m.isAt(point.Place, distance) }) {
			report(&m.findings, point.Row, "chainage", text.Format("Measured along %s, %s is not at %s.", "沿 %s 量取，%s 不在 %s。",
				m.track.Name, layout.PlaceText(point.Place), point.Chainage.String()))
		}
	}
	for _, mark := range m.track.Marks {
		if !slices.ContainsFunc(m.distances(mark.Chainage), func(distance schema.Cm) bool { return m.isIn(mark.Detection, distance) }) {
			report(&m.findings, mark.Row, "chainage", text.Format("Measured along %s, %s does not lie in %s.", "沿 %s 量取，%s 不在 %s 内。",
				m.track.Name, mark.Chainage.String(), mark.Detection.Name))
		}
	}
}

// isAt allows for a point on a joint being given in the section across it, which may be another track's.
func (m *measuring) isAt(place schema.Place, distance schema.Cm) bool {
	if i, onTrack := m.index[place.Section]; onTrack && m.joints[i]+place.Offset == distance {
		return true
	}
	joint, atJoint := slices.BinarySearch(m.joints, distance)
	return atJoint && slices.ContainsFunc(m.leaving(joint), func(out layout.Heading) bool {
		return place.Offset == 0 && leadsTo(out, m.layout.Heading(place.Section, true)) ||
			place.Offset == place.Section.Length && leadsTo(out, m.layout.Heading(place.Section, false))
	})
}

func (m *measuring) isIn(detection *schema.Detection, distance schema.Cm) bool {
	joint, atJoint := slices.BinarySearch(m.joints, distance)
	if !atJoint {
		return m.track.Sections[joint-1].Detection == detection
	}
	return slices.ContainsFunc(m.leaving(joint), func(h layout.Heading) bool { return h.Detection == detection })
}
