// Package recordtest fills in record workbooks for tests, as a person would in a spreadsheet program.
package recordtest

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/xlsx"
)

// Details is the name of the sheet of test details.
const Details = "测试信息 Details"

const headingRow = 3

// Editor is an open record. Its methods panic on a sheet, heading or cell that is not there.
type Editor struct{ *excelize.File }

func must[T any](value T, err error) T {
	Do(err)
	return value
}

// Do panics on an error.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}

// Open opens a record.
func Open(record []byte) Editor { return Editor{must(xlsx.Open(record))} }

// Bytes saves the record and closes it.
func (e Editor) Bytes() []byte { return must(xlsx.Save(e.File)) }

// Set types into a cell.
func (e Editor) Set(sheet, cell, value string) { Do(e.SetCellStr(sheet, cell, value)) }

// Get returns a cell's text.
func (e Editor) Get(sheet, cell string) string { return must(e.GetCellValue(sheet, cell)) }

// Row is a row of a sheet that has a row of headings.
type Row struct {
	editor          Editor
	Sheet           string
	number          int
	headings, cells []string
}

// column takes the English of a heading, and counts from 0.
func (r Row) column(heading string) int {
	return slices.IndexFunc(r.headings, func(s string) bool { return s == heading || strings.HasSuffix(s, "\n"+heading) })
}

// Get returns what stood under a heading when the row was found; nothing if there is no such column.
func (r Row) Get(heading string) string {
	if at := r.column(heading); at >= 0 && at < len(r.cells) {
		return r.cells[at]
	}
	return ""
}

// Set types under a heading.
func (r Row) Set(heading, value string) {
	r.editor.Set(r.Sheet, must(excelize.CoordinatesToCellName(1+r.column(heading), r.number)), value)
}

// Rows returns the rows of every sheet that has this heading.
func (e Editor) Rows(heading string) (found []Row) {
	for _, sheet := range e.GetSheetList() {
		rows := must(e.GetRows(sheet))
		if len(rows) < headingRow || (Row{headings: rows[headingRow-1]}).column(heading) < 0 {
			continue
		}
		for i, cells := range rows[headingRow:] {
			found = append(found, Row{e, sheet, headingRow + 1 + i, rows[headingRow-1], cells})
		}
	}
	return found
}

// Cases returns the row of every case.
func (e Editor) Cases() []Row { return e.Rows("Case id") }

// SetDetail types beside a label of the Details sheet, given in English.
func (e Editor) SetDetail(label, value string) {
	at := slices.IndexFunc(must(e.GetRows(Details)), func(row []string) bool { return strings.HasSuffix(row[0], " "+label) })
	e.Set(Details, must(excelize.CoordinatesToCellName(2, at+1)), value)
}

// Pass gives a case an OK, a tester and a date, and pastes any expected telegram.
func (r Row) Pass(tester string) {
	r.Set("Result", "OK")
	r.Set("Tester", tester)
	r.Set("Date", "2026-03-04")
	if bits := r.Get("Expected user bits"); bits != "" {
		r.Set("Telegram read", bits)
	}
}

// FillDetails fills in the details that the report asks for.
func (e Editor) FillDetails() {
	for label, value := range map[string]string{"Stage": "试验线", "Place": "某车辆段", "Preconditions": "联锁已调试", "Vendor": "某厂商", "Tool": "读写器 SN-0042"} {
		e.SetDetail(label, value)
	}
}

// PassAll leaves a record that passes and is fit to sign.
func (e Editor) PassAll() Editor {
	for _, row := range e.Cases() {
		row.Pass("测试甲")
	}
	e.FillDetails()
	return e
}
