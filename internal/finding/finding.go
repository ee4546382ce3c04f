// Package finding is the one type in which every part of the tool reports a
// problem with users' data.
package finding

import (
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// Place is where in a file a value stands. Only the fields that apply are set.
type Place struct {
	File    string
	Sheet   string
	Cell    string // "E7"
	Pointer string // JSON pointer, "/routes/1/switches"
	Line    int    // of a text file, from 1
	Detail  string // anything finer, such as "sections byte 1234"
}

// String reads "line.xlsx 联锁表!E7", "line.json /routes/1/switches" or "a.txt:3".
func (p Place) String() string {
	file := p.File
	if p.Line > 0 {
		file += ":" + strconv.Itoa(p.Line)
	}
	return strings.TrimSpace(file + " " + p.InFile())
}

// InFile is String without the file.
func (p Place) InFile() string {
	inside := p.Sheet + p.Pointer
	if p.Cell != "" {
		inside += "!" + p.Cell
	}
	return strings.TrimSpace(inside + " " + p.Detail)
}

// Object names a row of the line: its table's English key and its full name.
// Waivers match on it, and documents name it in place of a cell.
type Object struct{ Table, Name string }

// Finding is one problem, with the place to mend.
type Finding struct {
	Rule      *rule.Rule
	Where     Place
	Object    Object    // zero when it is about no one object
	Message   text.Text // the cause, then a suggestion where there is one; never a place
	Related   []Place   // the other side of a conflict
	Frames    *Frames   // of a finding on a recording
	Paste     []string  // rows to copy into the line, one each: cells parted by tabs, or JSON
	Dangerous bool      // delivered data allows more than the line does
	Waiver    string    // the user's reason, when the line waives this warning
	Skipped   bool      // no problem: Rule was not evaluated, because of an error elsewhere
}

// Frames says how many recorded frames have a fault, and the times of the first and the last.
type Frames struct {
	Count int    `json:"count"`
	First string `json:"first,omitempty"`
	Last  string `json:"last,omitempty"`
}

// Counts reports whether the finding stands at this severity: evaluated, and not waived.
func (f *Finding) Counts(severity rule.Severity) bool {
	return !f.Skipped && f.Waiver == "" && f.Rule.Severity == severity
}

// List collects findings.
type List []Finding

// Add appends a finding. The pointer is for setting further fields at once; the next Add may move it.
func (l *List) Add(r *rule.Rule, where Place, object Object, message text.Text) *Finding {
	*l = append(*l, Finding{Rule: r, Where: where, Object: object, Message: message})
	return &(*l)[len(*l)-1]
}

// Skip records that a rule was not evaluated for an object, because of an error reported elsewhere.
func (l *List) Skip(r *rule.Rule, where Place, object Object) {
	message := text.New("Not evaluated until the errors are mended.", "因存在错误，未作检查。")
	if object.Name != "" {
		message = text.Format("%s was not evaluated: it depends on a row with an error.", "%s 依赖于有错误的行，未作检查。", object.Name)
	}
	l.Add(r, where, object, message).Skipped = true
}

// Count returns how many findings stand at this severity.
func (l List) Count(severity rule.Severity) int {
	n := 0
	for i := range l {
		if l[i].Counts(severity) {
			n++
		}
	}
	return n
}

// HasErrors reports whether any finding is an error.
func (l List) HasErrors() bool {
	return slices.ContainsFunc(l, func(f Finding) bool { return f.Counts(rule.Error) })
}

// Fails reports whether the finding makes a run fail. In a strict run a warning does too.
func (f *Finding) Fails(strict bool) bool {
	return f.Counts(rule.Error) || strict && f.Counts(rule.Warning)
}

// Fail reports whether any finding makes a run fail.
func (l List) Fail(strict bool) bool {
	return slices.ContainsFunc(l, func(f Finding) bool { return f.Fails(strict) })
}

// Errors returns the errors alone.
func (l List) Errors() List {
	return slices.DeleteFunc(slices.Clone(l), func(f Finding) bool { return !f.Counts(rule.Error) })
}

// IDs returns the rule of each evaluated finding, sorted.
func (l List) IDs() []string {
	var ids []string
	for i := range l {
		if !l[i].Skipped {
			ids = append(ids, l[i].Rule.ID)
		}
	}
	slices.Sort(ids)
	return ids
}

// NotChecked makes a sentence of something that a verdict says nothing of.
func NotChecked(what text.Text) text.Text {
	return text.Format("Not checked: %s.", "未检查：%s。", what)
}
