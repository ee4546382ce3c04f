package xlsx_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/xlsx"
	"cbtcdata/internal/xlsx/xlstest"
)

var (
	record = xlstest.Record
	words  = xlstest.Words
	long   = xlstest.Long
	wide   = xlstest.Wide
)

// xlsStyles has five fonts, of which the last is struck out and has the index 5. Style 1 is a date, 2 is struck out and 3 is a chainage.
func xlsStyles() []byte {
	font := func(flags int) []byte {
		return record(0x31, words(200, flags, 0x7FFF, 400, 0, 0, 0), []byte("\x05\x00Arial"))
	}
	style := func(font, format int) []byte {
		return record(0xE0, words(font, format, 1, 0x20, 0xFC00, 0, 0, 0, 0, 0x20C0))
	}
	return slices.Concat(font(0), font(0), font(0), font(0), font(8), record(0x41E, words(164), xlstest.Text(`"K"0"+"000`)),
		style(0, 0), style(0, 14), style(5, 0), style(0, 164))
}

func xlsStream(globals []byte, records ...[]byte) []byte {
	return xlstest.Stream(append(xlsStyles(), globals...), xlstest.Substream{Name: "表", Records: slices.Concat(records...)})
}

func xls(globals []byte, records ...[]byte) []byte {
	return xlstest.Container("Workbook", xlsStream(globals, records...))
}

func number(row, column, style int, value float64) []byte {
	return record(0x203, words(row, column, style), xlstest.Float(value))
}

// formula has a saved result, and the tokens of =1.
func formula(column int, result []byte) []byte {
	return record(0x06, words(0, column, 0), result, words(0, 0, 0, 3), []byte("\x1e\x01\x00"))
}

func special(kind, value int) []byte { return words(kind, value, 0, 0xFFFF) }

// describe lists all that was read of some sheets.
func describe(sheets ...*xlsx.Sheet) (lines []string) {
	kinds := [...]string{xlsx.Text: "text", xlsx.Number: "number", xlsx.Bool: "bool", xlsx.Date: "date", xlsx.Error: "error", xlsx.NoValue: "formula"}
	for _, sheet := range sheets {
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				line := cell.Ref() + " " + kinds[cell.Kind] + " " + cell.Text
				mark := func(is bool, word string) {
					if is {
						line += " " + word
					}
				}
				mark(cell.Struck, "struck")
				mark(cell.Stale, "stale")
				mark(cell.Merged, "to "+xlsx.Ref(row.Extent(cell.Column)))
				mark(cell.Covered, "covered")
				mark(sheet.Hidden || row.Hidden || sheet.ColumnHidden(cell.Column), "hidden")
				mark(cell.Format != nil && cell.Format.Prefix == "K" && cell.Format.Infix == "+", "K+")
				lines = append(lines, line)
			}
		}
	}
	return lines
}

type sample struct {
	data []byte
	want []string
}

func expect(data []byte, want ...string) sample { return sample{data, want} }

func checkSamples(t *testing.T, samples map[string]sample) {
	t.Helper()
	for name, s := range samples {
		if sheets, err := xlsx.Read(s.data); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(s.want, describe(sheets...)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

// xlsSamples are spelt from [MS-XLS], with what LibreOffice never writes.
func xlsSamples() map[string]sample {
	label := func(column, index int) []byte { return record(0xFD, words(0, column, 0), long(index)) }
	rk := func(column, bits int) []byte { return record(0x27E, words(0, column, 0), long(bits)) }
	return map[string]sample{
		"short numbers": expect(xls(nil, rk(0, 0x3FF00000), rk(1, 0x3FF00001), rk(2, 0x004B5646), rk(3, 0x004B5647), rk(4, -2), rk(5, -1397),
			rk(6, -0x3FF40000),
			record(0xBD, words(1, 254), words(0), long(-0x7FFFFFFE), words(2), long(0x405EC001), words(255))),
			"A1 number 1", "B1 number 0.01", "C1 number 1234321", "D1 number 12343.21", "E1 number -1", "F1 number -3.5", "G1 number -3.5",
			"IU2 number -536870912", "IV2 number 1.23 struck"),
		"strings over several records": expect(xls(slices.Concat(
			record(0xFC, long(6), long(6), words(6), []byte("\x00ab")), // goes on in two bytes, then in one
			record(0x3C, []byte{1}, wide("轨道")),
			record(0x3C, []byte("\x00\xe9z"), words(2), []byte{1}),                                                // the characters start in the next
			record(0x3C, []byte("\x00X1"), words(4), []byte{0x0D}, words(2), long(16), wide("8060"), words(0, 5)), // the runs go on, with no flags
			record(0x3C, words(2, 0), words(1, 12, 0)),                                                            // and so do the phonetics
			record(0x3C, words(0, 0, 0, 0, 0), words(0), []byte{0}),
			record(0x3C, words(2), []byte{1}, words(0xD83D)), // a new string, with no flags in front
			record(0x3C, []byte{1}, words(0xDE87), words(3), []byte{8}, words(2), []byte("a b"), words(1, 5, 2, 0))),
			label(0, 0), label(1, 1), label(2, 2), label(3, 3), label(4, 4), label(5, 5)),
			"A1 text ab轨道éz", "B1 text X1", "C1 text 8060 struck", "E1 text 🚇", "F1 text a b"),
		"strings in their cells": expect(xls(nil, record(0x204, words(0, 0, 0), xlstest.Text("1DG")),
			record(0xD6, words(0, 1, 0), xlstest.Text("12"), words(1, 1, 5))),
			"A1 text 1DG", "B1 text 12 struck"),
		"truths and errors": expect(xls(nil, record(0x205, words(0, 0, 0), []byte{1, 0}), record(0x205, words(0, 1, 0), []byte{0x17, 1}),
			number(0, 2, 0, math.Inf(1))),
			"A1 bool TRUE", "B1 error #REF!", "C1 error #NUM!"),
		"formulas": expect(xls(nil, formula(0, xlstest.Float(370.2549999999992)), formula(1, special(1, 0)), formula(2, special(2, 7)),
			formula(3, special(3, 0)),
			formula(4, special(0, 0)), record(0x4BC, words(0, 0, 0x0404, 0x0100, 3), []byte("\x1e\x01\x00")),
			record(0x207, words(3), []byte("\x00X")), record(0x3C, []byte{1}, wide("信号")),
			formula(5, special(0, 0)), record(0x221, words(0, 0, 0x0505, 0, 0, 0, 3), []byte("\x1e\x01\x00")), record(0x207, xlstest.Text("S2")),
			formula(6, special(0, 0)), number(0, 7, 0, 5)),
			"A1 number 370.255", "B1 bool FALSE", "C1 error #DIV/0!", "E1 text X信号", "F1 text S2", "G1 formula =", "H1 number 5"),
		"manual calculation": expect(xls(nil, record(0x0D, words(0)), record(0x5F, words(0)), formula(0, xlstest.Float(0)), number(0, 1, 0, 1)),
			"A1 number 0 stale", "B1 number 1"),
		"manual, but calculated on saving": expect(xls(nil, record(0x0D, words(0)), record(0x5F, words(1)), formula(0, xlstest.Float(2))), "A1 number 2"),
		"never calculated":                 expect(xls(nil, record(0x5E, words(0)), formula(0, xlstest.Float(0))), "A1 formula ="),
		"calculated in part": expect(xls(nil, record(0x5E, words(0)), formula(0, xlstest.Float(0)), formula(1, xlstest.Float(2))),
			"A1 number 0 stale", "B1 number 2 stale"),
		"nothing but empty results": expect(xls(nil, formula(0, special(3, 0))), "A1 formula ="),
		"an empty text as a result": expect(xls(nil, record(0x06, words(0, 0, 0), special(3, 0), words(0, 0, 0, 3), []byte("\x17\x00\x00")))),
		"dates":                     expect(xls(nil, number(0, 0, 1, 46025), number(0, 1, 3, 12345)), "A1 date 2026-01-03", "B1 number 12345 K+"),
		"dates from 1904":           expect(xls(record(0x22, words(1)), number(0, 0, 1, 44563.5)), "A1 date 2026-01-03 12:00"),
		"a chart on the sheet":      expect(xls(nil, xlstest.Enclose(0x20, number(0, 0, 0, 9)), number(0, 0, 0, 1)), "A1 number 1"),
		"cells out of order": expect(xls(nil, number(1, 0, 0, 3), number(0, 1, 0, 2), number(1, 0, 0, 3), number(0, 0, 0, 1)),
			"A1 number 1", "B1 number 2", "A2 number 3"),
		"hidden and merged": expect(xls(nil, record(0x7D, words(2, 2, 2000, 0, 1, 0)), record(0x7D, words(3, 256, 0, 0, 0, 0)),
			record(0x208, words(1, 0, 1, 255, 0, 0, 0x120, 0)), record(0x208, words(2, 0, 1, 0, 0, 0, 0x140, 0)),
			record(0x208, words(0, 0, 1, 0, 0, 0, 0x100, 0)),
			number(0, 0, 0, 1), number(0, 1, 0, 2), number(0, 2, 0, 3), number(0, 3, 0, 4), number(1, 0, 0, 5), number(2, 0, 0, 6),
			record(0xE5, words(2, 0, 0, 0, 1, 0, 0, 0, 1))),
			"A1 number 1 to B1", "B1 number 2 covered", "C1 number 3 hidden", "D1 number 4 hidden", "A2 number 5 hidden", "A3 number 6 hidden"),
		"kinds of sheet": expect(xlstest.Container("WORKBOOK",
			xlstest.Stream(xlsStyles(), xlstest.Substream{Name: "chart", Kind: 2, Records: number(0, 0, 0, 1)},
				xlstest.Substream{Name: "old", State: 1, Records: number(0, 0, 0, 2)}, xlstest.Substream{Name: "new", Records: number(0, 0, 0, 3)})),
			"A1 number 2 hidden", "A1 number 3"),
	}
}

func TestXLSRecords(t *testing.T) { checkSamples(t, xlsSamples()) }

func TestXLSRefusals(t *testing.T) {
	one := number(0, 0, 0, 1)
	whole, stream := xls(nil, one), xlsStream(nil, one)
	twins := xlstest.Substream{Name: "S", Records: one}
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"a password":          {xls(record(0x2F, words(1, 1, 1))), "is encrypted"},
		"Excel 95":            {xlstest.Container("Book", record(0x809, words(0x500, 5, 0, 0))), "Excel 95 or older"},
		"Excel 95, renamed":   {xlstest.Container("Workbook", record(0x809, words(0x500, 5, 0, 0))), "Excel 95 or older"},
		"Excel 4":             {record(0x409, words(0, 0x10, 0)), "Excel 95 or older"},
		"a Word document":     {xlstest.Container("WordDocument", nil), "another kind of Office document"},
		"cut short":           {whole[:len(whole)/2], "damaged"},
		"a sheet cut short":   {stream[:len(stream)-4], "damaged (表: unexpected end"},
		"a short record":      {xls(nil, record(0x203, words(0, 0, 0, 0))), "too short"},
		"a lost string":       {xls(nil, record(0xFD, words(0, 0, 0), long(0))), "no string for row 1"},
		"a string cut short":  {xls(record(0xFC, long(1), long(1), words(3), []byte("\x00ab"))), "too short"},
		"half a character":    {xls(slices.Concat(record(0xFC, long(1), long(1), words(1), []byte{1, 'a'}), record(0x3C, []byte{1, 0}))), "within a character"},
		"a lost style":        {xls(nil, number(0, 0, 4, 1)), "damaged (表!A1)"},
		"two values":          {xls(nil, one, number(0, 0, 0, 2)), "damaged (表!A1 ×2)"},
		"miscounted numbers":  {xls(nil, record(0xBD, words(0, 0, 0), long(2), words(1))), "miscounted"},
		"overlapping merges":  {xls(nil, one, record(0xE5, words(2, 0, 0, 0, 1, 0, 0, 1, 2))), "overlap at 表!B1"},
		"two sheets one name": {xlstest.Stream(nil, twins, twins), "damaged (S)"},
		"one string used often": {xls(record(0xFC, long(1), long(1), xlstest.Text(strings.Repeat("轨", 4000))),
			slices.Repeat(record(0xFD, words(0, 0, 0), long(0)), 5000)),
			"limit of 48 MB of text"},
	} {
		if _, err := xlsx.Read(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestTheCopyOfAnXLSReadsTheSame(t *testing.T) {
	for _, name := range []string{"short numbers", "strings over several records", "formulas", "dates", "dates from 1904", "hidden and merged",
		"kinds of sheet"} {
		s := xlsSamples()[name]
		saved, err := xlsx.Decorate(s.data, func(*excelize.File, []string) error { return nil })
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		checkSamples(t, map[string]sample{name: expect(saved, s.want...)})
	}
}

func FuzzXLS(f *testing.F) {
	for _, s := range xlsSamples() {
		f.Add(s.data)
		f.Add(s.data[512:1536]) // the bare records
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkReading(t, data) })
}

// grids makes 33 sheets, mostly of whole numbers, that take about 1 MB as .xls for each 64 rows.
func grids(rows int) []xlstest.Sheet {
	sheets := make([]xlstest.Sheet, 33)
	for i := range sheets {
		sheets[i].Name = fmt.Sprint("表", i)
		for r := range rows {
			row := []string{fmt.Sprint("区段", i, "-", r), fmt.Sprint(r, ".25")}
			for c := range 70 {
				row = append(row, strconv.Itoa((r*31+c*977)%70000))
			}
			sheets[i].Rows = append(sheets[i].Rows, row)
		}
	}
	return sheets
}

func BenchmarkReadXLS(b *testing.B) {
	for _, megabytes := range []int{3, 30} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			data := xlstest.Book(grids(64 * megabytes)...)
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := xlsx.Read(data)
				must(b, err)
			}
		})
	}
}

// BenchmarkReadXLSX reads the cells of the smaller .xls.
func BenchmarkReadXLSX(b *testing.B) {
	data, err := xlsx.Decorate(xlstest.Book(grids(64*3)...), func(*excelize.File, []string) error { return nil })
	must(b, err)
	b.ReportAllocs()
	for b.Loop() {
		_, err := xlsx.Read(data)
		must(b, err)
	}
}
