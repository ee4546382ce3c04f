package mapcheck

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// controllerRecord is a record of any of the five tables of controllers.
type controllerRecord struct {
	id, dsu, checkWord    uint32
	line                  emap.LineID
	network, checkNetwork emap.Network
}

func (v *checker) controllers() {
	ciOrATS := func(c emap.Controller) controllerRecord {
		return controllerRecord{id: c.ID, line: c.Line, network: c.Network, checkWord: c.CheckWord}
	}
	v.controllerTable(emap.ZCTable, schema.ZC, each(v.m.ZCs, func(c emap.ZC) controllerRecord {
		return controllerRecord{id: c.ID, line: c.Line, dsu: c.DSU, network: c.Network, checkWord: c.CheckWord}
	}), func(s *emap.Section) uint32 { return s.ZC })
	v.controllerTable(emap.CITable, schema.CI, each(v.m.CIs, ciOrATS), func(s *emap.Section) uint32 { return s.CI })
	v.controllerTable(emap.ATSTable, schema.ATS, each(v.m.ATSs, ciOrATS), func(s *emap.Section) uint32 { return s.ATS })
	v.controllerTable(emap.MSSTable, schema.MSS, each(v.m.MSSs, func(c emap.MSS) controllerRecord {
		return controllerRecord{id: c.ID, line: c.Line, network: c.Network}
	}), nil)
	v.controllerTable(emap.DSUTable, schema.DSU, each(v.m.DSUs, func(c emap.DSU) controllerRecord {
		return controllerRecord{id: c.ID, line: c.Line, network: c.Network, checkNetwork: c.CheckNetwork}
	}), nil)
}

// ownControllers returns the line's controllers of one kind that get a record.
func (v *checker) ownControllers(kind schema.ControllerKind) []*schema.Controller {
	return slices.DeleteFunc(slices.Clone(v.line.Controllers), func(c *schema.Controller) bool { return c.Kind != kind || c.External })
}

// controllerTable verifies one kind. ownerOf is nil for the kinds that have no check word.
func (v *checker) controllerTable(table emap.Table, kind schema.ControllerKind, records []controllerRecord, ownerOf func(*emap.Section) uint32) {
	words := checkWords{checker: v, ownerOf: ownerOf, sums: map[checkFormula]map[uint32]uint32{},
		areaInDoubt: v.hasErrorIn(checkedTables[:]...)}
	t := tableCheck[controllerRecord, *schema.Controller]{
		table: table, records: records, objects: v.ownControllers(kind),
		idOf:     func(c *controllerRecord) recordID { return recordID{id: c.id} },
		identify: func(c *schema.Controller) (recordID, schema.Row, string) { return recordID{id: c.ID}, c.Row, c.Name },
		compare: func(r *recordCheck, found *controllerRecord, c *schema.Controller) {
			r.owner(found.line)
			r.network("network.", "", &found.network, &c.Network)
			switch kind {
			case schema.ZC:
				sameField(r, "dsu", "dsu", found.dsu, controllerID(c.DSU), showID)
			case schema.DSU:
				r.network("check_network.", "check_", &found.checkNetwork, &c.CheckNetwork)
			}
			if ownerOf != nil {
				words.compare(r, found.checkWord, c)
			}
		},
	}
	t.verify(v)
}

func (r *recordCheck) network(path, prefix string, found *emap.Network, want *schema.Network) {
	address := func(key string, found, want netip.AddrPort) {
		sameField(r, path+key, prefix+key, addressText(found), addressText(want), showString)
	}
	ip := func(key string, found, want netip.Addr) {
		sameField(r, path+key, prefix+key, found.String(), want.String(), text.Same)
	}
	address("address_a1", found.A1, want.A1)
	address("address_b1", found.B1, want.B1)
	address("address_a2", found.A2, want.A2)
	address("address_b2", found.B2, want.B2)
	ip("mask_a", found.MaskA, want.MaskA)
	ip("mask_b", found.MaskB, want.MaskB)
	ip("gateway_a", found.GatewayA, want.GatewayA)
	ip("gateway_b", found.GatewayB, want.GatewayB)
}

// addressText is empty for an address that is absent or all zeros, which the map cannot tell apart.
func addressText(a netip.AddrPort) string {
	if !a.IsValid() || a.Addr().IsUnspecified() && a.Port() == 0 {
		return ""
	}
	return a.String()
}

// checkedTables are those that a check word covers, in its order.
var checkedTables = [...]emap.Table{emap.SectionTable, emap.BaliseTable, emap.SignalTable, emap.BufferStopTable}

// checkFormula is one way to work out check words from a file's bytes.
type checkFormula struct {
	variant emap.CRCVariant
	byID    bool // the records in ascending order, as they were if the file has been reordered since
}

// checkWords works out the check words of one kind of controller, each way at most once.
type checkWords struct {
	*checker
	ownerOf     func(*emap.Section) uint32
	sums        map[checkFormula]map[uint32]uint32
	areaInDoubt bool
}

func (w *checkWords) compare(r *recordCheck, found uint32, c *schema.Controller) {
	if c.HasMapCheck {
		if found != c.MapCheck {
			r.differs("check_word", c.At("map_check"), showWord(found), showWord(c.MapCheck)).Rule = rule.EmapCheckWord
		}
		return
	}
	stated := emap.CRCVariant(w.line.Profile.MapCRC)
	used := cmp.Or(w.file.Variant, stated)
	for _, formula := range [...]checkFormula{{used, false}, {used, true}, {stated, false}, {stated, true}} {
		if found == w.of(formula, c.ID) {
			return
		}
	}
	if w.areaInDoubt {
		r.report(rule.EmapCheckWord, "check_word", c.At(""), text.Format(
			"The check word of %s was not evaluated: it covers records with an error.", "%s 的地图校验信息涉及有错误的记录，未作检查。", c.Name)).Skipped = true
		return
	}
	r.report(rule.EmapCheckWord, "check_word", c.At("map_check"), text.Format(
		"%s, check word: the map has %[2]s, but our formula gives %[3]s. The standard has no formula. "+
			"If the vendor confirms its value, state map_check: %[4]d (%[2]s) in this controller's row.",
		"%s 的地图校验信息：地图中为 %[2]s，按本工具的算法应为 %[3]s。标准未规定算法；若厂商确认其值，请在该控制设备的“地图校验信息”（map_check）中填写 %[4]d（%[2]s）。",
		r.subject(), showWord(found), showWord(w.of(checkFormula{variant: used}, c.ID)), found))
}

// of returns one controller's check word: the CRC of its own sections' records, then of those that stand on them.
func (w *checkWords) of(formula checkFormula, controller uint32) uint32 {
	if w.sums[formula] == nil {
		w.sums[formula] = w.sumAll(formula)
	}
	if sum, ok := w.sums[formula][controller]; ok {
		return sum
	}
	return formula.variant.Sum(nil)
}

func (w *checkWords) sumAll(formula checkFormula) map[uint32]uint32 {
	owners := make(map[uint32]uint32, len(w.m.Sections))
	for i := range w.m.Sections {
		owners[w.m.Sections[i].ID] = w.ownerOf(&w.m.Sections[i])
	}
	sums := map[uint32]uint32{}
	for _, table := range checkedTables {
		records, start := placedRecords(w.m, table), w.m.Offset(table, 0)
		if formula.byID {
			slices.SortStableFunc(records, func(a, b placedRecord) int {
				return cmp.Or(cmp.Compare(a.id.line, b.id.line), cmp.Compare(a.id.id, b.id.id))
			})
		}
		for _, record := range records {
			owner := owners[record.section]
			sum, started := sums[owner]
			if !started {
				sum = formula.variant.Sum(nil)
			}
			sums[owner] = formula.variant.Update(sum, w.data[start+record.index*table.RecordSize():][:table.RecordSize()])
		}
	}
	return sums
}

// placedRecord is a record that stands on a section, or is one.
type placedRecord struct {
	index   int
	id      recordID
	section uint32
	offset  emap.Cm
}

func placedRecords(m *emap.Map, table emap.Table) []placedRecord {
	records := make([]placedRecord, m.Len(table))
	for i := range records {
		switch table {
		case emap.BaliseTable:
			records[i] = placedRecord{i, baliseID(&m.Balises[i]), m.Balises[i].Section, m.Balises[i].Offset}
		case emap.SignalTable:
			records[i] = placedRecord{i, recordID{id: m.Signals[i].ID}, m.Signals[i].Section, m.Signals[i].Offset}
		case emap.BufferStopTable:
			records[i] = placedRecord{i, recordID{id: m.BufferStops[i].ID}, m.BufferStops[i].Section, m.BufferStops[i].Offset}
		default:
			records[i] = placedRecord{i, recordID{id: m.Sections[i].ID}, m.Sections[i].ID, 0}
		}
	}
	return records
}

var stackTypes = map[schema.ControllerKind]uint32{schema.ZC: 1, schema.ATS: 4, schema.DSU: 5, schema.CI: 6}

func (v *checker) safetyStacks() {
	t := tableCheck[emap.SafetyStack, *schema.SafetyStack]{
		table: emap.StackTable, records: v.m.SafetyStacks, objects: v.line.SafetyStacks,
		idOf: func(s *emap.SafetyStack) recordID { return recordID{id: uint32(s.Kind)} },
		identify: func(s *schema.SafetyStack) (recordID, schema.Row, string) {
			return recordID{id: stackTypes[s.Kind]}, s.Row, strings.ToUpper(string(s.Kind))
		},
		compare:  (*recordCheck).safetyStack,
		optional: func(s *schema.SafetyStack) bool { return len(v.ownControllers(s.Kind)) == 0 },
	}
	t.verify(v)
}

func (r *recordCheck) safetyStack(found *emap.SafetyStack, s *schema.SafetyStack) {
	same := func(key string, found, want uint32) { sameField(r, key, key, found, want, showNumber) }
	same("sai_tsyn_ms", found.TSynMs, s.TSynMs)
	same("sai_tdelta", found.TDelta, s.TDelta)
	same("sai_seq_num", uint32(found.SeqNum), uint32(s.SeqNum))
	same("sai_ec_alarm_state", found.ECAlarmState, s.ECAlarmState)
	same("sai_ec_max_negative", found.ECMaxNegative, s.ECMaxNegative)
	same("sai_max_errors", found.MaxErrors, s.MaxErrors)
	same("sai_max_update_errors", found.MaxUpdateErrors, s.MaxUpdateErrors)
	same("masl_testab_ms", found.TEstabMs, s.TEstabMs)
	same("ale_tcon_ms", found.TConMs, s.TConMs)
	same("ale_tsn", uint32(found.TSN), uint32(s.TSN))
}
