package delivery

import (
	"encoding/csv"
	"iter"
	"strings"
	"unicode"
)

func newCSV(content string, comma rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(content))
	r.Comma, r.LazyQuotes, r.FieldsPerRecord, r.ReuseRecord = comma, true, -1, true
	r.TrimLeadingSpace = comma != '\t'
	return r
}

// csvRows yields the fields of each row, with the number of its first line.
func csvRows(content string, comma rune) iter.Seq2[int, []string] {
	if strings.Contains(content, `"`) {
		return quotedRows(content, comma)
	}
	return plainRows(content, comma)
}

func quotedRows(content string, comma rune) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		r := newCSV(content, comma)
		// With lazy quotes and any number of fields, the only error is the end.
		for fields, err := r.Read(); err == nil; fields, err = r.Read() {
			if line, _ := r.FieldPos(0); !yield(line, fields) {
				return
			}
		}
	}
}

// plainRows is quotedRows for a text with no quotes, without copying it.
func plainRows(content string, comma rune) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var fields []string
		number, separator := 0, string(comma)
		for line := range strings.SplitSeq(content, "\n") {
			number, line, fields = number+1, strings.TrimSuffix(line, "\r"), fields[:0]
			for rest, more := line, true; more; {
				var field string
				if field, rest, more = strings.Cut(rest, separator); comma != '\t' {
					field = strings.TrimLeftFunc(field, unicode.IsSpace)
				}
				fields = append(fields, field)
			}
			if line != "" && !yield(number, fields) {
				return
			}
		}
	}
}
