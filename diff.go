package cbtcdata

import (
	"runtime"
	"slices"

	"cbtcdata/internal/change"
	"cbtcdata/internal/input"
	"cbtcdata/internal/text"
)

type (
	// Changes is everything that differs between two versions. Same tells whether the data is the same, Reprogram
	// names the balises whose bits differ, Text words it all, and JSON gives it as the command prints it.
	Changes = change.Report
	// ChangesJSON is [Changes] with the keys that the command diff prints.
	ChangesJSON = change.JSON
)

// DiffOptions adjusts [Diff].
type DiffOptions struct{ Progress Progress }

// DiffResult is the outcome of [Diff].
type DiffResult struct {
	Result
	Changes *Changes // nil if a line has errors, so that nothing was compared
}

// Diff says what changed between two versions, and what to reprogram. Each is a line or a build folder.
func Diff(before, after Source, options DiffOptions) (*DiffResult, error) {
	oldSide, oldErrors, err := openSide(before, options.Progress)
	if err != nil {
		return nil, err
	}
	newSide, newErrors, err := openSide(after, options.Progress)
	if err != nil {
		return nil, err
	}
	if oldSide == nil || newSide == nil {
		return &DiffResult{Result: Result{
			Findings: slices.Concat(oldErrors, newErrors),
			Summary:  []Text{text.New("Nothing was compared, because a line has errors.", "线路数据有错误，未作比较。")},
		}}, nil
	}
	options.Progress.step("Comparing", "正在比较")
	// Or the heap may grow to twice what compiling held, half of which is garbage by now.
	runtime.GC()
	changes := change.Compare(oldSide, newSide)
	return &DiffResult{Result: Result{Findings: changes.Findings, Summary: []Text{changes.Verdict()}}, Changes: changes}, nil
}

// openSide reads a build folder, or compiles a line. For a line with errors it returns the findings and no side.
func openSide(source Source, progress Progress) (*change.Side, Findings, error) {
	if input.IsFolder(source) {
		progress.step("Reading the folder", "正在读取输出目录")
		side, err := change.Open(source)
		return side, nil, err
	}
	_, built, err := compileLine(source, progress)
	if err != nil {
		return nil, nil, err
	}
	if built.Data == nil {
		return nil, built.Findings, nil
	}
	side, err := change.FromBuild(source.Name(), built)
	return side, nil, err
}
