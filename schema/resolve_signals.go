package schema

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

func (r *resolver) readSignals() {
	r.signals = newNames[*Signal](r, form.Signals, text.New("signal", "信号机"))
	ids := identities[uint32]{}
	for _, row := range r.rows(form.Signals) {
		s := &Signal{
			Row: Row{row}, Name: row.FullName(), ID: number[uint32](row, "id"), Direction: word[Direction](row, "direction"),
			Kinds: uses(row, "kinds"), InsideRoute: flag(row, "inside_route"),
		}
		if !r.signals.define(row, s) {
			continue
		}
		ids.claim(r, row, s.ID)
		s.Mast = r.place(row)
		if s.Place = s.Mast; !s.Unusable() {
			r.moveOffBoundary(s)
		}
		if s.InsideRoute && !s.Unusable() {
			r.moveToCounter(s)
		}
	}
	r.line.Signals = r.signals.sorted()
}

// switchAt returns the switch whose toe is s and whose tip is at this end of it, or nil.
func (r *resolver) switchAt(s *Section, end Direction) *Switch {
	i := slices.IndexFunc(r.toes[s], func(sw *Switch) bool { return sw.Normal != nil && sw.Normal == s.Link(end) && sw.Reverse != nil })
	if i < 0 {
		return nil
	}
	return r.toes[s][i]
}

// moveOffBoundary describes a signal on a boundary on the section that trains approach it over.
func (r *resolver) moveOffBoundary(s *Signal) {
	entry := s.Direction.Opposite()
	rear := s.Section.Link(entry)
	if rear == nil || s.Offset != s.Section.offsetOf(entry) {
		return
	}
	if sw := r.switchAt(s.Section, entry); sw != nil {
		// A chainage is on one track, which may tell the legs apart.
		onTrack := func(leg *Section) bool { return s.Has("chainage") && r.trackOf(leg) == r.trackOf(s.Section) }
		if onTrack(sw.Normal) == onTrack(sw.Reverse) {
			r.Fail(s.typed, s.placeKey(), rule.PlaceOffSection, text.Format(
				"%s stands exactly on the tip of %s, so both %s and %s are in rear of it. Move it off the tip, or give the leg as its section.",
				"%s 恰好位于 %s 的岔尖，%s 和 %s 都在其外方。请将其移离岔尖，或把所在区段填为其中之一。", s.Name, sw.Name, sw.Normal.Name, sw.Reverse.Name))
			return
		}
		if onTrack(sw.Reverse) {
			rear = sw.Reverse
		}
	}
	r.stepBack(s, rear)
}

// stepBack puts a signal at the end of the section in rear of its own.
func (r *resolver) stepBack(s *Signal, rear *Section) {
	if rear.Unusable() {
		r.Spoil(s.typed, "section")
		return
	}
	// At a balloon joint the rear section meets this one with the same end, and directions flip.
	if entry := s.Direction.Opposite(); rear.Link(entry) == s.Section && rear.Link(s.Direction) != s.Section {
		s.Direction = entry
	}
	s.Place = Place{Section: rear, Offset: rear.offsetOf(s.Direction)}
}

// moveToCounter takes a signal that stands inside its route back to the detection boundary in rear, T/CAMET 04010.3 5.6.2.
func (r *resolver) moveToCounter(s *Signal) {
	detection := s.Section.Detection
	if ahead := s.Section.Link(s.Direction); s.Offset == s.Section.offsetOf(s.Direction) && (ahead == nil || ahead.Detection != detection) {
		return // it stands on a boundary already
	}
	for range detection.Sections {
		entry := s.Direction.Opposite()
		s.MastBeyond += apart(s.Offset, s.Section.offsetOf(entry))
		s.Offset = s.Section.offsetOf(entry)
		rear := s.Section.Link(entry)
		if rear == nil {
			return
		}
		sw := r.switchAt(s.Section, entry)
		if sw == nil && rear.Detection == detection {
			if i := slices.IndexFunc(r.toes[rear], func(sw *Switch) bool { return sw.Normal == s.Section || sw.Reverse == s.Section }); i >= 0 {
				sw = r.toes[rear][i]
			}
		}
		if sw != nil {
			r.Fail(s.typed, "inside_route", rule.PlaceOffSection, text.Format(
				"The switch %s lies between %s and the axle counter in rear of it, so no one counter can stand for the signal. Check its place and direction.",
				"道岔 %s 位于 %s 与其外方的计轴点之间，无法把该信号机视为位于某一个计轴点。请核对其位置和方向。", sw.Name, s.Name))
			return
		}
		if r.stepBack(s, rear); s.Unusable() || rear.Detection != detection {
			return
		}
	}
	r.Fail(s.typed, "inside_route", rule.PlaceOffSection, text.Format("There is no axle counter in rear of %s.", "%s 的外方没有计轴点。", s.Name))
}

func (s *Section) offsetOf(end Direction) Cm {
	if end == Up {
		return s.Length
	}
	return 0
}
