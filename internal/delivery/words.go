package delivery

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// link is what stands between a word of hex digits and the one before it.
type link uint8

const (
	touching link = iota
	bySpace
	byDash // or a colon, with no space: 90-00-7F
	byComma
	byTab
	byNewline
	byBlankLine
	byMark  // other punctuation, such as a quote or a bracket
	byLabel // a word that is not hex
)

func (l link) inLine() bool { return l <= byTab }
func (l link) joins() bool  { return l <= byBlankLine }

// spot is a line of text, or a row and column of a sheet, counted from 1.
type spot struct{ line, column int }

// scanCell reads one cell, in which a line break is only a space.
func (s *scanner) scanCell(cell string, at spot) {
	s.link = max(s.link, s.soften(byTab))
	s.scan(cell, at)
}

// soften keeps the punctuation that opens a line from parting it from the line before.
func (s *scanner) soften(l link) link {
	if s.lineIsBare && l != byLabel {
		return touching
	}
	return l
}

// newline ends a line or a row.
func (s *scanner) newline() {
	switch {
	case s.link == byLabel:
	case s.lineIsBare:
		s.link = byBlankLine
	default:
		s.link = byNewline
	}
	s.lineIsBare = true
}

// scan cuts text into words and hands on those that are hex, or nearly.
func (s *scanner) scan(line string, at spot) {
	if !isASCII(line) {
		line = width.Fold.String(line)
	}
	s.checkNumbers(line, at)
	gapStart := 0
	for i := 0; i < len(line) && !s.gaveUp(); {
		end := i
		for end < len(line) && isWordByte(line[end]) {
			end++
		}
		if end == i {
			r, size := utf8.DecodeRuneInString(line[i:])
			s.link = max(s.link, s.soften(separator(r, line[i+size:])))
			i += size
			continue
		}
		if digits, stray, ok := readWord(line[i:end]); ok {
			s.word(digits, stray, line[gapStart:i], at)
			s.link, gapStart = touching, end
		} else {
			if word := line[i:end]; len(word) >= longWord && isStateString(word) && !isMask(word) {
				s.otherData.add(s.place(at))
			}
			s.link = byLabel
		}
		s.lineIsBare, i = false, end
	}
}

func separator(r rune, rest string) link {
	switch {
	case r == '\t':
		return byTab
	case r == ',' || r == ';' || r == '、':
		return byComma
	case r == '-' || r == ':':
		if rest != "" && isWordByte(rest[0]) {
			return byDash
		}
	case isSpace(r):
		return bySpace
	case unicode.IsLetter(r):
		return byLabel
	}
	return byMark
}

// isSpace includes the characters of no width that copying from a page brings along.
func isSpace(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// longWord is the length from which one word is data rather than a label.
const longWord = 16

// readWord returns a word's digits. A long word that is hex but for a few
// characters is data too, and stray is the first of those.
func readWord(word string) (digits string, stray rune, ok bool) {
	if len(word) > 2 && word[0] == '0' && word[1]|0x20 == 'x' {
		if word = word[2:]; len(word) == 1 {
			word = "0" + word
		}
	}
	strays := 0
	for i := len(word) - 1; i >= 0; i-- {
		if !isHex(word[i]) {
			strays, stray = strays+1, rune(word[i])
		}
	}
	if strays > 0 {
		return word, stray, len(word) >= longWord && strays <= len(word)/8 && !isStateString(word)
	}
	return packBits(word), 0, true
}

// isStateString knows a mask, or a string in its place, that has so few other letters as to pass for damaged hex.
func isStateString(word string) bool { return isState(word) && !strings.ContainsAny(word, "ABCDEF") }

// packBits turns a telegram written bit by bit into hex, and leaves any other word alone.
func packBits(word string) string {
	if n := len(word); n != 830 && n != 4*userDigits && n != 1023 && n != 4*shapedDigits || strings.Trim(word, "01") != "" {
		return word
	}
	return HexOfBits(word)
}

// HexOfBits writes a string of 0 and 1 in hex, with zeros appended to fill the last digit.
func HexOfBits(bits string) string {
	digits := make([]byte, (len(bits)+3)/4)
	for i := range len(bits) {
		digits[i/4] |= (bits[i] - '0') << (3 - i%4)
	}
	for i, d := range digits {
		digits[i] = "0123456789ABCDEF"[d]
	}
	return string(digits)
}

// hugeNumber is how Excel writes a cell of digits that it took for a number.
var hugeNumber = regexp.MustCompile(`\b\d([.,]\d+)?[Ee]\+([2-9]\d|\d{3})\b`)

func (s *scanner) checkNumbers(line string, at spot) {
	if strings.IndexByte(line, '+') < 0 {
		return
	}
	if number := hugeNumber.FindString(line); number != "" {
		s.fail(rule.HexCell, s.place(at), becameNumber(number))
	}
}

func becameNumber(number string) text.Text {
	return text.Format("Excel has turned this into the number %s, and its digits are lost. Format the column as text and paste the telegram again.",
		"Excel 已把此处内容转成数值 %s，原有数字已丢失。请将该列设为文本格式后重新粘贴报文。", number)
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func isAllHex(s string) bool {
	for i := range len(s) {
		if !isHex(s[i]) {
			return false
		}
	}
	return true
}

func isDigit(b byte) bool    { return b-'0' < 10 }
func isHex(b byte) bool      { return hexBytes[b] }
func isWordByte(b byte) bool { return hexBytes[b] || b|0x20-'a' < 26 }

// hexBytes is a table because digits and letters alternate too randomly for a branch.
var hexBytes = func() (table [256]bool) {
	for _, b := range []byte("0123456789ABCDEFabcdef") {
		table[b] = true
	}
	return table
}()
