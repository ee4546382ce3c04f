package xlsx_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/xlsx"
)

func relationships(kindsAndTargets ...string) string {
	list := `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	for i := 0; i < len(kindsAndTargets); i += 2 {
		kind := kindsAndTargets[i]
		list += `<Relationship Id="` + kind + `" Type="` + relationTypes + "/" + kind + `" Target="` + kindsAndTargets[i+1] + `"/>`
	}
	return list + "</Relationships>"
}

// oddlyNamed has no part under its usual name, other strings under theirs, a note and macros.
func oddlyNamed(t *testing.T) []byte {
	return zipped(t, nil,
		"[Content_Types].xml", `<Types><Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>`+
			`<Override PartName="/Book/Main.xml" ContentType="application/vnd.ms-excel.sheet.macroEnabled.main+xml"/></Types>`,
		"_rels/.rels", relationships("officeDocument", "/book/main.xml"),
		"Book/_rels/Main.xml.rels",
		relationships("worksheet", "the%20data.XML", "sharedStrings", "../words.xml", "styles", `.\looks.xml`, "vbaProject", "vbaProject.bin"),
		"Book/Main.xml", `<workbook `+mainSpace+` xmlns:r="`+relationTypes+`"><sheets><sheet name="S" sheetId="1" r:id="worksheet"/>`+
			`<sheet name="Module1" sheetId="2" state="veryHidden" r:id=""/></sheets></workbook>`,
		"Book/the data.xml", `<worksheet `+mainSpace+`><sheetData><row r="1"><c r="A1" t="s" s="1"><v>0</v></c></row></sheetData></worksheet>`,
		"Book/looks.xml", `<styleSheet `+mainSpace+`><fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf fontId="1"/></cellXfs></styleSheet>`,
		"Book/vbaProject.bin", "macros",
		"words.xml", `<sst `+mainSpace+`><si><t>right</t></si></sst>`,
		"xl/sharedStrings.xml", `<sst `+mainSpace+`><si><t>wrong</t></si></sst>`)
}

// unzipped fails on an empty part.
func unzipped(t *testing.T, data []byte) map[string]string {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	parts := map[string]string{}
	for _, file := range archive.File {
		part, err := file.Open()
		must(t, err)
		content, err := io.ReadAll(part)
		must(t, err)
		if parts[file.Name] = string(content); len(content) == 0 {
			t.Errorf("%s is empty", file.Name)
		}
	}
	return parts
}

func TestPartsAreFoundByTheirRelationships(t *testing.T) {
	copied, err := xlsx.Decorate(oddlyNamed(t), func(file *excelize.File, sheets []string) error {
		if len(sheets) != 1 {
			t.Errorf("the worksheets are %q", sheets)
		}
		_, err := file.NewSheet("#added")
		return err
	})
	must(t, err)
	checkSamples(t, map[string]sample{"read": expect(oddlyNamed(t), "A1 text right struck"), "copied": expect(copied, "A1 text right struck")})
	for name, macros := range map[string]bool{"a.xlsx": false, "a.XLSM": true} {
		fitted, err := xlsx.FitName(name, copied)
		must(t, err)
		checkSamples(t, map[string]sample{name: expect(fitted, "A1 text right struck")})
		parts := unzipped(t, fitted)
		types := parts["[Content_Types].xml"]
		for _, is := range []bool{
			strings.Contains(types, "macroEnabled.main"), !strings.Contains(types, "spreadsheetml.sheet.main"), strings.Contains(types, "vbaProject"),
			parts["Book/vbaProject.bin"] != "", strings.Contains(parts["xl/_rels/workbook.xml.rels"], `"../Book/vbaProject.bin"`),
		} {
			if is != macros {
				t.Fatalf("%s: %q", name, parts)
			}
		}
	}
	if _, err := xlsx.FitName("a.xls", copied); err == nil || !strings.Contains(err.Error(), "ends in .xlsx") {
		t.Errorf("got %v", err)
	}
}

func TestSavedResults(t *testing.T) {
	book := func(calculation, afterData string) []byte {
		return replacing(t, "xl/workbook.xml", `<workbook><sheets><sheet name="S" id="worksheet"/></sheets><calcPr `+calculation+`/></workbook>`,
			sheetPart, `<worksheet><sheetData><row><c><f/><v>0</v></c><c><f/><v>2</v></c><c t="str"><f/><v/></c><c>`+
				`<v>0</v></c></row></sheetData>`+afterData+`</worksheet>`)
	}
	current := []string{"A1 number 0", "B1 number 2", "D1 number 0"}
	stale := []string{"A1 number 0 stale", "B1 number 2 stale", "D1 number 0"}
	placeholders := []string{"A1 formula =", "B1 number 2 stale", "C1 formula =", "D1 number 0"}
	checkSamples(t, map[string]sample{
		"automatic":            {book(`calcId="1" calcOnSave="0"`, ""), current},
		"calculated on saving": {book(`calcMode="manual"`, ""), current},
		"manual":               {book(`calcMode="manual" calcOnSave="false"`, ""), stale},
		"unfinished":           {book(`calcCompleted="0"`, ""), stale},
		"to be calculated":     {book(`fullCalcOnLoad="1"`, ""), placeholders},
		"one sheet to be":      {book("", `<sheetCalcPr fullCalcOnLoad="true"/>`), placeholders},
	})
}

func TestNoiseOfArithmetic(t *testing.T) {
	for stored, want := range map[string]string{
		"<f/><v>370.2549999999992":       "370.255",
		"<f/><v>4.99999999919964E-3":     "0.005",
		"<f/><v>-5.5511151231257827E-17": "0",
		"<f/><v>0.33333333333333331":     "0.333333333333333",
		"<f/><v>1.0049999":               "1.0049999",
		"<v>370.2549999999992":           "370.255", // pasted as a value
		"<v>370.254999999999":            "370.255", // and saved by LibreOffice
		"<v>1.004999999999":              "1.004999999999",
	} {
		if got := readSheet(t, withRows(t, "<row><c>"+stored+"</v></c></row>")).Rows[0].At(1).Text; got != want {
			t.Errorf("%s: got %s, want %s", stored, got, want)
		}
	}
}
