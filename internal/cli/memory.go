package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

const firstCollection = 96 << 20 // bytes in use

// putOffFirstCollection collects no garbage until firstCollection, and from then on as usual.
// Most lines compile in less, and keep most of it to the end.
var putOffFirstCollection = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new(*int), func(struct{}) {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}, struct{}{})
})
