package schema

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/plan"
)

// Plan is a signalling plan as it was typed, beside the sections that were cut from it.
// The compiler and the verifier share the cut, so the verifier measures it back against this.
type Plan struct {
	Tracks []*PlanTrack // by area and name
}

// PlanTrack is one track of a plan. Every Chainage in it is as typed.
type PlanTrack struct {
	Row
	Name       string
	Start, End Chainage    // of its down and up ends
	Length     Cm          // its true length; 0 when that is its chainage's
	Breaks     []PlanBreak // going toward higher chainage
	Up, Down   *PlanTrack  // the track that carries on at each end

	Sections []*Section // going up
	Counters []PlanCounter
	Tips     []PlanTip
	Marks    []PlanMark
	Points   []PlanPoint
}

// PlanBreak is a chain break.
type PlanBreak struct {
	Row
	Back, Ahead Chainage
}

// PlanCounter is an axle counter.
type PlanCounter struct {
	Row
	Name     string
	Chainage Chainage
}

// PlanTip is the tip of a switch, on the track that runs through it.
type PlanTip struct {
	Switch         *Switch
	Chainage       Chainage
	Facing         Direction
	Branch         *PlanTrack
	BranchEnd      Direction
	NormalToBranch bool
}

// PlanMark is a row of detection_sections, and the detection section that its point came to lie in.
type PlanMark struct {
	Row
	Chainage  Chainage
	Detection *Detection
}

// PlanPoint is an object that was typed by chainage, and where it was put. For a signal that is its Mast.
type PlanPoint struct {
	Row
	Chainage Chainage
	Place
}

func (r *resolver) describePlan() {
	if r.cut == nil {
		return
	}
	sections, switches := map[*form.Row]*Section{}, map[*form.Row]*Switch{}
	for _, s := range r.line.Sections {
		sections[s.typed] = s
	}
	for _, sw := range r.line.Switches {
		switches[sw.typed] = sw
	}
	at := func(row *form.Row, key string) Chainage { return chainageOf(row.Get(key).Post()) }
	r.line.Plan = &Plan{}
	tracks := map[*plan.Track]*PlanTrack{}
	for _, t := range r.cut.Tracks {
		tracks[t] = &PlanTrack{
			Row: Row{t.Row}, Name: t.Name, Start: at(t.Row, "start"), End: at(t.Row, "end"), Length: number[Cm](t.Row, "length_m"), Points: r.points[t.Track],
		}
		r.line.Plan.Tracks = append(r.line.Plan.Tracks, tracks[t])
	}
	for _, t := range r.cut.Tracks {
		track := tracks[t]
		track.Up, track.Down = tracks[t.Next[plan.Up]], tracks[t.Next[plan.Down]]
		for _, b := range t.Breaks {
			track.Breaks = append(track.Breaks, PlanBreak{Row{b.Row}, chainageOf(b.Back), chainageOf(b.Ahead)})
		}
		for _, s := range t.Sections {
			if section := sections[s.Row]; section != nil {
				track.Sections = append(track.Sections, section)
			}
		}
		for _, row := range t.Counters {
			track.Counters = append(track.Counters, PlanCounter{Row{row}, row.FullName(), at(row, "chainage")})
		}
		for _, tip := range t.Tips {
			if sw := switches[tip.Row]; sw != nil {
				track.Tips = append(track.Tips, PlanTip{
					sw, chainageOf(tip.Post), Direction(tip.Facing.String()), tracks[tip.Branch], Direction(tip.BranchEnd.String()), tip.NormalToBranch,
				})
			}
		}
		for _, mark := range t.Marks {
			if section := sections[mark.Section.Row]; section != nil {
				track.Marks = append(track.Marks, PlanMark{Row{mark.Row}, at(mark.Row, "chainage"), section.Detection})
			}
		}
	}
}

// setPlanAside deals with parts of a plan beside typed sections. A whole plan there is an error, since either may be meant.
// In a workbook a sheet or column may only happen to have such a name, and is then not read.
func setPlanAside(document *form.Document) {
	var planned []finding.Place
	for _, table := range form.Tables {
		sheet := document.Sheet(table)
		if table.Layout != form.PlanLayout || len(sheet.Rows) == 0 && (!sheet.Damaged || !document.Workbook) {
			continue
		}
		if !document.Workbook || table == form.Tracks && slices.ContainsFunc(sheet.Rows, func(row *form.Row) bool { return row.Lacking() == 0 && !row.Broken }) {
			planned = append(planned, sheet.Place())
			continue
		}
		document.Findings = slices.DeleteFunc(document.Findings, func(f finding.Finding) bool { return f.Where.Sheet == sheet.Name })
		document.Findings.Add(rule.NotRead, sheet.Place(), finding.Object{Table: table.Key}, text.Format(
			"The sheet %s belongs to a plan, and is not read beside typed sections.", "工作表“%s”用于平面图方式；已填写轨道区段时不予读取。", sheet.Name))
	}
	if len(planned) > 0 {
		document.Findings.Add(rule.TwoLayouts, planned[0], finding.Object{}, text.New(
			"The line has both sections and the tables of a plan. Keep one of the two.", "线路中既有轨道区段表，又有平面图方式的表。请只保留其中一种。",
		)).Related = append([]finding.Place{document.Sheet(form.Sections).Place()}, planned[1:]...)
	} else {
		noteTipsUnread(document)
	}
	document.Settle(form.SectionLayout)
}

func noteTipsUnread(document *form.Document) {
	refused, noted := map[finding.Place]bool{}, false
	for _, row := range document.Sheet(form.Switches).Rows {
		for i, column := range form.Switches.Columns {
			if column.Layout != form.PlanLayout || !row.Typed(column.Key) {
				continue
			}
			if row.Values[i].Bad && document.Workbook {
				refused[row.At(column.Key)], row.Values[i].Bad = true, false
				row.Broken = slices.ContainsFunc(row.Values, func(v form.Value) bool { return v.Bad })
			}
			if !noted {
				document.Findings.Add(rule.NotRead, row.At(column.Key), finding.Object{Table: form.Switches.Key}, text.Format(
					"%s belongs to a plan. Beside typed sections, a switch is placed by its toe and legs alone.",
					"%s用于平面图方式。已填写轨道区段时，道岔的位置只由岔前、定位和反位区段确定。", column.Label()))
				noted = true
			}
		}
	}
	document.Findings = slices.DeleteFunc(document.Findings, func(f finding.Finding) bool { return refused[f.Where] && f.Counts(rule.Error) })
}
