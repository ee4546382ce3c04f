package workbook

import (
	"strings"
	"unicode/utf8"

	"cbtcdata/schema/internal/form"
)

const (
	opening = "([{<（［【〔｛＜〈《"
	closing = ")]}>）］】〕｝＞〉》"
)

// splitList cuts a cell at each separator that is outside brackets and quotes. Entries keep their quotes.
func splitList(cell string) []string {
	var entries []string
	for cell = trim(cell); cell != ""; cell = trim(cell) {
		end := entryEnd(cell)
		if entry := trim(cell[:end]); entry != "" {
			entries = append(entries, entry)
		}
		_, separator := utf8.DecodeRuneInString(cell[end:])
		cell = cell[end+separator:]
	}
	return entries
}

func entryEnd(cell string) int {
	start, depth := quotedLength(cell), 0
	for i, r := range cell[start:] {
		switch {
		case strings.ContainsRune(opening, r):
			depth++
		case strings.ContainsRune(closing, r):
			depth = max(depth-1, 0)
		case depth == 0 && form.IsSeparator(r):
			return start + i
		}
	}
	return len(cell)
}

// quotedLength is the length of the quoted text that s starts with, or 0. Inside straight quotes, "" is one quote.
func quotedLength(s string) int {
	if strings.HasPrefix(s, "“") {
		if end := strings.Index(s, "”"); end >= 0 {
			return end + len("”")
		}
	}
	for i := 1; strings.HasPrefix(s, `"`) && i < len(s); i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return i + 1
		}
	}
	return 0
}

// unquote removes the quotes around a whole entry.
func unquote(entry string) (string, bool) {
	switch {
	case entry == "" || quotedLength(entry) != len(entry):
		return entry, false
	case entry[0] == '"':
		return strings.ReplaceAll(entry[1:len(entry)-1], `""`, `"`), true
	}
	return entry[len("“") : len(entry)-len("”")], true
}

func quote(entry string) string { return `"` + strings.ReplaceAll(entry, `"`, `""`) + `"` }

// quotesNone reports whether free text is a word for none inside quotes, the only quotes that free text loses.
func quotesNone(s string) bool {
	inside, quoted := unquote(s)
	return quoted && inside != "" && (isNone(inside) || quotesNone(inside))
}
