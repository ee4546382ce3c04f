package recording

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
	"math"

	"cbtcdata/internal/text"
)

// source is one file, and the frames found in its latest line or packet.
type source struct {
	File
	Counts
	version uint8
	// more reads a line or a packet. It returns io.EOF at the end.
	more func() error

	found []Frame
	taken int
	store []byte // of the found frames' data
	ended bool

	moment     Moment
	read       int64
	readAtStep int64
	failure    error // of the file itself, as opposed to what it holds
	onRead     func()
	damage     [damages]damage
}

const (
	formatText   = "text"
	formatPcap   = "pcap"
	formatPcapng = "pcapng"
)

func (s *source) open() error {
	from := bufio.NewReaderSize(s, HeadBytes)
	head, _ := from.Peek(HeadBytes) // a shorter file is no fault, and Read notes any other
	if isGzip(head) {
		unzipped, err := gzip.NewReader(from)
		if err != nil {
			return text.Errorf("%s cannot be read: %s", "无法读取 %s：%s", s.Name, err)
		}
		from = bufio.NewReaderSize(unzipped, HeadBytes)
		head, _ = from.Peek(HeadBytes)
	}
	switch {
	case isPcap(head):
		s.Format, s.more = formatPcap, newCapture(s, from).more
	case isPcapng(head):
		s.Format, s.more = formatPcapng, newCapture(s, from).more
	default:
		s.Format, s.more = formatText, newLines(s, from, head).more
	}
	return s.failure
}

// Read counts what is read from the file, and keeps its errors apart from those of its contents.
func (s *source) Read(to []byte) (int, error) {
	const progressEvery = 4 << 20
	n, err := s.From.Read(to)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = err
	}
	if s.read += int64(n); s.read-s.readAtStep >= progressEvery && s.onRead != nil {
		s.readAtStep = s.read
		s.onRead()
	}
	return n, err
}

// add takes a copy of a frame of the present line or packet.
func (s *source) add(data []byte) *Frame {
	s.store = append(s.store, data...)
	s.found = append(s.found, Frame{Moment: s.moment, Data: s.store[len(s.store)-len(data):]})
	return &s.found[len(s.found)-1]
}

// waiting returns the file's next frame, or nil at its end.
func (s *source) waiting() *Frame {
	for s.taken == len(s.found) {
		if s.ended {
			return nil
		}
		s.found, s.store, s.taken = s.found[:0], s.store[:0], 0
		s.ended = s.more() != nil
	}
	return &s.found[s.taken]
}

// merger gives the frames of some files in the order of their times, without their copies.
type merger struct {
	sources []*source
	current *source
	until   int64 // the time up to which the current file's frames come first
	copies  copies
	hasAny  bool
}

func (m *merger) next() (*Frame, error) {
	for {
		var f *Frame
		if m.current != nil {
			f = m.current.waiting()
		}
		if f == nil || f.Time.Nanos > m.until {
			if err := m.turnToEarliest(); err != nil {
				return nil, err
			}
			continue
		}
		s := m.current
		s.taken++
		first, isCopy := m.copies.see(f)
		if f.Copy, m.hasAny = isCopy, true; !isCopy {
			s.Frames++
			return f, nil
		}
		if s.Copies++; first != f.File {
			return f, nil
		}
	}
}

func (m *merger) turnToEarliest() error {
	m.current, m.until = nil, math.MaxInt64
	var earliest int64
	for _, s := range m.sources {
		switch f := s.waiting(); {
		case s.failure != nil:
			return s.failure
		case f == nil:
		case m.current == nil:
			m.current, earliest = s, f.Time.Nanos
		case f.Time.Nanos < earliest:
			m.current, earliest, m.until = s, f.Time.Nanos, earliest-1 // at the same time, the file that was named first goes first
		default:
			m.until = min(m.until, f.Time.Nanos)
		}
	}
	switch {
	case m.current != nil:
		return nil
	case m.hasAny:
		return io.EOF
	}
	var names []string
	other := 0
	for _, s := range m.sources {
		names, other = append(names, s.Name), other+s.Other
	}
	return text.Errorf("There is no train–wayside frame in %s (packets or lines passed over: %d).", "%s 中没有车地通信帧（已略过 %d 个数据包或文本行）。",
		text.Names(names), other)
}
