// Package printer writes findings for people, for scripts and for CI.
package printer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
)

// Printer holds the choices that apply to every form of output.
type Printer struct {
	Lang   text.Lang
	Strict bool // a warning fails too
}

// AnyFails reports whether any finding makes the run fail.
func (p Printer) AnyFails(findings finding.List) bool { return findings.Fail(p.Strict) }

// sorted splits off what was not evaluated, and puts the rest worst first and then in the order of the files.
func sorted(findings finding.List) (evaluated, skipped finding.List) {
	for _, f := range findings {
		if f.Skipped {
			skipped = append(skipped, f)
		} else {
			evaluated = append(evaluated, f)
		}
	}
	slices.SortStableFunc(evaluated, func(a, b finding.Finding) int {
		tableA, rowA := position(a.Where)
		tableB, rowB := position(b.Where)
		return cmp.Or(cmp.Compare(b.Rule.Severity, a.Rule.Severity), cmp.Compare(a.Where.File, b.Where.File), cmp.Compare(tableA, tableB), cmp.Compare(rowA, rowB))
	})
	return evaluated, skipped
}

func position(at finding.Place) (table string, row int) {
	table, number := at.Sheet, strings.TrimLeft(at.Cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if at.Pointer != "" {
		table, number, _ = strings.Cut(at.Pointer[1:], "/")
		number, _, _ = strings.Cut(number, "/")
	}
	row, _ = strconv.Atoi(number) // a place with no row sorts first
	return table, row + at.Line
}
