package compile

import (
	"cbtcdata/compile/internal/onboard"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// Map is a line's onboard map.
type Map struct {
	Bytes      []byte      // emap.bin
	JSON       []byte      // emap.json
	CRC        uint32      // the CRC that closes the file
	CheckWords []CheckWord // of the ZCs, then the CIs, then the ATSs, each by id
}

// CheckWord is the value by which a controller and a train know that they hold the same map.
type CheckWord struct {
	Controller *schema.Controller
	Value      uint32
	Given      bool // by map_check, and not computed
}

func buildMap(line *schema.Line, graph *track.Graph) (*Map, error) {
	built, err := onboard.Build(line, graph)
	if err != nil {
		return nil, err
	}
	m := &Map{Bytes: built.Bytes, JSON: built.JSON, CRC: built.CRC}
	for _, word := range built.CheckWords {
		m.CheckWords = append(m.CheckWords, CheckWord(word))
	}
	return m, nil
}
