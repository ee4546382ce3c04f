package papers

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// filledRecord is a record workbook as the testers left it.
type filledRecord struct {
	file    string
	index   *index // nil when its sheet is gone
	sealed  bool
	sheets  []*filledSheet
	rows    []filledRow         // every row under a heading row, in the workbook's order
	details map[string][]string // by English label
}

// filledSheet is a sheet of cases. Its columns are found by heading, wherever they have been moved.
type filledSheet struct {
	name       string
	headingRow int
	columns    map[string][]int // by headingKey
}

type filledRow struct {
	sheet *filledSheet
	*xlsx.Row
}

func headingKey(heading string) string { return strings.ToLower(squeeze(heading)) }

// under returns the cell under a heading: a blank one when there is no such column.
func (r filledRow) under(heading string) xlsx.Cell {
	if columns := r.sheet.columns[headingKey(heading)]; len(columns) > 0 {
		return r.At(columns[0])
	}
	return xlsx.Cell{}
}

func (r filledRow) text(heading text.Text) string {
	return strings.TrimSpace(r.under(both(heading)).Text)
}

func (r filledRow) id() string { return strings.ToUpper(width.Fold.String(r.text(idHeading))) }

func (f *filledRecord) place(r filledRow, heading string) finding.Place {
	column := 1
	if columns := r.sheet.columns[headingKey(heading)]; len(columns) > 0 {
		column = columns[0]
	}
	return finding.Place{File: f.file, Sheet: r.sheet.name, Cell: xlsx.Ref(column, r.Number)}
}

// readRecord goes by what sheets hold, not by their names, since users rename them.
func readRecord(file string, data []byte) (*filledRecord, error) {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return nil, err
	}
	f := &filledRecord{file: file, details: map[string][]string{}}
	for _, sheet := range sheets {
		switch {
		case f.index == nil && isIndex(sheet):
			if f.index, f.sealed, err = parseIndex(grid(sheet)); err != nil {
				return nil, err
			}
		case !f.readCases(sheet):
			f.readDetails(sheet)
		}
	}
	if f.index == nil && len(f.sheets) == 0 {
		return nil, text.Errorf("this workbook is not a record: give the %s that build wrote, filled in", "该工作簿不是测试记录表，请使用 build 生成并已填写的 %s", manifest.Record)
	}
	return f, nil
}

func isIndex(sheet *xlsx.Sheet) bool {
	return sheet.Name == indexSheet || len(sheet.Rows) > 0 && sheet.Rows[0].At(1).Text == formatTag
}

func grid(sheet *xlsx.Sheet) [][]string {
	const widest = 64 // far beyond any row of an index; a stray cell further out is not read
	rows := make([][]string, len(sheet.Rows))
	for i, row := range sheet.Rows {
		for _, cell := range row.Cells {
			if cell.Column > len(rows[i]) && cell.Column <= widest {
				rows[i] = append(rows[i], make([]string, cell.Column-len(rows[i]))...)
				rows[i][cell.Column-1] = cell.Text
			}
		}
	}
	return rows
}

// readCases reports whether the sheet is one of cases. Rows above the headings
// are read too: a sort that takes the headings along leaves them in the middle.
func (f *filledRecord) readCases(sheet *xlsx.Sheet) bool {
	idKey := headingKey(both(idHeading))
	at := slices.IndexFunc(sheet.Rows, func(row xlsx.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell xlsx.Cell) bool { return headingKey(cell.Text) == idKey })
	})
	if at < 0 {
		return false
	}
	filled := &filledSheet{name: sheet.Name, headingRow: sheet.Rows[at].Number, columns: map[string][]int{}}
	for _, cell := range sheet.Rows[at].Cells {
		key := headingKey(cell.Text)
		filled.columns[key] = append(filled.columns[key], cell.Column)
	}
	f.sheets = append(f.sheets, filled)
	for i := range sheet.Rows {
		row := filledRow{filled, &sheet.Rows[i]}
		if isID(row.id()) || i > at && headingKey(row.text(idHeading)) != idKey {
			f.rows = append(f.rows, row)
		}
	}
	return true
}

func isID(s string) bool {
	_, digits, _ := strings.Cut(s, "-")
	return (len(s) == 2+shortID || len(s) == 2+longID) && len(digits) == len(s)-2 && strings.Trim(digits, idAlphabet) == ""
}

// readDetails takes what stands to the right of each label, but for the hint that was issued there.
func (f *filledRecord) readDetails(sheet *xlsx.Sheet) {
	byLabel := map[string]detail{}
	for _, d := range details() {
		byLabel[headingKey(both(d.label))] = d
	}
	for _, row := range sheet.Rows {
		at := slices.IndexFunc(row.Cells, func(cell xlsx.Cell) bool { return !byLabel[headingKey(cell.Text)].label.IsZero() })
		if at < 0 {
			continue
		}
		d := byLabel[headingKey(row.Cells[at].Text)]
		var values []string
		for _, cell := range row.Cells[at+1:] {
			if key := headingKey(cell.Text); key != "" && key != headingKey(both(d.hint)) {
				values = append(values, strings.TrimSpace(cell.Text))
			}
		}
		if len(values) > 0 {
			f.details[d.label.En] = append(f.details[d.label.En], strings.Join(values, "  "))
		}
	}
}

// makeshiftIndex lists the cases that are there, for a record that has lost its index.
func (f *filledRecord) makeshiftIndex() *index {
	x := &index{}
	var last *filledSheet
	seen := map[string]bool{}
	for _, row := range f.rows {
		if !isID(row.id()) || seen[row.id()] {
			continue
		}
		seen[row.id()] = true
		if row.sheet != last {
			x.sheets, last = append(x.sheets, &indexedSheet{name: row.sheet.name}), row.sheet
		}
		c := indexedCase{id: row.id(), title: row.title()}
		if row.text(expectedHeading) == both(notApplicable) {
			c.excuse = row.text(setupHeading)
		}
		sheet := x.sheets[len(x.sheets)-1]
		sheet.cases = append(sheet.cases, c)
	}
	return x
}

// title names a row that the index does not know.
func (r filledRow) title() string {
	return strings.Join(strings.Fields(r.text(baliseHeading)+" "+r.text(caseHeading)), " ")
}
