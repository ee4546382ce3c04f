package schema

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// requireIDs asks for the ids that only the map needs, with one finding for each table. It offers free ones, but never takes them:
// trains and controllers know a section by its id, so an id must not change because a row was added.
func (r *resolver) requireIDs() {
	if !r.HasMap {
		return
	}
	for _, table := range []*form.Table{form.Sections, form.Signals, form.BufferStops} {
		var highest int64
		var lacking []*form.Row
		for _, row := range r.document.Sheet(table).Rows {
			highest = max(highest, row.Get("id").Number)
			if !row.Typed("id") && r.Spoil(row, "id") && !row.Doubtful && row.FullName() != "" {
				lacking = append(lacking, row)
			}
		}
		if len(lacking) == 0 {
			continue
		}
		const most = 5
		advice := text.New("These are free to enter:", "可填入以下未用的编号：")
		if table == form.Sections && r.cut != nil {
			highest = max(highest, r.cut.HighestID)
			advice = text.New("Paste these rows into section_ids:", "请把以下各行粘贴到“区段编号”表：")
		} else {
			slices.SortStableFunc(lacking, form.CompareRows)
		}
		names := make([]string, len(lacking))
		for i, row := range lacking {
			names[i] = row.FullName()
		}
		message := text.Format("The map needs an id for %s.", "生成电子地图须有编号，以下对象尚未编号：%s。", text.Abridged(names, most))
		object := finding.Object{Table: table.Key}
		if len(lacking) == 1 {
			object = lacking[0].Object()
		}
		f := r.document.Findings.Add(rule.MissingKey, lacking[0].At("id"), object, message)
		if highest+int64(len(names)) <= math.MaxUint32 {
			f.Message, f.Paste = message.Then(advice), idRows(names, highest+1, r.document.Workbook)
		}
	}
}

// idRows spells rows of name and id as they are pasted into a sheet, or into an array.
func idRows(names []string, first int64, workbook bool) []string {
	rows := make([]string, len(names))
	for i, name := range names {
		if workbook {
			rows[i] = fmt.Sprintf("%s\t%d", name, first+int64(i))
			continue
		}
		quoted, _ := json.Marshal(name) // a string always can be
		if rows[i] = fmt.Sprintf(`{"name": %s, "id": %d}`, quoted, first+int64(i)); i < len(names)-1 {
			rows[i] += ","
		}
	}
	return rows
}
