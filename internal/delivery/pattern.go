package delivery

import (
	"slices"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/verify"
)

// aside is hex on one line that is much too short for a telegram. Only the
// whole file shows whether it is a column of other data, or what is left of one.
type aside struct {
	where        finding.Place
	line, digits int
}

// roomForAsides bounds what is kept of a file that is all damage.
func (c *collector) roomForAsides() bool {
	const mostInARow = 8
	return len(c.asides) < maxErrors+mostInARow*len(c.telegrams)
}

// judgeAsides passes over those that stand beside most telegrams, and reports the rest.
func (c *collector) judgeAsides() {
	if len(c.asides) == 0 {
		return
	}
	type row struct {
		sheet string
		line  int
	}
	withTelegram, withBoth := map[row]bool{}, map[row]bool{}
	for _, t := range c.telegrams {
		withTelegram[row{t.Where.Sheet, t.first}] = true
	}
	for _, a := range c.asides {
		if r := (row{a.where.Sheet, a.line}); withTelegram[r] {
			withBoth[r] = true
		}
	}
	isColumn := len(withBoth) > max(1, len(withTelegram)/2)
	for _, a := range c.asides {
		if isColumn && withBoth[row{a.where.Sheet, a.line}] {
			c.otherData.add(a.where)
		} else {
			c.fail(rule.HexLength, a.where, wrongLength(a.digits, 1))
		}
	}
}

// pairUp knows a file that gives each telegram in one form and then the other:
// most pairs agree, or there is just one .DATAL and one .TGML record. A pair
// that disagrees becomes one telegram, for the verifier to report.
func (c *collector) pairUp(all []verify.Delivered) []verify.Delivered {
	if len(all)%2 != 0 {
		return all
	}
	var paired []verify.Delivered
	disagreeing := 0
	for pair := range slices.Chunk(all, 2) {
		a, b := pair[0], pair[1]
		if (a.User == nil) == (b.User == nil) || (a.Shaped == nil) == (b.Shaped == nil) {
			return all
		}
		both := merge(a, b)
		if user, faults := airgap.Unshape(*both.Shaped); user == *both.User || !airgap.Readable(faults) {
			paired = append(paired, a, b)
		} else {
			paired, disagreeing = append(paired, both), disagreeing+1
		}
	}
	if 4*disagreeing < len(all) || c.dotted && len(all) == 2 {
		return paired
	}
	return all
}
