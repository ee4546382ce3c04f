// Package importing makes a line of the tables that people already have. source opens them, extract reads
// them as a mapping says, derive adds what they lack, and merge keeps what an engineer has added since the last time.
package importing

import (
	"slices"

	"cbtcdata/examples"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/derive"
	"cbtcdata/schema/internal/importing/extract"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/merge"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/importing/source"
)

// Job is one import.
type Job struct {
	Sources []output.File
	Mapping *output.File // nil for a segment workbook
	Name    string       // of the line's file

	// Walk and Check resolve a document, which only the package above can do.
	Walk  func(*form.Document) *layout.Layout
	Check func(*form.Document) finding.List
}

// Result is an imported line. It has no document when the findings have errors.
type Result struct {
	record.Line
	Findings finding.List
	Sheets   []extract.Account
}

// maxRetractions bounds the rounds in which taking back one proposal shows another to be wrong.
const maxRetractions = 20

// Run imports a line.
func Run(job Job) (*Result, error) {
	sheets, opening, err := source.Open(job.Sources)
	if err != nil {
		return nil, err
	}
	m, mistakes, err := mappingFor(job.Mapping, sheets)
	if m == nil {
		return &Result{Findings: mistakes}, err
	}
	set, accounts := extract.Read(m, sheets)
	if !set.Findings.HasErrors() {
		derive.Rows(set, m.Derive)
	}
	if set.Findings.HasErrors() {
		return &Result{Findings: set.Findings.Errors(), Sheets: accounts}, nil
	}
	derive.Along(set, m.Derive, job.Walk(set.Line(job.Name).Copy()))
	line := set.Line(job.Name)
	for range maxRetractions {
		if !derive.Retract(set, line, job.Check(line.Copy()).Errors()) {
			break
		}
		line = set.Line(job.Name)
	}
	merge.Remember(line.Document)
	return &Result{Line: line, Findings: slices.Concat(opening, set.Findings), Sheets: accounts}, nil
}

func mappingFor(file *output.File, sheets []*source.Sheet) (*mapping.Mapping, finding.List, error) {
	if file != nil {
		return mapping.Read(file.Name, file.Data)
	}
	if m := segmentMapping(sheets); m != nil {
		return m, nil, nil
	}
	return nil, nil, text.Errorf(
		"The sources are not a segment workbook, so they need a mapping. import --draft-mapping writes a first one; give it with --mapping.",
		"源文件不是 Seg 线路数据工作簿，需要映射文件。可用 import --draft-mapping 生成初稿，再用 --mapping 指定。")
}

// segmentMapping returns the built-in mapping, if the sheets have the one that it starts with.
func segmentMapping(sheets []*source.Sheet) *mapping.Mapping {
	m, _, _ := mapping.Read("", examples.SegmentMapping()) // every test reads it
	if !extract.HasSheet(m, m.Sheets[0], sheets) {
		return nil
	}
	return m
}
