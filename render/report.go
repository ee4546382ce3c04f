package render

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/record"
	"cbtcdata/render/internal/report"
)

// Record is a record workbook that a tester has filled in.
type Record struct {
	Name string // how findings refer to it
	Data []byte
}

// ReportOptions says how the report is printed. The zero value is the short report, undated, in both languages.
type ReportOptions struct {
	Date     string // printed as given
	Language Language
	AllCases bool // list every case in an appendix
}

// ReportResult is the outcome of [ReportOn].
type ReportResult struct {
	PDF        []byte
	Findings   finding.List // any error keeps the report from passing
	Conclusion text.Text    // a phrase, such as "not accepted"
}

// ReportOn makes the acceptance report from one or more copies of one record. There is a report whatever the findings.
// The error is for a file that is not a record, or is a copy of another record.
func ReportOn(records []Record, options ReportOptions) (*ReportResult, error) {
	copies := make([]report.Copy, len(records))
	for i, r := range records {
		copies[i] = report.Copy(r)
	}
	made, err := report.Make(copies, report.Options{Language: paper.Language(options.Language), Date: options.Date, AllCases: options.AllCases})
	return (*ReportResult)(made), err
}

// Report is [ReportOn] for one record, with a date as its only option.
func Report(name string, record []byte, date string) ([]byte, finding.List, error) {
	made, err := ReportOn([]Record{{name, record}}, ReportOptions{Date: date})
	if err != nil {
		return nil, nil, err
	}
	return made.PDF, made.Findings, nil
}

// RecordUntouched reports whether a record workbook is as Documents made it, with nothing filled in.
func RecordUntouched(workbook []byte) bool { return record.Untouched(workbook) }
