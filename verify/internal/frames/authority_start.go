package frames

import (
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// reportedRear is min_rear as a position message had it. The spot is none if the message was not sound.
type reportedRear struct {
	spot
	seq      uint32
	at       time.Duration
	rollback uint16
}

// rears is the last few that a train sent on one link.
type rears struct {
	latest  [16]reportedRear
	count   int
	setback schema.Cm // how far behind min_rear the last sound authority started
}

func (r *rears) add(rear reportedRear) {
	r.latest[r.count%len(r.latest)] = rear
	r.count++
}

// back returns the one so many before the latest, or nil.
func (r *rears) back(n int) *reportedRear {
	if n >= min(r.count, len(r.latest)) {
		return nil
	}
	return &r.latest[(r.count-1-n)%len(r.latest)]
}

// answered returns how many back the position is that a frame says it last received, or -1 if the recording lacks it.
func (r *rears) answered(peerSeq uint32) int {
	const lostAtMost = 1000
	for n := 0; r.back(n) != nil; n++ {
		switch seq := r.back(n).seq; {
		case seq == peerSeq:
			return n
		case seq < peerSeq && peerSeq-seq < lostAtMost:
			return -1
		}
	}
	if r.count < len(r.latest) && r.count > 0 && r.latest[0].seq-peerSeq < lostAtMost { // from before the recording began
		return -1
	}
	return 0
}

// checkStart holds the start against the position that the ZC answers, table 4 note b.
func (c *checker) checkStart() {
	p, rears := &c.walked, &c.link.rears
	n := rears.answered(c.frame.PeerSeq)
	if n < 0 || rears.count == 0 || rears.back(n).section == nil || (c.now-rears.back(n).at).Abs() > recent {
		c.unplaced++
		return
	}
	rear := rears.back(n)
	behind := func(r *reportedRear) (schema.Cm, bool) {
		if r.section == nil {
			return 0, false
		}
		return p.path.find(r.spot, 0, p.path.last().exit())
	}
	for _, r := range [...]*reportedRear{rear, rears.back(0)} {
		if setback, ok := behind(r); ok && (setback <= schema.Cm(r.rollback) || r.rollback == frame.NoNumber) {
			rears.setback = setback
			return
		}
	}
	// A ZC may work from an earlier report than the last that it received. It then keeps its usual distance from that one.
	for n++; rears.back(n) != nil && rear.at-rears.back(n).at <= recent; n++ {
		r := rears.back(n)
		if setback, ok := behind(r); r.section == nil || ok && (setback == 0 || setback == rears.setback || setback == schema.Cm(r.rollback)) {
			return
		}
	}
	if rears.back(n) == nil && rears.count < len(rears.latest) && c.train.place.speed > 0 && rears.count <= 2 {
		return // the report that it works from may be from before the recording began
	}
	c.noteStart(rear)
}

func (c *checker) noteStart(rear *reportedRear) {
	p := &c.walked
	start := p.path.spotAt(0)
	setback, isBehind := p.path.find(rear.spot, 0, p.path.last().exit())
	what := "ahead"
	if isBehind {
		what = "behind"
	}
	seen := c.note(rule.FrameAuthorityStart, what, c.link.wayside, 0)
	if seen == nil {
		return
	}
	pointAt(seen, start.Row, "")
	seen.Message = text.Format("%s's authority starts at %s, and does not cover train %d's min_rear at %s.",
		"%s 给出的 MA 起点为 %s，未覆盖列车 %d 的最小安全后端 %s。", c.sender(), start, c.train.id, rear.spot)
	if isBehind {
		seen.Dangerous, seen.Message = true, text.Format("%s's authority starts at %s, %s behind train %d's min_rear, but the train's rollback is %s.",
			"%s 给出的 MA 起点为 %s，在列车 %[4]d 的最小安全后端之后 %[3]s，而列车的退行距离为 %[5]s。", c.sender(), start, setback, c.train.id, schema.Cm(rear.rollback))
	}
	at := rear.section
	c.dropIf(seen, func() bool { return start.section != at && (start.lengthDoubted || at.lengthDoubted) })
}
