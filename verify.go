package cbtcdata

import (
	"slices"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/input"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render"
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
	Verified *Verified // nil if the line's errors kept the data from being judged
	Page     []byte    // the review page, if it was asked for
	Paths    []string  // the files on the disk that were read, for an output not to replace them
}

// Verified counts what was judged.
type Verified struct {
	Telegrams int `json:"telegrams"`
	Right     int `json:"right"`
	Missing   int `json:"missing"` // states with no telegram
	Maps      int `json:"maps"`
}

// Verify judges data against a line. The data is any mix of build folders, telegram files, maps and folders of them.
func Verify(source Source, data []Source, options VerifyOptions) (*VerifyResult, error) {
	line, err := readLine(source, options.Progress)
	if err != nil {
		return nil, err
	}
	v, err := newVerdict(line, data, options.Progress)
	if err != nil {
		return nil, err
	}
	result := &VerifyResult{Result: Result{Rules: line.rules()}, Paths: append(input.Paths(source), v.delivered.Paths...)}
	if result.Findings = v.checkLine(); result.Findings.HasErrors() {
		result.Summary = []Text{text.New("The line has errors, so the data was not judged.", "线路数据有错误，因此未校验交付的数据。")}
		return result, nil
	}
	if err := v.judge(options.Partial); err != nil {
		return nil, err
	}
	result.Findings, result.Rules = append(result.Findings, v.findings...), append(result.Rules, v.rules()...)
	result.Verified, result.Summary = v.counts(), v.summary()
	if options.Page {
		options.Progress.step("Making the review page", "正在生成审查页面")
		result.Page, err = render.Page{
			Line: line.Line, Readings: v.telegrams.Readings, Findings: result.Findings, Verdict: result.Summary, Delivered: true,
		}.HTML()
	}
	return result, err
}

// verdict is the judging of one delivery.
type verdict struct {
	line      *lineFile
	delivered *delivery.Delivery
	current   *build.Result // the line as it compiles now, only to tell whether a build folder is stale

	telegrams  verify.Result
	findings   Findings
	notChecked []Text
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
	v.notChecked = append(v.notChecked, text.New(
		"whether the build folder is stale, because of a fault in cbtcdata's compiler (please report it, with the line)",
		"输出目录是否过期（cbtcdata 的编译器存在缺陷，请连同线路文件一起反馈）"))
	return v.line.check()
}

// compileForStaleness is a variable so that a test can put a fault into the compiler.
var compileForStaleness = build.Compile

func (v *verdict) judge(partial bool) error {
	for _, folder := range v.delivered.Builds {
		found, err := change.CheckFolder(folder, v.current)
		if err != nil {
			return err
		}
		v.findings = append(v.findings, found...)
	}
	v.telegrams = build.Judge(v.line.Line, v.delivered, verify.Options{Partial: partial || !v.delivered.HasTelegramFile})
	v.findings = append(v.findings, v.telegrams.Findings...)
	build.Waive(v.line.Line, v.findings)
	return nil
}

func (v *verdict) counts() *Verified {
	counts := &Verified{Maps: len(v.delivered.Maps)}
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

func (v *verdict) rules() (rules []*Rule) {
	if v.delivered.HasTelegramFile {
		rules = rule.In(rule.Telegrams)
	}
	if len(v.delivered.Maps) > 0 {
		rules = append(rules, rule.In(rule.DeliveredMap)...)
	}
	return rules
}

func (v *verdict) summary() (lines []Text) {
	if counts := v.counts(); v.delivered.HasTelegramFile {
		lines = append(lines, text.Format("Telegrams right: %d of %d. States with no telegram: %d.",
			"%[2]d 条报文中有 %[1]d 条正确；%[3]d 种状态没有报文。", counts.Right, counts.Telegrams, counts.Missing))
	}
	switch {
	case v.findings.HasErrors():
		lines = append(lines, text.New("The data does NOT agree with the line.", "交付的数据与线路数据不一致。"))
	case !v.delivered.HasTelegramFile:
		lines = append(lines, text.New("The map agrees with the line. No telegrams were given.", "电子地图与线路数据一致。本次未提供报文。"))
	default:
		lines = append(lines, text.New("The data agrees with the line.", "交付的数据与线路数据一致。"))
	}
	for _, what := range v.notChecked {
		lines = append(lines, text.Format("Not checked: %s.", "未检查：%s。", what))
	}
	return lines
}
