package text

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate closest to typed, ignoring case, or "" when none is close.
// Of equally close ones the first wins.
func Nearest(typed string, candidates []string) string {
	typed = strings.ToLower(typed)
	nearest, least := "", max(2, utf8.RuneCountInString(typed)/2)+1
	for _, candidate := range candidates {
		if distance := levenshtein.ComputeDistance(typed, strings.ToLower(candidate)); distance < least {
			nearest, least = candidate, distance
		}
	}
	return nearest
}

// DidYouMean asks whether name was meant; it is empty for no name.
func DidYouMean(name string) Text {
	if name == "" {
		return Text{}
	}
	return Format("Did you mean %s?", "是否应为 %s？", name)
}
