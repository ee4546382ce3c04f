package airgap

import (
	"runtime"
	"sync"
	"sync/atomic"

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
	a, d := theAlphabet(), theDivider()
	for sb := range sbCount {
		var words [rows]uint16
		words[controlRow], words[controlRow-1] = uint16(controlBits<<8|sb>>4), uint16(sb&0xF<<7)
		if !a.valid(words[controlRow]) {
			continue
		}
		data := user.blocks()
		theScrambler().scramble(&data, seed(sb))
		for i, block := range data {
			words[rows-1-i] = a.wordOf[block]
		}
		var r ring
		r.setWords(&words)
		if a.hasRun(&r, nearOffsets, longestNearRun, controlRow, rows-1-longestNearRun) {
			continue
		}
		base := poly{r.limb(0), r.limb(1)}.plus(d.mismatch(&r))
	search:
		for esb := range uint64(esbCount) {
			tail := base.plus(poly{high: esb << (esbAt - 64)}).plus(d.reduce(esb))
			for row := range esbRows {
				if !a.valid(tail.word(row)) {
					continue search
				}
			}
			r.setLimb(0, tail.low)
			r.setLimb(1, tail.high)
			r.wrap()
			if a.meetsOffSynch(&r) && meetsAperiodicity(&r) && a.meetsUnderSampling(&r) {
				return r.shaped(), nil
			}
		}
	}
	return Shaped{}, text.Errorf(
		"no scrambling and shaping bits make these user bits meet the coding conditions",
		"任何加扰位和额外整形位都不能使该用户数据满足编码条件")
}

// ShapeAll shapes telegrams on all cores, and returns them in the same order.
// An error is that of the first telegram that fails, which it numbers from 1.
func ShapeAll(users []User) ([]Shaped, error) {
	const batch = 32 // enough that taking one costs little, few enough to end together
	shaped, errs := make([]Shaped, len(users)), make([]error, len(users))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (len(users)+batch-1)/batch) {
		workers.Go(func() {
			for {
				start := int(taken.Add(batch)) - batch
				if start >= len(users) {
					return
				}
				for i := start; i < min(start+batch, len(users)); i++ {
					shaped[i], errs[i] = Shape(users[i])
				}
			}
		})
	}
	workers.Wait()
	for i, err := range errs {
		if err != nil {
			return nil, text.Errorf("telegram %d: %s", "第 %d 条报文：%s", i+1, err)
		}
	}
	return shaped, nil
}
