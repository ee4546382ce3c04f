package workbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"cbtcdata/schema/internal/form"
)

// squeeze is the form in which headings, sheet names and units are compared:
// narrow, in lower case, and without spaces or decoration.
func squeeze(s string) string {
	return strings.Map(func(r rune) rune {
		if form.IsBlank(r) || strings.ContainsRune("_-*:.·★※", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(s))
}

func trim(s string) string { return strings.TrimFunc(s, form.IsBlank) }

func isHan(r rune) bool { return unicode.Is(unicode.Han, r) }

func hasDigit(s string) bool { return strings.ContainsFunc(s, unicode.IsDigit) }

// isNone reports whether a trimmed cell is one of the ways of writing "nothing here".
func isNone(s string) bool {
	if s == "" || len(s) > len("Ｎ／Ａ") {
		return s == ""
	}
	if s[0] >= '0' && s[0] <= '9' {
		return false
	}
	s = strings.ToLower(form.Fold(s))
	return strings.Trim(s, "-‐‑‒–—―−─") == "" || slices.Contains([]string{"无", "無", "/", `\`, "n/a", "n.a.", "不适用"}, s)
}

func isDitto(s string) bool {
	return slices.Contains([]string{"同上", "同前", "同左", "〃", "″", `"`, "”", "“", "ditto", "Ditto"}, s)
}

// setAside reports whether the user has marked a sheet or column as none of the line's.
func setAside(name string) bool { return strings.HasPrefix(form.Fold(trim(name)), "#") }

// likeness is how much an unknown name resembles a known one.
type likeness uint8

const (
	unlike   likeness = iota
	related           // it holds the known name, is part of it, or differs in one letter of a short name
	misspelt          // it differs by a slip of the hand
)

func compare(typed, known string) likeness {
	a, b := squeeze(typed), squeeze(known)
	chinese := strings.ContainsFunc(b, isHan)
	size, slips := utf8.RuneCountInString(b), countSlips(a, b)
	switch {
	case a == "":
		return unlike
	case slips == 0, slips == 1 && (size >= 5 || chinese && size >= 3), slips == 2 && size >= 8:
		return misspelt
	case slips == 1, slips == 2 && size >= 6 && a[0] == b[0]:
		return related
	case chinese && (strings.Contains(a, b) || utf8.RuneCountInString(a) >= 2 && strings.Contains(b, a)):
		return related
	case !chinese && (holdsWords(typed, known) || holdsWords(known, typed) || len(a) >= 3 && strings.HasPrefix(b, a) || size >= 4 && strings.HasPrefix(a, b)):
		return related
	}
	return unlike
}

// countSlips is the edit distance, with two neighbours swapped counting as one slip. Beyond 2 it is not exact.
func countSlips(a, b string) int {
	x, y := []rune(a), []rune(b)
	if len(x) > len(y)+2 || len(y) > len(x)+2 {
		return 3
	}
	for i := 0; len(x) == len(y) && i+1 < len(x); i++ {
		if x[i] != y[i] {
			if x[i], x[i+1] = x[i+1], x[i]; slices.Equal(x, y) {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}

// holdsWords reports whether the Latin words of part stand together in whole.
func holdsWords(whole, part string) bool {
	spaced := func(s string) string {
		words := strings.FieldsFunc(strings.ToLower(form.Fold(s)), func(r rune) bool { return r < 'a' || r > 'z' })
		return " " + strings.Join(words, " ") + " "
	}
	return strings.TrimSpace(spaced(part)) != "" && strings.Contains(spaced(whole), spaced(part))
}

// commonWords are in too many headings to tell one from another.
var commonWords = []string{"编号", "名称", "所属", "是否", "信息", "设备", "版本"}

// shareWord reports whether two headings have two Chinese characters in a row in common.
func shareWord(a, b string) bool {
	runes := []rune(squeeze(a))
	for i := 0; i+1 < len(runes); i++ {
		if word := string(runes[i : i+2]); isHan(runes[i]) && isHan(runes[i+1]) && strings.Contains(b, word) && !slices.Contains(commonWords, word) {
			return true
		}
	}
	return false
}

// closest returns the greatest likeness of typed to any of the names.
func closest(typed string, names []string) likeness {
	best := unlike
	for _, name := range names {
		best = max(best, compare(typed, name))
	}
	return best
}
