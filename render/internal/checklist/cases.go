package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

// testCase is one thing that a tester signs for: a row of the checklist, and of the record.
type testCase struct {
	id          string
	identity    []string // what the id is made from; never a position or an expected value
	requirement string   // full ids, one a line
	name        text.Text
	object      string // what it is done on, with full names
	setup       text.Text
	settings    []string  // what else the set-up needs: how the switches lie, and the LEU's inputs
	expected    []string  // in the document's language
	remark      text.Text // why the expected values are not the delivered data's own
	excuse      text.Text // why it is not applicable; zero when it is

	telegram *compile.Telegram // of a telegram case
	walked   *walkRow          // of a walk-through case
	touches  []finding.Object  // the rows of the line whose change calls for a retest
	row      *schema.Row       // one more such row, when it has no name
}

func (c *testCase) applies() bool { return c.excuse.IsZero() }

// The first letter of a case's id.
const (
	telegramCase = "T"
	siteCase     = "S"
	papersCase   = "P"
	walkCase     = "W"
)

func assignIDs(cases []*testCase) {
	identities := make([][]string, len(cases))
	for i, c := range cases {
		identities[i] = c.identity
	}
	for i, id := range record.CaseIDs(identities) {
		cases[i].id = id
	}
}

// sortNaturally sorts by name. Items that compare equal keep their order.
func sortNaturally[T any](items []T, name func(T) string) {
	slices.SortStableFunc(items, func(a, b T) int { return compareNaturally(name(a), name(b)) })
}

// compareNaturally puts FB2 before FB10.
func compareNaturally(a, b string) int {
	for a != "" && b != "" {
		i, j := leadingDigits(a), leadingDigits(b)
		if i == 0 || j == 0 {
			i, j = 1, 1
		}
		if order := cmp.Or(i-j, strings.Compare(a[:i], b[:j])); order != 0 {
			return order
		}
		a, b = a[i:], b[j:]
	}
	return len(a) - len(b)
}

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && s[n] >= '0' && s[n] <= '9' {
		n++
	}
	return n
}

// runsOf cuts a list wherever the key changes.
func runsOf[T any, K comparable](items []T, key func(T) K) (runs [][]T) {
	start := 0
	for i := range items {
		if i+1 == len(items) || key(items[i+1]) != key(items[start]) {
			runs, start = append(runs, items[start:i+1:i+1]), i+1
		}
	}
	return runs
}
