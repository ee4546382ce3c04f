package main

import (
	"bytes"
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

// writeBuild replaces the build in a folder, so that nothing in it is left describing other data and nothing
// that a user typed is lost. It returns a remark for each file of the user's that it set aside.
func writeBuild(dir string, files []output.File, result *build.Result, inputs ...string) ([]text.Text, error) {
	if err := output.Recover(dir); err != nil {
		return nil, err
	}
	previous := previousManifest(dir)
	writes := func(name string) bool { return slices.ContainsFunc(files, func(f output.File) bool { return f.Name == name }) }
	if previous != nil && previous.DataHash != result.Manifest.DataHash && !writes(manifest.Name) {
		return nil, text.Errorf("%s holds a build of other data, which these documents would not match. Use build, or another folder.",
			"%s 中已有另一份数据，与本次生成的文档不符。请改用 build 命令，或换一个目录。", dir)
	}

	var stale []string
	if previous != nil && writes(manifest.Name) {
		sameLine := previous.Files[manifest.Line] == result.Manifest.Files[manifest.Line]
		for _, name := range append([]string{manifest.Map, manifest.MapJSON}, manifest.Documents...) {
			wasOurs := previous.Files[name] != "" || slices.Contains(manifest.Documents, name)
			if wasOurs && !writes(name) && (!sameLine || writes(manifest.Checklist)) {
				stale = append(stale, name)
			}
		}
	}

	var remarks []text.Text
	for _, name := range []string{manifest.Record, manifest.Line} {
		old, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || !writes(name) && !slices.Contains(stale, name) || isOurs(name, old, previous, result) {
			continue
		}
		extension := filepath.Ext(name)
		kept := output.File{Name: strings.TrimSuffix(name, extension) + "-kept-" + manifest.Hash(old)[:8] + extension, Data: old}
		files = append([]output.File{kept}, files...)
		remarks = append(remarks, text.Format("%s had been edited, so it was kept as %s.", "%s 曾被修改过，已另存为 %s。", name, kept.Name))
	}
	inputs = slices.DeleteFunc(inputs, func(path string) bool { return path == "" })
	return remarks, output.WriteFolder(dir, files, output.Options{Inputs: inputs, Stale: stale})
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
