package record

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/survey"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// Filled is a record workbook as the testers left it.
type Filled struct {
	File    string
	Index   *Index                 // nil when its sheet is gone
	Rows    []Row                  // every row under a heading row, in the workbook's order
	Details map[text.Text][]string // by label
	Survey  survey.Table
}

// Sheet is a sheet of cases. Its columns are found by heading, wherever they have been moved.
type Sheet struct {
	file       string
	Name       string
	headingRow int
	columns    map[string][]int // by headingKey
}

// Row is a row of a Sheet.
type Row struct {
	Sheet *Sheet
	cells *xlsx.Row
}

func headingKey(heading string) string { return strings.ToLower(Squeeze(heading)) }

// Headed returns the place of each heading that reads so.
func (s *Sheet) Headed(heading string) (places []finding.Place) {
	for _, column := range s.columns[headingKey(heading)] {
		places = append(places, s.place(column, s.headingRow))
	}
	return places
}

// Head is where the headings start.
func (s *Sheet) Head() finding.Place { return s.place(1, s.headingRow) }

func (s *Sheet) place(column, row int) finding.Place {
	return finding.Place{File: s.file, Sheet: s.Name, Cell: xlsx.Ref(column, row)}
}

// Cell returns the cell under a heading: a blank one when there is no such column.
func (r Row) Cell(heading text.Text) xlsx.Cell {
	if columns := r.Sheet.columns[headingKey(both(heading))]; len(columns) > 0 {
		return r.cells.At(columns[0])
	}
	return xlsx.Cell{}
}

// Text returns what stands under a heading.
func (r Row) Text(heading text.Text) string { return strings.TrimSpace(r.Cell(heading).Text) }

// ID returns the row's case id.
func (r Row) ID() string { return strings.ToUpper(width.Fold.String(r.Text(IDHeading))) }

// At is the place of the cell under a heading, or else of the row.
func (r Row) At(heading text.Text) finding.Place {
	column := 1
	if columns := r.Sheet.columns[headingKey(both(heading))]; len(columns) > 0 {
		column = columns[0]
	}
	return r.Sheet.place(column, r.cells.Number)
}

// Title names a row that the index does not know.
func (r Row) Title() text.Text {
	return text.Same(strings.Join(strings.Fields(r.Text(BaliseHeading)+" "+r.Text(CaseHeading)), " "))
}

// Read goes by what sheets hold, not by their names, since users rename them. file is how findings refer to the workbook.
func Read(file string, data []byte) (*Filled, error) {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return nil, err
	}
	f := &Filled{File: file, Details: map[text.Text][]string{}}
	hasCases := false
	for _, sheet := range sheets {
		switch {
		case f.Index == nil && isIndex(sheet):
			if f.Index, err = parseIndex(grid(sheet)); err != nil {
				return nil, err
			}
		case f.readCases(sheet):
			hasCases = true
		case !f.Survey.Add(file, sheet):
			f.readDetails(sheet)
		}
	}
	if f.Index == nil && !hasCases {
		return nil, text.Errorf("this workbook is not a record: give the %s that build wrote, filled in",
			"该工作簿不是测试记录表，请使用 build 生成并已填写的 %s", manifest.Record)
	}
	return f, nil
}

func isIndex(sheet *xlsx.Sheet) bool {
	return sheet.Name == IndexSheet || len(sheet.Rows) > 0 && sheet.Rows[0].At(1).Text == formatTag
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

// headedBy finds the first row that has a heading, and returns the sheet with that row's columns; nil if there is none.
func (f *Filled) headedBy(sheet *xlsx.Sheet, heading text.Text) *Sheet {
	key := headingKey(both(heading))
	at := slices.IndexFunc(sheet.Rows, func(row xlsx.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell xlsx.Cell) bool { return headingKey(cell.Text) == key })
	})
	if at < 0 {
		return nil
	}
	headed := &Sheet{file: f.File, Name: sheet.Name, headingRow: sheet.Rows[at].Number, columns: map[string][]int{}}
	for _, cell := range sheet.Rows[at].Cells {
		key := headingKey(cell.Text)
		headed.columns[key] = append(headed.columns[key], cell.Column)
	}
	return headed
}

// readCases reports whether the sheet is one of cases. Rows above the headings
// are read too: a sort that takes the headings along leaves them in the middle.
func (f *Filled) readCases(sheet *xlsx.Sheet) bool {
	headed := f.headedBy(sheet, IDHeading)
	if headed == nil {
		return false
	}
	for i := range sheet.Rows {
		row := Row{headed, &sheet.Rows[i]}
		if isID(row.ID()) || row.cells.Number > headed.headingRow && headingKey(row.Text(IDHeading)) != headingKey(both(IDHeading)) {
			f.Rows = append(f.Rows, row)
		}
	}
	return true
}

// readDetails takes what stands to the right of each label, but for the hint that was issued there.
func (f *Filled) readDetails(sheet *xlsx.Sheet) {
	byLabel := map[string]Detail{}
	for _, d := range Details() {
		byLabel[headingKey(both(d.Label))] = d
	}
	for _, row := range sheet.Rows {
		at := slices.IndexFunc(row.Cells, func(cell xlsx.Cell) bool { return !byLabel[headingKey(cell.Text)].Label.IsZero() })
		if at < 0 {
			continue
		}
		d := byLabel[headingKey(row.Cells[at].Text)]
		var values []string
		for _, cell := range row.Cells[at+1:] {
			if key := headingKey(cell.Text); key != "" && key != headingKey(both(d.Hint)) {
				values = append(values, strings.TrimSpace(cell.Text))
			}
		}
		if len(values) > 0 {
			f.Details[d.Label] = append(f.Details[d.Label], strings.Join(values, "  "))
		}
	}
}

// MakeshiftIndex lists the cases that are there, for a record that has lost its index.
func (f *Filled) MakeshiftIndex() *Index {
	x := &Index{}
	var last *Sheet
	seen := map[string]bool{}
	for _, row := range f.Rows {
		if !isID(row.ID()) || seen[row.ID()] {
			continue
		}
		seen[row.ID()] = true
		if row.Sheet != last {
			x.Sheets, last = append(x.Sheets, &IndexedSheet{Name: row.Sheet.Name}), row.Sheet
		}
		c := IndexedCase{ID: row.ID(), Title: row.Title()}
		if row.Text(ExpectedHeading) == both(NotApplicable) {
			c.Excuse = parsePhrase(row.Text(setupHeading))
		}
		sheet := x.Sheets[len(x.Sheets)-1]
		sheet.Cases = append(sheet.Cases, c)
	}
	return x
}
