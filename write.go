package cbtcdata

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/build"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/render"
)

// Write puts the files into a folder, all of them or none. It replaces any build there, so that nothing is left describing
// other data, and nothing that a user typed is lost: it returns a remark for each such file that it set aside.
func (r *BuildResult) Write(dir string) (remarks []Text, err error) {
	files, result := r.Files, r.built
	if len(files) == 0 {
		return nil, text.Errorf("The line was refused, so there is nothing to write.", "线路数据未通过检查，没有可写出的文件。")
	}
	writes := func(name string) bool {
		return slices.ContainsFunc(files, func(f output.File) bool { return f.Name == name })
	}
	// What the folder holds is judged under its lock, or another build could come in between.
	err = output.UpdateFolder(dir, func() ([]output.File, output.Options, error) {
		options := output.Options{Inputs: r.inputs}
		previous := previousManifest(dir)
		if previous != nil && !writes(manifest.Name) && previous.DataHash != result.Manifest.DataHash {
			return nil, options, text.Errorf("%s holds a build of other data, which these documents would not match. Use build, or another folder.",
				"%s 中已有另一份数据，与本次生成的文档不符。请改用 build 命令，或换一个目录。", dir)
		}
		if previous != nil && writes(manifest.Name) {
			options.Stale = staleFiles(previous, result.Manifest, writes)
		}
		if page, err := os.ReadFile(filepath.Join(dir, manifest.Findings)); err == nil && render.IsPage(page) {
			options.Stale = append(options.Stale, manifest.Findings)
		}
		var kept []output.File
		for _, name := range []string{manifest.Record, manifest.Line} {
			old, err := os.ReadFile(filepath.Join(dir, name))
			if err == nil && (writes(name) || slices.Contains(options.Stale, name)) && !isOurs(name, old, previous, result) {
				extension := filepath.Ext(name)
				keptName := strings.TrimSuffix(name, extension) + "-kept-" + manifest.Hash(old)[:8] + extension
				kept = append(kept, output.File{Name: keptName, Data: old})
				remarks = append(remarks, text.Format("%s had been edited, so it was kept as %s.", "%s 曾被修改过，已另存为 %s。", name, keptName))
			}
		}
		return append(kept, files...), options, nil
	})
	return remarks, err
}

// staleFiles lists what the previous build wrote and this one does not. Compiling the same line again keeps its documents.
func staleFiles(previous, current *manifest.Manifest, writes func(name string) bool) []string {
	var stale []string
	for _, name := range []string{manifest.Map, manifest.MapJSON} {
		if previous.Files[name] != "" {
			stale = append(stale, name)
		}
	}
	if writes(manifest.Checklist) || !maps.Equal(previous.Files, current.Files) {
		stale = append(stale, manifest.Documents...)
	}
	return slices.DeleteFunc(stale, writes)
}

// previousManifest is nil for a folder that holds no build that can be read.
func previousManifest(dir string) *manifest.Manifest {
	data, err := os.ReadFile(filepath.Join(dir, manifest.Name))
	if err != nil {
		return nil
	}
	previous, _ := manifest.Parse(manifest.Name, data) // a damaged manifest is replaced like any other
	return previous
}

// isOurs reports whether one of the two files that people edit is as the tool wrote it.
func isOurs(name string, data []byte, previous *manifest.Manifest, result *build.Result) bool {
	if name == manifest.Record {
		return render.RecordUntouched(data)
	}
	return bytes.Equal(data, result.File(name)) || previous != nil && previous.Files[name] == manifest.Hash(data)
}
