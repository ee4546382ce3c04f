// Package parallel shares work among the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// OnEveryCore runs work once on each core, and waits for all.
func OnEveryCore(work func()) { run(runtime.GOMAXPROCS(0), work) }

// For calls work for 0 to n-1, on all the cores when there is enough to share.
func For(n int, work func(int)) {
	const batch = 32 // enough that taking one costs little, few enough to end together
	var taken atomic.Int64
	run(min(runtime.GOMAXPROCS(0), (n+batch-1)/batch), func() {
		for from := int(taken.Add(batch)) - batch; from < n; from = int(taken.Add(batch)) - batch {
			for i := from; i < min(from+batch, n); i++ {
				work(i)
			}
		}
	})
}

// run has the caller for one of the workers.
func run(workers int, work func()) {
	var others sync.WaitGroup
	for range workers - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
