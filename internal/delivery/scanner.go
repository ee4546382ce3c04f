package delivery

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
)

// piece is a run of hex words of one width, evenly separated, on one line. A
// label that looks like hex mostly differs in one of these, and is a piece of its own.
type piece struct {
	digits []byte
	width  int  // of each word
	inner  link // between its words
	link   link // to the piece before
	at     spot
	stray  rune // a character in it that is not hex
	wedge  rune // a character that alone parts it from the piece before

	hasLetter bool
	isKey     bool // its label calls it a key or the like
}

func (p *piece) words() int { return len(p.digits) / p.width }

// scanner finds telegrams in a stream of lines or rows. Words become pieces,
// and pieces are joined into a telegram only on the evidence of the bits
// themselves. What is left over is judged in loose.go.
type scanner struct {
	*collector
	place func(spot) finding.Place

	link       link // since the last hex word
	lineIsBare bool // the current line has had no word yet

	pending        []piece
	loose          []piece
	looseDigits    int
	looseHasLetter bool
	// afterData says that the piece before pending[0] was too long for a label.
	afterData bool
	// underKey says that the tag or heading of what is being read calls it a key or the like.
	underKey bool
	// headerLine is where the value of the latest dotted header starts, or 0.
	headerLine int
}

func newScanner(c *collector, place func(spot) finding.Place) *scanner {
	return &scanner{collector: c, place: place, link: byBlankLine, lineIsBare: true}
}

const (
	widestGroup  = 32               // longer words are pieces by themselves
	letterWithin = 48               // pieces
	lookahead    = shapedDigits + 2 // pieces, since each has at least one digit
)

// word takes one word; gap is the text on its line since the last one.
func (s *scanner) word(digits string, stray rune, gap string, at spot) {
	hasLetter := strings.ContainsFunc(digits, func(r rune) bool { return r > '9' })
	if n := len(s.pending); n > 0 && stray == 0 {
		last := &s.pending[n-1]
		if s.link.inLine() && len(digits) == last.width && last.width <= widestGroup && last.stray == 0 &&
			(last.inner == s.link || last.words() == 1) {
			last.digits, last.inner, last.hasLetter = append(last.digits, digits...), s.link, last.hasLetter || hasLetter
			return
		}
	}
	p := piece{digits: []byte(digits), width: len(digits), link: s.link, at: at, stray: stray, hasLetter: hasLetter}
	p.isKey = s.underKey || len(gap) > 2 && saysKey(gap)
	if !s.link.joins() && !s.lineIsBare {
		p.wedge = wedge(gap, p.width)
	}
	if s.pending = append(s.pending, p); len(s.pending) >= 4*lookahead {
		s.settle(lookahead)
	}
}

// wedge returns the stray character in a gap that is no more than a damaged digit or group.
func wedge(gap string, width int) rune {
	group := strings.TrimPrefix(strings.Trim(gap, " ,\t"), "0x")
	if group != gap && width > 8 || utf8.RuneCountInString(group) > min(max(width, 2), 8) {
		return 0
	}
	for _, r := range group {
		if r >= utf8.RuneSelf || !isHex(byte(r)) {
			return r
		}
	}
	return 0
}

// flush settles everything: no telegram runs on past this point.
func (s *scanner) flush() {
	s.settle(0)
	s.closeLoose()
	s.link, s.lineIsBare, s.afterData = byBlankLine, true, false
}

// settle takes telegrams off the front of the pending pieces until only keep are left.
func (s *scanner) settle(keep int) {
	rest := s.pending
	for len(rest) > keep && !s.gaveUp() {
		digits, n := s.telegramAt(rest)
		if n == 0 {
			s.addLoose(rest[0])
			s.afterData = len(rest[0].digits) >= longWord
			rest = rest[1:]
			continue
		}
		s.closeLoose()
		start := rest[0].at
		if n > 1 && digitCount(rest[:n]) > len(digits) && rest[1].at.line == start.line {
			start = rest[1].at // the first piece began with labels, in cells of their own
		}
		s.add(digits, s.place(start), start.line, rest[n-1].at.line)
		s.afterData, rest = true, rest[n:]
	}
	s.pending = append(s.pending[:0], rest...)
}

// telegramAt returns the telegram that starts in the first piece, and how many pieces it takes.
func (s *scanner) telegramAt(pieces []piece) (digits []byte, n int) {
	first := &pieces[0]
	// Every telegram has a letter early on, so a table of numbers need not be searched.
	near := pieces[:min(len(pieces), letterWithin)]
	if first.stray != 0 || len(first.digits) < userDigits && !anyLetter(near) {
		return nil, 0
	}
	// A label may be as wide as the groups after it: A1 90 00 7F.
	labels := min(first.words()-1, 2)
	switch {
	case first.width >= longWord:
		labels = 0
	case first.words() < 8:
		labels = first.words() - 1
	}
	for skipped := range labels + 1 {
		skip := skipped * first.width
		lengthSuffices := skip == 0 && !s.inHeader(first.at) && !first.isKey
		if n := reach(pieces, skip+shapedDigits); n > 0 {
			if digits := join(pieces[:n])[skip:]; n == 1 && lengthSuffices || hasCheckBits(digits) {
				return digits, n
			}
		}
		if n := reach(pieces, skip+userDigits); n > 0 {
			digits := join(pieces[:n])[skip:]
			if n == 1 && lengthSuffices || hasUserFrame(digits) && s.wrapped(pieces, n, skip) {
				return digits, n
			}
		}
	}
	return nil, 0
}

func (s *scanner) inHeader(at spot) bool { return s.headerLine > 0 && at.line == s.headerLine }

func anyLetter(pieces []piece) bool {
	for i := range pieces {
		if pieces[i].hasLetter {
			return true
		}
	}
	return false
}

// reach returns how many joined pieces have exactly so many digits, or 0.
func reach(pieces []piece, digits int) int {
	for i := range pieces {
		p := &pieces[i]
		if digits -= len(p.digits); digits < 0 || p.stray != 0 || i > 0 && !p.link.joins() {
			return 0
		}
		if digits == 0 {
			return i + 1
		}
	}
	return 0
}

func join(pieces []piece) []byte {
	if len(pieces) == 1 {
		return pieces[0].digits
	}
	digits := make([]byte, 0, shapedDigits)
	for i := range pieces {
		digits = append(digits, pieces[i].digits...)
	}
	return digits
}

// hasCheckBits is proof that the digits belong together: 85 bits do not match by luck.
func hasCheckBits(digits []byte) bool {
	shaped, err := airgap.ParseShapedBytes(digits)
	if err != nil {
		return false
	}
	_, faults := airgap.Unshape(shaped)
	return !slices.ContainsFunc(faults, func(f airgap.Fault) bool { return f.Condition == airgap.CheckBits })
}

// userStart is the constant start of every header, T/CAMET 04011.1 table 1.
var userStart = []byte("9000")

// hasUserFrame knows user bits by the header's constants, and by the eight
// ones and two zeros at their end.
func hasUserFrame(digits []byte) bool {
	return bytes.HasPrefix(digits, userStart) && bytes.EqualFold(digits[len(digits)-2:], []byte("FC"))
}

// wrapped reports whether the first n pieces are laid out as one telegram.
// User bits have no check bits, so the start of one and the end of another
// could otherwise pass: they must be wrapped evenly, or stand by themselves.
func (s *scanner) wrapped(pieces []piece, n, skip int) bool {
	widths, blanks := lineWidths(pieces[:n])
	widths[0] -= skip
	if blanks > 0 {
		return len(widths) > 2 && even(widths[1:])
	}
	dataBefore := s.afterData && pieces[0].link == byNewline
	dataAfter := n < len(pieces) && pieces[n].link == byNewline && len(pieces[n].digits) >= longWord
	return even(widths) || !dataBefore && !dataAfter
}

// lineWidths counts the digits on each line, and the blank lines between them.
func lineWidths(pieces []piece) (widths []int, blanks int) {
	for i := range pieces {
		p := &pieces[i]
		if i == 0 || p.at.line != pieces[i-1].at.line {
			widths = append(widths, 0)
		}
		if i > 0 && p.link == byBlankLine {
			blanks++
		}
		widths[len(widths)-1] += len(p.digits)
	}
	return widths, blanks
}

// even allows a byte either way, for spaced text that was folded at a column.
func even(widths []int) bool {
	for i, w := range widths {
		if w > widths[0]+2 || w < widths[0]-2 && i < len(widths)-1 {
			return false
		}
	}
	return true
}
