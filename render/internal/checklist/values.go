package checklist

import (
	"encoding/hex"
	"fmt"
	"strings"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// value writes something that is expected of a telegram. Each is read from the
// telegram's fields, which are the vendor's own in the papers for a delivery.
type value func(wording, *compile.Telegram) string

// expected lists the values that a reader must show for a telegram.
func (w wording) expected(t *compile.Telegram) []string {
	values := []string{w.counter(t)}
	if t.Fields.Common == nil {
		return append(values, w.edition(t))
	}
	values = append(values, w.aspect(t))
	if isDefault(t) {
		return append(values, w.links(t), "D_DIS = 0, D_DIS_OVERLAP = 0, N_SWITCH = 0")
	}
	values = append(values, w.announced(t), w.distance(t), w.overlapDistance(t), w.switchList(t))
	for _, packet := range t.Fields.Custom {
		values = append(values, w.custom(packet))
	}
	return values
}

func isDefault(t *compile.Telegram) bool {
	return t.Kind == schema.BaliseDefault || t.Kind == schema.LEUDefault
}

func (wording) counter(t *compile.Telegram) string { return "M_MCOUNT = " + decimal(t.Fields.MCount) }

func (wording) edition(t *compile.Telegram) string { return "M_EDITION = " + decimal(t.Fields.Edition) }

func (wording) identity(t *compile.Telegram) string {
	return "NID_L = " + decimal(t.Fields.Line) + ", NID_BG = " + decimal(t.Fields.Balise)
}

func (w wording) direction(t *compile.Telegram) string {
	return fmt.Sprintf("Q_DIR = %02b %s", uint8(t.Fields.QDir), w.Inline(t.Fields.QDir.Text()))
}

func (w wording) aspect(t *compile.Telegram) string {
	return "Q_SIGNAL_ASPECT = " + w.aspectCode(t.Fields.Common.Aspect)
}

func (w wording) announced(t *compile.Telegram) string {
	return "Q_SIGNAL_ASPECT_PRE = " + w.aspectCode(t.Fields.Common.AspectPre)
}

func (w wording) aspectCode(a telegram.Aspect) string {
	if a == telegram.NoAspect {
		return "0"
	}
	meaning := a.Text()
	if w.Language != paper.English {
		// Beside the Chinese only the colour fits on the line, and U3 is the same in both.
		if meaning.En, _, _ = strings.Cut(meaning.En, ","); a.Yellow() > 0 {
			meaning.En = meaning.Zh
		}
	}
	return decimal(uint32(a)) + " " + w.Inline(meaning)
}

func (wording) links(t *compile.Telegram) string {
	bit := func(set bool) string {
		if set {
			return "1"
		}
		return "0"
	}
	return "C_CI_LEU = " + bit(t.Fields.Common.CILEU) + ", C_LEU_BALISE = " + bit(t.Fields.Common.LEUBalise)
}

func (wording) distance(t *compile.Telegram) string {
	return "D_DIS = " + centimetres(t.Fields.Common.Distance)
}

func (wording) overlapDistance(t *compile.Telegram) string {
	return "D_DIS_OVERLAP = " + centimetres(t.Fields.Common.OverlapDistance)
}

func centimetres(d telegram.Cm) string {
	if d == 0 {
		return "0"
	}
	return decimal(int64(d)) + " (" + schema.Cm(d).String() + ")"
}

// switchList writes "N_SWITCH = 2: P01, (P05); NID_SWITCH = 1, 5".
func (w wording) switchList(t *compile.Telegram) string {
	switches := t.Fields.Common.Switches
	if len(switches) == 0 {
		return "N_SWITCH = 0"
	}
	names := paper.Strings(switches, func(s telegram.Switch) string {
		position := schema.Normal
		if s.State == telegram.Reverse {
			position = schema.Reverse
		}
		return lying(w.name(w.switches[s.ID].Name), position)
	})
	ids := paper.Strings(switches, func(s telegram.Switch) string { return decimal(s.ID) })
	return "N_SWITCH = " + decimal(len(switches)) + ": " + strings.Join(names, ", ") + "; NID_SWITCH = " + strings.Join(ids, ", ")
}

func (w wording) custom(packet telegram.Custom) string {
	owner := "NID_PROVIDER"
	if packet.City {
		owner = "NID_CITY"
	}
	digits := strings.ToUpper(hex.EncodeToString(packet.Data))[:(packet.Bits+3)/4]
	return fmt.Sprintf("%s %d: %s = %d, %d bit %s", w.Inline(text.New("packet", "包")), packet.Packet(), owner, packet.ID, packet.Bits, digits)
}

func (wording) packets(t *compile.Telegram) string {
	packets := "202"
	if t.Fields.Common != nil {
		packets += ", 203"
	}
	for _, packet := range t.Fields.Custom {
		packets += fmt.Sprintf(", %d", packet.Packet())
	}
	return "NID_XUSER = " + packets
}

func (w wording) position(t *compile.Telegram) string {
	return w.name(t.Balise.Name) + ": " + w.place(t.Balise.Place)
}
