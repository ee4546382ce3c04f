package hexlines

import (
	"io"
	"sync"
)

// printout is the output for one piece, or why there is none.
type printout struct {
	lines []byte
	err   error
	ready bool
}

// queue writes printouts in order, whatever order they are made in. No core waits for its
// turn, since waking it again can take longer than a piece does.
type queue struct {
	to io.Writer

	mutex   sync.Mutex
	waiting []printout
	next    int // while it is being written, it is no longer in waiting, so no other core writes
	spare   [][]byte
	err     error
}

// put writes all that the ith printout makes due. It returns a buffer to use again, and whether to go on.
func (q *queue) put(i int, made printout) (buffer []byte, wanted bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.waiting[i] = made
	for q.err == nil && q.next < len(q.waiting) && q.waiting[q.next].ready {
		due := q.waiting[q.next]
		q.waiting[q.next] = printout{}
		if due.err == nil {
			q.mutex.Unlock()
			_, due.err = q.to.Write(due.lines)
			q.mutex.Lock()
		}
		q.next, q.spare, q.err = q.next+1, append(q.spare, due.lines), due.err
	}
	if last := len(q.spare) - 1; last >= 0 {
		buffer, q.spare = q.spare[last], q.spare[:last]
	}
	return buffer, q.err == nil
}
