// Package output writes files and build folders all or nothing.
//
// A folder is updated in three steps, under a lock. The new files are written
// in full to a hidden work folder. A journal is made, the old files are moved
// out, and the new ones are moved in. Removing the journal commits the build;
// until then a failure, or [Recover] after a kill, moves everything back.
//
// Old and new files are thus never side by side, but for the instant of the
// moves some are missing. Where the system can exchange two folders atomically
// that instant is hidden too: see standIn.
package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// File is one file of a build folder.
type File struct {
	Name string // a plain name, with no folder in it
	Data []byte
}

// Options says what else [WriteFolder] must mind.
type Options struct {
	// Inputs are paths that must not be overwritten or removed, by any name.
	Inputs []string
	// Stale are the names of files that an earlier build wrote and this one
	// does not. They go in the same step as the others are replaced.
	Stale []string
}

// WriteFolder puts the files into dir, creating it if need be. It replaces
// files of the same names, and leaves all others alone. After an error the
// folder holds what it held before. It waits for another writer to finish.
//
// Give the manifest last: the last file is the first to go and the last to
// come, so a folder that has it is complete.
func WriteFolder(dir string, files []File, opts Options) error {
	return disk{}.writeFolder(dir, files, opts)
}

// Plan says what to write to a folder.
type Plan func() ([]File, Options, error)

// UpdateFolder is [WriteFolder] for files that depend on what the folder holds.
// It calls plan with the folder locked and recovered, so that no other build
// can come between what plan reads there and the write.
func UpdateFolder(dir string, plan Plan) error { return disk{}.updateFolder(dir, plan) }

func (d disk) writeFolder(dir string, files []File, opts Options) error {
	return d.updateFolder(dir, func() ([]File, Options, error) { return files, opts, nil })
}

func (d disk) updateFolder(dir string, plan Plan) (err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return errNotFolder(dir)
	}
	missing := missingFolders(dir)
	defer func() {
		if err != nil {
			for _, made := range missing {
				_ = os.Remove(made) // refuses a folder that has anything in it
			}
		}
	}()
	f, unlock, err := d.open(dir, true)
	if err != nil {
		return err
	}
	defer unlock()
	if err := f.recover(); err != nil {
		return err
	}
	files, opts, err := plan()
	if err != nil {
		return err
	}
	names, err := affectedNames(files, opts.Stale)
	if err != nil {
		return err
	}
	for _, name := range names {
		if err := checkReplaceable(f.live(name), filepath.Join(dir, name), opts.Inputs); err != nil {
			return err
		}
	}
	return f.update(files, names)
}

// Recover puts back the previous build if a write to dir was killed halfway,
// and waits for one that is under way. Call it before reading a build folder.
// It touches nothing unless a journal is there, so dir may be read-only or
// missing.
func Recover(dir string) error { return disk{}.recoverFolder(dir) }

func (d disk) recoverFolder(dir string) error {
	if !exists(folder{path: dir}.journal()) {
		return nil
	}
	f, unlock, err := d.open(dir, false)
	if err != nil {
		return errUnrecovered(dir, err)
	}
	defer unlock()
	return f.recover()
}

// affectedNames lists the stale files, then the new ones.
func affectedNames(files []File, stale []string) ([]string, error) {
	var written []string
	for _, file := range files {
		if slices.Contains(written, file.Name) {
			return nil, errBadName(file.Name)
		}
		written = append(written, file.Name)
	}
	var names []string
	for _, name := range slices.Concat(stale, written) {
		if !plainName(name) {
			return nil, errBadName(name)
		}
		names = append(slices.DeleteFunc(names, func(n string) bool { return n == name }), name)
	}
	return names, nil
}

// missingFolders lists dir and those above it that do not exist, innermost first.
func missingFolders(dir string) (missing []string) {
	for dir = filepath.Clean(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	return missing
}
