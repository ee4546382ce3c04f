package cli

import (
	"cmp"
	"os"
	"strings"

	"cbtcdata/internal/text"
)

// localeLang is Chinese under a Chinese locale, and otherwise English.
func localeLang() text.Lang {
	name := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"), systemLocale())
	if strings.HasPrefix(strings.ToLower(name), "zh") {
		return text.Zh
	}
	return text.En
}
