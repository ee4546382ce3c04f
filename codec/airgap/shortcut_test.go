package airgap

import (
	"math/rand/v2"
	"testing"
)

// A shortcut that drops a good sb once in thousands still gives valid
// telegrams, only not the lowest, and the plain version is too slow to see it.
func TestADroppedSBFailsWhateverItsTail(t *testing.T) {
	t.Parallel()
	s, random := theShaper(), rand.New(rand.NewPCG(10, 0))
	for _, user := range randomUsers(10, 2000) {
		unkeyed := user.blocks()
		s.scramble(&unkeyed, 0)
		for sb := 16; sb < 32; sb++ {
			var r ring
			if s.trySB(&r, &unkeyed, sb) {
				continue
			}
			var words paddedRows
			data := user.blocks()
			s.scramble(&data, seed(sb))
			for i, block := range data {
				words[rows-1-i] = s.wordOf[block]
			}
			for row := range esbRows {
				words[row] = uint16(random.IntN(2048))
			}
			words[9], words[8] = 0b001_00000001, uint16(sb-16)<<7|words[8]&0x7F
			r.setWords(&words)
			r.wrap()
			if s.meetsOffSynch(&r) {
				t.Fatalf("sb %d was dropped for %s", sb, user)
			}
		}
	}
}

// hasRun skips most rows, so a run is planted at every bit in turn.
func TestUnderSamplingFindsARunWhereverItStarts(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(11, 0))
	for at := range 1023 {
		for _, length := range []int{30, 31} {
			var sampled, b plainTelegram // zeros make no valid word
			for n := range length {
				sampled.put(at-11*n, 11, plainWords[random.IntN(1024)])
			}
			for j, bit := range sampled {
				b[mod(j<<(1+at%4))] = bit
			}
			var r ring
			r.load(new(b.shaped()))
			met := theAlphabet().meetsUnderSampling(&r)
			if met != (length == 30) && met != b.underSamplingHolds() {
				t.Fatalf("%d valid words at bit %d: met is %v", length, at, met)
			}
		}
	}
}
