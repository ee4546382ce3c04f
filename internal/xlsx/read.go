package xlsx

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"
)

// Read returns every worksheet, in the workbook's order. The error is for a
// file that is damaged, encrypted, of another kind or past a limit; it says what
// to do, and leaves the file's name to the caller.
func Read(data []byte) ([]*Sheet, error) {
	file, err := Open(data)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	b := newBook(file)
	sheets, parts, err := b.listSheets()
	if err != nil {
		return nil, err
	}
	outlines := make([]*outline, len(sheets))
	err = inParallel(len(sheets), func(i int) (err error) {
		if outlines[i], err = readOutline(b.decoder(parts[i])); err != nil {
			return errDamaged(sheets[i].Name + ": " + err.Error())
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	b.uncalculated = b.uncalculated && !slices.ContainsFunc(outlines, func(o *outline) bool { return o.calculated })
	if err := inParallel(len(sheets), func(i int) error { return b.readSheet(sheets[i], outlines[i]) }); err != nil {
		return nil, err
	}
	return sheets, nil
}

// inParallel returns the error of the lowest index, which does not depend on timing.
func inParallel(count int, work func(int) error) error {
	errs := make([]error, count)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error {
			errs[i] = work(i)
			return nil
		})
	}
	return cmp.Or(group.Wait(), cmp.Or(errs...))
}

// Open opens a workbook to change it, with the checks and limits of Read. Take values from Read.
func Open(data []byte) (file *excelize.File, err error) {
	if err := guard(data); err != nil {
		return nil, err
	}
	defer recoverDamage(&err)
	// With the two limits equal, excelize makes no temporary files.
	file, err = excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnzippedSize, UnzipXMLSizeLimit: MaxUnzippedSize})
	if err != nil {
		return nil, errDamaged(err.Error())
	}
	return file, nil
}

// recoverDamage reports a panic of excelize, which trusts the indexes in a file, as the damage it is.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = errDamaged(fmt.Sprint(cause))
	}
}

type book struct {
	file         *excelize.File
	styles       []style
	date1904     bool
	uncalculated bool // it asks Excel to calculate on opening, and no formula has a result other than 0
}

type style struct {
	format *Format
	struck bool
}

func newBook(file *excelize.File) *book {
	b := &book{file: file, styles: readStyles(file)}
	if properties := file.WorkBook.WorkbookPr; properties != nil {
		b.date1904 = properties.Date1904
	}
	if calculation := file.WorkBook.CalcPr; calculation != nil {
		b.uncalculated = valueOr(calculation.FullCalcOnLoad, false)
	}
	return b
}

func readStyles(file *excelize.File) []style {
	sheet := file.Styles
	if sheet.CellXfs == nil || len(sheet.CellXfs.Xf) == 0 {
		return []style{{format: &Format{}}}
	}
	formats := map[int]*Format{}
	if sheet.NumFmts != nil {
		for _, custom := range sheet.NumFmts.NumFmt {
			formats[custom.NumFmtID] = parseFormat(custom.FormatCode)
		}
	}
	styles := make([]style, len(sheet.CellXfs.Xf))
	for i, xf := range sheet.CellXfs.Xf {
		id := valueOr(xf.NumFmtID, 0)
		if formats[id] == nil {
			formats[id] = builtInFormat(id)
		}
		styles[i].format = formats[id]
		if font := valueOr(xf.FontID, 0); sheet.Fonts != nil && font >= 0 && font < len(sheet.Fonts.Font) {
			strike := sheet.Fonts.Font[font].Strike
			styles[i].struck = strike != nil && valueOr(strike.Val, true)
		}
	}
	return styles
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

func (b *book) part(name string) []byte {
	stored, _ := b.file.Pkg.Load(name)
	content, _ := stored.([]byte)
	return content
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relationships returns what a part refers to, with each target as the name of a part.
func (b *book) relationships(part string) ([]relationship, error) {
	var list struct {
		Items []relationship `xml:"Relationship"`
	}
	folder, base := path.Split(part)
	name := folder + "_rels/" + base + ".rels"
	if err := b.decoder(name).Decode(&list); err != nil {
		return nil, errDamaged(name + ": " + err.Error())
	}
	for i, item := range list.Items {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(item.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Items[i].Target = target
	}
	return list.Items, nil
}

func (b *book) decoder(part string) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(b.part(part)))
	decoder.CharsetReader = b.file.CharsetReader
	return decoder
}

// listSheets returns the worksheets, still empty, and the part that holds each. Chart sheets are left out.
func (b *book) listSheets() (sheets []*Sheet, parts []string, err error) {
	root, err := b.relationships("")
	if err != nil {
		return nil, nil, err
	}
	workbook := "xl/workbook.xml"
	for _, item := range root {
		if path.Base(item.Type) == "officeDocument" {
			workbook = item.Target
		}
	}
	items, err := b.relationships(workbook)
	if err != nil {
		return nil, nil, err
	}
	byID := make(map[string]relationship, len(items))
	for _, item := range items {
		byID[item.ID] = item
	}
	seen := map[string]bool{}
	for _, entry := range b.file.WorkBook.Sheets.Sheet {
		item, known := byID[entry.ID]
		if known && path.Base(item.Type) != "worksheet" {
			continue
		}
		name := strings.ToLower(entry.Name)
		if len(b.part(item.Target)) == 0 || seen[name] {
			return nil, nil, errDamaged(entry.Name)
		}
		seen[name] = true
		sheets = append(sheets, &Sheet{Name: entry.Name, Hidden: entry.State != "" && entry.State != "visible"})
		parts = append(parts, item.Target)
	}
	if len(sheets) == 0 {
		return nil, nil, errDamaged(workbook)
	}
	return sheets, parts, nil
}
