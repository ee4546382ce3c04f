package xlsx

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// results is what a workbook says of the results that it saved with its formulas.
type results uint8

const (
	current      results = iota
	stale                // calculation is manual, or was not finished
	placeholders         // it asks to be calculated on opening, as programs do that cannot calculate
)

// readCalculation reads calcPr or sheetCalcPr (ECMA-376 part 1, 18.2.2 and 18.3.1.79).
func readCalculation(s *scanner) results {
	denies := func(name string) bool { return s.attribute(name) != "" && !s.flag(name) }
	switch {
	case s.flag("fullCalcOnLoad"):
		return placeholders
	case denies("calcCompleted"), s.attribute("calcMode") == "manual" && denies("calcOnSave"):
		return stale
	}
	return current
}

// judgeResults marks the formulas whose results are in doubt, and drops those that give an empty text.
func (s *Sheet) judgeResults() {
	for i := range s.Rows {
		row := &s.Rows[i]
		for j := range row.Cells {
			switch cell := &row.Cells[j]; {
			case !cell.formula || s.results == current:
			case s.results == placeholders && cell.isPlaceholder():
				cell.dropResult()
			default:
				cell.Stale = true
				if cell.Kind == Blank {
					s.StaleBlanks = append(s.StaleBlanks, *cell)
				}
			}
		}
		row.Cells = slices.DeleteFunc(row.Cells, func(c Cell) bool { return c.Kind == Blank })
	}
}

// hasResults reports whether any formula has a result that could be no placeholder.
func (s *Sheet) hasResults() bool {
	return slices.ContainsFunc(s.Rows, func(row Row) bool {
		return slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.formula && !c.isPlaceholder() })
	})
}

// isPlaceholder knows a result of 0 under any type or format.
func (c *Cell) isPlaceholder() bool {
	return c.Kind == Blank || c.Kind == NoValue || c.Text == "0" || c.Kind == Bool && c.Text == "FALSE" || c.Kind == Date && c.Text == "00:00"
}

func (c *Cell) dropResult() { *c = Cell{Kind: NoValue, Text: "=", Row: c.Row, Column: c.Column} }

// TypedDigits is the most significant digits of a number that is always read as it stands.
// One with more is taken for a result that was pasted as a value.
const TypedDigits = 13

// spellResult is spellNumber without the noise of binary arithmetic. A difference keeps the error of its
// larger operands: 12370.255-12000 is 370.2549999999992, which would round to the wrong centimetre.
func spellResult(number float64, formula bool) string {
	const exactDecimals, noise = 6, 5e-9 // a millimetre in km; the error of operands up to ten million
	spelt := spellNumber(number)
	whole, fraction, _ := strings.Cut(spelt, ".")
	if len(fraction) <= exactDecimals || !formula && len(strings.TrimLeft(whole+fraction, "-0")) <= TypedDigits {
		return spelt
	}
	if rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'f', exactDecimals, 64), 64); math.Abs(rounded-number) < noise {
		return spellNumber(rounded)
	}
	return spelt
}
