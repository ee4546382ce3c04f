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
		Use:   "report RECORD.xlsx -o FILE.pdf",
		Short: a.tr("Make the acceptance report from filled-in record sheets", "根据已填写的记录表生成验收报告"),
		Long: a.tr("Make the acceptance report from filled-in record sheets.\n\nEach pasted telegram is compared with the expected one. While any case is untested,\nfailed, contradicted, deleted or edited, the report says so and the exit status is 1.",
			"根据已填写的记录表生成验收报告。\n\n粘贴的报文会与预期报文逐条比较。只要有用例未测试、不合格、结果与报文矛盾、\n被删除或被改动，报告即如实写明，且退出状态为 1。"),
		Example: "  cbtcdata report record.xlsx -o report.pdf",
		Args:    arguments(1, 1),
	}
	var target, date string
	outputFlag(cmd, &target, a.tr("write the report to `FILE`", "把报告写入文件 `FILE`"))
	cmd.Flags().StringVar(&date, "date", "", a.tr("print this `DATE` on the report (default none)", "在报告上印出日期 `DATE`（默认不印）"))
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		record, err := a.readFile(args[0])
		if err != nil {
			return err
		}
		a.step("Making the report", "正在生成报告")
		report, findings, err := render.Report(args[0], record, date)
		if err != nil {
			return err
		}
		if err := output.WriteFile(target, report, args[0]); err != nil {
			return err
		}
		conclusion := text.New("pass", "通过")
		if findings.HasErrors() {
			conclusion = text.New("not accepted", "不通过")
		}
		return a.conclude(outcome{findings: findings, stages: []rule.Stage{rule.Records}, summary: []text.Text{
			text.Format("Wrote %s. Conclusion: %s.", "已写入 %s。结论：%s。", target, conclusion),
		}})
	}
	return cmd
}
