package plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// taken holds the full names in use.
type taken map[string]bool

// claim returns a name that is free in an area: the one asked for, unless another thing has it.
func (t taken) claim(area, name string) string {
	free := name
	for n := 2; t[form.MatchKey(form.Qualify(area, free))]; n++ {
		free = name + "_" + strconv.Itoa(n)
	}
	t[form.MatchKey(form.Qualify(area, free))] = true
	return free
}

func (d *detection) alone() bool { return len(d.pieces) == 1 && len(d.pieces[0].sections) == 1 }

// name names each section by what stands at its own two ends, so that a change elsewhere leaves the name, and with it the id.
func (p *Plan) name(detections []*detection) {
	sections, named := taken{}, taken{}
	for _, d := range detections {
		if d.rows == nil {
			for _, s := range d.pieces[0].sections {
				d.area = cmp.Or(d.area, s.ownArea())
			}
			continue
		}
		if named.claim(d.area, d.name); d.alone() {
			s := d.pieces[0].sections[0]
			s.area, s.name = d.area, sections.claim(d.area, d.name)
		}
	}
	parallel := p.parallelBranches()
	for _, t := range p.Tracks {
		for _, s := range t.Sections {
			if s.name != "" {
				continue
			}
			// A section in an area cannot be part of a detection section that has none.
			if d := s.piece.detection; d.area != "" {
				s.area = cmp.Or(s.ownArea(), d.area)
			}
			name := s.points[Down].name(s.area) + "-" + s.points[Up].name(s.area)
			if parallel[s] {
				name += "@" + t.Row.Get("name").Text
			}
			s.name = sections.claim(s.area, name)
		}
	}
	for _, d := range detections {
		if d.rows == nil {
			d.name = named.claim(d.area, d.pieces[0].madeUpName())
			p.noteUnnamed(d)
		}
	}
}

// namesake is the row that a point is named after.
func (at *point) namesake() *form.Row {
	if at.joint.tip != nil {
		return at.joint.tip.Row
	}
	return cmp.Or(at.joint.counter, at.row)
}

func (s *Section) ownArea() string {
	return cmp.Or(s.points[Down].namesake().Get("area").Text, s.points[Up].namesake().Get("area").Text)
}

// name is the point's part of the name of a section in an area, as in T/CAMET 04010.3 figure 5.
func (at *point) name(area string) string {
	row := at.namesake()
	name := row.Get("name").Text
	switch {
	case row != at.track.Row:
	case strings.ContainsFunc(name, func(r rune) bool { return unicode.Is(unicode.Han, r) }):
		name += [...]string{"起点", "终点"}[min(at.run, 1)]
	default:
		name += "." + at.key
	}
	if own := row.Get("area").Text; own != "" && own != area {
		name = own + "." + name
	}
	return strings.ReplaceAll(name, ":", ".")
}

// parallelBranches finds the branches that run from one tip to another beside a second way between the same two.
// Counters are left out of account, or adding one to either way would rename the other.
func (p *Plan) parallelBranches() map[*Section]bool {
	ways := map[[2]*Tip][]*Section{} // the first section of each
	for _, t := range p.Tracks {
		first := t.Sections[0]
		for _, s := range t.Sections {
			if s.points[Down].joint.tip != nil {
				first = s
			}
			if tips := [2]*Tip{first.points[Down].joint.tip, s.points[Up].joint.tip}; tips[Down] != nil && tips[Up] != nil {
				ways[tips] = append(ways[tips], first)
			}
		}
	}
	parallel := map[*Section]bool{}
	for tips, firsts := range ways {
		for _, s := range firsts {
			isBranch := tips[Down].Branch == s.track && tips[Down].BranchEnd == Down && s.points[Down].run == 0
			parallel[s] = len(firsts) > 1 && isBranch && s.points[Up].joint.tip != nil
		}
	}
	return parallel
}

// madeUpName follows the custom for a piece with switches: 1DG, 3-7DG.
func (pc *piece) madeUpName() string {
	var switches []string
	for _, s := range pc.sections {
		for end, at := range s.points {
			if j := at.joint; j.tip != nil && j.ends[1] == (sectionEnd{s, End(end)}) {
				switches = append(switches, strings.ReplaceAll(j.tip.Row.Get("name").Text, ":", "."))
			}
		}
	}
	slices.SortFunc(switches, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	switch {
	case len(switches) > 1:
		return switches[0] + "-" + switches[len(switches)-1] + "DG"
	case len(switches) == 1:
		return switches[0] + "DG"
	case len(pc.sections) > 1:
		return pc.sections[0].name + "G"
	}
	return pc.sections[0].name
}

func (p *Plan) noteUnnamed(d *detection) {
	if p.Unsure {
		return // the row that names it may be the one with the error
	}
	s := d.pieces[0].sections[0]
	from, name := s.points[Down], form.Qualify(d.area, d.name)
	p.faults.Document.Findings.Add(rule.DetectionUnnamed, from.row.At(from.key), finding.Object{Table: form.DetectionSections.Key, Name: name}, text.Format(
		"No row of detection_sections names the piece that holds %s from %s to %s, so it is called %s.",
		"%s 上 %s 至 %s 所在的计轴区段没有在“计轴区段”表中命名，暂称 %s。", s.track.Name, from.post, s.points[Up].post, name))
}

// Unnamed reports whether the plan gives the section's piece no name.
func (s *Section) Unnamed() bool { return len(s.piece.marks) == 0 }
