package delivery

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/verify"
)

// cell is one cell of a CSV file or a sheet.
type cell struct {
	column int // from 1
	text   string
	huge   bool      // a number that can only have been a run of digits
	fault  text.Text // why its text cannot be trusted to be what was meant
}

// cellAt returns a blank cell where the row has none.
func cellAt(row []cell, column int) cell {
	if i := slices.IndexFunc(row, func(c cell) bool { return c.column == column }); i >= 0 {
		return row[i]
	}
	return cell{column: column}
}

// heading says where a table that we know keeps its columns. Absent ones are 0.
type heading struct {
	label        [5]int // balise, kind, route, next_route, overlap
	user, shaped int
	inputs, mask int // of leu.csv
	read         int // the "telegram read" column of a record sheet, which is then the only one that counts
}

var labelHeadings = [5]string{"balise", "kind", "route", "next_route", "overlap"}

// parseHeading knows the headings of telegrams.csv and leu.csv, and that of a record sheet.
func parseHeading(row []cell) (heading, bool) {
	const longestHeading = 60
	find := func(matches func(name string) bool) int {
		for _, c := range row {
			if len(c.text) <= longestHeading && matches(strings.ToLower(strings.Join(strings.Fields(c.text), " "))) {
				return c.column
			}
		}
		return 0
	}
	named := func(name string) int { return find(func(s string) bool { return s == name }) }
	mentioning := func(phrases ...string) int { return find(func(s string) bool { return mentions(s, phrases...) }) }
	h := heading{read: mentioning("telegram read", "读取报文")}
	if h.read > 0 {
		other := mentioning("expected", "预期")
		return h, other > 0 && other != h.read
	}
	for i, name := range labelHeadings {
		if h.label[i] = named(name); h.label[i] == 0 {
			return h, false
		}
	}
	h.user, h.shaped, h.inputs, h.mask = named("user"), named("shaped"), named("inputs"), named("mask")
	return h, h.user > 0 || h.shaped > 0
}

// headingWithin is how many rows a title and a cover note may take.
const headingWithin = 50

// headingIn reports whether a heading that we know starts on this line, and its separator.
func headingIn(content string, line textLine) (comma rune, ok bool) {
	const headingBytes = 4096
	if line.number > headingWithin || line.text == "" || isCommentRow(line.text) {
		return 0, false
	}
	start := strings.ReplaceAll(content[line.offset:min(len(content), line.offset+headingBytes)], "\r", "\n")
	for _, comma := range ",;\t" {
		if fields, err := newCSV(start, comma).Read(); err == nil {
			if _, ok := parseHeading(appendCells(nil, fields)); ok {
				return comma, true
			}
		}
	}
	return 0, false
}

func appendCells(cells []cell, fields []string) []cell {
	for i, field := range fields {
		cells = append(cells, cell{column: i + 1, text: field})
	}
	return cells
}

// readCSV reads from a known heading, on line first, to the end of the file.
func readCSV(s *scanner, content string, comma rune, first int) {
	if !strings.Contains(content, "\n") {
		content = strings.ReplaceAll(content, "\r", "\n")
	}
	t := newTable(s)
	s.telegrams = slices.Grow(s.telegrams, len(content)/shapedDigits)
	var row []cell
	for line, fields := range csvRows(content, comma) {
		if line += first - 1; s.gaveUp() {
			break
		}
		if isCommentRow(fields[0]) {
			if hexRun(strings.Join(fields, ",")) >= shortestTelegram {
				s.commented.add(s.place(spot{line: line}))
			}
			continue
		}
		row = appendCells(row[:0], fields)
		t.read(row, line)
	}
	s.flush()
}

// isCommentRow wants a space after #, since a name may start with one.
func isCommentRow(first string) bool {
	return strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "//")
}

// table reads the rows of a CSV file or a sheet.
type table struct {
	*scanner
	heading    heading
	hasHeading bool

	firstTelegram int          // of the file's, the first that is in this table
	keyColumns    map[int]bool // those whose heading calls them keys or the like
}

func newTable(s *scanner) *table {
	return &table{scanner: s, firstTelegram: len(s.telegrams), keyColumns: map[int]bool{}}
}

func (t *table) read(row []cell, line int) {
	if !slices.ContainsFunc(row, func(c cell) bool { return len(c.text) >= userDigits }) {
		if h, ok := parseHeading(row); ok {
			t.flush()
			t.heading, t.hasHeading = h, true
			t.recordSheet = t.recordSheet || h.read > 0
			return
		}
	}
	switch h := &t.heading; {
	case t.hasHeading && h.read > 0:
		t.readAlone(cellAt(row, h.read), line)
	case t.recordSheet:
	case t.hasHeading && cmp.Or(name(row, h.label[1]), name(row, h.user), name(row, h.shaped)) != "":
		t.readOurs(row, line)
	default:
		for _, c := range row {
			if len(t.telegrams)+len(t.pending) == t.firstTelegram && saysKey(c.text) {
				t.keyColumns[c.column] = true
			}
			t.underKey = t.keyColumns[c.column]
			t.readCell(c, line)
		}
		t.underKey = false
		t.newline()
	}
}

func (t *table) readCell(c cell, line int) {
	at := spot{line, c.column}
	switch {
	case c.fault.IsZero():
		t.scanCell(c.text, at)
	case hexRun(c.text) >= shortestData || c.huge:
		t.fail(rule.HexCell, t.place(at), c.fault)
	}
}

// readAlone reads one cell by itself, and reports whether it held a telegram, sound or not.
func (t *table) readAlone(c cell, line int) bool {
	before := t.results()
	if n := len(c.text); (n == userDigits || n == shapedDigits) && c.fault.IsZero() && isAllHex(c.text) {
		t.add([]byte(c.text), t.place(spot{line, c.column}), line, line) // as nearly all are
		return true
	}
	t.readCell(c, line)
	t.flush()
	return t.results() > before
}

// readOurs reads a row of telegrams.csv, in which the hex columns can hold nothing but telegrams.
func (t *table) readOurs(row []cell, line int) {
	t.flush()
	h, first, before := &t.heading, len(t.telegrams), t.results()
	for _, c := range row {
		isHexColumn := c.column == h.user || c.column == h.shaped
		if !isHexColumn && (len(c.text) < shortestTelegram || c.column == h.inputs || c.column == h.mask) || t.readAlone(c, line) || !isHexColumn {
			continue
		}
		if !c.fault.IsZero() {
			t.fail(rule.HexCell, t.place(spot{line, c.column}), c.fault)
		} else if written := strings.TrimSpace(c.text); written != "" {
			t.fail(rule.HexCell, t.place(spot{line, c.column}), text.Format("A telegram belongs here, but the cell has %.40q.", "此处应为报文，实际内容为 %.40q。", written))
		}
	}
	if t.results() == before {
		t.fail(rule.HexCell, t.place(spot{line, max(h.user, h.shaped)}), text.New("This row has no telegram.", "该行没有报文。"))
	}
	if forms := t.telegrams[first:]; len(forms) == 2 && isOne(forms) {
		t.telegrams = append(t.telegrams[:first], merge(forms[0], forms[1]))
	}
	label := &verify.Label{
		Balise: name(row, h.label[0]), Kind: name(row, h.label[1]),
		Route: name(row, h.label[2]), NextRoute: name(row, h.label[3]), Overlap: name(row, h.label[4]),
	}
	var r *record
	if h.mask > 0 {
		r = &record{fields: []field{{name: "mask", text: name(row, h.mask)}}, inputs: name(row, h.inputs)}
	}
	for i := first; i < len(t.telegrams); i++ {
		if t.telegrams[i].record = r; label.Balise != "" {
			t.telegrams[i].Label = label
		}
	}
}

func name(row []cell, column int) string { return Name(cellAt(row, column).text) }

// Name reads a cell of telegrams.csv, without the apostrophe that keeps a spreadsheet from running it as a formula.
func Name(written string) string {
	written = strings.TrimSpace(written)
	if bare := strings.TrimLeft(written, "'"); bare != written && bare != "" && strings.ContainsRune("=+-@\t\r", rune(bare[0])) {
		return written[1:]
	}
	return written
}
