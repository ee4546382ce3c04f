package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata/internal/describe"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

type routesJSON struct {
	printer.Envelope
	*describe.Draft
}

func (a *app) routesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "routes LINE",
		Short: a.tr("Derive a draft interlocking table from the layout", "由站场布置推导联锁表草稿"),
		Long: a.tr("Prints every route from one signal to the next, with tabs between the columns, and says how the\nline's own table differs. The line is never changed: "+
			"its table is the independent witness.",
			"以制表符分隔列出每两架相邻信号机之间的进路，并说明与线路联锁表的差异。\n本命令不会改动线路文件：联锁表应当是独立的核对依据。"),
		Example: "  cbtcdata routes line.xlsx\n  cbtcdata routes line.xlsx > draft.tsv",
		Args:    arguments(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.routes(args[0]) },
	}
}

func (a *app) routes(path string) error {
	a.step("Deriving routes", "正在推导进路")
	draft, err := describe.Routes(a.source(path), a.Lang)
	if err != nil {
		return err
	}
	return a.conclude(outcome{
		findings: draft.Findings, stages: []rule.Stage{rule.Spelling, rule.Reading, rule.Layout},
		body: draft.Table, isData: true, summary: []text.Text{draft.Summary},
		json: func(envelope printer.Envelope) printer.Object { return routesJSON{envelope, draft} },
	})
}
