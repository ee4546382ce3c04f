package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata"
)

func (a *app) checkCommand() *cobra.Command {
	var with []string
	var annotated string
	cmd := &cobra.Command{
		Use:     "check LINE [--with OTHER...]",
		Short:   a.tr("Find what is wrong in a line's tables", "检查线路数据表中的问题"),
		Example: "  cbtcdata check line.xlsx\n  cbtcdata check line.xlsx --annotate marked.xlsx\n  cbtcdata check line1.xlsx --with line2.xlsx line3.xlsx",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(with) > 0 {
				return arguments(1, 0)(cmd, args)
			}
			return arguments(1, 1)(cmd, args)
		},
		RunE: func(_ *cobra.Command, args []string) error {
			return a.check(args[0], append(with, args[1:]...), annotated)
		},
	}
	cmd.Flags().StringArrayVar(&with, "with", nil, a.tr("also check the boundaries with the lines `OTHER...`", "同时检查与线路 `OTHER...` 的衔接"))
	cmd.Flags().StringVar(&annotated, "annotate", "", a.tr("write a copy of the workbook to `FILE.xlsx`, with the faulty cells marked", "把工作簿另存为 `FILE.xlsx`，并标出有问题的单元格"))
	return cmd
}

func (a *app) check(path string, others []string, annotated string) error {
	result, err := cbtcdata.Check(a.source(path), cbtcdata.CheckOptions{
		With: a.sources(others), Annotate: annotated != "", Lang: a.Lang, Progress: a.progress,
	})
	if err != nil {
		return err
	}
	report := outcomeOf(result.Result)
	if err := report.write(annotated, result.Annotated, append(others, path)); err != nil {
		return err
	}
	return a.conclude(report)
}
