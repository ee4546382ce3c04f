package compile

import (
	"bytes"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/track"
)

func TestJunctionMap(t *testing.T) {
	line := linetest.Junction(t).Line()
	graph, _ := track.Build(line)
	linetest.Expect(t, checkMapData(line, graph))
	m, err := buildMap(line, graph)
	if err != nil || !bytes.Equal(m.Bytes, linetest.Expected(t, "emap.bin")) {
		t.Fatalf("the map differs from the expected one: %v", err)
	}
}
