package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report RECORD.xlsx... -o FILE.pdf",
		Short: a.tr("Make the acceptance report from filled-in record sheets", "根据已填写的记录表生成验收报告"),
		Long: a.tr(
			"Make the acceptance report from a filled-in record, or from several testers' copies of one.\n\n"+
				"Each pasted telegram is compared with the expected one. While any case is untested, failed,\n"+
				"left out as N/A, in conflict, deleted or edited, the report says so and the exit status is 1.",
			"根据已填写的记录表，或多人分别填写的同一记录表的副本，生成验收报告。\n\n"+
				"粘贴的报文会与预期报文逐条比较。只要有用例未测试、不合格、填为 N/A、副本间冲突、\n被删除或被改动，报告即如实写明，且退出状态为 1。"),
		Example: "  cbtcdata report record.xlsx -o report.pdf\n  cbtcdata report day.xlsx night.xlsx -o report.pdf --all-cases",
		Args:    arguments(1, 0),
	}
	var target, language string
	var options render.ReportOptions
	outputFlag(cmd, &target, a.tr("write the report to `FILE`", "把报告写入文件 `FILE`"))
	cmd.Flags().StringVar(&options.Date, "date", "", a.tr("print this `DATE` on the report (default none)", "在报告上印出日期 `DATE`（默认不印）"))
	cmd.Flags().StringVar(&language, "doc-lang", "both", a.tr("print the report in `LANG`: zh, en or both", "报告的语言 `LANG`：zh、en 或 both"))
	cmd.Flags().BoolVar(&options.AllCases, "all-cases", false, a.tr("list every case in an appendix", "在附录中列出全部用例"))
	cmd.RunE = func(_ *cobra.Command, paths []string) (err error) {
		if options.Language, err = render.ParseLanguage(language); err != nil {
			return err
		}
		return a.report(paths, target, options)
	}
	return cmd
}

func (a *app) report(paths []string, target string, options render.ReportOptions) error {
	records := make([]render.Record, len(paths))
	for i, path := range paths {
		data, err := a.readFile(path)
		if err != nil {
			return err
		}
		records[i] = render.Record{Name: path, Data: data}
	}
	a.step("Making the report", "正在生成报告")
	report, err := render.ReportOn(records, options)
	if err != nil {
		return err
	}
	if err := output.WriteFile(target, report.PDF, paths...); err != nil {
		return err
	}
	return a.conclude(outcome{findings: report.Findings, stages: []rule.Stage{rule.Records, rule.Survey}, summary: []text.Text{
		text.Format("Wrote %s. Conclusion: %s.", "已写入 %s。结论：%s。", target, report.Conclusion),
	}})
}
