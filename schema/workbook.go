package schema

import (
	"fmt"
	"slices"

	"cbtcdata/examples"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/jsonform"
	"cbtcdata/schema/internal/workbook"
)

// Spelling is one of the ways in which a line is written to a file.
type Spelling uint8

// The spellings.
const (
	JSON Spelling = iota
	ChineseWorkbook
	EnglishWorkbook
)

// Convert writes a line in another spelling, with its rows in their order and its values as they were typed.
// The findings are those of reading alone, and with an error among them there is no result: a line
// whose references or layout are wrong can be converted, but not one that has an unreadable value.
func Convert(name string, data []byte, to Spelling) ([]byte, finding.List, error) {
	document, err := readDocument(name, data)
	if err != nil {
		return nil, nil, err
	}
	return convert(document, to)
}

// ConvertToSections is Convert, but writes a plan as the sections that are cut from it. Any error of reading or cutting leaves no result.
func ConvertToSections(name string, data []byte, to Spelling) ([]byte, finding.List, error) {
	document, err := readDocument(name, data)
	if err != nil {
		return nil, nil, err
	}
	if document.Layout() == form.PlanLayout {
		line, _, _ := Read(name, data) // it has been read once
		document = line.document
	}
	return convert(document, to)
}

func convert(document *form.Document, to Spelling) ([]byte, finding.List, error) {
	if document.Findings.HasErrors() {
		return nil, document.Findings, nil
	}
	written, err := write(document, to)
	if err != nil {
		return nil, nil, err
	}
	readBack, err := readDocument("", written)
	if err != nil {
		return nil, nil, err
	}
	if reportLoss(document, readBack) {
		written = nil
	}
	return written, document.Findings, nil
}

func write(document *form.Document, to Spelling) ([]byte, error) {
	switch to {
	case ChineseWorkbook:
		return workbook.Write(document, text.Zh)
	case EnglishWorkbook:
		return workbook.Write(document, text.En)
	}
	return jsonform.Write(document), nil
}

// reportLoss adds an error for the first value of each table that did not come back as it was.
func reportLoss(document, readBack *form.Document) bool {
	for _, table := range form.Tables {
		back := filledRows(readBack.Sheet(table))
		for i, row := range filledRows(document.Sheet(table)) {
			if key, differs := firstDifference(row, back[min(i, len(back)):]); differs {
				document.Findings.Add(rule.ConversionLoss, row.At(key), row.Object(), text.New(
					"This would not read back the same from the converted file, so nothing is written. Look for a missing value, control characters or a very long list.",
					"此处的内容在转换后无法原样读回，因此未写出文件。请检查是否缺少必填的值，或含有控制字符、过长的列表。"))
				break
			}
		}
	}
	return document.Findings.HasErrors()
}

func filledRows(sheet *form.Sheet) []*form.Row {
	return slices.DeleteFunc(slices.Clone(sheet.Rows), func(row *form.Row) bool {
		return !slices.ContainsFunc(row.Values, func(v form.Value) bool { return v.Given() })
	})
}

// firstDifference compares a row with the first of others.
func firstDifference(row *form.Row, others []*form.Row) (key string, differs bool) {
	if len(others) == 0 {
		return "", true
	}
	for i, column := range row.Sheet.Table.Columns {
		if !row.Values[i].Same(&others[0].Values[i]) {
			return column.Key, true
		}
	}
	return "", false
}

const emptyJSON = `{
  "format": 1,
  "line": {"id": 1, "name": "", "edition": 1},
  %s,
  "switches": [],
  "signals": [],
  "balises": [],
  "buffer_stops": [],
  "routes": [],
  "overlaps": []
}
`

// Template returns a line to start from: the junction example, or tables with no rows.
func Template(to Spelling, empty bool) ([]byte, error) {
	if empty {
		return emptyTemplate(to, form.SectionLayout, `"sections": []`)
	}
	return filledTemplate(to, examples.Junction())
}

// PlanTemplate is Template for a line that is given as a signalling plan.
func PlanTemplate(to Spelling, empty bool) ([]byte, error) {
	if empty {
		return emptyTemplate(to, form.PlanLayout, "\"tracks\": [],\n  \"axle_counters\": [],\n  \"detection_sections\": []")
	}
	return filledTemplate(to, examples.JunctionPlan())
}

func emptyTemplate(to Spelling, layout form.Layout, tables string) ([]byte, error) {
	if to == JSON {
		return fmt.Appendf(nil, emptyJSON, tables), nil
	}
	document := form.NewDocument("", true)
	document.Settle(layout)
	return write(document, to)
}

func filledTemplate(to Spelling, example []byte) ([]byte, error) {
	if to == JSON {
		return example, nil
	}
	document, err := jsonform.Read("", example)
	if err != nil {
		return nil, err
	}
	return write(document, to)
}

// Annotate returns a copy of a line's workbook in which each faulty cell is coloured and has its
// findings as a note. An added sheet lists them all, with those that have no cell.
func Annotate(data []byte, findings finding.List, lang text.Lang) ([]byte, error) {
	return workbook.Annotate(data, findings, lang)
}
