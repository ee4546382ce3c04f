package extract

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/source"
	"cbtcdata/schema/internal/workbook"
)

// speller compares names, taking the words of each group of same_words for one.
type speller struct{ same *strings.Replacer }

func newSpeller(groups [][]string) speller {
	var pairs [][2]string
	for _, group := range groups {
		for _, word := range group {
			if word = workbook.Squeeze(word); word != "" {
				pairs = append(pairs, [2]string{word, workbook.Squeeze(group[0])})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]string) int { return cmp.Compare(len(b[0]), len(a[0])) })
	var flat []string
	for _, pair := range pairs {
		flat = append(flat, pair[:]...)
	}
	return speller{strings.NewReplacer(flat...)}
}

func (s speller) loose(name string) string { return s.same.Replace(workbook.Squeeze(name)) }

// spellings returns a heading from its exact to its loosest form. A slash only parts a group from its member.
func (s speller) spellings(levels ...string) (forms [3]string) {
	for _, level := range levels {
		name, _ := workbook.SplitHeading(level)
		forms[0], forms[1] = forms[0]+workbook.Squeeze(level), forms[1]+name
	}
	forms[0], forms[1] = strings.ReplaceAll(forms[0], "/", ""), strings.ReplaceAll(forms[1], "/", "")
	forms[2] = s.same.Replace(forms[1])
	return forms
}

// glob matches a pattern in which * stands for anything, with both in the form that spell gives.
func glob(pattern, name string, spell func(string) string) bool {
	parts, rest := strings.Split(pattern, "*"), spell(name)
	if len(parts) == 1 {
		return rest == spell(pattern)
	}
	rest, found := strings.CutPrefix(rest, spell(parts[0]))
	for _, part := range parts[1 : len(parts)-1] {
		if found {
			_, rest, found = strings.Cut(rest, spell(part))
		}
	}
	return found && strings.HasSuffix(rest, spell(parts[len(parts)-1]))
}

func (s speller) matches(patterns []string, names ...string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return glob(pattern, name, s.loose) })
	})
}

// namesOf returns what a sheet goes by. A sheet that was saved as CSV has its workbook's name in front.
func namesOf(sheet *source.Sheet) []string {
	if i := strings.LastIndexAny(sheet.Name, "-_"); sheet.CSV && i > 0 {
		return []string{sheet.Name, sheet.Name[i+1:]}
	}
	return []string{sheet.Name}
}

// wildPart returns the part of a name that the last * of a pattern stands for, or else all of it.
func wildPart(patterns []string, names ...string) string {
	for _, pattern := range patterns {
		expression := regexp.MustCompile("(?is)^" + strings.ReplaceAll(regexp.QuoteMeta(form.Fold(pattern)), `\*`, "(.*)") + "$")
		for _, name := range names {
			if parts := expression.FindStringSubmatch(form.Fold(name)); len(parts) > 1 {
				return strings.Trim(parts[len(parts)-1], " -_")
			}
		}
	}
	return names[0]
}

// code is the form in which indexes, codes and words for none are compared: 0x55, 85 and 85.0 are one.
func code(typed string) string {
	typed = strings.ToLower(form.Fold(strings.TrimSpace(typed)))
	if digits, isHex := strings.CutPrefix(typed, "0x"); isHex {
		if n, err := strconv.ParseUint(digits, 16, 64); err == nil {
			return strconv.FormatUint(n, 10)
		}
	}
	whole, fraction, _ := strings.Cut(typed, ".")
	if n, err := strconv.ParseUint(whole, 10, 64); err == nil && strings.Trim(fraction, "0") == "" {
		return strconv.FormatUint(n, 10)
	}
	return typed
}

// isCode reports whether a cell's text is a code, which may have a * in it.
func isCode(pattern, typed string) bool {
	if strings.Contains(pattern, "*") {
		return glob(pattern, typed, func(s string) string { return strings.ToLower(form.Fold(s)) })
	}
	return pattern == typed || code(pattern) == code(typed)
}

func isAmong(patterns []string, typed string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool { return isCode(pattern, typed) })
}
