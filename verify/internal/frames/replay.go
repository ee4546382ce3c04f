package frames

import (
	"encoding/binary"
	"maps"
	"slices"
	"time"

	"cbtcdata/internal/recording"
)

const (
	// MaxSamples bounds a Replay, however long the recording.
	MaxSamples = 8000
	maxRuns    = 250
)

// recorder keeps a sample of each train in each step of time, and doubles the step whenever it has too many.
type recorder struct {
	runs    map[uint32]*run
	step    time.Duration
	thinned int // the samples that may be thinned out
	moments map[*recording.Seen]Moment
}

type run struct {
	train   *train // whose samples are taken: the same id in another file may be the same train, or another run
	samples []sample
}

type sample struct {
	Sample
	passages []Passage
	pinned   bool // at a finding
}

func newRecorder() *recorder {
	return &recorder{runs: map[uint32]*run{}, moments: map[*recording.Seen]Moment{}}
}

// after looks at the train of a frame that has been judged, and at the findings that were new in it.
func (r *recorder) after(c *checker, fresh []*recording.Seen) {
	t := c.train
	for _, seen := range fresh {
		moment := Moment{At: max(0, c.now)}
		if t != nil {
			moment.Train = t.id
		}
		r.moments[seen] = moment
	}
	if t == nil || t == &c.stranger || len(t.place.path) == 0 || c.now-t.place.at > recent {
		return
	}
	if len(fresh) > 0 || t.place.sound && t.place.at == c.now {
		r.take(c, t, c.now, len(fresh) > 0)
	}
}

func (r *recorder) take(c *checker, t *train, at time.Duration, pinned bool) {
	own := r.runs[t.id]
	if own == nil {
		if len(r.runs) == maxRuns {
			return
		}
		own = &run{train: t}
		r.runs[t.id] = own
	}
	var last *sample
	if n := len(own.samples); n > 0 {
		last = &own.samples[n-1]
		switch since := at - last.At; {
		case since < 0 || own.train != t && since <= r.step+recent:
			return
		case since == 0:
			last.pinned = last.pinned || pinned
			return
		case since < r.step && !pinned:
			return
		}
	}
	if own.train != t {
		own.train, t.progress.broken, t.progress.travelled = t, true, last.Travelled
	}
	next := c.sampleOf(t, at, last)
	next.pinned, t.progress.broken = pinned, false
	if n := len(own.samples); n >= 2 && !pinned && !last.pinned && next.repeats(last) && next.repeats(&own.samples[n-2]) {
		last.At = at // a train at rest needs only its first and last
		return
	}
	if own.samples = append(own.samples, next); !pinned {
		r.thinned++
	}
	for r.thinned > MaxSamples {
		r.thin()
	}
}

func (s sample) repeats(other *sample) bool {
	s.At = other.At
	return s.Sample == other.Sample && slices.Equal(s.passages, other.passages)
}

// sampleOf lays the train and the authority ahead of it out on one path.
func (c *checker) sampleOf(t *train, at time.Duration, last *sample) sample {
	p, g := &t.place, &t.grant
	origin := p.path[0].entry
	s := sample{Sample: Sample{
		At: at, Break: t.progress.broken && last != nil, Rear: -origin, Front: p.maxFront - origin, End: -1, Overlap: -1,
		Travelled: t.progress.travelled, SpeedCmS: p.speed, Limit: c.limitUnder(p, g).speed,
	}}
	if s.Limit == noLimit {
		s.Limit = -1
	}
	whole := c.searched[:0]
	whole = append(whole, p.path...)
	if i := slices.IndexFunc(g.path, func(s passage) bool { return s.way == p.path.last().way }); i >= 0 && at-g.at <= recent {
		shift := p.path.last().entry - origin - g.path[i].entry
		if whole, s.End = append(whole, g.path[i+1:]...), g.end+shift; g.overlap >= 0 {
			s.Overlap = max(0, g.overlap+shift)
		}
	}
	c.searched = whole
	if last != nil && slices.EqualFunc(whole, last.passages, func(a passage, b Passage) bool { return a.Section == b.Section && a.up == b.Up }) {
		s.passages = last.passages
		return s
	}
	for _, here := range whole {
		s.passages = append(s.passages, Passage{here.Section, here.up})
	}
	return s
}

func (r *recorder) thin() {
	r.step, r.thinned = max(2*r.step, time.Second), 0
	for _, own := range r.runs {
		kept, broken := own.samples[:0], false
		for _, s := range own.samples {
			if broken = broken || s.Break; len(kept) > 0 && !s.pinned && s.At-kept[len(kept)-1].At < r.step {
				continue
			}
			s.Break, broken = broken, false
			if kept = append(kept, s); !s.pinned {
				r.thinned++
			}
		}
		own.samples, own.train.progress.broken = kept, own.train.progress.broken || broken
	}
}

func (r *recorder) finish(c *checker) *Replay {
	replay := &Replay{Start: c.clock.start, Step: r.step}
	paths := map[string]int{}
	for _, id := range slices.Sorted(maps.Keys(r.runs)) {
		own := r.runs[id]
		if t := own.train; len(t.place.path) > 0 {
			r.take(c, t, t.place.at, true)
		}
		run := Run{Train: id}
		for _, s := range own.samples {
			s.Path = replay.intern(paths, s.passages)
			run.Samples = append(run.Samples, s.Sample)
		}
		replay.Trains = append(replay.Trains, run)
	}
	for _, seen := range c.tally.All {
		if !seen.Dropped {
			moment := r.moments[seen]
			moment.Finding = len(replay.Moments)
			replay.Moments = append(replay.Moments, moment)
		}
	}
	return replay
}

func (r *Replay) intern(known map[string]int, passages []Passage) int {
	var key []byte
	for _, s := range passages {
		if key = binary.BigEndian.AppendUint32(key, s.Section.ID); s.Up {
			key = append(key, 'u')
		} else {
			key = append(key, 'd')
		}
	}
	if _, ok := known[string(key)]; !ok {
		known[string(key)], r.Paths = len(r.Paths), append(r.Paths, passages)
	}
	return known[string(key)]
}
