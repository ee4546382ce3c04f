package derive

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/record"
)

const (
	// A signal is clearly a balise's only if the one the other way is at least this many per cent as far.
	clearlyFarther = 120
	// A primary balise whose nearest signal has a nearer one takes the signal the other way, if that is within this many cm.
	secondChoiceReach = 200_00
)

// sighting is a signal that a balise could serve.
type sighting struct {
	balise   *record.Record
	signal   *layout.Signal
	distance int64
}

type baliseMatcher struct {
	set       *record.Set
	track     *layout.Layout
	primaries map[*layout.Signal]sighting
}

func proposeBaliseSignals(set *record.Set, track *layout.Layout) {
	m := &baliseMatcher{set: set, track: track, primaries: map[*layout.Signal]sighting{}}
	var primaries, infills []*record.Record
	for _, b := range set.Of(form.Balises.Key) {
		placed, kind := track.Balises[b.Name()], b.Text("kind")
		switch {
		case placed == nil:
		case placed.Signal != nil && kind == "primary":
			m.primaries[placed.Signal] = sighting{balise: b, signal: placed.Signal}
		case placed.Signal != nil:
		case kind == "primary":
			primaries = append(primaries, b)
		case kind == "infill":
			infills = append(infills, b)
		}
	}
	m.matchPrimaries(primaries)
	for _, b := range infills {
		m.matchInfill(b)
	}
	for _, b := range set.Of(form.Balises.Key) {
		if b.Text("kind") == "primary" && !b.Maps("announces") {
			set.Assume(record.Assumption{Topic: "balises.announces", Value: "false", At: b.Place("kind"), Statement: text.New(
				"The source does not say which primary balises also announce the next signal. None is taken to, which gives the shorter authorities.",
				"源文件未说明哪些主应答器兼预告。均按不兼预告处理，这样移动授权较短。")})
			break
		}
	}
}

// sightings lists the signals that a balise could serve, nearest first: at most one each way.
func (m *baliseMatcher) sightings(b *record.Record) (seen []sighting) {
	for _, up := range []bool{true, false} {
		if signal, distance := firstSignal(m.track.Balises[b.Name()].Place, up); signal != nil && signal.StartsTrain {
			seen = append(seen, sighting{b, signal, distance})
		}
	}
	slices.SortStableFunc(seen, compareSightings)
	return seen
}

func compareSightings(a, b sighting) int {
	return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.signal.Name, b.signal.Name))
}

// firstSignal finds the first signal of train routes that a train meets, before any facing switch or buffer stop.
func firstSignal(from layout.Place, up bool) (first *layout.Signal, nearest int64) {
	start := layout.Heading{Section: from.Section, Up: up}
	nearest = never
	for run, h := range start.Plain {
		run -= start.Into(from.Offset)
		for _, s := range h.Section.Signals {
			if distance := run + h.Into(s.Offset); s.Heading == h && (s.StartsTrain || s.EndsTrain) && distance >= 0 && distance < nearest {
				first, nearest = s, distance
			}
		}
		for _, offset := range h.Section.BufferStops {
			if distance := run + h.Into(offset); distance >= 0 && distance < nearest {
				first, nearest = nil, distance
			}
		}
		if nearest < never {
			break
		}
	}
	return first, nearest
}

// matchPrimaries pairs balises and signals, the nearest pairs first.
func (m *baliseMatcher) matchPrimaries(balises []*record.Record) {
	var pairs []sighting
	seen, settled := map[*record.Record][]sighting{}, map[*record.Record]bool{}
	for _, b := range balises {
		if seen[b] = m.sightings(b); len(seen[b]) == 2 && seen[b][1].distance > secondChoiceReach {
			pairs = append(pairs, seen[b][0])
		} else {
			pairs = append(pairs, seen[b]...)
		}
	}
	slices.SortStableFunc(pairs, compareSightings)
	served := func(s sighting) bool { return m.primaries[s.signal].balise != nil }
	for i, pair := range pairs {
		if settled[pair.balise] || served(pair) {
			continue
		}
		settled[pair.balise] = true
		rival := slices.IndexFunc(pairs[max(i-1, 0):min(i+2, len(pairs))], func(s sighting) bool { return s.balise != pair.balise && compareSightings(s, pair) == 0 })
		if rival >= 0 {
			keepFixed(m.set, pair.balise, pair.balise.At, text.Format("It is no nearer to %s than %s is.", "它与 %[2]s 距 %[1]s 一样远。",
				pair.signal.Name, pairs[max(i-1, 0)+rival].balise.Name()))
		} else if m.propose(slices.DeleteFunc(slices.Clone(seen[pair.balise]), served)) {
			m.primaries[pair.signal] = pair
		}
	}
	for _, b := range balises {
		if settled[b] {
			continue
		} else if len(seen[b]) == 0 {
			keepFixed(m.set, b, b.At, text.New("No signal that starts a train route lies ahead of it, either way, before a facing switch or the end of a route.",
				"在两个方向上，遇到对向道岔或进路终端之前都没有列车进路的始端信号机。"))
			continue
		}
		signal := seen[b][0].signal
		keepFixed(m.set, b, b.At, text.Format("The nearest signal that it could serve, %s, has the primary balise %s.",
			"它能对应的最近的信号机 %s 已有主应答器 %s。", signal.Name, m.primaries[signal].balise.Name()))
	}
}

func (m *baliseMatcher) matchInfill(b *record.Record) {
	seen := slices.DeleteFunc(m.sightings(b), func(s sighting) bool {
		primary := m.primaries[s.signal]
		return primary.balise == nil || primary.distance >= s.distance
	})
	if len(seen) == 0 {
		keepFixed(m.set, b, b.At, text.New("No signal lies ahead of it with a primary balise, and no facing switch, in between.",
			"其前方没有这样的信号机：两者之间有主应答器而没有对向道岔。"))
		return
	}
	m.propose(seen)
}

// propose gives a balise the first of the signals that it could serve, if that is clearly the nearest.
func (m *baliseMatcher) propose(seen []sighting) bool {
	b, signal := seen[0].balise, seen[0].signal
	if len(seen) > 1 && seen[1].distance*100 <= seen[0].distance*clearlyFarther {
		keepFixed(m.set, b, b.At, text.Format("It could serve %s at %s or %s at %s.", "它既可能对应 %s（相距 %s），也可能对应 %s（相距 %s）。",
			signal.Name, metres(seen[0].distance), seen[1].signal.Name, metres(seen[1].distance)))
		return false
	}
	b.Propose("signal", signal.Name)
	m.set.Assume(record.Assumption{Topic: "balises.signal", Object: b.Name(), Value: signal.Name, At: b.Place("signal"), Statement: text.Format(
		"%s is taken to be the %s balise of %s, the nearest signal that it can serve, %s ahead.", "%s 按 %[3]s 的%[2]s应答器处理：这是它能对应的最近的信号机，在其前方 %[4]s。",
		b.Name(), form.Balises.Column("kind").Show(b.Text("kind")), signal.Name, metres(seen[0].distance))})
	return true
}

func keepFixed(set *record.Set, b *record.Record, at finding.Place, why text.Text) {
	b.Propose("kind", "fixed")
	b.Propose("signal")
	set.Assume(record.Assumption{Topic: "balises.signal", Object: b.Name(), Value: "fixed", At: at,
		Statement: text.Format("%s stays a fixed balise, and gives no authority.", "%s 暂按固定应答器处理，不提供移动授权。", b.Name()).Then(why)})
}
