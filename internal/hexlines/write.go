package hexlines

import (
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/parallel"
)

// Write prints one upper-case telegram a line, in order. One core prints while the others shape.
//
// User bits that cannot be shaped stop it part-way. Read does not look for them:
// their chance is below 10^-100 (SUBSET-036 A1.1.1).
func (b *Batch) Write(to io.Writer) error {
	queue := &queue{to: to, waiting: make([]printout, len(b.pieces))}
	var taken atomic.Int64
	parallel.OnEveryCore(func() {
		var buffer []byte
		for wanted := true; wanted; {
			i := int(taken.Add(1)) - 1
			if i >= len(b.pieces) {
				return
			}
			buffer, wanted = queue.put(i, b.print(b.pieces[i], buffer))
		}
	})
	return queue.err
}

func (b *Batch) print(p *piece, buffer []byte) printout {
	lines := slices.Grow(buffer[:0], len(p.entries)*(2*len(airgap.Shaped{})+1))
	for _, e := range p.entries {
		if b.direction == Unshape {
			lines = append(e.user.AppendHex(lines), '\n')
			continue
		}
		shaped, err := airgap.Shape(e.user)
		if err != nil {
			return printout{err: errorIn(finding.Place{File: b.file, Line: p.linesBefore + e.line}, err), ready: true}
		}
		lines = append(shaped.AppendHex(lines), '\n')
	}
	return printout{lines: lines, ready: true}
}

// Telegram is one converted line, as scripts see it.
type Telegram struct {
	Line   int    `json:"line"`
	User   string `json:"user"`
	Shaped string `json:"shaped"`
}

// Telegrams gives both sides of each line.
func (b *Batch) Telegrams() ([]Telegram, error) {
	var printed strings.Builder
	if err := b.Write(&printed); err != nil {
		return nil, err
	}
	outputs := strings.Fields(printed.String())
	telegrams := make([]Telegram, 0, len(outputs))
	for _, p := range b.pieces {
		for i, e := range p.entries {
			line, output := p.linesBefore+e.line, outputs[len(telegrams)]
			if b.direction == Shape {
				telegrams = append(telegrams, Telegram{line, e.user.String(), output})
			} else {
				telegrams = append(telegrams, Telegram{line, output, p.shaped[i].String()})
			}
		}
	}
	return telegrams, nil
}
