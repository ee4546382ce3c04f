// Package source opens the files that a line is imported from, as sheets of cells.
package source

import (
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// Sheet is a sheet of a workbook, or a CSV file, which is named after the file.
type Sheet struct {
	*xlsx.Sheet
	File string
	CSV  bool
}

// At is the place of a cell or, for the zero cell, of the sheet.
func (s *Sheet) At(cell xlsx.Cell) finding.Place {
	at := finding.Place{File: s.File, Sheet: s.Name}
	if cell.Row > 0 {
		at.Cell = cell.Ref()
	}
	return at
}

// Stem is the file's name without its folder and extension.
func (s *Sheet) Stem() string {
	return strings.TrimSuffix(filepath.Base(s.File), filepath.Ext(s.File))
}

// Row returns the row of a number, which is empty if the sheet has nothing there.
func (s *Sheet) Row(number int) *xlsx.Row {
	if i, found := slices.BinarySearchFunc(s.Rows, number, func(r xlsx.Row, n int) int { return r.Number - n }); found {
		return &s.Rows[i]
	}
	return &xlsx.Row{Number: number}
}

// Open reads files. The error is for one that cannot be read at all.
func Open(files []output.File) (sheets []*Sheet, findings finding.List, err error) {
	for _, file := range files {
		isCSV := !xlsx.Resembles(file.Data) && !strings.HasPrefix(strings.ToLower(filepath.Ext(file.Name)), ".xl")
		read := xlsx.Read
		if isCSV {
			read = readCSV
		}
		grids, err := read(file.Data)
		if err != nil {
			return nil, nil, text.Errorf("%s: %s.", "%s：%s。", file.Name, err)
		}
		for _, grid := range grids {
			sheet := &Sheet{Sheet: grid, File: file.Name, CSV: isCSV}
			if isCSV {
				sheet.Name = sheet.Stem()
			}
			sheets = append(sheets, sheet)
		}
		if isCSV && charset.Assumed(file.Data) {
			findings.Add(rule.EncodingAssumed, finding.Place{File: file.Name}, finding.Object{}, text.New(
				"The file is read as GB 18030. If its names look wrong, save it as UTF-8.", "该文件按 GB 18030 编码读取。若名称显示异常，请另存为 UTF-8 编码。"))
		}
	}
	return sheets, findings, nil
}

// readCSV numbers rows as Excel shows them: a blank line counts, and a line break inside a cell does not.
func readCSV(data []byte) ([]*xlsx.Sheet, error) {
	content, err := charset.Decode(data)
	if err != nil {
		return nil, err
	}
	content, separator := separatorOf(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content))
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	sheet := &xlsx.Sheet{}
	for breaksInCells, cells := 0, 0; ; {
		fields, err := reader.Read()
		if fault, isFault := errors.AsType[*csv.ParseError](err); isFault {
			return nil, text.Errorf("the quotation marks of the row in line %d do not pair up; mend them, or save the file again from Excel",
				"第 %d 行的引号不成对，请改正，或用 Excel 重新保存该文件", fault.StartLine)
		} else if err == io.EOF {
			return []*xlsx.Sheet{sheet}, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		row := xlsx.Row{Number: line - breaksInCells}
		for i, field := range fields {
			breaksInCells += strings.Count(field, "\n")
			if field != "" {
				row.Cells = append(row.Cells, cellOf(field, row.Number, i+1))
			}
		}
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
		if cells += len(row.Cells); cells > xlsx.MaxCells || len(sheet.Rows) > form.MaxRows {
			return nil, text.Errorf("the file is past the limit of %d rows or %d cells", "文件超过 %d 行或 %d 个单元格的上限", form.MaxRows, xlsx.MaxCells)
		}
	}
}

// separatorOf takes Excel's "sep=" line, or else the commonest separator outside quotes.
func separatorOf(content string) (rest string, separator rune) {
	if first, rest, _ := strings.Cut(content, "\n"); len(first) == len("sep=,") && strings.HasPrefix(first, "sep=") {
		return rest, rune(first[len(first)-1])
	}
	counts, quoted := map[rune]int{}, false
	for _, r := range content[:min(len(content), 1<<16)] {
		if quoted = quoted != (r == '"'); !quoted {
			counts[r]++
		}
	}
	// Lists inside cells have commas, but no cell has a tab.
	switch {
	case counts['\t'] >= max(counts['\n']/2, 1):
		return content, '\t'
	case counts[';'] > counts[',']:
		return content, ';'
	}
	return content, ','
}

var (
	errorValue = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+)|Err:\d+)$`)
	})
	shownDate = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d{1,2}月\d{1,2}日|\d{1,2}-[A-Z][a-z]{2})$`) })
)

// cellOf knows how Excel writes an error value, and a date that it made of 1/3.
func cellOf(field string, row, column int) xlsx.Cell {
	cell := xlsx.Cell{Text: field, Row: row, Column: column, Kind: xlsx.Text}
	switch {
	case (field[0] == '#' || field[0] == 'E') && errorValue().MatchString(field):
		cell.Kind = xlsx.Error
	case strings.ContainsAny(field, "月-") && shownDate().MatchString(field):
		cell.Kind = xlsx.Date
	}
	return cell
}
