// Package leu makes the table by which an LEU picks a balise's telegram: its inputs, and a mask for each red and proceed state.
package leu

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// Row is a red or proceed state of a balise.
type Row struct {
	schema.State
	Facing []*schema.Switch // the facing switches of its authority
}

// Table has, for each row, a mask with one of 1, 0 and X for each input.
type Table struct {
	Inputs []schema.Input
	Masks  []string
}

// Designer makes the tables of one line.
type Designer struct {
	Profile schema.Profile
	// Rivals has, for an ITC route, the routes with no telegram that clear its signal without locking all of its path.
	Rivals   map[*schema.Route][]*schema.Route
	Findings finding.List

	reported map[unwired]bool
}

// Table takes the inputs that the line states for a balise, or else chooses them. It proves that no pattern of
// inputs fits two rows, and reports the stated wiring when one does, unless same says that both hold one telegram.
func (d *Designer) Table(b *schema.Balise, rows []Row, same func(i, j int) bool) Table {
	t := newTable(d.Profile, b, rows)
	if b.Inputs != nil {
		stated := make([]schema.Input, len(b.Inputs))
		for i, wired := range b.Inputs {
			stated[i] = wired.Input
		}
		t.wire(stated...)
		d.check(t, same)
		return t.masks(stated)
	}
	for _, row := range rows {
		t.wire(t.usualInputs(row)...)
	}
	for i, j := range t.confusions() {
		t.wire(t.telling(rows[i], rows[j])...)
	}
	for route := range t.confusedRivals(d.Rivals) {
		t.wire(routeInput(route))
	}
	return t.masks(slices.SortedFunc(slices.Values(t.inputs), t.compare))
}

// compare orders chosen inputs: the balise's own signal, other signals, switches, routes and overlaps, each by name.
func (t *table) compare(a, b schema.Input) int {
	rank := func(input schema.Input) int {
		switch input.Kind {
		case schema.SignalInput:
			if input.Signal == t.balise.Signal {
				return 0
			}
			return 1
		case schema.NormalInput, schema.ReverseInput:
			return 2
		case schema.RouteInput:
			return 3
		default:
			return 4
		}
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Name(), b.Name()), cmp.Compare(a.Kind, b.Kind))
}

func (t *table) masks(inputs []schema.Input) Table {
	made := Table{Inputs: inputs, Masks: make([]string, len(t.rows))}
	mask := make([]byte, len(inputs))
	for i, row := range t.rows {
		for k, input := range inputs {
			mask[k] = byte(t.level(row.State, input))
		}
		made.Masks[i] = string(mask)
	}
	return made
}
