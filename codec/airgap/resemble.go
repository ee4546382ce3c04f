package airgap

import "strconv"

// Resembles reports whether hex digits, of any length, are likely to be part of a shaped telegram: they start with
// valid words, or have a long run of them anywhere. Half of all words are valid, so a key or a checksum has neither.
func Resembles(digits []byte) bool {
	const shortestStart, shortestRun = 14, 24 // words
	a := theAlphabet()
	var runs [wordBits]int
	var word uint16
	bits := 0
	for i := range digits {
		value, _ := strconv.ParseUint(string(digits[i:i+1]), 16, 4) // a stray character spoils its own word alone
		for bit := 3; bit >= 0; bit-- {
			word, bits = word<<1|uint16(value>>bit&1), bits+1
			run := &runs[bits%wordBits]
			if *run++; bits < wordBits || !a.valid(word) {
				*run = 0
			}
			if *run == shortestRun {
				return true
			}
		}
	}
	return runs[0] >= shortestStart && runs[0] == bits/wordBits
}
