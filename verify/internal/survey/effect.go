package survey

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// Telegram is a red or proceed telegram, with the authority that it gives.
type Telegram struct {
	State     schema.State
	Primary   *schema.Balise // which its distances are measured from
	Authority *layout.Authority
}

// field is the distance that is wrong.
type field uint8

const (
	distance      field = iota // D_DIS
	bothDistances              // D_DIS, and D_DIS_OVERLAP where there is an overlap
	overlapStart               // D_DIS_OVERLAP alone
	fromInfill                 // neither, but the train adds the way from the infill balise to the primary
)

// limit is a point that a telegram's distance moves with.
type limit struct {
	*Telegram
	field   field
	heading layout.Heading
}

// telegramIndex finds the telegrams that depend on a part of the track.
type telegramIndex struct {
	sentBy       map[*schema.Balise][]*Telegram
	measuredFrom map[*schema.Balise][]*Telegram
	through      map[*schema.Section][]*Telegram
	limits       map[schema.Place][]limit
}

func indexTelegrams(all []Telegram) *telegramIndex {
	x := &telegramIndex{
		sentBy: map[*schema.Balise][]*Telegram{}, measuredFrom: map[*schema.Balise][]*Telegram{},
		through: map[*schema.Section][]*Telegram{}, limits: map[schema.Place][]limit{},
	}
	for i := range all {
		t := &all[i]
		x.sentBy[t.State.Balise] = append(x.sentBy[t.State.Balise], t)
		x.measuredFrom[t.Primary] = append(x.measuredFrom[t.Primary], t)
		for _, step := range t.Authority.Steps {
			x.through[step.Section] = append(x.through[step.Section], t)
		}
		x.addLimits(t)
	}
	return x
}

// stepAt is the section in which the authority reaches a distance.
func (t *Telegram) stepAt(d schema.Cm) layout.Step {
	return t.Authority.Steps[slices.IndexFunc(t.Authority.Steps, func(s layout.Step) bool { return d <= s.Exit() })]
}

func (x *telegramIndex) addLimits(t *Telegram) {
	add := func(d schema.Cm, f field) {
		at := positionOf(t.stepAt(d).Heading, t.stepAt(d).OffsetAt(d))
		x.limits[at.point()] = append(x.limits[at.point()], limit{t, f, at.Heading})
	}
	a := t.Authority
	last := t.stepAt(a.End)
	atStop := slices.ContainsFunc(last.BufferStops, func(stop *schema.BufferStop) bool { return last.DistanceTo(stop.Offset) == a.End })
	// An overlap of a stated length ends that far from its start, wherever that is.
	if a.HasOverlap && t.State.Overlap.Length > 0 && !atStop {
		add(a.OverlapStart, bothDistances)
		return
	}
	add(a.End, distance)
	if a.HasOverlap && a.OverlapStart < a.End {
		add(a.OverlapStart, overlapStart)
	}
}

// wrong is telegrams whose distance is too long by the same excess, or too short where that is below 0.
type wrong struct {
	field     field
	excess    schema.Cm
	atMost    bool
	telegrams []*Telegram
}

// effect is what a fault does to the telegrams.
type effect struct {
	wrongs []wrong
	remark text.Text
}

func (e *effect) add(t *Telegram, f field, excess schema.Cm, atMost bool) {
	i := slices.IndexFunc(e.wrongs, func(w wrong) bool { return w.field == f && w.excess == excess && w.atMost == atMost })
	if i < 0 {
		i, e.wrongs = len(e.wrongs), append(e.wrongs, wrong{field: f, excess: excess, atMost: atMost})
	}
	if !slices.Contains(e.wrongs[i].telegrams, t) {
		e.wrongs[i].telegrams = append(e.wrongs[i].telegrams, t)
	}
}

func (e *effect) dangerous() bool {
	return slices.ContainsFunc(e.wrongs, func(w wrong) bool { return w.excess > 0 })
}

// ofMoving is the effect of a place that lies further up than the line has it.
func (s *Site) ofMoving(p *place, shift schema.Cm) effect {
	switch p.kind {
	case balise:
		return s.ofMovingBalise(p, shift)
	case signal:
		return s.ofMovingSignal(p, shift)
	}
	var e effect
	for _, l := range s.telegrams().limits[p.at.point()] {
		nearer := -shift * sense(l.heading, p.at.Heading)
		e.add(l.Telegram, l.field, nearer, nearer < 0 && p.kind == bufferStop)
	}
	s.addOverruns(&e, p, shift)
	if len(e.wrongs) == 0 {
		e.remark = text.New("No telegram's distance ends there, but the map holds its place.", "没有报文的距离以该处为终点，但电子地图中有它的位置。")
	}
	return e
}

// addOverruns adds the authorities that end short of where the line has a place, but beyond where it is.
func (s *Site) addOverruns(e *effect, p *place, shift schema.Cm) {
	h := p.at.Heading
	if shift < 0 {
		h = h.Turned()
	}
	var follow func(step layout.Step)
	entered := map[layout.Heading]bool{}
	follow = func(step layout.Step) {
		entered[step.Heading] = true
		for _, t := range s.telegrams().through[step.Section] {
			last := t.stepAt(t.Authority.End)
			if last.Heading != step.Turned() {
				continue
			}
			d := step.DistanceTo(last.OffsetAt(t.Authority.End))
			if atEnd := d == 0 && t.State.Overlap != nil && t.State.Overlap.Length > 0 && p.kind != bufferStop; (d > 0 || atEnd) && d < abs(shift) {
				e.add(t, distance, abs(shift)-d, false)
			}
		}
		for _, next := range [...]layout.Heading{step.Ahead().Next, step.Ahead().Reverse} {
			if next.OnTrack() && !entered[next] && step.Exit() < abs(shift) {
				follow(layout.Step{Heading: next, Entry: step.Exit()})
			}
		}
	}
	follow(layout.Step{Heading: h, Entry: -h.Along(p.at.offset)})
}

func (s *Site) ofMovingBalise(p *place, shift schema.Cm) (e effect) {
	x := s.telegrams()
	for _, t := range x.measuredFrom[p.balise] {
		first := t.Authority.Steps[0]
		e.add(t, bothDistances, shift*sense(positionOf(first.Heading, first.OffsetAt(0)).Heading, p.at.Heading), false)
	}
	if sent := x.sentBy[p.balise]; p.balise.Kind == schema.Infill && len(sent) > 0 {
		primary := sent[0].Primary
		if w, found := wayBetween(p.at, positionOf(s.layout.Heading(primary.Section, true), primary.Offset)); found {
			for _, t := range sent {
				e.add(t, fromInfill, -shift*w.fromSense, false)
			}
		}
	}
	if len(e.wrongs) == 0 {
		e.remark = text.Format("Its telegram holds no distance, but the map holds its place: a train running %s is further on than it believes.",
			"其报文不含距离，但电子地图中有它的位置：%s列车的实际位置将超前于其定位。", directionOf(shift).Text())
	}
	return e
}

func directionOf(shift schema.Cm) schema.Direction {
	if shift > 0 {
		return schema.Up
	}
	return schema.Down
}

// ofMovingSignal knows that routes start at a counter, so the signal's own place matters only if it is on the other side of one.
func (s *Site) ofMovingSignal(p *place, shift schema.Cm) (e effect) {
	x, forward := p.signal, shift
	if x.Direction == schema.Down {
		forward = -shift
	}
	forward += x.MastBeyond
	atCounter := func(h layout.Heading) bool { return h.LeavesDetection("") }
	start, ahead := s.runUntil(s.layout.HeadingOf(x), x.Offset, atCounter)
	inRear, behind := s.runUntil(s.layout.HeadingOf(x).Turned(), x.Offset, atCounter)
	own, other := s.counters[start.point()], s.counters[inRear.point()]
	e.remark = text.New("No telegram holds a signal's place, but the map does.", "报文不含信号机的位置，但电子地图中有。")
	switch {
	case own == nil || other == nil:
	case -forward > behind:
		for _, l := range s.telegrams().limits[start.point()] {
			if l.heading == start.Heading {
				e.add(l.Telegram, l.field, ahead+behind, false)
			}
		}
		e.remark = text.Format("It then stands before the counter %s, so its routes start there and not at %s.",
			"此时它位于计轴点 %s 之前，其进路应从该处而非 %s 开始。", other.name, own.name)
	case forward > ahead && !x.InsideRoute:
		e.remark = e.remark.Then(text.Format("It then stands past the counter %s, where its routes start, unless that has moved too.",
			"此时它已越过作为进路起点的计轴点 %s，除非该计轴点也有偏移。", own.name))
	default:
		e.remark = e.remark.Then(text.Format("Distances run to the counter %s, which may have moved with it.",
			"报文距离量至计轴点 %s，该计轴点可能随之偏移。", own.name))
	}
	return e
}

// ofStretches is the effect of track that is longer than the line has it.
func (s *Site) ofStretches(stretches []stretch) (e effect) {
	for _, st := range stretches {
		covered := map[*Telegram]schema.Cm{}
		var touched []*Telegram
		var whole schema.Cm
		for _, part := range st.spans {
			whole += part.To - part.From
			for _, t := range s.telegrams().through[part.Section] {
				if shared := t.shares(part); shared > 0 {
					if covered[t] == 0 {
						touched = append(touched, t)
					}
					covered[t] += shared
				}
			}
		}
		for _, t := range touched {
			e.add(t, distance, -st.growth, covered[t] < whole)
		}
	}
	if len(e.wrongs) == 0 {
		e.remark = text.New("No telegram's distance is shown to be wrong.", "未发现报文距离因此出错。")
	}
	return e
}

// shares is how much of a span the authority runs over.
func (t *Telegram) shares(part span) (length schema.Cm) {
	for _, step := range t.Authority.Steps {
		if own, covered := spanOf(step, t.Authority.End); covered && own.Section == part.Section {
			length += max(min(own.To, part.To)-max(own.From, part.From), 0)
		}
	}
	return length
}

// describe names the wrong telegrams, the dangerous ones first.
func (s *Site) describe(e effect) (message text.Text) {
	slices.SortStableFunc(e.wrongs, func(a, b wrong) int { return cmp.Or(cmp.Compare(b.excess, a.excess), cmp.Compare(a.field, b.field)) })
	for _, w := range e.wrongs {
		what := [...]text.Text{
			distance:      text.New("D_DIS", "D_DIS "),
			bothDistances: text.New("D_DIS, with any D_DIS_OVERLAP,", "D_DIS（连同 D_DIS_OVERLAP）"),
			overlapStart:  text.New("D_DIS_OVERLAP", "D_DIS_OVERLAP "),
			fromInfill:    text.New("The authority that a train works out", "列车推算的移动授权"),
		}[w.field]
		by := text.Same(abs(w.excess).String())
		if w.atMost {
			by = text.Format("up to %s", "至多 %s", by)
		}
		en, zh := "%s is then too short by %s, on the safe side, in %s.", "%s因此偏短 %s，导向安全侧，涉及：%s。"
		if w.excess > 0 {
			en, zh = "%s is then too long by %s, on the dangerous side, in %s.", "%s因此偏长 %s，导向危险侧，涉及：%s。"
		}
		message = message.Then(text.Format(en, zh, what, by, s.list(w.telegrams)))
	}
	return message.Then(e.remark)
}

// list names telegrams by their states while those are few, and else counts them for each balise.
func (s *Site) list(telegrams []*Telegram) text.Text {
	var balises []*schema.Balise
	of := map[*schema.Balise][]text.Text{}
	for _, t := range telegrams {
		b := t.State.Balise
		if of[b] == nil {
			balises = append(balises, b)
		}
		of[b] = append(of[b], t.State.Text())
	}
	slices.SortFunc(balises, func(a, b *schema.Balise) int { return cmp.Compare(a.Name, b.Name) })
	var phrases []text.Text
	for _, b := range balises {
		switch own, all := len(of[b]), len(s.telegrams().sentBy[b]); {
		case own == all && all > 1:
			phrases = append(phrases, text.Format("all %d red and proceed telegrams of %s", "%[2]s 的全部 %[1]d 条红灯及允许报文", all, b.Name))
		case own == 1 || len(telegrams) <= mostNamed:
			phrases = append(phrases, of[b]...)
		default:
			phrases = append(phrases, text.Format("%s and %d more of %s", "%[1]s 及 %[3]s 的另外 %[2]d 条", of[b][0], own-1, b.Name))
		}
	}
	return text.Clauses(phrases)
}
