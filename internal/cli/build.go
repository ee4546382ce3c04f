package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

// job is what build, compile or render is asked to write.
type job struct {
	cbtcdata.BuildOptions
	dir, since string
	delivered  []string
}

func (a *app) buildCommand() *cobra.Command {
	j := &job{}
	cmd := a.jobCommand(j, &cobra.Command{
		Use:     "build LINE -o DIR",
		Short:   a.tr("Check, compile and verify a line, and make its documents", "检查、编译、校验线路数据，并生成文档"),
		Example: "  cbtcdata build line.xlsx -o out\n  cbtcdata build line.xlsx -o out --watch",
	})
	watching := a.watchFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		run := func() error { return a.runJob(j, args[0]) }
		if j.FindingsPage = *watching; *watching {
			return a.watch(args[:1], filepath.Join(j.dir, manifest.Review), run)
		}
		return run()
	}
	return cmd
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
		Use:   "render LINE [--delivered DATA...] -o DIR",
		Short: a.tr("Make the documents alone", "只生成文档"),
		Example: "  cbtcdata render line.xlsx -o papers\n  cbtcdata render line.xlsx -o retest --since approved\n" +
			"  cbtcdata render line.xlsx --delivered vendor -o papers --doc-lang zh",
	})
	cmd.Flags().StringVar(&j.since, "since", "", a.tr(
		"state the impact of the changes since `OLD`, a line or build folder, and print only the cases to retest", "与 `OLD`（线路文件或输出目录）比较，生成变更影响说明，并只列出需复测的用例"))
	cmd.Flags().StringArrayVar(&j.delivered, "delivered", nil, a.tr(
		"verify the vendor's files and folders `DATA...`, and issue the papers for them", "校验厂商交付的文件或目录 `DATA...`，并针对这些数据生成文档"))
	cmd.Args = oneUnlessListed(&j.delivered)
	return cmd
}

func (a *app) jobCommand(j *job, cmd *cobra.Command) *cobra.Command {
	cmd.Args = arguments(1, 1)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		j.delivered = append(j.delivered, args[1:]...)
		return a.runJob(j, args[0])
	}
	outputFlag(cmd, &j.dir, a.tr("write into the folder `DIR`", "输出到目录 `DIR`"))
	if !j.NoDocuments {
		cmd.Flags().StringVar(&j.Area, "area", "", a.tr("print the checklist and record sheet of one interlocking `AREA`", "只生成联锁区 `AREA` 的检查表和记录表"))
		cmd.Flags().StringVar(&j.Date, "date", "", a.tr("print this `DATE` on the documents (default none)", "在文档上印出日期 `DATE`（默认不印）"))
		cmd.Flags().StringVar(&j.DocLang, "doc-lang", "both", a.tr("language of the PDF documents: zh, en or both", "PDF 文档的语言：zh、en 或 both"))
	}
	return cmd
}

type jobJSON struct {
	printer.Envelope
	Written  []string           `json:"written"`
	Manifest *cbtcdata.Manifest `json:"manifest,omitempty"`
}

func (a *app) runJob(j *job, linePath string) error {
	putOffFirstCollection()
	j.Strict, j.Since, j.Delivered, j.Progress = a.Strict, a.source(j.since), a.sources(j.delivered), a.progress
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
		return a.concludeRefusal(report, result.FindingsPage, filepath.Join(j.dir, manifest.Findings), linePath)
	}
	for i, file := range result.Files {
		if written = append(written, file.Name); file.Name == manifest.Review {
			result.Files[i].Data = a.follower.following(file.Data, file.Name)
		}
	}
	a.step("Writing", "正在写入")
	kept, err := result.Write(j.dir)
	if err != nil {
		return err
	}
	wrote := text.Format("Wrote %s to %s.", "已将 %s 写入 %s。", text.Names(written), j.dir)
	report.summary = slices.Concat(report.summary, kept, []text.Text{wrote})
	return a.conclude(report)
}

// concludeRefusal puts any page of findings beside the previous build, which stays whole.
func (a *app) concludeRefusal(report outcome, page []byte, path, linePath string) error {
	if page != nil {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return text.Errorf("%s cannot be written: %s", "无法写入 %s：%s", path, err)
		}
	}
	if err := report.write(path, a.follower.following(page, path), []string{linePath}); err != nil {
		return err
	}
	return a.conclude(report)
}
