// Package render makes the documents of a verified build: the checklist and record sheet, the schematic
// and the review page. One layout of the track serves them all.
package render

import (
	"golang.org/x/sync/errgroup"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/render/internal/papers"
	"cbtcdata/render/internal/review"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Documents makes every document of a build that has no errors.
func Documents(result *build.Result, options Options) ([]output.File, error) {
	drawing := schematic.Lay(result.Line)
	var files []output.File
	var page []byte
	var group errgroup.Group
	group.Go(func() (err error) {
		files, err = papers.Documents(papers.Input{
			Line: result.Line, Data: result.Data, Drawing: drawing, Findings: result.Findings, Manifest: result.Manifest,
			Date: options.Date, Area: options.Area, Since: options.Since,
		})
		return err
	})
	group.Go(func() (err error) {
		page, err = review.Page(review.Input{
			Line: result.Line, Drawing: drawing, Readings: result.Readings, Findings: result.Findings, DataHash: result.Manifest.DataHash,
		})
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return append(files, output.File{Name: manifest.Schematic, Data: schematic.SVG(drawing)}, output.File{Name: manifest.Review, Data: page}), nil
}

// Review makes the review page for delivered telegrams, right or wrong.
func Review(line *schema.Line, readings []verify.Reading, findings finding.List) ([]byte, error) {
	return Page{Line: line, Readings: readings, Findings: findings, Delivered: true}.HTML()
}

// Report makes the acceptance report from a filled-in record workbook; name is how findings refer to it.
// There is a report whatever the findings. The date is printed as given.
func Report(name string, record []byte, date string) ([]byte, finding.List, error) {
	return papers.Report(name, record, date)
}

// RecordUntouched reports whether a record workbook is as Documents made it, with nothing filled in.
func RecordUntouched(record []byte) bool { return papers.Untouched(record) }
