// Package survey reads the measurements of a site survey from CSV or a workbook. It knows no line.
package survey

import (
	"slices"
	"strings"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// Table is all that a file has measured.
type Table struct {
	Rows     []Row
	Blank    int          // rows that name a place, but have no measurement
	Findings finding.List // a row with an error is left out of Rows
}

// Row has a Chainage, or a From with its Distance, or both.
type Row struct {
	Area       string
	Name, From Cell
	Chainage   Cell // K12+345.6 or plain metres, not yet parsed
	Distance   int64
	DistanceAt finding.Place
}

// Cell is a value and where it stands. Text is empty where there is none.
type Cell struct {
	Text string
	At   finding.Place
}

// Read reads every sheet that has a survey's headings. The error is for a file that is damaged, or has no such sheet.
func Read(name string, data []byte) (*Table, error) {
	sheets, isCSV, err := xlsx.ReadAny(name, data)
	if err != nil {
		return nil, text.Errorf("%s: %s.", "%s：%s。", name, err)
	}
	table, found := &Table{}, false
	var unread []string
	for _, sheet := range sheets {
		headed := table.Add(name, sheet)
		if found = found || headed; !headed && len(sheet.Rows) > 0 {
			unread = append(unread, sheet.Name)
		}
	}
	if !found {
		return nil, text.Errorf("%s is no survey: no row has the headings name (名称) and either chainage (实测里程), or from (参照物) and distance_m (实测距离).",
			"%s 不是测量表：找不到含“名称”以及“实测里程”或“参照物”“实测距离”的表头行。", name)
	}
	note := func(r *rule.Rule, message text.Text) {
		table.Findings.Add(r, finding.Place{File: name}, finding.Object{}, message)
	}
	if len(table.Rows) == 0 && !table.Findings.HasErrors() {
		note(rule.SurveyEmpty, text.New("No row has a measurement, so nothing is confirmed.", "没有任何一行填写了实测值，因此未证实任何位置。"))
	}
	if len(unread) > 0 {
		const mostSheets = 10
		note(rule.SurveyUnread, text.Format("Not read, for want of a survey's headings: %s.",
			"以下工作表没有测量表的表头，未读取：%s。", text.Abridged(unread, mostSheets)))
	}
	if isCSV && charset.Assumed(data) {
		note(rule.EncodingAssumed, text.New("The file is read as GB 18030.", "该文件按 GB 18030 编码读取。"))
	}
	return table, nil
}

// Add reads one sheet of a file into the table, and reports whether it has a survey's headings.
func (t *Table) Add(file string, sheet *xlsx.Sheet) bool {
	r := reader{Table: t, file: file, sheet: sheet.Name}
	for i := range sheet.Rows {
		r.read(&sheet.Rows[i])
	}
	return r.headed
}

// reader reads one sheet, each row under the nearest heading above it.
type reader struct {
	*Table
	file, sheet string
	headed      bool
	heading     heading
}

func (r *reader) at(column, row int) finding.Place {
	if r.sheet == "" { // CSV, which is opened as text or in Excel
		return finding.Place{File: r.file, Line: row, Detail: xlsx.Ref(column, row)}
	}
	return finding.Place{File: r.file, Sheet: r.sheet, Cell: xlsx.Ref(column, row)}
}

func (r *reader) fail(at finding.Place, message text.Text) {
	r.Findings.Add(rule.SurveyValue, at, finding.Object{}, message)
}

func (r *reader) read(row *xlsx.Row) {
	if h, isHeading := readHeading(row); isHeading {
		r.headed, r.heading = true, h
		if !h.fault.IsZero() {
			r.fail(r.at(h.faultColumn, row.Number), h.fault)
		}
		return
	}
	if len(row.Cells) == 0 || !r.headed || !r.heading.fault.IsZero() {
		return
	}
	measured := slices.ContainsFunc([]field{chainageField, distanceField}, func(f field) bool { return !isBlank(r.cell(row, f)) })
	last := row.Cells[len(row.Cells)-1]
	switch {
	case measured && r.sheet == "" && last.Column > r.heading.last && strings.Trim(last.Text, "0123456789") == "":
		r.fail(r.at(last.Column, row.Number), text.New("The row has a number past the last heading. A decimal comma may have split a value: write a point.",
			"该行在最后一个表头之外还有数字，可能是小数点写成了逗号，请改用“.”。"))
	case measured:
		r.readMeasurement(row)
	case !isBlank(r.cell(row, nameField)):
		r.Blank++
	}
}

// cell is blank where the sheet has no such column, or a title is merged across the row.
func (r *reader) cell(row *xlsx.Row, f field) xlsx.Cell {
	column := r.heading.columns[f].number
	if column == 0 {
		return xlsx.Cell{}
	}
	if cell := row.At(column); !cell.Merged || cell.Column > r.heading.columns[nameField].number || cell.Column == column {
		return cell
	}
	return xlsx.Cell{}
}

func (r *reader) readMeasurement(row *xlsx.Row) {
	faults := len(r.Findings)
	value := func(f field, read func(xlsx.Cell, unit) (string, error)) Cell {
		column := r.heading.columns[f]
		if column.number == 0 {
			return Cell{}
		}
		result := Cell{At: r.at(column.number, row.Number)}
		if cell := r.cell(row, f); !isBlank(cell) && len(r.Findings) == faults {
			err := unreadable(cell)
			if err == nil {
				result.Text, err = read(cell, column.unit)
			}
			if err != nil {
				r.fail(result.At, text.Of(err))
			}
		}
		return result
	}
	var m Row
	m.Area, m.Name, m.Chainage = value(areaField, nameIn).Text, value(nameField, nameIn), value(chainageField, chainageIn)
	distance := value(distanceField, func(cell xlsx.Cell, u unit) (_ string, err error) {
		m.Distance, err = distanceIn(cell, u)
		return cell.Text, err
	})
	if m.DistanceAt = distance.At; distance.Text != "" {
		m.From = value(fromField, nameIn)
	}
	switch {
	case len(r.Findings) > faults:
	case m.Name.Text == "":
		r.fail(m.Name.At, text.New("The measurement has no name. Say what was measured.", "该实测值没有名称，请填写所测对象。"))
	case distance.Text != "" && m.From.Text == "":
		r.fail(m.From.At, text.New("The distance needs the object that it was measured from.", "填写实测距离时必须填写参照物。"))
	default:
		r.Rows = append(r.Rows, m)
	}
}
