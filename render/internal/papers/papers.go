// Package papers makes the documents of an acceptance test: the checklist and
// the record sheets, which come from one list of cases; the statement of what a
// change touches; and the report on record sheets that have been filled in.
package papers

import (
	"fmt"

	"golang.org/x/sync/errgroup"

	"cbtcdata/compile"
	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

// Input is a line whose data has been compiled and verified.
type Input struct {
	Line     *schema.Line
	Data     *compile.Data
	Drawing  *schematic.Drawing
	Findings finding.List // of checking the line and verifying its data
	Manifest *manifest.Manifest
	Date     string         // printed as given; empty for none
	Area     string         // the one interlocking area to print; empty for all
	Since    *change.Report // when set, only the cases to retest are printed
}

// Documents returns the checklist and the record sheets, and with Since the change-impact statement.
func Documents(in Input) ([]output.File, error) {
	if in.Findings.HasErrors() {
		return nil, text.Errorf("no documents are made for data with errors", "数据有错误，不能生成文档")
	}
	p, err := newPlan(in)
	if err != nil {
		return nil, err
	}
	files := []output.File{{Name: manifest.Checklist}, {Name: manifest.Record}}
	makers := []func() ([]byte, error){p.checklist, p.record}
	if in.Since != nil {
		files, makers = append(files, output.File{Name: manifest.ChangeImpact}), append(makers, p.impact)
	}
	var group errgroup.Group
	for i := range files {
		group.Go(func() (err error) {
			if files[i].Data, err = makers[i](); err != nil {
				return fmt.Errorf("make %s: %w", files[i].Name, err)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return files, nil
}
