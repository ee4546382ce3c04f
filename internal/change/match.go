package change

import (
	"slices"

	"cbtcdata/internal/text"
)

// pair is one thing on both sides; either is nil when that side lacks it.
type pair[T any] struct{ old, new *T }

// latest is the new side's, unless there is none.
func (p pair[T]) latest() *T {
	if p.new != nil {
		return p.new
	}
	return p.old
}

func (p pair[T]) kind() Kind {
	switch {
	case p.old == nil:
		return Added
	case p.new == nil:
		return Removed
	}
	return Changed
}

// match pairs things by the first key, what is left by the next, and so on. Equal keys pair in order,
// and an empty key pairs with nothing. The result follows the new side, and ends with what it lacks.
func match[T any](before, after []T, keys ...func(*T) string) []pair[T] {
	pairs := make([]pair[T], len(after))
	for i := range after {
		pairs[i].new = &after[i]
	}
	taken := make([]bool, len(before))
	for _, key := range keys {
		waiting := map[string][]int{}
		for i := range before {
			if !taken[i] {
				k := key(&before[i])
				waiting[k] = append(waiting[k], i)
			}
		}
		delete(waiting, "")
		for i := range pairs {
			if pairs[i].old != nil {
				continue
			}
			k := key(pairs[i].new)
			if queue := waiting[k]; len(queue) > 0 {
				pairs[i].old, taken[queue[0]], waiting[k] = &before[queue[0]], true, queue[1:]
			}
		}
	}
	for i := range before {
		if !taken[i] {
			pairs = append(pairs, pair[T]{old: &before[i]})
		}
	}
	return pairs
}

// value is one side of a Field.
type value struct {
	label, shown text.Text
	number       *int64
}

// differing returns the values that are not the same on both sides, matched by label.
func differing(before, after []value) []Field {
	if slices.EqualFunc(before, after, func(a, b value) bool { return a.label.En == b.label.En && a.shown.En == b.shown.En }) {
		return nil // as nearly all are, and matching them up costs far more
	}
	var fields []Field
	for _, p := range match(before, after, func(v *value) string { return v.label.En }) {
		field := Field{Label: p.latest().label}
		if p.old != nil {
			field.Old, field.OldNumber = p.old.shown, p.old.number
		}
		if p.new != nil {
			field.New, field.NewNumber = p.new.shown, p.new.number
		}
		if field.Old.En != field.New.En {
			fields = append(fields, field)
		}
	}
	return slices.Clip(fields)
}

// firstDifference is the index at which two runs of bytes part, or the shorter one ends.
func firstDifference[S string | []byte](a, b S) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	return i
}
