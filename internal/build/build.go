// Package build takes a line through check, compile and verify, and returns the data files in memory.
// Writing, diffing and the golden tests all call this one function.
package build

import (
	"slices"

	"cbtcdata/compile"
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
