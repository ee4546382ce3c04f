package telegram

import (
	"encoding/binary"

	"cbtcdata/codec/airgap"
)

// bitsAt returns up to 32 bits from position at. Bits past the end read as zeros.
func bitsAt(user *airgap.User, at, width int) uint32 {
	var window [8]byte
	if first := at / 8; first+len(window) <= len(user) {
		window = [8]byte(user[first:])
	} else if first < len(user) {
		copy(window[:], user[first:])
	}
	return uint32(binary.BigEndian.Uint64(window[:]) << (at % 8) >> (64 - width))
}

// writer appends fields to a telegram. Its caller has made sure that they fit.
type writer struct {
	user    airgap.User
	bytes   int    // written so far
	pending uint64 // its low bits are not yet written
	held    int    // how many of them
}

func (w *writer) put(width int, value uint32) {
	w.pending = w.pending<<width | uint64(value)
	for w.held += width; w.held >= 8; w.held -= 8 {
		w.user[w.bytes] = byte(w.pending >> (w.held - 8))
		w.bytes++
	}
}

func (w *writer) flag(set bool) {
	if set {
		w.put(1, 1)
	} else {
		w.put(1, 0)
	}
}

// finish fills the telegram with ones, and appends the two zeros that complete its last byte.
func (w *writer) finish() airgap.User {
	for left := userBits - w.bytes*8 - w.held; left > 0; left -= 32 {
		width := min(left, 32)
		w.put(width, uint32(uint64(1)<<width-1))
	}
	w.put(len(w.user)*8-userBits, 0)
	return w.user
}
