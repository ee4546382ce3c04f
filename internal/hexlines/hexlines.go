// Package hexlines shapes or unshapes a text that has one hex telegram a line.
//
// Reading and writing hex costs a good part of what shaping does, so the text
// is cut into pieces and each core does all the work for its piece.
package hexlines

import (
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"

	"golang.org/x/sync/errgroup"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// Direction is Shape or Unshape.
type Direction bool

// The directions.
const (
	Shape   Direction = true
	Unshape Direction = false
)

const (
	pieceBytes = 16 << 10
	// mostFindings bounds the work on a large file that is not telegrams at all.
	mostFindings = 1000
)

// Result is a converted text. It has findings or output, never both.
type Result struct {
	Output   [][]byte // one upper-case telegram a line, in pieces: joining them would leave the other cores idle
	Findings finding.List
	CutShort bool // there are more faults than findings

	direction Direction
	input     string
}

// piece is some whole lines of the input, and what became of them.
type piece struct {
	input     string
	firstLine int
	output    []byte
	findings  finding.List
}

// Convert converts each line that is not blank. Findings are placed in file.
func (d Direction) Convert(file, content string) Result {
	if strings.Count(content, "\r") != strings.Count(content, "\r\n") {
		content = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content)
	}
	var pieces []*piece
	var found atomic.Int64
	var workers errgroup.Group
	workers.SetLimit(4 * runtime.GOMAXPROCS(0)) // some in hand, so that no core waits
	for rest, line := content, 1; rest != "" && found.Load() <= mostFindings; {
		p := &piece{input: firstPiece(rest), firstLine: line}
		pieces, rest, line = append(pieces, p), rest[len(p.input):], line+strings.Count(p.input, "\n")
		workers.Go(func() error {
			d.convertPiece(file, p)
			found.Add(int64(len(p.findings)))
			return nil
		})
	}
	_ = workers.Wait() // none returns an error

	result := Result{direction: d, input: content}
	outputs := make([][]byte, len(pieces))
	for i, p := range pieces {
		outputs[i], result.Findings = p.output, append(result.Findings, p.findings...)
	}
	switch {
	case len(result.Findings) == 0:
		result.Output = slices.DeleteFunc(outputs, func(output []byte) bool { return len(output) == 0 })
	case len(result.Findings) > mostFindings:
		result.Findings, result.CutShort = result.Findings[:mostFindings], true
	}
	return result
}

func firstPiece(content string) string {
	least := min(pieceBytes, len(content))
	if more := strings.IndexByte(content[least:], '\n'); more >= 0 {
		return content[:least+more+1]
	}
	return content
}

// eachLine visits the lines that are not blank, trimmed, until visit returns false.
func eachLine(content string, number int, visit func(number int, line string) bool) {
	for line := range strings.Lines(content) {
		// Files that were joined end to end have byte-order marks inside.
		line = strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' })
		if line != "" && !visit(number, line) {
			return
		}
		number++
	}
}

func (d Direction) convertPiece(file string, p *piece) {
	p.output = make([]byte, 0, len(p.input)*5/4)
	eachLine(p.input, p.firstLine, func(number int, line string) bool {
		var faults []text.Text
		p.output, faults = d.appendConverted(p.output, line)
		p.output = append(p.output, '\n')
		for _, fault := range faults {
			sentence := text.Text{En: strings.ToUpper(fault.En[:1]) + fault.En[1:] + ".", Zh: fault.Zh + "。"}
			p.findings.Add(rule.AirGap, finding.Place{File: file, Line: number}, finding.Object{}, sentence)
		}
		return len(p.findings) <= mostFindings
	})
}

func (d Direction) appendConverted(to []byte, line string) (converted []byte, faults []text.Text) {
	if d == Shape {
		var shaped airgap.Shaped
		user, err := airgap.ParseUser(line)
		if err == nil {
			shaped, err = airgap.Shape(user)
		}
		if err != nil {
			return to, []text.Text{text.Of(err)}
		}
		return shaped.AppendHex(to), nil
	}
	shaped, err := airgap.ParseShaped(line)
	if err != nil {
		return to, []text.Text{text.Of(err)}
	}
	user, failed := airgap.Unshape(shaped)
	for _, fault := range failed {
		faults = append(faults, fault.Message)
	}
	return user.AppendHex(to), faults
}

// Telegram is one converted line, as scripts see it.
type Telegram struct {
	Line   int    `json:"line"`
	User   string `json:"user"`
	Shaped string `json:"shaped"`
}

// Telegrams pairs each line of the output with the one it came from.
func (r Result) Telegrams() []Telegram {
	outputs := strings.Fields(string(slices.Concat(r.Output...)))
	telegrams := make([]Telegram, 0, len(outputs))
	if len(outputs) == 0 {
		return telegrams
	}
	// There is output, so every line is known to parse.
	eachLine(r.input, 1, func(number int, line string) bool {
		output := outputs[len(telegrams)]
		if r.direction == Shape {
			user, _ := airgap.ParseUser(line)
			telegrams = append(telegrams, Telegram{number, user.String(), output})
		} else {
			shaped, _ := airgap.ParseShaped(line)
			telegrams = append(telegrams, Telegram{number, output, shaped.String()})
		}
		return true
	})
	return telegrams
}
