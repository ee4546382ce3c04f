package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// excelize gives each row as a slice up to its last value, so a value far to the right costs the whole width.
const maxWidthInAll = 8 * MaxCells

func (b *book) readSheet(sheet *Sheet, o *outline) (err error) {
	defer recoverDamage(&err)
	width := 0
	for _, row := range o.rows {
		width += int(row.cells[len(row.cells)-1].column)
	}
	if width > maxWidthInAll {
		return errTooManyCells()
	}
	sheet.hiddenColumns = o.hiddenColumns
	if err := b.readValues(sheet, o.rows); err != nil {
		return err
	}
	return sheet.applyMerges(o.merges)
}

func (b *book) readValues(sheet *Sheet, rows []outlineRow) error {
	stream, err := b.file.Rows(sheet.Name)
	if err != nil {
		return errDamaged(sheet.Name + ": " + err.Error())
	}
	defer stream.Close()
	sheet.Rows = make([]Row, 0, len(rows))
	for number := 1; len(rows) > 0; number++ {
		more := stream.Next()
		values, err := stream.Columns()
		if !more || err != nil {
			return errDamaged(sheet.Name + "!" + Ref(1, number))
		}
		if number < rows[0].number {
			continue
		}
		row := Row{Number: number, Hidden: rows[0].hidden, Cells: make([]Cell, 0, len(rows[0].cells))}
		for _, m := range rows[0].cells {
			cell := Cell{Row: number, Column: int(m.column)}
			if cell.Column <= len(values) {
				cell.Text = values[cell.Column-1]
			}
			if !b.classify(&cell, m) {
				return errDamaged(sheet.Name + "!" + cell.Ref())
			}
			if cell.Kind != Blank {
				row.Cells = append(row.Cells, cell)
			}
		}
		sheet.Rows, rows = append(sheet.Rows, row), rows[1:]
	}
	return nil
}

// classify completes a cell that holds its raw value. It reports false when the value and the mark disagree.
func (b *book) classify(cell *Cell, m mark) bool {
	if int(m.style) >= len(b.styles) {
		return false
	}
	style := b.styles[m.style]
	cell.Struck = style.struck || m.struck
	switch {
	case b.lacksResult(m, cell.Text):
		cell.Kind, cell.Text = NoValue, "="
	case !m.filled:
	case m.stored == storedShared:
		struck, exists := b.sharedString(int(m.shared))
		cell.Struck = cell.Struck || struck
		cell.setText()
		return exists
	case m.stored == storedText:
		cell.setText()
	case m.stored == storedBool:
		truth, err := strconv.ParseBool(strings.TrimSpace(cell.Text))
		cell.Kind, cell.Text = Bool, strings.ToUpper(strconv.FormatBool(truth))
		return err == nil
	case m.stored == storedError:
		cell.Kind = Error
	case m.stored == storedDate:
		cell.Kind, cell.Text = Date, strings.TrimSuffix(strings.Replace(cell.Text, "T", " ", 1), " 00:00:00")
	default:
		return b.setNumber(cell, style.format)
	}
	return true
}

// lacksResult knows the ways in which programs that do not calculate leave a
// formula: with no value, with an empty number, or with 0 in all of them.
func (b *book) lacksResult(m mark, raw string) bool {
	emptyText := m.hasResult && m.stored == storedText
	return m.formula && (!m.filled && !emptyText || b.uncalculated && raw == "0")
}

func (b *book) sharedString(index int) (struck, exists bool) {
	table := b.file.SharedStrings
	if table == nil || index >= len(table.SI) {
		return false, false
	}
	for _, run := range table.SI[index].R {
		if run.RPr != nil && run.RPr.Strike != nil && valueOr(run.RPr.Strike.Val, true) && run.T != nil && strings.TrimSpace(run.T.Val) != "" {
			return true, true
		}
	}
	return false, true
}

// setText takes an error value that was pasted as text for the error that it is.
func (c *Cell) setText() {
	switch strings.TrimSpace(c.Text) {
	case "":
		c.Kind = Blank
	case "#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!":
		c.Kind = Error
	default:
		c.Kind = Text
	}
}

func (b *book) setNumber(cell *Cell, format *Format) bool {
	number, err := strconv.ParseFloat(strings.TrimSpace(cell.Text), 64)
	switch {
	case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
		// Some libraries write a formula's text result, or NaN, without giving its type.
		cell.setText()
		return cell.Kind != Blank
	case format.date:
		cell.Kind, cell.Text = Date, b.spellDate(number)
	default:
		cell.Kind, cell.Text, cell.Format = Number, spellNumber(number), format
	}
	return true
}

// spellNumber rounds as Excel does for display: 1.1 is stored as 1.1000000000000001.
func spellNumber(number float64) string {
	if number == 0 {
		return "0"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func (b *book) spellDate(serial float64) string {
	const lastDay = 2_958_465 // 9999-12-31
	moment, err := excelize.ExcelDateToTime(min(serial, lastDay), b.date1904)
	switch {
	case err != nil || serial > lastDay:
		return spellNumber(serial)
	case serial < 1:
		return moment.Format("15:04")
	case serial == math.Trunc(serial):
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02 15:04")
}
