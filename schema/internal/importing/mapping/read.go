package mapping

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

const (
	maxBytes       = 256 << 10
	maxHeadingRows = 4
)

// Read reads a mapping. With any mistake in it there is none, and the findings give the lines.
func Read(name string, data []byte) (*Mapping, finding.List, error) {
	if len(data) > maxBytes {
		return nil, nil, text.Errorf("%s is past the limit of %d KB for a mapping.", "%s 超过映射文件 %d KB 的大小上限。", name, maxBytes>>10)
	}
	content, err := charset.DecodeBytes(data)
	if err != nil {
		return nil, nil, text.Errorf("%s: %s.", "%s：%s。", name, err)
	}
	r := &reader{file: name}
	root, line, fault := parse(content)
	if root == nil {
		r.fail(&node{line: line}, fault)
		return nil, r.findings, nil
	}
	if m := r.mapping(root); len(r.findings) == 0 {
		return m, nil, nil
	}
	return nil, r.findings, nil
}

type reader struct {
	file     string
	findings finding.List
	codes    *node
}

// at is no place for a mapping with no name, which is built in.
func (r *reader) at(n *node) finding.Place {
	if r.file == "" {
		return finding.Place{}
	}
	return finding.Place{File: r.file, Line: n.line}
}

func (r *reader) fail(n *node, message text.Text) {
	if !slices.ContainsFunc(r.findings, func(f finding.Finding) bool { return f.Where.Line == n.line }) {
		r.findings.Add(rule.Mapping, r.at(n), finding.Object{}, message)
	}
}

// oneOf reports a word that is not among the known ones.
func (r *reader) oneOf(n *node, word string, what text.Text, known []string) bool {
	if slices.Contains(known, word) {
		return true
	}
	advice := text.DidYouMean(text.Nearest(word, known))
	if advice.IsZero() && len(known) > 0 {
		advice = text.Format("There are: %s.", "可用的有：%s。", text.Names(known))
	}
	r.fail(n, text.Format("There is no %s named %q.", "没有名为 %[2]q 的%[1]s。", what, word).Then(advice))
	return false
}

// entries returns the values of a table, which may be absent.
func (r *reader) entries(n *node) []*node {
	if n != nil && n.shape != table {
		r.fail(n, text.Format("%s takes settings of its own: { … = … }, or a section in square brackets.", "%s 应包含若干设置项，请写成 { … = … } 或方括号开头的一节。", n.key))
	}
	if n == nil || n.shape != table {
		return nil
	}
	return n.children
}

// allow reports the settings of a table that are not among these.
func (r *reader) allow(n *node, settings ...string) {
	for _, child := range r.entries(n) {
		r.oneOf(child, child.key, text.New("setting here", "设置项"), settings)
	}
}

func (r *reader) word(n *node) string {
	if n == nil {
		return ""
	}
	if n.shape != scalar {
		r.fail(n, text.Format("%s takes one value.", "%s 只能填一个值。", n.key))
	}
	return n.text
}

// words takes one value, or a list.
func (r *reader) words(n *node) []string {
	if n == nil {
		return nil
	} else if n.shape != list {
		return []string{r.word(n)}
	}
	words := []string{}
	for _, entry := range n.children {
		words = append(words, r.word(entry))
	}
	return words
}

func (r *reader) flag(n *node) bool {
	word := r.word(n)
	if n != nil && word != "true" && word != "false" {
		r.fail(n, text.Format("%s takes true or false.", "%s 只能填 true 或 false。", n.key))
	}
	return word == "true"
}

func (r *reader) count(n *node, word string) int {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > form.MaxRows {
		r.fail(n, text.Format("%s takes a whole number from 1.", "%s 应为从 1 起的整数。", n.key))
	}
	return number
}

var layoutSettings = []string{"heading_rows", "row_count", "column_count", "none"}

func (r *reader) mapping(root *node) *Mapping {
	r.allow(root, append([]string{"same_words", "derive", "line", "profile", "codes", "sheet"}, layoutSettings...)...)
	m := &Mapping{Layout: r.layout(root, Layout{FirstHeadingRow: 1, LastHeadingRow: 1})}
	r.codes = &node{children: r.entries(root.child("codes"))}
	if groups := root.child("same_words"); groups != nil {
		if groups.shape != list || slices.ContainsFunc(groups.children, func(g *node) bool { return len(g.children) < 2 }) {
			r.fail(groups, text.New(`same_words takes lists of words, such as [["数目", "数量"]].`, `same_words 应为若干组同义词，如 [["数目", "数量"]]。`))
		}
		for _, group := range groups.children {
			m.SameWords = append(m.SameWords, r.words(group))
		}
	}
	for _, word := range r.words(root.child("derive")) {
		r.oneOf(root.child("derive"), word, text.New("derivation", "推导项"), []string{string(UniqueNames), string(BaliseSignals), string(BufferStopDirections)})
		m.Derive = append(m.Derive, Derivation(word))
	}
	for _, key := range []string{form.Line.Key, form.Profile.Key} {
		if n := root.child(key); n != nil {
			m.Constants = append(m.Constants, r.constants(n))
		}
	}
	sheets := root.child("sheet")
	if sheets == nil || sheets.shape != list {
		r.fail(cmp.Or(sheets, root), text.New("A mapping needs a [[sheet]], in double brackets, for each sheet to read.", "每张要读取的工作表都须有一节 [[sheet]]（双层方括号）。"))
		return m
	}
	for _, n := range sheets.children {
		m.Sheets = append(m.Sheets, r.sheet(n, m.Layout, r.words(root.child("none"))))
	}
	return m
}

func (r *reader) layout(n *node, layout Layout) Layout {
	if rows := n.child("heading_rows"); rows != nil {
		var numbers []int
		for _, word := range r.words(rows) {
			numbers = append(numbers, r.count(rows, word))
		}
		if len(numbers) == 0 || slices.Max(numbers)-slices.Min(numbers) >= maxHeadingRows {
			r.fail(rows, text.Format("heading_rows takes one row, or up to %d that follow one another.", "heading_rows 应为一行，或连续的至多 %d 行。", maxHeadingRows))
		} else {
			layout.FirstHeadingRow, layout.LastHeadingRow = slices.Min(numbers), slices.Max(numbers)
		}
	}
	layout.RowCount, layout.ColumnCount = r.cell(n.child("row_count"), layout.RowCount), r.cell(n.child("column_count"), layout.ColumnCount)
	return layout
}

func (r *reader) cell(n *node, inherited Cell) Cell {
	if n == nil {
		return inherited
	} else if r.word(n) == "" {
		return Cell{}
	}
	column, row, err := excelize.CellNameToCoordinates(n.text)
	if err != nil {
		r.fail(n, text.Format(`%s takes the cell that holds the number, such as "C2".`, `%s 应为存放该数目的单元格，如 "C2"。`, n.key))
	}
	return Cell{Column: column, Row: row}
}

// constants reads [line] or [profile], where a plain value is a constant and not a heading.
func (r *reader) constants(n *node) *Sheet {
	s := &Sheet{At: r.at(n), Table: record.TableByKey(n.key)}
	for _, entry := range r.entries(n) {
		if entry.shape != table {
			entry = &node{key: entry.key, line: entry.line, children: []*node{{key: "value", line: entry.line, shape: entry.shape, text: entry.text, children: entry.children}}}
		}
		r.allow(entry, "value", "unit", "inferred")
		if entry.child("value") == nil {
			r.fail(entry, text.Format("%s needs a value.", "%s 缺少 value。", entry.key))
		}
		s.Keys = append(s.Keys, r.key(s.Table, entry, nil))
	}
	return s
}

func (r *reader) sheet(n *node, layout Layout, none []string) *Sheet {
	r.allow(n, append([]string{"name", "file", "table", "optional", "only", "keys"}, layoutSettings...)...)
	s := &Sheet{
		At: r.at(n), Names: r.words(n.child("name")), Files: r.words(n.child("file")), Optional: r.flag(n.child("optional")),
		Layout: r.layout(n, layout), Only: r.filters(n.child("only")),
	}
	if len(s.Names) == 0 && len(s.Files) == 0 {
		r.fail(n, text.New("This [[sheet]] needs a name or a file.", "该 [[sheet]] 须填写 name 或 file。"))
	} else if len(s.Names) == 0 {
		s.Names = []string{"*"}
	}
	if own := n.child("none"); own != nil {
		none = r.words(own)
	}
	named, keys := n.child("table"), r.entries(n.child("keys"))
	if (named == nil) != (len(keys) == 0) {
		r.fail(n, text.New("This [[sheet]] needs both a table and [sheet.keys], or neither if it is only looked up in.",
			"该 [[sheet]] 须同时有 table 和 [sheet.keys]；仅供查找的工作表则两者都不写。"))
	}
	var tables []string
	for _, t := range record.Tables() {
		tables = append(tables, t.Key)
	}
	if named == nil || !r.oneOf(named, r.word(named), text.New("table", "表"), tables) {
		return s
	}
	s.Table = record.TableByKey(named.text)
	for _, entry := range keys {
		s.Keys = append(s.Keys, r.key(s.Table, entry, none))
	}
	return s
}

func (r *reader) filters(n *node) []Filter {
	var filters []Filter
	for _, entry := range r.entries(n) {
		filters = append(filters, Filter{Heading: entry.key, Values: r.words(entry)})
	}
	return filters
}

// IsSlots reports whether a heading stands for numbered columns.
func IsSlots(headings []string) bool {
	return slices.ContainsFunc(headings, func(heading string) bool { return strings.Contains(heading, "#") })
}
