// Package textwidth measures text for a terminal or a spreadsheet column.
package textwidth

import (
	"unicode"

	"golang.org/x/text/width"
)

// Of counts the columns that s fills, of which a Chinese character takes two.
func Of(s string) int {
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
