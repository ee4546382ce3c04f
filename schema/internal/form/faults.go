package form

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// Faults reports what is wrong with a document's rows once they are read, and marks the values that cannot be used.
type Faults struct {
	Document *Document
	HasMap   bool
	Dropped  map[*Row]bool // map rows that cannot be used, on a line with no map

	missingColumns map[*Column]bool
}

// NewFaults starts on a document.
func NewFaults(d *Document) *Faults {
	lines := d.Sheet(Line).Rows
	return &Faults{
		Document: d, HasMap: len(lines) > 0 && lines[0].Get("map_version").Given(),
		Dropped: map[*Row]bool{}, missingColumns: map[*Column]bool{},
	}
}

// RequireTable reports the absence of a table that the line cannot do without.
func (f *Faults) RequireTable(table *Table, advice text.Text) {
	if sheet := f.Document.Sheet(table); len(sheet.Rows) == 0 && !sheet.Damaged {
		sheet.Damaged = true
		f.Document.Findings.Add(rule.MissingKey, sheet.Place(), finding.Object{Table: table.Key},
			text.Format("The table %s (%s) is missing or empty.", "缺少“%[2]s”（%[1]s）表，或表中没有数据。", table.Key, table.Zh).Then(advice))
	}
}

// RequireAll requires each value that a row always needs. Ids that only the map needs are asked for by the table.
func (f *Faults) RequireAll(row *Row) {
	for _, c := range row.Sheet.Table.Columns {
		if (c.Need == Required || c.Need == RequiredForMap && c.ForMap) && f.Document.Uses(c.Layout) {
			f.Require(row, c.Key)
		}
	}
}

// Require reports whether the row has a usable value under key, and says so to the user when it has none.
func (f *Faults) Require(row *Row, key string) bool {
	value, sheet := row.Get(key), row.Sheet
	if value.Given() || value.Bad {
		return !value.Bad
	}
	column := sheet.Table.Column(key)
	message := text.Format("%s is missing.", "缺少%s。", column.Label())
	if column.ForMap {
		message = text.Format("%s is missing. The map needs it.", "缺少%s，生成电子地图时必须填写。", column.Label())
	}
	lacksColumn := f.Document.Workbook && !sheet.Table.Single && sheet.Letters[sheet.Table.Index(key)] == ""
	switch {
	case row.Doubtful || lacksColumn && f.missingColumns[column]:
		f.Spoil(row, key)
	case lacksColumn:
		f.missingColumns[column] = true
		f.Fail(row, key, rule.MissingKey, text.Format("The sheet has no column %s (%s). Add it.", "该表缺少“%[2]s”（%[1]s）列，请添加。", key, column.Zh))
	default:
		f.Fail(row, key, rule.MissingKey, message)
	}
	return false
}

// Spoil marks a value as unusable without a finding. It returns false when the value is unused anyway.
func (f *Faults) Spoil(row *Row, key string) bool {
	table := row.Sheet.Table
	if !f.HasMap && table.Column(key).ForMap {
		f.Dropped[row] = f.Dropped[row] || table.ForMap
		return false
	}
	row.Broken, row.Get(key).Bad = true, true
	return true
}

// Fail reports an error in one value. The finding that it returns is for adding Related places to.
func (f *Faults) Fail(row *Row, key string, broken *rule.Rule, message text.Text) *finding.Finding {
	if !f.Spoil(row, key) {
		return &finding.Finding{}
	}
	return f.Note(row, key, broken, message)
}

// Note reports a warning or a notice, which leaves the value usable.
func (f *Faults) Note(row *Row, key string, broken *rule.Rule, message text.Text) *finding.Finding {
	return f.Document.Findings.Add(broken, row.At(key), row.Object(), message)
}
