package output

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"
)

func TestCreatesTheFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "一号线", "out")
	check(t, WriteFolder(dir, filesOf("new"), Options{}))
	wantTidy(t, dir, newBuild)
}

func TestReplacesTheBuildAndKeepsTheFolderItself(t *testing.T) {
	bothWays(t, func(t *testing.T, noStandIn bool) {
		dir := plant(t, before)
		check(t, os.Chmod(filepath.Join(dir, "telegrams.csv"), 0o600))
		was, err := os.Stat(dir)
		check(t, err)
		opts := Options{Stale: []string{"checklist.pdf", "gone.svg", "emap.bin"}}
		check(t, disk{noStandIn: noStandIn}.writeFolder(dir, filesOf("new"), opts))
		wantTidy(t, dir, after)
		if is, err := os.Stat(dir); err != nil || !os.SameFile(was, is) {
			t.Errorf("the folder was replaced by another (%v)", err)
		}
		info, err := os.Stat(filepath.Join(dir, "telegrams.csv"))
		check(t, err)
		if runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("a private file became %v", info.Mode())
		}
	})
}

func TestWritesToTheCurrentFolder(t *testing.T) {
	dir := plant(t, before)
	t.Chdir(dir)
	if usesStandIn(t, ".") {
		t.Error("the current folder was moved aside")
	}
	wantTidy(t, dir, after)
}

func TestWritesThroughALinkToTheFolder(t *testing.T) {
	dir, link := plant(t, before), filepath.Join(t.TempDir(), "link")
	symlink(t, dir, link)
	check(t, WriteFolder(link, filesOf("new"), dropPDF))
	wantTidy(t, dir, after)
	if target, err := os.Readlink(link); target != dir {
		t.Errorf("the link leads to %q (%v)", target, err)
	}
}

func TestRefusalsChangeNothing(t *testing.T) {
	for name, c := range map[string]struct {
		extra       tree
		input, want string
		stale       []string
	}{
		"input":            {input: "照片/../telegrams.csv", want: "is an input"},
		"stale input":      {input: "checklist.pdf", stale: dropPDF.Stale, want: "is an input"},
		"Excel":            {extra: tree{"~$telegrams.csv": ""}, want: "delete ~$telegrams.csv"},
		"LibreOffice":      {extra: tree{".~lock.telegrams.csv#": ""}, want: "Close it there"},
		"folder in way":    {extra: tree{"emap.bin/mine": "x"}, want: "a folder or link has that name"},
		"stale folder":     {stale: []string{"照片"}, want: "a folder or link has that name"},
		"stale outside":    {stale: []string{"../out/notes.txt"}, want: "cannot be the name"},
		"stale is ours":    {stale: []string{lockName}, want: "cannot be the name"},
		"stale is the dot": {stale: []string{"."}, want: "cannot be the name"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := plant(t, merged(before, c.extra))
			opts := Options{Inputs: []string{dir + "/" + c.input}, Stale: c.stale}
			wantError(t, WriteFolder(dir, filesOf("new"), opts), c.want)
			wantTidy(t, dir, merged(before, c.extra))
		})
	}
}

func TestAnInputIsKnownByAnyName(t *testing.T) {
	dir, alias := plant(t, before), filepath.Join(t.TempDir(), "line.json")
	path := filepath.Join(dir, "manifest.json")
	symlink(t, path, alias)
	wantError(t, WriteFolder(dir, filesOf("new"), Options{Inputs: []string{alias}}), "is an input")
	wantError(t, WriteFile(path, nil, alias), "is an input")
	wantError(t, WriteFile(alias, nil, path), "is an input")
	wantTidy(t, dir, before)
}

func TestRefusesReadOnlyFilesAndFilesAsFolders(t *testing.T) {
	dir := plant(t, before)
	check(t, os.Chmod(filepath.Join(dir, "telegrams.csv"), 0o444))
	wantError(t, WriteFolder(dir, filesOf("new"), Options{}), "read-only")
	wantError(t, WriteFolder(filepath.Join(dir, "notes.txt"), filesOf("new"), Options{}), "not a folder")
	wantTidy(t, dir, before)
}

func TestWritersTakeTurns(t *testing.T) {
	bothWays(t, func(t *testing.T, noStandIn bool) {
		dir := filepath.Join(t.TempDir(), "out")
		var inside sync.Mutex
		d := disk{noStandIn: noStandIn, before: func(string, string) error {
			if !inside.TryLock() {
				t.Error("two writers are at work at once")
				return nil
			}
			defer inside.Unlock()
			time.Sleep(20 * time.Microsecond)
			return nil
		}}
		var writers sync.WaitGroup
		for i := range 8 {
			writers.Go(func() {
				if err := d.writeFolder(dir, filesOf(strconv.Itoa(i)), Options{}); err != nil {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		last := visible(t, dir)["manifest.json"]
		wantTidy(t, dir, tree{"telegrams.csv": last, "emap.bin": last, "manifest.json": last})
	})
}

func TestAPlanSeesTheBuildThatItReplaces(t *testing.T) {
	dir := plant(t, tree{"tally": ""})
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			err := UpdateFolder(dir, func() ([]File, Options, error) {
				tally, err := os.ReadFile(filepath.Join(dir, "tally"))
				return []File{{"tally", append(tally, '|')}}, Options{}, err
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	wantTidy(t, dir, tree{"tally": "||||||||"})
}

func TestGivesUpOnAWriterThatNeverEnds(t *testing.T) {
	defer func(was time.Duration) { patience = was }(patience)
	patience = 30 * time.Millisecond
	dir := plant(t, before)
	_, unlock, err := disk{}.open(dir, false)
	check(t, err)
	wantError(t, WriteFolder(dir, filesOf("new"), dropPDF), "another cbtcdata is writing")
	unlock()
	wantTidy(t, dir, before)
}

func TestRecoverLeavesOtherFoldersAlone(t *testing.T) {
	dir := plant(t, before)
	check(t, Recover(dir))
	check(t, Recover(filepath.Join(dir, "missing")))
	check(t, Recover(filepath.Join(dir, "notes.txt")))
	wantTidy(t, dir, before)
}

func TestRecoverRefusesAJournalThatLeadsOutside(t *testing.T) {
	dir := plant(t, tree{workName + "/journal": "../outside\n", workName + "/new/x": "", workName + "/old/x": ""})
	fill(t, filepath.Dir(dir), tree{"outside": "mine"})
	wantError(t, Recover(dir), "is damaged")
	if !exists(filepath.Join(dir, "..", "outside")) {
		t.Error("a file outside the folder was moved")
	}
}

func TestWriteFile(t *testing.T) {
	dir := plant(t, tree{"report.pdf": "old"})
	check(t, WriteFile(filepath.Join(dir, "report.pdf"), []byte("new")))
	check(t, WriteFile(filepath.Join(dir, "报告.pdf"), []byte("first")))
	check(t, WriteFile(os.DevNull, []byte("discarded")))
	wantError(t, WriteFile(filepath.Join(dir, "no", "x.pdf"), nil), "does not exist")
	wantError(t, WriteFile(dir, nil), "a folder or link has that name")
	wantTidy(t, dir, tree{"report.pdf": "new", "报告.pdf": "first"})

	symlink(t, "report.pdf", filepath.Join(dir, "link"))
	check(t, WriteFile(filepath.Join(dir, "link"), []byte("linked")))
	wantTidy(t, dir, tree{"report.pdf": "linked", "link": "linked", "报告.pdf": "first"})
}

func TestACloudSyncedFileIsAFile(t *testing.T) {
	for mode, want := range map[os.FileMode]bool{
		0o666: true, os.ModeIrregular | 0o666: true, os.ModeIrregular | os.ModeDir: false, os.ModeSymlink: false, os.ModeNamedPipe: false,
	} {
		if isFile(mode) != want {
			t.Errorf("%v: want %v", mode, want)
		}
	}
}
