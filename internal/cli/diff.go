package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/printer"
)

type diffJSON struct {
	printer.Envelope
	cbtcdata.ChangesJSON
}

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: a.tr("Show what changed between two versions, and what to reprogram", "比较两个版本，列出变化和须重新写入的设备"),
		Long: a.tr("OLD and NEW are each a line or a build folder.\n\nExit status: 0 the telegrams and the map are the same; 1 they differ, or a line has errors.",
			"OLD 和 NEW 可以是线路文件，也可以是输出目录。\n\n退出状态：0 报文和电子地图相同；1 有差异，或线路数据有错误。"),
		Example: "  cbtcdata diff delivered line.xlsx\n  cbtcdata diff old.xlsx new.xlsx --format json",
		Args:    arguments(2, 2),
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error { return a.diff(args[0], args[1]) }
	return cmd
}

func (a *app) diff(before, after string) error {
	result, err := cbtcdata.Diff(a.source(before), a.source(after), cbtcdata.DiffOptions{Progress: a.progress})
	if err != nil {
		return err
	}
	report, changes := outcomeOf(result.Result), result.Changes
	report.failed = changes == nil || !changes.Same()
	report.json = func(e printer.Envelope) printer.Object { return diffJSON{e, changes.JSON()} }
	if changes != nil && a.format == formatText {
		report.body = changes.Text(a.Lang) + "\n"
	} else if changes != nil && a.format == formatJUnit {
		report.cases = changes.Cases(a.Lang)
	}
	return a.conclude(report)
}
