package airgap

// The limits of SUBSET-036 4.3.2.5.
const (
	longestFarRun     = 10
	longestSampledRun = 30
	halvings          = 4
	shortTelegramBits = 341
)

// meetsAlphabet reports whether all words are valid.
func (a *alphabet) meetsAlphabet(r *ring) bool {
	for row := range rows {
		if !a.valid(r.word(row)) {
			return false
		}
	}
	return true
}

// meetsOffSynch reports whether a receiver that has lost the word boundaries
// soon meets an invalid word: by the third if it is only one bit off.
func (a *alphabet) meetsOffSynch(r *ring) bool {
	// The near runs are too short to skip over, so every row is read.
	one := a.validOffsets(r.from((rows - 1) * wordBits))
	two := one & a.validOffsets(r.from((rows-2)*wordBits))
	var three offsets
	for j := 0; j < telegramBits; j += wordBits {
		valid := a.validOffsets(r.from(j))
		one, two, three = valid, one&valid, three|two&valid
	}
	return three&nearOffsets == 0 && !a.hasRun(r, farOffsets, longestFarRun, 0, rows)
}

// meetsUnderSampling reports whether a receiver that takes only every 2nd,
// 4th, 8th or 16th bit soon meets an invalid word.
func (a *alphabet) meetsUnderSampling(r *ring) bool {
	sampled := *r
	for range halvings {
		sampled.halve()
		if a.hasRun(&sampled, allOffsets, longestSampledRun, 0, rows) {
			return false
		}
	}
	return true
}

// hasRun reports whether, at one of the offsets, a run of more than longest
// valid words starts in a row from first up to but not including end.
//
// It reads each possible run from its far end. Once no offset is left, no run
// can start at or below the row reached, so most rows are never read.
func (a *alphabet) hasRun(r *ring, among offsets, longest, first, end int) bool {
	for start := first; start < end; {
		row := start + longest
		for left := among; ; row-- {
			if left &= a.validOffsets(r.from(wrapped(row * wordBits))); left == 0 {
				break
			}
			if row == start {
				return true
			}
		}
		start = row + 1
	}
	return false
}

// wrapped reduces a bit number that is less than one turn too high.
func wrapped(j int) int {
	if j >= telegramBits {
		return j - telegramBits
	}
	return j
}

// meetsAperiodicity reports whether each two words differ enough from the bits
// one short telegram later, give or take a slip of three bits.
func meetsAperiodicity(r *ring) bool {
	const slip = 3
	for j := 0; j < telegramBits; j += wordBits {
		here, later := r.from(j), r.from(wrapped(j+telegramBits-shortTelegramBits-slip))
		if atMostOne(dropLowest(difference(here, later>>slip))) ||
			atMostOne(difference(here, later)) || atMostOne(difference(here, later>>1)) ||
			atMostOne(difference(here, later>>2)) || atMostOne(difference(here, later>>4)) ||
			atMostOne(difference(here, later>>5)) || atMostOne(difference(here, later>>6)) {
			return false
		}
	}
	return true
}

// difference marks the places in which the low two words of x and y differ.
func difference(x, y uint64) uint64 { return (x ^ y) & (1<<(2*wordBits) - 1) }

func dropLowest(places uint64) uint64 { return places & (places - 1) }

func atMostOne(places uint64) bool { return dropLowest(places) == 0 }
