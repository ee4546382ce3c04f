// Package messages shows the frames of recordings as they are read, to people and to scripts.
package messages

import (
	"bufio"
	"errors"
	"io"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Form is how frames are written.
type Form uint8

// The forms. JSON is the elements of an array, without its brackets.
const (
	Nothing Form = iota
	Text
	JSON
)

// Options adjusts [Write].
type Options struct {
	Line     *schema.Line // lends its names; may be nil
	Filter   Filter
	Form     Form
	Lang     text.Lang
	Progress func(text.Text)
}

// Result is what the files held. The findings are on the frames that passed the filter.
type Result struct {
	Findings finding.List
	Files    []recording.Counts
	Shown    int
}

// shown is a frame, with the messages that passed the filter.
type shown struct {
	*frame.Frame
	recorded *recording.Frame
	sides
	messages []frame.Message
}

// sides says which end of a frame is the train.
type sides struct{ byTrain, known bool }

// Write writes the frames that pass the filter.
func Write(to io.Writer, files []recording.File, options Options) (*Result, error) {
	names := newNames(options.Line)
	filter, err := options.Filter.parse(names)
	if err != nil {
		return nil, err
	}
	version := uint8(frame.StandardVersion)
	if options.Line != nil {
		version = options.Line.Profile.FrameVersion
	}
	reader, err := recording.NewReader(files, recording.Options{Version: version, Progress: options.Progress})
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	w := writer{names: names, lang: options.Lang, reader: reader}
	out, decoder, tally, result := bufio.NewWriterSize(to, 64<<10), frame.NewDecoder(version), recording.NewTally(reader), &Result{}
	for s := (shown{}); ; {
		if s.recorded, err = reader.Next(); errors.Is(err, io.EOF) {
			result.Findings, result.Files = tally.Findings(), reader.Counts()
			return result, out.Flush()
		} else if err != nil {
			return nil, errors.Join(err, out.Flush())
		}
		s.Frame = decoder.Decode(s.recorded.Data)
		if s.sides = names.sidesOf(s.Frame); s.recorded.Copy || !filter.passes(&s) {
			continue
		}
		if tally.Faults(s.recorded, s.Frame); s.known {
			tally.Sides(s.recorded, s.Frame, s.byTrain)
		}
		w.line = w.line[:0]
		switch options.Form {
		case Text:
			w.text(&s)
		case JSON:
			w.json(&s, result.Shown == 0)
		}
		result.Shown++
		if _, err := out.Write(w.line); err != nil {
			return nil, err
		}
	}
}

// writer spells one frame at a time.
type writer struct {
	*names
	lang   text.Lang
	reader *recording.Reader

	line   []byte
	fields []frame.Field
}

func (w *writer) add(parts ...string) {
	for _, part := range parts {
		w.line = append(w.line, part...)
	}
}
