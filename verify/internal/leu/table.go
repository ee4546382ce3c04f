// Package leu judges the table by which an LEU picks a balise's telegram. For
// each state it sets the inputs as the interlocking would, picks the rows as an
// LEU would, and asks whether a train may be sent their telegrams then.
package leu

import (
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Table is one file's rows for one balise.
type Table struct {
	Balise *schema.Balise
	Wiring []*schema.LEUInput // as the line states it; nil if it does not
	States []State
	Rows   []Row
	// Danger says how a row's telegram allows more than a state does, if it does.
	Danger func(row, state int) text.Text

	Findings finding.List
	Named    bool // each character of the masks was known to be a certain input
}

// Row is a mask and the telegram that it selects.
type Row struct {
	Where        finding.Place
	Mask, Inputs string
	Bits         *airgap.User // nil when they are damaged
	Proceed      bool
	For          []int // the states that it is delivered for: one at least
	RightIn      []int // the states in which its telegram, when driven, is allowed

	Faulty bool // set by [Table.Check]
}

// Check fills in the table's findings.
func (t *Table) Check(known Inputs) {
	inputs, ok := t.inputs(known)
	if !ok {
		t.reportMissing()
		return
	}
	t.Named = inputs != nil
	var patterns []string
	if t.Named {
		patterns = make([]string, len(t.States))
		for i := range t.States {
			patterns[i] = t.States[i].pattern(inputs)
		}
	}
	for i := range t.Rows {
		t.checkRow(i, inputs, patterns)
	}
	t.reportAmbiguous()
	t.reportWrongPicks(patterns)
	t.reportMissing()
	if t.Named && len(t.Findings) == 0 {
		t.reportInexact(inputs, patterns)
	}
}

func (t *Table) name(row *Row) text.Text {
	state := row.For[0]
	if len(row.RightIn) > 0 && !slices.Contains(row.RightIn, state) {
		state = row.RightIn[0]
	}
	return t.States[state].Text()
}

func (t *Table) report(broken *rule.Rule, row *Row, message text.Text) *finding.Finding {
	row.Faulty = row.Faulty || broken.Severity == rule.Error
	return t.Findings.Add(broken, row.Where, t.Balise.Object(), text.Format("%s: %s", "%s：%s", t.name(row), message))
}

// inputs returns what each character of the masks stands for, or nil where neither the file nor the line says.
// It is not ok if the masks cannot be read.
func (t *Table) inputs(known Inputs) (inputs []schema.Input, ok bool) {
	first, width := &t.Rows[0], 0
	for i := range t.Rows {
		row := &t.Rows[i]
		if width = max(width, len(row.Mask)); row.Inputs != first.Inputs {
			t.report(rule.LEUUnsafe, row, text.Format("Its inputs are %q, but the balise's first row has %q. All its rows must have the same.",
				"该行的输入为 %q，而同一应答器的第一行为 %q。各行的输入必须相同。", row.Inputs, first.Inputs)).Related = []finding.Place{first.Where}
			return nil, false
		}
	}
	stated := wired(t.Wiring, width)
	if first.Inputs == "" {
		return stated, true
	}
	inputs, unknown := known.parse(first.Inputs)
	if unknown != "" {
		t.report(rule.LEUUnsafe, first, text.Format("The table uses the input %q, which the line does not have, so its masks cannot be right.",
			"该表使用了输入 %q，而线路数据中没有该对象，其掩码无法确认。", unknown))
		return nil, false
	}
	if stated = wired(t.Wiring, len(t.Wiring)); stated != nil && !slices.Equal(inputs, stated) {
		t.report(rule.LEUUnsafe, first, text.Format("The table is for the inputs %s, but the line wires %s.",
			"该表使用的输入为 %s，而线路数据中接入的是 %s。", inputsText(inputs), inputsText(stated))).Related = []finding.Place{t.Wiring[0].At("object")}
		return nil, false
	}
	for i := range t.Rows {
		if row := &t.Rows[i]; len(row.Mask) != len(inputs) {
			t.report(rule.LEUUnsafe, row, text.Format("The mask %q must have one 0, 1 or X for each of its %d inputs.",
				"掩码 %q 应为 %d 个输入各给出一位 0、1 或 X。", row.Mask, len(inputs)))
		}
	}
	return inputs, len(t.Findings) == 0
}

func inputsText(inputs []schema.Input) text.Text {
	names := make([]text.Text, len(inputs))
	for i, input := range inputs {
		names[i] = input.Text()
	}
	return text.Join(names)
}

func inputText(inputs []schema.Input, i int) text.Text {
	if inputs[i].Kind == "" {
		return text.Format("input %d (not wired)", "第 %d 位（未接入）", i+1)
	}
	return text.Format("input %d (%s)", "第 %d 位（%s）", i+1, inputs[i].Text())
}

// checkRow holds a mask against the signal at red, and against its own state.
func (t *Table) checkRow(i int, inputs []schema.Input, patterns []string) {
	row := &t.Rows[i]
	var message text.Text
	switch {
	case row.Proceed && !strings.ContainsRune(row.Mask, on):
		message = text.Format("With all inputs off, as after a broken cable, the mask %s selects this proceed telegram.",
			"全部输入为 0（如电缆断线）时，掩码 %s 会选中这条允许报文。", row.Mask)
	case !t.Named:
		return
	case row.Proceed && t.fitsAtRed(row, inputs):
		message = text.Format("The mask %s selects this proceed telegram while %s is at red.",
			"%[2]s 为红灯时，掩码 %[1]s 会选中这条允许报文。", row.Mask, t.Balise.Signal.Name)
	case len(row.RightIn) > 0 && !slices.ContainsFunc(row.For, func(s int) bool { return clash(row.Mask, patterns[s]) < 0 }):
		pattern := patterns[row.For[0]]
		at := clash(row.Mask, pattern)
		message = text.Format("The mask %s needs %s to be %c, but in this state it is %c. Expected %s.",
			"掩码 %s 要求%s为 %c，而该状态下它为 %c。掩码应为 %s。", row.Mask, inputText(inputs, at), row.Mask[at], pattern[at], pattern)
	default:
		return
	}
	dangerous := row.Proceed || t.States[row.For[0]].Overlap != nil
	if dangerous {
		message = message.Then(text.New("This is on the dangerous side: the authority is given while it is not set.", "此错误导向危险侧：授权未建立时也会发送该报文。"))
	}
	t.report(rule.LEUUnsafe, row, message).Dangerous = dangerous
}

// fitsAtRed reports whether the mask does without the signal: at red, all other inputs are free.
func (t *Table) fitsAtRed(row *Row, inputs []schema.Input) bool {
	red := State{State: schema.State{Balise: t.Balise}, AnyOverlap: true}
	return clash(row.Mask, red.pattern(inputs)) < 0
}

// reportAmbiguous blames the row that overlaps most others, and goes on until none do, so that one wrong mask is one finding.
func (t *Table) reportAmbiguous() {
	rivals := make([][]int, len(t.Rows))
	for i := range t.Rows {
		for j := range i {
			if a, b := &t.Rows[i], &t.Rows[j]; clash(a.Mask, b.Mask) < 0 && a.Bits != nil && b.Bits != nil && *a.Bits != *b.Bits {
				rivals[i], rivals[j] = append(rivals[i], j), append(rivals[j], i)
			}
		}
	}
	for {
		worst := 0
		for i := range rivals {
			if more := len(rivals[i]) - len(rivals[worst]); more > 0 || more == 0 && (t.Rows[i].Faulty || !t.Rows[worst].Faulty) {
				worst = i
			}
		}
		if len(rivals[worst]) == 0 {
			return
		}
		t.reportRivals(&t.Rows[worst], rivals[worst])
		for _, i := range rivals[worst] {
			rivals[i] = slices.DeleteFunc(rivals[i], func(j int) bool { return j == worst })
		}
		rivals[worst] = nil
	}
}

func (t *Table) reportRivals(row *Row, rivals []int) {
	other := &t.Rows[rivals[0]]
	message := text.Format("The inputs %s fit both this row (mask %s) and that of %s (mask %s), which holds another telegram.",
		"输入 %s 同时符合本行（掩码 %s）和存放另一条报文的 %s 一行（掩码 %s）。", fitsBoth(row.Mask, other.Mask), row.Mask, t.name(other), other.Mask)
	if len(rivals) > 1 {
		message = message.Then(text.Format("In all, its mask overlaps those of %d rows.", "其掩码共与 %d 行重叠。", len(rivals)))
	}
	var related []finding.Place
	dangerous := row.Proceed
	for _, i := range rivals {
		related, dangerous = append(related, t.Rows[i].Where), dangerous || t.Rows[i].Proceed
		t.Rows[i].Faulty = true
	}
	if dangerous {
		message = message.Then(text.New("This is on the dangerous side: the LEU may give an authority that is not set.", "此错误导向危险侧：LEU 可能发出并未建立的授权。"))
	}
	f := t.report(rule.LEUAmbiguous, row, message)
	f.Related, f.Dangerous = related, dangerous
}

// reportWrongPicks finds rows that an LEU picks in a state for which their telegram is wrong, with no other row in the way.
func (t *Table) reportWrongPicks(patterns []string) {
	for state, pattern := range patterns {
		for i := range t.Rows {
			row := &t.Rows[i]
			if row.Faulty || len(row.RightIn) == 0 || clash(row.Mask, pattern) >= 0 || slices.Contains(row.RightIn, state) {
				continue
			}
			danger := t.Danger(i, state)
			t.report(rule.LEUUnsafe, row, text.Format("The mask %s selects this telegram in another state, %s (inputs %s).",
				"在另一状态 %[2]s（输入 %[3]s）下，掩码 %[1]s 会选中这条报文。", row.Mask, t.States[state].Text(), fitsBoth(row.Mask, pattern)).
				Then(danger)).Dangerous = !danger.IsZero()
		}
	}
}

func (t *Table) reportMissing() {
	hasRow := make([]bool, len(t.States))
	for i := range t.Rows {
		for _, state := range t.Rows[i].For {
			hasRow[state] = true
		}
	}
	var missing []text.Text
	for i := range t.States {
		if !hasRow[i] {
			missing = append(missing, t.States[i].Text())
		}
	}
	if len(missing) > 0 {
		t.Findings.Add(rule.LEUMissing, t.Rows[0].Where, t.Balise.Object(), text.Format(
			"The LEU table of %s has no row for %s. The LEU would send its default telegram then.",
			"%s 的 LEU 表缺少以下状态的行：%s。此时 LEU 只会发送默认报文。", t.Balise.Name, text.Join(missing))).Related = []finding.Place{t.Balise.At("name")}
	}
}

// reportInexact warns once of masks that test more or fewer inputs than their states fix.
func (t *Table) reportInexact(inputs []schema.Input, patterns []string) {
	differsAt := func(row *Row, state int) int {
		for i, input := range inputs {
			if input.Kind != "" && maskAt(row.Mask, i) != patterns[state][i] {
				return i
			}
		}
		return -1
	}
	var inexact []*Row
	for i := range t.Rows {
		if row := &t.Rows[i]; len(row.RightIn) > 0 && !slices.ContainsFunc(row.For, func(s int) bool { return differsAt(row, s) < 0 }) {
			inexact = append(inexact, row)
		}
	}
	if len(inexact) == 0 {
		return
	}
	row := inexact[0]
	at, pattern := differsAt(row, row.For[0]), patterns[row.For[0]]
	message := text.Format("The mask %s ignores %s, which this state fixes. Expected %s.",
		"掩码 %s 未检查%s，而该状态下它的取值是确定的。掩码应为 %s。", row.Mask, inputText(inputs, at), pattern)
	if pattern[at] == either {
		message = text.Format("The mask %s tests %s, which this state leaves free, so the LEU may send its default telegram instead. Expected %s.",
			"掩码 %s 检查了%s，而该状态下它可为任意值，LEU 因此可能改发默认报文。掩码应为 %s。", row.Mask, inputText(inputs, at), pattern)
	}
	if len(inexact) > 1 {
		message = message.Then(text.Format("In all, %d masks of this table differ from their states'.", "该表共有 %d 行的掩码与其状态不完全一致。", len(inexact)))
	}
	t.report(rule.LEUMask, row, message)
}

// maskAt takes a mask that stops short to leave the other inputs free.
func maskAt(mask string, i int) byte {
	if i < len(mask) {
		return mask[i]
	}
	return either
}
