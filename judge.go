package cbtcdata

import (
	"math"
	"slices"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/input"
	"cbtcdata/internal/rule"
	"cbtcdata/render"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// verdict is the judging of one delivery.
type verdict struct {
	line      *lineFile
	delivered *delivery.Delivery

	current       *build.Result // the line as it compiles now, only to tell whether a build folder is stale
	compilerFault bool          // it does not compile, through no fault of its own
	lineHasErrors bool
	partial       bool

	telegrams  verify.Result           // without the telegrams that the line's errors kept from being judged
	recordings *verify.RecordingResult // nil if there are none, or the line has errors
	findings   Findings                // on the delivery
}

func newVerdict(line *lineFile, data []Source, progress Progress) (*verdict, error) {
	progress.step("Reading the data", "正在读取待校验的数据")
	delivered, err := delivery.Gather(data)
	progress.step("Verifying", "正在校验")
	return &verdict{line: line, delivered: delivered}, err
}

// checkLine returns the line's own findings. A fault of the compiler is not among them: the verdict never rests on the compiler.
func (v *verdict) checkLine() Findings {
	if len(v.delivered.Builds) == 0 {
		return v.line.check()
	}
	current, err := compileForStaleness(v.line.Line, v.line.reading)
	if err == nil && !slices.Contains(current.Findings.IDs(), rule.SelfCheck.ID) {
		v.current = current
		return current.Findings
	}
	v.compilerFault = true
	return v.line.check()
}

// compileForStaleness is a variable so that a test can put a fault into the compiler.
var compileForStaleness = build.Compile

// judge goes as far as the line's findings allow.
func (v *verdict) judge(lineFindings Findings, options VerifyOptions) error {
	v.lineHasErrors, v.partial = lineFindings.HasErrors(), options.Partial
	for _, folder := range v.delivered.Builds {
		found, err := change.CheckFolder(folder, v.current)
		if err != nil {
			return err
		}
		v.findings = append(v.findings, found...)
	}
	v.telegrams = build.Judge(v.line.Line, lineFindings, v.delivered, verify.Options{Partial: v.partial || !v.delivered.HasTelegramFile})
	v.telegrams.Readings = slices.DeleteFunc(v.telegrams.Readings, func(r verify.Reading) bool { return r.Unjudged })
	v.findings = append(v.findings, v.telegrams.Findings...)
	if len(v.delivered.Recordings) > 0 && !v.lineHasErrors {
		if err := v.judgeRecordings(options); err != nil {
			return err
		}
	}
	build.Waive(v.line.Line, v.findings)
	return nil
}

// judgeRecordings puts its findings first, where the replay's moments expect them.
func (v *verdict) judgeRecordings(options VerifyOptions) (err error) {
	var files []verify.Recording
	for _, source := range v.delivered.Recordings {
		file, err := input.Open(source, math.MaxInt64)
		if err != nil {
			return err
		}
		defer file.Close()
		files = append(files, verify.Recording{Name: source.Name(), From: file, Size: file.Size})
	}
	asked := verify.RecordingOptions{Replay: options.Page, Progress: options.Progress}
	for _, file := range v.delivered.Maps {
		asked.Maps = append(asked.Maps, file.Data)
	}
	if v.recordings, err = verify.Recordings(v.line.Line, files, asked); err != nil {
		return err
	}
	// The standard has no formula for a check word. Here the map supplies those that the line does not state.
	v.findings = slices.Concat(v.recordings.Findings, slices.DeleteFunc(v.findings, func(f Finding) bool {
		return f.Rule == rule.EmapCheckWord && slices.ContainsFunc(v.line.Controllers, func(c *schema.Controller) bool {
			return !c.HasMapCheck && c.Object() == f.Object
		})
	}))
	return nil
}

// page draws the verdict. The line's own findings follow the delivery's.
func (v *verdict) page(lineFindings Findings) ([]byte, error) {
	page := render.Page{Line: v.line.Line, Findings: slices.Concat(v.findings, lineFindings), Verdict: v.summary(), Delivered: true}
	if v.delivered.HasTelegramFile {
		page.Readings = v.telegrams.Readings
	}
	if v.recordings != nil {
		page.Replay = v.recordings.Replay
	}
	return page.HTML()
}

func (v *verdict) judgedNothing() bool {
	return v.lineHasErrors && !slices.ContainsFunc(v.telegrams.Readings, func(r verify.Reading) bool { return r.State.Balise != nil && !r.Missing })
}

func (v *verdict) counts() *Verified {
	counts := &Verified{}
	if !v.lineHasErrors {
		counts.Maps = len(v.delivered.Maps)
	}
	for i := range v.telegrams.Readings {
		switch reading := &v.telegrams.Readings[i]; {
		case reading.Right:
			counts.Right, counts.Telegrams = counts.Right+1, counts.Telegrams+1
		case !reading.Missing:
			counts.Telegrams++
		case v.delivered.HasTelegramFile:
			counts.Missing++
		}
	}
	return counts
}

// rules leaves out those that had nothing to go on, so that no report lists them as passed.
func (v *verdict) rules() (rules []*Rule) {
	if v.delivered.HasTelegramFile {
		rules = slices.DeleteFunc(rule.In(rule.Telegrams), func(r *Rule) bool {
			return r == rule.TelegramLabel && v.labelled() == 0 || (r == rule.LEUMissing || r == rule.LEUMask) && len(v.telegrams.LEUTables) == 0
		})
	}
	if v.counts().Maps > 0 {
		rules = append(rules, rule.In(rule.DeliveredMap)...)
	}
	if v.recordings != nil {
		rules = append(rules, v.recordings.Rules...)
	}
	return rules
}
