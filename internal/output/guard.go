package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// reservedPrefix starts the name of all that this package keeps for itself.
const reservedPrefix = ".cbtcdata-"

// plainName reports whether name can only mean a file directly in the folder.
// Names may come from a manifest or a journal that someone else wrote.
func plainName(name string) bool {
	return filepath.IsLocal(name) && name != "." &&
		!strings.ContainsAny(name, "/\\:\r\n\x00") && !strings.HasPrefix(name, reservedPrefix)
}

// checkReplaceable says why the file at path, if there is one, must stay. The
// user knows it as shown.
func checkReplaceable(path, shown string, inputs []string) error {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return explain(shown, err)
	}
	for _, input := range inputs {
		if sameFile(os.Stat, path, input) {
			return errIsInput(shown)
		}
	}
	if !isFile(info.Mode()) {
		return errNotFile(shown)
	}
	if owner := ownerFile(path); owner != "" {
		return errHasOwner(shown, owner)
	}
	if info.Mode().Perm()&0o222 == 0 {
		return errReadOnly(shown)
	}
	return nil
}

// isFile takes in what Go calls irregular, which on Windows is a file that OneDrive or its like keeps in step.
func isFile(mode fs.FileMode) bool { return (mode &^ fs.ModeIrregular).IsRegular() }

// ownerFile returns the file by which Excel, WPS or LibreOffice marks path as
// open. It is the only sign where an open file can still be replaced, and the
// program would later save the old contents over the new.
func ownerFile(path string) string {
	dir, name := filepath.Split(path)
	for _, owner := range []string{"~$" + name, ".~lock." + name + "#"} {
		if exists(dir + owner) {
			return owner
		}
	}
	return ""
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}

func sameFile(stat func(string) (fs.FileInfo, error), a, b string) bool {
	infoA, errA := stat(a)
	infoB, errB := stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
