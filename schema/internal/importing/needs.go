package importing

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/record"
)

// MapNeeds lists, table by table, what a line that has no map lacks for one. read gives the findings of resolving a document.
func MapNeeds(line record.Line, read func(*form.Document) finding.List) (notices finding.List) {
	trial := line.Copy()
	version := trial.Sheet(form.Line).Rows[0].Get("map_version")
	if version.Given() {
		return nil
	}
	version.Text = "1.0.0"
	lacking := map[*form.Table][]string{form.Line: {"map_version"}}
	for _, f := range read(trial) {
		if row, key := line.Find(f.Where); f.Rule == rule.MissingKey && row != nil && !slices.Contains(lacking[row.Sheet.Table], key) {
			lacking[row.Sheet.Table] = append(lacking[row.Sheet.Table], key)
		}
	}
	expected := []*form.Table{form.Platforms, form.StopPoints, form.SpeedLimits, form.Gradients, form.Controllers, form.SafetyStacks}
	if trial.Layout() == form.PlanLayout {
		expected = append(expected, form.SectionIDs)
	}
	var empty []text.Text
	at := finding.Place{File: line.File}
	for _, table := range form.Tables {
		var keys []text.Text
		for _, column := range table.Columns {
			if slices.Contains(lacking[table], column.Key) {
				keys = append(keys, column.Label())
			}
		}
		if keys != nil {
			notices.Add(rule.ImportMapNeeds, at, finding.Object{Table: table.Key}, text.Format(
				"For the map, %s still needs: %s.", "生成电子地图前，“%s”表还须填写：%s。", table.Label(), text.Join(keys)))
		} else if len(line.Sheet(table).Rows) == 0 && slices.Contains(expected, table) {
			empty = append(empty, table.Label())
		}
	}
	if empty != nil {
		notices.Add(rule.ImportMapNeeds, at, finding.Object{}, text.Format(
			"For the map, these tables still need their rows: %s.", "生成电子地图前，还须填写以下各表：%s。", text.Join(empty)))
	}
	return notices
}
