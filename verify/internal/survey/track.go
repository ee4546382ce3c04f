package survey

import (
	"cmp"
	"slices"

	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// position is a point of the track, and a way through it.
type position struct {
	layout.Heading
	offset schema.Cm
}

// positionOf gives a joint the same section from whichever side it is met: at a switch the toe, and else the first by name.
func positionOf(h layout.Heading, offset schema.Cm) position {
	for _, out := range [...]layout.Heading{h, h.Turned()} {
		joint := out.Ahead()
		if out.Along(offset) != out.Length || !joint.Next.OnTrack() || joint.Facing != nil || joint.Trailing == nil && joint.Next.Name >= out.Name {
			continue
		}
		if out != h {
			return position{joint.Next.Turned(), joint.Next.Along(0)}
		}
		return position{joint.Next, joint.Next.Along(0)}
	}
	return position{h, offset}
}

func (p position) point() schema.Place { return schema.Place{Section: p.Section, Offset: p.offset} }

// sense is 1 where two headings in one section agree, and else -1.
func sense(a, b layout.Heading) schema.Cm {
	if a.Upward == b.Upward {
		return 1
	}
	return -1
}

// span is a part of a section.
type span = schema.Span

// way is the track from one place to another.
type way struct {
	length schema.Cm
	spans  []span
	// These are 1 if the way grows when that place moves up, and else -1.
	fromSense, toSense schema.Cm
}

// trail is a way being searched, as far as the section that it has entered.
type trail struct {
	layout.Step
	before *trail
}

// wayBetween finds the shortest run without reversing, in either direction and over switches in any position.
func wayBetween(from, to position) (way, bool) {
	var open []*trail // the nearest last
	add := func(t *trail) {
		i, _ := slices.BinarySearchFunc(open, t, func(a, b *trail) int { return cmp.Compare(b.Entry, a.Entry) })
		open = slices.Insert(open, i, t)
	}
	for _, h := range [...]layout.Heading{from.Heading, from.Turned()} {
		add(&trail{Step: layout.Step{Heading: h, Entry: -h.Along(from.offset)}})
	}
	var best *trail
	entered := map[layout.Heading]bool{}
	for len(open) > 0 {
		t := open[len(open)-1]
		if open = open[:len(open)-1]; best != nil && t.Entry >= best.DistanceTo(to.offset) {
			break
		}
		if d := t.DistanceTo(to.offset); t.Section == to.Section && d >= 0 && (best == nil || d < best.DistanceTo(to.offset)) {
			best = t
		}
		if entered[t.Heading] {
			continue
		}
		entered[t.Heading] = true
		for _, next := range [...]layout.Heading{t.Ahead().Next, t.Ahead().Reverse} {
			if next.OnTrack() {
				add(&trail{layout.Step{Heading: next, Entry: t.Exit()}, t})
			}
		}
	}
	if best == nil {
		return way{}, false
	}
	w := way{length: best.DistanceTo(to.offset), toSense: sense(best.Heading, to.Heading)}
	for t := best; t != nil; t = t.before {
		if s, covered := spanOf(t.Step, w.length); covered {
			w.spans = append(w.spans, s)
		}
		w.fromSense = -sense(t.Heading, from.Heading)
	}
	slices.Reverse(w.spans)
	return w, true
}

// spanOf is the part of a step that lies on a run of some length.
func spanOf(step layout.Step, length schema.Cm) (span, bool) {
	from, to := max(step.Entry, 0), min(step.Exit(), length)
	a, b := step.OffsetAt(from), step.OffsetAt(to)
	return span{Section: step.Section, From: min(a, b), To: max(a, b)}, from < to
}

// runUntil goes from an offset to the first end of a section that is accepted, or where the track ends.
func (s *Site) runUntil(h layout.Heading, offset schema.Cm, accept func(layout.Heading) bool) (position, schema.Cm) {
	distance := h.Length - h.Along(offset)
	for range s.line.Sections {
		if accept(h) || !h.Ahead().Next.OnTrack() {
			break
		}
		h = h.Ahead().Next
		distance += h.Length
	}
	return exitOf(h), distance
}

func exitOf(h layout.Heading) position { return positionOf(h, h.Along(h.Length)) }

func abs(d schema.Cm) schema.Cm { return max(d, -d) }

// entryOf is where a train comes into a section. Beyond the end of the track it is not OnTrack.
func entryOf(h layout.Heading) position {
	if !h.OnTrack() {
		return position{}
	}
	return position{h, h.Along(0)}
}
