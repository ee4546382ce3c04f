package schema

import "cbtcdata/schema/internal/importing/layout"

// walkable gives an import the usable part of a line that it has not finished yet.
func walkable(line *Line) *layout.Layout {
	l := &layout.Layout{
		Sections: map[string]*layout.Section{}, Signals: map[string]*layout.Signal{},
		Balises: map[string]*layout.Balise{}, BufferStops: map[string]layout.Place{},
	}
	sections, signals := map[*Section]*layout.Section{}, map[*Signal]*layout.Signal{}
	for _, s := range line.Sections {
		if !s.Unusable() {
			sections[s] = &layout.Section{Name: s.Name, Detection: s.Detection.Name, Length: int64(s.Length)}
			l.Sections[s.Name] = sections[s]
		}
	}
	for s, section := range sections {
		section.Up, section.Down = sections[s.Up], sections[s.Down]
	}
	for _, sw := range line.Switches {
		if toe, normal, reverse := sections[sw.Toe], sections[sw.Normal], sections[sw.Reverse]; toe != nil && normal != nil && reverse != nil {
			toe.ToeOf = append(toe.ToeOf, &layout.Switch{Name: sw.Name, Normal: normal, Reverse: reverse})
		}
	}
	for _, s := range line.Signals {
		at := s.Place
		if s.InsideRoute {
			at = s.Mast
		}
		if section := sections[at.Section]; section != nil && !s.Unusable() {
			signal := &layout.Signal{Name: s.Name, Heading: layout.Heading{Section: section, Up: s.Direction == Up}, Offset: int64(at.Offset)}
			signals[s], l.Signals[s.Name], section.Signals = signal, signal, append(section.Signals, signal)
		}
	}
	for _, route := range line.Routes {
		if from := signals[route.From]; from != nil && route.Kind == TrainRoute {
			from.StartsTrain = true
		}
		if to := signals[route.To]; to != nil && route.Kind == TrainRoute {
			to.EndsTrain = true
		}
	}
	for _, b := range line.Balises {
		if section := sections[b.Section]; section != nil && !b.Unusable() {
			l.Balises[b.Name] = &layout.Balise{Place: layout.Place{Section: section, Offset: int64(b.Offset)}, Signal: signals[b.Signal]}
		}
	}
	for _, stop := range line.BufferStops {
		if section := sections[stop.Section]; section != nil && !stop.Unusable() {
			l.BufferStops[stop.Name] = layout.Place{Section: section, Offset: int64(stop.Offset)}
			section.BufferStops = append(section.BufferStops, int64(stop.Offset))
		}
	}
	return l
}
