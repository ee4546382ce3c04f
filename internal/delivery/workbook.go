package delivery

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// readWorkbook reads every sheet, hidden ones and hidden rows included.
func (c *collector) readWorkbook(data []byte) error {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return err
	}
	// One record sheet makes the whole workbook a record, in which no other cell is delivered data.
	c.recordSheet = slices.ContainsFunc(sheets, isRecordSheet)
	for _, sheet := range sheets {
		c.readSheet(sheet)
	}
	return nil
}

func (c *collector) readSheet(sheet *xlsx.Sheet) {
	c.part = sheet.Name
	t := newTable(newScanner(c, func(at spot) finding.Place {
		return finding.Place{File: c.file, Sheet: sheet.Name, Cell: xlsx.Ref(at.column, at.line)}
	}))
	var cells []cell
	for i := 0; i < len(sheet.Rows) && !c.gaveUp(); i++ {
		row := &sheet.Rows[i]
		if i > 0 && row.Number > sheet.Rows[i-1].Number+1 {
			t.newline()
		}
		cells = appendRow(cells[:0], row)
		for _, column := range t.heading.label {
			cells = appendMerged(cells, row, column)
		}
		t.read(cells, row.Number)
	}
	t.flush()
	if !t.hasHeading || t.heading.read > 0 {
		t.lostValues(sheet, c.telegrams[t.firstTelegram:])
	}
	if !t.hasHeading {
		recordSheetRows(sheet, c.telegrams[t.firstTelegram:])
	}
}

// recordSheetRows gives each telegram of a sheet its row's record. A merged name is in each of its rows.
func recordSheetRows(sheet *xlsx.Sheet, telegrams []found) {
	const widestLabels = 32 // columns
	table := newGrid()
	for i := 0; i < len(sheet.Rows) && len(telegrams) > 0; i++ {
		row := &sheet.Rows[i]
		cells, columns := appendRow(nil, row), []int(nil)
		for column := 1; column <= widestLabels; column++ {
			cells = appendMerged(cells, row, column)
		}
		for n := 0; n < len(telegrams) && telegrams[n].first == row.Number; n++ {
			column, _, _ := excelize.CellNameToCoordinates(telegrams[n].Where.Cell) // we wrote that name
			columns = append(columns, column)
		}
		r := table.row(cells, func(column int) bool { return slices.Contains(columns, column) })
		for n, column := range columns {
			telegrams[n].record, telegrams[n].above = r, table.labelAbove(column)
		}
		telegrams = telegrams[len(columns):]
	}
}

// lostValues reports the formulas that failed in a column of telegrams.
func (s *scanner) lostValues(sheet *xlsx.Sheet, telegrams []found) {
	hexColumns := map[string]bool{}
	for _, telegram := range telegrams {
		hexColumns[strings.TrimRight(telegram.Where.Cell, "0123456789")] = true
	}
	for _, row := range sheet.Rows {
		for _, c := range row.Cells {
			if (c.Kind == xlsx.Error || c.Kind == xlsx.NoValue) && hexColumns[xlsx.Letters(c.Column)] {
				s.fail(rule.HexCell, s.place(spot{c.Row, c.Column}), fromSheet(c).fault)
			}
		}
	}
}

func isRecordSheet(sheet *xlsx.Sheet) bool {
	for i := range min(len(sheet.Rows), headingWithin) {
		if h, ok := parseHeading(appendRow(nil, &sheet.Rows[i])); ok {
			return h.read > 0
		}
	}
	return false
}

func appendRow(cells []cell, row *xlsx.Row) []cell {
	for _, c := range row.Cells {
		cells = append(cells, fromSheet(c))
	}
	return cells
}

// appendMerged adds the name that a row shares with those above it in a column, if it does.
func appendMerged(cells []cell, row *xlsx.Row, column int) []cell {
	if c := row.At(column); column > 0 && c.Merged && c.Row != row.Number {
		return append(cells, cell{column: column, text: c.Text})
	}
	return cells
}

// hugeDigits is longer than any id, distance or time stamp.
const hugeDigits = 20

func fromSheet(c xlsx.Cell) cell {
	read := cell{column: c.Column, text: c.Text}
	whole, _, _ := strings.Cut(c.Text, ".")
	switch {
	case c.Kind == xlsx.Number && len(whole) > hugeDigits:
		read.huge = true
		read.fault = becameNumber(whole[:1] + "." + whole[1:6] + "E+" + strconv.Itoa(len(whole)-1))
	case c.Kind == xlsx.Error:
		read.fault = text.Format("A telegram belongs here, but the cell has the error value %s.", "此处应为报文，实际为错误值 %s。", c.Text)
	case c.Kind == xlsx.NoValue:
		read.fault = text.New("This formula was saved without its result. Open the workbook in Excel and save it again.",
			"该公式未保存计算结果，请用 Excel 打开工作簿后重新保存。")
	case c.Struck:
		read.fault = text.New("This telegram is struck out, in whole or in part. Delete it, or take the line off.",
			"该报文全部或部分带有删除线，请删去该报文或取消删除线。")
	}
	return read
}
