package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const workName = reservedPrefix + "work"

// folder is a build folder whose lock is held.
type folder struct {
	disk
	path  string // where it is now
	shown string // what the user calls it
}

func (f folder) live(name string) string   { return filepath.Join(f.path, name) }
func (f folder) work() string              { return filepath.Join(f.path, workName) }
func (f folder) staged(name string) string { return filepath.Join(f.work(), "new", name) }
func (f folder) parked(name string) string { return filepath.Join(f.work(), "old", name) }

// journal is the path of the list of new files. It exists exactly while the
// folder may be incomplete.
func (f folder) journal() string { return filepath.Join(f.work(), "journal") }

// update replaces the files with the given names by the new files.
func (f folder) update(files []File, names []string) error {
	// What cannot be tidied now is tidied by the next write.
	defer func() { _ = f.recover() }()
	if err := f.stage(files); err != nil {
		return err
	}
	return f.behindStandIn(names, func(f folder) error {
		err := f.moveIn(files, names)
		if err != nil && f.rollBack() != nil {
			return errUnrecovered(f.shown, err)
		}
		return err
	})
}

// stage writes all that needs disk space, and changes nothing that users see.
func (f folder) stage(files []File) error {
	for _, dir := range []string{f.work(), f.staged(""), f.parked("")} {
		if err := f.mkdir(dir, 0o777); err != nil {
			return explain(f.shown, err)
		}
	}
	var list strings.Builder
	for _, file := range files {
		if err := f.create(f.staged(file.Name), file.Data, f.live(file.Name)); err != nil {
			return f.explain(file.Name, err)
		}
		list.WriteString(file.Name + "\n")
	}
	syncFolder(f.staged(""))
	return explain(f.shown, f.create(f.journal()+".draft", []byte(list.String()), ""))
}

// moveIn moves all old files out before any new one comes, and commits.
func (f folder) moveIn(files []File, names []string) error {
	if err := f.rename(f.journal()+".draft", f.journal()); err != nil {
		return explain(f.shown, err)
	}
	syncFolder(f.work())
	for _, name := range slices.Backward(names) {
		if !exists(f.live(name)) {
			continue
		}
		if err := f.rename(f.live(name), f.parked(name)); err != nil {
			return f.explain(name, err)
		}
	}
	for _, file := range files {
		if err := f.rename(f.staged(file.Name), f.live(file.Name)); err != nil {
			return f.explain(file.Name, err)
		}
	}
	syncFolder(f.path)
	if err := f.remove(f.journal()); err != nil {
		return explain(f.shown, err)
	}
	syncFolder(f.work())
	return nil
}

// rollBack undoes as much of moveIn as was done. It may itself be cut short,
// and run again.
func (f folder) rollBack() error {
	if !exists(f.journal()) {
		return nil
	}
	written, err := f.readJournal()
	if err != nil {
		return err
	}
	for _, name := range slices.Backward(written) {
		if !exists(f.staged(name)) && exists(f.live(name)) {
			if err := f.rename(f.live(name), f.staged(name)); err != nil {
				return f.explain(name, err)
			}
		}
	}
	parked, err := os.ReadDir(f.parked(""))
	if err != nil {
		return explain(f.shown, err)
	}
	// The manifest returns last, as it would have come last.
	slices.SortStableFunc(parked, func(a, b fs.DirEntry) int {
		return slices.Index(written, a.Name()) - slices.Index(written, b.Name())
	})
	for _, old := range parked {
		if err := f.rename(f.parked(old.Name()), f.live(old.Name())); err != nil {
			return f.explain(old.Name(), err)
		}
	}
	syncFolder(f.path)
	return explain(f.shown, f.remove(f.journal()))
}

// readJournal refuses a journal that could lead outside the folder: a build
// folder may have come from anyone.
func (f folder) readJournal() ([]string, error) {
	const largest = 1 << 20
	info, err := os.Lstat(f.journal())
	if err != nil || !isFile(info.Mode()) || info.Size() > largest ||
		!isFolder(f.work()) || !isFolder(f.staged("")) || !isFolder(f.parked("")) {
		return nil, errBadJournal(filepath.Join(f.shown, workName))
	}
	list, err := os.ReadFile(f.journal())
	if err != nil {
		return nil, explain(f.shown, err)
	}
	names := strings.FieldsFunc(string(list), func(r rune) bool { return r == '\n' })
	for _, name := range names {
		if !plainName(name) || isFolder(f.live(name)) {
			return nil, errBadJournal(filepath.Join(f.shown, workName))
		}
	}
	return names, nil
}

// recover rolls back an unfinished update, and clears away what any left.
func (f folder) recover() error {
	if err := f.rollBack(); err != nil {
		return errUnrecovered(f.shown, err)
	}
	f.clearStandIn()
	return f.explain(workName, f.removeAll(f.work()))
}

func (f folder) explain(name string, err error) error {
	return explain(filepath.Join(f.shown, name), err)
}
