package verify

import (
	"cbtcdata/internal/recording"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/frames"
)

type (
	// Recording is a file of train–wayside frames: its Name, the reader that it comes From, and its Size if that is known.
	Recording = recording.File
	// RecordingOptions adjusts [Recordings]: the Maps that supply the check words, whether to make a Replay, and a Progress function.
	RecordingOptions = frames.Options
	// RecordingResult is the verdict on recordings: Findings, the Rules that ran, what was NotChecked, what the Files held, Coverage and Replay.
	RecordingResult = frames.Result
	// Coverage lists the Routes, Sections, Switches and Platforms that were Exercised, and those that Never were.
	Coverage = frames.Coverage
	// Replay is a thinned account of the trains' runs, for the review page.
	Replay = frames.Replay
)

// Recordings judges recorded frames against a line that has no errors. It reads each file once, as a stream.
// An error means that a file could not be read, or that none held a frame.
func Recordings(line *schema.Line, files []Recording, options RecordingOptions) (*RecordingResult, error) {
	return frames.Verify(line, files, options)
}
