package workbook_test

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema"
)

// cleanJSON and cleanSheets are one small line, typed twice.
const cleanJSON = `{"format": 1,
"line": {"id": 7, "name": "一号线", "edition": 258, "connected_lines": [8, 9]},
"profile": {"m_mcount": 255, "max_stop_window_m": 0.4},
"sections": [
 {"name": "A", "id": 3000000001, "length_m": 1234.5, "up": "B", "detection": "1G", "track": "右线", "start": "K12+000", "end": "K13+234.5",
	"destination": "007"},
 {"name": "B", "id": 2, "length_m": 48, "down": "A", "detection": "1DG"},
 {"name": "C", "id": 3, "length_m": 30, "down": "A", "detection": "1DG"}],
"switches": [{"name": "1", "id": 2049, "toe": "A", "normal": "B", "reverse": "C"}],
"signals": [
 {"name": "X1", "id": 1, "track": "右线", "chainage": "K12+345.6", "direction": "up"},
 {"name": "X2", "id": 2, "section": "B", "offset_m": 1.1, "direction": "up"},
 {"name": "S3", "id": 3, "section": "C", "offset_m": 12.5, "direction": "down"}],
"balises": [{"name": "V1", "id": 1, "section": "A", "offset_m": 300, "kind": "primary", "signal": "X1", "announces": true}],
"routes": [
 {"name": "R1", "from": "X1", "to": "X2", "switches": ["1"], "sections": ["1G", "<1>1DG"], "overlaps": ["O1", "none"]},
 {"name": "R2", "from": "X1", "to": "S3", "switches": ["(1)"], "sections": ["1DG"], "itc": false}],
"overlaps": [{"name": "O1", "signal": "X2", "sections": ["1DG"]}],
"custom_packets": [{"kind": "vendor", "id": 5, "data": "01E5"}],
"gradients": [{"section": "A", "permille": -3.5}],
"tunnels": [{"section": "A", "from_m": 200}, {"section": "B"}]}`

var cleanSheets = [][]string{
	{"line", "id|7", "name|一号线", "edition|258", "connected_lines|8, 9"},
	{"profile", "m_mcount|255", "max_stop_window_m|0.4"},
	{"sections", "name|id|length_m|up|down|detection|track|start|end|destination",
		"A|3000000001|1234.5|B||1G|右线|K12+000|K13+234.5|'007", "B|2|48||A|1DG", "C|3|30||A|1DG"},
	{"switches", "name|id|toe|normal|reverse", "'1|2049|A|B|C"},
	{"signals", "name|id|section|offset_m|track|chainage|direction", "X1|1|||右线|K12+345.6|up", "X2|2|B|1.1|||up", "S3|3|C|12.5|||down"},
	{"balises", "name|id|section|offset_m|kind|signal|announces", "V1|1|A|300|primary|X1|true"},
	{"routes", "name|from|to|switches|sections|overlaps|itc", "R1|X1|X2|'1|1G,<1>1DG|O1,none", "R2|X1|S3|(1)|1DG||false"},
	{"overlaps", "name|signal|sections", "O1|X2|1DG"},
	{"custom_packets", "kind|id|data", "vendor|5|'01E5"},
	{"gradients", "section|permille", "A|-3.5"},
	{"tunnels", "section|from_m", "A|200", "B"},
}

var cleanLine = sync.OnceValue(func() []byte {
	line, findings, err := schema.Read("line.json", []byte(cleanJSON))
	if err != nil || len(findings) > 0 {
		panic(show(findings))
	}
	return line.CanonicalJSON()
})

// book is the clean workbook, for a test to untidy. Cells are named "sheet!A1".
type book struct {
	t testing.TB
	*excelize.File
}

func newBook(t testing.TB) *book {
	b := &book{t: t, File: excelize.NewFile()}
	b.must(b.SetSheetName("Sheet1", "line"))
	for _, sheet := range cleanSheets {
		b.rows(sheet[0]+"!A1", sheet[1:]...)
	}
	return b
}

func (b *book) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func split(ref string) (sheet, cell string) {
	sheet, cell, _ = strings.Cut(ref, "!")
	return sheet, cell
}

// rows types rows from a cell on, with | between cells. As in Excel, digits make a number unless ' is in front.
func (b *book) rows(ref string, rows ...string) {
	sheet, cell := split(ref)
	_, err := b.NewSheet(sheet)
	b.must(err)
	left, top, err := excelize.CellNameToCoordinates(cell)
	b.must(err)
	for r, row := range rows {
		for c, typed := range strings.Split(row, "|") {
			at := xlsx.Ref(left+c, top+r)
			if number, err := strconv.ParseFloat(typed, 64); err == nil {
				b.must(b.SetCellFloat(sheet, at, number, -1, 64))
			} else {
				b.must(b.SetCellStr(sheet, at, strings.TrimPrefix(typed, "'")))
			}
		}
	}
}

func (b *book) insert(sheet string, before int, rows ...string) {
	b.must(b.InsertRows(sheet, before, len(rows)))
	b.rows(sheet+"!"+xlsx.Ref(1, before), rows...)
}

func (b *book) replace(sheet string, rows ...string) {
	b.must(b.DeleteSheet(sheet))
	b.rows(sheet+"!A1", rows...)
}

func (b *book) merge(sheet string, ranges ...string) {
	for _, ref := range ranges {
		from, to, _ := strings.Cut(ref, ":")
		b.must(b.MergeCell(sheet, from, to))
	}
}

func (b *book) style(ref string, style excelize.Style) {
	sheet, cells := split(ref)
	from, to, isRange := strings.Cut(cells, ":")
	if !isRange {
		to = from
	}
	id, err := b.NewStyle(&style)
	b.must(err)
	b.must(b.SetCellStyle(sheet, from, to, id))
}

func (b *book) formatted(ref, number, code string) {
	b.rows(ref, number)
	b.style(ref, excelize.Style{CustomNumFmt: &code})
}

func (b *book) strike(ref string) { b.style(ref, excelize.Style{Font: &excelize.Font{Strike: true}}) }

// raw replaces a cell with XML that excelize cannot be made to write; the cell's name is put in for %s.
func (b *book) raw(ref, element string) {
	sheet, cell := split(ref)
	b.rows(ref, "987654321")
	b.patch(sheet, `<c r="`+cell+`"><v>987654321</v></c>`, strings.Replace(element, "%s", cell, 1))
}

func (b *book) patch(sheet, old, replacement string) {
	index, err := b.GetSheetIndex(sheet)
	b.must(err)
	b.File, err = excelize.OpenReader(bytes.NewReader(b.bytes()))
	b.must(err)
	part := "xl/worksheets/sheet" + strconv.Itoa(index+1) + ".xml"
	stored, _ := b.Pkg.Load(part)
	content, _ := stored.([]byte)
	if !bytes.Contains(content, []byte(old)) {
		b.t.Fatalf("no %s in %s", old, content)
	}
	b.Pkg.Store(part, bytes.Replace(content, []byte(old), []byte(replacement), 1))
}

func (b *book) bytes() []byte {
	data, err := xlsx.Save(b.File)
	b.must(err)
	return data
}

// brief gives each finding as "rule sheet!cell".
func brief(findings finding.List) []string {
	var lines []string
	for _, f := range findings {
		if !f.Skipped {
			lines = append(lines, f.Rule.ID+" "+f.Where.InFile())
		}
	}
	return lines
}

func show(findings finding.List) string {
	var out strings.Builder
	for _, f := range findings {
		out.WriteString("\n  " + f.Rule.ID + " " + f.Where.InFile() + ": " + f.Message.En)
	}
	return out.String()
}

// A variation changes the clean workbook, and gives exactly these findings. Unless one
// of them is an error, the line must be the clean one.
type variation struct {
	name   string
	change func(*book)
	want   []string
}

func vary(name string, change func(*book), want ...string) variation {
	return variation{name, change, want}
}

// typing is the variation that types one row of cells.
func typing(name, ref, row string, want ...string) variation {
	return vary(name, func(b *book) { b.rows(ref, row) }, want...)
}

func runVariations(t *testing.T, variations ...variation) {
	for _, v := range variations {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			b := newBook(t)
			v.change(b)
			line, findings, err := schema.Read("line.xlsx", b.bytes())
			b.must(err)
			if !slices.Equal(brief(findings), v.want) {
				t.Fatalf("want %q, got:%s", v.want, show(findings))
			}
			for _, f := range findings {
				if strings.Contains(f.Message.En+f.Message.Zh, "%!") || f.Message.En == f.Message.Zh {
					t.Errorf("ill-formed message %q", f.Message)
				}
			}
			if got := line.CanonicalJSON(); !findings.HasErrors() && !bytes.Equal(got, cleanLine()) {
				t.Errorf("misread as:\n%s", got)
			}
		})
	}
}
