package extract

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/workbook"
)

// placed is a cell with its place, which for a constant is not a cell's.
type placed struct {
	xlsx.Cell
	at finding.Place
}

// read reads one key of one row.
func (e *extractor) read(k *boundKey, r *row) (field record.Field, sound bool) {
	if k.unusable {
		return field, false
	}
	cells, sound := e.cellsOf(k, r)
	if field.At = k.constant; len(k.columns) > 0 {
		field.At = k.grid.At(r.At(k.columns[0].number))
	}
	if k.target != nil {
		var found bool
		cells, field.Targets, found = e.lookUp(k, cells)
		if sound = sound && found; len(cells) == 1 {
			field.At = cells[0].at
		}
	}
	var entries []string
	for _, cell := range cells {
		own, refused := e.entries(k, cell)
		if _, err := k.Column.Parse(own...); refused == nil && err != nil {
			refused = &workbook.Refusal{Rule: rule.BadValue, Message: text.Of(err)}
		}
		if refused != nil {
			e.refuse(k, cell.at, refused)
			sound = false
		}
		entries = append(entries, own...)
	}
	if entries = slices.Compact(entries); sound && !k.Column.List && len(entries)+len(field.Targets) > 1 {
		e.refuse(k, field.At, &workbook.Refusal{Rule: rule.BadValue, Message: text.Format(
			"the source gives several values, %s, where the line has room for one.", "源文件给出了多个值（%s），而此处只能有一个。", text.Names(entries))})
		sound = false
	}
	if !sound {
		return record.Field{At: field.At}, false
	}
	field.Value, _ = k.Column.Parse(entries...) // each entry has been parsed
	if field.Proposed = k.Inferred && k.Codes != nil; k.Inferred && field.Given() {
		e.infer(k, field.At)
	}
	return field, true
}

func (e *extractor) cellsOf(k *boundKey, r *row) (all []placed, sound bool) {
	for _, value := range k.values {
		all = append(all, placed{xlsx.Cell{Text: value, Kind: xlsx.Text}, k.constant})
	}
	cells, sound := e.inUse(k.slots, r, k)
	for _, cell := range cells {
		if above := k.above[r]; above.Column == cell.Column {
			cell = above
		}
		all = append(all, placed{cell, k.grid.At(cell)})
	}
	return all, sound
}

// lookUp follows indexes to the cells that the key takes, or else to the records of the table that it refers to.
func (e *extractor) lookUp(k *boundKey, indexes []placed) (cells []placed, records []*record.Record, sound bool) {
	t, sound := k.target, true
	for _, index := range indexes {
		typed, readable := e.plain(k.grid, index.Cell, k.site)
		if sound = sound && readable; typed == "" || isAmong(k.LookUp.None, typed) {
			continue
		}
		rows := t.rows[code(typed)]
		if k.LookUp.Take == nil {
			rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r.recordOf(k.Column.Refers) == nil })
		}
		if k.LookUp.By == nil && len(rows) != 1 {
			e.reportIndex(k, index, rows)
			sound = false
			continue
		}
		for _, r := range rows {
			if r.used = true; k.LookUp.Take == nil {
				records = append(records, r.recordOf(k.Column.Refers))
			} else {
				cell := r.At(t.take[0].number)
				cells = append(cells, placed{cell, t.grid.At(cell)})
			}
		}
	}
	return cells, records, sound
}

func (r *row) recordOf(table string) *record.Record {
	if i := slices.IndexFunc(r.records, func(made *record.Record) bool { return made.Table.Key == table }); i >= 0 {
		return r.records[i]
	}
	return nil
}

func (e *extractor) reportIndex(k *boundKey, index placed, rows []*row) {
	g := k.target.grid
	if len(rows) > 1 {
		at := func(r *row) finding.Place { return g.At(r.At(k.target.by.number)) }
		e.fault(k.site, rule.ImportReference, at(rows[1]), text.Format("Two rows of %s have the index %s. Give each its own.",
			"“%s”中有两行的索引都是 %s，请改为各不相同。", g.Name, index.Text), at(rows[0]), index.at)
		return
	}
	e.lack(k.site, rule.ImportReference, index.at, text.Format("No row of %s has the index %s. Mend this cell, or add the row.",
		"“%s”中没有索引为 %s 的行。请改正此单元格，或补上该行。", g.Name, index.Text))
}

// entries turns a cell into what the key's column parses.
func (e *extractor) entries(k *boundKey, cell placed) ([]string, *workbook.Refusal) {
	typed, refused := workbook.Plain(cell.Cell)
	switch {
	case k.Column.Key == "note" && k.Codes == nil:
		return k.cells.Entries(cell.Cell)
	case refused != nil:
		return nil, refused
	case typed != "" && isAmong(k.None, typed):
		return nil, nil
	case k.Part > 0:
		parts := append(strings.Split(form.Fold(typed), form.Fold(k.Split)), "")
		typed = strings.TrimSpace(parts[min(k.Part, len(parts))-1])
		cell.Cell = xlsx.Cell{Text: typed, Kind: xlsx.Text}
	}
	switch {
	case k.Codes != nil:
		return e.decode(k, typed, cell.at)
	case typed != "" && k.Prefix != "":
		return []string{k.Prefix + typed}, nil
	case cell.Kind == xlsx.Text && k.Column.Max > 0 && strings.Contains(strings.ToUpper(typed), "E+"):
		return nil, &workbook.Refusal{Rule: rule.CellNumber, Message: text.Format(
			"%q is how Excel shows a long number, and its last digits are lost. Save the file again with the column wide enough to show them.",
			"%q 是 Excel 对较长数字的显示形式，末几位已丢失。请加宽该列使数字完整显示后重新保存。", typed)}
	}
	entries, refused := k.cells.Entries(cell.Cell)
	if step := k.cells.SpeedStep(); len(entries) == 1 && !step.IsZero() {
		entries[0] = e.wholeSpeed(k, entries[0], step, cell.at)
	}
	return entries, refused
}

// wholeSpeed finds the whole km/h that a speed was cut down from: 2777 cm/s is 100. Any other is rounded down.
func (e *extractor) wholeSpeed(k *boundKey, kmh string, step decimal.Decimal, at finding.Place) string {
	speed, isNumber := form.ParseNumber(kmh)
	if !isNumber {
		return kmh
	}
	fine := step.LessThan(decimal.New(5, -1))
	if whole := speed.Round(0); speed.Equal(whole) || fine && whole.Sub(speed).Abs().LessThan(step) {
		return whole.String()
	}
	e.set.Gather(k.topic+".rounded", at, text.Format("The speed in %s is %s km/h, and is rounded down.", "%s 的速度为 %s km/h，已向下取整。", at.InFile(), kmh))
	return speed.Floor().String()
}

func (e *extractor) decode(k *boundKey, typed string, at finding.Place) (entries []string, refused *workbook.Refusal) {
	bits, notNumber := strconv.ParseUint(code(typed), 10, 64)
	for _, c := range k.Codes.List {
		mask, _ := strconv.ParseUint(c.Pattern, 0, 64)
		if !k.Codes.Bits && isCode(c.Pattern, typed) {
			return []string{c.Value}, nil
		} else if k.Codes.Bits && bits&mask != 0 && !slices.Contains(entries, c.Value) {
			entries = append(entries, c.Value)
		}
	}
	switch {
	case k.Codes.Otherwise != nil:
		e.infer(k, at).unlisted[typed] = true
		return []string{*k.Codes.Otherwise}, nil
	case typed == "" || k.Codes.Bits && notNumber == nil:
		return entries, nil
	}
	var known []string
	for _, c := range k.Codes.List {
		known = append(known, c.Pattern)
	}
	return nil, &workbook.Refusal{Rule: rule.BadValue, Message: text.Format("%q is none of the mapping's codes: %s.", "%q 不是映射文件中的代码：%s。", typed, text.Names(known))}
}

// inference is a key whose reading rests on the mapping's guess.
type inference struct {
	key      *boundKey
	at       finding.Place
	unlisted map[string]bool // the codes that were read as otherwise says
}

func (e *extractor) infer(k *boundKey, at finding.Place) *inference {
	if e.inferred[k.Key] == nil {
		e.inferred[k.Key] = &inference{key: k, at: at, unlisted: map[string]bool{}}
		e.inferences = append(e.inferences, e.inferred[k.Key])
	}
	return e.inferred[k.Key]
}

func (e *extractor) assumeInferred() {
	for _, i := range e.inferences {
		k, from := i.key, text.New("The mapping's value", "映射文件中的值")
		if c := k.columns; k.target != nil && len(k.target.take) > 0 {
			from = text.Format("%s in %s", "“%[2]s”的%[1]s", k.target.take[0].label, k.target.grid.Name)
		} else if len(c) > 0 {
			from = text.Format("%s in %s", "“%[2]s”的%[1]s", c[0].label, k.grid.Name)
		}
		e.set.Gather(k.name, i.at, text.Format("%s gives %s, and its reading is inferred: %s.", "%s对应“%s”，其读法系推断：%s。", from, k.Column.Label(), i.reading()))
	}
}

func (i *inference) reading() text.Text {
	k := i.key
	if k.Codes == nil {
		if k.Unit != (workbook.Unit{}) {
			return text.Format("the unit is %s", "单位为 %s", k.Unit.String())
		} else if k.Value != nil {
			return text.Names(k.Value)
		}
		return text.New("as it stands", "按原值读取")
	}
	var readings []text.Text
	means := func(code text.Text, value string) {
		if value != "" {
			readings = append(readings, text.Format("%s is %s", "%s→%s", code, k.Column.Show(value)))
		}
	}
	patterns := false
	for _, c := range k.Codes.List {
		if patterns = patterns || strings.Contains(c.Pattern, "*"); k.Inferred {
			means(text.Same(c.Pattern), c.Value)
		}
	}
	if len(i.unlisted) > 0 {
		others := text.New("any other", "其余")
		if !patterns {
			others = text.Format("the unlisted %q", "未列出的 %q", strings.Join(slices.Sorted(maps.Keys(i.unlisted))[:min(len(i.unlisted), 20)], ", "))
		}
		if means(others, *k.Codes.Otherwise); *k.Codes.Otherwise == "" {
			readings = append(readings, text.Format("%s is no value", "%s 按未填写处理", others))
		}
	}
	return text.Join(readings)
}
