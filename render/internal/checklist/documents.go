// Package checklist issues the papers of an acceptance test. It picks the cases from a line, and prints
// them twice: as the checklist to take to site, and as the record to fill in. After a change, it also
// states what the change touches.
package checklist

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"cbtcdata/compile"
	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/plot"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

// Input is a line whose data has been compiled and verified.
type Input struct {
	Line     *schema.Line
	LineJSON []byte // its canonical JSON
	Data     *compile.Data
	Drawing  *schematic.Drawing
	Findings finding.List // of checking the line and verifying its data
	Manifest *manifest.Manifest
	Language paper.Language
	Date     string         // printed as given; empty for none
	Area     string         // the one interlocking area to print; empty for all
	Since    *change.Report // when set, only the cases to retest are printed
	Delivery *Delivery      // when set, this is the data under test
}

// Documents returns the checklist, the record, the schematic's sheets, and with Since the change-impact statement.
func Documents(in Input) ([]output.File, error) {
	if in.Findings.HasErrors() {
		return nil, text.Errorf("no documents are made for data with errors", "数据有错误，不能生成文档")
	}
	p, err := newPlan(in)
	if err != nil {
		return nil, err
	}
	files := []output.File{{Name: manifest.Checklist}, {Name: manifest.Record}, {Name: manifest.SchematicPDF}}
	makers := []func() ([]byte, error){p.checklist, p.record, p.schematic}
	if in.Since != nil {
		files, makers = append(files, output.File{Name: manifest.ChangeImpact}), append(makers, p.impact)
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0)) // more at once would only hold more memory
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

func (p *plan) schematic() ([]byte, error) {
	return plot.Sheets(p.Drawing, p.Language, p.versions(p.Language), p.producer())
}
