package airgap

import (
	_ "embed"
	"strings"
	"sync"
)

// substitutionWords lists the 1024 valid words in octal, ascending
// (SUBSET-036 annex B2).
//
//go:embed substitution-words.txt
var substitutionWords string

// alphabet is the 10-to-11-bit transformation (SUBSET-036 4.3.2.3).
type alphabet struct {
	wordOf  [1 << blockBits]uint16
	blockOf [1 << wordBits]uint16
	// validIn says which of the four words that overlap in 14 bits are valid:
	// its bit k stands for the word k places up.
	validIn [1 << (wordBits + 3)]uint8
}

// Tables are built on first use, so that commands without telegrams start at once.
var theAlphabet = sync.OnceValue(func() *alphabet {
	a := new(alphabet)
	var valid [1 << wordBits]uint8
	for block, octal := range strings.Fields(substitutionWords) {
		var word uint16
		for _, digit := range octal {
			word = word<<3 | uint16(digit-'0')
		}
		a.wordOf[block], a.blockOf[word], valid[word] = word, uint16(block), 1
	}
	for v := range a.validIn {
		a.validIn[v] = valid[v&wordMask] | valid[v>>1&wordMask]<<1 | valid[v>>2&wordMask]<<2 | valid[v>>3&wordMask]<<3
	}
	return a
})

func (a *alphabet) valid(word uint16) bool { return a.validIn[word&wordMask]&1 != 0 }

// offsets is a set of ways to cut a telegram into words: bit k stands for
// words that start k places above the true boundaries.
type offsets uint16

const (
	inSynch     offsets = 1
	nearOffsets offsets = 1<<1 | 1<<10
	allOffsets  offsets = 1<<wordBits - 1
	farOffsets          = allOffsets &^ inSynch &^ nearOffsets
)

// validOffsets returns the offsets at which the low 21 bits hold a valid word.
// Bits of the result beyond allOffsets mean nothing.
func (a *alphabet) validOffsets(bits uint64) offsets {
	const mask = uint64(len(a.validIn) - 1)
	return offsets(a.validIn[bits&mask]) | offsets(a.validIn[bits>>4&mask])<<4 | offsets(a.validIn[bits>>8&mask])<<8
}
