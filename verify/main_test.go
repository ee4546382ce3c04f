package verify

import (
	"runtime/debug"
	"testing"
)

// The exhaustive tests make 65,000 verdicts on a heap of a few megabytes, which by default is collected all the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(1000)
	m.Run()
}
