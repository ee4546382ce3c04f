package record

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/xlsx"
)

// workbook writes sheets of text. It keeps the first errors, so that its callers read as a list of contents.
type workbook struct {
	file   *excelize.File
	styles cellStyles
	footer string
	names  map[string]bool // of the sheets so far, in lower case
	err    error
}

// Every style has the text format, so that Excel leaves =1+1, 1/3 and 1E5 alone.
type cellStyles struct {
	title, note, heading, plain, hex, input, hexInput, failed int
}

const (
	textFormat = 49 // "@"
	paperA3    = 8
	paperA4    = 9

	longestCell      = 32_000 // Excel holds 32,767 UTF-16 units
	longestSheetName = 31
)

func newWorkbook(footer string) *workbook {
	w := &workbook{file: excelize.NewFile(), footer: footer, names: map[string]bool{}}
	var border []excelize.Border
	for _, side := range []string{"left", "right", "top", "bottom"} {
		border = append(border, excelize.Border{Type: side, Color: "8C94A0", Style: 1})
	}
	style := func(font excelize.Font, fill string, boxed bool) int {
		s := excelize.Style{NumFmt: textFormat, Font: &font, Alignment: &excelize.Alignment{Vertical: "center", WrapText: boxed}}
		if fill != "" {
			s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}
		}
		if boxed {
			s.Border = border
		}
		id, err := w.file.NewStyle(&s)
		w.check(err)
		return id
	}
	const family, toFill = "Microsoft YaHei", "FFFBE6"
	body, mono := excelize.Font{Family: family, Size: 9}, excelize.Font{Family: "Consolas", Size: 9}
	w.styles = cellStyles{
		title:   style(excelize.Font{Family: family, Size: 14, Bold: true, Color: "17375E"}, "", false),
		note:    style(body, "", false),
		heading: style(excelize.Font{Family: family, Size: 9, Bold: true}, "DDE5F0", true),
		plain:   style(body, "", true), hex: style(mono, "", true),
		input: style(body, toFill, true), hexInput: style(mono, toFill, true),
	}
	failed, err := w.file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: "B00020", Bold: true}})
	w.styles.failed = failed
	w.check(err)
	return w
}

func (w *workbook) check(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *workbook) bytes() ([]byte, error) {
	if w.err != nil {
		return nil, errors.Join(w.err, w.file.Close())
	}
	saved, err := xlsx.Save(w.file)
	if err != nil {
		return nil, err
	}
	return stamp(saved)
}

// hideLastSheet sets the flag itself: SetSheetVisible would parse every sheet written so far.
func (w *workbook) hideLastSheet() {
	sheets := w.file.WorkBook.Sheets.Sheet
	sheets[len(sheets)-1].State = "hidden"
}

// addSheet adds a sheet under a name that Excel takes and no other sheet has, and returns that name.
func (w *workbook) addSheet(wanted string, reserved ...string) string {
	base := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`[]:*?/\'"<>&!,`, r) || !unicode.IsGraphic(r) || r == utf8.RuneError {
			return '_'
		}
		return r
	}, wanted)
	taken := func(name string) bool {
		for _, other := range append(reserved, "History") {
			if strings.EqualFold(name, other) {
				return true
			}
		}
		return w.names[foldCase(name)]
	}
	name := Clip(base, longestSheetName)
	for n := 2; taken(name); n++ {
		suffix := fmt.Sprintf(" (%d)", n)
		name = Clip(base, longestSheetName-len(suffix)) + suffix
	}
	if len(w.names) == 0 {
		w.check(w.file.SetSheetName(w.file.GetSheetName(0), name))
	} else {
		_, err := w.file.NewSheet(name)
		w.check(err)
	}
	w.names[foldCase(name)] = true
	return name
}

func foldCase(s string) string { return strings.ToLower(strings.ToUpper(s)) }

// Clip keeps as many characters as fit in so many UTF-16 units, which is how Excel counts.
func Clip(s string, units int) string {
	if len(s) <= units {
		return s
	}
	for i, r := range s {
		if units -= utf16.RuneLen(r); units < 0 {
			return s[:i]
		}
	}
	return s
}

// storable spells out what XML cannot hold, as the PDF does, and keeps within Excel's limit.
func storable(s string) string {
	for _, r := range s {
		if unfitForXML(r) {
			s = speltOut(s)
			break
		}
	}
	if clipped := Clip(s, longestCell); len(clipped) < len(s) {
		return clipped + "…"
	}
	return s
}

func unfitForXML(r rune) bool { return r < ' ' && r != '\n' || r >= 0xFFFD && r <= 0xFFFF }

func speltOut(s string) string {
	var out strings.Builder
	for i, r := range s {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)):
			fmt.Fprintf(&out, "[0x%02X]", s[i])
		case r == '\t' || r == '\r':
			out.WriteByte(' ')
		case unfitForXML(r):
			fmt.Fprintf(&out, "[U+%04X]", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// setUpPage makes a sheet print one page wide. It must come after the
// sheet's filter, which excelize lets undo it, and like every setting before its rows.
func (w *workbook) setUpPage(sheet string, paper int, orientation string) {
	const side, end, footer = 0.4, 0.6, 0.3 // inches
	w.check(w.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(w.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Size: &paper, Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
	w.check(w.file.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{
		Left: new(side), Right: new(side), Top: new(end), Bottom: new(end), Header: new(footer), Footer: new(footer),
	}))
	w.check(w.file.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddFooter: "&L" + w.footer + "&C&A&R&P / &N"}))
}

// sheetWriter adds the rows of one sheet, top to bottom.
type sheetWriter struct {
	book   *workbook
	stream *excelize.StreamWriter
	widths []float64
	lines  int // that the row being written needs
	rows   int
	row    []excelize.Cell // one for each column
	cells  []any           // those of row that have been put
}

// fill writes a sheet of at most so many rows. frozen may be nil.
func (w *workbook) fill(sheet string, widths []float64, rows int, frozen *excelize.Panes, write func(*sheetWriter)) {
	w.check(w.file.SetSheetDimension(sheet, "A1:"+xlsx.Ref(len(widths), rows)))
	stream, err := w.file.NewStreamWriter(sheet)
	if err != nil {
		w.check(err)
		return
	}
	for i, width := range slices.Backward(widths) { // each goes in front, and Excel wants them rising
		w.check(stream.SetColWidth(i+1, i+1, width))
	}
	if frozen != nil {
		w.check(stream.SetPanes(frozen))
	}
	write(&sheetWriter{book: w, stream: stream, widths: widths, row: make([]excelize.Cell, len(widths))})
	w.check(stream.Flush())
}

// put adds cells to the row being written.
func (s *sheetWriter) put(style int, values ...string) *sheetWriter {
	for _, value := range values {
		s.putStorable(style, storable(value))
	}
	return s
}

func (s *sheetWriter) putStorable(style int, value string) {
	column := len(s.cells)
	if s.row[column] = (excelize.Cell{StyleID: style}); value != "" {
		s.row[column].Value = value
	}
	if style != s.book.styles.title && style != s.book.styles.note { // those do not wrap
		s.lines = max(s.lines, linesOf(value, s.widths[column]))
	}
	s.cells = append(s.cells, &s.row[column])
}

// linesOf estimates how many lines text takes in a column, whose width counts
// digits. Not every spreadsheet program fits rows when it opens a file.
func linesOf(s string, width float64) int {
	lines := 0
	for line := range strings.SplitSeq(s, "\n") {
		// A Chinese character is three bytes long and two digits wide.
		digits := (len(line) + utf8.RuneCountInString(line)) / 2
		lines += 1 + int(float64(digits)/width)
	}
	return lines
}

// endRow takes the least height of the row, in points.
func (s *sheetWriter) endRow(least float64) {
	const lineHeight, padding, tallest = 13, 4, 409
	height := least
	if s.lines > 0 {
		height = min(max(least, float64(s.lines*lineHeight+padding)), tallest)
	}
	s.rows++
	s.book.check(s.stream.SetRow(xlsx.Ref(1, s.rows), s.cells, excelize.RowOpts{Height: height}))
	s.cells, s.lines = s.cells[:0], 0
}
