package output

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// diskFull and heldOpen are the system's errors for a full disk and for a file
// that Excel has open.
var diskFull, heldOpen = func() (error, error) {
	if runtime.GOOS == "windows" {
		return syscall.Errno(112), syscall.Errno(32)
	}
	return syscall.ENOSPC, syscall.EBUSY
}()

// failing returns a disk on which the changes numbered first to last fail, and
// the count of changes tried.
func failing(noStandIn bool, first, last int) (disk, *int) {
	tried := new(int)
	return disk{noStandIn: noStandIn, before: func(string, string) error {
		if *tried++; first <= *tried && *tried <= last {
			return diskFull
		}
		return nil
	}}, tried
}

func TestOneFailureAtAnyStepLeavesOneWholeBuild(t *testing.T) {
	bothWays(t, func(t *testing.T, noStandIn bool) {
		refusals := 0
		for step := 1; ; step++ {
			dir := plant(t, before)
			d, tried := failing(noStandIn, step, step)
			err := d.writeFolder(dir, filesOf("new"), dropPDF)
			if *tried < step {
				break
			}
			if err != nil {
				refusals++
				wantError(t, err, "the disk is full", "Free some space")
				wantTidy(t, dir, before)
			} else if got := visible(t, dir); !maps.Equal(got, after) {
				t.Fatalf("step %d: success, but the folder holds %v", step, got)
			}
			check(t, WriteFolder(dir, filesOf("new"), dropPDF))
			wantTidy(t, dir, after)
		}
		if refusals < 10 {
			t.Errorf("only %d steps could fail", refusals)
		}
	})
}

// The disk fails for good in the write, and then again at each step of recovery.
func TestRecoveryCanItselfBeCutShort(t *testing.T) {
	const forever = 1 << 30
	for step := 1; ; step++ {
		dir := plant(t, before)
		d, _ := failing(true, step, forever)
		if d.writeFolder(dir, filesOf("new"), dropPDF) == nil {
			break
		}
		for {
			wantNoMix(t, visible(t, dir))
			if oneChangeOnly, _ := failing(true, 2, forever); oneChangeOnly.recoverFolder(dir) == nil {
				break
			}
		}
		if got := visible(t, dir); !maps.Equal(got, before) {
			t.Fatalf("step %d: recovered %v", step, got)
		}
	}
}

// wantNoMix checks the promise of the journal alone: the files are all of one
// build, and complete if the manifest is there.
func wantNoMix(t *testing.T, got tree) {
	t.Helper()
	for _, whole := range []tree{before, after} {
		_, complete := got["manifest.json"]
		if maps.Equal(merged(whole, got), whole) && maps.Equal(merged(got, usersFiles), got) && complete == (len(got) == len(whole)) {
			return
		}
	}
	t.Fatalf("the folder holds a mix: %v", got)
}

func TestAFileHeldOpenIsNamed(t *testing.T) {
	bothWays(t, func(t *testing.T, noStandIn bool) {
		dir := plant(t, before)
		d := disk{noStandIn: noStandIn, before: func(action, path string) error {
			if action == "rename" && filepath.Base(path) == "checklist.pdf" {
				return heldOpen
			}
			return nil
		}}
		wantError(t, d.writeFolder(dir, filesOf("new"), dropPDF), filepath.Join(dir, "checklist.pdf"), "Close it")
		wantTidy(t, dir, before)
	})
}

func TestAFailedFirstBuildLeavesNoFolder(t *testing.T) {
	top := filepath.Join(t.TempDir(), "top")
	d, _ := failing(false, 5, 5)
	wantError(t, d.writeFolder(filepath.Join(top, "out"), filesOf("new"), Options{}), "disk is full")
	if exists(top) {
		t.Error("an empty folder is left")
	}
}

func TestWriteFileFailsWhole(t *testing.T) {
	for step := 1; step <= 3; step++ {
		dir := plant(t, before)
		d, _ := failing(false, step, step)
		wantError(t, d.writeFile(filepath.Join(dir, "checklist.pdf"), []byte("new"), nil), "checklist.pdf", "disk is full")
		wantTidy(t, dir, before)
	}
}

func TestFilesSavedDuringTheUpdateAreKept(t *testing.T) {
	needStandIn(t)
	dir := plant(t, before)
	want := maps.Clone(after)
	exchanges := 0
	d := disk{before: func(action, _ string) error {
		if action != "exchange" {
			return nil
		}
		exchanges++
		saved := tree{fmt.Sprint("late", exchanges): "x", fmt.Sprint("照片/late", exchanges): "y", fmt.Sprint("new", exchanges, "/z"): "z"}
		fill(t, dir, saved)
		maps.Copy(want, saved)
		if exchanges == 2 { // an editor saves by renaming, into the stand-in
			check(t, WriteFile(filepath.Join(dir, "notes.txt"), []byte("edited")))
			want["notes.txt.recovered-1"] = "edited"
		}
		return nil
	}}
	check(t, d.writeFolder(dir, filesOf("new"), dropPDF))
	wantTidy(t, dir, want)
}

const killVariable = "OUTPUT_TEST_KILL"

// TestMain makes the test binary a writer that is killed before a given step.
func TestMain(m *testing.M) {
	var step int
	var noStandIn bool
	if _, err := fmt.Sscan(os.Getenv(killVariable), &step, &noStandIn); err != nil {
		os.Exit(m.Run())
	}
	d := disk{noStandIn: noStandIn, before: func(string, string) error {
		if step--; step == 0 {
			self, _ := os.FindProcess(os.Getpid())
			_ = self.Kill()
			time.Sleep(time.Minute)
		}
		return nil
	}}
	if err := d.writeFolder(os.Args[1], filesOf("new"), dropPDF); err != nil {
		fmt.Println(err)
	}
}

// killedAt runs a writer in a child process, and reports whether it got as far
// as the step at which it is killed.
func killedAt(t *testing.T, dir string, step int, noStandIn bool) bool {
	child := exec.Command(os.Args[0], dir)
	child.Env = append(os.Environ(), fmt.Sprint(killVariable, "=", step, " ", noStandIn), "GORACE=atexit_sleep_ms=0")
	said, err := child.Output()
	if strings.HasPrefix(string(said), "cannot") {
		t.Fatalf("step %d: %s", step, said)
	}
	_, killed := errors.AsType[*exec.ExitError](err)
	if !killed {
		check(t, err)
	}
	return killed
}

func TestAKillAtAnyStepLeavesOneWholeBuild(t *testing.T) {
	bothWays(t, func(t *testing.T, noStandIn bool) {
		olds, news := 0, 0
		for step := 1; ; step++ {
			dir := plant(t, before)
			if !killedAt(t, dir, step, noStandIn) {
				break
			}
			if noStandIn {
				wantNoMix(t, visible(t, dir))
				check(t, Recover(dir))
			}
			switch got := visible(t, dir); {
			case maps.Equal(got, before) && news == 0:
				olds++
			case maps.Equal(got, after):
				news++
			default:
				t.Fatalf("killed at step %d, the folder holds %v", step, got)
			}
			check(t, WriteFolder(dir, filesOf("new"), dropPDF))
			wantTidy(t, dir, after)
		}
		if olds < 10 || news == 0 {
			t.Errorf("%d kills left the old build and %d the new", olds, news)
		}
	})
}

func TestFilesDeletedAfterAKillDoNotReturn(t *testing.T) {
	needStandIn(t)
	for step := 1; ; step++ {
		dir := plant(t, before)
		if !killedAt(t, dir, step, false) {
			break
		}
		check(t, os.RemoveAll(dir))
		check(t, WriteFolder(dir, filesOf("new"), Options{}))
		wantTidy(t, dir, newBuild)
	}
}
