package delivery

import (
	"bytes"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// oddRun is a run of hex that is no whole telegram. Only the whole file shows whether it is
// what is left of one, the start of one on a test sheet, or other data.
type oddRun struct {
	rule    *rule.Rule
	where   finding.Place
	message text.Text

	part         string // see collector.part
	line, digits int
	resembles    bool // its bits are like a telegram's
	isStart      bool // they are like the start of one
	short        bool // it is on one line, and much too short for a telegram
}

// addOdd bounds what is kept of a file that is all damage.
func (c *collector) addOdd(run oddRun) {
	const mostOnASheet, mostInARow = 200_000, 8
	if len(c.odd) >= mostOnASheet+mostInARow*len(c.telegrams) {
		c.fail(run.rule, run.where, run.message)
		return
	}
	run.part = c.part
	c.odd = append(c.odd, run)
}

// resemblesTelegram goes by the bits alone: the fixed start or end of user bits, or the words of shaped ones.
func resemblesTelegram(digits []byte) bool {
	return bytes.HasPrefix(digits, userStart) || bytes.EqualFold(digits[max(0, len(digits)-6):], []byte("FFFFFC")) || airgap.Resembles(digits)
}

func startsTelegram(digits []byte) bool {
	const enough = 40 // digits, too few for a run of valid words anywhere but at the start
	return bytes.HasPrefix(digits, userStart) || airgap.Resembles(digits[:min(len(digits), enough)])
}

// saysKey reports whether a label, tag or heading calls its value a key, a checksum or a board's id.
func saysKey(label string) bool {
	return mentions(label, "key", "cle", "clé", "signature", "hash", "sha1", "sha2", "sha5", "sha-", "checksum", "gid", "board", "serial", "密钥", "签名", "板")
}

// sorting is what the odd runs of a file turn out to be.
type sorting struct{ damage, starts, other []oddRun }

// sortOdd holds a part that has telegrams to nothing but telegrams, a column of other data aside.
// In any other part, only what resembles a telegram is damage.
func (c *collector) sortOdd() (s sorting) {
	if len(c.odd) == 0 {
		return s
	}
	hasTelegrams := map[string]bool{}
	for _, t := range c.telegrams {
		hasTelegrams[t.part] = true
	}
	inColumn, onlyStarts := c.besideMostTelegrams(), c.partsOfStarts()
	for _, run := range c.odd {
		switch {
		case onlyStarts[run.part] && run.cutShort():
			s.starts = append(s.starts, run)
		case hasTelegrams[run.part] && !inColumn(run):
			s.damage = append(s.damage, run)
		case hasTelegrams[run.part] || !run.resembles:
			s.other = append(s.other, run)
		default:
			s.damage = append(s.damage, run)
		}
	}
	return s
}

// besideMostTelegrams returns a test for the short runs that make a column of other data.
func (c *collector) besideMostTelegrams() func(oddRun) bool {
	type row struct {
		sheet string
		line  int
	}
	withTelegram, withBoth := map[row]bool{}, map[row]bool{}
	for _, t := range c.telegrams {
		withTelegram[row{t.Where.Sheet, t.first}] = true
	}
	for _, run := range c.odd {
		if r := (row{run.where.Sheet, run.line}); run.short && withTelegram[r] {
			withBoth[r] = true
		}
	}
	isColumn := len(withBoth) > max(1, len(withTelegram)/2)
	return func(run oddRun) bool { return isColumn && run.short && withBoth[row{run.where.Sheet, run.line}] }
}

// partsOfStarts finds the parts in which several telegrams, and nearly all, are cut well short. One alone is damage.
func (c *collector) partsOfStarts() map[string]bool {
	const nearlyAll = 4 // to one
	starts, others := map[string]int{}, map[string]int{}
	for _, t := range c.telegrams {
		others[t.part]++
	}
	for _, run := range c.odd {
		if run.isStart && run.cutShort() && !isShortTelegram(run.digits) {
			starts[run.part]++
		} else if run.resembles && !run.cutShort() {
			others[run.part]++
		}
	}
	parts := map[string]bool{}
	for part, n := range starts {
		parts[part] = n > 1 && n >= nearlyAll*others[part]
	}
	return parts
}

func (run oddRun) cutShort() bool { return run.digits <= userDigits*3/4 }

func (c *collector) failAll(runs []oddRun) {
	for _, run := range runs {
		c.fail(run.rule, run.where, run.message)
	}
}

// judgeOdd reports the odd runs, and says what the file holds. Where it holds nothing better, they are all errors:
// it is for [Gather] to excuse them if another file has the data.
func (c *collector) judgeOdd() content {
	s := c.sortOdd()
	c.failAll(s.damage)
	holds, startsRule := someData, rule.HexStarts
	if len(c.telegrams)+c.errors == 0 {
		if len(s.starts) == 0 {
			c.failAll(s.other)
			return otherHex
		}
		holds, startsRule = startsAlone, rule.HexLength
	}
	for _, run := range s.other {
		c.otherData.add(run.where)
	}
	if len(s.starts) > 0 {
		c.findings.Add(startsRule, s.starts[0].where, finding.Object{}, text.Format(
			"From here on there are only the starts of %d telegrams, as on a test sheet. A telegram has %d or %d hex digits, so these were not verified.",
			"自此处起的 %d 条报文只有开头部分（如测试用表）。完整的报文应有 %d 或 %d 个十六进制数字，因此这些报文未予校验。",
			len(s.starts), userDigits, shapedDigits))
	}
	return holds
}
