package checklist

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

// areaCases is the telegram cases of one interlocking area, in the order in which they are done.
type areaCases struct {
	name   string
	title  text.Text
	tracks []trackCases
	leus   [][]*testCase // the default cases of each LEU: those of its own link, then those of its balises' links
}

// trackCases is the balises along one track. Those on no named track come last, as one.
type trackCases struct {
	name    string
	balises []baliseCases
}

// baliseCases is the cases that are done standing at one balise.
type baliseCases struct {
	*schema.Balise
	along
	cases []*testCase
}

// along is how far along its track a place is: by chainage, or else from the down end of a run of sections.
type along struct {
	from     string // the chainage's prefix, or the run's first section
	distance schema.Cm
}

func (a *areaCases) cases() []*testCase {
	var cases []*testCase
	for _, track := range a.tracks {
		for _, b := range track.balises {
			cases = append(cases, b.cases...)
		}
	}
	return append(cases, slices.Concat(a.leus...)...)
}

func caseBalise(c *testCase) *schema.Balise { return c.telegram.Balise }

// walkingOrder takes telegram cases with those of each balise together.
func walkingOrder(line *schema.Line, telegrams []*testCase) (areas []areaCases) {
	starts := sectionStarts(line)
	areaOfCase := func(c *testCase) string { return baliseArea(c.telegram.Balise) }
	telegrams = slices.Clone(telegrams)
	sortNaturally(telegrams, areaOfCase)
	byArea := runsOf(telegrams, areaOfCase)
	for _, cases := range byArea {
		area := areaCases{name: areaOfCase(cases[0])}
		switch {
		case area.name != "":
			area.title = text.Same(area.name)
		case len(byArea) == 1:
			area.title = record.WholeLine
		default:
			area.title = record.NoArea
		}
		area.arrange(cases, starts)
		areas = append(areas, area)
	}
	return areas
}

func (a *areaCases) arrange(cases []*testCase, starts map[*schema.Section]along) {
	var balises []baliseCases
	for _, own := range runsOf(cases, caseBalise) {
		b := baliseCases{Balise: caseBalise(own[0]), cases: own}
		b.along = starts[b.Section]
		b.distance += b.Offset
		if chainage, ok := b.Section.Chainage(b.Offset); ok {
			b.along = along{chainage.Prefix, chainage.Value}
		}
		balises = append(balises, b)
	}
	slices.SortStableFunc(balises, func(a, b baliseCases) int {
		return cmp.Or(compareTracks(a.Section.Track, b.Section.Track), compareNaturally(a.from, b.from), cmp.Compare(a.distance, b.distance))
	})

	var defaults []*testCase
	for i, b := range balises {
		balises[i].cases = nil
		for _, c := range b.cases {
			if isDefault(c.telegram) && b.Kind != schema.Unwired {
				defaults = append(defaults, c)
			} else {
				balises[i].cases = append(balises[i].cases, c)
			}
		}
	}
	for _, track := range runsOf(balises, func(b baliseCases) string { return b.Section.Track }) {
		a.tracks = append(a.tracks, trackCases{track[0].Section.Track, track})
	}
	slices.SortStableFunc(defaults, func(a, b *testCase) int {
		return cmp.Or(compareNaturally(leuOf(a), leuOf(b)), cmp.Compare(b.telegram.Kind, a.telegram.Kind))
	})
	a.leus = runsOf(defaults, leuOf)
}

func compareTracks(a, b string) int {
	if a == "" || b == "" {
		return len(b) - len(a)
	}
	return compareNaturally(a, b)
}

// leuOf is the full name of the LEU of a case's balise, or empty where the line does not name it.
func leuOf(c *testCase) string {
	b := c.telegram.Balise
	if b.LEU == "" || b.Area() == "" {
		return b.LEU
	}
	return b.Area() + ":" + b.LEU
}

// sectionStarts measures each section's down end along its run: sections of one track, joined with the switches normal.
func sectionStarts(line *schema.Line) map[*schema.Section]along {
	joined := func(down, up *schema.Section) bool {
		return down != nil && up != nil && down.Up == up && up.Down == down && down.Track == up.Track
	}
	starts := make(map[*schema.Section]along, len(line.Sections))
	measure := func(first *schema.Section) {
		at := along{from: first.Name}
		for s := first; starts[s].from == ""; s = s.Up {
			starts[s] = at
			if at.distance += s.Length; !joined(s, s.Up) {
				return
			}
		}
	}
	for _, s := range line.Sections {
		if !joined(s.Down, s) {
			measure(s)
		}
	}
	for _, s := range line.Sections {
		measure(s) // a ring has no first section
	}
	return starts
}
