package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/importer"
	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func (a *app) importCommand() *cobra.Command {
	var out, mapping string
	var draft bool
	cmd := &cobra.Command{
		Use:   "import SOURCE... -o LINE",
		Short: a.tr("Make a line from the tables that you already have", "从已有的表格导入线路数据"),
		Long: a.tr("Reads workbooks, CSV files and folders of them, and writes LINE, an .xlsx or .json file.\n"+
			"A segment workbook needs no mapping. What the sources do not say is proposed, and warns until you confirm it.\n"+
			"Importing into the same LINE again keeps what you have typed in it, and shows what has changed.",
			"读取工作簿、CSV 文件或存放它们的目录，写出线路文件 LINE（.xlsx 或 .json）。\n"+
				"Seg 线路数据工作簿不需要映射文件。源文件未写明的内容由导入暂定，确认之前会一直给出警告。\n"+
				"再次导入到同一个 LINE 时，会保留其中人工填写的内容，并列出源文件的变化。"),
		Example: "  cbtcdata import 线路数据.xls -o line.xlsx\n" +
			"  cbtcdata import tables --draft-mapping -o mapping.toml\n" +
			"  cbtcdata import tables --mapping mapping.toml -o line.xlsx",
		Args: arguments(1, -1),
	}
	cmd.Flags().StringVarP(&out, "output", "o", "", a.tr("the line's file; with --draft-mapping, the mapping's", "线路文件；与 --draft-mapping 同用时为映射文件"))
	cmd.Flags().StringVar(&mapping, "mapping", "", a.tr("a TOML file that says which sheet and column feeds which key", "映射文件（TOML），说明各工作表和列对应线路数据的哪一项"))
	cmd.Flags().BoolVar(&draft, "draft-mapping", false, a.tr("write a first mapping from the sources' headings, and no line", "根据源文件的表头生成映射初稿，不写出线路文件"))
	a.headingsFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if draft {
			return a.draftMapping(cmd, args, cmp.Or(mapping, out))
		}
		if out == "" {
			return wrongCall(cmd, text.New("Give the line's file with -o.", "请用 -o 指定线路文件。"))
		}
		spelling, err := a.spellingOf(cmd, out)
		if err != nil {
			return err
		}
		return a.importLine(args, mapping, out, spelling)
	}
	return cmd
}

func isMapping(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// draftMapping writes to standard output, unless a mapping's file is named.
func (a *app) draftMapping(cmd *cobra.Command, args []string, out string) error {
	if i := slices.IndexFunc(args, isMapping); i >= 0 && out == "" && len(args) > 1 {
		out, args = args[i], slices.Delete(slices.Clone(args), i, i+1)
	}
	if out != "" && !isMapping(out) {
		return wrongCall(cmd, text.Format("--draft-mapping writes a mapping and no line, so %s must end in .toml.", "--draft-mapping 只写出映射文件，%s 的扩展名应为 .toml。", out))
	}
	if _, err := os.Lstat(out); err == nil {
		return text.Errorf("%s exists, and a draft never replaces a mapping. Give another name.", "%s 已存在，初稿不会覆盖已有的映射文件，请改用其他文件名。", out)
	}
	drafted, err := importer.Draft(a.sources(args), a.Lang)
	if err != nil {
		return err
	}
	o := outcome{json: func(e printer.Envelope) printer.Object {
		return struct {
			printer.Envelope
			Mapping string `json:"mapping"`
		}{e, string(drafted)}
	}}
	if out == "" {
		o.body, o.isData = string(drafted), true
	} else if err := o.write(out, drafted, nil); err != nil {
		return err
	}
	return a.conclude(o)
}

func (a *app) importLine(paths []string, mapping, out string, spelling schema.Spelling) error {
	a.step("Importing", "正在导入")
	result, err := importer.Import(a.sources(paths), a.source(mapping), out, spelling)
	if err != nil {
		return err
	}
	o := outcome{findings: result.Findings, stages: []rule.Stage{rule.Importing}, json: func(e printer.Envelope) printer.Object {
		return struct {
			printer.Envelope
			Written bool                  `json:"written"`
			Sheets  []schema.SheetAccount `json:"sheets"`
		}{e, result.Data != nil, result.Sheets}
	}}
	if result.Data == nil {
		o.summary = []text.Text{text.Format("%s was not written.", "未写出 %s。", out)}
		return a.conclude(o)
	}
	o.stages = append(o.stages, rule.Spelling, rule.Reading, rule.Layout, rule.Interlocking, rule.Balises)
	o.summary = describeSheets(result.Sheets)
	if result.Copy.Data != nil {
		if err := output.WriteFile(result.Copy.Name, result.Copy.Data); err != nil {
			return err
		}
		o.summary = append(o.summary, text.Format("The old workbook, with its formats, formulas and comments, is now %s.",
			"旧工作簿（含格式、公式和批注）已另存为 %s。", result.Copy.Name))
	}
	if err := output.WriteFile(out, result.Data, input.Paths(a.source(mapping))...); err != nil {
		if result.Copy.Data != nil {
			_ = os.Remove(result.Copy.Name) // the old workbook is still in its place
		}
		return err
	}
	o.summary = append(o.summary, describeImport(result, out)...)
	return a.conclude(o)
}

// describeSheets gives a line for each file, with the rows read from each of its sheets.
func describeSheets(sheets []schema.SheetAccount) (lines []text.Text) {
	var counts []text.Text
	for i, sheet := range sheets {
		if sheet.Read {
			counts = append(counts, text.Format("%s %d", "%s %d 行", sheet.Sheet, sheet.Rows))
		}
		if last := i+1 == len(sheets) || sheets[i+1].File != sheet.File; last && counts != nil {
			lines, counts = append(lines, text.Format("Rows read from %s: %s.", "已读取 %s：%s。", sheet.File, text.Join(counts))), nil
		}
	}
	return lines
}

func describeImport(result *importer.Result, out string) (lines []text.Text) {
	line := result.Line
	if result.Again && !slices.ContainsFunc(result.Findings, func(f finding.Finding) bool { return f.Rule == rule.ImportChanged }) {
		lines = append(lines, text.New("The sources give the same line as at the last import.", "源文件的内容与上次导入时相同。"))
	}
	lines = append(lines, text.Format("Wrote %s: %d sections, %d switches, %d signals, %d balises, %d routes.",
		"已写出 %s：%d 个轨道区段，%d 组道岔，%d 架信号机，%d 个应答器，%d 条进路。",
		out, len(line.Sections), len(line.Switches), len(line.Signals), len(line.Balises), len(line.Routes)))
	if result.Findings.HasErrors() {
		return append(lines, text.New("It will not build until the errors are mended. Mend the source and import again, or add what it lacks to the line.",
			"改正上述错误后才能编译。请修改源文件后再次导入，或在线路文件中补填源文件缺少的内容。"))
	}
	if open := len(line.OpenAssumptions()); open > 0 {
		lines = append(lines, text.Format("Assumptions to confirm in its table assumptions: %d.", "其“导入假定”表中有 %d 项待确认。", open))
	}
	return lines
}
