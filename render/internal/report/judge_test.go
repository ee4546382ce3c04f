package report

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

// FB01's telegram with other scrambling bits than the first that would do.
const reshapedFB01 = "9A303348E5452341AB7E75DDE1455D9092B7BAE3484D287EC20140E2B7545AD86F8A6A41FE3EEA35EC89F2E5547923C98AB47C7B6836A62CC596888A67339C58" +
	"84CD52D29187465156255D26DD7F453B0C0C3F256FA87E864AFAB0B9E3EA29456F285D0CD9ADC1EB939EE4DBF31DADE73A09104F0AC1AC4E9BADEEF97C618C92"

// In the junction's record, row 5 of this sheet is FB01 and row 14 a proceed telegram.
// Columns J to S are the expected values, user bits, shaped bits, telegram read, result, tester, witness, date, problem and handling.
const lineSheet = "全线 Whole line"

func farther(userHex string) airgap.User {
	fields := telegram.Decode(must(airgap.ParseUser(userHex))).Telegram
	fields.Common.Distance += 100
	return must(telegram.Encode(fields))
}

func TestJudge(t *testing.T) {
	signed := open(freshRecord(t)).PassAll().Bytes()
	at := func(rule, cell string) []string { return []string{rule + " " + lineSheet + "!" + cell} }
	write := func(cell, value string) func(tester) { return func(e tester) { e.Set(lineSheet, cell, value) } }
	paste := func(spell func(e tester) string) func(tester) {
		return func(e tester) { e.Set(lineSheet, "M14", spell(e)) }
	}
	tests := []struct {
		name   string
		edit   func(e tester)
		status status // of the case in row 14
		want   []string
		says   string
	}{
		{name: "as signed", edit: func(tester) {}},
		{name: "lower case", edit: write("N14", " ok ")},
		{name: "full width", edit: write("N14", "ＯＫ")},
		{name: "Chinese pass", edit: write("N14", "合格")},
		{name: "nothing pasted", edit: write("M14", "")},
		{name: "a stroke for nothing pasted", edit: write("M14", "/")},
		{name: "shaped bits", edit: paste(func(e tester) string { return e.Get(lineSheet, "L14") })},
		{name: "another valid shaping", edit: write("M5", reshapedFB01)},
		{name: "spaced", edit: paste(func(e tester) string {
			return fmt.Sprintf("% #x", must(hex.DecodeString(e.Get(lineSheet, "K14"))))
		})},
		{name: "handled problem", edit: func(e tester) { write("R14", "电缆接反")(e); write("S14", "已改正")(e) }},
		{name: "rearranged", edit: func(e tester) {
			recordtest.Do(e.DuplicateRowTo(lineSheet, 14, 45))
			recordtest.Do(e.RemoveRow(lineSheet, 14))
			recordtest.Do(e.SetRowVisible(lineSheet, 9, false))
			recordtest.Do(e.InsertCols(lineSheet, "A", 1))
			write("A3", "备注")(e)
			write("B47", "a note under the table")(e)
			recordtest.Do(e.InsertRows(lineSheet, 1, 2))
			recordtest.Do(e.SetSheetName(lineSheet, "renamed"))
		}},

		{name: "empty", edit: write("N14", ""), status: untested, want: at("record-open", "N14")},
		{name: "not a result", edit: write("N14", "OK?"), status: untested, want: at("record-result", "N14")},
		{name: "N/A with no reason", edit: write("N14", "不适用"), status: untested, want: at("record-result", "N14"), says: "no reason"},
		{name: "N/A with its reason", edit: write("N14", "N/A: 尚未安装"), status: deviation, want: at("record-deviation", "N14"), says: "given: 尚未安装"},
		{name: "N/A with a problem", status: deviation, want: at("record-deviation", "N14"), says: "given: 尚未安装",
			edit: func(e tester) { write("N14", "n/a")(e); write("R14", "尚未安装")(e) }},
		{name: "struck out", status: untested, want: at("record-result", "N14"), edit: func(e tester) {
			recordtest.Do(e.SetCellStyle(lineSheet, "N14", "N14", must(e.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}}))))
		}},
		{name: "NOK", edit: write("N14", "nok"), status: failed, want: at("record-failed", "N14")},
		{name: "Chinese fail", edit: write("N14", "不合格"), status: failed, want: at("record-failed", "N14")},
		{name: "wrong and unsigned", status: failed, want: at("record-failed", "M14"), edit: func(e tester) {
			write("N14", "")(e)
			write("M14", e.Get(lineSheet, "K4"))(e)
		}, says: "It is the telegram of case T-"},
		{name: "wrong user bits", status: contradicted, want: at("record-contradicted", "M14"), says: "differs: D_DIS is ",
			edit: paste(func(e tester) string { return farther(e.Get(lineSheet, "K14")).String() })},
		{name: "wrong shaped bits", status: contradicted, want: at("record-contradicted", "M14"), says: "differs: D_DIS is ",
			edit: paste(func(e tester) string { return must(airgap.Shape(farther(e.Get(lineSheet, "K14")))).String() })},
		{name: "wrong fill", status: contradicted, want: at("record-contradicted", "M14"), says: "from bit 827",
			edit: paste(func(e tester) string { return e.Get(lineSheet, "K14")[:206] + "EC" })},
		{name: "damaged check bits", status: contradicted, want: at("record-contradicted", "M14"), says: "not validly shaped",
			edit: paste(func(e tester) string {
				shaped := must(airgap.ParseShaped(e.Get(lineSheet, "L14")))
				shaped[126] ^= 1
				return shaped.String()
			})},
		{name: "cut short", status: contradicted, want: at("record-contradicted", "M14"),
			edit: paste(func(e tester) string { return e.Get(lineSheet, "K14")[:200] })},
		{name: "right, then wrong", status: contradicted, want: at("record-contradicted", "M14"),
			edit: paste(func(e tester) string { return e.Get(lineSheet, "K14") + "\n" + e.Get(lineSheet, "K4") })},
		{name: "words", edit: write("M14", "见附件"), status: contradicted, want: at("record-contradicted", "M14")},

		{name: "expected bits made to fit", status: edited, want: at("record-edited", "K14"), edit: func(e tester) {
			wrong := farther(e.Get(lineSheet, "K14")).String()
			write("K14", wrong)(e)
			write("M14", wrong)(e)
		}},
		{name: "expected value edited", edit: write("J14", "D_DIS = 1"), status: edited, want: at("record-edited", "J14")},
		{name: "row deleted", edit: func(e tester) { recordtest.Do(e.RemoveRow(lineSheet, 14)) }, status: deleted, want: []string{"record-deleted " + lineSheet}},
		{name: "sheet deleted", edit: func(e tester) { recordtest.Do(e.DeleteSheet(lineSheet)) }, status: deleted, want: []string{"record-deleted " + lineSheet}},
		{name: "row doubled", edit: func(e tester) { recordtest.Do(e.DuplicateRow(lineSheet, 14)) }, status: duplicated, want: at("record-duplicate", "A15")},
		{name: "column deleted", edit: func(e tester) { recordtest.Do(e.RemoveCol(lineSheet, "M")) }, status: edited, want: at("record-column", "A3")},
		{name: "second result column", edit: write("T3", "结果 result"), status: edited, want: at("record-column", "T3")},
		{name: "index deleted", edit: func(e tester) { recordtest.Do(e.DeleteSheet(record.IndexSheet)) }, want: []string{"record-index " + record.IndexSheet}},
		{name: "index edited", edit: func(e tester) { e.Set(record.IndexSheet, "D3", "another line") }, want: []string{"record-index " + record.IndexSheet}},
		{name: "added OK", edit: write("N50", "OK"), want: at("record-added", "N50")},
		{name: "added NOK", edit: write("N50", "NOK"), want: at("record-failed", "N50")},
		{name: "unhandled problem", edit: write("R14", "电缆接反"), want: at("record-unhandled", "S14")},
		{name: "no tester", edit: write("O14", ""), want: []string{"record-details"}},
		{name: "no stage", edit: func(e tester) { e.SetDetail("Stage", "/") }, want: []string{"record-conditions " + record.DetailsSheet}},
		{name: "no vendor", edit: func(e tester) { e.Set(record.DetailsSheet, "B7", "") }, want: []string{"record-details " + record.DetailsSheet}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			e := open(signed)
			test.edit(e)
			j := judged(e.Bytes())
			linetest.Expect(t, j.findings, test.want...)
			if got := j.sheets[0].outcomes[14-4].status; got != test.status {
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
		pdftest.Expect(t, said, "NID_BG is 2050, not 2051", "D_DIS is 39001, not 39000", "D_RESERVED is 0x25C, not 0xA5C", "from bit 829")
		return
	}
	t.Fatal("no such telegram")
}

func TestACaseThatDoesNotApplyIsNeverPassed(t *testing.T) {
	e := open(freshRecord(t)).PassAll()
	want := paper.Count(e.Cases(), func(row recordtest.Row) bool { return row.Get("Expected values") == "不适用 Not applicable" })
	if counts := tallyOf(judged(e.Bytes()).outcomes()); want == 0 || counts[inapplicable] != want {
		t.Errorf("%s; want %d not applicable", counts.text().En, want)
	}
}

func TestReportRefusesWhatIsNoRecord(t *testing.T) {
	newer := open(freshRecord(t))
	newer.Set(record.IndexSheet, "B1", "2")
	for want, file := range map[string][]byte{
		"not a record":         must(schema.Template(schema.ChineseWorkbook, false)),
		"use a newer cbtcdata": newer.Bytes(),
		"x.xlsx: ":             []byte("balise,kind\n"),
	} {
		if report, err := Make([]Copy{{"x.xlsx", file}}, Options{}); err == nil || report != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRecordSurvivesLibreOffice(t *testing.T) {
	office, dir := pdftest.Tool(t, "soffice"), t.TempDir()
	e := open(issue(t, linetest.Junction(t).Set("balises", "FB01", `{"name": "=1+1", "area": "'a/b'"}`), paper.Both)).PassAll()
	original := e.Bytes()
	recordtest.Do(os.WriteFile(filepath.Join(dir, "record.xlsx"), original, 0o666))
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
