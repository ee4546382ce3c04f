package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

// job is what build, compile or render is asked to write.
type job struct {
	cbtcdata.BuildOptions
	dir, since string
}

func (a *app) buildCommand() *cobra.Command {
	return a.jobCommand(&job{}, &cobra.Command{
		Use:     "build LINE -o DIR",
		Short:   a.tr("Check, compile and verify a line, and make its documents", "检查、编译、校验线路数据，并生成文档"),
		Example: "  cbtcdata build line.xlsx -o out",
	})
}

func (a *app) compileCommand() *cobra.Command {
	return a.jobCommand(&job{BuildOptions: cbtcdata.BuildOptions{NoDocuments: true}}, &cobra.Command{
		Use:     "compile LINE -o DIR",
		Short:   a.tr("Write the verified telegrams and map, without documents", "只生成经过校验的报文和电子地图，不生成文档"),
		Example: "  cbtcdata compile line.xlsx -o out",
	})
}

func (a *app) renderCommand() *cobra.Command {
	j := &job{BuildOptions: cbtcdata.BuildOptions{NoData: true}}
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
	if !j.NoDocuments {
		cmd.Flags().StringVar(&j.Area, "area", "", a.tr("print the checklist and record sheet of one interlocking `AREA`", "只生成联锁区 `AREA` 的检查表和记录表"))
		cmd.Flags().StringVar(&j.Date, "date", "", a.tr("print this `DATE` on the documents (default none)", "在文档上印出日期 `DATE`（默认不印）"))
	}
	return cmd
}

type jobJSON struct {
	printer.Envelope
	Written  []string           `json:"written"`
	Manifest *cbtcdata.Manifest `json:"manifest,omitempty"`
}

func (a *app) runJob(j *job, linePath string) error {
	j.Strict, j.Since, j.Progress = a.Strict, a.source(j.since), a.progress
	result, err := cbtcdata.Build(a.source(linePath), j.BuildOptions)
	if err != nil {
		return err
	}
	written := []string{}
	report := outcomeOf(result.Result)
	report.json = func(envelope printer.Envelope) printer.Object {
		return jobJSON{Envelope: envelope, Written: written, Manifest: result.Manifest}
	}
	if len(result.Files) == 0 {
		report.summary = append(report.summary, text.New("Nothing was written.", "未写出任何文件。"))
		return a.conclude(report)
	}
	a.step("Writing", "正在写入")
	kept, err := result.Write(j.dir)
	if err != nil {
		return err
	}
	for _, file := range result.Files {
		written = append(written, file.Name)
	}
	wrote := text.Format("Wrote %s to %s.", "已将 %s 写入 %s。", text.Names(written), j.dir)
	report.summary = slices.Concat(report.summary, kept, []text.Text{wrote})
	return a.conclude(report)
}
