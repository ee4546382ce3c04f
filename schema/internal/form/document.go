package form

import (
	"slices"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// The limits of a line, in either spelling.
const (
	MaxRows     = 200_000 // in one table
	MaxFindings = 20_000  // bounds the time and memory that a file full of faults takes
)

// Document is a line as it was typed, with rows in the file's order.
type Document struct {
	File     string
	Workbook bool
	Findings finding.List // what the reader found

	sheets map[*Table]*Sheet
	layout Layout // once settled
}

// NewDocument makes a document with every table empty.
func NewDocument(file string, workbook bool) *Document {
	d := &Document{File: file, Workbook: workbook, sheets: make(map[*Table]*Sheet, len(Tables))}
	for _, t := range Tables {
		d.sheets[t] = &Sheet{Document: d, Table: t, Letters: make([]string, len(t.Columns))}
	}
	return d
}

// Sheet returns the rows of one table.
func (d *Document) Sheet(t *Table) *Sheet { return d.sheets[t] }

// Written returns the tables that a workbook of the document has a sheet for: those with rows, and those that a user may fill in.
func (d *Document) Written() []*Table {
	return slices.DeleteFunc(slices.Clone(Tables), func(t *Table) bool {
		return len(d.Sheet(t).Rows) == 0 && (t == Assumptions || t == Imported || !d.Uses(t.Layout))
	})
}

// WrittenColumns returns the positions in Table.Columns of those that a workbook's sheet has, likewise.
func (s *Sheet) WrittenColumns() []int {
	var written []int
	for i, c := range s.Table.Columns {
		if s.Document.Uses(c.Layout) || slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.Values[i].Given() }) {
			written = append(written, i)
		}
	}
	return written
}

// Layout says how the line states its track: as a plan if it has some of one and no sections.
func (d *Document) Layout() Layout {
	if d.layout != EitherLayout {
		return d.layout
	}
	if len(d.Sheet(Sections).Rows) > 0 {
		return SectionLayout
	}
	tracks := d.Sheet(Tracks)
	onlyItsSheet := tracks.Name != "" && d.Sheet(Sections).Name == ""
	if len(tracks.Rows) > 0 || tracks.Damaged || onlyItsSheet || len(d.Sheet(AxleCounters).Rows) > 0 {
		return PlanLayout
	}
	return SectionLayout
}

// Settle fixes the document's layout, and takes out the rows and values of the other.
func (d *Document) Settle(l Layout) {
	d.layout = l
	for table, sheet := range d.sheets {
		if !d.Uses(table.Layout) {
			sheet.Rows = nil
		}
		for i, c := range table.Columns {
			if d.Uses(c.Layout) {
				continue
			}
			for _, row := range sheet.Rows {
				row.Values[i] = Value{}
			}
		}
	}
}

// Copy returns a document whose rows and findings can be changed apart from this one's. Its rows keep their places.
func (d *Document) Copy() *Document {
	c := &Document{File: d.File, Workbook: d.Workbook, Findings: slices.Clone(d.Findings), sheets: map[*Table]*Sheet{}, layout: d.layout}
	for table, sheet := range d.sheets {
		copied := *sheet
		copied.Document, copied.Rows = c, make([]*Row, len(sheet.Rows))
		for i, row := range sheet.Rows {
			copied.Rows[i] = new(*row)
			copied.Rows[i].Values = slices.Clone(row.Values)
		}
		c.sheets[table] = &copied
	}
	return c
}

// Uses reports whether the tables and columns of a layout have a part in this line.
func (d *Document) Uses(l Layout) bool { return l == EitherLayout || l == d.Layout() }

// Sheet holds one table's rows. A Single table has at most one.
type Sheet struct {
	Document *Document
	Table    *Table
	Name     string   // the file's own name for the table; empty when it lacks it
	Letters  []string // for each of Table.Columns, its workbook column; empty when the sheet lacks it
	Rows     []*Row
	Damaged  bool // rows may be missing, and the reader has said why
}

// AddRow appends an empty row. number is the workbook's row, or the index in the JSON array.
func (s *Sheet) AddRow(number int) *Row {
	row := &Row{Sheet: s, Number: number, Values: make([]Value, len(s.Table.Columns))}
	s.Rows = append(s.Rows, row)
	return row
}

// Place is where the table as a whole stands.
func (s *Sheet) Place() finding.Place {
	switch {
	case !s.Document.Workbook:
		return finding.Place{File: s.Document.File, Pointer: "/" + s.Table.Key}
	case s.Name == "":
		return finding.Place{File: s.Document.File, Sheet: s.Table.Zh}
	}
	return finding.Place{File: s.Document.File, Sheet: s.Name}
}

// Value is one cell, read.
type Value struct {
	Text   string   // in canonical spelling, but not yet rounded; empty when absent or a list
	Number int64    // see Kind
	items  *[]Value // a pointer, since few cells are lists and most are empty
	Bad    bool     // something was typed, and has been reported
}

// Items returns the entries of a list.
func (v *Value) Items() []Value {
	if v.items == nil {
		return nil
	}
	return *v.items
}

// Add appends an entry to a list.
func (v *Value) Add(item Value) { v.items = new(append(slices.Clip(v.Items()), item)) }

// Unmarked returns the value without the mark of a fault.
func (v *Value) Unmarked() Value { return Value{Text: v.Text, Number: v.Number, items: v.items} }

// Given reports whether the cell holds a usable value.
func (v *Value) Given() bool { return v.Text != "" || v.items != nil }

// Same reports whether two values are spelt alike.
func (v *Value) Same(other *Value) bool {
	return v.Text == other.Text && slices.EqualFunc(v.Items(), other.Items(), func(a, b Value) bool { return a.Text == b.Text })
}

// Row is one row of a table.
type Row struct {
	Sheet  *Sheet
	Number int
	Values []Value // one for each of Table.Columns
	Broken bool    // an error has been reported for it, or for a row that it refers to
	// Doubtful says that a value may have been lost, as under a misspelt key, and that this has been reported.
	Doubtful bool
	// Origin is set on a row that nobody typed, such as a section cut from a plan. It gives the cell that a key's value comes from.
	Origin func(key string) finding.Place

	cells map[int]string // by column; see SetCell
}

// SetCell says where a value stands that is not in its row and column: merged, or on a key and value sheet.
func (r *Row) SetCell(column int, cell string) {
	if r.cells == nil {
		r.cells = map[int]string{}
	}
	r.cells[column] = cell
}

// Get returns the value under an English key; a key that the table lacks reads as absent.
func (r *Row) Get(key string) *Value {
	if i := r.Sheet.Table.Index(key); i >= 0 {
		return &r.Values[i]
	}
	return &Value{}
}

// At is where the value under key stands, or would stand. With no key it is the row's place.
func (r *Row) At(key string) finding.Place {
	if r.Origin != nil {
		return r.Origin(key)
	}
	at := r.Sheet.Place()
	table := r.Sheet.Table
	if !r.Sheet.Document.Workbook {
		if !table.Single {
			at.Pointer += "/" + strconv.Itoa(r.Number)
		}
		if key != "" {
			at.Pointer += "/" + key
		}
		return at
	}
	if at.Cell = r.cells[table.Index(key)]; at.Cell == "" && !table.Single {
		at.Cell = r.Sheet.letter(key) + strconv.Itoa(r.Number)
	}
	return at
}

// letter falls back on the table's first column, so that a place is always a real cell.
func (s *Sheet) letter(key string) string {
	if i := s.Table.Index(key); i >= 0 && s.Letters[i] != "" {
		return s.Letters[i]
	}
	for _, letter := range s.Letters {
		if letter != "" {
			return letter
		}
	}
	return "A"
}

// Lacking counts the required values that are absent, each of which will be a finding.
func (r *Row) Lacking() (absent int) {
	for i, c := range r.Sheet.Table.Columns {
		if value := &r.Values[i]; c.Need == Required && !value.Given() && !value.Bad && r.Sheet.Document.Uses(c.Layout) {
			absent++
		}
	}
	return absent
}

// Typed reports whether anything, usable or not, was typed under one of the keys.
func (r *Row) Typed(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return r.Get(key).Given() || r.Get(key).Bad })
}

// FullName is area:name, or the name alone in a row with no area.
func (r *Row) FullName() string { return Qualify(r.Get("area").Text, r.Get("name").Text) }

// Qualify puts an area in front of a name.
func Qualify(area, name string) string {
	if area == "" || name == "" {
		return name
	}
	return area + ":" + name
}

// Object names the row in findings.
func (r *Row) Object() finding.Object {
	return finding.Object{Table: r.Sheet.Table.Key, Name: r.FullName()}
}

// Refuse reports an error in the value of one column, and marks the value and the row.
func (r *Row) Refuse(column int, broken *rule.Rule, message text.Text) {
	r.Values[column] = Value{Bad: true}
	r.Broken = true
	r.Sheet.Document.Findings.Add(broken, r.At(r.Sheet.Table.Columns[column].Key), r.Object(), message)
}

// Set parses what was typed into one column, or refuses it. A column that is no list takes one entry.
func (r *Row) Set(column int, entries ...string) {
	c := r.Sheet.Table.Columns[column]
	value, err := c.Parse(entries...)
	if err != nil {
		r.Refuse(column, rule.BadValue, text.Format("%s: %s", "%s：%s", c.Label(), err))
		return
	}
	r.Values[column] = value
}
