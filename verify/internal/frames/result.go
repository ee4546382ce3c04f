// Package frames judges recorded train–wayside frames against a line, T/CAMET 04011.2.
//
// It follows each train as the frames come, lays its envelope and its authorities out on the
// verifier's layout, and holds them against the line's tables. Nothing that it keeps grows with the recording.
package frames

import (
	"time"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Options adjusts Verify.
type Options struct {
	Maps     [][]byte        // onboard maps, which supply the check words; the first to have a controller decides
	Replay   bool            // make the Replay
	Progress func(text.Text) // told now and then how far the reading is; may be nil
}

// Result is the verdict on some recordings.
type Result struct {
	Findings   finding.List
	Rules      []*rule.Rule // those that were run
	NotChecked []text.Text  // phrases, each with its reason

	Files    []recording.Counts
	Coverage *Coverage // nil if the line has no ids to know places by
	Replay   *Replay   // if it was asked for
}

// Coverage is what the trains drove over, and what is left to drive.
type Coverage struct {
	Routes    Covered `json:"routes"`    // train routes, driven from their start into their last section
	Sections  Covered `json:"sections"`  // that a train was on
	Switches  Covered `json:"switches"`  // each position apart: "P01 normal"
	Platforms Covered `json:"platforms"` // that a train stopped at, by their sections
}

// Covered splits the names of one kind of object, in the line's order.
type Covered struct {
	Exercised []string `json:"exercised"`
	Never     []string `json:"never"`
}

// Replay is a thinned account of the trains' runs, of at most MaxSamples samples besides those at findings.
type Replay struct {
	Start   recording.Time // of the first frame; not Given if it has no time, and times then come from the trains' cycle counts
	Step    time.Duration  // the samples were thinned to about one in this time; 0 if all were kept
	Trains  []Run          // by id
	Paths   [][]Passage    // shared by the samples
	Moments []Moment       // in the order of the findings
}

// Run is one train's samples, in the order of time.
type Run struct {
	Train   uint32
	Samples []Sample
}

// Passage is a section of a path, and the way that it is run over, by the map's direction.
type Passage struct {
	Section *schema.Section
	Up      bool
}

// Sample is a train at one time.
type Sample struct {
	At    time.Duration // since Start
	Break bool          // it does not follow on from the one before: the train was not heard of, or jumped

	// Path is an index into Paths: the sections from under the train's rear to the end of its authority.
	// The distances count from where that path enters its first section.
	Path        int
	Rear, Front schema.Cm // min_rear and max_front
	End         schema.Cm // of the authority; -1 without one
	Overlap     schema.Cm // where the authority's overlap begins; -1 without one

	Travelled schema.Cm  // by the front so far, in either direction: the end of authority is at Travelled+End-Front
	SpeedCmS  int        // as reported
	Limit     schema.Kmh // the lowest static limit or restriction under the train; -1 if the line has none
}

// Moment is when a finding was first seen. If the train's place was known, it has a sample at that time.
type Moment struct {
	Finding int // its index in Result.Findings
	At      time.Duration
	Train   uint32 // 0 if it is not known
}
