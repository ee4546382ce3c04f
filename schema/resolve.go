package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// resolver turns a document, as typed, into the model.
type resolver struct {
	document *form.Document
	line     *Line

	sections    *names[*Section]
	detections  *names[*Detection]
	switches    *names[*Switch]
	signals     *names[*Signal]
	balises     *names[*Balise]
	overlaps    *names[*Overlap]
	routes      *names[*Route]
	controllers *names[*Controller]
	toes        map[*Section][]*Switch
	tracks      map[string]*chainTrack

	dropped        map[*form.Row]bool // map rows that cannot be used, on a line with no map
	missingColumns map[*form.Column]bool
}

func resolve(document *form.Document) *Line {
	r := &resolver{
		document:       document,
		line:           &Line{document: document, incomplete: map[*form.Table]bool{}},
		toes:           map[*Section][]*Switch{},
		tracks:         map[string]*chainTrack{},
		dropped:        map[*form.Row]bool{},
		missingColumns: map[*form.Column]bool{},
	}
	r.readLine()
	r.readProfile()
	r.readControllers()
	r.readSections()
	r.readSwitches()
	r.readSignals()
	r.readBalises()
	r.readBufferStops()
	r.readOverlaps()
	r.readRoutes()
	r.readLEUs()
	r.readCustomPackets()
	r.readWaivers()
	r.readAssumptions()
	r.readStations()
	r.readAlignment()
	r.readSafetyStacks()
	return r.line
}

// rows returns a table's rows in the file's order, with their required values checked.
func (r *resolver) rows(table *form.Table) []*form.Row {
	sheet := r.document.Sheet(table)
	if sheet.Damaged {
		r.line.incomplete[table] = true
	}
	for _, row := range sheet.Rows {
		r.checkRequired(row)
	}
	return sheet.Rows
}

// sortedRows is rows for a table with no names, in an order that does not depend on the file's.
func (r *resolver) sortedRows(table *form.Table) []*form.Row {
	return slices.SortedStableFunc(slices.Values(r.rows(table)), form.CompareRows)
}

func (r *resolver) checkRequired(row *form.Row) {
	for _, column := range row.Sheet.Table.Columns {
		if column.Need != form.Optional && column.Layout != form.PlanLayout {
			r.require(row, column.Key)
		}
	}
}

// require reports whether the row has a usable value under key, and says so to the user when it has none.
func (r *resolver) require(row *form.Row, key string) bool {
	value, sheet := row.Get(key), row.Sheet
	if value.Given() || value.Bad {
		return !value.Bad
	}
	column := sheet.Table.Column(key)
	message := text.Format("%s is missing.", "缺少%s。", column.Label())
	if column.ForMap {
		message = text.Format("%s is missing. The map needs it.", "缺少%s，生成电子地图时必须填写。", column.Label())
	}
	lacksColumn := r.document.Workbook && !sheet.Table.Single && sheet.Letters[sheet.Table.Index(key)] == ""
	switch {
	case row.Doubtful || lacksColumn && r.missingColumns[column]:
		r.spoil(row, key)
	case lacksColumn:
		r.missingColumns[column] = true
		r.fail(row, key, rule.MissingKey, text.Format("The sheet has no column %s (%s). Add it.", "该表缺少“%[2]s”（%[1]s）列，请添加。", key, column.Zh))
	default:
		r.fail(row, key, rule.MissingKey, message)
	}
	return false
}

// spoil marks a value as unusable without a finding. It returns false when the value is unused anyway.
func (r *resolver) spoil(row *form.Row, key string) bool {
	table := row.Sheet.Table
	if !r.line.HasMap && table.Column(key).ForMap {
		r.dropped[row] = r.dropped[row] || table.ForMap
		return false
	}
	row.Broken, row.Get(key).Bad = true, true
	return true
}

// fail reports an error in one value. The finding that it returns is for adding Related places to.
func (r *resolver) fail(row *form.Row, key string, broken *rule.Rule, message text.Text) *finding.Finding {
	if !r.spoil(row, key) {
		return &finding.Finding{}
	}
	return r.document.Findings.Add(broken, row.At(key), row.Object(), message)
}

// keep reports whether a row that nothing refers to goes into the model.
func (r *resolver) keep(row *form.Row) bool {
	if !row.Broken && !row.Doubtful && !r.dropped[row] {
		return true
	}
	table := row.Sheet.Table
	if r.dropped[row] && !r.line.incomplete[table] {
		r.document.Findings.Add(rule.MapRowUnused, row.At(""), finding.Object{Table: table.Key}, text.Format(
			"Rows of %s that are not whole are left out of the documents. Give map_version to have them checked.",
			"%s表中不完整的行不会出现在文档中。填写地图版本号后将对其进行检查。", table.Label()))
	}
	r.line.incomplete[table] = true
	return false
}

// identities finds rows that share an id. K is the id with whatever scopes it.
type identities[K comparable] map[K]*form.Row

func (seen identities[K]) claim(r *resolver, row *form.Row, id K) {
	value := row.Get("id")
	if !value.Given() {
		return
	}
	first, taken := seen[id]
	if !taken {
		seen[id] = row
		return
	}
	owner := text.New("another row", "另一行")
	if name := first.FullName(); name != "" {
		owner = text.Same(name)
	}
	f := r.fail(row, "id", rule.DuplicateID, text.Format("The id %d is already that of %s. Give each its own.", "编号 %d 与 %s 重复，请改用不同的编号。", value.Number, owner))
	f.Related = []finding.Place{first.At("id")}
}

type integer interface {
	~int | ~int64 | ~uint8 | ~uint16 | ~uint32
}

// number returns a value that the column's range has already fitted to T, or the column's default.
func number[T integer](row *form.Row, key string) T {
	value := row.Get(key)
	if !value.Given() {
		if column := row.Sheet.Table.Column(key); column.Default != "" {
			byDefault, _ := column.Parse(column.Default) // a test parses every default
			return T(byDefault.Number)
		}
	}
	return T(value.Number)
}

func numberOr[T integer](row *form.Row, key string, otherwise T) T {
	if value := row.Get(key); value.Given() {
		return T(value.Number)
	}
	return otherwise
}

func numbers[T integer](row *form.Row, key string) []T {
	var list []T
	for _, item := range row.Get(key).Items {
		list = append(list, T(item.Number))
	}
	return list
}

func word[T ~string](row *form.Row, key string) T {
	return T(cmp.Or(row.Get(key).Text, row.Sheet.Table.Column(key).Default))
}

func flag(row *form.Row, key string) bool { return word[string](row, key) == "true" }

func uses(row *form.Row, key string) []Use {
	var list []Use
	for _, item := range row.Get(key).Items {
		list = append(list, Use(item.Text))
	}
	slices.Sort(list)
	return slices.Compact(list)
}
