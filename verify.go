package cbtcdata

import (
	"slices"

	"cbtcdata/internal/input"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/text"
	"cbtcdata/verify"
)

// VerifyOptions adjusts [Verify].
type VerifyOptions struct {
	Partial  bool // accept states that have no telegram
	Page     bool // make the review page
	Progress Progress
}

// VerifyResult is the outcome of [Verify].
type VerifyResult struct {
	Result
	Verified   *Verified // nil if the line's errors kept all the data from being judged
	NotChecked []Text    // what the verdict says nothing of; the Summary ends with these
	Page       []byte    // the review page, if it was asked for
	Paths      []string  // the files on the disk that were read, for an output not to replace them

	Recordings []RecordingCounts // one for each recording
	Coverage   *Coverage         // nil without a recording
}

type (
	// RecordingCounts says how many frames a recording held, and what else.
	RecordingCounts = recording.Counts
	// Coverage lists the Routes, Sections, Switches and Platforms that recordings Exercised, and those that they Never did.
	Coverage = verify.Coverage
)

// Verified counts what was judged.
type Verified struct {
	Telegrams int `json:"telegrams"`
	Right     int `json:"right"`
	Missing   int `json:"missing"` // states with no telegram
	Maps      int `json:"maps"`
}

// Verify judges data against a line. The data is any mix of build folders, telegram files, maps, recordings and folders of them.
func Verify(source Source, data []Source, options VerifyOptions) (*VerifyResult, error) {
	line, err := readLine(source, options.Progress)
	if err != nil {
		return nil, err
	}
	v, err := newVerdict(line, data, options.Progress)
	if err != nil {
		return nil, err
	}
	lineFindings := v.checkLine()
	result := &VerifyResult{Result: Result{Findings: lineFindings, Rules: line.rules()}, Paths: append(input.Paths(source), v.delivered.Paths...)}
	if err := v.judge(lineFindings, options); err != nil {
		return nil, err
	}
	if v.judgedNothing() {
		result.Summary = []Text{text.New("The line has errors, so the data was not judged.", "线路数据有错误，因此未校验交付的数据。")}
		return result, nil
	}
	result.Findings, result.Rules = slices.Concat(lineFindings, v.findings), append(result.Rules, v.rules()...)
	result.Verified, result.NotChecked, result.Summary = v.counts(), v.notChecked(), v.summary()
	if v.recordings != nil {
		result.Recordings, result.Coverage = v.recordings.Files, v.recordings.Coverage
	}
	if options.Page {
		options.Progress.step("Making the review page", "正在生成审查页面")
		result.Page, err = v.page(lineFindings)
	}
	return result, err
}
