package survey

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// mostNamed is how many names a message lists.
const mostNamed = 8

// account is a finding in the making.
type account struct {
	says   text.Text
	effect effect
	object finding.Object
	cells  []finding.Place
}

// report gives a cause its one finding: what was measured, what that means, the telegrams, and what else it may be.
func (j *judging) report(c *cause) {
	m := c.rows[0]
	a := account{object: m.place.object}
	switch {
	case c.run:
		j.accountForRun(&a, c)
	case c.moved != nil:
		j.accountForMove(&a, c)
	case len(c.stretches) > 0:
		j.accountForStretches(&a, c.stretches)
		a.object = c.stretches[0].spans[0].Section.Object()
	default:
		a.says = text.New("Other rows agree with the line, so this one contradicts them: measure again.",
			"其他各行与线路数据一致，本行与它们矛盾，请重新测量。")
		a.says = a.says.Then(text.Format("Suppose that it is right about %s.", "假定本行对 %s 的测量无误：", m.place.name))
		a.effect, a.cells = j.ofMoving(m.place, m.toSense*m.miss(0)), []finding.Place{m.place.cell}
	}
	message := m.text().Then(c.others()).Then(a.says).Then(j.describe(a.effect)).Then(j.alternatives(&a, c))
	for _, other := range c.rows[1:min(len(c.rows), mostNamed+1)] {
		a.cells = append(a.cells, other.where)
	}
	f := j.findings.Add(rule.SurveyPosition, m.where, a.object, message)
	f.Related, f.Dangerous = slices.Compact(a.cells), a.effect.dangerous()
}

// text sets the measurement beside the line's value.
func (m *measurement) text() text.Text {
	allowed := text.Format("the tolerance is %s", "允许偏差为 %s", m.place.tolerance)
	if b := m.place.balise; b != nil && b.Accuracy > 0 {
		allowed = text.Format("its accuracy is %s", "其安装精度为 %s", b.Accuracy)
	}
	if m.from == nil {
		design := m.place.design.Describe()
		return text.Format("%s was surveyed at %s, but the line has it at %s; %s.",
			"%s 的实测里程为 %s，线路数据中为 %s；%s。", m.place.name, m.typed, design, allowed)
	}
	return text.Format("%s was surveyed %s from %s, but the line has %s; %s.", "%[1]s 距 %[3]s 的实测距离为 %[2]s，线路数据中为 %[4]s；%[5]s。",
		m.place.name, m.measured, m.from.name, m.length, allowed)
}

func (c *cause) others() text.Text {
	var names []string
	for _, m := range c.rows[1:] {
		if m.place != c.rows[0].place && !slices.Contains(names, m.place.name) {
			names = append(names, m.place.name)
		}
	}
	if len(names) == 0 {
		return text.Text{}
	}
	return text.Format("The same cause explains what was measured for %s.", "%s 的实测偏差出自同一原因。", text.Abridged(names, mostNamed))
}

func (j *judging) accountForMove(a *account, c *cause) {
	a.object, a.cells, a.effect = c.moved.object, []finding.Place{c.moved.cell}, j.ofMoving(c.moved, c.shift)
	if c.confirmed != nil {
		a.says = text.Format("Other rows confirm %s.", "其他各行已证实 %s 的位置。", c.confirmed.name)
	}
	if m := c.rows[0]; len(c.rows) == 1 && m.from != nil && m.length == 0 {
		if opposite := j.ofMoving(c.moved, -c.shift); !a.effect.dangerous() && opposite.dangerous() {
			a.effect, c.shift = opposite, -c.shift
		}
		a.says = a.says.Then(text.New("The row does not say on which side, so the worse is taken.", "本行未说明偏向哪一侧，按不利的一侧考虑。"))
	}
	a.says = a.says.Then(text.Format("That puts %s %s further %s.", "即 %[1]s 向%[3]s方向偏移 %[2]s。", c.moved.name, abs(c.shift), directionOf(c.shift).Text()))
}

func (j *judging) accountForRun(a *account, c *cause) {
	a.says = text.Format("All %d lie %s further %s: check the chainage of their track, and its chain breaks.",
		"这 %[1]d 处都向%[3]s方向偏移 %[2]s，请核对该线别的里程和断链。", countPlaces(c.rows), abs(c.shift), directionOf(c.shift).Text())
	a.cells = []finding.Place{c.rows[0].place.cell}
	j.accountForStretches(a, c.stretches)
}

func (j *judging) accountForStretches(a *account, stretches []stretch) {
	for _, s := range stretches {
		how := text.New("longer", "长")
		if s.growth < 0 {
			how = text.New("shorter", "短")
		}
		a.says = a.says.Then(text.Format("The track is %s %s than the line has it, within %s: check the length and the offsets there.",
			"在 %[3]s 范围内，实际轨道比线路数据%[2]s %[1]s，请核对该处的长度和偏移量。", abs(s.growth), how, a.sections(s.spans)))
	}
	a.effect = j.ofStretches(stretches)
}

// sections names the sections of some spans, and points at their lengths.
func (a *account) sections(spans []span) text.Text {
	var names []string
	for _, s := range spans {
		if !slices.Contains(names, s.Section.Name) {
			if names = append(names, s.Section.Name); len(names) <= mostNamed {
				a.cells = append(a.cells, lengthCell(s.Section))
			}
		}
	}
	return text.Abridged(names, mostNamed)
}

// alternatives says what else would explain the rows.
func (j *judging) alternatives(a *account, c *cause) (message text.Text) {
	if c.or != nil {
		a.cells = append(a.cells, c.or.cell)
		message = text.Format("%s may be the one that is out instead: no other row tells.", "也可能是 %s 的位置有误，其他各行无法判定。", c.or.name)
		var tooLong []*Telegram
		for _, w := range j.ofMoving(c.or, c.orShift).wrongs {
			if w.excess > 0 {
				tooLong = append(tooLong, w.telegrams...)
			}
		}
		if len(tooLong) > 0 {
			message = message.Then(text.Format("In that case a distance is too long in %s.", "若是如此，以下报文的距离偏长：%s。", j.list(tooLong)))
		}
	}
	if len(c.orSpans) > 0 {
		message = message.Then(text.Format("A wrong length of %s would measure the same.", "%s 的长度有误时，实测结果也会如此。", a.sections(c.orSpans)))
	}
	return message
}
