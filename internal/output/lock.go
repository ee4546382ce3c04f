package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

const lockName = reservedPrefix + "lock"

// patience is how long to wait for another writer, which holds the lock only
// while it writes finished files.
var patience = 30 * time.Second

// open locks a folder, first creating it if asked to.
func (d disk) open(dir string, create bool) (f folder, unlock func(), err error) {
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		if create {
			// On each try, since a writer that fails removes the folder it made.
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return folder{}, nil, explain(dir, err)
			}
		}
		path, err := realPath(dir)
		if err == nil {
			unlock, err = tryLock(filepath.Join(path, lockName))
		}
		switch {
		case unlock != nil:
			return folder{disk: d, path: path, shown: dir}, unlock, nil
		case err != nil:
			return folder{}, nil, explain(dir, err)
		case time.Now().After(deadline):
			return folder{}, nil, errBusy(dir)
		}
	}
}

func realPath(dir string) (string, error) {
	if runtime.GOOS == "windows" {
		return filepath.Abs(dir) // only a stand-in needs links resolved, and some drives cannot
	}
	path, err := filepath.EvalSymlinks(dir)
	if err != nil || filepath.IsAbs(path) {
		return path, err
	}
	// The current folder is resolved first, or a leading .. would climb out of a link.
	current, err := os.Getwd()
	if err == nil {
		current, err = filepath.EvalSymlinks(current)
	}
	return filepath.Join(current, path), err
}

// tryLock returns nil and no error if the lock is worth trying again. The
// system frees it when a process dies, so a lock file left behind is harmless.
func tryLock(path string) (unlock func(), err error) {
	lock := flock.New(path, flock.SetPermissions(0o666))
	var locked bool
	err = retryWhileHeld(func() (err error) {
		locked, err = lock.TryLock()
		return err
	})
	if errors.Is(err, fs.ErrNotExist) && !exists(filepath.Dir(path)) {
		return nil, nil
	}
	if !locked {
		return nil, err
	}
	// The last holder removes the file, perhaps after it was opened here.
	held, heldErr := lock.Stat()
	named, namedErr := os.Stat(path)
	if heldErr != nil || namedErr != nil || !os.SameFile(held, named) {
		return nil, lock.Unlock()
	}
	return func() {
		if runtime.GOOS == "windows" {
			_ = lock.Unlock() // Windows removes no file that anyone has open
		}
		_ = os.Remove(path)
		_ = lock.Unlock()
	}, nil
}
