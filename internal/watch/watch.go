// Package watch notices when files are saved, and lets a page that is open from the disk follow them, with no server.
package watch

import (
	"context"
	"os"
	"slices"
	"time"
)

// interval is how often the files are looked at. Asking for a file's time and size holds nothing open, is blind
// to lock files and to how a program saves, and works on a network share, which sends no reliable events.
const interval = 150 * time.Millisecond

// state is what tells one saving of a file from another. It is zero while the file is away.
type state struct{ modified, size int64 }

func statesOf(paths []string) []state {
	states := make([]state, len(paths))
	for i, path := range paths {
		if info, err := os.Stat(path); err == nil {
			states[i] = state{info.ModTime().UnixNano(), info.Size()}
		}
	}
	return states
}

// Files calls run at once, and again after each save of one of the files, until the context ends. It waits until the
// files are all there and have stopped changing. When run fails, as it does if the saving program still has the file
// locked, it is tried again a few times; last says that no further try will follow.
func Files(ctx context.Context, paths []string, run func(last bool) (ok bool)) {
	const tries, settled = 4, 2
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	seen, quietFor, triesLeft := statesOf(paths), settled, 1
	for {
		if triesLeft > 0 && quietFor >= settled && !slices.Contains(seen, state{}) {
			if triesLeft, quietFor = triesLeft-1, 0; run(triesLeft == 0) {
				triesLeft = 0
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		quietFor++
		if now := statesOf(paths); !slices.Equal(now, seen) {
			seen, quietFor, triesLeft = now, 0, tries
		}
	}
}
