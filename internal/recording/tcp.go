package recording

import (
	"bytes"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// The streams are put together here and not by gopacket's assemblers. Those define flags in every program
// that imports them, take 2 MB for each open file, and ignore a connection that is opened again on the same ports.

const (
	maxStreams = 2 * MaxLinks
	// Segments beyond a gap wait for it to be filled, within these limits.
	gapWait         = 10 * time.Second
	maxHeldSegments = 256
	maxHeldBytes    = 16 << 20 // of all streams

	// A segment so far from the stream's place, or so late, belongs to a new connection whose start was not captured.
	strayBytes = 1 << 24
	strayTime  = 30 * time.Second
)

type streams struct {
	*capture
	byFlow    map[flow]*stream
	all       []*stream // in the order they were met
	heldBytes int
	swept     int64 // when gaps were last given up
}

// stream is one direction of a TCP connection.
type stream struct {
	flow
	started   bool
	first     uint32 // the sequence number that it started with
	next      uint32
	movedAt   int64
	partial   []byte    // what may be the start of a frame
	held      []segment // by sequence number
	packets   int
	hasFrames bool
}

type segment struct {
	seq    uint32
	data   []byte
	moment Moment
}

func (all *streams) add(f flow, tcp *layers.TCP) {
	now := all.moment.Time.Nanos
	if all.heldBytes > 0 && time.Duration(now-all.swept).Abs() > time.Second {
		all.giveUpGaps(now)
	}
	s := all.byFlow[f]
	if s == nil {
		s = all.open(f)
	}
	s.packets++
	seq, data := tcp.Seq, tcp.Payload
	if tcp.SYN {
		seq++
	} else if len(data) == 0 || tcp.RST {
		return
	}
	ahead := int32(seq - s.next)
	if !s.started || tcp.SYN && seq != s.first || ahead > strayBytes || ahead < -strayBytes ||
		ahead < 0 && len(data) > 1 && time.Duration(now-s.movedAt).Abs() > strayTime { // one old byte only keeps the link alive
		all.release(s)
		s.started, s.first, s.next, s.movedAt, s.partial, ahead = true, seq, seq, now, s.partial[:0], 0
	}
	if ahead <= 0 {
		all.follow(s, seq, data)
		all.catchUp(s)
		return
	}
	at, _ := slices.BinarySearchFunc(s.held, seq, func(held segment, seq uint32) int { return int(int32(held.seq - seq)) })
	s.held, all.heldBytes = slices.Insert(s.held, at, segment{seq, bytes.Clone(data), all.moment}), all.heldBytes+len(data)
	if len(s.held) > maxHeldSegments || all.heldBytes > maxHeldBytes {
		all.release(s)
	}
}

func (all *streams) open(f flow) *stream {
	if len(all.all) == maxStreams {
		all.close(func(s *stream) bool { return !s.hasFrames })
		if len(all.all) > maxStreams/2 {
			all.closeAll()
		}
	}
	s := &stream{flow: f}
	all.byFlow[f], all.all = s, append(all.all, s)
	return s
}

// follow takes a segment that starts no later than the stream's place.
func (all *streams) follow(s *stream, seq uint32, data []byte) {
	repeated := int(s.next - seq)
	if repeated >= len(data) {
		return
	}
	data = data[repeated:]
	s.next, s.movedAt = s.next+uint32(len(data)), all.moment.Time.Nanos
	if len(s.partial) > 0 {
		s.partial = append(s.partial, data...)
		data = s.partial
	}
	data = all.takeFrames(s, data, true)
	if cap(s.partial) > 2*maxALEBytes {
		s.partial = nil
	}
	s.partial = append(s.partial[:0], data...)
}

func (all *streams) takeFrames(s *stream, data []byte, moreToCome bool) (left []byte) {
	for {
		from, to, rest := nextFrame(data, all.version, moreToCome)
		if from == to {
			return data[rest:]
		}
		all.take(s.flow, data[from:to])
		s.hasFrames, data = true, data[rest:]
	}
}

// catchUp takes the held segments that now follow on. Each keeps the time at which it came.
func (all *streams) catchUp(s *stream) {
	for len(s.held) > 0 && int32(s.held[0].seq-s.next) <= 0 {
		next, present := s.held[0], all.moment
		s.held[0], s.held, all.heldBytes = segment{}, s.held[1:], all.heldBytes-len(next.data)
		all.moment = next.moment
		all.follow(s, next.seq, next.data)
		all.moment = present
	}
}

// release stops waiting for whatever a stream lacks.
func (all *streams) release(s *stream) {
	for len(s.held) > 0 {
		all.skipGap(s)
	}
	all.takeFrames(s, s.partial, false)
	s.partial = s.partial[:0]
}

func (all *streams) skipGap(s *stream) {
	all.takeFrames(s, s.partial, false)
	present, after := all.moment, s.held[0]
	s.next, s.partial = after.seq, s.partial[:0]
	if all.catchUp(s); s.hasFrames {
		all.moment = after.moment
		all.damaged(lostBytes)
		all.moment = present
	}
}

func (all *streams) giveUpGaps(now int64) {
	all.swept = now
	for _, s := range all.all {
		for len(s.held) > 0 && time.Duration(now-s.held[0].moment.Time.Nanos).Abs() > gapWait {
			all.skipGap(s)
		}
	}
}

func (all *streams) closeAll() { all.close(func(*stream) bool { return true }) }

func (all *streams) close(which func(*stream) bool) {
	all.all = slices.DeleteFunc(all.all, func(s *stream) bool {
		if !which(s) {
			return false
		}
		if all.release(s); !s.hasFrames {
			all.Other += s.packets
		}
		delete(all.byFlow, s.flow)
		return true
	})
}
