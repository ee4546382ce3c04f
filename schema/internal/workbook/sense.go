package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// contrasts are the words by which headings that look alike mean different things. Each has several sides, and each side its words.
var contrasts = [...][]string{
	measure: {"里程 公里标 桩号 chainage post mileage", "偏移 offset", "长度 坡长 length", "半径 radius", "高程 标高 height elevation"},
	{"起 始 断前 from start back", "终 止 末 结束 断后 to end ahead"},
	{"上行 up", "下行 down"},
	{"定位 normal", "反位 reverse"},
	{"最大 最高 上限 max", "最小 最低 下限 min"},
	{"长链 long", "短链 short"},
	{"名称 name", "编号 号码 id"},
	{"atp", "ato", "ats", "zc", "ci"},
}

const (
	measure = 0 // among the contrasts

	byChainage, byOffset = 1 << 0, 1 << 1
)

// sense has, for each contrast, a bit for each side that a heading takes.
type sense [len(contrasts)]uint8

func senseOf(heading string) (s sense) {
	squeezed := squeeze(heading)
	for i, sides := range contrasts {
		for side, words := range sides {
			for word := range strings.FieldsSeq(words) {
				if holdsWord(heading, squeezed, word) {
					s[i] |= 1 << side
				}
			}
		}
	}
	return s
}

// holdsWord finds Chinese anywhere in a text, and English as whole words.
func holdsWord(typed, squeezed, word string) bool {
	if strings.ContainsFunc(word, isHan) {
		return strings.Contains(squeezed, word)
	}
	return holdsWords(typed, word)
}

func senseOfColumn(c *form.Column) sense { return senseOf(c.Zh + " " + c.Key) }

// allows reports whether giving a heading a column's name would keep its meaning.
func (s sense) allows(c *form.Column) bool {
	for i, sides := range senseOfColumn(c) {
		if sides != 0 && s[i] != 0 && sides&s[i] == 0 {
			return false
		}
	}
	return true
}

// senseOfStray adds what the sheet shows to what a heading says: K1+000 is a chainage, and so is a place on a track.
func (t *tableReader) senseOfStray(s *stray, label string) sense {
	said := senseOf(label)
	for _, cell := range s.cells {
		if postLike().MatchString(form.Fold(trim(cell.Text))) || cell.Format != nil && cell.Format.Infix == "+" {
			said[measure] = byChainage
		}
	}
	if said[measure] == 0 && !t.hasAny("section") && (t.hasAny("track") || t.track != "") {
		said[measure] = ^uint8(byOffset)
	}
	return said
}

var postLike = pattern(`^[^+]*\d *\+ *\d+(\.\d+)?$`)

// headingAdvice says how to head a column that is not read. Where the heading leaves it open
// whether its numbers are offsets or chainages, it names both.
func (v *vocabulary) headingAdvice(typed string, said sense, meant *form.Column, like likeness) text.Text {
	advice := text.Format("%[1]q is not read, but looks like %[2]s (%[3]s). Mend the spelling.", "%[1]q 不会被读取，但它像是“%[3]s”（%[2]s），请改正拼写。",
		typed, meant.Key, meant.Zh)
	if like != misspelt {
		advice = text.Format("%[1]q is not read. If it means just what %[2]s (%[3]s) does, name it so.",
			"%[1]q 不会被读取。若其含义与“%[3]s”（%[2]s）完全相同，请改用该名称。",
			typed, meant.Key, meant.Zh)
		if offset, chainage := v.waysToPlace(meant); offset != nil && chainage != nil && said.allows(offset) && said.allows(chainage) {
			advice = text.Format("%q is not read, and does not say how it is measured. "+
				"Name it %s if it holds chainages, or %s if they are distances from a section's down end.",
				"%q 不会被读取，且未表明如何量取。若是里程，请改为“%s”；若是自轨道区段下行端起算的距离，请改为“%s”。", typed, chainage.Label(), offset.Label())
		}
	}
	if own, stated := v.field(v.table.Index(meant.Key)).own, statedUnit(typed); own != nil && stated != nil && stated != own {
		advice = advice.Then(text.Format("Keep the unit: write %q.", "请保留单位，写成 %q。", inUnit(meant, stated)))
	}
	return advice.Then(setColumnAside)
}

// waysToPlace returns the offset and the chainage that give the same place as a column.
func (v *vocabulary) waysToPlace(c *form.Column) (offset, chainage *form.Column) {
	for _, keys := range [][]string{{"offset_m", "chainage"}, {"from_m", "from_chainage"}, {"to_m", "to_chainage"}} {
		if slices.Contains(keys, c.Key) {
			return v.table.Column(keys[0]), v.table.Column(keys[1])
		}
	}
	return nil, nil
}

// statedUnit returns the unit in a heading that is not understood otherwise, or nil.
func statedUnit(heading string) *unit {
	_, remarks := splitRemarks(heading)
	squeezed := squeeze(heading)
	afterChinese := squeezed[len(strings.TrimRightFunc(squeezed, func(r rune) bool { return !isHan(r) })):]
	for _, typed := range append(remarks, strings.TrimLeft(afterChinese, "/,"), heading[strings.LastIndexAny(heading, "_/")+1:]) {
		if u := findUnit(typed); u != nil {
			return u
		}
	}
	return nil
}

func inUnit(c *form.Column, u *unit) text.Text {
	_, stem := unitOf(c)
	if c.Key == "permille" {
		stem = "gradient"
	}
	return text.New(stem+" ("+u.symbol()+")", c.Zh+"（"+u.symbol()+"）")
}
