package xlsx_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

const (
	mainSpace     = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	sheetPart     = "xl/worksheets/data.xml"
)

// otherParts are all of a workbook but its one sheet. Style 1 is a date, and 2 is struck out.
var otherParts = []string{
	"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
	"_rels/.rels", relationships("officeDocument", "xl/workbook.xml"),
	"xl/_rels/workbook.xml.rels", relationships("worksheet", "/"+sheetPart),
	"xl/workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + relationTypes + `"><sheets><sheet name="S" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
	"xl/styles.xml", `<styleSheet ` + mainSpace + `><fonts><font/><font><strike/></font></fonts><cellXfs><xf/>` +
		`<xf numFmtId="14"/><xf fontId="1"/></cellXfs></styleSheet>`,
	"xl/sharedStrings.xml", `<sst ` + mainSpace + `><si><t>a</t></si><si><r><rPr><strike/></rPr><t>80</t></r><r><t>60</t></r></si><si><t/></si></sst>`,
}

// zipped takes names and contents in turn.
func zipped(t testing.TB, last func(*zip.Writer) error, parts ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for i := 0; i < len(parts); i += 2 {
		part, err := archive.Create(parts[i])
		must(t, err)
		_, err = io.WriteString(part, parts[i+1])
		must(t, err)
	}
	if last != nil {
		must(t, last(archive))
	}
	must(t, archive.Close())
	return out.Bytes()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func withSheet(t testing.TB, content string) []byte {
	return zipped(t, nil, append([]string{sheetPart, `<worksheet ` + mainSpace + `>` + content + `</worksheet>`}, otherParts...)...)
}

// replacing makes a workbook with some parts of its own, given as names and contents in turn.
func replacing(t testing.TB, parts ...string) []byte {
	for i := 0; i < len(otherParts); i += 2 {
		if !slices.Contains(parts, otherParts[i]) {
			parts = append(parts, otherParts[i:i+2]...)
		}
	}
	return zipped(t, nil, parts...)
}

func withRows(t testing.TB, rows string) []byte {
	return withSheet(t, "<sheetData>"+rows+"</sheetData>")
}

// claiming makes a workbook whose directory gives its sheet a size that it does not have.
func claiming(t testing.TB, size uint64) []byte {
	content := []byte(`<worksheet ` + mainSpace + `><sheetData/></worksheet>`)
	return zipped(t, func(archive *zip.Writer) error {
		part, err := archive.CreateRaw(&zip.FileHeader{Name: sheetPart, CRC32: crc32.ChecksumIEEE(content), CompressedSize64: uint64(len(content)),
			UncompressedSize64: size})
		if err == nil {
			_, err = part.Write(content)
		}
		return err
	}, otherParts...)
}

func readSheet(t *testing.T, data []byte) *xlsx.Sheet {
	t.Helper()
	sheets, err := xlsx.Read(data)
	must(t, err)
	return sheets[0]
}

func TestReadGivesEachCellItsKind(t *testing.T) {
	sheet := readSheet(t, withSheet(t, `<cols><col min="2" max="3" hidden="1"/></cols><sheetData>
		<row><c t="s"><v>0</v></c><c><v>1.1000000000000001</v></c><c><v>1E-7</v></c><c t="b"><v>1</v></c><c t="s"><v>2</v></c><c s="2"/></row>
		<row r="3"><c r="A3" s="1"/></row>
		<row r="4" hidden="1"><c r="B4" s="1"><v>46025</v></c><c t="e"><v>#REF!</v></c><c><f>1</f></c><c t="s"><v>1</v></c><c s="2"><v>5</v></c></row>
		<row><c r="XFD1048576" t="inlineStr"><is><t>end</t></is></c></row></sheetData>`))
	got := describe(sheet)
	want := []string{
		"A1 text a", "B1 number 1.1 hidden", "C1 number 0.0000001 hidden", "D1 bool TRUE", "B4 date 2026-01-03 hidden", "C4 error #REF! hidden",
		"D4 formula = hidden", "E4 text 8060 struck hidden", "F4 number 5 struck hidden", "XFD1048576 text end",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestReadKnowsEachSpellingOfXML(t *testing.T) {
	for content, want := range map[string]string{
		`<x:c r = 'a1' t='inlineStr' ><x:is><x:t>a&lt;&amp;lt;&#x8F68;&#36947;</x:t ></x:is></x:c>`:      "a<&lt;轨道",
		`<c x="/>" t="str"><v>a<!-- <b> --><![CDATA[<&amp;>]]><?p ?>b</v></c>`:                           "a<&amp;>b",
		"<c t='inlineStr'>\n <is>\n <r><t>a\r\n</t></r> <r><t>b</t></r><rPh><t>guide</t></rPh></is></c>": "a\nb",
		`<c t="str"><v>a_x000D__x005F_x0041__xD83D__xDE87_</v></c>`:                                      "a\r_x0041_🚇",
	} {
		if got := readSheet(t, withRows(t, "<row>"+content+"</row>")).Rows[0].At(1).Text; got != want {
			t.Errorf("%s: got %q, want %q", content, got, want)
		}
	}
}

// The scan joins two texts, and excelize takes the last.
func TestACellThatReadsTwoWaysIsRefused(t *testing.T) {
	_, err := xlsx.Read(withRows(t, `<row><c t="inlineStr"><is><t>1</t><t>2</t></is></c></row>`))
	if err == nil || !strings.Contains(err.Error(), "damaged (S!A1)") {
		t.Errorf("got %v", err)
	}
}

func TestDecorateRefusesWhatWouldFillTheMemory(t *testing.T) {
	var wide strings.Builder
	for row := 1; row <= 200; row++ {
		fmt.Fprintf(&wide, `<row><c r="XFD%d"><v>1</v></c></row>`, row)
	}
	data := withRows(t, wide.String())
	readSheet(t, data)
	if _, err := xlsx.Decorate(data, nil); err == nil || !strings.Contains(err.Error(), "limit of 750000 cells") {
		t.Errorf("got %v", err)
	}
}

func TestDecorateAWorkbookWithFewStyles(t *testing.T) {
	sheet := []string{sheetPart, `<worksheet ` + mainSpace + `><sheetData><row><c><v>1</v></c></row></sheetData></worksheet>`}
	for _, data := range [][]byte{replacing(t, sheet...), zipped(t, nil, append(sheet, otherParts[:8]...)...)} {
		saved, err := xlsx.Decorate(data, func(file *excelize.File, _ []string) error {
			struck, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
			return errors.Join(err, file.SetCellStyle("S", "A1", "A1", struck),
				file.AddComment("S", excelize.Comment{Cell: "A1", Paragraph: []excelize.RichTextRun{{Text: "note"}}}))
		})
		must(t, err)
		if cell := readSheet(t, saved).Rows[0].At(1); !cell.Struck || cell.Text != "1" {
			t.Errorf("got %+v", cell)
		}
	}
}

func TestDecorateKeepsEveryValue(t *testing.T) {
	_, err := xlsx.Decorate(withRows(t, `<row><c><v>1</v></c></row>`), func(file *excelize.File, _ []string) error {
		return file.SetCellInt("S", "A1", 2)
	})
	if err == nil || !strings.Contains(err.Error(), "cannot be made (S)") {
		t.Errorf("got %v", err)
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<cols><col min="1" max="2" width="0"/></cols><sheetData><row r="2"><c r="B2" s="1"><f/><v>1</v></c><c t="s"><v>1</v></c></row></sheetData>`)
	f.Add(`<sheetData><row><c><is><r><rPr><strike/></rPr><t><![CDATA[a]]>&amp;_x000D_<!----></t></r></is></c></row>` +
		`</sheetData><mergeCells><mergeCell ref="A1:B2"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, content string) { checkReading(t, withSheet(t, content)) })
}

// checkReading tolerates only a refusal that is worded for the user, and no fault that was recovered from.
func checkReading(t *testing.T, data []byte) {
	sheets, err := xlsx.Read(data)
	if _, worded := errors.AsType[*text.Error](err); err != nil && (!worded || strings.Contains(err.Error(), "runtime error")) {
		t.Fatal(err)
	}
	for _, sheet := range sheets {
		for i, row := range sheet.Rows {
			if len(row.Cells) == 0 || i > 0 && row.Number <= sheet.Rows[i-1].Number {
				t.Errorf("row %d is empty or out of order", row.Number)
			}
			for _, cell := range row.Cells {
				if cell.Kind == xlsx.Blank || cell.Row != row.Number || row.At(cell.Column) != cell || (cell.Kind == xlsx.Number) != (cell.Format != nil) {
					t.Errorf("row %d holds %+v", row.Number, cell)
				}
			}
		}
	}
}

func TestAMergeOverTheWholeSheet(t *testing.T) {
	sheet := readSheet(t, withSheet(t, `<sheetData><row><c><v>1</v></c><c><v>1</v></c></row><row><c><v>1</v></c></row><row><c><v>2</v></c></row></sheetData>
		<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>`))
	if len(sheet.Rows) != 2 || len(sheet.Rows[0].Cells) != 1 {
		t.Fatalf("copies beneath the merge were kept: %+v", sheet.Rows)
	}
	if far, covered := sheet.Rows[1].At(9000), sheet.Rows[1].At(1); far.Ref() != "A1" || far.Text != "1" || !far.Merged || !covered.Covered {
		t.Errorf("got %+v and %+v", far, covered)
	}
}

func TestReadNamesWhatItRefuses(t *testing.T) {
	locked, err := excelize.Encrypt(withRows(t, ""), &excelize.Options{Password: "example"})
	must(t, err)
	whole := withRows(t, `<row><c><v>1</v></c></row>`)
	flipped := bytes.Clone(whole)
	flipped[80] ^= 1
	fullSheet := "<worksheet><sheetData>" + strings.Repeat("<x:row/>", xlsx.MaxSheetRows) + "</sheetData></worksheet>"
	threeSheets := replacing(t, "1", fullSheet, "2", fullSheet, "3", fullSheet,
		"xl/workbook.xml", `<workbook><sheets><sheet name="A" id="1"/><sheet name="B" id="2"/><sheet name="C" id="3"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<R><R Id="1" Type="worksheet" Target="/1"/><R Id="2" Type="worksheet" Target="/2"/>`+
			`<R Id="3" Type="worksheet" Target="/3"/></R>`)
	longText := replacing(t, "xl/sharedStrings.xml", "<sst><si><t>"+strings.Repeat("a", 100<<10)+"</t></si></sst>",
		sheetPart, "<worksheet><sheetData><row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 1000)+"</row></sheetData></worksheet>")
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"empty":             {nil, "is empty"},
		"xls cut short":     {[]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "damaged"},
		"encrypted":         {locked, "is encrypted"},
		"CSV":               {[]byte("名称,编号\r\nA,1\r\n"), "a CSV"},
		"HTML":              {[]byte("\xef\xbb\xbf<html><table>"), "an HTML"},
		"JSON":              {[]byte(`{"format": 1}`), "like JSON"},
		"noise":             {[]byte("\x88\x7d\x01\x00"), "protection software"},
		"ods":               {zipped(t, nil, "mimetype", "", "content.xml", ""), ".ods"},
		"xlsb":              {zipped(t, nil, "xl/workbook.bin", ""), ".xlsb"},
		"another zip":       {zipped(t, nil, "a.txt", ""), "zip archive"},
		"cut short":         {whole[:len(whole)/2], "damaged"},
		"a flipped bit":     {flipped, "damaged"},
		"no sheet":          {zipped(t, nil, otherParts...), "damaged"},
		"a sheet cut short": {withSheet(t, `<sheetData><row><c><v>1</v></c></row><row><c>`), "damaged"},
		"rows out of order": {withRows(t, `<row r="2"/><row r="1"/>`), "damaged"},
		"a cell twice":      {withRows(t, `<row><c r="A1"/><c r="A1"/></row>`), "damaged"},
		"a lost string":     {withRows(t, `<row><c t="s"><v>3</v></c></row>`), "damaged (S!A1)"},
		"a lost style":      {withRows(t, `<row><c s="3"><v>1</v></c></row>`), "damaged (S!A1)"},
		"overlapping merges": {withSheet(t, `<sheetData><row><c><v>1</v></c></row></sheetData><mergeCells>`+
			`<mergeCell ref="A1:B1"/><mergeCell ref="B1:C1"/></mergeCells>`), "overlap at S!B1"},
		"larger than it says":   {claiming(t, 10), "damaged"},
		"600 MB unzipped":       {claiming(t, 600<<20), "limit of 128 MB when unzipped"},
		"a large file":          {make([]byte, xlsx.MaxFileSize+1), "limit of 64 MB"},
		"many styled rows":      {withRows(t, strings.Repeat(`<row s="1"/>`, xlsx.MaxSheetRows+1)), "limit of 200000 rows"},
		"many rows in all":      {threeSheets, "limit of 500000 rows"},
		"one string used often": {longText, "limit of 48 MB of text"},
		"a long cell":           {withRows(t, "<row><c><v>"+strings.Repeat("1", 300<<10)+"</v></c></row>"), "limit of 256 KB"},
		"many styles": {replacing(t, "xl/styles.xml", "<s><cellXfs>"+strings.Repeat("<xf/>", 100_001)+"</cellXfs></s>"),
			"limit of 100000 cell formats"},
		"deep XML":             {withSheet(t, strings.Repeat("<a>", 100)), "deeper than 64"},
		"a wrong end tag":      {withRows(t, "<row><c></row></c>"), "damaged"},
		"a cell outside a row": {withRows(t, "<c><v>1</v></c>"), "damaged"},
		"an open quote":        {withRows(t, `<row r="1><c r="A1"/></row>`), "damaged"},
		"broken UTF-8":         {withRows(t, "<row><c><v>\xff</v></c></row>"), "damaged"},
	} {
		if _, err := xlsx.Read(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestSaveIsRepeatable(t *testing.T) {
	save := func() []byte {
		file := excelize.NewFile()
		for _, name := range []string{"A", "B", "C", "D", "E", "F"} {
			_, err := file.NewSheet(name)
			must(t, err)
			stream, err := file.NewStreamWriter(name)
			must(t, err)
			must(t, stream.SetRow("A1", []any{name}))
			must(t, stream.Flush())
		}
		data, err := xlsx.Save(file)
		must(t, err)
		return data
	}
	first := save()
	for range 5 {
		if !bytes.Equal(first, save()) {
			t.Fatal("two saves differ")
		}
	}
	if sheets, err := xlsx.Read(first); err != nil || sheets[6].Rows[0].At(1).Text != "F" {
		t.Errorf("does not read back: %v", err)
	}
}
