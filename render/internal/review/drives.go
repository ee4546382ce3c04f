package review

import (
	"encoding/binary"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// drive is an authority on the track. Distances are in cm.
type drive struct {
	Legs     [][3]int64 `json:"legs,omitempty"`     // stretch, part, distance from the balise to its far end
	Parts    [4]int64   `json:"parts"`              // the length of each part
	Switches [][6]int64 `json:"switches,omitempty"` // object, x, y, 1 if reverse, 1 if facing, distance
	Overlap  *milestone `json:"overlap,omitempty"`
	End      milestone  `json:"end"`
}

// milestone is a point of a drive.
type milestone struct {
	At       point     `json:"at"`
	Distance schema.Cm `json:"distance"`
	Place    textID    `json:"place"`
}

// stretch is a run over one section, in the direction driven.
type stretch struct {
	Section objectID  `json:"section"`
	From    schema.Cm `json:"from"`
	To      schema.Cm `json:"to"`
	Length  schema.Cm `json:"length"`
	Points  []int     `json:"points"`
}

// parts gives each part its number in the page.
var parts = []verify.Part{verify.Approach, verify.Route, verify.OnwardRoute, verify.Overlap}

func (g *gatherer) stretch(span schema.Span) int {
	id, known := g.stretches[span]
	if !known {
		id, g.stretches[span] = len(g.data.Stretches), len(g.data.Stretches)
		g.data.Stretches = append(g.data.Stretches, stretch{
			Section: g.objects[span.Section.Object()], From: span.From, To: span.To, Length: max(span.To-span.From, span.From-span.To),
			Points: flat(g.Drawing.Path(span), schematic.Point{}),
		})
	}
	return id
}

func spanOf(leg verify.Leg) schema.Span {
	return schema.Span{Section: leg.Section, From: leg.From, To: leg.To}
}

// drive returns one id for all drives that are alike.
func (g *gatherer) drive(from *verify.Drive) driveID {
	if from == nil {
		return 0
	}
	d := drive{Legs: make([][3]int64, 0, len(from.Legs))}
	var total, toOverlap schema.Cm
	for _, leg := range from.Legs {
		part := max(slices.Index(parts, leg.Part), 0)
		if total += leg.Length; leg.Part != verify.Overlap {
			toOverlap = total
		}
		d.Legs = append(d.Legs, [3]int64{int64(g.stretch(spanOf(leg))), int64(part), int64(total)})
		d.Parts[part] += int64(leg.Length)
	}
	for _, s := range from.Switches {
		at := g.Drawing.Tip(s.Switch)
		d.Switches = append(d.Switches, [6]int64{int64(g.objects[s.Switch.Object()]), int64(at.X), int64(at.Y),
			one(s.Position == schema.Reverse), one(s.Facing), int64(s.Distance)})
	}
	d.End = g.milestone(from.End, from.Length)
	if from.OverlapStart != nil {
		start := g.milestone(*from.OverlapStart, toOverlap)
		d.Overlap = &start
	}
	identity := d.identity()
	id, known := g.drives[identity]
	if !known {
		id, g.drives[identity] = driveID(len(g.data.Drives)), driveID(len(g.data.Drives))
		g.data.Drives = append(g.data.Drives, d)
	}
	return id
}

// identity leaves out the names of places, since a point on a boundary has two.
func (d *drive) identity() string {
	numbers := append(make([]int64, 0, 128), int64(len(d.Legs)), int64(d.End.At[0]), int64(d.End.At[1]), one(d.Overlap != nil))
	for _, leg := range d.Legs {
		numbers = append(numbers, leg[:]...)
	}
	for _, passed := range d.Switches {
		numbers = append(numbers, passed[:]...)
	}
	return packed(numbers)
}

// packed makes a list of numbers fit to be the key of a map.
func packed[T int | int64](numbers []T) string {
	key := make([]byte, 0, 256)
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return string(key)
}

func one(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func (g *gatherer) milestone(place schema.Place, distance schema.Cm) milestone {
	if place.Section == nil {
		return milestone{Distance: distance}
	}
	return milestone{g.at(place), distance, g.text(text.Same(place.Describe()))}
}

// traceLockings shows a route and an overlap by the track that the verifier expects them to take.
func (g *gatherer) traceLockings(r *verify.Reading) {
	trace := func(row schema.Row, part verify.Part) {
		if o := g.object(row.Object()); len(o.Track) == 0 {
			for _, leg := range r.Expected.Legs {
				if leg.Part == part {
					o.Track = append(o.Track, g.stretch(spanOf(leg)))
				}
			}
		}
	}
	if r.Expected != nil && r.State.Route != nil {
		trace(r.State.Route.Row, verify.Route)
	}
	if r.Expected != nil && r.State.Overlap != nil {
		trace(r.State.Overlap.Row, verify.Overlap)
	}
}

// coverUntraced shows a route or overlap that no telegram describes by what its row lists.
func (g *gatherer) coverUntraced() {
	cover := func(row schema.Row, locking schema.Locking) {
		if o := g.object(row.Object()); len(o.Track) == 0 {
			g.cover(o, lockedSections(locking)...)
		}
	}
	for _, r := range g.Line.Routes {
		cover(r.Row, r.Locking)
	}
	for _, o := range g.Line.Overlaps {
		cover(o.Row, o.Locking)
	}
}

// lockedSections are those of the listed detection sections, less the legs that the listed switches shut off.
func lockedSections(locking schema.Locking) []*schema.Section {
	var sections []*schema.Section
	for _, d := range locking.Sections {
		sections = append(sections, d.Sections...)
	}
	for _, entry := range locking.Switches {
		for _, s := range entry.Switches {
			shut := s.Reverse
			if entry.Position == schema.Reverse {
				shut = s.Normal
			}
			sections = slices.DeleteFunc(sections, func(section *schema.Section) bool { return section == shut })
		}
	}
	return sections
}
