package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/xlsx"
)

// checking is what check is asked for.
type checking struct {
	line, survey    string
	with            []string
	annotated, page string
}

func (c *checking) inputs() []string {
	inputs := append([]string{c.line}, c.with...)
	if c.survey != "" {
		inputs = append(inputs, c.survey)
	}
	return inputs
}

func (a *app) checkCommand() *cobra.Command {
	var c checking
	cmd := &cobra.Command{
		Use:   "check LINE [--with OTHER...] [--survey FILE]",
		Short: a.tr("Find what is wrong in a line's tables", "检查线路数据表中的问题"),
		Example: "  cbtcdata check line.xlsx\n  cbtcdata check line.xlsx --html line.html --watch\n" +
			"  cbtcdata check line.xlsx --annotate marked.xlsx\n  cbtcdata check line1.xlsx --with line2.xlsx line3.xlsx\n" +
			"  cbtcdata check line.xlsx --survey survey.csv",
		Args: oneUnlessListed(&c.with),
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.with, "with", nil, a.tr("also check the boundaries with the lines `OTHER...`", "同时检查与线路 `OTHER...` 的衔接"))
	flags.StringVar(&c.survey, "survey", "", a.tr("hold the line against the site measurements in `FILE`, CSV or a workbook", "用 `FILE`（CSV 或工作簿）中的现场实测值核对线路数据"))
	flags.StringVar(&c.annotated, "annotate", "", a.tr("write a copy of the workbook to `FILE.xlsx`, with the faulty cells marked", "把工作簿另存为 `FILE.xlsx`，并标出有问题的单元格"))
	flags.StringVar(&c.page, "html", "", a.tr("draw the line and its findings in `FILE`, also when it has errors", "把线路及其问题画在页面 `FILE` 中，有错误时同样可用"))
	watching := a.watchFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if c.line, c.with = args[0], append(c.with, args[1:]...); *watching {
			return a.watch(c.inputs(), c.page, func() error { return a.check(&c) })
		}
		return a.check(&c)
	}
	return cmd
}

func (a *app) check(c *checking) error {
	result, err := cbtcdata.Check(a.source(c.line), cbtcdata.CheckOptions{
		With: a.sources(c.with), Survey: a.source(c.survey),
		Page: c.page != "", Annotate: c.annotated != "", Lang: a.Lang, Progress: a.progress,
	})
	if err != nil {
		return err
	}
	if c.annotated != "" {
		if result.Annotated, err = xlsx.FitName(c.annotated, result.Annotated); err != nil {
			return err
		}
	}
	report := outcomeOf(result.Result)
	if err := report.write(c.page, a.follower.following(result.Page, c.page), c.inputs()); err != nil {
		return err
	}
	if err := report.write(c.annotated, result.Annotated, c.inputs()); err != nil {
		return err
	}
	return a.conclude(report)
}
