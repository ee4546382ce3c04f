package schema

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// Row ties a value of the model to the row of the file that it came from.
type Row struct{ typed *form.Row }

// At is the cell or JSON pointer of the value under an English key, or of the row when key is empty.
func (r Row) At(key string) finding.Place { return r.typed.At(key) }

// AtPlace is the cell that gives the row's place or stretch, however that was typed.
func (r Row) AtPlace() finding.Place { return r.At(r.placeKey()) }

func (r Row) placeKey() string {
	for _, key := range []string{"chainage", "offset_m", "from_chainage", "from_m", "to_m"} {
		if r.Has(key) {
			return key
		}
	}
	return "section"
}

// Has reports whether the row gives a value under an English key.
func (r Row) Has(key string) bool { return r.typed.Get(key).Given() }

// Object names the row in findings. A row of a table with no names has an empty Name.
func (r Row) Object() finding.Object { return r.typed.Object() }

// Area is the row's interlocking area, or empty.
func (r Row) Area() string { return r.typed.Get("area").Text }

// Broken reports whether reading the row met any error, or it refers to an Unusable row.
func (r Row) Broken() bool { return r.typed.Broken || r.typed.Doubtful }

// Unusable reports whether the row is Broken in a value that its place, links or path depend on.
func (r Row) Unusable() bool { return unusable(r.typed) }

func unusable(row *form.Row) bool {
	if !row.Broken || row.Doubtful {
		return row.Doubtful
	}
	table := row.Sheet.Table
	for i, column := range table.Columns {
		harmless := column.Key == "id" || column.Key == "telegram_id" || column.Key == "note" || column.ForMap && !table.ForMap
		if row.Values[i].Bad && !harmless {
			return true
		}
	}
	return false
}

// Incomplete reports whether rows of the table with this English key were left out because of errors.
func (l *Line) Incomplete(table string) bool { return l.incomplete[form.TableByKey(table)] }

// TableLabel names the row's table.
func (r Row) TableLabel() text.Text { return r.typed.Sheet.Table.Label() }

// Entry is one value of a row, for people to read. Label.En is its key.
type Entry struct {
	Label text.Text
	Value text.Text // Value.En is the canonical spelling; a list is joined with commas
}

// Entry returns the value under an English key, or its default.
func (r Row) Entry(key string) Entry {
	column := r.typed.Sheet.Table.Column(key)
	if column == nil {
		return Entry{Label: text.Same(key)}
	}
	value := column.Canonical(*r.typed.Get(key))
	if !value.Given() {
		return Entry{Label: column.Label(), Value: column.Show(column.Default)}
	}
	if !column.List {
		return Entry{Label: column.Label(), Value: column.Show(value.Text)}
	}
	items := make([]text.Text, len(value.Items()))
	for i, item := range value.Items() {
		items[i] = column.Show(item.Text)
	}
	return Entry{Label: column.Label(), Value: text.Join(items)}
}

// Entries returns the values that the row gives, in column order, leaving out any that equal their default.
func (r Row) Entries() []Entry {
	entries := make([]Entry, 0, 32) // on the stack, so that the result is allocated once
	for i, column := range r.typed.Sheet.Table.Columns {
		if value := column.Canonical(r.typed.Values[i]); value.Given() {
			entries = append(entries, r.Entry(column.Key))
		}
	}
	return append([]Entry(nil), entries...)
}

// Choices returns the profile's choices that decide the data, defaults included, for documents to print.
func (l *Line) Choices() []Entry {
	keys := []string{"m_mcount", "q_dir", "red_distance", "announced_overlap_bit", "infill_overlap", "switches_from"}
	if !l.Profile.AnnouncedOverlap { // listed only when chosen, so that manifests stored without it stay the same
		keys = append(keys, "announced_overlap")
	}
	if l.HasMap {
		keys = append(keys, "map_crc", "map_rules", "gradient_rounding")
	}
	if l.HasMap && l.Profile.LowestSpeed {
		keys = append(keys, "speed_overlap")
	}
	entries := make([]Entry, len(keys))
	for i, key := range keys {
		entries[i] = l.Profile.Entry(key)
	}
	return entries
}

// Whole reports whether the line was read with no errors.
func (l *Line) Whole() bool { return !l.document.Findings.HasErrors() }
