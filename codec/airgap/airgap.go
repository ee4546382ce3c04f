// Package airgap turns the 830 user bits of a balise telegram into the 1023
// bits that the balise transmits, and back: the long format of SUBSET-036
// clause 4.3.
//
// As in the standard, the bits are numbered from b1022, sent first, to b0:
//
//	b1022–b110  83 words of 11 bits, which carry the scrambled user bits
//	b109–b107   control bits, 001
//	b106–b95    scrambling bits, sb
//	b94–b85     extra shaping bits, esb
//	b84–b0      check bits
//
// All functions are safe for concurrent use.
package airgap

// User is the 830 user bits of a telegram, most significant bit first, with
// two zero bits appended.
type User [104]byte

// Shaped is the 1023 bits of a long telegram, b1022 first, with one zero bit
// appended.
type Shaped [128]byte

// The layout of a long telegram (SUBSET-036 4.3.1.2).
const (
	telegramBits = 1023
	wordBits     = 11
	blockBits    = 10 // the user bits that one word carries
	dataWords    = 83

	esbAt     = 85
	sbAt      = 95
	controlAt = 107

	esbCount = 1 << (sbAt - esbAt)
	sbCount  = 1 << (controlAt - sbAt)

	controlBits  = 0b001
	inversionBit = 0b100

	wordMask  = 1<<wordBits - 1
	blockMask = 1<<blockBits - 1

	userPadding   = 0b11
	shapedPadding = 0b1
)

// A telegram is 93 rows of one word each; row r is b(11r+10) to b(11r).
const (
	rows         = telegramBits / wordBits
	firstDataRow = rows - dataWords
	controlRow   = firstDataRow - 1 // the control bits and the top of sb
	esbRows      = controlRow       // the rows below it all change with esb
)
