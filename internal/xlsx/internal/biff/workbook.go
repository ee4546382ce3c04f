package biff

import (
	"errors"
	"fmt"
	"slices"
	"unicode"
)

// Workbook is all of a workbook but its cells.
type Workbook struct {
	Sheets   []Sheet        // the worksheets, without charts and macros
	Styles   []Style        // by Cell.Style
	Formats  map[int]string // the codes of the number formats that are not built in
	Date1904 bool

	struckFonts []bool
	strings     []richText
}

// Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool

	records []byte
}

// Style is what matters here of a cell's format.
type Style struct {
	Format int
	Struck bool
}

type richText struct {
	text   string
	struck bool // in some part that is not white space
}

// The most that Excel writes is 65,490 styles, and a string for each cell.
const (
	maxStyles  = 100_000
	maxSheets  = 10_000
	maxStrings = 6_000_000
)

// Open reads a workbook up to its sheets.
func Open(data []byte) (*Workbook, error) {
	stream, err := workbookStream(data)
	if err != nil {
		return nil, err
	}
	const biff8, globals = 0x0600, 0x0005
	r := &records{rest: stream}
	switch {
	case !r.next():
		return nil, r.err
	case r.kind&0xFF != recordBOF&0xFF:
		return nil, errors.New("no start of a workbook")
	case r.kind != recordBOF || r.uint16() != biff8:
		return nil, ErrOlder
	case r.uint16() != globals:
		return nil, ErrNotWorkbook
	}
	w := &Workbook{Formats: map[int]string{}}
	var starts []uint32
	for r.next() && r.kind != recordEOF {
		if r.kind == recordBoundSheet {
			starts = w.listSheet(r, starts)
		} else {
			w.readGlobal(r)
		}
		if len(w.Styles) > maxStyles || len(w.Sheets) > maxSheets {
			r.fail(errors.New("too many styles or sheets"))
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return w, w.locateSheets(stream, starts)
}

func (w *Workbook) readGlobal(r *records) {
	switch r.kind {
	case recordFilePass:
		r.fail(ErrEncrypted)
	case recordDate1904:
		w.Date1904 = r.uint16() != 0
	case recordFont:
		const strikeOut, unusedIndex = 0x0008, 4 // 2.4.122, 2.5.129
		if len(w.struckFonts) == unusedIndex {
			w.struckFonts = append(w.struckFonts, false)
		}
		r.skip(2)
		w.struckFonts = append(w.struckFonts, r.uint16()&strikeOut != 0)
	case recordFormat:
		id := r.index()
		w.Formats[id] = r.text()
	case recordXF:
		font := r.index()
		w.Styles = append(w.Styles, Style{Format: r.index(), Struck: w.strikes(font)})
	case recordSST:
		w.readStrings(r)
	}
}

func (w *Workbook) strikes(font int) bool { return font < len(w.struckFonts) && w.struckFonts[font] }

// listSheet reads 2.4.28, and adds to starts where a worksheet's records are.
func (w *Workbook) listSheet(r *records, starts []uint32) []uint32 {
	const worksheet, visibility = 0, 0x03
	start, state, kind, length := r.uint32(), r.uint8(), r.uint8(), r.uint8()
	name := r.characters(int(length), r.uint8())
	if kind != worksheet {
		return starts
	}
	w.Sheets = append(w.Sheets, Sheet{Name: name, Hidden: state&visibility != 0})
	return append(starts, start)
}

// locateSheets gives each sheet the records up to the next, so that none is read twice.
func (w *Workbook) locateSheets(stream []byte, starts []uint32) error {
	bounds := append(slices.Sorted(slices.Values(starts)), uint32(len(stream)))
	for i, start := range starts {
		at, _ := slices.BinarySearch(bounds[:len(starts)], start)
		if end := bounds[at+1]; start < end && int64(end) <= int64(len(stream)) {
			w.Sheets[i].records = stream[start:end]
		} else {
			return fmt.Errorf("%s: %w", w.Sheets[i].Name, errCutShort)
		}
	}
	return nil
}

// readStrings reads the shared strings (2.4.265). Libraries miscount them, so the records may end first.
func (w *Workbook) readStrings(r *records) {
	r.skip(4)
	count := int(min(r.uint32(), maxStrings))
	for w.strings = nil; len(w.strings) < count && r.more(); {
		length, flags := r.index(), r.uint8()
		runs, phonetics := 0, uint32(0)
		if flags&hasRuns != 0 {
			runs = r.index()
		}
		if flags&hasPhonetics != 0 {
			phonetics = r.uint32()
		}
		text := r.characters(length, flags)
		w.strings = append(w.strings, richText{text, w.readRuns(r, runs)})
		r.skip(phonetics)
	}
}

// readRuns reads where the last string changes its font (2.5.132), and reports whether any of it is struck out.
func (w *Workbook) readRuns(r *records, runs int) (struck bool) {
	from, striking := 0, false
	endRun := func(to int) {
		to = max(from, min(to, len(r.units)))
		struck = struck || striking && slices.ContainsFunc(r.units[from:to], func(unit uint16) bool { return !unicode.IsSpace(rune(unit)) })
		from = to
	}
	for ; runs > 0 && r.err == nil; runs-- {
		endRun(r.index())
		striking = w.strikes(r.index())
	}
	endRun(len(r.units))
	return struck
}
