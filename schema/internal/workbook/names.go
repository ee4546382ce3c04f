package workbook

import (
	"slices"
	"strings"
	"sync"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// vocabulary is every heading that one table's columns go by.
type vocabulary struct {
	table     *form.Table
	names     [][]string     // of each column, as declared
	columns   map[string]int // by squeezed heading
	customary map[string]int // likewise, those that give way to the others
}

var vocabularies = sync.OnceValue(func() map[*form.Table]*vocabulary {
	all := make(map[*form.Table]*vocabulary, len(form.Tables))
	for _, table := range form.Tables {
		all[table] = newVocabulary(table)
	}
	return all
})

// nouns are what a heading may put in front of a column's name, as in 信号机名称 and "signal name".
func nouns(t *form.Table) []string {
	singular := strings.TrimSuffix(strings.Replace(t.Key, "switches", "switch", 1), "s")
	return append([]string{singular, t.Zh}, t.Aliases...)
}

func newVocabulary(t *form.Table) *vocabulary {
	v := &vocabulary{table: t, names: make([][]string, len(t.Columns)), columns: map[string]int{}, customary: map[string]int{}}
	add := func(column int, heading string) {
		if _, taken := v.columns[squeeze(heading)]; !taken {
			v.columns[squeeze(heading)] = column
		}
	}
	for i, c := range t.Columns {
		_, stem := unitOf(c)
		v.names[i] = append([]string{stem, c.Zh}, c.Aliases...)
		for _, name := range v.names[i] {
			add(i, name)
		}
	}
	for i, c := range t.Columns {
		stem := v.names[i][0]
		for _, both := range []string{c.Zh + stem, c.Zh + "/" + stem, c.Key + c.Zh, c.Key + "/" + c.Zh} {
			add(i, both)
		}
		for _, name := range v.names[i] {
			for _, noun := range nouns(t) {
				add(i, noun+name)
			}
			if c.Kind == form.Name {
				add(i, name+"名称")
			}
		}
		for _, name := range customaryHeadings(t, c) {
			for _, noun := range append(nouns(t), "") {
				v.customary[squeeze(noun+name)] = i
			}
			if c.Kind == form.Chainage {
				v.names[i] = append(v.names[i], name)
			}
		}
	}
	return v
}

// field is what a heading says: the column, and how its values are to be taken.
type field struct {
	index  int // in the table's columns
	column *form.Column
	own    *unit // that the column keeps its values in
	unit   *unit // that the heading gives; nil when it gives none
	hex    bool  // the heading says that numbers are in hex
	fault  text.Text

	givesWay bool // to another heading for the same column
}

func (f *field) sameAs(other *field) bool {
	unitIn := func(f *field) *unit {
		if f.unit == nil {
			return f.own
		}
		return f.unit
	}
	return f.column == other.column && unitIn(f) == unitIn(other) && f.hex == other.hex && f.fault == other.fault
}

var bracketed = pattern(`[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]`)

// splitRemarks takes 长度（m） apart into a squeezed name and what stood in brackets, or as a unit after a space.
func splitRemarks(heading string) (name string, remarks []string) {
	if words := strings.Fields(heading); len(words) > 1 && findUnit(words[len(words)-1]) != nil && !strings.ContainsAny(words[len(words)-1], ")）]】") {
		heading, remarks = strings.Join(words[:len(words)-1], " "), []string{words[len(words)-1]}
	}
	name = squeeze(heading)
	if !strings.ContainsAny(name, "([【〔") {
		return name, remarks
	}
	for _, match := range bracketed().FindAllStringSubmatch(name, -1) {
		remarks = append(remarks, match[1])
	}
	return bracketed().ReplaceAllString(name, ""), remarks
}

// match reads a heading. It returns nil for one that names no column.
func (v *vocabulary) match(heading string) *field {
	name, remarks := splitRemarks(heading)
	f := v.matchName(name)
	if f != nil {
		for _, remark := range remarks {
			v.heed(f, remark)
		}
	}
	return f
}

func (v *vocabulary) field(index int) *field {
	f := &field{index: index, column: v.table.Columns[index]}
	f.own, _ = unitOf(f.column)
	return f
}

func (v *vocabulary) named(name string) *field {
	if i, known := v.columns[name]; known {
		return v.field(i)
	}
	i, known := v.customary[name]
	if !known {
		return nil
	}
	f := v.field(i)
	f.givesWay = true
	return f
}

// matchName also knows a unit with no brackets, as in length_cm and 长度/m.
func (v *vocabulary) matchName(name string) *field {
	if f := v.named(name); f != nil {
		if strings.Contains(name, "permille") {
			f.unit = permille
		}
		return f
	}
	for _, u := range units {
		for _, spelling := range u.spellings {
			stem, found := strings.CutSuffix(name, spelling)
			if !found {
				continue
			}
			// The s of "lengths" is no unit.
			if f := v.named(strings.TrimRight(stem, "/,")); f != nil && f.own != nil && (f.own.quantity == u.quantity || spelling != "s") {
				f.takeUnit(u)
				return f
			}
		}
	}
	return nil
}

var harmlessRemarks = []string{"", "必填", "选填", "可选", "required", "optional"}

// heed applies what stands in brackets or in another row of the heading. Beside a
// quantity anything unknown is refused, since it may be a unit.
func (v *vocabulary) heed(f *field, remark string) {
	remark = squeeze(remark)
	if u := findUnit(remark); u != nil {
		f.takeUnit(u)
		return
	}
	if again := v.match(remark); again != nil && again.column == f.column {
		f.fault = f.fault.Then(again.fault)
		if again.unit != nil {
			f.takeUnit(again.unit)
		}
		return
	}
	switch {
	case slices.Contains(harmlessRemarks, remark) || isNone(remark):
	case f.own != nil:
		f.fault = unfitUnit(remark, f.column)
	case f.column.Kind == form.Integer || f.column.Kind == form.Counter:
		f.hex = f.hex || slices.ContainsFunc([]string{"hex", "十六进制", "16进制", "0x"}, func(word string) bool { return strings.Contains(remark, word) })
	}
}

func (f *field) takeUnit(u *unit) {
	switch {
	case f.own == nil || f.own.quantity != u.quantity:
		f.fault = unfitUnit(u.symbol(), f.column)
	case f.unit != nil && f.unit != u:
		f.fault = text.Format("The heading gives two units, %s and %s. Keep one.", "表头给出了 %s 和 %s 两个单位，请只保留一个。", f.unit.symbol(), u.symbol())
	default:
		f.unit = u
	}
}

// meant returns the column that an unknown heading is probably meant for, or -1. A heading
// that is merely related to a column counts only when the sheet lacks that column, and none counts
// that would change what the heading said.
func (v *vocabulary) meant(heading string, said sense, present func(column int) bool) (int, likeness) {
	name, _ := splitRemarks(heading)
	if v.isCommonExtra(name) {
		return -1, unlike
	}
	if u := statedUnit(heading); u != nil {
		for _, spelling := range u.spellings {
			name = strings.TrimRight(strings.TrimSuffix(name, spelling), "/,")
		}
	}
	best, bestRank, bestLikeness := -1, 0, unlike
	for i, c := range v.table.Columns {
		names := append(slices.Clip(v.names[i]), c.Key)
		like := max(closest(heading, names), closest(name, names))
		rank := 2 * int(like)
		if !present(i) {
			rank++
		}
		// Of several absent columns that are equally like it, a required one is the likeliest.
		better := rank > bestRank || rank == bestRank && best >= 0 && c.Need == form.Required && v.table.Columns[best].Need != form.Required
		if c.Key != "note" && rank > 2*int(related) && better && said.allows(c) {
			best, bestRank, bestLikeness = i, rank, like
		}
	}
	return best, bestLikeness
}

var numbering = pattern(`^(附表|附录|表|table|sheet)?\(?\d+[、,)]?`)

// bareSheetName is a sheet's name without a number in front or 表 behind.
func bareSheetName(name string) string {
	name = numbering().ReplaceAllString(squeeze(name), "")
	for _, suffix := range []string{"table", "表", "数据", "信息", "表"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return name
}

func tableNames(t *form.Table) []string {
	return append([]string{t.Key, t.Zh}, t.Aliases...)
}

var tablesByName = sync.OnceValue(func() map[string]*form.Table {
	byName := map[string]*form.Table{}
	for _, t := range form.Tables {
		for _, name := range append(tableNames(t), t.Zh+t.Key, t.Key+t.Zh, t.Zh+"("+t.Key+")", t.Key+"("+t.Zh+")") {
			byName[bareSheetName(name)] = t
		}
	}
	return byName
})

// tableNamed returns the table that a sheet's name stands for, or nil.
func tableNamed(name string) *form.Table { return tablesByName()[bareSheetName(name)] }
