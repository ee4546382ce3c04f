// Package xlstest writes .xls workbooks for tests and benchmarks, record by record or from grids.
package xlstest

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"unicode/utf16"
)

// Sheet is a grid. A cell that spells a decimal number is a number, and an empty one is blank.
type Sheet struct {
	Name string
	Rows [][]string
}

// Book writes grids as Excel does: with shared strings, and each run of whole numbers in one record.
func Book(sheets ...Sheet) []byte {
	var texts []string
	indexes := map[string]int{}
	streams := make([]Substream, len(sheets))
	for i, sheet := range sheets {
		var cells []byte
		for r, row := range sheet.Rows {
			for c := 0; c < len(row); c++ {
				at := Words(r, c, 0)
				if run := wholeNumbers(row[c:]); len(run) > 0 {
					c += len(run)/6 - 1
					cells = append(cells, Record(0x00BD, at[:4], run, Words(c))...)
				} else if number, err := strconv.ParseFloat(row[c], 64); err == nil && strconv.FormatFloat(number, 'f', -1, 64) == row[c] {
					cells = append(cells, Record(0x0203, at, Float(number))...)
				} else if row[c] != "" {
					if _, known := indexes[row[c]]; !known {
						indexes[row[c]], texts = len(texts), append(texts, row[c])
					}
					cells = append(cells, Record(0x00FD, at, Long(indexes[row[c]]))...)
				}
			}
		}
		streams[i] = Substream{Name: sheet.Name, Records: cells}
	}
	return Container("Workbook", Stream(slices.Concat(Record(0x00E0, make([]byte, 20)), sharedStrings(texts)), streams...))
}

func wholeNumbers(cells []string) (run []byte) {
	for _, cell := range cells {
		number, err := strconv.ParseInt(cell, 10, 30)
		if err != nil || strconv.FormatInt(number, 10) != cell {
			break
		}
		run = append(append(run, 0, 0), Long(int(number)<<2|2)...)
	}
	return run
}

func sharedStrings(texts []string) (records []byte) {
	const longestRecord = 8224
	kind, body := 0x00FC, slices.Concat(Long(len(texts)), Long(len(texts)))
	for _, text := range texts {
		if len(body)+len(Text(text)) > longestRecord {
			records, kind, body = append(records, Record(kind, body)...), 0x003C, nil
		}
		body = append(body, Text(text)...)
	}
	return append(records, Record(kind, body)...)
}

// Words spells numbers in 16 bits each.
func Words(numbers ...int) (spelt []byte) {
	for _, n := range numbers {
		spelt = binary.LittleEndian.AppendUint16(spelt, uint16(n))
	}
	return spelt
}

// Long spells a number in 32 bits.
func Long(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }

// Float spells a number in 64 bits.
func Float(n float64) []byte { return binary.LittleEndian.AppendUint64(nil, math.Float64bits(n)) }

// Wide spells text in UTF-16.
func Wide(text string) (spelt []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		spelt = binary.LittleEndian.AppendUint16(spelt, unit)
	}
	return spelt
}

// Text spells a string with its length and flags.
func Text(text string) []byte { return slices.Concat(Words(len(Wide(text))/2), []byte{1}, Wide(text)) }

// Record joins fields under a record's header.
func Record(kind int, fields ...[]byte) []byte {
	body := slices.Concat(fields...)
	return append(Words(kind, len(body)), body...)
}

// Substream is a sheet, as the records between its start and its end.
type Substream struct {
	Name        string
	State, Kind byte // 1 is hidden; 2 is a chart
	Records     []byte
}

// Enclose puts records between the start of a substream of some kind and its end.
func Enclose(kind int, records ...[]byte) []byte {
	return slices.Concat(Record(0x0809, Words(0x0600, kind, 0x0DBB, 0x07CC, 0, 0, 6, 0)), slices.Concat(records...), Record(0x000A))
}

// Stream joins a workbook's own records and its sheets.
func Stream(globals []byte, sheets ...Substream) []byte {
	var bodies []byte
	head := func(start int) []byte {
		var list []byte
		for _, sheet := range sheets {
			list = append(list, Record(0x0085, Long(start), []byte{sheet.State, sheet.Kind, byte(len(Wide(sheet.Name)) / 2), 1}, Wide(sheet.Name))...)
			start += len(Enclose(0x0010)) + len(sheet.Records)
		}
		return Enclose(0x0005, globals, list)
	}
	for _, sheet := range sheets {
		bodies = append(bodies, Enclose(0x0010, sheet.Records)...)
	}
	return append(head(len(head(0))), bodies...)
}

// Container makes a compound file of one stream: its sectors, then the directory, the allocation table and that table's index.
func Container(name string, stream []byte) []byte {
	const sector, perSector, inHeader, leastSectors = 512, 128, 109, 8
	const free, end, tableMark, indexMark = -1, -2, -3, -4
	sectors := max((len(stream)+sector-1)/sector, leastSectors)
	tables := sectors/(perSector-2) + 2
	indexes := (max(tables-inHeader, 0) + perSector - 2) / (perSector - 1)
	padded := func(content []byte, size int, filler byte) []byte {
		return append(slices.Clip(content), bytes.Repeat([]byte{filler}, size-len(content))...)
	}
	entry := func(name string, kind byte, child, start, size int) []byte {
		return slices.Concat(padded(Wide(name), 64, 0), Words(len(Wide(name))+2), []byte{kind, 1}, Long(free), Long(free), Long(child),
			make([]byte, 36), Long(start), Long(size), Long(0))
	}
	var table, places, index []byte
	for next := 1; next < sectors; next++ {
		table = append(table, Long(next)...)
	}
	table = slices.Concat(table, Long(end), Long(end), bytes.Repeat(Long(tableMark), tables), bytes.Repeat(Long(indexMark), indexes))
	for i := range tables {
		places = append(places, Long(sectors+1+i)...)
	}
	places = padded(places, 4*(inHeader+indexes*(perSector-1)), 0xFF)
	link := func(i int) []byte {
		if i == indexes {
			return Long(end)
		}
		return Long(sectors + 1 + tables + i)
	}
	for i := range indexes {
		index = slices.Concat(index, places[4*(inHeader+i*(perSector-1)):][:sector-4], link(i+1))
	}
	header := slices.Concat([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), make([]byte, 16), Words(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
		Long(0), Long(tables), Long(sectors), Long(0), Long(4096), Long(end), Long(0), link(0), Long(indexes), places[:4*inHeader])
	directory := slices.Concat(entry("Root Entry", 5, 1, end, 0), entry(name, 2, free, 0, sectors*sector))
	return slices.Concat(header, padded(stream, sectors*sector, 0), padded(directory, sector, 0), padded(table, tables*sector, 0xFF), index)
}
