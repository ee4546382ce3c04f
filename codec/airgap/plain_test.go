package airgap

import (
	"slices"
	"strconv"
	"strings"
)

// This file follows SUBSET-036 clause 4.3 bit by bit, and judges both Shape
// and Unshape. Of the package's code it uses only the list of valid words.

// plainTelegram holds b(j) at index j.
type plainTelegram [1023]uint8

var plainWords, plainValid = func() (words []int, valid [2048]bool) {
	for octal := range strings.FieldsSeq(substitutionWords) {
		word := must(strconv.ParseInt(octal, 8, 0))
		words, valid[word] = append(words, int(word)), true
	}
	return words, valid
}()

func mod(j int) int { return (j%1023 + 1023) % 1023 }

// get returns the number b(i-1)…b(i-width).
func (b *plainTelegram) get(i, width int) (v int) {
	for k := 1; k <= width; k++ {
		v = v<<1 | int(b[mod(i-k)])
	}
	return v
}

func (b *plainTelegram) put(i, width, v int) {
	for k := 1; k <= width; k++ {
		b[mod(i-k)] = uint8(v >> (width - k) & 1)
	}
}

func plainFrom(shaped Shaped) *plainTelegram {
	var b plainTelegram
	for n := range 1023 {
		b[1022-n] = shaped[n/8] >> (7 - n%8) & 1
	}
	return &b
}

func (b *plainTelegram) shaped() (shaped Shaped) {
	for n := range 1023 {
		shaped[n/8] |= b[1022-n] << (7 - n%8)
	}
	return shaped
}

// plainPoly holds the coefficients of x^0 to x^63, then those above.
type plainPoly [2]uint64

func (p *plainPoly) toggle(n int)           { p[n/64] ^= 1 << (n % 64) }
func (p plainPoly) coefficient(n int) uint8 { return uint8(p[n/64] >> (n % 64) & 1) }

var plainG, plainFG = func() (g, fg plainPoly) {
	for field := range strings.FieldsSeq("75 73 72 71 67 62 61 60 57 56 55 52 51 49 46 45 44 43 41 37 35 34 33 31 30 28 26 24 21 17 16 15 13 12 11 9 4 1 0") {
		n := must(strconv.Atoi(field))
		g.toggle(n)
		for _, m := range []int{10, 9, 7, 6, 4, 3, 2, 1, 0} {
			fg.toggle(n + m)
		}
	}
	return g, fg
}()

// divide carries a long division by f·g on over b(from) to b(to).
func (b *plainTelegram) divide(rest plainPoly, from, to int) plainPoly {
	low, high := rest[0], rest[1]
	for j := from; j >= to; j-- {
		low, high = low<<1, high<<1|low>>63
		if j >= 85 {
			low |= uint64(b[j])
		}
		if high>>(85-64) == 1 {
			low, high = low^plainFG[0], high^plainFG[1]
		}
	}
	return plainPoly{low, high}
}

func (b *plainTelegram) setCheckBits(rest plainPoly) {
	for j := range 85 {
		b[j] = rest.coefficient(j) ^ plainG.coefficient(j)
	}
}

func (b *plainTelegram) checkBitsHold() bool {
	right := *b
	right.setCheckBits(b.divide(plainPoly{}, 1022, 0))
	return right == *b
}

func (b *plainTelegram) alphabetHolds() bool {
	for i := 11; i <= 1023; i += 11 {
		if !plainValid[b.get(i, 11)] {
			return false
		}
	}
	return true
}

// run counts the valid words at i, i-11, i-22 and so on.
func (b *plainTelegram) run(i int) (n int) {
	for n < 93 && plainValid[b.get(i-11*n, 11)] {
		n++
	}
	return n
}

func (b *plainTelegram) offSynchHolds() bool {
	for i := range 1023 {
		switch i % 11 {
		case 0:
		case 1, 10:
			if b.run(i) > 2 {
				return false
			}
		default:
			if b.run(i) > 10 {
				return false
			}
		}
	}
	return true
}

func (b *plainTelegram) aperiodicityHolds() bool {
	for i := 0; i < 1023; i += 11 {
		for k := -3; k <= 3; k++ {
			differing := 0
			for n := 1; n <= 22; n++ {
				differing += int(b[mod(i-n)] ^ b[mod(i-341-k-n)])
			}
			if differing < 2 || k == 0 && differing < 3 {
				return false
			}
		}
	}
	return true
}

func (b *plainTelegram) underSamplingHolds() bool {
	for k := 1; k <= 4; k++ {
		var v plainTelegram
		for j := range v {
			v[j] = b[mod(j<<k)]
		}
		for i := range 1023 {
			if v.run(i) > 30 {
				return false
			}
		}
	}
	return true
}

// plainScramble scrambles blocks of ten bits, or undoes that.
func plainScramble(in []int, sb int, undo bool) []int {
	register := uint32(2801775573 * uint64(sb) % (1 << 32))
	out := make([]int, len(in))
	for i, block := range in {
		for bit := 9; bit >= 0; bit-- {
			given := block >> bit & 1
			made := given ^ int(register>>31)
			out[i] |= made << bit
			register <<= 1
			if !undo && made == 1 || undo && given == 1 {
				register ^= 0xEA000001
			}
		}
	}
	return out
}

// plainCandidates yields the telegram for each sb and esb in turn.
func plainCandidates(user User) func(yield func(*plainTelegram) bool) {
	in, sum := make([]int, 83), 0
	for n := range 830 {
		bit := int(user[n/8]>>(7-n%8)&1) << (9 - n%10)
		in[n/10] += bit
		sum += bit
	}
	in[0] = sum % 1024
	return func(yield func(*plainTelegram) bool) {
		var b plainTelegram
		for sb := range 4096 {
			b.put(110, 3, 0b001)
			b.put(107, 12, sb)
			if !plainValid[b.get(110, 11)] {
				continue // no esb reaches this word
			}
			for i, block := range plainScramble(in, sb, false) {
				b.put(1023-11*i, 11, plainWords[block])
			}
			rest := b.divide(plainPoly{}, 1022, 95)
			for esb := range 1024 {
				b.put(95, 10, esb)
				b.setCheckBits(b.divide(rest, 94, 0))
				if !yield(&b) {
					return
				}
			}
		}
	}
}

func plainShape(user User) Shaped {
	for b := range plainCandidates(user) {
		if b.alphabetHolds() && b.offSynchHolds() && b.aperiodicityHolds() && b.underSamplingHolds() {
			return b.shaped()
		}
	}
	panic("no candidate passes")
}

// plainUnshape returns the user bits, which mean nothing unless the alphabet
// holds, and the conditions that fail.
func plainUnshape(shaped Shaped) (user User, failing []Condition) {
	b := plainFrom(shaped)
	control := b.get(110, 3)
	if b[109] == 1 {
		for j := range b {
			b[j] ^= 1
		}
	}
	for condition, holds := range map[Condition]bool{
		CheckBits: b.checkBitsHold(), ControlBits: control == 1, Inverted: control < 4,
		Alphabet: b.alphabetHolds(), OffSynch: b.offSynchHolds(), Aperiodicity: b.aperiodicityHolds(),
		UnderSampling: b.underSamplingHolds(), Padding: shaped[127]%2 == 0,
	} {
		if !holds {
			failing = append(failing, condition)
		}
	}
	slices.Sort(failing)

	scrambled := make([]int, 83)
	for i := range scrambled {
		scrambled[i], _ = slices.BinarySearch(plainWords, b.get(1023-11*i, 11))
	}
	out := plainScramble(scrambled, b.get(107, 12), true)
	for _, block := range out[1:] {
		out[0] = (out[0] + 1024 - block) % 1024
	}
	for n := range 830 {
		user[n/8] |= byte(out[n/10]>>(9-n%10)&1) << (7 - n%8)
	}
	return user, failing
}
