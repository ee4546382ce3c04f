package papers

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/pdftest"
)

// FB01's telegram with other scrambling bits than the first that would do.
const reshapedFB01 = "9A303348E5452341AB7E75DDE1455D9092B7BAE3484D287EC20140E2B7545AD86F8A6A41FE3EEA35EC89F2E5547923C98AB47C7B6836A62CC596888A67339C58" +
	"84CD52D29187465156255D26DD7F453B0C0C3F256FA87E864AFAB0B9E3EA29456F285D0CD9ADC1EB939EE4DBF31DADE73A09104F0AC1AC4E9BADEEF97C618C92"

// In the junction's record, row 4 of this sheet is FB01 and row 20 a proceed telegram of VB01.
// Columns J to S are the expected values, user bits, shaped bits, telegram read, result, tester, witness, date, problem and handling.
const lineSheet = "全线 Whole line"

func freshRecord(t *testing.T) []byte { return must(planOf(t, linetest.Junction(t)).record()) }

func judged(record []byte) *judgement { return judge(must(readRecord("record.xlsx", record))) }

func farther(userHex string) airgap.User {
	fields := telegram.Decode(must(airgap.ParseUser(userHex))).Telegram
	fields.Common.Distance += 100
	return must(telegram.Encode(fields))
}

func TestJudge(t *testing.T) {
	signed := openRecord(t, freshRecord(t)).passAll().save()
	at := func(rule, cell string) []string { return []string{rule + " " + lineSheet + "!" + cell} }
	write := func(cell, value string) func(tester) { return func(e tester) { e.set(lineSheet, cell, value) } }
	paste := func(spell func(e tester) string) func(tester) {
		return func(e tester) { e.set(lineSheet, "M20", spell(e)) }
	}
	tests := []struct {
		name   string
		edit   func(e tester)
		status status // of the case in row 20
		want   []string
		says   string
	}{
		{name: "as signed", edit: func(tester) {}},
		{name: "lower case", edit: write("N20", " ok ")},
		{name: "full width", edit: write("N20", "ＯＫ")},
		{name: "Chinese pass", edit: write("N20", "合格")},
		{name: "nothing pasted", edit: write("M20", "")},
		{name: "shaped bits", edit: paste(func(e tester) string { return e.issued("L20") })},
		{name: "another valid shaping", edit: write("M4", reshapedFB01)},
		{name: "spaced", edit: paste(func(e tester) string {
			return fmt.Sprintf("% #x", must(hex.DecodeString(e.issued("K20"))))
		})},
		{name: "handled problem", edit: func(e tester) { write("R20", "电缆接反")(e); write("S20", "已改正")(e) }},
		{name: "rearranged", edit: func(e tester) {
			e.do(e.DuplicateRowTo(lineSheet, 20, 45))
			e.do(e.RemoveRow(lineSheet, 20))
			e.do(e.SetRowVisible(lineSheet, 9, false))
			e.do(e.InsertCols(lineSheet, "A", 1))
			write("A3", "备注")(e)
			write("B47", "a note under the table")(e)
			e.do(e.InsertRows(lineSheet, 1, 2))
			e.do(e.SetSheetName(lineSheet, "renamed"))
		}},

		{name: "empty", edit: write("N20", ""), status: untested, want: at("record-open", "N20")},
		{name: "not a result", edit: write("N20", "OK?"), status: untested, want: at("record-result", "N20")},
		{name: "N/A of the tester's own", edit: write("N20", "不适用"), status: untested, want: at("record-result", "N20")},
		{name: "struck out", status: untested, want: at("record-result", "N20"), edit: func(e tester) {
			e.do(e.SetCellStyle(lineSheet, "N20", "N20", must(e.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}}))))
		}},
		{name: "NOK", edit: write("N20", "nok"), status: failed, want: at("record-failed", "N20")},
		{name: "Chinese fail", edit: write("N20", "不合格"), status: failed, want: at("record-failed", "N20")},
		{name: "wrong and unsigned", status: failed, want: at("record-failed", "M20"), edit: func(e tester) {
			write("N20", "")(e)
			write("M20", e.issued("K4"))(e)
		}, says: "It is the telegram of case T-"},
		{name: "wrong user bits", status: contradicted, want: at("record-contradicted", "M20"), says: "differs: D_DIS is ",
			edit: paste(func(e tester) string { return farther(e.issued("K20")).String() })},
		{name: "wrong shaped bits", status: contradicted, want: at("record-contradicted", "M20"), says: "differs: D_DIS is ",
			edit: paste(func(e tester) string { return must(airgap.Shape(farther(e.issued("K20")))).String() })},
		{name: "wrong fill", status: contradicted, want: at("record-contradicted", "M20"), says: "from bit 827",
			edit: paste(func(e tester) string { return e.issued("K20")[:206] + "EC" })},
		{name: "damaged check bits", status: contradicted, want: at("record-contradicted", "M20"), says: "not validly shaped",
			edit: paste(func(e tester) string {
				shaped := must(airgap.ParseShaped(e.issued("L20")))
				shaped[126] ^= 1
				return shaped.String()
			})},
		{name: "cut short", status: contradicted, want: at("record-contradicted", "M20"),
			edit: paste(func(e tester) string { return e.issued("K20")[:200] })},
		{name: "right, then wrong", status: contradicted, want: at("record-contradicted", "M20"),
			edit: paste(func(e tester) string { return e.issued("K20") + "\n" + e.issued("K4") })},
		{name: "words", edit: write("M20", "见附件"), status: contradicted, want: at("record-contradicted", "M20")},

		{name: "expected bits made to fit", status: edited, want: at("record-edited", "K20"), edit: func(e tester) {
			wrong := farther(e.issued("K20")).String()
			write("K20", wrong)(e)
			write("M20", wrong)(e)
		}},
		{name: "expected value edited", edit: write("J20", "D_DIS = 1"), status: edited, want: at("record-edited", "J20")},
		{name: "row deleted", edit: func(e tester) { e.do(e.RemoveRow(lineSheet, 20)) }, status: deleted, want: []string{"record-deleted " + lineSheet}},
		{name: "sheet deleted", edit: func(e tester) { e.do(e.DeleteSheet(lineSheet)) }, status: deleted, want: []string{"record-deleted " + lineSheet}},
		{name: "row doubled", edit: func(e tester) { e.do(e.DuplicateRow(lineSheet, 20)) }, status: duplicated, want: at("record-duplicate", "A21")},
		{name: "column deleted", edit: func(e tester) { e.do(e.RemoveCol(lineSheet, "M")) }, status: edited, want: at("record-column", "A3")},
		{name: "second result column", edit: write("T3", "结果 result"), status: edited, want: at("record-column", "T3")},
		{name: "index deleted", edit: func(e tester) { e.do(e.DeleteSheet(indexSheet)) }, want: []string{"record-index " + indexSheet}},
		{name: "index edited", edit: func(e tester) { e.set(indexSheet, "D3", "another line") }, want: []string{"record-index " + indexSheet}},
		{name: "added OK", edit: write("N50", "OK"), want: at("record-added", "N50")},
		{name: "added NOK", edit: write("N50", "NOK"), want: at("record-failed", "N50")},
		{name: "unhandled problem", edit: write("R20", "电缆接反"), want: at("record-unhandled", "S20")},
		{name: "no tester", edit: write("O20", ""), want: []string{"record-details"}},
		{name: "no vendor", edit: func(e tester) { e.set(detailsSheet, "B7", "") }, want: []string{"record-details " + detailsSheet}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			e := openRecord(t, signed)
			test.edit(e)
			j := judged(e.save())
			linetest.Expect(t, j.findings, test.want...)
			if got := j.results[0].cases[20-headingRow-1].status; got != test.status {
				t.Errorf("the case is %s, want %s", got.text().En, test.status.text().En)
			}
			if !strings.Contains(linetest.Show(j.findings), test.says) {
				t.Errorf("no finding says %q:\n%s", test.says, linetest.Show(j.findings))
			}
		})
	}
}

func TestEveryWrongBitIsDescribed(t *testing.T) {
	for _, record := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		if record["balise"] != "VB03" || record["kind"] != "proceed" { // it has every kind of packet
			continue
		}
		expected, said := must(airgap.ParseUser(record["user"])), ""
		for n := range 830 {
			read := expected
			read[n/8] ^= 0x80 >> (n % 8)
			said += joinClauses(differences(read, expected)).En + "\n"
		}
		expectText(t, said, "NID_BG is 2050, not 2051", "D_DIS is 39001, not 39000", "D_RESERVED is 0x25C, not 0xA5C", "from bit 829")
		return
	}
	t.Fatal("no such telegram")
}

func TestACaseThatDoesNotApplyIsNeverPassed(t *testing.T) {
	counts := tallyOf(judged(openRecord(t, freshRecord(t)).passAll().save()).outcomes())
	want := count(planOf(t, linetest.Junction(t)).allCases(), func(c *testCase) bool { return !c.applies() })
	if want == 0 || counts[inapplicable] != want {
		t.Errorf("%s; want %d not applicable", counts.text().En, want)
	}
}

func TestReport(t *testing.T) {
	fresh := freshRecord(t)
	report := func(record []byte, errors bool) string {
		file, findings, err := Report("record.xlsx", record, "2026-03-05")
		if err != nil || findings.HasErrors() != errors {
			t.Fatalf("%v\n%s", err, linetest.Show(findings))
		}
		return pdftest.Text(t, file, "-raw")
	}

	untouched := report(fresh, true)
	expectText(t, untouched, "测试依据", "测试环境", "测试范围", "测试内容", "测试结果", "测试发现问题", "处理结果", "验收意见及结论",
		"未测试", "结论：不通过", "示例线 Junction", "1.0.2", "2026-03-05", "设备供应商", "验收单位", "CBTC-IF-BALISE-MSG-ITC-30")
	expectNoText(t, untouched, "结论：通过", "PASS", "%!")

	e := openRecord(t, fresh).passAll()
	e.set(lineSheet, "R20", "电缆接反")
	e.set(lineSheet, "S20", "改正后复测")
	signed := e.save()
	passing := report(signed, false)
	expectText(t, passing, "结论：通过", "电缆接反", "改正后复测", "试验线", "某厂商", "读写器 SN-0042", "测试甲", "bit for bit: 35.")
	expectNoText(t, passing, "不通过", "未测试")

	e = openRecord(t, signed)
	e.set(lineSheet, "M20", farther(e.issued("K20")).String())
	e.set(lineSheet, "J21", "D_DIS = 1")
	e.do(e.DeleteSheet(papersSheet))
	failing := report(e.save(), true)
	expectText(t, failing, "结论：不通过", "结果填写为 OK，但读取报文与预期不符：D_DIS 为", "Sheet "+papersSheet+" was deleted")
	expectNoText(t, failing, "结论：通过", "[0x", "%!")
}

func TestReportRefusesWhatIsNoRecord(t *testing.T) {
	newer := openRecord(t, freshRecord(t))
	newer.set(indexSheet, "B1", "2")
	for want, file := range map[string][]byte{
		"not a record":         workbookOf(t, linetest.Junction(t).Line()),
		"use a newer cbtcdata": newer.save(),
		"x.xlsx: ":             []byte("balise,kind\n"),
	} {
		if report, _, err := Report("x.xlsx", file, ""); err == nil || report != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRecordSurvivesLibreOffice(t *testing.T) {
	office, dir := pdftest.Tool(t, "soffice"), t.TempDir()
	e := openRecord(t, must(planOf(t, linetest.Junction(t).Set("balises", "FB01", `{"name": "=1+1", "area": "'a/b'"}`)).record())).passAll()
	original := e.save()
	e.do(os.WriteFile(filepath.Join(dir, "record.xlsx"), original, 0o666))
	profile := "-env:UserInstallation=file:///" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(dir, "profile")), "/")
	convert := exec.Command(office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "record.xlsx")
	convert.Dir = dir
	if said, err := convert.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	saved := must(os.ReadFile(filepath.Join(dir, "saved", "record.xlsx")))
	if bytes.Equal(saved, original) {
		t.Fatal("the workbook was not saved anew")
	}
	j := judged(saved)
	linetest.Expect(t, j.findings)
	if got, want := tallyOf(j.outcomes()), tallyOf(judged(original).outcomes()); got != want {
		t.Errorf("got %s, want %s", got.text().En, want.text().En)
	}
}

func TestRecordLayout(t *testing.T) {
	record := freshRecord(t)
	e := openRecord(t, record)
	want := []string{coverSheet, signOffSheet, revisionsSheet, detailsSheet, lineSheet, siteSheet, papersSheet, walkSheet, matrixSheet, indexSheet}
	if got := e.GetSheetList(); !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q", got)
	}
	printed := map[string]string{}
	for _, row := range must(e.GetRows(lineSheet))[headingRow:] {
		printed[row[1]+row[5]+row[6]+row[7]+row[10]] = row[11]
	}
	for _, want := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		if printed[want["balise"]+want["route"]+want["next_route"]+want["overlap"]+want["user"]] != want["shaped"] {
			t.Errorf("no row has %s %s %s", want["balise"], want["kind"], want["route"])
		}
	}
	if choices := must(e.GetDataValidations(lineSheet)); len(choices) != 1 || choices[0].Sqref != "N4:N38" || !strings.Contains(choices[0].Formula1, "OK,NOK") {
		t.Errorf("the drop-downs are %+v", choices)
	}
	if panes := must(e.GetPanes(lineSheet)); !panes.Freeze || panes.YSplit != headingRow {
		t.Errorf("the panes are %+v", panes)
	}
	if style := must(e.GetStyle(must(e.GetCellStyle(lineSheet, "M4")))); style.NumFmt != textFormat {
		t.Errorf("the cell to paste into has format %d", style.NumFmt)
	}
	if layout := must(e.GetPageLayout(lineSheet)); *layout.Orientation != "landscape" || *layout.FitToWidth != 1 || !*must(e.GetSheetProps(lineSheet)).FitToPage {
		t.Errorf("the page layout is %+v", layout)
	}
	for _, sheet := range must(xlsx.Read(record)) {
		if sheet.Hidden != (sheet.Name == indexSheet) {
			t.Errorf("%s: hidden is %t", sheet.Name, sheet.Hidden)
		}
	}
}

func TestSheetNamesAreSafeAndUnique(t *testing.T) {
	long := strings.Repeat("𠮷", 20)
	w := newWorkbook("")
	for _, test := range [][2]string{
		{"a/b", "a_b"}, {"A:B", "A_B (2)"}, {"'x'", "_x_"}, {"history", "history (2)"}, {siteSheet, siteSheet + " (2)"},
		{long + "1", strings.Repeat("𠮷", 15)}, {long + "2", strings.Repeat("𠮷", 13) + " (2)"},
	} {
		if got := w.addSheet(test[0], siteSheet); got != test[1] || w.err != nil {
			t.Errorf("%q becomes %q, want %q (%v)", test[0], got, test[1], w.err)
		}
	}
}

func TestUntouched(t *testing.T) {
	fresh := freshRecord(t)
	e := openRecord(t, fresh)
	e.set(lineSheet, "N4", "OK")
	if !Untouched(fresh) || Untouched(e.save()) || Untouched(fresh[:len(fresh)/2]) || Untouched(nil) {
		t.Error("only the fresh record is untouched")
	}
}
