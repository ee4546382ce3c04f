// Package render makes the documents of a verified build: the checklist and record sheet, the schematic
// and the review page. One layout of the track serves them all.
package render

import (
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/render/internal/checklist"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/review"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Documents makes every document of a build that has no errors. A delivery may have errors, and is then printed as failed.
func Documents(result *build.Result, options Options) ([]output.File, error) {
	drawing := schematic.Lay(result.Line)
	shown := review.Input{Line: result.Line, Drawing: drawing, Readings: result.Readings, Findings: result.Findings, DataHash: result.Manifest.DataHash}
	var delivery *checklist.Delivery
	if d := options.Delivery; d != nil {
		delivery = d.forPapers()
		shown.Readings, shown.Findings, shown.DataHash = d.Readings, slices.Concat(result.Findings, d.Findings), delivery.Hash()
		shown.Verdict, shown.NameFiles = delivery.Verdict(), true
	}
	var files []output.File
	var page []byte
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	group.Go(func() (err error) {
		files, err = checklist.Documents(checklist.Input{
			Line: result.Line, LineJSON: result.File(manifest.Line), Data: result.Data, Drawing: drawing, Findings: result.Findings, Manifest: result.Manifest,
			Date: options.Date, Area: options.Area, Since: options.Since, Language: paper.Language(options.Language), Delivery: delivery,
		})
		return err
	})
	group.Go(func() (err error) {
		page, err = review.Page(shown)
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
