package track

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

var ends = [...]schema.Direction{schema.Up, schema.Down}

type builder struct {
	*Graph
	findings finding.List
	namedBy  map[*schema.Section][]Heading // the section ends whose link names each section
}

// Build joins a line's sections, and reports the links and switches that do not fit together.
// One slip breaks several links, so a section that is already in doubt is not reported again.
func Build(line *schema.Line) (*Graph, finding.List) {
	b := builder{
		Graph: &Graph{
			steps:    make(map[Heading][]Step, 2*len(line.Sections)),
			legs:     make(map[*schema.Switch][]Step, len(line.Switches)),
			crossing: map[*schema.Section][]*schema.Section{},
			doubtful: map[*schema.Section]bool{},
		},
		namedBy: make(map[*schema.Section][]Heading, len(line.Sections)),
	}
	for _, s := range line.Sections {
		if s.Unusable() {
			b.doubt(s)
		}
		for _, end := range ends {
			if neighbour := s.Link(end); neighbour != nil {
				b.namedBy[neighbour] = append(b.namedBy[neighbour], Heading{s, end})
			}
		}
	}
	for _, sw := range line.Switches {
		if sw.Unusable() {
			b.doubt(sw.Toe, sw.Normal, sw.Reverse)
			b.findings.Skip(rule.SwitchLegs, sw.At(""), sw.Object())
		} else if !b.joinSwitch(sw) {
			b.doubt(sw.Toe, sw.Normal, sw.Reverse)
		}
	}
	var unreturned []Heading
	for _, s := range line.Sections {
		for _, end := range ends {
			if from := (Heading{s, end}); s.Link(end) != nil && b.steps[from] == nil && !b.joinPlain(from) {
				unreturned = append(unreturned, from)
			}
		}
	}
	b.reportLinks(unreturned, line.Incomplete("sections") || line.Incomplete("switches"))
	b.findDiamonds(line)
	return b.Graph, b.findings
}

// freeEnd returns the end of s that names other and is not yet joined, trying the preferred one first.
func (b *builder) freeEnd(s, other *schema.Section, preferred schema.Direction) (Heading, bool) {
	for _, end := range []schema.Direction{preferred, preferred.Opposite()} {
		if h := (Heading{s, end}); s.Link(end) == other && b.steps[h] == nil {
			return h, true
		}
	}
	return Heading{}, false
}

func (b *builder) joinPlain(from Heading) bool {
	back, returned := b.freeEnd(from.Section.Link(from.Direction), from.Section, from.Direction.Opposite())
	if !returned || back.Section == from.Section {
		return false
	}
	b.steps[from], b.steps[back] = []Step{{To: back.Reversed()}}, []Step{{To: from.Reversed()}}
	return true
}

func (b *builder) joinSwitch(sw *schema.Switch) bool {
	reverse, reverseJoined := b.freeEnd(sw.Reverse, sw.Toe, schema.Down)
	toe, toeJoined := b.freeEnd(sw.Toe, sw.Normal, reverse.Direction.Opposite())
	normal, normalJoined := b.freeEnd(sw.Normal, sw.Toe, toe.Direction.Opposite())
	if sw.Toe == sw.Normal || sw.Toe == sw.Reverse || sw.Normal == sw.Reverse || !toeJoined || !normalJoined || !reverseJoined {
		b.reportSwitch(sw)
		return false
	}
	b.steps[toe] = []Step{
		{To: normal.Reversed(), Switch: sw, Position: schema.Normal, Facing: true},
		{To: reverse.Reversed(), Switch: sw, Position: schema.Reverse, Facing: true},
	}
	b.legs[sw] = b.steps[toe]
	b.steps[normal] = []Step{{To: toe.Reversed(), Switch: sw, Position: schema.Normal}}
	b.steps[reverse] = []Step{{To: toe.Reversed(), Switch: sw, Position: schema.Reverse}}
	return true
}

func names(s, other *schema.Section) bool { return s.Up == other || s.Down == other }

// strangers returns the section ends that name s without being named back or joined by a switch.
func (b *builder) strangers(s *schema.Section) []Heading {
	return slices.DeleteFunc(slices.Clone(b.namedBy[s]), func(h Heading) bool { return names(s, h.Section) || b.steps[h] != nil })
}

func linkCell(h Heading) finding.Place { return h.Section.At(string(h.Direction)) }

func (b *builder) reportSwitch(sw *schema.Switch) {
	if b.doubtful[sw.Toe] || b.doubtful[sw.Normal] || b.doubtful[sw.Reverse] {
		b.findings.Skip(rule.SwitchLegs, sw.At(""), sw.Object())
		return
	}
	where, message := b.diagnoseSwitch(sw)
	f := b.findings.Add(rule.SwitchLegs, where, sw.Object(), message)
	for _, at := range []finding.Place{sw.At("toe"), sw.Toe.At("name"), sw.Normal.At("name"), sw.Reverse.At("name")} {
		if at != where {
			f.Related = append(f.Related, at)
		}
	}
	for _, s := range []*schema.Section{sw.Toe, sw.Normal, sw.Reverse} {
		for _, stranger := range b.strangers(s) {
			b.doubt(stranger.Section)
		}
	}
}

// diagnoseSwitch picks the one cell whose change would best mend a switch that does not fit its sections.
func (b *builder) diagnoseSwitch(sw *schema.Switch) (finding.Place, text.Text) {
	toe, normal, reverse := sw.Toe, sw.Normal, sw.Reverse
	for _, end := range ends {
		if shared := normal.Link(end); shared != nil && shared != toe && normal != reverse && names(reverse, shared) && names(shared, normal) && !names(reverse, toe) {
			return sw.At("toe"), text.Format("The legs of %s meet at %s, not at %s. Write %[2]s.",
				"%s 的定位和反位区段汇于 %s，而不是 %s，岔前区段应为 %[2]s。", sw.Name, shared.Name, toe.Name)
		}
	}
	if names(toe, reverse) && !names(toe, normal) && names(normal, toe) && normal != reverse {
		return sw.At("normal"), text.Format(
			"The toe %s names %s, which %s has as its reverse leg; a toe names its normal leg. Swap normal and reverse, or make %[1]s name %[4]s.",
			"岔前区段 %s 的相邻区段填的是 %s，而它是 %s 的反位区段；岔前区段应填定位区段。请对调定位和反位区段，或把 %[1]s 的相邻区段改为 %[4]s。",
			toe.Name, reverse.Name, sw.Name, normal.Name)
	}
	key, leg := "reverse", reverse
	if !names(toe, normal) || !names(normal, toe) {
		key, leg = "normal", normal
	}
	switch {
	case leg == toe || normal == reverse:
		return sw.At(key), text.Format("The toe and the two legs of %s must be three different sections.",
			"%s 的岔前、定位、反位区段应是三个不同的区段。", sw.Name)
	case !names(leg, toe) && (key == "normal" && !names(toe, leg) || key == "reverse" && len(b.strangers(toe)) > 0):
		return sw.At(key), text.Format("%s is not joined to %s, the toe of %s.",
			"%s 与 %[3]s 的岔前区段 %[2]s 不相连。", leg.Name, toe.Name, sw.Name).Then(b.otherLeg(sw, key))
	case !names(leg, toe):
		return linkCell(b.looseEnd(leg)), text.Format("%s is a leg of %s, so it must name the toe %s at one end.",
			"%s 是 %s 的岔后区段，其一端的相邻区段应填岔前区段 %s。", leg.Name, sw.Name, toe.Name)
	case !names(toe, normal):
		return linkCell(b.looseEnd(toe)), text.Format("%s is the toe of %s, so it must name the normal leg %s at one end.",
			"%s 是 %s 的岔前区段，其一端的相邻区段应填定位区段 %s。", toe.Name, sw.Name, normal.Name)
	}
	return sw.At("toe"), text.Format("The tip of %s is at the same point as another switch's. "+
		"Delete a repeated row, or put a section between the two tips, and take its length from a neighbour so that no distance grows.",
		"%s 的岔尖与另一组道岔的岔尖重合。请删去重复的行；或在两个岔尖之间设一个区段，其长度从相邻区段中扣除，以免距离变长。", sw.Name)
}

func (b *builder) otherLeg(sw *schema.Switch, key string) text.Text {
	for _, stranger := range b.strangers(sw.Toe) {
		if key == "reverse" && stranger.Section != sw.Normal {
			return text.DidYouMean(stranger.Section.Name)
		}
	}
	return text.Text{}
}

// looseEnd is the end of a section that is more likely mistyped: one whose link is not returned, or else a blank one.
func (b *builder) looseEnd(s *schema.Section) Heading {
	loose := Heading{s, schema.Up}
	for _, end := range ends {
		switch h, neighbour := (Heading{s, end}), s.Link(end); {
		case neighbour == nil:
			loose = h
		case !names(neighbour, s) && b.steps[h] == nil || neighbour == s:
			return h
		}
	}
	if s.Up != nil && s.Up == s.Down && b.steps[loose] != nil {
		return loose.Reversed()
	}
	return loose
}

func (b *builder) reportLinks(unreturned []Heading, rowsLost bool) {
	// A section that both names a stranger and is named by one holds the slip itself, so it goes first.
	slices.SortStableFunc(unreturned, func(p, q Heading) int { return len(b.strangers(q.Section)) - len(b.strangers(p.Section)) })
	for _, from := range unreturned {
		s, named := from.Section, from.Section.Link(from.Direction)
		if rowsLost || b.doubtful[s] || b.doubtful[named] {
			b.findings.Skip(rule.LinkReturned, linkCell(from), s.Object())
		} else {
			b.reportLink(from)
		}
		b.doubt(s, named)
	}
}

func (b *builder) reportLink(from Heading) {
	s, named := from.Section, from.Section.Link(from.Direction)
	where, other := linkCell(from), linkCell(Heading{named, from.Direction.Opposite()})
	message := text.Format("%s names %s at its %s end, but %[2]s does not name it back.",
		"%s 的%[3]s相邻区段是 %[2]s，但 %[2]s 没有对应地填写 %[1]s。", s.Name, named.Name, from.Direction.Text())
	advice := text.New("Mend one of the links, or add the switch that has this section as its reverse leg.", "请改正其中一处，或补填以该区段为反位区段的道岔。")
	if strangers := b.strangers(s); len(strangers) > 0 {
		other, advice = linkCell(strangers[0]), text.DidYouMean(strangers[0].Section.Name)
	} else if named.Link(from.Direction.Opposite()) == nil {
		where, other = other, where
		advice = offerJoint(s, named)
	}
	b.findings.Add(rule.LinkReturned, where, s.Object(), message.Then(advice)).Related = []finding.Place{other}
}

// offerJoint advises on a link that is blank on one side. Within one detection section no table would show a wrong joint.
func offerJoint(s, named *schema.Section) text.Text {
	advice := text.Format("Write %s here, or clear the other link if the track ends there.", "此处应填 %s；若线路止于该处，请清除另一侧的相邻区段。", s.Name)
	if s.Detection == nil || s.Detection != named.Detection {
		return advice
	}
	return advice.Then(text.Format("If it does end, joining the two lengthens an authority by up to %s.",
		"若确实止于该处，把两者相连会使移动授权最多延长 %s。", totalLength(s.Detection)))
}

func totalLength(d *schema.Detection) (total schema.Cm) {
	for _, s := range d.Sections {
		total += s.Length
	}
	return total
}
