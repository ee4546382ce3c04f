package review

import (
	"time"

	"cbtcdata/schema"
	"cbtcdata/verify"
)

// replay is a recorded run. Times are in ms since its start, and distances in cm.
type replay struct {
	Start   *int64     `json:"start,omitempty"` // the time of day
	Step    int64      `json:"step,omitempty"`  // what the samples were thinned to
	Trains  []trainRun `json:"trains"`
	Paths   [][][2]int `json:"paths"`   // course, 1 if run over going up
	Courses [][]int    `json:"courses"` // how a section is drawn: offset, x, y, offset, x, y
}

type trainRun struct {
	ID      uint32   `json:"id"`
	Samples []sample `json:"samples"`
}

// sample has the fields of a verify.Replay's, in the order that SAMPLE_FIELDS in replay.js names them.
type sample [10]int64

// moment is when a finding was first seen.
type moment struct {
	At    int64  `json:"at"`
	Train uint32 `json:"train"`
}

func (g *gatherer) addReplay() {
	if g.Replay == nil || len(g.Replay.Trains) == 0 {
		return
	}
	r := &replay{Step: g.Replay.Step.Milliseconds(), Paths: [][][2]int{}}
	if start := g.Replay.Start; start.Given() {
		clock := start.Clock()
		r.Start = new(clock.Sub(time.Date(clock.Year(), clock.Month(), clock.Day(), 0, 0, 0, 0, clock.Location())).Milliseconds())
	}
	courses := map[*schema.Section]int{}
	for _, path := range g.Replay.Paths {
		steps := make([][2]int, len(path))
		for i, step := range path {
			if _, known := courses[step.Section]; !known {
				courses[step.Section], r.Courses = len(r.Courses), append(r.Courses, g.course(step.Section))
			}
			steps[i] = [2]int{courses[step.Section], int(one(step.Up))}
		}
		r.Paths = append(r.Paths, steps)
	}
	for _, run := range g.Replay.Trains {
		train := trainRun{ID: run.Train}
		for _, s := range run.Samples {
			train.Samples = append(train.Samples, sample{
				s.At.Milliseconds(), one(s.Break), int64(s.Path), int64(s.Rear), int64(s.Front), int64(s.End), int64(s.Overlap),
				int64(s.Travelled), int64(s.SpeedCmS), int64(s.Limit),
			})
		}
		if train.Samples != nil {
			r.Trains = append(r.Trains, train)
		}
	}
	if r.Trains != nil {
		g.data.Replay = r
	}
}

func (g *gatherer) course(s *schema.Section) (course []int) {
	for offset, at := range g.Drawing.Course(s) {
		course = append(course, int(offset), at.X, at.Y)
	}
	return course
}

// moments gives those of the findings that have one, by their index.
func moments(r *verify.Replay) map[int]*moment {
	byFinding := map[int]*moment{}
	if r != nil {
		for _, m := range r.Moments {
			byFinding[m.Finding] = &moment{At: m.At.Milliseconds(), Train: m.Train}
		}
	}
	return byFinding
}
