package leu

import (
	"cmp"
	"strings"

	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// The values of an input in a pattern or a mask.
const (
	off    = '0'
	on     = '1'
	either = 'X'
)

// State is a red or proceed state of a balise.
type State struct {
	schema.State
	AnyOverlap bool // one telegram serves, whichever overlap is locked
	HasOnward  bool // the balise has onward telegrams for this state's route
}

// pattern sets the inputs as the interlocking does in this state, with either where it leaves one free.
func (s *State) pattern(inputs []schema.Input) string {
	values := make([]byte, len(inputs))
	for i, input := range inputs {
		values[i] = s.value(input)
	}
	return string(values)
}

func (s *State) value(input schema.Input) byte {
	switch input.Kind {
	case schema.SignalInput:
		if input.Signal == s.Balise.Signal {
			return onIf(s.Route != nil)
		}
		if s.HasOnward && input.Signal == s.Route.To {
			return onIf(s.NextRoute != nil)
		}
	case schema.NormalInput, schema.ReverseInput:
		if position := s.locks(input.Switch); position != "" {
			return onIf((position == schema.Normal) == (input.Kind == schema.NormalInput))
		}
	case schema.RouteInput:
		if input.Route == s.Route || input.Route == s.NextRoute {
			return on
		}
		if s.Route != nil && input.Route.From == s.Route.From || s.NextRoute != nil && input.Route.From == s.NextRoute.From {
			return off
		}
	case schema.OverlapInput:
		if !s.AnyOverlap && input.Overlap.Signal == s.lastSignal() {
			return onIf(input.Overlap == s.Overlap)
		}
	default:
		return off // nothing is wired to it
	}
	return either
}

func onIf(set bool) byte {
	if set {
		return on
	}
	return off
}

// locks returns the position in which the state's rows hold a switch, or "".
func (s *State) locks(sw *schema.Switch) (position schema.Position) {
	for _, route := range [...]*schema.Route{s.Route, s.NextRoute} {
		if route != nil {
			position = cmp.Or(position, layout.PositionIn(&route.Locking, sw))
		}
	}
	if s.Overlap != nil {
		position = cmp.Or(position, layout.PositionIn(&s.Overlap.Locking, sw))
	}
	return position
}

// lastSignal is the one that ends the authority, or nil.
func (s *State) lastSignal() *schema.Signal {
	if route := cmp.Or(s.NextRoute, s.Route); route != nil {
		return route.To
	}
	return s.Balise.Signal
}

// clash returns the first input that is on in one mask and off in the other, or -1 if some pattern fits both.
func clash(a, b string) int {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] && a[i] != either && b[i] != either {
			return i
		}
	}
	return -1
}

// fitsBoth returns a pattern that two masks with no clash both fit.
func fitsBoth(a, b string) string {
	values := []byte(strings.Repeat(string(off), max(len(a), len(b))))
	for _, mask := range [...]string{a, b} {
		for i := range len(mask) {
			if mask[i] == on {
				values[i] = on
			}
		}
	}
	return string(values)
}

// Inputs finds all that an LEU of a line can be told, by kind and name.
type Inputs map[inputName]schema.Input

type inputName struct {
	kind schema.InputKind
	name string
}

// InputsOf indexes a line.
func InputsOf(line *schema.Line) Inputs {
	all := make(Inputs, len(line.Signals)+2*len(line.Switches)+len(line.Routes)+len(line.Overlaps))
	add := func(input schema.Input) { all[inputName{input.Kind, input.Name()}] = input }
	for _, s := range line.Signals {
		add(schema.Input{Kind: schema.SignalInput, Signal: s})
	}
	for _, s := range line.Switches {
		add(schema.Input{Kind: schema.NormalInput, Switch: s})
		add(schema.Input{Kind: schema.ReverseInput, Switch: s})
	}
	for _, r := range line.Routes {
		add(schema.Input{Kind: schema.RouteInput, Route: r})
	}
	for _, o := range line.Overlaps {
		add(schema.Input{Kind: schema.OverlapInput, Overlap: o})
	}
	return all
}

// parse reads "signal X01; normal P01". If the line lacks one of them, it returns that entry.
func (all Inputs) parse(cell string) (inputs []schema.Input, unknown string) {
	pending := "" // a name may have a semicolon of its own
	for piece := range strings.SplitSeq(cell, ";") {
		kind, name, _ := strings.Cut(strings.TrimSpace(pending+piece), " ")
		if input, ok := all[inputName{schema.InputKind(kind), strings.TrimSpace(name)}]; ok {
			inputs, pending = append(inputs, input), ""
		} else if pending != "" || kind != "" {
			pending += piece + ";"
		}
	}
	unknown, _, _ = strings.Cut(pending, ";")
	return inputs, strings.TrimSpace(unknown)
}

// wired returns the stated input for each character of a mask so wide, or nil if that is too narrow. A mask that is wider
// than the list of inputs has a character for each input number, wired or not.
func wired(stated []*schema.LEUInput, width int) []schema.Input {
	if len(stated) == 0 || width != len(stated) && width < stated[len(stated)-1].Number {
		return nil
	}
	inputs := make([]schema.Input, width)
	for i, input := range stated {
		if width != len(stated) {
			i = input.Number - 1
		}
		inputs[i] = input.Input
	}
	return inputs
}
