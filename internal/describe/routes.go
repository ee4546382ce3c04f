package describe

import (
	"encoding/csv"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/text"
)

// Draft is the interlocking table that a line's layout gives. Its JSON keys are promised to scripts.
type Draft struct {
	Routes []compile.DraftRoute `json:"routes"`

	Table    string       `json:"-"` // with tabs between the columns
	Findings finding.List `json:"-"`
	Summary  text.Text    `json:"-"`
}

// Routes derives a line's routes, and says how its own table differs.
func Routes(source input.Source, lang text.Lang) (*Draft, error) {
	line, reading, err := build.Read(source)
	if err != nil {
		return nil, err
	}
	routes, checking, err := compile.Draft(line)
	if err != nil {
		return nil, err
	}
	draft := &Draft{Routes: append([]compile.DraftRoute{}, routes...), Findings: append(reading, checking...).Errors()}
	if routes == nil {
		draft.Summary = text.New("No routes can be derived until the layout's errors are mended.", "站场布置的错误改正之前，无法推导进路。")
		return draft, nil
	}
	counts := map[compile.Standing]int{}
	for _, route := range routes {
		counts[route.Standing]++
	}
	draft.Summary = text.Format(
		"%d routes derived: %d as in the table, %d within longer routes, %d different, %d missing from it. %d only in the table.",
		"共推导出 %d 条进路：%d 条与联锁表一致，%d 条包含在长进路中，%d 条不一致，%d 条联锁表中没有。另有 %d 条只在联锁表中。",
		len(routes)-counts[compile.OnlyInTable], counts[compile.InTable], counts[compile.WithinLonger],
		counts[compile.Differs], counts[compile.NotInTable], counts[compile.OnlyInTable])
	draft.Table, err = draftTable(routes, lang)
	return draft, err
}

func draftTable(draft []compile.DraftRoute, lang text.Lang) (string, error) {
	headings := text.New("name from to switches sections area overlap_candidates status", "名称 始端信号机 终端信号机 道岔 区段 联锁区 备选保护区段 比对结果")
	rows := [][]string{strings.Fields(headings.In(lang))}
	for _, route := range draft {
		var overlaps []string
		for _, o := range route.Overlaps {
			overlaps = append(overlaps, strings.Join(append(o.Sections, o.Switches...), " ")+" "+o.Length.String())
		}
		row := []string{route.Name, route.From, route.To, strings.Join(route.Switches, ", "), strings.Join(route.Sections, ", "), route.Area,
			strings.Join(overlaps, " | "), standingText(route).In(lang)}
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
