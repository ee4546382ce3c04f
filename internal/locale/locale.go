// Package locale finds the language that the user's system is set to.
package locale

import (
	"cmp"
	"os"
	"strings"

	"cbtcdata/internal/text"
)

// Lang is Chinese under a Chinese locale, and otherwise English.
func Lang() text.Lang {
	name := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"), systemLocale())
	if strings.HasPrefix(strings.ToLower(name), "zh") {
		return text.Zh
	}
	return text.En
}
