// Package merge brings a source's next revision into a line that an engineer has worked on.
// What only one of them has changed is kept. Where both have, the source holds, and an assumption keeps what was typed.
package merge

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

type merger struct {
	imported  record.Line
	merged    record.Line
	changes   finding.List
	conflicts []record.Assumption
}

// Merge returns the new line, and a notice for each change in the source. The new import has been given to Remember.
// Faults in the line's own record of the last import are added to its findings.
func Merge(imported record.Line, line *form.Document) (record.Line, finding.List) {
	m := &merger{imported: imported, merged: record.Line{Document: form.NewDocument(imported.File, false), Records: map[*form.Row]*record.Record{}}}
	documents := [sides]*form.Document{last: recall(line), typed: line, next: imported.Document}
	// A row is matched by the names that it refers to, so each table's new names are in place before the next is matched.
	tables := []*form.Table{form.Sections, form.Switches, form.Signals}
	for _, table := range form.Tables {
		if !slices.Contains(tables, table) && table != form.Imported && table != form.Assumptions {
			tables = append(tables, table)
		}
	}
	matches := map[*form.Table][]*match{}
	for _, table := range tables {
		if matches[table] = matchRows(documents, table); table.Column("name") != nil && !table.Single {
			for side, names := range renames(matches[table]) {
				rename(documents[side], table, names)
			}
		}
	}
	for _, table := range tables {
		for _, rows := range matches[table] {
			m.mergeRow(rows)
		}
	}
	m.mergeAssumptions(matchRows(documents, form.Assumptions))
	for _, row := range imported.Sheet(form.Imported).Rows {
		m.keep(row)
	}
	return m.merged, m.changes
}

// keep adds a copy of a row to the new line.
func (m *merger) keep(row *form.Row) *form.Row {
	sheet := m.merged.Sheet(row.Sheet.Table)
	kept := sheet.AddRow(len(sheet.Rows))
	for i, value := range row.Values {
		kept.Values[i] = value.Unmarked()
	}
	if from := m.imported.Records[row]; from != nil {
		m.merged.Records[kept] = from.Clone()
	}
	return kept
}

// describe names a row, by its place if it has no name.
func describe(row *form.Row) text.Text {
	name := row.FullName()
	if name == "" {
		for _, key := range []string{"section", "track", "offset_m", "chainage", "from_m", "from_chainage"} {
			name = strings.TrimSpace(name + " " + row.Get(key).Text)
		}
	}
	if name == "" || row.Sheet.Table.Single {
		return row.Sheet.Table.Label()
	}
	return text.Format("%s in %s", "“%[2]s”表的 %[1]s", name, row.Sheet.Table.Label())
}

// differences lists the values in which two rows differ, as "key: from → to".
func differences(from, to *form.Row) (keys []string, listed text.Text) {
	var parts []text.Text
	for _, column := range to.Sheet.Table.Columns {
		if before, after := canonical(from, column.Key), canonical(to, column.Key); before != after {
			keys = append(keys, column.Key)
			parts = append(parts, text.Format("%s: %s → %s", "%s：%s → %s", column.Label(), shown(column, before), shown(column, after)))
		}
	}
	return keys, text.Clauses(parts)
}

func shown(column *form.Column, value string) text.Text {
	if value = cmp.Or(value, column.Default); value == "" {
		return text.New("(blank)", "（空）")
	}
	return column.Show(value)
}

func (m *merger) changed(row *form.Row, at finding.Place, message text.Text) {
	m.changes.Add(rule.ImportChanged, at, row.Object(), message)
}

func (m *merger) conflict(row *form.Row, key string, at finding.Place, statement text.Text) {
	topic := strings.TrimSuffix(row.Sheet.Table.Key+".conflict."+key, ".")
	m.conflicts = append(m.conflicts, record.Assumption{Topic: topic, Object: row.FullName(), At: at, Statement: statement})
}

func (m *merger) mergeRow(rows *match) {
	was, is, will := rows[last], rows[typed], rows[next]
	if will == nil {
		m.mergeUnimported(was, is)
		return
	}
	source := m.imported.Records[will]
	keys, listed := differences(was, will)
	switch {
	case was == nil:
		m.changed(will, source.At, text.Format("The source adds %s.", "源文件新增了%s。", describe(will)))
	case keys != nil:
		m.changed(will, source.Place(keys[0]), text.Format("The source changes %s. %s.", "源文件修改了%s。%s。", describe(will), listed))
	}
	switch {
	case is != nil:
		m.mergeValues(rows, source)
	case was == nil:
		m.keep(will)
	case keys != nil:
		m.keep(will)
		m.conflict(will, "", source.At, text.Format("%s had been deleted from the line, and is back because the source has changed it.",
			"%s 曾从线路中删除，因源文件对其作了修改，现已恢复。", describe(will)))
	}
}

// mergeUnimported takes a row that the new import lacks.
func (m *merger) mergeUnimported(was, is *form.Row) {
	if was == nil {
		m.keep(is)
		return
	}
	m.changed(was, finding.Place{File: m.merged.File}, text.Format("The source no longer has %s.", "源文件中已没有%s。", describe(was)))
	if is == nil {
		return
	}
	if keys, listed := differences(was, is); keys != nil {
		m.conflict(was, "", finding.Place{}, text.Format("The source no longer has %s, so it is removed. This had been typed in it: %s.",
			"源文件中已没有%s，已将其删除。该行曾作过如下修改：%s。", describe(was), listed))
	}
}

func (m *merger) mergeValues(rows *match, source *record.Record) {
	row := m.keep(rows[next])
	for i, column := range row.Sheet.Table.Columns {
		was, is, will := canonical(rows[last], column.Key), canonical(rows[typed], column.Key), canonical(rows[next], column.Key)
		// Switches that an engineer had checked against a table are derived again once they change.
		if is == was || is == will || column.Key == "switches_derived" && canonical(rows[last], "switches") != canonical(rows[next], "switches") {
			continue
		}
		outcome := text.New("The source's value is taken.", "已采用源文件的值。")
		if will == was || source.Fields[column.Key].Proposed {
			row.Values[i] = rows[typed].Values[i].Unmarked()
			m.merged.Records[row].Fields[column.Key] = record.Field{Typed: true}
			outcome = text.New("That is only a proposal, so the typed value is kept.", "这只是导入的推断，因此保留人工填写的值。")
		}
		if will != was {
			m.conflict(row, column.Key, source.Place(column.Key), text.Format(
				"%s of %s had been changed to %s, and the source has now changed it from %s to %s.", "%[2]s 的%[1]s曾被改为 %[3]s，而源文件现将其由 %[4]s 改为 %[5]s。",
				column.Label(), describe(row), shown(column, is), shown(column, was), shown(column, will)).Then(outcome))
		}
	}
}

// mergeAssumptions keeps a confirmation for as long as the same thing is assumed. Deleting a row confirms nothing.
func (m *merger) mergeAssumptions(matches []*match) {
	for _, rows := range matches {
		is, will := rows[typed], rows[next]
		switch {
		case will != nil:
			row := m.keep(will)
			if is == nil {
				continue
			}
			row.Get("note").Text = is.Get("note").Text
			if confirmed := is.Get("confirmed"); is.Get("value").Text == will.Get("value").Text {
				*row.Get("confirmed") = form.Value{Text: confirmed.Text, Number: confirmed.Number}
			}
		case is != nil && rows[last] == nil:
			m.keep(is)
		case is != nil && is.Get("note").Given():
			// Nothing is assumed any more, and the row stays only for its note.
			*m.keep(is).Get("confirmed") = form.Value{Text: "true", Number: 1}
		}
	}
	for _, conflict := range m.conflicts {
		m.merged.Append(conflict.Record())
	}
}
