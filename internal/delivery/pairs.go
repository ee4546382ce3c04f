package delivery

import (
	"slices"

	"cbtcdata/codec/airgap"
)

// joinForms makes one telegram of user and shaped bits that stand side by side, with no third telegram on their row or in their element.
func (c *collector) joinForms() []found {
	all := c.telegrams[:0] // it never overtakes what is still to be read
	for rest := c.telegrams; len(rest) > 0; {
		n := 1
		for n < len(rest) && c.sideBySide(&rest[n-1], &rest[n]) {
			n++
		}
		row := rest[:n]
		if rest = rest[n:]; n == 2 && isOne(row) {
			all = append(all, merge(row[0], row[1]))
		} else {
			all = append(all, row...)
		}
	}
	return c.pairUp(all)
}

func (c *collector) sideBySide(a, b *found) bool {
	if c.inXML {
		return a.record == b.record
	}
	return b.first == a.last && b.Where.Sheet == a.Where.Sheet
}

func merge(a, b found) found {
	if a.User == nil {
		a.User = b.User
	} else {
		a.Shaped = b.Shaped
	}
	return a
}

// pairUp knows a file that gives each telegram in one form and then the other:
// most pairs agree, or there is just one .DATAL and one .TGML record. A pair
// that disagrees becomes one telegram, for the verifier to report.
func (c *collector) pairUp(all []found) []found {
	if len(all)%2 != 0 {
		return all
	}
	var paired []found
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
