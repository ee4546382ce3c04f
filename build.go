package cbtcdata

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render"
)

// BuildOptions adjusts [Build]. The zero value makes the data and all the documents, undated.
type BuildOptions struct {
	NoDocuments bool // make the data files alone, as the command compile does
	NoData      bool // make the documents alone, as the command render does
	Strict      bool // make nothing if there is a warning that is not waived

	FindingsPage bool // if the line is refused, make a review page that shows why

	Area  string // print the checklist and record sheet of this interlocking area alone
	Date  string // printed on the documents as given
	Since Source // a line or build folder: print only the cases to retest, and a statement of the change

	// DocLang is the language of the PDF documents: "zh", "en" or, by default, "both".
	DocLang string
	// Delivered is a vendor's data, as [Verify] takes it. It is verified, and the documents are then for it, right or wrong.
	// It needs NoData, since the documents would not be about the data beside them.
	Delivered []Source

	Progress Progress
}

// Manifest is manifest.json: the versions that travel with the data, and the hash of each data file.
type Manifest = manifest.Manifest

// BuildResult is the outcome of [Build].
type BuildResult struct {
	Result
	Files    []File    // none if the line was refused; otherwise any manifest comes last
	Manifest *Manifest // nil if the line has errors

	FindingsPage []byte // if it was asked for, and the line was refused

	built  *build.Result
	inputs []string // the paths that were read
}

// Build checks a line, compiles its telegrams and map, verifies those bytes by a second method, and makes the documents.
func Build(source Source, options BuildOptions) (*BuildResult, error) {
	language, err := render.ParseLanguage(options.DocLang)
	if err != nil {
		return nil, err
	}
	if len(options.Delivered) > 0 && (!options.NoData || options.NoDocuments) {
		return nil, text.Errorf("For delivered data, only the documents can be made.", "对于厂商交付的数据，只能生成文档。")
	}
	line, built, err := compileLine(source, options.Progress)
	if err != nil {
		return nil, err
	}
	result := &BuildResult{
		Result:   Result{Findings: built.Findings, Rules: line.rules()},
		Manifest: built.Manifest, built: built, inputs: input.Paths(source, options.Since),
	}
	if built.Findings.Fail(options.Strict) {
		if result.Summary = []Text{text.New("Nothing was written.", "未写出任何文件。")}; options.FindingsPage {
			result.Summary[0] = text.New("No data was written.", "未写出任何数据文件。")
			result.FindingsPage, err = line.page(result.Result)
		}
		return result, err
	}
	papers := render.Options{Area: options.Area, Date: options.Date, Language: language}
	if len(options.Delivered) > 0 {
		if papers.Delivery, err = result.judgeDelivery(line, options); err != nil {
			return nil, err
		}
	} else {
		result.Rules, result.Summary = append(result.Rules, rule.In(rule.Telegrams)...), versionSummary(built)
		if line.HasMap {
			result.Rules = append(result.Rules, rule.In(rule.DeliveredMap)...)
		}
	}
	if !options.NoDocuments {
		if err := result.addDocuments(source, options, papers); err != nil {
			return nil, err
		}
	}
	if !options.NoData {
		result.Files = append(result.Files, built.Files...)
	}
	return result, nil
}

func compileLine(source Source, progress Progress) (*lineFile, *build.Result, error) {
	line, err := readLine(source, progress)
	if err != nil {
		return nil, nil, err
	}
	progress.step("Compiling and verifying", "正在编译和校验")
	built, err := build.Compile(line.Line, line.reading)
	return line, built, err
}

func (r *BuildResult) addDocuments(source Source, options BuildOptions, papers render.Options) (err error) {
	if input.Given(options.Since) {
		if papers.Since, err = r.changesSince(source, options); err != nil {
			return err
		}
		// The statement prints these too. It is Diff that fails on them.
		for _, f := range papers.Since.Findings {
			r.Summary = append(r.Summary, text.Format("The statement notes: %s", "变更影响说明中指出：%s", f.Message))
		}
	}
	options.Progress.step("Making the documents", "正在生成文档")
	r.Files, err = render.Documents(r.built, papers)
	return err
}

// judgeDelivery adds the verdict on a vendor's data to the result, and returns it for the documents.
func (r *BuildResult) judgeDelivery(line *lineFile, options BuildOptions) (*render.Delivery, error) {
	v, err := newVerdict(line, options.Delivered, options.Progress)
	if err != nil {
		return nil, err
	}
	if len(v.delivered.Recordings) > 0 {
		return nil, text.Errorf("%s is a recording. The papers are for telegrams and maps; use verify for it.",
			"%s 是车地通信记录。验收文档只针对报文和电子地图，通信记录请用 verify 命令校验。", v.delivered.Recordings[0].Name())
	}
	v.current = r.built
	if err := v.judge(r.Findings, VerifyOptions{Progress: options.Progress}); err != nil {
		return nil, err
	}
	r.Findings, r.Rules, r.Summary = slices.Concat(r.Findings, v.findings), append(r.Rules, v.rules()...), v.summary()
	r.inputs = append(r.inputs, v.delivered.Paths...)
	delivery := &render.Delivery{Readings: v.telegrams.Readings, Findings: v.findings, NotChecked: v.notChecked()}
	for _, file := range v.delivered.Files {
		delivery.Files = append(delivery.Files, render.DeliveredFile{Name: filepath.ToSlash(file.Name), SHA256: manifest.Hash(file.Data)})
	}
	for _, file := range v.delivered.Maps {
		delivery.Maps = append(delivery.Maps, file.Data)
	}
	return delivery, nil
}

func (r *BuildResult) changesSince(source Source, options BuildOptions) (*change.Report, error) {
	before, _, err := openSide(options.Since, options.Progress)
	if err != nil {
		return nil, err
	}
	if before == nil {
		return nil, text.Errorf("%s has errors, so there is nothing to compare with. Run check on it.",
			"%s 有错误，无法比较。请先对其运行 check。", options.Since.Name())
	}
	after, err := change.FromBuild(source.Name(), r.built)
	if err != nil {
		return nil, err
	}
	return change.Compare(before, after), nil
}

func versionSummary(result *build.Result) []text.Text {
	line, versions := result.Line, result.Manifest.Versions
	summary := []text.Text{text.Format("Line %d, %s: %d telegrams of %d balises, all verified.", "线路 %d（%s）：%[4]d 个应答器，%[3]d 条报文，全部校验通过。",
		line.ID, strings.Join(strings.Fields(line.Name), " "), len(result.Data.Telegrams), len(line.Balises))}

	var own []string
	for _, e := range versions.Editions {
		if e.Edition != line.Edition {
			own = append(own, fmt.Sprintf("%s %d", e.Balise, e.Edition))
		}
	}
	edition := text.Format("Edition %d.", "地图版本信息 %d。", line.Edition)
	if own != nil {
		edition = edition.Then(text.Format("Balises with their own: %s.", "单独设置的应答器：%s。", text.Names(own)))
	}
	summary = append(summary, edition)

	if line.HasMap {
		summary = append(summary, text.Format("Map %s with %s CRCs, verified; SHA-256 %.16s.", "电子地图 %s（%s 校验算法），校验通过；SHA-256 %.16s。",
			versions.MapVersion, line.Profile.MapCRC, result.Manifest.Files[manifest.Map]))
		var words []text.Text
		for _, word := range versions.CheckWords {
			var given text.Text
			if word.Given {
				given = text.New(" (given)", "（给定）")
			}
			words = append(words, text.Format("%s %s%s", "%s %s%s", word.Controller, word.Hex, given))
		}
		summary = append(summary, text.Format("Check words: %s.", "地图校验信息：%s。", cmp.Or(text.Join(words), text.New("none", "无"))))
	}
	for _, what := range derivedGaps(line) {
		summary = append(summary, finding.NotChecked(what))
	}
	return append(summary, text.Format("Data hash %s.", "数据摘要 %s。", result.Manifest.DataHash))
}
