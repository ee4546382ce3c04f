package output

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/internal/text"
)

// tree is the contents of files, by their slash-separated paths.
type tree map[string]string

var (
	usersFiles = tree{"notes.txt": "mine", "照片/site.jpg": "photo"}
	oldBuild   = tree{"telegrams.csv": "old", "checklist.pdf": "old", "manifest.json": "old"}
	newBuild   = tree{"telegrams.csv": "new", "emap.bin": "new", "manifest.json": "new"}
	before     = merged(usersFiles, oldBuild)
	after      = merged(usersFiles, newBuild)
	dropPDF    = Options{Stale: []string{"checklist.pdf"}}
)

func filesOf(content string) []File {
	return []File{{"telegrams.csv", []byte(content)}, {"emap.bin", []byte(content)}, {"manifest.json", []byte(content)}}
}

func merged(a, b tree) tree {
	all := maps.Clone(a)
	maps.Copy(all, b)
	return all
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// plant makes a folder named out, alone in its parent.
func plant(t testing.TB, files tree) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	fill(t, dir, files)
	return dir
}

func fill(t testing.TB, dir string, files tree) {
	t.Helper()
	for name, content := range files {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
}

// visible reads a folder, but for the hidden files of this package.
func visible(t testing.TB, dir string) tree {
	t.Helper()
	found := tree{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(path, reservedPrefix) {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, path))
		found[path] = string(content)
		return err
	}))
	return found
}

// wantTidy checks what a folder holds, and that no litter is in or beside it.
func wantTidy(t testing.TB, dir string, want tree) {
	t.Helper()
	if diff := cmp.Diff(want, visible(t, dir)); diff != "" {
		t.Fatalf("folder (-want +got):\n%s", diff)
	}
	for _, place := range []string{dir, filepath.Dir(dir)} {
		entries, err := os.ReadDir(place)
		check(t, err)
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), reservedPrefix) {
				t.Fatalf("%s is left in %s", entry.Name(), place)
			}
		}
	}
}

func wantError(t testing.TB, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", phrases)
	}
	message := text.Of(err)
	for _, phrase := range phrases {
		if !strings.Contains(message.En, phrase) {
			t.Errorf("error %q lacks %q", message.En, phrase)
		}
	}
	if message.En == message.Zh || strings.Contains(message.En+message.Zh, "%!") {
		t.Errorf("error is not in both languages: %+v", message)
	}
}

func symlink(t testing.TB, target, link string) {
	t.Helper()
	if err := os.Symlink(target, link); err != nil || !exists(link) {
		t.Skipf("no symbolic links here: %v", err)
	}
}

// usesStandIn writes the new build, and reports whether it did so behind a stand-in.
func usesStandIn(t testing.TB, dir string) bool {
	exchanges := 0
	d := disk{before: func(action, _ string) error {
		if action == "exchange" {
			exchanges++
		}
		return nil
	}}
	check(t, d.writeFolder(dir, filesOf("new"), dropPDF))
	return exchanges == 2
}

func needStandIn(t testing.TB) {
	if !usesStandIn(t, plant(t, before)) {
		t.Skip("this file system cannot exchange folders")
	}
}

// bothWays runs a test with a stand-in, and with the journal alone.
func bothWays(t *testing.T, test func(t *testing.T, noStandIn bool)) {
	t.Run("stand-in", func(t *testing.T) {
		t.Parallel()
		needStandIn(t)
		test(t, false)
	})
	t.Run("journal", func(t *testing.T) {
		t.Parallel()
		test(t, true)
	})
}
