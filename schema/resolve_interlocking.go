package schema

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readOverlaps() {
	r.overlaps = newNames[*Overlap](r, form.Overlaps, text.New("overlap", "保护区段"))
	for _, row := range r.rows(form.Overlaps) {
		o := &Overlap{Row: Row{row}, Name: row.FullName(), Length: number[Cm](row, "length_m"), SwitchesDerived: flag(row, "switches_derived")}
		if row.Get("name").Text == form.None || row.Get("name").Text == "无" {
			r.Fail(row, "name", rule.BadValue, text.New("This name means no overlap. Choose another.", "该名称表示没有保护区段，请改用其他名称。"))
		}
		if r.overlaps.define(row, o) {
			o.Signal, o.Locking = r.signals.in(row, "signal"), r.locking(row)
		}
	}
	r.line.Overlaps = r.overlaps.sorted()
}

// locking reads the switch and section cells. Their notation was parsed once already, so it cannot fail here.
func (r *resolver) locking(row *form.Row) Locking {
	var l Locking
	for _, item := range row.Get("switches").Items() {
		notation, _ := form.ParseSwitch(item.Text)
		entry := SwitchEntry{Switches: r.members(row, "switches", notation.Names), Position: Normal, OffPath: notation.Role != form.OnPath, Notation: item.Text}
		if notation.Reverse {
			entry.Position = Reverse
		}
		l.Switches = append(l.Switches, entry)
	}
	for _, item := range row.Get("sections").Items() {
		notation, _ := form.ParseSection(item.Text)
		list := &l.Sections
		for _, condition := range notation.Conditions {
			r.members(row, "sections", condition.Names)
			list = &l.Conditional
		}
		if detection := r.detections.find(row, "sections", notation.Name); detection != nil && !slices.Contains(*list, detection) {
			*list = append(*list, detection)
		}
	}
	return l
}

// members resolves one switch or a coupled pair. In A:1/3, a 3 that is otherwise ambiguous is the one in A.
func (r *resolver) members(row *form.Row, key, typed string) []*Switch {
	area, parts := row.Get("area").Text, strings.Split(typed, "/")
	if len(parts) > 1 && len(r.switches.candidates(area, typed)) > 0 {
		parts = []string{typed} // a switch whose own name has a slash
	}
	var members []*Switch
	for _, name := range parts {
		if len(members) > 0 && strings.Contains(parts[0], ":") && len(r.switches.candidates(area, name)) > 1 {
			name = form.Qualify(members[0].Area(), name)
		}
		if member := r.switches.find(row, key, name); member != nil {
			members = append(members, member)
		}
	}
	return members
}

func (r *resolver) readCustomPackets() {
	var packets []*CustomPacket
	for _, row := range r.sortedRows(form.CustomPackets) {
		p := &CustomPacket{Row: Row{row}, Kind: word[PacketKind](row, "kind"), ID: number[uint8](row, "id"), Balise: r.balises.in(row, "balise")}
		r.readPacketBits(p)
		if r.keep(row) {
			packets = append(packets, p)
		}
	}
	slices.SortStableFunc(packets, comparePackets)
	// Equal packets are now neighbours.
	for i, p := range packets {
		for j := i - 1; j >= 0 && comparePackets(packets[j], p) == 0; j-- {
			if first := packets[j]; first.Balise == p.Balise || first.Balise == nil || p.Balise == nil {
				f := r.Fail(p.typed, "id", rule.DuplicateID, text.New("Another row already sends this very packet. Delete one.", "另一行已发送完全相同的自定义包，请删去其一。"))
				f.Related = []finding.Place{first.At("id")}
				break
			}
		}
		if r.keep(p.typed) {
			r.line.CustomPackets = append(r.line.CustomPackets, p)
		}
	}
}

func comparePackets(a, b *CustomPacket) int {
	vendorFirst := cmp.Compare(b.Kind, a.Kind)
	return cmp.Or(vendorFirst, cmp.Compare(a.ID, b.ID), bytes.Compare(a.Data, b.Data), cmp.Compare(a.Bits, b.Bits))
}

func (r *resolver) readPacketBits(p *CustomPacket) {
	digits := p.typed.Get("data").Text
	p.Bits = numberOr(p.typed, "bits", 4*len(digits))
	if digits == "" {
		return
	}
	if p.Bits > 4*len(digits) {
		r.Fail(p.typed, "bits", rule.BadValue, text.Format("bits is %d, but data holds only %d.", "位数为 %d，但数据只有 %d 位。", p.Bits, 4*len(digits)))
		return
	}
	data, _ := hex.DecodeString(digits + strings.Repeat("0", len(digits)%2)) // the column takes only hex digits
	p.Data = data[:(p.Bits+7)/8]
	if spare := -p.Bits & 7; spare > 0 {
		p.Data[len(p.Data)-1] &= 0xFF << spare
	}
}
