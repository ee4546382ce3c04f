package leu

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// unwired is an input that an LEU lacks. An LEU is known by the first of its inputs.
type unwired struct {
	leu   *schema.LEUInput
	input schema.Input
}

// check reports each input that stated wiring lacks. It goes on as if that one were wired, so that each is reported once.
func (d *Designer) check(t *table, same func(i, j int) bool) {
	b := t.balise
	for i, j := range t.confusions() {
		if !same(i, j) {
			d.report(t, rule.LEUAmbiguous, t.telling(t.rows[i], t.rows[j]), text.Format("The inputs of %s cannot tell %s from %s.",
				"%s 的输入无法区分“%s”和“%s”。", b.LEU, t.rows[i].Text(), t.rows[j].Text()))
		}
	}
	// Switches alone can keep a row apart from the others, while nothing in its mask says that its signals are cleared.
	for _, row := range t.rows {
		for _, route := range []*schema.Route{row.Route, row.NextRoute} {
			if route != nil && !t.wired(signalInput(route.From)) {
				d.report(t, rule.LEUUnsafe, []schema.Input{signalInput(route.From)}, text.Format("%s could send %s while %s is at red.",
					"%s 可能在 %[3]s 红灯时发送“%[2]s”。", b.LEU, row.Text(), route.From.Name))
			}
		}
	}
	for route, rival := range t.confusedRivals(d.Rivals) {
		d.report(t, rule.LEUOtherRoute, []schema.Input{routeInput(route)}, text.Format(
			"The inputs of %s cannot tell %s from %s, which is no ITC route, so %s could send a train over track that is not locked.",
			"%s 的输入无法区分 %s 和非点式进路 %s，%s 可能把列车引向未锁闭的轨道。", b.LEU, route.Name, rival.Name, b.Name))
	}
}

func (d *Designer) report(t *table, broken *rule.Rule, lacking []schema.Input, cause text.Text) {
	b := t.balise
	t.wire(lacking...)
	if slices.ContainsFunc(lacking, func(input schema.Input) bool { return d.reported[unwired{b.Inputs[0], input}] }) {
		return
	}
	if d.reported == nil {
		d.reported = map[unwired]bool{}
	}
	names := make([]text.Text, len(lacking))
	for i, input := range lacking {
		names[i], d.reported[unwired{b.Inputs[0], input}] = input.Text(), true
	}
	mend := text.Format("It has no input %s. Wire that, and add it to leu_inputs.", "该 LEU 未接入“%s”，请接入并补填到“LEU输入”表中。",
		text.JoinWith(names, text.New(" or ", "”或“")))
	d.Findings.Add(broken, b.At("leu"), b.Object(), cause.Then(mend)).Related = []finding.Place{b.Inputs[len(b.Inputs)-1].At("object")}
}
