package printer

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// Meter rewrites one line of a terminal. A nil Meter shows nothing.
type Meter struct {
	mutex sync.Mutex
	out   io.Writer
	began time.Time
	timer *time.Timer
	step  string
	width int // of the line on the screen; 0 while there is none
}

const (
	quietFor = 700 * time.Millisecond
	refresh  = 250 * time.Millisecond
)

// StartMeter makes a meter that stays silent unless the run is long.
func StartMeter(terminal io.Writer) *Meter {
	m := &Meter{out: terminal, began: time.Now()}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.timer = time.AfterFunc(quietFor, m.draw)
	return m
}

// Step names the work now under way.
func (m *Meter) Step(name string) {
	if m != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		m.step = name
	}
}

// Clear erases the line, and shows nothing more until the next Step.
func (m *Meter) Clear() {
	if m != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		m.step = ""
		m.erase()
	}
}

// Stop ends the meter.
func (m *Meter) Stop() {
	if m != nil {
		m.Clear()
		m.timer.Stop()
	}
}

// erase uses spaces, since older Windows consoles have no escape codes.
func (m *Meter) erase() {
	if m.width > 0 {
		fmt.Fprint(m.out, "\r"+strings.Repeat(" ", m.width)+"\r")
		m.width = 0
	}
}

func (m *Meter) draw() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.erase()
	if m.step != "" {
		line := fmt.Sprintf("%s... %.1f s", m.step, time.Since(m.began).Seconds())
		fmt.Fprint(m.out, line)
		m.width = len(line) // bytes are never fewer than columns
	}
	m.timer.Reset(refresh)
}
