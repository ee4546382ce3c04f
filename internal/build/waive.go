package build

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Waive marks the warnings that the line waives, and returns the waivers that it used.
func Waive(line *schema.Line, findings finding.List) (used map[*schema.Waiver]bool) {
	used = map[*schema.Waiver]bool{}
	for i := range findings {
		f := &findings[i]
		if f.Rule.Severity != rule.Warning || f.Skipped {
			continue
		}
		for _, w := range line.Waivers {
			if w.Rule == f.Rule.ID && covers(w, f.Object.Name) {
				used[w] = true
				if f.Waiver == "" || w.Subject != "" {
					f.Waiver = w.Reason
				}
			}
		}
	}
	return used
}

// covers takes a bare name only in the waiver's own area, so that waiving one F1 does not waive them all.
func covers(w *schema.Waiver, name string) bool {
	return w.Subject == "" || w.Subject == name || w.Area() != "" && w.Area()+":"+w.Subject == name
}

// Settle applies the waivers to the findings of reading and checking a line, and notices those not needed.
func Settle(line *schema.Line, findings finding.List) finding.List {
	used := Waive(line, findings)
	if findings.HasErrors() {
		return findings
	}
	for _, w := range line.Waivers {
		// The later stages belong to other commands, which may yet need the waiver.
		if !used[w] && rule.Find(w.Rule).Stage <= rule.Map {
			findings.Add(rule.UnusedWaiver, w.At("rule"), w.Object(), text.Format(
				"This waiver of %s matches no warning. Delete it, or give the object's full name.", "该豁免项（%s）没有对应的警告。请删除，或填写对象的全名。", w.Rule))
		}
	}
	return findings
}
