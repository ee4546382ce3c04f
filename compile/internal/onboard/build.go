// Package onboard checks what a line gives for its onboard map, and makes the map of T/CAMET 04010.3.
package onboard

import (
	"cmp"
	"encoding/binary"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// Map is compile.Map, which documents the fields.
type Map struct {
	Bytes, JSON []byte
	CRC         uint32
	CheckWords  []CheckWord
}

// CheckWord is compile.CheckWord.
type CheckWord struct {
	Controller *schema.Controller
	Value      uint32
	Given      bool
}

// Build compiles a line that has a map and no errors. Its narrowing conversions rest on Check.
func Build(line *schema.Line, graph *track.Graph) (*Map, error) {
	m := &emap.Map{
		Line:          lineRecord(line),
		Sections:      sectionRecords(line, graph),
		TurnbackAreas: turnbackRecords(line, graph),
		Balises:       baliseRecords(line),
		Signals:       signalRecords(line),
		BufferStops:   bufferStopRecords(line),
		SafetyStacks:  stackRecords(line),
	}
	addControllerRecords(m, line)
	variant := emap.CRCVariant(line.Profile.MapCRC)
	if err := m.ComputeCheckWords(variant); err != nil {
		return nil, err
	}
	built := &Map{CheckWords: settleCheckWords(m, line)}
	var err error
	if built.Bytes, err = emap.Encode(m, variant); err != nil {
		return nil, err
	}
	if built.JSON, err = emap.JSON(m); err != nil {
		return nil, err
	}
	built.CRC = binary.BigEndian.Uint32(built.Bytes[len(built.Bytes)-4:])
	return built, nil
}

// settleCheckWords puts the words that the line gives in place of the computed ones, and lists them all.
func settleCheckWords(m *emap.Map, line *schema.Line) []CheckWord {
	var words []CheckWord
	settle := func(c *schema.Controller, word *uint32) {
		if c.HasMapCheck {
			*word = c.MapCheck
		}
		words = append(words, CheckWord{Controller: c, Value: *word, Given: c.HasMapCheck})
	}
	for i, c := range ownControllers(line, schema.ZC) {
		settle(c, &m.ZCs[i].CheckWord)
	}
	for i, c := range ownControllers(line, schema.CI) {
		settle(c, &m.CIs[i].CheckWord)
	}
	for i, c := range ownControllers(line, schema.ATS) {
		settle(c, &m.ATSs[i].CheckWord)
	}
	return words
}

// ownControllers returns the controllers of one kind that get a record, by id.
func ownControllers(line *schema.Line, kind schema.ControllerKind) []*schema.Controller {
	own := slices.DeleteFunc(slices.Clone(line.Controllers), func(c *schema.Controller) bool { return c.Kind != kind || c.External })
	return sortedByKey(own, func(c *schema.Controller) uint32 { return c.ID })
}

func sortedByKey[T any, K cmp.Ordered](rows []T, key func(T) K) []T {
	sorted := slices.Clone(rows)
	slices.SortFunc(sorted, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
	return sorted
}

func recordsOf[T, R any](rows []T, record func(T) R) []R {
	if len(rows) == 0 {
		return nil
	}
	records := make([]R, len(rows))
	for i, row := range rows {
		records[i] = record(row)
	}
	return records
}
