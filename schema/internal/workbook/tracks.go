package workbook

import (
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// trackNames returns the tracks that a line's layout has, by their match keys.
func trackNames(document *form.Document) map[string]string {
	names := map[string]string{}
	for table, key := range map[*form.Table]string{form.Tracks: "name", form.Sections: "track"} {
		for _, row := range document.Sheet(table).Rows {
			if name := row.Get(key).Text; name != "" && document.Uses(table.Layout) {
				names[form.MatchKey(name)] = name
			}
		}
	}
	return names
}

// trackSheet is one reading of a sheet's name such as 坡度-右线, 坡度（右线） or 右线坡度表.
type trackSheet struct {
	table *form.Table
	track string
}

func readingsOfSheetName(name string) (readings []trackSheet) {
	const separators, longest = " -_–—·:", 200 // Excel allows 31 characters
	if name = form.Fold(trim(name)); len(name) > longest {
		return nil
	}
	add := func(tableName, track string) {
		track = strings.Trim(track, separators)
		if strings.HasPrefix(track, "(") && strings.HasSuffix(track, ")") {
			// Excel names the copy of a sheet 坡度 (2).
			if track = track[1 : len(track)-1]; strings.Trim(track, "0123456789") == "" {
				return
			}
		}
		if table := tableNamed(strings.Trim(tableName, separators)); table != nil && table != form.Sections && table.Index("track") >= 0 && track != "" {
			readings = append(readings, trackSheet{table, track})
		}
	}
	for cut := range name {
		add(name[:cut], name[cut:])
		add(name[cut:], name[:cut])
	}
	return readings
}

// readAsTrack reads a sheet whose name is a table's and one of the tracks', and reports whether it is one.
func (s *source) readAsTrack(tracks map[string]string) bool {
	for _, reading := range readingsOfSheetName(s.grid.Name) {
		name, known := tracks[form.MatchKey(reading.track)]
		if !known {
			continue
		}
		s.track = name
		// The rows keep a sheet of their own, which places them.
		whole := s.document.Sheet(reading.table)
		s.sheet = &form.Sheet{Document: s.document, Table: whole.Table, Name: s.grid.Name, Letters: make([]string, len(whole.Letters))}
		s.readTable()
		s.warnOfSheet()
		for _, row := range s.sheet.Rows {
			s.giveTrack(row)
		}
		whole.Rows, whole.Damaged = append(whole.Rows, s.sheet.Rows...), whole.Damaged || s.sheet.Damaged
		if whole.Name == "" {
			whole.Name = s.grid.Name
		}
		return true
	}
	return false
}

// giveTrack puts a row's chainage on the sheet's track.
func (s *source) giveTrack(row *form.Row) {
	table := s.sheet.Table
	column := table.Index("track")
	switch own := &row.Values[column]; {
	case own.Bad:
	case own.Given() && form.MatchKey(own.Text) != form.MatchKey(s.track):
		row.Refuse(column, rule.BadValue, text.Format("The row gives the track %s, but stands on the sheet of %s. Move the row, or mend its track.",
			"本行的线别是 %s，却位于 %s 的工作表中。请移动该行，或改正其线别。", own.Text, s.track))
	case slices.ContainsFunc(table.Columns, func(c *form.Column) bool { return c.Kind == form.Chainage && row.Typed(c.Key) }):
		row.Set(column, s.track)
	}
}
