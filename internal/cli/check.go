package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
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
	line, findings, err := a.checkLine(path)
	if err != nil {
		return err
	}
	report := outcome{findings: findings, stages: lineStages(line)}
	if len(others) > 0 {
		joined, err := a.checkJoined(line, findings.HasErrors(), others)
		if err != nil {
			return err
		}
		report.findings, report.stages = append(report.findings, joined...), append(report.stages, rule.Network)
	}
	if !report.findings.HasErrors() {
		report.summary = append(report.summary, text.Format("%s has no errors: %d sections, %d routes, %d balises.", "%s 没有错误：%d 个轨道区段，%d 条进路，%d 个应答器。",
			path, len(line.Sections), len(line.Routes), len(line.Balises)))
	}
	if annotated != "" {
		if err := a.annotate(path, annotated, report.findings, others); err != nil {
			return err
		}
		report.summary = append(report.summary, text.Format("Wrote %s.", "已写入 %s。", annotated))
	}
	return a.conclude(report)
}

// checkJoined returns the other lines' errors, or if there are none on any line, the findings on their boundaries.
func (a *app) checkJoined(line *schema.Line, lineHasErrors bool, paths []string) (finding.List, error) {
	var findings finding.List
	var others []*schema.Line
	for _, path := range paths {
		other, theirs, err := a.checkLine(path)
		if err != nil {
			return nil, err
		}
		others, findings = append(others, other), append(findings, errorsOnly(theirs)...)
	}
	if lineHasErrors || findings.HasErrors() {
		for _, r := range rule.All() {
			if r.Stage == rule.Network {
				findings.Skip(r, line.At(""), finding.Object{})
			}
		}
		return findings, nil
	}
	findings = compile.CheckJoined(line, others)
	// A neighbour may accept the warnings in its own file, but not those in the line being checked.
	for i, f := range findings {
		if owner := slices.Index(paths, f.Where.File); owner >= 0 {
			build.Waive(others[owner], findings[i:i+1])
		}
	}
	build.Waive(line, findings)
	return findings, nil
}

func errorsOnly(findings finding.List) finding.List {
	var errors finding.List
	for _, f := range findings {
		if f.Counts(rule.Error) {
			errors = append(errors, f)
		}
	}
	return errors
}

func (a *app) annotate(path, annotated string, findings finding.List, others []string) error {
	data, err := a.readUpTo(path, maxLineBytes)
	if err != nil {
		return err
	}
	if !schema.IsWorkbook(path, data) {
		return text.Errorf("--annotate marks the cells of a workbook, and %s is JSON. Use convert first.", "--annotate 用于标注工作簿，而 %s 是 JSON 文件。请先用 convert 转换。", path)
	}
	var own finding.List
	for _, f := range findings {
		if f.Where.File == path {
			own = append(own, f)
		}
	}
	marked, err := schema.Annotate(data, own, a.Lang)
	if err != nil {
		return err
	}
	return output.WriteFile(annotated, marked, append(others, path)...)
}
