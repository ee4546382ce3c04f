package importing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/examples"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/extract"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/source"
	"cbtcdata/schema/internal/workbook"
)

// Draft writes a first mapping from the sources' names and headings. What it cannot place is in comments.
func Draft(files []output.File, lang text.Lang) ([]byte, error) {
	sheets, _, err := source.Open(files)
	if err != nil {
		return nil, err
	}
	if segmentMapping(sheets) != nil {
		return examples.SegmentMapping(), nil
	}
	d := &drafter{lang: lang}
	d.comment(text.New("A first mapping, guessed from names and headings. Check every line: docs/importing.md explains each setting.",
		"根据名称和表头生成的映射初稿，请逐行核对。各设置项的说明见 docs/importing.zh-CN.md。"))
	d.comment(text.New("A line that starts with # is not read. Under [sheet.keys], the line's key is on the left and the source's heading on the right.",
		"以 # 开头的行不会被读取。[sheet.keys] 之下，等号左边是线路数据的列，右边是源文件的表头。"))
	d.line("\n[line]")
	for _, key := range []string{"id", "name", "edition"} {
		d.offer(key+` = ""`, form.Line.Column(key))
	}
	for _, sheet := range sheets {
		if len(sheet.Rows) > 0 {
			d.sheet(sheet)
		}
	}
	return []byte(d.out.String()), nil
}

type drafter struct {
	out  strings.Builder
	lang text.Lang
	off  string // put before each line of a sheet that is not read
}

func (d *drafter) line(s string) { d.out.WriteString(d.off + s + "\n") }

func (d *drafter) comment(t text.Text) { d.out.WriteString("# " + text.Printable(t.In(d.lang)) + "\n") }

// offer shows a setting that is not in force.
func (d *drafter) offer(setting string, c *form.Column) {
	d.comment(text.Format("%s  # %s", "%s  # %s", setting, text.New(c.Help.En, c.Zh+"。"+c.Help.Zh)))
}

// quote writes a TOML string.
func quote(s string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text.Printable(s)) + `"`
}

func (d *drafter) sheet(sheet *source.Sheet) {
	guess := workbook.GuessTable(sheet.Sheet, sheet.Name, sheet.Stem())
	layout := mapping.Layout{FirstHeadingRow: guess.FirstHeadingRow, LastHeadingRow: guess.LastHeadingRow}
	d.out.WriteString("\n")
	table := ""
	if d.off = ""; guess.Table != nil {
		table = guess.Table.Key
	} else {
		d.comment(text.New("No table fits this sheet. To read it, give its table and keys, and take the # off these lines.",
			"未能判断该工作表对应哪张表。如需读取，请填写 table 和各列，并删去各行开头的 #。"))
		widest := slices.MaxFunc(sheet.Rows[:min(len(sheet.Rows), 10)], func(a, b xlsx.Row) int { return len(a.Cells) - len(b.Cells) })
		d.off, layout = "# ", mapping.Layout{FirstHeadingRow: widest.Number, LastHeadingRow: widest.Number}
	}
	d.line("[[sheet]]")
	if d.line("file = " + quote(sheet.Stem())); !sheet.CSV {
		d.line("name = " + quote(sheet.Name))
	}
	rows := strconv.Itoa(layout.FirstHeadingRow)
	if layout.LastHeadingRow > layout.FirstHeadingRow {
		rows = fmt.Sprintf("[%d, %d]", layout.FirstHeadingRow, layout.LastHeadingRow)
	}
	d.line("heading_rows = " + rows)
	d.line("table = " + quote(table))
	d.line("[sheet.keys]")
	fed := map[*form.Column]bool{}
	for _, number := range extract.Headed(sheet, layout) {
		label := quote(extract.Label(extract.Heading(sheet, layout, number)))
		if c := guess.Columns[number]; c != nil && !fed[c] && !strings.Contains(label, "#") {
			fed[c] = true
			d.line(c.Key + " = " + label)
		} else {
			d.comment(text.Format("? = %s  # column %s is not read", "? = %s  # %s 列未读取", label, xlsx.Letters(number)))
		}
	}
	if guess.Table != nil {
		d.lacking(guess.Table, fed)
	}
}

// lacking offers the keys that a table needs and no heading gave.
func (d *drafter) lacking(table *form.Table, fed map[*form.Column]bool) {
	byChainage := slices.ContainsFunc(table.Columns, func(c *form.Column) bool { return fed[c] && c.Kind == form.Chainage })
	for _, c := range table.Columns {
		otherLayout := c.Layout == form.SectionLayout && byChainage || c.Layout == form.PlanLayout && !byChainage
		switch {
		case fed[c] || otherLayout:
		case c.Key == "track" && byChainage:
			d.offer(`track = { from = "sheet" }`, c)
		case c.Need == form.Required || table.ForMap && c.Need == form.RequiredForMap:
			d.offer(c.Key+` = ""`, c)
		}
	}
}
