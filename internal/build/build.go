// Package build takes a line through check, compile and verify, and returns the data files in memory.
// Writing, diffing and the golden tests all call this one function.
package build

import (
	"slices"

	"cbtcdata/compile"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Result is a compiled and verified line. When the findings have errors, only Line and Findings are set.
type Result struct {
	Line     *schema.Line
	Findings finding.List // of reading and checking, with waivers applied
	Data     *compile.Data
	Readings []verify.Reading
	Manifest *manifest.Manifest
	Files    []output.File // the data files, with the manifest last
}

// File returns the bytes of one data file, or nil.
func (r *Result) File(name string) []byte {
	for _, file := range r.Files {
		if file.Name == name {
			return file.Data
		}
	}
	return nil
}

// Check returns all the findings on a line, given those of reading it.
func Check(line *schema.Line, reading finding.List) finding.List {
	return conclude(line, reading, compile.Check(line))
}

// conclude adds the verifier's measure of a plan's cut, which both sides rest on, and applies the waivers.
func conclude(line *schema.Line, reading, checking finding.List) finding.List {
	findings := slices.Concat(reading, checking)
	if !findings.HasErrors() {
		findings = append(findings, verify.Plan(line)...)
	}
	return Settle(line, findings)
}

// Read reads a line's file. The findings are those of reading alone.
func Read(source input.Source) (*schema.Line, finding.List, error) {
	data, err := input.Read(source, input.MaxLineBytes)
	if err != nil {
		return nil, nil, err
	}
	return schema.Read(source.Name(), data)
}

// FromBytes reads a line's file and compiles it.
func FromBytes(name string, data []byte) (*Result, error) {
	line, reading, err := schema.Read(name, data)
	if err != nil {
		return nil, err
	}
	return Compile(line, reading)
}

// Compile checks a line, given the findings of reading it, and makes and verifies its data.
func Compile(line *schema.Line, reading finding.List) (*Result, error) {
	data, checking, err := compile.Compile(line)
	if err != nil {
		return nil, err
	}
	result := &Result{Line: line, Findings: conclude(line, reading, checking)}
	if data == nil || result.Findings.HasErrors() {
		return result, nil
	}
	return result, result.accept(data)
}

// accept fills in the result, unless the verifier disagrees with the data.
func (r *Result) accept(data *compile.Data) error {
	table, err := telegramsCSV(data.Telegrams)
	if err != nil {
		return err
	}
	leuTable, err := leuCSV(data.Telegrams)
	if err != nil {
		return err
	}
	files := []output.File{{Name: manifest.Telegrams, Data: table}, {Name: manifest.LEU, Data: leuTable}}
	if data.Map != nil {
		files = append(files, output.File{Name: manifest.Map, Data: data.Map.Bytes}, output.File{Name: manifest.MapJSON, Data: data.Map.JSON})
	}
	readings, objections, err := judge(r.Line, files)
	if err != nil {
		return err
	}
	if len(objections) > 0 {
		r.Findings = append(r.Findings, objections...)
		r.Findings.Add(rule.SelfCheck, r.Line.At(""), finding.Object{}, text.New(
			"The verifier disagrees with the compiler, so nothing was written. This is a fault in cbtcdata: please report it, with the line.",
			"独立校验与编译结果不一致，因此未写出任何文件。这是 cbtcdata 的缺陷，请连同线路文件一起反馈。"))
		return nil
	}
	files = append(files, output.File{Name: manifest.Line, Data: r.Line.CanonicalJSON()})
	described := describe(r.Line, data, files)
	encoded, err := described.JSON()
	if err != nil {
		return err
	}
	files = append(files, output.File{Name: manifest.Name, Data: encoded})
	r.Data, r.Readings, r.Manifest, r.Files = data, readings, described, files
	return nil
}

// judge verifies the very bytes that would be written, read back as a vendor's would be.
// Our own data has no excuse even for a warning.
func judge(line *schema.Line, files []output.File) ([]verify.Reading, finding.List, error) {
	delivered, err := delivery.OfBuild(input.Files("", files))
	if err != nil {
		return nil, nil, err
	}
	verdict := Judge(line, nil, delivered, verify.Options{})
	objections := slices.DeleteFunc(verdict.Findings, func(f finding.Finding) bool { return f.Rule.Severity == rule.Notice })
	for _, b := range verdict.NoLEUTable {
		objections.Add(rule.LEUMissing, b.At(""), b.Object(), text.Format("%s has no row in leu.csv.", "leu.csv 中没有 %s 的行。", b.Name))
	}
	return verdict.Readings, objections, nil
}

// Judge verifies a delivery's telegrams and maps, as far as the line's findings allow. The result's include those of reading it.
func Judge(line *schema.Line, lineFindings finding.List, delivered *delivery.Delivery, options verify.Options) verify.Result {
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
	verdict.Findings = slices.Concat(delivered.Findings, verdict.Findings)
	if !lineFindings.HasErrors() {
		for _, file := range delivered.Maps {
			verdict.Findings = append(verdict.Findings, verify.Map(line, file.Name, file.Data, verdict.Readings)...)
		}
	}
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
