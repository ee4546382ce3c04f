package xlsx_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/xlsx"
)

// saveAs has LibreOffice save a workbook in another format.
func saveAs(t *testing.T, dir, format string, data []byte) []byte {
	t.Helper()
	soffice, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("needs LibreOffice (soffice), and is not short")
	}
	from := filepath.Join(dir, "book")
	must(t, os.WriteFile(from, data, 0o666))
	profile := "-env:UserInstallation=file:///" + filepath.ToSlash(filepath.Join(dir, "profile"))
	if out, err := exec.CommandContext(t.Context(), soffice, profile, "--headless", "--convert-to", format, "--outdir", dir,
		from).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	saved, err := os.ReadFile(from + "." + format)
	must(t, err)
	return saved
}

// variedBook has numbers of every length and sign, strings that fill many records, and each thing that a cell can hide.
func variedBook(t *testing.T) []byte {
	const sheet = "Sheet1"
	file, random := excelize.NewFile(), rand.New(rand.NewPCG(1, 2))
	style := func(cell string, style excelize.Style) {
		id, err := file.NewStyle(&style)
		must(t, err)
		must(t, file.SetCellStyle(sheet, cell, cell, id))
	}
	for row := 1; row <= 400; row++ {
		n := random.Int64N(1<<random.IntN(40)+1) * int64(1-row%2*2)
		narrow, mixed := fmt.Sprint(row, strings.Repeat("é-", random.IntN(150))), fmt.Sprint(row, strings.Repeat("a轨🚇", random.IntN(80)))
		must(t, file.SetSheetRow(sheet, xlsx.Ref(1, row), &[]any{n, float64(n) / 100, float64(n) / 8, float64(n) / 1000, narrow, mixed}))
		must(t, file.SetCellRichText(sheet, xlsx.Ref(7, row), []excelize.RichTextRun{
			{Text: narrow, Font: &excelize.Font{Bold: true}}, {Text: "新", Font: &excelize.Font{Strike: row%3 == 0}},
		}))
	}
	must(t, file.SetCellStr(sheet, "H1", strings.Repeat("长a", 15_000)))
	must(t, file.SetSheetRow(sheet, "A402", &[]any{46025, 12345.6, "废", "合并"}))
	style("A402", excelize.Style{NumFmt: 14})
	style("B402", excelize.Style{CustomNumFmt: new(`"K"0"+"000.0`)})
	style("C402", excelize.Style{Font: &excelize.Font{Strike: true}})
	must(t, file.MergeCell(sheet, "D402", "E403"))
	must(t, file.SetRowVisible(sheet, 7, false))
	must(t, file.SetColVisible(sheet, "C", false))
	_, err := file.NewSheet("公式")
	must(t, err)
	for i, formula := range []string{"12370.255-12000", `"X"&"信号"`, "1/0", `""`, "1=2", `REPT("轨",9000)`} {
		must(t, file.SetCellFormula("公式", xlsx.Ref(i+1, 1), formula))
	}
	must(t, file.SetCellFormula("公式", "A2", `"R"&ROW()`, excelize.FormulaOpts{Type: new(excelize.STCellFormulaTypeShared), Ref: new("A2:A4")}))
	// LibreOffice keeps the saved results of an array.
	must(t, file.SetSheetRow("公式", "A5", &[]any{-7, -14}))
	must(t, file.SetCellFormula("公式", "A5", `-7*{1,2}`, excelize.FormulaOpts{Type: new(excelize.STCellFormulaTypeArray), Ref: new("A5:B5")}))
	must(t, file.AddChart(sheet, "J1", &excelize.Chart{Type: excelize.Line, Series: []excelize.ChartSeries{{Values: "Sheet1!$A$1:$A$9"}}}))
	must(t, file.SetSheetVisible("公式", false))
	data, err := xlsx.Save(file)
	must(t, err)
	return data
}

func TestAnXLSFromLibreOfficeHasEveryCellOfItsSource(t *testing.T) {
	t.Parallel()
	source := variedBook(t)
	sheets, err := xlsx.Read(saveAs(t, t.TempDir(), "xls", source))
	must(t, err)
	if diff := cmp.Diff(describe(readSheet(t, source)), describe(sheets[0])); diff != "" {
		t.Errorf("%.3000s", diff)
	}
	want := []string{
		"A1 number 370.255", "B1 text X信号", "C1 error #DIV/0!", "E1 bool FALSE", "F1 text " + strings.Repeat("轨", 9000),
		"A2 text R2", "A3 text R3", "A4 text R4", "A5 number -7", "B5 number -14",
	}
	for i := range want {
		want[i] += " hidden"
	}
	if diff := cmp.Diff(want, describe(sheets[1])); diff != "" {
		t.Errorf("%.3000s", diff)
	}
}
