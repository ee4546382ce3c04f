package output

import (
	"errors"
	"io/fs"
	"os"
)

// disk makes the changes to the file system. They all pass through it, so that
// tests can fail or kill a run at each one.
type disk struct {
	before    func(action, path string) error // may be nil
	noStandIn bool                            // act as on a system that cannot exchange folders
}

func (d disk) do(action, path string, change func() error) error {
	if d.before != nil {
		if err := d.before(action, path); err != nil {
			return err
		}
	}
	return change()
}

func (d disk) mkdir(path string, perm fs.FileMode) error {
	return d.do("mkdir", path, func() error { return os.Mkdir(path, perm) })
}

func (d disk) rename(from, to string) error {
	return d.do("rename", from, func() error {
		return retryWhileHeld(func() error { return os.Rename(from, to) })
	})
}

func (d disk) remove(path string) error {
	return d.do("remove", path, func() error { return os.Remove(path) })
}

func (d disk) removeAll(path string) error {
	return d.do("remove", path, func() error { return os.RemoveAll(path) })
}

// create writes a new file through to the disk. It takes the permissions of
// the file that it is to replace, if there is one.
func (d disk) create(path string, data []byte, replaces string) error {
	var file *os.File
	err := d.do("create", path, func() (err error) {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	if err != nil {
		return err
	}
	if old, err := os.Stat(replaces); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	err = d.do("write", path, func() error {
		if _, err := file.Write(data); err != nil {
			return err
		}
		// A network drive may report a full disk only now.
		if err := file.Sync(); !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
		return nil
	})
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// syncFolder makes the names in a folder outlast a power cut, on the systems
// that offer this.
func syncFolder(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
