package cli

import (
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

type diffJSON struct {
	printer.Envelope
	change.JSON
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
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		before, oldErrors, err := a.openSide(args[0])
		if err != nil {
			return err
		}
		after, newErrors, err := a.openSide(args[1])
		if err != nil {
			return err
		}
		if before == nil || after == nil {
			return a.conclude(outcome{
				findings: slices.Concat(oldErrors, newErrors),
				summary:  []text.Text{text.New("Nothing was compared, because a line has errors.", "线路数据有错误，未作比较。")},
				json:     func(e printer.Envelope) printer.Object { return diffJSON{e, change.NotCompared()} },
			})
		}
		a.step("Comparing", "正在比较")
		// Or the heap may grow to twice what compiling held, half of which is garbage by now.
		runtime.GC()
		return a.conclude(a.diffOutcome(change.Compare(before, after)))
	}
	return cmd
}

// openSide reads a build folder, or compiles a line. For a line with errors it returns the findings and no side.
func (a *app) openSide(path string) (*change.Side, finding.List, error) {
	if isFolder(path) {
		a.step("Reading the folder", "正在读取输出目录")
		side, err := change.Open(path)
		return side, nil, err
	}
	result, err := a.compileLine(path)
	if err != nil {
		return nil, nil, err
	}
	if result.Data == nil {
		return nil, result.Findings, nil
	}
	side, err := change.FromBuild(path, result)
	return side, nil, err
}

func (a *app) diffOutcome(report *change.Report) outcome {
	o := outcome{
		findings: report.Findings,
		failed:   !report.Same(),
		summary:  []text.Text{report.Verdict()},
		json:     func(e printer.Envelope) printer.Object { return diffJSON{e, report.JSON()} },
	}
	switch a.format {
	case formatText:
		o.body = report.Text(a.Lang) + "\n"
	case formatJUnit:
		o.cases = report.Cases(a.Lang)
	}
	return o
}
