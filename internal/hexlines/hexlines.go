// Package hexlines shapes or unshapes a text that has one hex telegram a line.
//
// It goes over the telegrams twice. Read tests every line and keeps its
// bits, so that a bad line stops the run before anything is printed. Write
// then prints them in the other form. Reading and writing cost a good part
// of what shaping does, so in both passes each core does all the work for one
// piece of the text at a time.
package hexlines

import (
	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
)

// Direction is Shape or Unshape.
type Direction bool

// The directions.
const (
	Shape   Direction = true
	Unshape Direction = false
)

// Batch is a text that has been read. It has findings or telegrams, never both.
type Batch struct {
	Findings finding.List
	CutShort bool // there are more faults than findings

	direction Direction
	file      string
	pieces    []*piece // those that hold telegrams
}

// piece is what some whole lines of the text hold. It is read before the lines
// above it are counted, so it numbers its own from 1.
type piece struct {
	entries  []entry
	shaped   []airgap.Shaped // when unshaping, what each entry was read from
	findings finding.List
	err      error

	lines, linesBefore int
}

type entry struct {
	user airgap.User
	line int
}

// IsEmpty reports whether there is no telegram to write.
func (b *Batch) IsEmpty() bool { return len(b.pieces) == 0 }
