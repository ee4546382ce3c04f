package build

import (
	"slices"

	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// judge verifies the very bytes that would be written, read back as a vendor's would be.
// Our own data has no excuse even for a warning.
func judge(line *schema.Line, files []output.File) ([]verify.Reading, finding.List, error) {
	delivered, err := delivery.OfBuild(input.Files("", files))
	if err != nil {
		return nil, nil, err
	}
	lendMasks(delivered)
	verdict := Judge(line, nil, delivered, verify.Options{})
	objections := slices.DeleteFunc(verdict.Findings, func(f finding.Finding) bool { return f.Rule.Severity == rule.Notice })
	for _, b := range verdict.NoLEUTable {
		objections.Add(rule.LEUMissing, b.At(""), b.Object(), text.Format("%s has no row in leu.csv.", "leu.csv 中没有 %s 的行。", b.Name))
	}
	return verdict.Readings, objections, nil
}

// lendMasks gives each telegram the mask of the row of leu.csv that repeats it, so that its bits are judged once.
// Any row that is left is judged by itself.
func lendMasks(d *delivery.Delivery) {
	for i := range d.Telegrams {
		if t := &d.Telegrams[i]; len(d.LEURows) > 0 && repeats(&d.LEURows[0], t) {
			t.Beside, d.LEURows = d.LEURows[0].Beside, d.LEURows[1:]
		}
	}
}

func repeats(a, b *verify.Delivered) bool {
	return samePointee(a.Label, b.Label) && samePointee(a.User, b.User) && samePointee(a.Shaped, b.Shaped)
}

func samePointee[T comparable](a, b *T) bool { return a != nil && b != nil && *a == *b }

// Judge verifies a delivery's telegrams and maps, as far as the line's findings allow. The result's include those of reading it.
func Judge(line *schema.Line, lineFindings finding.List, delivered *delivery.Delivery, options verify.Options) verify.Result {
	verdict := judgeTelegrams(line, lineFindings, delivered, options)
	verdict.Findings = slices.Concat(delivered.Findings, verdict.Findings)
	if !lineFindings.HasErrors() {
		for _, file := range delivered.Maps {
			verdict.Findings = append(verdict.Findings, verify.Map(line, file.Name, file.Data, verdict.Readings)...)
		}
	}
	return verdict
}

func judgeTelegrams(line *schema.Line, lineFindings finding.List, delivered *delivery.Delivery, options verify.Options) verify.Result {
	if len(delivered.LEURows) == 0 {
		return verify.TelegramsDespite(line, lineFindings, delivered.Telegrams, options)
	}
	// A row of leu.csv must not stand in for a telegram that is missing from telegrams.csv.
	states := make(map[verify.Label]bool, len(delivered.Telegrams))
	for _, d := range delivered.Telegrams {
		if d.Label != nil {
			states[*d.Label] = true
		}
	}
	all, first := slices.Concat(delivered.Telegrams, delivered.LEURows), len(delivered.Telegrams)
	rows := slices.DeleteFunc(all[first:], func(d verify.Delivered) bool { return d.Label != nil && !states[*d.Label] })
	verdict := verify.TelegramsDespite(line, lineFindings, all[:first+len(rows)], options)
	verdict.Readings = foldLEURows(verdict.Readings, first, len(rows))
	return verdict
}

// foldLEURows counts a build's telegram once. Its right row of leu.csv only lends it the inputs and mask.
func foldLEURows(readings []verify.Reading, first, count int) []verify.Reading {
	byState := make(map[schema.State]*verify.Reading, first)
	for i := range readings[:first] {
		byState[readings[i].State] = &readings[i]
	}
	kept := slices.DeleteFunc(readings[first:first+count], func(row verify.Reading) bool {
		same := byState[row.State]
		if same == nil || !same.Right || !row.Right {
			return false
		}
		same.Delivered.Beside = row.Delivered.Beside
		return true
	})
	return append(readings[:first+len(kept)], readings[first+count:]...)
}
