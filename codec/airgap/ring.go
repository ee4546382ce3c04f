package airgap

import "encoding/binary"

// ring holds a telegram as a little-endian number whose bit j is b(j). A
// balise repeats its telegram without a gap, so after b1022 comes b0 again:
// wrap writes that repetition, and reads may then run over the end.
//
// It is longer than it need be so that any byte-sized index is safe unchecked.
type ring [256 + 8]byte

// limbs is how many 64-bit pieces hold the 1023 bits.
const limbs = 16

func (r *ring) limb(i int) uint64 { return binary.LittleEndian.Uint64(r[8*i:]) }

func (r *ring) setLimb(i int, v uint64) { binary.LittleEndian.PutUint64(r[8*i:], v) }

// from returns at least 57 bits, with b(j) the lowest.
func (r *ring) from(j int) uint64 {
	at := int(uint8(j >> 3))
	return binary.LittleEndian.Uint64(r[at:at+8]) >> (j & 7)
}

func (r *ring) word(row int) uint16 { return uint16(r.from(row*wordBits)) & wordMask }

// topLimb returns b1022 to b960, without the repetition of b0 above them.
func (r *ring) topLimb() uint64 { return r.limb(limbs-1) &^ (1 << 63) }

func (r *ring) wrap() {
	r.setLimb(limbs-1, r.topLimb()|r.limb(0)<<63)
	r.setLimb(limbs, r.limb(0)>>1)
}

func (r *ring) invert() {
	for i := range limbs {
		r.setLimb(i, ^r.limb(i))
	}
	r.wrap()
}

// load sets the ring from a shaped telegram, dropping the padding bit.
func (r *ring) load(s *Shaped) {
	var above uint64
	for i := range limbs {
		v := binary.BigEndian.Uint64(s[8*i:])
		r.setLimb(limbs-1-i, above<<63|v>>1)
		above = v
	}
	r.wrap()
}

func (r *ring) shaped() (s Shaped) {
	var below uint64
	for i := range limbs {
		v := r.limb(i)
		binary.BigEndian.PutUint64(s[8*(limbs-1-i):], v<<1|below>>63)
		below = v
	}
	return s
}

// paddedRows is the words of a telegram, in whole groups of eight: a group
// fills eleven bytes exactly.
type paddedRows [(rows + 7) / 8 * 8]uint16

// setWords sets the ring from its rows, and leaves it to be wrapped.
func (r *ring) setWords(words *paddedRows) {
	for group := range len(words) / 8 {
		w, out := (*[8]uint16)(words[8*group:]), r[11*group:]
		low := uint64(w[0]) | uint64(w[1])<<11 | uint64(w[2])<<22 | uint64(w[3])<<33 | uint64(w[4])<<44 | uint64(w[5])<<55
		binary.LittleEndian.PutUint64(out, low)
		binary.LittleEndian.PutUint32(out[8:], uint32(w[5])>>9|uint32(w[6])<<2|uint32(w[7])<<13)
	}
}

// halve replaces b(j) by b(2j mod 1023): the 512 even bits, then the 511 odd.
func (r *ring) halve() {
	var odd [limbs / 2]uint64
	for i := range odd {
		low, high := unzip(r.limb(2*i)), unzip(r.limb(2*i+1))
		r.setLimb(i, low&(1<<32-1)|high<<32)
		odd[i] = low>>32 | high&^(1<<32-1)
	}
	for i, limb := range odd {
		r.setLimb(len(odd)+i, limb)
	}
	r.wrap()
}

// unzip gathers the even bits of x in its low half and the odd in its high.
func unzip(x uint64) uint64 {
	x = swapBits(x, 0x2222222222222222, 1)
	x = swapBits(x, 0x0C0C0C0C0C0C0C0C, 2)
	x = swapBits(x, 0x00F000F000F000F0, 4)
	x = swapBits(x, 0x0000FF000000FF00, 8)
	return swapBits(x, 0x00000000FFFF0000, 16)
}

// swapBits exchanges the bits under mask with those distance places higher.
func swapBits(x, mask uint64, distance uint) uint64 {
	differing := (x ^ x>>distance) & mask
	return x ^ differing ^ differing<<distance
}
