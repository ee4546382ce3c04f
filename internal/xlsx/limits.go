package xlsx

import (
	"bytes"
	"maps"
	"slices"

	"cbtcdata/internal/text"
)

// The limits of one workbook. Rows and cells count those that are formatted but empty.
const (
	MaxFileSize     = 64 << 20
	MaxUnzippedSize = 128 << 20
	MaxRows         = 500_000
	MaxSheetRows    = 200_000
	MaxCells        = 4_000_000

	maxValues    = 1_500_000
	maxXLSValues = 6_000_000 // which take less memory, since excelize does not read them too
	maxMerges    = 500_000
	maxParts     = 10_000
	maxStyles    = 100_000   // Excel allows 65,490
	maxTextBytes = 256 << 10 // of one cell, where Excel allows 32,767 characters
	maxAllText   = 48 << 20  // counting a shared string each time that it is used
)

// The limits of a workbook that is to be changed. excelize keeps some hundred bytes
// for each XML element, and for each empty cell or row in front of another.
const (
	maxEditedSize     = 48 << 20
	maxEditedCells    = 750_000
	maxEditedElements = 2_000_000
)

func errLimit(limit int, what text.Text) error {
	return text.Errorf("the workbook is past the limit of %d %s. "+
		"Delete pictures, unused sheets, and the formatted empty rows and columns beyond each table (Ctrl+End shows where a sheet ends)",
		"工作簿超过上限：%d %s。请删除图片、无用的工作表，以及表格之外带格式的空行和空列（按 Ctrl+End 可查看工作表的末尾）", limit, what)
}

func errTooManyCells() error { return errLimit(MaxCells, text.New("cells", "个单元格")) }

func errTooManyParts() error { return errLimit(maxParts, text.New("parts", "个内部文件")) }

func errTextTooLong() error {
	return errLimit(maxTextBytes>>10, text.New("KB of text in one cell", "KB（单个单元格的文字）"))
}

// size counts what has been read of a workbook.
type size struct {
	mostValues                int
	rows, cells, values, text int
	merges, crossings         int // merged ranges, and the rows that each crosses
	extent                    int // rows and cells, with the gaps in front of them
}

func (s *size) addRow(inSheet int) error {
	switch s.rows++; {
	case inSheet > MaxSheetRows:
		return errLimit(MaxSheetRows, text.New("rows in one sheet", "行（单个工作表）"))
	case s.rows > MaxRows:
		return errLimit(MaxRows, text.New("rows in all", "行（全部工作表）"))
	}
	return nil
}

func (s *size) addCell(value string) error {
	switch s.cells++; {
	case s.cells > MaxCells:
		return errTooManyCells()
	case value == "":
		return nil
	}
	return s.addValue(value)
}

func (s *size) addValue(value string) error {
	s.values, s.text = s.values+1, s.text+len(value)
	switch {
	case s.values > s.mostValues:
		return errLimit(s.mostValues, text.New("cells with a value", "个有内容的单元格"))
	case s.text > maxAllText:
		return errLimit(maxAllText>>20, text.New("MB of text", "MB（文字总量）"))
	}
	return nil
}

func (s *size) addMerge() error {
	if s.merges++; s.merges > maxMerges {
		return errLimit(maxMerges, text.New("merged ranges", "处合并单元格"))
	}
	return nil
}

// checkEditable refuses a workbook that excelize would need too much memory to change.
func checkEditable(all *parts) error {
	var length uint64
	for _, part := range all.files {
		if length += part.UncompressedSize64; length > maxEditedSize {
			return errLimit(maxEditedSize>>20, text.New("MB when unzipped, for a workbook to annotate", "MB（待标注工作簿解压后的大小）"))
		}
	}
	elements := 0
	for _, name := range slices.Sorted(maps.Keys(all.files)) {
		content, err := all.unzip(name)
		if err != nil {
			return errDamaged(name + ": " + err.Error())
		}
		elements += bytes.Count(content, []byte("<")) - bytes.Count(content, []byte("</"))
	}
	if elements > maxEditedElements {
		return errLimit(maxEditedElements, text.New("XML elements, for a workbook to annotate", "个 XML 元素（待标注的工作簿）"))
	}
	return nil
}
