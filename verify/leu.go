package verify

import (
	"slices"

	"cbtcdata/internal/parallel"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/leu"
)

// checkLEUTables judges each balise's table in each file, and marks the telegrams whose rows are at fault.
func (c *comparison) checkLEUTables(result *Result) {
	tables := make([][]*leu.Table, len(c.matchings))
	parallel.For(len(tables), func(i int) { tables[i] = c.matchings[i].checkLEUTables() })
	for i, m := range c.matchings {
		if len(tables[i]) == 0 && hasLEU(m.balise) {
			result.NoLEUTable = append(result.NoLEUTable, m.balise)
		}
		for _, table := range tables[i] {
			result.Findings = append(result.Findings, table.Findings...)
			result.LEUTables = append(result.LEUTables, LEUTable{Balise: m.balise, File: table.Rows[0].Where.File, Named: table.Named})
		}
	}
}

func (m *matching) checkLEUTables() []*leu.Table {
	var files []string
	rows := map[string][]*match{}
	for i := range m.matches {
		v := &m.matches[i]
		beside := v.Delivered.Beside
		// Default telegrams have no mask that counts. A misaddressed telegram may be for a state of another balise.
		if beside != nil && (beside.Mask != "" || beside.Inputs != "") && v.state.authority != nil && v.state.Balise == m.balise {
			file := v.Delivered.Where.File
			if rows[file] == nil {
				files = append(files, file)
			}
			rows[file] = append(rows[file], v)
		}
	}
	var tables []*leu.Table
	for _, file := range files {
		tables = append(tables, m.checkLEUTable(rows[file]))
	}
	return tables
}

func (m *matching) checkLEUTable(rows []*match) *leu.Table {
	states := m.states[slices.IndexFunc(m.states, func(s state) bool { return s.authority != nil }):]
	table := &leu.Table{Balise: m.balise, States: make([]leu.State, len(states)), Rows: make([]leu.Row, len(rows))}
	if !m.wiringInDoubt {
		table.Wiring = m.balise.Inputs
	}
	table.Danger = func(row, state int) text.Text { return danger(rows[row].says.Common, states[state].common) }
	for i := range states {
		s := &states[i]
		table.States[i] = leu.State{State: s.State, AnyOverlap: !m.tellsOverlaps(s.setting(), m.conventions),
			HasOnward: slices.ContainsFunc(states, func(other state) bool { return other.Route == s.Route && other.NextRoute != nil })}
	}
	twinsDiffer := m.numberedInSequence()
	for i, v := range rows {
		row := &table.Rows[i]
		*row = leu.Row{Where: v.Delivered.Where, Mask: v.Delivered.Beside.Mask, Inputs: v.Delivered.Beside.Inputs}
		if v.legible() {
			row.Bits, row.Proceed = &v.User, v.kind == schema.Proceed
		}
		for j := range states {
			s := &states[j]
			fits := s == v.state && v.exact || m.fits(v.received, s)
			if fits {
				row.RightIn = append(row.RightIn, j)
			}
			if s == v.state || fits && !v.labelled && !twinsDiffer {
				row.For = append(row.For, j)
			}
		}
	}
	table.Check(m.leuInputs())
	for i, v := range rows {
		v.wrongRow = table.Rows[i].Faulty
	}
	return table
}
