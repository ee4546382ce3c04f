package xlsx

import (
	"cmp"
	"path"
	"strings"
)

// Read returns every worksheet, in the workbook's order. The error is for a
// file that is damaged, encrypted, of another kind or past a limit; it says what
// to do, and leaves the file's name to the caller.
//
// excelize stops at damage without a word, and loads a whole sheet to tell the type
// or style of a cell. So the file is scanned for those first, and then read with excelize.
func Read(data []byte) ([]*Sheet, error) {
	b, err := readBook(data)
	if err != nil {
		return nil, err
	}
	return b.sheets, nil
}

// book is a workbook being read.
type book struct {
	parts
	sheets  []*Sheet
	styles  []style
	strings []richText
	size    size

	date1904     bool
	uncalculated bool // it asks Excel to calculate on opening, and no formula has a result other than 0
}

func readBook(data []byte) (*book, error) {
	all, err := openParts(data)
	if err != nil {
		return nil, err
	}
	b := &book{parts: all}
	sheetParts, err := b.readWorkbook()
	if err != nil {
		return nil, err
	}
	for i, sheet := range b.sheets {
		if err := b.scan(sheetParts[i], sheet.Name, func(s *scanner) { b.readSheet(s, sheet) }); err != nil {
			return nil, err
		}
	}
	if err := b.readRawValues(data); err != nil {
		return nil, err
	}
	for _, sheet := range b.sheets {
		if b.uncalculated {
			sheet.dropZeroResults()
		}
		if err := sheet.applyMerges(&b.size); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// readWorkbook reads all but the cells. It lists the worksheets, and returns the part that holds each.
func (b *book) readWorkbook() ([]string, error) {
	root, err := b.relationships("")
	if err != nil {
		return nil, err
	}
	workbook := cmp.Or(root.target("officeDocument"), "xl/workbook.xml")
	related, err := b.relationships(workbook)
	if err != nil {
		return nil, err
	}
	if err := b.scanIfPresent(cmp.Or(related.target("styles"), "xl/styles.xml"), b.readStyles); err != nil {
		return nil, err
	}
	if err := b.scanIfPresent(cmp.Or(related.target("sharedStrings"), "xl/sharedStrings.xml"), b.readStrings); err != nil {
		return nil, err
	}
	var sheetParts []string
	err = b.scan(workbook, workbook, func(s *scanner) {
		for name := range s.children {
			switch string(name) {
			case "workbookPr":
				b.date1904 = b.date1904 || s.flag("date1904")
			case "calcPr":
				b.uncalculated = s.flag("fullCalcOnLoad")
			case "sheets":
				sheetParts = append(sheetParts, b.listSheets(s, related)...)
			}
		}
	})
	if err == nil && len(b.sheets) == 0 {
		err = errDamaged(workbook)
	}
	return sheetParts, err
}

// listSheets leaves out chart sheets.
func (b *book) listSheets(s *scanner, related relationships) (sheetParts []string) {
	byID := make(map[string]relationship, len(related))
	for _, r := range related {
		byID[r.id] = r
	}
	names := map[string]bool{}
	for range s.children {
		name, state := unescape(s.attribute("name")), s.attribute("state")
		r, known := byID[s.attribute("id")]
		if known && r.kind != "worksheet" {
			continue
		}
		if !known || names[strings.ToLower(name)] {
			s.fail(errDamaged(name))
		}
		delete(byID, r.id)
		names[strings.ToLower(name)] = true
		b.sheets = append(b.sheets, &Sheet{Name: name, Hidden: state != "" && state != "visible"})
		sheetParts = append(sheetParts, r.target)
	}
	return sheetParts
}

// relationship leads from one part to another.
type relationship struct{ id, kind, target string }

type relationships []relationship

func (all relationships) target(kind string) string {
	for _, r := range all {
		if r.kind == kind {
			return r.target
		}
	}
	return ""
}

func (b *book) relationships(part string) (all relationships, err error) {
	folder, base := path.Split(part)
	list := folder + "_rels/" + base + ".rels"
	err = b.scan(list, list, func(s *scanner) {
		for range s.children {
			target, absolute := strings.CutPrefix(strings.ReplaceAll(s.attribute("Target"), `\`, "/"), "/")
			if !absolute {
				target = path.Join(folder, target)
			}
			if all = append(all, relationship{s.attribute("Id"), path.Base(s.attribute("Type")), target}); len(all) > maxParts {
				s.fail(errTooManyParts())
			}
		}
	})
	return all, err
}
