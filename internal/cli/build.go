package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render"
)

// job is what build, compile or render is asked to write.
type job struct {
	data, documents   bool
	dir               string
	area, date, since string
}

func (a *app) buildCommand() *cobra.Command {
	return a.jobCommand(&job{data: true, documents: true}, &cobra.Command{
		Use:     "build LINE -o DIR",
		Short:   a.tr("Check, compile and verify a line, and make its documents", "检查、编译、校验线路数据，并生成文档"),
		Example: "  cbtcdata build line.xlsx -o out",
	})
}

func (a *app) compileCommand() *cobra.Command {
	return a.jobCommand(&job{data: true}, &cobra.Command{
		Use:     "compile LINE -o DIR",
		Short:   a.tr("Write the verified telegrams and map, without documents", "只生成经过校验的报文和电子地图，不生成文档"),
		Example: "  cbtcdata compile line.xlsx -o out",
	})
}

func (a *app) renderCommand() *cobra.Command {
	j := &job{documents: true}
	cmd := a.jobCommand(j, &cobra.Command{
		Use:     "render LINE -o DIR",
		Short:   a.tr("Make the documents alone", "只生成文档"),
		Example: "  cbtcdata render line.xlsx -o papers\n  cbtcdata render line.xlsx -o retest --since delivered",
	})
	cmd.Flags().StringVar(&j.since, "since", "", a.tr(
		"state the impact of the changes since `OLD`, a line or build folder, and print only the cases to retest", "与 `OLD`（线路文件或输出目录）比较，生成变更影响说明，并只列出需复测的用例"))
	return cmd
}

func (a *app) jobCommand(j *job, cmd *cobra.Command) *cobra.Command {
	cmd.Args = arguments(1, 1)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return a.runJob(j, args[0]) }
	outputFlag(cmd, &j.dir, a.tr("write into the folder `DIR`", "输出到目录 `DIR`"))
	if j.documents {
		cmd.Flags().StringVar(&j.area, "area", "", a.tr("print the checklist and record sheet of one interlocking `AREA`", "只生成联锁区 `AREA` 的检查表和记录表"))
		cmd.Flags().StringVar(&j.date, "date", "", a.tr("print this `DATE` on the documents (default none)", "在文档上印出日期 `DATE`（默认不印）"))
	}
	return cmd
}

type jobJSON struct {
	printer.Envelope
	Written  []string           `json:"written"`
	Manifest *manifest.Manifest `json:"manifest,omitempty"`
}

func (a *app) runJob(j *job, linePath string) error {
	result, err := a.compileLine(linePath)
	if err != nil {
		return err
	}
	written := []string{}
	report := outcome{findings: result.Findings, stages: lineStages(result.Line), json: func(envelope printer.Envelope) printer.Object {
		return jobJSON{Envelope: envelope, Written: written, Manifest: result.Manifest}
	}}
	if a.AnyFails(result.Findings) {
		report.summary = []text.Text{text.New("Nothing was written.", "未写出任何文件。")}
		return a.conclude(report)
	}
	report.stages = append(report.stages, rule.Telegrams)
	if result.Line.HasMap {
		report.stages = append(report.stages, rule.DeliveredMap)
	}

	var since *change.Report
	if j.since != "" {
		if since, err = a.changesSince(j.since, result); err != nil {
			return err
		}
		// The statement prints these too. It is diff that fails on them.
		for _, f := range since.Findings {
			report.summary = append(report.summary, text.Format("The statement notes: %s", "变更影响说明中指出：%s", f.Message))
		}
	}
	files, err := a.jobFiles(j, result, since)
	if err != nil {
		return err
	}
	a.step("Writing", "正在写入")
	kept, err := writeBuild(j.dir, files, result, linePath, j.since)
	if err != nil {
		return err
	}
	for _, file := range files {
		written = append(written, file.Name)
	}
	wrote := text.Format("Wrote %s to %s.", "已将 %s 写入 %s。", text.Names(written), j.dir)
	report.summary = slices.Concat(versionSummary(result), report.summary, kept, []text.Text{wrote})
	return a.conclude(report)
}

// jobFiles returns the files to write, with the manifest last.
func (a *app) jobFiles(j *job, result *build.Result, since *change.Report) (files []output.File, err error) {
	if j.documents {
		a.step("Making the documents", "正在生成文档")
		if files, err = render.Documents(result, render.Options{Area: j.area, Date: j.date, Since: since}); err != nil {
			return nil, err
		}
	}
	if j.data {
		files = append(files, result.Files...)
	}
	return files, nil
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
	return append(summary, text.Format("Data hash %s.", "数据摘要 %s。", result.Manifest.DataHash))
}

// changesSince compares a line or build folder with the current build.
func (a *app) changesSince(path string, current *build.Result) (*change.Report, error) {
	before, _, err := a.openSide(path)
	if err != nil {
		return nil, err
	}
	if before == nil {
		return nil, text.Errorf("%s has errors, so there is nothing to compare with. Run check on it.", "%s 有错误，无法比较。请先对其运行 check。", path)
	}
	after, err := change.FromBuild(current.Line.At("").File, current)
	if err != nil {
		return nil, err
	}
	return change.Compare(before, after), nil
}
