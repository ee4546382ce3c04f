package importing

import (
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
	// The sheets of a file that are alike, as those for each track are, share one [[sheet]].
	var alike [][]sketch
	for _, sheet := range sheets {
		if len(sheet.Rows) == 0 {
			continue
		}
		s := sketchOf(sheet)
		if i := slices.IndexFunc(alike, func(others []sketch) bool { return others[0].isLike(s) }); i >= 0 {
			alike[i] = append(alike[i], s)
		} else {
			alike = append(alike, []sketch{s})
		}
	}
	for _, sketches := range alike {
		d.sheets(sketches)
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

// sketch is a sheet's headings, and what they seem to be.
type sketch struct {
	*source.Sheet
	mapping.Layout
	table   *form.Table // nil if none fits
	letters []string
	labels  []string
	keys    []*form.Column // nil where a heading names none
}

func sketchOf(sheet *source.Sheet) sketch {
	guess := workbook.GuessTable(sheet.Sheet, sheet.Name, sheet.Stem())
	s := sketch{Sheet: sheet, table: guess.Table, Layout: mapping.Layout{FirstHeadingRow: guess.FirstHeadingRow, LastHeadingRow: guess.LastHeadingRow}}
	if guess.Table == nil {
		widest := slices.MaxFunc(sheet.Rows[:min(len(sheet.Rows), 10)], func(a, b xlsx.Row) int { return len(a.Cells) - len(b.Cells) })
		s.FirstHeadingRow, s.LastHeadingRow = widest.Number, widest.Number
	}
	for _, number := range extract.Headed(sheet, s.Layout) {
		s.letters, s.keys = append(s.letters, xlsx.Letters(number)), append(s.keys, guess.Columns[number])
		s.labels = append(s.labels, extract.Label(extract.Heading(sheet, s.Layout, number)))
	}
	return s
}

func (s sketch) isLike(other sketch) bool {
	return s.File == other.File && s.table == other.table && s.Layout == other.Layout && slices.Equal(s.labels, other.labels)
}

func (d *drafter) sheets(alike []sketch) {
	s, table := alike[0], ""
	d.out.WriteString("\n")
	if d.off = ""; s.table != nil {
		table = s.table.Key
	} else {
		d.comment(text.New("No table fits this sheet. To read it, give its table and keys, and take the # off these lines.",
			"未能判断该工作表对应哪张表。如需读取，请填写 table 和各列，并删去各行开头的 #。"))
		d.off = "# "
	}
	var names []string
	for _, one := range alike {
		names = append(names, quote(one.Name))
	}
	d.line("[[sheet]]")
	if d.line("file = " + quote(s.Stem())); !s.CSV {
		d.line("name = " + oneOrList(names...))
	}
	d.line("heading_rows = " + oneOrList(slices.Compact([]string{strconv.Itoa(s.FirstHeadingRow), strconv.Itoa(s.LastHeadingRow)})...))
	d.line("table = " + quote(table))
	d.line("[sheet.keys]")
	fed := map[*form.Column]bool{}
	for i, c := range s.keys {
		switch label := quote(s.labels[i]); {
		case c == nil || mapping.IsSlots(s.labels[i:i+1]):
			d.comment(text.Format("? = %s  # column %s is not read", "? = %s  # %s 列未读取", label, s.letters[i]))
		case slices.Contains(s.keys[:i], c) || slices.Contains(s.keys[i+1:], c):
			d.comment(text.Format("%s = %s  # column %s is one of several that fit", "%s = %s  # 有多列可能对应此项，%s 列是其中之一", c.Key, label, s.letters[i]))
		default:
			fed[c] = true
			d.line(c.Key + " = " + label)
		}
	}
	if s.table != nil {
		d.lacking(s, fed, len(alike) > 1)
	}
}

func oneOrList(values ...string) string {
	if len(values) == 1 {
		return values[0]
	}
	return "[" + strings.Join(values, ", ") + "]"
}

// lacking offers the keys that a table needs and no heading gave.
func (d *drafter) lacking(s sketch, fed map[*form.Column]bool, sheetForEachTrack bool) {
	const trackFromSheet = `track = { from = "sheet" }`
	byChainage := slices.ContainsFunc(s.table.Columns, func(c *form.Column) bool { return fed[c] && c.Kind == form.Chainage })
	for _, c := range s.table.Columns {
		otherLayout := c.Layout == form.SectionLayout && byChainage || c.Layout == form.PlanLayout && !byChainage
		switch {
		case slices.Contains(s.keys, c) || otherLayout:
		case c.Key == "track" && byChainage && sheetForEachTrack:
			d.line(trackFromSheet)
		case c.Key == "track" && byChainage:
			d.offer(trackFromSheet, c)
		case c.Need == form.Required || s.table.ForMap && c.Need == form.RequiredForMap:
			d.offer(c.Key+` = ""`, c)
		}
	}
}
