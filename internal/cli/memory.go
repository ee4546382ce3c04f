package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const buildMemory = 192 << 20

// collectSeldom collects garbage only when buildMemory is in use, until a line turns out to need half of that for itself.
// The usual pace takes a tenth of the time of a build, and saves little: most of what is read is kept to the end.
var collectSeldom = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(buildMemory)
	onceLiveExceeds(buildMemory/2, func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	})
})

// onceLiveExceeds calls do after the first collection that leaves more than so many bytes.
func onceLiveExceeds(bytes uint64, do func()) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	if metrics.Read(live); live[0].Value.Uint64() > bytes {
		do()
		return
	}
	runtime.AddCleanup(new(*int), func(do func()) { onceLiveExceeds(bytes, do) }, do)
}
