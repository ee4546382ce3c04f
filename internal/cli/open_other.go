//go:build !windows

package cli

import (
	"os/exec"
	"runtime"
	"time"
)

func openInBrowser(path string) error {
	opener := exec.Command("xdg-open", path)
	if runtime.GOOS == "darwin" {
		opener = exec.Command("open", path)
	}
	done := make(chan error, 1)
	go func() { done <- opener.Run() }()
	// An opener that fails does so at once. One that works may last as long as the browser.
	select {
	case err := <-done:
		return err
	case <-time.After(2 * time.Second):
		return nil
	}
}
