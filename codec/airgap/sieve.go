package airgap

// The sieve tries esb 64 values at a time: a batch shares the top four bits.
const (
	esbBatch   = 64
	esbBatches = esbCount / esbBatch
)

// sieve finds the esb that leave all words valid, about 2 of the 1024.
//
// The check bits are linear in esb, so each esb adds a fixed amount to the
// tail of a telegram whatever the data, and the outcome can be tabulated.
type sieve struct {
	// batchAdds is what the first esb of each batch adds to each row.
	batchAdds [esbBatches][esbRows]uint16
	// keepsValid[row][word] has bit n set if the word is valid once what
	// esb n adds to that row has been added.
	keepsValid [esbRows][1 << wordBits]uint64
}

func newSieve(a *alphabet, d *divider) *sieve {
	s := new(sieve)
	for row := range esbRows {
		for batch := range esbBatches {
			s.batchAdds[batch][row] = d.addedBy(batch * esbBatch).word(row)
		}
		table := &s.keepsValid[row]
		for _, word := range a.wordOf {
			table[word] = 1
		}
		// Each further bit of esb doubles the values covered.
		for covered := 1; covered < esbBatch; covered *= 2 {
			added, known := int(d.addedBy(covered).word(row)), uint64(1)<<covered-1
			for word := range table {
				table[word] |= table[(word^added)&wordMask] & known << covered
			}
		}
	}
	return s
}

// passing returns the set of esb in a batch that make valid words of tail,
// the low rows of the telegram whose esb is 0.
func (s *sieve) passing(tail *[esbRows]uint16, batch int) uint64 {
	set := ^uint64(0)
	for row, added := range &s.batchAdds[batch] {
		set &= s.keepsValid[row][(tail[row]^added)&wordMask]
	}
	return set
}
