package frames

import (
	"cmp"
	"slices"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording/recordingtest"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// driver makes up the frames of a train of 10 m that runs over a chain of routes, at 5 m/s.
// It works on one layout.Path, and shares nothing with the checks.
type driver struct {
	line  *schema.Line
	train uint32
	start time.Time

	path      layout.Path
	ends      []schema.Cm // of each route
	end       schema.Cm   // of the last overlap, or else of the last route
	overlap   bool
	lookahead int // how many routes an authority has
}

const (
	drivenLength = 10 * schema.Metre
	drivenSpeed  = 500
)

func newDriver(line *schema.Line, routes []*schema.Route, overlap *schema.Overlap) *driver {
	d := &driver{line: line, train: 3001, start: time.Date(2025, 3, 1, 8, 0, 0, 0, time.UTC), overlap: overlap != nil, lookahead: 2}
	from := layout.New(line).HeadingOf(routes[0].From)
	d.path = layout.StartPath(from, from.Along(0))
	position := func(row *schema.Locking) schema.Position {
		return cmp.Or(layout.PositionIn(row, d.path.Last().Ahead().Facing), schema.Normal)
	}
	runOver := func(row *schema.Locking, to *schema.Signal) {
		for !d.path.Last().LeavesDetection(position(row)) {
			d.path.Advance(position(row))
		}
		for arrived := false; ; {
			here := d.path.Last()
			next := here.Beyond(position(row))
			if here.LeavesDetection(position(row)) && (arrived || !next.OnTrack() || !slices.Contains(row.Sections, next.Detection)) {
				return
			}
			d.path.Advance(position(row))
			arrived = arrived || to != nil && next.Section == to.Section
		}
	}
	for _, r := range routes {
		runOver(&r.Locking, r.To)
		d.ends = append(d.ends, d.path.Last().Exit())
	}
	if d.end = d.path.Last().Exit(); overlap != nil {
		runOver(&overlap.Locking, nil)
		d.end = min(d.path.Last().Exit(), d.end+cmp.Or(overlap.Length, 1<<40))
	}
	for _, s := range d.path.Steps {
		for _, stop := range s.BufferStops {
			d.end = min(d.end, s.DistanceTo(stop.Offset))
		}
	}
	return d
}

func (d *driver) place(distance schema.Cm) frame.Place {
	p := d.path.PlaceAt(distance)
	return at(p.Section.ID, uint32(p.Offset))
}

func (d *driver) stepAt(distance schema.Cm) layout.Step {
	return d.path.Steps[slices.IndexFunc(d.path.Steps, func(s layout.Step) bool { return s.Exit() >= distance })]
}

func (d *driver) direction(distance schema.Cm) frame.Direction {
	if s := d.stepAt(distance); s.Upward == s.OperatingReversed {
		return frame.Down
	}
	return frame.Up
}

// signalAhead is the first on the path from a distance on; none if the path has none.
func (d *driver) signalAhead(distance schema.Cm) (first *schema.Signal) {
	nearest := schema.Cm(1 << 40)
	for _, s := range d.path.Steps {
		for _, signal := range d.line.Signals {
			if at := s.DistanceTo(signal.Offset); signal.Section == s.Section && (signal.Direction == schema.Up) == s.Upward && distance <= at && at < nearest {
				first, nearest = signal, at
			}
		}
	}
	return first
}

func idOf(c *schema.Controller) uint32 {
	if c == nil {
		return 1
	}
	return c.ID
}

// run drives until no signal is left ahead. The train talks to each ZC and ATS that it is under, and obeys that of its front.
func (d *driver) run() (run []recordingtest.Sent) {
	for cycle := uint32(1); ; cycle++ {
		rear := schema.Cm(cycle-1) * drivenSpeed
		front := rear + drivenLength + 40
		if front > min(d.end, d.ends[len(d.ends)-1]) || d.signalAhead(front) == nil {
			return run
		}
		send := func(after time.Duration, of frame.Interface, source, target uint32, m frame.Message) {
			header := frame.Header{Interface: of, Source: source, Target: target, Seq: cycle, PeriodMs: 1000, PeerSeq: cycle, SeqAtReceipt: cycle, Version: 20}
			run = append(run, recordingtest.Sent{Time: d.start.Add(time.Duration(cycle)*time.Second + after), Frame: &frame.Frame{Header: header, Messages: []frame.Message{m}}})
		}
		envelope := frame.Envelope{MinRear: d.place(rear), MaxRear: d.place(rear + 40), MinFront: d.place(front - 40), MaxFront: d.place(front)}
		zcs := slices.Compact([]uint32{idOf(d.stepAt(rear).ZC), idOf(d.stepAt(front).ZC)})
		for _, zc := range zcs {
			m := blankPosition()
			m.Direction, m.Envelope, m.ControllingZC, m.Signal = d.direction(rear), envelope, zcs[len(zcs)-1], d.signalAhead(front).ID
			send(0, frame.ZC, d.train, zc, m)
		}
		for _, ats := range slices.Compact([]uint32{idOf(d.stepAt(rear).ATS), idOf(d.stepAt(front).ATS)}) {
			m := blankTrain()
			m.Line, m.Direction, m.Envelope = d.line.ID, d.direction(rear), envelope
			send(0, frame.ATS, d.train, ats, m)
		}
		for _, zc := range zcs {
			send(time.Second/2, frame.ZC, zc, d.train, d.authority(zc, rear, front))
		}
	}
}

func (d *driver) authority(zc uint32, rear, front schema.Cm) *frame.Authority {
	m := blankAuthority()
	last := min(len(d.ends)-1, slices.IndexFunc(d.ends, func(end schema.Cm) bool { return end >= front })+d.lookahead-1)
	end := min(d.ends[last], d.end)
	if last == len(d.ends)-1 && d.overlap && d.end > end {
		m.Overlap, m.Obstacle, end = frame.Yes, d.place(end), d.end
	}
	m.Direction, m.Start, m.Protection = d.direction(rear), d.place(rear), d.place(end)
	for _, passed := range d.path.Between(rear, end) {
		m.Switches = append(m.Switches, frame.Switch{ID: passed.Switch.ID, Position: lieOf(passed.Position)})
	}
	for i, s := range d.path.Steps {
		if s.Exit() < rear || s.Entry >= end {
			continue
		}
		next := s.Ahead().Next
		if i+1 < len(d.path.Steps) {
			next = d.path.Steps[i+1].Heading
		}
		if idOf(s.ZC) == zc && m.NextZC == frame.NoID && s.Exit() <= end && next.OnTrack() && idOf(next.ZC) != zc {
			m.NextZC = next.ZC.ID
		}
		for _, p := range d.line.Platforms {
			for i, id := range slices.Concat([]uint32{p.PSDLeftID, p.PSDRightID}, p.EmergencyIDs) {
				if p.Section == s.Section && id != 0 && i < 2 {
					m.ScreenDoors = append(m.ScreenDoors, frame.ScreenDoor{ID: id, State: 0xAA})
				} else if p.Section == s.Section && id != 0 {
					m.Buttons = append(m.Buttons, frame.Button{ID: id, Pressed: frame.No})
				}
			}
		}
	}
	return m
}

func blankPosition() *frame.Position {
	return &frame.Position{
		Active: frame.Yes, LengthCm: uint16(drivenLength), OverhangCm: 100, Level: 1, Mode: 1, Guarantee: frame.Default, GuaranteeSeq: frame.NoCount,
		GuaranteeProtection: nowhere, GuaranteeObstacle: nowhere, GuaranteeOverlap: frame.Default, ChangingEnds: frame.No, Complete: frame.Yes,
		TurnbackLamp: 0xAA, Braking: 0x55, SpeedCmS: drivenSpeed, Wheels: 0x55, RollbackCm: 500, Stopped: frame.Moving, Unlock: frame.No,
	}
}

func blankTrain() *frame.Train {
	return &frame.Train{
		Located: frame.Yes, Active: frame.Yes, Wheels: 0x55, Mode: 1, Level: 1, Complete: frame.Yes, Braking: 0x55, ChangingEnds: frame.No, SpeedCmS: drivenSpeed,
		Doors: 0xAA, Stopped: frame.Moving, Guarantee: frame.Default, Preselected: 1, Protection: nowhere, Obstacle: nowhere, Cars: 1,
	}
}

func blankAuthority() *frame.Authority {
	return &frame.Authority{
		GuaranteeRequest: frame.No, GuaranteeSeq: frame.NoCount, Obstacle: nowhere, Overlap: frame.No, TurnbackButton: frame.No, Brake: frame.No,
		Purpose: frame.Through, Aspect: frame.Default,
	}
}

// runsOverItself reports whether the path has a section twice, as a generated ring may, and no authority does.
func (d *driver) runsOverItself() bool {
	met := map[*schema.Section]bool{}
	for _, s := range d.path.Steps {
		met[s.Section] = true
	}
	return len(met) < len(d.path.Steps)
}
