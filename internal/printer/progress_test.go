package printer

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyLongWorkIsShownAndThenErased(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		meter := StartMeter(&terminal)
		meter.Step("Reading")
		time.Sleep(quietFor / 2)
		meter.Step("Compiling")
		time.Sleep(quietFor/2 + refresh/2)
		meter.Stop()
		time.Sleep(time.Minute)
		const shown = "Compiling... 0.7 s"
		if want := shown + "\r" + strings.Repeat(" ", len(shown)) + "\r"; terminal.String() != want {
			t.Errorf("got %q, want %q", terminal.String(), want)
		}
	})
}
