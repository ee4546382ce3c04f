package change_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/text"
)

// programmed is what one balise is given, straight from the compiler.
type programmed struct {
	name    string
	id      [2]uint16
	byState map[string]string
}

// programming goes by the names that the generator gives before it renames, and so knows which balise is which.
func programming(result *build.Result) map[string]programmed {
	balises := map[string]programmed{}
	for _, t := range result.Data.Telegrams {
		key := strings.TrimLeft(t.Balise.Name, "a新")
		if _, seen := balises[key]; !seen {
			balises[key] = programmed{t.Balise.Name, [2]uint16{t.Balise.LineID, t.Balise.ID}, map[string]string{}}
		}
		route, nextRoute, overlap := t.Names()
		balises[key].byState[fmt.Sprint(t.Kind, "|", route, "|", nextRoute, "|", overlap)] = t.User.String() + t.Shaped.String()
	}
	return balises
}

// differs is true when the telegrams are not the same ones, or a state that both have sends another.
func (p programmed) differs(other programmed) bool {
	for state, bits := range p.byState {
		if theirs, both := other.byState[state]; both && theirs != bits {
			return true
		}
	}
	return !slices.Equal(slices.Sorted(maps.Values(p.byState)), slices.Sorted(maps.Values(other.byState)))
}

func wantReprogram(before, after *build.Result) []string {
	older, newer := programming(before), programming(after)
	var names []string
	for key, p := range newer {
		if p.differs(older[key]) {
			names = append(names, p.name)
		}
	}
	for key, p := range older {
		// With both a new name and a new id it is another balise.
		if now, kept := newer[key]; !kept || now.name != p.name && now.id != p.id {
			names = append(names, p.name)
		}
	}
	slices.Sort(names)
	return names
}

func TestReprogramIsExactlyTheBalisesWhoseBitsDiffer(t *testing.T) {
	const layouts, editsEach = 20, 4
	seen := map[string]int{}
	for seed := range uint64(layouts) {
		layout := linegen.Random(seed)
		before := compiled(t, "line.json", layout.JSON())
		for step := range uint64(editsEach) {
			var choices []string
			for i := range 1 + 2*step {
				var choice string
				layout, choice = layout.Edited(100*step + i)
				choices = append(choices, choice)
			}
			after := compiled(t, "line.json", layout.Shuffled(step).JSON())
			r := compare(t, sideOf(t, before), sideOf(t, after))
			want := wantReprogram(before, after)
			if !slices.Equal(r.Reprogram(), want) || r.Same() != (len(want) == 0) || !r.Same() && len(r.Input) == 0 {
				t.Fatalf("seed %d, edits to %q: want to reprogram %q, got:\n%s", seed, choices, want, r.Text(text.En))
			}
			for _, b := range r.Balises {
				seen["balise "+string(b.Kind)]++
			}
			for _, telegram := range r.Telegrams {
				seen["telegram "+string(telegram.Kind)]++
			}
			before = after
		}
	}
	for _, kind := range []change.Kind{change.Changed, change.Added, change.Removed, change.Renamed, change.CounterOnly} {
		isOfBalises := kind != change.Renamed && kind != change.CounterOnly
		if seen["telegram "+string(kind)] == 0 || isOfBalises && seen["balise "+string(kind)] == 0 {
			t.Errorf("the edits never gave anything %s: %v", kind, seen)
		}
	}
}
