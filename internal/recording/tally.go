package recording

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// MaxFindingsPerRule keeps memory from growing with a recording. One more finding stands for all the rest.
const MaxFindingsPerRule = 200

// Datum tells one wrong value from another, however many frames repeat it.
type Datum struct {
	Rule *rule.Rule
	What string // which of the rule's conditions, or which field
	A, B uint32
}

// Seen is the finding for one datum. Its Where is the first frame unless it is set.
type Seen struct {
	finding.Finding
	Count       int
	First, Last Moment
	// Worst is the greatest excess so far, for a check whose message shows that.
	Worst int64
	// Dropped says that another finding turned out to explain this one.
	Dropped bool

	serial int // of the last frame that was counted
	isRest bool
}

// Tally gathers the findings on the frames of a [Reader].
type Tally struct {
	reader  *Reader
	byDatum map[Datum]*Seen
	byRule  map[*rule.Rule]int
	// All is in the order of first sight.
	All []*Seen
}

// NewTally starts with no findings.
func NewTally(r *Reader) *Tally {
	return &Tally{reader: r, byDatum: map[Datum]*Seen{}, byRule: map[*rule.Rule]int{}}
}

// Note counts the reader's latest frame for a datum. The caller words a finding that is new.
func (t *Tally) Note(f *Frame, d Datum) (seen *Seen, isNew bool) {
	seen = t.byDatum[d]
	isRest := seen == nil && t.byRule[d.Rule] >= MaxFindingsPerRule
	if isRest {
		d = Datum{Rule: d.Rule, What: "the rest"}
		seen = t.byDatum[d]
	}
	if seen != nil {
		t.Again(f, seen)
		return seen, false
	}
	seen = &Seen{Finding: finding.Finding{Rule: d.Rule}, Count: 1, First: f.Moment, Last: f.Moment, serial: t.reader.frames, isRest: isRest}
	t.byDatum[d], t.All = seen, append(t.All, seen)
	t.byRule[d.Rule]++
	return seen, true
}

// Again counts the reader's latest frame for a finding, unless it has been.
func (t *Tally) Again(f *Frame, seen *Seen) {
	if !f.Copy && seen.serial != t.reader.frames {
		seen.Count, seen.Last, seen.serial = seen.Count+1, f.Moment, t.reader.frames
	}
}

// Find returns the finding for a datum, or nil.
func (t *Tally) Find(d Datum) *Seen { return t.byDatum[d] }

// Findings returns those of All that are not dropped, in their order, and then what could not be read.
func (t *Tally) Findings() (findings finding.List) {
	for _, seen := range t.All {
		if seen.Dropped {
			continue
		}
		f, first := seen.Finding, t.reader.Place(seen.First)
		if f.Where == (finding.Place{}) {
			f.Where = first
		} else {
			f.Related = append(slices.DeleteFunc(f.Related, func(at finding.Place) bool { return at == f.Where }), first)
		}
		if seen.isRest {
			f.Message = f.Message.Then(text.New("All further faults of this kind are counted with it.", "此类的其余问题均计入本条。"))
		}
		often := text.Format("In %d frames, from %s to %s.", "共 %d 帧，自 %s 至 %s。", seen.Count, t.when(seen.First), t.when(seen.Last))
		if seen.Count == 1 {
			often = text.Format("In 1 frame, at %s.", "共 1 帧，见 %s。", t.when(seen.First))
		}
		f.Message = f.Message.Then(often)
		f.Frames = &finding.Frames{Count: seen.Count, First: seen.First.Time.String(), Last: seen.Last.Time.String()}
		findings = append(findings, f)
	}
	return append(findings, t.reader.losses()...)
}

// when is a moment's time, or else its line.
func (t *Tally) when(m Moment) text.Text {
	switch {
	case m.Time.Given():
		return text.Same(m.Time.String())
	case t.reader.sources[m.File].Format == formatText:
		return text.Format("line %d", "第 %d 行", m.Number)
	}
	return text.Format("packet %d", "第 %d 个数据包", m.Number)
}
