package jsonform

import (
	"bytes"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"cbtcdata/schema/internal/form"
)

// Write spells a document as JSON with one row a line, which reads and diffs like a table.
func Write(document *form.Document) []byte {
	return write(document, func(s *form.Sheet) []*form.Row { return s.Rows }, (*form.Column).AsTyped)
}

// WriteCanonical gives the same bytes for every spelling and row order of one line.
func WriteCanonical(document *form.Document) []byte {
	return write(document, (*form.Sheet).CanonicalRows, (*form.Column).Canonical)
}

func write(document *form.Document, rowsOf func(*form.Sheet) []*form.Row, spell form.Spelling) []byte {
	const usualRow = 128 // bytes
	size := 0
	for _, table := range form.Tables {
		size += usualRow * len(document.Sheet(table).Rows)
	}
	out := bytes.NewBuffer(make([]byte, 0, size))
	fmt.Fprintf(out, "{\n  \"format\": %d", form.FormatVersion)
	for _, table := range form.Tables {
		rows := rowsOf(document.Sheet(table))
		switch {
		case len(rows) == 0:
		case table.Single:
			if row := appendRow(nil, rows[0], spell); table != form.Profile || string(row) != "{}" {
				fmt.Fprintf(out, ",\n  %q: %s", table.Key, row)
			}
		default:
			separator := fmt.Sprintf(",\n  %q: [\n    ", table.Key)
			for _, row := range rows {
				out.WriteString(separator)
				out.Write(appendRow(out.AvailableBuffer(), row, spell))
				separator = ",\n    "
			}
			out.WriteString("\n  ]")
		}
	}
	out.WriteString("\n}\n")
	return out.Bytes()
}

func appendRow(out []byte, row *form.Row, spell form.Spelling) []byte {
	out = append(out, '{')
	separator := `"`
	for i, column := range row.Sheet.Table.Columns {
		if !row.Values[i].Given() {
			continue
		}
		value := spell(column, row.Values[i])
		if !value.Given() {
			continue
		}
		out = append(append(append(out, separator...), column.Key...), `": `...)
		separator = `, "`
		if !column.List {
			out = appendScalar(out, column, &value)
			continue
		}
		out = append(out, '[')
		for j := range value.Items() {
			if j > 0 {
				out = append(out, ", "...)
			}
			out = appendScalar(out, column, &value.Items()[j])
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
