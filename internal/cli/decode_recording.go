package cli

import (
	"bytes"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/describe"
	"cbtcdata/internal/describe/messages"
	"cbtcdata/internal/input"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/text"
)

func (a *app) filterFlags(cmd *cobra.Command) *messages.Filter {
	var filter messages.Filter
	flags := cmd.Flags()
	flags.StringSliceVar(&filter.Trains, "train", nil, a.tr("of a recording, show only the frames of the train with this `ID`",
		"只显示通信记录中该 `ID` 列车的帧"))
	flags.StringSliceVar(&filter.Controllers, "controller", nil,
		a.tr("only those of this controller: its `ID` or name, or zc, ci or ats", "只显示该控制设备的帧：设备 `ID` 或名称，或 zc、ci、ats"))
	flags.StringSliceVar(&filter.Types, "type", nil, a.tr("only messages of this `TYPE`, such as authority or position",
		"只显示该类型（`TYPE`）的信息包，如 authority、position"))
	flags.StringVar(&filter.From, "from", "", a.tr("only from this `TIME` on, such as 08:01:30", "只显示该时刻（`TIME`）及以后的帧，如 08:01:30"))
	flags.StringVar(&filter.To, "to", "", a.tr("only up to this `TIME`", "只显示该时刻（`TIME`）及以前的帧"))
	return &filter
}

// opened is the recordings among the arguments, and the other files.
type opened struct {
	recordings []recording.File
	others     []cbtcdata.Source
	closers    []io.Closer
}

func (o *opened) close() {
	for _, file := range o.closers {
		file.Close()
	}
}

// add looks at the start of a file. A folder stands for recordings only if it holds nothing else.
func (o *opened) add(source cbtcdata.Source, isRecording bool) error {
	if input.IsFolder(source) {
		return o.addFolder(source)
	}
	file, err := input.Open(source, math.MaxInt64)
	if err != nil {
		return err
	}
	o.closers = append(o.closers, file)
	head, err := io.ReadAll(io.LimitReader(file, recording.HeadBytes))
	if err != nil {
		return err
	}
	whole := io.MultiReader(bytes.NewReader(head), file)
	switch {
	case isRecording || recording.Is(head):
		o.recordings = append(o.recordings, recording.File{Name: source.Name(), From: whole, Size: file.Size})
	case file.Size == 0: // a pipe cannot be opened again
		o.others = append(o.others, input.Stream(source.Name(), whole))
	default:
		o.closers, o.others = o.closers[:len(o.closers)-1], append(o.others, source)
		return file.Close()
	}
	return nil
}

func (o *opened) addFolder(folder cbtcdata.Source) error {
	entries, err := input.Entries(folder)
	if err != nil {
		return err
	}
	var within opened
	for _, entry := range entries {
		if !strings.HasPrefix(filepath.Base(entry.Name()), ".") && (within.add(entry, false) != nil || within.others != nil) {
			within.recordings = nil
			break
		}
	}
	if o.closers, o.recordings = append(o.closers, within.closers...), append(o.recordings, within.recordings...); within.recordings == nil {
		o.others = append(o.others, folder)
	}
	return nil
}

// decodeAny decodes recordings, or else telegrams and maps.
func (a *app) decodeAny(sources []cbtcdata.Source, linePath string, filter messages.Filter) error {
	var files opened
	defer files.close()
	for _, source := range sources {
		if err := files.add(source, filter.Given()); err != nil {
			return err
		}
	}
	switch {
	case files.others == nil:
		return a.decodeRecordings(files.recordings, linePath, filter)
	case files.recordings == nil && !filter.Given():
		return a.decode(files.others, linePath)
	}
	return text.Errorf("%s is no recording. Decode recordings apart from telegrams and maps, to which the filters do not apply.",
		"%s 不是车地通信记录。通信记录须与报文、电子地图分开解码，筛选选项也只适用于通信记录。", files.others[0].Name())
}

// recordingsJSON follows the frames, which were written as they were read.
type recordingsJSON struct {
	printer.Envelope
	Recordings []recording.Counts `json:"recordings"`
}

// streamed clears the meter and writes an opening before the first of a long output.
type streamed struct {
	*app
	opening string
	begun   bool
}

func (s *streamed) Write(data []byte) (int, error) {
	if !s.begun {
		s.begun = true
		s.meter.Clear()
		if _, err := io.WriteString(s.stdout, s.opening); err != nil {
			return 0, err
		}
	}
	return s.stdout.Write(data)
}

func (a *app) decodeRecordings(files []recording.File, linePath string, filter messages.Filter) error {
	line, lineErrors, err := describe.LineForNames(a.source(linePath))
	if err != nil {
		return err
	}
	out := &streamed{app: a}
	options := messages.Options{Line: line, Filter: filter, Lang: a.Lang, Progress: func(step text.Text) {
		if !out.begun || !isTerminal(a.stdout) { // or it would come between the frames
			a.progress(step)
		}
	}}
	switch a.format {
	case formatText:
		options.Form = messages.Text
	case formatJSON:
		options.Form, out.opening = messages.JSON, "{\n  \"frames\": ["
	}
	decoded, err := messages.Write(out, files, options)
	if err != nil {
		return err
	}
	result := outcome{findings: append(lineErrors, decoded.Findings...), rules: recording.FormRules()}
	for _, file := range decoded.Files {
		result.summary = append(result.summary, file.Text())
	}
	if filter.Given() {
		result.summary = append(result.summary, text.Format("Frames that fit the filters: %d.", "符合筛选条件的帧：%d 帧。", decoded.Shown))
	}
	if a.format != formatJSON {
		return a.conclude(result)
	}
	a.meter.Clear()
	var rest bytes.Buffer
	if err := printer.WriteJSON(&rest, recordingsJSON{a.Envelope(result.findings), decoded.Files}); err != nil {
		return err
	}
	if _, err := out.Write(append([]byte("\n  ],"), rest.Bytes()[len("{"):]...)); err != nil || !a.AnyFails(result.findings) {
		return err
	}
	return errFailed
}
