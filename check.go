package cbtcdata

import (
	"bytes"
	"slices"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/input"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/survey"
	"cbtcdata/internal/text"
	"cbtcdata/render"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// CheckOptions adjusts [Check]. The zero value checks one line by itself.
type CheckOptions struct {
	With     []Source // neighbouring lines, whose boundaries with this one are checked too
	Survey   Source   // measurements taken on site, in CSV or a workbook
	Page     bool     // make the review page, of whatever can be drawn
	Annotate bool     // make a copy of the line's workbook, with the faulty cells marked
	Lang     Lang     // of the notes in that copy
	Progress Progress
}

// CheckResult is the outcome of [Check].
type CheckResult struct {
	Result
	Page      []byte // the review page, if it was asked for
	Annotated []byte // the marked workbook, if it was asked for
}

// Check finds what is wrong in a line's tables, which are JSON or a workbook.
func Check(source Source, options CheckOptions) (*CheckResult, error) {
	line, err := readLine(source, options.Progress)
	if err != nil {
		return nil, err
	}
	options.Progress.step("Checking", "正在检查")
	result := &CheckResult{Result: Result{Findings: line.check(), Rules: line.rules()}}
	lineHasErrors := result.Findings.HasErrors()
	if len(options.With) > 0 {
		joined, err := checkJoined(line.Line, lineHasErrors, options)
		if err != nil {
			return nil, err
		}
		result.Findings, result.Rules = append(result.Findings, joined...), append(result.Rules, rule.In(rule.Network)...)
	}
	if input.Given(options.Survey) {
		if err := line.survey(options.Survey, lineHasErrors, &result.Result); err != nil {
			return nil, err
		}
	}
	if !result.Findings.HasErrors() {
		result.Summary = slices.Insert(result.Summary, 0, text.Format(
			"%s has no errors: %d sections, %d routes, %d balises.", "%s 没有错误：%d 个轨道区段，%d 条进路，%d 个应答器。",
			source.Name(), len(line.Sections), len(line.Routes), len(line.Balises)))
	}
	if options.Annotate {
		if result.Annotated, err = line.annotated(result.Findings, options.Lang); err != nil {
			return nil, err
		}
	}
	if options.Page {
		options.Progress.step("Making the review page", "正在生成审查页面")
		result.Page, err = line.page(result.Result)
	}
	return result, err
}

// checkJoined returns the other lines' errors, or if there are none on any line, the findings on their boundaries.
func checkJoined(line *schema.Line, lineHasErrors bool, options CheckOptions) (Findings, error) {
	var findings Findings
	var others []*schema.Line
	for _, source := range options.With {
		other, err := readLine(source, options.Progress)
		if err != nil {
			return nil, err
		}
		others, findings = append(others, other.Line), append(findings, other.check().Errors()...)
	}
	if lineHasErrors || findings.HasErrors() {
		for _, r := range rule.In(rule.Network) {
			findings.Skip(r, line.At(""), Object{})
		}
		return findings, nil
	}
	findings = compile.CheckJoined(line, others)
	// A neighbour may accept the warnings in its own file, but not those in the line being checked.
	for i, f := range findings {
		if owner := slices.IndexFunc(options.With, func(s Source) bool { return s.Name() == f.Where.File }); owner >= 0 {
			build.Waive(others[owner], findings[i:i+1])
		}
	}
	build.Waive(line, findings)
	return findings, nil
}

// lineFile is a line that has been read, and not yet checked.
type lineFile struct {
	*schema.Line
	file    File
	reading Findings
}

func readLine(source Source, progress Progress) (*lineFile, error) {
	progress.step("Reading the line", "正在读取线路数据")
	data, err := input.Read(source, input.MaxLineBytes)
	if err != nil {
		return nil, err
	}
	line, reading, err := schema.Read(source.Name(), data)
	return &lineFile{Line: line, file: File{Name: source.Name(), Data: data}, reading: reading}, err
}

func (l *lineFile) check() Findings { return build.Check(l.Line, l.reading) }

// rules are those that checking the line runs.
func (l *lineFile) rules() []*Rule {
	rules := rule.In(rule.Spelling, rule.Reading, rule.Layout, rule.Interlocking, rule.Balises)
	if l.HasMap {
		rules = append(rules, rule.In(rule.Map)...)
	}
	return rules
}

// survey adds to a result what a site survey says of the line.
func (l *lineFile) survey(source Source, lineHasErrors bool, result *Result) error {
	data, err := input.Read(source, input.MaxLineBytes)
	if err != nil {
		return err
	}
	// A line's own sheets have names and chainages, and would confirm themselves.
	if bytes.Equal(data, l.file.Data) {
		return text.Errorf("%s is the line itself, and no survey of it.", "%s 就是线路数据本身，不是测量表。", source.Name())
	}
	table, err := survey.Read(source.Name(), data)
	if err != nil {
		return err
	}
	build.Waive(l.Line, table.Findings)
	result.Findings, result.Rules = append(result.Findings, table.Findings...), append(result.Rules, rule.In(rule.Survey)...)
	if lineHasErrors {
		result.Findings.Skip(rule.SurveyName, Place{File: source.Name()}, Object{})
		result.Findings.Skip(rule.SurveyPosition, Place{File: source.Name()}, Object{})
		return nil
	}
	verdict := verify.Survey(l.Line, table.Rows)
	if table.Blank > 0 {
		verdict.Summary = verdict.Summary.Then(text.Format("Rows with no measurement: %d.", "未填写实测值的有 %d 行。", table.Blank))
	}
	result.Findings, result.Summary = append(result.Findings, verdict.Findings...), append(result.Summary, verdict.Summary)
	return nil
}

// page draws the line with its findings, and with its telegrams if it has no errors.
func (l *lineFile) page(result Result) ([]byte, error) {
	page := render.Page{Line: l.Line, Findings: result.Findings, Verdict: result.Summary}
	if result.Findings.HasErrors() {
		page.Verdict = append(page.Verdict, text.New(
			"The line has errors, so it has no telegrams. What has no place is listed, but not drawn.",
			"线路数据有错误，因此没有报文。位置无法确定的对象只列出，不绘制。"))
		return page.HTML()
	}
	built, err := build.Compile(l.Line, l.reading)
	if err != nil {
		return nil, err
	}
	page.Readings = built.Readings
	return page.HTML()
}

func (l *lineFile) annotated(findings Findings, lang Lang) ([]byte, error) {
	if !schema.IsWorkbook(l.file.Name, l.file.Data) {
		return nil, text.Errorf("--annotate marks the cells of a workbook, and %s is JSON. Use convert first.",
			"--annotate 用于标注工作簿，而 %s 是 JSON 文件。请先用 convert 转换。", l.file.Name)
	}
	own := slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return f.Where.File != l.file.Name })
	return schema.Annotate(l.file.Data, own, lang)
}
