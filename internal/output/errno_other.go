//go:build !windows

package output

import (
	"errors"
	"syscall"
)

func isFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

// isHeld is true of a file on a Windows share that is open over there.
func isHeld(err error) bool { return errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.ETXTBSY) }

func isWriteProtected(err error) bool { return errors.Is(err, syscall.EROFS) }

// retryWhileHeld tries once: only on Windows are files held for a moment.
func retryWhileHeld(try func() error) error { return try() }
