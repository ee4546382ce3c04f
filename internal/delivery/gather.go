package delivery

import (
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/parallel"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/verify"
)

// Delivery is everything that some files and folders hold.
type Delivery struct {
	Telegrams  []verify.Delivered
	LEURows    []verify.Delivered // those of the build folders' leu.csv, which repeat their telegrams
	Maps       []output.File
	Recordings []input.Source // not yet read, since they may be of any size
	Builds     []input.Source // the build folders
	Findings   finding.List

	Files      []output.File // those that hold data
	PassedOver []string      // those that hold none
	Paths      []string      // of all that are on the disk

	// HasTelegramFile is false when only other data was given; then no telegram is missed.
	HasTelegramFile bool
}

// entry is one file of a delivery, and what came of reading it.
type entry struct {
	source input.Source
	// inFolder says that the user did not name it, so it may be anything.
	inFolder bool
	inBuild  string // its name in a build, if it is a build's

	recording input.Source
	data      []byte
	file      File
	findings  finding.List
	err       error
}

// Gather reads files and folders. A folder that is no build stands for all the files in it and below it.
// Files that hold no data are passed over, unless there is nothing else.
func Gather(sources []input.Source) (*Delivery, error) {
	d := &Delivery{}
	var entries []entry
	for _, source := range sources {
		listed, err := d.list(source, false)
		if err != nil {
			return nil, err
		}
		entries = append(entries, listed...)
	}
	why, err := d.read(entries)
	if err != nil {
		return nil, err
	}
	d.foldUnread()
	return d, d.conclude(sources, why)
}

// OfBuild reads the data files of a build, whether or not it has its manifest yet.
func OfBuild(folder input.Source) (*Delivery, error) {
	sources, err := input.Entries(folder)
	if err != nil {
		return nil, err
	}
	d := &Delivery{HasTelegramFile: true}
	_, err = d.read(buildEntries(sources))
	return d, err
}

// read adds what the files hold. why is the reason for the last one that was passed over.
func (d *Delivery) read(entries []entry) (why, err error) {
	parallel.For(len(entries), func(i int) { entries[i].read() })
	hasData := len(d.Builds) > 0 || slices.ContainsFunc(entries, func(e entry) bool { return e.err == nil && e.file.holds == someData })
	holdsKeys := keyFiles(entries)
	for i := range entries {
		e := &entries[i]
		d.Paths = append(d.Paths, input.Paths(e.source)...)
		switch {
		case e.holdsNoData(), hasData && e.file.holds == otherHex, holdsKeys(e):
			d.PassedOver, why = append(d.PassedOver, e.source.Name()), e.err
		case e.err != nil:
			return nil, e.err
		case input.Given(e.recording):
			d.Recordings = append(d.Recordings, e.recording)
		default:
			d.add(e, hasData)
		}
	}
	return why, nil
}

func (d *Delivery) list(source input.Source, inFolder bool) ([]entry, error) {
	if !input.IsFolder(source) {
		return []entry{{source: source, inFolder: inFolder}}, nil
	}
	sources, err := input.Entries(source)
	if err != nil {
		return nil, err
	}
	if isBuild(sources) {
		d.Builds, d.HasTelegramFile = append(d.Builds, source), true
		return buildEntries(sources), nil
	}
	var entries []entry
	for _, inner := range sources {
		// Such names are a system's or an editor's own.
		if strings.ContainsAny(filepath.Base(inner.Name())[:1], ".~") {
			continue
		}
		listed, err := d.list(inner, true)
		if err != nil {
			return nil, err
		}
		entries = append(entries, listed...)
	}
	return entries, nil
}

func isBuild(sources []input.Source) bool {
	has := func(name string) bool { return input.Given(input.Find(sources, name)) }
	if has(manifest.Telegrams) && has(manifest.Line) {
		return true
	}
	// A vendor may have a manifest too.
	data, _ := input.Read(input.Find(sources, manifest.Name), MaxBytes)
	return manifest.IsOurs(data)
}

// buildEntries leaves out a table that is rightly empty; the hashes show whether the folder is as it was built.
func buildEntries(sources []input.Source) (entries []entry) {
	for _, name := range []string{manifest.Telegrams, manifest.LEU, manifest.Map} {
		if source := input.Find(sources, name); input.Given(source) && !isHeadingAlone(source) {
			entries = append(entries, entry{source: source, inBuild: name})
		}
	}
	return entries
}

func isHeadingAlone(source input.Source) bool {
	data, _, err := input.Peek(source, userDigits)
	return err == nil && len(data) < userDigits && strings.Count(string(data), "\n") == 1 && strings.Contains(string(data), "shaped")
}

func (e *entry) read() {
	head, whole, err := input.Peek(e.source, recording.HeadBytes)
	if e.err = err; err != nil {
		return
	}
	if e.inBuild == "" && recording.Is(head) {
		e.recording = whole
	} else if e.data, e.err = input.Read(whole, MaxBytes); e.err == nil {
		e.file, e.findings, e.err = Read(e.source.Name(), e.data)
	}
}

func (e *entry) holdsNoData() bool {
	refused, ok := e.err.(*refusal) //nolint:errorlint // Read does not wrap it
	return ok && (e.inFolder || !refused.unsure)
}

func (d *Delivery) add(e *entry, othersHaveData bool) {
	file := output.File{Name: e.source.Name(), Data: e.data}
	switch {
	case e.file.Map != nil:
		d.Maps = append(d.Maps, file)
	case e.file.holds != startsAlone:
		d.HasTelegramFile = true
	case othersHaveData:
		e.findings[0].Rule = rule.HexStarts
	}
	list := &d.Telegrams
	if e.inBuild == manifest.LEU {
		list = &d.LEURows
	}
	if *list == nil {
		*list = e.file.Telegrams
	} else {
		*list = append(*list, e.file.Telegrams...)
	}
	d.Files, d.Findings = append(d.Files, file), append(d.Findings, e.findings...)
}

// conclude refuses a delivery with no data, and otherwise lists what was passed over.
func (d *Delivery) conclude(sources []input.Source, why error) error {
	switch {
	case len(d.Files)+len(d.Builds)+len(d.Recordings) > 0:
	case len(d.PassedOver) == 1:
		return why
	default:
		var names []string
		for _, source := range sources {
			names = append(names, source.Name())
		}
		return text.Errorf("There is no telegram and no map in %s (files read: %d).", "%s 中既没有报文，也没有电子地图（已读取 %d 个文件）。",
			text.Names(names), len(d.PassedOver))
	}
	if len(d.PassedOver) > 0 {
		const named = 20
		f := d.Findings.Add(rule.FilesPassedOver, finding.Place{File: d.PassedOver[0]}, finding.Object{}, text.Format(
			"Files with no telegram and no map were passed over (%d): %s.", "以下 %d 个文件中既没有报文也没有电子地图，已略过：%s。",
			len(d.PassedOver), text.Abridged(baseNames(d.PassedOver), named)))
		for _, name := range d.PassedOver[1:] {
			f.Related = append(f.Related, finding.Place{File: name})
		}
	}
	return nil
}

// foldUnread makes one notice of many: in a vendor's folder every file may have a key.
func (d *Delivery) foldUnread() {
	const shownApart = 3
	isUnread := func(f finding.Finding) bool { return f.Rule == rule.HexUnread }
	var places []finding.Place
	for _, f := range d.Findings {
		if isUnread(f) {
			places = append(places, f.Where)
		}
	}
	if len(places) > shownApart {
		d.Findings = slices.DeleteFunc(d.Findings, isUnread)
		d.Findings.Add(rule.HexUnread, places[0], finding.Object{}, text.Format(
			"Data in comments, state strings, checksums, keys, headers or other columns was not read, from here and from %d other places on.",
			"自此处及另外 %d 处起，注释、状态串、校验值、密钥、文件头或其他列中的数据未予读取。", len(places)-1)).Related = places[1:]
	}
}

func baseNames(paths []string) []string {
	names := slices.Clone(paths)
	for i, path := range paths {
		names[i] = filepath.Base(path)
	}
	return names
}

// refusal is the error for a file in which no data was found.
type refusal struct {
	error
	// unsure says that it may be data that cannot be read, so that a user who named it is told.
	unsure bool
}

func (r *refusal) Unwrap() error { return r.error }
