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

// scrambler runs the shift register a block at a time. What happens to a block
// depends only on its sum with the top ten bits of the register.
type scrambler struct {
	scrambled [1 << blockBits]uint16 // the block that comes out, by that sum
	feedback  [1 << blockBits]uint32 // what is added to the register, by that sum
	sumOf     [1 << blockBits]uint16 // the inverse of scrambled
	keys      [sbCount]atomic.Pointer[blocks]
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
		s.scrambled[in], s.feedback[in], s.sumOf[out] = out, register, in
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
		sum := uint32(in&blockMask) ^ register>>(32-blockBits)
		b[i] = s.scrambled[sum]
		register = register<<blockBits ^ s.feedback[sum]
	}
}

func (s *scrambler) unscramble(b *blocks, register uint32) {
	for i, out := range b {
		sum := s.sumOf[out&blockMask] & blockMask
		b[i] = sum ^ uint16(register>>(32-blockBits))
		register = register<<blockBits ^ s.feedback[sum]
	}
}
