package mapcheck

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

// recordCheck is one record of the file, beside the row of the line that it should describe.
type recordCheck struct {
	*checker
	table emap.Table
	index int
	row   schema.Row
	name  string
}

func (r *recordCheck) subject() text.Text {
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
func (r *recordCheck) report(broken *rule.Rule, path string, source finding.Place, message text.Text) *fieldFinding {
	if r.illegal[fieldKey{r.table, r.index, outerField(path)}] {
		return &fieldFinding{}
	}
	f := r.addAt(broken, r.table, r.index, path, message)
	f.Object, f.Related = r.row.Object(), []finding.Place{source}
	return f
}

// differs reports the found and the expected value of a field.
func (r *recordCheck) differs(path string, source finding.Place, found, want text.Text) *fieldFinding {
	return r.differsIn(path, mapfield.Label(path), source, found, want)
}

func (r *recordCheck) differsIn(path string, what text.Text, source finding.Place, found, want text.Text) *fieldFinding {
	return r.report(ruleOf(r.table, path), path, source,
		text.Format("%s, %s: the map has %s, but the line gives %s.", "%s 的%s：地图中为 %s，按线路数据应为 %s。", r.subject(), what, found, want))
}

func ruleOf(table emap.Table, path string) *rule.Rule {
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

// sameField compares one field, whose value the row has under key.
func sameField[T comparable](r *recordCheck, path, key string, found, want T, show func(T) text.Text) {
	if found != want {
		r.differs(path, r.row.At(key), show(found), show(want))
	}
}

// atMost is sameField for a field in which more than the line gives is dangerous.
func atMost[T ~int | ~int64](r *recordCheck, path, key string, found, want T, show func(T) text.Text) {
	if found != want {
		r.differs(path, r.row.At(key), show(found), show(want)).Dangerous = found > want
	}
}

// sameSet compares a list for which the standard gives no order.
func sameSet[T comparable](r *recordCheck, path, key string, found, want []T, show func(T) text.Text) bool {
	same := isPermutation(found, want)
	if !same {
		r.differs(path, r.row.At(key), showList(found, show), showList(want, show))
	}
	return same
}

func isPermutation[T comparable](a, b []T) bool {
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
func (r *recordCheck) owner(found emap.LineID) {
	if uint16(found) != r.line.ID && found != r.m.Line.ID {
		r.differs("line", r.line.At("id"), showNumber(found), showNumber(r.line.ID))
	}
}

// place compares where something stands. It is dangerous for it to be farther
// in the direction given, where there is one.
func (r *recordCheck) place(section uint32, offset emap.Cm, want schema.Place, dangerous schema.Direction) {
	found := schema.Cm(offset)
	if section != want.Section.ID {
		f := r.differs("section", r.row.AtPlace(), r.showPlace(section, found), r.showPlace(want.Section.ID, want.Offset))
		f.Dangerous = dangerous != "" && r.layout.adjoins(want.Section, dangerous, section)
	} else if found != want.Offset {
		f := r.differs("offset_cm", r.row.AtPlace(), showCm(found), showCm(want.Offset))
		f.Dangerous = dangerous != "" && (found > want.Offset) == (dangerous == schema.Up)
	}
}

// tableCheck pairs the records of one table with the line's objects.
type tableCheck[Record, Object any] struct {
	table    emap.Table
	records  []Record
	objects  []Object
	idOf     func(*Record) recordID
	identify func(Object) (recordID, schema.Row, string)
	compare  func(*recordCheck, *Record, Object)
	optional func(Object) bool // may be nil
}

// recordID identifies a record. Only a balise's has a line.
type recordID struct {
	line uint16
	id   uint32
}

func (id recordID) text() text.Text {
	if id.line == 0 {
		return showNumber(id.id)
	}
	return text.Format("%d of line %d", "%d（%d 号线）", id.id, id.line)
}

func (t *tableCheck[Record, Object]) verify(v *checker) {
	byID := make(map[recordID][]int, len(t.records))
	for i := range t.records {
		id := t.idOf(&t.records[i])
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
		t.surplus(v, i, len(byID[t.idOf(&t.records[i])]) > 1)
	}
}

func (t *tableCheck[Record, Object]) record(v *checker, i int, object Object) *recordCheck {
	_, row, name := t.identify(object)
	return &recordCheck{checker: v, table: t.table, index: i, row: row, name: name}
}

// mismatches counts the findings that a pairing would give, without keeping them.
func (t *tableCheck[Record, Object]) mismatches(v *checker, i int, object Object) int {
	before, confirmed := len(v.findings), v.confirmed
	t.compare(t.record(v, i, object), &t.records[i], object)
	n := len(v.findings) - before
	v.findings, v.confirmed = v.findings[:before], confirmed
	return n
}

// closest picks, of records that share an id, the one that is the object's.
func (t *tableCheck[Record, Object]) closest(v *checker, candidates []int, object Object) int {
	if len(candidates) > 1 && t.mismatches(v, candidates[1], object) < t.mismatches(v, candidates[0], object) {
		return candidates[1]
	}
	return candidates[0]
}

func (t *tableCheck[Record, Object]) idField() string {
	return either(t.table == emap.StackTable, "kind", "id")
}

func (t *tableCheck[Record, Object]) wrongID(v *checker, i int, object Object) {
	want, row, _ := t.identify(object)
	found, field := t.idOf(&t.records[i]), t.idField()
	if found.id == want.id {
		field = "line"
	}
	t.record(v, i, object).differs(field, row.At(field), found.text(), want.text())
}

func (t *tableCheck[Record, Object]) missing(v *checker, object Object) {
	id, row, _ := t.identify(object)
	f := v.add(rule.EmapRecord, t.table, -1, "", v.m.Offset(t.table, 0),
		text.Format("%s (id %s) has no record in the map.", "地图中缺少%s（编号 %s）的记录。", t.record(v, -1, object).subject(), id.text()))
	f.Object, f.Related = row.Object(), []finding.Place{row.At("")}
	f.Dangerous = t.table == emap.SignalTable || t.table == emap.BufferStopTable
}

func (t *tableCheck[Record, Object]) surplus(v *checker, i int, repeated bool) {
	id := t.idOf(&t.records[i]).text()
	message := text.Format("The %s table has a record with id %s, which the line does not have.", "%s表中有编号为 %s 的记录，而线路数据中没有该对象。", t.table.Text(), id)
	if repeated {
		message = repeatedID(t.table, id)
	}
	v.addAt(rule.EmapRecord, t.table, i, t.idField(), message)
}

func repeatedID(table emap.Table, id text.Text) text.Text {
	return text.Format("The %s table has more than one record with id %s.", "%s表中编号为 %s 的记录不止一条。", table.Text(), id)
}

var noValue = text.New("none", "无")

func showNumber[T ~uint8 | ~uint16 | ~uint32](n T) text.Text {
	return text.Same(strconv.FormatUint(uint64(n), 10))
}

func showID(id uint32) text.Text { return either(id == 0, noValue, showNumber(id)) }

func showCm(d schema.Cm) text.Text   { return text.Same(d.String()) }
func showKmh(v schema.Kmh) text.Text { return text.Same(fmt.Sprintf("%d km/h", v)) }
func showString(s string) text.Text {
	return either(s == "", noValue, text.Same(strconv.Quote(s)))
}
func showWord(word uint32) text.Text { return text.Same(fmt.Sprintf("0x%08X", word)) }
func showFlag(set bool) text.Text {
	return either(set, text.New("yes", "是"), text.New("no", "否"))
}
func showSeconds(s schema.Seconds) text.Text { return text.Same(fmt.Sprintf("%d s", s)) }

// showCode writes a code or a set of property bits, with its names.
func showCode[T interface {
	~uint8 | ~uint32
	String() string
}](code T) text.Text {
	return text.Format("0x%X (%s)", "0x%X（%s）", uint32(code), mapfield.Codes(code.String()))
}

func showList[T any](list []T, show func(T) text.Text) text.Text {
	shown := make([]text.Text, len(list))
	for i, item := range list {
		shown[i] = show(item)
	}
	return either(len(list) == 0, noValue, text.Join(shown))
}

func (v *checker) showSection(id uint32) text.Text {
	if s := v.layout.byID[id]; s != nil {
		return text.Same(fmt.Sprintf("%s (%d)", s.Name, id))
	}
	return showID(id)
}

func (v *checker) showPlace(section uint32, offset schema.Cm) text.Text {
	return text.Format("%s at %s", "%s 的 %s 处", v.showSection(section), offset)
}
