package text

import (
	"unicode"

	"golang.org/x/text/width"
)

// Width counts the columns that s fills, of which a Chinese character takes two.
func Width(s string) int {
	n := 0
	for _, r := range s {
		n++
		if r < unicode.MaxASCII {
			continue
		}
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}
