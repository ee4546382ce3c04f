// Package extract reads a source's sheets into records, as a mapping says.
package extract

import (
	"cmp"
	"path/filepath"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/importing/source"
	"cbtcdata/schema/internal/workbook"
)

type extractor struct {
	mapping *mapping.Mapping
	speller speller
	sheets  []*source.Sheet
	set     *record.Set

	hasMap   bool
	grids    map[*source.Sheet][]*grid
	reported map[finding.Place]bool
	missing  map[string]int // a missing sheet or index, and its finding

	inferred   map[*mapping.Key]*inference
	inferences []*inference // the same, in the order met
}

// feed is one [[sheet]] of the mapping on one sheet of the source.
type feed struct {
	*mapping.Sheet
	grid    *grid
	keys    []*boundKey
	rows    []*row
	records []*record.Record // one for each of rows
}

// Read reads all that the mapping names. What is wrong is in the set's findings.
func Read(m *mapping.Mapping, sheets []*source.Sheet) (*record.Set, []Account) {
	e := &extractor{
		mapping: m, speller: newSpeller(m.SameWords), sheets: sheets, set: record.NewSet(),
		grids: map[*source.Sheet][]*grid{}, reported: map[finding.Place]bool{}, missing: map[string]int{},
		inferred: map[*mapping.Key]*inference{},
	}
	var feeds []*feed
	for _, constants := range m.Constants {
		f := &feed{Sheet: constants, rows: []*row{{}}, records: []*record.Record{record.New(constants.Table, constants.At)}}
		feeds = append(feeds, f)
		e.hasMap = e.hasMap || slices.ContainsFunc(constants.Keys, func(k *mapping.Key) bool { return k.Column.Key == "map_version" })
		e.bindKeys(f)
	}
	for _, s := range m.Sheets {
		if s.Table != nil {
			feeds = append(feeds, e.feedsOf(s)...)
		}
	}
	// Every record is there before any is filled, since a look-up may point forward.
	for _, f := range feeds {
		e.fill(f)
	}
	e.assumeInferred()
	return e.set, e.account()
}

// HasSheet reports whether any sheet is one that a [[sheet]] of the mapping names.
func HasSheet(m *mapping.Mapping, s *mapping.Sheet, sheets []*source.Sheet) bool {
	return slices.ContainsFunc(sheets, func(sheet *source.Sheet) bool { return newSpeller(m.SameWords).names(s, sheet) })
}

func (s speller) names(mapped *mapping.Sheet, sheet *source.Sheet) bool {
	return s.matches(mapped.Names, namesOf(sheet)...) && (mapped.Files == nil || s.matches(mapped.Files, sheet.Stem(), filepath.Base(sheet.File)))
}

// fault reports an error, once for each place. What only the map needs does not stop a line that has none:
// it is left out, as an assumption.
func (e *extractor) fault(s site, broken *rule.Rule, at finding.Place, message text.Text, related ...finding.Place) {
	switch {
	case e.reported[at] && at.Cell != "":
	case s.forMap && !e.hasMap:
		e.set.Gather(s.topic+".left_out", at, text.Format("%s is left out, since only the map needs it.", "%s 仅用于电子地图，已略去。", at.InFile()).Then(message))
		return
	case len(e.set.Findings) < form.MaxFindings:
		related = slices.DeleteFunc(related, func(p finding.Place) bool { return p.File == "" })
		e.set.Findings.Add(broken, cmp.Or(at, finding.Place{File: e.sheets[0].File}), finding.Object{}, message).Related = related
	}
	e.reported[at] = true
}

func (e *extractor) feedsOf(s *mapping.Sheet) (feeds []*feed) {
	named := slices.DeleteFunc(slices.Clone(e.sheets), func(sheet *source.Sheet) bool { return !e.speller.names(s, sheet) || len(sheet.Rows) == 0 })
	if len(named) == 0 && !s.Optional {
		e.missingSheet(site{at: s.At}, slices.DeleteFunc(slices.Concat(s.Files, s.Names), func(name string) bool { return name == "*" }))
	}
	whole := site{topic: s.Table.Key, forMap: s.Table.ForMap(), at: s.At}
	for _, sheet := range named {
		f := &feed{Sheet: s, grid: e.open(sheet, s.Layout, whole)}
		if f.grid.unsound || len(f.grid.rows) == 0 {
			continue
		}
		takes, sound := e.filter(f.grid, s.Only, whole)
		if !sound {
			continue
		}
		e.bindKeys(f)
		f.grid.sifted = f.grid.sifted || s.Only != nil && !s.Table.ForMap()
		for _, r := range f.grid.rows {
			taken := takes(r)
			if r.chosen = r.chosen || taken; taken && !f.isBlank(r) {
				made := record.New(s.Table, sheet.At(r.At(f.grid.columns[0].number)))
				f.rows, f.records, r.records = append(f.rows, r), append(f.records, made), append(r.records, made)
			}
		}
		feeds = append(feeds, f)
	}
	return feeds
}

func (e *extractor) missingSheet(s site, patterns []string) {
	if len(patterns) == 0 {
		patterns = []string{"*"}
	}
	var names []string
	for _, sheet := range e.sheets {
		// A sheet that the mapping reads as another table is no misspelling of this one.
		taken := slices.ContainsFunc(e.mapping.Sheets, func(other *mapping.Sheet) bool { return slices.Contains(other.Names, sheet.Name) })
		if len(sheet.Rows) > 0 && !taken {
			names = append(names, sheet.Name)
		}
	}
	message := text.Format("The sources have no sheet %s with anything on it.", "源文件中没有工作表“%s”，或该表是空的。", text.Names(patterns))
	e.lack(s, rule.ImportSource, s.at, message.Then(text.DidYouMean(text.Nearest(patterns[0], names))))
}

// lack is fault for something that is missing, which is one slip however many places refer to it.
func (e *extractor) lack(s site, broken *rule.Rule, at finding.Place, message text.Text) {
	if i, reported := e.missing[message.En]; reported {
		if at.File != "" {
			e.set.Findings[i].Related = append(e.set.Findings[i].Related, at)
		}
		return
	}
	before := len(e.set.Findings)
	if e.fault(s, broken, at, message); len(e.set.Findings) > before {
		e.missing[message.En] = before
	}
}

// filter returns the test for the rows that only takes.
func (e *extractor) filter(g *grid, only []mapping.Filter, s site) (takes func(*row) bool, sound bool) {
	columns := make([]*column, len(only))
	for i, filter := range only {
		if columns[i] = e.oneColumn(g, []string{filter.Heading}, s); columns[i] == nil {
			return nil, false
		}
	}
	return func(r *row) bool {
		for i, c := range columns {
			if typed, sound := e.plain(g, r.At(c.number), s); !sound || !isAmong(only[i].Values, typed) {
				return false
			}
		}
		return true
	}, len(g.columns) > 0 || e.oneColumn(g, nil, s) != nil
}

// isBlank reports whether a row has nothing of its own in the columns that are read. A number in the first does not count.
func (f *feed) isBlank(r *row) bool {
	first, others := f.grid.columns[0], false
	for _, k := range f.keys {
		for _, c := range k.columns {
			cell := r.At(c.number)
			others = others || c != first
			if typed, refused := workbook.Plain(cell); (typed != "" || refused != nil) && cell.Row == r.Number && (c != first || cell.Kind != xlsx.Number) {
				return false
			}
		}
	}
	return others || r.At(first.number).Kind == xlsx.Blank
}

func (e *extractor) fill(f *feed) {
	for i, r := range f.rows {
		made, wanted := f.records[i], true
		for _, k := range f.keys {
			field, sound := e.read(k, r)
			made.Fields[k.Column.Key] = field
			wanted = wanted && (made.Has(k.Column.Key) || !k.Needed) && (sound || k.Optional || !f.Table.ForMap())
		}
		if wanted {
			r.used = true
			e.set.Add(made)
		}
	}
}
