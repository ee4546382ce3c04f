package plan

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// piece is what counters and track ends enclose.
type piece struct {
	sections  []*Section
	marks     []Mark
	unsure    bool
	detection *detection
}

// detection is one piece, or those that share a name.
type detection struct {
	area, name string
	pieces     []*piece
	rows       []*form.Row // none for a piece that the plan does not name
}

// enclose finds the pieces, and the detection sections that they make up.
func (p *Plan) enclose() []*detection {
	var pieces []*piece
	for _, t := range p.Tracks {
		for _, s := range t.Sections {
			if s.piece == nil {
				pieces = append(pieces, p.flood(s))
			}
		}
	}
	p.readMarks()
	var detections []*detection
	byName := map[string]*detection{}
	for _, pc := range pieces {
		if p.checkOneName(pc); len(pc.marks) == 0 || pc.unsure {
			pc.detection = &detection{pieces: []*piece{pc}}
			detections = append(detections, pc.detection)
			continue
		}
		first := pc.marks[0]
		key := form.MatchKey(first.Row.FullName())
		d := byName[key]
		if d == nil {
			d = &detection{area: first.Row.Get("area").Text, name: first.Row.Get("name").Text}
			detections, byName[key] = append(detections, d), d
		} else {
			first.Section.crosses = append(first.Section.crosses, d.pieces[0].marks[0].Section)
		}
		pc.detection, d.pieces = d, append(d.pieces, pc)
		for _, mark := range pc.marks {
			d.rows = append(d.rows, mark.Row)
		}
	}
	return detections
}

func (p *Plan) flood(first *Section) *piece {
	pc := &piece{sections: []*Section{first}, unsure: p.blind}
	first.piece = pc
	for i := 0; i < len(pc.sections); i++ {
		s := pc.sections[i]
		pc.unsure = pc.unsure || s.track.unsure
		for end, at := range s.points {
			joined := at.joint.ends
			if at.joint.counter != nil {
				// A counter at a tip parts the toe from the legs, but not the legs from each other.
				if at.joint.tip == nil || joined[0] == (sectionEnd{s, End(end)}) {
					continue
				}
				joined = joined[1:]
			}
			for _, next := range joined {
				if next.section.piece == nil {
					next.section.piece, pc.sections = pc, append(pc.sections, next.section)
				}
			}
		}
	}
	return pc
}

func (p *Plan) readMarks() {
	for _, row := range p.rows(form.DetectionSections) {
		t, run, ok := p.locate(row)
		if !ok || row.FullName() == "" || row.Get("area").Bad {
			p.Unsure = true
			continue
		}
		if at := t.byRun[run]; at != nil && at.joint.counter != nil && len(at.joint.ends) > 1 {
			f := p.faults.Fail(row, "chainage", rule.DetectionName, text.Format("This is where %s stands, between two detection sections. Give a point inside %s.",
				"此处是计轴点 %s 所在的位置，位于两个计轴区段的分界。请填写 %s 内部的一点。", at.joint.counter.FullName(), row.FullName()))
			f.Related, p.Unsure = []finding.Place{at.joint.counter.At("chainage")}, true
			continue
		}
		i, _ := slices.BinarySearchFunc(t.Sections, run, func(s *Section, run int64) int { return cmp.Compare(s.points[Up].run, run) })
		mark := Mark{Row: row, Section: t.Sections[i]}
		t.Marks, mark.Section.marks = append(t.Marks, mark), append(mark.Section.marks, row)
		mark.Section.piece.marks = append(mark.Section.piece.marks, mark)
	}
}

func (p *Plan) checkOneName(pc *piece) {
	if pc.unsure || len(pc.marks) < 2 {
		return
	}
	first := pc.marks[0].Row
	for _, mark := range pc.marks[1:] {
		if row := mark.Row; form.MatchKey(row.FullName()) != form.MatchKey(first.FullName()) {
			f := p.faults.Fail(row, "chainage", rule.DetectionName, text.Format(
				"No axle counter stands between %s (%s %s) and %s (%s %s). Add the missing counter, or mend one of the two chainages.",
				"%s（%s %s）与 %s（%s %s）之间没有计轴点。请补填缺少的计轴点，或改正其中一个里程。",
				row.FullName(), mark.Section.track.Name, row.Get("chainage").Text, first.FullName(), pc.marks[0].Section.track.Name, first.Get("chainage").Text))
			f.Related, pc.unsure, p.Unsure = []finding.Place{first.At("chainage")}, true, true
			return
		}
	}
}
