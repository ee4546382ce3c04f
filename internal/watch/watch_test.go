package watch

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachSaveRunsOnceWhenItIsWhole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		in := func(name string) string { return filepath.Join(dir, name) }
		step := func(err error, wait time.Duration) {
			if err != nil {
				t.Fatal(err)
			}
			time.Sleep(wait)
		}
		write := func(name, content string) error { return os.WriteFile(in(name), []byte(content), 0o666) }
		step(write("line.xlsx", "1"), 0)
		ctx, stop := context.WithCancel(t.Context())
		runs := make(chan string, 20)
		go Files(ctx, []string{in("line.xlsx")}, func(last bool) bool {
			content, _ := os.ReadFile(in("line.xlsx"))
			if ok := string(content) != "locked"; ok || last {
				runs <- string(content)
				return ok
			}
			return false
		})
		step(nil, time.Second)
		step(write("~$line.xlsx", "a lock file"), time.Second)
		// As Excel saves.
		step(write("A1B2C3", "22"), time.Second)
		step(os.Rename(in("line.xlsx"), in("D4E5.tmp")), time.Second)
		step(os.Rename(in("A1B2C3"), in("line.xlsx")), time.Second)
		// In place, a part at a time.
		step(write("line.xlsx", "3"), interval)
		step(write("line.xlsx", "333"), time.Second)
		step(write("line.xlsx", "locked"), 5*time.Second)
		stop()
		synctest.Wait()
		close(runs)
		var got []string
		for content := range runs {
			got = append(got, content)
		}
		if want := []string{"1", "22", "333", "locked"}; !slices.Equal(got, want) {
			t.Errorf("ran on %q, want %q", got, want)
		}
	})
}
