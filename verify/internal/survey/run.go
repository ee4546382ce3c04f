package survey

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
)

// shiftedRuns finds places along a track whose chainages are all out alike, as a missing chain break leaves them.
func shiftedRuns(measurements []*measurement) (causes []*cause) {
	rows := slices.DeleteFunc(slices.Clone(measurements), func(m *measurement) bool { return m.from != nil })
	slices.SortStableFunc(rows, func(a, b *measurement) int {
		return cmp.Or(compareTracks(a, b), cmp.Compare(a.chainage().Value, b.chainage().Value))
	})
	for first := 0; first < len(rows); {
		if rows[first].fits(0) {
			first++
			continue
		}
		// A place whose tolerance hides the shift does not end the run.
		end := first + 1
		for end < len(rows) && compareTracks(rows[first], rows[end]) == 0 && (!rows[end].fits(0) || rows[end].fits(rows[first].miss(0))) {
			end++
		}
		if c := shiftedRun(rows, first, end); c != nil {
			causes = append(causes, c)
		} else {
			first = end
		}
	}
	return causes
}

func (m *measurement) chainage() schema.Chainage {
	chainage, _ := m.place.design.Section.Chainage(m.place.design.Offset)
	return chainage
}

func compareTracks(a, b *measurement) int {
	return cmp.Or(cmp.Compare(a.place.design.Section.Track, b.place.design.Section.Track), cmp.Compare(a.chainage().Prefix, b.chainage().Prefix))
}

// shiftedRun explains those of rows[first:end] that are out alike, if they are enough, and finds where the shift begins and ends.
func shiftedRun(rows []*measurement, first, end int) *cause {
	var all suspect
	for _, m := range rows[first:end] {
		all.terms = append(all.terms, term{m, 1})
	}
	shift, mended := all.likeliest()
	if countPlaces(mended) < enoughRows {
		return nil
	}
	c := &cause{rows: mended, shift: shift, run: true}
	low, high := slices.Index(rows, mended[0]), slices.Index(rows, mended[len(mended)-1])
	for _, edge := range [...][2]int{{low - 1, low}, {high, high + 1}} {
		if edge[0] < 0 || edge[1] == len(rows) || compareTracks(rows[edge[0]], rows[edge[1]]) != 0 {
			continue
		}
		a, b := rows[edge[0]], rows[edge[1]]
		if w, found := wayBetween(a.place.at, b.place.at); found && len(w.spans) > 0 {
			c.stretches = append(c.stretches, stretch{w.spans, w.fromSense*a.measured + w.toSense*b.measured})
		}
	}
	// One that is out by another amount is left to be reported by its own distance from the design.
	for _, m := range mended {
		m.expected += shift
	}
	return c
}
