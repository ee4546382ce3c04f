package airgap

// seams rejects most sb at the least cost: it finds three valid words in a
// row, one bit off the boundaries, without building the telegram.
//
// Such a word is ten bits of one data word and one bit of its neighbour. So
// each block has four flags for the seam before it and four for the seam after
// it, two for each near offset: the block that gives the one bit flags which
// bit that is, and the block that gives the ten flags with which bits they are
// valid. The word across a seam is valid if both sides have a flag in common.
type seams struct {
	// flags holds those for the seam before a block in its low four bits, and
	// those for the seam after it in its high four.
	flags [1 << blockBits]uint8
}

func newSeams(a *alphabet) *seams {
	s := new(seams)
	for block, word := range a.wordOf {
		before, after := uint8(0b100)<<(word>>10), uint8(1)<<(word&1)
		for bit := range uint16(2) {
			if a.valid(bit<<10 | word>>1) {
				before |= 1 << bit
			}
			if a.valid(word<<1 | bit) {
				after |= 0b100 << bit
			}
		}
		s.flags[block] = after<<4 | before
	}
	return s
}

// hasNearRun reports whether the data, with the key added, fails the off-synch
// condition at a near offset. It takes eight blocks at a time, a byte each, and
// leaves the last three to the full test.
func (s *seams) hasNearRun(data, key *blocks) bool {
	const eachByte = 0x0101010101010101
	var earlierFlags, earlierValid uint64
	for i := 0; i+8 <= dataWords; i += 8 {
		d, k := (*[8]uint16)(data[i:]), (*[8]uint16)(key[i:])
		of := func(n int) uint64 { return uint64(s.flags[(d[n]^k[n])&blockMask]) << (8 * n) }
		flags := of(0) | of(1) | of(2) | of(3) | of(4) | of(5) | of(6) | of(7)

		common := flags & (flags<<4 | earlierFlags>>60)
		valid := (common | common>>1) & (0b0101 * eachByte)
		if valid&(valid<<8|earlierValid>>56)&(valid<<16|earlierValid>>48) != 0 {
			return true
		}
		earlierFlags, earlierValid = flags, valid
	}
	return false
}
