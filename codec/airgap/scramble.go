package airgap

import (
	"sync"
	"sync/atomic"
)

// blocks is the user bits, ten at a time, in the order sent.
type blocks [dataWords]uint16

// The scrambler of SUBSET-036 4.3.2.2.
const (
	seedFactor = 2801775573
	taps       = 0xEA000001
)

// blocks cuts up the user bits, and replaces the first block by the sum of all.
func (u *User) blocks() (b blocks) {
	var sum uint16
	for i := range b {
		at := i * blockBits
		b[i] = (uint16(u[at/8])<<8 | uint16(u[at/8+1])) >> (6 - at%8) & blockMask
		sum += b[i]
	}
	b[0] = sum & blockMask
	return b
}

// user undoes [User.blocks].
func (b blocks) user() (u User) {
	for _, block := range b[1:] {
		b[0] -= block
	}
	for i, block := range b {
		at := i * blockBits
		placed := block & blockMask << (6 - at%8)
		u[at/8] |= byte(placed >> 8)
		u[at/8+1] |= byte(placed)
	}
	return u
}

// scrambler runs the shift register a block at a time.
type scrambler struct {
	// feedback is what ten scrambled bits add to the register.
	feedback [1 << blockBits]uint32
	// scrambled is the ten bits that come out, by the sum of the ten that go
	// in and the top ten of the register; plain is its inverse.
	scrambled, plain [1 << blockBits]uint16
	keys             [sbCount]atomic.Pointer[blocks]
}

var theScrambler = sync.OnceValue(func() *scrambler {
	s := new(scrambler)
	for in := range uint16(len(s.scrambled)) {
		var register uint32
		var out uint16
		for bit := blockBits - 1; bit >= 0; bit-- {
			sent := uint32(in>>bit&1) ^ register>>31
			register = register<<1 ^ sent*taps
			out = out<<1 | uint16(sent)
		}
		s.scrambled[in], s.plain[out], s.feedback[out] = out, in, register
	}
	return s
})

func seed(sb int) uint32 { return seedFactor * uint32(sb) }

// key returns what sb adds to data that was scrambled with a zero register.
// The scrambler is linear, so a telegram is scrambled once for all its sb.
func (s *scrambler) key(sb int) *blocks {
	key := s.keys[sb].Load()
	if key == nil {
		key = new(blocks)
		s.scramble(key, seed(sb))
		s.keys[sb].Store(key)
	}
	return key
}

func (s *scrambler) scramble(b *blocks, register uint32) {
	for i, in := range b {
		out := s.scrambled[(in^uint16(register>>(32-blockBits)))&blockMask]
		register = register<<blockBits ^ s.feedback[out&blockMask]
		b[i] = out
	}
}

func (s *scrambler) unscramble(b *blocks, register uint32) {
	for i, out := range b {
		b[i] = s.plain[out&blockMask] ^ uint16(register>>(32-blockBits))
		register = register<<blockBits ^ s.feedback[out&blockMask]
	}
}
