package recording

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
)

// Reader gives the frames of some files in the order of their times. It reads ahead on a second core, by a few batches.
type Reader struct {
	sources  []*source
	progress func(text.Text)

	full, empty chan *batch
	closed      chan struct{}
	filling     *batch // belongs to readAhead

	batch  *batch
	taken  int
	frames int // given so far, without copies
}

type batch struct {
	frames []Frame
	store  []byte // of their data and labels
	read   int64  // if not 0, the bytes read so far
	err    error  // follows the frames
	fault  string // a panic of readAhead, to be raised where it can be recovered from
}

const batches, batchFrames, batchBytes = 4, 1024, 256 << 10

// NewReader starts reading.
func NewReader(files []File, options Options) (*Reader, error) {
	r := &Reader{
		progress: options.Progress, filling: &batch{}, batch: &batch{},
		full: make(chan *batch, batches), empty: make(chan *batch, batches), closed: make(chan struct{}),
	}
	for i, file := range files {
		s := &source{File: file, Counts: Counts{File: file.Name}, version: options.Version, moment: Moment{File: i}}
		if err := s.open(); err != nil {
			return nil, err
		}
		r.sources, s.onRead = append(r.sources, s), r.passProgress
	}
	for range batches - 2 {
		r.empty <- &batch{}
	}
	go r.readAhead()
	return r, nil
}

// Close stops the reading. It leaves the files open.
func (r *Reader) Close() { close(r.closed) }

func (r *Reader) readAhead() {
	defer func() {
		if fault := recover(); fault != nil {
			r.filling.fault = fmt.Sprintf("%v\n%s", fault, debug.Stack())
		}
		r.full <- r.filling
	}()
	for m := (merger{sources: r.sources}); ; {
		f, err := m.next()
		b := r.filling
		if b.err = err; err != nil {
			return
		}
		b.frames = append(b.frames, *f)
		kept := &b.frames[len(b.frames)-1]
		if kept.Data, kept.Label = b.keep(f.Data), b.keep(f.Label); len(b.frames) == batchFrames || len(b.store) >= batchBytes {
			r.pass()
		}
	}
}

func (b *batch) keep(data []byte) []byte {
	b.store = append(b.store, data...)
	return b.store[len(b.store)-len(data):]
}

// pass hands the batch over, and waits for another to fill.
func (r *Reader) pass() {
	select {
	case next := <-r.empty:
		r.full <- r.filling
		*next = batch{frames: next.frames[:0], store: next.store[:0]}
		r.filling = next
	case <-r.closed:
		runtime.Goexit()
	}
}

func (r *Reader) passProgress() {
	for _, s := range r.sources {
		r.filling.read += s.read
	}
	r.pass()
}

// Next returns the next frame, which is good until the next call, or io.EOF.
// It is an error that the files hold no frame at all.
func (r *Reader) Next() (*Frame, error) {
	for r.taken == len(r.batch.frames) {
		switch {
		case r.batch.fault != "":
			panic(r.batch.fault)
		case r.batch.err != nil:
			return nil, r.batch.err
		case r.batch.read > 0 && r.progress != nil:
			r.tellProgress(r.batch.read)
		}
		r.empty <- r.batch
		r.batch, r.taken = <-r.full, 0
	}
	f := &r.batch.frames[r.taken]
	if r.taken++; !f.Copy {
		r.frames++
	}
	return f, nil
}

func (r *Reader) tellProgress(read int64) {
	var size int64
	for _, s := range r.sources {
		size += s.Size
	}
	step := text.Format("Reading recordings: %d frames", "正在读取通信记录：%d 帧", r.frames)
	if read <= size {
		step = text.Format("%s, %d%%", "%s，%d%%", step, 100*read/size)
	}
	r.progress(step)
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
