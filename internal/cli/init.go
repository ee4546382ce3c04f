package cli

import (
	"os"

	"github.com/spf13/cobra"

	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (a *app) initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init FILE",
		Short: a.tr("Write a line to start from, as .xlsx or .json", "生成线路数据模板（.xlsx 或 .json）"),
		Long: a.tr("Writes a workbook with every sheet and column, help on each heading and a small example line, which builds as it is.",
			"生成含全部工作表和列的工作簿，各表头附有填写说明，并填好一条可直接编译的示例线路。"),
		Example: "  cbtcdata init line.xlsx --plan\n  cbtcdata init line.xlsx --empty --headings en",
		Args:    arguments(1, 1),
	}
	empty := cmd.Flags().Bool("empty", false, a.tr("leave out the example line", "不填入示例线路"))
	plan := cmd.Flags().Bool("plan", false, a.tr("give the track as a signalling plan: tracks, tips and counters", "按信号平面图填写：线别、岔尖和计轴点"))
	force := cmd.Flags().Bool("force", false, a.tr("replace FILE if it exists", "FILE 已存在时将其覆盖"))
	a.headingsFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path := args[0]
		spelling, err := a.spellingOf(cmd, path)
		if err != nil {
			return err
		}
		if _, err := os.Lstat(path); err == nil && !*force {
			return text.Errorf("%s already exists. Choose another name, or add --force to replace it.", "%s 已存在。请换一个文件名，或加 --force 将其覆盖。", path)
		}
		write := schema.Template
		if *plan {
			write = schema.PlanTemplate
		}
		template, err := write(spelling, *empty)
		if err != nil {
			return err
		}
		if err := output.WriteFile(path, template); err != nil {
			return err
		}
		next := text.Format("Wrote %s. Build it with: cbtcdata build %[1]s -o out", "已生成 %s。编译命令：cbtcdata build %[1]s -o out", path)
		if *empty {
			next = text.Format("Wrote %s. Fill it in, then run: cbtcdata check %[1]s", "已生成 %s。填写后请运行：cbtcdata check %[1]s", path)
		}
		return a.conclude(outcome{summary: []text.Text{next}})
	}
	return cmd
}
