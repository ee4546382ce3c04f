package cli

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

// Without this a large line would be collected over and over, at a limit that it cannot keep.
func TestGarbageIsCollectedAsUsualAfterTheFirstTime(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	putOffFirstCollection()
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for range 1000 {
		runtime.GC()
		if metrics.Read(percent); percent[0].Value.Uint64() < math.MaxInt32 && debug.SetMemoryLimit(-1) != firstCollection {
			return
		}
		time.Sleep(time.Millisecond)
	}
	t.Error("the collector is still off, or still has its limit")
}
