package verify

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// numberingWarnings reports legal values of M_MCOUNT that are not the
// profile's. It looks only at red and proceed telegrams that are otherwise right.
func numberingWarnings(line *schema.Line, matchings []*matching) finding.List {
	var counted []*match
	var votes [256]int // how many telegrams each value of m_mcount explains; 0 is "sequence"
	for _, m := range matchings {
		for i := range m.matches {
			v := &m.matches[i]
			if !v.exact || !v.counted() || v.state.Balise != m.balise || !legalCount(v.kind, v.says.MCount).IsZero() {
				continue
			}
			counted = append(counted, v)
			votes[v.says.MCount]++
			if v.state.sequence == int(v.says.MCount) {
				votes[0]++
			}
		}
	}

	var warnings finding.List
	stated, total := line.Profile.MCount, len(counted)
	best := uint8(slices.Index(votes[:], slices.Max(votes[:])))
	switch {
	case total > 1 && 2*votes[best] <= total && 2*votes[stated] < total:
		warnings.Add(rule.TelegramNumbering, line.Profile.At("m_mcount"), finding.Object{}, text.Format(
			"M_MCOUNT of %d of the %d red and proceed telegrams is legal but not that of m_mcount: %s, and no other value of m_mcount describes the vendor's numbering.",
			"%[2]d 条红灯报文和允许报文中，有 %[1]d 条的 M_MCOUNT 合法但不符合 m_mcount: %[3]s，且 m_mcount 的其他取值也无法描述厂商的编号方式。",
			total-votes[stated], total, mCountWord(stated)))
		return warnings
	case total > 1 && votes[best] > votes[stated]:
		warnings.Add(rule.TelegramNumbering, line.Profile.At("m_mcount"), finding.Object{}, text.Format(
			"M_MCOUNT of %d of the %d red and proceed telegrams follows m_mcount: %s (the line has %s). That is legal; state it in the profile.",
			"%[2]d 条红灯报文和允许报文中，有 %[1]d 条的 M_MCOUNT 符合 m_mcount: %[3]s（线路数据中为 %[4]s）。该取值合法，请写入工程约定表。",
			votes[best], total, mCountWord(best), mCountWord(stated)))
	default:
		best = stated
	}
	for _, v := range counted {
		if want := v.state.count(best); int(v.says.MCount) != want {
			warnings.Add(rule.TelegramNumbering, v.Delivered.Where, v.state.Balise.Object(), text.Format(
				"%s: M_MCOUNT is %d, expected %d under m_mcount: %s. The value is legal.", "%s：M_MCOUNT 为 %[2]d，按 m_mcount: %[4]s 应为 %[3]d。该取值本身合法。",
				v.state.Text(), v.says.MCount, want, mCountWord(best))).Related = []finding.Place{line.Profile.At("m_mcount")}
		}
	}
	return warnings
}

func mCountWord(value uint8) text.Text {
	if value == 0 {
		return text.Same("sequence")
	}
	return numberText(value)
}
