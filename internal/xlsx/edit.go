package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
)

// Decorate returns a copy of a workbook to which change has added formats, notes or
// sheets; change is told the names of the worksheets. It is an error if a value comes out changed, other than
// on a sheet whose name starts with #. The copy of an .xls workbook is an .xlsx one, with values in place of formulas.
func Decorate(data []byte, change func(file *excelize.File, sheets []string) error) (saved []byte, err error) {
	// excelize trusts a file to have all that Excel would have written.
	defer func() {
		if cause := recover(); cause != nil {
			saved, err = nil, errUnusual(fmt.Sprint(cause))
		}
	}()
	before, err := readBook(data)
	if err != nil {
		return nil, err
	}
	if data, err = before.editable(); err != nil {
		return nil, err
	}
	file, err := Open(data)
	if err != nil {
		return nil, err
	}
	completeStyles(file)
	var names []string
	for _, sheet := range before.sheets {
		names = append(names, sheet.Name)
	}
	if err := change(file, names); err != nil {
		return nil, errUnusual(err.Error())
	}
	if saved, err = Save(file); err != nil {
		return nil, errUnusual(err.Error())
	}
	if err := compareValues(before.sheets, saved); err != nil {
		return nil, err
	}
	return saved, nil
}

// editable returns the workbook in the form that excelize expects.
func (b *book) editable() (data []byte, err error) {
	if b.size.extent > maxEditedCells {
		return nil, errLimit(maxEditedCells, text.New("cells, for a workbook to annotate", "个单元格（待标注的工作簿）"))
	}
	if b.parts == nil {
		data, err = rewrite(b.sheets)
	} else if err = checkEditable(b.parts); err != nil {
		return nil, err
	} else {
		clear(b.scanned)
		data, err = (&repacker{packer: newPacker(), from: b.parts, names: b.usualNames()}).repack()
	}
	if err != nil {
		return nil, errUnusual(err.Error())
	}
	return data, nil
}

func errUnusual(detail string) error {
	return text.Errorf("A copy of the workbook cannot be made (%s). Open it in Excel or WPS, save it, and try again.",
		"无法生成该工作簿的副本（%s）。请用 Excel 或 WPS 打开并保存后重试。", detail)
}

func compareValues(before []*Sheet, saved []byte) error {
	after, err := Read(saved)
	if err != nil {
		return errUnusual(err.Error())
	}
	sameCell := func(a, b Cell) bool { return a.Row == b.Row && a.Column == b.Column && a.Text == b.Text }
	sameRow := func(a, b Row) bool { return slices.EqualFunc(a.Cells, b.Cells, sameCell) }
	for _, old := range before {
		i := slices.IndexFunc(after, func(s *Sheet) bool { return s.Name == old.Name })
		if i >= 0 && !strings.HasPrefix(old.Name, "#") && !slices.EqualFunc(old.Rows, after[i].Rows, sameRow) {
			return errUnusual(old.Name)
		}
	}
	return nil
}

// completeStyles adds what Excel always writes, and other programs may leave out.
func completeStyles(file *excelize.File) {
	own, usual := file.Styles, excelize.NewFile().Styles
	if own.Fonts == nil || len(own.Fonts.Font) == 0 {
		own.Fonts = usual.Fonts
	}
	own.Fonts.Font[0].Name = cmp.Or(own.Fonts.Font[0].Name, usual.Fonts.Font[0].Name)
	// Excel takes the first two fills for "none" and a grey pattern, whatever they say.
	if own.Fills == nil || len(own.Fills.Fill) < len(usual.Fills.Fill) {
		own.Fills = usual.Fills
	}
	if own.CellXfs == nil || len(own.CellXfs.Xf) == 0 {
		own.CellXfs = usual.CellXfs
	}
	own.Borders, own.CellStyleXfs = cmp.Or(own.Borders, usual.Borders), cmp.Or(own.CellStyleXfs, usual.CellStyleXfs)
	// The counts are optional, but excelize numbers what it adds by them.
	own.Fonts.Count, own.Fills.Count, own.Borders.Count = len(own.Fonts.Font), len(own.Fills.Fill), len(own.Borders.Border)

	if declareStyles(file, "xl/_rels/workbook.xml.rels", "</Relationships>",
		`<Relationship Id="styles" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles" Target="styles.xml"/>`) {
		file.Relationships.Delete("xl/_rels/workbook.xml.rels") // to be read again
	}
	declareStyles(file, "[Content_Types].xml", "</Types>",
		`<Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/>`)
}

// declareStyles adds an entry to a list of parts, unless it names the styles already.
func declareStyles(file *excelize.File, part, end, entry string) (added bool) {
	stored, _ := file.Pkg.Load(part)
	list, _ := stored.([]byte)
	if bytes.Contains(list, []byte("/styles")) {
		return false
	}
	file.Pkg.Store(part, bytes.Replace(list, []byte(end), []byte(entry+end), 1))
	return true
}

// Open opens a workbook that is known to be sound, to change it. Take values from Read.
func Open(data []byte) (*excelize.File, error) {
	// With the two limits equal, excelize makes no temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnzippedSize, UnzipXMLSizeLimit: MaxUnzippedSize})
	if err != nil {
		return nil, errDamaged(err.Error())
	}
	return file, nil
}

// Save returns a workbook's bytes, the same from run to run, and closes it.
// excelize alone writes streamed sheets in the order of a map.
func Save(file *excelize.File) ([]byte, error) {
	file.SetZipWriter(func(out io.Writer) excelize.ZipWriter {
		return &sortedZip{out: out, parts: map[string]*bytes.Buffer{}}
	})
	saved, err := file.WriteToBuffer()
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	return saved.Bytes(), nil
}

var savedOn = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// sortedZip holds the parts back, and writes them by name with one fixed date.
type sortedZip struct {
	out   io.Writer
	parts map[string]*bytes.Buffer
}

func (z *sortedZip) Create(name string) (io.Writer, error) {
	z.parts[name] = &bytes.Buffer{}
	return z.parts[name], nil
}

func (z *sortedZip) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (z *sortedZip) Close() error {
	archive := zip.NewWriter(z.out)
	// The default level takes a third of the time of a large record sheet.
	deflater, err := flate.NewWriter(nil, flate.BestSpeed)
	if err != nil {
		return err
	}
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		deflater.Reset(out)
		return deflater, nil
	})
	for _, name := range slices.Sorted(maps.Keys(z.parts)) {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: savedOn})
		if err != nil {
			return err
		}
		if _, err := z.parts[name].WriteTo(part); err != nil {
			return err
		}
	}
	return archive.Close()
}
