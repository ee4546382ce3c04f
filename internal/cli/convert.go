package cli

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (a *app) convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: a.tr("Convert a line between JSON and workbook", "在 JSON 和工作簿之间转换线路数据"),
		Long: a.tr("Writes IN's line to OUT, a .json or .xlsx file, with its rows in order and its notes.\nThe line need not pass check, but every value must be readable.",
			"把 IN 中的线路数据写入 OUT（.json 或 .xlsx），行的顺序和备注保持不变。\n线路不必通过检查，但每个值都须能够读取。"),
		Example: "  cbtcdata convert line.xlsx line.json\n  cbtcdata convert line.json line.xlsx --headings en\n  cbtcdata convert plan.xlsx sections.xlsx --sections",
		Args:    arguments(2, 2),
	}
	sections := cmd.Flags().Bool("sections", false, a.tr("write a plan as the track sections that are cut from it", "把平面图方式的线路写成切分后的轨道区段"))
	a.headingsFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, out := args[0], args[1]
		spelling, err := a.spellingOf(cmd, out)
		if err != nil {
			return err
		}
		a.step("Converting", "正在转换")
		data, err := input.Read(a.source(in), input.MaxLineBytes)
		if err != nil {
			return err
		}
		convert := schema.Convert
		if *sections {
			convert = schema.ConvertToSections
		}
		converted, findings, err := convert(in, data, spelling)
		if err != nil {
			return err
		}
		summary := text.Format("%s was not written.", "未写出 %s。", out)
		if !a.AnyFails(findings) {
			if err := output.WriteFile(out, converted, in); err != nil {
				return err
			}
			summary = text.Format("Wrote %s.", "已写出 %s。", out)
		}
		return a.conclude(outcome{findings: findings, stages: []rule.Stage{rule.Spelling, rule.Reading}, summary: []text.Text{summary}})
	}
	return cmd
}

func (a *app) headingsFlag(cmd *cobra.Command) {
	cmd.Flags().String("headings", "", a.tr("language of a workbook's headings: zh or en (default zh, or en with --lang en)", "工作簿表头的语言：zh 或 en（默认 zh；指定 --lang en 时为 en）"))
	_ = cmd.RegisterFlagCompletionFunc("headings", cobra.FixedCompletions([]string{"zh", "en"}, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// spellingOf chooses by a file's extension and --headings. The locale has no say, so that a command writes the same file anywhere.
func (a *app) spellingOf(cmd *cobra.Command, path string) (schema.Spelling, error) {
	headings := cmd.Flag("headings").Value.String()
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case headings != "" && headings != "zh" && headings != "en":
		return 0, wrongCall(cmd, text.New("--headings takes one of: zh, en", "--headings 只能取以下之一：zh、en"))
	case extension == ".json":
		return schema.JSON, nil
	case extension != ".xlsx":
		return 0, wrongCall(cmd, text.Format("%s must end in .xlsx or .json.", "%s 的扩展名应为 .xlsx 或 .json。", path))
	case headings == "en" || headings == "" && a.langGiven && a.Lang == text.En:
		return schema.EnglishWorkbook, nil
	}
	return schema.ChineseWorkbook, nil
}
