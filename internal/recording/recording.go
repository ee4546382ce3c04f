// Package recording reads train–wayside frames out of text, pcap and pcapng files, as a stream.
// It opens nothing itself, and checks no safety code.
package recording

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"net/netip"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
)

// HeadBytes is how much of a file's start [Is] wants.
const HeadBytes = 64 << 10

// Is reports whether a file that starts so is a recording, perhaps in gzip.
func Is(head []byte) bool {
	if isGzip(head) {
		unzipped, err := gzip.NewReader(bytes.NewReader(head))
		if err != nil {
			return false
		}
		head, _ = io.ReadAll(io.LimitReader(unzipped, HeadBytes)) // it is cut short, so it fails at its end
	}
	return isPcap(head) || isPcapng(head) || holdsFrames(head)
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1F, 0x8B}) }

// File is a recording that is open for reading.
type File struct {
	Name string
	From io.Reader
	Size int64 // 0 if it is not known
}

// Moment is where and when a frame was recorded.
type Moment struct {
	Time   Time
	File   int // its index among those given
	Number int // of the line or the packet, from 1
}

// Frame is one frame as it was recorded, without its safety layer.
type Frame struct {
	Moment
	Data     []byte
	From, To netip.AddrPort // in a capture
	Label    []byte         // in a text: what else stands before the frame, in the file's encoding
	// Copy says that another file has the same frame. Copies within one file are left out.
	Copy bool
}

// Counts says what one file held.
type Counts struct {
	File   string `json:"file"`
	Format string `json:"format"` // text, pcap or pcapng
	Frames int    `json:"frames"` // without copies
	Copies int    `json:"copies"` // as from the other network
	Other  int    `json:"other"`  // packets or lines that were passed over
}

// Text words the counts.
func (c Counts) Text() text.Text {
	unit := text.New("packets", "个数据包")
	if c.Format == formatText {
		unit = text.New("lines", "行")
	}
	return text.Format("%s: %d frames; %d copies counted once; %d %s of other traffic passed over.", "%s：%d 帧；另有 %d 个重复帧只计一次；略过其他通信 %d %s。",
		text.Printable(c.File), c.Frames, c.Copies, c.Other, unit)
}

// Options adjusts a [Reader].
type Options struct {
	Version  uint8           // of the protocol
	Progress func(text.Text) // told now and then how far the reading is; may be nil
}

// Reader gives the frames of some files in the order of their times.
type Reader struct {
	sources  []*source
	current  *source
	until    int64 // the time of the earliest frame that waits in another file
	copies   copies
	progress func(text.Text)
	frames   int
}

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

// NewReader starts reading.
func NewReader(files []File, options Options) (*Reader, error) {
	r := &Reader{progress: options.Progress}
	for i, file := range files {
		s := &source{File: file, Counts: Counts{File: file.Name}, version: options.Version, moment: Moment{File: i}, onRead: r.tellProgress}
		r.sources = append(r.sources, s)
		if err := s.open(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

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
	if s.read += int64(n); s.read-s.readAtStep >= progressEvery {
		s.readAtStep = s.read
		s.onRead()
	}
	return n, err
}

func (r *Reader) tellProgress() {
	if r.progress == nil {
		return
	}
	var read, size int64
	for _, s := range r.sources {
		read, size = read+s.read, size+s.Size
	}
	step := text.Format("Reading recordings: %d frames", "正在读取通信记录：%d 帧", r.frames)
	if read <= size {
		step = text.Format("%s, %d%%", "%s，%d%%", step, 100*read/size)
	}
	r.progress(step)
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

// Next returns the next frame, which is good until the next call, or io.EOF.
// It is an error that the files hold no frame at all.
func (r *Reader) Next() (*Frame, error) {
	for {
		var f *Frame
		if r.current != nil {
			f = r.current.waiting()
		}
		if f == nil || f.Time.Nanos > r.until {
			if err := r.turnToEarliest(); err != nil {
				return nil, err
			}
			continue
		}
		s := r.current
		s.taken++
		first, isCopy := r.copies.see(f)
		if f.Copy = isCopy; !isCopy {
			s.Frames++
			r.frames++
			return f, nil
		}
		if s.Copies++; first != f.File {
			return f, nil
		}
	}
}

func (r *Reader) turnToEarliest() error {
	r.current, r.until = nil, math.MaxInt64
	var earliest int64
	for _, s := range r.sources {
		switch f := s.waiting(); {
		case s.failure != nil:
			return s.failure
		case f == nil:
		case r.current == nil:
			r.current, earliest = s, f.Time.Nanos
		case f.Time.Nanos < earliest:
			r.current, earliest, r.until = s, f.Time.Nanos, earliest-1 // at the same time, the file that was named first goes first
		default:
			r.until = min(r.until, f.Time.Nanos)
		}
	}
	switch {
	case r.current != nil:
		return nil
	case r.frames > 0:
		return io.EOF
	}
	var names []string
	other := 0
	for _, s := range r.sources {
		names, other = append(names, s.Name), other+s.Other
	}
	return text.Errorf("There is no train–wayside frame in %s (packets or lines passed over: %d).", "%s 中没有车地通信帧（已略过 %d 个数据包或文本行）。",
		text.Names(names), other)
}

// Counts says what each file held, once all are read.
func (r *Reader) Counts() []Counts {
	counts := make([]Counts, len(r.sources))
	for i, s := range r.sources {
		counts[i] = s.Counts
	}
	return counts
}

// Place is a moment's line or packet.
func (r *Reader) Place(m Moment) finding.Place {
	s := r.sources[m.File]
	if s.Format == formatText {
		return finding.Place{File: s.Name, Line: m.Number}
	}
	return finding.Place{File: s.Name, Detail: "packet " + strconv.Itoa(m.Number)}
}
