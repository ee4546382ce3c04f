package frames

import (
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const (
	// recent is how long a report of a train's place, or an authority, is taken to hold.
	recent = 3 * time.Second
	// A frame so far behind its train's latest came late, as a repeated TCP segment does. One yet farther behind starts another run.
	lateBy, newRunBy = time.Second, 30 * time.Second
	lateByCycles     = 16
)

// linkKey has the file, since two recordings may be different runs at the same simulated time.
type linkKey struct {
	file, kind uint32
	low, high  uint32
}

// link is a train's connection to one controller.
type link struct {
	kind             schema.ControllerKind
	trainID, wayside uint32
	oriented         bool        // it is known which end is the train
	controller       *controller // nil if the line has none such
	train            *train
	words            *agreement

	seq        [2]uint32 // the latest from the wayside and from the train
	clock      time.Duration
	inAreaAt   time.Duration
	wasInArea  bool
	rears      rears
	brokenPath brokenPath

	envelope, length, area, signal, restriction, purpose spell
}

type trainKey struct{ file, id uint32 }

// train is what one recording has said of a train so far.
type train struct {
	id       uint32
	now      time.Duration
	place    place
	frontID  uint32 // the section that max_front last named, be it unknown
	abroad   bool   // some of it was last on another line
	fromZC   bool   // place is from a position message
	obeys    uint32
	cars     int
	grant    grant
	progress progress
}

// placed reports whether the train's place is known, and counts the message if not.
func (c *checker) placed() bool {
	t := c.train
	if t.place.sound && c.now-t.place.at <= recent {
		return true
	}
	if !t.abroad && c.scope.hasIDs {
		c.unplaced++
	}
	return false
}

// obeyed reports whether the link's ZC is the one whose authority the train uses.
func (c *checker) obeyed() bool {
	return c.train.obeys == frame.NoID || c.train.obeys == c.link.wayside
}

func (l *link) isExternal() bool { return l.controller != nil && l.controller.External }

// findLink settles which end of the frame is the train: by the line's controllers, else by the messages' types.
func (c *checker) findLink() (byTrain, ok bool) {
	f := c.frame
	key := linkKey{uint32(c.recorded.File), uint32(f.Interface), min(f.Source, f.Target), max(f.Source, f.Target)}
	if c.link = c.links[key]; c.link == nil {
		if len(c.links) == recording.MaxLinks {
			clear(c.links)
			clear(c.trains)
		}
		c.link = &link{kind: schema.ControllerKind(f.Interface.String())}
		c.links[key] = c.link
	}
	l := c.link
	if l.oriented && f.Source != f.Target {
		return f.Source == l.trainID, true
	}
	known := c.controllers.of(l.kind)
	byTrain, ok = recording.SentByTrain(f)
	if fromController, toController := known[f.Source] != nil, known[f.Target] != nil; fromController != toController {
		byTrain = toController
	} else if !ok {
		if !fromController {
			c.noteUnknownEnds(key)
		}
		return false, false
	}
	if l.oriented, l.trainID, l.wayside = true, f.Target, f.Source; byTrain {
		l.trainID, l.wayside = f.Source, f.Target
	}
	l.controller = known[l.wayside]
	return byTrain, true
}

func (c *checker) noteUnknownEnds(key linkKey) {
	if seen, l := c.note(rule.FrameController, "ends", key.low, key.high), c.link; seen != nil {
		seen.Message = text.Format("Neither end of a link between %d and %d is a %s of the line.", "通信双方 %d 和 %d 都不是线路数据中的 %s。",
			key.low, key.high, kindName(l.kind))
		c.dropIf(seen, func() bool { return l.oriented })
	}
}

// findTrain sets the train and the time of the frame in hand. A frame that came late is judged alone.
func (c *checker) findTrain(byTrain bool) {
	l, f := c.link, c.frame
	if l.train == nil {
		key := trainKey{uint32(c.recorded.File), l.trainID}
		if l.train = c.trains[key]; l.train == nil {
			l.train = &train{id: l.trainID, now: c.now}
			c.trains[key] = l.train
		}
	}
	t, seq := l.train, &l.seq[0]
	if byTrain {
		seq = &l.seq[1]
	}
	cycles := int64(f.Seq) - int64(*seq)
	if !c.recorded.Time.Given() {
		if byTrain {
			l.countCycles(cycles, f.PeriodMs)
		}
		c.now = max(t.now, l.clock)
	}
	switch behind := t.now - c.now; {
	case behind > newRunBy:
		*t = train{id: t.id, now: c.now}
	case behind > lateBy || cycles < 0 && cycles >= -lateByCycles:
		c.stranger = train{id: t.id, abroad: t.abroad}
		c.train = &c.stranger
		return
	}
	c.train, t.now, *seq = t, max(t.now, c.now), f.Seq
	c.clock.latest = max(c.clock.latest, c.now)
}

// countCycles keeps the time of a recording that has none.
func (l *link) countCycles(cycles int64, periodMs uint16) {
	const longest = 10 * time.Minute
	switch passed := time.Duration(cycles) * time.Duration(periodMs) * time.Millisecond; {
	case l.seq[1] == 0 || cycles < -lateByCycles || passed > longest || passed < 0 && cycles > 0:
		l.clock = l.train.now
	case cycles > 0:
		l.clock += passed
	}
}

// clock counts the time from the first frame.
type clock struct {
	start   recording.Time
	origins []int64 // for each file, its time at the start; unset until it has a frame with a time
	latest  time.Duration
	started bool
}

// read returns the time of a frame. A file that has none, or that of another age, follows on from the rest.
func (c *clock) read(f *recording.Frame) time.Duration {
	const anotherAge = 365 * 24 * time.Hour
	if !c.started {
		c.start, c.started = f.Time, true
	}
	if !f.Time.Given() {
		return c.latest
	}
	for len(c.origins) <= f.File {
		c.origins = append(c.origins, unset)
	}
	origin := &c.origins[f.File]
	if *origin == unset {
		if *origin = c.start.Nanos; !c.start.Given() || time.Duration(f.Time.Nanos-*origin).Abs() > anotherAge {
			*origin = f.Time.Nanos - int64(c.latest)
		}
	}
	return time.Duration(f.Time.Nanos - *origin)
}

const unset = -1 << 63
