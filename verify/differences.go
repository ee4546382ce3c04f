package verify

import (
	"fmt"
	"slices"
	"strconv"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// lostInterlocking is C_CI_LEU as a train takes it: void when C_LEU_BALISE is set (table 4).
func lostInterlocking(c *telegram.Common) bool { return c.CILEU && !c.LEUBalise }

// sameCommon reports whether two packets 203, either of which may be absent, tell a train the same.
func sameCommon(a, b *telegram.Common) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Distance == b.Distance && a.OverlapDistance == b.OverlapDistance &&
		a.Aspect == b.Aspect && a.AspectPre == b.AspectPre &&
		a.LEUBalise == b.LEUBalise && lostInterlocking(a) == lostInterlocking(b) &&
		slices.Equal(a.Switches, b.Switches)
}

// differences gives each field of packet 203 that is not as expected, with both values.
func differences(found, want *telegram.Common, names map[uint16]*schema.Switch) []text.Text {
	switch {
	case sameCommon(found, want):
		return nil
	case found == nil:
		return []text.Text{text.New("packet 203 is missing, as if the balise were fixed", "缺少 203 包，如同固定应答器的报文")}
	case want == nil:
		return []text.Text{text.New("packet 203 is present, but a fixed balise sends none", "含有 203 包，而固定应答器不发送该包")}
	}
	var phrases []text.Text
	add := func(field string, found, want text.Text) {
		if found != want {
			phrases = append(phrases, foundExpected(field, found, want))
		}
	}
	add("Q_SIGNAL_ASPECT", aspectText(found.Aspect), aspectText(want.Aspect))
	add("Q_SIGNAL_ASPECT_PRE", aspectText(found.AspectPre), aspectText(want.AspectPre))
	if !want.LEUBalise {
		add("C_CI_LEU", flagText(found.CILEU), flagText(want.CILEU))
	}
	add("C_LEU_BALISE", flagText(found.LEUBalise), flagText(want.LEUBalise))
	add("D_DIS", distanceText(found.Distance), distanceText(want.Distance))
	add("D_DIS_OVERLAP", distanceText(found.OverlapDistance), distanceText(want.OverlapDistance))
	if !slices.Equal(found.Switches, want.Switches) {
		phrases = append(phrases, text.Format("the switch list (%s) is %s, expected %s", "道岔列表（%s）为 %s，应为 %s",
			switchField(found.Switches, want.Switches), switchesText(found.Switches, names), switchesText(want.Switches, names)))
	}
	return phrases
}

func foundExpected(field string, found, want text.Text) text.Text {
	return text.Format("%s is %s, expected %s", "%s 为 %s，应为 %s", field, found, want)
}

// switchField names the first field in which two switch lists differ.
func switchField(found, want []telegram.Switch) string {
	if len(found) == len(want) {
		for i := range found {
			if found[i].ID != want[i].ID {
				return "NID_SWITCH"
			}
		}
		return "S_SWITCH_STATE"
	}
	return "N_SWITCH"
}

// danger says in what way a telegram allows more than is expected, if it does.
func danger(found, want *telegram.Common) text.Text {
	if found == nil {
		return text.Text{}
	}
	if want == nil {
		want = &telegram.Common{Aspect: telegram.Red}
	}
	isDefault := func(c *telegram.Common) bool { return c.CILEU || c.LEUBalise }
	if isDefault(found) && !isDefault(want) {
		return text.Text{} // a train takes no authority from it
	}
	var ways []text.Text
	if found.Distance > want.Distance {
		ways = append(ways, text.Format("the authority is %s longer than allowed", "移动授权比允许的长 %s", schema.Cm(found.Distance-want.Distance)))
	}
	if morePermissive(found.Aspect, want.Aspect) {
		ways = append(ways, text.New("the aspect is more permissive than allowed", "信号显示比允许的更宽松"))
	}
	if morePermissive(found.AspectPre, want.AspectPre) {
		ways = append(ways, text.New("the announced aspect is more permissive than allowed", "预告显示比允许的更宽松"))
	}
	if want.OverlapDistance > 0 && routesEnd(found) > want.OverlapDistance {
		ways = append(ways, text.Format("it is more permissive, giving %s of the overlap as route", "授权更宽松，把 %s 的保护区段当作了进路",
			schema.Cm(min(routesEnd(found), want.Distance)-want.OverlapDistance)))
	}
	if diverges(found.Switches, want.Switches) {
		ways = append(ways, text.New("it is more permissive, leading over a switch in a position that is not locked", "授权更宽松，经过了未锁闭在该位置的道岔"))
	}
	if len(ways) == 0 {
		return text.Text{}
	}
	return text.Format("This is on the dangerous side: %s.", "此错误导向危险侧：%s。", text.Clauses(ways))
}

// routesEnd is how far a telegram lets a train run in the ordinary way.
func routesEnd(c *telegram.Common) telegram.Cm {
	if c.OverlapDistance == 0 {
		return c.Distance
	}
	return c.OverlapDistance
}

// morePermissive reports whether an aspect clears a signal that is not clear,
// promises an overlap that is not there, or hides a diverging switch.
func morePermissive(found, want telegram.Aspect) bool {
	return found.Proceed() &&
		(!want.Proceed() || (found.Overlap() && !want.Overlap()) || want.Yellow()&^found.Yellow() != 0)
}

func diverges(found, want []telegram.Switch) bool {
	return slices.ContainsFunc(found, func(f telegram.Switch) bool {
		return f.State.Valid() && !slices.Contains(want, f) &&
			slices.ContainsFunc(want, func(w telegram.Switch) bool { return w.ID == f.ID })
	})
}

func numberText[N uint8 | uint16](n N) text.Text { return text.Same(strconv.Itoa(int(n))) }

func flagText(set bool) text.Text {
	if set {
		return text.Same("1")
	}
	return text.Same("0")
}

func aspectText(a telegram.Aspect) text.Text {
	return text.Format("%d (%s)", "%d（%s）", uint32(a), a.Text())
}

// distanceText gives the field's own value, which testers see in their tools, and then metres.
func distanceText(d telegram.Cm) text.Text {
	return text.Format("%d (%s)", "%d（%s）", int64(d), schema.Cm(d).String())
}

func switchesText(switches []telegram.Switch, names map[uint16]*schema.Switch) text.Text {
	if len(switches) == 0 {
		return text.New("empty", "[空]")
	}
	entries := make([]text.Text, len(switches))
	for i, s := range switches {
		name := fmt.Sprintf("#%d", s.ID)
		if known := names[s.ID]; known != nil {
			name = known.Name
		}
		entries[i] = text.Format("%s %s", "%s %s", name, s.State.Text())
	}
	return text.Format("[%s]", "[%s]", text.Join(entries))
}

func customText(packets []telegram.Custom) text.Text {
	if len(packets) == 0 {
		return text.New("none", "无")
	}
	entries := make([]text.Text, len(packets))
	for i, c := range packets {
		entries[i] = text.Format("%d with id %d and %d bits %X", "%d 包（标识 %d，%d 位：%X）", c.Packet(), c.ID, c.Bits, c.Data)
	}
	return text.Format("[%s]", "[%s]", text.Join(entries))
}
