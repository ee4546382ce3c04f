package linegen

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// plan is a line's layout as a signalling plan gives it.
type plan struct {
	tracks   []*track
	toBranch map[*turnout]bool // its normal leg is the branch
	counters map[*joint]label
}

// drawPlan puts every section on a track, and a counter on every detection boundary.
// With dice, tracks also run over reverse legs, end where they need not, and have chainage that falls or breaks.
func drawPlan(m *model, d *rand.Rand) *plan {
	p := &plan{tracks: m.tracks, toBranch: map[*turnout]bool{}, counters: map[*joint]label{}}
	chance := func(percent int) bool { return d != nil && d.IntN(100) < percent }
	for _, t := range m.turnouts {
		p.toBranch[t] = chance(30)
	}
	for _, s := range m.sections {
		if s.track != nil {
			continue
		}
		number := strconv.Itoa(len(p.tracks) + 1)
		t := &track{name: "侧线" + number, prefix: "K", falling: chance(50)}
		if chance(50) {
			t.prefix, t.ownPrefix = "A"+number+"K", true
		}
		p.lay(t, s, func() bool { return !chance(15) })
		if chance(40) {
			t.addBreak(0, cm(d.IntN(1000)-500), m.placesOn(t))
		}
		p.tracks = append(p.tracks, t)
	}
	numbers := map[string]int{}
	for _, t := range p.tracks {
		for _, s := range t.sections {
			for _, j := range s.joints {
				if _, counted := p.counters[j]; j != nil && !counted && j.ends[0].section.detection != j.ends[1].section.detection {
					numbers[s.Area]++
					p.counters[j] = label{Area: s.Area, Name: "JZ" + strconv.Itoa(numbers[s.Area])}
				}
			}
		}
	}
	m.tracks = p.tracks
	return p
}

// through is the section end that carries on from an end, unless the track ends there or is a switch's branch.
func (p *plan) through(h heading) (heading, bool) {
	j := h.section.joints[h.way]
	if j == nil {
		return heading{}, false
	}
	toe, leg := j.ends[0], j.ends[1]
	if p.toBranch[j.turnout] {
		leg = j.ends[2]
	}
	if h == toe {
		return leg, true
	}
	return toe, h == leg
}

// lay grows a track both ways from a section, for as long as up stays up.
func (p *plan) lay(t *track, first *section, goesOn func() bool) {
	first.track, t.sections = t, []*section{first}
	for _, w := range []way{down, up} {
		slices.Reverse(t.sections)
		for at := first; goesOn(); {
			next, ok := p.through(heading{at, w})
			if !ok || next.way == w || next.section.track != nil {
				break
			}
			at = next.section
			at.track, t.sections = t, append(t.sections, at)
		}
	}
	for _, s := range t.sections {
		s.start, t.length = t.length, t.length+s.length
	}
}

// placesOn returns how far along a track each thing on it stands, detection sections' points included.
func (m *model) placesOn(t *track) []cm {
	places := slices.Concat(
		each(m.signals, func(s *signal) place { return s.place }), each(m.balises, func(b *balise) place { return b.place }),
		each(m.buffers, func(b *bufferStop) place { return b.place }), each(t.sections, (*section).inside))
	places = slices.DeleteFunc(places, func(at place) bool { return at.section.track != t })
	return each(places, func(at place) cm { return at.section.start + at.offset })
}

// inside is a point of the section that no chain break comes near.
func (s *section) inside() place { return place{s, metre / 2} }

// rename gives the sections of a metro the names that cutting the plan must give them.
func (p *plan) rename(m *model) {
	size := map[*label]int{}
	for _, s := range m.sections {
		size[s.detection]++
	}
	renamed := map[string]*section{}
	for _, s := range m.sections {
		renamed[s.from("")] = s
		if size[s.detection] == 1 {
			s.label = *s.detection
			continue
		}
		var ends [2]label
		for w, j := range s.joints {
			if ends[w] = p.counters[j]; j.turnout != nil {
				ends[w] = j.turnout.label
			}
		}
		name := func(l label) string {
			if l.Area != ends[down].Area {
				return l.Area + "." + l.Name
			}
			return l.Name
		}
		s.label = label{Area: ends[down].Area, Name: name(ends[down]) + "-" + name(ends[up])}
	}
	for i, row := range m.platforms {
		m.platforms[i].Section = renamed[row.Section].from("")
	}
	for _, row := range m.turnbacks {
		row.Sections[0] = renamed[row.Area+":"+row.Sections[0]].from(row.Area)
	}
}

type trackRow struct {
	Name    string `json:"name"`
	Start   string `json:"start"`
	End     string `json:"end"`
	Down    string `json:"down,omitempty"`
	Up      string `json:"up,omitempty"`
	Running string `json:"running,omitempty"`
}

// markRow is an axle counter or a detection section.
type markRow struct {
	label
	placeCells
	sectionMap
}

type tipRow struct {
	label
	ID uint32 `json:"id"`
	placeCells
	Facing         string `json:"facing"`
	Branch         string `json:"branch"`
	BranchEnd      string `json:"branch_end,omitempty"`
	NormalToBranch bool   `json:"normal_to_branch,omitempty"`
	TelegramID     uint16 `json:"telegram_id,omitempty"`
}

type idRow struct {
	label
	ID uint32 `json:"id"`
}

// planTables stand in place of sections and switches.
func (s spelling) planTables(m *model) []string {
	p := s.plan
	var counters, detections []markRow
	var ids []idRow
	counted, named := map[*joint]bool{}, map[*label]bool{}
	for _, t := range p.tracks {
		for _, sec := range t.sections {
			for w, j := range sec.joints {
				if name, has := p.counters[j]; has && !counted[j] {
					counted[j] = true
					counters = append(counters, markRow{label: name, placeCells: s.place(heading{sec, way(w)}.before(0), "")})
				}
			}
			if !named[sec.detection] {
				named[sec.detection] = true
				row := markRow{*sec.detection, s.place(sec.inside(), ""), sec.sectionMap}
				if row.Running == t.sections[0].Running {
					row.Running = ""
				}
				detections = append(detections, row)
			}
			if m.header.MapVersion != "" {
				ids = append(ids, idRow{label{Area: sec.Area, Name: sec.Name}, sec.id})
			}
		}
	}
	return []string{
		table(s, "tracks", each(p.tracks, p.trackRow)), table(s, "axle_counters", counters), table(s, "switches", each(m.turnouts, s.tip)),
		table(s, "detection_sections", detections), table(s, "section_ids", ids),
	}
}

func (p *plan) trackRow(t *track) trackRow {
	next := func(h heading) string {
		if other, ok := p.through(h); ok {
			return other.section.track.name
		}
		return ""
	}
	return trackRow{
		Name: t.name, Start: t.chainage(0), End: t.chainage(t.length), Running: t.sections[0].Running,
		Down: next(heading{t.sections[0], down}), Up: next(heading{t.sections[len(t.sections)-1], up}),
	}
}

func (s spelling) tip(t *turnout) tipRow {
	toe, branch := t.joint.ends[0], t.joint.ends[2]
	if s.plan.toBranch[t] {
		branch = t.joint.ends[1]
	}
	row := tipRow{
		label: t.label, ID: t.id, placeCells: s.place(toe.before(0), ""), Facing: toe.way.String(),
		Branch: branch.section.track.name, NormalToBranch: s.plan.toBranch[t], TelegramID: t.telegramID,
	}
	if branch.way == toe.way {
		row.BranchEnd = branch.way.String()
	}
	return row
}
