package verify

import (
	"fmt"
	"slices"
	"strconv"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// mapRecord is one record of the file, beside the row of the line that it should describe.
type mapRecord struct {
	*mapVerifier
	table emap.Table
	index int
	row   schema.Row
	name  string
}

func (r *mapRecord) subject() text.Text {
	kind := [...]text.Text{
		emap.LineTable: text.New("Line", "线路"), emap.SectionTable: text.New("Section", "轨道区段"),
		emap.TurnbackTable: text.New("Turnback area", "折返区域"), emap.BaliseTable: text.New("Balise", "应答器"),
		emap.SignalTable: text.New("Signal", "信号机"), emap.BufferStopTable: text.New("Buffer stop", "车挡"),
		emap.ZCTable: text.Same("ZC"), emap.CITable: text.Same("CI"), emap.ATSTable: text.Same("ATS"),
		emap.MSSTable: text.Same("MSS"), emap.DSUTable: text.Same("DSU"), emap.StackTable: text.New("Safety stack", "安全协议栈"),
	}[r.table]
	return text.Format("%s %s", "%s %s", kind, r.name)
}

// report adds a finding on a field, unless the field's value is illegal and so already reported.
func (r *mapRecord) report(broken *rule.Rule, path string, source finding.Place, message text.Text) *mapFinding {
	if r.illegal[mapFieldKey{r.table, r.index, mapOuterField(path)}] {
		return &mapFinding{}
	}
	f := r.addAt(broken, r.table, r.index, path, message)
	f.Object, f.Related = r.row.Object(), []finding.Place{source}
	return f
}

// differs reports the found and the expected value of a field.
func (r *mapRecord) differs(path string, source finding.Place, found, want text.Text) *mapFinding {
	return r.differsIn(path, mapfield.Label(path), source, found, want)
}

func (r *mapRecord) differsIn(path string, what text.Text, source finding.Place, found, want text.Text) *mapFinding {
	return r.report(mapRuleOf(r.table, path), path, source,
		text.Format("%s, %s: the map has %s, but the line gives %s.", "%s 的%s：地图中为 %s，按线路数据应为 %s。", r.subject(), what, found, want))
}

func mapRuleOf(table emap.Table, path string) *rule.Rule {
	switch path {
	case "up_link", "down_link", "up_reverse", "down_reverse", "up_switch", "down_switch":
		return rule.EmapLink
	case "section", "offset_cm", "edition":
		if table == emap.BaliseTable {
			return rule.EmapBalise
		}
	}
	return rule.EmapField
}

// mapSame compares one field, whose value the row has under key.
func mapSame[T comparable](r *mapRecord, path, key string, found, want T, show func(T) text.Text) {
	if found != want {
		r.differs(path, r.row.At(key), show(found), show(want))
	}
}

// mapAtMost is mapSame for a field in which more than the line gives is dangerous.
func mapAtMost[T ~int | ~int64](r *mapRecord, path, key string, found, want T, show func(T) text.Text) {
	if found != want {
		r.differs(path, r.row.At(key), show(found), show(want)).Dangerous = found > want
	}
}

// mapSameSet compares a list for which the standard gives no order.
func mapSameSet[T comparable](r *mapRecord, path, key string, found, want []T, show func(T) text.Text) bool {
	same := mapIsPermutation(found, want)
	if !same {
		r.differs(path, r.row.At(key), mapShowList(found, show), mapShowList(want, show))
	}
	return same
}

func mapIsPermutation[T comparable](a, b []T) bool {
	if slices.Equal(a, b) {
		return true
	}
	rest := slices.Clone(b)
	for _, item := range a {
		i := slices.Index(rest, item)
		if i < 0 {
			return false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return len(rest) == 0
}

// owner compares NID_LINE. A whole map with another line's id is one finding, on the line record.
func (r *mapRecord) owner(found emap.LineID) {
	if uint16(found) != r.line.ID && found != r.m.Line.ID {
		r.differs("line", r.line.At("id"), mapShowNumber(found), mapShowNumber(r.line.ID))
	}
}

// place compares where something stands. It is dangerous for it to be farther
// in the direction given, where there is one.
func (r *mapRecord) place(section uint32, offset emap.Cm, want schema.Place, dangerous schema.Direction) {
	found := schema.Cm(offset)
	if section != want.Section.ID {
		f := r.differs("section", r.row.AtPlace(), r.showPlace(section, found), r.showPlace(want.Section.ID, want.Offset))
		f.Dangerous = dangerous != "" && r.layout.adjoins(want.Section, dangerous, section)
	} else if found != want.Offset {
		f := r.differs("offset_cm", r.row.AtPlace(), mapShowCm(found), mapShowCm(want.Offset))
		f.Dangerous = dangerous != "" && (found > want.Offset) == (dangerous == schema.Up)
	}
}

// mapTable pairs the records of one table with the line's objects.
type mapTable[Record, Object any] struct {
	table    emap.Table
	records  []Record
	objects  []Object
	recordID func(*Record) mapID
	identify func(Object) (mapID, schema.Row, string)
	compare  func(*mapRecord, *Record, Object)
	optional func(Object) bool // may be nil
}

// mapID identifies a record. Only a balise's has a line.
type mapID struct {
	line uint16
	id   uint32
}

func (id mapID) text() text.Text {
	if id.line == 0 {
		return mapShowNumber(id.id)
	}
	return text.Format("%d of line %d", "%d（%d 号线）", id.id, id.line)
}

func (t *mapTable[Record, Object]) verify(v *mapVerifier) {
	byID := make(map[mapID][]int, len(t.records))
	for i := range t.records {
		id := t.recordID(&t.records[i])
		byID[id] = append(byID[id], i)
	}
	var missing []Object
	matched := make([]bool, len(t.records))
	for _, object := range t.objects {
		id, _, _ := t.identify(object)
		if candidates := byID[id]; len(candidates) > 0 {
			i := t.closest(v, candidates, object)
			matched[i] = true
			t.compare(t.record(v, i, object), &t.records[i], object)
		} else if v.file.Whole && (t.optional == nil || !t.optional(object)) {
			missing = append(missing, object)
		}
	}
	var surplus []int
	for i := range matched {
		if !matched[i] {
			surplus = append(surplus, i)
		}
	}
	if len(missing) == 1 && len(surplus) == 1 && t.mismatches(v, surplus[0], missing[0]) == 0 {
		t.wrongID(v, surplus[0], missing[0])
		return
	}
	for _, object := range missing {
		t.missing(v, object)
	}
	for _, i := range surplus {
		t.surplus(v, i, len(byID[t.recordID(&t.records[i])]) > 1)
	}
}

func (t *mapTable[Record, Object]) record(v *mapVerifier, i int, object Object) *mapRecord {
	_, row, name := t.identify(object)
	return &mapRecord{mapVerifier: v, table: t.table, index: i, row: row, name: name}
}

// mismatches counts the findings that a pairing would give, without keeping them.
func (t *mapTable[Record, Object]) mismatches(v *mapVerifier, i int, object Object) int {
	before, confirmed := len(v.findings), v.confirmed
	t.compare(t.record(v, i, object), &t.records[i], object)
	n := len(v.findings) - before
	v.findings, v.confirmed = v.findings[:before], confirmed
	return n
}

// closest picks, of records that share an id, the one that is the object's.
func (t *mapTable[Record, Object]) closest(v *mapVerifier, candidates []int, object Object) int {
	if len(candidates) > 1 && t.mismatches(v, candidates[1], object) < t.mismatches(v, candidates[0], object) {
		return candidates[1]
	}
	return candidates[0]
}

func (t *mapTable[Record, Object]) idField() string {
	return mapEither(t.table == emap.StackTable, "kind", "id")
}

func (t *mapTable[Record, Object]) wrongID(v *mapVerifier, i int, object Object) {
	want, row, _ := t.identify(object)
	found, field := t.recordID(&t.records[i]), t.idField()
	if found.id == want.id {
		field = "line"
	}
	t.record(v, i, object).differs(field, row.At(field), found.text(), want.text())
}

func (t *mapTable[Record, Object]) missing(v *mapVerifier, object Object) {
	id, row, _ := t.identify(object)
	f := v.add(rule.EmapRecord, t.table, -1, "", v.m.Offset(t.table, 0),
		text.Format("%s (id %s) has no record in the map.", "地图中缺少%s（编号 %s）的记录。", t.record(v, -1, object).subject(), id.text()))
	f.Object, f.Related = row.Object(), []finding.Place{row.At("")}
	f.Dangerous = t.table == emap.SignalTable || t.table == emap.BufferStopTable
}

func (t *mapTable[Record, Object]) surplus(v *mapVerifier, i int, repeated bool) {
	id := t.recordID(&t.records[i]).text()
	message := text.Format("The %s table has a record with id %s, which the line does not have.", "%s表中有编号为 %s 的记录，而线路数据中没有该对象。", t.table.Text(), id)
	if repeated {
		message = mapRepeated(t.table, id)
	}
	v.addAt(rule.EmapRecord, t.table, i, t.idField(), message)
}

func mapRepeated(table emap.Table, id text.Text) text.Text {
	return text.Format("The %s table has more than one record with id %s.", "%s表中编号为 %s 的记录不止一条。", table.Text(), id)
}

var mapNone = text.New("none", "无")

func mapShowNumber[T ~uint8 | ~uint16 | ~uint32](n T) text.Text {
	return text.Same(strconv.FormatUint(uint64(n), 10))
}

func mapShowID(id uint32) text.Text { return mapEither(id == 0, mapNone, mapShowNumber(id)) }

func mapShowCm(d schema.Cm) text.Text   { return text.Same(d.String()) }
func mapShowKmh(v schema.Kmh) text.Text { return text.Same(fmt.Sprintf("%d km/h", v)) }
func mapShowString(s string) text.Text {
	return mapEither(s == "", mapNone, text.Same(strconv.Quote(s)))
}
func mapShowWord(word uint32) text.Text { return text.Same(fmt.Sprintf("0x%08X", word)) }
func mapShowFlag(set bool) text.Text {
	return mapEither(set, text.New("yes", "是"), text.New("no", "否"))
}
func mapShowSeconds(s schema.Seconds) text.Text { return text.Same(fmt.Sprintf("%d s", s)) }

// mapShowCode writes a code or a set of property bits, with its names.
func mapShowCode[T interface {
	~uint8 | ~uint32
	String() string
}](code T) text.Text {
	return text.Format("0x%X (%s)", "0x%X（%s）", uint32(code), mapfield.Codes(code.String()))
}

func mapShowList[T any](list []T, show func(T) text.Text) text.Text {
	shown := make([]text.Text, len(list))
	for i, item := range list {
		shown[i] = show(item)
	}
	return mapEither(len(list) == 0, mapNone, text.Join(shown))
}

func (v *mapVerifier) showSection(id uint32) text.Text {
	if s := v.layout.byID[id]; s != nil {
		return text.Same(fmt.Sprintf("%s (%d)", s.Name, id))
	}
	return mapShowID(id)
}

func (v *mapVerifier) showPlace(section uint32, offset schema.Cm) text.Text {
	return text.Format("%s at %s", "%s 的 %s 处", v.showSection(section), offset)
}
