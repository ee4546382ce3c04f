package hexlines

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"sync/atomic"
	"unicode"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/parallel"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// mostFindings bounds the work on a large file that is not telegrams at all.
const mostFindings = 1000

// Read tests each line that is not blank. Findings are placed in file.
// An error is that of source, or says that it is not text.
func (d Direction) Read(file string, source io.Reader) (*Batch, error) {
	if d == Shape {
		go func() { _, _ = airgap.Shape(airgap.User{}) }() // another core builds the tables meanwhile
	}
	source, err := withoutUTF16(file, source)
	if err != nil {
		return nil, err
	}
	b := &Batch{direction: d, file: file}
	cut := newCutter(source)
	var found atomic.Int64
	parallel.OnEveryCore(func() {
		var p *piece
		var data []byte
		for found.Load() <= mostFindings {
			if p, data = cut.next(data); p == nil {
				return
			}
			b.readPiece(p, data)
			found.Add(int64(len(p.findings)))
		}
	})
	lines, err := b.join(cut.pieces)
	switch stopped := cut.scanner.Err(); {
	case err != nil:
		return nil, err
	case stopped == nil || b.CutShort: // how far the cores had read past the last finding is chance
	case errors.Is(stopped, bufio.ErrTooLong):
		b.Findings.Add(rule.AirGap, finding.Place{File: file, Line: lines + 1}, finding.Object{}, text.Format(
			"The line is past the limit of %d KB. Put each telegram on a line of its own.", "该行超过 %d KB 的上限，请每行只写一条报文。", longestLine>>10))
		b.CutShort = true
	default:
		return nil, stopped
	}
	if len(b.Findings) > 0 {
		b.pieces = nil
	}
	return b, nil
}

// withoutUTF16 decodes UTF-16 as a whole, since it cannot be cut into lines bytewise.
func withoutUTF16(file string, source io.Reader) (io.Reader, error) {
	const startBytes = 512
	start, err := io.ReadAll(io.LimitReader(source, startBytes))
	if err != nil {
		return nil, err
	}
	whole := io.Reader(bytes.NewReader(start))
	if len(start) == startBytes { // a terminal gives its end of file only once
		whole = io.MultiReader(whole, source)
	}
	if !charset.IsUTF16(start) {
		return whole, nil
	}
	data, err := io.ReadAll(whole)
	if err != nil {
		return nil, err
	}
	content, err := charset.Decode(data)
	if err != nil {
		return nil, errorIn(finding.Place{File: file}, err)
	}
	return strings.NewReader(content), nil
}

func errorIn(where finding.Place, err error) error {
	return text.Errorf("%s: %s", "%s：%s", where, err)
}

func (b *Batch) readPiece(p *piece, data []byte) {
	content, err := charset.LinesToUTF8(data)
	if err != nil {
		p.err = errorIn(finding.Place{File: b.file}, err)
		return
	}
	lf, cr, crlf := []byte("\n"), []byte("\r"), []byte("\r\n")
	if bytes.Count(content, cr) != bytes.Count(content, crlf) {
		content = bytes.ReplaceAll(bytes.ReplaceAll(content, crlf, lf), cr, lf)
	}
	p.entries = make([]entry, 0, len(content)/(2*len(airgap.User{})))
	for line := range bytes.Lines(content) {
		p.lines++
		// Files that were joined end to end have byte-order marks inside.
		line = bytes.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' })
		if len(line) == 0 || len(p.findings) > mostFindings {
			continue
		}
		if b.direction == Shape {
			b.readUser(p, line)
		} else {
			b.readShaped(p, line)
		}
	}
}

func (b *Batch) readUser(p *piece, line []byte) {
	user, err := airgap.ParseUserBytes(line)
	if err != nil {
		b.report(p, text.Of(err))
		return
	}
	p.entries = append(p.entries, entry{user, p.lines})
}

func (b *Batch) readShaped(p *piece, line []byte) {
	shaped, err := airgap.ParseShapedBytes(line)
	if err != nil {
		b.report(p, text.Of(err))
		return
	}
	user, faults := airgap.Unshape(shaped)
	for _, fault := range faults {
		b.report(p, fault.Message)
	}
	if p.shaped == nil {
		p.shaped = make([]airgap.Shaped, 0, cap(p.entries))
	}
	p.entries, p.shaped = append(p.entries, entry{user, p.lines}), append(p.shaped, shaped)
}

// report places a fault on the line being read.
func (b *Batch) report(p *piece, fault text.Text) {
	sentence := text.Format("%s.", "%s。", fault).Capitalised()
	p.findings.Add(rule.AirGap, finding.Place{File: b.file, Line: p.lines}, finding.Object{}, sentence)
}

// join takes in the pieces, and numbers their lines through the whole text.
func (b *Batch) join(pieces []*piece) (lines int, err error) {
	for _, p := range pieces {
		if p.err != nil {
			return lines, p.err
		}
		for _, f := range p.findings {
			if len(b.Findings) == mostFindings {
				b.CutShort = true
				return lines, nil
			}
			f.Where.Line += lines
			b.Findings = append(b.Findings, f)
		}
		if len(p.entries) > 0 {
			b.pieces = append(b.pieces, p)
		}
		p.linesBefore, lines = lines, lines+p.lines
	}
	return lines, nil
}
