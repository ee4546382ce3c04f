package xlsx

import (
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/text"
)

// ReadAny is [Read] for a file that may also be CSV, which gives one sheet with no name.
func ReadAny(name string, data []byte) (sheets []*Sheet, isCSV bool, err error) {
	if Resembles(data) || strings.HasPrefix(strings.ToLower(filepath.Ext(name)), ".xl") {
		sheets, err = Read(data)
		return sheets, false, err
	}
	sheets, err = readCSV(data)
	return sheets, true, err
}

// readCSV numbers rows as Excel shows them: a blank line counts, and a line break inside a cell does not.
func readCSV(data []byte) ([]*Sheet, error) {
	content, err := charset.Decode(data)
	if err != nil {
		return nil, err
	}
	content, separator := separatorOf(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content))
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	sheet := &Sheet{}
	for breaksInCells, cells := 0, 0; ; {
		fields, err := reader.Read()
		if fault, isFault := errors.AsType[*csv.ParseError](err); isFault {
			return nil, text.Errorf("the quotation marks of the row in line %d do not pair up; mend them, or save the file again from Excel",
				"第 %d 行的引号不成对，请改正，或用 Excel 重新保存该文件", fault.StartLine)
		} else if err == io.EOF {
			return []*Sheet{sheet}, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		row := Row{Number: line - breaksInCells}
		for i, field := range fields {
			breaksInCells += strings.Count(field, "\n")
			if field != "" {
				row.Cells = append(row.Cells, cellOf(field, row.Number, i+1))
			}
		}
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
		if cells += len(row.Cells); cells > MaxCells || len(sheet.Rows) > MaxSheetRows {
			return nil, text.Errorf("the file is past the limit of %d rows or %d cells", "文件超过 %d 行或 %d 个单元格的上限", MaxSheetRows, MaxCells)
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
func cellOf(field string, row, column int) Cell {
	cell := Cell{Text: field, Row: row, Column: column, Kind: Text}
	switch {
	case (field[0] == '#' || field[0] == 'E') && errorValue().MatchString(field):
		cell.Kind = Error
	case strings.ContainsAny(field, "月-") && shownDate().MatchString(field):
		cell.Kind = Date
	}
	return cell
}
