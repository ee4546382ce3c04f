package workbook

import (
	"maps"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// The headings of a sheet of keys and values, and the row that gives the format's version; all squeezed.
var (
	keyHeadings   = []string{"key", "键", "键名", "项", "项目", "参数", "参数名", "参数名称", "名称", "字段", "配置项", "item", "parameter", "name"}
	valueHeadings = []string{"value", "值", "取值", "数值", "参数值", "内容", "设定值"}
	unitHeadings  = []string{"unit", "单位"}
	formatKeys    = []string{"format", "格式版本", "格式", "formatversion"}

	informativeHeading = pattern(`^(#|no\.?$|序号|默认|缺省|示例|参考|最[大小]|default|example|min|max)`)
)

func isOneOf(cell xlsx.Cell, words []string) bool {
	name, _ := splitRemarks(cell.Text)
	return cell.Kind == xlsx.Text && slices.Contains(words, name)
}

// keyColumn returns the column that holds most of a table's keys, and how many.
func (s *source) keyColumn(table *form.Table) (column, keys int) {
	counts := map[int]int{}
	for _, row := range s.grid.Rows[:min(len(s.grid.Rows), topRows)] {
		for _, cell := range leading(&row) {
			if f := vocabularies()[table].match(cell.Text); f != nil && f.column.Key != "note" && tableNamed(cell.Text) == nil || isOneOf(cell, formatKeys) {
				counts[cell.Column]++
			}
		}
	}
	for _, c := range slices.Sorted(maps.Keys(counts)) {
		if counts[c] > keys {
			column, keys = c, counts[c]
		}
	}
	return column, keys
}

func (s *source) countPairs(table *form.Table) int {
	_, keys := s.keyColumn(table)
	return keys
}

// runsAcross reports whether a sheet of keys and values has its keys in a row, like any other table.
func (s *source) runsAcross(table *form.Table) bool {
	h := findHeading(s.grid, vocabularies()[table])
	if h == nil {
		return false
	}
	keys := h.words.countKeys(&h.rows[0])
	return 2*keys > len(h.rows[0].Cells) && keys > s.countPairs(table)
}

// pairReader reads a sheet of key and value rows.
type pairReader struct {
	*source
	words *vocabulary
	row   *form.Row

	keys, values, units int          // columns; values is 0 with no heading, and units with no such column
	informative         map[int]bool // columns whose heading says that their numbers are no values
	held                map[int]bool // the table's columns whose keys the sheet has
	given               map[int]xlsx.Cell
	fields              []*field
	remarks             []xlsx.Cell
	hidden              hiddenRows
}

func (s *source) readPairs() {
	p := &pairReader{source: s, words: vocabularies()[s.sheet.Table], row: s.sheet.AddRow(0), informative: map[int]bool{}, given: map[int]xlsx.Cell{}}
	p.keys, _ = s.keyColumn(s.sheet.Table)
	heading := slices.IndexFunc(s.grid.Rows, func(row xlsx.Row) bool { return columnOf(&row, keyHeadings) > 0 && columnOf(&row, valueHeadings) > 0 })
	p.noteKeys(s.grid.Rows[max(heading, 0):])
	for i := range s.grid.Rows {
		switch row := &s.grid.Rows[i]; {
		case s.givesUp(row):
			p.row.Doubtful = true
			return
		case i < heading && p.isTitle(row):
			p.remarks = append(p.remarks, row.Cells...)
		case !p.readHeading(row):
			p.readRow(row)
		}
	}
	p.hidden.report(s)
	for _, f := range p.fields {
		s.checkStatedUnit(f, p.given[f.index], p.remarks)
	}
}

// columnOf returns the first column in which a row has one of the words, or 0.
func columnOf(row *xlsx.Row, words []string) int {
	if i := slices.IndexFunc(row.Cells, func(c xlsx.Cell) bool { return isOneOf(c, words) }); i >= 0 {
		return row.Cells[i].Column
	}
	return 0
}

func (p *pairReader) noteKeys(rows []xlsx.Row) {
	p.held = map[int]bool{}
	for _, row := range rows[:min(len(rows), topRows)] {
		if f := p.words.match(row.At(p.keys).Text); f != nil {
			p.held[f.index] = true
		}
	}
}

// holds reports whether the sheet has a row with a column's key.
func (p *pairReader) holds(column int) bool { return p.held[column] }

// isTitle judges a row above the heading. A title block may repeat the line's name and number, but gives no other key.
func (p *pairReader) isTitle(row *xlsx.Row) bool {
	key, _, _ := p.pair(row)
	if f := p.words.match(key.Text); f != nil {
		return p.holds(f.index) && (f.column.Key == "name" || f.column.Key == "id")
	}
	_, like := p.words.meant(key.Text, senseOf(key.Text), p.holds)
	return len(p.given) == 0 && like != misspelt && !isOneOf(key, formatKeys) && vocabularies()[form.Profile].match(key.Text) == nil
}

func (p *pairReader) readHeading(row *xlsx.Row) bool {
	keys, values := columnOf(row, keyHeadings), columnOf(row, valueHeadings)
	// Below a heading, "name | value" is a line that is called value.
	if keys == 0 || values == 0 || p.values > 0 && p.words.match(row.At(keys).Text) != nil {
		return false
	}
	if !isOneOf(row.At(p.keys), keyHeadings) {
		p.keys = keys
	}
	p.values, p.units = values, columnOf(row, unitHeadings)
	p.remarks = append(p.remarks, row.Cells...) // 值（cm）
	for _, cell := range row.Cells {
		p.informative[cell.Column] = matches(informativeHeading, cell.Text)
		if cell.Column != values && isOneOf(cell, valueHeadings[:5]) {
			p.report(rule.DuplicateKey, cell, text.New("The sheet has two columns of values. Keep one.", "该表有两列值，请只保留一列。"))
		}
	}
	return true
}

// pair returns a row's key and value, and the cells that are neither.
func (p *pairReader) pair(row *xlsx.Row) (key, value xlsx.Cell, rest []xlsx.Cell) {
	if key = row.At(p.keys); key.Kind == xlsx.Blank || key.Row != row.Number {
		key = row.Cells[0]
	}
	right, _ := row.Extent(key.Column)
	value = row.At(right + 1)
	if p.values > 0 && (p.values < key.Column || p.values > right) {
		value = row.At(p.values)
	} else if f, next := p.words.match(key.Text), p.words.match(value.Text); f != nil && next != nil && f.column == next.column && len(row.Cells) > 2 {
		value = row.At(right + 2) // the key is given in both languages
	}
	for _, cell := range row.Cells {
		if cell.Column != key.Column && cell.Column != value.Column {
			rest = append(rest, cell)
		}
	}
	return key, value, rest
}

func (p *pairReader) readRow(row *xlsx.Row) {
	key, value, rest := p.pair(row)
	f := p.words.match(key.Text)
	switch {
	case setAside(key.Text) && key.Kind == xlsx.Text:
	case isOneOf(key, formatKeys):
		p.checkFormat(value)
	case f == nil || f.column.Key == "note" && p.row.Values[f.index].Given():
		p.judgeUnknown(row, key, value)
	default:
		p.readPair(f, row, key, value, rest)
	}
}

func (p *pairReader) readPair(f *field, row *xlsx.Row, key, value xlsx.Cell, rest []xlsx.Cell) {
	if first, repeated := p.given[f.index]; repeated {
		p.row.Values[f.index], p.row.Broken = form.Value{Bad: true}, true
		p.report(rule.DuplicateKey, key, text.Format("%s is given twice. Delete one.",
			"%s重复出现，请删去其一。", f.column.Label())).Related = []finding.Place{p.at(first)}
		return
	}
	p.given[f.index] = key
	p.row.SetCell(f.index, value.Ref())
	for _, cell := range rest {
		p.checkBeside(f, cell, value)
	}
	if value.Kind == xlsx.Blank {
		return
	}
	p.checkKey(f, key)
	f.fill(p.row, value)
	p.noteStale(f, value)
	p.fields = append(p.fields, f)
	p.warnOfNone(f, value)
	p.hidden.add(p.source, row, value, finding.Object{Table: p.sheet.Table.Key})
	if len(p.fields) == 1 {
		p.warnOfHiddenColumn(value, text.Same(xlsx.Letters(value.Column)))
	}
}

// checkBeside looks at another cell of a key's row, which is usually help.
func (p *pairReader) checkBeside(f *field, cell, value xlsx.Cell) {
	other := p.words.match(cell.Text)
	switch {
	case cell.Column == p.units || findUnit(cell.Text) != nil:
		if f.own != nil {
			p.words.heed(f, cell.Text)
		}
	case cell.Column > value.Column && other != nil && other.column != f.column && other.column.Key != "note" && p.values == 0:
		p.row.Doubtful = true
		p.report(rule.SheetLayout, cell, text.Format("%s would not be read here. Give each key a row of its own.",
			"此处的%s不会被读取。请每项单独占一行。", other.column.Label()))
	case value.Kind == xlsx.Blank && !p.informative[cell.Column] && f.column.Kind != form.Text && f.fits(cell):
		p.row.Values[f.index].Bad, p.row.Broken = true, true
		p.report(rule.SheetLayout, cell, text.Format("%q would not be read. Put the value of %s in %s.",
			"%q 不会被读取。请把%s的值写在 %s 中。", cell.Text, f.column.Label(), value.Ref()))
	}
}

func (p *pairReader) checkFormat(value xlsx.Cell) {
	version, isNumber := form.ParseNumber(form.Fold(trim(value.Text)))
	switch refused := unreadable(value); {
	case refused != nil:
		p.report(refused.rule, value, text.Format("format: %s", "格式版本：%s", refused.message))
	case isNone(trim(value.Text)) || isNumber && version.IsInteger() && version.IntPart() == form.FormatVersion:
	case isNumber && version.Ceil().IntPart() > form.FormatVersion:
		p.report(rule.BadValue, value, text.Format("The workbook is in format %s, and this cbtcdata reads up to format %d. Use a newer cbtcdata.",
			"该工作簿的格式版本为 %s，本程序最高支持 %d，请使用新版 cbtcdata。", value.Text, form.FormatVersion))
	default:
		p.report(rule.BadValue, value, text.Format("The format must be the number %d.", "格式版本应为数字 %d。", form.FormatVersion))
	}
}

// judgeUnknown reports a row whose key is none of the table's. Every key of the profile has a
// default that would silently take its place, so there any unknown key with a value is an error.
func (p *pairReader) judgeUnknown(row *xlsx.Row, key, value xlsx.Cell) {
	if len(row.Cells) == 1 || isLabel(key.Text) {
		p.remarks = append(p.remarks, row.Cells...)
	}
	table, label, valued := p.sheet.Table, trim(key.Text), !isNone(trim(value.Text))
	meant, like := p.words.meant(label, senseOf(label), p.holds)
	sibling := form.Line
	if table == form.Line {
		sibling = form.Profile
	}
	isTitle := len(p.given) == 0 && p.values == 0 && p.keys > 0
	var message text.Text
	switch {
	case isSignOff(key.Text) || isLabelled(row.Cells, func(xlsx.Cell) bool { return false }) || len(row.Cells) == 1 && key.Merged:
		return
	case valued && vocabularies()[sibling].match(label) != nil && (table == form.Line || !isTitle):
		message = text.Format("%s belongs on the sheet %s. Move it there.", "“%s”应填在“%s”工作表中，请移过去。", label, sibling.Label())
	case meant >= 0 && (valued || like == misspelt || holdsValue(label)):
		message = p.words.headingAdvice(label, senseOf(label), table.Columns[meant], like)
	case p.values > 0 && key.Column == p.values || len(p.given) > 0 && !valued && key.Kind == xlsx.Number:
		message = text.Format("The value %q has no key beside it.", "值 %q 旁边没有项名。", label)
	case valued && (table == form.Profile && !isTitle || p.losesVersion(value)):
		message = text.Format("%s has no key %q.", "%s中没有 %q 这一项。", table.Label(), label).Then(setColumnAside)
	case valued:
		p.report(rule.NotRead, key, text.Format("%s is no key of the table, and is not read.", "“%s”不是该表的项，未读取。", label))
		return
	default:
		return
	}
	p.row.Doubtful = true
	p.report(rule.UnknownKey, key, message)
}

var keyAndValue = pattern(`^[^:=]+[:=].+`)

// holdsValue reports whether one cell has both a key and its value, as in m_mcount=255.
func holdsValue(label string) bool { return matches(keyAndValue, label) }

// losesVersion reports whether a value looks like the map_version that the sheet lacks, without which no map is built.
func (p *pairReader) losesVersion(value xlsx.Cell) bool {
	i := p.sheet.Table.Index("map_version")
	return i >= 0 && !p.holds(i) && p.words.field(i).fits(value)
}
