package mapping

import (
	"slices"
	"strconv"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/workbook"
)

// key reads one entry of [sheet.keys]. A plain value is the column's heading.
func (r *reader) key(t *record.Table, n *node, none []string) *Key {
	var keys []string
	for _, c := range t.Columns {
		keys = append(keys, c.Key)
	}
	if !r.oneOf(n, n.key, text.Format("key of %s", "%s表的列", t.Label), keys) {
		return nil
	}
	k := &Key{At: r.at(n), Column: t.Column(n.key)}
	// 65535 cm is a distance like any other.
	if k.Column.Kind != form.Distance && k.Column.Kind != form.Chainage {
		k.None = none
	}
	if n.shape != table {
		n = &node{key: n.key, line: n.line, children: []*node{{key: "column", line: n.line, shape: n.shape, text: n.text, children: n.children}}}
	}
	r.allow(n, "column", "count", "value", "from", "look_up", "by", "take", "only",
		"none", "fill_down", "split", "part", "prefix", "unit", "codes", "bits", "otherwise", "optional", "needed", "inferred")
	r.origin(k, n)
	r.lookUp(k, n)
	// An index of 0 may be none, while a gradient of 0 that is looked up is a value.
	if own := r.words(n.child("none")); k.LookUp != nil {
		k.LookUp.None = slices.Concat(none, own)
	} else {
		k.None = slices.Concat(k.None, own)
	}
	k.FillDown, k.Prefix = r.flag(n.child("fill_down")), r.word(n.child("prefix"))
	k.Optional, k.Needed, k.Inferred = r.flag(n.child("optional")), r.flag(n.child("needed")), r.flag(n.child("inferred"))
	r.needs(n, "split", "part")
	r.needs(n, "part", "split")
	if part := n.child("part"); part != nil {
		k.Split, k.Part = r.word(n.child("split")), r.count(part, r.word(part))
	}
	if unit := n.child("unit"); unit != nil {
		var err error
		if k.Unit, err = workbook.ParseUnit(r.word(unit), k.Column); err != nil {
			r.fail(unit, text.Of(err))
		}
	}
	if r.codeTable(k, n); k.Codes == nil && k.Origin == Constant && k.Prefix == "" && n.child("unit") == nil {
		r.fits(n, k.Column, k.Value...)
	}
	return k
}

// needs reports a setting that means nothing without one of some others.
func (r *reader) needs(n *node, setting string, others ...string) {
	if given := n.child(setting); given != nil && !slices.ContainsFunc(others, func(other string) bool { return n.child(other) != nil }) {
		r.fail(given, text.Format("%s goes with %s, which is missing.", "%s 须与 %s 同时使用。", setting, others[0]))
	}
}

// excludes reports two settings that cannot both hold.
func (r *reader) excludes(n *node, setting string, others ...string) {
	for _, other := range others {
		if n.child(setting) != nil && n.child(other) != nil {
			r.fail(n.child(other), text.Format("%s and %s cannot go together. Keep one.", "%s 和 %s 不能同时使用，请只保留一个。", setting, other))
		}
	}
}

func (r *reader) fits(n *node, column *form.Column, entries ...string) {
	if _, err := column.Parse(entries...); err != nil {
		r.fail(n, text.Format("%s: %s", "%s：%s", column.Key, err))
	} else if len(entries) > 1 && !column.List {
		r.fail(n, text.Format("%s takes one value.", "%s 只能填一个值。", column.Key))
	}
}

func (r *reader) origin(k *Key, n *node) {
	r.excludes(n, "value", "column", "from", "look_up", "fill_down")
	r.excludes(n, "from", "column", "look_up", "fill_down")
	k.Headings, k.Count = r.words(n.child("column")), r.words(n.child("count"))
	if n.child("column") != nil && (len(k.Headings) == 0 || slices.Contains(k.Headings, "")) {
		r.fail(n, text.Format("%s needs a column's heading.", "%s 须填写列的表头。", n.key))
	}
	switch from := n.child("from"); {
	case n.child("value") != nil:
		k.Origin, k.Value = Constant, r.words(n.child("value"))
	case from != nil && r.oneOf(from, r.word(from), text.New("origin", "来源"), []string{"sheet", "file"}):
		k.Origin = map[string]Origin{"sheet": InSheetName, "file": InFileName}[from.text]
	}
	switch {
	case IsSlots(k.Headings) && !k.Column.List:
		r.fail(n, text.Format("%s holds one value, so it cannot be read from numbered slots.", "%s 只有一个值，不能从带 # 的多个列读取。", n.key))
	case k.Count != nil && !IsSlots(k.Headings) && !IsSlots(r.words(n.child("by"))):
		r.fail(n.child("count"), text.New("count goes with numbered slots. Write # for the number in their heading.", "count 用于带序号的多个列，请把表头中的序号写成 #。"))
	}
}

func (r *reader) lookUp(k *Key, n *node) {
	for _, setting := range []string{"by", "take", "only"} {
		r.needs(n, setting, "look_up")
	}
	named := n.child("look_up")
	if named == nil {
		return
	}
	k.LookUp = &LookUp{Sheets: r.words(named), By: r.words(n.child("by")), Take: r.words(n.child("take")), Only: r.filters(n.child("only"))}
	if k.LookUp.Take != nil {
		return
	}
	r.excludes(n, "look_up", "codes", "bits", "unit", "prefix", "split")
	if k.Column.Refers == "" {
		r.fail(named, text.Format("%s is not the name of another row, so take must say which column to read there.",
			"%s 不是其他行的名称，须用 take 指明读取所查工作表的哪一列。", n.key))
	}
}

// codeTable reads codes or bits, which name a table under [codes] or give one in place.
func (r *reader) codeTable(k *Key, n *node) {
	r.excludes(n, "codes", "bits", "unit", "prefix")
	r.excludes(n, "bits", "unit", "prefix", "otherwise")
	r.needs(n, "otherwise", "codes")
	codes, bits := n.child("codes"), n.child("bits")
	if bits != nil {
		codes = bits
	} else if codes == nil {
		return
	}
	if codes.shape == scalar {
		var names []string
		for _, named := range r.codes.children {
			names = append(names, named.key)
		}
		if !r.oneOf(codes, codes.text, text.New("table under [codes]", "代码表"), names) {
			return
		}
		codes = r.codes.child(codes.text)
	}
	k.Codes = &Codes{Bits: bits != nil}
	for _, code := range r.entries(codes) {
		r.fits(code, k.Column, r.word(code))
		if _, err := strconv.ParseUint(code.key, 0, 63); err != nil && k.Codes.Bits {
			r.fail(code, text.Format("%q is not a mask of bits, such as 0x04.", "%q 不是位掩码，应形如 0x04。", code.key))
		}
		k.Codes.List = append(k.Codes.List, Code{Pattern: code.key, Value: code.text})
	}
	if otherwise := n.child("otherwise"); otherwise != nil {
		k.Codes.Otherwise = new(r.word(otherwise))
		r.fits(otherwise, k.Column, otherwise.text)
	}
}
