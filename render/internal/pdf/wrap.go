package pdf

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A line may break after these marks, and does not start with one.
const closingMarks = "，。、；：）！？”》"

// wrap breaks text into printable lines no wider than width. It loses nothing
// but the spaces at which it breaks; gofpdf's own wrapping drops a Chinese
// character at each break.
func (m *metrics) wrap(s string, style Style, width float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(s, "\n") {
		rest := strings.TrimSpace(m.printable(paragraph))
		for rest != "" {
			end := m.lineEnd(rest, style, width)
			lines = append(lines, strings.TrimRight(rest[:end], " "))
			rest = strings.TrimLeft(rest[end:], " ")
		}
	}
	return lines
}

// lineEnd returns how many bytes of s go on its first line: at least one character.
func (m *metrics) lineEnd(s string, style Style, width float64) int {
	room := int(width / (style.Size * mmPerPoint) * unitsPerEm)
	lastGap := 0 // the end of the last whole word
	var before rune
	for i, r := range s {
		if isGap(before, r) && !isUnit(s[i:]) {
			lastGap = i
		}
		if room -= m.advanceIn(r, style); room < 0 && i > 0 {
			return breakBefore(s, lastGap, i)
		}
		before = r
	}
	return len(s)
}

func isGap(before, after rune) bool {
	return after == ' ' || after == '（' || isClosing(before) && !isClosing(after)
}

// isUnit keeps "m" with its number.
func isUnit(rest string) bool {
	after, isMetre := strings.CutPrefix(rest, " m")
	return isMetre && (after == "" || strings.IndexByte(" ),;", after[0]) >= 0)
}

func isClosing(r rune) bool { return r > unicode.MaxLatin1 && strings.ContainsRune(closingMarks, r) }

// breakBefore chooses the break when the character at overflow does not fit.
// Chinese prose breaks anywhere. A word with letters or digits in it may be a
// name or an id that someone will search for, so it moves to the next line whole.
func breakBefore(s string, lastGap, overflow int) int {
	word := strings.TrimLeft(s[lastGap:], " （")
	if end := strings.IndexFunc(word, func(r rune) bool { return r == ' ' || r == '（' || isClosing(r) }); end >= 0 {
		word = word[:end]
	}
	if lastGap > 0 && strings.ContainsFunc(word, func(r rune) bool { return r < utf8.RuneSelf }) {
		return lastGap
	}
	for end := overflow; end > 0; {
		next, _ := utf8.DecodeRuneInString(s[end:])
		last, size := utf8.DecodeLastRuneInString(s[:end])
		if !isClosing(next) && last != '（' {
			return end
		}
		end -= size
	}
	return overflow
}
