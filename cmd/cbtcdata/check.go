package main

import (
	"github.com/spf13/cobra"

	"cbtcdata/internal/text"
)

var _ = register((*app).checkCommand)

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check LINE",
		Short:   a.tr("Find what is wrong in a line's tables", "检查线路数据表中的问题"),
		Example: "  cbtcdata check line.xlsx",
		Args:    arguments(1, 1),
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		line, findings, err := a.checkLine(args[0])
		if err != nil {
			return err
		}
		result := outcome{findings: findings, stages: lineStages(line)}
		if !findings.HasErrors() {
			result.summary = append(result.summary, text.Format("%s has no errors: %d sections, %d routes, %d balises.", "%s 没有错误：%d 个轨道区段，%d 条进路，%d 个应答器。",
				args[0], len(line.Sections), len(line.Routes), len(line.Balises)))
		}
		return a.conclude(result)
	}
	return cmd
}
