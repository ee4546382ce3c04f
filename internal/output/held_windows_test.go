package output

import (
	"os"
	"path/filepath"
	"testing"
)

// Like Excel, os.Open does not let others delete or rename the file.
func TestAFileReallyHeldOpen(t *testing.T) {
	dir := plant(t, before)
	path := filepath.Join(dir, "checklist.pdf")
	held, err := os.Open(path)
	check(t, err)
	defer held.Close()
	wantError(t, WriteFolder(dir, filesOf("new"), dropPDF), path, "Close")
	wantError(t, WriteFile(path, []byte("new")), path, "Close")
	wantTidy(t, dir, before)
}
