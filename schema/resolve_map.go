package schema

import (
	"cmp"
	"net/netip"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readControllers() {
	if !r.line.HasMap {
		return
	}
	type identity struct {
		kind ControllerKind
		id   uint32
	}
	r.controllers = newNames[*Controller](r, form.Controllers, text.New("controller", "控制设备"))
	ids := identities[identity]{}
	for _, row := range r.rows(form.Controllers) {
		c := &Controller{
			Row: Row{row}, Name: row.FullName(), Kind: word[ControllerKind](row, "kind"), ID: number[uint32](row, "id"), External: flag(row, "external"),
			MapCheck: number[uint32](row, "map_check"), HasMapCheck: row.Get("map_check").Given(),
		}
		if !r.controllers.define(row, c) {
			continue
		}
		ids.claim(r, row, identity{c.Kind, c.ID})
		if c.External || row.Get("external").Bad {
			continue
		}
		if c.Network = r.network(row, ""); c.Kind == DSU {
			c.CheckNetwork = r.network(row, "check_")
		}
	}
	r.line.Controllers = r.controllers.sorted()
	for _, c := range r.line.Controllers {
		c.DSU = r.controllers.in(c.typed, "dsu")
	}
}

// network reads addresses that their columns have checked; an absent one parses to the zero value.
func (r *resolver) network(row *form.Row, prefix string) Network {
	for _, key := range []string{"address_a1", "address_b1", "mask_a", "mask_b", "gateway_a", "gateway_b"} {
		r.Require(row, prefix+key)
	}
	address := func(key string) netip.AddrPort {
		parsed, _ := netip.ParseAddrPort(row.Get(prefix + key).Text)
		return parsed
	}
	ip := func(key string) netip.Addr {
		parsed, _ := netip.ParseAddr(row.Get(prefix + key).Text)
		return parsed
	}
	return Network{
		A1: address("address_a1"), B1: address("address_b1"), A2: address("address_a2"), B2: address("address_b2"),
		MaskA: ip("mask_a"), MaskB: ip("mask_b"), GatewayA: ip("gateway_a"), GatewayB: ip("gateway_b"),
	}
}

func (r *resolver) readSectionControllers(s *Section) {
	if !r.line.HasMap {
		return
	}
	row := s.typed
	s.ZC, s.CI, s.ATS = r.controllers.in(row, "zc"), r.controllers.in(row, "ci"), r.controllers.in(row, "ats")
	s.HandoverZC, s.HandoverATS = r.handovers(row, "handover_zc"), r.handovers(row, "handover_ats")
}

func (r *resolver) handovers(row *form.Row, key string) []Handover {
	var list []Handover
	for _, item := range row.Get(key).Items() {
		name, direction := form.SplitHandover(item.Text)
		if controller := r.controllers.find(row, key, name); controller != nil {
			list = append(list, Handover{Controller: controller, Direction: Direction(direction)})
		}
	}
	return list
}

func (r *resolver) readSafetyStacks() {
	if !r.line.HasMap {
		return
	}
	for _, row := range r.sortedRows(form.SafetyStacks) {
		value := func(key string) uint32 { return number[uint32](row, key) }
		if r.keep(row) {
			r.line.SafetyStacks = append(r.line.SafetyStacks, &SafetyStack{
				Row: Row{row}, Kind: word[ControllerKind](row, "kind"),
				TSynMs: value("sai_tsyn_ms"), TDelta: value("sai_tdelta"), SeqNum: number[uint16](row, "sai_seq_num"),
				ECAlarmState: value("sai_ec_alarm_state"), ECMaxNegative: value("sai_ec_max_negative"),
				MaxErrors: value("sai_max_errors"), MaxUpdateErrors: value("sai_max_update_errors"),
				TEstabMs: value("masl_testab_ms"), TConMs: value("ale_tcon_ms"), TSN: number[uint8](row, "ale_tsn"),
			})
		}
	}
}

func (r *resolver) readStations() {
	l := r.line
	for _, row := range r.sortedRows(form.Platforms) {
		p := &Platform{
			Row: Row{row}, Section: r.sections.in(row, "section"), Station: row.Get("station").Text,
			LeftID: number[uint32](row, "left_id"), RightID: number[uint32](row, "right_id"), Doors: word[DoorSide](row, "doors"),
			DwellUp: number[Seconds](row, "dwell_up_s"), DwellDown: number[Seconds](row, "dwell_down_s"),
			SequenceUp: word[DoorSequence](row, "door_sequence_up"), SequenceDown: word[DoorSequence](row, "door_sequence_down"),
			PSDLeftID: number[uint32](row, "psd_left_id"), PSDRightID: number[uint32](row, "psd_right_id"), EmergencyIDs: numbers[uint32](row, "emergency_ids"),
		}
		if r.keep(row) {
			l.Platforms = append(l.Platforms, p)
		}
	}
	slices.SortStableFunc(l.Platforms, func(a, b *Platform) int { return cmp.Compare(a.Section.Name, b.Section.Name) })

	l.StopPoints = placed(r, form.StopPoints, func(row *form.Row, at Place) *StopPoint {
		return &StopPoint{Row: Row{row}, Place: at, Direction: word[Direction](row, "direction"), Kind: word[StopKind](row, "kind")}
	})
	r.readTurnbackAreas()
}

func (r *resolver) readTurnbackAreas() {
	areas := newNames[*TurnbackArea](r, form.TurnbackAreas, text.New("turnback area", "折返区域"))
	ids := identities[uint32]{}
	for _, row := range r.rows(form.TurnbackAreas) {
		a := &TurnbackArea{Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Uses: uses(row, "uses")}
		if !areas.define(row, a) {
			continue
		}
		ids.claim(r, row, a.ID)
		for _, item := range row.Get("sections").Items() {
			if s := r.sections.find(row, "sections", item.Text); s != nil && !slices.Contains(a.Sections, s) {
				a.Sections = append(a.Sections, s)
			}
		}
	}
	r.line.TurnbackAreas = slices.DeleteFunc(areas.sorted(), func(a *TurnbackArea) bool { return !r.keep(a.typed) })
}

func (r *resolver) readAlignment() {
	l := r.line
	r.readProfiles()
	l.AirShafts = placed(r, form.AirShafts, func(row *form.Row, at Place) *AirShaft { return &AirShaft{Row: Row{row}, Place: at} })
	ids := identities[uint32]{}
	for _, row := range r.document.Sheet(form.FloodGates).Rows {
		ids.claim(r, row, number[uint32](row, "id"))
	}
	l.FloodGates = placed(r, form.FloodGates, func(row *form.Row, at Place) *FloodGate {
		return &FloodGate{Row: Row{row}, ID: number[uint32](row, "id"), Place: at, Length: number[Cm](row, "length_m")}
	})
}

type located interface{ start() Place }

func (p Place) start() Place { return p }
func (s Span) start() Place  { return Place{Section: s.Section, Offset: s.From} }

func sortByPlace[T located](list []T) []T {
	slices.SortStableFunc(list, func(a, b T) int {
		p, q := a.start(), b.start()
		return cmp.Or(cmp.Compare(p.Section.Name, q.Section.Name), cmp.Compare(p.Offset, q.Offset))
	})
	return list
}

// placed reads a table whose rows are known by their place.
func placed[T located](r *resolver, table *form.Table, build func(*form.Row, Place) T) []T {
	var list []T
	for _, row := range r.sortedRows(table) {
		if at := r.place(row); r.keep(row) {
			list = append(list, build(row, at))
		}
	}
	return sortByPlace(list)
}
