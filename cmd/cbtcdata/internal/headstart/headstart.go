// Package headstart runs a plain "cbtcdata shape FILE" while the program is still starting.
//
// The JSON Schema and workbook libraries take over half as long to initialise as a whole
// line takes to shape, on one core, and shape uses neither. Go initialises the packages
// that are ready in the order of their import paths, which puts this one ahead of both.
// Keep its imports few, or it loses that place; a test watches it.
//
// It takes only the case that has nothing to say: no flags, and a file of good telegrams.
// Otherwise it prints nothing, and the command runs as usual.
package headstart

import (
	"fmt"
	"os"
	"strings"

	"cbtcdata/internal/hexlines"
)

// largestFile is past where start-up matters, and short of where progress must be shown.
const largestFile = 16 << 20

// exitUnable is the command's status for an output that cannot be written.
const exitUnable = 2

func init() {
	if len(os.Args) != 3 || os.Args[1] != "shape" || strings.HasPrefix(os.Args[2], "-") {
		return
	}
	// This goroutine is tied to its thread until main starts, which makes it slow to schedule.
	declined := make(chan struct{})
	go func() {
		if batch := readGood(os.Args[2]); batch != nil {
			os.Exit(write(batch))
		}
		close(declined)
	}()
	<-declined
}

// readGood returns nil for a file that is left to the command.
func readGood(path string) *hexlines.Batch {
	// A pipe could not be read a second time.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > largestFile {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	batch, err := hexlines.Shape.Read(path, file)
	if err != nil || batch.IsEmpty() {
		return nil
	}
	return batch
}

func write(batch *hexlines.Batch) (status int) {
	if err := batch.Write(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "cbtcdata:", err)
		return exitUnable
	}
	return 0
}
