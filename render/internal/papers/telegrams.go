package papers

import (
	"encoding/hex"
	"fmt"
	"strings"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// newTelegramCase is the case of reading one telegram from its balise.
func newTelegramCase(line *schema.Line, t *compile.Telegram) *testCase {
	route, nextRoute, overlap := t.Names()
	return &testCase{
		identity: []string{telegramCase, t.Balise.Name, string(t.Kind), route, nextRoute, overlap},
		name:     t.Kind.Text(),
		object:   t.Balise.Name,
		setup:    setupOf(line, t.State),
		expected: expectedOf(t),
		telegram: t,
	}
}

// setting names the routes and overlap of a state: "X01-X02 → X02-X05 + O5".
func setting(s schema.State) string {
	route, nextRoute, overlap := s.Names()
	if nextRoute != "" {
		route += " → " + nextRoute
	}
	if overlap != "" {
		route += " + " + overlap
	}
	return strings.TrimSpace(route)
}

// setupOf says how to make a balise send the telegram of a state.
func setupOf(line *schema.Line, s schema.State) text.Text {
	leu := "LEU"
	if s.Balise.LEU != "" {
		leu = s.Balise.LEU
	}
	switch s.Kind {
	case schema.BaliseDefault:
		return text.Format("Cut the link between the balise and %s.", "断开应答器与 %s 的连接。", leu)
	case schema.LEUDefault:
		return text.Format("Cut %s off from the interlocking or the lamp circuit.", "断开 %s 与联锁或点灯电路的连接。", leu)
	case schema.Red:
		red := text.Format("Put signal %s at red.", "使信号机 %s 显示红灯。", s.Balise.Signal.Name)
		return red.Then(overlapSetup(line, s))
	case schema.Proceed:
		return proceedSetup(s).Then(overlapSetup(line, s))
	}
	return text.New("Just read it.", "直接读取。")
}

func proceedSetup(s schema.State) text.Text {
	setup := text.Format("Set route %s%s.", "排列进路 %s%s。", s.Route.Name, lie(s.Route.Locking))
	switch {
	case s.NextRoute != nil:
		return setup.Then(text.Format("Set the onward route %s%s.", "排列预告进路 %s%s。", s.NextRoute.Name, lie(s.NextRoute.Locking)))
	case s.Balise.Announces:
		return setup.Then(text.Format("Keep signal %s at red.", "信号机 %s 保持红灯。", s.Route.To.Name))
	}
	return setup
}

// overlapSetup is silent where no overlap could change the telegram.
func overlapSetup(line *schema.Line, s schema.State) text.Text {
	if s.Overlap != nil {
		return text.Format("Lock overlap %s%s.", "锁闭保护区段 %s%s。", s.Overlap.Name, lie(s.Overlap.Locking))
	}
	if s.Balise.Kind == schema.Infill && !line.Profile.InfillOverlap {
		return text.Text{}
	}
	last := s.Route
	if s.NextRoute != nil {
		last = s.NextRoute
	}
	if last == nil && line.Profile.RedThroughOverlap || last != nil && len(last.Overlaps) > 0 {
		return text.New("Lock no overlap.", "不锁闭保护区段。")
	}
	return text.Text{}
}

// lie gives the switch positions of a route or overlap in brackets, or nothing.
func lie(locking schema.Locking) text.Text {
	if len(locking.Switches) == 0 {
		return text.Text{}
	}
	return text.Format(" (%s)", "（%s）", text.Join(switchEntries(locking)))
}

func switchEntries(locking schema.Locking) []text.Text {
	entries := make([]text.Text, len(locking.Switches))
	for i, entry := range locking.Switches {
		names := strings.Join(namesOf(entry.Switches, func(s *schema.Switch) string { return s.Name }), "/")
		entries[i] = text.Format("%s %s", "%s %s", names, entry.Position.Text())
		if entry.OffPath {
			entries[i] = text.Format("%s off the path", "防护或带动道岔 %s", entries[i])
		}
	}
	return entries
}

func namesOf[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

// expectedOf lists the values that a reader must show for a telegram.
func expectedOf(t *compile.Telegram) []string {
	lines := []string{counterValue(t)}
	if t.Fields.Common == nil {
		return append(lines, editionValue(t))
	}
	lines = append(lines, aspectValue(t))
	if t.Kind == schema.BaliseDefault || t.Kind == schema.LEUDefault {
		return append(lines, linkValues(t), "D_DIS = 0, D_DIS_OVERLAP = 0, N_SWITCH = 0")
	}
	lines = append(lines, announcedValue(t), distanceValue(t), overlapDistanceValue(t), switchValues(t))
	for _, packet := range t.Fields.Custom {
		lines = append(lines, customValue(packet))
	}
	return lines
}

func counterValue(t *compile.Telegram) string { return fmt.Sprintf("M_MCOUNT = %d", t.Fields.MCount) }

func editionValue(t *compile.Telegram) string { return fmt.Sprintf("M_EDITION = %d", t.Fields.Edition) }

func identityValues(t *compile.Telegram) string {
	return fmt.Sprintf("NID_L = %d, NID_BG = %d", t.Fields.Line, t.Fields.Balise)
}

func directionValue(t *compile.Telegram) string {
	return fmt.Sprintf("Q_DIR = %02b %s", uint8(t.Fields.QDir), both(t.Fields.QDir.Text()))
}

func aspectValue(t *compile.Telegram) string {
	return aspect("Q_SIGNAL_ASPECT", t.Fields.Common.Aspect)
}

func announcedValue(t *compile.Telegram) string {
	return aspect("Q_SIGNAL_ASPECT_PRE", t.Fields.Common.AspectPre)
}

func aspect(field string, a telegram.Aspect) string {
	if a == telegram.NoAspect {
		return field + " = 0"
	}
	// Of the English only the colour fits on the line, and U3 is the same in both.
	colour, _, _ := strings.Cut(a.Text().En, ",")
	if a.Yellow() > 0 {
		colour = ""
	}
	return strings.TrimSpace(fmt.Sprintf("%s = %d  %s %s", field, uint32(a), a.Text().Zh, colour))
}

func linkValues(t *compile.Telegram) string {
	bit := map[bool]int{true: 1}
	return fmt.Sprintf("C_CI_LEU = %d, C_LEU_BALISE = %d", bit[t.Fields.Common.CILEU], bit[t.Fields.Common.LEUBalise])
}

func distanceValue(t *compile.Telegram) string { return distance("D_DIS", t.Fields.Common.Distance) }

func overlapDistanceValue(t *compile.Telegram) string {
	return distance("D_DIS_OVERLAP", t.Fields.Common.OverlapDistance)
}

func distance(field string, d telegram.Cm) string {
	if d == 0 {
		return field + " = 0"
	}
	return fmt.Sprintf("%s = %d (%s)", field, int64(d), schema.Cm(d))
}

func switchValues(t *compile.Telegram) string {
	var out strings.Builder
	fmt.Fprintf(&out, "N_SWITCH = %d", len(t.Switches))
	for i, s := range t.Switches {
		fmt.Fprintf(&out, "\n%d. %s %s, NID_SWITCH = %d", i+1, s.Switch.Name, both(s.Position.Text()), s.Switch.TelegramID)
	}
	return out.String()
}

func customValue(packet telegram.Custom) string {
	owner := "NID_PROVIDER"
	if packet.City {
		owner = "NID_CITY"
	}
	digits := strings.ToUpper(hex.EncodeToString(packet.Data))[:(packet.Bits+3)/4]
	return fmt.Sprintf("包 packet %d: %s = %d, %d bit %s", packet.Packet(), owner, packet.ID, packet.Bits, digits)
}

func packetsValue(t *compile.Telegram) string {
	packets := "202"
	if t.Fields.Common != nil {
		packets += ", 203"
	}
	for _, packet := range t.Fields.Custom {
		packets += fmt.Sprintf(", %d", packet.Packet())
	}
	return "NID_XUSER = " + packets
}

func kindOf(b *schema.Balise) text.Text {
	switch {
	case b.Announces:
		return text.New("primary, announcing", "主应答器兼预告")
	case b.Kind == schema.Primary:
		return text.New("primary", "主应答器")
	case b.Kind == schema.Infill:
		return text.New("infill", "填充应答器")
	}
	return text.New("fixed", "固定应答器")
}
