//go:build linux || darwin

package output

import (
	"bytes"
	"encoding/gob"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// standIn is a copy of a build folder, made of hard links, that takes the
// folder's place while its files are moved. One atomic exchange puts the copy
// there and another brings the folder back, so whoever looks sees the old
// build whole or the new one whole. The folder itself returns, so it keeps its
// owner, its access lists, and any shell or container that has it open.
//
// After a kill between the exchanges the copy simply stays on as the folder.
type standIn struct {
	folder
	home string // a hidden folder beside the build folder
}

// inventory records what the folder and its copy have in common, so that
// whichever ends up aside can be removed without losing a file.
type inventory struct {
	Own    []string          // the names that the build replaces
	Inodes map[string]uint64 // all other files and folders, by relative path
}

// mostLinks bounds the copy. A larger folder is someone's workplace, and is
// better not moved even for an instant.
const mostLinks = 2000

var errUnsuitable = errors.New("the folder cannot have a stand-in")

func (f folder) standIn() standIn {
	parent, name := filepath.Split(f.path)
	return standIn{f, filepath.Join(parent, reservedPrefix+"aside-"+name)}
}

func (s standIn) aside() string         { return filepath.Join(s.home, "folder") }
func (s standIn) inventoryPath() string { return filepath.Join(s.home, "inventory") }

// behindStandIn runs change on the folder, out of sight if it can. It cannot
// if the folder is the current one, a mount point or very large, if its parent
// is read-only, or if the file system lacks hard links or exchanges.
func (f folder) behindStandIn(names []string, change func(folder) error) error {
	s := f.standIn()
	if f.noStandIn || f.holdsCurrentFolder() || s.make(names) != nil || s.exchange() != nil {
		return change(f)
	}
	hidden := f
	hidden.path = s.aside()
	err := change(hidden)
	if exchangeErr := s.exchange(); err == nil {
		err = explain(f.shown, exchangeErr)
	}
	syncFolder(filepath.Dir(f.path))
	return err
}

// holdsCurrentFolder reports whether a kill would strand the user's shell aside.
func (f folder) holdsCurrentFolder() bool {
	current, err := realPath(".")
	if err != nil {
		return false
	}
	rel, err := filepath.Rel(f.path, current)
	return err == nil && filepath.IsLocal(rel)
}

func (s standIn) exchange() error {
	return s.do("exchange", s.path, func() error { return exchange(s.path, s.aside()) })
}

// make writes the inventory, then the copy. The lock file is linked like any
// other, so the lock holds whichever of the two is in place.
func (s standIn) make(names []string) error {
	stock := inventory{Own: append([]string{workName, lockName}, names...), Inodes: map[string]uint64{}}
	var paths []string
	err := filepath.WalkDir(s.path, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || len(paths) > mostLinks {
			return errUnsuitable
		}
		if path == s.work() {
			return filepath.SkipDir
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		rel := strings.TrimPrefix(path, s.path)
		paths, stock.Inodes[rel] = append(paths, rel), info.Sys().(*syscall.Stat_t).Ino
		return nil
	})
	var encoded bytes.Buffer
	if err := errors.Join(err, gob.NewEncoder(&encoded).Encode(stock)); err != nil {
		return err
	}
	if err := s.mkdir(s.home, 0o700); err != nil {
		return err
	}
	if err := s.create(s.inventoryPath(), encoded.Bytes(), ""); err != nil {
		return err
	}
	for _, rel := range paths {
		if err := s.copyEntry(s.path+rel, s.aside()+rel); err != nil {
			return err
		}
	}
	syncFolder(s.aside())
	return nil
}

// copyEntry links a file, or makes a folder of the same owner and permissions.
func (s standIn) copyEntry(from, to string) error {
	info, err := os.Lstat(from)
	switch {
	case err != nil:
		return err
	case !info.IsDir():
		// Unlike link, linkat never follows a symbolic link.
		return s.do("link", from, func() error { return unix.Linkat(unix.AT_FDCWD, from, unix.AT_FDCWD, to, 0) })
	case info.Mode().Perm()&0o700 != 0o700:
		return errUnsuitable // it could not be emptied afterwards
	}
	if err := s.mkdir(to, 0o700); err != nil {
		return err
	}
	owner := info.Sys().(*syscall.Stat_t)
	return errors.Join(os.Chown(to, int(owner.Uid), int(owner.Gid)), os.Chmod(to, info.Mode()))
}

// clearStandIn removes whichever of the folder and its copy is aside. On any
// doubt or failure it stops, and leaves the rest.
func (f folder) clearStandIn() {
	s := f.standIn()
	info, err := os.Lstat(s.home)
	if err != nil || !info.IsDir() || int(info.Sys().(*syscall.Stat_t).Uid) != os.Geteuid() {
		return
	}
	if exists(s.aside()) {
		var stock inventory
		encoded, err := os.ReadFile(s.inventoryPath())
		if err != nil || gob.NewDecoder(bytes.NewReader(encoded)).Decode(&stock) != nil || s.dissolve("", stock) != nil {
			return
		}
	}
	_ = s.remove(s.inventoryPath())
	_ = s.remove(s.home)
}

// dissolve removes a folder that is aside. A file that is not in the inventory
// was put there by someone else during the update, and moves to the build folder.
func (s standIn) dissolve(dir string, stock inventory) error {
	entries, err := os.ReadDir(s.aside() + dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		rel := dir + "/" + entry.Name()
		info, err := entry.Info()
		if err != nil {
			return err
		}
		inode, listed := stock.Inodes[rel]
		switch path := s.aside() + rel; {
		case dir == "" && slices.Contains(stock.Own, entry.Name()):
			err = s.removeAll(path)
		case entry.IsDir() && listed:
			err = s.dissolve(rel, stock)
		case listed && inode == info.Sys().(*syscall.Stat_t).Ino, sameFile(os.Lstat, path, s.path+rel):
			err = s.remove(path)
		default:
			err = s.rescue(rel)
		}
		if err != nil {
			return err
		}
	}
	return s.remove(s.aside() + dir)
}

// rescue moves a file to the build folder, under another name if its own is taken.
func (s standIn) rescue(rel string) error {
	to := s.path + rel
	for n := 1; exists(to); n++ {
		to = s.path + rel + ".recovered-" + strconv.Itoa(n)
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return s.rename(s.aside()+rel, to)
}
