package importer_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/xlsx/xlstest"
)

// book is a segment workbook that a test edits.
type book struct {
	sheets  []*sheet
	scratch int // columns to the right of each sheet's data
}

type sheet struct {
	name     string
	headings []string
	rows     [][]string // each starts with its index
	below    [][]string // beyond the stated count
}

const none = "65535"

func (b *book) add(name string, headings ...string) *sheet {
	s := &sheet{name: name, headings: append([]string{"索引编号"}, headings...)}
	b.sheets = append(b.sheets, s)
	return s
}

func (b *book) sheet(name string) *sheet {
	return b.sheets[slices.IndexFunc(b.sheets, func(s *sheet) bool { return s.name == name })]
}

// add appends a row, and returns its index.
func (s *sheet) add(cells ...string) string {
	index := strconv.Itoa(len(s.rows) + 1)
	s.rows = append(s.rows, append([]string{index}, cells...))
	return index
}

// cell finds a row by its index or name, and a column by the start of its heading.
func (s *sheet) cell(row, heading string) *string {
	r := slices.IndexFunc(s.rows, func(cells []string) bool {
		return cells[0] == row || cells[1] == row && strings.HasSuffix(s.headings[1], "名称")
	})
	return &s.rows[r][slices.IndexFunc(s.headings, func(h string) bool { return strings.HasPrefix(h, heading) })]
}

func (b *book) set(sheet, row, heading, value string) *book {
	*b.sheet(sheet).cell(row, heading) = value
	return b
}

func slotHeadings(count, slot string, n int) []string {
	headings := []string{count}
	for i := range n {
		headings = append(headings, fmt.Sprintf(slot, i+1))
	}
	return headings
}

func slots(n int, indexes ...string) []string {
	return slices.Concat([]string{strconv.Itoa(len(indexes))}, indexes, slices.Repeat([]string{none}, n-len(indexes)))
}

// respell varies the headings as other files do.
func (b *book) respell() *book {
	other := strings.NewReplacer("Seg", "seg", "seg", "SEG ", "数目", "数量", "相邻点", "相邻", "正向相邻Seg", "正向相邻点Seg",
		"（cm)", "", "（cm）", "(CM)", "包含的", "包含", "限速值", "限速值（cm/s)")
	for _, s := range b.sheets {
		for i := range s.headings {
			s.headings[i] = other.Replace(s.headings[i])
		}
	}
	return b
}

func (b *book) grids() []xlstest.Sheet {
	var grids []xlstest.Sheet
	for number, s := range b.sheets {
		rows := [][]string{
			{"数据类型", "表单编号", "行数", "列数"},
			{"0x10", strconv.Itoa(number + 1), strconv.Itoa(len(s.rows)), strconv.Itoa(len(s.headings))},
			slices.Repeat([]string{"UDE4"}, len(s.headings)),
			// The scratch columns repeat the data's own headings.
			slices.Concat(s.headings, []string{""}, s.headings[:min(b.scratch, len(s.headings))]),
		}
		for i, row := range s.rows {
			row = append(slices.Clone(row), "")
			for column := range b.scratch {
				row = append(row, strconv.Itoa(i*7+column))
			}
			rows = append(rows, row)
		}
		rows = append(rows, s.below...)
		if b.scratch > 0 {
			rows = append(rows, []string{"合计", "99"})
		}
		grids = append(grids, xlstest.Sheet{Name: s.name, Rows: rows})
	}
	return grids
}

func (b *book) bytes() []byte { return xlstest.Book(b.grids()...) }
