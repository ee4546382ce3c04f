package hexlines

import (
	"bufio"
	"bytes"
	"io"
	"sync"
)

const (
	pieceBytes  = 16 << 10 // enough that taking one costs little, few enough that the cores end together
	longestLine = 64 << 10
)

// cutter hands out a text in pieces of whole lines, to any goroutine.
type cutter struct {
	mutex   sync.Mutex
	scanner *bufio.Scanner
	pieces  []*piece // in the order of the text
}

func newCutter(source io.Reader) *cutter {
	c := &cutter{scanner: bufio.NewScanner(source)}
	c.scanner.Buffer(make([]byte, pieceBytes), longestLine)
	c.scanner.Split(wholeLines)
	return c
}

// next returns the next piece, with its text in the place of buffer, or nil when there is no more.
func (c *cutter) next(buffer []byte) (*piece, []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// After an error the scanner would still give out the broken line.
	if c.scanner.Err() != nil || !c.scanner.Scan() {
		return nil, nil
	}
	p := new(piece)
	c.pieces = append(c.pieces, p)
	return p, append(buffer[:0], c.scanner.Bytes()...)
}

// wholeLines cuts after the last line end. No character of UTF-8 or GB 18030 holds such a byte.
func wholeLines(data []byte, atEOF bool) (int, []byte, error) {
	end := len(data)
	if !atEOF {
		// A closing CR may be half of a CR LF.
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}
