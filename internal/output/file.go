package output

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path in one step, or leaves it as it was. It
// refuses a path that is one of the inputs. A symbolic link is followed, and a
// device or pipe is simply written to.
func WriteFile(path string, data []byte, inputs ...string) error {
	return disk{}.writeFile(path, data, inputs)
}

func (d disk) writeFile(path string, data []byte, inputs []string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) != 0 {
		return explain(path, writeThrough(path, data))
	}
	target := path
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return explain(path, err)
		}
	}
	if err := checkReplaceable(target, path, inputs); err != nil {
		return err
	}
	dir, _ := filepath.Split(target)
	draft := dir + reservedPrefix + rand.Text()[:10]
	err := d.create(draft, data, target)
	if err == nil {
		err = d.rename(draft, target)
	}
	if err != nil {
		_ = os.Remove(draft)
		return explain(path, err)
	}
	syncFolder(dir + ".")
	return nil
}

// writeThrough writes to a device or pipe, which cannot be truncated or replaced.
func writeThrough(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}
