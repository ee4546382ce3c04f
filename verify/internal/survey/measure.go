package survey

import (
	"maps"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	table "cbtcdata/internal/survey"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// maxSuggestions bounds the search for near names, which reads every name each time.
const maxSuggestions = 100

// measurement is one surveyed value, beside the line's.
type measurement struct {
	place *place
	from  *place // nil for a chainage
	way          // from there; of a chainage, only toSense is set
	where finding.Place
	typed string // the chainage

	measured schema.Cm // for a chainage, how far up from the design it lies
	expected schema.Cm // the way's length, and what the causes found so far add to it
}

// miss is by how much the measurement exceeds what is expected, once that has grown by some more.
func (m *measurement) miss(growth schema.Cm) schema.Cm {
	if m.from == nil {
		return m.measured - m.expected - growth
	}
	return m.measured - abs(m.expected+growth)
}

func (m *measurement) fits(growth schema.Cm) bool { return abs(m.miss(growth)) <= m.place.tolerance }

// Verdict is what a survey says of a line.
type Verdict struct {
	Findings         finding.List
	Surveyed, Places int
	Summary          text.Text // of those two counts
}

// judging is the work on one survey.
type judging struct {
	*Site
	findings     finding.List
	measurements []*measurement
	surveyed     map[*place]bool
	unknown      map[string]int // a name that is not there, and the index of its finding
}

// Judge holds the rows against the line.
func (s *Site) Judge(rows []table.Row) Verdict {
	j := &judging{Site: s, surveyed: map[*place]bool{}, unknown: map[string]int{}}
	for _, row := range rows {
		p := j.resolve(row.Area, row.Name)
		if p != nil && row.Chainage.Text != "" {
			j.byChainage(p, row.Chainage)
		}
		if p != nil && row.From.Text != "" {
			j.byDistance(p, row)
		}
	}
	for _, c := range findCauses(j.measurements) {
		j.report(c)
	}
	return j.verdict()
}

func (j *judging) resolve(area string, name table.Cell) *place {
	found := j.find(area, name.Text)
	if len(found) == 1 {
		return found[0]
	}
	if i, reported := j.unknown[name.Text]; reported {
		j.findings[i].Related = append(j.findings[i].Related, name.At)
		return nil
	}
	j.unknown[name.Text] = len(j.findings)
	var meanings []string
	for _, p := range found {
		meanings = append(meanings, j.spelling(p))
	}
	message := text.Format("%s may mean %s. Write one of these.", "%s 可能指 %s，请写明其中之一。", name.Text, text.Abridged(meanings, mostNamed))
	if len(found) == 0 {
		message = text.Format("The line has no balise, signal, counter, switch or buffer stop named %s.",
			"线路数据中没有名为 %s 的应答器、信号机、计轴点、道岔或车挡。", name.Text).Then(j.suggestion(name.Text))
	}
	j.findings.Add(rule.SurveyName, name.At, finding.Object{}, message)
	return nil
}

func (j *judging) suggestion(name string) text.Text {
	if len(j.unknown) > maxSuggestions {
		return text.Text{}
	}
	if a, b, _ := strings.Cut(name, "/"); j.hasSection(a) && j.hasSection(b) {
		return text.New("No detection boundary lies between those sections: if a counter stands there, check their detection sections.",
			"这两个区段之间没有计轴分界；若现场确有计轴点，请核对它们所属的计轴区段。")
	}
	known := slices.Concat(slices.Sorted(maps.Keys(j.bareNames)), slices.Sorted(maps.Keys(j.names)))
	// Of names that are as near, one that starts alike is likelier.
	alike := slices.DeleteFunc(slices.Clone(known), func(k string) bool { return !strings.HasPrefix(k, name[:1]) })
	if nearest := text.Nearest(name, append(alike, known...)); nearest != "" || len(j.line.AxleCounters) > 0 {
		return text.DidYouMean(nearest)
	}
	return text.New("Name a counter by the two sections that meet there, with / between them.", "计轴点请用其两侧区段的名称表示，中间加“/”。")
}

func (j *judging) hasSection(name string) bool {
	return slices.ContainsFunc(j.line.Sections, func(s *schema.Section) bool { return s.Name == name || strings.HasSuffix(s.Name, ":"+name) })
}

func (j *judging) accept(m *measurement) {
	m.expected, j.surveyed[m.place] = m.length, true
	j.measurements = append(j.measurements, m)
}

func (j *judging) refuse(p *place, at finding.Place, message text.Text) {
	j.findings.Add(rule.SurveyValue, at, p.object, text.Format("%s: %s", "%s：%s", p.name, message)).Related = []finding.Place{p.cell}
}

// byChainage reads a chainage on the place's own track. A joint is also on the tracks that meet there.
func (j *judging) byChainage(p *place, chainage table.Cell) {
	offset, err := p.design.OffsetTo(chainage.Text)
	for _, out := range [...]position{p.at, {p.at.Turned(), p.at.offset}} {
		if out.Along(out.offset) != out.Length {
			continue
		}
		joint := out.Ahead()
		for _, side := range [...]position{out, entryOf(joint.Next), entryOf(joint.Reverse)} {
			if !side.OnTrack() || side.Track == p.design.Section.Track && err == nil {
				continue
			}
			if other, otherErr := side.point().OffsetTo(chainage.Text); otherErr == nil && (err != nil || abs(other) < abs(offset)) {
				offset, err = other*sense(side.Heading, j.layout.Heading(side.Section, true))*sense(out.Heading, p.at.Heading), nil
			}
		}
	}
	if err != nil {
		j.refuse(p, chainage.At, text.Of(err))
		return
	}
	j.accept(&measurement{place: p, way: way{toSense: 1}, where: chainage.At, typed: chainage.Text, measured: offset})
}

func (j *judging) byDistance(p *place, row table.Row) {
	area := row.Area
	if own, _, has := strings.Cut(p.name, ":"); has {
		area = own
	}
	from := j.resolve(area, row.From)
	if from == nil {
		return
	}
	switch w, found := wayBetween(from.at, p.at); {
	case from == p:
		j.refuse(p, row.From.At, text.New("It is measured from itself. Name another object.", "参照物就是它自身，请改用其他对象。"))
	case !found:
		j.refuse(p, row.From.At, text.Format("No train runs to it from %s without reversing. Measure from an object on its own track.",
			"列车不经折返无法从 %s 到达该处，请改用同一股道上的参照物。", from.name))
	default:
		j.accept(&measurement{place: p, from: from, way: w, where: row.DistanceAt, measured: schema.Cm(row.Distance)})
	}
}

// verdict counts a place as surveyed when a row that could be judged names it, and not when it only serves as a reference.
func (j *judging) verdict() Verdict {
	var done, all [bufferStop + 1]int
	total := 0
	for _, p := range j.places {
		if j.surveyed[p] {
			done[p.kind]++
		} else if p.unlisted {
			continue
		}
		all[p.kind]++
		total++
	}
	var counts []text.Text
	for k, plural := range [...]string{"balises", "signals", "counters", "tips", "buffer stops"} {
		if all[k] > 0 {
			counts = append(counts, text.Format("%s %d of %d", "%s %d/%d", text.New(plural, kind(k).words().Zh), done[k], all[k]))
		}
	}
	summary := text.Format("%d of %d places were surveyed: %s.", "共 %[2]d 处位置，已实测 %[1]d 处：%[3]s。", len(j.surveyed), total, text.Join(counts))
	if len(j.surveyed) < total {
		summary = summary.Then(text.New("The rest are not confirmed.", "其余位置未经证实。"))
	}
	return Verdict{Findings: j.findings, Surveyed: len(j.surveyed), Places: total, Summary: summary}
}
