package schema

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// maxSuggestions bounds the search for near names, which reads the whole table each time.
const maxSuggestions = 100

type named[T any] struct {
	fullName, bareName string
	value              T
	row                *form.Row // nil for a detection section
}

// names looks up the references to one table.
type names[T any] struct {
	resolver *resolver
	table    *form.Table
	label    text.Text
	byFull   map[string]*named[T]
	byBare   map[string][]*named[T]
	unknown  map[string]int // a name that is not there, and the index of its finding
	caution  text.Text      // follows the suggestion for an unknown name
	nameless bool           // some row's name was lost, so a reference to nothing may be to that row
}

func newNames[T any](r *resolver, table *form.Table, label text.Text) *names[T] {
	return &names[T]{
		resolver: r, table: table, label: label, nameless: r.document.Sheet(table).Damaged,
		byFull: make(map[string]*named[T], len(r.document.Sheet(table).Rows)), byBare: map[string][]*named[T]{}, unknown: map[string]int{},
	}
}

// define enters a row under its name, unless it has none or repeats one.
func (n *names[T]) define(row *form.Row, value T) bool {
	full := row.FullName()
	first := n.byFull[form.MatchKey(full)]
	switch {
	case full == "" || row.Get("area").Bad:
		n.nameless = true
	case first != nil:
		f := n.resolver.Fail(row, "name", rule.DuplicateName, text.Format(
			"There is already a %s named %s. Rename one, or give each its area.", "已有名为 %[2]s 的%[1]s。请改名，或为各行填写联锁区。", n.label, full))
		f.Related = []finding.Place{first.row.At("name")}
		n.resolver.Spoil(first.row, "name")
	default:
		n.add(&named[T]{fullName: full, bareName: row.Get("name").Text, value: value, row: row})
		return true
	}
	n.resolver.line.incomplete[n.table] = true
	return false
}

func (n *names[T]) add(entry *named[T]) {
	n.byFull[form.MatchKey(entry.fullName)] = entry
	bare := form.MatchKey(entry.bareName)
	n.byBare[bare] = append(n.byBare[bare], entry)
}

// sorted returns the table's values by full name.
func (n *names[T]) sorted() []T {
	var values []T
	for _, entry := range n.entries() {
		values = append(values, entry.value)
	}
	return values
}

func (n *names[T]) entries() []*named[T] {
	return slices.SortedFunc(maps.Values(n.byFull), func(a, b *named[T]) int { return strings.Compare(a.fullName, b.fullName) })
}

// candidates returns what a name may mean in an area: there first, then as a full name, then anywhere.
func (n *names[T]) candidates(area, name string) []*named[T] {
	if entry := n.exactly(area, name); entry != nil {
		return []*named[T]{entry}
	}
	return n.byBare[form.MatchKey(name)]
}

func (n *names[T]) exactly(area, name string) *named[T] {
	key := form.MatchKey(name)
	if area != "" && name != "" {
		if entry := n.byFull[form.MatchKey(area)+":"+key]; entry != nil {
			return entry
		}
	}
	return n.byFull[key]
}

// locate resolves one name typed in a row's column, reporting a failure. It returns nil for none.
func (n *names[T]) locate(row *form.Row, key, name string) *named[T] {
	if name == "" {
		return nil
	}
	found := n.candidates(row.Get("area").Text, name)
	switch {
	case len(found) == 1:
		return found[0]
	case len(found) == 0:
		n.reportUnknown(row, key, name)
	default:
		var full []string
		for _, entry := range found {
			full = append(full, entry.fullName)
		}
		slices.Sort(full)
		n.resolver.Fail(row, key, rule.AmbiguousName, text.Format(
			"%s may mean %s. Write one of these in full, or give the row its area.", "%s 可能指 %s。请写全名，或为本行填写联锁区。", name, text.Names(full)))
	}
	return nil
}

// find is locate for a row that cannot be used without what it refers to.
func (n *names[T]) find(row *form.Row, key, name string) (value T) {
	entry := n.locate(row, key, name)
	if entry == nil {
		return value
	}
	if entry.row != nil && unusable(entry.row) {
		n.resolver.Spoil(row, key)
	}
	return entry.value
}

// in is find for the one name that a column holds.
func (n *names[T]) in(row *form.Row, key string) T { return n.find(row, key, row.Get(key).Text) }

// reportUnknown gives one finding for a missing name however many cells use it: a deleted or renamed row is one slip.
func (n *names[T]) reportUnknown(row *form.Row, key, name string) {
	if !n.resolver.Spoil(row, key) || n.nameless {
		return
	}
	findings := &n.resolver.document.Findings
	if i, reported := n.unknown[name]; reported {
		// The sections cut from one track share its cells.
		if f, at := &(*findings)[i], row.At(key); at != f.Where && (row.Origin == nil || !slices.Contains(f.Related, at)) {
			f.Related = append(f.Related, at)
		}
		return
	}
	n.unknown[name] = len(*findings)
	message := text.Format("There is no %s named %s.", "没有名为 %[2]s 的%[1]s。", n.label, name)
	if len(n.unknown) <= maxSuggestions {
		message = message.Then(text.DidYouMean(n.nearest(row, key, name)))
	}
	findings.Add(rule.UnknownName, row.At(key), row.Object(), message.Then(n.caution))
}

// nearest never offers the signal at a route's other end.
func (n *names[T]) nearest(row *form.Row, key, name string) string {
	area := row.Get("area").Text
	var barred []*named[T]
	if other := map[string]string{"from": "to", "to": "from"}[key]; other != "" {
		barred = n.candidates(area, row.Get(other).Text)
	}
	var own, others []string
	for _, entry := range n.entries() {
		switch {
		case slices.Contains(barred, entry):
		case strings.Contains(name, ":"):
			others = append(others, entry.fullName)
		case entry.fullName == form.Qualify(area, entry.bareName):
			own = append(own, entry.bareName)
		default:
			others = append(others, entry.bareName)
		}
	}
	known, typed := slices.Concat(own, others), inOrder(name)
	if i := slices.IndexFunc(known, func(k string) bool { return inOrder(k) == typed }); i >= 0 && key == "sections" {
		return known[i]
	}
	return text.Nearest(name, known)
}

// inOrder is the same for 3-5DG and 5-3DG.
func inOrder(name string) string {
	numbered := strings.TrimRightFunc(name, unicode.IsLetter)
	numbers := strings.FieldsFunc(numbered, func(r rune) bool { return r == '-' || r == '/' || r == '_' })
	slices.Sort(numbers)
	return strings.Join(numbers, "-") + name[len(numbered):]
}
