package report

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/render/internal/record"
)

func pagesOf(t *testing.T, options Options, records ...[]byte) (pages []string, all string) {
	t.Helper()
	pages = pdftest.Pages(t, must(Make(copiesOf(records...), options)).PDF)
	return pages, strings.Join(pages, "")
}

func TestTestersWords(t *testing.T) {
	for want, words := range map[result]string{
		ok:            "√|✓|✔️|是|pass|Passed|复测合格|合格。| ＯＫ ",
		notOK:         "×|✗|否|NG|ng|fail|Failed|复测不合格|not ok",
		notApplicable: "N/A|n/a|ＮＡ|不适用|Not applicable|N/A（未安装）|NA 未安装|不适用，未安装",
		unclear:       "OK?|合格但有问题|基本合格|√×|待复测|National|nan|1|.|是否",
		blank:         "| |未测试",
	} {
		for word := range strings.SplitSeq(words, "|") {
			got, reason := resultOf(xlsx.Cell{Text: word})
			if got != want || (reason == "未安装") != strings.Contains(word, "未安装") {
				t.Errorf("%q is result %d with the reason %q, want %d", word, got, reason, want)
			}
		}
	}
}

func TestReport(t *testing.T) {
	fresh := freshRecord(t)
	_, untouched := pagesOf(t, Options{Date: "2026-03-05"}, fresh)
	pdftest.Expect(t, untouched, "测试依据", "测试环境", "测试范围", "测试内容", "测试结果", "测试发现问题", "处理结果", "验收意见及结论",
		"未测试", "结论：不通过", "示例线 Junction", "1.0.2", "2026-03-05", "设备供应商", "验收单位", "CBTC-IF-BALISE-MSG-ITC-30", "T-7W1SWH5X",
		"04010.3", "04011.1", "04011.2", "04012.2", "04018.2", "SUBSET-036")
	pdftest.ExpectNot(t, untouched, "结论：通过", "PASS", "%!")

	e := open(fresh).PassAll()
	e.Set(lineSheet, "R14", "电缆接反")
	e.Set(lineSheet, "S14", "改正后复测")
	e.Set(lineSheet, "M15", "")
	signed := e.Bytes()
	pages, passing := pagesOf(t, Options{}, signed)
	pdftest.Expect(t, pages[0], "结论：通过", "34 of 35 telegram cases have a telegram read back", "Made by cbtcdata")
	pdftest.Expect(t, passing, "电缆接反", "改正后复测", "试验线", "某厂商", "读写器 SN-0042", "测试甲", "This line has no infill balise that")
	pdftest.ExpectNot(t, passing, "不通过", "未测试", "T-7W1SWH5X", "fit to sign")
	if len(pages) > 6 {
		t.Errorf("a passing report has %d pages", len(pages))
	}
	_, full := pagesOf(t, Options{AllCases: true}, signed)
	pdftest.Expect(t, full, paper.Strings(open(signed).Cases(), func(row recordtest.Row) string { return row.Get("Case id") })...)

	e = open(signed)
	e.Set(lineSheet, "M14", farther(e.Get(lineSheet, "K14")).String())
	e.Set(lineSheet, "J15", "D_DIS = 1")
	recordtest.Do(e.DeleteSheet("文件审查 Papers"))
	_, failing := pagesOf(t, Options{}, e.Bytes())
	pdftest.Expect(t, failing, "结论：不通过", "结果填写为 OK，但读取报文与预期不符：D_DIS 为", "Sheet 文件审查 Papers was deleted")
	pdftest.ExpectNot(t, failing, "结论：通过", "[0x", "%!")
}

func TestAnIncompleteRecordIsNotFitToSign(t *testing.T) {
	signed := open(freshRecord(t)).PassAll().Bytes()
	for missing, edit := range map[string]func(e tester){
		"Tester (cases: 1)": func(e tester) { e.Set(lineSheet, "O14", "") },
		"Date (cases: 1)":   func(e tester) { e.Set(lineSheet, "Q14", "—") },
		"Place":             func(e tester) { e.SetDetail("Place", "") },
		"Stage":             func(e tester) { e.SetDetail("Stage", "") },
		"Preconditions":     func(e tester) { e.SetDetail("Preconditions", "") },
	} {
		e := open(signed)
		edit(e)
		report := must(Make(copiesOf(e.Bytes()), Options{}))
		cover := pdftest.Text(t, report.PDF, "-raw", "-l", "1")
		pdftest.Expect(t, cover, "NOT FIT TO SIGN", "不具备签署条件", "missing: "+missing+".")
		pdftest.ExpectNot(t, cover, "PASS", "结论：通过")
		if report.Findings.HasErrors() || !strings.HasSuffix(report.Conclusion.En, "not fit to sign; missing: "+missing) {
			t.Errorf("the conclusion is %q:\n%s", report.Conclusion.En, linetest.Show(report.Findings))
		}
	}
}

func TestADeviationIsListedAndNeverPasses(t *testing.T) {
	e := open(freshRecord(t)).PassAll()
	before := tallyOf(judged(open(freshRecord(t)).PassAll().Bytes()).outcomes())
	e.Set(lineSheet, "N5", "N/A")
	e.Set(lineSheet, "R5", "该应答器尚未安装")
	filled := e.Bytes()
	if after := tallyOf(judged(filled).outcomes()); after[passed] != before[passed]-1 || after[deviation] != 1 {
		t.Errorf("%s became %s", before.text().En, after.text().En)
	}
	pages, all := pagesOf(t, Options{}, filled)
	pdftest.Expect(t, pages[0], "DEVIATIONS TO SETTLE", "1 deviation")
	pdftest.Expect(t, all, "T-7W1SWH5X", "该应答器尚未安装")
	pdftest.ExpectNot(t, all, "PASS", "结论：通过")
}

// halves returns two copies, in which two testers have each done every other case.
func halves(fresh []byte) (a, b tester) {
	a, b = open(fresh), open(fresh)
	for i, row := range a.Cases() {
		if i%2 == 0 {
			row.Pass("测试甲")
		}
	}
	for i, row := range b.Cases() {
		if i%2 == 1 {
			row.Pass("测试乙")
		}
	}
	b.FillDetails()
	return a, b
}

func TestCopiesMerge(t *testing.T) {
	fresh := freshRecord(t)
	at := func(rule, cell string) []string { return []string{rule + " " + lineSheet + "!" + cell} }
	// Row 4 is done in the first copy, and empty in the second.
	for _, test := range []struct {
		name   string
		edit   func(a, b tester)
		status status
		want   []string
		says   string
	}{
		{name: "each half", edit: func(_, _ tester) {}},
		{name: "both OK", edit: func(_, b tester) { b.Set(lineSheet, "N4", "√") }},
		{name: "neither", edit: func(a, _ tester) { a.Set(lineSheet, "N4", "") }, status: untested, want: at("record-open", "N4")},
		{name: "one NOK", edit: func(a, _ tester) { a.Set(lineSheet, "N4", "×") }, status: failed, want: at("record-failed", "N4")},
		{name: "OK and NOK", edit: func(_, b tester) { b.Set(lineSheet, "N4", "NG") }, status: conflicting, want: at("record-conflict", "N4"),
			says: "passed (a.xlsx, 测试甲, 2026-03-04); failed (b.xlsx)"},
		{name: "OK and N/A", edit: func(_, b tester) { b.Set(lineSheet, "N4", "N/A 未安装") }, status: conflicting, want: at("record-conflict", "N4")},
		{name: "OK and a wrong telegram", status: conflicting, want: at("record-conflict", "N4"),
			edit: func(_, b tester) { b.Set(lineSheet, "M4", b.Get(lineSheet, "K5")) }},
		{name: "OK and a riddle", edit: func(_, b tester) { b.Set(lineSheet, "N4", "?") }, status: untested, want: at("record-result", "N4")},
		{name: "edited in the other", edit: func(_, b tester) { b.Set(lineSheet, "J4", "1") }, status: edited, want: at("record-edited", "J4")},
		{name: "one index gone", edit: func(a, _ tester) { recordtest.Do(a.DeleteSheet(record.IndexSheet)) }, want: []string{"record-index " + record.IndexSheet}},
		{name: "a name with no result vouches for nothing", want: []string{"record-details"},
			edit: func(a, b tester) { a.Set(lineSheet, "O4", ""); b.Set(lineSheet, "O4", "测试乙") }},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			a, b := halves(fresh)
			test.edit(a, b)
			j := judged(a.Bytes(), b.Bytes())
			linetest.Expect(t, j.findings, test.want...)
			if got := j.sheets[0].outcomes[0].status; got != test.status || !strings.Contains(linetest.Show(j.findings), test.says) {
				t.Errorf("the case is %s:\n%s", got.text().En, linetest.Show(j.findings))
			}
		})
	}
}

func TestTheOrderOfCopiesPlaysNoPart(t *testing.T) {
	a, b := halves(freshRecord(t))
	b.Set(lineSheet, "N4", "NOK")
	copies := copiesOf(a.Bytes(), b.Bytes())
	report := must(Make(copies, Options{})).PDF
	if slices.Reverse(copies); !bytes.Equal(report, must(Make(copies, Options{})).PDF) {
		t.Error("the reports differ")
	}
	pdftest.Expect(t, pdftest.Text(t, report, "-raw"), "The copies disagree", "测试乙, 测试甲", "a.xlsx SHA-256", "b.xlsx SHA-256")
}

func TestCopiesOfAnotherRecordAreRefused(t *testing.T) {
	other := issue(t, linetest.Junction(t).Set("balises", "VB01", `{"offset_m": 169}`), paper.Both)
	if _, err := Make(copiesOf(freshRecord(t), other), Options{}); err == nil || !strings.Contains(err.Error(), "different data") {
		t.Errorf("got %v", err)
	}
}

func TestTheReportsLanguageIsItsOwn(t *testing.T) {
	e := open(issue(t, linetest.Junction(t).Set("line", "", `{"name": "Junction"}`).Set("platforms", "B3", `{"station": "Hill"}`), paper.Chinese))
	for _, row := range e.Cases() {
		row.Pass("A. Tester")
	}
	filled := e.Bytes()
	_, english := pagesOf(t, Options{Language: paper.English, AllCases: true}, filled)
	if at := strings.IndexFunc(english, func(r rune) bool { return unicode.Is(unicode.Han, r) }); at >= 0 {
		t.Errorf("the English report has %q", english[max(0, at-40):at+30])
	}
	_, chinese := pagesOf(t, Options{Language: paper.Chinese, AllCases: true}, filled)
	pdftest.ExpectNot(t, chinese, "Conclusion", "passed", "proceed", "Page", "The ")
}

// Whatever is typed into a record, it gets its report unless it cannot be read.
func FuzzFilledRecord(f *testing.F) {
	signed := open(freshRecord(f)).PassAll().Bytes()
	f.Add(uint8(4), uint8(14), uint8(4), "N/A \xff𠮷")
	f.Add(uint8(4), uint8(13), uint8(4), strings.Repeat("F", 208))
	f.Add(uint8(255), uint8(1), uint8(90), "finding")
	f.Fuzz(func(t *testing.T, sheet, column, row uint8, typed string) {
		e := open(signed)
		sheets := e.GetSheetList()
		e.Set(sheets[min(int(sheet), len(sheets)-1)], xlsx.Ref(1+int(column%24), 1+int(row)), typed)
		copies := copiesOf(e.Bytes())
		if _, err := read(copies); err != nil {
			return
		}
		if report, err := Make(copies, Options{}); err != nil || !bytes.HasPrefix(report.PDF, []byte("%PDF-")) {
			t.Fatal(err)
		}
	})
}

func measure(e tester, name, heading, value string) {
	rows := e.Rows("distance_m")
	rows[slices.IndexFunc(rows, func(row recordtest.Row) bool { return row.Get("name") == name })].Set(heading, value)
}

func TestTheSurveyIsJudgedFromTheRecordAlone(t *testing.T) {
	signed := open(freshRecord(t)).PassAll().Bytes()
	pages, _ := pagesOf(t, Options{}, signed)
	pdftest.Expect(t, pages[0], "0: no measurement confirms any place")

	e := open(signed)
	for _, row := range e.Rows("distance_m") {
		row.Set("distance_m", row.Get("Design (m)"))
	}
	asDesigned := e.Bytes()
	j := judged(asDesigned)
	linetest.Expect(t, j.findings)
	if counts := regexp.MustCompile(`(\d+) of (\d+)`).FindStringSubmatch(j.survey.summary.En); counts[1] != counts[2] {
		t.Errorf("a full survey gives %q", j.survey.summary.En)
	}

	// VB01 is drawn 24.75 m before X01. Standing 2 m nearer, its authorities end 2 m too far.
	e = open(signed)
	measure(e, "VB01", "from", "X01")
	measure(e, "VB01", "distance_m", "22.75")
	report := must(Make(copiesOf(signed, e.Bytes()), Options{}))
	if found := report.Findings; len(found) != 1 || found[0].Rule.ID != "survey-position" || !found[0].Dangerous || found[0].Where.File != "b.xlsx" {
		t.Fatal(linetest.Show(found))
	}
	pdftest.Expect(t, pdftest.Text(t, report.PDF, "-raw"), "NOT ACCEPTED", report.Findings[0].Message.En)

	e = open(signed)
	measure(e, "VB01", "distance_m", "about 30")
	if ids := judged(e.Bytes()).findings.IDs(); !slices.Equal(ids, []string{"survey-value"}) {
		t.Errorf("an unreadable measurement gives %q", ids)
	}
}

func TestMeasurementsInARecordWithNoLineAreNotPassedOver(t *testing.T) {
	e := open(must(os.ReadFile("../../../cmd/cbtcdata/testdata/format1/record.xlsx")))
	must(e.NewSheet("own"))
	recordtest.Do(e.SetSheetRow("own", "A1", &[]string{"名称", "参照物", "实测距离"}))
	recordtest.Do(e.SetSheetRow("own", "A2", &[]string{"VB01", "X01", "22.75"}))
	if ids := judged(e.Bytes()).findings.IDs(); !slices.Contains(ids, "record-survey") {
		t.Errorf("got %q", ids)
	}
}
