package recording

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"io"

	"golang.org/x/text/encoding/unicode"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/frame"
	"cbtcdata/internal/charset"
)

// maxLineBytes is the longest line that is read whole. A longer one is read in pieces.
const maxLineBytes = 32 << 10

// lines reads a text with a frame on each line, in hex, among any time and labels.
type lines struct {
	*source
	scanner *bufio.Scanner
	ends    bool  // the line has its line end
	days    int64 // midnights passed, in times with no date
	latest  Time
	seen    bool // a frame has been found

	// A run is words of hex with only punctuation between them.
	run   []byte
	words []word
}

// word is where a word of a run starts, in the run and in the line.
type word struct{ inRun, inLine int }

func newLines(s *source, from io.Reader, head []byte) *lines {
	if start := head[:min(len(head), 16)]; charset.IsUTF16(start) {
		order := unicode.LittleEndian
		if bytes.IndexByte(start, 0)%2 == 0 {
			order = unicode.BigEndian
		}
		from = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(from)
	}
	l := &lines{source: s, scanner: bufio.NewScanner(from)}
	l.scanner.Buffer(make([]byte, min(len(head)+1, 2*maxLineBytes)), 2*maxLineBytes)
	l.scanner.Split(l.split)
	return l
}

// split ends a line at LF, CR LF or CR.
func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	line = data[:min(len(data), maxLineBytes)]
	if lf := bytes.IndexByte(line, '\n'); lf >= 0 {
		line = line[:lf]
	}
	if cr := bytes.IndexByte(line, '\r'); cr >= 0 {
		line = line[:cr]
	}
	rest := data[len(line):]
	if len(data) == 0 || len(rest) < 2 && !atEOF && len(line) < maxLineBytes {
		return 0, nil, nil
	}
	switch l.ends = true; {
	case bytes.HasPrefix(rest, []byte("\r\n")):
		return len(line) + 2, line, nil
	case len(rest) > 0 && (rest[0] == '\r' || rest[0] == '\n'):
		return len(line) + 1, line, nil
	}
	l.ends = false
	return len(line), line, nil
}

func (l *lines) more() error {
	if l.ends || l.moment.Number == 0 {
		l.moment.Number++
	}
	if !l.scanner.Scan() {
		if err := l.scanner.Err(); err != nil {
			return l.stop(err)
		}
		return io.EOF
	}
	line := bytes.TrimSpace(bytes.TrimPrefix(l.scanner.Bytes(), []byte("\uFEFF")))
	if len(line) == 0 || line[0] == '#' || bytes.HasPrefix(line, []byte("//")) {
		return nil
	}
	t, from, to := findTime(line)
	if t.kind == timeOfDay {
		if t.Nanos += l.days * day; l.latest.kind == timeOfDay && t.Nanos < l.latest.Nanos-day/2 { // midnight has passed
			l.days, t.Nanos = l.days+1, t.Nanos+day
		}
	}
	if t.Given() {
		l.moment.Time, l.latest = t, t
	}
	for i := from; i < to; i++ {
		line[i] = ' '
	}
	if l.readFrames(line) {
		l.moment.Time = Time{} // a time on a line of its own is for the next frame alone
	} else {
		l.Other++
	}
	return nil
}

// readFrames reports whether the line holds a frame, be it damaged.
func (l *lines) readFrames(line []byte) bool {
	l.run, l.words = l.run[:0], l.words[:0]
	for at := 0; at < len(line); {
		if b := line[at]; !isDigit(b) && !isLetter(b) {
			at++
			continue
		}
		start, before := at, len(l.run)
		if len(line) > at+2 && line[at] == '0' && line[at+1]|0x20 == 'x' {
			at += 2
		}
		l.run, _ = hex.AppendDecode(l.run, line[at:]) // it stops where the word does
		end := at + 2*(len(l.run)-before)
		for at = end; at < len(line) && (isDigit(line[at]) || isLetter(line[at])); {
			at++
		}
		if at == end {
			l.words = append(l.words, word{before, start})
			continue
		}
		const leastDigits = 20
		if frame.Starts(l.run[before:]) && at-start >= leastDigits {
			l.lose(badHex)
			return true
		}
		if l.run = l.run[:before]; l.takeRun(line) {
			return true
		}
		l.run, l.words = l.run[:0], l.words[:0]
	}
	return l.takeRun(line)
}

// lose notes a frame that cannot be read. On a last line with no end, it is the file that was cut.
func (l *lines) lose(how int) {
	if !l.ends {
		how = cutShort
	}
	l.damaged(how)
}

// takeRun takes the frames in the run. A bare frame is all that follows its interface code, so that a wrong length shows.
func (l *lines) takeRun(line []byte) bool {
	const leastBytes, labelBytes = 10, 4
	bare, bareEnd := -1, 0
	for i, w := range l.words {
		data := l.run[w.inRun:]
		if len(data) < leastBytes || !frame.Starts(data) {
			continue
		}
		oneWord := i+1 == len(l.words) || l.words[i+1].inRun-w.inRun >= frame.HeaderBytes
		if oneWord && i+1 < len(l.words) && statedBytes(data) != len(data) {
			data = l.run[w.inRun:l.words[i+1].inRun]
		}
		if statedBytes(data) == len(data) {
			l.take(line, w.inRun, w.inRun+len(data))
			return true
		}
		if bare < 0 && (oneWord || w.inRun <= labelBytes) {
			bare, bareEnd = w.inRun, w.inRun+len(data)
		}
	}
	for at := 0; ; {
		from, to, rest := nextFrame(l.run[at:], l.version, false)
		if from == to || at+from == bare && !frame.Starts(l.run[at+to:]) {
			break
		}
		l.take(line, at+from, at+to)
		at += rest
	}
	switch {
	case len(l.found) > 0:
	case bare < 0:
		return false
	case !l.ends && l.seen && statedBytes(l.run[bare:bareEnd]) > bareEnd-bare:
		l.lose(cutShort)
	default:
		l.take(line, bare, bareEnd)
	}
	return true
}

// statedBytes is the size that a frame's header gives it.
func statedBytes(data []byte) int {
	if len(data) < frame.HeaderBytes {
		return frame.HeaderBytes
	}
	return frame.HeaderBytes + int(binary.BigEndian.Uint16(data[frame.HeaderBytes-2:]))
}

func (l *lines) take(line []byte, from, to int) {
	labelEnd := 0
	for _, w := range l.words {
		if w.inRun <= from {
			labelEnd = w.inLine
		}
	}
	l.add(l.run[from:to]).Label, l.seen = line[:labelEnd], true
}

// holdsFrames reports whether the start of a text has a line with a frame, and one that no telegram could be.
func holdsFrames(head []byte) bool {
	s := &source{version: frame.StandardVersion}
	l := newLines(s, bytes.NewReader(head), head)
	decoder := frame.NewDecoder(frame.StandardVersion)
	for l.more() == nil {
		for _, f := range s.found {
			if len(f.Data) < frame.HeaderBytes {
				continue
			}
			decoded := decoder.Decode(f.Data)
			standsAlone := len(f.Data) == len(l.run) && frame.Measure(f.Data, s.version) == len(f.Data)
			switch {
			case len(decoded.Messages) > 0 && len(decoded.Faults) == 0:
				return true
			case asLongAsATelegram(l) && !standsAlone:
			case decoded.Version == s.version || frame.Measure(f.Data, decoded.Version) == len(f.Data):
				return true
			}
		}
		s.found, s.store = s.found[:0], s.store[:0]
	}
	return false
}

// asLongAsATelegram reports whether the run, or a word of it, has the size of a balise telegram.
func asLongAsATelegram(l *lines) bool {
	end := len(l.run)
	for i := len(l.words) - 1; i >= 0; i-- {
		for _, size := range []int{end - l.words[i].inRun, len(l.run) - l.words[i].inRun} {
			if size == len(airgap.User{}) || size == len(airgap.Shaped{}) {
				return true
			}
		}
		end = l.words[i].inRun
	}
	return false
}
