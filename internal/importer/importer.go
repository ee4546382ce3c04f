// Package importer gathers the files of an import, and has the line that it makes checked.
package importer

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Import makes the line that is to be written to the file name. If that exists, its changes are kept.
func Import(sources []input.Source, mapping input.Source, name string, spelling schema.Spelling) (*Result, error) {
	g := gatherer{own: []string{name, mapping.Name()}}
	if err := g.gatherAll(sources); err != nil {
		return nil, err
	}
	options := schema.ImportOptions{Name: name, Spelling: spelling, Check: build.Check}
	if input.Given(mapping) {
		data, err := input.Read(mapping, input.MaxLineBytes)
		if err != nil {
			return nil, err
		}
		options.Mapping = &output.File{Name: mapping.Name(), Data: data}
	}
	if info, err := os.Stat(name); err == nil && info.Size() > 0 {
		if options.Previous, err = input.Read(input.Path(name), input.MaxLineBytes); err != nil {
			return nil, err
		}
	}
	imported, err := schema.Import(g.files, options)
	if err != nil {
		return nil, err
	}
	imported.Findings = append(imported.Findings, g.passedOver...)
	result := &Result{Imported: imported, Again: options.Previous != nil}
	if imported.KeepPrevious && imported.Data != nil {
		result.Copy = output.File{Name: freeCopyName(name), Data: options.Previous}
	}
	return result, nil
}

// Result is an import, ready to be written.
type Result struct {
	*schema.Imported
	Again bool        // it follows an earlier import
	Copy  output.File // of the workbook that it replaces, if that is to be kept
}

// Draft returns a first mapping for some sources.
func Draft(sources []input.Source, lang text.Lang) ([]byte, error) {
	var g gatherer
	if err := g.gatherAll(sources); err != nil {
		return nil, err
	}
	return schema.DraftMapping(g.files, lang)
}

const copyMark = ".before-import-"

func freeCopyName(name string) string {
	extension := filepath.Ext(name)
	for n := 1; ; n++ {
		free := fmt.Sprint(strings.TrimSuffix(name, extension), copyMark, n, extension)
		if _, err := os.Lstat(free); err != nil {
			return free
		}
	}
}

type gatherer struct {
	own        []string // the line and the mapping, which may lie among the sources
	files      []output.File
	bytes      int
	passedOver finding.List
}

func (g *gatherer) gatherAll(sources []input.Source) error {
	for _, source := range sources {
		if !input.IsFolder(source) && isAmong(source.Name(), g.own) {
			return text.Errorf("%s is a source, so it cannot also be the line or the mapping.", "%s 是源文件，不能同时作为输出文件或映射文件。", source.Name())
		}
		if err := g.gather(source); err != nil {
			return err
		}
	}
	if len(g.files) == 0 {
		return text.Errorf("There is no workbook or CSV file in %s.", "%s 中没有工作簿或 CSV 文件。", sources[0].Name())
	}
	return nil
}

func (g *gatherer) gather(source input.Source) error {
	if !input.IsFolder(source) {
		return g.read(source)
	}
	entries, err := input.Entries(source)
	for _, entry := range entries {
		base := filepath.Base(entry.Name())
		switch {
		case err != nil:
		// Excel's lock files start with ~$.
		case strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || strings.Contains(base, copyMark) || isAmong(entry.Name(), g.own):
		case input.IsFolder(entry) || slices.Contains(tableExtensions, strings.ToLower(filepath.Ext(base))):
			err = g.gather(entry)
		default:
			g.passedOver.Add(rule.NotRead, finding.Place{File: entry.Name()}, finding.Object{}, text.New(
				"The file is no workbook or CSV file, and is not read.", "该文件不是工作簿或 CSV 文件，未读取。"))
		}
	}
	return err
}

var tableExtensions = []string{".xls", ".xlsx", ".xlsm", ".et", ".csv", ".tsv"}

// read takes each file once, though it may be named and also lie in a folder that is.
func (g *gatherer) read(source input.Source) error {
	if slices.ContainsFunc(g.files, func(f output.File) bool { return filepath.Clean(f.Name) == filepath.Clean(source.Name()) }) {
		return nil
	}
	data, err := input.Read(source, input.MaxLineBytes)
	if g.bytes += len(data); g.bytes > input.MaxFileBytes {
		return text.Errorf("The sources are past the limit of %d MB in all.", "源文件合计超过 %d MB 的上限。", input.MaxFileBytes>>20)
	}
	g.files = append(g.files, output.File{Name: source.Name(), Data: data})
	return err
}

func isAmong(path string, others []string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(others, func(other string) bool {
		otherInfo, err := os.Stat(other)
		return err == nil && os.SameFile(info, otherInfo)
	})
}
