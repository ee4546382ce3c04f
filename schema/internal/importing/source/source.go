// Package source opens the files that a line is imported from, as sheets of cells.
package source

import (
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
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
		grids, isCSV, err := xlsx.ReadAny(file.Name, file.Data)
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
