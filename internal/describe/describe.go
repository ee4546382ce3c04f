// Package describe shows things to people and to scripts, and judges no data against a line: what
// telegrams and maps hold, field by field, and the routes that a layout gives.
package describe

import (
	"strings"
	"unicode"

	"cbtcdata/internal/text"
)

// columns writes rows with their cells aligned, for a terminal in which a Chinese character is two wide.
func columns(out *strings.Builder, indent string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row[:len(row)-1] {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], text.Width(cell))
		}
	}
	for _, row := range rows {
		line := indent
		for i, cell := range row[:len(row)-1] {
			line += cell + strings.Repeat(" ", widths[i]-text.Width(cell)+2)
		}
		writeLine(out, line+row[len(row)-1])
	}
}

// writeLine keeps names, and the text in a damaged map, from moving the terminal's cursor.
func writeLine(out *strings.Builder, line string) {
	out.WriteString(strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, line), " "))
	out.WriteByte('\n')
}
