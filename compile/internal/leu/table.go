package leu

import (
	"iter"
	"slices"

	"cbtcdata/schema"
)

// rowSet has one bit for each row of a table.
type rowSet []uint64

func words(rows int) int          { return (rows + 63) / 64 }
func (s rowSet) add(row int)      { s[row/64] |= 1 << (row % 64) }
func (s rowSet) has(row int) bool { return s[row/64]&(1<<(row%64)) != 0 }

func (s rowSet) include(other rowSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

// table is a balise's rows, and what the inputs wired so far can tell apart.
type table struct {
	profile   schema.Profile
	balise    *schema.Balise
	rows      []Row
	announced map[*schema.Route]bool // the routes that have onward telegrams
	inputs    []schema.Input
	apart     []rowSet // for each row, those that some input has at the opposite level
}

func newTable(profile schema.Profile, b *schema.Balise, rows []Row) *table {
	t := &table{profile: profile, balise: b, rows: rows, announced: map[*schema.Route]bool{}, apart: make([]rowSet, len(rows))}
	size := words(len(rows))
	bits := make(rowSet, size*len(rows))
	for i, row := range rows {
		t.apart[i] = bits[i*size : (i+1)*size]
		if row.NextRoute != nil {
			t.announced[row.Route] = true
		}
	}
	return t
}

func (t *table) wired(input schema.Input) bool { return slices.Contains(t.inputs, input) }

func (t *table) wire(inputs ...schema.Input) {
	for _, input := range inputs {
		if t.wired(input) {
			continue
		}
		t.inputs = append(t.inputs, input)
		ones, zeros := make(rowSet, words(len(t.rows))), make(rowSet, words(len(t.rows)))
		for i, row := range t.rows {
			if l := t.level(row.State, input); l == on {
				ones.add(i)
			} else if l == off {
				zeros.add(i)
			}
		}
		for i := range t.rows {
			if ones.has(i) {
				t.apart[i].include(zeros)
			} else if zeros.has(i) {
				t.apart[i].include(ones)
			}
		}
	}
}

// confusions yields each two rows that one pattern fits: exactly those for which no input is 1 in one and 0 in the other.
// It takes account of inputs that are wired while it runs.
func (t *table) confusions() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i := range t.rows {
			for j := i + 1; j < len(t.rows); j++ {
				if !t.apart[i].has(j) && !yield(i, j) {
					return
				}
			}
		}
	}
}

// confusedRivals yields each route whose masks would fit while one of its rivals is set, and that rival.
func (t *table) confusedRivals(rivals map[*schema.Route][]*schema.Route) iter.Seq2[*schema.Route, *schema.Route] {
	return func(yield func(route, rival *schema.Route) bool) {
		for _, row := range t.rows {
			for _, route := range []*schema.Route{row.Route, row.NextRoute} {
				for _, rival := range rivals[route] {
					tells := func(input schema.Input) bool { return routeLevel(route, input).opposes(routeLevel(rival, input)) }
					if !slices.ContainsFunc(t.inputs, tells) && !yield(route, rival) {
						return
					}
				}
			}
		}
	}
}

// usualInputs are the signals of a row, and both positions of its facing switches.
func (t *table) usualInputs(row Row) []schema.Input {
	inputs := append(make([]schema.Input, 0, 2+2*len(row.Facing)), signalInput(t.balise.Signal))
	if row.NextRoute != nil {
		inputs = append(inputs, signalInput(row.Route.To))
	}
	for _, sw := range row.Facing {
		inputs = append(inputs, schema.Input{Kind: schema.NormalInput, Switch: sw}, schema.Input{Kind: schema.ReverseInput, Switch: sw})
	}
	return inputs
}

// telling returns the plainest inputs that tell two rows apart; any one of them does. There is one for each of the two
// where there can be, so that a broken wire selects neither row and not the other.
func (t *table) telling(a, b Row) []schema.Input {
	for _, input := range slices.Concat(t.usualInputs(a), t.usualInputs(b)) {
		switch {
		case !t.level(a.State, input).opposes(t.level(b.State, input)):
		case input.Kind == schema.SignalInput:
			return []schema.Input{input}
		default:
			return []schema.Input{input, {Kind: schema.ReverseInput, Switch: input.Switch}}
		}
	}
	switch {
	case a.Route != b.Route:
		return []schema.Input{routeInput(a.Route), routeInput(b.Route)}
	case a.NextRoute != b.NextRoute:
		return []schema.Input{routeInput(a.NextRoute), routeInput(b.NextRoute)}
	}
	var inputs []schema.Input
	for _, overlap := range []*schema.Overlap{a.Overlap, b.Overlap} {
		if overlap != nil {
			inputs = append(inputs, schema.Input{Kind: schema.OverlapInput, Overlap: overlap})
		}
	}
	return inputs
}
