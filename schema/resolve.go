package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/plan"
)

// resolver turns a document, as typed, into the model.
type resolver struct {
	*form.Faults
	document *form.Document
	line     *Line
	cut      *plan.Plan // nil for typed sections

	sections    *names[*Section]
	detections  *names[*Detection]
	switches    *names[*Switch]
	signals     *names[*Signal]
	balises     *names[*Balise]
	bufferStops *names[*BufferStop]
	overlaps    *names[*Overlap]
	routes      *names[*Route]
	controllers *names[*Controller]

	toes     map[*Section][]*Switch
	chainage *chainage.Tracks
	measured map[*chainage.Track]*measuredTrack
	points   map[*chainage.Track][]PlanPoint
}

// resolve makes the model, and adds its findings to the document's. A plan stays a plan.
func resolve(document *form.Document) *Line {
	if document.Layout() == form.SectionLayout {
		return resolveAsItIs(document).line
	}
	r := resolveAsItIs(document.Copy())
	document.Findings = r.document.Findings
	return r.line
}

// resolveAsItIs works in the document itself: a plan is left as the sections that are cut from it.
func resolveAsItIs(document *form.Document) *resolver {
	r := &resolver{
		Faults: form.NewFaults(document), document: document, line: &Line{document: document, incomplete: map[*form.Table]bool{}},
		toes: map[*Section][]*Switch{}, measured: map[*chainage.Track]*measuredTrack{}, points: map[*chainage.Track][]PlanPoint{},
	}
	if document.Layout() == form.PlanLayout {
		r.cut = plan.Cut(r.Faults)
	} else {
		setPlanAside(document)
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
	r.requireIDs()
	r.describePlan()
	return r
}

// rows returns a table's rows in the file's order, with their required values checked.
func (r *resolver) rows(table *form.Table) []*form.Row {
	sheet := r.document.Sheet(table)
	if sheet.Damaged {
		r.line.incomplete[table] = true
	}
	for _, row := range sheet.Rows {
		r.RequireAll(row)
	}
	return sheet.Rows
}

// sortedRows is rows for a table with no names, in an order that does not depend on the file's.
func (r *resolver) sortedRows(table *form.Table) []*form.Row {
	return form.SortedRows(r.rows(table))
}

// keep reports whether a row that nothing refers to goes into the model.
func (r *resolver) keep(row *form.Row) bool {
	if !row.Broken && !row.Doubtful && !r.Dropped[row] {
		return true
	}
	table := row.Sheet.Table
	if r.Dropped[row] && !r.line.incomplete[table] {
		r.document.Findings.Add(rule.MapRowUnused, row.At(""), finding.Object{Table: table.Key}, text.Format(
			"Rows of %s that are not whole are left out of the documents. Give map_version to have them checked.",
			"%s表中不完整的行不会出现在文档中。填写地图版本号后将对其进行检查。", table.Label()))
	}
	r.line.incomplete[table] = true
	return false
}

// madeRow is a row that nobody typed and the document does not hold. Findings on it point at the cell that it was made from.
func (r *resolver) madeRow(table *form.Table, from Row, key string) *form.Row {
	origin := func(string) finding.Place { return from.At(key) }
	return &form.Row{Sheet: r.document.Sheet(table), Values: make([]form.Value, len(table.Columns)), Origin: origin}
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
	f := r.Fail(row, "id", rule.DuplicateID, text.Format("The id %d is already that of %s. Give each its own.", "编号 %d 与 %s 重复，请改用不同的编号。", value.Number, owner))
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
	for _, item := range row.Get(key).Items() {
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
	for _, item := range row.Get(key).Items() {
		list = append(list, Use(item.Text))
	}
	slices.Sort(list)
	return slices.Compact(list)
}
