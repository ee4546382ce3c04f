package verify

import (
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// suggestKinds looks for balises whose telegrams are those of another kind of balise than the line says, or that the line
// lacks. It adds the keys that would describe each to the finding on its first telegram.
func (c *comparison) suggestKinds() {
	var doubted []address
	wrong := map[address][]*match{}
	for _, v := range c.matches {
		if !v.exact && v.legible() && !v.Unjudged && (v.state == nil || v.state.Balise.Kind != schema.Primary) {
			if wrong[v.address()] == nil {
				doubted = append(doubted, v.address())
			}
			wrong[v.address()] = append(wrong[v.address()], v)
		}
	}
	for _, a := range doubted {
		if findings := c.findings[wrong[a][0].index]; len(findings) > 0 {
			last := &findings[len(findings)-1]
			last.Message = last.Message.Then(c.kindAdvice(wrong[a]))
		}
	}
}

func (c *comparison) kindAdvice(wrong []*match) text.Text {
	var balise *schema.Balise // nil if the line lacks it
	if s := wrong[0].state; s != nil {
		balise = s.Balise
	}
	if !slices.ContainsFunc(wrong, func(v *match) bool { return v.kind != schema.BaliseDefault }) && (balise == nil || balise.Kind == schema.Fixed) {
		return unwiredAdvice()
	}
	i := slices.IndexFunc(wrong, func(v *match) bool { return v.kind == schema.Red && v.says.Common.OverlapDistance == 0 })
	if i < 0 || !slices.ContainsFunc(wrong, func(v *match) bool { return v.kind == schema.Proceed }) {
		return text.Text{}
	}
	var signals []string
	toRouteStart := wrong[i].says.Common.Distance
	for _, m := range c.matchings {
		if m.origin != nil && m.primary[m.balise.Signal] == m.balise && m.sendsShifted(wrong, toRouteStart) && m.standsInRear(balise, toRouteStart) {
			signals = append(signals, m.balise.Signal.Name)
		}
	}
	if len(signals) == 0 {
		return text.Text{}
	}
	return text.Format(
		"This balise's telegrams are those of a primary balise of %s, measured from %s in rear of the route. "+
			"If it is agreed to be a further primary balise, state kind: primary and extra: true in its row.",
		"该应答器的各条报文与 %s 的主应答器相同，只是从进路始端外方 %s 处起算。"+
			"若工程已确认它是附加主应答器，请在其所在行填写 kind: primary 和 extra: true。", text.Abridged(signals, 3), schema.Cm(toRouteStart))
}

func unwiredAdvice() text.Text {
	return text.New("If it is a switchable balise with no LEU, state kind: unwired in its row.", "若它是未接 LEU 的有源应答器，请在其所在行填写 kind: unwired。")
}

// sendsShifted reports whether telegrams are this primary balise's, but for being measured from another point.
func (m *matching) sendsShifted(others []*match, toRouteStart telegram.Cm) bool {
	shift := toRouteStart - telegram.Cm(m.origin.RouteStart)
	for _, v := range others {
		if v.counted() && !slices.ContainsFunc(m.states, func(s state) bool {
			return s.authority != nil && s.common.Aspect == v.says.Common.Aspect && s.common.Distance+shift == v.says.Common.Distance
		}) {
			return false
		}
	}
	return shift != 0
}

// standsInRear reports whether another balise is so far in rear of this one's routes. One that the line lacks may be anywhere.
func (m *matching) standsInRear(other *schema.Balise, distance telegram.Cm) bool {
	if other == nil {
		return true
	}
	origin, _ := m.layout.Origin(other, m.balise.Signal)
	return origin != nil && origin.RouteStart == schema.Cm(distance)
}
