package change

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// reader spells the fields of one side's telegrams.
type reader struct{ switches map[uint16]string }

func newReader(line *schema.Line) reader {
	r := reader{switches: map[uint16]string{}}
	if line != nil {
		for _, s := range line.Switches {
			r.switches[s.TelegramID] = s.Name
		}
	}
	return r
}

// decode gives an empty telegram for hex that is not one.
func decode(hex string) (t telegram.Telegram, ok bool) {
	user, err := airgap.ParseUser(hex)
	if err != nil {
		return t, false
	}
	return telegram.Decode(user).Telegram, true
}

var switchesLabel = text.New("switches", "道岔")

// explain says how two telegrams differ. It always names at least one field.
func explain(before, after *stored, readers [2]reader) (fields []Field, longer bool) {
	oldHex, newHex := before.user, after.user
	if oldHex == newHex {
		// Only the shaped bits differ, and they are what a train receives.
		oldHex, _ = unshape(before.shaped)
		newHex, _ = unshape(after.shaped)
	}
	older, oldOK := decode(oldHex)
	newer, newOK := decode(newHex)
	if oldOK && newOK {
		fields = differing(readers[0].values(older), readers[1].values(newer))
		if older.Common != nil && newer.Common != nil {
			was, now := older.Common, newer.Common
			longer = now.Distance > was.Distance || now.Aspect.Proceed() && !was.Aspect.Proceed()
			if slices.Equal(was.Switches, now.Switches) { // a switch may have been renamed
				fields = slices.DeleteFunc(fields, func(f Field) bool { return f.Label == switchesLabel })
			}
		}
	}
	if before.user != after.user && (len(fields) == 0 || before.shaped == after.shaped) {
		fields = append(fields, hexField(text.New("user", "用户报文"), before.user, after.user))
	}
	if before.user == after.user {
		fields = append(fields, hexField(text.New("shaped", "空口报文"), before.shaped, after.shaped))
	}
	return fields, longer
}

// hexField shows a few digits from where two runs of hex part.
func hexField(label text.Text, before, after string) Field {
	const shown = 8
	at := firstDifference(before, after)
	excerpt := func(hex string) text.Text {
		return text.Format("%+q at digit %d", "第 %[2]d 位起为 %+[1]q", hex[at:min(at+shown, len(hex))], at+1)
	}
	return Field{Label: label, Old: excerpt(before), New: excerpt(after)}
}

func numeric[N ~uint8 | ~uint16 | ~uint32 | ~int64](key, zh string, n N, shown text.Text) value {
	return value{label: text.New(key, zh), shown: cmp.Or(shown, text.Same(strconv.FormatInt(int64(n), 10))), number: new(int64(n))}
}

func bit(key, zh string, set bool) value {
	if set {
		return numeric(key, zh, uint8(1), text.Text{})
	}
	return numeric(key, zh, uint8(0), text.Text{})
}

func aspect(key, zh string, a telegram.Aspect) value {
	return numeric(key, zh, a, text.Format("%d (%s)", "%d（%s）", uint32(a), a.Text()))
}

func distance(key, zh string, d telegram.Cm) value {
	return numeric(key, zh, d, text.Same(schema.Cm(d).String()))
}

func (r reader) values(t telegram.Telegram) []value {
	header := []value{
		numeric("m_mcount", "报文计数器", t.MCount, text.Text{}),
		numeric("nid_l", "线路编号", t.Line, text.Text{}),
		numeric("nid_bg", "应答器编号", t.Balise, text.Text{}),
		numeric("q_dir", "验证方向", t.QDir, t.QDir.Text()),
		numeric("m_edition", "地图版本信息", t.Edition, text.Text{}),
	}
	var common, links []value
	if c := t.Common; c != nil {
		common = r.common(c)
		links = []value{bit("c_ci_leu", "联锁与LEU通信状态", c.CILEU), bit("c_leu_balise", "LEU与应答器通信状态", c.LEUBalise)}
	}
	packets := items(t.Custom, func(c telegram.Custom) text.Text {
		return text.Format("%d/%d %X (%d bits)", "%d/%d %X（%d 位）", c.Packet(), c.ID, c.Data, c.Bits)
	})
	return slices.Concat(header, common, links, []value{{label: text.New("custom_packets", "自定义包"), shown: text.Join(packets)}})
}

func (r reader) common(c *telegram.Common) []value {
	switches := items(c.Switches, func(s telegram.Switch) text.Text {
		id := fmt.Sprintf("#%d", s.ID)
		if name, known := r.switches[s.ID]; known {
			id = name + " " + id
		}
		return text.Format("%s %s", "%s %s", id, s.State.Text())
	})
	return []value{
		aspect("aspect", "信号显示", c.Aspect), aspect("aspect_pre", "预告信号显示", c.AspectPre),
		distance("d_dis", "授权距离", c.Distance), distance("d_dis_overlap", "保护区段起点距离", c.OverlapDistance),
		{label: switchesLabel, shown: text.Join(switches)},
	}
}

// authority is what a telegram that was added or removed allows, without its empty fields.
func (r reader) authority(hex string) []value {
	t, _ := decode(hex)
	if t.Common == nil {
		return nil
	}
	return slices.DeleteFunc(r.common(t.Common), func(v value) bool { return v.number != nil && *v.number == 0 })
}
