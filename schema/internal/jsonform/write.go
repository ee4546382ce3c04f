package jsonform

import (
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"cbtcdata/schema/internal/form"
)

// Write spells a document as JSON with one row a line, which reads and diffs like a table.
func Write(document *form.Document) []byte {
	out := []byte("{\n  \"format\": " + strconv.Itoa(form.FormatVersion))
	for _, table := range form.Tables {
		rows := document.Sheet(table).Rows
		if len(rows) == 0 || table == form.Profile && !slices.ContainsFunc(rows[0].Values, func(v form.Value) bool { return v.Given() }) {
			continue
		}
		out = append(quote(append(out, ",\n  "...), table.Key), ": "...)
		if table.Single {
			out = appendRow(out, rows[0])
			continue
		}
		separator := "[\n    "
		for _, row := range rows {
			out = appendRow(append(out, separator...), row)
			separator = ",\n    "
		}
		out = append(out, "\n  ]"...)
	}
	return append(out, "\n}\n"...)
}

func appendRow(out []byte, row *form.Row) []byte {
	out = append(out, '{')
	separator := ""
	for i, column := range row.Sheet.Table.Columns {
		value := &row.Values[i]
		if !value.Given() {
			continue
		}
		out = append(quote(append(out, separator...), column.Key), ": "...)
		separator = ", "
		if !column.List {
			out = appendScalar(out, column, value)
			continue
		}
		out = append(out, '[')
		for j := range value.Items {
			if j > 0 {
				out = append(out, ", "...)
			}
			out = appendScalar(out, column, &value.Items[j])
		}
		out = append(out, ']')
	}
	return append(out, '}')
}

func appendScalar(out []byte, column *form.Column, value *form.Value) []byte {
	var bare bool
	switch column.Kind {
	case form.Integer, form.Distance, form.Decimal, form.Bool:
		bare = true
	case form.Counter:
		bare = value.Number != 0
	case form.Chainage:
		bare = form.ChainagePrefix(value.Text) == ""
	}
	if bare {
		return append(out, value.Text...)
	}
	return quote(out, value.Text)
}

func quote(out []byte, s string) []byte {
	out, _ = jsontext.AppendQuote(out, s) // fails only on invalid UTF-8, which the readers refuse
	return out
}
