package change

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// folder is the data files of a build folder, as far as they are there.
type folder struct {
	dir     string
	entries []input.Source
	files
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func readFolder(source input.Source) (f folder, err error) {
	f = folder{dir: source.Name(), files: files{}}
	if f.entries, err = input.Entries(source); err != nil {
		return f, err
	}
	for _, name := range []string{manifest.Name, manifest.Telegrams, manifest.LEU, manifest.Map, manifest.Line} {
		if err := f.read(name); err != nil {
			return f, err
		}
	}
	return f, f.refuseNewer()
}

// read leaves out a file that is not there.
func (f folder) read(name string) (err error) {
	if source := input.Find(f.entries, name); input.Given(source) {
		f.files[name], err = input.Read(source, input.MaxFileBytes)
	}
	return err
}

// refuseNewer keeps a later layout from being misread as this one. Any other fault of the manifest is left to those who need it.
func (f folder) refuseNewer() error {
	var stated struct{ Format int }
	if json.Unmarshal(f.files[manifest.Name], &stated) == nil && stated.Format > manifest.Format {
		_, err := manifest.Parse(f.path(manifest.Name), fmt.Appendf(nil, `{"format": %d}`, stated.Format))
		return err
	}
	return nil
}

// Open reads a build folder as one side. It goes by the bytes of the data files, whatever the manifest says of them.
func Open(dir input.Source) (*Side, error) {
	f, err := readFolder(dir)
	if err != nil {
		return nil, err
	}
	return f.side()
}

func (f folder) side() (*Side, error) {
	if _, found := f.files[manifest.Telegrams]; !found {
		return nil, text.Errorf("%s is not a build folder: it has no %s.", "%s 不是输出目录：其中没有 %s。", f.dir, manifest.Telegrams)
	}
	line, findings, err := schema.Read(f.path(manifest.Line), f.files[manifest.Line])
	if err != nil || findings.HasErrors() {
		line = nil // Compare says so
	}
	return newSide(f.dir, f.dir, line, f.files)
}

// CheckFolder checks a build folder against its own manifest, and against the line's current build if there is one.
// The error is for a folder that cannot be read, or whose format is newer than this tool.
func CheckFolder(dir input.Source, current *build.Result) (finding.List, error) {
	f, err := readFolder(dir)
	if err != nil {
		return nil, err
	}
	findings, err := f.checkManifest()
	if err != nil || len(findings) > 0 || current == nil || current.Data == nil {
		return findings, err
	}
	return f.checkCurrent(current)
}

func (f folder) checkManifest() (finding.List, error) {
	var findings finding.List
	report := func(broken *rule.Rule, name string, message text.Text) {
		findings.Add(broken, finding.Place{File: f.path(name)}, finding.Object{}, message)
	}
	if _, found := f.files[manifest.Name]; !found {
		report(rule.FolderFileMissing, manifest.Name, text.New(
			"The manifest is missing, so the folder may be incomplete. Build it again, or name its data files one by one.",
			"缺少清单文件，目录可能不完整。请重新生成，或逐个指定要校核的数据文件。"))
		return findings, nil
	}
	listed, err := manifest.Parse(f.path(manifest.Name), f.files[manifest.Name])
	if err != nil || !soundHashes(listed) {
		report(rule.FolderFileAltered, manifest.Name, text.New(
			"The manifest is damaged or was edited. Build the folder again.", "清单文件已损坏或被改动，请重新生成该目录。"))
		return findings, nil //nolint:nilerr // a damaged manifest is a finding
	}
	for _, name := range slices.Sorted(maps.Keys(listed.Files)) {
		if _, have := f.files[name]; !have {
			if err := f.read(name); err != nil {
				return nil, err
			}
		}
		data, found := f.files[name]
		switch {
		case !found && name == manifest.LEU:
		case !found:
			report(rule.FolderFileMissing, name, text.New("The manifest lists this file, but it is missing.", "清单中列有此文件，但目录中没有。"))
		case manifest.Hash(data) == listed.Files[name]:
		case manifest.Hash(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))) == listed.Files[name]:
			report(rule.FolderFileAltered, name, text.New(
				"The file's line ends were converted after the build. In Git, mark the folder -text in .gitattributes.",
				"文件的换行符在生成之后被转换过。如使用 Git，请在 .gitattributes 中将该目录标记为 -text。"))
		default:
			report(rule.FolderFileAltered, name, text.New(
				"The file was altered after the build: its SHA-256 is not the manifest's. Build the folder again.",
				"文件在生成之后被改动过，其 SHA-256 与清单不符。请重新生成该目录。"))
		}
	}
	for name, what := range map[string]text.Text{manifest.Map: text.New("map", "电子地图"), manifest.LEU: text.New("LEU table", " LEU 报文表")} {
		if _, found := f.files[name]; found && listed.Files[name] == "" {
			report(rule.FolderFileAltered, name, text.Format("The manifest lists no %s, so this one is not from the build.", "清单中没有%s，此文件不是该次生成的。", what))
		}
	}
	return findings, nil
}

// soundHashes reports whether a manifest lists the files that every build has, none outside its folder, and their joint hash.
func soundHashes(m *manifest.Manifest) bool {
	for name := range m.Files {
		if !filepath.IsLocal(name) || filepath.Base(name) != name {
			return false
		}
	}
	return m.Files[manifest.Telegrams] != "" && m.Files[manifest.Line] != "" && m.DataHash == m.Files.DataHash()
}

func (f folder) checkCurrent(current *build.Result) (finding.List, error) {
	now := filesOf(current)
	sameFile := func(name string) bool { return bytes.Equal(f.files[name], now[name]) }
	if sameFile(manifest.Line) && sameFile(manifest.Telegrams) && sameFile(manifest.Map) && (f.files[manifest.LEU] == nil || sameFile(manifest.LEU)) {
		return nil, nil
	}
	built, err := f.side()
	if err != nil {
		return nil, err
	}
	line, err := FromBuild("", current)
	if err != nil {
		return nil, err
	}
	var findings finding.List
	where := finding.Place{File: f.dir}
	switch report := Compare(built, line); {
	case !report.Same():
		findings.Add(rule.FolderStale, where, finding.Object{}, text.Format(
			"The folder is stale: the line now gives other data (balises: %d, map records: %d). Run diff to see what changed, and build again.",
			"该目录已过期：当前线路生成的数据与之不同（应答器 %d 个，电子地图记录 %d 条）。请用 diff 命令查看变化，然后重新生成。",
			len(report.Balises), len(report.Map)+len(report.CheckWords)))
	case len(report.Input) > 0:
		findings.Add(rule.FolderInputOlder, where, finding.Object{}, text.Format(
			"The folder's line.json is stale (rows changed: %d), but its telegrams and map are current.",
			"该目录中的 line.json 已过期（%d 行有变化），但报文和电子地图仍是最新的。", len(report.Input)))
	}
	return findings, nil
}
