// Package record holds what an import has read and derived so far: rows on their way to becoming
// a line, in which every value knows the source's cell that it came from.
package record

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/schema/internal/form"
)

// Field is one value of a record.
type Field struct {
	form.Value
	Targets  []*Record // the rows that a look-up found; their names become the value
	At       finding.Place
	Proposed bool // it is the import's own, so an engineer's value outranks it
	Typed    bool // an engineer has typed another in the line
}

// Record is one row.
type Record struct {
	Table  *Table
	At     finding.Place
	Fields map[string]Field
}

// New makes an empty record.
func New(table *Table, at finding.Place) *Record {
	return &Record{Table: table, At: at, Fields: map[string]Field{}}
}

// Clone makes a record with the same fields.
func (r *Record) Clone() *Record {
	return &Record{Table: r.Table, At: r.At, Fields: maps.Clone(r.Fields)}
}

// Text returns a value in its canonical spelling, or "".
func (r *Record) Text(key string) string { return r.Fields[key].Text }

// Number returns a value as form.Value does.
func (r *Record) Number(key string) int64 { return r.Fields[key].Number }

// Texts returns a list's entries, or the one value.
func (r *Record) Texts(key string) []string { return Entries(r.Fields[key].Value) }

// Entries returns the entries from which a column would parse the value again.
func Entries(value form.Value) []string {
	if value.Text != "" {
		return []string{value.Text}
	}
	var entries []string
	for _, item := range value.Items() {
		entries = append(entries, item.Text)
	}
	return entries
}

// Has reports whether there is a value under key.
func (r *Record) Has(key string) bool {
	f := r.Fields[key]
	return f.Given() || len(f.Targets) > 0
}

// Maps reports whether the mapping feeds key, even if this row leaves it blank.
func (r *Record) Maps(key string) bool {
	_, mapped := r.Fields[key]
	return mapped
}

// Name is the record's full name in the line.
func (r *Record) Name() string { return form.Qualify(r.Text("area"), r.Text("name")) }

// Place is the source's cell for key, or else for the row.
func (r *Record) Place(key string) finding.Place {
	if at := r.Fields[key].At; at != (finding.Place{}) {
		return at
	}
	return r.At
}

// Put sets a value that follows from the source's cell at. One that its column cannot hold is left blank,
// which the check of the line then reports.
func (r *Record) Put(key string, at finding.Place, entries ...string) {
	value, _ := r.Table.Column(key).Parse(entries...)
	r.Fields[key] = Field{Value: value, At: at}
}

// PutDistance is Put for a distance in cm.
func (r *Record) PutDistance(key string, at finding.Place, cm int64) {
	r.Put(key, at, r.Table.Column(key).Spell(cm))
}

// Propose sets a value that the source does not give.
func (r *Record) Propose(key string, entries ...string) {
	r.Put(key, r.Place(key), entries...)
	f := r.Fields[key]
	f.Proposed = true
	r.Fields[key] = f
}

// Link sets a reference, or a list of them, to the names of other records.
func (r *Record) Link(key string, targets ...*Record) {
	names := make([]string, len(targets))
	for i, target := range targets {
		names[i] = target.Name()
	}
	r.Put(key, r.Place(key), names...)
	f := r.Fields[key]
	f.Targets = targets
	r.Fields[key] = f
}

// Set is all that an import holds.
type Set struct {
	Findings finding.List

	tables      map[string][]*Record
	assumptions map[subject]*assumption
}

// NewSet makes an empty set.
func NewSet() *Set {
	return &Set{tables: map[string][]*Record{}, assumptions: map[subject]*assumption{}}
}

// Add appends records to their tables.
func (s *Set) Add(records ...*Record) {
	for _, r := range records {
		s.tables[r.Table.Key] = append(s.tables[r.Table.Key], r)
	}
}

// Of returns a table's records, in the source's order.
func (s *Set) Of(table string) []*Record { return s.tables[table] }

// Remove takes out those of a table's records that unwanted accepts.
func (s *Set) Remove(table string, unwanted func(*Record) bool) {
	s.tables[table] = slices.DeleteFunc(slices.Clone(s.tables[table]), unwanted)
}

// ByName indexes a table's records by their full names.
func (s *Set) ByName(table string) map[string]*Record {
	byName := make(map[string]*Record, len(s.tables[table]))
	for _, r := range s.tables[table] {
		byName[r.Name()] = r
	}
	return byName
}

// Line is a document, with the record behind each of its rows.
type Line struct {
	*form.Document
	Records map[*form.Row]*Record // none for a row that an engineer added
	Written *form.Document        // the line read back from its file, where it has such rows
}

// Line writes the records and assumptions out as a line.
func (s *Set) Line(file string) Line {
	line := Line{Document: form.NewDocument(file, false), Records: map[*form.Row]*Record{}}
	for _, table := range form.Tables {
		for _, r := range s.tables[table.Key] {
			line.Append(r)
		}
	}
	for _, r := range s.assumptionRecords() {
		line.Append(r)
	}
	return line
}

// Append adds a record's row to its table.
func (l Line) Append(r *Record) {
	sheet := l.Sheet(r.Table.Line)
	row := sheet.AddRow(len(sheet.Rows))
	for key, field := range r.Fields {
		if column := sheet.Table.Index(key); column >= 0 {
			row.Values[column] = field.Value
		}
	}
	l.Records[row] = r
}

// AtSources is Copy for a document whose findings point at the sources' cells, or else into the line's own file.
func (l Line) AtSources() *form.Document {
	document := l.Copy()
	for _, table := range form.Tables {
		for i, row := range document.Sheet(table).Rows {
			r := l.Records[l.Sheet(table).Rows[i]]
			row.Origin = func(key string) finding.Place {
				if r != nil && !r.Fields[key].Typed && r.Place(key).File != "" {
					return r.Place(key)
				}
				if l.Written != nil && i < len(l.Written.Sheet(table).Rows) {
					return l.Written.Sheet(table).Rows[i].At(key)
				}
				return finding.Place{File: l.File}
			}
		}
	}
	return document
}

// Copy returns the document with rows of its own, since resolving one marks its rows.
func (l Line) Copy() *form.Document {
	document := form.NewDocument(l.File, false)
	for _, table := range form.Tables {
		for i, row := range l.Sheet(table).Rows {
			if table != form.Imported {
				copy(document.Sheet(table).AddRow(i).Values, row.Values)
			}
		}
	}
	return document
}

// Find returns the row and key that a finding on the document points at; the row is nil for a whole table.
func (l Line) Find(at finding.Place) (row *form.Row, key string) {
	var parts [3]string
	copy(parts[:], strings.Split(strings.TrimPrefix(at.Pointer, "/"), "/"))
	table := form.TableByKey(parts[0])
	if table == nil || len(l.Sheet(table).Rows) == 0 {
		return nil, ""
	}
	rows := l.Sheet(table).Rows
	if table.Single {
		return rows[0], parts[1]
	}
	if i, err := strconv.Atoi(parts[1]); err == nil && i < len(rows) {
		return rows[i], parts[2]
	}
	return nil, ""
}
