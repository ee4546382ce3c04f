package cli

import (
	"encoding/csv"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

type routesJSON struct {
	printer.Envelope
	Routes []compile.DraftRoute `json:"routes"`
}

func (a *app) routesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "routes LINE",
		Short: a.tr("Derive a draft interlocking table from the layout", "由站场布置推导联锁表草稿"),
		Long: a.tr("Prints every route from one signal to the next, with tabs between the columns, and says how the\nline's own table differs. The line is never changed: its table is the independent witness.",
			"以制表符分隔列出每两架相邻信号机之间的进路，并说明与线路联锁表的差异。\n本命令不会改动线路文件：联锁表应当是独立的核对依据。"),
		Example: "  cbtcdata routes line.xlsx\n  cbtcdata routes line.xlsx > draft.tsv",
		Args:    arguments(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.routes(args[0]) },
	}
}

func (a *app) routes(path string) error {
	line, reading, err := a.readLine(path)
	if err != nil {
		return err
	}
	a.step("Deriving routes", "正在推导进路")
	draft, checking, err := compile.Draft(line)
	if err != nil {
		return err
	}
	report := outcome{findings: errorsOnly(append(reading, checking...)), stages: []rule.Stage{rule.Spelling, rule.Reading, rule.Layout}, isData: true}
	report.json = func(envelope printer.Envelope) printer.Object {
		return routesJSON{Envelope: envelope, Routes: append([]compile.DraftRoute{}, draft...)}
	}
	if draft == nil {
		report.summary = []text.Text{text.New("No routes can be derived until the layout's errors are mended.", "站场布置的错误改正之前，无法推导进路。")}
		return a.conclude(report)
	}
	if report.body, err = a.draftTable(draft); err != nil {
		return err
	}
	counts := map[compile.Standing]int{}
	for _, route := range draft {
		counts[route.Standing]++
	}
	report.summary = []text.Text{text.Format("%d routes derived: %d as in the table, %d within longer routes, %d different, %d missing from it. %d only in the table.",
		"共推导出 %d 条进路：%d 条与联锁表一致，%d 条包含在长进路中，%d 条不一致，%d 条联锁表中没有。另有 %d 条只在联锁表中。",
		len(draft)-counts[compile.OnlyInTable], counts[compile.InTable], counts[compile.WithinLonger], counts[compile.Differs], counts[compile.NotInTable], counts[compile.OnlyInTable])}
	return a.conclude(report)
}

func (a *app) draftTable(draft []compile.DraftRoute) (string, error) {
	rows := [][]string{strings.Fields(a.tr("name from to switches sections area overlap_candidates status", "名称 始端信号机 终端信号机 道岔 区段 联锁区 备选保护区段 比对结果"))}
	for _, route := range draft {
		var overlaps []string
		for _, o := range route.Overlaps {
			overlaps = append(overlaps, strings.Join(append(o.Sections, o.Switches...), " ")+" "+o.Length.String())
		}
		row := []string{route.Name, route.From, route.To, strings.Join(route.Switches, ", "), strings.Join(route.Sections, ", "), route.Area,
			strings.Join(overlaps, " | "), a.say(standingText(route))}
		for i, cell := range row {
			row[i] = build.GuardCell(cell)
		}
		rows = append(rows, row)
	}
	var table strings.Builder
	writer := csv.NewWriter(&table)
	writer.Comma = '\t'
	err := writer.WriteAll(rows)
	return table.String(), err
}

func standingText(route compile.DraftRoute) text.Text {
	rows := text.Names(route.Rows)
	switch route.Standing {
	case compile.InTable:
		return text.Format("same as %s", "与 %s 一致", rows)
	case compile.WithinLonger:
		return text.Format("within %s", "包含在 %s 中", rows)
	case compile.Differs:
		return text.Format("differs from %s", "与 %s 不一致", rows)
	case compile.OnlyInTable:
		return text.New("only in the table", "只在联锁表中")
	}
	return text.New("missing from the table", "联锁表中没有")
}
