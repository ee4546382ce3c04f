package airgap

import (
	"math/bits"
	"sync"

	"cbtcdata/internal/parallel"
	"cbtcdata/internal/text"
)

// Shape codes user bits for the air gap. Of the telegrams that meet all
// conditions it returns the one with the lowest sb, then the lowest esb.
//
// It fails if the padding bits are not zero, or if no sb and esb will do,
// which the standard allows for but which is vanishingly unlikely.
func Shape(user User) (Shaped, error) {
	if err := user.checkPadding(); err != nil {
		return Shaped{}, err
	}
	s := theShaper()
	data := user.blocks()
	s.scramble(&data, 0)
	var r ring
	for sb := range sbCount {
		if s.trySB(&r, &data, sb) && s.tryEveryESB(&r) {
			return r.shaped(), nil
		}
	}
	return Shaped{}, text.Errorf(
		"no scrambling and shaping bits make these user bits meet the coding conditions",
		"任何加扰位和额外整形位都不能使该用户报文满足编码条件")
}

// shaper holds the tables of the search.
type shaper struct {
	*alphabet
	*divider
	*scrambler
	*sieve
	*seams
}

var theShaper = sync.OnceValue(func() *shaper {
	a, d := theAlphabet(), theDivider()
	return &shaper{a, d, theScrambler(), newSieve(a, d), newSeams(a)}
})

// trySB sets b1022–b95 from data scrambled with a zero register, and clears
// the rest. It gives up if they fail whatever the esb, as six in seven do.
func (s *shaper) trySB(r *ring, data *blocks, sb int) bool {
	control := uint16(controlBits<<8 | sb>>4)
	if !s.valid(control) {
		return false
	}
	key := s.key(sb)
	if s.hasNearRun(data, key) {
		return false
	}
	var words paddedRows
	for i := range data {
		words[rows-1-i] = s.wordOf[(data[i]^key[i])&blockMask]
	}
	words[controlRow], words[controlRow-1] = control, uint16(sb&0xF)<<(sbAt%wordBits)
	r.setWords(&words)
	return !s.hasRun(r, farOffsets, longestFarRun, controlRow, rows-1-longestFarRun)
}

// tryEveryESB completes the telegram with the lowest esb that meets all
// conditions, if there is one.
func (s *shaper) tryEveryESB(r *ring) bool {
	base := poly{r.limb(0), r.limb(1)}.plus(s.mismatch(r))
	var tail [esbRows]uint16
	for row := range tail {
		tail[row] = base.word(row)
	}
	for batch := range esbBatches {
		for set := s.passing(&tail, batch); set != 0; set &= set - 1 {
			candidate := base.plus(s.addedBy(batch*esbBatch + bits.TrailingZeros64(set)))
			r.setLimb(0, candidate.low)
			r.setLimb(1, candidate.high)
			r.wrap()
			if s.meetsOffSynch(r) && meetsAperiodicity(r) && s.meetsUnderSampling(r) {
				return true
			}
		}
	}
	return false
}

// ShapeAll shapes telegrams on all cores, and returns them in the same order.
// An error is that of the first telegram that fails, which it numbers from 1.
func ShapeAll(users []User) ([]Shaped, error) {
	shaped, errs := make([]Shaped, len(users)), make([]error, len(users))
	parallel.For(len(users), func(i int) { shaped[i], errs[i] = Shape(users[i]) })
	for i, err := range errs {
		if err != nil {
			return nil, text.Errorf("telegram %d: %s", "第 %d 条报文：%s", i+1, err)
		}
	}
	return shaped, nil
}
