package delivery

import (
	"slices"
	"strings"
)

// isMask reports whether a value has only the characters of a mask.
func isMask(value string) bool { return value != "" && strings.Trim(value, "01Xx") == "" }

// isState reports whether a value is a mask, or one of the strings with further letters that some files have in its place.
func isState(value string) bool {
	return value != "" && len(value) < userDigits && !strings.ContainsFunc(value, func(r rune) bool { return r != '0' && r != '1' && r != 'x' && (r < 'A' || r > 'Z') })
}

// ungrouped joins a mask that is written in even groups, as in "10XX XXXX". A short list of input numbers is left alone.
func ungrouped(value string) string {
	if strings.Trim(value, "01Xx ") != "" || !strings.Contains(value, " ") {
		return value
	}
	const manyGroups = 4
	groups := strings.Fields(value)
	for i, group := range groups {
		if len(group) > len(groups[0]) || len(group) < len(groups[0]) && i < len(groups)-1 {
			return value
		}
	}
	const wideGroup = 4
	if len(groups) == 0 || len(groups[0]) < wideGroup && (likeSignal(groups[0]) || len(groups) < manyGroups && !strings.ContainsAny(value, "Xx")) {
		return value
	}
	return strings.Join(groups, "")
}

func saysMask(name string) bool {
	return mentions(name, "mask", "masque", "掩码", "when", "condition", "条件", "pattern")
}

// saysOther reports whether a field is named as something that may well be written in zeros and ones.
func saysOther(name string) bool {
	return strings.HasSuffix(strings.ToLower(name), "id") || mentions(name,
		"aspect", "显示", "num", "index", "rank", "count", "port", "version", "edition", "signal", "name", "nom", "号", "端口", "版本", "名")
}

func mentions(name string, words ...string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

// slot is a place in the records of a file.
type slot struct {
	name   string
	column int
}

// tableRow is a red or proceed telegram that has a record to itself.
type tableRow struct {
	*found
	balise address
}

// in returns the record's value in a slot. Of a line's words, which have neither name nor column, that is the one most like a mask.
func (r *record) in(s slot) (value string) {
	for _, f := range r.fields {
		if (slot{f.name, f.column}) != s {
			continue
		}
		if s != (slot{}) {
			return ungrouped(f.text)
		}
		const longerThanAName = 8
		likely := isMask(f.text) && !likeSignal(f.text) || isState(f.text) && len(f.text) >= longerThanAName && strings.ContainsAny(f.text[:1], "01XSP")
		if likely && len(f.text) > len(value) {
			value = f.text
		}
	}
	return value
}

// likeSignal knows names such as X01, which are spelt as a mask is.
func likeSignal(value string) bool {
	return len(value) > 1 && len(value) <= 5 && value[0] == 'X' && strings.Trim(value[1:], "01") == ""
}

// masksOf finds the place in which a file's records have their masks. Zeros and ones are also row numbers, flags and
// signals' names, so the whole file is the evidence; where two places are as likely, neither is taken.
func masksOf(telegrams []found) map[*found]string {
	var slots []slot
	sharing := map[*record]int{}
	for _, t := range telegrams {
		if t.record == nil {
			continue
		}
		sharing[t.record]++
		for _, f := range t.record.fields {
			const mostSlots = 100
			if s := (slot{f.name, f.column}); len(f.text) < userDigits && isMask(ungrouped(f.text)) && len(slots) < mostSlots && !slices.Contains(slots, s) {
				slots = append(slots, s)
			}
		}
	}
	var rows []tableRow
	for i := 0; i < len(telegrams) && len(slots) > 0; i++ {
		if t := &telegrams[i]; sharing[t.record] == 1 {
			if balise, masked := t.header(); masked {
				rows = append(rows, tableRow{t, balise})
			}
		}
	}
	best, bestEvidence, tied := slot{}, noMasks, false
	for _, s := range slots {
		if e := evidenceFor(s, rows); e >= bestEvidence {
			best, bestEvidence, tied = s, e, e == bestEvidence
		}
	}
	if bestEvidence == noMasks || tied {
		return nil
	}
	return masksIn(best, rows)
}

// masksIn leaves out the whole table of a balise that has another kind of string in any row.
func masksIn(s slot, rows []tableRow) map[*found]string {
	masks, noTable := map[*found]string{}, map[address]bool{}
	for _, row := range rows {
		if value := row.record.in(s); value != "" && !isMask(value) {
			noTable[row.balise] = true
		}
	}
	for _, row := range rows {
		if !noTable[row.balise] {
			masks[row.found] = strings.ToUpper(row.record.in(s))
		}
	}
	return masks
}

// evidence is how sure it is that a slot holds masks.
type evidence uint8

const (
	noMasks      evidence = iota
	zerosAndOnes          // in most rows, of one length in a balise and differing there, and not plain numbers
	withX                 // with an X where no signal's name has one
	namedAsMask
)

func evidenceFor(s slot, rows []tableRow) evidence {
	if saysMask(s.name) {
		return namedAsMask
	}
	var given int
	var hasX, leadingZero, differ, uneven bool
	first := map[address]string{}
	for _, row := range rows {
		value := row.record.in(s)
		if value == "" {
			continue
		}
		if !isState(value) {
			return noMasks
		}
		if first[row.balise] == "" {
			first[row.balise] = value
		}
		given++
		hasX = hasX || isMask(value) && strings.ContainsAny(value[1:], "Xx")
		leadingZero = leadingZero || len(value) > 1 && value[0] == '0'
		differ, uneven = differ || value != first[row.balise], uneven || len(value) != len(first[row.balise])
	}
	switch {
	case hasX:
		return withX
	case 2*given > len(rows) && leadingZero && differ && !uneven && !saysOther(s.name):
		return zerosAndOnes
	}
	return noMasks
}
