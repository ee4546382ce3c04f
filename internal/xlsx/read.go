package xlsx

import (
	"cmp"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx/internal/biff"
)

// Read returns every worksheet, in the workbook's order. The error is for a
// file that is damaged, encrypted, of another kind or past a limit; it says what
// to do, and leaves the file's name to the caller.
func Read(data []byte) ([]*Sheet, error) {
	b, err := readBook(data)
	if err != nil {
		return nil, err
	}
	return b.sheets, nil
}

// book is a workbook being read.
type book struct {
	sheets   []*Sheet
	styles   []style
	size     size
	date1904 bool

	// Of an .xlsx only.
	*parts
	workbookPart, stylesPart, stringsPart string
	strings                               []richText
}

func readBook(data []byte) (*book, error) {
	if len(data) > MaxFileSize {
		return nil, errLimit(MaxFileSize>>20, text.New("MB in file size", "MB（文件大小）"))
	}
	read := readXLSX
	if biff.Resembles(data) {
		read = readXLS
	}
	b, err := read(data)
	if err != nil {
		return nil, err
	}
	for _, sheet := range b.sheets {
		sheet.judgeResults()
		if err := sheet.applyMerges(&b.size); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// readXLSX takes each cell from a scan of the XML, because excelize stops at damage without a word,
// and loads a whole sheet to tell the type or style of a cell. excelize then reads every value again, as a check.
func readXLSX(data []byte) (*book, error) {
	all, err := openParts(data)
	if err != nil {
		return nil, err
	}
	b := &book{parts: all, size: size{mostValues: maxValues}}
	if err := b.readWorkbook(); err != nil {
		return nil, err
	}
	for _, sheet := range b.sheets {
		if err := b.scan(sheet.part, sheet.Name, func(s *scanner) { b.readSheet(s, sheet) }); err != nil {
			return nil, err
		}
	}
	return b, b.readRawValues()
}

// readWorkbook reads all but the cells.
func (b *book) readWorkbook() error {
	root, err := b.relationships("")
	if err != nil {
		return err
	}
	b.workbookPart = cmp.Or(root.target("officeDocument"), workbookPart)
	related, err := b.relationships(b.workbookPart)
	if err != nil {
		return err
	}
	b.stylesPart, b.stringsPart = cmp.Or(related.target("styles"), stylesPart), cmp.Or(related.target("sharedStrings"), stringsPart)
	if err := cmp.Or(b.scanIfPresent(b.stylesPart, b.readStyles), b.scanIfPresent(b.stringsPart, b.readStrings)); err != nil {
		return err
	}
	saved := current
	err = b.scan(b.workbookPart, b.workbookPart, func(s *scanner) {
		for name := range s.children {
			switch string(name) {
			case "workbookPr":
				b.date1904 = b.date1904 || s.flag("date1904")
			case "calcPr":
				saved = readCalculation(s)
			case "sheets":
				b.listSheets(s, related)
			}
		}
	})
	if err == nil && len(b.sheets) == 0 {
		return errDamaged(b.workbookPart)
	}
	for _, sheet := range b.sheets {
		sheet.results = saved
	}
	return err
}

// listSheets leaves out chart sheets, and the entries with no part that Excel keeps for the macro modules of an old file.
// Any other sheet whose part is missing has lost its data.
func (b *book) listSheets(s *scanner, related relationships) {
	byID := make(map[string]relationship, len(related))
	for _, r := range related {
		byID[r.id] = r
	}
	names := map[string]bool{}
	for range s.children {
		name, state, id := unescape(s.attribute("name")), s.attribute("state"), s.attribute("id")
		r, known := byID[id]
		if known && r.kind != "worksheet" || id == "" || state == "veryHidden" && !b.has(r.target) {
			continue
		}
		if !known || names[strings.ToLower(name)] {
			s.fail(errDamaged(name))
		}
		delete(byID, id)
		names[strings.ToLower(name)] = true
		b.sheets = append(b.sheets, &Sheet{Name: name, Hidden: state != "" && state != "visible", part: r.target})
	}
}
