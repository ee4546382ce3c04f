package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// When the table and the layout disagree, either may be wrong, and mending the right one makes them agree on a
// wrong authority. So advice that lengthens an authority says by how much, and which value of the layout to check first.

// advice is what is wrong and how to mend it, with the layout's cells that could be the wrong ones instead.
type advice struct {
	message text.Text
	cells   []finding.Place
}

// suspect is a value of the layout.
type suspect struct {
	what text.Text
	cell finding.Place
}

func placeOf(row schema.Row) suspect {
	return suspect{text.Format("the place of %s", "%s 的位置", row.Object().Name), row.AtPlace()}
}

func detectionOf(s *schema.Section) suspect {
	return suspect{text.Format("the detection section of %s", "%s 所属的计轴区段", s.Name), s.At("detection")}
}

func lengthOf(s *schema.Section) suspect {
	return suspect{text.Format("the length of %s", "%s 的长度", s.Name), s.At("length_m")}
}

func lengthens(by schema.Cm) text.Text {
	return text.Format("That lengthens the authority by %s.", "这样修改会使移动授权延长 %s。", by)
}

// caution adds what the mend would do, and what to check before making it.
func (a advice) caution(effect text.Text, suspects ...suspect) advice {
	names := make([]text.Text, len(suspects))
	for i, s := range suspects {
		names[i], a.cells = s.what, append(a.cells, s.cell)
	}
	check := text.Format("The layout may be what is wrong: first check %s.", "错的也可能是站场数据，请先核对 %s。",
		text.JoinWith(names, text.New(" and ", "和 ")))
	a.message = a.message.Then(effect).Then(check)
	return a
}

// advise gives one finding for a cell, whatever number of things is wrong with it.
func (c *checker) advise(broken *rule.Rule, row schema.Row, key string, all ...advice) {
	var whole advice
	for _, a := range all {
		whole.message = whole.message.Then(a.message)
		for _, cell := range a.cells {
			if !slices.Contains(whole.cells, cell) {
				whole.cells = append(whole.cells, cell)
			}
		}
	}
	if len(all) > 0 {
		c.add(broken, row, key, whole.message, whole.cells...)
	}
}
