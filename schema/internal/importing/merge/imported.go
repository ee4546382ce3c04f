package merge

import (
	"net/url"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// A row of the table imported spells a row as name=X01; sections=1DG,G3.
var escapes = strings.NewReplacer("%", "%25", ";", "%3B", ",", "%2C", "\n", "%0A", "\r", "%0D", "\t", "%09")

func spell(row *form.Row) string {
	var pairs []string
	for i, column := range row.Sheet.Table.Columns {
		// Only its identity is compared, and its text is long.
		if row.Sheet.Table == form.Assumptions && column.Key != "topic" && column.Key != "object" {
			continue
		}
		entries := record.Entries(row.Values[i])
		for j := range entries {
			entries[j] = escapes.Replace(entries[j])
		}
		if len(entries) > 0 {
			pairs = append(pairs, column.Key+"="+strings.Join(entries, ","))
		}
	}
	return strings.Join(pairs, "; ")
}

// Remember writes a line's rows into its table imported, for the next import to compare with.
func Remember(line *form.Document) {
	sheet := line.Sheet(form.Imported)
	for _, table := range form.Tables {
		if table == form.Imported {
			continue
		}
		for _, row := range line.Sheet(table).Rows {
			if spelt := spell(row); spelt != "" {
				kept := sheet.AddRow(len(sheet.Rows))
				kept.Get("table").Text, kept.Get("values").Text = table.Key, spelt
			}
		}
	}
}

// recall returns the line as it was last imported. A row that has been spoilt is an error on the line.
func recall(line *form.Document) *form.Document {
	last := form.NewDocument("", false)
	for _, kept := range line.Sheet(form.Imported).Rows {
		if table := form.TableByKey(kept.Get("table").Text); table == nil || !parse(last.Sheet(table).AddRow(0), kept.Get("values").Text) {
			line.Findings.Add(rule.BadValue, kept.At("values"), kept.Object(), text.New(
				"This record of the last import has been changed, and cannot be read. Undo the change, or delete the row.",
				"这条导入记录已被改动，无法读取。请撤销改动，或删除该行。"))
		}
	}
	return last
}

func parse(row *form.Row, spelt string) bool {
	for pair := range strings.SplitSeq(spelt, "; ") {
		key, value, _ := strings.Cut(pair, "=")
		column := row.Sheet.Table.Column(key)
		if column == nil {
			return false
		}
		entries := strings.Split(value, ",")
		var err error
		for i := range entries {
			if entries[i], err = url.PathUnescape(entries[i]); err != nil {
				return false
			}
		}
		if *row.Get(key), err = column.Parse(entries...); err != nil {
			return false
		}
	}
	return true
}
