package schema_test

import (
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/track"
)

func TestJunctionReadsClean(t *testing.T) {
	line, findings := linetest.Junction(t).Read()
	linetest.Expect(t, findings)
	_, findings = track.Build(line)
	linetest.Expect(t, findings)
	if len(line.Sections) != 19 || len(line.Routes) != 7 || len(line.SpeedLimits) != 20 {
		t.Errorf("got %d sections, %d routes, %d speed limits", len(line.Sections), len(line.Routes), len(line.SpeedLimits))
	}
}
